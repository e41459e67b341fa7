package ui

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/internal/settings"
)

const tour = walk + `
# @lesson A tour
# @stop First
# Nothing has happened.
# @stop Second
# @at fire GoUp
# @rule GoUp
# @show rules
# It fires.
# @stop Third
# @at end
# @node value > 0
# @fact fib(2, 2)
`

func lessonNamed(t *testing.T, name string) *user {
	u := newUser(t)
	u.open(program{files: []string{name}, example: true})
	u.settle()
	return u
}

// walkLesson goes through the stops by keyboard.
func (u *user) walkLesson() {
	u.t.Helper()
	for i, stop := range u.guide.lesson.Stops {
		if i > 0 {
			u.press(fyne.KeyN)
		}
		u.wantText(u.guide.heading, stop.Title)
		if !u.guide.there() || u.banner.content.Visible() {
			u.t.Errorf("%s: %q was not reached: %s", u.program, stop.Title, u.banner.heading)
		}
		if stop.Pane != "" && u.guide.arrival.pane == nil && u.dialog == nil {
			u.t.Errorf("%s: %q does not show %s", u.program, stop.Title, stop.Pane)
		}
		if u.dialog != nil {
			u.press(fyne.KeyEscape)
		}
	}
}

func TestTheGuideSetsTheSceneOfEachStop(t *testing.T) {
	u := opening(t, "tour.rete", tour)
	u.wantText(u.guide.heading, "First", "A tour · 1 of 3")
	u.press(fyne.KeyN)
	u.wantText(u.narration.text, "GoUp fires")
	if u.network.scope != oneRule || u.network.focus != "GoUp" || !u.upper.shows(u.rules.tab) {
		t.Errorf("the network shows %q in scope %d", u.network.focus, u.network.scope)
	}
	u.press(fyne.KeyN, fyne.KeyN)
	if u.guide.stop != 2 || u.now.network.Node(u.now.selected).Label != "value > 0" || u.selection.fact.Text != "fib(2, 2)" || u.network.scope != wholeNetwork {
		t.Errorf("stop %d selects %+v", u.guide.stop, u.selection)
	}
	u.press(fyne.KeyLeft)
	if !u.guide.buttons[returnCommand].Visible() {
		t.Error("there is no way back to the stop")
	}
	u.press(fyne.KeyReturn)
	if !u.now.status.AtEnd || u.guide.buttons[returnCommand].Visible() {
		t.Error("Return did not go back to the stop")
	}
	u.press(fyne.KeyBackspace)
	u.wantText(u.guide.text, "It fires.")
	u.pick(guideCommand)
	if u.guide.content.Visible() || !u.lower.bodies.Visible() {
		t.Error("putting the bar away did not give the panes their room")
	}
}

func TestTheGuideKeepsItsStopThroughEdits(t *testing.T) {
	u := opening(t, "tour.rete", tour)
	u.press(fyne.KeyN)
	u.save("tour.rete", strings.NewReplacer("# @stop First", "# @stop New\n# @stop First", "It fires.", "It is selected.").Replace(tour))
	u.await("the new text", func() bool { return u.guide.text.String() == "It is selected." })
	u.wantText(u.guide.heading, "Second", "3 of 4")

	u.save("tour.rete", "[broken")
	u.awaitBanner(true)
	u.wantText(u.guide.heading, "Second")

	u.save("tour.rete", walk)
	u.await("the bar to go", func() bool { return !u.guide.content.Visible() })
	u.press(fyne.KeyN, fyne.KeyReturn)
	if !u.lower.bodies.Visible() {
		t.Error("the lower panes stay folded without a lesson")
	}
}

func TestAStopThatNeverComesIsReportedWithItsLine(t *testing.T) {
	u := opening(t, "tour.rete", strings.Replace(tour, "fire GoUp", "fire GoDown", 1))
	u.press(fyne.KeyN)
	u.wantText(u.banner.heading, "tour.rete:18:7", "the run ends without this moment")
	if !u.banner.content.Visible() {
		t.Error("the banner is hidden")
	}
	u.press(fyne.KeyN)
	if u.banner.content.Visible() || !u.guide.there() {
		t.Error("the next stop was not reached")
	}
}

func TestEditACopyKeepsTheStopAndWatchesTheFile(t *testing.T) {
	t.Setenv("VISUAL", "true")
	u := lessonNamed(t, "misspelt.clp")
	u.press(fyne.KeyN)
	path := filepath.Join(u.dir, "mine.clp")
	u.pick(editCommand)
	u.frame.Canvas().Focused().(interface{ SetText(string) }).SetText("")
	u.enter(path)
	u.wantText(u.guide.heading, "2 of ")
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	u.save("mine.clp", strings.ReplaceAll(string(text), " simplicity)", " simplify)"))
	u.await("the mended program", func() bool { return u.now.agenda.Activations.Len() == 3 || u.now.status.Cycle == 3 })
}

