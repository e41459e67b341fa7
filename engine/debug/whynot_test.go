package debug_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"pgregory.net/rapid"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/engine/internal/generate"
	"github.com/retescope/retescope/engine/internal/lang"
	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/match/naive"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/setup"
	"github.com/retescope/retescope/trace"
)

// outline returns an explanation to some depth, a line for each part.
func (u *user) outline(x debug.Explanation, depth int) string {
	text := x.Text.String() + "\n"
	if depth > 0 {
		parts, err := x.Parts(u.ctx)
		u.do(err)
		for _, part := range parts {
			text += u.outline(part, depth-1)
		}
	}
	return text
}

// says checks an answer's status, and that its outline has some texts in order.
func (u *user) says(x debug.Explanation, status string, wanted ...string) {
	u.t.Helper()
	whole := u.outline(x, 5)
	u.expect("the status of "+whole, x.Status, status)
	rest := whole
	for _, text := range wanted {
		var found bool
		if _, rest, found = strings.Cut(rest, text); !found {
			u.t.Fatalf("%q is missing from\n%s", text, whole)
		}
	}
}

func (u *user) whyNot(rule string) debug.Explanation {
	u.t.Helper()
	x, err := u.WhyNot(u.ctx, rule)
	u.do(err)
	return x
}

const atEnd = math.MaxInt

