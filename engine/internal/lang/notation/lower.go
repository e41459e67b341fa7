package notation

// In the report a rule's patterns are a set and its condition is one proposition,
// so their order means nothing. A network needs a sequence in which every variable
// is bound before it is used. This file finds that sequence:
//
//  1. Disjunctions that contain patterns are multiplied out into branches, each a
//     conjunction of patterns, negations and tests.
//  2. Positive patterns keep their order, and bind their variables.
//  3. An equation that gives a value to any other variable defines it. The
//     definition is substituted wherever the conditions use that variable.
//  4. A test whose variables are all known goes to the pattern that binds the last
//     of them. One that uses a variable of a negation moves into that negation.
//  5. A negation stays where it is written, unless it needs a later pattern. Its
//     content is a conjunction again, lowered in the same way in an inner scope.

import (
	"cmp"
	"maps"
	"slices"

	"github.com/retescope/retescope/engine/internal/program"
)

// Multiplying out and substituting can each double a rule's size at every step.
const (
	maxBranches     = 1024
	maxLiterals     = 1000    // of one conjunction
	maxParts        = 100_000 // of all branches
	maxSubstitution = 10_000
)

// A conjunction holds patterns, negations of conjunctions, and formulas without patterns.
type conjunction []*node

// alternatives returns the conjunctions of which a formula is the disjunction, or nil if there are too many.
func alternatives(n *node) []conjunction {
	var all []conjunction
	switch {
	case n.is(program.And):
		all = []conjunction{nil}
		for _, arg := range n.args {
			all = multiply(all, alternatives(arg))
		}
	case n.is(program.Or) && n.hasPattern():
		for _, arg := range n.args {
			some := alternatives(arg)
			if all = append(all, some...); some == nil || len(all) > maxBranches {
				return nil
			}
		}
	case n.is(program.Not) && n.hasPattern():
		var none conjunction // not (a or b) is not a and not b
		for _, c := range alternatives(n.args[0]) {
			if len(c) > 1 && !slices.ContainsFunc(c, (*node).hasPattern) {
				c = conjunction{{kind: connective, op: program.And, args: c, span: n.span}}
			}
			none = append(none, &node{kind: connective, op: program.Not, args: c, span: n.span})
		}
		if none != nil {
			all = []conjunction{none}
		}
	default:
		all = []conjunction{{n}}
	}
	if tooLarge(all) {
		return nil
	}
	return all
}

func tooLarge(all []conjunction) bool {
	parts := 0
	for _, c := range all {
		for _, n := range c {
			if n.walk(func(*node) { parts++ }); parts > maxParts || len(c) > maxLiterals {
				return true
			}
		}
	}
	return false
}

func multiply(heads, tails []conjunction) (all []conjunction) {
	if len(heads)*len(tails) > maxBranches || len(heads) > 0 && len(heads[0]) > maxLiterals {
		return nil
	}
	for _, head := range heads {
		for _, tail := range tails {
			if len(tails) > 1 {
				head = slices.Clip(head)
			}
			all = append(all, append(head, tail...))
		}
	}
	return all
}

// A binding says when a variable has its value.
type binding struct {
	after int          // the number of positive patterns, of all the scopes around too, that must have matched
	expr  program.Expr // what stands for it, if an equation defines it
	size  int          // of expr
}

// A scope lowers one conjunction.
type scope struct {
	*branch
	vars     map[string]binding
	first    int // the number of positive patterns before its own
	patterns int // the same, with its own
}

// A branch is what the scopes of one alternative of a rule share.
type branch struct {
	*resolver
	text        *ruleText
	several     bool // the rule has other branches
	hidden      int  // counts the variables made up for expressions in patterns
	specificity int
}

func (r *resolver) lowerRule(text *ruleText, rule *program.Rule) {
	all := alternatives(text.condition)
	if all == nil {
		r.errorf(text.nameSpan, "%s is too large: with each or between patterns multiplied out, it may have "+
			"%d alternatives, %d conditions in each and %d parts in all; split it into several rules",
			text.name, maxBranches, maxLiterals, maxParts)
	}
	for _, c := range all {
		s := &scope{branch: &branch{resolver: r, text: text, several: len(all) > 1}, vars: map[string]binding{}}
		conditions, derived := s.lower(c)
		for _, n := range slices.Concat(text.remove, text.add) {
			s.requireKnown(n)
		}
		s.checkDerived(derived)
		rule.Branches = append(rule.Branches, &program.Branch{Conditions: conditions, Derived: derived, Specificity: s.specificity})
	}
}

// A placed condition comes after a number of positive patterns.
type placed struct {
	*program.Condition
	after int
}

