package rete

import "iter"

// An index maps a hash to the first element of the list of those that have it.
// It is open-addressed, so a search touches no element.
type index[T token | item] struct {
	slots []slot[T]
	used  int
}

type slot[T token | item] struct {
	first *T
	hash  uint32
}

// find returns the place of a hash, or else the free place where it belongs. There must be slots.
func (x *index[T]) find(hash uint32) int {
	mask := len(x.slots) - 1
	i := int(hash) & mask
	for x.slots[i].first != nil && x.slots[i].hash != hash {
		i = (i + 1) & mask
	}
	return i
}

// claim returns the slot of a hash, which the caller must fill if it is empty.
func (x *index[T]) claim(hash uint32) *slot[T] {
	if 2*(x.used+1) > len(x.slots) {
		x.grow()
	}
	s := &x.slots[x.find(hash)]
	if s.first == nil {
		s.hash = hash
		x.used++
	}
	return s
}

func (x *index[T]) grow() {
	old := x.slots
	x.slots = make([]slot[T], max(2, 2*len(old)))
	for _, s := range old {
		if s.first != nil {
			x.slots[x.find(s.hash)] = s
		}
	}
}

// vacate empties a slot, and moves up those behind it that belong there or earlier.
func (x *index[T]) vacate(i int) {
	mask := len(x.slots) - 1
	for j := (i + 1) & mask; x.slots[j].first != nil; j = (j + 1) & mask {
		if home := int(x.slots[j].hash); (j-home)&mask >= (j-i)&mask {
			x.slots[i], i = x.slots[j], j
		}
	}
	x.slots[i].first = nil
	x.used--
}

// A leftMemory holds tokens. Most of them go again before anything arrives on the
// right, so they wait in a plain list, and are indexed only when that happens.
type leftMemory struct {
	fresh *token // newest first; without a key, all of them
	count int32
	keyed bool
	index[token]
}

// indexed is set in the hash of a token that has left the fresh ones. All hashes in an index have it.
const indexed = 1 << 31

func (l *leftMemory) add(t *token) {
	l.count++
	push(&l.fresh, t)
}

func push(list **token, t *token) {
	if t.next = *list; t.next != nil {
		t.next.prev = t
	}
	*list = t
}

func (l *leftMemory) remove(t *token) {
	l.count--
	if t.next != nil {
		t.next.prev = t.prev
	}
	switch {
	case t.prev != nil:
		t.prev.next = t.next
	case t.hash&indexed == 0:
		l.fresh = t.next
	case t.next != nil:
		l.slots[l.find(t.hash)].first = t.next
	default:
		l.vacate(l.find(t.hash))
	}
}

// candidates returns the newest of the tokens at n that have a hash.
func (m *Matcher) candidates(n *node, hash uint32) *token {
	l := &n.left
	if !l.keyed {
		return l.fresh
	}
	t := l.fresh
	for t != nil && t.next != nil {
		t = t.next
	}
	for l.fresh = nil; t != nil; {
		newer := t.prev
		t.hash, t.prev = m.leftHash(n, &t.Row), nil
		push(&l.claim(t.hash).first, t)
		t = newer
	}
	return l.slots[l.find(hash)].first
}

func (l *leftMemory) all() iter.Seq[*token] {
	return func(yield func(*token) bool) {
		for _, s := range append([]slot[token]{{first: l.fresh}}, l.slots...) {
			for t := s.first; t != nil; t = t.next {
				if !yield(t) {
					return
				}
			}
		}
	}
}

// A rightMemory holds items. The prev of a list's first item is its last.
type rightMemory struct{ index[item] }

func (r *rightMemory) add(it *item) {
	s := r.claim(it.hash)
	if first := s.first; first == nil {
		s.first, it.prev = it, it
	} else {
		it.prev, first.prev.next = first.prev, it
		first.prev = it
	}
}

// remove leaves the item's own next as it was.
func (r *rightMemory) remove(it *item) {
	if it.next != nil && it.prev.next == it {
		it.prev.next, it.next.prev = it.next, it.prev
		return
	}
	i := r.find(it.hash)
	switch s := &r.slots[i]; {
	case s.first != it:
		it.prev.next, s.first.prev = nil, it.prev
	case it.next != nil:
		s.first, it.next.prev = it.next, it.prev
	default:
		r.vacate(i)
	}
}

// partners returns the oldest of the items on the right of its node that have a token's hash.
func (m *Matcher) partners(t *token) *item {
	r := t.node.right
	if r.used == 0 {
		return nil
	}
	return r.slots[r.find(m.leftHash(t.node, &t.Row))].first
}
