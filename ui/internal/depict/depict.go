// Package depict decides what a picture of a moment shows, alike for the window and for exports. It needs no toolkit.
package depict

import (
	"slices"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/layout"
	"github.com/retescope/retescope/trace"
)

// LegibleNodes is the size beyond which a whole network is too small to read, and so is shown a rule at a time.
const LegibleNodes = 60

var verdicts = map[debug.Verdict]layout.Verdict{debug.Passed: layout.Pass, debug.Rejected: layout.Fail, debug.Stored: layout.Wait}

// Active returns the node where a moment happens, or trace.NoNode.
func Active(m *debug.Moment, net *trace.Network) trace.NodeID {
	if rule := net.Rule(m.Rule); m.Edge.To == trace.NoNode && rule != nil && len(rule.Terminals) > 0 {
		return rule.Terminals[0]
	}
	return m.Edge.To
}

// Acting returns the path of the activation that is selected to fire, or is acting, at a moment of a session.
func Acting(s *debug.Session, m *debug.Moment, active trace.NodeID) []trace.NodeID {
	if m.Token != "" || len(m.Verdicts) > 0 || active == trace.NoNode {
		return nil
	}
	return s.NodesAbove(active)
}

// Overlay returns the counts, the token and its verdicts for a part of a network.
func Overlay(m *debug.Moment, counts map[trace.NodeID]debug.Count, part *trace.Network) layout.Overlay {
	o := layout.Overlay{Counts: make(map[trace.NodeID]layout.Count, len(part.Nodes)), Verdicts: map[trace.NodeID]layout.Verdict{}}
	for _, node := range part.Nodes {
		o.Counts[node.ID] = layout.Count(counts[node.ID])
	}
	for id, verdict := range m.Verdicts {
		o.Verdicts[id] = verdicts[verdict]
	}
	for _, edge := range m.Path {
		o.Path = append(o.Path, layout.Edge(edge))
	}
	if m.Token != "" {
		o.Token = &layout.Token{Edge: layout.Edge(m.Edge), Minus: m.Minus, Text: m.Token, Progress: 1}
	}
	return o
}

// Lit returns the nodes to light for a path. One that is the whole picture would pick out nothing.
func Lit(path []trace.NodeID, part *trace.Network) []trace.NodeID {
	if len(part.Rules) == 1 && len(path) == len(part.Nodes) {
		return part.Rules[0].Terminals
	}
	return path
}

// RuleAround returns the rule to draw alone so that a node is in view: the current one if it will do.
func RuleAround(net *trace.Network, id trace.NodeID, current trace.RuleID) trace.RuleID {
	node := net.Node(id)
	switch {
	case node != nil && len(node.Uses) > 0 && !slices.ContainsFunc(node.Uses, func(u trace.Use) bool { return u.Rule == current }):
		return node.Uses[0].Rule
	case net.Rule(current) == nil && len(net.Rules) > 0:
		return net.Rules[0].ID
	}
	return current
}
