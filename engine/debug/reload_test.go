package debug_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/examples"
	"github.com/retescope/retescope/trace"
)

func TestReplayReturnsToTheSameCycle(t *testing.T) {
	u := open(t, "fib.rete", fibonacci(t, 200))
	u.do(u.SeekCycle(u.ctx, 2))
	u.do(u.edit(debug.Replay, "fib(200, -1)", "fib(9, -1)"))
	u.expect("the facts", u.facts(), "fib(0, 1); fib(1, 1); fib(9, -1); fib(8, -1); fib(7, -1)")
	u.expect("changed nodes", u.labels(u.Changed()), "")

	u.until("fib(6, -1) reaches Not from the left")
	step := u.Status().Step
	if u.do(u.edit(debug.Replay, "[GoUp]", "# up\n[GoUp]")); u.Status().Step != step {
		t.Errorf("a comment moved the cursor from %d to %d", step, u.Status().Step)
	}
	u.do(u.edit(debug.Replay, "?v2 > 0", "?v2 > 1"))
	u.expect("changed nodes", u.labels(u.Changed()), "anode value > 1; any l1.number - 2 = r.number; terminal GoUp")

	u.do(u.edit(debug.Replay, "fib(9, -1)", "fib(2, -1)"))
	if status := u.Status(); !status.AtEnd || status.Cycle != 0 {
		t.Errorf("in a shorter run the status is %+v", status)
	}
}

const greetings = `facts person(ada), person(bob), pet(rex)
[Greet] if person(?p) add greeted(?p)
[Feed] if pet(?p) add fed(?p)
[Old] if person(?p), pet(?q) add walks(?p, ?q)
`

func TestKeepFacts(t *testing.T) {
	u := open(t, "a.rete", greetings)
	u.do(u.SeekCycle(u.ctx, 3))
	facts := u.facts()
	u.do(u.edit(debug.KeepFacts, greetings, `facts person(cy)
		[Greet] if person(?p)   add greeted(?p) # as before
		[Feed] if pet(?p) add full(?p)
		[New] if greeted(?p), person(?p) add friend(?p)`))
	u.expect("the facts", u.facts(), facts)
	u.expect("the agenda", u.agenda(), "Feed pet(rex); New greeted(ada) person(ada); New greeted(bob) person(bob)")
	u.expect("changed nodes", u.labels(u.Changed()), "terminal Feed; tnode greeted; any l.?p = r.?p; terminal New")
	u.expect("the source", fmt.Sprint(len(u.Sources()), u.Sources()[0].Line(1)[4].Text), "1cy")
	u.do(u.Run(u.ctx))
	u.expect("the end", u.facts(), facts+"; full(rex); friend(ada); friend(bob)")

	u.do(u.Seek(u.ctx, 0))
	u.expect("the old source", u.Sources()[0].Line(1)[4].Text, "ada")
	u.until("The network gains New; it has a new definition of Feed; it loses Old.")
	u.until("This definition of Old is gone, so its activation leaves the conflict set.")
	for !u.Status().AtEnd {
		u.everything()
		u.do(u.Forward(u.ctx, debug.ByToken))
	}

	u.do(u.SeekCycle(u.ctx, 1))
	u.do(u.edit(debug.KeepFacts, "full", "happy")) // in the past, before the other edit
	u.do(u.Run(u.ctx))
	u.expect("the second edit", u.facts(), "person(ada); person(bob); pet(rex); greeted(ada); greeted(bob); happy(rex); friend(ada); friend(bob)")
	u.do(u.Restart(u.ctx))
	u.do(u.Run(u.ctx))
	u.expect("restarted", u.facts(), "person(cy); greeted(cy); friend(cy)")
}

