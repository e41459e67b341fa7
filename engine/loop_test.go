package engine_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/examples"
)

func loopWarnings(tb testing.TB, options engine.Options, name, text string) (warnings []string) {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		tb.Fatal(err)
	}
	e, err := engine.Load(options, path)
	if err != nil {
		tb.Fatal(err)
	}
	e.Stdin = strings.NewReader(strings.Repeat("again\n", 100) + "stop\n")
	e.OnLoop = func(warning string) { warnings = append(warnings, warning) }
	if err := e.Run(tb.Context()); err != nil && !errors.Is(err, engine.ErrMaxCycles) {
		tb.Fatal(err)
	}
	return warnings
}

const counting = "(deffacts d (n 0)) (defrule up ?f <- (n ?n) => (retract ?f) (assert (n (+ ?n 1))))"

func TestLoopsDrawOneWarning(t *testing.T) {
	for name, c := range map[string]struct{ text, want string }{
		"modify.clp": {
			"(deftemplate light (slot on)) (deffacts d (light (on no))) (defrule switch ?l <- (light) => (modify ?l (on yes)))",
			"modify.clp:1:60: warning: Rule switch keeps activating itself in an endless loop.|(light (on yes)), which it made itself|A modified fact is a new fact",
		},
		"three.rete": {
			"facts at(a) [AB] if at(a) remove at(a) add at(b) [BC] if at(b) remove at(b) add at(c) [CA] if at(c) remove at(c) add at(a)",
			"AB|BC|CA|keep activating each other in an endless loop|at(b), which AB made",
		},
		"negation.clp": {
			"(defrule on (not (x)) => (assert (x))) (defrule off ?f <- (x) => (retract ?f))", "endless loop|on fires again.|(x), which on made",
		},
		"counter.clp":   {counting, "may never end|Field 1 of n rises with each round: 30, 31, 32."},
		"wrong-way.clp": {strings.Replace(counting, "(n ?n)", "(n ?n&:(> ?n -5))", 1), "may never end"},
		"overshot.rete": {"facts n(0) [Up] if n(?n), ?n != 10 remove n(?n) add n(?n + 3)", "Rule Up keeps activating itself, in a loop that may never end"},
		"hoard.rete":    {"facts t(z) [Wrap] if t(?x) add t(s(?x))", "may never end|Field 1 of t changes"},
		"sum.clp": {
			"(deftemplate sum (slot total)) (deffacts d (sum (total 0)) (item 2) (item 3))" +
				"(defrule add ?s <- (sum (total ?t)) (item ?x) => (modify ?s (total (+ ?t ?x))))", "The total of sum rises",
		},
		"global.clp": {
			"(defglobal ?*n* = 0) (deffacts d (go)) (defrule r ?f <- (go) => (bind ?*n* (+ ?*n* 1)) (retract ?f) (assert (go)))", "The global ?*n* rises",
		},
		"late.clp": {
			"(deffacts d (n 0)) (defrule up ?f <- (n ?n) => (retract ?f) (assert (n (min 3000 (+ ?n 1)))))", "endless loop|(n 3000)",
		},
		"self.ops": {"(literalize light on) (p switch (light) --> (modify 1 ^on yes)) (make light ^on no)", "Rule switch keeps activating itself in an endless"},
	} {
		t.Run(name, func(t *testing.T) {
			warnings := loopWarnings(t, engine.Options{MaxCycles: map[bool]int{false: 300, true: 5000}[name == "late.clp"]}, name, c.text)
			if len(warnings) != 1 {
				t.Fatalf("got the warnings %q, want one", warnings)
			}
			for want := range strings.SplitSeq(c.want, "|") {
				if !strings.Contains(warnings[0], want) {
					t.Errorf("no %q in\n%s", want, warnings[0])
				}
			}
		})
	}
}

func TestProgramsThatEndDrawNoWarning(t *testing.T) {
	fibonacci, err := fs.ReadFile(examples.FS(), "fibonacci.rete")
	if err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"fibonacci.rete": string(fibonacci),
		"test.clp":       strings.Replace(counting, "(n ?n)", "(n ?n) (test (< ?n 5000))", 1),
		"join.clp":       "(deffacts l (limit 5000))" + strings.Replace(counting, "(n ?n)", "(n ?n) (not (limit ?n))", 1),
		"other-rule.clp": counting + "(defrule stop (declare (salience 1)) (n 5000) => (halt))",
		"copy.clp":       strings.Replace(counting, "=>", "=> (assert (seen ?n))", 1) + "(defrule stop (declare (salience 1)) (seen 5000) => (halt))",
		"if.clp":         strings.Replace(counting, "=>", "=> (if (> ?n 5000) then (halt))", 1),
		"flag.clp":       "(deffacts d (n 0 TRUE)) (defrule up ?f <- (n ?n TRUE) => (retract ?f) (assert (n (+ ?n 1) (< ?n 5000))))",
		"global.clp": "(defglobal ?*n* = 0) (deffacts d (go))" +
			"(defrule r ?f <- (go) (test (< ?*n* 5000)) => (bind ?*n* (+ ?*n* 1)) (retract ?f) (assert (go)))",
		"menu.clp":    "(deffacts d (go)) (defrule r ?f <- (go) => (retract ?f) (if (eq (read) again) then (assert (go))))",
		"list.clp":    "(deffacts d (l " + strings.Repeat("a ", 200) + ")) (defrule r ?f <- (l ? $?rest) => (retract ?f) (assert (l ?rest)))",
		"splits.clp":  "(deffacts d (l " + strings.Repeat("a ", 200) + ")) (defrule r (l $? ?x $?) =>)",
		"copies.ops":  "(literalize a) (p r (a) --> (write x))" + strings.Repeat("(make a)", 100),
		"resets.bat":  "(defrule r => (assert (a)))" + strings.Repeat("(reset) (run)", 20),
		"unwrap.rete": "facts t(" + strings.Repeat("s(", 100) + "z" + strings.Repeat(")", 101) + " [R] if t(s(?x)) remove t(s(?x)) add t(?x)",
	} {
		t.Run(name, func(t *testing.T) {
			if warnings := loopWarnings(t, engine.Options{MaxCycles: 20_000}, name, text); warnings != nil {
				t.Error(warnings)
			}
		})
	}
}

func BenchmarkWatchingForLoops(b *testing.B) {
	path := filepath.Join(b.TempDir(), "count.clp")
	if err := os.WriteFile(path, []byte(strings.Replace(counting, "(n ?n)", "(n ?n&:(< ?n 1000000))", 1)), 0o600); err != nil {
		b.Fatal(err)
	}
	for name, onLoop := range map[string]func(string){"off": nil, "on": func(warning string) { b.Error(warning) }} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				e, err := engine.Load(engine.Options{}, path)
				if err != nil {
					b.Fatal(err)
				}
				e.OnLoop = onLoop
				if err := e.Run(b.Context()); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
