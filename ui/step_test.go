package ui

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/internal/parts"
	"github.com/retescope/retescope/ui/internal/sheet"
)

// panesText is what the panes say of the cursor.
func (u *user) panesText() string {
	return fmt.Sprint(u.narration.text, rows(u.facts.sheet), rows(u.agenda.sheet), rows(u.source.sheet), u.toolbar.phase.Chosen())
}

func TestSteppingBackShowsEachEarlierStepAsItWas(t *testing.T) {
	u := opening(t, "walk.rete", walk)
	var seen []string
	for !u.now.status.AtEnd {
		seen = append(seen, u.panesText())
		u.press(fyne.KeyRight)
		if u.narration.text.String() == "" {
			t.Errorf("step %d has no narration", u.now.status.Step)
		}
	}
	u.want(rows(u.facts.sheet), "fib(1, 1)", "fib(2, 2)")
	for step, want := range slices.Backward(seen) {
		if u.press(fyne.KeyLeft); u.panesText() != want {
			t.Fatalf("back at step %d the panes say\n%s\nbut they said\n%s", step, u.panesText(), want)
		}
	}
}

func TestToolbarStepsByTheChosenUnit(t *testing.T) {
	u := opening(t, "walk.rete", walk)
	back, step := u.toolbar.buttons[u.command("Step back")], u.toolbar.buttons[u.command("Step forward")]
	if !back.Disabled() {
		t.Error("Back is offered at the start")
	}
	u.press(fyne.Key4)
	test.Tap(step)
	u.settle()
	u.want(rows(u.agenda.sheet), "1. GoUp f-3,f-2,f-1  ?n=2")
	u.wantText(u.timeline.place, "Cycle 0")

	u.press(fyne.KeyEnd)
	u.wantText(u.timeline.place, "Cycle 1", "the last")
	if !step.Disabled() || back.Disabled() {
		t.Error("the buttons do not show that the run is over")
	}
}

func TestTimelineAndStepsMoveTheCursor(t *testing.T) {
	u := opening(t, "walk.rete", walk)
	u.press(fyne.KeyEnd)
	last := u.now.status.Step
	test.TapAt(u.timeline.track, fyne.NewPos(u.timeline.track.Size().Width/2, 5))
	if u.settle(); u.now.status.Step != last/2 && u.now.status.Step != (last+1)/2 {
		t.Errorf("the middle of %d steps is step %d", last, u.now.status.Step)
	}
	u.steps.sheet.OnChoose(sheet.Hit{Row: 2})
	u.settle()
	u.wantText(u.timeline.place, fmt.Sprintf("step 3 of %d", last))
}

func TestPlayingReachesTheEnd(t *testing.T) {
	u := opening(t, "walk.rete", walk)
	u.setSpeed(len(speeds))
	u.press(fyne.Key2, fyne.KeySpace)
	u.want(rows(u.facts.sheet), "fib(1, 1)", "fib(2, 2)")
}

func TestMemoriesFollowTheTokenAndMarkItsRow(t *testing.T) {
	u := opening(t, "walk.rete", walk)
	reach := func(kind trace.Kind) {
		for u.now.moment.Kind != kind || u.now.network.Node(u.now.moment.Edge.To).Kind != trace.Not {
			if u.now.status.AtEnd {
				t.Fatalf("no %v step reached the Not node", kind)
			}
			u.press(fyne.KeyRight)
		}
	}
	reach(trace.Left)
	u.wantText(u.node.heading, "Not node", "following the token")
	u.wantText(u.node.test, "l.number - 1 = r.number")
	u.want(rows(u.node.memories[0].sheet), "+ 2 fib(2, -1)  blocked by fib(1, 1)")
	u.want(rows(u.node.memories[2].sheet))
	u.want(rowsWhere(u.source.sheet, func(r sheet.Row) bool { return strings.HasPrefix(r.String(), "▶") }), "not fib(?n1, ?v)")

	reach(trace.Unleft)
	u.want(rowsWhere(u.node.memories[0].sheet, func(r sheet.Row) bool { return r.Struck }), "− 2")
}

func TestSelectionIsLinkedAcrossPanes(t *testing.T) {
	u := opening(t, "walk.rete", walk)
	u.press(fyne.Key4, fyne.KeyRight)

	u.clickNode(trace.Not, "")
	u.want(rowsWhere(u.source.sheet, barred), "not fib(?n1, ?v)")
	u.click(u.facts.sheet, "fib(1, 1)")
	u.want(rowsWhere(u.node.memories[1].sheet, barred), "fib(1, 1)")
	if !slices.Contains(u.now.lit, u.now.selected) {
		t.Error("the Not node holds fib(1, 1), but is not lit")
	}

	u.click(u.agenda.sheet, "GoUp")
	u.wantText(u.node.test, "GoUp")
	if len(u.now.lit) != 7 { // all but the Not node and GoDown
		t.Errorf("the activation lights %d nodes", len(u.now.lit))
	}

	u.click(u.source.sheet, "[GoDown]")
	u.wantText(u.node.heading, "Terminal", "selected")
	u.wantText(u.node.test, "GoDown")

	u.press(fyne.KeyEscape)
	u.wantText(u.node.heading, "following the token")
	u.want(rowsWhere(u.source.sheet, barred))
}

