package rete

import (
	"cmp"
	"slices"

	"github.com/retescope/retescope/engine/internal/agenda"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
)

// oldestFirst returns the items of an alpha memory in an order that does not depend on their hashes.
func (e *entry) oldestFirst() []*item {
	var items []*item
	for _, s := range e.slots {
		for it := s.first; it != nil; it = it.next {
			items = append(items, it)
		}
	}
	slices.SortFunc(items, func(a, b *item) int {
		if a.fact.ID != b.fact.ID {
			return cmp.Compare(a.fact.ID, b.fact.ID)
		}
		return slices.Compare(b.fact.Split.Cuts, a.fact.Split.Cuts)
	})
	return items
}

// A product is a token with what it was made from.
type product struct {
	token, left *token
	item        *item
}

// products returns the tokens that n has sent along a link, oldest first.
func (m *Matcher) products(n *node, l link) []product {
	var all []product
	along := func(t *token) bool { return t.node == l.to && t.onRight() == l.right }
	made := map[*token]*item{}
	if n.kind == network.First || n.kind == network.Any {
		for _, it := range m.entries[n.join.Entry.ID].oldestFirst() {
			for t := it.children; t != nil; t = t.peer {
				if !along(t) {
					continue
				}
				if made[t] = it; n.kind == network.First {
					all = append(all, product{token: t, item: it})
				}
			}
		}
	}
	for left := range n.left.all() {
		for t := left.children; t != nil; t = t.sibling {
			if along(t) {
				all = append(all, product{t, left, made[t]})
			}
		}
	}
	slices.SortFunc(all, func(a, b product) int { return cmp.Compare(a.token.step, b.token.step) })
	return all
}

// Alpha is part of match.Matcher.
func (m *Matcher) Alpha(e *network.Entry) []*memory.Fact {
	var facts []*memory.Fact
	for _, it := range m.entries[e.ID].oldestFirst() {
		facts = append(facts, it.fact)
	}
	return facts
}

// Output is part of match.Matcher.
func (m *Matcher) Output(j *network.Join) []*memory.Row {
	var rows []*memory.Row
	n := m.nodes[j.ID]
	for _, p := range m.products(n, n.next[0]) {
		rows = append(rows, p.token.row())
	}
	return rows
}

// Activations is part of match.Matcher.
func (m *Matcher) Activations(terminal *network.Join) []*agenda.Activation {
	var all []*agenda.Activation
	for _, p := range m.products(m.nodes[terminal.Parent.ID], link{to: m.nodes[terminal.ID]}) {
		all = append(all, p.token.activation)
	}
	return all
}
