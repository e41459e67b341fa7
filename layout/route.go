package layout

// Graphviz decides the layers, the order within them, and which nodes each edge
// passes between. Its curves, though, climb and loop on their way to a port, and
// a token that follows one would seem to flow backwards. So each edge is drawn
// again: straight down through every layer, where Graphviz's curve crossed it, and
// in one S from layer to layer. The gaps between layers grow with the distance
// that edges travel sideways in them, which keeps those edges apart.

import (
	"cmp"
	"math"
	"slices"

	"github.com/retescope/retescope/layout/internal/graphviz"
	"github.com/retescope/retescope/layout/internal/paint"
	"github.com/retescope/retescope/trace"
)

const (
	margin      = 26 // around the picture, for badges and halos
	entryLength = 36 // of the edge into the root
	arrowLength = 8
	clearance   = 13 // between an edge and a node that it passes
	laneWidth   = 11 // between two edges
	leastGap    = 40
	mostGap     = 420
)

type layer struct {
	placedY     float64    // of its middle, as Graphviz had it
	nodes       []*node    // from left to right
	passing     []*float64 // the x of each edge that goes through
	top, height float64
	sideways    float64 // the distance that edges travel across the gap above
}

// A route has the x of one link in each layer that it touches.
type route struct {
	layers []layer
	x      []float64
}

// arrange gives the nodes their centres and edges, and the scene its size.
func (s *Scene) arrange(placed *graphviz.Placement, links []link) {
	layers, layerOf := s.layers(placed.Centres)
	lanes := s.lanes(links, placed.Curves, layerOf)
	routes, starts, tips := make([]route, len(links)), s.starts(links, lanes), s.tips(links, lanes)
	for i, link := range links {
		// Only in a network with a cycle would a link not lead down.
		first := layerOf[link.From]
		routes[i] = newRoute(layers[first:max(layerOf[link.To], first)+1], placed.Curves[i],
			s.nodes[link.From].centre.X+starts[i], s.nodes[link.To].centre.X+tips[i].X)
	}
	for i := range layers {
		layers[i].separate()
	}
	width := placed.Size.X
	for _, r := range routes {
		for k := 1; k < len(r.x); k++ {
			r.layers[k].sideways += math.Abs(r.x[k] - r.x[k-1])
			width = max(width, r.x[k])
		}
	}
	s.size = paint.Point{X: math.Ceil(width + 2*margin), Y: math.Ceil(stack(layers) + margin)}
	for i, link := range links {
		from, to, r := &s.nodes[link.From], &s.nodes[link.To], routes[i]
		c := course{from.centre.Off(starts[i], from.size.Y/2)}
		if link.back {
			c[0].Y += arrowLength
		}
		for k := 1; k < len(r.x); k++ {
			above, below := &r.layers[k-1], &r.layers[k]
			c = c.down(above.top + above.height).swerve(paint.Point{X: r.x[k] + margin, Y: below.top - arrowLength})
		}
		if tip := to.centre.Add(tips[i]); link.back {
			from.inputs[link.side] = c.arrowFrom(tip)
		} else {
			to.inputs[link.side] = c.arrowTo(tip)
		}
	}
}

// newRoute follows Graphviz's curve, but not its small waverings.
func newRoute(layers []layer, curve []paint.Point, from, to float64) route {
	r := route{layers, make([]float64, len(layers))}
	r.x[0], r.x[len(r.x)-1] = from, to
	if curve != nil {
		curve = paint.Flatten(curve, 0.5)
	}
	for k := 1; k < len(layers)-1; k++ {
		x := crossing(curve, layers[k].placedY, r.x[k-1])
		for _, straight := range [...]float64{r.x[k-1], to} {
			if math.Abs(x-straight) < clearance {
				x = straight
			}
		}
		r.x[k] = x
		layers[k].passing = append(layers[k].passing, &r.x[k])
	}
	return r
}

