package layout

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/retescope/retescope/layout/internal/paint"
	"github.com/retescope/retescope/trace"
)

func TestEdgesRunDownFromNodeToPortAndCrossNoNode(t *testing.T) {
	for name, net := range map[string]*trace.Network{"fibonacci": fibonacci(), "12 rules": ruleBase(12), "50 rules": ruleBase(50)} {
		t.Run(name, func(t *testing.T) {
			s := mustPlace(t, net)
			for i := range s.nodes {
				n := &s.nodes[i]
				if !s.NodeBounds(n.ID).In(s.Bounds()) {
					t.Errorf("node %d is outside the picture", n.ID)
				}
				for _, other := range s.nodes[:i] {
					if n.box().Overlaps(other.box()) {
						t.Errorf("nodes %d and %d overlap", n.ID, other.ID)
					}
				}
				for side, source := range n.sources() {
					if source != trace.NoNode {
						checkEdge(t, s, s.byID[source], n, side)
					}
				}
			}
		})
	}
}

func checkEdge(t *testing.T, s *Scene, from, to *node, side int) {
	t.Helper()
	line := paint.Flatten(to.inputs[side].curve, 0.1)
	start, end := line[0], line[len(line)-1]
	if start.Sub(from.centre.Off(0, from.size.Y/2)).Len() > 0.01 || end.Sub(to.port(side).Off(0, -arrowLength)).Len() > 0.01 {
		t.Errorf("edge %d→%d runs from %v to %v", from.ID, to.ID, start, end)
	}
	if to.Kind.TwoInput() && (end.X < to.centre.X) != (side == left) {
		t.Errorf("edge %d→%d arrives on the wrong side", from.ID, to.ID)
	}
	for i := 1; i < len(line); i++ {
		if line[i].Y < line[i-1].Y || line[i].X < 0 || line[i].X > s.size.X {
			t.Fatalf("edge %d→%d climbs or leaves the picture at %v", from.ID, to.ID, line[i])
		}
		for _, n := range s.nodes {
			if paint.Hull(line[i-1 : i+1]).Overlaps(n.box().Grow(-1)) {
				t.Fatalf("edge %d→%d crosses node %d", from.ID, to.ID, n.ID)
			}
		}
	}
}

func TestLeftSourcesStandToTheLeft(t *testing.T) {
	var b builder
	root := b.add(trace.Root, "", 0, 0)
	first, second := b.add(trace.Tnode, "a", root, 0), b.add(trace.Tnode, "b", root, 0)
	b.add(trace.Any, "", second, first)
	if s := mustPlace(t, &b.Network); s.byID[second].centre.X >= s.byID[first].centre.X {
		t.Error("the inputs of a lone join cross")
	}
}

func TestTypesShareALayer(t *testing.T) {
	var b builder
	root := b.add(trace.Root, "", 0, 0)
	tested, joined := b.add(trace.Tnode, "a", root, 0), b.add(trace.Tnode, "b", root, 0)
	deep := b.add(trace.Anode, "", b.add(trace.Anode, "", tested, 0), 0)
	for range 9 { // enough to pull the type down to them
		b.add(trace.Any, "", deep, joined)
	}
	if s := mustPlace(t, &b.Network); s.byID[tested].centre.Y != s.byID[joined].centre.Y {
		t.Error("one type sank below the other")
	}
}

func TestPlacementIsReusedOnlyForTheSameNetwork(t *testing.T) {
	old := mustPlace(t, fibonacci())
	cancelled, cancel := context.WithCancel(t.Context())
	cancel() // so only reuse can succeed

	renumbered := fibonacci()
	flip := func(id trace.NodeID) trace.NodeID {
		if id <= trace.RootNode {
			return id
		}
		return 100 - id
	}
	for i := range renumbered.Nodes {
		n := &renumbered.Nodes[i]
		n.ID, n.Left, n.Right = flip(n.ID), flip(n.Left), flip(n.Right)
	}
	slices.Reverse(renumbered.Nodes[1:])
	s, err := Place(cancelled, renumbered, old)
	if err != nil {
		t.Fatal(err)
	}
	for _, n := range old.nodes {
		if got, want := s.NodeBounds(flip(n.ID)), old.NodeBounds(n.ID); got != want {
			t.Errorf("node %d moved from %v to %v", n.ID, want, got)
		}
	}

	for name, edit := range map[string]func(*trace.Network){
		"label":  func(n *trace.Network) { n.Node(known).Label = "value > 0" },
		"key":    func(n *trace.Network) { n.Node(known).Key++ },
		"input":  func(n *trace.Network) { n.Node(firstJoin).Right = fibType },
		"a node": func(n *trace.Network) { n.Nodes = n.Nodes[:len(n.Nodes)-1] },
	} {
		net := fibonacci()
		edit(net)
		if _, err := Place(cancelled, net, old); !errors.Is(err, context.Canceled) {
			t.Errorf("with another %s: got %v, want a new layout to be tried", name, err)
		}
	}
}

func TestOddNetworksArePlacedAndDrawn(t *testing.T) {
	var alone, dangling, rootTwice, cycle builder
	alone.add(trace.Root, "", 0, 0)
	dangling.add(trace.Any, "", 7, 8)
	root := rootTwice.add(trace.Root, "", 0, 0)
	rootTwice.add(trace.Terminal, "", rootTwice.add(trace.Not, "", root, root), 0)
	cycle.add(trace.Any, "", 1, 2)
	cycle.add(trace.Anode, "", 1, 0)
	for name, b := range map[string]builder{"empty": {}, "root alone": alone, "dangling": dangling, "root twice": rootTwice, "cycle": cycle} {
		s := mustPlace(t, &b.Network)
		for _, n := range b.Nodes {
			if box := s.NodeBounds(n.ID); box.Empty() || !box.In(s.Bounds()) {
				t.Errorf("%s: node %d is at %v in %v", name, n.ID, box, s.Bounds())
			}
		}
		if err := s.WritePNG(new(strings.Builder), Light, everyMark()); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestLongLabelsMakeNodesOfBoundedSize(t *testing.T) {
	for kind := trace.Tnode; kind <= trace.Terminal; kind++ {
		for _, label := range []string{strings.Repeat("W", 5000), strings.Repeat("a = b\n", 500)} {
			n := measure(&trace.Node{Kind: kind, Label: label})
			if n.size.X > 420 || n.size.Y > 140 || !strings.HasSuffix(n.lines[len(n.lines)-1].text, "…") {
				t.Errorf("%v: size %v, lines %v", kind, n.size, n.lines)
			}
		}
	}
}

func BenchmarkPlace(b *testing.B) {
	for _, rules := range []int{5, 50, 300} {
		b.Run(fmt.Sprint(rules, "-rules"), func(b *testing.B) {
			net := ruleBase(rules)
			for b.Loop() {
				mustPlace(b, net)
			}
		})
	}
}
