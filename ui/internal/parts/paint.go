// Package parts has the small widgets from which the panes are built.
package parts

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/ui/internal/look"
)

// A Box is a rectangle within a widget.
type Box struct{ X, Y, W, H float32 }

// A Font is a size and style of text.
type Font struct {
	Size  float32
	Style fyne.TextStyle
}

// Caption returns the font of titles and labels.
func Caption() Font { return Font{Size: theme.CaptionTextSize()} }

// Code returns the font of source text and tables.
func Code() Font { return monospace(theme.CaptionTextSize()) }

func monospace(size float32) Font { return Font{size, fyne.TextStyle{Monospace: true}} }

// Width measures text.
func (f Font) Width(text string) float32 { return fyne.MeasureText(text, f.Size, f.Style).Width }

// Leading returns the height of a line, in whole units so that text stays sharp.
func (f Font) Leading() float32 { return round(f.Size * 1.5) }

func round(v float32) float32 { return float32(math.Round(float64(v))) }

// A Painter renders a widget by drawing it afresh at each refresh, reusing the
// canvas objects of the last drawing.
type Painter struct {
	owner   fyne.Widget
	paint   func(*Painter, fyne.Size)
	minSize func() fyne.Size

	objects        []fyne.CanvasObject
	texts          []*canvas.Text
	rects          []*canvas.Rectangle
	nTexts, nRects int
}

// NewPainter returns the renderer of a widget that paint draws.
func NewPainter(owner fyne.Widget, paint func(*Painter, fyne.Size), minSize func() fyne.Size) *Painter {
	return &Painter{owner: owner, paint: paint, minSize: minSize}
}

// Layout implements fyne.WidgetRenderer.
func (p *Painter) Layout(size fyne.Size) {
	p.objects, p.nTexts, p.nRects = p.objects[:0], 0, 0
	if size.Width > 0 && size.Height > 0 {
		p.paint(p, size)
	}
}

// Refresh implements fyne.WidgetRenderer.
func (p *Painter) Refresh() {
	p.Layout(p.owner.Size())
	canvas.Refresh(p.owner)
}

// MinSize implements fyne.WidgetRenderer.
func (p *Painter) MinSize() fyne.Size { return p.minSize() }

// Objects implements fyne.WidgetRenderer.
func (p *Painter) Objects() []fyne.CanvasObject { return p.objects }

// Destroy implements fyne.WidgetRenderer.
func (p *Painter) Destroy() {}

// Fill draws a box with rounded corners. No colour draws nothing.
func (p *Painter) Fill(b Box, color fyne.ThemeColorName, radius float32) {
	if color == "" {
		return
	}
	if p.nRects == len(p.rects) {
		p.rects = append(p.rects, new(canvas.Rectangle))
	}
	r := p.rects[p.nRects]
	p.nRects++
	r.FillColor, r.CornerRadius = look.Color(color), radius
	p.place(r, b)
}

// Text draws text from the left of a box, centred in its height. No colour is the foreground.
func (p *Painter) Text(b Box, text string, font Font, color fyne.ThemeColorName) {
	if color == "" {
		color = theme.ColorNameForeground
	}
	if p.nTexts == len(p.texts) {
		p.texts = append(p.texts, new(canvas.Text))
	}
	t := p.texts[p.nTexts]
	p.nTexts++
	t.Text, t.TextSize, t.TextStyle, t.Color = text, font.Size, font.Style, look.Color(color)
	// Fonts differ in the room above and below their letters, so it is the baseline that is placed.
	size, ascent := fyne.CurrentApp().Driver().RenderedTextSize(text, font.Size, font.Style, nil)
	baseline := round(b.Y + b.H/2 + font.Size*0.36)
	p.place(t, Box{b.X, baseline - float32(math.Ceil(float64(ascent))), size.Width, size.Height})
}

func (p *Painter) place(o fyne.CanvasObject, b Box) {
	o.Move(fyne.NewPos(round(b.X), round(b.Y)))
	o.Resize(fyne.NewSize(round(b.X+b.W)-round(b.X), b.H))
	p.objects = append(p.objects, o)
}
