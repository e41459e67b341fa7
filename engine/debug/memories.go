package debug

import (
	"slices"
	"strconv"
	"sync"

	"github.com/retescope/retescope/engine/debug/internal/probe"
	"github.com/retescope/retescope/engine/debug/internal/rope"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/trace"
)

// A Count has the sizes of one node's memories. Each may be NotKept.
type Count struct {
	Left, Right int // of a two-input node
	// Out is the size of working memory for the root, of the alpha or the output
	// memory for other nodes, and the number of waiting activations for a terminal.
	Out int
}

// A Fact is an element of working memory.
type Fact struct {
	Step trace.Step // of its assertion, which identifies it within a run
	ID   int        // the 3 of f-3
	Text string
}

// A Mark says how a row has changed during the firing at the cursor or, outside one, during the latest change.
type Mark uint8

// The marks. The zero Mark belongs to the rows that were there before.
const (
	Came Mark = iota + 1
	Went      // it is listed, but no longer in the memory
)

// A Row is one fact, token or activation in a Table.
type Row struct {
	Step  trace.Step // the step that made it
	Cells []string   // one for each of the table's columns
	// Facts has one for each pattern, and a zero Fact for each quantified condition.
	Facts []Fact
	Mark  Mark
	// Note says what blocks the row, or that it has fired; mostly it is "".
	Note string
}

// A Table is a memory as a relation.
type Table struct {
	Title   string   // "Alpha memory", "Left memory" and so on
	Columns []string // the variables
	Size    int      // the number of rows, less those that Went
	Rows    List[Row]
	// Absence says why the matcher does not have this memory now; mostly it is "".
	Absence string
	// Marked is the step of the newest row that has a Mark, or 0.
	Marked trace.Step

	listing *listing
	search  func(trace.Step) (int, bool)
}

// A shelf names the open events that make up one memory.
type shelf struct {
	kind trace.Kind
	node trace.NodeID
}

// output returns the memory that has what a node lets through. Each successor of a
// join gets its own copy of a token, and the first stands for all.
func (v *view) output(a *atlas, p *place) shelf {
	switch {
	case p.Kind == trace.Root:
		return shelf{trace.Assert, p.ID}
	case p.Kind == trace.Terminal:
		return shelf{trace.Activate, p.ID}
	case p.Shape != "":
		return shelf{trace.Split, p.ID}
	case p.Join == nil || len(p.next) == 0:
		return shelf{trace.Pass, p.ID}
	case p.next[0].Right:
		return shelf{trace.Right, p.next[0].To}
	case a.places[p.next[0].To].Kind == trace.Terminal:
		return shelf{trace.Activate, p.next[0].To}
	default:
		return shelf{trace.Left, p.next[0].To}
	}
}

func (v *view) size(s shelf) int {
	switch counts := v.state.Counts(s.node); s.kind {
	case trace.Right:
		return int(counts.Right)
	case trace.Fire:
		return int(counts.Held - counts.Waiting)
	default:
		return int(counts.Held)
	}
}

// Counts returns the sizes of all memories.
func (s *Session) Counts() map[trace.NodeID]Count {
	return read(s, func(v *view) map[trace.NodeID]Count {
		a := v.atlas()
		if a.reasoning != nil {
			return v.reasoningCounts(a.reasoning)
		}
		counts := make(map[trace.NodeID]Count, len(a.places))
		for id, p := range a.places {
			held, c := v.state.Counts(id), Count{Out: v.keptSize(v.output(a, p))}
			if p.Kind.TwoInput() {
				c.Left, c.Right = v.keptSize(shelf{trace.Left, id}), v.keptSize(shelf{trace.Right, id})
			} else if p.Kind == trace.Terminal {
				c.Out = int(held.Waiting)
			}
			counts[id] = c
		}
		return counts
	})
}

// minus reports whether a kind of event is that of a negative token.
func minus(kind trace.Kind) bool {
	switch kind {
	case trace.Retract, trace.Unpass, trace.Unleft, trace.Unright, trace.Withdraw, trace.Expire:
		return true
	default:
		return false
	}
}

func describeFact(f *memory.Fact) Fact {
	if f == nil {
		return Fact{}
	}
	return Fact{f.Whole().Step, f.ID, f.String()}
}

