package parts

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/retescope/retescope/ui/internal/look"
)

const knob = 14 // its diameter

// A Tick marks a place on a Track. Its label is shown if there is room.
type Tick struct {
	At    int
	Label string
}

// A Track is a slider over whole numbers from 0, with marks. Unlike Fyne's, it
// leaves the keyboard's focus, and so the arrow keys, to the window.
type Track struct {
	widget.BaseWidget
	// OnSlide reports the value under the pointer. The caller shows it with Set.
	OnSlide func(int)

	value, last int
	ticks       []Tick
}

// NewTrack returns a Track with no range.
func NewTrack(onSlide func(int)) *Track {
	t := &Track{OnSlide: onSlide}
	t.ExtendBaseWidget(t)
	return t
}

// Set shows a value between 0 and last.
func (t *Track) Set(value, last int, ticks []Tick) {
	t.value, t.last, t.ticks = value, last, ticks
	t.Refresh()
}

// Tapped implements fyne.Tappable.
func (t *Track) Tapped(e *fyne.PointEvent) {
	share := min(max((e.Position.X-knob/2)/max(1, t.Size().Width-knob), 0), 1)
	t.OnSlide(int(math.Round(float64(share) * float64(t.last))))
}

// Dragged implements fyne.Draggable.
func (t *Track) Dragged(e *fyne.DragEvent) { t.Tapped(&e.PointEvent) }

// DragEnd implements fyne.Draggable.
func (t *Track) DragEnd() {}

// Cursor implements desktop.Cursorable.
func (t *Track) Cursor() desktop.Cursor { return desktop.PointerCursor }

// CreateRenderer implements fyne.Widget.
func (t *Track) CreateRenderer() fyne.WidgetRenderer {
	return NewPainter(t, t.paint, func() fyne.Size { return fyne.NewSize(4*knob, BarHeight()+6) })
}

func (t *Track) paint(p *Painter, size fyne.Size) {
	x := func(value int) float32 {
		return knob/2 + (size.Width-knob)*float32(float64(value)/float64(max(1, t.last)))
	}
	y := round(size.Height / 2)
	p.Fill(Box{knob / 2, y - 2, size.Width - knob, 4}, theme.ColorNameInputBorder, 2)
	p.Fill(Box{knob / 2, y - 2, x(t.value) - knob/2, 4}, theme.ColorNamePrimary, 2)

	small := Font{Size: theme.CaptionTextSize() - 2}
	var tickFree, labelFree float32 // where the next of each may stand
	for _, tick := range t.ticks {
		at := x(tick.At)
		if at < tickFree && tick.Label == "" {
			continue
		}
		tickFree = at + 4
		p.Fill(Box{at, y + 3, 1, 4}, look.Muted, 0)
		if width := small.Width(tick.Label); width > 0 && at-width/2 >= labelFree && at+width/2 < size.Width {
			p.Text(Box{at - width/2, y - 4 - small.Leading(), 0, small.Leading()}, tick.Label, small, look.Muted)
			labelFree = at + width/2 + 12
		}
	}
	p.Fill(Box{x(t.value) - knob/2, y - knob/2, knob, knob}, theme.ColorNamePrimary, knob/2)
	p.Fill(Box{x(t.value) - 3, y - 3, 6, 6}, theme.ColorNameBackground, 3)
}
