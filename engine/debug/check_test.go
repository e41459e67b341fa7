package debug_test

import (
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/examples"
)

func messages(problems []debug.Problem) string {
	return joined(problems, func(p debug.Problem) string {
		return [...]string{debug.Error: "error: ", debug.Note: "note: "}[p.Severity] + p.Message
	})
}

func TestWarnings(t *testing.T) {
	const slotted = "(deftemplate c (slot state (default new)) (multislot tags)) (deffacts d (c)) "
	for _, test := range []struct{ text, want string }{
		{"(deffacts d (p 1)) (defrule r (ghost ?x) =>) (defrule s (ghost 1) =>)", "nothing asserts a fact of type ghost, so this pattern cannot match"},
		{"(defrule r (start) =>)", "nothing asserts a fact of type start, so this pattern cannot match"},
		{"(deffacts d (p)) (defrule r (debug) =>)", "note: nothing asserts (debug), so this pattern matches only if that is asserted by hand"},
		{"(deffacts d (colour red)) (defrule r (not (color ?)) =>)", "nothing asserts a fact of type color; did you mean colour?"},
		{"(deffacts d (phase start)) (defrule r (phase stard) =>)", "no phase fact has stard as its field 1; did you mean start, as in (phase start)?"},
		{`(deffacts d (age "7")) (defrule r (age 7) =>)`, `no age fact has the integer 7 as its field 1; (age "7") has the string "7", which is not equal to it`},
		{"(deffacts d (p 1)) (defrule r (p ?x ?y) =>)", "this pattern asks for 2 fields, and no p fact has that many; compare (p 1)"},
		{"(deffacts d (p 1)) (defrule r (p ?x) (> ?x 0) =>)", "this is a pattern, which looks for a fact that starts with >; to compare, write (test (> ?x 0))"},
		{"(defrule a => (assert (phase one))) (defrule r (phase end) =>)", "nothing asserts a fact that fits (phase end); compare (assert (phase one))"},
		{"(deffacts d (p red)) (defrule r (p blue) =>)", "note: no initial fact fits (p blue), and no rule asserts one"},
		{slotted + "(defrule a ?c <- (c (state new)) => (modify ?c (state ready))) (defrule r (c (state redy)) =>)",
			"no c fact has redy as its slot state; did you mean ready, as in (modify ?c (state ready))?"},
		{"(deffacts d (p 1)) (defrule r (p ?x&:(> ?x 5)) (test (< ?x 3)) =>)", "r can never match: no value passes (< ?x 3) together with the tests before it"},
		{"(deffacts d (p 1)) (defrule r (p ?x) (not (p ?x)) =>)", "r can never match: this forbids every fact that (p ?x) needs"},
		{"facts p(1)\n[r] if p(?x), ?x > 5, ?x <= 5 add q(?x)", "r can never match: no value passes ?x <= 5 together with the tests before it"},
		{"facts p(1)\n[r] if p(?x, ?y) add q(?x)", "nothing asserts p with 2 fields; its facts have 1"},

		{slotted + "(defrule a ?c <- (c (state new)) => (modify ?c (state done) (tags a b))) (defrule r (c (state done) (tags $? b)) =>)", ""},
		{"(deffacts d (p a b)) (defrule a (p $?all) => (assert (q ?all))) (defrule r (q a ?) =>)", ""},
		{"(deffunction f (?x) (assert (q ?x))) (defrule a => (f 1)) (defrule r (q 2) =>)", ""},
		{"(defrule a => (assert-string (readline))) (defrule r (anything ?x) =>)", ""},
		{"(deffacts d (p 1)) (defrule r (p ?x) (not (veto ?x)) (not (p ?y&:(> ?y ?x))) =>)", ""},
		{"(deffacts d (p 1 2)) (defrule r (p ?x ?y) (not (p ?y ?x)) (not (p ?z ?z)) =>)", ""},
		{"(deffacts d (p 5)) (defrule r (p ?x&:(>= ?x 5)) (test (<= ?x 5)) (not (test (> ?x 5))) =>)", ""},
		{"(deffacts d (p 1) (p 2) (p 3) (go)) (defrule r (go) (p ?x) (p ?y) =>)", ""},
	} {
		name := "a.clp"
		if !strings.HasPrefix(test.text, "(") {
			name = "a.rete"
		}
		u := open(t, name, test.text)
		u.expect(test.text, messages(u.Warnings()), test.want)
		u.expect("check", messages(debug.Check(engine.Options{}, u.path).Problems), test.want)
	}
}

func TestOnlyTheFaultyExamplesGetWarnings(t *testing.T) {
	wanted := map[string]string{
		"misspelt.clp":      "did you mean simplicity",
		"pattern-order.clp": "cross product in narrow-last: this pattern shares no variable with those before it, and the initial facts alone make 2401 combinations; put (find-match",
	}
	for _, name := range []string{"misspelt.clp", "pattern-order.clp", "deep.rete", "family.rete", "fibonacci.rete", "house.rete"} {
		text, err := fs.ReadFile(examples.FS(), name)
		if err != nil {
			t.Fatal(err)
		}
		got := messages(open(t, name, string(text)).Warnings())
		if !strings.Contains(got, wanted[name]) || wanted[name] == "" && got != "" || strings.Contains(got, "narrow-first") {
			t.Errorf("%s: got %q, want %q", name, got, wanted[name])
		}
	}
}

func TestWarningsFollowEditsAndRecordings(t *testing.T) {
	u := open(t, "a.clp", "(deffacts d (phase start)) (defrule r (phase start) =>)")
	u.do(u.Run(u.ctx))
	u.expect("before", messages(u.Warnings()), "")
	u.do(u.edit(debug.KeepFacts, "start) =>", "stard) =>"))
	warnings := u.Warnings()
	if len(warnings) != 1 || warnings[0].Span.File != u.Sources()[0].File {
		t.Fatalf("got %+v, want one warning in file %d", warnings, u.Sources()[0].File)
	}
	path := filepath.Join(t.TempDir(), "a.rtrace")
	u.do(u.Save(u.ctx, path))
	u.save("")
	u.expect("the recording", messages(debug.Check(engine.Options{}, path).Problems), warnings[0].Message)

	recorded := &user{t: t, ctx: u.ctx, Session: debug.Open(engine.Options{}, path)}
	defer recorded.Close()
	recorded.do(recorded.Run(u.ctx))
	recorded.says(recorded.whyNot("r"), "unmatched", "start where stard is wanted")
	recorded.says(recorded.why("(phase  start)"), "present", "initial fact")
}

func BenchmarkCheck(b *testing.B) {
	var text strings.Builder
	text.WriteString("(deffacts d (step 0 a) (item a))")
	for i := range 20_000 {
		fmt.Fprintf(&text, "(defrule r%d (step %[1]d ?x) (item ?x) (not (done %[1]d)) => (assert (step %d a) (done %[1]d)))\n", i, i+1)
	}
	path := open(b, "a.clp", "").path
	(&user{t: b, path: path}).save(text.String())
	for b.Loop() {
		if problems := debug.Check(engine.Options{}, path).Problems; len(problems) > 0 {
			b.Fatal(problems[0])
		}
	}
}
