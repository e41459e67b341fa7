package star

import (
	"github.com/retescope/retescope/engine/internal/match/plain"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/trace"
)

// The beta cut. Room is made before each token is stored, so the limit holds at every
// moment, also within a recalculation. That goes from the nearest memory that is kept
// downwards, and each memory that it fills may push out the ones above. A memory that
// does not fit is never stored: its tokens are made one at a time for the join that reads it.

// A beta is a memory that can be cut.
type beta struct {
	*plain.Memory
	cut     bool
	filling bool       // it is cut, but holds what a recalculation has found so far
	readers int        // a memory is not cut under a reader
	size    int        // as last known
	used    uint64     // when it was last read or changed
	utility float64    // see utility.go
	step    trace.Step // its open Cut
}

// newBeta returns nil for what the paper does not count as a beta memory: the conflict
// set, the matches of a first pattern and the empty token.
func (m *Matcher) newBeta(mem *plain.Memory) *beta {
	if mem.From == nil || mem.From.Kind == network.First || mem.Terminal() {
		return nil
	}
	return &beta{Memory: mem, cut: m.Limit == 0}
}

func (m *Matcher) isCut(mem *plain.Memory) bool { return m.betas[mem.ID] != nil && m.betas[mem.ID].cut }

func (m *Matcher) touch(b *beta) {
	m.clock++
	b.used = m.clock
}

// keep stores a token, unless its memory is cut or has to be.
func (m *Matcher) keep(mem *plain.Memory, t *plain.Token) bool {
	if b := m.betas[mem.ID]; b != nil {
		if b.cut && !b.filling {
			return false
		}
		m.touch(b)
		if b.size = len(b.Tokens) + 1; m.held >= m.Limit {
			victim := m.victim(b)
			if m.evict(victim, 0); victim == b {
				return false
			}
		}
		m.held++
		m.peak = max(m.peak, m.held)
	}
	m.Store(mem, t)
	return true
}

// victim returns the memory of lowest order. It is the one that wants room if no other can go.
func (m *Matcher) victim(wanting *beta) *beta {
	lowest := wanting
	for _, b := range m.betas {
		if b != nil && len(b.Tokens) > 0 && b.readers == 0 && m.before(b, lowest) {
			lowest = b
		}
	}
	return lowest
}

func (m *Matcher) before(a, b *beta) bool {
	if m.ByUtility && a.worth() != b.worth() {
		return a.worth() < b.worth()
	}
	return a.used < b.used
}

func (m *Matcher) evict(b *beta, why trace.Manner) {
	if !b.cut {
		b.step = m.Record.Event(trace.Cut, b.Node.Drawn(), 0, trace.Step(side(b.Memory)|why))
	}
	b.cut, b.filling = true, false
	m.held -= len(b.Tokens)
	m.Empty(b.Memory, trace.Evicted)
}

// read visits the tokens of a memory.
func (m *Matcher) read(mem *plain.Memory, visit func(*plain.Token)) {
	m.restore(mem)
	m.scan(mem, func(t *plain.Token) bool {
		visit(t)
		return true
	})
}

// scan is read without an attempt to keep what is cut. It returns false as soon as yield does.
func (m *Matcher) scan(mem *plain.Memory, yield func(*plain.Token) bool) bool {
	b := m.betas[mem.ID]
	if b != nil {
		m.wasRead(b)
		if b.cut {
			return m.stream(b, yield)
		}
		b.readers++
		defer func() { b.readers-- }()
	}
	for _, t := range mem.Tokens {
		if !yield(t) {
			return false
		}
	}
	return true
}

// stream makes the tokens of a cut left memory one at a time.
func (m *Matcher) stream(b *beta, yield func(*plain.Token) bool) bool {
	m.Record.Event(trace.Recalculate, b.Node.Drawn(), b.step, trace.Step(trace.Unkept))
	size := 0
	complete := m.supply(b.Memory, func(t *plain.Token) bool {
		size++
		m.Announce(trace.Scratch, b.Node, t)
		return yield(t)
	})
	if complete {
		b.size = size
	}
	return complete
}

// supply computes the full join that feeds a memory.
func (m *Matcher) supply(mem *plain.Memory, yield func(*plain.Token) bool) bool {
	n := mem.From
	join := func(left *plain.Token) bool {
		return m.pair(n, left, func(f *memory.Fact) bool { return yield(m.make(n, left, f)) })
	}
	switch {
	case n == nil:
		return yield(new(plain.Token))
	case n.Kind == network.First:
		return join(nil)
	default:
		return m.scan(&n.Left, join)
	}
}

// source returns the size of the nearest beta memory that is kept above one, and which its recalculation has to read.
func (m *Matcher) source(b *beta) int {
	for b != nil && b.cut {
		b = m.betas[b.From.Left.ID]
	}
	if b == nil {
		return 0
	}
	return len(b.Tokens)
}

// restore recalculates a memory that is cut, unless it is known not to fit or not to pay.
func (m *Matcher) restore(mem *plain.Memory) {
	b := m.betas[mem.ID]
	if b == nil || !b.cut {
		return
	}
	m.restore(&mem.From.Left)
	if m.Limit == 0 || b.size > m.Limit-m.source(b) || m.ByUtility && b.utility < 0 {
		return
	}
	m.Record.Event(trace.Recalculate, b.Node.Drawn(), b.step, trace.Step(side(mem)))
	b.filling = true
	b.readers++ // only its own want of room may end the recalculation
	complete := m.supply(mem, func(t *plain.Token) bool { return m.keep(mem, t) })
	if b.readers--; complete {
		m.Record.Event(trace.Restore, b.Node.Drawn(), b.step, trace.Step(side(mem)))
		b.cut, b.filling, b.size = false, false, len(b.Tokens)
	}
}
