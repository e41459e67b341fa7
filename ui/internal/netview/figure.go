package netview

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"github.com/retescope/retescope/layout"
	"github.com/retescope/retescope/trace"
)

// A figure is a still picture about a network, in the colours of a View.
type figure struct {
	widget.BaseWidget
	raster *canvas.Raster
}

// NewFigure returns a picture that is drawn by a Painter's PaintLegend or PaintSketch.
// It asks for the network whenever it is drawn.
func NewFigure(paint func(*layout.Painter, *trace.Network, image.Point, layout.Theme) *image.RGBA, net func() *trace.Network) fyne.CanvasObject {
	f, painter := new(figure), new(layout.Painter)
	f.raster = canvas.NewRaster(func(w, h int) image.Image { return paint(painter, net(), image.Pt(w, h), colours(f)) })
	f.ExtendBaseWidget(f)
	return f
}

func (f *figure) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(f.raster) }
