// Package schema is the first half of LFA+ (Wu, Fang and Gams, 1998): it derives the
// rule schemata of a program, and sorts them so that one pass can fire them all.
package schema

import (
	"fmt"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
)

// A Factor is a predicate or a variable with its arguments left out. Two
// patterns of one factor "partially match", in the paper's words.
type Factor struct {
	Index    int // in Plan.Factors
	Template *program.Template
	Seeded   bool      // the program's initial facts have some of it
	Dead     bool      // it lies on a dead cycle
	By       []*Schema // that conclude it

	cycle int // equal for factors that depend on one another
}

// String returns the factor as a schema writes it: "parent(_,_)".
func (f *Factor) String() string {
	t := f.Template
	if t.Notation != program.Term || len(t.Slots) == 0 || t.Role == program.Variable {
		return t.Name
	}
	return t.Name + "(" + strings.Repeat("_,", len(t.Slots)-1) + "_)"
}

// A Sense says how a rule depends on a factor.
type Sense uint8

// The senses. A schema shows the first in which its rules use a factor.
const (
	Needed  Sense = iota // the rule cannot hold without data for it
	Negated              // more data can make the rule fail, or change what a query finds
	Helpful              // under two negations: it may be absent, and more data do no harm
)

// A Premise is a use of a factor.
type Premise struct {
	*Factor
	Sense Sense
	Span  source.Span
}

// String returns the premise as a schema writes it.
func (p Premise) String() string {
	return strings.Repeat("not(", int(p.Sense)) + p.Factor.String() + strings.Repeat(")", int(p.Sense))
}

// A Conclusion is a place where a rule adds a fact of a factor.
type Conclusion struct {
	*Factor
	Span source.Span
}

// A Body is one rule of a rule body: one way through a rule's disjunctions.
type Body struct {
	Rule        *program.Rule
	Branch      int
	Uses        []Premise
	Conclusions []Conclusion
}

// A Schema is "IF premises THEN conclusions", with the rules that have this form.
type Schema struct {
	Number      int // its place in the pass, from 1; 0 on a dead cycle, which cannot be numbered
	Premises    []Premise
	Conclusions []*Factor // none if its rules only print or the like
	Bodies      []*Body
	Set         *Set
	Recursive   bool // one of its rules uses a factor that its set has yet to complete
	Dead        bool

	written int // its place in the program
}

// String returns the schema in the paper's form.
func (s *Schema) String() string {
	then := "an action"
	if len(s.Conclusions) > 0 {
		then = list(s.Conclusions)
	}
	if len(s.Premises) == 0 {
		return "THEN " + then
	}
	return "IF " + list(s.Premises) + " THEN " + then
}

func list[T fmt.Stringer](items []T) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = item.String()
	}
	return strings.Join(texts, ", ")
}

// RuleNames returns the names of the rules of the schema's body.
func (s *Schema) RuleNames() []string {
	names := make([]string, len(s.Bodies))
	for i, b := range s.Bodies {
		names[i] = b.Rule.Name
	}
	return slices.Compact(names)
}

// A SetKind says why schemata are numbered together.
type SetKind uint8

// The kinds of set.
const (
	Single    SetKind = iota
	Negation          // they differ only in which premises are negated
	Parallel          // they conclude the same factor
	Recursive         // they conclude a factor that depends on itself
	LiveCycle         // they conclude several factors that depend on one another
)

// String returns the paper's name for the kind.
func (k SetKind) String() string {
	return [...]string{"schema", "negation set", "parallel set", "recursive set", "live cycle"}[k]
}

// A Set is the schemata that complete some factors, in the order in which they fire.
type Set struct {
	Kind     SetKind
	Factors  []*Factor
	Schemata []*Schema

	first, last int // of their numbers
}

// Repeats reports whether the set has to run to a fixed point.
func (s *Set) Repeats() bool { return s.Kind >= Recursive }

// String names the set by its kind and its numbers: "recursive set 1–4".
func (s *Set) String() string {
	switch s.last {
	case 0:
		return "dead cycle"
	case s.first:
		return fmt.Sprintf("%s %d", s.Kind, s.first)
	}
	return fmt.Sprintf("%s %d–%d", s.Kind, s.first, s.last)
}

// A Plan is a sorted knowledge base.
type Plan struct {
	Factors []*Factor
	Sets    []*Set
	// Problems has an error for each rule that LFA cannot run, and a warning for each dead cycle.
	Problems source.Diagnostics

	byShape map[string]*Factor
	turns   map[*Schema]int // see awaken
}

// Schemata returns all schemata in the order of the pass.
func (p *Plan) Schemata() (all []*Schema) {
	for _, set := range p.Sets {
		all = append(all, set.Schemata...)
	}
	return all
}

// FactorOf returns the factor that the facts of a template are data for, or nil.
func (p *Plan) FactorOf(t *program.Template) *Factor { return p.byShape[memory.Shape(subject(t))] }

func subject(t *program.Template) *program.Template {
	if t.Role == program.Certainty {
		return t.Of
	}
	return t
}

// Sort plans a pass over some rules. The items give the functions that they call, and the initial facts.
func Sort(rules []*program.Rule, items []program.Item) *Plan {
	p := &Plan{byShape: map[string]*Factor{}}
	schemata := combine(group(newDeriver(p, items).bodies(rules)))
	for i, s := range schemata {
		s.written = i
		for _, f := range s.Conclusions {
			f.By = append(f.By, s)
		}
	}
	p.markDead(schemata)
	p.order(schemata)
	p.checkNegation()
	slices.SortStableFunc(p.Problems, func(a, b source.Diagnostic) int {
		if a.Span.File != b.Span.File {
			return int(a.Span.File - b.Span.File)
		}
		return int(a.Span.Start - b.Span.Start)
	})
	p.Problems = slices.Compact(p.Problems)
	return p
}

// Check returns the Problems of a program's rules. Each (clear) starts a program of its own.
func Check(p *program.Program) (problems source.Diagnostics) {
	start := 0
	for i := range len(p.Items) + 1 {
		if i == len(p.Items) || clears(p.Items[i]) {
			problems, start = append(problems, Sort(latestRules(p.Items[start:i]), p.Items[start:i]).Problems...), i
		}
	}
	return problems
}

func clears(item program.Item) bool {
	if c, ok := item.(*program.Command); ok {
		call, ok := c.Expr.(*program.Call)
		return ok && call.Name == "clear"
	}
	return false
}

func latestRules(items []program.Item) (rules []*program.Rule) {
	seen := map[string]bool{}
	for _, item := range slices.Backward(items) {
		if r, ok := item.(*program.Rule); ok && !seen[r.FullName()] {
			rules, seen[r.FullName()] = append(rules, r), true
		}
	}
	slices.Reverse(rules)
	return rules
}
