package layout

import (
	"image/color"

	"github.com/retescope/retescope/layout/internal/paint"
)

// Below these sizes of a scene unit in pixels, details are left out.
const (
	badgeScale = paint.SmallestText / badgeTextSize
	textScale  = 0.12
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
}

func (d *drawing) shows(n *node) bool { return d.visible.Overlaps(n.room().Grow(2 * margin * d.boost)) }

func (d *drawing) edges() {
	for i := range d.scene.nodes {
		for side := range d.scene.nodes[i].inputs {
			d.arrow(&d.scene.nodes[i].inputs[side], paint.Pen{Colour: d.edge, Width: 1.4})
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
