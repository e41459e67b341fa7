package rete

import (
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/trace"
)

// Not and Exists nodes differ only in whether a blocked token or an unblocked one goes on.

// block looks for a blocker of t among the items from one on, and reports whether it found one.
func (m *Matcher) block(t *token, from *item) bool {
	for it := from; it != nil; it = it.next {
		if (!m.retracting || !it.doomed()) && m.matches(t.node, t, it) {
			t.blockBy(it)
			return true
		}
	}
	return false
}

func (t *token) blockBy(it *item) {
	if t.nextBlocked = it.blocked; t.nextBlocked != nil {
		t.nextBlocked.blockedRef = &t.nextBlocked
	}
	t.blocker, it.blocked, t.blockedRef = it, t, &it.blocked
}

func (t *token) release() {
	if *t.blockedRef = t.nextBlocked; t.nextBlocked != nil {
		t.nextBlocked.blockedRef = t.blockedRef
	}
	t.blocker, t.blockedRef = nil, nil
}

// blockRight lets a new right item block each free token on the left that it matches.
func (m *Matcher) blockRight(n *node, it *item) {
	for t := m.candidates(n, it.hash); t != nil; t = t.next {
		if t.blocker == nil && m.matches(n, t, it) {
			t.blockBy(it)
			m.turn(t, n.kind == network.Exists)
		}
	}
}

// unblock handles a token whose blocker has left its memory. Only if no younger
// item matches does anything change downstream.
func (m *Matcher) unblock(t *token) {
	m.context.Tick()
	gone := t.blocker
	t.release()
	if !m.block(t, gone.next) {
		m.turn(t, t.node.kind == network.Not)
	}
}

// turn lets a token through that was held, or takes back one that was let through.
func (m *Matcher) turn(t *token, through bool) {
	if !through {
		for t.children != nil {
			m.remove(t.children)
		}
	} else if !m.retracting || !doomed(&t.Row) {
		m.emit(t.node, t, nil)
	}
}

// arriveFromGroup handles a token of a given number of levels on the right input of its node.
func (m *Matcher) arriveFromGroup(t *token, levels int) {
	n, it := t.node, m.items.get()
	t.blocker, it.row = it, &t.Row
	it.origin = t.Up(levels - n.join.Level)
	it.hash = m.leftHash(n, it.origin)
	n.right.add(it)
	if n.left.count > 0 {
		m.blockRight(n, it)
	}
}

// sameKey reports whether two left tokens of a group's node agree on all that the group uses.
func (m *Matcher) sameKey(j *network.Join, a, b *memory.Row) bool {
	for i := range j.Key {
		if !m.operand(&j.Key[i], a).Equal(m.operand(&j.Key[i], b)) {
			return false
		}
	}
	return true
}

// leaveGroup handles the negative token for one that came from a group.
func (m *Matcher) leaveGroup(t *token) {
	it := t.blocker
	m.record.Event(trace.Unright, t.node.id, t.step, 0)
	t.node.right.remove(it)
	for it.blocked != nil {
		m.unblock(it.blocked)
	}
	m.items.put(it)
}
