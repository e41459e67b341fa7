package ui

import (
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
)

const greeter = `(defrule ask => (printout t "Name? ") (assert (name (read))))
(defrule greet (name ?n) => (printout t "Hello, " ?n crlf))
`

func (u *user) printed() string { return strings.Join(rows(u.console.sheet), "\n") }

func TestAQuestionIsAskedOnceAndCanBeAnsweredDifferently(t *testing.T) {
	u := opening(t, "greet.clp", greeter)
	u.press(fyne.KeyEnd)
	u.wantText(u.console.prompt, "Answer")
	u.enter("Ada")
	if !u.now.status.AtEnd || !strings.Contains(u.printed(), "Hello, Ada") {
		t.Fatalf("the run did not go on after the answer: %q", u.printed())
	}

	if u.press(fyne.KeyHome, fyne.KeyEnd); !strings.Contains(u.printed(), "Hello, Ada") {
		t.Fatalf("the answer was forgotten: %q", u.printed())
	}

	for !u.now.status.Answered {
		u.press(fyne.KeyLeft)
	}
	u.pick("Console")
	u.enter("Grace")
	if u.press(fyne.KeyEnd); !strings.Contains(u.printed(), "Hello, Grace") || strings.Contains(u.printed(), "Ada") {
		t.Errorf("after another answer, the console has %q", u.printed())
	}
}

func TestGoingBackToAnAnswerIsReadyForAnother(t *testing.T) {
	u := opening(t, "greet.clp", greeter)
	u.press(fyne.KeyEnd)
	u.enter("Ada")
	u.console.retype(u.console.lines.At(slices.Index(rows(u.console.sheet), "› Ada")))
	u.settle()
	u.enter("Grace")
	if u.press(fyne.KeyEnd); !strings.Contains(u.printed(), "Hello, Grace") {
		t.Errorf("after another answer, the console has %q", u.printed())
	}
}

func TestTypedCommandsAreEvaluatedAndRecalled(t *testing.T) {
	u := opening(t, "empty.clp", "(defglobal ?*limit* = 3)")
	u.press(fyne.KeyEnd)
	u.pick("Console")
	u.enter("(* 6 7)")
	u.press(fyne.KeyUp, fyne.KeyReturn)
	u.want(rows(u.console.sheet), "(* 6 7)", "42", "(* 6 7)", "42")
	u.want(rows(u.globals.sheet), "?*limit* 3")

	u.enter("(no-such-function)")
	u.wantText(u.banner.detail, "no-such-function")
	if u.console.entry.Text != "(no-such-function)" {
		t.Errorf("the faulty command was not kept for mending: %q", u.console.entry.Text)
	}
}

func TestModulesShowWithTheConflictSet(t *testing.T) {
	u := opening(t, "modules.clp", `(defmodule MAIN (export ?ALL))
(defrule start => (focus WORK))
(defmodule WORK (import MAIN ?ALL))
(defrule WORK::toil =>)`)
	u.press(fyne.Key4, fyne.KeyRight)
	if got := rows(u.agenda.sheet); !slices.ContainsFunc(got, func(row string) bool {
		return strings.Contains(row, "WORK::toil") && strings.Contains(row, "out of focus")
	}) {
		t.Errorf("the conflict set is %q", got)
	}
	u.press(fyne.KeyRight)
	u.wantText(u.agenda.focus, "WORK ▸ MAIN")
}

func TestARunTimeErrorTurnsThePanesToItsRule(t *testing.T) {
	u := opening(t, "divide.clp", "(deffacts d (n 0))\n(defrule fine (m) =>)\n(defrule divide (n ?n) => (printout t (/ 1 ?n)))")
	u.press(fyne.KeyEnd)
	u.wantText(u.node.test, "divide")
}

func TestARunTimeErrorIsShownAtItsStep(t *testing.T) {
	u := opening(t, "divide.clp", "(deffacts d (n 0))\n(defrule divide (n ?n) => (printout t (/ 1 ?n)))")
	u.press(fyne.KeyEnd)
	u.wantText(u.banner.heading, "divide.clp:2:", "zero")
	u.want(rows(u.problems.sheet), "?n=0")
	if u.press(fyne.KeyHome); u.banner.content.Visible() {
		t.Error("the error shows before it has happened")
	}
	if u.click(u.problems.sheet, "zero"); !u.banner.content.Visible() {
		t.Error("choosing the problem did not go to its step")
	}
}
