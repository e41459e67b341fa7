package memory

import (
	"iter"
	"slices"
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

// An entry of the hash table holds no pointer, so the collector passes over the table.
type entry struct {
	hash   uint32
	number int32 // the fact's Index plus 1, or 0 if the entry is free
}

// A Store is a working memory. The zero Store is empty and ready for use.
type Store struct {
	types   []*Type
	byShape map[string]*Type

	table  []entry // by content, open-addressed
	facts  []*Fact // by index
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
			key.WriteString(slot.Name + " " + strconv.FormatBool(slot.Multi || slot.Vector))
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

// SkipNumber leaves out the number that the next fact would have had.
func (s *Store) SkipNumber() { s.nextID++ }

// LastNumber returns a number that no fact so far exceeds, and every later one will.
func (s *Store) LastNumber() int { return s.nextID - 1 }

func hashOf(t *Type, slots []value.Value) uint32 {
	return uint32(value.Mix(value.HashAll(slots), uint64(t.ID)))
}

// Find returns a fact with the given content, or nil.
func (s *Store) Find(t *Type, slots []value.Value) *Fact {
	if s.count == 0 {
		return nil
	}
	f, _ := s.find(t, slots, hashOf(t, slots))
	return f
}

// find returns a fact with the given content, or else the free entry where the search ended.
func (s *Store) find(t *Type, slots []value.Value, hash uint32) (*Fact, *entry) {
	mask := len(s.table) - 1
	for i := int(hash) & mask; ; i = (i + 1) & mask {
		e := &s.table[i]
		if e.number == 0 {
			return nil, e
		}
		if e.hash == hash {
			if f := s.facts[e.number-1]; f.Type == t && value.EqualAll(f.Slots, slots) {
				return f, nil
			}
		}
	}
}

// Add adds a fact with a copy of slots. If there is an equal fact and duplicates
// are not allowed, it returns that one and false instead.
func (s *Store) Add(t *Type, slots []value.Value, allowDuplicate bool) (*Fact, bool) {
	if 3*(s.count+1) > 2*len(s.table) {
		s.grow()
	}
	hash := hashOf(t, slots)
	equal, free := s.find(t, slots, hash)
	if equal != nil && !allowDuplicate {
		return equal, false
	} else if equal != nil {
		free = s.vacancy(hash)
	}
	f := newFact(slots)
	f.Type, f.ID, f.Index, f.hash = t, s.nextID, int32(s.count), hash
	if n := len(s.free); n > 0 {
		f.Index, s.free = s.free[n-1], s.free[:n-1]
		s.facts[f.Index] = f
	} else {
		s.facts = append(s.facts, f)
	}
	*free = entry{hash, f.Index + 1}
	s.nextID++
	s.count++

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

func (s *Store) vacancy(hash uint32) *entry {
	mask := len(s.table) - 1
	i := int(hash) & mask
	for s.table[i].number != 0 {
		i = (i + 1) & mask
	}
	return &s.table[i]
}

func (s *Store) grow() {
	old := s.table
	s.table = make([]entry, max(64, 2*len(old)))
	for _, e := range old {
		if e.number != 0 {
			*s.vacancy(e.hash) = e
		}
	}
	// Doubling in step with the table copies less than append's small steps would.
	s.facts = slices.Grow(s.facts, 2*len(s.table)/3-len(s.facts))
}

// unlist frees a fact's entry, and moves up those behind it that belong there or earlier.
func (s *Store) unlist(f *Fact) {
	mask := len(s.table) - 1
	i := int(f.hash) & mask
	for s.table[i].number != f.Index+1 {
		i = (i + 1) & mask
	}
	for j := (i + 1) & mask; s.table[j].number != 0; j = (j + 1) & mask {
		if home := int(s.table[j].hash); (j-home)&mask >= (j-i)&mask {
			s.table[i], i = s.table[j], j
		}
	}
	s.table[i], s.facts[f.Index] = entry{}, nil
}

// Remove takes a fact out of the store, and marks it Gone.
func (s *Store) Remove(f *Fact) {
	s.unlist(f)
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
	f.Gone, f.next = true, nil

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
