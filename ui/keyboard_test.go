package ui

import (
	"slices"
	"testing"

	"fyne.io/fyne/v2"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/ui/internal/sheet"
)

func TestNoStopOfTabSwallowsTheKeys(t *testing.T) {
	u := opening(t, "walk.rete", walk)
	u.press(fyne.KeyRight)
	canvas := u.frame.Canvas()
	var stops []fyne.Focusable
	for canvas.FocusNext(); !slices.Contains(stops, canvas.Focused()); canvas.FocusNext() {
		stops = append(stops, canvas.Focused())
	}
	if len(stops) < 10 {
		t.Fatalf("Tab has only %d stops", len(stops))
	}
	for i, stop := range stops {
		canvas.Focus(stop)
		u.player.unit = debug.ByToken
		if u.press(fyne.KeyEscape, fyne.Key4); u.player.unit != debug.ByCycle {
			t.Errorf("stop %d, a %T, keeps the keys after Escape", i, stop)
		}
	}
}

func TestReturnPressesTheFocusedButton(t *testing.T) {
	u := opening(t, "walk.rete", walk)
	u.frame.Canvas().Focus(u.toolbar.buttons[u.command("Step forward")])
	if u.press(fyne.KeyReturn, fyne.KeySpace, fyne.KeyRight); u.now.status.Step != 3 {
		t.Errorf("three keys led to step %d", u.now.status.Step)
	}
}

func TestHelpAndComparisonAreReadByKeys(t *testing.T) {
	u := opening(t, "walk.rete", walk)
	u.press(fyne.KeyF1)
	list, focused := u.frame.Canvas().Focused().(*sheet.Sheet)
	if !focused || !slices.Contains(rows(list), "Page Down Clicker forward Go on by one unit, or by one stop.") {
		t.Fatal("the keys do not reach a list of the commands")
	}
	u.press(fyne.KeyEscape)

	c := u.showComparison()
	if u.press(fyne.KeyLeft, fyne.KeyRight, fyne.KeyRight); c.tabs.Chosen() != 1 {
		t.Errorf("the arrows led to page %d", c.tabs.Chosen())
	}
	if u.press(fyne.KeyEscape); u.dialog != nil {
		t.Error("Escape has not closed the comparison")
	}
}
