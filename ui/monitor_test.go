package ui

import (
	"io/fs"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"github.com/retescope/retescope/examples"
	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/internal/sheet"
)

const raise = `(deftemplate clerk (slot pay) (slot raised (default no)))
(deffacts staff (clerk (pay 100)))
(defrule raise ?c <- (clerk (pay ?pay)) => (modify ?c (pay (+ ?pay 10)) (raised yes)))
`

func (u *user) awaitRows(s *sheet.Sheet, text string) {
	u.t.Helper()
	u.await("a row with "+text, func() bool { return strings.Contains(strings.Join(rows(s), "\n"), text) })
}

func TestALoopIsFoundAndMended(t *testing.T) {
	u := opening(t, "raise.clp", raise)
	u.press(fyne.KeyEnd)
	u.wantText(u.narration.text, "Paused. Rule raise keeps activating itself")
	u.awaitRows(u.why.sheet, "The pay of clerk rises with each round")

	u.save("raise.clp", strings.Replace(raise, "(pay ?pay))", "(pay ?pay) (raised no))", 1))
	u.await("the comparison", func() bool {
		return strings.Contains(u.narration.text.String(), "departs from the old in cycle 2: it ends")
	})
	u.press(fyne.KeyD)
	u.awaitRows(u.why.sheet, "Only the old run then had (clerk (pay 120) (raised yes))")
}

func TestBreakpointsStopRunAndPlay(t *testing.T) {
	u := opening(t, "walk.rete", walk)
	u.clickNode(trace.Terminal, "GoUp")
	u.press(fyne.KeyB)
	u.awaitRows(u.breakpoints.sheet, "● on edit remove when GoUp fires")
	u.press(fyne.KeyEnd)
	u.wantText(u.narration.text, "Breakpoint. ", "GoUp")
	at := u.now.status.Step
	for _, keys := range [][]fyne.KeyName{{fyne.KeyEnd, fyne.KeyF7}, {fyne.KeyHome, fyne.Key4, fyne.KeySpace}} {
		if u.press(keys...); u.now.status.Step != at {
			t.Errorf("%v leads to step %d, want %d", keys, u.now.status.Step, at)
		}
	}

	u.pick(addBreakpointCommand)
	u.enter("?m > 1")
	u.await("the dialog to name the mistake", func() bool { return u.dialog != nil })
	u.frame.Canvas().Focused().(interface{ SetText(string) }).SetText("")
	u.enter("?n > 5")
	u.awaitRows(u.breakpoints.sheet, "when GoUp fires, if ?n > 5")
	u.breakpoints.sheet.OnChoose(sheet.Hit{Cell: switchColumn})
	u.awaitRows(u.breakpoints.sheet, "○ off")
	if u.press(fyne.KeyHome, fyne.KeyEnd); !u.now.status.AtEnd {
		t.Errorf("the run stopped at step %d", u.now.status.Step)
	}
}

func TestBreakpointsOutlastAChangeOfPermission(t *testing.T) {
	u := opening(t, "walk.rete", walk)
	for _, kind := range []trace.NodeKind{trace.Not, trace.Terminal} {
		u.clickNode(kind, "")
		before := len(u.now.breakpoints)
		u.press(fyne.KeyB)
		u.await("the breakpoint", func() bool { return len(u.now.breakpoints) > before })
	}
	u.pick("Allow programs to write files")
	u.want(rows(u.breakpoints.sheet), "a token reaches Not", "GoDown fires")
	u.press(fyne.KeyEnd)
	u.wantText(u.narration.text, "Breakpoint. ", "Not")
}

func TestProfileSortsAndHeats(t *testing.T) {
	text, err := fs.ReadFile(examples.FS(), "pattern-order.clp")
	if err != nil {
		t.Fatal(err)
	}
	u := opening(t, "order.clp", string(text))
	u.press(fyne.KeyEnd)
	u.pick("Profile")
	u.awaitRows(u.profile.sheet, "narrow-last")
	u.want(rows(u.profile.sheet), "2,823 1 narrow-last", "33 1 narrow-first")
	test.WidgetRenderer(u.profile.sheet).Refresh()
	u.profile.sheet.Tapped(&fyne.PointEvent{Position: fyne.NewPos(u.profile.sheet.Size().Width-20, 5)})
	u.want(rows(u.profile.sheet), "narrow-first", "narrow-last")
	if dearest := u.profile.profile.result.Nodes[0]; u.profile.heat()[dearest.Node] != 1 || len(u.profile.chart.Data().Series) != 3 {
		t.Errorf("the heat is %v", u.profile.heat())
	}
	u.press(fyne.KeyS)
	u.awaitRows(u.why.sheet, "33 items instead of 2,823")
}

func TestStepsAreSearched(t *testing.T) {
	u := opening(t, "walk.rete", walk)
	u.press(fyne.KeyEnd, fyne.KeySlash)
	u.await("the search field", func() bool { return u.frame.Canvas().Focused() != nil })
	u.steps.search.SetText("retract fib(0")
	u.press(fyne.KeyReturn)
	u.await("the step found", func() bool { return u.now.moment.Kind == trace.Retract })
	u.want(rows(u.steps.sheet), "retract f-1 fib(0, 1)")
}
