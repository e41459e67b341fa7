package layout

// Each part of an overlay has a form or a place of its own, so that none rests
// on colour: counts to the right of a node or on its input tabs, the verdict to
// its left, the breakpoint below that, the tag of a changed node and heat, as
// a percentage, at its foot; a lit node has a broad halo, and the selected one a ring.

import (
	"fmt"
	"image/color"
	"slices"
	"strconv"

	"github.com/retescope/retescope/layout/internal/paint"
	"github.com/retescope/retescope/trace"
)

const (
	badgeTextSize = 12.0
	tokenRadius   = 11
)

func (d *drawing) overlay(o *Overlay) {
	lit := make(map[trace.NodeID]bool, len(o.Lit))
	for _, id := range o.Lit {
		lit[id] = true
	}
	d.neighbours(o.Selected)
	d.neighbours(o.Hovered)
	d.each(o.Lit, func(n *node) {
		for side, source := range n.sources() {
			if lit[source] {
				d.arrow(&n.inputs[side], paint.Pen{Colour: d.lit, Width: 3.2 * d.boost})
			}
		}
	})
	trail := paint.Pen{Colour: d.sign(o.Token != nil && o.Token.Minus), Width: 3.2 * d.boost}
	for _, e := range o.Path {
		if o.Token == nil || e != o.Token.Edge {
			d.arrow(d.scene.edge(e), trail)
		}
	}
	for i := range d.scene.nodes {
		if n := &d.scene.nodes[i]; d.shows(n) {
			d.emphasis(n, o, lit[n.ID])
			d.negations(n)
			d.badges(n, o)
			if m, ok := o.Memories[n.ID]; ok && n.slated && d.scale >= badgeScale {
				d.slate(n, m)
			}
		}
	}
	d.each(o.Changed, d.changedTag)
	d.each(o.Breakpoints, d.breakpoint)
	if o.Token != nil {
		d.token(o.Token, trail)
	}
}

func (d *drawing) each(ids []trace.NodeID, draw func(*node)) {
	for _, id := range ids {
		if n := d.scene.byID[id]; n != nil {
			draw(n)
		}
	}
}

// neighbours picks out the edges into and out of a node, which are hard to follow in a crowd.
func (d *drawing) neighbours(id trace.NodeID) {
	if d.scene.byID[id] == nil {
		return
	}
	for i := range d.scene.nodes {
		n := &d.scene.nodes[i]
		for side, source := range n.sources() {
			if n.ID == id || source == id {
				d.arrow(&n.inputs[side], paint.Pen{Colour: d.selected, Width: 2 * d.boost})
			}
		}
	}
}

// emphasis draws a node again if the overlay alters its look.
func (d *drawing) emphasis(n *node, o *Overlay, lit bool) {
	plain := paint.Pen{Colour: d.kinds[n.hue()], Width: 1.6}
	fill, pen := d.fill(n.hue()), plain
	if heat := o.Heat[n.ID]; heat > 0 {
		fill = paint.Mix(fill, d.heat, min(heat, 1))
	}
	if n.ID == o.Hovered {
		pen.Width = 2.8
	}
	if v := o.Verdicts[n.ID]; v != 0 {
		pen = paint.Pen{Colour: d.verdictColour(v), Width: 3}
	}
	halo := paint.Pen{Colour: d.paper, Width: 11 * d.boost}
	if lit {
		halo.Colour = paint.Mix(d.paper, d.lit, 0.7)
	}
	if n.ID == o.Selected {
		d.Shape(n.shape(), noFill, paint.Pen{Colour: d.selected, Width: 14 * d.boost})
		halo.Width = 8 * d.boost
	}
	if lit || n.ID == o.Selected {
		d.Shape(n.shape(), noFill, halo)
	}
	if lit || n.ID == o.Selected || pen != plain || fill != d.fill(n.hue()) {
		d.node(n, fill, pen)
	}
}

func (d *drawing) badges(n *node, o *Overlay) {
	if v := o.Verdicts[n.ID]; v != 0 {
		d.verdict(n.rim(-1, 0).Off(-4, 0), v)
	}
	if d.scale < badgeScale {
		return
	}
	count, counted := o.Counts[n.ID]
	switch {
	case n.Kind.TwoInput():
		for side, size := range [...]int{count.Left, count.Right} {
			d.count(tabText(n, side, o), n.port(side).Off(0, tabHeight/2), d.kinds[n.hue()], size)
		}
	case counted:
		d.count(shortCount(count.Out), n.rim(1, -1).Off(2, -2), d.kinds[n.hue()], count.Out)
	}
	if heat := o.Heat[n.ID]; heat >= 0.01 {
		at := n.rim(1, 1).Off(-4, 4)
		if slices.Contains(o.Changed, n.ID) {
			at.Y += tabHeight
		}
		d.badge(fmt.Sprintf("%.0f%%", 100*min(heat, 1)), at, d.changed, false)
	}
}

// tabText names one input of a two-input node, with the size of its memory if that is known.
func tabText(n *node, side int, o *Overlay) string {
	if count, ok := o.Counts[n.ID]; ok {
		return sideNames[side] + ": " + shortCount([...]int{count.Left, count.Right}[side])
	}
	return sideNames[side]
}

// count draws the badge of a memory. That of a cut memory is grey, and has a slash through each end.
func (d *drawing) count(text string, at paint.Point, colour color.RGBA, size int) {
	if size >= 0 {
		d.badge(text, at, colour, size > 0)
		return
	}
	d.badge(text, at, d.faint, false)
	reach := paint.Style{Size: badgeTextSize, Bold: true}.Width(text)/2 + 5
	for _, x := range []float64{-reach, reach} {
		d.Line([]paint.Point{at.Off(x-3, tabHeight*0.65), at.Off(x+3, -tabHeight*0.65)}, paint.Pen{Colour: d.bad, Width: 1.8})
	}
}

