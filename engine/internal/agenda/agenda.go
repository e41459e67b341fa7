package agenda

import (
	"cmp"
	"container/heap"
	"slices"

	"github.com/retescope/retescope/engine/internal/program"
)

// An Agenda is the waiting activations of one module. No operation scans them:
// those of one salience are a list where arrival decides, and a heap otherwise.
type Agenda struct {
	order  Order
	levels []*level // by falling salience
	count  int
}

// A level is the activations of one salience.
type level struct {
	agenda      *Agenda
	salience    int32
	first, last *Activation // oldest and newest, in a linear order
	heap        []*Activation
}

// New returns an empty agenda.
func New(order Order) *Agenda { return &Agenda{order: order} }

// Add adds an activation, which must be newer than those of its salience that wait.
func (g *Agenda) Add(a *Activation) {
	l := g.level(a.Salience)
	a.level = l
	g.count++
	if !g.order.linear() {
		heap.Push(l, a)
		return
	}
	if a.prev, a.next = l.last, nil; l.last != nil {
		l.last.next = a
	} else {
		l.first = a
	}
	l.last = a
}

func (g *Agenda) level(salience int32) *level {
	low, high := 0, len(g.levels)
	for low < high {
		middle := (low + high) / 2
		switch l := g.levels[middle]; {
		case l.salience == salience:
			return l
		case l.salience > salience:
			low = middle + 1
		default:
			high = middle
		}
	}
	g.levels = slices.Insert(g.levels, low, &level{agenda: g, salience: salience})
	return g.levels[low]
}

// keptLevels is how many levels an agenda keeps for reuse when they fall empty.
const keptLevels = 16

// Remove takes a waiting activation out of its agenda.
func (a *Activation) Remove() {
	l := a.level
	g := l.agenda
	a.level = nil
	g.count--
	if len(l.heap) > 0 {
		heap.Remove(l, a.sorted.index)
		a.sorted = nil
	} else {
		l.unlink(a)
	}
	if len(g.levels) > keptLevels && l.top() == nil {
		g.levels = slices.DeleteFunc(g.levels, func(other *level) bool { return other == l })
	}
}

func (l *level) unlink(a *Activation) {
	if a.prev != nil {
		a.prev.next = a.next
	} else {
		l.first = a.next
	}
	if a.next != nil {
		a.next.prev = a.prev
	} else {
		l.last = a.prev
	}
}

// Top returns the activation that fires next, or nil.
func (g *Agenda) Top() *Activation {
	for _, l := range g.levels {
		if a := l.top(); a != nil {
			return a
		}
	}
	return nil
}

func (l *level) top() *Activation {
	switch {
	case len(l.heap) > 0:
		return l.heap[0]
	case l.agenda.order.Strategy == program.Depth:
		return l.last
	default:
		return l.first
	}
}

// All returns the activations in firing order.
func (g *Agenda) All() []*Activation {
	all := make([]*Activation, 0, g.count)
	for _, l := range g.levels {
		all = append(all, l.heap...)
		for a := l.first; a != nil; a = a.next {
			all = append(all, a)
		}
	}
	g.order.Sort(all)
	return all
}

// Reorder sorts the agenda anew. It first calls update, unless that is nil, for
// each activation, which may change its salience.
func (g *Agenda) Reorder(order Order, update func(*Activation)) {
	all := g.All()
	if update != nil {
		for _, a := range all {
			update(a)
		}
	}
	slices.SortFunc(all, func(a, b *Activation) int { return cmp.Compare(a.Serial, b.Serial) })
	*g = Agenda{order: order}
	for _, a := range all {
		g.Add(a)
	}
}

// Len is part of heap.Interface.
func (l *level) Len() int { return len(l.heap) }

// Less is part of heap.Interface.
func (l *level) Less(i, j int) bool {
	order, _ := l.agenda.order.Compare(l.heap[i], l.heap[j])
	return order < 0
}

// Swap is part of heap.Interface.
func (l *level) Swap(i, j int) {
	l.heap[i], l.heap[j] = l.heap[j], l.heap[i]
	l.heap[i].sorted.index, l.heap[j].sorted.index = i, j
}

// Push is part of heap.Interface.
func (l *level) Push(x any) {
	a := x.(*Activation) // only Add pushes
	a.key().index = len(l.heap)
	l.heap = append(l.heap, a)
}

// Pop is part of heap.Interface.
func (l *level) Pop() any {
	last := len(l.heap) - 1
	a := l.heap[last]
	l.heap[last], l.heap = nil, l.heap[:last]
	return a
}
