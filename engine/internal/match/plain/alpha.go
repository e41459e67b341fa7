package plain

import (
	"cmp"
	"slices"

	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/trace"
)

// An entry is an alpha memory. The splits of one fact stand together in it.
type entry struct {
	*network.Entry
	facts       []*memory.Fact
	comparisons int64
}

// held says where a fact is.
type held struct {
	whole   *memory.Fact
	entries []*entry
	passes  []pass // in a recorded run
}

// A Turn is told that a match has come to, or gone from, the alpha memory of a node.
type Turn func(n *Node, match *memory.Fact)

// Enter takes a new fact to its alpha memories, and gives each node there its turn.
func (net *Net) Enter(f *memory.Fact, turn Turn) {
	for int(f.Index) >= len(net.facts) {
		net.facts = append(net.facts, held{})
	}
	net.facts[f.Index].whole = f
	net.walk(f, 0, func(e *entry, match *memory.Fact) {
		for _, j := range e.Joins {
			net.reveal(net.Nodes[j.ID])
			turn(net.Nodes[j.ID], match)
		}
	})
}

// addEntries makes and fills the alpha memories that the network has gained.
func (net *Net) addEntries() {
	first := len(net.entries)
	added := net.Network.Entries[first:]
	for _, def := range added {
		net.entries = append(net.entries, &entry{Entry: def})
	}
	if !net.Started || len(added) == 0 {
		return
	}
	for f := range net.Context.Store.All() {
		if slices.ContainsFunc(added, func(e *network.Entry) bool { return e.Node.Type == f.Type }) {
			net.walk(f, first, func(*entry, *memory.Fact) {})
		}
	}
}

// reveal lets a node see the next fact of its alpha memory.
func (net *Net) reveal(n *Node) {
	f := n.entry.facts[n.visible]
	if n.visible++; net.Record == nil || n.Node == nil {
		return
	}
	if n.arrivals == nil {
		n.arrivals = map[*memory.Fact]trace.Step{}
	}
	n.arrivals[f] = net.Record.Event(trace.Right, n.Node.ID, 0, f.Step)
}

// hide takes the last fact that a node sees out of its sight, and returns it.
func (net *Net) hide(n *Node) *memory.Fact {
	n.visible--
	f := n.entry.facts[n.visible]
	if step, ok := n.arrivals[f]; ok {
		net.Record.Event(trace.Unright, n.Node.ID, step, 0)
		delete(n.arrivals, f)
	}
	return f
}

// leavingRank orders the turns so that a fact is gone from all tokens before its absence lets any through.
var leavingRank = [...]int{network.First: 0, network.Any: 0, network.Exists: 1, network.Not: 2}

// Leave takes a fact out of its alpha memories, and gives each node there its turn:
// first those that put it into tokens, then Exists nodes, then Not nodes.
func (net *Net) Leave(f *memory.Fact, turn Turn) {
	of := net.facts[f.Index]
	net.facts[f.Index] = held{}
	for _, p := range of.passes {
		net.Record.Event(trace.Unpass, p.node, p.step, 0)
	}
	turns := make([]*Node, 0, 16)
	for _, e := range of.entries {
		for range e.moveLast(f) {
			for _, j := range e.Joins {
				turns = append(turns, net.Nodes[j.ID])
			}
		}
	}
	slices.SortFunc(turns, func(a, b *Node) int { return cmp.Or(leavingRank[a.Kind]-leavingRank[b.Kind], a.ID-b.ID) })
	for _, n := range turns {
		turn(n, net.hide(n))
	}
	for _, e := range of.entries {
		net.dropLast(e, f)
	}
}

// moveLast searches the memory for the matches of a fact, moves them to its end, and counts them.
func (e *entry) moveLast(f *memory.Fact) int {
	start := slices.IndexFunc(e.facts, func(match *memory.Fact) bool { return match.Whole() == f })
	end := start + 1
	for end < len(e.facts) && e.facts[end].Whole() == f {
		end++
	}
	e.comparisons += int64(end)
	matches := append(make([]*memory.Fact, 0, 4), e.facts[start:end]...)
	e.facts = append(slices.Delete(e.facts, start, end), matches...)
	return end - start
}

func (net *Net) dropLast(e *entry, f *memory.Fact) {
	for last := len(e.facts) - 1; last >= 0 && e.facts[last].Whole() == f; last-- {
		if e.facts[last] != f {
			net.count--
		}
		e.facts = slices.Delete(e.facts, last, last+1)
	}
}

// forget takes a fact out of the alpha memories that feed nothing any more.
func (net *Net) forget(of *held) {
	of.entries = slices.DeleteFunc(of.entries, func(e *entry) bool {
		if len(e.Joins) == 0 {
			e.moveLast(of.whole)
			net.dropLast(e, of.whole)
		}
		return len(e.Joins) == 0
	})
	of.passes = slices.DeleteFunc(of.passes, func(p pass) bool {
		dead := !net.Network.Nodes[p.node].Live()
		if dead {
			net.Record.Event(trace.Unpass, p.node, p.step, 0)
		}
		return dead
	})
}

// Alpha is part of match.Matcher.
func (net *Net) Alpha(e *network.Entry) []*memory.Fact { return slices.Clone(net.entries[e.ID].facts) }
