package debug_test

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/trace"
)

var update = flag.Bool("update", false, "rewrite the transcripts in testdata")

// transcript steps through a run, and compares what is said with a file. It returns the kinds of step.
func (u *user) transcript(name string) map[trace.Kind]bool {
	u.t.Helper()
	var got strings.Builder
	kinds := map[trace.Kind]bool{}
	for {
		status, m := u.Status(), u.Moment()
		kinds[m.Kind] = true
		fmt.Fprintf(&got, "%-6s %-8s ", [...]string{"", "match", "select", "act"}[status.Phase],
			[...]string{"", "passed", "rejected", "stored"}[m.Verdicts[m.Edge.To]])
		for _, p := range m.Narration {
			if p.Code {
				p.Text = "`" + p.Text + "`"
			}
			got.WriteString(p.Text)
		}
		got.WriteString("\n")
		if e := u.Entry(m.Step); e.Kind != m.Kind || m.Step > 0 && e.Text == "" {
			u.t.Errorf("step %d has the entry %+v", m.Step, e)
		}
		if status.AtEnd {
			break
		}
		if status.Asking {
			u.do(u.Answer(u.ctx, "Ada"))
		} else {
			u.do(u.Forward(u.ctx, debug.ByToken))
		}
	}
	if *update {
		u.do(os.WriteFile(name, []byte(got.String()), 0o600))
	}
	want, err := os.ReadFile(name)
	u.do(err)
	gotLines, wantLines := strings.Split(got.String(), "\n"), strings.Split(string(want), "\n")
	for i := range min(len(gotLines), len(wantLines)) {
		if gotLines[i] != wantLines[i] {
			u.t.Fatalf("%s:%d:\n got %s\nwant %s", name, i+1, gotLines[i], wantLines[i])
		}
	}
	return kinds
}

// Example 3.2 of the formalisation report.
func TestFibonacciTokenByToken(t *testing.T) {
	u := open(t, "fib.rete", fibonacci(t, 2))
	u.transcript("testdata/fibonacci.txt")
	u.expect("the end", u.facts(), "fib(1, 1); fib(2, 2)")

	u.do(u.Seek(u.ctx, 0))
	not := u.until("+fib(2, -1) reaches Not from the left. fib(1, 1) blocks it, since 2 - 1 = 1.")
	u.expect("the left memory", rows(u.Memories(not.Edge.To)[0]), "+2 (blocked by fib(1, 1))")
	u.expect("its source", fibonacci(t, 2)[not.Span.Start:not.Span.End], "not fib(?n1, ?v)")

	m := u.until("reaches the terminal of GoUp")
	var path []trace.NodeID
	for _, e := range m.Path {
		path = append(path, e.To)
	}
	u.expect("the path", u.labels(path), "root Root; tnode fib; anode value = -1; any l.number - 1 = r.number; any l1.number - 2 = r.number")
	u.expect("the token", m.Token, "[fib(2, -1), fib(1, 1), fib(0, 1)]")
	u.expect("the bindings", fmt.Sprint(u.activations()[0].Bindings), "[{?n 2} {?n1 1} {?v1 1} {?n2 0} {?v2 1} {?v 2}]")

	if m = u.until("reaches Not from the right"); !m.Edge.Right || m.Minus {
		t.Errorf("the token arrives by %+v, with Minus %v", m.Edge, m.Minus)
	}
	if m = u.until("has fired already"); !m.Minus {
		t.Error("the token that follows a removal is positive")
	}
}

func TestEveryKindOfStepIsNarrated(t *testing.T) {
	text, err := os.ReadFile("testdata/kinds.clp")
	if err != nil {
		t.Fatal(err)
	}
	u := open(t, "kinds.clp", string(text))
	u.do(u.Run(u.ctx))
	u.do(u.Answer(u.ctx, "Ada"))
	u.do(u.Run(u.ctx))
	u.do(u.Eval(u.ctx, "(defrule MAIN::late (pair ?n) => (/ ?n 0))"))
	u.do(u.Seek(u.ctx, 0))
	kinds := u.transcript("testdata/kinds.txt")
	for kind := trace.Assert; kind <= trace.Error; kind++ {
		if !kinds[kind] && kind != trace.Command {
			t.Errorf("the program has no step of the kind %v", kind)
		}
	}
}

func TestSkippedSiblingsShowAsRejections(t *testing.T) {
	u := open(t, "a.rete", `type light(colour)  facts light(amber), light(blue)
		[A] if light(red) add a()  [B] if light(amber) add b()  [C] if light(green) add c()  [D] if car(_) add d()`)
	rejecting := func(m debug.Moment) string {
		var ids []trace.NodeID
		for id, verdict := range m.Verdicts {
			if verdict == debug.Rejected {
				ids = append(ids, id)
			}
		}
		slices.Sort(ids)
		return u.labels(ids)
	}
	u.expect("amber", rejecting(u.until("That rules out colour = red and colour = green.")), "anode colour = red; anode colour = green; tnode car")
	u.expect("blue", rejecting(u.until("since its colour is blue")), "anode colour = red; anode colour = amber; anode colour = green; tnode car")
}

func TestNarrationHasNoEffectsAndEnds(t *testing.T) {
	u := open(t, "a.clp", `(defglobal ?*n* = 0)
		(deffunction loud (?x) (printout t "tried" crlf) TRUE)
		(deffunction counting (?x) (bind ?*n* (+ ?*n* 1)) TRUE)
		(deffunction slow (?x) (loop-for-count 200000 TRUE) TRUE)
		(deffacts d (a 1) (b 2))
		(defrule r (a ?x) (b ?y&:(loud ?x)) =>)
		(defrule s (a ?x) (b ?y&:(counting ?x)) =>)
		(defrule t (a ?x) (b ?y&:(slow ?x)) =>)`)
	for range 3 {
		u.until("It is tried with the 1 token on the left, and each pair that matches goes on.")
		u.do(u.Forward(u.ctx, debug.ByToken))
	}
	u.do(u.Run(u.ctx))
	u.expect("the output", u.console(), "tried")
	u.expect("the globals", fmt.Sprint(u.Globals()), "[{?*n* 1}]")
}
