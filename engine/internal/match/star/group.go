package star

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/match/plain"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/trace"
)

// A direct deletion does not tell the node behind a group of conditions which tokens
// its right memory has lost, nor does a cut memory tell it which were there before. So
// that node is only marked, and is settled when the rest is at rest: both its memories
// are recalculated if need be, as in the last row of Table 4, and each left token is
// judged again. Nodes are settled from the top down.

func (m *Matcher) unsettle(n *plain.Node) {
	if i, found := slices.BinarySearchFunc(m.unsettled, n, func(a, b *plain.Node) int { return b.ID - a.ID }); !found {
		m.unsettled = slices.Insert(m.unsettled, i, n)
	}
}

func (m *Matcher) settle() {
	for last := len(m.unsettled) - 1; last >= 0; last = len(m.unsettled) - 1 {
		n := m.unsettled[last]
		m.unsettled = m.unsettled[:last]
		m.settleNode(n)
	}
	m.wary = false
}

func (m *Matcher) settleNode(n *plain.Node) {
	m.restore(&n.Right)
	// A left memory that is cut has forgotten which of its tokens went on.
	forgotten := m.isCut(&n.Left)
	if forgotten {
		m.wary = true
		m.deleteBelow(n, nil, trace.ByLoss, func(t *plain.Token) bool { return !m.judge(n, t.Base) })
	}
	m.origin = n.Level
	m.read(&n.Left, func(t *plain.Token) {
		passed := !forgotten && through(n, t)
		if passes := m.judge(n, t); passes && !passed {
			m.emit(n, t, nil)
		} else if passed && !passes {
			m.deleteBelow(n, nil, trace.ByLoss, func(made *plain.Token) bool { return made.Base.Same(t) })
		}
	})
}

// through reports whether a token went on from a group's node when it was last judged.
func through(n *plain.Node, t *plain.Token) bool {
	return (t.Matches > 0) == (n.Kind == network.Exists)
}

// judge reports whether a group's node lets a token through. If the right memory is cut,
// only the part of it that extends the token is recalculated.
func (m *Matcher) judge(n *plain.Node, t *plain.Token) bool {
	if b := m.betas[n.Right.ID]; b != nil {
		m.wasRead(b)
	}
	var matched bool
	if m.isCut(&n.Right) {
		matched = m.Passes(n, t) == (n.Kind == network.Exists)
	} else {
		matched = slices.ContainsFunc(n.Right.Tokens, func(group *plain.Token) bool { return m.Extends(n, t, group) })
	}
	if t.Matches = 0; matched {
		t.Matches = 1
	}
	return through(n, t)
}
