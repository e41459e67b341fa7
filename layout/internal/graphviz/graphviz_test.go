package graphviz

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/retescope/retescope/layout/internal/paint"
)

// waiting lays out a small graph, and returns the child that did so, still idle.
func waiting(tb testing.TB) *child {
	tb.Helper()
	box := paint.Point{X: 100, Y: 40}
	p, err := Place(tb.Context(), []paint.Point{box, box}, []Link{{To: 1, Port: Right, Weight: 1}, {To: 1, Port: Left, Weight: 1}})
	if err != nil {
		tb.Fatal(err)
	}
	end := func(link int) float64 { return p.Curves[link][len(p.Curves[link])-1].X }
	if p.Centres[0].Y >= p.Centres[1].Y || end(1) >= p.Centres[1].X || end(0) <= p.Centres[1].X {
		tb.Fatalf("placement: %+v", p)
	}
	c := <-idle
	idle <- c
	return c
}

func TestAChildServesUntilItIsWornOut(t *testing.T) {
	first := waiting(t)
	if waiting(t) != first {
		t.Error("the second request started another child")
	}
	first.served = childLifeBytes
	if _, err := Render(t.Context(), "digraph{a}", "plain"); err != nil {
		t.Fatal(err)
	}
	if first.cmd.ProcessState == nil || waiting(t) == first {
		t.Error("a worn child lives on")
	}
}

func TestADeadChildIsReplaced(t *testing.T) {
	first := waiting(t)
	if err := first.cmd.Process.Kill(); err != nil {
		t.Fatal(err)
	}
	if waiting(t) == first {
		t.Error("the dead child is still in use")
	}
}

func TestCancellingKillsTheChild(t *testing.T) {
	var dot strings.Builder // takes minutes
	for i := range 6000 {
		fmt.Fprintf(&dot, "%d->%d;%[1]d->%[3]d;", i, i*7919%6000, i*31%6000)
	}
	c := waiting(t)
	ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	if _, err := Render(ctx, "digraph{"+dot.String()+"}", "plain"); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v, want the context's error", err)
	}
	if c.cmd.ProcessState == nil {
		t.Error("the child lives on")
	}
	waiting(t)
}

func TestABadGraphIsAnError(t *testing.T) {
	if out, err := Render(t.Context(), "digraph{a->", "plain"); err == nil {
		t.Errorf("got %q", out)
	}
	waiting(t)
}

func TestUnreadableOutputIsAnError(t *testing.T) {
	const good = "graph 1 2 2\nnode 0 1 1\n"
	if _, err := parsePlain(good, 1, 1); err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{"", "graph 1 2", "graph 1 2 2\nnode 5 1 1", "graph 1 2 2\nnode 0 x 1", good + "edge 0 0 4 1 1 #0", good + "edge 0 0 1 1 1 solid #9"} {
		if _, err := parsePlain(text, 1, 1); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}

func BenchmarkStartChild(b *testing.B) {
	for b.Loop() {
		waiting(b)
		(<-idle).end()
	}
}
