package debug_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/examples"
	"github.com/retescope/retescope/trace"
)

func TestMemoriesAreRelations(t *testing.T) {
	u := open(t, "a.rete", `facts p(1), p(2), q(2, b), stop(1)
		[Go] if p(?x), not stop(?x), q(?x, ?y) remove stop(1), p(?x) add q(1, a)`)
	not, join := u.node(trace.Not, "l.?x = r.?x"), u.node(trace.Any, "l.?x = r.?x")
	show := func(node trace.NodeID) string {
		return joined(u.Memories(node), func(t debug.Table) string { return fmt.Sprint(t.Title, t.Columns, t.Size, ": ", rows(t)) })
	}
	u.do(u.SeekCycle(u.ctx, 0))
	u.expect("Not", show(not), "Left memory[?x] 2: 1 (blocked by stop(1)); 2; Right memory[?x] 1: 1; Output memory[?x] 1: 2")
	u.expect("counts", fmt.Sprint(u.Counts()[not], u.Counts()[join]), "{2 1 1} {1 1 1}")
	u.until("It was the last blocker of p(1), which can now go on.")
	u.do(u.SeekCycle(u.ctx, 1))
	u.expect("Not", show(not), "Left memory[?x] 1: 1; -2; Right memory[?x] 0: -1; Output memory[?x] 1: -2; +1")
	u.expect("Any", show(join), "Left memory[?x] 1: -2; +1; Right memory[?x ?y] 2: 2 b; +1 a; Output memory[?x ?y] 1: -2 b; +1 a")

	q := u.factsWith("Q( f-5")
	u.expect("the filter", fmt.Sprint(q.Size, q.Rows.At(0).Facts[0].Text, q.Rows.At(1)), fmt.Sprint(1, "q(1, a)", debug.Row{}))
	holding, err := u.NodesHolding(u.ctx, q.Rows.At(0).Facts[0])
	u.do(err)
	u.expect("its holders", u.labels(holding), "root Root; tnode q; any l.?x = r.?x; terminal Go")
	u.expect("above Not", u.labels(u.NodesAbove(not)), "root Root; tnode p; tnode stop; not l.?x = r.?x")

	u.until("Cycle 2")
	u.expect("the terminal", show(u.node(trace.Terminal, "Go")), "Activations[?x ?y] 1: 1 a (fired in cycle 2)")
}

func TestConditionsCountTheirMatches(t *testing.T) {
	u := open(t, "a.clp", `(deffacts d (a 1) (a 2) (a 3) (b 1 x) (b 2 x) (b 2 y) (c 2))
		(defrule r (a ?x) (test (> ?x 0)) (test (< ?x 3)) ; small
		  (b ?x   ; the same
		     ?y)
		  (test (eq ?y x)) (not (c ?x)) =>)`)
	u.do(u.Run(u.ctx))
	rule, err := u.Rule(u.ctx, u.Rules()[0].ID)
	u.do(err)
	for _, r := range []debug.Rule{rule, u.Rules()[0]} {
		u.expect("conditions", joined(r.Conditions, func(c debug.Condition) string { return fmt.Sprint(c.Text, " ", c.Alpha, c.Beta) }),
			"(a ?x) 3 3; (test (> ?x 0)) 0 3; (test (< ?x 3)) 0 2; (b ?x ?y) 3 3; (test (eq ?y x)) 0 2; (not (c ?x)) 1 1")
	}
}

