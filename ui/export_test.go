package ui

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
)

func TestEveryExportLeavesTheCursorWhereItWas(t *testing.T) {
	u := opening(t, "count.rete", "facts n(1)\n[Up] if n(?n), ?n < 2 add n(?n + 1)\n")
	for range 3 {
		u.press(fyne.KeyRight)
	}
	for i, want := range []struct{ name, content string }{
		{"count.html", "<title>count.rete"}, {"count.gif", "GIF89a"}, {"count.svg", "Cycle 0 · step 3"}, {"count.png", "PNG"}, {"count.dot", "digraph"},
	} {
		u.pick(exportCommands()[i].label)
		u.press(fyne.KeyReturn)
		content, err := os.ReadFile(filepath.Join(u.dir, want.name))
		if err != nil || !strings.Contains(string(content), want.content) {
			t.Errorf("%s: %v, %.40q", want.name, err, content)
		}
		if u.dialog != nil || u.now.status.Step != 3 || u.network.news != "Exported "+want.name {
			t.Errorf("%s: at step %d, with the dialog %v and the news %q", want.name, u.now.status.Step, u.dialog, u.network.news)
		}
	}
}

func TestAnExportThatNeverEndsCanBeCancelled(t *testing.T) {
	u := opening(t, "spin.clp", "(defrule spin => (while TRUE do))")
	u.exportTo(filepath.Join(u.dir, "spin.html"))
	u.await("the rule to fire", func() bool { return u.now.status.Cycles == 1 })
	u.press(fyne.KeyEscape)
	if _, err := os.Stat(filepath.Join(u.dir, "spin.html")); err == nil || u.dialog != nil || u.now.status.Step != 0 {
		t.Errorf("at step %d, with the dialog %v; looking for the file gives %v", u.now.status.Step, u.dialog, err)
	}
}
