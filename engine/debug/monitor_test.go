package debug_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/trace"
)

// spelt writes out an answer with its parts, each link in brackets.
func (u *user) spelt(answer debug.Explanation, err error) (text string) {
	u.t.Helper()
	u.do(err)
	for _, p := range answer.Text {
		if p.Link != (debug.Link{}) {
			p.Text = "[" + p.Text + "]"
		}
		text += p.Text
	}
	parts, err := answer.Parts(u.ctx)
	for _, part := range parts {
		text += "\n" + u.spelt(part, err)
	}
	return text
}

func (u *user) includes(text string, parts ...string) {
	u.t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			u.t.Errorf("no %q in\n%s", part, text)
		}
	}
}

const seesaw = `(deftemplate door (slot state))
(deffacts d (door (state shut)))
(defrule opens ?d <- (door (state shut)) => (modify ?d (state open)))
(defrule shuts ?d <- (door (state open)) => (modify ?d (state shut)))`

func TestContinuePausesOnceInALoop(t *testing.T) {
	u := openWith(t, engine.Options{MaxCycles: 500}, "door.clp", seesaw)
	u.do(u.Continue(u.ctx))
	u.expect("the answer", u.spelt(u.Stopped(), nil), `Rules [shuts] and [opens] keep activating each other in an endless loop.
In [cycle 6], [shuts] fires on [f-6 (door (state open))], which [opens] made.
In [cycle 7], [opens] fires on [f-7 (door (state shut))], which [shuts] made.
The last 3 rounds were the same, on facts with the same content.
A modified fact is a new fact, which rules match afresh. If the loop is not meant, give one of these rules a condition that the round makes false.`)

	u.do(u.Continue(u.ctx))
	u.expect("going on", fmt.Sprint(u.Status().Cycle, u.Stopped().Status), "500")
	u.includes(u.spelt(u.WhyEndless(u.ctx)), "endless loop", "[cycle 499]")

	u.do(u.Restart(u.ctx))
	u.do(u.Eval(u.ctx, "(run)"))
	u.expect("running from the console", u.Stopped().Status, "loop")

	u.do(u.Restart(u.ctx))
	for u.Stopped().Status == "" && !u.Status().AtEnd {
		u.do(u.Play(u.ctx, debug.ByCycle))
	}
	u.expect("playing from the start", fmt.Sprint(u.Status().Cycle, u.Stopped().Status), "8loop")
}

func TestWhyEndlessIsCautious(t *testing.T) {
	const up = "facts n(0) [Up] if n(?n) remove n(?n) add n(?n + 1)"
	u := open(t, "up.rete", up)
	u.includes(u.spelt(u.WhyEndless(u.ctx)), "No round of firings repeats in the 0 firings so far")
	u.do(u.Continue(u.ctx))
	u.includes(u.spelt(u.Stopped(), nil), "Rule [Up] keeps activating itself, in a loop that may never end.", "rises with each round: 29, 30, 31")

	u = open(t, "bounded.rete", strings.Replace(up, "if n(?n)", "if n(?n), ?n < 900", 1))
	u.do(u.SeekCycle(u.ctx, 100))
	u.includes(u.spelt(u.WhyEndless(u.ctx)), "this loop may well end", "[Up] depends on what changes")
	u.do(u.Continue(u.ctx))
	u.includes(u.spelt(u.WhyEndless(u.ctx)), "This run does stop", "900 firings")
}

