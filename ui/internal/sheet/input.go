package sheet

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
)

// An axis is the scroll bar that a drag has hold of.
type axis uint8

const (
	noAxis axis = iota
	vertical
	horizontal
)

// reach is how far from its edge a scroll bar can be caught.
const reach = 16

// rowAt returns the row at a height, or -1.
func (s *Sheet) rowAt(y float32) int {
	line := int((y - s.headerHeight()) / rowHeight())
	if y < s.headerHeight() || line >= len(s.lines) {
		return -1
	}
	return s.lines[line]
}

// Tapped implements fyne.Tappable.
func (s *Sheet) Tapped(e *fyne.PointEvent) {
	if c := fyne.CurrentApp().Driver().CanvasForObject(s); c != nil {
		c.Focus(s)
	}
	hit := Hit{Row: s.rowAt(e.Position.Y), Run: -1}
	for _, run := range s.placed {
		if at := e.Position.SubtractXY(run.box.X, run.box.Y); at.X >= 0 && at.X < run.box.W && at.Y >= 0 && at.Y < run.box.H {
			hit = run.hit
		}
	}
	if hit.Row >= 0 {
		s.choose(hit)
	} else if e.Position.Y < s.headerHeight() && s.OnHeader != nil && len(s.widths) > 0 {
		s.OnHeader(s.columnAt(e.Position.X))
	}
}

// columnAt returns the column at a place, or the nearest.
func (s *Sheet) columnAt(x float32) int {
	end := margin - s.left - gap/2*charWidth()
	for i, width := range s.widths {
		if end += (width + gap) * charWidth(); x < end {
			return i
		}
	}
	return len(s.widths) - 1
}

func (s *Sheet) choose(hit Hit) {
	s.caret = hit.Row
	s.Refresh()
	if s.OnChoose != nil {
		s.OnChoose(hit)
	}
}

// TappedSecondary implements fyne.SecondaryTappable.
func (s *Sheet) TappedSecondary(e *fyne.PointEvent) {
	if row := s.rowAt(e.Position.Y); row >= 0 && s.OnMenu != nil {
		s.OnMenu(row, e.AbsolutePosition)
	}
}

// Scrolled implements fyne.Scrollable, which also makes Fyne clip the sheet.
func (s *Sheet) Scrolled(e *fyne.ScrollEvent) {
	s.wheel -= 2 * e.Scrolled.DY / rowHeight()
	rows := int(s.wheel)
	s.wheel -= float32(rows)
	s.top += rows
	s.left -= 2 * e.Scrolled.DX
	s.hovered, s.wanted = -1, -1
	s.Refresh()
}

// Dragged implements fyne.Draggable, for the scroll bars.
func (s *Sheet) Dragged(e *fyne.DragEvent) {
	size, from := s.Size(), e.Position.Subtract(e.Dragged)
	switch {
	case s.drag != noAxis:
	case from.X > size.Width-reach && s.lastTop > 0:
		s.drag = vertical
	default:
		s.drag = horizontal
	}
	s.wanted = -1
	switch {
	case s.drag == vertical:
		track := size.Height - s.headerHeight()
		_, length := s.rowThumb()
		share := (e.Position.Y - s.headerHeight() - length/2) / max(1, track-length)
		s.top = int(math.Round(float64(share) * float64(s.lastTop)))
	case from.Y > size.Height-reach:
		s.left += e.Dragged.DX * s.fullWidth() / size.Width
	default:
		s.left -= e.Dragged.DX
	}
	s.Refresh()
}

// DragEnd implements fyne.Draggable.
func (s *Sheet) DragEnd() { s.drag = noAxis }

// MouseIn implements desktop.Hoverable.
func (s *Sheet) MouseIn(e *desktop.MouseEvent) { s.MouseMoved(e) }

// MouseMoved implements desktop.Hoverable.
func (s *Sheet) MouseMoved(e *desktop.MouseEvent) { s.hover(s.rowAt(e.Position.Y)) }

// MouseOut implements desktop.Hoverable.
func (s *Sheet) MouseOut() { s.hover(-1) }

func (s *Sheet) hover(row int) {
	if s.hovered != row && s.OnChoose != nil {
		s.hovered = row
		s.Refresh()
	}
}

// FocusGained implements fyne.Focusable.
func (s *Sheet) FocusGained() {
	s.focused = true
	s.Refresh()
}

// FocusLost implements fyne.Focusable.
func (s *Sheet) FocusLost() {
	s.focused = false
	s.Refresh()
}

// TypedRune implements fyne.Focusable.
func (s *Sheet) TypedRune(rune) {}

// TypedKey implements fyne.Focusable.
func (s *Sheet) TypedKey(e *fyne.KeyEvent) {
	by, moves := map[fyne.KeyName]int{fyne.KeyUp: -1, fyne.KeyDown: 1, fyne.KeyPageUp: -s.page(), fyne.KeyPageDown: s.page()}[e.Name]
	switch {
	case !moves && s.OnKey != nil:
		s.OnKey(e)
	case moves && s.content.Len > 0:
		row := s.caret + by
		if s.caret < s.top || s.caret > s.top+s.page() {
			row = s.top // the caret has been scrolled away, so start from what is in view
		}
		s.wanted = max(0, min(row, s.content.Len-1))
		s.choose(Hit{Row: s.wanted, Run: -1})
	}
}