func TestTheAgendaForetellsEachFiring(t *testing.T) {
	programs := map[string]string{"a.rete": example(t, "family.rete"), "a.clp": `
		(deffacts d (a 1) (a 2) (a 3) (b 2) (b 3))
		(defrule one (a ?x) => (assert (c ?x)))
		(defrule two (a ?x) (b ?y&:(>= ?y ?x)) =>)
		(defrule three (declare (salience (- 0 1))) (c ?) (not (d)) =>)
		(defrule four (declare (salience 5)) (c 2) => (refresh one))`}
	for name, text := range programs {
		for strategy := range strings.FieldsSeq("fifo depth breadth lex mea simplicity complexity random") {
			u := openWith(t, engine.Options{Strategy: strategy}, name, text)
			u.do(u.SeekCycle(u.ctx, 0))
			for waiting := u.activations(); len(waiting) > 0; waiting = u.activations() {
				u.do(u.Forward(u.ctx, debug.ByToken))
				if left := u.activations(); u.Moment().Kind != trace.Fire || len(left) != len(waiting)-1 || len(left) > 0 && left[0].Step != waiting[1].Step {
					t.Fatalf("%s under %s: %v was first, but: %v", name, strategy, waiting[0], u.Moment().Narration)
				}
				u.do(u.SeekCycle(u.ctx, u.Status().Cycle))
			}
			if u.Status().Cycle < 6 {
				t.Errorf("%s under %s fired %d rules", name, strategy, u.Status().Cycle)
			}
		}
	}
}

func TestModulesAndGlobals(t *testing.T) {
	u := open(t, "a.clp", `(defglobal ?*n* = 1) (defrule start => (bind ?*n* 2) (focus B)) (defrule last (declare (salience -1)) =>)
		(defmodule A) (defrule a =>) (defmodule B) (defrule b =>)`)
	u.do(u.SeekCycle(u.ctx, 1))
	agenda, err := u.Agenda(u.ctx)
	u.do(err)
	u.expect("the focus", fmt.Sprint(agenda.Strategy, agenda.Focus), "depth[B MAIN]")
	u.expect("the agenda", joined(all(agenda.Activations), func(a debug.Activation) string { return fmt.Sprint(a.Name, " ", a.Focused) }),
		"b true; last true; a false")
	u.expect("after", fmt.Sprint(u.Globals()), "[{?*n* 2}]")
	u.do(u.SeekCycle(u.ctx, 0))
	u.expect("before", fmt.Sprint(u.Globals()), "[{?*n* 1}]")
}

func TestConsoleJoinsAndSplitsOutput(t *testing.T) {
	u := open(t, "a.clp", `(defrule r => (printout t "a") (printout t "b" crlf "c" crlf "d") (printout t "e") (printout stderr "f") (printout t "g"))`)
	u.until("prints: b")
	u.expect("half way", u.console(), "ab; c; d")
	u.do(u.Run(u.ctx))
	u.expect("the end", u.console(), "ab; c; de; !f; g")
}

func TestSourceAndNodesAreLinked(t *testing.T) {
	u := &user{Session: debug.OpenFS(engine.Options{}, examples.FS(), "fibonacci.rete"), t: t, ctx: t.Context()}
	defer u.Close()
	source, text := u.Sources()[0], example(t, "fibonacci.rete")
	if source != u.Sources()[0] || source.Name != "fibonacci.rete" || source.Path != "" {
		t.Errorf("the source is %+v", source)
	}
	for _, c := range [][2]string{{"?v1 > 0", "anode value > 0"}, {"add fib(?n1, -1)", "terminal GoDown"}, {"strategy fifo", ""}} {
		start := int32(strings.LastIndex(text, c[0]))
		u.expect(c[0], u.labels(u.NodesAt(trace.Span{File: source.File, Start: start, End: start + int32(len(c[0]))})), c[1])
	}
	line, _ := source.Locate(int32(strings.Index(text, "[GoUp]")))
	if name := source.Line(line)[1]; name.Class != debug.Name || text[name.Span.Start:name.Span.End] != "GoUp" {
		t.Errorf("the rule's name is %+v", name)
	}
}

func TestARunTimeErrorKeepsTheHistory(t *testing.T) {
	u := open(t, "a.clp", "(deffacts d (n 0))\n(defrule r (n ?x)\n  => (assert (m (/ 1 ?x))))")
	u.do(u.Run(u.ctx))
	p := u.Problems()[0]
	u.expect("the problem", fmt.Sprint(p.Rule, p.Bindings, p.Line, p.Step == u.Status().Step, u.Status().AtEnd), "r[{?x 0}] 3 true true")
	u.until("The run stops with an error in r with ?x = 0: ")
	u.do(u.SeekCycle(u.ctx, 0))
	u.expect("before it", u.agenda(), "r (n 0)")
}
