package lfa_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/record"
	"github.com/retescope/retescope/trace"
)

func (r run) order() (lines []string) {
	for _, s := range r.base().Schemata() {
		lines = append(lines, fmt.Sprintf("%d %s [%s] %s", s.Number, s, strings.Join(s.RuleNames(), " "), s.Set))
	}
	return lines
}

func TestSortsSection54AsThePaperDoes(t *testing.T) {
	same(t, "order", start(t, "", "kb.lfa", testdata(t, "section-5-4.lfa"), nil).order(), []string{
		"1 IF brother(_,_) THEN sibling(_,_) [R1 R3] recursive set 1–4",
		"2 IF sister(_,_) THEN sibling(_,_) [R2 R4] recursive set 1–4",
		"3 IF brother(_,_), sibling(_,_) THEN sibling(_,_) [R10 R12] recursive set 1–4",
		"4 IF sister(_,_), sibling(_,_) THEN sibling(_,_) [R11 R13] recursive set 1–4",
		"5 IF father(_,_) THEN parent(_,_) [R5] recursive set 5–7",
		"6 IF mother(_,_) THEN parent(_,_) [R6] recursive set 5–7",
		"7 IF sibling(_,_), parent(_,_) THEN parent(_,_) [R8] recursive set 5–7",
		"8 IF parent(_,_) THEN ancestor(_,_) [R7 R9] recursive set 8",
	})
}

// transcript words the first round of a pass as section 5.5 does: what each rule concludes, or F if it is false.
func transcript(r run, log *trace.Log) (lines []string) {
	numbers, reader := map[trace.NodeID]int{}, record.Reader{Log: log, Store: r.Store}
	for _, s := range r.base().Schemata() {
		numbers[r.base().Node(s)] = s.Number
	}
	for step := trace.Step(1); step <= log.Len(); step++ {
		switch e := log.At(step); {
		case e.Kind == trace.Visit && e.B == 0:
			lines = append(lines, fmt.Sprintf("%d:", numbers[e.Node]))
		case e.Kind == trace.Try && e.B == 0 && e.A == 0:
			lines[len(lines)-1] += " ->F"
		case e.Kind == trace.Assert && lines != nil:
			lines[len(lines)-1] += " ->" + reader.Fact(step).String()
		}
	}
	return lines
}

func TestChainsSection55AsThePaperDoes(t *testing.T) {
	log := new(trace.Log)
	text := testdata(t, "section-5-5.lfa") + "FACTS brother(john, doris), father(adam, john)"
	same(t, "transcript", transcript(start(t, "", "kb.lfa", text, log).fire(machine.NoLimit), log), []string{
		"1: ->sibling(john, doris) ->sibling(doris, john)",
		"2:",
		"3: ->F ->F",
		"4:",
		"5: ->parent(adam, john)",
		"6:",
		"7: ->parent(adam, doris)",
		"8: ->ancestor(adam, john) ->ancestor(adam, doris) ->F",
	})
}

func TestTheWholeInterpretation(t *testing.T) {
	facts := testdata(t, "interpretation.lfa")
	want := start(t, "rete", "kb.lfa", testdata(t, "section-5-4.lfa")+facts, nil).fire(machine.NoLimit).facts()
	for _, name := range []string{"section-5-4.lfa", "section-5-5.lfa"} {
		same(t, name, start(t, "lfa", name, testdata(t, name)+facts, nil).fire(machine.NoLimit).facts(), want)
	}
	var descendants []string
	for _, f := range want {
		if who, ok := strings.CutPrefix(f, "ancestor(adam, "); ok {
			descendants = append(descendants, strings.TrimSuffix(who, ")"))
		}
	}
	same(t, "Adam's descendants", descendants, strings.Fields("doris edgar fred john lucy margaret patrick violet"))
}

func TestKindsOfSet(t *testing.T) {
	same(t, "order", start(t, "lfa", "sets.rete", `
		[Last] if p(?x, ?y), a() add done()
		[Unless] if s(?x, ?y), not r(?x) add p(?x, ?y)
		[When] if s(?x, ?y), r(?y) add p(?x, ?y)
		[Both] if t(?x, ?y), not r(?x), r(?y) add u(?x)
		[Also] if s(?x, _) add u(?x)
		[BA] if b() add a()   [AB] if a() add b()   [CA] if c() add a()
		[XY] if x() add y()   [YZ] if y() add z()   [ZX] if z() add x()
		[After] if z() add never()`, nil).order(), []string{
		"1 IF s(_,_), not(r(_)) THEN p(_,_) [Unless] negation set 1–2",
		"2 IF s(_,_), r(_) THEN p(_,_) [When] negation set 1–2",
		"3 IF c THEN a [CA] live cycle 3–5",
		"4 IF a THEN b [AB] live cycle 3–5",
		"5 IF b THEN a [BA] live cycle 3–5",
		"6 IF p(_,_), a THEN done [Last] schema 6",
		"7 IF t(_,_), r(_) THEN u(_) [Both] parallel set 7–8",
		"8 IF s(_,_) THEN u(_) [Also] parallel set 7–8",
		"0 IF x THEN y [XY] dead cycle",
		"0 IF y THEN z [YZ] dead cycle",
		"0 IF z THEN x [ZX] dead cycle",
		"9 IF z THEN never [After] schema 9",
	})
}

