package main

import (
	"io/fs"
	"testing"

	"github.com/retescope/retescope/examples"
)

func TestStatsGoToStandardError(t *testing.T) {
	text, err := fs.ReadFile(examples.FS(), "pattern-order.clp")
	if err != nil {
		t.Fatal(err)
	}
	path := writeTemporary(t, "order.clp", append(text, `(defrule say (found narrow-last) => (printout t "found" crlf))`...))
	got := invoke(t, "", "run", path, "--stats").expect(t, 0,
		"Firings: 3.", " 2823        1  narrow-last\n", " 33        1  narrow-first\n", "cross product", "33 items instead of 2,823")
	if got.stdout != "found\n" {
		t.Errorf("the output is %q", got.stdout)
	}
}

func TestStatsFollowAnError(t *testing.T) {
	path := writeTemporary(t, "fail.clp", []byte("(deffacts d (n 0)) (defrule r (n ?n) => (div 1 ?n))"))
	invoke(t, "", "run", path, "--stats").expect(t, 1, "Firings: 1.", "fail.clp:1:")
}

func TestRunWarnsOfALoopAndGoesOn(t *testing.T) {
	path := writeTemporary(t, "loop.clp", []byte("(deffacts d (go)) (defrule again ?f <- (go) => (retract ?f) (assert (go)))"))
	invoke(t, "", "run", path, "--max-cycles", "50").expect(t, 0, "loop.clp:1:19: warning: Rule again keeps activating itself", "stopped after 50 firings")
}
