package clips

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
)

func itemsOf[T program.Item](items []program.Item) []T {
	var found []T
	for _, item := range items {
		if t, ok := item.(T); ok {
			found = append(found, t)
		}
	}
	return found
}

func ruleWith(t *testing.T, conditions string) *program.Rule {
	t.Helper()
	return itemsOf[*program.Rule](mustParse(t, "(defrule r "+conditions+" =>)").Items)[0]
}

func joined[T any](list []T, separator string, show func(T) string) string {
	texts := make([]string, len(list))
	for i, item := range list {
		texts[i] = show(item)
	}
	return strings.Join(texts, separator)
}

// outline writes - for None, + for Some, T for a test, and brackets around a group.
func outline(c *program.Condition) string {
	sign := map[program.Quantifier]string{program.None: "-", program.Some: "+"}[c.Quantifier]
	switch {
	case c.Pattern != nil:
		return sign + c.Pattern.Template.Name + strings.Repeat("T", len(c.Pattern.Tests))
	case c.Test != nil:
		return sign + "T"
	default:
		return sign + "[" + joined(c.Group, " ", outline) + "]"
	}
}

// The order of the branches, and the number of conditions in each, are those that (agenda) shows in CLIPS 6.30.
func TestBranches(t *testing.T) {
	for conditions, want := range map[string]string{
		"":                          "",
		"(or (a) (b)) (or (c) (d))": "a c | a d | b c | b d",
		"(or (and (a) (or (b) (c))) (d)) (or (e) (f))": "a b e | a b f | a c e | a c f | d e | d f",
		"(not (or (a) (b))) (c)":                       "-a -b c",
		"(not (and (a) (or (b) (c))))":                 "-[a b] -[a c]",
		"(not (not (a))) (not (not (not (b))))":        "+a -b",
		"(exists (exists (a))) (exists (not (b)))":     "+a -b",
		"(exists (a) (b))":                             "+[a b]",
		"(exists (or (a) (b)))":                        "-[-a -b]",
		"(forall (a) (b))":                             "-[a -b]",
		"(forall (a) (b) (c))":                         "-[a -[b c]]",
		"(forall (a) (or (b) (c)))":                    "-[a -b -c]",
		"(forall (a) (not (b)))":                       "-[a +b]",
		"(forall (a ?x) (test (> ?x 1)))":              "-aT",
		"(exists (a ?x) (test (> ?x 1)))":              "+aT",
		"(not (and (not (a)) (test (> 2 1))))":         "-[-a T]",
		"(a) (not (test (> 1 2))) (b)":                 "a T b",
		"(exists (test (> 1 2)) (test (> 2 1)))":       "T",
		"(not (or (a) (test (> 1 2))))":                "-a T",
	} {
		got := joined(ruleWith(t, conditions).Branches, " | ", func(b *program.Branch) string { return joined(b.Conditions, " ", outline) })
		if got != want {
			t.Errorf("%s: got %q, want %q", conditions, got, want)
		}
	}
}

func TestLogicalCountsPerBranch(t *testing.T) {
	rule := ruleWith(t, "(logical (or (a) (and (b) (not (c))))) (d)")
	if got := joined(rule.Branches, " ", func(b *program.Branch) string { return fmt.Sprint(b.Logical) }); got != "1 2" {
		t.Errorf("got %s, want 1 2", got)
	}
}

func TestSpecificity(t *testing.T) {
	for conditions, want := range map[string]int{
		"(item ?x ?y ?x) (test (and (numberp ?x) (> ?x (+ 10 ?y)) (< ?x 100)))": 5, // the guide's example
		"(test (> 2 1)) (test (> 2 1))":                                         3,
		"(a) (not (b)) (test (> 2 1))":                                          2,
		"(a) (not (and (b) (c))) (test (> 2 1))":                                5,
		"(a red|blue ?x&~1) (not (b ?x))":                                       6,
	} {
		if got := ruleWith(t, conditions).Branches[0].Specificity; got != want {
			t.Errorf("%s: got %d, want %d", conditions, got, want)
		}
	}
}

func showExpr(e program.Expr) string {
	switch e := e.(type) {
	case *program.Const:
		return e.Value.String()
	case *program.Var:
		return "?" + e.Name
	default:
		return "call"
	}
}

func showConstraints(all []program.Constraint) string {
	return joined(all, " and ", func(c program.Constraint) string {
		sign := map[bool]string{true: "not "}[c.Not]
		if c.Kind == program.AnyOf {
			return sign + "(" + joined(c.Alternatives, " or ", showConstraints) + ")"
		}
		return sign + map[program.ConstraintKind]string{program.Equals: "=", program.Satisfies: ":"}[c.Kind] + showExpr(c.Expr)
	})
}

func TestFields(t *testing.T) {
	for fields, want := range map[string]string{
		"? $? ?y $?z":             "{} ${} y{} $z{}",
		"?y&1|2&~3":               "y{(=1 or =2 and not =3)}",
		"=(create$ a b) =(+ 1 2)": "${=call} {=call}",
		"?x|1 ~?x":                "{(=?x or =1)} {not =?x}",
		"~:(> ?x 1)&=(+ ?x 1)":    "{not :call and =call}",
		"$?y&:(length$ ?y)~$?y":   "$y{:call} ${not =?y}",
	} {
		got := joined(ruleWith(t, "(a ?x) (b "+fields+")").Branches[0].Conditions[1].Pattern.Slots[0].Fields, " ", func(f program.Field) string {
			return map[bool]string{true: "$"}[f.Segment] + f.Var + "{" + showConstraints(f.Constraints) + "}"
		})
		if got != want {
			t.Errorf("%s: got %q, want %q", fields, got, want)
		}
	}
}