func TestWhySlowProposesAMeasuredOrder(t *testing.T) {
	for name, c := range map[string]struct{ text, want string }{
		"pattern-order.clp": {example(t, "pattern-order.clp"), "[narrow-last] takes|" +
			"no variable ties [(item ?y)], [(item ?z)] and [(item ?w)] to the conditions before|up to 49, then 343, then 2,401 tokens|" +
			"In the order [(find-match ?x ?y ?z ?w)] [(item ?x)] [(item ?y)] [(item ?z)] [(item ?w)] it would store 33 items instead of 2,823."},
		// The negation and the test must wait for their variables, and the facts are gone by the end.
		"pairs.clp": {`(defrule fill => (loop-for-count (?i 20) (assert (a ?i) (b ?i))) (assert (want 3 4) (seen 9)))
			(defrule pair (a ?x) (b ?y) (test (< ?x ?y)) (not (seen ?y)) (want ?x ?y) => (do-for-all-facts ((?f a)) TRUE (retract ?f)))`,
			"In the order [(want ?x ?y)] [(test (< ?x ?y))] [(a ?x)] [(b ?y)] [(not (seen ?y))] it would store 45 items instead of 415."},
		// ?z is local to the negation, so the pattern that binds it has to stay behind.
		"local.clp": {`(defrule fill => (loop-for-count (?i 20) (assert (a ?i) (b ?i))) (assert (want 3 4 5)))
			(defrule pair (a ?x) (b ?y) (not (seen ?z)) (want ?x ?y ?z) =>)`,
			"In the order [(a ?x)] [(not (seen ?z))] [(want ?x ?y ?z)] [(b ?y)] it would store 63 items instead of 842."},
		"terms.rete": {"facts p(1), p(2), p(3), p(4), p(5), p(6), t(1, 2, 3) [R] if p(?x), p(?y), p(?z), t(?x, ?y, ?z) add done(?x)",
			"In the order [t(?x, ?y, ?z)] [p(?x)] [p(?y)] [p(?z)] it would store 22 items instead of 272."},
		"scan.clp": {`(defrule fill => (loop-for-count (?i 150) (assert (a ?i)))) (defrule next (a ?x) (a ?y&:(= ?y (+ ?x 1))) =>)`,
			"makes 22,500 comparisons to send on 149 tokens"},
		"fibonacci.rete": {fibonacci(t, 30), "No join of the dearest rules stands out"},
	} {
		t.Run(name, func(t *testing.T) {
			u := open(t, name, c.text)
			u.do(u.Run(u.ctx))
			u.includes(u.spelt(u.WhySlow(u.ctx)), strings.Split(c.want, "|")...)
		})
	}
}

func (u *user) profile() debug.Profile {
	u.t.Helper()
	p, err := u.Profile(u.ctx)
	u.do(err)
	return p
}

func TestProfileCountsAsTheLectureNotesDo(t *testing.T) {
	u := open(t, "order.clp", example(t, "pattern-order.clp"))
	u.do(u.Run(u.ctx))
	p := u.profile()
	u.expect("rules", joined(p.Rules, func(c debug.Cost) string { return fmt.Sprint(c.Name, " ", c.Peak, c.Firings) }), "narrow-last 2823 1; narrow-first 33 1")
	n := p.Nodes[0]
	u.expect("the dearest node", fmt.Sprint(n.Name, " ", n.In, n.Out, n.Comparisons, n.Peak), "Any for (item ?w) 350 2401 2401 2401")
	last := p.Samples[len(p.Samples)-1]
	u.expect("the last sample", fmt.Sprint(last.Step == u.Status().Steps, last.Facts, len(p.Samples) <= 400), "true 11 true")
}

func TestProfileFollowsTheCursor(t *testing.T) {
	for _, matcher := range engine.Matchers() {
		u := openWith(t, engine.Options{Matcher: matcher}, "family.rete", example(t, "family.rete"))
		var seen []string
		for ; !u.Status().AtEnd; u.do(u.Forward(u.ctx, debug.ByToken)) {
			seen = append(seen, fmt.Sprint(u.profile().Nodes, u.profile().Rules))
		}
		for step, want := range slices.Backward(seen) {
			u.do(u.Seek(u.ctx, trace.Step(step)))
			u.expect(fmt.Sprint(matcher, " at step ", step), fmt.Sprint(u.profile().Nodes, u.profile().Rules), want)
		}
		if u.spelt(u.WhySlow(u.ctx)); seen[0] == seen[len(seen)-1] {
			t.Errorf("%s: the profile never changes", matcher)
		}
	}
}

// stops returns the steps at which Continue stops, and checks that Reverse stops at the same.
func (u *user) stops() string {
	u.t.Helper()
	var forwards, backwards []trace.Step
	u.do(u.Seek(u.ctx, 0))
	for !u.Status().AtEnd {
		if u.do(u.Continue(u.ctx)); u.Stopped().Status == "breakpoint" {
			forwards = append(forwards, u.Status().Step)
		}
	}
	for u.Status().Step > 0 {
		if u.do(u.Reverse(u.ctx)); u.Stopped().Status == "breakpoint" {
			backwards = slices.Insert(backwards, 0, u.Status().Step)
		}
	}
	u.expect("backwards", fmt.Sprint(backwards), fmt.Sprint(forwards))
	return joined(forwards, func(step trace.Step) string { return u.Entry(step).Text })
}

const tasks = `(deftemplate task (slot id) (slot state (default new)) (multislot tags))
(defglobal ?*done* = 0)
(deffacts d (task (id 1) (tags a b)) (task (id 2) (tags b c)) (task (id 3)) (awake))
(defrule work (declare (salience 1)) ?t <- (task (id ?id&~3) (state new)) (awake) => (bind ?*done* ?id) (modify ?t (state done)))
(defrule sleep ?a <- (awake) => (retract ?a))
(defrule idle (declare (salience -1)) (awake) =>)`