// badge draws a short text in a pill, which is solid if there is something to see.
func (d *drawing) badge(text string, at paint.Point, colour color.RGBA, solid bool) {
	fill, style := d.paper, paint.Style{Size: badgeTextSize, Bold: true, Colour: d.faint}
	if solid {
		fill, style.Colour = colour, d.paper
	}
	d.Shape(paint.Pill(paint.Around(at, max(style.Width(text)+11, tabHeight), tabHeight)), fill, paint.Pen{Colour: colour, Width: 1.1})
	d.Text(text, at, style)
}

// shortCount spells a count in at most four characters, never rounding up.
func shortCount(n int) string {
	switch {
	case n < 0:
		return "cut"
	case n < 10_000:
		return strconv.Itoa(n)
	case n < 1_000_000:
		return strconv.Itoa(n/1000) + "k"
	case n < 10_000_000:
		return fmt.Sprintf("%d.%dM", n/1_000_000, n/100_000%10)
	}
	return strconv.Itoa(n/1_000_000) + "M"
}

func (d *drawing) verdictColour(v Verdict) color.RGBA {
	switch v {
	case Pass:
		return d.good
	case Fail:
		return d.bad
	}
	return d.faint
}

// Signs are strokes rather than letters, so that they are centred and need no font.
type sign [][]paint.Point

var (
	minusSign    = sign{{{X: -5}, {X: 5}}}
	plusSign     = sign{minusSign[0], {{Y: -5}, {Y: 5}}}
	verdictSigns = map[Verdict]sign{
		Pass: {{{X: -4.8, Y: 0.3}, {X: -1.5, Y: 3.8}, {X: 4.8, Y: -3.8}}},
		Fail: {{{X: -3.8, Y: -3.8}, {X: 3.8, Y: 3.8}}, {{X: 3.8, Y: -3.8}, {X: -3.8, Y: 3.8}}},
		Wait: {{{X: -2.7, Y: -4}, {X: -2.7, Y: 4}}, {{X: 2.7, Y: -4}, {X: 2.7, Y: 4}}},
	}
)

func (d *drawing) emblem(shape paint.Shape, colour color.RGBA, s sign) {
	d.Shape(shape, colour, paint.Pen{Colour: d.paper, Width: 1.6 * d.boost})
	for _, stroke := range s {
		points := make([]paint.Point, len(stroke))
		for i, p := range stroke {
			points[i] = shape.Centre().Add(p.Mul(d.boost))
		}
		d.Line(points, paint.Pen{Colour: d.paper, Width: 2.4 * d.boost})
	}
}

func (d *drawing) verdict(at paint.Point, v Verdict) {
	d.emblem(paint.Shape{Rect: paint.Around(at, 20*d.boost, 20*d.boost), Radius: 5 * d.boost}, d.verdictColour(v), verdictSigns[v])
}

func (d *drawing) breakpoint(n *node) {
	stop := paint.Shape{Rect: paint.Around(n.rim(-1, 1).Off(0, 3), 20*d.boost, 20*d.boost), Form: paint.Octagon}
	d.emblem(stop, d.bad, sign{{{X: -2, Y: -2}, {X: 2, Y: -2}, {X: 2, Y: 2}, {X: -2, Y: 2}, {X: -2, Y: -2}, {}}})
}

func (d *drawing) changedTag(n *node) {
	at := n.rim(1, 1).Off(-4, 4)
	if d.scale < badgeScale {
		d.emblem(paint.Shape{Rect: paint.Around(at, 18*d.boost, 18*d.boost), Form: paint.Diamond}, d.changed, nil)
		return
	}
	d.badge("new", at, d.changed, true)
}

func (d *drawing) token(t *Token, trail paint.Pen) {
	e := d.scene.edge(t.Edge)
	if e == nil {
		return
	}
	progress := 0.0
	if t.Progress > 0 { // and not NaN
		progress = min(t.Progress, 1)
	}
	// The token stops short, to leave the arrowhead and the count in sight.
	line := paint.Flatten(e.curve, 0.05)
	line = paint.Cut(line, progress*(paint.Length(line)-tokenRadius+1))
	d.Line(line, trail)
	at, k := line[len(line)-1], d.boost

	style := paint.Style{Size: 13 * k, Bold: true, Colour: d.ink}
	gap := (tokenRadius + 14) * k
	room := max(at.X-d.visible.Min.X, d.visible.Max.X-at.X) - gap - style.Width("… ")
	for _, text := range style.Wrap(t.Text, min(260*k, max(room, 60*k)), 1) {
		// The text goes on the outer side of an input, and so away from a node's count, unless it would leave the picture there.
		reach := style.Width(text) + gap
		onLeft := !t.Edge.Right
		if at.X-reach < d.visible.Min.X {
			onLeft = false
		} else if at.X+reach > d.visible.Max.X {
			onLeft = true
		}
		direction := 1.0
		if onLeft {
			direction = -1
		}
		label := paint.Around(at.Off(direction*(reach-tokenRadius*k)/2, 0), reach+tokenRadius*k, 2*tokenRadius*k)
		d.Shape(paint.Pill(label), paint.Mix(d.paper, trail.Colour, 0.12), paint.Pen{Colour: trail.Colour, Width: 1.4 * k})
		d.Text(text, at.Off(direction*(reach+(tokenRadius-4)*k)/2, 0), style)
	}
	s := plusSign
	if t.Minus {
		s = minusSign
	}
	d.emblem(paint.Disc(at, (tokenRadius+1.5)*k), trail.Colour, s)
}
