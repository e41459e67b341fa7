package graphviz

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/retescope/retescope/layout/internal/paint"
)

func TestAHugeGraphLeadsDownwardsAndHasNoOverlaps(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	sizes := make([]paint.Point, hugeGraph+1)
	var links []Link
	for i := range sizes {
		if sizes[i] = (paint.Point{X: 30 + 200*random.Float64(), Y: 40}); i > 0 {
			links = append(links, Link{From: random.IntN(i), To: i, Weight: 4}, Link{From: random.IntN(min(i, 9)), To: i, Weight: 1})
		}
	}
	p, err := Place(t.Context(), sizes, links)
	if err != nil {
		t.Fatal(err)
	}
	for _, l := range links {
		if p.Centres[l.From].Y >= p.Centres[l.To].Y {
			t.Fatalf("%+v does not lead down", l)
		}
	}
	for i, a := range p.Centres {
		if a.X < sizes[i].X/2 || a.X+sizes[i].X/2 > p.Size.X {
			t.Fatalf("box %d is outside the picture", i)
		}
		for j, b := range p.Centres[:i] {
			if a.Y == b.Y && math.Abs(a.X-b.X) < (sizes[i].X+sizes[j].X)/2 {
				t.Fatalf("boxes %d and %d overlap", i, j)
			}
		}
	}
}
