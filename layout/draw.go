package layout

import (
	"image/color"
	"math/bits"

	"github.com/retescope/retescope/layout/internal/paint"
)

// Below these sizes of a scene unit in pixels, details are left out.
const (
	badgeScale = paint.SmallestText / badgeTextSize
	textScale  = 0.12
	speckScale = 0.06 // a node is a mere dash
)

var noFill color.RGBA

// A drawing puts one scene on one canvas. Every format is drawn by this code.
type drawing struct {
	paint.Canvas
	*palette
	scene   *Scene
	visible paint.Rect
	scale   float64 // pixels to a scene unit
	// boost enlarges the marks that must be seen however far out the view is.
	boost float64
	// hurried lets the frame of a large network leave out edges.
	hurried bool
}

func (d *drawing) shows(n *node) bool { return d.visible.Overlaps(n.room().Grow(2 * margin * d.boost)) }

// A frame has time for edges of about mostInk pixels in all. Far more would be one grey mass anyway.
const (
	mostInk   = 40_000
	shortEdge = 60
)

// length returns roughly how many pixels of an edge are in view.
func (d *drawing) length(e *edge) float64 {
	if e.curve == nil || !d.visible.Overlaps(e.hull) {
		return 0
	}
	size, room := e.hull.Size(), d.visible.Size()
	return (min(size.X, room.X) + min(size.Y, room.Y)) * d.scale
}

// crowding returns by what factor the edges into the nodes in view, and all edges, exceed what a frame has time for.
func (d *drawing) crowding() (own, all float64) {
	for i := 0; d.hurried && i < len(d.scene.nodes); i++ {
		n := &d.scene.nodes[i]
		for side := range n.inputs {
			ink := d.length(&n.inputs[side]) / mostInk
			if all += ink; ink > 0 && d.shows(n) {
				own += ink
			}
		}
	}
	return own, all
}

// edges draws the edges. In a crowd it draws only a sample of the long ones, and favours those into the nodes in view.
func (d *drawing) edges() {
	own, all := d.crowding()
	for i := range d.scene.nodes {
		n := &d.scene.nodes[i]
		sample := 1 << bits.Len(uint(own)) // a power of two, so that the same ones stay as the view moves
		if all > 1 && !d.shows(n) {
			sample = 4 << bits.Len(uint(all))
		}
		for side := range n.inputs {
			if e := &n.inputs[side]; i%sample == 0 || d.length(e) < shortEdge/float64(sample) {
				d.arrow(e, paint.Pen{Colour: d.edge, Width: 1.4})
			}
		}
	}
	for i := range d.scene.nodes {
		d.negations(&d.scene.nodes[i])
	}
}

func (d *drawing) arrow(e *edge, pen paint.Pen) {
	if e == nil || e.curve == nil || !d.visible.Overlaps(e.hull) {
		return
	}
	d.Curve(e.curve, pen)
	if d.scale >= textScale {
		foot, half := e.curve[len(e.curve)-1], 3.3+pen.Width*0.7
		sense := 1.0
		if e.up {
			sense = -1
		}
		d.Polygon([]paint.Point{foot.Off(-half, -sense), foot.Off(half, -sense), foot.Off(0, sense*arrowLength)}, pen.Colour)
	}
}

func (d *drawing) plainNode(n *node) {
	if d.hurried && d.scale < speckScale {
		box := n.box().Grow(0.5 / d.scale)
		d.Line([]paint.Point{{X: box.Min.X, Y: n.centre.Y}, {X: box.Max.X, Y: n.centre.Y}}, paint.Pen{Colour: d.kinds[n.hue()], Width: box.Size().Y})
		return
	}
	d.node(n, d.fill(n.hue()), paint.Pen{Colour: d.kinds[n.hue()], Width: 1.6})
}

func (d *drawing) node(n *node, fill color.RGBA, pen paint.Pen) {
	d.Shape(n.shape(), fill, pen)
	d.cycleMark(n, pen)
	if d.scale < textScale {
		return
	}
	middle := n.centre
	if n.Kind.TwoInput() {
		middle.Y += tabHeight/2 - 1
	}
	for i, line := range n.lines {
		style := line.style()
		style.Colour = d.ink
		d.Text(line.text, middle.Off(0, n.lineOffset(i)), style)
	}
}
