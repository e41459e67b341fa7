package layout

import (
	"image"
	"slices"

	"github.com/retescope/retescope/layout/internal/paint"
	"github.com/retescope/retescope/trace"
)

const (
	legendWidth = 172
	legendLine  = 29
)

var kindRoles = [...]string{
	trace.Root: "changes enter", trace.Tnode: "tests the type", trace.Anode: "tests one fact",
	trace.Any: "joins l with r", trace.Not: "l without any r", trace.Exists: "l with some r", trace.Terminal: "a rule matches",
	trace.Factor: "a predicate", trace.Schema: "rules of one form",
}

// An entry is a line of the legend.
type entry struct {
	text string
	draw func(*drawing, paint.Point)
}

// legend returns an entry for each shape and mark that a network can show.
func legend(net *trace.Network) (entries []entry) {
	offer := func(shows func(trace.Node) bool, text string, draw func(*drawing, paint.Point)) {
		if slices.ContainsFunc(net.Nodes, shows) {
			entries = append(entries, entry{text, draw})
		}
	}
	shape := func(like trace.Node) func(*drawing, paint.Point) {
		return func(d *drawing, at paint.Point) { d.blank(&like, at, paint.Point{X: 36, Y: 20}, 1.6) }
	}
	badge := func(text string, hue trace.NodeKind) func(*drawing, paint.Point) {
		return func(d *drawing, at paint.Point) { d.badge(text, at, d.kinds[hue], true) }
	}
	token := func(minus bool, s sign) func(*drawing, paint.Point) {
		return func(d *drawing, at paint.Point) { d.emblem(paint.Disc(at, tokenRadius), d.sign(minus), s) }
	}
	verdict := func(v Verdict) func(*drawing, paint.Point) {
		return func(d *drawing, at paint.Point) { d.verdict(at, v) }
	}
	for kind, role := range kindRoles {
		offer(func(n trace.Node) bool { return int(n.Kind) == kind }, role, shape(trace.Node{Kind: trace.NodeKind(kind)}))
	}
	if !slices.ContainsFunc(net.Nodes, func(n trace.Node) bool { return n.Kind == trace.Schema }) {
		return append(entries,
			entry{"tokens held", badge("3", trace.Tnode)},
			entry{"a token arrives", token(false, plusSign)}, entry{"is taken back", token(true, minusSign)},
			entry{"it goes on", verdict(Pass)}, entry{"it is stopped", verdict(Fail)}, entry{"it waits", verdict(Wait)})
	}
	for _, cycle := range []trace.Cycle{trace.LiveCycle, trace.DeadCycle} {
		offer(func(n trace.Node) bool { return n.Cycle == cycle }, "in a "+cycleNames[cycle]+" cycle", shape(trace.Node{Kind: trace.Schema, Cycle: cycle}))
	}
	offer(func(n trace.Node) bool {
		return slices.ContainsFunc(n.Inputs, func(a trace.Arc) bool { return a.Negated })
	},
		"must be absent", badge("not", trace.Not))
	offer(func(n trace.Node) bool {
		return slices.ContainsFunc(n.Inputs, func(a trace.Arc) bool { return a.Back })
	},
		"closes a cycle", (*drawing).backArc)
	return append(entries,
		entry{"facts or firings", badge("3", trace.Tnode)}, entry{"a fact arrives", token(false, plusSign)},
		entry{"it succeeds", verdict(Pass)}, entry{"it gives nothing", verdict(Fail)}, entry{"nothing new", verdict(Wait)})
}

// backArc draws a short arrow upwards.
func (d *drawing) backArc(at paint.Point) {
	foot, head := at.Off(0, 10), at.Off(0, arrowLength-10)
	d.arrow(&edge{curve: []paint.Point{foot, foot, head, head}, hull: paint.Around(at, 20, 20), up: true}, paint.Pen{Colour: d.edge, Width: 1.4})
}

// PaintLegend returns a key to the shapes of a network and to the marks of an overlay,
// as large as fits in a size. It is valid until the next call.
func (p *Painter) PaintLegend(net *trace.Network, size image.Point, theme Theme) *image.RGBA {
	entries := legend(net)
	height := float64(len(entries)) * legendLine
	scale := min(float64(size.X)/legendWidth, float64(size.Y)/(height+legendLine/2))
	d := p.begin(size, theme, scale)
	at := paint.Point{X: 30, Y: (d.visible.Max.Y - height + legendLine) / 2}
	style := paint.Style{Size: textSize, Colour: d.ink}
	for _, e := range entries {
		e.draw(d, at)
		d.Text(e.text, at.Off(27+style.Width(e.text)/2, 0), style)
		at.Y += legendLine
	}
	return &p.frame
}

// begin starts a frame that shows no scene.
func (p *Painter) begin(size image.Point, theme Theme, scale float64) *drawing {
	view := Viewport{Size: size, Density: scale}.withDefaults()
	d := p.drawing(&noScene, view, theme)
	resize(&p.frame, view.Size)
	p.raster.Begin(&p.frame, paint.Point{}, d.scale)
	p.raster.Clear(d.paper)
	return d
}

// blank draws a node like another, with nothing in it.
func (d *drawing) blank(like *trace.Node, at, size paint.Point, stroke float64) {
	n := node{Node: like, centre: at, size: size}
	shape := n.shape()
	shape.Rect, shape.Radius = n.box(), min(shape.Radius, size.Y*0.4)
	pen := paint.Pen{Colour: d.kinds[n.hue()], Width: stroke}
	d.Shape(shape, paint.Mix(d.paper, pen.Colour, 2*d.tint), pen)
	d.cycleMark(&n, pen)
}
