package ui

import (
	"os"
	"path/filepath"
	"testing"

	"fyne.io/fyne/v2"
)

func TestASavedRecordingOpensWithoutItsFile(t *testing.T) {
	u := opening(t, "count.rete", "facts n(1)\n[Up] if n(?n), ?n < 3 add n(?n + 1)\n")
	u.press(fyne.KeyEnd)
	u.pick("Save the recording…")
	u.press(fyne.KeyReturn)
	path := filepath.Join(u.dir, "count.rtrace")
	content, err := os.ReadFile(path)
	if err != nil || u.network.news != "Saved count.rtrace" {
		t.Fatalf("%v, and the news are %q", err, u.network.news)
	}

	u.pick("Save the recording…")
	u.press(fyne.KeyReturn)
	if u.dialog == nil {
		t.Error("the file was replaced unasked")
	}
	u.press(fyne.KeyEscape)

	u.open(program{files: []string{save(t, filepath.Join(t.TempDir(), "cut.rtrace"), string(content[:len(content)-3]))}})
	u.settle()
	u.wantText(u.banner.heading, "the recording is damaged after step")
	u.wantText(u.banner.detail, "What is intact is shown.")
	u.press(fyne.KeyEnd)
	u.want(rows(u.facts.sheet), "n(1)", "n(2)", "n(3)")
}
