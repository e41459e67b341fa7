package ui

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/storage"
	"fyne.io/fyne/v2/test"

	"github.com/retescope/retescope/examples"
	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/internal/settings"
)

// resave changes the open file, and waits for the window to show its new rules.
func (u *user) resave(text string) {
	u.t.Helper()
	before := u.now.network
	save(u.t, u.program.files[0], text)
	u.await("the reload", func() bool { return u.now.network != before && u.network.news != "" })
	u.settle()
}

func (u *user) awaitBanner(visible bool) {
	u.t.Helper()
	u.await("the banner", func() bool { return u.banner.content.Visible() == visible })
	u.settle()
}

func TestReplayKeepsTheCycleAndTheSelection(t *testing.T) {
	u := opening(t, "walk.rete", strings.Replace(walk, "fib(2, -1)", "fib(9, -1)", 1))
	u.press(fyne.Key4, fyne.KeyRight, fyne.KeyRight, fyne.KeyRight)
	u.clickNode(trace.Not, "")
	u.resave("facts flag(1)\n[First] if flag(2) add flag(3)\n" + strings.Replace(walk, "fib(2, -1)", "fib(7, -1)", 1))
	u.wantText(u.timeline.place, "Cycle 2")
	u.want(rows(u.facts.sheet), "flag(1)", "fib(0, 1)", "fib(1, 1)", "fib(7, -1)", "fib(6, -1)", "fib(5, -1)")
	u.wantText(u.node.heading, "Not node", "selected")
	u.wantText(u.network.note, "Reloaded: 3 new nodes")
}

func TestTheSelectionSurvivesAnEditOfItsOwnNode(t *testing.T) {
	u := opening(t, "walk.rete", walk)
	u.clickNode(trace.Not, "")
	u.resave(strings.Replace(walk, "?v), ?n1 = ?n - 1", "?v), ?n1 = ?n - 5", 1))
	u.wantText(u.node.heading, "Not node", "selected")
	u.wantText(u.node.test, "l.number - 5")
}

func TestKeepFactsFillsNewRulesFromWorkingMemory(t *testing.T) {
	u := opening(t, "walk.rete", walk)
	u.pick("On reload, keep facts")
	u.press(fyne.KeyEnd)
	u.resave(strings.Replace(walk, "facts fib(0, 1), fib(1, 1), fib(2, -1)", "[Two] if fib(?n, 2) add two(?n)", 1))
	u.want(rows(u.facts.sheet), "fib(1, 1)", "fib(2, 2)")
	u.want(rows(u.agenda.sheet), "Two f-4  ?n=2")
}

func TestABrokenOrMissingFileLeavesTheProgramRunning(t *testing.T) {
	u := opening(t, "walk.rete", walk)
	u.save("walk.rete", strings.Replace(walk, "add fib(?n1, -1)", "add fib(?oops, -1)", 1))
	u.awaitBanner(true)
	u.wantText(u.banner.heading, "walk.rete:6:", "?oops")
	u.wantText(u.banner.detail, "last good program", "▸?oops")
	u.press(fyne.KeyEnd)
	u.want(rows(u.facts.sheet), "fib(1, 1)", "fib(2, 2)")

	u.save("walk.rete", walk)
	u.awaitBanner(false)
	if err := os.Remove(u.program.files[0]); err != nil {
		t.Fatal(err)
	}
	u.awaitBanner(true)
	u.wantText(u.banner.heading, "walk.rete")
	u.want(rows(u.facts.sheet), "fib(1, 1)", "fib(2, 2)")
}

func TestAFileThatNeverLoadedIsWatchedToo(t *testing.T) {
	u := opening(t, "walk.rete", "[Broken] if p(?x) add q(?y)")
	u.wantText(u.banner.heading, "walk.rete:1:")
	u.want(rows(u.source.sheet), "!1 [Broken]")
	for _, c := range u.commands {
		if c.menu != "File" && c.menu != "Help" && c.label != assertCommand {
			u.invoke(c) // keys reach even the commands that are greyed
		}
		if u.dialog != nil {
			u.strike(fyne.KeyEscape) // or it would keep the other commands from running
		}
	}
	u.save("walk.rete", walk)
	u.awaitBanner(false)
	u.press(fyne.KeyEnd)
	u.want(rows(u.facts.sheet), "fib(1, 1)", "fib(2, 2)")
}

func TestDroppedFilesAreOneProgramAndBecomeRecent(t *testing.T) {
	u := newUser(t)
	files := []string{u.save("data.clp", "(deffacts d (colour red))"), u.save("rules.clp", "(defrule say (colour ?c) => (printout t ?c crlf))")}
	u.drop([]fyne.URI{storage.NewFileURI(files[0]), storage.NewFileURI(files[1])})
	u.settle()
	u.want(rows(u.source.sheet), "deffacts")
	u.clickNode(trace.Terminal, "say")
	u.want(rows(u.source.sheet), "defrule")
	u.wantText(u.source.name, "rules.clp", "2 of 2")

	u.pick("Dark theme")
	u.pick("Close")
	saved, err := settings.Load(filepath.Join(u.dir, "config", "settings.json"))
	if err != nil || saved.Theme != settings.Dark || len(saved.Recent) != 1 || !slices.Equal(saved.Recent[0], files) {
		t.Fatalf("saved %+v, %v", saved, err)
	}
	u.tapCard(u.welcome.recent.Objects[0])
	u.press(fyne.KeyEnd)
	u.want(rows(u.console.sheet), "red")
}

func (u *user) tapCard(card fyne.CanvasObject) {
	for _, o := range test.LaidOutObjects(card) {
		if button, ok := o.(*pushButton); ok {
			test.Tap(button)
		}
	}
	u.settle()
}

func TestEveryExampleOpensFromTheWelcomeViewAndLeadsThroughItsStops(t *testing.T) {
	u := newUser(t)
	for i, e := range examples.All() {
		u.tapCard(u.welcome.lessons[i])
		u.walkLesson()
		if u.banner.content.Visible() || !strings.HasPrefix(u.frame.Title(), e.Name) {
			t.Errorf("%s: the title is %q, the banner %q", e.Name, u.frame.Title(), u.banner.heading)
		}
		u.pick("Close")
	}
}

func TestTheWindowFitsASmallScreen(t *testing.T) {
	u := opening(t, "walk.rete", walk)
	if need := u.toolbar.row.MinSize().Width; need > 1280 {
		t.Errorf("the toolbar needs a width of %v", need)
	}
	u.growText(settings.MaxTextSize)
	if need := u.root.MinSize(); need.Width > 1280 || need.Height > 680 {
		t.Errorf("with the largest text, the window needs %v", need)
	}
}

func TestEditorCommand(t *testing.T) {
	t.Setenv("VISUAL", "code --reuse-window")
	if got := editorCommand("/a b.clp"); !slices.Equal(got, []string{"code", "--reuse-window", "/a b.clp"}) {
		t.Errorf("got %q", got)
	}
	t.Setenv("VISUAL", "/usr/bin/vim")
	if got := editorCommand("/a.clp"); strings.Contains(got[0], "vim") {
		t.Errorf("got %q, which needs a terminal", got)
	}
}

func TestAMissingEditorIsReported(t *testing.T) {
	u := opening(t, "walk.rete", walk)
	t.Setenv("VISUAL", filepath.Join(u.dir, "no-such-editor"))
	u.pick(editCommand)
	u.awaitBanner(true)
	u.wantText(u.banner.detail, u.program.files[0])
}
