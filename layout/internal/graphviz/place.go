package graphviz

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/retescope/retescope/layout/internal/paint"
)

// PointsPerInch converts our unit of length to that of Graphviz's sizes.
const PointsPerInch = 72

// Above these numbers of boxes Graphviz makes fewer passes: more would delay a
// reload and hardly be seen.
const (
	middlingGraph = 120
	largeGraph    = 200
)

// A Port is the place on top of a box where a link arrives.
type Port uint8

// Left and Right are a quarter of the way in from either side.
const (
	Middle Port = iota
	Left
	Right
)

// A Link joins the foot of one box to the top of another. Boxes go by their index.
type Link struct {
	From, To int
	Port     Port
	Weight   int // heavier links are kept shorter and straighter
	// Level puts the box that the link leads to in one layer with those of all
	// such links, except in a large graph, which that makes wider and slower.
	Level bool
}

// A Placement has y growing downwards from 0.
type Placement struct {
	Size    paint.Point
	Centres []paint.Point
	// Curves has, for each link, a start and then three points for each Bézier
	// piece. It is nil for a link that Graphviz could not route.
	Curves [][]paint.Point
}

// Place arranges boxes of the given sizes in layers. No text goes to Graphviz,
// which would measure it wrongly and read meanings into it.
func Place(ctx context.Context, sizes []paint.Point, links []Link) (*Placement, error) {
	if len(sizes) > hugeGraph {
		return placeInLayers(sizes, links), ctx.Err()
	}
	out, err := Render(ctx, request(sizes, links), "plain")
	if err != nil {
		return nil, err
	}
	return parsePlain(out, len(sizes), len(links))
}

func request(sizes []paint.Point, links []Link) string {
	var b strings.Builder
	b.WriteString(`digraph{nodesep=0.36;ranksep=0.56;node[shape=box,fixedsize=true,label=""];edge[dir=none];`)
	switch {
	case len(sizes) > largeGraph:
		b.WriteString("mclimit=0.1;nslimit=1;\n")
	case len(sizes) > middlingGraph:
		b.WriteString("mclimit=0.25;nslimit=1;\n")
	}
	split := make([]bool, len(sizes))
	for _, l := range links {
		split[l.To] = split[l.To] || l.Port != Middle
	}
	for i, size := range sizes {
		fmt.Fprintf(&b, "%d[width=%.3f,height=%.3f", i, size.X/PointsPerInch, size.Y/PointsPerInch)
		if split[i] {
			b.WriteString(`,shape=record,label="<l>|<r>"`)
		}
		b.WriteString("]\n")
	}
	for i, l := range links {
		// The colour comes back in the output, and tells apart links with the same ends.
		fmt.Fprintf(&b, "%d->%d%s[weight=%d,color=\"#%06x\"]\n", l.From, l.To, [...]string{"", ":l:n", ":r:n"}[l.Port], l.Weight, i)
	}
	b.WriteString("{rank=same")
	for _, l := range links {
		if l.Level && len(sizes) <= largeGraph {
			fmt.Fprintf(&b, ";%d", l.To)
		}
	}
	b.WriteString("}}")
	return b.String()
}

func parsePlain(text string, boxes, links int) (*Placement, error) {
	p := &Placement{Centres: make([]paint.Point, boxes), Curves: make([][]paint.Point, links)}
	placed := 0
	for line := range strings.Lines(text) {
		r := record{fields: strings.Fields(line)}
		switch r.field(0) {
		case "graph":
			p.Size = paint.Point{X: r.length(2), Y: r.length(3)}
		case "node":
			if i, at := r.index(r.field(1), 10, boxes), r.point(2, p.Size.Y); !r.bad {
				p.Centres[i] = at
				placed++
			}
		case "edge":
			curve := make([]paint.Point, r.index(r.field(3), 10, len(r.fields)))
			for i := range curve {
				curve[i] = r.point(4+2*i, p.Size.Y)
			}
			if i := r.index(strings.Trim(r.field(len(r.fields)-1), `"#`), 16, links); !r.bad && len(curve) > 1 && len(curve)%3 == 1 {
				p.Curves[i] = curve
			}
		}
		if r.bad {
			return nil, fmt.Errorf("cannot read Graphviz's line %q", line)
		}
	}
	if placed != boxes {
		return nil, fmt.Errorf("only %d of %d nodes were placed by Graphviz", placed, boxes)
	}
	return p, nil
}

// A record is one line of plain output. It remembers whether any field was unreadable.
type record struct {
	fields []string
	bad    bool
}

func (r *record) field(i int) string {
	if i >= len(r.fields) {
		r.bad = true
		return ""
	}
	return r.fields[i]
}

func (r *record) index(text string, base, limit int) int {
	n, err := strconv.ParseInt(text, base, 32)
	if err != nil || n < 0 || int(n) >= limit {
		r.bad = true
		return 0
	}
	return int(n)
}

func (r *record) length(i int) float64 {
	inches, err := strconv.ParseFloat(r.field(i), 64)
	r.bad = r.bad || err != nil
	return inches * PointsPerInch
}

func (r *record) point(i int, height float64) paint.Point {
	return paint.Point{X: r.length(i), Y: height - r.length(i+1)}
}
