package debug

import (
	"context"
	"maps"
	"slices"

	"github.com/retescope/retescope/engine/debug/internal/replay"
	"github.com/retescope/retescope/engine/debug/internal/rope"
	"github.com/retescope/retescope/trace"
)

// batch is how many rows are decoded before others get their turn.
const batch = 256

// sift calls f for each of some steps, under the view's lock but not all at once.
func (v *view) sift(ctx context.Context, steps []trace.Step, f func(trace.Step)) error {
	for part := range slices.Chunk(steps, batch) {
		if err := ctx.Err(); err != nil {
			return err
		}
		v.mu.Lock()
		for _, step := range part {
			f(step)
		}
		v.mu.Unlock()
		if len(part) == batch {
			v.mu.giveWay()
		}
	}
	return nil
}

// Facts returns the facts whose number or text contains every word of filter, in any letter case.
// Each row has one fact and no cells.
func (s *Session) Facts(ctx context.Context, filter string) (Table, error) {
	const title = "Working memory"
	t := read(s, func(v *view) Table { return v.list(shelf{trace.Assert, trace.RootNode}).table(title, nil, v.factRow) })
	t.Title = title // also without a program
	return t.Arrange(ctx, Arrangement{Filter: filter})
}

// holders are the events that have put a fact in a memory, as far as the log has been searched.
type holders struct {
	fact, searched trace.Step
	steps          rope.Set
	byNode         map[trace.NodeID]replay.Steps
}

// search goes on for a while towards a step, and reports whether it has got there.
func (h *holders) search(v *view, to trace.Step) bool {
	for limit := min(to, h.searched+stride); h.searched < limit; {
		h.searched++
		e, holds := v.Log.At(h.searched), false
		switch e.Kind {
		case trace.Assert:
			holds = h.searched == h.fact
		case trace.Pass, trace.Split:
			holds = h.steps.Has(trace.Step(e.A))
		case trace.Left, trace.Right, trace.Activate:
			holds = h.steps.Has(trace.Step(e.A)) || h.steps.Has(trace.Step(e.B))
		}
		if holds {
			h.steps.Add(h.searched)
			h.byNode[e.Node] = append(h.byNode[e.Node], h.searched)
		}
	}
	return h.searched >= to
}

// NodesHolding returns the nodes that have a fact in a memory.
func (s *Session) NodesHolding(ctx context.Context, fact Fact) ([]trace.NodeID, error) {
	v := read(s, func(v *view) *view { return v })
	if v == nil || fact.Step == 0 {
		return nil, nil
	} else if v.Machine.Chains() {
		return v.reasoningHolders(ctx, fact)
	}
	v.mu.Lock()
	defer v.mu.Unlock()
	h := v.recall.holders
	if h == nil || h.fact != fact.Step {
		h = &holders{fact: fact.Step, searched: fact.Step - 1, byNode: map[trace.NodeID]replay.Steps{}}
		v.recall.holders = h
	}
	for to := v.cursor(); !h.search(v, to); {
		v.mu.Unlock()
		v.mu.giveWay()
		v.mu.Lock()
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(h.byNode)), func(node trace.NodeID) bool {
		return !slices.ContainsFunc(h.byNode[node], v.state.IsOpen)
	}), nil
}
