package parts

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// grip is the width of the band around a divider that can be dragged.
const grip = 7

// A divider is the hairline between two panes, and the layout that places them.
type divider struct {
	widget.BaseWidget
	across  bool
	offset  float64
	moved   func(float64)
	split   *fyne.Container
	hovered bool
	folded  bool // the second pane gets no more room than it must have
}

// Split puts two panes side by side if across is set, or else one above the other.
// The first gets a share of the room, which moved reports as the user changes it.
// A hidden pane leaves its room to the other.
func Split(across bool, share float64, moved func(float64), first, second fyne.CanvasObject) *fyne.Container {
	d := &divider{across: across, offset: share, moved: moved}
	d.ExtendBaseWidget(d)
	d.split = container.New(splitLayout{d}, first, second, d)
	return d.split
}

// Fold gives the second pane of a Split the least room, or its share again, from the next layout on.
func Fold(split *fyne.Container, folded bool) { split.Layout.(splitLayout).d.folded = folded }

// turn swaps the axes of a vertical split, so that one piece of code serves both.
func (d *divider) turn(x, y float32) (float32, float32) {
	if d.across {
		return x, y
	}
	return y, x
}

func (d *divider) Dragged(e *fyne.DragEvent) {
	if d.folded {
		return
	}
	at, _ := d.turn(d.Position().Add(e.Position).Components())
	length, _ := d.turn(d.split.Size().Components())
	d.offset = float64(min(max(at/length, 0), 1))
	d.moved(d.offset)
	Relayout(d.split)
}

func (d *divider) DragEnd()                       {}
func (d *divider) MouseMoved(*desktop.MouseEvent) {}
func (d *divider) MouseIn(*desktop.MouseEvent)    { d.hovered = true; d.Refresh() }
func (d *divider) MouseOut()                      { d.hovered = false; d.Refresh() }

func (d *divider) Cursor() desktop.Cursor {
	if d.across {
		return desktop.HResizeCursor
	}
	return desktop.VResizeCursor
}

func (d *divider) CreateRenderer() fyne.WidgetRenderer {
	return NewPainter(d, func(p *Painter, size fyne.Size) {
		_, breadth := d.turn(size.Components())
		width, color := float32(1), theme.ColorNameInputBorder
		if d.hovered {
			width, color = 3, theme.ColorNamePrimary
		}
		var b Box
		b.X, b.Y = d.turn((grip-width)/2, 0)
		b.W, b.H = d.turn(width, breadth)
		p.Fill(b, color, 0)
	}, func() fyne.Size { return fyne.NewSquareSize(grip) })
}

type splitLayout struct{ d *divider }

func (l splitLayout) MinSize(objects []fyne.CanvasObject) fyne.Size {
	length1, breadth1 := l.d.turn(objects[0].MinSize().Components())
	length2, breadth2 := l.d.turn(objects[1].MinSize().Components())
	return fyne.NewSize(l.d.turn(length1+1+length2, max(breadth1, breadth2)))
}

func (l splitLayout) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	length, breadth := l.d.turn(size.Components())
	least1, _ := l.d.turn(objects[0].MinSize().Components())
	least2, _ := l.d.turn(objects[1].MinSize().Components())
	at := round(max(least1, min(length*float32(l.d.offset), length-1-least2)))
	if l.d.folded {
		at = round(length - 1 - least2)
	}
	if !objects[0].Visible() {
		at = -1
	} else if !objects[1].Visible() {
		at = length
	}
	SetVisible(l.d, objects[0].Visible() && objects[1].Visible())
	for i, part := range [][2]float32{{0, at}, {at + 1, length - at - 1}, {at - grip/2, grip}} {
		objects[i].Move(fyne.NewPos(l.d.turn(part[0], 0)))
		objects[i].Resize(fyne.NewSize(l.d.turn(part[1], breadth)))
	}
}
