package debug_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/trace"
)

const reachable = `
1 IF edge(_,_), reach(_) THEN reach(_)
  IF reach(X) and edge(X, Y) THEN reach(Y)
2 IF edge(_,_), not(reach(_)) THEN lost(_)
  IF edge(X, _) and not(reach(X)) THEN lost(X)
3 IF alarm THEN siren
  siren :- alarm.
FACTS reach(a), edge(a, b), edge(b, a), edge(c, a)
egg :- hen.
hen :- egg.
`

func TestLFANarration(t *testing.T) {
	u := open(t, "reach.lfa", reachable)
	u.expect("start", u.Moment().Narration.String(), "LFA has made 5 schemata of 5 rules, and numbered them so that each comes after those "+
		"that conclude its premises. Dead cycles leave 2 schemata without a number. Step forward to give it the evidence.")
	for _, text := range []string{
		"reach(a) enters working memory as f-1, as data for the factor reach(_).",
		"It is the turn of schema 1, IF reach(_), edge(_,_) THEN reach(_). reach(_) has 1 fact and edge(_,_) has 3 facts, so its body is tried.",
		"R1.1 holds for reach(a) and edge(a, b).",
		"Cycle 1: R1.1 fires with X = a and Y = b, as soon as it is found.",
		"R1.1 concludes reach(b), which enters working memory as f-5.",
		"Round 1 of the recursive set 1 has added 1 fact",
		"reach(a) is known already",
		"That is its fixed point: reach(_) is complete",
		"All of reach(_) is known by now, so it can be negated.",
		"There are no data for alarm, so its body is passed over.",
		"the pass is complete after 3 firings.",
	} {
		u.until(text)
	}
	u.do(u.Assert(u.ctx, "hen"))
	u.until("chaining starts again at the first schema")
	u.until("R1 concludes egg")
}

func TestReasoningNetwork(t *testing.T) {
	u := open(t, "reach.lfa", reachable)
	u.do(u.Run(u.ctx))
	net, counts := u.Network(), u.Counts()
	var lines []string
	for _, n := range net.Nodes {
		line := fmt.Sprintf("%s %q, cycle %d, count %d:", n.Kind, n.Label, n.Cycle, counts[n.ID].Out)
		for _, arc := range n.Inputs {
			name, _, _ := strings.Cut(net.Node(arc.From).Label, "\n")
			line += " " + map[bool]string{true: "not "}[arc.Negated] + name + map[bool]string{true: " (back)"}[arc.Back]
		}
		lines = append(lines, line)
	}
	for _, want := range []string{
		`schema "1. R1.1\nIF reach(_), edge(_,_) THEN reach(_)\nrecursive set 1", cycle 1, count 2: reach(_) (back) edge(_,_)`,
		`schema "2. R2.1\nIF edge(_,_), not(reach(_)) THEN lost(_)", cycle 0, count 1: edge(_,_) not reach(_)`,
		`schema "R1\nIF hen THEN egg\ndead cycle", cycle 2, count 0: hen (back)`,
		`factor "reach(_)", cycle 1, count 2: 1. R1.1`,
		`factor "edge(_,_)", cycle 0, count 3:`,
	} {
		if !slices.Contains(lines, want) {
			t.Errorf("no node %s among\n%s", want, strings.Join(lines, "\n"))
		}
	}
	if problems := u.Problems(); len(problems) != 1 || problems[0].Severity != debug.Warning || !strings.HasPrefix(problems[0].Message, "dead cycle") {
		t.Errorf("problems: %v", problems)
	}
	data := u.Memories(u.node(trace.Factor, "reach(_)"))[0]
	holders, err := u.NodesHolding(u.ctx, data.Rows.At(1).Facts[0])
	if u.do(err); data.Size != 2 || !slices.Equal(holders, []trace.NodeID{net.Rules[0].Terminals[0], u.node(trace.Factor, "reach(_)")}) {
		t.Errorf("%d facts, of which the second is held by %v", data.Size, holders)
	}
	firings := u.Memories(net.Rules[0].Terminals[0])[0]
	u.expect("firings", fmt.Sprint(firings.Columns, firings.Rows.At(0).Cells, firings.Rows.At(1).Cells), "[X Y] [a b] [b a]")
}

func TestLFACountsConditionsAsReteDoes(t *testing.T) {
	for name, text := range map[string]string{
		"family.rete": example(t, "family.rete"),
		"lists.clp": `(defglobal ?*least* = 1) (deffacts d (list 1 2 3) (list 2) (odd 3))
			(defrule r (list $? ?x $?) (test (> ?x ?*least*)) (not (odd ?x)) (list $? ?y&:(< ?y ?x) $?) => (assert (pair ?x ?y)))`,
	} {
		counts := func(matcher string) (all string) {
			u := openWith(t, engine.Options{Matcher: matcher}, name, text)
			u.do(u.Run(u.ctx))
			for _, r := range u.Network().Rules {
				rule, err := u.Rule(u.ctx, r.ID)
				u.do(err)
				all += fmt.Sprintln(rule.Name, rule.Fired, joined(rule.Conditions, func(c debug.Condition) string { return fmt.Sprint(c.Alpha, "/", c.Beta) }))
			}
			return all
		}
		if got, want := counts("lfa"), counts("rete"); got != want {
			t.Errorf("%s:\n%swant\n%s", name, got, want)
		}
	}
}

// Every step reads the same on the way back, also across changes by hand and an edit.
func TestLFAStepsBothWays(t *testing.T) {
	u := open(t, "reach.lfa", reachable)
	u.do(u.SeekCycle(u.ctx, 1))
	u.do(u.Assert(u.ctx, "edge(b, d)"))
	u.do(u.SeekCycle(u.ctx, 2))
	u.do(u.Retract(u.ctx, u.factsWith("edge(c,").Rows.At(0).Facts[0]))
	u.do(u.edit(debug.KeepFacts, "egg :- hen.", "egg :- reach(d)."))
	u.do(u.Run(u.ctx))
	if facts := u.facts(); !strings.Contains(facts, "hen") || strings.Contains(facts, "lost") {
		t.Errorf("facts: %s", facts)
	}
	var seen []string
	for step := range u.Status().Steps + 1 {
		u.do(u.Seek(u.ctx, step))
		seen = append(seen, u.everything())
		if m := u.Moment(); m.Narration.String() == "" || m.Edge.To != trace.NoNode && u.Network().Node(m.Edge.To) == nil {
			t.Errorf("step %d: %+v", step, m)
		}
	}
	for _, want := range slices.Backward(seen) {
		u.expect("on the way back", u.everything(), want)
		u.do(u.Back(u.ctx, debug.ByToken))
	}
}
