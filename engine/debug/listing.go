package debug

import (
	"slices"

	"github.com/retescope/retescope/engine/debug/internal/rope"
	"github.com/retescope/retescope/trace"
)

// recall is what a view keeps from one position of the cursor to the next, so that
// a step costs as much as it changes, however large the memories are.
type recall struct {
	stocks   map[shelf]stock
	arranged map[shelf]*arranged
	docket   docket
	holders  *holders
}

// A stock is the contents of a memory at some step.
type stock struct {
	at    trace.Step
	steps rope.Rope
}

const (
	smallMemory = 1 << 10 // one that has never had more rows is not worth remembering
	keptStocks  = 32
	nearby      = 1 << 12 // steps: over a longer way, looking at every block is no slower
)

// stock returns the open events of a memory.
func (v *view) stock(s shelf) rope.Rope {
	at := v.cursor()
	old, known := v.recall.stocks[s]
	if known && old.at == at {
		return old.steps
	}
	stale := func(int) bool { return true }
	if from, to := min(old.at, at), max(old.at, at); known && to-from <= nearby {
		var touched rope.Set // of blocks
		for step := from + 1; step <= to; step++ {
			e := v.Log.At(step)
			for _, named := range []trace.Step{step, trace.Step(e.A), trace.Step(e.B)} {
				touched.Add(named / rope.BlockSize)
			}
		}
		stale = func(block int) bool { return touched.Has(trace.Step(block)) }
	}
	ever := v.Opened(s.kind, s.node)
	steps := old.steps.Select(ever.Before(at), stale, v.state.IsOpen)
	if len(ever) > smallMemory {
		keep(&v.recall.stocks, keptStocks, s, stock{at, steps})
	}
	return steps
}

// keep puts an entry in a cache, which starts afresh when it is full.
func keep[T any](cache *map[shelf]T, most int, key shelf, entry T) {
	if _, known := (*cache)[key]; *cache == nil || !known && len(*cache) >= most {
		*cache = map[shelf]T{}
	}
	(*cache)[key] = entry
}

// contents returns the newest events of a memory, at most limit, oldest first.
func (v *view) contents(s shelf, limit int) []trace.Step {
	if v.size(s) == 0 {
		return nil
	}
	steps := v.stock(s)
	n := min(limit, steps.Len())
	return slices.AppendSeq(make([]trace.Step, 0, n), steps.From(steps.Len()-n))
}

// lookBack bounds the steps that are searched for what has just happened.
const lookBack = 1 << 16

// recent returns the first step whose rows are marked.
func (v *view) recent() trace.Step {
	at := v.cursor()
	if fire := v.firing(at); fire != 0 {
		return fire
	}
	if moves(v.Log.At(at).Kind) || v.follows(at) {
		return v.Changes.Latest(at)
	}
	return at + 1
}

// A listing is the rows of a memory at the cursor, with those that have just gone.
type listing struct {
	*view
	shelf shelf
	atlas *atlas
	steps rope.Rope
	went  []trace.Step // rising
	since trace.Step
	row   func(trace.Step) Row    // without its Step, Mark and Note
	note  func(trace.Step) string // or nil
}

func (v *view) list(s shelf) *listing {
	l := v.listSteps(s, nil)
	for step := max(l.since, max(v.cursor(), lookBack)-lookBack); step <= v.cursor(); step++ {
		if e := v.Log.At(step); e.Node == s.node && minus(e.Kind) && v.Log.At(trace.Step(e.A)).Kind == s.kind {
			l.went = append(l.went, trace.Step(e.A))
		}
	}
	slices.Sort(l.went)
	l.steps = v.stock(s).With(l.went)
	return l
}

// listSteps lists some rising steps in the name of a shelf.
func (v *view) listSteps(s shelf, steps []trace.Step) *listing {
	return &listing{view: v, shelf: s, atlas: v.atlas(), steps: rope.Rope{}.With(steps), since: v.recent()}
}

func (l *listing) mark(step trace.Step) Mark {
	if _, went := slices.BinarySearch(l.went, step); went {
		return Went
	} else if step >= l.since {
		return Came
	}
	return 0
}

// table returns the listing in the order of arrival.
func (l *listing) table(title string, columns []string, row func(trace.Step) Row) Table {
	l.row = row
	t := Table{Title: title, Columns: columns, Size: l.steps.Len() - len(l.went), listing: l, search: l.steps.Search}
	t.Rows = l.rows(l.steps.Len(), l.steps.At)
	if n := l.steps.Len(); n > 0 && l.steps.At(n-1) >= l.since {
		t.Marked = l.steps.At(n - 1)
	} else if len(l.went) > 0 {
		t.Marked = l.went[len(l.went)-1]
	}
	return t
}

func (l *listing) rows(size int, at func(int) trace.Step) List[Row] {
	return newList(l.view, size, func(i int) Row {
		step := at(i)
		row := l.row(step)
		if row.Step, row.Mark = step, l.mark(step); l.note != nil && row.Mark != Went {
			row.Note = l.note(step)
		}
		return row
	})
}

// factRow is the row of a table that has one fact and no cells.
func (v *view) factRow(step trace.Step) Row { return Row{Facts: []Fact{describeFact(v.Fact(step))}} }
