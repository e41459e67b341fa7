package layout

import (
	"context"
	"slices"

	"github.com/retescope/retescope/layout/internal/graphviz"
	"github.com/retescope/retescope/layout/internal/paint"
	"github.com/retescope/retescope/trace"
)

// Place lays out a network. If previous, which may be nil, has nodes with the
// same keys, labels and inputs, its placement is used again at once. Otherwise a
// large network may take seconds, and cancelling ctx stops the work.
func Place(ctx context.Context, net *trace.Network, previous *Scene) (*Scene, error) {
	return newScene(ctx, net, previous, nil)
}

func newScene(ctx context.Context, net *trace.Network, previous *Scene, slated []trace.NodeID) (*Scene, error) {
	s := &Scene{net: net, nodes: make([]node, len(net.Nodes)), byID: make(map[trace.NodeID]*node, len(net.Nodes))}
	for i := range net.Nodes {
		s.nodes[i] = measure(&net.Nodes[i])
		_, s.nodes[i].slated = slices.BinarySearch(slated, net.Nodes[i].ID)
		s.nodes[i].padded = len(slated) > 0
		s.byID[net.Nodes[i].ID] = &s.nodes[i]
	}
	if previous != nil && s.reuse(previous) {
		return s, nil
	}
	if err := s.place(ctx); err != nil {
		return nil, err
	}
	return s, nil
}

// reuse copies the placement of old, and reports whether every node had a twin there.
func (s *Scene) reuse(old *Scene) bool {
	if len(old.nodes) != len(s.nodes) {
		return false
	}
	type likeness struct {
		key   uint64
		kind  trace.NodeKind
		label string
	}
	unclaimed := make(map[likeness][]*node, len(old.nodes))
	for i := range old.nodes {
		n := &old.nodes[i]
		like := likeness{n.Key, n.Kind, n.Label}
		unclaimed[like] = append(unclaimed[like], n)
	}
	twins := make(map[trace.NodeID]trace.NodeID, len(s.nodes))
	for _, n := range s.nodes {
		like := likeness{n.Key, n.Kind, n.Label}
		if len(unclaimed[like]) == 0 {
			return false
		}
		twins[n.ID], unclaimed[like] = unclaimed[like][0].ID, unclaimed[like][1:]
	}
	for i := range s.nodes {
		n := &s.nodes[i]
		twin := old.byID[twins[n.ID]]
		same := func(a, b trace.Arc) bool { return twins[a.From] == b.From && a.Back == b.Back }
		if n.padded != twin.padded || twins[n.Left] != twin.Left || twins[n.Right] != twin.Right || !slices.EqualFunc(n.Inputs, twin.Inputs, same) {
			return false
		}
		n.centre = twin.centre
		copy(n.inputs, twin.inputs)
	}
	s.size = old.size
	return true
}

func (s *Scene) place(ctx context.Context) error {
	sizes := make([]paint.Point, len(s.nodes))
	for i := range s.nodes {
		sizes[i] = s.nodes[i].room().Size()
		clear(s.nodes[i].inputs)
	}
	links := s.links()
	plain := make([]graphviz.Link, len(links))
	for i, l := range links {
		plain[i] = l.Link
	}
	placed, err := graphviz.Place(ctx, sizes, plain)
	if err != nil {
		return err
	}
	s.arrange(placed, links)
	return nil
}

// A link is an edge as Graphviz gets it, which is always downwards.
type link struct {
	graphviz.Link
	side int  // of the input that it feeds
	back bool // that is an input of From, since it closes a cycle
}

// ends returns the nodes that a link leads from and to, in the direction of its arrow.
func (s *Scene) ends(l link) (from, to *node) {
	if l.back {
		return &s.nodes[l.To], &s.nodes[l.From]
	}
	return &s.nodes[l.From], &s.nodes[l.To]
}

func (s *Scene) links() (links []link) {
	index := make(map[trace.NodeID]int, len(s.nodes))
	for i := range s.nodes {
		index[s.nodes[i].ID] = i
	}
	for i := range s.nodes {
		n := &s.nodes[i]
		for side, source := range n.sources() {
			from, ok := index[source]
			if !ok {
				continue
			}
			l := link{Link: graphviz.Link{From: from, To: i, Level: n.Kind == trace.Tnode, Weight: 4}, side: side} // chains of tests hang straight
			if l.back = len(n.Inputs) > 0 && n.Inputs[side].Back; l.back {
				l.From, l.To, l.Weight = i, from, 1
			}
			if n.Kind.TwoInput() {
				l.Port, l.Weight = [...]graphviz.Port{graphviz.Left, graphviz.Right}[side], 1
				if s.nodes[from].Kind.TwoInput() {
					l.Weight = 4 // and a rule's joins stay together
				}
			}
			links = append(links, l)
		}
	}
	return links
}
