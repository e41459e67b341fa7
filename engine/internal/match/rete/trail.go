package rete

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/trace"
)

// This file runs only in a recorded run. It remembers the events that a fact has
// opened on its way to the joins, so that its negative token can close them, each
// just before the removals that it causes.

// A visit is an open event of a fact at a drawn node.
type visit struct {
	node  trace.NodeID
	step  trace.Step
	split *memory.Fact // the split that the event is about, if any
	next  *visit
}

// A mark is what the present change has done at one drawn node.
type mark struct {
	walk    uint64         // the last walk that reached it
	first   *network.Entry // through which its splits came in that walk
	pending *visit         // the events that the negative token has yet to close
}

type trail struct {
	visits pool[visit]
	marks  []mark // by node ID
	walk   uint64
	// waiting lists the nodes with pending events, innermost removal last.
	waiting []trace.NodeID
}

func (m *Matcher) visit(list **visit, node trace.NodeID, step trace.Step) *visit {
	v := m.trail.visits.get()
	v.node, v.step, v.next = node, step, *list
	*list = v
	return v
}

// beginWalk starts the walk of a fact, which has been to some nodes already if a rule is being added.
func (m *Matcher) beginWalk(f *memory.Fact) {
	m.trail.walk++
	for v := m.facts[f.Index].passes; v != nil; v = v.next {
		m.trail.marks[v.node] = mark{walk: m.trail.walk}
	}
}

// noteVerdict records a fact's verdict at a node, the first time that a walk gets there.
func (m *Matcher) noteVerdict(node *network.Node, f *memory.Fact, passed bool) {
	mark := &m.trail.marks[node.ID]
	if mark.walk == m.trail.walk {
		return
	}
	mark.walk = m.trail.walk
	if passed {
		m.visit(&m.facts[f.Index].passes, node.ID, m.record.Event(trace.Pass, node.ID, f.Step, 0))
	} else if m.firstEntry == 0 {
		m.record.Event(trace.Fail, node.ID, f.Step, 0)
	}
}

// noteSplit records a split, unless another entry under the same drawn node has.
func (m *Matcher) noteSplit(e *network.Entry, f *memory.Fact) {
	mark, passes := &m.trail.marks[e.Node.ID], &m.facts[f.Index].passes
	if mark.walk != m.trail.walk {
		mark.walk, mark.first = m.trail.walk, e
	} else if mark.first != e {
		mark.first = nil // several entries may take turns, so from now on each has to look
		for v := *passes; v != nil; v = v.next {
			if v.node == e.Node.ID && slices.Equal(v.split.Split.Cuts, f.Split.Cuts) {
				f.Step = v.step
				return
			}
		}
	}
	m.record.Split(f, e.Node.ID)
	m.visit(passes, e.Node.ID, f.Step).split = f
}

func (m *Matcher) noteRight(n *node, it *item) {
	if n.id != trace.NoNode {
		m.visit(&it.visits, n.id, m.record.Event(trace.Right, n.id, 0, it.fact.Step))
	}
}

// expect files a list of visits under their nodes, to be closed.
func (t *trail) expect(v *visit) {
	for v != nil {
		next, mark := v.next, &t.marks[v.node]
		if mark.pending == nil {
			t.waiting = append(t.waiting, v.node)
		}
		v.next, mark.pending = mark.pending, v
		v = next
	}
}

// close records the negative token at a node, if it has yet to get there. In the
// alpha network it first passes the nodes above.
func (m *Matcher) close(id trace.NodeID) {
	v := m.trail.marks[id].pending
	if v == nil {
		return
	}
	m.trail.marks[id].pending = nil
	kind := trace.Unright
	if node := m.network.Nodes[id]; node.Join == nil {
		kind = trace.Unpass
		m.close(node.Left.ID)
	}
	for v != nil {
		next := v.next
		m.record.Event(kind, id, v.step, 0)
		m.trail.visits.put(v)
		v = next
	}
}

// closeFrom closes what is pending at the waiting nodes from an index on.
func (m *Matcher) closeFrom(index int) {
	for _, id := range slices.Backward(m.trail.waiting[index:]) {
		m.close(id)
	}
	m.trail.waiting = m.trail.waiting[:index]
}

// leaveNoted removes what an item has made and frees what it has blocked, as leave does.
func (m *Matcher) leaveNoted(it *item) {
	m.close(it.entry.drawn)
	outer := len(m.trail.waiting)
	m.trail.expect(it.visits)
	for t := it.children; t != nil; t = it.children {
		if from := t.source(); from.Node != nil {
			m.close(from.Node.ID)
		}
		m.remove(t)
	}
	if it.blocked != nil {
		// A freed token must not be seen to pass the fact at a later join.
		for _, id := range slices.Backward(m.trail.waiting[outer:]) {
			if m.network.Nodes[id].Kind == trace.Any {
				m.close(id)
			}
		}
	}
	for t := it.blocked; t != nil; t = it.blocked {
		m.close(t.node.id)
		m.unblock(t)
	}
	m.closeFrom(outer)
}

// source returns the join that made a token.
func (t *token) source() *network.Join {
	if t.onRight() {
		return t.node.join.Group
	}
	return t.node.join.Parent
}

// dropDead closes the visits in a list whose nodes no rule needs any more.
func (m *Matcher) dropDead(list **visit) {
	for v := *list; v != nil; v = *list {
		if m.network.Nodes[v.node].Live() {
			list = &v.next
			continue
		}
		*list, v.next = v.next, nil
		m.trail.expect(v)
	}
	m.closeFrom(0)
}
