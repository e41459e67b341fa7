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

// PaintLegend returns a key to the shapes of a network and to the marks of an overlay,
// as large as fits in a size. It is valid until the next call.
func (p *Painter) PaintLegend(net *trace.Network, size image.Point, theme Theme) *image.RGBA {
	type entry struct {
		text string
		draw func(*drawing, paint.Point)
	}
	var entries []entry
	for kind, role := range kindRoles {
		if slices.ContainsFunc(net.Nodes, func(n trace.Node) bool { return int(n.Kind) == kind }) {
			entries = append(entries, entry{role, func(d *drawing, at paint.Point) { d.blank(trace.NodeKind(kind), at, paint.Point{X: 36, Y: 20}, 1.6) }})
		}
	}
	token := func(minus bool, s sign) func(*drawing, paint.Point) {
		return func(d *drawing, at paint.Point) { d.emblem(paint.Disc(at, tokenRadius), d.sign(minus), s) }
	}
	verdict := func(v Verdict) func(*drawing, paint.Point) {
		return func(d *drawing, at paint.Point) { d.verdict(at, v) }
	}
	entries = append(entries,
		entry{"tokens held", func(d *drawing, at paint.Point) { d.badge("3", at, d.kinds[trace.Tnode], true) }},
		entry{"a token arrives", token(false, plusSign)}, entry{"is taken back", token(true, minusSign)},
		entry{"it goes on", verdict(Pass)}, entry{"it is stopped", verdict(Fail)}, entry{"it waits", verdict(Wait)})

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

// blank draws a node of some kind with nothing in it.
func (d *drawing) blank(kind trace.NodeKind, at, size paint.Point, stroke float64) {
	n := node{Node: &trace.Node{Kind: kind}, centre: at, size: size}
	shape := n.shape()
	shape.Rect, shape.Radius = n.box(), min(shape.Radius, size.Y*0.4)
	d.Shape(shape, paint.Mix(d.paper, d.kinds[n.hue()], 2*d.tint), paint.Pen{Colour: d.kinds[n.hue()], Width: stroke})
}
