package ui

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/internal/sheet"
)

const twoModules = `(defmodule MAIN (export ?ALL))
(deffacts start (n 10) (n 9) (n -1))
(defrule first (n ?x&:(> ?x 0)) => (assert (seen ?x)))
(defrule second (declare (salience 1)) (seen 9) =>)
(defmodule OTHER (import MAIN ?ALL))
(defrule third (n ?x) (seen ?x) =>)
(defrule fourth (n 77) =>)`

func (u *user) wantDrawn(want ...string) {
	u.t.Helper()
	var got []string
	for _, rule := range u.network.part.Rules {
		got = append(got, rule.Name)
	}
	if !slices.Equal(got, want) {
		u.t.Errorf("%q are drawn, want %q", got, want)
	}
}

func TestFindingAndFocusing(t *testing.T) {
	u := opening(t, "modules.clp", twoModules)
	find := func(words string) {
		u.pick(findCommand)
		u.enter(words)
	}
	find("other")
	u.wantDrawn("third", "fourth")
	find("second")
	u.wantDrawn("second")
	u.press(fyne.KeyX)
	find("anode 77")
	if node := u.now.network.Node(u.now.selected); node == nil || node.Kind != trace.Anode {
		t.Errorf("the search selected %+v", node)
	}
	u.press(fyne.KeyX, fyne.KeyEnd)
	u.wantDrawn("second", "fourth")

	u.pick(findCommand)
	u.click(u.frame.Canvas().Focused().(*finder).sheet, "third")
	u.press(fyne.KeyU)
	u.wantDrawn("third", "fourth")
	u.pick(findCommand)
	f := u.frame.Canvas().Focused().(*finder)
	f.SetText("rule fourth")
	f.sheet.OnChoose(sheet.Hit{})
	u.wantDrawn("second")
	f.SetText("no such thing")
	u.press(fyne.KeyReturn, fyne.KeyEscape)

	u.press(fyne.KeyHome, fyne.KeyE, fyne.Key4)
	seen := map[string]bool{}
	for !u.now.status.AtEnd {
		if u.press(fyne.KeyRight); u.now.agenda.Activations.At(0).Focused {
			next := u.now.agenda.Activations.At(0).Name
			seen[next] = true
			u.wantDrawn(next)
		}
	}
	if len(seen) != 2 {
		t.Errorf("the view followed %v", seen)
	}
}

func TestSortingAndFilteringAMemory(t *testing.T) {
	u := opening(t, "modules.clp", twoModules)
	u.press(fyne.KeyEnd)
	u.clickNode(trace.Any, "")
	left := u.node.memories[0].sheet
	for _, want := range [][]string{{"n -1", "n 9", "n 10"}, {"n 10", "n 9", "n -1"}, {"n 10", "n 9", "n -1"}} {
		left.OnHeader(1)
		u.settle()
		u.want(rows(left), want...)
	}
	u.wantText(u.node.memories[0].title, "3")
	u.pick(filterCommand)
	u.enter("(n 9")
	u.want(rows(left), "n 9")
	u.pick(filterCommand)
	u.want(rows(left), "n 10", "n 9", "n -1")
}

func TestALargeMemoryIsSortedInTheBackground(t *testing.T) {
	const n = 4 * quickRows
	u := opening(t, "many.clp", fmt.Sprintf("(defrule make => (loop-for-count (?i %d) (assert (n (- %d ?i)))))", n, n))
	u.press(fyne.KeyEnd)
	u.pick("Sort working memory")
	u.await("the rows", func() bool { return u.now.facts.Absence == "" })
	if last := u.facts.fact(n).Text; u.facts.fact(1).Text != "(n 0)" || !strings.Contains(last, fmt.Sprint(n-1)) {
		t.Errorf("the rows go from %s to %s", u.facts.fact(1).Text, last)
	}
}
