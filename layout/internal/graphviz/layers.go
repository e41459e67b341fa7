package graphviz

import (
	"cmp"
	"slices"

	"github.com/retescope/retescope/layout/internal/paint"
)

// Graphviz takes a second for a thousand boxes and ten for three thousand, and nobody
// reads the crossings of such a graph. So a huge one is placed here. Each box goes in
// the layer below the lowest that feeds it. The boxes that feed none are spread out in
// their order, and from the bottom up every other box goes above those that it feeds.

const hugeGraph = 1200

const boxGap, layerGap = 26, 100

func placeInLayers(sizes []paint.Point, links []Link) *Placement {
	fed := make([][]Link, len(sizes))
	for _, l := range links {
		fed[l.From] = append(fed[l.From], l)
	}
	layers := layersOf(fed)
	p := &Placement{Centres: make([]paint.Point, len(sizes)), Curves: make([][]paint.Point, len(links))}
	for _, layer := range layers {
		var width float64
		for _, box := range layer {
			width += sizes[box].X + boxGap
		}
		p.Size.X = max(p.Size.X, width)
	}
	p.Size.Y = float64(len(layers)) * layerGap
	for depth, layer := range slices.Backward(layers) {
		for _, box := range layer {
			var sum, weight float64
			for _, l := range fed[box] {
				sum, weight = sum+float64(l.Weight)*p.Centres[l.To].X, weight+float64(l.Weight)
			}
			if weight == 0 {
				sum, weight = p.Size.X*float64(box), float64(len(sizes))
			}
			p.Centres[box] = paint.Point{X: sum / weight, Y: (float64(depth) + 0.5) * layerGap}
		}
		p.spread(layer, sizes)
	}
	return p
}

// layersOf groups boxes by the length of the longest way to them. Any on a cycle come last.
func layersOf(fed [][]Link) (layers [][]int) {
	feeders := make([]int, len(fed))
	for _, links := range fed {
		for _, l := range links {
			feeders[l.To]++
		}
	}
	where := func(starved bool) (boxes []int) {
		for box, n := range feeders {
			if (n == 0) == starved {
				boxes = append(boxes, box)
			}
		}
		return boxes
	}
	for layer := where(true); layer != nil; {
		var next []int
		for _, box := range layer {
			for _, l := range fed[box] {
				if feeders[l.To]--; feeders[l.To] == 0 {
					next = append(next, l.To)
				}
			}
		}
		layers, layer = append(layers, layer), next
	}
	return append(layers, where(false))
}

// spread moves the boxes of a layer apart: to the right as far as needed, and then back within the width.
func (p *Placement) spread(layer []int, sizes []paint.Point) {
	slices.SortStableFunc(layer, func(a, b int) int { return cmp.Compare(p.Centres[a].X, p.Centres[b].X) })
	var edge float64
	for _, box := range layer {
		half := (sizes[box].X + boxGap) / 2
		p.Centres[box].X = max(p.Centres[box].X, edge+half)
		edge = p.Centres[box].X + half
	}
	edge = p.Size.X
	for _, box := range slices.Backward(layer) {
		half := (sizes[box].X + boxGap) / 2
		p.Centres[box].X = min(p.Centres[box].X, edge-half)
		edge = p.Centres[box].X - half
	}
}
