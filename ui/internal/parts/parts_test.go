package parts

import (
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/ui/internal/look"
)

func start(t *testing.T) { test.NewTempApp(t).Settings().SetTheme(look.Theme{TextSize: 13}) }

func drawn(text string) (texts []*canvas.Text) {
	p := NewProse(theme.SizeNameSubHeadingText, 2, Phrase{Text: text})
	p.Resize(fyne.NewSize(200, p.MinSize().Height))
	for _, o := range test.WidgetRenderer(p).Objects() {
		texts = append(texts, o.(*canvas.Text))
	}
	return texts
}

func TestProseWrapsThenShrinksThenIsCut(t *testing.T) {
	start(t)
	for _, c := range []struct {
		words, lines int
		size         float32
		cut          bool
	}{{2, 1, 15, false}, {8, 2, 15, false}, {12, 2, 12, false}, {500, 2, 12, true}} {
		texts := drawn(strings.Repeat("word ", c.words))
		last := texts[len(texts)-1]
		if len(texts) != c.lines || last.TextSize != c.size || strings.HasSuffix(last.Text, "…") != c.cut {
			t.Errorf("%d words: %d lines of size %v, ending in %q", c.words, len(texts), last.TextSize, last.Text)
		}
	}
}

func TestProseSetsOperatorsInTheFontThatHasThem(t *testing.T) {
	start(t)
	texts := drawn("1 ≠ 2")
	if len(texts) != 3 || texts[0].TextStyle.Monospace || !texts[1].TextStyle.Monospace {
		t.Errorf("drew %+v", texts)
	}
}

func TestEntryRecallsItsHistoryAndKeepsTheDraft(t *testing.T) {
	start(t)
	e := NewEntry("", nil)
	for _, line := range []string{"one", "two", "two", ""} {
		e.SetText(line)
		e.Take()
	}
	e.SetText("draft")
	var got []string
	for _, key := range []fyne.KeyName{fyne.KeyUp, fyne.KeyUp, fyne.KeyUp, fyne.KeyDown, fyne.KeyDown} {
		e.TypedKey(&fyne.KeyEvent{Name: key})
		got = append(got, e.Text)
	}
	if want := []string{"two", "one", "one", "two", "draft"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestSplitFollowsADragAndKeepsRoomForBothPanes(t *testing.T) {
	start(t)
	first, second := Ems(10, Line()), Ems(10, Line())
	var share float64
	split := Split(true, 0.5, func(to float64) { share = to }, first, second)
	split.Resize(fyne.NewSize(1000, 100))
	drag := func(by float32) {
		split.Objects[2].(fyne.Draggable).Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: fyne.NewPos(by+grip/2, 0)}})
	}
	if drag(250); first.Size().Width != 750 || share != 0.75 {
		t.Errorf("the first pane is %v wide, and its share is %v", first.Size().Width, share)
	}
	if drag(900); second.Size().Width != 130 {
		t.Errorf("the second pane is %v wide", second.Size().Width)
	}
}
