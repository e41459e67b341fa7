package notation

import (
	"maps"
	"strings"
	"testing"

	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
)

// In want, the tests of a pattern are in brackets after it, and | is between branches.
var loweringTests = []struct{ rule, want string }{
	{"if fib(?n, -1), not fib(?n1, ?v), ?n1 = ?n - 1 add fib(?n1, -1)", "fib(?n, -1); not fib(?n - 1, ?v); let ?n1 = ?n - 1"},
	{
		"if f(?n, -1), f(?a, ?x), f(?b, ?y), ?a = ?n - 1, ?x > 0, ?b = ?n - 2, ?y > 0, ?v = ?x + ?y add f(?n, ?v)",
		"f(?n, -1); f(?a, ?x)[?a = ?n - 1][?x > 0]; f(?b, ?y)[?b = ?n - 2][?y > 0]; let ?v = ?x + ?y",
	},
	{"if ?x > 0, not q(?x), p(?x), not r(_)", "p(?x)[?x > 0]; not q(?x); not r(_)"},
	{"if not q(?y), p(?x)", "not q(?y); p(?x)"},
	{"if not q(?y), p(?x), r(1), ?y > ?x", "p(?x); not q(?y)[?y > ?x]; r(1)"},
	{"if not p(?a), not q(?a), ?a > 3", "not p(?a)[?a > 3]; not q(?a)[?a > 3]"},
	{"if not p(?a), ?b > 3, ?b = ?a * 2", "not p(?a)[?a * 2 > 3]"},
	{"if ?c = ?b * 2, p(?a), ?a + 1 = ?b, ?c < 9", "p(?a)[(?a + 1) * 2 < 9]; let ?b = ?a + 1; let ?c = ?b * 2"},
	{"if p(?a), ?b = ?a, ?b = 2", "p(?a)[?a = 2]; let ?b = ?a"},
	{"if p(?a), 1 < 2, q(?a)", "p(?a); test 1 < 2; q(?a)"},
	{"if p(?n), ?n < 10 or ?n > 40", "p(?n)[?n < 10 or ?n > 40]"},
	{"if p(?n), q(?n) or r(?n) and ?n > 1", "p(?n); q(?n) | p(?n)[?n > 1]; r(?n)"},
	{"if p(?n), not (q(?n) or ?n > 1 and ?n < 5)", "p(?n)[not (?n > 1 and ?n < 5)]; not q(?n)"},
	{"if not (p(?x), not q(?x))", "not (p(?x); not q(?x))"},
	{"if not not p(_)", "some p(_)"},
	{"if p(?n), p(?n + 1)", "p(?n); p(?n + 1)"},
	{"if p(?n mod 2), q(?n)", "p(?#1); q(?n)[?#1 = ?n mod 2]"},
	{"if t(minus(?t, ?t), f(y, zero()))", "t(minus(?t, ?t), f(y, zero))"},
	{"searching ∧ ¬war(?a, has-goal), ?a ≠ −1.5 ∨ ?a ≤ 2 ∨ ?a ≥ 3 ⇒ ∅, {}", "searching(); not war(?a, has-goal)[?a ≠ -1.5 or ?a ≤ 2 or ?a ≥ 3]"},
	{"if p(?n), ?n-1 = 123456789012345678901234567890", "p(?n)[?n - 1 = 123456789012345678901234567890]"},
	{"if p(?x) and ?v = 1 or q(?v) add r(?v)", "p(?x); let ?v = 1 | q(?v)"},
	{"add p(1)", ""},
}

func TestLowering(t *testing.T) {
	for _, test := range loweringTests {
		rule := parseRule(t, test.rule)
		if got := showRule(rule); got != test.want {
			t.Errorf("%s\n got: %s\nwant: %s", test.rule, got, test.want)
		}
		checkBindings(t, rule)
	}
}

func TestTextIgnoresLayoutAndComments(t *testing.T) {
	text := parseRule(t, "if p(?x) add q(?x)").Text
	if other := parseRule(t, "\n if p( ?x ) # why\n add q(?x)").Text; other != text {
		t.Errorf("layout changed the text from %q to %q", text, other)
	}
	if parseRule(t, "if p(?x) add q(1)").Text == text {
		t.Error("an edit left the text as it was")
	}
}