// shown returns the facts of a token that a join has made, without the levels of its tests.
func shown(facts []*memory.Fact, maker *network.Join) []Fact {
	facts = slices.Clone(facts)
	for j := maker; j != nil; j = j.Parent {
		if j.Kind == network.Filter && j.Level < len(facts) {
			facts = slices.Delete(facts, j.Level, j.Level+1)
		}
	}
	described := make([]Fact, len(facts))
	for i, f := range facts {
		described[i] = describeFact(f)
	}
	return described
}

// table lists a memory whose tokens come from a join, or with nil one of single facts.
func (v *view) table(title string, s shelf, vars []network.Var, maker *network.Join, note func(trace.Step) string) Table {
	vars = slices.DeleteFunc(slices.Clone(vars), func(v network.Var) bool { return !v.Written() })
	var columns []string
	for i := range vars {
		columns = append(columns, program.Spell(vars[i].Name))
	}
	duals := v.dualNodes(maker)
	for range duals {
		columns = append(columns, "dual")
	}
	l := v.list(s)
	l.note = note
	t := l.table(title, columns, func(step trace.Step) Row {
		facts := v.Token(step).AppendFacts(nil)
		row := Row{Facts: shown(facts, maker)}
		for _, column := range vars {
			if maker == nil {
				column.Level = 0
			}
			row.Cells = append(row.Cells, spell(column.Path.Get(facts[column.Level])))
		}
		for _, not := range duals {
			row.Cells = append(row.Cells, dual(not, facts))
		}
		return row
	})
	t.Absence = v.absence(s)
	return t
}

// Memories returns a node's alpha memory, or its left, right and output memories.
func (s *Session) Memories(node trace.NodeID) []Table {
	return read(s, func(v *view) []Table {
		a := v.atlas()
		if a.reasoning != nil {
			return v.reasoningTables(a.reasoning, node)
		}
		p := a.places[node]
		if p == nil {
			return nil
		}
		out := v.output(a, p)
		switch {
		case p.Kind == trace.Root:
			return []Table{v.table("Working memory", out, nil, nil, nil)}
		case p.Join == nil:
			return []Table{v.table("Alpha memory", out, p.out, nil, nil)}
		case p.Kind == trace.Terminal:
			return []Table{v.table("Activations", out, p.out, p.Join.Parent, v.firedNote(p))}
		}
		tables := []Table{v.table("Left memory", shelf{trace.Left, node}, p.left, p.Join.Parent, v.blockedNote(p, out))}
		if p.Kind.TwoInput() {
			tables = append(tables, v.table("Right memory", shelf{trace.Right, node}, p.right, p.Join.Group, nil))
		}
		return append(tables, v.table("Output memory", out, p.out, p.Join, nil))
	})
}

func (v *view) firedNote(terminal *place) func(trace.Step) string {
	fires, waiting := v.stock(shelf{trace.Fire, terminal.ID}), slices.Collect(v.state.Waiting())
	return func(activation trace.Step) string {
		if _, waits := slices.BinarySearch(waiting, activation); waits {
			return ""
		}
		later, _ := fires.Search(activation)
		for fire := range fires.From(later) {
			if v.Log.At(fire).A == uint32(activation) {
				return "fired in cycle " + strconv.Itoa(v.Fires.UpTo(fire))
			}
		}
		return ""
	}
}

// blockedNote says of a token in the left memory of a Not or an Exists node what decides its fate.
func (v *view) blockedNote(p *place, out shelf) func(trace.Step) string {
	if p.Kind != trace.Not && p.Kind != trace.Exists {
		return nil
	}
	at, right, passed := v.cursor(), v.opposite(p, false), v.stock(out)
	through := sync.OnceValue(func() *rope.Set {
		parents := new(rope.Set)
		for step := range passed.From(0) {
			parents.Add(trace.Step(v.Log.At(step).A))
		}
		return parents
	})
	return func(step trace.Step) string {
		pairs := right.meet(v.sandbox(at), v.token(step))
		match := pairs.first(probe.Holds)
		matched, by := match != nil, ""
		if matched {
			by = " by " + match.other.mention()
		} else if !pairs.complete() || v.absent(shelf{trace.Right, p.ID}) {
			if v.absent(out) {
				return ""
			}
			matched = (p.Kind == trace.Exists) == through().Has(step)
		}
		switch {
		case matched && p.Kind == trace.Not:
			return "blocked" + by
		case matched:
			return "matched" + by
		case p.Kind == trace.Exists:
			return "waits for a match"
		default:
			return ""
		}
	}
}
