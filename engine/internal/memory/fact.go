// Package memory is working memory: facts, their types, and the rows of facts
// that tokens are made of.
package memory

import (
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/trace"
)

// A Type is a template as one run knows it. Definitions that give facts the same
// shape share a Type, so facts outlive an edit of the rest of the program.
type Type struct {
	*program.Template     // the latest such definition
	ID                int // dense, from 0
	first, last       *Fact
	count             int
}

// Len returns the number of facts of this type.
func (t *Type) Len() int { return t.count }

// First returns the oldest fact of this type, or nil.
func (t *Type) First() *Fact { return t.first }

// A Fact is an element of working memory. Its content never changes.
type Fact struct {
	Type *Type
	// Slots has one value for each slot, or for each field of an ordered fact.
	Slots []value.Value
	// Split is set in a copy that stands for one way in which a pattern fits a fact.
	Split *Split
	ID    int // the number that people see
	// Index is unique among the facts in the store, dense and reused,
	// so that a matcher can keep its own data about a fact in a slice.
	Index int32
	Step  trace.Step // the Assert, or the Split, if the run is recorded
	Gone  bool       // it has been retracted

	hash       uint32
	prev, next *Fact // of the same type
}

// A Split says how a pattern with several segments in one slot divides a fact.
type Split struct {
	Whole *Fact
	Cuts  []int32 // where each segment ends, but for the last in its slot
}

// Divide returns the copy of f that stands for one split, and keeps cuts.
func (f *Fact) Divide(cuts []int32) *Fact {
	both := &struct {
		Fact
		split Split
	}{Fact{Type: f.Type, Slots: f.Slots, ID: f.ID, Index: f.Index}, Split{f, cuts}}
	both.Split = &both.split
	return &both.Fact
}

// Whole returns the fact itself, also when f is a split of it.
func (f *Fact) Whole() *Fact {
	if f.Split != nil {
		return f.Split.Whole
	}
	return f
}

// Next returns the next younger fact of the same type, or nil.
// It may be called on a fact that was retracted while a loop stood on it.
func (f *Fact) Next() *Fact {
	if !f.Gone {
		return f.next
	}
	// A retracted fact keeps its link to the one before, which is the short way back into the list.
	next := f.Type.first
	if f.prev != nil && !f.prev.Gone {
		next = f.prev
	}
	for next != nil && next.ID <= f.ID {
		next = next.next
	}
	return next
}

// Slot returns the content of a slot. An ordered fact has one, a multifield.
func (f *Fact) Slot(i int) value.Value {
	if f.Type.Notation == program.Ordered {
		return value.Multifield(f.Slots)
	}
	return f.Slots[i]
}

// String returns the fact in its own language's notation.
func (f *Fact) String() string {
	t := f.Type
	if t.Role != program.Predicate {
		return f.assertion()
	}
	if t.Notation == program.Term {
		return value.Term(t.Name, f.Slots).String()
	}
	if t.Notation == program.Element {
		return f.element()
	}
	buf := append([]byte{'('}, t.Name...)
	for i, v := range f.Slots {
		buf = append(buf, ' ')
		if t.Notation == program.Ordered {
			buf = v.Append(buf)
			continue
		}
		buf = append(append(buf, '('), t.Slots[i].Name...)
		for _, field := range value.Splice(nil, v) {
			buf = field.Append(append(buf, ' '))
		}
		buf = append(buf, ')')
	}
	return string(append(buf, ')'))
}

// assertion writes a proposition, a variable's value or a certainty factor as an .lfa file does.
func (f *Fact) assertion() string {
	last, subject := len(f.Slots)-1, f.Type.Name
	if last < 0 {
		return subject
	} else if last > 0 {
		subject = "CF(" + value.Term(f.Type.Of.Name, f.Slots[:last]).String() + ")"
	}
	return subject + " = " + f.Slots[last].String()
}

// newFact copies slots into a fact, with one allocation for the usual sizes.
func newFact(slots []value.Value) *Fact {
	var f *Fact
	switch n := len(slots); {
	case n <= 2:
		both := new(withRoom[[2]value.Value])
		f, both.Slots = &both.Fact, both.room[:n:n]
	case n <= 4:
		both := new(withRoom[[4]value.Value])
		f, both.Slots = &both.Fact, both.room[:n:n]
	case n <= 5:
		both := new(withRoom[[5]value.Value])
		f, both.Slots = &both.Fact, both.room[:n:n]
	default:
		f = &Fact{Slots: make([]value.Value, n)}
	}
	copy(f.Slots, slots)
	return f
}

type withRoom[Room [2]value.Value | [4]value.Value | [5]value.Value] struct {
	Fact
	room Room
}

// A Row is the facts of a token, last first. Each condition of a rule adds one
// level; Fact is nil at the levels of tests and of quantified conditions.
// The nil Row is the empty token.
type Row struct {
	Parent *Row
	Fact   *Fact
}

// Up returns the row without its last n levels.
func (r *Row) Up(n int) *Row {
	for ; n > 0; n-- {
		r = r.Parent
	}
	return r
}

// AppendFacts appends the fact of each level, first level first.
func (r *Row) AppendFacts(facts []*Fact) []*Fact {
	if r == nil {
		return facts
	}
	return append(r.Parent.AppendFacts(facts), r.Fact)
}