func TestBreakpoints(t *testing.T) {
	u := open(t, "tasks.clp", tasks)
	join := u.node(trace.Any, "")
	for _, c := range []struct {
		debug.Breakpoint
		want string
	}{
		{debug.Breakpoint{On: debug.OnFired, Rule: "work"}, "fire work: f-1,f-4; fire work: f-2,f-4"},
		{debug.Breakpoint{On: debug.OnFired, Rule: "work", Condition: "(> ?id 1)"}, "fire work: f-2,f-4"},
		{debug.Breakpoint{On: debug.OnFired, Rule: "work", Condition: "?id < 2"}, "fire work: f-1,f-4"},
		{debug.Breakpoint{On: debug.OnFired, Rule: "sleep", Condition: "(= ?*done* 2)"}, "fire sleep: f-4"},
		{debug.Breakpoint{On: debug.OnFired, Rule: "work", Off: true}, ""},
		{debug.Breakpoint{On: debug.OnActivated, Rule: "idle"}, "+(awake) activates idle"},
		{debug.Breakpoint{On: debug.OnWithdrawn, Rule: "idle"}, "−(awake) withdraws idle"},
		{debug.Breakpoint{On: debug.OnWithdrawn, Rule: "work"}, ""},
		{debug.Breakpoint{On: debug.OnAdded, Pattern: "(task (state done) (tags $? ?t $?))", Condition: "(eq ?t c)"}, "assert f-6 (task (id 2) (state done) (tags b c))"},
		{debug.Breakpoint{On: debug.OnRemoved, Pattern: "awake"}, "retract f-4 (awake)"},
		{debug.Breakpoint{On: debug.OnRemoved, Pattern: "f-1"}, "retract f-1 (task (id 1) (state new) (tags a b))"},
		{debug.Breakpoint{On: debug.OnMinus, Node: join, Condition: "?id = 2"}, "−(task (id 2) (state new) (tags b c)) left of Any"},
		{debug.Breakpoint{On: debug.OnPlus, Node: u.node(trace.Tnode, "awake")}, "+(awake) passes awake"},
		{debug.Breakpoint{On: debug.OnSize, Node: trace.RootNode, Size: 3}, "assert f-2 (task (id 2) (state new) (tags b c))"},
		{debug.Breakpoint{On: debug.OnSize, Size: 1}, "+(awake) activates idle"},
	} {
		u.do(u.SetBreakpoint(c.Breakpoint))
		set := u.Breakpoints()[0]
		u.expect(set.Text, u.stops(), c.want)
		u.ClearBreakpoint(set.ID)
	}
	for want, b := range map[string]debug.Breakpoint{
		"there is no rule works; did you mean work?": {On: debug.OnFired, Rule: "works"},
		"?x has no value here; use ?t, ?id":          {On: debug.OnFired, Rule: "work", Condition: "(> ?x 1)"},
		"in the condition":                           {On: debug.OnFired, Rule: "work", Condition: "(> ?id"},
		"may only compute":                           {On: debug.OnFired, Rule: "work", Condition: "(assert (awake))"},
		"a condition may only":                       {On: debug.OnFired, Rule: "work", Condition: "(read)"},
		"type taks; did you mean task?":              {On: debug.OnAdded, Pattern: "(taks)"},
		"in the pattern":                             {On: debug.OnAdded, Pattern: "(task (colour red))"},
		"give one pattern":                           {On: debug.OnAdded, Pattern: "(task) (awake)"},
		"at least 1":                                 {On: debug.OnSize},
		"choose a node":                              {On: debug.OnToken, Node: 999},
	} {
		u.refused(u.SetBreakpoint(b), want)
	}
	u.expect("left over", fmt.Sprint(u.Breakpoints()), "[]")
}

func TestBreakpointsInOtherLanguages(t *testing.T) {
	u := open(t, "fib.rete", fibonacci(t, 6))
	u.do(u.SetBreakpoint(debug.Breakpoint{On: debug.OnAdded, Pattern: "fib(?n, ?v)", Condition: "?v > ?n"}))
	u.expect(".rete", u.stops(), "assert f-1 fib(0, 1); assert f-10 fib(4, 5); assert f-11 fib(5, 8); assert f-12 fib(6, 13)")

	u = open(t, "n.ops", "(literalize n v) (p up (n ^v {<old-v> < 3}) --> (modify 1 ^v (compute <old-v> + 1))) (make n ^v 0)")
	u.do(u.SetBreakpoint(debug.Breakpoint{On: debug.OnRemoved, Pattern: "(n ^v <the-v>)", Condition: "<the-v> = 2"}))
	u.includes(u.stops(), "(n ^v 2)")
}