var whyNotCases = []struct {
	name, file, text string
	cycle            int
	status           string
	condition        int
	says             []string
}{
	{"a misspelt symbol", "a.clp", "(deffacts d (goal e1 simplicity) (goal e2 other)) (defrule r (goal ?x simplify) =>)", atEnd, "unmatched", 1,
		[]string{"f-1 (goal e1 simplicity): field 2 is simplicity where simplify is wanted", "misspelt?", "0 facts fit, 0 combinations survive"}},
	{"a misspelt type", "a.clp", "(deffacts d (colour red)) (defrule r (color ?c) =>)", atEnd, "unmatched", 1,
		[]string{"no color fact, but there is f-1 (colour red)", "misspelt"}},
	{"a field too many", "a.clp", "(deffacts d (p a) (q a 1)) (defrule r (p ?x) (q ?x ?y ?z) =>)", atEnd, "unmatched", 2,
		[]string{"f-2 (q a 1): it has 2 fields where the pattern has 3, which is one too many", "1. (p ?x): 1 fact fits, 1 combination survives"}},
	{"a field too many in a term", "a.rete", "facts q(a, 1)\n[r] if q(?x, ?y, ?z) add s(?x)", atEnd, "unmatched", 1,
		[]string{"q(a, 1): it has 2 fields where the pattern has 3"}},
	{"a string for a number", "a.clp", `(deffacts d (age 9) (age "7")) (defrule r (age 7) =>)`, atEnd, "unmatched", 1,
		[]string{`field 1 is the string "7" where the integer 7 is wanted`, "different types"}},
	{"a float for an integer", "a.clp", "(deftemplate p (slot age)) (deffacts d (p (age 7.0))) (defrule r (p (age 7)) =>)", atEnd, "unmatched", 1,
		[]string{"slot age is the float 7.0 where the integer 7 is wanted"}},
	{"types in a test", "a.clp", "(deffacts d (age 7.0)) (defrule r (age ?a) (test (eq ?a 7)) =>)", atEnd, "unmatched", 2,
		[]string{"7.0 eq 7 is false", "the float 7.0 and the other the integer 7"}},
	{"a disagreement", "a.clp", "(deffacts d (p ann) (q bob)) (defrule r (p ?x) (q ?x) =>)", atEnd, "unmatched", 2,
		[]string{"1 fact fits it, but none agrees", "f-2 (q bob): field 1 is bob, but ?x is ann in f-1 (p ann)"}},
	{"a disagreement in OPS5", "a.ops", "(literalize p n) (literalize q n) (p r (p ^n <x>) (q ^n <x>) --> (halt)) (make p ^n ann) (make q ^n bob)",
		atEnd, "unmatched", 2, []string{"slot n is bob, but <x> is ann"}},
	{"a computed field", "a.rete", "facts n(5), m(3)\n[r] if n(?n), m(?n - 1) add s(?n)", atEnd, "unmatched", 2,
		[]string{"field 1 is 3 where ?n - 1 asks for 4"}},
	{"a comparison as a pattern", "a.clp", "(deffacts d (age 30)) (defrule r (age ?a) (> ?a 18) =>)", atEnd, "unmatched", 2,
		[]string{"a pattern, not a comparison", "(test (> ?a 18))"}},
	{"a test", "a.clp", "(deffacts d (p 1) (q 3)) (defrule r (p ?a) (q ?b) (test (> ?a ?b)) =>)", atEnd, "unmatched", 3,
		[]string{"1 > 3 is false with ?a = 1 and ?b = 3"}},
	{"a constraint", "a.clp", "(deffacts d (p 1)) (defrule r (p ?a&:(> ?a 5)) =>)", atEnd, "unmatched", 1, []string{"field 1 is 1, and 1 > 5 is false"}},
	{"a global that changed", "a.clp", `(defglobal ?*limit* = 10) (deffacts d (n 5))
		(defrule lower => (bind ?*limit* 3)) (defrule r (n ?n) (test (> ?n ?*limit*)) =>)`, atEnd, "unmatched", 2,
		[]string{"would hold now", "?*limit* was 10", "changed to 3", "by lower in cycle 1"}},
	{"a global in a function", "a.clp", `(defglobal ?*limit* = 10) (deffunction big (?n) (> ?n ?*limit*)) (deffacts d (n 5))
		(defrule lower => (bind ?*limit* 3)) (defrule r (n ?n&:(big ?n)) =>)`, atEnd, "unmatched", 1, []string{"?*limit* was 10", "changed to 3"}},
	{"a blocker", "a.clp", `(deffacts d (p a)) (defrule stop (declare (salience 1)) (p ?x) => (assert (done ?x)))
		(defrule r (p ?x) (not (done ?x)) =>)`, atEnd, "blocked", 2,
		[]string{"blocker is f-2 (done a) with ?x = a", "by stop in cycle 1", "activated at step", "withdrawn at step", "f-2 (done a) was asserted"}},
	{"a blocking group", "a.clp", "(deffacts d (p a) (q a)) (defrule r (not (and (p ?x) (q ?x))) =>)", atEnd, "blocked", 1,
		[]string{"f-1 (p a) and f-2 (q a)"}},
	{"a retracted fact", "a.clp", "(deffacts d (p)) (defrule eat (declare (salience 1)) ?f <- (p) => (retract ?f)) (defrule r (p) =>)", atEnd, "unmatched", 1,
		[]string{"f-1 (p) did fit, but was retracted at step", "by eat", "withdrawn at step"}},
	{"a missing fact", "a.clp", `(deffacts d (sky blue)) (deffunction soak () (assert (ground wet)))
		(defrule rain (sky grey) => (soak)) (defrule sun (sky red) => (assert (ground dry))) (defrule r (ground wet) =>)`, atEnd, "unmatched", 1,
		[]string{"could come from rain.", "By (assert (ground wet)): rain stops at condition 1", "blue where grey is wanted"}},
	{"waiting", "a.clp", "(defrule r =>) (defrule top (declare (salience 5)) =>)", 0, "waiting", 0,
		[]string{"behind 1 other. top comes first, since its salience is 5 against 0"}},
	{"halted", "a.clp", "(defrule r =>) (defrule top (declare (salience 5)) => (halt))", atEnd, "waiting", 0, []string{"next to fire", "asked to halt"}},
	{"out of focus", "a.clp", "(defmodule B) (defrule B::r =>)", atEnd, "waiting", 0, []string{"out of focus", "(focus B)"}},
	{"fired", "a.clp", "(deffacts d (p 1)) (defrule r (p ?) =>)", atEnd, "fired", 0, []string{"already fired on these facts", "f-1 (p 1)", "cycle 1"}},
	{"alternatives", "a.clp", "(deffacts d (q)) (defrule r (or (p) (q)) (s) =>)", atEnd, "unmatched", 2,
		[]string{"no s fact", "Alternative 1 of 2 stops at condition 1", "Alternative 2 of 2"}},
}

func TestWhyNot(t *testing.T) {
	for _, options := range append([]engine.Options{{}}, variants...) {
		for _, test := range whyNotCases {
			t.Run(fmt.Sprint(test.name, " ", options.Matcher), func(t *testing.T) {
				u := openWith(t, options, test.file, test.text)
				u.do(u.SeekCycle(u.ctx, test.cycle))
				x := u.whyNot("r")
				if u.says(x, test.status, test.says...); x.Condition != test.condition {
					t.Errorf("got condition %d, want %d: %s", x.Condition, test.condition, x.Text)
				}
			})
		}
	}
}

func TestWhyNotUnderLFA(t *testing.T) {
	u := openWith(t, engine.Options{Matcher: "lfa"}, "a.rete", "facts p(ann), q(bob)\n[r] if p(?x), q(?x) add s(?x)\n[copy] if p(?x) add t(?x)")
	u.do(u.SeekCycle(u.ctx, 0))
	u.says(u.whyNot("copy"), "waiting", "no conflict set")
	u.do(u.Run(u.ctx))
	u.says(u.whyNot("r"), "unmatched", "field 1 is bob, but ?x is ann")
	u.says(u.whyNot("copy"), "fired", "p(ann)")
	u.says(u.why("t(ann)"), "present", "by copy", "p(ann) is an initial fact")
}

