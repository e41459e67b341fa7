package ui

import (
	"slices"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/trace"
)

// A selection is what the user has picked out. Every pane shows its side of it.
type selection struct {
	node       nodeRef
	path       bool // the nodes that feed node are lit
	fact       debug.Fact
	activation trace.Step
}

// forgetRun drops what is named by a step, for when the run starts again.
func (s *selection) forgetRun() { s.fact, s.activation = debug.Fact{}, 0 }

// holds reports whether the selected fact is one of facts.
func (s *selection) holds(facts []debug.Fact) bool {
	return s.fact.Step != 0 && slices.ContainsFunc(facts, func(f debug.Fact) bool { return f.Step == s.fact.Step })
}

// A nodeRef names a node across reloads: by its key or, if an edit has changed
// the node itself, by its place among the nodes of its kind in its first rule.
type nodeRef struct {
	id    trace.NodeID
	key   uint64
	kind  trace.NodeKind
	rule  string
	place int
}

func refer(net *trace.Network, id trace.NodeID) nodeRef {
	node := net.Node(id)
	if node == nil {
		return nodeRef{}
	}
	ref := nodeRef{id: id, key: node.Key, kind: node.Kind}
	if rule := net.Rule(firstRule(node)); rule != nil {
		ref.rule, ref.place = rule.Name, slices.Index(nodesOfKind(net, rule.ID, node.Kind), id)
	}
	return ref
}

func (ref nodeRef) find(net *trace.Network) trace.NodeID {
	if ref.id == trace.NoNode {
		return trace.NoNode
	}
	if node := net.Node(ref.id); node != nil && node.Key == ref.key {
		return ref.id
	}
	if i := slices.IndexFunc(net.Nodes, func(n trace.Node) bool { return n.Key == ref.key }); i >= 0 {
		return net.Nodes[i].ID
	}
	if nodes := nodesOfKind(net, ruleNamed(net, ref.rule), ref.kind); ref.place < len(nodes) {
		return nodes[ref.place]
	}
	return trace.NoNode
}

// nodesOfKind returns a rule's nodes of one kind, in the order of its text.
func nodesOfKind(net *trace.Network, rule trace.RuleID, kind trace.NodeKind) []trace.NodeID {
	var ids []trace.NodeID
	starts := map[trace.NodeID]int32{}
	for _, node := range net.Nodes {
		if i := slices.IndexFunc(node.Uses, func(u trace.Use) bool { return u.Rule == rule }); i >= 0 && node.Kind == kind {
			ids, starts[node.ID] = append(ids, node.ID), node.Uses[i].Span.Start
		}
	}
	slices.SortStableFunc(ids, func(a, b trace.NodeID) int { return int(starts[a] - starts[b]) })
	return ids
}

// firstRule returns the first rule that uses a node, or 0.
func firstRule(node *trace.Node) trace.RuleID {
	if node == nil || len(node.Uses) == 0 {
		return 0
	}
	return node.Uses[0].Rule
}

// ruleNamed returns the rule of a name, or 0.
func ruleNamed(net *trace.Network, name string) trace.RuleID {
	for _, rule := range net.Rules {
		if rule.Name == name {
			return rule.ID
		}
	}
	return 0
}

func (w *window) choose(s selection) {
	w.selection = s
	w.look()
}

// selectNode picks out a node. A selected fact stays so, for its rows to show in the node's memories.
func (w *window) selectNode(id trace.NodeID) {
	if id == trace.NoNode {
		w.choose(selection{})
		return
	}
	w.choose(selection{node: refer(w.now.network, id), fact: w.selection.fact})
}

// selectPath picks out a node with all that feed it, and an activation if it is given one.
func (w *window) selectPath(id trace.NodeID, activation trace.Step) {
	w.choose(selection{node: refer(w.now.network, id), path: true, activation: activation})
}

// selectFact picks out a fact, or lets go of it if it is picked out already.
func (w *window) selectFact(fact debug.Fact) {
	if fact.Step == w.selection.fact.Step {
		fact = debug.Fact{}
	}
	w.choose(selection{node: w.selection.node, fact: fact})
}
