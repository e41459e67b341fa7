package parts

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/retescope/retescope/ui/internal/look"
)

// A Shape is a way to draw Segments.
type Shape uint8

// The shapes.
const (
	Tabs   Shape = iota // the chosen label is underlined
	Switch              // the chosen label is raised from a groove
	Chain               // arrows join the labels, and the chosen one is filled
)

// Segments are a row of labels, of which at most one is chosen.
// They never take the keyboard's focus: each choice is also in a menu.
type Segments struct {
	widget.BaseWidget
	// OnTap reports a click on a label. The caller makes the choice with Choose.
	OnTap func(int)

	shape  Shape
	labels []string
	chosen int
}

// NewSegments returns Segments with the first label chosen.
func NewSegments(shape Shape, labels ...string) *Segments {
	s := &Segments{shape: shape, labels: labels}
	s.ExtendBaseWidget(s)
	return s
}

// Chosen returns the index of the chosen label.
func (s *Segments) Chosen() int { return s.chosen }

// Choose picks out a label, or with -1 none.
func (s *Segments) Choose(i int) {
	if s.chosen != i {
		s.chosen = i
		s.Refresh()
	}
}

// SetLabel changes one label.
func (s *Segments) SetLabel(i int, label string) {
	if s.labels[i] != label {
		s.labels[i] = label
		s.Refresh()
	}
}

// Tapped implements fyne.Tappable.
func (s *Segments) Tapped(e *fyne.PointEvent) {
	for i, b := range s.boxes() {
		if s.OnTap != nil && e.Position.X >= b.X && e.Position.X < b.X+b.W {
			s.OnTap(i)
		}
	}
}

// Cursor implements desktop.Cursorable.
func (s *Segments) Cursor() desktop.Cursor {
	if s.OnTap == nil {
		return desktop.DefaultCursor
	}
	return desktop.PointerCursor
}

// CreateRenderer implements fyne.Widget.
func (s *Segments) CreateRenderer() fyne.WidgetRenderer {
	return NewPainter(s, s.paint, func() fyne.Size {
		last := s.boxes()[len(s.labels)-1]
		return fyne.NewSize(last.X+last.W, BarHeight())
	})
}

// BarHeight returns the height of a pane's title.
func BarHeight() float32 { return Caption().Leading() + 12 }

func strong() Font { return Font{theme.CaptionTextSize(), fyne.TextStyle{Bold: true}} }

func (s *Segments) boxes() []Box {
	boxes := make([]Box, len(s.labels))
	var x float32
	for i, label := range s.labels {
		boxes[i] = Box{X: x, W: round(strong().Width(label)) + 16, H: s.Size().Height}
		x += boxes[i].W
		if s.shape == Chain {
			x += theme.CaptionTextSize()
		}
	}
	return boxes
}

func (s *Segments) paint(p *Painter, size fyne.Size) {
	height := Caption().Leading() + 6
	top := round((size.Height - height) / 2)
	if s.shape == Switch {
		p.Fill(Box{0, top, size.Width, height}, theme.ColorNameButton, 6)
	}
	for i, b := range s.boxes() {
		font, color := Caption(), look.Muted
		if i == s.chosen {
			font, color = strong(), theme.ColorNameForeground
			switch {
			case s.shape == Switch:
				p.Fill(Box{b.X + 2, top + 2, b.W - 4, height - 4}, theme.ColorNameBackground, 4)
			case s.shape == Chain:
				p.Fill(Box{b.X, top, b.W, height}, theme.ColorNamePrimary, height/2)
				color = theme.ColorNameForegroundOnPrimary
			case len(s.labels) > 1:
				p.Fill(Box{b.X + 6, b.H - 2, b.W - 12, 2}, theme.ColorNamePrimary, 0)
			}
		}
		if s.shape == Chain && i > 0 {
			p.Text(Box{b.X - (theme.CaptionTextSize()+Code().Width("▸"))/2, 0, 0, b.H}, "▸", Code(), look.Muted)
		}
		p.Text(Box{b.X + (b.W-font.Width(s.labels[i]))/2, 0, 0, b.H}, s.labels[i], font, color)
	}
}
