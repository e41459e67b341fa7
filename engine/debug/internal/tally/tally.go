// Package tally adds up what the events of a log cost.
//
// The log has no comparisons, so they are worked out: a token that reaches a join is
// compared with those on the other side that have the same hash key, or with all if
// the join has none. That takes a count of each memory's tokens by key.
package tally

import (
	"maps"
	"slices"

	"github.com/retescope/retescope/engine/debug/internal/probe"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/record"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/trace"
)

// A Peak is the largest size that a memory has had.
type Peak struct {
	Size int
	// It last had that size from At on, and until Fell unless that is 0.
	At, Fell trace.Step
}

func (p *Peak) note(size int32, at trace.Step) {
	if int(size) > p.Size || int(size) == p.Size && p.Fell != 0 {
		*p = Peak{Size: int(size), At: at}
	} else if int(size) < p.Size && p.Fell == 0 {
		p.Fell = at
	}
}

// An Input is what has happened at one input of a node.
type Input struct {
	Arrived int // tokens of either sign
	Peak    Peak
}

// A Node is what has happened at one node.
type Node struct {
	Left, Right Input // a node with one input has only Left
	Rejected    int
	Comparisons int
	Waiting     Peak
	Now         trace.Counts
}

// A Tally covers the steps of a log up to At.
type Tally struct {
	At    trace.Step
	Nodes []Node // by ID

	keyed   map[uint64][2]int32 // the tokens on the left and on the right, by node and key
	sandbox *probe.Probe
	facts   *[1 << 12]*memory.Fact // decoded lately, by step
	rows    []memory.Row
}

// New returns the tally of no steps.
func New() *Tally {
	return &Tally{keyed: map[uint64][2]int32{}, sandbox: probe.New(), facts: new([1 << 12]*memory.Fact)}
}

// Clone returns a tally that can advance by itself, though not at the same time.
func (t *Tally) Clone() *Tally {
	clone := *t
	clone.Nodes, clone.keyed = slices.Clone(t.Nodes), maps.Clone(t.keyed)
	return &clone
}

// Advance adds the steps up to one.
func (t *Tally) Advance(r record.Reader, net *network.Network, to trace.Step) {
	t.Nodes = append(t.Nodes, make([]Node, max(0, len(net.Nodes)-len(t.Nodes)))...)
	for t.At < to {
		t.At++
		e := r.Log.At(t.At)
		n := &t.Nodes[e.Node]
		Apply(&n.Now, e.Kind, 1)
		n.Left.Peak.note(n.Now.Held, t.At)
		n.Right.Peak.note(n.Now.Right, t.At)
		n.Waiting.note(n.Now.Waiting, t.At)
		switch e.Kind {
		case trace.Assert, trace.Retract, trace.Unpass, trace.Activate, trace.Instantiate, trace.Withdraw, trace.Expire:
			n.Left.Arrived++
		case trace.Fail:
			n.Rejected++
			fallthrough
		case trace.Pass, trace.Split:
			n.Left.Arrived++
			n.Comparisons++
		case trace.Left, trace.Unleft, trace.Scratch:
			n.Left.Arrived++
			t.meet(r, net.Nodes[e.Node].Join, e, 0)
		case trace.Right, trace.Unright:
			n.Right.Arrived++
			t.meet(r, net.Nodes[e.Node].Join, e, 1)
		}
	}
}

// Apply adds an event of a kind to a node's counts, or with the sign -1 takes it back.
func Apply(c *trace.Counts, kind trace.Kind, sign int32) {
	d := kind.Change()
	c.Held, c.Right, c.Waiting, c.Fired = c.Held+sign*d.Held, c.Right+sign*d.Right, c.Waiting+sign*d.Waiting, c.Fired+sign*d.Fired
}

// meet counts the comparisons of a token that arrives on one side of a join.
func (t *Tally) meet(r record.Reader, j *network.Join, e trace.Event, side int) {
	n, change := &t.Nodes[e.Node], e.Kind.Change()
	stored := change.Held + change.Right
	others := [2]int32{n.Now.Right, n.Now.Held}[side]
	if len(j.Key) > 0 {
		if stored < 0 {
			e = r.Log.At(trace.Step(e.A))
		}
		key := t.key(r, j, e, side)
		counts := t.keyed[key]
		if counts[side] += stored; counts == [2]int32{} {
			delete(t.keyed, key)
		} else {
			t.keyed[key] = counts
		}
		others = counts[1-side]
	}
	switch {
	case stored < 0: // it follows links
	case j.Kind == network.Filter:
		n.Comparisons++
	case j.Kind != network.Any && side == 0 && len(j.Node.Tests) <= len(j.Key):
		n.Comparisons += int(min(others, 1)) // the first candidate decides
	default:
		n.Comparisons += int(others)
	}
}

func (t *Tally) key(r record.Reader, j *network.Join, e trace.Event, side int) uint64 {
	row, parts := t.row(r, e), j.Key
	if side == 1 && j.Group != nil {
		row = row.Up(j.Group.Level + 1 - j.Level)
	} else if side == 1 {
		parts = j.Entry.Key
	}
	var right *memory.Fact
	if side == 1 && j.Group == nil {
		right = row.Fact
	}
	hash := value.Mix(1, uint64(e.Node)) // mixed, or it would cancel out with small integers
	for i := range parts {
		switch part := &parts[i]; {
		case part.Code != nil:
			hash = value.Mix(hash, t.sandbox.Operand(part, row, right).Hash())
		case right != nil:
			hash = value.Mix(hash, right.Slots[part.Slot].Hash())
		default:
			hash = value.Mix(hash, row.Up(part.Up).Fact.Slots[part.Slot].Hash())
		}
	}
	return hash
}

// row is record.Reader.Row without its allocations. The result lasts until the next call.
func (t *Tally) row(r record.Reader, e trace.Event) *memory.Row {
	t.rows = t.rows[:0]
	for ; e.A != 0 || e.B != 0; e = r.Log.At(trace.Step(e.A)) {
		var f *memory.Fact
		if step := trace.Step(e.B); step != 0 {
			known := &t.facts[int(step)%len(t.facts)]
			if *known == nil || (*known).Step != step {
				*known = r.Fact(step)
			}
			f = *known
		}
		t.rows = append(t.rows, memory.Row{Fact: f})
	}
	if len(t.rows) == 0 {
		return nil
	}
	for i := range t.rows[1:] {
		t.rows[i].Parent = &t.rows[i+1]
	}
	return &t.rows[0]
}
