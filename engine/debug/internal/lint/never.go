package lint

import (
	"math"
	"slices"

	"github.com/retescope/retescope/engine/debug/internal/fit"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
)

// This file finds conditions that contradict one another, whatever the facts. It gathers
// what a branch says of each variable in comparisons with literals, and looks for a
// negation that forbids the very fact which a pattern needs.

// A domain is the values that are left for a variable or a field.
type domain struct {
	is             value.Value // void if it is open
	not            []value.Value
	low, high      float64
	strictLow      bool
	strictHigh     bool
	contradictions bool
}

func newDomain() *domain { return &domain{low: math.Inf(-1), high: math.Inf(1)} }

func (d *domain) narrow(sign string, v value.Value) {
	switch sign {
	case "eq":
		d.contradictions = d.contradictions || !d.is.IsVoid() && !d.is.Equal(v)
		d.is = v
		if v.IsNumber() {
			d.narrow("=", v)
		}
	case "neq":
		d.not = append(d.not, v)
	case "=":
		d.narrow(">=", v)
		d.narrow("<=", v)
	case ">", ">=":
		if exact(v) && (v.Float() > d.low || v.Float() == d.low && sign == ">") {
			d.low, d.strictLow = v.Float(), sign == ">"
		}
	case "<", "<=":
		if exact(v) && (v.Float() < d.high || v.Float() == d.high && sign == "<") {
			d.high, d.strictHigh = v.Float(), sign == "<"
		}
	}
}

// exact reports whether v is a number that a float64 tells from its neighbours.
func exact(v value.Value) bool { return v.IsNumber() && math.Abs(v.Float()) < 1<<53 }

func (d *domain) empty() bool {
	return d.contradictions || slices.ContainsFunc(d.not, d.is.Equal) || d.low > d.high || d.low == d.high && (d.strictLow || d.strictHigh)
}

var (
	operatorSigns = map[program.Operator]string{
		program.Eq: "eq", program.Ne: "neq", program.Lt: "<", program.Le: "<=", program.Gt: ">", program.Ge: ">=", program.And: "and",
	}
	mirrored = map[string]string{"<": ">", "<=": ">=", ">": "<", ">=": "<=", "=": "=", "eq": "eq", "neq": "neq"}
)

// A store has the domains of one branch's variables.
type store map[string]*domain

func (s store) of(name string) *domain {
	if name == "" {
		return newDomain()
	}
	if s[name] == nil {
		s[name] = newDomain()
	}
	return s[name]
}

// assume takes a test to hold, and reports whether that is possible.
func (s store) assume(test program.Expr) bool {
	var sign string
	var args []program.Expr
	switch e := test.(type) {
	case *program.Const:
		return !e.Value.IsFalse()
	case *program.Call:
		sign, args = e.Name, e.Args
	case *program.Operation:
		sign, args = operatorSigns[e.Op], e.Args
	}
	if sign == "and" {
		return !slices.ContainsFunc(args, func(e program.Expr) bool { return !s.assume(e) })
	}
	if len(args) != 2 || mirrored[sign] == "" {
		return true
	}
	left, right := args[0], args[1]
	if _, literal := left.(*program.Const); literal {
		left, right, sign = right, left, mirrored[sign]
	}
	d := newDomain()
	switch left := left.(type) {
	case *program.Const:
		d.narrow("eq", left.Value)
	case *program.Var:
		if other, ok := right.(*program.Var); ok && other.Name == left.Name {
			return sign != "neq" && sign != "<" && sign != ">"
		}
		d = s.of(left.Name)
	default:
		return true
	}
	if literal, ok := right.(*program.Const); ok {
		d.narrow(sign, literal.Value)
	}
	return !d.empty()
}

// field takes a field's constraints to hold, and reports whether that is possible.
func (s store) field(f *program.Field) bool {
	if len(f.Constraints) == 0 {
		return true
	}
	d := s.of(f.Var)
	for _, c := range f.Constraints {
		switch literal, isLiteral := c.Expr.(*program.Const); {
		case c.Kind == program.Equals && isLiteral && c.Not:
			d.narrow("neq", literal.Value)
		case c.Kind == program.Equals && isLiteral:
			d.narrow("eq", literal.Value)
		case c.Kind == program.Satisfies && !c.Not && !s.assume(c.Expr):
			return false
		}
	}
	return !d.empty()
}

// impossible returns the place at which a positive condition contradicts itself or those before it, if it does.
func (s store) impossible(c *program.Condition) (at source.Span) {
	tests := []program.Expr{c.Test}
	if c.Pattern != nil {
		tests = c.Pattern.Tests
		fit.EachField(c.Pattern, func(f *program.Field) {
			if at.File == 0 && !s.field(f) {
				at = f.Span
			}
		})
	}
	for _, test := range tests {
		if at.File == 0 && !s.assume(test) {
			at = test.Pos()
		}
	}
	return at
}

// contradiction reports a branch that can never match.
func (l *linter) contradiction(rule *program.Rule, b *program.Branch) bool {
	subject := rule.Name
	if len(rule.Branches) > 1 {
		subject = "one of the alternatives of " + subject
	}
	s := store{}
	for i, c := range b.Conditions {
		if c.Quantifier == program.Each {
			if at := s.impossible(c); at.File != 0 {
				l.warnings.Warnf(at, "%s can never match: no value passes %s together with the tests before it", subject, l.text(at))
				return true
			}
		}
		if c.Quantifier != program.None || c.Pattern == nil || len(c.Pattern.Tests) > 0 {
			continue
		}
		for _, other := range b.Conditions {
			if positive(other) && other.Pattern.Template == c.Pattern.Template && covers(c.Pattern, other.Pattern, b.Conditions[:i]) {
				l.warnings.Warnf(c.Span, "%s can never match: this forbids every fact that %s needs", subject, l.text(other.Span))
				return true
			}
		}
	}
	return false
}

// covers reports whether a negated pattern, after some conditions, fits whatever fact a positive one does.
func covers(negated, needed *program.Pattern, before []*program.Condition) bool {
	local := map[string]bool{}
	fieldCovers := func(f, g program.Field) bool {
		bound := slices.ContainsFunc(before, func(c *program.Condition) bool { return positive(c) && c.Mentions(f.Var) })
		if f.Var != "" && (bound && f.Var != g.Var || !bound && local[f.Var]) || f.Segment != g.Segment {
			return false
		}
		local[f.Var] = true
		want, literal := fit.Constant(&f)
		got, _ := fit.Constant(&g)
		return len(f.Constraints) == 0 || len(f.Constraints) == 1 && literal && want.Equal(got)
	}
	for _, slot := range negated.Slots {
		i := slices.IndexFunc(needed.Slots, func(s program.SlotPattern) bool { return s.Slot == slot.Slot })
		if i < 0 || !slices.EqualFunc(slot.Fields, needed.Slots[i].Fields, fieldCovers) {
			return false
		}
	}
	return true
}