func TestConsole(t *testing.T) {
	p, set, _ := parseText("type fib(number, value)")
	for text, want := range map[string]string{
		"fib(3, -1)":                     "assert fib",
		"add fib(3, -1), p(1)":           "template p; block",
		"remove fib(3, -1)":              "remove fib",
		"retract fib(3, -1)":             "remove fib",
		"[R] if fib(?n, _) add fib(1,2)": "rule R",
		"1 + 2":                          "1 + 2",
		"run":                            "run is not a command; for a fact without values, write run()",
		"fib(?n, 1)":                     "?n is a variable, and only a rule can have those; write a value here",
	} {
		items, diagnostics := p.Reader.Items(set.Add("console", "", text), program.Main)
		got := join(items, "; ", showItem) + join(diagnostics, "; ", func(d source.Diagnostic) string { return d.Message })
		if got != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
	at := source.Span{File: 1, End: 4}
	facts, _ := p.Reader.Facts("fib(1, 1), fib(2, 2)", program.Main, at)
	if len(facts) != 2 || facts[1].Template != p.Items[0] || facts[1].Span != at {
		t.Errorf("got the facts %+v, want two of the declared type at the given place", facts)
	}
}

func parseRule(t *testing.T, text string) *program.Rule {
	t.Helper()
	p, _, diagnostics := parseText("[R] " + text)
	if len(diagnostics) > 0 {
		t.Fatalf("%s: %v", text, diagnostics)
	}
	return p.Items[len(p.Items)-1].(*program.Rule)
}

func join[T any](list []T, separator string, show func(T) string) string {
	parts := make([]string, len(list))
	for i, x := range list {
		parts[i] = show(x)
	}
	return strings.Join(parts, separator)
}

func showItem(item program.Item) string {
	switch item := item.(type) {
	case *program.Template:
		return "template " + item.Name
	case *program.Rule:
		return "rule " + item.Name
	}
	switch e := item.(*program.Command).Expr.(type) {
	case *program.Assert:
		return "assert " + e.Template.Name
	case *program.Remove:
		return "remove " + e.Fact.Template.Name
	case *program.Block:
		return "block"
	default:
		return showExpr(e)
	}
}

func showExpr(e program.Expr) string {
	return program.Format(e, func(name string) string { return "?" + name })
}

func showRule(rule *program.Rule) string {
	return join(rule.Branches, " | ", func(b *program.Branch) string {
		return join(b.Conditions, "; ", showCondition) +
			join(b.Derived, "", func(d *program.Bind) string { return "; let ?" + d.Name + " = " + showExpr(d.Values[0]) })
	})
}

func showCondition(c *program.Condition) string {
	text := [...]string{program.Each: "", program.None: "not ", program.Some: "some "}[c.Quantifier]
	switch {
	case c.Test != nil:
		return "test " + showExpr(c.Test)
	case c.Pattern == nil:
		return text + "(" + join(c.Group, "; ", showCondition) + ")"
	}
	fields := join(c.Pattern.Slots, ", ", func(s program.SlotPattern) string { return showField(s.Fields[0]) })
	tests := join(c.Pattern.Tests, "", func(e program.Expr) string { return "[" + showExpr(e) + "]" })
	return text + c.Pattern.Template.Name + "(" + fields + ")" + tests
}

func showField(f program.Field) string {
	switch {
	case f.Var != "":
		return "?" + f.Var
	case len(f.Constraints) == 0:
		return "_"
	case f.Constraints[0].Kind == program.Compound:
		return f.Constraints[0].Functor + "(" + join(f.Constraints[0].Args, ", ", showField) + ")"
	default:
		return showExpr(f.Constraints[0].Expr)
	}
}

// A bindingCheck holds a front end to its promise that every variable is bound before it is used.
type bindingCheck struct {
	*testing.T
	bound map[string]bool
}

func checkBindings(t *testing.T, rule *program.Rule) {
	t.Helper()
	for _, b := range rule.Branches {
		c := bindingCheck{t, map[string]bool{}}
		c.conditions(b.Conditions)
		for _, d := range b.Derived {
			c.uses(d.Values...)
			c.bound[d.Name] = true
		}
		c.uses(rule.Actions...)
	}
}

func (c bindingCheck) conditions(list []*program.Condition) {
	for _, condition := range list {
		inner := c
		if condition.Quantifier != program.Each {
			inner.bound = maps.Clone(c.bound)
		}
		inner.uses(condition.Test)
		inner.conditions(condition.Group)
		if p := condition.Pattern; p != nil {
			for _, slot := range p.Slots {
				inner.fields(slot.Fields)
			}
			inner.uses(p.Tests...)
		}
	}
}

func (c bindingCheck) fields(fields []program.Field) {
	for _, f := range fields {
		c.bound[f.Var] = true
		for _, constraint := range f.Constraints {
			c.uses(constraint.Expr)
			c.fields(constraint.Args)
		}
	}
}

func (c bindingCheck) uses(list ...program.Expr) {
	for _, e := range list {
		program.Walk(e, func(e program.Expr) bool {
			if v, ok := e.(*program.Var); ok && !c.bound[v.Name] {
				c.Errorf("?%s is used before it is bound", v.Name)
			}
			return true
		})
	}
}