// Unchanged rules of earlier versions are let go, and must come back as they were.
func TestEveryVersionLooksTheSameAfterManyEdits(t *testing.T) {
	for name, text := range map[string]string{
		"a.rete": "# .\n" + greetings + "[Edited] if pet(?p), not person(0) add tame(?p)",
		"a.clp": `; .
			(deftemplate n (slot v)) (deffacts d (n (v 1)) (n (v 2)) (m 1))
			(deffunction big (?x) (> ?x 0))
			(defrule either (or (n (v ?x&:(big ?x))) (m ?x)) => (assert (seen ?x)))
			(defrule group (n (v ?x)) (not (and (m ?x) (seen ?x))) (test (> ?x 1)) => (printout t ?x crlf))
			(defrule edited (m ?) (not (person)) => (assert (tame)))`,
	} {
		t.Run(name, func(t *testing.T) {
			u := open(t, name, text)
			look := func() string { return fmt.Sprint(u.everything(), *u.Network(), u.Sources()[0].Line(1)) }
			seen := map[trace.Step]string{}
			u.do(u.SeekCycle(u.ctx, 1))
			for i := range 40 {
				if i%8 == 7 && !u.Status().AtEnd {
					u.do(u.SeekCycle(u.ctx, u.Status().Cycle+1))
				}
				u.do(u.edit(debug.KeepFacts, "tame", "tamer"))
				seen[u.Status().Step] = look()
				u.do(u.edit(debug.KeepFacts, " .", " ..")) // which moves every rule
				seen[u.Status().Step] = look()
			}
			for step, want := range seen {
				runtime.GC()
				u.do(u.Seek(u.ctx, step))
				u.expect(fmt.Sprint("step ", step), look(), want)
			}
		})
	}
}

func TestKeepFactsAtTheEndAndAfterAnError(t *testing.T) {
	u := open(t, "a.clp", `(deffacts d (n 0)) (defrule r (n ?x) => (assert (m (/ 1 ?x))))`)
	u.do(u.Run(u.ctx))
	u.do(u.edit(debug.KeepFacts, "(/ 1 ?x)", "(+ 1 ?x)"))
	u.do(u.Run(u.ctx))
	u.expect("mended", fmt.Sprint(u.facts(), u.Problems()), "(n 0); (m 1)[]")
	u.do(u.edit(debug.KeepFacts, "(defrule r", "(defrule s (m ?) => (assert (done))) (defrule r"))
	u.do(u.Run(u.ctx))
	u.expect("a new rule", u.facts(), "(n 0); (m 1); (done)")

	before := u.everything()
	u.refused(u.edit(debug.KeepFacts, "(m ?)", "(n ?x&:(/ 1 ?x))"), "in rule s")
	u.expect("a rule that fails on the facts", u.everything(), before)
	if len(u.Sources()) != 1 || len(u.Problems()) != 1 {
		t.Errorf("there are %d sources, and the problems are %v", len(u.Sources()), u.Problems())
	}
}

func TestABadSaveKeepsTheLastGoodProgram(t *testing.T) {
	for _, mode := range []debug.Mode{debug.Replay, debug.KeepFacts} {
		u := open(t, "a.rete", greetings)
		u.do(u.SeekCycle(u.ctx, 2))
		before := u.everything()
		u.refused(u.edit(mode, "fed(?p)", "fed(?nobody)"), "a.rete:3:")
		if p := u.Problems()[0]; p.Line != 3 || p.Path != u.path || p.Span.File != 0 || !strings.Contains(p.Message, "?nobody") {
			t.Errorf("the problem is %+v", p)
		}
		u.do(os.Remove(u.path))
		u.refused(u.Reload(u.ctx, mode), "no such file")
		u.expect("the state", u.everything(), before)

		// Changing the past runs the program again, from the text that was good.
		u.do(u.SeekCycle(u.ctx, 0))
		u.do(u.Assert(u.ctx, "pet(tom)"))
		u.save(greetings)
		u.do(u.Reload(u.ctx, mode))
		u.expect("mended", fmt.Sprint(u.facts(), u.Problems()), "person(ada); person(bob); pet(rex); pet(tom)[]")
	}
}

func TestOpeningABrokenFile(t *testing.T) {
	u := open(t, "a.clp", "(defrule r\n(a) =>")
	if u.Status().Loaded || u.Problems()[0].Span.File != u.Sources()[0].File || u.everything() == "" {
		t.Errorf("the status is %+v, with the problems %+v", u.Status(), u.Problems())
	}
	u.refused(u.Run(u.ctx), "no program")
	u.do(u.edit(debug.KeepFacts, "=>", "=>)"))
	u.expect("mended", fmt.Sprint(len(u.Rules()), u.Problems(), u.Changed()), "1 [] []")
}

func TestReplayOfAProgramThatNowLoops(t *testing.T) {
	for name, text := range endless {
		t.Run(name, func(t *testing.T) {
			u := open(t, "a.clp", counter)
			u.do(u.Run(u.ctx))
			u.do(u.edit(debug.Replay, counter, text))
			if status := u.Status(); status.AtEnd || status.Cycle > 5 {
				t.Errorf("the status is %+v", status)
			}
			u.do(u.edit(debug.Replay, text, counter))
			u.do(u.Run(u.ctx))
			u.expect("mended", u.facts(), "(n 5)")
		})
	}
}

