package rete

import (
	"github.com/retescope/retescope/engine/internal/agenda"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/trace"
)

// A token is a partial match in the memory of one node. It is in up to four lists,
// each newest first; the "ref" of a list points to the link that points to the token.
// It takes two cache lines, and a scan reads only the first.
type token struct {
	memory.Row
	next *token // in its memory, with the same hash
	hash uint32
	step trace.Step
	// blocker is the item that matches a token at a Not or an Exists node.
	// For a token on the right input of one, it is the item that stands for it there.
	blocker  *item
	children *token
	node     *node

	prev        *token
	sibling     *token // made from the same left token
	siblingRef  **token
	peer        *token // made from the same right item
	peerRef     **token
	nextBlocked *token
	blockedRef  **token
	activation  *agenda.Activation
}

// onRight reports whether the token came from a group of conditions to a right input.
func (t *token) onRight() bool { return t.blocker != nil && t.blockedRef == nil }

// row returns the token's facts.
func (t *token) row() *memory.Row {
	if t.node.join.Level == 0 && !t.onRight() {
		return nil
	}
	return &t.Row
}

// An item is an element of a right memory: a fact, or a token of a group.
type item struct {
	fact       *memory.Fact // nil for a token of a group
	next, prev *item        // in its memory, with the same hash, oldest first
	hash       uint32
	children   *token
	blocked    *token
	entry      *entry
	older      *item  // of the same fact
	visits     *visit // its open events at right inputs
	// row is the token of a group, and origin is its ancestor that the group started from.
	row, origin *memory.Row
}

// A pool hands out zeroed values, made in slabs and reused.
type pool[T item | visit] struct {
	free []*T
	slab []T
}

const slabSize = 256

func (p *pool[T]) get() *T {
	if n := len(p.free) - 1; n >= 0 {
		v := p.free[n]
		p.free = p.free[:n]
		return v
	}
	if len(p.slab) == 0 {
		p.slab = make([]T, slabSize)
	}
	v := &p.slab[0]
	p.slab = p.slab[1:]
	return v
}

func (p *pool[T]) put(v *T) {
	var zero T
	*v = zero
	p.free = append(p.free, v)
}

// newToken returns a token that is in no list.
func (m *Matcher) newToken(n *node) *token {
	m.hold()
	if m.spare == nil {
		m.makeTokens()
	}
	t := m.spare
	m.spare = t.next
	*t = token{}
	t.node = n
	return t
}

func (m *Matcher) makeTokens() {
	slab := make([]token, slabSize-1) // with its header it fills a size class
	for i := range slab[1:] {
		slab[i].next = &slab[i+1]
	}
	m.spare = &slab[0]
}

func (m *Matcher) freeToken(t *token) {
	m.count--
	t.next, m.spare = m.spare, t
}