func TestNamesTheRuleInTheWay(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"a.rete", "[Keep] if p(?x) add q(?x)\n[Eat] if p(?x) remove p(?x)", "a.rete:2:23: lfa cannot run rule Eat: it removes a fact"},
		{"a.rete", "[Once] if p(?x), not q(?x) add q(?x)", "a.rete:1:18: lfa cannot run rule Once: this needs all of q(_) to be known first, but it concludes"},
		{"a.lfa", "win :- not(lose).\nlose :- win.", "a.lfa:1:8: lfa cannot run rule R1: this needs all of lose to be known first, but lose follows from its own conclusion win"},
		{"a.clp", "(deffunction drop (?f) (retract ?f))\n(defrule r ?f <- (a) => (drop ?f))", "a.clp:1:24: lfa cannot run rule r: it retracts a fact"},
		{"a.clp", "(deftemplate a (slot s))\n(defrule r ?f <- (a) => (modify ?f (s 1)))", "a.clp:2:25: lfa cannot run rule r: it modifies a fact"},
		{"a.clp", "(defglobal ?*n* = 0)\n(defrule r (a ?x&:(> ?x ?*n*)) => (bind ?*n* ?x))", "lfa cannot run rule r: it changes ?*n*"},
		{"a.clp", `(defrule r => (assert-string "(a)"))`, "lfa cannot run rule r: it asserts a fact whose type"},
		{"a.ops", "(literalize a s)\n(p r (a) --> (remove 1))", "a.ops:2:14: lfa cannot run rule r: it"},
		{"a.rete", "[XY] if x() add y()\n[YX] if y() add x()", "warning: dead cycle: x and y can only follow from one another, so XY and YX can never fire"},
		{"a.rete", "[Up] if n(?x) add n(?x + 1)", "a.rete:1:9: warning: dead cycle: n(_) can only follow from itself, so Up can never fire"},
	} {
		p, diagnostics := load("lfa", c.name, c.text)
		if len(diagnostics) != 1 || !strings.Contains(p.Sources.Format(diagnostics[0]), c.want) {
			t.Errorf("%s\ngives %+v\nwant %s", c.text, diagnostics, c.want)
		}
		if _, diagnostics := load("rete", c.name, c.text); len(diagnostics) > 0 {
			t.Errorf("%s\ngives %+v under rete", c.text, diagnostics)
		}
	}
}

func TestRunsOtherLanguages(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"a.clp", `(deftemplate n (slot v))
			(deffunction next (?v) (assert (n (v (+ ?v 1)))))
			(deffacts start (n (v 1)))
			(defrule report (declare (salience 10)) => (printout t (length$ (find-all-facts ((?n n)) TRUE)) crlf))
			(defrule top (n (v ?v)) (not (n (v ?w&:(> ?w ?v)))) => (printout t "top " ?v crlf))
			(defrule count (n (v ?v&:(< ?v 5))) => (next ?v))`, "5\ntop 5\n"},
		{"a.ops", `(literalize n v) (literalize m v)
			(p show (m ^v <v>) - (m ^v > <v>) --> (write (crlf) top <v>))
			(p copy (n ^v <v>) --> (make m ^v <v>))
			(make n ^v 1) (make n ^v 2)`, "top 2"},
	} {
		if got := start(t, "lfa", c.name, c.text, nil).fire(machine.NoLimit).out.String(); !strings.EqualFold(strings.TrimSpace(got), strings.TrimSpace(c.want)) {
			t.Errorf("%s prints %q, want %q", c.name, got, c.want)
		}
	}
}

func TestChangesFromOutside(t *testing.T) {
	const text = "facts n(1), n(2), n(3)  [Free] if n(?x), not taken(?x) add free(?x)  [Copy] if n(?x) add m(?x)  [XY] if x() add y()  [YX] if y() add x()"
	r := start(t, "lfa", "a.rete", text, new(trace.Log)).fire(1)
	r.exec("taken(2)") // blocks the instantiation that was about to fire
	r.fire(2).exec("remove n(2)")
	r.fire(machine.NoLimit).exec("x()")
	same(t, "facts", r.fire(machine.NoLimit).facts(), strings.Fields("free(1) free(3) m(1) m(3) n(1) n(3) taken(2) x() y()"))
	if r.Cycles() != 6 {
		t.Errorf("%d firings, want 6", r.Cycles())
	}
	r.exec("[Both] if m(?x), free(?x), ?x > 1 add both(?x)")
	if facts := r.fire(machine.NoLimit).facts(); !slices.Contains(facts, "both(3)") || r.Cycles() != 7 {
		t.Errorf("after a new rule: %v in %d firings", facts, r.Cycles())
	}
	r.must(r.Do(r.Reset))
	same(t, "facts after a reset", r.fire(machine.NoLimit).facts(), strings.Fields("both(2) both(3) free(1) free(2) free(3) m(1) m(2) m(3) n(1) n(2) n(3)"))
}

func BenchmarkClosure(b *testing.B) {
	var text strings.Builder
	text.WriteString("path(X, Y) :- edge(X, Y).\npath(X, Z) :- edge(X, Y), path(Y, Z).\n")
	for i := range 400 {
		fmt.Fprintf(&text, "edge(%d, %d).\n", i, i+1)
	}
	for _, matcher := range []string{"lfa", "rete"} {
		b.Run(matcher, func(b *testing.B) {
			for b.Loop() {
				start(b, matcher, "closure.lfa", text.String(), nil).fire(machine.NoLimit)
			}
		})
	}
}