func TestReplayLeavesOutWhatNoLongerApplies(t *testing.T) {
	u := open(t, "a.rete", greetings)
	u.do(u.SeekCycle(u.ctx, 0))
	u.do(u.Retract(u.ctx, u.factsWith("rex").Rows.At(0).Facts[0]))
	u.do(u.edit(debug.Replay, "facts", "facts pet(tom),"))
	u.expect("renumbered", u.facts(), "pet(tom); person(ada); person(bob)")
	u.do(u.edit(debug.Replay, ", pet(rex)", ""))
	if p := u.Problems(); len(p) != 1 || p[0].Severity != debug.Warning || !strings.Contains(p[0].Message, "remove pet(rex)") {
		t.Errorf("the problems are %v", p)
	}
}

func TestEveryLoadedFileIsWatched(t *testing.T) {
	u := open(t, "main.bat", `(load "rules.clp")`)
	saves := make(chan bool, 100)
	u.Watch(func() { saves <- true })
	for _, name := range []string{"first", "second"} {
		u.do(os.WriteFile(filepath.Join(filepath.Dir(u.path), "rules.clp"), []byte("(defrule "+name+" =>)"), 0o600))
		for len(u.Rules()) == 0 || u.Rules()[0].Name != name {
			select {
			case <-saves:
				u.do(u.Reload(u.ctx, debug.Replay))
			case <-u.ctx.Done():
				t.Fatalf("the %s save went unnoticed", name)
			}
		}
	}
	u.expect("the sources", joined(u.Sources(), func(s *debug.Source) string { return filepath.Base(s.Path) }), "main.bat; rules.clp")
}

func BenchmarkReloadFiftyRules(b *testing.B) {
	text := "(deffacts d (n 0))\n"
	for i := range 50 {
		text += fmt.Sprintf("(defrule r%d (n ?x&%d) (not (m ?x)) (n ?y&:(<= ?y ?x)) => (assert (n %d)))\n", i, i, i+1)
	}
	for name, mode := range map[string]debug.Mode{"replay": debug.Replay, "keep facts": debug.KeepFacts} {
		b.Run(name, func(b *testing.B) {
			u := open(b, "a.clp", text)
			u.do(u.Run(u.ctx))
			saves := make(chan bool, 1)
			u.Watch(func() { saves <- true })
			for i := 0; b.Loop(); i++ {
				u.save(fmt.Sprintf("%s(defrule extra (n %d) =>)", text, i))
				<-saves
				u.do(u.Reload(u.ctx, mode))
			}
		})
	}
}

func TestASecondSaveFinishesAReplayThatWasCutShort(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	// The file is read after the method has got its turn, which makes that the moment to cancel.
	files := cancelling{examples.FS(), new(context.CancelFunc)}
	u := &user{Session: debug.OpenFS(engine.Options{}, files, "fibonacci.rete"), t: t, ctx: t.Context()}
	defer u.Close()
	u.do(u.SeekCycle(u.ctx, 300))
	*files.cancel = cancel
	if err := u.Reload(cancelled, debug.Replay); !errors.Is(err, context.Canceled) || u.Status().Cycle != 0 {
		t.Fatalf("the replay returned %v at cycle %d", err, u.Status().Cycle)
	}
	if u.do(u.Reload(u.ctx, debug.Replay)); u.Status().Cycle != 300 {
		t.Errorf("the next replay went to cycle %d", u.Status().Cycle)
	}
}

type cancelling struct {
	files  fs.FS
	cancel *context.CancelFunc
}

func (c cancelling) Open(name string) (fs.File, error) {
	if *c.cancel != nil {
		(*c.cancel)()
	}
	return c.files.Open(name)
}

func TestABatchThatRunsItself(t *testing.T) {
	u := open(t, "a.bat", counter+`(reset) (run 2) (assert (m 1)) (run) (printout t "done" crlf) (exit)`)
	u.do(u.SeekCycle(u.ctx, 1))
	u.do(u.Assert(u.ctx, "(extra)"))
	u.until("The file gives the command (assert (m 1)).")
	u.do(u.Run(u.ctx))
	u.do(u.edit(debug.Replay, "done", "over"))
	u.expect("the end", fmt.Sprint(u.facts(), " ", u.console(), " ", u.Status().AtEnd), "(extra); (m 1); (n 5) >(assert (extra)); over true")
}
