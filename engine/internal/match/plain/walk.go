package plain

import (
	"fmt"
	"slices"

	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/trace"
)

// A pass is an open event of a fact in the alpha network.
type pass struct {
	sighting
	step trace.Step
}

// A sighting is a fact, or one split of it, at a drawn node. Several stages may run that node's test.
type sighting struct {
	node trace.NodeID
	cuts string
}

// A walker takes one fact through the stages of its type.
type walker struct {
	*Net
	held       *held
	firstEntry int // entries before it have the fact already
	arrived    func(*entry, *memory.Fact)
	seen       map[sighting]trace.Step
}

func (net *Net) walk(f *memory.Fact, firstEntry int, arrived func(*entry, *memory.Fact)) {
	if f.Type.ID >= len(net.Network.Types) || net.Network.Types[f.Type.ID] == nil {
		return
	}
	w := walker{Net: net, held: &net.facts[f.Index], firstEntry: firstEntry, arrived: arrived}
	if net.Record != nil {
		w.seen = map[sighting]trace.Step{}
		for _, p := range w.held.passes {
			w.seen[p.sighting] = p.step
			w.seen[sighting{node: p.node}] = p.step
		}
	}
	w.below(net.Network.Types[f.Type.ID], f)
}

func (w *walker) through(s *network.Stage, f *memory.Fact) {
	if !w.satisfies(s.Checks, f) {
		return
	}
	if s.Segment == nil {
		w.below(s, f)
		return
	}
	var earlier []int32
	if f.Split != nil {
		earlier = slices.Clip(f.Split.Cuts[:s.Segment.Cut])
	}
	length := len(s.Segment.Start.Sequence(f))
	for end := length - s.Segment.Spare; end >= s.Segment.Start.From.In(f, length); end-- {
		w.Context.Tick()
		if split := f.Whole().Divide(append(earlier, int32(end))); w.satisfies(s.After, split) {
			w.below(s, split)
		}
	}
	for _, node := range s.Segment.Nodes {
		if node.Live() {
			w.note(node, f, false)
		}
	}
}

func (w *walker) satisfies(checks []network.Check, f *memory.Fact) bool {
	return !slices.ContainsFunc(checks, func(c network.Check) bool {
		w.Context.Right, w.failing = f, c.Node
		passed := c.Test == nil || c.Test(w.Context)
		w.note(c.Node, f, passed)
		return !passed
	})
}

func (w *walker) below(s *network.Stage, f *memory.Fact) {
	if s.Select == nil {
		if s.Entry != nil && s.Entry.ID >= w.firstEntry {
			w.store(w.entries[s.Entry.ID], f)
		}
		for _, next := range s.Next {
			w.through(next, f)
		}
	} else if next := s.Select.Pick(f); next != nil {
		w.through(next, f)
	} else {
		w.note(s.Select.Miss, f, false)
	}
}

// note records the first verdict on a fact at a drawn node.
func (w *walker) note(node *network.Node, f *memory.Fact, passed bool) {
	if w.seen == nil || node == nil {
		return
	}
	at := sighting{node: node.ID}
	if _, seen := w.seen[at]; seen {
		return
	}
	if w.seen[at] = 0; passed {
		w.held.passes = append(w.held.passes, pass{at, w.Record.Event(trace.Pass, node.ID, f.Whole().Step, 0)})
	} else if w.firstEntry == 0 {
		w.Record.Event(trace.Fail, node.ID, f.Whole().Step, 0)
	}
}

func (w *walker) store(e *entry, f *memory.Fact) {
	if f.Split != nil {
		f = f.Whole().Divide(f.Split.Cuts) // each entry has a copy of its own, with the step at its node
		w.hold(1)
		w.noteSplit(e.Node.ID, f)
	}
	if !slices.Contains(w.held.entries, e) {
		w.held.entries = append(w.held.entries, e)
	}
	e.facts = append(e.facts, f)
	w.arrived(e, f)
}

func (w *walker) noteSplit(node trace.NodeID, f *memory.Fact) {
	if w.seen == nil {
		return
	}
	at := sighting{node, fmt.Sprint(f.Split.Cuts)}
	if f.Step = w.seen[at]; f.Step == 0 {
		w.Record.Split(f, node)
		w.seen[at], w.seen[sighting{node: node}] = f.Step, f.Step
		w.held.passes = append(w.held.passes, pass{at, f.Step})
	}
}
