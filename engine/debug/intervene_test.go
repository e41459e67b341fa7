package debug_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/engine/debug"
)

func TestAssertingAndRetractingByHand(t *testing.T) {
	u := open(t, "house.rete", example(t, "house.rete"))
	u.do(u.Run(u.ctx))
	u.do(u.SeekCycle(u.ctx, 0))
	u.do(u.Assert(u.ctx, "war(france, mu)")) // in the past
	u.expect("at war", u.agenda(), "")
	u.do(u.Run(u.ctx))
	if u.Status().Cycles != 0 {
		t.Fatal("the rule fired at war")
	}
	war := u.factsWith("france").Rows.At(0).Facts[0]
	u.do(u.Retract(u.ctx, war)) // at the end
	u.expect("at peace", u.activations()[0].Name, "HouseSearch")
	u.refused(u.Retract(u.ctx, war), "no longer in working memory")
	u.do(u.Run(u.ctx))
	want := u.everything()
	u.expect("the console", u.console(), ">add war(france, mu); >remove war(france, mu)")

	u.do(u.Reload(u.ctx, debug.Replay))
	u.expect("replayed", u.everything(), want)
	u.do(u.Restart(u.ctx))
	u.do(u.Run(u.ctx))
	u.expect("restarted", u.console(), "")
}

const counter = `(deffacts d (n 0))
(defrule count ?f <- (n ?x&:(< ?x 5)) => (retract ?f) (assert (n (+ ?x 1))))
(defrule divide (m ?x&:(> (/ 1 ?x) 0)) =>)`

func TestAFailedInterventionChangesNothing(t *testing.T) {
	failures := map[string]func(*user) error{
		"syntax":     func(u *user) error { return u.Assert(u.ctx, "(n") },
		"nothing":    func(u *user) error { return u.Assert(u.ctx, " ") },
		"half way":   func(u *user) error { return u.Eval(u.ctx, `(progn (assert (n 1)) (printout t "x") (/ 1 0))`) },
		"in a match": func(u *user) error { return u.Assert(u.ctx, "(m 0)") },
		"with no end": func(u *user) error {
			return u.pause(func(ctx context.Context) error { return u.Eval(ctx, "(while TRUE)") })
		},
		"no such thing": func(u *user) error { return u.Eval(u.ctx, "(nonesuch)") },
	}
	for name, fail := range failures {
		for _, cycle := range []int{2, 99} {
			t.Run(name, func(t *testing.T) {
				u := open(t, "a.clp", counter)
				u.do(u.SeekCycle(u.ctx, cycle))
				before, status := u.everything(), u.Status()
				if fail(u) == nil {
					t.Fatal("it did not fail")
				}
				after := u.Status()
				if after.Revision = status.Revision; after != status || len(u.Problems()) > 0 {
					t.Errorf("the status went from %+v to %+v, with the problems %v", status, after, u.Problems())
				}
				u.expect("the state", u.everything(), before)
				u.do(u.Assert(u.ctx, "(m 1)"))
				u.do(u.Run(u.ctx))
				u.expect("the end", u.console(), ">(assert (m 1))")
				if u.Status().Cycle != 6 {
					t.Errorf("%d rules fired", u.Status().Cycle)
				}
			})
		}
	}
}

func TestAFailureInThePastKeepsTheFuture(t *testing.T) {
	u := open(t, "a.clp", counter)
	u.do(u.Run(u.ctx))
	u.do(u.SeekCycle(u.ctx, 1))
	before := u.Status()
	u.refused(u.Assert(u.ctx, "(m 0)"), "in rule divide")
	if u.Status() != before {
		t.Errorf("the status went from %+v to %+v", before, u.Status())
	}
}

