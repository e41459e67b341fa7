package netview

import (
	"image"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/layout"
)

const (
	minimapInset       = 8
	minimapLeastHeight = 28 // a very wide network still gives something to click
)

// A minimap shows the whole network in a corner while part of it is out of view.
type minimap struct {
	view           *View
	painter        layout.Painter
	box            *fyne.Container
	picture        *canvas.Raster
	border, window *canvas.Rectangle

	scene  *layout.Scene // what the picture last showed
	theme  layout.Theme
	zoom   float64
	corner vector // the point of the scene at the top left
}

func newMinimap(v *View) *minimap {
	m := &minimap{view: v, zoom: 1, border: canvas.NewRectangle(color.Transparent), window: canvas.NewRectangle(color.Transparent)}
	m.picture = canvas.NewRaster(func(w, h int) image.Image {
		port := layout.Viewport{Size: image.Pt(w, h), X: m.corner.x, Y: m.corner.y, Density: m.zoom * float64(w) / float64(max(m.box.Size().Width, 1))}
		return m.painter.Paint(m.scene, port, m.theme, layout.Overlay{})
	})
	m.border.StrokeWidth, m.window.StrokeWidth = 1, 2
	m.box = container.NewWithoutLayout(m.picture, m.border, m.window)
	m.box.Hide()
	return m
}

func (m *minimap) place(room fyne.Size) {
	v := m.view
	const slack = 20 // the scene's own margin may be out of view
	if v.scene == nil || v.scene.Bounds().Inset(slack).In(v.inView()) {
		m.box.Hide()
		return
	}
	whole := v.scene.Bounds()
	m.zoom = fitZoom(v.scene, fyne.NewSize(min(room.Width*0.35, 280), min(room.Height*0.25, 130)))
	size := fyne.NewSize(float32(float64(whole.Dx())*m.zoom), max(float32(float64(whole.Dy())*m.zoom), minimapLeastHeight))
	m.corner = vector{0, middle(whole).y - float64(size.Height)/2/m.zoom}
	m.box.Move(fyne.NewPos(room.Width-size.Width-minimapInset, room.Height-size.Height-minimapInset))
	for _, o := range []fyne.CanvasObject{m.box, m.picture, m.border} {
		o.Resize(size)
	}
	if m.scene != v.scene || m.theme != colours(v) {
		m.scene, m.theme = v.scene, colours(v)
		m.picture.Refresh()
	}

	seen := v.inView().Intersect(whole)
	m.window.Move(fyne.NewPos(float32(float64(seen.Min.X)*m.zoom), float32((float64(seen.Min.Y)-m.corner.y)*m.zoom)))
	m.window.Resize(fyne.NewSize(max(float32(float64(seen.Dx())*m.zoom), 4), max(float32(float64(seen.Dy())*m.zoom), 4)))
	m.border.StrokeColor = theme.ColorForWidget(theme.ColorNamePlaceHolder, v)
	m.window.StrokeColor = theme.ColorForWidget(theme.ColorNamePrimary, v)
	m.box.Show()
	m.border.Refresh()
	m.window.Refresh()
}

// toScene returns the point of the scene for a position in the view, and whether the map is there.
func (m *minimap) toScene(p fyne.Position) (vector, bool) {
	p = p.Subtract(m.box.Position())
	inside := m.box.Visible() && p.X >= 0 && p.Y >= 0 && p.X <= m.box.Size().Width && p.Y <= m.box.Size().Height
	return vector{m.corner.x + float64(p.X)/m.zoom, m.corner.y + float64(p.Y)/m.zoom}, inside
}
