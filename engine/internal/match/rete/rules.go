package rete

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/network"
)

// Grow is part of match.Matcher.
//
// The new joins first take what the old memories above them hold, and then the
// facts walk to the new entries, oldest first.
func (m *Matcher) Grow(rule *network.Rule) {
	firstJoin, firstEntry := len(m.nodes), len(m.entries)
	for _, def := range m.network.Entries[firstEntry:] {
		m.entries = append(m.entries, &entry{drawn: def.Node.ID})
	}
	added := m.network.Joins[firstJoin:]
	for _, j := range added {
		m.nodes = append(m.nodes, m.newNode(j))
	}
	for _, b := range rule.Branches {
		for j := b.Terminal; b.Support > 0 && j != nil; j = j.Parent {
			if j.Level == b.Support {
				m.nodes[j.ID].logical = true
			}
		}
	}
	if m.record != nil {
		m.trail.marks = append(m.trail.marks, make([]mark, len(m.network.Nodes)-len(m.trail.marks))...)
	}
	if m.started {
		for _, j := range added {
			m.relink(j)
		}
		m.fill(added, firstJoin, firstEntry)
	}
}

func (m *Matcher) newNode(j *network.Join) *node {
	n := &node{kind: j.Kind, join: j, key: j.Key, compares: j.Compares, test: j.Test, matcher: m}
	n.left.keyed = len(j.Key) > 0
	if j.Node != nil {
		n.id = j.Node.ID
	}
	if j.Entry != nil {
		n.right = &m.entries[j.Entry.ID].rightMemory
	} else if j.Group != nil {
		n.right = new(rightMemory)
	}
	return n
}

// relink copies from the network the successors of a join's inputs. A stopped
// matcher leaves that to Start, which does it once for all.
func (m *Matcher) relink(j *network.Join) {
	for _, input := range []*network.Join{j.Parent, j.Group} {
		if input != nil {
			m.linkJoin(input)
		}
	}
	if j.Entry != nil {
		m.linkEntry(j.Entry)
	}
}

func (m *Matcher) linkJoin(j *network.Join) {
	n := m.nodes[j.ID]
	n.next = n.next[:0]
	for _, l := range j.Next {
		n.next = append(n.next, link{m.nodes[l.To.ID], l.Right})
	}
}

func (m *Matcher) linkEntry(def *network.Entry) {
	e := m.entries[def.ID]
	e.nodes = slices.Grow(e.nodes[:0], len(def.Joins))
	for _, j := range def.Joins {
		e.nodes = append(e.nodes, m.nodes[j.ID])
	}
}

func (m *Matcher) fill(added []*network.Join, firstJoin, firstEntry int) {
	for _, j := range added {
		if m.record != nil && j.Entry != nil {
			for _, it := range m.entries[j.Entry.ID].oldestFirst() {
				m.noteRight(m.nodes[j.ID], it)
			}
		}
	}
	for _, j := range added {
		n := m.nodes[j.ID]
		if j.Group != nil && j.Group.ID < firstJoin {
			m.resend(m.nodes[j.Group.ID], link{n, true}, firstJoin)
		}
		switch {
		case j.Kind == network.First:
			for _, it := range m.entries[j.Entry.ID].oldestFirst() {
				m.emit(n, nil, it)
			}
		case j.Parent == nil:
			m.start(n)
		case j.Parent.ID < firstJoin:
			m.resend(m.nodes[j.Parent.ID], link{to: n}, firstJoin)
		}
	}
	if firstEntry == len(m.entries) {
		return
	}
	m.firstEntry = firstEntry
	for f := range m.context.Store.All() {
		if slices.ContainsFunc(m.network.Entries[firstEntry:], func(e *network.Entry) bool { return e.Node.Type == f.Type }) {
			m.Add(f)
		}
	}
	m.firstEntry = 0
}

// resend sends a new successor of n the tokens that an old one has had, newest first.
func (m *Matcher) resend(n *node, to link, firstJoin int) {
	old := slices.IndexFunc(n.next, func(l link) bool { return l.to.join.ID < firstJoin })
	for _, p := range slices.Backward(m.products(n, n.next[old])) {
		m.send(n, to, p.left, p.item)
	}
}

// Shrink is part of match.Matcher.
func (m *Matcher) Shrink(removed []*network.Join) {
	// The network has detached the joins. Their tokens go while the nodes still know the way.
	for _, j := range removed {
		n := m.nodes[j.ID]
		if j.Parent != nil {
			m.takeBack(m.nodes[j.Parent.ID], link{to: n})
		}
		m.stop(n)
		if j.Group != nil {
			m.takeBack(m.nodes[j.Group.ID], link{n, true})
		}
	}
	for _, j := range removed {
		m.relink(j)
	}
	for i := range m.facts {
		m.forget(&m.facts[i])
	}
}

func (m *Matcher) takeBack(from *node, l link) {
	for _, p := range m.products(from, l) {
		m.remove(p.token)
	}
}

// forget drops a fact's items in entries that feed nothing, and its events at nodes that are gone.
func (m *Matcher) forget(of *held) {
	for list := &of.items; *list != nil; {
		it := *list
		m.dropDead(&it.visits)
		if len(it.entry.nodes) > 0 {
			list = &it.older
			continue
		}
		*list = it.older
		it.entry.remove(it)
		m.recycle(it)
	}
	m.dropDead(&of.passes)
}
