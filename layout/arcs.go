package layout

// A reasoning network differs from a Rete network in that a node has any number of
// inputs, some of them negated, and in that it has cycles.

import (
	"cmp"
	"math"
	"slices"

	"github.com/retescope/retescope/layout/internal/paint"
	"github.com/retescope/retescope/trace"
)

// arcSpacing is the room between the ends of two arcs at one node, where it is wide enough.
const arcSpacing = 30

var cycleNames = [...]string{trace.LiveCycle: "live", trace.DeadCycle: "dead"}

func (n *node) negates(side int) bool { return side < len(n.Inputs) && n.Inputs[side].Negated }

// lanes returns the x at which each link runs: that of its upper node, unless it has to go round others.
func (s *Scene) lanes(links []link, curves [][]paint.Point, layerOf []int) []float64 {
	lanes := make([]float64, len(links))
	for i, l := range links {
		if lanes[i] = s.nodes[l.From].centre.X; layerOf[l.To] > layerOf[l.From]+1 && curves[i] != nil {
			lanes[i] = curves[i][len(curves[i])/2].X
		}
	}
	return lanes
}

// tips returns where each link meets the top of its lower node, from that node's centre.
// Arcs are spread out in the order in which they come, so that they do not cross there.
func (s *Scene) tips(links []link, lanes []float64) []paint.Point {
	tips, arriving := make([]paint.Point, len(links)), make([][]int, len(s.nodes))
	for i, l := range links {
		if n := &s.nodes[l.To]; len(n.Inputs) == 0 {
			tips[i] = n.port(l.side).Sub(n.centre)
		} else {
			arriving[l.To] = append(arriving[l.To], i)
		}
	}
	for to, indexes := range arriving {
		n := &s.nodes[to]
		slices.SortStableFunc(indexes, func(a, b int) int {
			return cmp.Or(cmp.Compare(lanes[a], lanes[b]), links[a].shift()-links[b].shift())
		})
		step := min(arcSpacing, 0.7*n.size.X/float64(len(indexes)))
		for k, i := range indexes {
			tips[i] = paint.Point{X: step * (float64(k) - float64(len(indexes)-1)/2), Y: -n.size.Y / 2}
			if across := 2 * tips[i].X / n.size.X; n.Kind == trace.Factor {
				tips[i].Y *= math.Sqrt(1 - across*across)
			}
		}
	}
	return tips
}

// shift is 1 for a link that keeps to the right of another between the same nodes.
func (l link) shift() int {
	if l.back {
		return 1
	}
	return 0
}

// starts returns how far from the middle each link leaves the foot of its upper node.
func (s *Scene) starts(links []link, lanes []float64) []float64 {
	starts, taken := make([]float64, len(links)), map[int]int{}
	for i, l := range links {
		if l.back {
			taken[l.From]++
			starts[i] = min(float64(taken[l.From])*arcSpacing*0.7, 0.45*s.nodes[l.From].size.X)
			if lanes[i] < s.nodes[l.From].centre.X {
				starts[i] = -starts[i]
			}
		}
	}
	return starts
}

// negations labels the arcs of a node's negated premises.
func (d *drawing) negations(n *node) {
	for side := range n.Inputs {
		if curve := n.inputs[side].curve; n.negates(side) && curve != nil && d.scale >= badgeScale && d.shows(n) {
			line := paint.Flatten(curve, 0.5)
			line = paint.Cut(line, max(0, paint.Length(line)-tabHeight*0.7))
			d.badge("not", line[len(line)-1], d.kinds[trace.Not], true)
		}
	}
}

// cycleMark gives the nodes of a cycle a second outline, so that they are not told by colour alone.
func (d *drawing) cycleMark(n *node, pen paint.Pen) {
	if n.Cycle != 0 {
		inner := n.shape()
		inner.Rect = inner.Grow(-4)
		d.Shape(inner, noFill, paint.Pen{Colour: pen.Colour, Width: 1})
	}
}