func TestPresentationMode(t *testing.T) {
	u := opening(t, "walk.rete", walk)
	usual := theme.TextSize()
	u.press(fyne.KeyF11)
	if !u.frame.FullScreen() || theme.TextSize() < usual*1.3 || u.frame.MainMenu() != nil || u.frame.Content() != u.stage.content {
		t.Fatalf("the text has size %v", theme.TextSize())
	}
	u.press(fyne.KeyPageDown, fyne.KeyPageDown, fyne.KeyPageDown, fyne.KeyPageUp)
	if u.now.status.Step != 2 {
		t.Errorf("the clicker has led to step %d", u.now.status.Step)
	}
	u.press(fyne.KeyK, fyne.KeyEnd)
	if !u.stage.legend.Visible() || u.stage.showing != u.facts.content {
		t.Error("the legend or the final facts are not shown")
	}
	u.press(fyne.KeyT)
	u.clickNode(trace.Anode, "value > 0")
	if memory := overlay(u.now, u.network.part).Memories[u.now.selected]; len(memory.Rows) != 2 || u.stage.showing != u.node.content {
		t.Errorf("beside the node stands %+v", memory)
	}
	u.press(fyne.KeyT, fyne.KeyEscape)
	if u.frame.FullScreen() || theme.TextSize() != usual || u.frame.MainMenu() == nil || len(u.now.slates) != 0 {
		t.Errorf("after leaving, the text has size %v and there are %d slates", theme.TextSize(), len(u.now.slates))
	}
	if u.node.content.Size().Width > 400 || u.network.view.Size().Width != u.network.content.Size().Width {
		t.Errorf("the panes have not returned: %v and %v", u.node.content.Size(), u.network.view.Size())
	}
}

func TestTheSelectionIsHiddenUntilTheClassHasGuessed(t *testing.T) {
	u := lessonNamed(t, "strategies.clp")
	u.press(fyne.KeyF11, fyne.KeyG, fyne.KeyC, fyne.KeyPageDown)
	u.wantText(u.stage.question, "Which fires next?", "depth")
	if u.stage.showing != u.stage.quiz.body || len(rows(u.stage.candidates)) != 4 || strings.Contains(u.guide.text.String(), "read") {
		t.Errorf("the class sees %q and %q", rows(u.stage.candidates), u.guide.text)
	}
	u.press(fyne.KeyPageDown)
	u.wantText(u.narration.text, "read fires")
	u.wantText(u.guide.text, "read, tea")
	u.press(fyne.KeyPageDown)
	u.wantText(u.stage.question, "Which fires next?", "breadth")

	u.press(fyne.Key4, fyne.KeySpace)
	if u.now.status.Cycle != 1 {
		t.Errorf("play went on to cycle %d without asking", u.now.status.Cycle)
	}
}

func TestTheLookOfTheWindowIsRemembered(t *testing.T) {
	u := opening(t, "walk.rete", walk)
	u.frame.Resize(fyne.NewSize(1400, 800))
	u.lowerSplit.Objects[2].(fyne.Draggable).Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: fyne.NewPos(0, -100)}})
	u.pick("Dark theme")
	u.pick("Larger text")
	height := u.lower.content.Size().Height
	u.press(fyne.KeyF11)
	u.frame.Resize(fyne.NewSize(1920, 1080)) // as a screen would
	u.await("larger type", func() bool { return theme.TextSize() > 25 })
	u.closed()

	saved, err := settings.Load(filepath.Join(u.dir, "config", "settings.json"))
	if err != nil {
		t.Fatal(err)
	}
	next := &user{newWindow(sharedApp(), saved, engine.Options{}), t, u.dir}
	next.furnish(program{})
	defer next.frame.Close()
	next.open(u.program)
	next.settle()
	if size := next.frame.Canvas().Size(); size != fyne.NewSize(1400, 800) || saved.Theme != settings.Dark || theme.TextSize() != 14 || next.lower.content.Size().Height != height {
		t.Errorf("the next window has size %v, theme %s, text %v and a lower pane of %v, not %v", size, saved.Theme, theme.TextSize(), next.lower.content.Size().Height, height)
	}
}

func TestTheStageShowsAnswersAndTakesThem(t *testing.T) {
	u := opening(t, "ask.clp", "(defrule ask => (printout t (read) crlf))\n(defrule idle (never) =>)")
	u.press(fyne.KeyF11, fyne.KeyW)
	if u.stage.showing != u.why.tab.body {
		t.Error("the answer to W is not in view")
	}
	u.press(fyne.KeyEnd)
	if u.stage.showing != u.console.tab.body {
		t.Fatal("the program's question is not in view")
	}
	u.enter("red")
	u.press(fyne.KeyPageUp)
	u.press(fyne.KeyPageDown)
	if !u.now.status.AtEnd || !strings.Contains(strings.Join(rows(u.console.sheet), " "), "red") {
		t.Errorf("the console has %q", rows(u.console.sheet))
	}
}