func TestWhyNotLinksAndRefusals(t *testing.T) {
	u := open(t, "a.clp", example(t, "misspelt.clp"))
	u.says(u.whyNot("add-zero"), "unmatched", "initial facts are not all in yet")
	u.do(u.Run(u.ctx))
	links := joined(u.whyNot("MAIN::add-zero").Text, func(p debug.Phrase) string {
		switch {
		case p.Link.Rule != 0:
			return "rule " + u.Network().Rule(p.Link.Rule).Name
		case p.Link.Fact != 0:
			return "fact " + p.Text
		case p.Link.Span.File != 0:
			return "source " + p.Text
		}
		return ""
	})
	u.expect("links", links, "rule add-zero; source (has-goal ?x simplify); fact f-1 (has-goal e1 simplicity)")
	_, err := u.WhyNot(u.ctx, "add-zreo")
	u.refused(err, "did you mean add-zero?")
	ended, cancel := context.WithCancel(u.ctx)
	cancel()
	_, err = u.WhyNot(ended, "add-zero")
	u.refused(err, "canceled")
}

// naiveVerdict returns the condition at which a rule's best branch fails and whether that is negated, or 0.
func naiveVerdict(m naive.Matcher, rule *program.Rule) (condition int, negated bool) {
	for _, b := range rule.Branches {
		n := 1
		for n <= len(b.Conditions) && len(m.Matches(b.Conditions[:n])) > 0 {
			n++
		}
		if n > len(b.Conditions) {
			return 0, false
		} else if n > condition {
			condition, negated = n, b.Conditions[n-1].Quantifier == program.None
		}
	}
	return condition, negated
}

func (u *user) checkVerdicts(oracle naive.Matcher, rules []*network.Rule) {
	warnings := joined(u.Warnings(), debug.Problem.String)
	for _, rule := range rules {
		x := u.whyNot(rule.Def.Name)
		condition, negated := naiveVerdict(oracle, rule.Def)
		want := "fired"
		switch {
		case negated:
			want = "blocked"
		case condition > 0:
			want = "unmatched"
		case slices.ContainsFunc(u.activations(), func(a debug.Activation) bool { return a.Name == rule.Def.Name }):
			want = "waiting"
		}
		if whole := u.outline(x, 4); x.Status != want || x.Condition != condition || strings.Contains(whole, "got past") {
			u.t.Fatalf("got %s at %d, want %s at %d\n%s", x.Status, x.Condition, want, condition, whole)
		}
		if condition == 0 && strings.Contains(warnings, "warning: "+rule.Def.Name+" can never match") {
			u.t.Fatalf("%s matches, but: %s", rule.Def.Name, warnings)
		}
	}
}

func TestWhyNotAgreesWithTheNaiveMatcher(t *testing.T) {
	for _, language := range []*generate.Language{generate.Rete, generate.CLIPS} {
		t.Run(language.Extension, func(t *testing.T) {
			rapid.Check(t, func(r *rapid.T) {
				text, name := []byte(language.Program(r).String()), "a"+language.Extension
				options := rapid.SampledFrom(append(make([]engine.Options, len(variants)), variants...)).Draw(r, "matcher")
				options.MaxTokens = 2000
				cycle := rapid.IntRange(0, 5).Draw(r, "cycle")

				loading := lang.Options{ReadFile: func(string, int64) ([]byte, error) { return text, nil }}
				p, _ := lang.Load([]string{name}, loading)
				m := machine.New(p, setup.Options(options).Running(loading))
				_, err := m.Start()
				if _, failure := m.Resume(cycle); err != nil || failure != nil {
					r.Skip("too many tokens")
				}
				oracle := naive.Matcher{Context: m.Context, Facts: slices.Collect(m.Store.All())}

				u := &user{t: r, ctx: t.Context(), Session: debug.OpenFS(options, fstest.MapFS{name: {Data: text}}, name)}
				defer u.Close()
				u.do(u.SeekCycle(u.ctx, cycle))
				u.checkVerdicts(oracle, m.Network.Rules(m.Network.Version()))
				for _, row := range all(u.factsWith("").Rows) {
					if f := row.Facts[0]; row.Mark != debug.Went {
						u.says(u.why(f.Text), "present", f.Text)
					}
				}
				// In the middle of a change the memories disagree, and there must still be an answer.
				u.do(u.Seek(u.ctx, trace.Step(rapid.IntRange(0, int(u.Status().Step)).Draw(r, "step"))))
				for _, rule := range u.Rules() {
					if x := u.whyNot(rule.Name); !strings.Contains(u.outline(x, 4), rule.Name) {
						r.Fatalf("the answer about %s is: %s", rule.Name, x.Text)
					}
				}
			})
		})
	}
}