// The defaults are those that CLIPS 6.30 derives.
func TestDerivedDefaults(t *testing.T) {
	for slot, want := range map[string]string{
		"slot s":                                              "nil",
		"slot s (allowed-values 1 2)":                         "nil",
		`slot s (allowed-values "a" b)`:                       "b",
		"slot s (type NUMBER) (range 1.5 9)":                  "1",
		"slot s (type FLOAT) (range ?VARIABLE 3.0)":           "3.0",
		"slot s (type INTEGER FLOAT) (allowed-numbers 2.5 3)": "3",
		"slot s (type INSTANCE-NAME) (default ?DERIVE)":       "[nil]",
		"multislot s (type STRING) (cardinality 2 3)":         `"" ""`,
		"multislot s":           "",
		"multislot s (default)": "",
	} {
		got := itemsOf[*program.Template](mustParse(t, "(deftemplate t ("+slot+"))").Items)[1].Slots[0].Default
		if text := joined(got, " ", showExpr); got == nil || text != want {
			t.Errorf("%s: got %q (nil: %t), want %q", slot, text, got == nil, want)
		}
	}
}

func TestRuleTextIgnoresLayoutOnly(t *testing.T) {
	text := ruleWith(t, `(a ?x&~1 "b")`).Text
	if other := ruleWith(t, "( a ; why\n ?x & ~ 1 \"b\" )").Text; other != text {
		t.Errorf("layout changed %q to %q", text, other)
	}
	if other := ruleWith(t, `(a ?x&~1 b)`).Text; other == text {
		t.Errorf("a string and a symbol both give %q", text)
	}
}

func TestModulesSeeWhatTheyImport(t *testing.T) {
	p := mustParse(t, `(defmodule MAIN (export deftemplate shared)) (deffacts d (shared) (private))
		(defmodule A (import MAIN ?ALL) (export ?ALL)) (defmodule B (import A ?ALL)) (deffacts d (shared) (private)) (defmodule C)`)
	got := joined(itemsOf[*program.Module](p.Items)[1:], "; ", func(m *program.Module) string {
		seen := slices.DeleteFunc(itemsOf[*program.Template](p.Items), func(t *program.Template) bool { return !m.Sees(t) })
		return m.Name + " " + joined(seen, ",", (*program.Template).FullName)
	})
	if want := "MAIN MAIN::initial-fact,MAIN::shared,MAIN::private; A MAIN::shared; B MAIN::shared,B::private; C "; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestReaderKeepsOnlySoundDefinitions(t *testing.T) {
	p := mustParse(t, "(defglobal ?*g* = 1)")
	for _, step := range []struct {
		text  string
		sound bool
	}{
		{"(deffunction f () 1) (bind ?x 1) (nothing)", false},
		{"(f)", false},
		{"?x", false},
		{"(clear) (nothing)", false},
		{"?*g*", true},
		{"(deffunction f () 1) (bind ?x 1)", true},
		{"(+ ?x (f))", true},
		{"(clear)", true},
		{"(f)", false},
	} {
		items, problems := p.Reader.Items(p.Sources.Add("console", "", step.text), program.Main)
		if problems.Failed() == step.sound || (items != nil) != step.sound {
			t.Errorf("%s: got %d items and %v", step.text, len(items), problems)
		}
	}
}

func TestCommandsKeepTheScopeBeforeClear(t *testing.T) {
	p := mustParse(t, "(deffunction f ()) (f) (clear)")
	if _, problems := itemsOf[*program.Command](p.Items)[0].Reader.Expr("(f)", program.Main, source.Span{}); problems.Failed() {
		t.Errorf("before the clear: %v", problems)
	}
	if _, problems := p.Reader.Expr("(f)", program.Main, source.Span{}); !problems.Failed() {
		t.Error("f outlived the clear")
	}
}

func TestBatchCommandsMayUseWhatIsBuilt(t *testing.T) {
	p, diagnostics := parseText("test.bat", `(build "(deffunction f ())") (f)`)
	commands := itemsOf[*program.Command](p.Items)
	if len(diagnostics) > 0 || len(commands) != 2 || commands[1].Expr.(*program.Call).Name != "eval" {
		t.Errorf("got %d commands and %v", len(commands), diagnostics)
	}
}

func TestActionsCutOffByAnExtraParenthesisDoNotRun(t *testing.T) {
	p, _ := parseText("test.clp", "(defrule r =>)\n  (printout t 1))\n(printout t 2)")
	got := joined(itemsOf[*program.Command](p.Items), " ", func(c *program.Command) string { return p.Sources.Text(c.Span) })
	if got != "(printout t 2)" {
		t.Errorf("the commands are %s", got)
	}
}

func BenchmarkParse5000Rules(b *testing.B) {
	var text strings.Builder
	text.WriteString("(deftemplate item (slot id) (slot kind) (slot size (type INTEGER)) (multislot tags))\n")
	for i := range 5000 {
		fmt.Fprintf(&text, `(defrule rule-%d ?f <- (item (id ?id) (kind k%[2]d) (size ?s&:(> ?s %[1]d)) (tags $? t%[2]d $?))
			(item (id ~?id) (size ?t)) (not (done ?id)) (test (< ?s ?t))
			=> (modify ?f (size (+ ?s 1))) (assert (done ?id)) (printout t "item " ?id crlf))`+"\n", i, i%100)
	}
	b.SetBytes(int64(text.Len()))
	b.ReportAllocs()
	for b.Loop() {
		mustParse(b, text.String())
	}
}
