package notation

import (
	"slices"
	"strconv"

	"github.com/retescope/retescope/engine/internal/program"
)

// A patternLowering lowers one pattern, the one that makes the count of positive patterns position.
type patternLowering struct {
	*scope
	position int
	seen     map[string]bool
	later    []*node
}

// pattern also returns the equations for those expressions among the arguments
// that need a variable of this pattern or of a later one.
func (s *scope) pattern(n *node, position int) (*program.Pattern, []*node) {
	l := &patternLowering{scope: s, position: position, seen: map[string]bool{}}
	pattern := &program.Pattern{Template: s.template(n), Span: n.span}
	s.specificity++
	for i, arg := range n.args {
		pattern.Slots = append(pattern.Slots, program.SlotPattern{Slot: i, Fields: []program.Field{l.field(arg)}})
	}
	return pattern, l.later
}

func (l *patternLowering) field(n *node) program.Field {
	f := program.Field{Span: n.span}
	switch {
	case n.kind == wildcard:
	case n.kind == variable && l.vars[n.name].expr == nil:
		if l.vars[n.name].after < l.position || l.seen[n.name] {
			l.specificity++
		}
		f.Var, l.seen[n.name] = n.name, true
	case n.kind == term && !isGround(n):
		l.specificity++
		c := program.Constraint{Kind: program.Compound, Functor: n.name, Span: n.span}
		for _, arg := range n.args {
			c.Args = append(c.Args, l.field(arg))
		}
		f.Constraints = []program.Constraint{c}
	case len(l.unknown(n)) > 0:
		l.requireKnown(n)
	case l.needs(n) < l.position:
		l.specificity++
		f.Constraints = []program.Constraint{{Kind: program.Equals, Expr: l.expr(n, l.substitute), Span: n.span}}
	default:
		l.hidden++
		f.Var = "#" + strconv.Itoa(l.hidden) // no user's variable can have this name
		l.vars[f.Var] = binding{after: l.position}
		field := &node{kind: variable, name: f.Var, span: n.span}
		l.later = append(l.later, &node{kind: comparison, op: program.Eq, args: []*node{field, n}, span: n.span})
	}
	return f
}

func isGround(n *node) bool {
	return n.kind == literal || n.kind == term && !slices.ContainsFunc(n.args, func(arg *node) bool { return !isGround(arg) })
}
