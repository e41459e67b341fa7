package lfa

import (
	"slices"
	"sort"

	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/value"
)

// An index has the facts that fit a pattern, oldest first.
type index struct {
	all    []*memory.Fact
	byKey  map[uint64][]*memory.Fact
	newest int // the number of the last, or -1
}

func newIndex() *index { return &index{byKey: map[uint64][]*memory.Fact{}, newest: -1} }

func (x *index) add(f *memory.Fact, key uint64) {
	x.all, x.byKey[key], x.newest = append(x.all, f), append(x.byKey[key], f), f.ID
}

// since returns the facts of a list that are newer than a number.
func since(facts []*memory.Fact, number int) []*memory.Fact {
	return facts[sort.Search(len(facts), func(i int) bool { return facts[i].ID > number }):]
}

// index returns a pattern's index, after filing the facts of its type that have come since it was last asked for.
func (s *solver) index(e *network.Entry) *index {
	t := e.Node.Type
	f := t.First()
	if last := s.indexed[t]; last != nil {
		f = last.Next()
	}
	for ; f != nil; f = f.Next() {
		s.config.Context.Tick()
		s.file(s.config.Network.Types[t.ID], f)
		s.indexed[t] = f
	}
	return s.indexOf(e)
}

func (s *solver) indexOf(e *network.Entry) *index {
	x := s.indexes[e]
	if x == nil {
		x = newIndex()
		s.indexes[e] = x
	}
	return x
}

func (s *solver) dropIndexes() {
	clear(s.indexes)
	clear(s.reverse)
	clear(s.indexed)
	s.held = 0
}

// sift takes a fact through a stage's tests, in each way to divide it, and files it if it passes.
func (s *solver) sift(stage *network.Stage, f *memory.Fact) {
	segment := stage.Segment
	if !s.check(stage.Checks, f) {
		return
	} else if segment == nil {
		s.file(stage, f)
		return
	}
	var before []int32
	if f.Split != nil {
		before = slices.Clip(f.Split.Cuts[:segment.Cut])
	}
	length := len(segment.Start.Sequence(f))
	for start, end := segment.Start.From.In(f, length), length-segment.Spare; end >= start; end-- {
		s.config.Context.Tick()
		if split := f.Whole().Divide(append(before, int32(end))); s.check(stage.After, split) {
			s.file(stage, split)
		}
	}
}

func (s *solver) check(checks []network.Check, f *memory.Fact) bool {
	context := s.config.Context
	return !slices.ContainsFunc(checks, func(c network.Check) bool {
		context.Right, s.failing = f, c.Node
		return c.Test != nil && !c.Test(context)
	})
}

// file adds a fact that has passed a stage to the indexes there and below.
func (s *solver) file(stage *network.Stage, f *memory.Fact) {
	if stage.Select != nil {
		if picked := stage.Select.Pick(f); picked != nil {
			s.sift(picked, f)
		}
		return
	}
	if e := stage.Entry; e != nil {
		s.indexOf(e).add(f, s.rightKey(e, f))
		s.held++
		s.weigh(0, e.Node)
	}
	for _, next := range stage.Next {
		s.sift(next, f)
	}
}

func (s *solver) rightKey(e *network.Entry, f *memory.Fact) uint64 {
	s.config.Context.Right = f
	return s.key(e.Key, &memory.Row{Fact: f})
}

func (s *solver) leftKey(l *loop, row *memory.Row) uint64 {
	s.config.Context.Left = row
	return s.key(l.Key, row)
}

func (s *solver) key(parts []network.Operand, row *memory.Row) (hash uint64) {
	s.config.Context.Tick()
	for _, part := range parts {
		if part.Code == nil {
			hash = value.Mix(hash, row.Up(part.Up).Fact.Slots[part.Slot].Hash())
		} else {
			s.failing = nil
			hash = value.Mix(hash, part.Code(s.config.Context).Hash())
		}
	}
	return hash
}

// candidates returns the facts of a pattern that may extend a row.
func (s *solver) candidates(l *loop, row *memory.Row) []*memory.Fact {
	return l.index.byKey[s.leftKey(l, row)]
}

// partners returns the facts of a rule's first pattern that a fact of its second may extend.
func (s *solver) partners(first, second *loop, f *memory.Fact) []*memory.Fact {
	x := s.reverse[second.Join]
	if x == nil {
		x = newIndex()
		s.reverse[second.Join] = x
	}
	for _, left := range first.index.all[len(x.all):] {
		x.add(left, s.leftKey(second, &memory.Row{Fact: left}))
		s.held++
	}
	return x.byKey[s.rightKey(second.Entry, f)]
}

// Alpha is part of match.Matcher.
func (s *solver) Alpha(e *network.Entry) []*memory.Fact { return slices.Clone(s.index(e).all) }
