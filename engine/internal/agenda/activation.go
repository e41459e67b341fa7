// Package agenda keeps the conflict set in firing order.
package agenda

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/trace"
)

// An Activation is a rule with a token that satisfies it.
type Activation struct {
	Terminal *network.Join
	Row      *memory.Row
	// Serial rises with each activation. Change rises with each change to working
	// memory or to the rules, and is equal for the activations that one change makes.
	Serial, Change uint64
	Salience       int32
	Lot            int32 // drawn for the random strategy
	// Step is the Activate event, and Note the open Rank or Fire that belongs to it.
	Step, Note trace.Step
	Holder     Holder // nil if the matcher cannot forget the activation

	level      *level // nil unless it is waiting
	prev, next *Activation
	sorted     *sortKey
}

// A Holder is the matcher's own record of an activation.
type Holder interface {
	// Forget drops the record of an activation that has fired, which will never be deactivated then.
	Forget()
}

// A sortKey is what an activation needs only while it is in a heap.
type sortKey struct {
	index int
	facts []int // the numbers of the row's facts, -1 for a condition without
	tags  []int // the same, highest first
}

// Waiting reports whether the activation is in an agenda.
func (a *Activation) Waiting() bool { return a.level != nil }

// Rule returns the activated rule.
func (a *Activation) Rule() *network.Rule { return a.Terminal.Branch.Rule }

// Facts returns the fact of each condition that lists show; it is nil for one that has none.
func (a *Activation) Facts() []*memory.Fact {
	facts, shown := a.Row.AppendFacts(nil), a.Terminal.Branch.Shown
	kept := facts[:0]
	for level, f := range facts {
		if shown[level] {
			kept = append(kept, f)
		}
	}
	if len(kept) == 0 {
		return []*memory.Fact{nil}
	}
	return kept
}

// String returns "rule: f-1,*,f-2".
func (a *Activation) String() string { return a.Rule().Def.Name + ": " + List(a.Facts()) }

// List returns "f-1,*,f-2".
func List(facts []*memory.Fact) string {
	var buf []byte
	for i, f := range facts {
		if i > 0 {
			buf = append(buf, ',')
		}
		if f == nil {
			buf = append(buf, '*')
		} else {
			buf = strconv.AppendInt(append(buf, "f-"...), int64(f.ID), 10)
		}
	}
	return string(buf)
}

func (a *Activation) key() *sortKey {
	if a.sorted == nil {
		facts := a.Facts()
		numbers := make([]int, 2*len(facts))
		k := &sortKey{facts: numbers[:len(facts)], tags: numbers[len(facts):]}
		for i, f := range facts {
			if k.facts[i] = -1; f != nil {
				k.facts[i] = f.ID
			}
		}
		copy(k.tags, k.facts)
		slices.SortFunc(k.tags, func(x, y int) int { return y - x })
		a.sorted = k
	}
	return a.sorted
}

// A Criterion is what decides between two activations.
type Criterion uint8

// The criteria.
const (
	BySalience    Criterion = iota
	ByFirstFact             // MEA: the more recent fact in the first condition
	ByRecency               // LEX and MEA: the more recent facts
	BySpecificity           // more tests or, for simplicity, fewer
	ByLot                   // the random strategy
	ByArrival               // the newer or the older: see PrefersNewer
	ByRule                  // of those that one change made, the rule that is written first
	ByFacts                 // and then the lower fact numbers
)

// An Order is a way to sort activations.
type Order struct {
	Strategy program.Strategy
	// Canonical orders the activations that one change makes by rule and by fact
	// numbers, not as the matcher happened to find them.
	Canonical bool
	// OPS5 leaves negated conditions out of recency, and gives a tie to the later change.
	OPS5 bool
}

// Compare returns a negative number if a fires before b, and the criterion that decides.
func (o Order) Compare(a, b *Activation) (int, Criterion) {
	if a.Salience != b.Salience {
		return cmp.Compare(b.Salience, a.Salience), BySalience
	}
	if order, criterion := o.byStrategy(a, b); order != 0 {
		return order, criterion
	}
	sign := 1
	if o.PrefersNewer() {
		sign = -1
	}
	if o.Canonical && a.Change == b.Change {
		if order := cmp.Compare(a.Rule().Order, b.Rule().Order); order != 0 {
			return order, ByRule
		}
		if order := slices.Compare(a.key().facts, b.key().facts); order != 0 {
			return order, ByFacts
		}
		if order := cmp.Compare(a.Terminal.ID, b.Terminal.ID); order != 0 {
			return order, ByRule
		}
	}
	return sign * cmp.Compare(a.Serial, b.Serial), ByArrival
}

func (o Order) byStrategy(a, b *Activation) (int, Criterion) {
	specificity := cmp.Compare(b.Terminal.Branch.Def.Specificity, a.Terminal.Branch.Def.Specificity)
	switch o.Strategy {
	case program.MEA:
		if order := cmp.Compare(b.key().facts[0], a.key().facts[0]); order != 0 {
			return order, ByFirstFact
		}
		fallthrough
	case program.LEX:
		if order := slices.Compare(o.tags(b), o.tags(a)); order != 0 {
			return order, ByRecency
		}
		return specificity, BySpecificity
	case program.Complexity:
		return specificity, BySpecificity
	case program.Simplicity:
		return -specificity, BySpecificity
	case program.Random:
		return cmp.Compare(a.Lot, b.Lot), ByLot
	default:
		return 0, ByArrival
	}
}

// PrefersNewer reports whether the newer activation fires first when nothing else decides.
func (o Order) PrefersNewer() bool {
	return o.Strategy == program.Depth || o.OPS5 && (o.Strategy == program.LEX || o.Strategy == program.MEA)
}

func (o Order) tags(a *Activation) []int {
	tags := a.key().tags
	for o.OPS5 && len(tags) > 0 && tags[len(tags)-1] < 0 {
		tags = tags[:len(tags)-1]
	}
	return tags
}

// Sort puts activations in firing order.
func (o Order) Sort(activations []*Activation) {
	slices.SortFunc(activations, func(a, b *Activation) int {
		order, _ := o.Compare(a, b)
		return order
	})
}

// linear reports whether arrival alone decides within one salience.
func (o Order) linear() bool { return !o.Canonical && o.Strategy <= program.Breadth }
