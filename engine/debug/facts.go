package debug

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/retescope/retescope/trace"
)

// batch is how many rows are decoded before others get their turn.
const batch = 1024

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
	}
	return nil
}

// Facts returns the facts whose number or text contains every word of filter, in any letter case.
// Each row has one fact and no cells.
func (s *Session) Facts(ctx context.Context, filter string) (Table, error) {
	var l listing
	v := read(s, func(v *view) *view {
		l = v.list(shelf{trace.Assert, trace.RootNode})
		return v
	})
	t := Table{Title: "Working memory", Size: len(l.steps) - len(l.went)}
	if words := strings.Fields(strings.ToLower(filter)); len(words) > 0 {
		all := l.steps
		l.steps, t.Size = nil, 0
		if err := v.sift(ctx, all, func(step trace.Step) {
			f := v.Fact(step)
			text := strings.ToLower(factName(f.ID) + " " + f.String())
			if !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(text, word) }) {
				if l.steps = append(l.steps, step); l.mark(step) != Went {
					t.Size++
				}
			}
		}); err != nil {
			return Table{}, err
		}
	}
	t.Rows = newList(v, len(l.steps), func(i int) Row {
		return Row{Step: l.steps[i], Facts: []Fact{describeFact(v.Fact(l.steps[i]))}, Mark: l.mark(l.steps[i])}
	})
	return t, nil
}

// NodesHolding returns the nodes that have a fact in a memory.
func (s *Session) NodesHolding(ctx context.Context, fact Fact) ([]trace.NodeID, error) {
	if v := read(s, func(v *view) *view { return v }); v != nil && v.Machine.Chains() {
		return v.reasoningHolders(ctx, fact)
	}
	var open []trace.Step
	v := read(s, func(v *view) *view {
		for step := fact.Step; step <= v.cursor(); step++ {
			if v.state.IsOpen(step) {
				open = append(open, step)
			}
		}
		return v
	})
	holds, nodes := map[uint32]bool{}, map[trace.NodeID]bool{}
	err := v.sift(ctx, open, func(step trace.Step) {
		switch e := v.Log.At(step); e.Kind {
		case trace.Assert:
			holds[uint32(step)] = step == fact.Step
		case trace.Pass, trace.Split:
			holds[uint32(step)] = holds[e.A]
		case trace.Left, trace.Right, trace.Activate:
			holds[uint32(step)] = holds[e.A] || holds[e.B]
		}
		if holds[uint32(step)] {
			nodes[v.Log.At(step).Node] = true
		} else {
			delete(holds, uint32(step))
		}
	})
	return slices.Sorted(maps.Keys(nodes)), err
}
