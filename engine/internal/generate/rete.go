package generate

import (
	"fmt"
	"strings"

	"pgregory.net/rapid"
)

// Rete draws programs in the report's notation: nested terms, repeated variables,
// arithmetic in patterns, equations, negation of patterns and of groups, and disjunction.
var Rete = &Language{
	Extension: ".rete",
	Types:     "type q(first, second)",
	fact:      func(d drawer) string { return reteTerm(d, func() string { return reteConstant(d) }) },
	rule:      reteRule,
	facts:     func(facts []string) string { return "facts " + strings.Join(facts, ", ") },
}

func reteConstant(d drawer) string {
	if d.oneIn(6) {
		return pick(d, "a", "f(0)", "f(1)", "f(a)", "g(1, 1)", "g(0, f(1))", `"a"`, "1.0", "18446744073709551616")
	}
	return pick(d, "0", "1", "2")
}

func reteTerm(d drawer, argument func() string) string {
	shape := pick(d, "p1", "q2", "p1", "q2", "p2", "s0")
	arity := int(shape[1] - '0')
	return shape[:1] + "(" + d.repeat(arity, arity, ", ", argument) + ")"
}

type reteWriter struct {
	drawer
	vars variables
}

// ReteLiterals draws the literals of a rule's condition. They mean the same in any order.
func ReteLiterals(t *rapid.T) []string { return newReteWriter(drawer{t}).literals() }

func newReteWriter(d drawer) *reteWriter { return &reteWriter{d, variables{prefix: "x"}} }

func reteRule(d drawer, name string) string {
	w := newReteWriter(d)
	text := "[" + name + "]"
	if d.oneIn(5) {
		text += " salience " + pick(d, "1", "-1")
	}
	literals := w.literals()
	if d.oneIn(3) {
		literals = rapid.Permutation(literals).Draw(d.t, "order")
	}
	text += " if " + strings.Join(literals, ", ")
	return text + w.action("remove") + w.action("add")
}

func (w *reteWriter) action(verb string) string {
	terms := w.repeat(0, 2, ", ", func() string { return reteTerm(w.drawer, w.operand) })
	if terms == "" {
		return ""
	}
	return " " + verb + " " + terms
}

func (w *reteWriter) literals() []string {
	literals := make([]string, w.between(1, 4))
	for i := range literals {
		literals[i] = w.literal(2)
	}
	return literals
}

func (w *reteWriter) literal(depth int) string {
	inner := func() string { return w.literal(depth - 1) }
	switch choice := w.between(0, 15); {
	case choice < 8 || depth == 0 && choice >= 13:
		return w.pattern()
	case choice < 10:
		return local(func() string { return "not " + w.pattern() }, &w.vars)
	case choice == 10:
		return local(w.negationWithTest, &w.vars)
	case choice == 11:
		return w.test()
	case choice == 12:
		return w.equation()
	case choice == 13:
		return local(func() string { return "not (" + w.pattern() + ", " + w.repeat(1, 2, ", ", inner) + ")" }, &w.vars)
	case choice == 14:
		return local(func() string { return "not not " + w.pattern() }, &w.vars)
	default:
		return "(" + local(w.pattern, &w.vars) + " or (" + local(inner, &w.vars) + "))"
	}
}

// negationWithTest puts a condition on a local variable beside its negation, as the report does.
func (w *reteWriter) negationWithTest() string {
	other := w.expression()
	own := w.vars.fresh()
	return fmt.Sprintf("not q(%s, %s), %[1]s %[3]s %[4]s", own, w.field(0), pick(w.drawer, "=", "<", "!="), other)
}

// equation defines a variable that a negation or a test uses. The actions cannot, as it may have no value.
func (w *reteWriter) equation() string {
	value := w.expression()
	return local(func() string {
		name := w.vars.fresh()
		return name + " = " + value + ", " + pick(w.drawer, "not p("+name+")", name+" != 1")
	}, &w.vars)
}

func (w *reteWriter) pattern() string { return reteTerm(w.drawer, func() string { return w.field(2) }) }

func (w *reteWriter) field(depth int) string {
	switch choice := w.between(0, 15); {
	case choice < 7:
		return w.vars.fresh()
	case choice < 10:
		return w.vars.known(w.drawer, "_")
	case choice < 12:
		return "_"
	case choice < 14 || depth == 0:
		return reteConstant(w.drawer)
	case choice == 14:
		return w.expression()
	case w.oneIn(2):
		return "g(" + w.field(depth-1) + ", " + w.field(depth-1) + ")"
	default:
		return "f(" + w.field(depth-1) + ")"
	}
}

func (w *reteWriter) operand() string {
	if w.oneIn(3) {
		return reteConstant(w.drawer)
	}
	return w.vars.known(w.drawer, "1")
}

func (w *reteWriter) expression() string {
	return w.vars.known(w.drawer, "1") + pick(w.drawer, "", " + 1", " - 1", " * 2", " / "+w.vars.known(w.drawer, "2"))
}

func (w *reteWriter) test() string {
	comparison := func() string {
		return w.expression() + pick(w.drawer, " = ", " != ", " < ", " >= ") + w.operand()
	}
	switch w.between(0, 4) {
	case 3:
		return "not " + comparison()
	case 4:
		return "(" + comparison() + " or " + comparison() + ")"
	default:
		return comparison()
	}
}
