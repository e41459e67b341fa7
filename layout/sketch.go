package layout

import (
	"cmp"
	"image"
	"slices"

	"github.com/retescope/retescope/layout/internal/paint"
	"github.com/retescope/retescope/trace"
)

// PaintSketch returns a thumbnail of a Rete network, which is valid until the next call.
// It needs no Graphviz: each node goes one layer below its lowest input, near its inputs.
func (p *Painter) PaintSketch(net *trace.Network, size image.Point, theme Theme) *image.RGBA {
	const side, rim = 80, 6 // of the picture, in its own units
	d := p.begin(size, theme, float64(size.Y)/side)
	depths := map[trace.NodeID]int{trace.NoNode: -1}
	var layers [][]trace.Node
	widest := 1
	for _, n := range net.Nodes { // a node is younger than its inputs
		depth := max(depths[n.Left], depths[n.Right]) + 1
		if depths[n.ID] = depth; depth == len(layers) {
			layers = append(layers, nil)
		}
		layers[depth] = append(layers[depth], n)
		widest = max(widest, len(layers[depth]))
	}
	pitch := paint.Point{X: min(max(d.visible.Max.X-2*rim, rim)/float64(widest), 30), Y: (side - 2*rim) / float64(max(len(layers), 1))}
	centres := map[trace.NodeID]paint.Point{}
	for depth, layer := range layers {
		pull := func(n trace.Node) float64 { return centres[n.Left].X + centres[cmp.Or(n.Right, n.Left)].X }
		slices.SortStableFunc(layer, func(a, b trace.Node) int { return cmp.Compare(pull(a), pull(b)) })
		for i, n := range layer {
			at := paint.Point{X: d.visible.Max.X/2 + (float64(i)-float64(len(layer)-1)/2)*pitch.X, Y: rim + (float64(depth)+0.5)*pitch.Y}
			centres[n.ID] = at
			for _, input := range []trace.NodeID{n.Left, n.Right} {
				if input != trace.NoNode {
					d.Curve(course{centres[input]}.swerve(at), paint.Pen{Colour: d.edge, Width: 0.9})
				}
			}
		}
	}
	for _, n := range net.Nodes {
		d.blank(&trace.Node{Kind: n.Kind}, centres[n.ID], paint.Point{X: min(pitch.X*0.75, pitch.Y*1.5, 20), Y: min(pitch.Y*0.62, 10)}, 1.1)
	}
	return &p.frame
}
