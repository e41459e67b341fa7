package record

import (
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/trace"
)

// Instantiate records a whole token, for a matcher that makes no partial ones. Its data are
// the number of levels and, for each, the step of its fact or 0, and the count and cuts of its split.
func (w *Writer) Instantiate(terminal trace.NodeID, row *memory.Row) trace.Step {
	if w == nil {
		return 0
	}
	facts := row.AppendFacts(nil)
	w.number(len(facts))
	for _, f := range facts {
		var step trace.Step
		var cuts []int32
		if f != nil {
			if step = f.Whole().Step; f.Split != nil {
				cuts = f.Split.Cuts
			}
		}
		w.number(int(step))
		w.number(len(cuts))
		for _, cut := range cuts {
			w.number(int(cut))
		}
	}
	return w.finish(trace.Instantiate, terminal, 0)
}

func (r Reader) instance(e trace.Event) (row *memory.Row) {
	d := r.data(e)
	for range d.count() {
		row = &memory.Row{Parent: row, Fact: r.Fact(trace.Step(d.number()))}
		cuts := make([]int32, d.count())
		for i := range cuts {
			cuts[i] = int32(d.number())
		}
		if len(cuts) > 0 && row.Fact != nil {
			row.Fact = row.Fact.Divide(cuts)
		}
	}
	return row
}
