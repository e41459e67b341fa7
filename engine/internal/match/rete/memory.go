package rete

import (
	"iter"

	"github.com/retescope/retescope/engine/internal/agenda"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/trace"
)

// A token is a partial match in the memory of one node. It is in up to four lists,
// each newest first; the "ref" of a list points to the link that points to the token.
type token struct {
	memory.Row
	next *token // in its bucket
	hash uint32
	step trace.Step
	// blocker is the item that matches a token at a Not or an Exists node.
	// For a token on the right input of one, it is the item that stands for it there.
	blocker  *item
	children *token
	node     *node

	nextRef     **token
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
	next, prev *item        // in its bucket, oldest first
	hash       uint32
	children   *token
	blocked    *token
	entry      *entry
	older      *item  // of the same fact
	visits     *visit // its open events at right inputs
	// row is the token of a group, and origin is its ancestor that the group started from.
	row, origin *memory.Row
}

// A leftMemory is a hash table of tokens. Without a key all hashes are 0.
type leftMemory struct {
	buckets []*token
	count   int
	keyed   bool
}

func (l *leftMemory) bucket(hash uint32) **token { return &l.buckets[int(hash)&(len(l.buckets)-1)] }

func (l *leftMemory) add(t *token) {
	if l.count++; l.keyed && l.count > len(l.buckets) {
		l.grow()
	}
	head := l.bucket(t.hash)
	if t.next = *head; t.next != nil {
		t.next.nextRef = &t.next
	}
	*head, t.nextRef = t, head
}

func (l *leftMemory) remove(t *token) {
	l.count--
	if *t.nextRef = t.next; t.next != nil {
		t.next.nextRef = t.nextRef
	}
}

// grow doubles the table. Each chain splits in two and keeps its order.
func (l *leftMemory) grow() {
	old := l.buckets
	l.buckets = make([]*token, 2*len(old))
	for i, t := range old {
		tails := [2]**token{&l.buckets[i], &l.buckets[i+len(old)]}
		for ; t != nil; t = t.next {
			tail := &tails[min(int(t.hash)&len(old), 1)]
			**tail, t.nextRef = t, *tail
			*tail = &t.next
		}
		*tails[0], *tails[1] = nil, nil
	}
}

func (l *leftMemory) all() iter.Seq[*token] {
	return func(yield func(*token) bool) {
		for _, t := range l.buckets {
			for ; t != nil; t = t.next {
				if !yield(t) {
					return
				}
			}
		}
	}
}

// A rightMemory is a hash table of items. The prev of a bucket's first item is its last.
type rightMemory struct {
	buckets []*item
	count   int
	keyed   bool
}

func (r *rightMemory) bucket(hash uint32) **item { return &r.buckets[int(hash)&(len(r.buckets)-1)] }

func (r *rightMemory) add(it *item) {
	if r.count++; r.keyed && r.count > len(r.buckets) {
		r.grow()
	}
	r.link(it)
}

func (r *rightMemory) link(it *item) {
	it.next = nil
	if head := r.bucket(it.hash); *head == nil {
		*head, it.prev = it, it
	} else {
		first := *head
		it.prev, first.prev.next = first.prev, it
		first.prev = it
	}
}

// remove leaves the item's own next as it was.
func (r *rightMemory) remove(it *item) {
	r.count--
	head := r.bucket(it.hash)
	if it.next != nil {
		it.next.prev = it.prev
	} else {
		(*head).prev = it.prev
	}
	if *head == it {
		*head = it.next
	} else {
		it.prev.next = it.next
	}
}

func (r *rightMemory) grow() {
	old := r.buckets
	r.buckets = make([]*item, 2*len(old))
	for _, it := range old {
		for it != nil {
			next := it.next
			r.link(it)
			it = next
		}
	}
}

// A pool hands out zeroed values, made in slabs and reused.
type pool[T token | item | visit] struct {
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
