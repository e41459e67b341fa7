package trace

import "testing"

func TestFocusKeepsSharedNodesAndTheRoot(t *testing.T) {
	whole := &Network{
		Nodes: []Node{
			{ID: RootNode},
			{ID: 2, Kind: Tnode, Uses: []Use{{Rule: 1}, {Rule: 3}}},
			{ID: 4, Kind: Terminal, Uses: []Use{{Rule: 1}}},
			{ID: 7, Kind: Terminal, Uses: []Use{{Rule: 3}}},
		},
		Rules: []Rule{{ID: 1}, {ID: 3}},
	}
	part := whole.Focus(3)
	for id, want := range map[NodeID]bool{NoNode: false, RootNode: true, 2: true, 3: false, 4: false, 7: true} {
		if node := part.Node(id); (node != nil) != want || want && node.ID != id {
			t.Errorf("node %d is %v", id, node)
		}
	}
	if part.Rule(1) != nil || part.Rule(3) == nil {
		t.Errorf("the rules are %v", part.Rules)
	}
}

func TestSpanContains(t *testing.T) {
	outer := Span{1, 2, 8}
	for inner, want := range map[Span]bool{outer: true, {1, 3, 3}: true, {1, 1, 4}: false, {1, 4, 9}: false, {2, 3, 4}: false} {
		if outer.Contains(inner) != want {
			t.Errorf("Contains(%v) is not %v", inner, want)
		}
	}
	if (Span{}).Contains(Span{}) {
		t.Error("the zero Span contains something")
	}
}
