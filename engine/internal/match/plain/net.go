// Package plain is what the matchers of the RETE* paper have in common: memories
// that are plain lists, the way of a fact into and out of the alpha memories, and
// the counting of comparisons.
//
// A change reaches the joins one at a time, and a join sees a fact only from its own
// turn until its turn to lose it. Between two turns every memory is therefore what
// the joins above it would compute afresh, so a fact that fits several conditions
// is never paired twice, and a memory can be recalculated in the middle of a change.
package plain

import (
	"cmp"
	"slices"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/match"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/trace"
)

// A Net is a network with the memories of one run. A matcher embeds it.
type Net struct {
	match.Config
	Nodes []*Node // by join ID
	// Starts are the memories that take the empty token.
	Starts  []*Memory
	Started bool

	pure    eval.Library
	entries []*entry // by entry ID
	facts   []held   // by fact index

	count, peak int // tokens
	failing     *network.Node
}

// A Node is a join with its memories.
type Node struct {
	*network.Join
	// Left is the conflict set of a terminal. Right is used only for a group of conditions.
	Left, Right Memory
	// Out has the memories that the node feeds, those behind a group after the group's own.
	Out []*Memory
	// Volatile is set if the node's tests may give another answer when they are tried again.
	Volatile    bool
	Comparisons int64

	entry    *entry
	visible  int                         // how many of the entry's facts the node sees
	arrivals map[*memory.Fact]trace.Step // their Right events
	logical  bool                        // its left tokens may give logical support
}

// NewNet returns a net without nodes. Pure has the functions whose results depend on their arguments alone.
func NewNet(config match.Config, pure eval.Library) *Net { return &Net{Config: config, pure: pure} }

// Drawn returns the node that events name, or NoNode.
func (n *Node) Drawn() trace.NodeID {
	if n.Node == nil {
		return trace.NoNode
	}
	return n.Node.ID
}

// Facts returns the alpha memory on the node's right, oldest first.
func (n *Node) Facts() []*memory.Fact { return n.entry.facts[:n.visible] }

// Quantified reports whether the node is a Not or an Exists.
func (n *Node) Quantified() bool { return n.Kind == network.Not || n.Kind == network.Exists }

// Extend gives the net the nodes of a new rule, and fills their alpha memories. If the
// net is started it returns the new memories that have to be fed from above, in order.
func (net *Net) Extend(rule *network.Rule) (inlets []*Memory) {
	first := len(net.Nodes)
	net.addEntries()
	for _, j := range net.Network.Joins[first:] {
		n := net.newNode(j)
		net.Nodes = append(net.Nodes, n)
		net.relink(n)
		for _, mem := range []*Memory{&n.Right, &n.Left} {
			from := mem.From
			if from != nil && (from.ID < first || from.Kind == network.First) || from == nil && slices.Contains(net.Starts, mem) {
				inlets = append(inlets, mem)
			}
		}
	}
	for _, b := range rule.Branches {
		for j := b.Terminal; b.Support > 0 && j != nil; j = j.Parent {
			net.Nodes[j.ID].logical = net.Nodes[j.ID].logical || j.Level == b.Support
		}
	}
	if !net.Started {
		return nil
	}
	return inlets
}

func (net *Net) newNode(j *network.Join) *Node {
	n := &Node{Join: j, Volatile: net.volatile(j)}
	n.Left = Memory{ID: 2 * j.ID, Node: n, From: net.of(j.Parent)}
	n.Right = Memory{ID: 2*j.ID + 1, Node: n, From: net.of(j.Group), OnRight: true}
	if j.Entry != nil {
		n.entry = net.entries[j.Entry.ID]
		for range n.entry.facts {
			net.reveal(n)
		}
	}
	return n
}

func (net *Net) of(j *network.Join) *Node {
	if j == nil {
		return nil
	}
	return net.Nodes[j.ID]
}

func (net *Net) volatile(j *network.Join) (found bool) {
	if j.Test == nil {
		return false
	}
	for _, test := range j.Node.Tests {
		program.Walk(test.Expr, func(e program.Expr) bool {
			switch e := e.(type) {
			case *program.GlobalVar, *program.Apply, *program.Query:
				found = true
			case *program.Call:
				found = found || net.pure[e.Name] == nil
			}
			return !found
		})
	}
	return found
}

// relink copies from the network the successors of a node's inputs, as far as the net has them.
func (net *Net) relink(n *Node) {
	for _, from := range []*Node{n.Left.From, n.Right.From} {
		if from != nil {
			from.Out = net.inputs(from.Next)
		}
	}
	if n.Parent == nil {
		var links []network.Link
		for _, j := range net.Network.Starts {
			links = append(links, network.Link{To: j})
		}
		net.Starts = net.inputs(links)
	}
}

func (net *Net) inputs(links []network.Link) (memories []*Memory) {
	for _, l := range links {
		switch {
		case l.To.ID >= len(net.Nodes):
		case l.Right:
			memories = append(memories, &net.Nodes[l.To.ID].Right)
		default:
			memories = append(memories, &net.Nodes[l.To.ID].Left)
		}
	}
	// A token must find its own blockers waiting, and a group is older than the node that it feeds.
	turn := func(mem *Memory) int {
		if mem.OnRight || mem.Node.Group == nil {
			return 0
		}
		return mem.Node.ID
	}
	slices.SortStableFunc(memories, func(a, b *Memory) int { return cmp.Compare(turn(a), turn(b)) })
	return memories
}

// Shrink is part of match.Matcher.
func (net *Net) Shrink(removed []*network.Join) {
	for _, j := range removed {
		n := net.Nodes[j.ID]
		net.Empty(&n.Left, 0)
		net.Empty(&n.Right, 0)
		for n.visible > 0 {
			net.hide(n)
		}
		net.relink(n)
	}
	for i := range net.facts {
		net.forget(&net.facts[i])
	}
}

// RefuseLogical ends the run if a rule has logical conditions, whose tokens a matcher does not keep.
func RefuseLogical(rule *network.Rule, matcher string) {
	for _, b := range rule.Branches {
		if b.Support > 0 {
			eval.FailAt(b.Conditions[0].Def.Span, "%s cannot take logical conditions, since it does not keep "+
				"the partial matches that facts would rest on", matcher)
		}
	}
}

// Failing is part of match.Matcher.
func (net *Net) Failing() *network.Node { return net.failing }

// Stats is part of match.Matcher.
func (net *Net) Stats() match.Stats {
	stats := match.Stats{Tokens: net.count, PeakTokens: net.peak, ByNode: map[trace.NodeID]int64{}}
	note := func(node trace.NodeID, comparisons int64) {
		if comparisons > 0 {
			stats.Comparisons += comparisons
			stats.ByNode[node] += comparisons
		}
	}
	for _, n := range net.Nodes {
		note(n.Drawn(), n.Comparisons)
	}
	for _, e := range net.entries {
		note(e.Node.ID, e.comparisons)
	}
	return stats
}

// hold counts more tokens against the limit, and blames the fullest memory for an excess.
func (net *Net) hold(tokens int) {
	net.count += tokens
	if net.peak = max(net.peak, net.count); net.count <= net.MaxTokens {
		return
	}
	fullest := slices.MaxFunc(net.Nodes, func(a, b *Node) int { return len(a.Left.Tokens) - len(b.Left.Tokens) })
	net.failing = nil
	net.Overflow(fullest.Join, len(fullest.Left.Tokens))
}