func TestConsoleCommands(t *testing.T) {
	u := open(t, "a.clp", counter+`(defrule stop (declare (salience 1)) (n 3) => (halt))`)
	u.do(u.Eval(u.ctx, "(+ 1 2)"))
	u.do(u.Eval(u.ctx, "(run 2)"))
	u.expect("two firings", u.facts(), "(n 2)")
	u.do(u.Eval(u.ctx, "(run)"))
	u.do(u.Eval(u.ctx, "(agenda)"))
	u.do(u.Run(u.ctx))
	u.expect("halted", u.facts(), "(n 3)")
	u.do(u.Eval(u.ctx, "(run)"))
	u.expect("resumed", u.facts(), "(n 5)")
	u.expect("the console", u.console(), ">(+ 1 2); 3; >(agenda); 0      count: f-4; For a total of 1 activation.; >(run)")
	u.do(u.Eval(u.ctx, "(reset)"))
	u.do(u.Forward(u.ctx, debug.ByCycle))
	u.expect("reset", u.facts(), "(n 1)")
}

const quiz = `(defrule ask => (printout t "Name? ") (assert (name (read))))
(defrule again (name ?n) => (printout t "Age? ") (printout t ?n " is " (readline) crlf))`

func TestAnswersAreRecorded(t *testing.T) {
	u := open(t, "a.clp", quiz)
	u.refused(u.Answer(u.ctx, "early"), "asks nothing")
	for _, answer := range []string{"Ada", "36"} {
		if u.do(u.Run(u.ctx)); !u.Status().Asking {
			t.Fatal("there is no question")
		}
		if u.do(u.Back(u.ctx, debug.ByToken)); u.Status().Asking {
			t.Error("the question is asked before the cursor has reached it")
		}
		u.do(u.Forward(u.ctx, debug.ByCycle))
		u.do(u.Answer(u.ctx, answer))
	}
	u.do(u.Seek(u.ctx, 0))
	u.do(u.Run(u.ctx))
	u.expect("stepping back", u.console(), "Name? ; >Ada; Age? Ada is ; >36; 36")
	u.do(u.edit(debug.Replay, " is ", " turns "))
	u.expect("reloading", u.console(), "Name? ; >Ada; Age? Ada turns ; >36; 36")

	u.do(u.Seek(u.ctx, 0))
	if u.until("needs a line of input"); !u.Status().Answered {
		t.Error("the answer is not known")
	}
	u.do(u.Answer(u.ctx, "Grace"))
	u.do(u.Run(u.ctx))
	u.expect("another answer", u.console(), "Name? ; >Grace; Age? Grace turns ")
	if u.do(u.edit(debug.Replay, `"Age? "`, `"Age") (printout t "? "`)); !u.Status().Asking {
		t.Error("a replay has lost the open question")
	}
	u.do(u.AnswerEOF(u.ctx))
	u.do(u.Run(u.ctx))
	u.expect("the end of input", u.console(), "Name? ; >Grace; Age? Grace turns EOF")
}

func TestReplayRepeatsTimesButNoWrites(t *testing.T) {
	u := openWith(t, engine.Options{AllowFiles: true}, "a.clp", `(deffacts d (n 1) (n 2))
		(defrule write (n ?n) => (open "$DIR/log.txt" log "a") (printout log ?n) (close log) (assert (at ?n (time) (random))))`)
	log := filepath.Join(filepath.Dir(u.path), "log.txt")
	written := func() string {
		data, err := os.ReadFile(log)
		if !errors.Is(err, os.ErrNotExist) {
			u.do(err)
		}
		return string(data)
	}
	u.do(u.SeekCycle(u.ctx, 1))
	u.do(u.Reload(u.ctx, debug.Replay))
	u.expect("one firing", written(), "2")
	u.do(u.Run(u.ctx))
	facts := u.facts()
	u.do(u.Reload(u.ctx, debug.Replay))
	u.expect("the facts", u.facts(), facts)
	u.do(u.SeekCycle(u.ctx, 0))
	u.do(u.Eval(u.ctx, "(+ 1 2)"))
	u.do(u.Run(u.ctx))
	u.expect("all firings", written(), "21")
	if !strings.Contains(facts, "(at 1 ") {
		t.Errorf("the facts are %s", facts)
	}
	u.do(u.Restart(u.ctx))
	u.do(u.Run(u.ctx))
	u.expect("a new run", written(), "2121")
}
