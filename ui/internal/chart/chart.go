// Package chart draws a few series of numbers as lines or as bars.
// Series differ in their markers as well as in colour.
package chart

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
)

// A Series is a named run of values, none of them negative.
type Series struct {
	Name string
	// X places each value of a line, and rises. Bars stand at their Categories instead.
	X, Y []float64
}

// Data is what a Chart shows.
type Data struct {
	Series []Series
	// Categories makes it a bar chart, with one group of bars for each.
	Categories     []string
	XLabel, YLabel string
	// Log makes the vertical axis logarithmic from 1 on, with 0 at its foot.
	Log bool
	// Marked draws a vertical line at Mark.
	Marked bool
	Mark   float64
}

// A Chart draws Data with axes and a legend.
type Chart struct {
	widget.BaseWidget
	// OnPick, if set, reports the x of a click or a drag on lines.
	OnPick func(x float64)

	data  Data
	frame frame // as last drawn
}

// New returns an empty Chart.
func New() *Chart {
	c := new(Chart)
	c.ExtendBaseWidget(c)
	return c
}

// Set replaces what is shown.
func (c *Chart) Set(d Data) {
	c.data = d
	c.Refresh()
}

// Data returns what is shown.
func (c *Chart) Data() Data { return c.data }

func (c *Chart) picks() bool { return c.OnPick != nil && c.data.Categories == nil && c.frame.W > 0 }

// Tapped implements fyne.Tappable.
func (c *Chart) Tapped(e *fyne.PointEvent) {
	if f := c.frame; c.picks() {
		c.OnPick(f.x.low + float64(min(max((e.Position.X-f.X)/f.W, 0), 1))*(f.x.high-f.x.low))
	}
}

// Dragged implements fyne.Draggable.
func (c *Chart) Dragged(e *fyne.DragEvent) { c.Tapped(&e.PointEvent) }

// DragEnd implements fyne.Draggable.
func (c *Chart) DragEnd() {}

// Cursor implements desktop.Cursorable.
func (c *Chart) Cursor() desktop.Cursor {
	if c.picks() {
		return desktop.PointerCursor
	}
	return desktop.DefaultCursor
}