func TestRulesShowWhereMatchingStops(t *testing.T) {
	u := opening(t, "walk.rete", walk)
	u.press(fyne.Key4, fyne.KeyRight)
	u.pick("Rules")
	u.click(u.rules.sheet, "GoDown")
	u.want(rows(u.rules.sheet), "GoDown", "fib(?n, -1)", "1 fact fits, 1 match", "fib(?n1, ?v)", "3 facts fit, matching stops here", "GoUp  1 waiting")
}

func TestFactsAreFilteredAssertedAndRetracted(t *testing.T) {
	u := opening(t, "walk.rete", walk)
	u.press(fyne.KeyEnd)

	u.pick(assertCommand)
	u.enter("fib(3, -1")
	if u.dialog == nil {
		t.Fatal("the dialog did not come back after a mistake")
	}
	u.enter(")")
	u.want(rows(u.agenda.sheet), "?n=3")

	u.pick("Filter working memory")
	u.enter("-1")
	u.want(rows(u.facts.sheet), "fib(3, -1)")
	u.click(u.facts.sheet, "fib(3, -1)")
	u.press(fyne.KeyDelete)
	u.want(rows(u.agenda.sheet))
}

func TestPauseStopsAProgramThatNeverEnds(t *testing.T) {
	for name, actions := range map[string]string{
		"firing for ever": "(retract ?f) (assert (n (+ ?n 1)))",
		"in one action":   "(while TRUE do (bind ?n (+ ?n 1)))",
	} {
		t.Run(name, func(t *testing.T) {
			u := opening(t, "loop.clp", "(deffacts start (n 0)) (defrule loop ?f <- (n ?n) => "+actions+")")
			if name == "firing for ever" { // the first Run pauses by itself, to warn of the loop
				u.press(fyne.KeyEnd)
				u.wantText(u.narration.text, "Press Run to go on anyway")
			}
			u.strike(fyne.KeyEnd)
			u.await("progress", func() bool { return strings.HasPrefix(u.narration.text.String(), "Running") })
			test.Tap(u.toolbar.buttons[u.command("Pause")])
			u.settle()
			u.press(fyne.KeyHome, fyne.KeyRight)
			u.wantText(u.timeline.place, "step 1")
		})
	}
}

func TestLargeProgramsOpenFocusedAndFollowTheToken(t *testing.T) {
	text := "facts p40(1)\n"
	for i := range 50 {
		text += fmt.Sprintf("[Rule%d] if p%d(?x) add done(%d)\n", i, i, i)
	}
	u := opening(t, "many.rete", text)
	drawn := func() (names []string) {
		for _, rule := range u.network.part.Rules {
			names = append(names, rule.Name)
		}
		return names
	}
	u.want(drawn(), "Rule0")
	for u.now.moment.Kind != trace.Activate {
		u.press(fyne.KeyRight)
	}
	u.want(drawn(), "Rule40")

	u.press(fyne.KeyR)
	u.click(u.source.sheet, "[Rule7]")
	u.press(fyne.KeyRight)
	u.want(drawn(), "Rule7")
	if u.press(fyne.KeyA); len(drawn()) != 50 {
		t.Errorf("All draws %d rules", len(drawn()))
	}
}

func TestTheTimelineNumbersRoundFirings(t *testing.T) {
	var firings []debug.Entry
	for cycle := 1; cycle <= 397; cycle++ {
		firings = append(firings, debug.Entry{Step: trace.Step(10 * cycle), Cycle: cycle})
	}
	marks := ticks(firings, len(firings))
	if len(marks) != 79 || marks[0] != (parts.Tick{At: 50}) || marks[9] != (parts.Tick{At: 500, Label: "50"}) {
		t.Errorf("got %v", marks)
	}
}

func TestTheNetworkTakesTheRoomUntilAHiddenPaneIsNeeded(t *testing.T) {
	u := opening(t, "greet.clp", greeter)
	small := u.network.view.Size()
	if u.press(fyne.KeyM); u.network.view.Size().Width <= small.Width || u.network.view.Size().Height <= small.Height {
		t.Errorf("the network went from %v to %v", small, u.network.view.Size())
	}
	if u.press(fyne.KeyEnd); u.network.view.Size().Width != small.Width {
		t.Error("the console stayed hidden when the program asked a question")
	}
}

func TestAnEmptyConflictSetDoesNotDenyTheFiring(t *testing.T) {
	u := opening(t, "walk.rete", walk)
	for u.now.moment.Kind != trace.Fire {
		u.press(fyne.KeyRight)
	}
	u.want([]string{u.agenda.sheet.Content().Empty}, "No other rule")
	u.press(fyne.KeyEnd)
	u.want([]string{u.agenda.sheet.Content().Empty}, "W says why")
}
