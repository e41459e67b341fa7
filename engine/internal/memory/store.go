package memory

import (
	"iter"
	"strconv"
	"strings"

	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
)

const pageSize = 256

// A page maps a range of fact numbers to facts. It is dropped when it holds none.
type page struct {
	facts [pageSize]*Fact
	used  int
}

// A Store is a working memory. The zero Store is empty and ready for use.
type Store struct {
	types   []*Type
	byShape map[string]*Type

	table  []*Fact // chains of facts by content
	pages  []*page
	count  int
	nextID int
	free   []int32 // indexes to reuse
}

// TypeOf returns the Type of a template, making one if no earlier template had its shape.
func (s *Store) TypeOf(t *program.Template) *Type {
	key := Shape(t)
	known := s.byShape[key]
	if known == nil {
		if s.byShape == nil {
			s.byShape = map[string]*Type{}
		}
		known = &Type{Template: t, ID: len(s.types)}
		s.types, s.byShape[key] = append(s.types, known), known
	}
	return known
}

// Shape returns a text that is equal for two templates if the facts of one are facts of the other.
func Shape(t *program.Template) string {
	var key strings.Builder
	key.WriteString(t.FullName() + " " + strconv.Itoa(int(t.Notation)))
	for _, slot := range t.Slots {
		key.WriteByte(' ')
		if t.Notation != program.Term {
			key.WriteString(slot.Name + " " + strconv.FormatBool(slot.Multi))
		}
	}
	return key.String()
}

// Types returns every type there has been, by ID.
func (s *Store) Types() []*Type { return s.types }

// Len returns the number of facts.
func (s *Store) Len() int { return s.count }

// Renumber makes id the number of the next fact. The store must be empty.
func (s *Store) Renumber(id int) { s.nextID, s.pages = id, nil }

func hashOf(t *Type, slots []value.Value) uint32 {
	return uint32(value.Mix(value.HashAll(slots), uint64(t.ID)))
}

// Find returns a fact with the given content, or nil.
func (s *Store) Find(t *Type, slots []value.Value) *Fact { return s.find(t, slots, hashOf(t, slots)) }

func (s *Store) find(t *Type, slots []value.Value, hash uint32) *Fact {
	if len(s.table) == 0 {
		return nil
	}
	for f := s.table[int(hash)&(len(s.table)-1)]; f != nil; f = f.chain {
		if f.hash == hash && f.Type == t && value.EqualAll(f.Slots, slots) {
			return f
		}
	}
	return nil
}

// Add adds a fact with a copy of slots. If there is an equal fact and duplicates
// are not allowed, it returns that one and false instead.
func (s *Store) Add(t *Type, slots []value.Value, allowDuplicate bool) (*Fact, bool) {
	hash := hashOf(t, slots)
	if !allowDuplicate {
		if f := s.find(t, slots, hash); f != nil {
			return f, false
		}
	}
	f := newFact(slots)
	f.Type, f.ID, f.Index, f.hash = t, s.nextID, int32(s.count), hash
	if n := len(s.free); n > 0 {
		f.Index, s.free = s.free[n-1], s.free[:n-1]
	}
	s.nextID++
	s.count++

	if s.count > len(s.table) {
		s.grow()
	}
	s.link(f)

	if f.prev = t.last; t.last != nil {
		t.last.next = f
	} else {
		t.first = f
	}
	t.last = f
	t.count++

	for f.ID/pageSize >= len(s.pages) {
		s.pages = append(s.pages, nil)
	}
	p := &s.pages[f.ID/pageSize]
	if *p == nil {
		*p = new(page)
	}
	(*p).facts[f.ID%pageSize] = f
	(*p).used++
	return f, true
}

func (s *Store) link(f *Fact) {
	head := &s.table[int(f.hash)&(len(s.table)-1)]
	f.chain, *head = *head, f
}

func (s *Store) grow() {
	old := s.table
	s.table = make([]*Fact, max(64, 2*len(old)))
	for _, f := range old {
		for f != nil {
			next := f.chain
			s.link(f)
			f = next
		}
	}
}

// Remove takes a fact out of the store, and marks it Gone.
func (s *Store) Remove(f *Fact) {
	link := &s.table[int(f.hash)&(len(s.table)-1)]
	for *link != f {
		link = &(*link).chain
	}
	*link = f.chain

	t := f.Type
	if f.prev != nil {
		f.prev.next = f.next
	} else {
		t.first = f.next
	}
	if f.next != nil {
		f.next.prev = f.prev
	} else {
		t.last = f.prev
	}
	t.count--
	f.Gone, f.chain, f.next = true, nil, nil

	p := s.pages[f.ID/pageSize]
	p.facts[f.ID%pageSize] = nil
	if p.used--; p.used == 0 && f.ID/pageSize != s.nextID/pageSize {
		s.pages[f.ID/pageSize] = nil
	}
	s.count--
	s.free = append(s.free, f.Index)
}

// Fact returns the fact with a number, or nil.
func (s *Store) Fact(id int) *Fact {
	if id < 0 || id/pageSize >= len(s.pages) || s.pages[id/pageSize] == nil {
		return nil
	}
	return s.pages[id/pageSize].facts[id%pageSize]
}

// All yields the facts, oldest first. The loop may add and remove facts.
func (s *Store) All() iter.Seq[*Fact] {
	return func(yield func(*Fact) bool) {
		for id := 0; id < s.nextID && id/pageSize < len(s.pages); id++ {
			if s.pages[id/pageSize] == nil {
				id |= pageSize - 1
			} else if f := s.Fact(id); f != nil && !yield(f) {
				return
			}
		}
	}
}