func TestBreakpointsSurviveReloads(t *testing.T) {
	u := open(t, "tasks.clp", tasks)
	u.do(u.SetBreakpoint(debug.Breakpoint{On: debug.OnMinus, Node: u.node(trace.Any, ""), Condition: "?id > 0"}))
	u.do(u.edit(debug.Replay, "(defrule work", "(defrule first (task) (task) =>) (defrule work"))
	u.do(u.edit(debug.Replay, "?id&~3", "?id&3"))
	u.expect("after its node has changed", u.stops(), "−(task (id 3) (state new) (tags)) left of Any")

	u.do(u.edit(debug.Replay, "(state new)) (awake) =>", "(state new)) =>"))
	u.expect("after its node has gone", u.Breakpoints()[0].Trouble+u.stops(), "its node is no longer in the network")
}

func TestSearch(t *testing.T) {
	u := open(t, "tasks.clp", tasks)
	u.do(u.Run(u.ctx))
	for text, want := range map[string]string{
		"FIRE work":             "fire work: f-1,f-4; fire work: f-2,f-4",
		"fire (id 2)":           "fire work: f-2,f-4",
		"retract f-4":           "retract f-4 (awake)",
		`assert "state done" c`: "assert f-6 (task (id 2) (state done) (tags b c))",
		"bind 2":                "?*done* = 2",
		"nothing":               "",
	} {
		found, err := u.Search(u.ctx, text)
		u.do(err)
		u.expect(text, joined(found, func(step trace.Step) string { return u.Entry(step).Text }), want)
	}
	cancelled, cancel := context.WithCancel(u.ctx)
	cancel()
	if _, err := u.Search(cancelled, "task"); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled search gives %v", err)
	}
}

func TestDivergence(t *testing.T) {
	for _, c := range []struct{ old, edit, want string }{
		{"(state done)", "(state over)", "in [cycle 1]: it fires [work] on [f-1 (task (id 1) (state new) (tags a b))] and [f-4 (awake)] as before, but to another effect.|" +
			"Only the old run then had (task (id 1) (state done) (tags a b)).|Only the new run then has [f-5 (task (id 1) (state over) (tags a b))]."},
		{"(salience -1)", "(salience -2)", "The run is as before the reload: 3 firings"},
		{"?id&~3", "?id&1", "in [cycle 2]: it fires [sleep] on [f-4 (awake)], where the old one fired work on (task (id 2)"},
		{"(task (id 3))", "(task (id 4))", "the initial facts differ|Only the new run then has [f-3 (task (id 4)"},
		{"(defrule sleep ?a <- (awake) => (retract ?a))\n(defrule idle (declare (salience -1)) (awake) =>)", "", "in cycle 3: it ends at [step|the old one fired sleep"},
		{"(defrule idle", "(defrule late (not (awake)) => (assert (dream))) (defrule idle", "in [cycle 4]: it fires [late], where the old one had ended."},
	} {
		u := open(t, "tasks.clp", tasks)
		u.do(u.Run(u.ctx))
		u.expect("before a reload", u.spelt(u.Divergence(u.ctx)), "")
		u.do(u.edit(debug.Replay, c.old, c.edit))
		u.do(u.Reload(u.ctx, debug.Replay)) // editors often save twice
		u.do(u.Run(u.ctx))
		u.includes(u.spelt(u.Divergence(u.ctx)), strings.Split(c.want, "|")...)
	}
}

func BenchmarkTenMillionSteps(b *testing.B) {
	u := open(b, "count.rete", "facts n(0), step(1) [Up] if n(?n), step(?s), not stop(?n), ?n < 5000000 remove n(?n) add n(?n + ?s)")
	u.do(u.Seek(u.ctx, 10_000_000))
	u.ctx = b.Context()
	b.Run("Continue", func(b *testing.B) {
		u.do(u.SetBreakpoint(debug.Breakpoint{On: debug.OnAdded, Pattern: "n(?n)", Condition: "?n = 500000"}))
		for b.Loop() {
			u.do(u.Seek(u.ctx, 0))
			u.do(u.Continue(u.ctx))
		}
		b.ReportMetric(float64(u.Status().Step), "steps")
	})
	b.Run("Search", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			_, err := u.Search(u.ctx, fmt.Sprint("fire 7", i))
			u.do(err)
		}
	})
	b.Run("Profile", func(b *testing.B) {
		for b.Loop() {
			for _, step := range []trace.Step{0, 10_000_000} {
				u.do(u.Seek(u.ctx, step))
				u.profile()
			}
		}
	})
}
