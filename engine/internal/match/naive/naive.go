// Package naive matches rules against facts by trying every combination, straight
// from Definitions 2.4 to 2.7 of the Rete formalisation. It remembers nothing and
// shares nothing with the network compiler, so tests can hold real matchers against it.
//
// Like a Rete network, and unlike Definition 2.7, it counts as different two matches
// that give the same facts to different patterns, or that divide a fact differently.
package naive

import (
	"maps"
	"slices"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
)

// A Substitution gives values to variables. It is never changed once made.
type Substitution map[string]value.Value

// A Match is one way in which some conditions hold.
type Match struct {
	Facts []*memory.Fact // one for each positive pattern
	Vars  Substitution
}

// An Activation is an element of the conflict set.
type Activation struct {
	Rule   *program.Rule
	Branch int
	Match
}

// A Matcher matches against one working memory. An error in a rule's
// expression unwinds from its methods as it does from Context.Eval.
type Matcher struct {
	Context *eval.Context
	Facts   []*memory.Fact
}

// ConflictSet returns every way in which a rule is fireable (Definition 2.7), whether it has fired or not.
func (m Matcher) ConflictSet(rules []*program.Rule) (set []Activation) {
	for _, rule := range rules {
		for i, branch := range rule.Branches {
			for _, match := range m.Matches(branch.Conditions) {
				set = append(set, Activation{rule, i, match})
			}
		}
	}
	return set
}

// Matches returns the ways in which a conjunction holds (Definition 2.5).
// For a prefix of a rule's conditions, that is a left memory (Definition 3.3).
func (m Matcher) Matches(conditions []*program.Condition) []Match {
	return m.extend(Match{}, conditions)
}

func (m Matcher) extend(start Match, conditions []*program.Condition) []Match {
	matches := []Match{start}
	for _, c := range conditions {
		var next []Match
		for _, match := range matches {
			found := m.satisfy(match, c)
			if c.Quantifier == program.Each {
				next = append(next, found...)
			} else if (len(found) > 0) == (c.Quantifier == program.Some) {
				next = append(next, match)
			}
		}
		matches = next
	}
	return matches
}

// satisfy extends a match by a condition, leaving its quantifier aside.
func (m Matcher) satisfy(match Match, c *program.Condition) []Match {
	switch {
	case c.Pattern != nil:
		return fitter{Matcher: m}.pattern(match, c.Pattern)
	case c.Test == nil:
		return m.extend(match, c.Group)
	case m.value(c.Test, match.Vars).IsFalse():
		return nil
	default:
		return []Match{match}
	}
}

// Alpha returns the matches of a pattern on its own: a right memory (Definition 3.3).
// Tests that need a variable of another pattern are left out.
func (m Matcher) Alpha(p *program.Pattern) []Match {
	return fitter{Matcher: m, alone: true}.pattern(Match{}, p)
}

func (m Matcher) value(e program.Expr, vars Substitution) value.Value {
	return m.Context.Eval(e, maps.Clone(vars))
}

// A fitter finds the substitutions under which a pattern equals a fact (Definition 2.4).
type fitter struct {
	Matcher
	alone bool
}

func (f fitter) pattern(match Match, p *program.Pattern) (matches []Match) {
	shape := memory.Shape(p.Template)
	for _, fact := range f.Facts {
		if memory.Shape(fact.Type.Template) != shape {
			continue
		}
		ways := bind(match.Vars, p.Address, value.Fact(fact.ID))
		for _, slot := range p.Slots {
			values := value.Splice(nil, fact.Slot(slot.Slot))
			ways = each(ways, func(s Substitution) []Substitution { return f.sequence(s, slot.Fields, values) })
		}
		for _, s := range ways {
			if !slices.ContainsFunc(p.Tests, func(e program.Expr) bool { return !f.skips(s, e) && f.value(e, s).IsFalse() }) {
				matches = append(matches, Match{append(slices.Clip(match.Facts), fact), s})
			}
		}
	}
	return matches
}

func each(ways []Substitution, step func(Substitution) []Substitution) (next []Substitution) {
	for _, s := range ways {
		next = append(next, step(s)...)
	}
	return next
}

// bind returns s with a variable bound, or nothing if it has another value already.
func bind(s Substitution, name string, v value.Value) []Substitution {
	old, bound := s[name]
	switch {
	case bound && !old.Equal(v):
		return nil
	case bound || name == "":
		return []Substitution{s}
	}
	extended := Substitution{name: v}
	maps.Copy(extended, s)
	return []Substitution{extended}
}

func (f fitter) sequence(s Substitution, fields []program.Field, values []value.Value) (ways []Substitution) {
	if len(fields) == 0 {
		if len(values) > 0 {
			return nil
		}
		return []Substitution{s}
	}
	for n := range len(values) + 1 {
		var first []Substitution
		if fields[0].Segment {
			first = f.field(s, fields[0], value.Multifield(values[:n]))
		} else if n == 1 {
			first = f.field(s, fields[0], values[0])
		}
		ways = append(ways, each(first, func(s Substitution) []Substitution { return f.sequence(s, fields[1:], values[n:]) })...)
	}
	return ways
}

func (f fitter) field(s Substitution, field program.Field, v value.Value) []Substitution {
	ways := bind(s, field.Var, v)
	for _, c := range field.Constraints {
		ways = each(ways, func(s Substitution) []Substitution {
			if c.Kind == program.Compound {
				if v.Kind() != value.KindTerm || v.Text() != c.Functor {
					return nil
				}
				return f.sequence(s, c.Args, v.Items())
			}
			if f.skipsConstraint(s, c) || f.holds(s, c, v) {
				return []Substitution{s}
			}
			return nil
		})
	}
	return ways
}

func (f fitter) holds(s Substitution, c program.Constraint, v value.Value) bool {
	switch c.Kind {
	case program.Equals:
		return f.value(c.Expr, s).Equal(v) != c.Not
	case program.Satisfies:
		return f.value(c.Expr, s).IsFalse() == c.Not
	default:
		return c.Not != slices.ContainsFunc(c.Alternatives, func(all []program.Constraint) bool {
			return !slices.ContainsFunc(all, func(c program.Constraint) bool { return !f.holds(s, c, v) })
		})
	}
}

// skips reports whether an expression is left out of an alpha match.
func (f fitter) skips(s Substitution, e program.Expr) (foreign bool) {
	program.Walk(e, func(e program.Expr) bool {
		if v, ok := e.(*program.Var); ok && s[v.Name].IsVoid() {
			foreign = true
		}
		return true
	})
	return foreign && f.alone
}

func (f fitter) skipsConstraint(s Substitution, c program.Constraint) bool {
	return f.skips(s, c.Expr) ||
		slices.ContainsFunc(slices.Concat(c.Alternatives...), func(c program.Constraint) bool { return f.skipsConstraint(s, c) })
}
