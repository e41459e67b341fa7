package rete

import (
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/trace"
)

// hold counts one more token against the limit.
func (m *Matcher) hold() {
	if m.count++; m.count > m.peak {
		m.newPeak()
	}
}

func (m *Matcher) newPeak() {
	if m.peak = m.count; m.peak > m.most {
		m.overflow()
	}
}

// emit sends the successors of n the token made of left and it, either of which may be nil.
func (m *Matcher) emit(n *node, left *token, it *item) {
	for _, l := range n.next {
		m.send(n, l, left, it)
	}
}

func (m *Matcher) send(from *node, l link, left *token, it *item) {
	m.context.Tick()
	t := m.newToken(l.to)
	var parent, match trace.Step
	if left != nil {
		if parent = left.step; left != from.start {
			t.Parent = &left.Row
		}
		if t.sibling = left.children; t.sibling != nil {
			t.sibling.siblingRef = &t.sibling
		}
		left.children, t.siblingRef = t, &left.children
	}
	if it != nil {
		t.Fact, match = it.fact, it.fact.Step
		if t.peer = it.children; t.peer != nil {
			t.peer.peerRef = &t.peer
		}
		it.children, t.peerRef = t, &it.children
	}
	if l.right {
		m.stamp(t, trace.Right, parent, match)
		m.arriveFromGroup(t, from.join.Level+1)
	} else {
		m.arrive(t, parent, match)
	}
}

// stamp gives a token its step: that of its event, or a number that rises likewise.
func (m *Matcher) stamp(t *token, kind trace.Kind, parent, match trace.Step) {
	if m.record == nil {
		m.clock++
		t.step = m.clock
	} else if t.node.id != trace.NoNode {
		t.step = m.record.Event(kind, t.node.id, parent, match)
	}
}

// arrive handles a new token on the left input of its node.
func (m *Matcher) arrive(t *token, parent, match trace.Step) {
	n := t.node
	if n.kind == network.Terminal {
		m.stamp(t, trace.Activate, parent, match)
		n.left.count++
		t.activation = m.listener.Activate(n.join, t.row(), t.step)
		t.activation.Holder = t
		return
	}
	m.stamp(t, trace.Left, parent, match)
	n.left.add(t)
	if m.retracting && doomed(&t.Row) {
		return
	}
	switch n.kind {
	case network.Any:
		m.joinLeft(t)
	case network.Not, network.Exists:
		if m.block(t, m.partners(t)) == (n.kind == network.Exists) {
			m.emit(n, t, nil)
		}
	default:
		if n.test == nil || m.passes(n, &t.Row, nil) {
			m.emit(n, t, nil)
		}
	}
}

// doomed reports whether a row contains a fact that is being retracted.
func doomed(row *memory.Row) bool {
	for ; row != nil; row = row.Parent {
		if row.Fact != nil && row.Fact.Whole().Gone {
			return true
		}
	}
	return false
}

func (it *item) doomed() bool {
	if it.fact != nil {
		return it.fact.Whole().Gone
	}
	return doomed(it.row)
}

func (m *Matcher) leftHash(n *node, row *memory.Row) uint32 {
	var hash uint64
	for i := range n.key {
		if part := &n.key[i]; part.Code == nil {
			hash = value.Mix(hash, row.Up(part.Up).Fact.Slots[part.Slot].Hash())
		} else {
			hash = value.Mix(hash, m.operand(part, row).Hash())
		}
	}
	return uint32(hash) | indexed
}

func (m *Matcher) operand(part *network.Operand, row *memory.Row) value.Value {
	if part.Code == nil {
		return row.Up(part.Up).Fact.Slots[part.Slot]
	}
	m.context.Left, m.failing = row, nil
	return part.Code(m.context)
}

// matches reports whether a left token and a right item of equal hashes pass the tests of n.
func (m *Matcher) matches(n *node, t *token, it *item) bool {
	n.comparisons++
	if it.fact == nil {
		return m.sameKey(n.join, it.origin, &t.Row)
	}
	row, up := &t.Row, 0
	for i := range n.compares {
		c := &n.compares[i]
		for ; up < c.Up; up++ {
			row = row.Parent
		}
		if row.Fact.Slots[c.LeftSlot].Equal(it.fact.Slots[c.RightSlot]) != c.Equal {
			return false
		}
	}
	return n.test == nil || m.passes(n, &t.Row, it.fact)
}

func (m *Matcher) passes(n *node, left *memory.Row, right *memory.Fact) bool {
	m.context.Left, m.context.Right, m.failing = left, right, n.join.Node
	return n.test(m.context)
}

// arriveRight handles a new item on the right input of n.
func (m *Matcher) arriveRight(n *node, it *item) {
	m.context.Tick()
	if n.kind == network.Any {
		m.joinRight(n, it)
	} else {
		m.blockRight(n, it)
	}
}

// orphan unlinks a token from what it was made from.
func (t *token) orphan() {
	if t.siblingRef != nil {
		if *t.siblingRef = t.sibling; t.sibling != nil {
			t.sibling.siblingRef = t.siblingRef
		}
	}
	if t.peerRef != nil {
		if *t.peerRef = t.peer; t.peer != nil {
			t.peer.peerRef = t.peerRef
		}
	}
}

// Forget is part of agenda.Holder. No new token can equal this one while its facts last, so the rule still fires once.
func (t *token) Forget() {
	t.orphan()
	t.node.left.count--
	t.node.matcher.freeToken(t)
}

// remove handles a negative token: it takes t out, with all that was made from it.
func (m *Matcher) remove(t *token) {
	n := t.node
	t.orphan()
	switch {
	case n.kind == network.Terminal:
		n.left.count--
		m.listener.Deactivate(t.activation)
	case t.onRight():
		m.leaveGroup(t)
	default:
		if m.record != nil && t.step != 0 {
			m.record.Event(trace.Unleft, n.id, t.step, 0)
		}
		n.left.remove(t)
		if t.blocker != nil {
			t.release()
		}
		for t.children != nil {
			m.remove(t.children)
		}
	}
	if n.logical {
		m.listener.Unsupport(&t.Row)
	}
	m.freeToken(t)
}
