package debug_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/trace"
)

func TestUnitsStopAtTheSameStepsBothWays(t *testing.T) {
	for unit, want := range map[debug.Unit]string{
		debug.ByChange: "[0 8 15 24 25 26 35 42 50 51]",
		debug.ByPhase:  "[0 1 25 26 28 35 37 42 44 50 51]",
		debug.ByCycle:  "[0 25 50 51]",
	} {
		u := open(t, "fib.rete", fibonacci(t, 2))
		stops := []trace.Step{0}
		for !u.Status().AtEnd {
			u.do(u.Forward(u.ctx, unit))
			stops = append(stops, u.Status().Step)
		}
		u.expect(fmt.Sprint("forward by ", unit), fmt.Sprint(stops), want)
		for _, stop := range slices.Backward(append([]trace.Step{0}, stops[:len(stops)-1]...)) {
			if u.do(u.Back(u.ctx, unit)); u.Status().Step != stop {
				t.Fatalf("back by %d went to %d, want %d", unit, u.Status().Step, stop)
			}
		}
	}
}

func TestCyclesAndRunningAhead(t *testing.T) {
	u := open(t, "fib.rete", fibonacci(t, 200))
	u.do(u.SeekCycle(u.ctx, 2))
	u.expect("after two firings", u.facts(), "fib(0, 1); fib(1, 1); fib(200, -1); fib(199, -1); fib(198, -1)")
	if status := u.Status(); status.Cycle != 2 || status.Steps != status.Step {
		t.Errorf("the run is ahead of the cursor: %+v", status)
	}
	u.do(u.SeekCycle(u.ctx, 0))
	u.expect("after none", u.agenda(), "GoDown fib(200, -1)")
	u.do(u.SeekCycle(u.ctx, 1000))
	u.expect("the end", u.facts(), "fib(199, 280571172992510140037611932413038677189525); fib(200, 453973694165307953197296969697410619233826)")
	marks := u.CycleMarks(10)
	if status := u.Status(); !status.AtEnd || status.Cycle != 397 || len(marks) != 10 || len(u.CycleMarks(1000)) != 397 {
		t.Fatalf("status %+v with %d marks", status, len(marks))
	}
	if e := u.Entry(marks[5]); e.Kind != trace.Fire || e.Cycle != 199 {
		t.Errorf("the middle mark is %+v", e)
	}
}

func TestSteppingBackRestoresAllThatIsShown(t *testing.T) {
	for _, name := range []string{"house.rete", "deep.rete", "family.rete"} {
		u := open(t, name, example(t, name))
		var seen []string
		for !u.Status().AtEnd {
			seen = append(seen, u.everything())
			u.do(u.Forward(u.ctx, debug.ByToken))
		}
		for step, want := range slices.Backward(seen) {
			if u.do(u.Back(u.ctx, debug.ByToken)); u.everything() != want {
				t.Fatalf("%s, step %d:\n got %s\nwant %s", name, step, u.everything(), want)
			}
		}
	}
}

var endless = map[string]string{
	"rule":      `(deffacts d (n 0)) (defrule r ?f <- (n ?x) => (retract ?f) (assert (n (+ ?x 1))))`,
	"action":    `(defrule r => (while TRUE))`,
	"printing":  `(defrule r => (while TRUE (printout t "x")))`,
	"condition": `(deffunction f () (while TRUE)) (deffacts d (n 0)) (defrule r (n ?x&:(f)) =>)`,
	"command":   `(while TRUE)`,
}

// pause runs a verb until the run has made some progress, reading all the while, and then cancels it.
func (u *user) pause(verb func(context.Context) error) error {
	ctx, cancel := context.WithCancel(u.ctx)
	var readers sync.WaitGroup
	done, from := make(chan struct{}), u.Status().Revision
	readers.Go(func() {
		defer cancel()
		for u.Status().Revision < from+20 {
			select {
			case <-done:
				return
			case <-time.After(time.Millisecond):
				u.everything()
			}
		}
	})
	defer readers.Wait()
	defer close(done)
	return verb(ctx)
}

func TestEndlessProgramsCanBePaused(t *testing.T) {
	for name, text := range endless {
		t.Run(name, func(t *testing.T) {
			u := open(t, "a.clp", text)
			for range 2 {
				if err := u.pause(u.Run); !errors.Is(err, context.Canceled) {
					t.Fatalf("Run returned %v", err)
				}
			}
			if status := u.Status(); status.Step == 0 || status.AtEnd {
				t.Errorf("the status is %+v", status)
			}
			u.do(u.Seek(u.ctx, 1))
			u.do(u.Restart(u.ctx))
		})
	}
}

func TestCloseEndsARun(t *testing.T) {
	u := open(t, "a.clp", endless["action"])
	ended := make(chan error)
	go func() { ended <- u.Run(u.ctx) }()
	for u.Status().Cycle == 0 {
		time.Sleep(time.Millisecond)
	}
	u.Close()
	if err := <-ended; !errors.Is(err, context.Canceled) {
		t.Errorf("Run returned %v", err)
	}
	u.refused(u.Forward(u.ctx, debug.ByToken), "closed")
}

func BenchmarkLongHistory(b *testing.B) {
	u := open(b, "a.clp", `(deffacts d (n 0)) (defrule r (n ?x&:(< ?x 1000000)) (not (m ?x)) => (assert (n (+ ?x 1))))`)
	u.ctx = b.Context()
	u.do(u.Run(u.ctx))
	not, steps := u.node(trace.Not, "l.?x = r.?x"), u.Status().Steps
	for name, f := range map[string]func(){
		"step":     func() { u.do(u.Back(u.ctx, debug.ByToken)); u.Moment(); u.Counts() },
		"memories": func() { u.Memories(not)[0].Rows.At(500_000) },
		"facts":    func() { u.factsWith("") },
		"agenda":   func() { u.activations() },
		"jump":     func() { u.do(u.Seek(u.ctx, 0)); u.do(u.Seek(u.ctx, steps)) },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				f()
			}
		})
	}
}
