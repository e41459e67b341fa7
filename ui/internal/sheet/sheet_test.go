package sheet

import (
	"fmt"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"

	"github.com/retescope/retescope/ui/internal/look"
)

// numbers returns a sheet of numbered rows, and the count of rows that it has asked for.
func numbers(t *testing.T, n, reveal int) (*Sheet, *int) {
	test.NewTempApp(t).Settings().SetTheme(look.Theme{TextSize: 13})
	s, asked := New(), new(int)
	s.Resize(fyne.NewSize(200, 100))
	s.Set(Content{Columns: []Column{{}}, Len: n, Empty: "nothing", Row: func(i int) Row {
		*asked++
		return Row{Cells: []Cell{{{Text: "row "}, {Text: fmt.Sprint(i)}}}}
	}}, reveal)
	return s, asked
}

// whole returns the texts that lie wholly within the sheet.
func whole(s *Sheet) (texts []string) {
	for _, o := range test.WidgetRenderer(s).Objects() {
		if text, ok := o.(*canvas.Text); ok && text.Position().Y+text.Size().Height <= s.Size().Height {
			texts = append(texts, text.Text)
		}
	}
	return texts
}

func TestTheLastOfManyRowsIsDrawnWholeAndAlone(t *testing.T) {
	s, asked := numbers(t, 50_000_000, 49_999_999)
	if got := whole(s); !slices.Contains(got, "row 49999999") || *asked > 20 {
		t.Errorf("drew %q after asking for %d rows", got, *asked)
	}
}

func TestNeighboursOfOneColourAreDrawnTogether(t *testing.T) {
	s, _ := numbers(t, 0, -1)
	cell := Cell{{Text: "  "}, {Text: "("}, {Text: "a"}, {Text: " ", Color: "name"}, {Text: "b "}, {Text: "?x", Color: "primary"}, {Text: ")"}}
	s.Set(Content{Columns: []Column{{}}, Len: 1, Row: func(int) Row { return Row{Cells: []Cell{cell}} }}, -1)
	if got, want := whole(s), []string{"(a b", "?x", ")"}; !slices.Equal(got, want) {
		t.Errorf("drew %q, want %q", got, want)
	}
}

func TestDraggingTheBarReachesBothEnds(t *testing.T) {
	s, _ := numbers(t, 1_000_000, -1)
	for _, c := range []struct {
		y    float32
		want string
	}{{100, "row 999999"}, {0, "row 0"}} {
		s.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: fyne.NewPos(197, c.y)}})
		if got := whole(s); !slices.Contains(got, c.want) {
			t.Errorf("at %v, drew %q", c.y, got)
		}
	}
}

func TestClicksAndKeysChooseRows(t *testing.T) {
	s, _ := numbers(t, 3, -1)
	var hits []Hit
	var keys []fyne.KeyName
	s.OnChoose = func(h Hit) { hits = append(hits, h) }
	s.OnKey = func(e *fyne.KeyEvent) { keys = append(keys, e.Name) }
	test.TapAt(s, fyne.NewPos(margin+4.5*charWidth(), 1.5*rowHeight()))
	test.TapAt(s, fyne.NewPos(20, 95)) // below the last row
	for _, key := range []fyne.KeyName{fyne.KeyDown, fyne.KeyDown, fyne.KeyRight} {
		s.TypedKey(&fyne.KeyEvent{Name: key})
	}
	if want := []Hit{{1, 0, 1}, {2, 0, -1}, {2, 0, -1}}; !slices.Equal(hits, want) {
		t.Errorf("chose %v, want %v", hits, want)
	}
	if !slices.Equal(keys, []fyne.KeyName{fyne.KeyRight}) {
		t.Errorf("passed on %v", keys)
	}
}

func TestNoRowsShowAPlaceholder(t *testing.T) {
	s, _ := numbers(t, 0, 0)
	if got := whole(s); !slices.Equal(got, []string{"nothing"}) {
		t.Errorf("drew %q", got)
	}
}

func TestTidy(t *testing.T) {
	got := tidy(Cell{{Text: "ab\tc\x1b"}, {Text: "défgh"}, {Text: "never"}}, 12)
	if want := (Cell{{Text: "ab      c·"}, {Text: "dé…", index: 1}}); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestWrapBreaksAtSpacesAndLosesNothing(t *testing.T) {
	var got []string
	for _, line := range wrap(tidy(Cell{{Text: " one two "}, {Text: "three abcdefghijklmnop"}}, 99), 12) {
		got = append(got, line[0].Text+Row{Cells: []Cell{line}}.String())
	}
	if want := []string{"one two", "   three", "   abcdefghi", "   jklmnop"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTheEndOfAWrappedLastRowCanBeReached(t *testing.T) {
	s, _ := numbers(t, 0, -1)
	s.Set(Content{Columns: []Column{{}}, Len: 100, Row: func(i int) Row {
		return Row{Wrap: true, Cells: []Cell{{{Text: "some words that fill a line "}, {Text: fmt.Sprint(i)}}}}
	}}, -1)
	s.Scrolled(&fyne.ScrollEvent{Scrolled: fyne.NewDelta(0, -1e5)})
	if got := whole(s); !slices.Contains(got, "line 99") {
		t.Errorf("drew %q", got)
	}
}

func TestARevealedRowStaysInViewWhenTheSheetShrinks(t *testing.T) {
	s, _ := numbers(t, 5, 4)
	s.Resize(fyne.NewSize(200, 45))
	if got := whole(s); !slices.Contains(got, "row 4") {
		t.Errorf("drew %q", got)
	}
}
