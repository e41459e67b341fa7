package rete

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/value"
)

// Add is part of match.Matcher.
func (m *Matcher) Add(f *memory.Fact) {
	if int(f.Index) >= len(m.facts) {
		m.facts = append(m.facts, make([]held, f.Index+1)...)
	}
	if f.Type.ID >= len(m.network.Types) || m.network.Types[f.Type.ID] == nil {
		return
	}
	if m.record != nil {
		m.beginWalk(f)
	}
	m.walkOn(m.network.Types[f.Type.ID], f)
}

// walk takes a fact, or the split of it that is on trial, through a stage and all below it.
func (m *Matcher) walk(s *network.Stage, f *memory.Fact) {
	switch {
	case !m.check(s.Checks, f):
	case s.Segment != nil:
		m.divide(s, f)
	default:
		m.walkOn(s, f)
	}
}

func (m *Matcher) check(checks []network.Check, f *memory.Fact) bool {
	for _, check := range checks {
		passed := true
		if check.Test != nil {
			m.context.Right, m.failing = f, check.Node
			passed = check.Test(m.context)
		}
		if m.record != nil && check.Node != nil {
			m.noteVerdict(check.Node, f, passed)
		}
		if !passed {
			return false
		}
	}
	return true
}

func (m *Matcher) walkOn(s *network.Stage, f *memory.Fact) {
	if s.Select != nil {
		if picked := s.Select.Pick(f); picked != nil {
			m.walk(picked, f)
		} else if m.record != nil && s.Select.Miss != nil {
			m.noteVerdict(s.Select.Miss, f, false)
		}
		return
	}
	if s.Entry != nil && s.Entry.ID >= m.firstEntry {
		m.enter(s.Entry, f)
	}
	for _, next := range s.Next {
		m.walk(next, f)
	}
}

// divide tries each length of a segment, the longest first.
func (m *Matcher) divide(s *network.Stage, f *memory.Fact) {
	whole, segment := f.Whole(), s.Segment
	if f == whole {
		m.split.Whole = whole
		m.trial = memory.Fact{Type: f.Type, Slots: f.Slots, ID: f.ID, Index: f.Index, Split: &m.split}
	}
	length := len(segment.Start.Sequence(f))
	for start, end := segment.Start.From.In(f, length), length-segment.Spare; end >= start; end-- {
		m.context.Tick()
		m.split.Cuts = append(m.split.Cuts[:segment.Cut], int32(end))
		if m.check(s.After, &m.trial) {
			m.walkOn(s, &m.trial)
		}
	}
	if m.record != nil {
		for _, node := range segment.Nodes {
			if node.Live() {
				m.noteVerdict(node, whole, false) // unless some split has passed
			}
		}
	}
}

// enter puts a match into an alpha memory, and hands it to the joins there.
func (m *Matcher) enter(def *network.Entry, f *memory.Fact) {
	if f == &m.trial {
		m.hold()                                                         // a fact can have more splits than memory has room for
		f = f.Whole().Divide(slices.Clone(m.split.Cuts[:def.Node.Cuts])) // a longer pattern may have left more
		if m.record != nil {
			m.noteSplit(def, f)
		}
	}
	e, it, of := m.entries[def.ID], m.items.get(), &m.facts[f.Index]
	it.fact, it.entry, it.older = f, e, of.items
	of.items = it
	var hash uint64
	for i := range def.Key {
		if part := &def.Key[i]; part.Code == nil {
			hash = value.Mix(hash, f.Slots[part.Slot].Hash())
		} else {
			m.context.Right, m.failing = f, nil
			hash = value.Mix(hash, part.Code(m.context).Hash())
		}
	}
	it.hash = uint32(hash) | indexed
	e.add(it)
	for _, n := range e.nodes {
		if m.record != nil {
			m.noteRight(n, it)
		}
		if n.kind == network.First {
			m.emit(n, nil, it)
		} else if n.left.count > 0 {
			m.arriveRight(n, it)
		}
	}
}

// Remove is part of match.Matcher.
func (m *Matcher) Remove(f *memory.Fact) {
	of := m.facts[f.Index]
	m.facts[f.Index] = held{}
	m.retracting = true
	if m.record != nil {
		m.trail.expect(of.passes)
	}
	for it := of.items; it != nil; {
		older := it.older
		m.leave(it)
		it = older
	}
	if m.record != nil {
		m.closeFrom(0)
	}
	m.retracting = false
}

// leave takes an item out of its alpha memory, with all that was made from it.
func (m *Matcher) leave(it *item) {
	it.entry.remove(it)
	if m.record != nil {
		m.leaveNoted(it)
	} else {
		for it.children != nil {
			m.remove(it.children)
		}
		for it.blocked != nil {
			m.unblock(it.blocked)
		}
	}
	m.recycle(it)
}

func (m *Matcher) recycle(it *item) {
	if it.fact.Split != nil {
		m.count--
	}
	m.items.put(it)
}
