package notation

import (
	"fmt"
	"slices"

	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
)

// A Restriction is one of the four that make a production system S⁴ (Definition 2.12 of the report).
type Restriction string

// The restrictions.
const (
	Shallow   Restriction = "shallow"   // facts and patterns have no nested terms
	Simple    Restriction = "simple"    // a rule's condition is a conjunction of literals
	Syntactic Restriction = "syntactic" // patterns match without a theory
	Static    Restriction = "static"    // a rule removes only facts that it matched
)

// A Departure is a place where a program does not keep to a restriction.
type Departure struct {
	Restriction Restriction
	Span        source.Span
	Reason      string
}

// Departures lists, in the order of the text, why a program that Parse returned is not S⁴.
// It is S⁴ if there are none. As in the report's examples, numbers and arithmetic
// are built in, and a fact without arguments is shallow.
func Departures(p *program.Program, maxNesting int) []Departure {
	// The restrictions are on the program as it is written, which lowering does not keep.
	c := &classifier{set: p.Sources}
	for _, s := range parseFiles(p.Files, maxNesting, new(report)) {
		switch s := s.(type) {
		case *factsLine:
			for _, fact := range s.facts {
				c.nested(fact, "the fact", nil)
			}
		case *ruleText:
			c.rule(s)
		}
	}
	slices.SortStableFunc(c.found, func(a, b Departure) int { return source.Compare(a.Span, b.Span) })
	return c.found
}

type classifier struct {
	set   *source.Set
	found []Departure
}

func (c *classifier) depart(r Restriction, n *node, format string, args ...any) {
	c.found = append(c.found, Departure{r, n.span, fmt.Sprintf(format, args...)})
}

func (c *classifier) rule(r *ruleText) {
	c.formula(r, r.condition, true)
	var equations []*node
	r.condition.walk(func(n *node) {
		if n.is(program.Eq) {
			equations = append(equations, n)
		}
	})
	for _, n := range r.add {
		c.nested(n, r.name+"'s new fact", equations)
	}
	branches := alternatives(r.condition)
	for _, n := range r.remove {
		if slices.ContainsFunc(branches, func(b conjunction) bool { return !matched(n, b) }) {
			c.depart(Static, n, "%s removes %s, which is not one of its positive patterns", r.name, quote(c.set, n))
		}
	}
}

// formula blames only the outermost part that is not a conjunction of literals, and all faulty patterns.
func (c *classifier) formula(r *ruleText, n *node, outermost bool) {
	switch {
	case n.kind == term:
		c.nested(n, r.name+"'s pattern", nil)
		if i := slices.IndexFunc(n.args, func(arg *node) bool { return arg.kind == arithmetic }); i >= 0 {
			c.depart(Syntactic, n.args[i], "%s's pattern %s matches only by arithmetic; use a variable, and an equation after the pattern",
				r.name, quote(c.set, n))
		}
		return
	case n.kind != connective:
		return
	case outermost && n.is(program.Or):
		c.depart(Simple, n, "%s has a disjunction, but only a conjunction of literals is allowed", r.name)
		outermost = false
	case outermost && n.is(program.Not) && n.args[0].kind == connective:
		c.depart(Simple, n, "%s negates more than a single pattern or comparison", r.name)
		outermost = false
	}
	for _, arg := range n.args {
		c.formula(r, arg, outermost)
	}
}

// nested blames the first argument of a term that is itself a compound term, or is equated with one.
func (c *classifier) nested(n *node, what string, equations []*node) {
	for _, arg := range n.args {
		for _, other := range equals(arg, equations) {
			if other.compound() {
				c.depart(Shallow, arg, "%s %s contains the term %s", what, quote(c.set, n), quote(c.set, other))
				return
			}
		}
	}
}

// equals returns a node and those that the equations among the literals set it equal to.
func equals(n *node, literals []*node) []*node {
	all := []*node{n}
	for _, e := range literals {
		for i := 0; i < 2 && e.is(program.Eq); i++ {
			if same(e.args[i], n) {
				all = append(all, e.args[1-i])
			}
		}
	}
	return all
}

// matched reports whether a term always stands for a fact that a positive pattern of a branch has matched.
func matched(n *node, branch conjunction) bool {
	return slices.ContainsFunc(branch, func(pattern *node) bool {
		return pattern.kind == term && pattern.name == n.name && slices.EqualFunc(n.args, pattern.args, func(a, b *node) bool {
			return slices.ContainsFunc(equals(a, branch), func(other *node) bool { return same(other, b) })
		})
	})
}

func same(a, b *node) bool {
	return a.kind == b.kind && a.kind != wildcard && a.op == b.op && a.name == b.name && a.value.Equal(b.value) &&
		slices.EqualFunc(a.args, b.args, same)
}
