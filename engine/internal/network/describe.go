package network

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/trace"
)

// Describe returns a version of the network as plain data.
func (n *Network) Describe(version int) *trace.Network {
	d := new(trace.Network)
	uses := make([][]trace.Use, len(n.Nodes))
	for _, rule := range n.Rules(version) {
		described := trace.Rule{ID: rule.ID, Name: rule.Def.Name, Module: rule.Def.Module, Span: rule.Def.Span}
		for _, b := range rule.Branches {
			described.Terminals = append(described.Terminals, b.Terminal.Node.ID)
		}
		d.Rules = append(d.Rules, described)
		for _, u := range rule.uses {
			uses[u.node.ID] = append(uses[u.node.ID], trace.Use{Rule: rule.ID, Span: u.span})
		}
	}
	nodes := slices.DeleteFunc(slices.Clone(n.Nodes[1:]), func(node *Node) bool {
		return node.Kind != trace.Root && uses[node.ID] == nil
	})
	namesakes := map[string]int{}
	for _, node := range nodes {
		if node.Kind == trace.Tnode {
			namesakes[node.Type.Name]++
		}
	}
	for _, node := range nodes {
		others := 0
		if node.Kind == trace.Tnode {
			others = namesakes[node.Type.Name]
		}
		d.Nodes = append(d.Nodes, trace.Node{
			ID: node.ID, Kind: node.Kind, Label: node.label(others), Left: node.Left.id(), Right: node.Right.id(),
			Key: node.Key, Uses: slices.Compact(uses[node.ID]),
		})
	}
	return d
}

func (n *Node) id() trace.NodeID {
	if n == nil {
		return trace.NoNode
	}
	return n.ID
}

// User returns the first present rule that needs a node, and the place where it does.
func (n *Network) User(node *Node) (*Rule, source.Span) {
	for _, rule := range n.Rules(n.version) {
		for _, u := range rule.uses {
			if u.node == node {
				return rule, u.span
			}
		}
	}
	return nil, source.Span{}
}
