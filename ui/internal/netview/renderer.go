package netview

import (
	"image"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/retescope/retescope/layout"
)

// A renderer draws the network as one Raster: Fyne has no curves, and is slow with thousands of objects.
type renderer struct {
	view    *View
	painter layout.Painter
	picture *canvas.Raster
	minimap *minimap
	focus   *canvas.Rectangle
	note    *widget.Label
	plate   *canvas.Rectangle // behind the note
}

func newRenderer(v *View) *renderer {
	r := &renderer{
		view: v, minimap: newMinimap(v), note: widget.NewLabel(""),
		focus: canvas.NewRectangle(color.Transparent), plate: canvas.NewRectangle(color.Transparent),
	}
	r.picture = canvas.NewRaster(r.paint)
	r.picture.ScaleMode = canvas.ImageScaleFastest // it is drawn at the size that is asked for
	r.note.Alignment, r.note.Wrapping = fyne.TextAlignCenter, fyne.TextWrapWord
	r.focus.StrokeWidth = 2
	r.focus.Hide()
	r.plate.Hide()
	return r
}

func (r *renderer) paint(w, h int) image.Image {
	v := r.view
	corner := v.toScene(fyne.Position{})
	port := layout.Viewport{
		Size: image.Pt(w, h), X: corner.x, Y: corner.y,
		Zoom: v.zoom, Density: float64(w) / float64(max(v.Size().Width, 1)),
	}
	o := v.shown
	o.Hovered = v.hovered
	return r.painter.Paint(v.scene, port, colours(v), o)
}

// Theme returns the theme that the view is drawn in.
func (v *View) Theme() layout.Theme { return colours(v) }

// colours goes by the theme's background, since a theme may ignore the system's variant.
func colours(v fyne.Widget) layout.Theme {
	if grey, _, _, _ := color.GrayModel.Convert(theme.ColorForWidget(theme.ColorNameBackground, v)).RGBA(); grey < 0x8000 {
		return layout.Dark
	}
	return layout.Light
}

func (r *renderer) refreshPicture() { r.picture.Refresh() }

func (r *renderer) Layout(size fyne.Size) {
	r.view.constrain()
	r.picture.Resize(size)
	r.focus.Resize(size)
	r.minimap.place(size)
	r.note.Resize(fyne.NewSize(size.Width, r.note.MinSize().Height))
	r.plate.Resize(fyne.NewSize(size.Width, r.note.MinSize().Height))
}

func (r *renderer) Refresh() {
	v := r.view
	if r.note.Text != v.note {
		r.note.SetText(v.note)
	}
	r.plate.FillColor, r.plate.Hidden = theme.ColorForWidget(theme.ColorNameHeaderBackground, v), v.note == ""
	r.focus.StrokeColor, r.focus.Hidden = theme.ColorForWidget(theme.ColorNamePrimary, v), !v.focused
	r.Layout(v.Size())
	r.plate.Refresh()
	r.focus.Refresh()
	r.refreshPicture()
}

func (r *renderer) MinSize() fyne.Size { return fyne.NewSize(160, 120) }

func (r *renderer) Objects() []fyne.CanvasObject {
	return []fyne.CanvasObject{r.picture, r.minimap.box, r.plate, r.note, r.focus}
}

func (r *renderer) Destroy() {}
