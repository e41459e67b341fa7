// Package star is Wright and Marshall's RETE*: Rete with asymmetric deletion, dual
// tokens and the dynamic beta cut.
//
// A fact that goes is not joined again. The memories below its node are searched for
// the tokens that contain it, and the search ends at a memory that has none (Table 2).
// A token that passes a Not node gains a dual token, which describes the fact that must
// not exist, so a fact that comes to a Not node needs only such a search too (Table 3).
//
// Beta memories are cut to stay within a limit. Tokens and searches drop through a cut
// memory, and it is recalculated when a join has to read it (Table 4): see cut.go.
// For groups of conditions, see group.go.
package star

import (
	"math"
	"slices"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/match"
	"github.com/retescope/retescope/engine/internal/match/plain"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/trace"
)

// Unlimited is the Limit that cuts nothing.
const Unlimited = math.MaxInt

// A Policy says which beta memories are kept.
type Policy struct {
	Limit     int // on the tokens in all of them
	ByUtility bool
}

// A Matcher holds the memories of one run.
type Matcher struct {
	*plain.Net
	Policy

	betas      []*beta // by memory ID; nil for a memory that cannot be cut
	held, peak int     // tokens in them
	clock      uint64
	volatile   bool // some test is, so a recalculated memory may lack the base of a token below

	origin    int           // the level at which the tokens on their way were made
	unsettled []*plain.Node // whose groups have changed
	wary      bool          // a token on its way may be in the memories already
}

// New returns a stopped matcher for a network without rules. For pure, see plain.NewNet.
func New(config match.Config, pure eval.Library, policy Policy) *Matcher {
	return &Matcher{Net: plain.NewNet(config, pure), Policy: policy}
}

// aboveAll is the origin of the tokens that come from the empty token or fill a new rule.
const aboveAll = -1

func (m *Matcher) cuts() bool { return m.Limit != Unlimited || m.ByUtility }

// Grow is part of match.Matcher.
func (m *Matcher) Grow(rule *network.Rule) {
	if m.cuts() {
		plain.RefuseLogical(rule, "rete-star with a beta cut")
	}
	inlets := m.Extend(rule)
	for _, n := range m.Nodes[len(m.betas)/2:] {
		m.betas = append(m.betas, m.newBeta(&n.Left), m.newBeta(&n.Right))
		m.volatile = m.volatile || n.Volatile
	}
	m.origin = aboveAll
	for _, mem := range inlets {
		m.supply(mem, func(t *plain.Token) bool {
			m.arrive(mem, t)
			return true
		})
	}
}

// Shrink is part of match.Matcher.
func (m *Matcher) Shrink(removed []*network.Join) {
	for _, j := range removed {
		for _, mem := range []*plain.Memory{&m.Nodes[j.ID].Left, &m.Nodes[j.ID].Right} {
			if m.betas[mem.ID] != nil {
				m.held -= len(mem.Tokens)
				m.betas[mem.ID] = nil
			}
		}
	}
	m.Net.Shrink(removed)
}

// Start is part of match.Matcher.
func (m *Matcher) Start() {
	m.Started, m.origin = true, aboveAll
	for _, mem := range m.Starts {
		m.arrive(mem, new(plain.Token))
	}
}

// Stop is part of match.Matcher.
func (m *Matcher) Stop() {
	m.Started = false
	for _, mem := range m.Starts {
		m.search(mem, &deletion{level: aboveAll, undone: func(*plain.Token) bool { return true }})
	}
}

// Add is part of match.Matcher.
func (m *Matcher) Add(f *memory.Fact) {
	m.Enter(f, func(n *plain.Node, match *memory.Fact) {
		if n.Kind == network.Not {
			m.deleteBelow(n, match, trace.ByDual, func(t *plain.Token) bool { return m.contradicts(n, t, match) })
		} else {
			m.joinRight(n, match)
		}
		m.settle()
	})
}

// Remove is part of match.Matcher.
func (m *Matcher) Remove(f *memory.Fact) {
	m.Leave(f, func(n *plain.Node, match *memory.Fact) {
		switch n.Kind {
		case network.Not:
			m.joinRight(n, match)
		case network.Exists:
			m.deleteBelow(n, match, trace.ByLoss, func(t *plain.Token) bool { return m.Decides(n, t.Base, match) })
		default:
			m.deleteBelow(n, match, 0, func(t *plain.Token) bool { return t.Fact == match })
		}
		m.settle()
	})
}

