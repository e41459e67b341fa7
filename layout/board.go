package layout

// A blackboard has a slate to the right of each node whose output is stored or
// joined. Slates have one size whatever they hold, so the picture keeps still
// while the run goes on; Graphviz and the edges treat a node and its slate as one.

import (
	"context"
	"fmt"
	"slices"

	"github.com/retescope/retescope/layout/internal/paint"
	"github.com/retescope/retescope/trace"
)

// SlateRows is the most rows that are drawn of one memory.
const SlateRows = 4

const (
	slateWidth  = 166
	slateGap    = 17 // clears the node's count and its ring
	slateLine   = 17
	slateHeight = (SlateRows + 1) * slateLine
	slateText   = textSize
	cellGap     = 9
	signWidth   = 15
)

// A Memory is what has passed a node, as a relation.
type Memory struct {
	Columns []string
	// Rows has the latest of them. Those before the last SlateRows are not needed.
	Rows []Row
	// Earlier counts the rows that are left out.
	Earlier int
}

// A Row is one fact or token of a Memory.
type Row struct {
	Cells      []string
	Came, Went bool
}

// PlaceBlackboard is Place with room beside the nodes for the Memories of an Overlay.
func PlaceBlackboard(ctx context.Context, net *trace.Network, previous *Scene) (*Scene, error) {
	return newScene(ctx, net, previous, Slated(net))
}

// Slated returns the nodes whose memories a blackboard shows: those that feed a two-input node or a terminal.
func Slated(net *trace.Network) (ids []trace.NodeID) {
	for _, n := range net.Nodes {
		if n.Kind.TwoInput() || n.Kind == trace.Terminal {
			ids = append(ids, n.Left, n.Right)
		}
	}
	slices.Sort(ids)
	return slices.DeleteFunc(slices.Compact(ids), func(id trace.NodeID) bool { return id <= trace.RootNode })
}

// room returns the extent of a node together with its slate.
func (n *node) room() paint.Rect {
	r := n.box()
	if n.padded {
		r.Max.X += slateGap + slateWidth
	}
	if n.slated {
		r.Min.Y, r.Max.Y = min(r.Min.Y, n.centre.Y-slateHeight/2), max(r.Max.Y, n.centre.Y+slateHeight/2)
	}
	return r
}

func (d *drawing) slate(n *node, m Memory) {
	shown := SlateRows
	if m.Earlier > 0 || len(m.Rows) > SlateRows {
		shown-- // for the line that counts the rest
	}
	rows := m.Rows[max(0, len(m.Rows)-shown):]
	hidden := m.Earlier + len(m.Rows) - len(rows)

	plain := paint.Style{Size: slateText, Colour: d.ink}
	heading, faint := paint.Style{Size: slateText, Bold: true, Colour: d.kinds[n.hue()]}, paint.Style{Size: slateText, Colour: d.faint}
	widths, first := columnWidths(m.Columns, rows, heading, plain)
	width := float64(signWidth)
	for _, w := range widths {
		width += w + cellGap
	}
	width = min(max(width, 74), slateWidth)
	lines := 1 + max(1, len(rows)+min(hidden, 1))
	at := paint.Point{X: n.box().Max.X + slateGap, Y: n.centre.Y - float64(lines)*slateLine/2}
	frame := paint.Rect{Min: at.Off(0, -2), Max: at.Off(width, float64(lines)*slateLine+2)}
	d.Shape(paint.Shape{Rect: frame, Radius: 4}, paint.Mix(d.paper, d.edge, 0.08), paint.Pen{Colour: paint.Mix(d.paper, d.edge, 0.45), Width: 1})

	write := func(text string, x, room float64, style paint.Style) {
		if style.Width(text) > room {
			room -= style.Width("…")
		}
		for _, line := range style.Wrap(text, room, 1) {
			d.Text(line, at.Off(x+style.Width(line)/2, slateLine/2), style)
		}
	}
	writeRow := func(cells []string, style paint.Style) {
		x := float64(signWidth)
		for i, w := range widths {
			if first+i < len(cells) {
				write(cells[first+i], x, w+0.5, style)
			}
			x += w + cellGap
		}
		at.Y += slateLine
	}
	if first > 0 {
		write("…", 1, slateWidth, faint)
	}
	writeRow(m.Columns, heading)
	d.Line([]paint.Point{at.Off(4, 0), at.Off(width-4, 0)}, paint.Pen{Colour: heading.Colour, Width: 1})
	at.Y++
	if hidden > 0 {
		write(fmt.Sprintf("%s more", shortCount(hidden)), signWidth, slateWidth, faint)
		at.Y += slateLine
	} else if len(rows) == 0 {
		write("empty", signWidth, slateWidth, faint)
	}
	for _, row := range rows {
		style := plain
		if row.Came || row.Went {
			style.Colour = d.sign(row.Went)
			write(map[bool]string{false: "+", true: "−"}[row.Went], 1.5, slateWidth, style)
		}
		if row.Went {
			d.Line([]paint.Point{at.Off(signWidth, slateLine/2), at.Off(width-6, slateLine/2)}, paint.Pen{Colour: d.bad, Width: 1})
		}
		writeRow(row.Cells, style)
	}
}

// columnWidths returns the widths of as many of the last columns as fit, and the index of the first of them.
func columnWidths(columns []string, rows []Row, heading, plain paint.Style) (widths []float64, first int) {
	const least = 44 // of a column that is cut short
	room := float64(slateWidth - signWidth)
	for first = len(columns); first > 0; first-- {
		width := heading.Width(columns[first-1])
		for _, row := range rows {
			if first <= len(row.Cells) {
				width = max(width, plain.Width(row.Cells[first-1]))
			}
		}
		if room-cellGap < min(width, least) {
			break
		}
		width = min(width, room-cellGap)
		widths, room = append(widths, width), room-width-cellGap
	}
	slices.Reverse(widths)
	return widths, first
}