// stack moves the layers and their nodes to their final places, and returns the y of the last one's foot.
func stack(layers []layer) float64 {
	y := float64(margin/2 + entryLength)
	for i := range layers {
		l := &layers[i]
		if i > 0 {
			y += min(max(1.3*math.Sqrt(l.sideways)+12, leastGap), mostGap)
		}
		l.top = math.Round(y)
		for _, n := range l.nodes {
			n.centre = paint.Point{X: n.centre.X + margin, Y: l.top + l.height/2}
			if n.Kind == trace.Root || n.Kind == trace.Factor && len(n.Inputs) == 0 {
				length := float64(entryLength)
				if i > 0 {
					length = leastGap / 2 // it must not seem to come from the node above
				}
				n.inputs[left] = course{n.port(left).Off(0, -length)}.arrowTo(n.port(left))
			}
		}
		y = l.top + l.height
	}
	return y
}

// layers groups the nodes by height, and puts them at Graphviz's centres.
func (s *Scene) layers(centres []paint.Point) (layers []layer, layerOf []int) {
	order := make([]int, len(centres))
	for i := range order {
		n := &s.nodes[i]
		order[i], n.centre = i, centres[i].Sub(n.room().Centre().Sub(n.centre))
	}
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(centres[a].Y, centres[b].Y), cmp.Compare(centres[a].X, centres[b].X))
	})
	layerOf = make([]int, len(centres))
	for _, i := range order {
		if len(layers) == 0 || centres[i].Y != layers[len(layers)-1].placedY {
			layers = append(layers, layer{placedY: centres[i].Y})
		}
		layerOf[i] = len(layers) - 1
		l := &layers[layerOf[i]]
		l.nodes, l.height = append(l.nodes, &s.nodes[i]), max(l.height, s.nodes[i].room().Size().Y)
	}
	return layers, layerOf
}

// crossing returns the x at which a polyline first comes down to y.
func crossing(line []paint.Point, y, otherwise float64) float64 {
	for i := 1; i < len(line); i++ {
		if a, b := line[i-1], line[i]; a.Y < y && y <= b.Y {
			return a.Toward(b, (y-a.Y)/(b.Y-a.Y)).X
		}
	}
	return otherwise
}

// separate moves the edges that pass through l away from its nodes and from each other.
func (l *layer) separate() {
	slices.SortStableFunc(l.passing, func(a, b *float64) int { return cmp.Compare(*a, *b) })
	rest, lo := l.passing, float64(-clearance)
	for _, n := range l.nodes {
		count := 0
		for count < len(rest) && *rest[count] < n.centre.X {
			count++
		}
		spread(rest[:count], lo, n.box().Min.X-clearance)
		rest, lo = rest[count:], n.room().Max.X+clearance
	}
	spread(rest, lo, math.Inf(1))
}

// spread puts rising values between lo and hi, a lane apart if there is room.
func spread(xs []*float64, lo, hi float64) {
	if lo > hi {
		lo, hi = (lo+hi)/2, (lo+hi)/2
	}
	step := min(laneWidth, (hi-lo)/float64(max(len(xs)-1, 1)))
	for i, x := range xs {
		*x = min(max(*x, lo), hi-step*float64(len(xs)-1-i))
		lo = *x + step
	}
}

// A course is a curve in the making.
type course []paint.Point

// swerve goes on to a point, leaving and arriving straight down.
func (c course) swerve(to paint.Point) course {
	from := c[len(c)-1]
	reach := 0.6 * (to.Y - from.Y)
	return append(c, from.Off(0, reach), to.Off(0, -reach), to)
}

func (c course) down(y float64) course {
	if from := c[len(c)-1]; y > from.Y {
		to := paint.Point{X: from.X, Y: y}
		return append(c, from.Toward(to, 1.0/3), from.Toward(to, 2.0/3), to)
	}
	return c
}

func (c course) arrowTo(tip paint.Point) edge {
	curve := c.down(tip.Y - arrowLength)
	return edge{curve: curve, hull: paint.Hull(curve).Grow(arrowLength)}
}

// arrowFrom ends the course, and turns it round.
func (c course) arrowFrom(end paint.Point) edge {
	curve := c.down(end.Y)
	slices.Reverse(curve)
	return edge{curve: curve, hull: paint.Hull(curve).Grow(arrowLength), up: true}
}
