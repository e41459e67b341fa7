package lfa

import (
	"slices"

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
		x = &index{byKey: map[uint64][]*memory.Fact{}, newest: -1}
		s.indexes[e] = x
	}
	return x
}

func (s *solver) dropIndexes() {
	clear(s.indexes)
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
		var hash uint64
		for _, part := range e.Key {
			if context := s.config.Context; part.Code == nil {
				hash = value.Mix(hash, f.Slots[part.Slot].Hash())
			} else {
				context.Right, s.failing = f, nil
				hash = value.Mix(hash, part.Code(context).Hash())
			}
		}
		x := s.indexOf(e)
		x.all, x.byKey[hash], x.newest = append(x.all, f), append(x.byKey[hash], f), f.ID
		s.held++
		s.weigh(0, e.Node)
	}
	for _, next := range stage.Next {
		s.sift(next, f)
	}
}

// Alpha is part of match.Matcher.
func (s *solver) Alpha(e *network.Entry) []*memory.Fact { return slices.Clone(s.index(e).all) }