// joinRight computes the join of a fact with the left memory of n. At a Not node the fact has just gone.
func (m *Matcher) joinRight(n *plain.Node, f *memory.Fact) {
	m.origin = n.Level
	if n.Kind == network.First {
		m.emit(n, nil, f)
		return
	}
	m.read(&n.Left, func(t *plain.Token) {
		if n.Kind == network.Any && m.Matches(n, t, f) {
			m.emit(n, t, f)
		} else if n.Kind != network.Any && m.Decides(n, t, f) {
			m.emit(n, t, nil)
		}
	})
}

func (m *Matcher) emit(n *plain.Node, left *plain.Token, f *memory.Fact) {
	for _, mem := range n.Out {
		m.arrive(mem, m.make(n, left, f))
	}
}

// make is plain.Make with a dual token at a Not node. Without beta memories there is no use for one.
func (m *Matcher) make(n *plain.Node, left *plain.Token, f *memory.Fact) *plain.Token {
	t := plain.Make(n, left, f)
	if n.Kind == network.Not && n.Group == nil && m.Limit > 0 {
		t.Dual = make([]value.Value, len(n.Compares))
		for i, c := range n.Compares {
			t.Dual[i] = left.Up(c.Up).Fact.Slots[c.LeftSlot]
		}
	}
	return t
}

// contradicts reports whether f is a fact that must not exist for a token made at the Not node n.
func (m *Matcher) contradicts(n *plain.Node, t *plain.Token, f *memory.Fact) bool {
	if t.Dual == nil {
		return m.Matches(n, t.Base, f)
	}
	for i, v := range t.Dual {
		if c := &n.Compares[i]; v.Equal(f.Slots[c.RightSlot]) != c.Equal {
			return false
		}
	}
	return m.Test(n, t.Base, f)
}

// arrive handles a positive token at a memory.
func (m *Matcher) arrive(mem *plain.Memory, t *plain.Token) {
	n := mem.Node
	if mem.OnRight && (m.origin >= n.Level || m.wary) {
		m.unsettle(n)
	}
	known := m.wary && m.Find(mem, t.Same) >= 0
	if known || !m.keep(mem, t) {
		kind := trace.Scratch
		if mem.OnRight {
			kind = trace.ScratchRight
		}
		m.Announce(kind, n, t)
	}
	if !known && !mem.OnRight && !mem.Terminal() {
		m.pair(n, t, func(f *memory.Fact) bool {
			m.emit(n, t, f)
			return true
		})
	}
}

// pair is Pair, with the right memory of a group's node where there is one.
func (m *Matcher) pair(n *plain.Node, t *plain.Token, yield func(*memory.Fact) bool) bool {
	if n.Group == nil {
		return m.Pair(n, t, yield)
	}
	return !m.judge(n, t) || yield(nil)
}

// A deletion is a search for the tokens that a change at one level has undone.
type deletion struct {
	level  int
	match  trace.Step
	how    trace.Manner
	undone func(*plain.Token) bool // is given a token up to that level
}

// deleteBelow deletes what n has made and is now undone, with all that was made from it. The match may be nil.
func (m *Matcher) deleteBelow(n *plain.Node, match *memory.Fact, how trace.Manner, undone func(*plain.Token) bool) {
	d := deletion{level: n.Level, how: how, undone: undone}
	if match != nil {
		d.match = match.Step
	}
	for _, mem := range slices.Backward(n.Out) {
		m.search(mem, &d)
	}
}

func (m *Matcher) search(mem *plain.Memory, d *deletion) {
	n, b, how := mem.Node, m.betas[mem.ID], d.how|side(mem)
	if m.isCut(mem) {
		how |= trace.Unkept
	}
	if n.Node != nil {
		m.Record.Event(trace.Search, n.Node.ID, d.match, trace.Step(how))
	}
	deleted := m.Sift(mem, func(t *plain.Token) bool { return d.undone(t.Prefix(d.level + 1)) })
	if b != nil {
		m.searched(b, deleted)
	}
	switch {
	case deleted == 0 && how&trace.Unkept == 0 && (!m.volatile || !m.cuts()):
	case !mem.OnRight:
		for _, next := range slices.Backward(n.Out) {
			m.search(next, d)
		}
	case d.level >= n.Level:
		m.unsettle(n)
	}
}

func side(mem *plain.Memory) trace.Manner {
	if mem.OnRight {
		return trace.OnRight
	}
	return 0
}

// Output is part of match.Matcher.
func (m *Matcher) Output(j *network.Join) []*memory.Row {
	if mem := m.Nodes[j.ID].Out[0]; !m.isCut(mem) {
		return mem.Rows()
	}
	return m.Derived(j)
}

// Stats is part of match.Matcher.
func (m *Matcher) Stats() match.Stats {
	stats := m.Net.Stats()
	stats.PeakBeta = m.peak
	return stats
}
