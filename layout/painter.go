package layout

import (
	"image"
	"slices"

	"github.com/retescope/retescope/layout/internal/paint"
)

// A Viewport says which part of a scene an image shows.
type Viewport struct {
	// Size is that of the image, in pixels.
	Size image.Point
	// X and Y are the point of the scene at the top left corner.
	X, Y float64
	// Zoom is 1 at natural size. Density is the number of pixels to a scene unit
	// at that size: 2 on a typical high-resolution screen. Zero stands for 1 in both.
	Zoom, Density float64
}

// A Painter draws frames for a screen. It keeps its lettering and the picture
// under the overlay from one frame to the next. The zero Painter is ready for
// use by one goroutine.
type Painter struct {
	raster       paint.Raster
	under, frame image.RGBA
	underOf      underlay
}

type underlay struct {
	scene *Scene
	view  Viewport
	theme Theme
}

// Paint returns a frame, which is valid until the next call. A nil scene gives the bare background.
func (p *Painter) Paint(s *Scene, view Viewport, theme Theme, o Overlay) *image.RGBA {
	if s == nil {
		s = &noScene
	}
	view = view.withDefaults()
	d := p.drawing(s, view, theme)
	d.hurried = len(s.nodes) > crowdedScene
	if key := (underlay{s, view, theme}); key != p.underOf {
		p.underOf = key
		resize(&p.under, view.Size)
		p.paintNetwork(d, &p.under)
	}
	resize(&p.frame, view.Size)
	copy(p.frame.Pix, p.under.Pix)
	p.raster.Begin(&p.frame, d.visible.Min, d.scale)
	d.overlay(&o)
	if o.Caption != nil {
		d.footnote(o.Caption, 1/view.Zoom)
	}
	if n := s.byID[o.Hovered]; n != nil {
		d.tooltip(n, 1/view.Zoom)
	}
	return &p.frame
}

var noScene Scene

// crowdedScene is the number of nodes beyond which a frame may leave out edges.
const crowdedScene = 300

func (v Viewport) withDefaults() Viewport {
	if !(v.Zoom > 0) {
		v.Zoom = 1
	}
	if !(v.Density > 0) {
		v.Density = 1
	}
	v.Size = image.Pt(max(v.Size.X, 0), max(v.Size.Y, 0))
	return v
}

func resize(img *image.RGBA, size image.Point) {
	n := 4 * size.X * size.Y
	*img = image.RGBA{Pix: slices.Grow(img.Pix[:0], n)[:n], Stride: 4 * size.X, Rect: image.Rectangle{Max: size}}
}

func (p *Painter) drawing(s *Scene, view Viewport, theme Theme) *drawing {
	scale, origin := view.Zoom*view.Density, paint.Point{X: view.X, Y: view.Y}
	return &drawing{
		Canvas: &p.raster, palette: theme.palette(), scene: s, scale: scale, boost: max(1, 0.6/view.Zoom),
		visible: paint.Rect{Min: origin, Max: origin.Off(float64(view.Size.X)/scale, float64(view.Size.Y)/scale)},
	}
}

func (p *Painter) paintNetwork(d *drawing, dst *image.RGBA) {
	p.raster.Begin(dst, d.visible.Min, d.scale)
	p.raster.Clear(d.paper)
	d.edges()
	for i := range d.scene.nodes {
		if n := &d.scene.nodes[i]; d.shows(n) {
			d.plainNode(n)
		}
	}
}

// tooltip shows all of a node's label and its rules beside it, k scene units to a natural pixel.
func (d *drawing) tooltip(n *node, k float64) {
	const pad = 9
	width := max(min(420*k, d.visible.Size().X-4*pad*k), 80*k)
	style := paint.Style{Size: textSize * k, Colour: d.paper}
	lines := style.Wrap(n.title(), width, 16)
	lines = append(lines, style.Wrap(d.scene.users(n), width, 2)...)
	styles := slices.Repeat([]paint.Style{style}, len(lines))
	styles[0].Bold = true

	size := paint.Point{Y: float64(len(lines)) * lineHeight * k}
	for i, line := range lines {
		size.X = max(size.X, styles[i].Width(line))
	}
	size = size.Off(2*pad*k, 2*pad*k)
	room := d.visible.Grow(-4 * k)
	corner := n.centre.Off(-size.X/2, n.size.Y/2+10*k)
	if corner.Y+size.Y > room.Max.Y {
		corner.Y = max(n.box().Min.Y-10*k-size.Y, room.Min.Y)
	}
	corner.X = max(min(corner.X, room.Max.X-size.X), room.Min.X)

	d.Shape(paint.Shape{Rect: paint.Rect{Min: corner, Max: corner.Add(size)}, Radius: 6 * k}, d.ink, paint.Pen{})
	for i, line := range lines {
		d.Text(line, corner.Off(pad*k+styles[i].Width(line)/2, (pad+(float64(i)+0.5)*lineHeight)*k), styles[i])
	}
}