func (s *scope) lower(c conjunction) ([]*program.Condition, []*program.Bind) {
	var patterns, negations, tests []*node
	written := map[*node]int{} // the number of positive patterns before each
	for _, n := range c {
		written[n] = s.patterns
		switch {
		case n.kind == term:
			patterns = append(patterns, n)
			s.patterns++
			s.bind(n)
		case n.hasPattern():
			negations = append(negations, n)
		default:
			tests = append(tests, n)
		}
	}
	tests, derived := s.define(tests)

	var sequence []placed
	for _, n := range patterns {
		pattern, later := s.pattern(n, written[n]+1)
		tests = append(tests, later...)
		sequence = append(sequence, placed{&program.Condition{Pattern: pattern, Span: n.span}, written[n] + 1})
	}
	tests, inner := s.distribute(tests, negations)
	for _, n := range tests {
		test, after := s.test(n, s.substitute), s.needs(n)
		s.specificity++
		if len(patterns) > 0 && (after > 0 || s.first > 0) {
			pattern := sequence[max(after-s.first, 1)-1].Pattern
			pattern.Tests = append(pattern.Tests, test)
		} else {
			sequence = append(sequence, placed{&program.Condition{Test: test, Span: n.span}, written[n]})
		}
	}
	for _, n := range negations {
		content := slices.Concat(n.args, inner[n])
		sequence = append(sequence, placed{s.negate(n, content), max(written[n], s.needs(content...))})
	}
	slices.SortStableFunc(sequence, func(a, b placed) int { return cmp.Compare(a.after, b.after) })
	conditions := make([]*program.Condition, len(sequence))
	for i, p := range sequence {
		conditions[i] = p.Condition
	}
	return conditions, derived
}

// bind notes the variables that the latest pattern binds. Those under arithmetic are only used.
func (s *scope) bind(n *node) {
	for _, arg := range n.args {
		if arg.kind == term {
			s.bind(arg)
		} else if arg.kind == variable && !s.knows(arg.name) {
			s.vars[arg.name] = binding{after: s.patterns}
		}
	}
}

func (s *scope) knows(name string) bool {
	_, ok := s.vars[name]
	return ok
}

// unknown returns the occurrences in n of variables that have no value in this scope.
func (s *scope) unknown(n *node) []*node {
	return slices.DeleteFunc(n.variables(), func(v *node) bool { return s.knows(v.name) })
}

// needs returns the number of positive patterns after which the known variables of the nodes are bound.
func (s *scope) needs(nodes ...*node) (after int) {
	for _, n := range nodes {
		for _, v := range n.variables() {
			after = max(after, s.vars[v.name].after)
		}
	}
	return after
}

// substitute is the lookup for conditions.
func (s *scope) substitute(v *node) program.Expr {
	if e := s.vars[v.name].expr; e != nil {
		return e
	}
	return asVariable(v)
}

// define takes the equations that define a variable out of the tests.
func (s *scope) define(tests []*node) (rest []*node, derived []*program.Bind) {
	for {
		before := len(tests)
		tests = slices.DeleteFunc(tests, func(n *node) bool {
			for i := 0; i < 2 && n.is(program.Eq); i++ {
				if v, e := n.args[i], n.args[1-i]; v.kind == variable && !s.knows(v.name) && len(s.unknown(e)) == 0 {
					s.vars[v.name] = s.definition(v, e)
					derived = append(derived, &program.Bind{At: at(n), Name: v.name, Values: []program.Expr{s.expr(e, asVariable)}})
					return true
				}
			}
			return false
		})
		if len(tests) == before {
			return tests, derived
		}
	}
}

func (s *scope) definition(v, e *node) binding {
	b := binding{after: s.needs(e)}
	e.walk(func(n *node) {
		if b.size++; n.kind == variable {
			b.size += s.vars[n.name].size
		}
	})
	if b.size > maxSubstitution {
		s.errorf(v.span, "with the equations before it written out, ?%s has more than %d parts; compute it over several rules", v.name, maxSubstitution)
		return binding{after: b.after}
	}
	b.expr = s.expr(e, s.substitute)
	return b
}

// distribute returns the tests that stay in this scope, and those that move into
// each negation because they share a local variable with it, or with a test that does.
func (s *scope) distribute(tests, negations []*node) (own []*node, inner map[*node][]*node) {
	var open []*node
	for _, n := range tests {
		if len(s.unknown(n)) == 0 {
			own = append(own, n)
		} else {
			open = append(open, n)
		}
	}
	inner = map[*node][]*node{}
	moved := map[*node]bool{}
	for _, negation := range negations {
		inner[negation] = s.connected(negation, open)
		for _, n := range inner[negation] {
			moved[n] = true
		}
	}
	for _, n := range open {
		if !moved[n] {
			s.reportOpen(n, open)
		}
	}
	return own, inner
}

// connected returns the tests that a chain of unknown variables ties to a negation.
func (s *scope) connected(negation *node, tests []*node) (found []*node) {
	local := map[string]bool{}
	tests = slices.Clone(tests)
	for queue := []*node{negation}; len(queue) > 0 && len(tests) > 0; queue = queue[1:] {
		for _, v := range s.unknown(queue[0]) {
			local[v.name] = true
		}
		tests = slices.DeleteFunc(tests, func(n *node) bool {
			tied := slices.ContainsFunc(n.variables(), func(v *node) bool { return local[v.name] })
			if tied {
				found, queue = append(found, n), append(queue, n)
			}
			return tied
		})
	}
	return found
}

// negate lowers a negation, with a node of its own where the content is a single pattern.
func (s *scope) negate(n *node, content conjunction) *program.Condition {
	inner := &scope{branch: s.branch, vars: maps.Clone(s.vars), first: s.patterns, patterns: s.patterns}
	group, _ := inner.lower(content)
	if len(group) != 1 || group[0].Test != nil {
		return &program.Condition{Quantifier: program.None, Group: group, Span: n.span}
	}
	only := group[0]
	if only.Span = n.span; only.Quantifier == program.None {
		only.Quantifier = program.Some
	} else {
		only.Quantifier = program.None
	}
	return only
}
