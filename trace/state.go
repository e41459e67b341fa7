package trace

import (
	"iter"
	"math/bits"
	"slices"
)

// Counts are the sizes of one node's memories.
type Counts struct {
	// Held counts the facts in working memory for the root, the alpha memory of a
	// one-input node, the left memory of a two-input node and the tokens at a terminal.
	Held    int32
	Right   int32 // the right memory of a two-input node
	Waiting int32 // a terminal's activations in the conflict set
	Fired   int32 // a terminal's firings so far
}

// A State is a log as seen from a cursor: which events are open there, and the
// size of every memory. It follows the log as that grows.
type State struct {
	log *Log
	moment
	// snapshots has the moment at each multiple of interval that the cursor has passed.
	snapshots []snapshot
	interval  Step
	waiting   bitset // the activations in the conflict set
}

type snapshot struct {
	moment
	waiting map[int]uint64 // the words that are not zero, which are few
}

type moment struct {
	cursor Step
	open   bitset
	counts []Counts // by NodeID
}

// Snapshots start this far apart. When there are too many, every other one is dropped,
// which keeps them all within two bytes a step.
const (
	firstInterval = 1 << 21
	maxSnapshots  = 32
)

// NewState returns the state of a log before its first event.
func NewState(log *Log) *State {
	return &State{log: log, snapshots: make([]snapshot, 1), interval: firstInterval}
}

// Cursor returns the last step applied.
func (s *State) Cursor() Step { return s.cursor }

// Seek moves the cursor in either direction, at most to the end of the log.
func (s *State) Seek(to Step) {
	to = min(to, s.log.Len())
	s.open.reach(to)
	s.waiting.reach(to)
	if distance(s.cursor, to) > s.interval/2 {
		nearest := &s.snapshots[min(int((uint64(to)+uint64(s.interval/2))/uint64(s.interval)), len(s.snapshots)-1)]
		if distance(nearest.cursor, to) < distance(s.cursor, to) {
			s.cursor = nearest.cursor
			clear(s.open[copy(s.open, nearest.open):])
			clear(s.counts[copy(s.counts, nearest.counts):])
			clear(s.waiting)
			for i, word := range nearest.waiting {
				s.waiting[i] = word
			}
		}
	}
	for s.cursor < to {
		first := s.cursor + 1
		s.cursor = min(to, first|(chunkSize-1))
		s.toggle(first, s.cursor, 1)
		if (s.cursor+1)%s.interval == 0 {
			s.snapshot()
		}
	}
	for s.cursor > to {
		first := max(to+1, s.cursor&^(chunkSize-1))
		s.toggle(first, s.cursor, -1)
		s.cursor = first - 1
	}
}

func distance(a, b Step) Step { return max(a, b) - min(a, b) }

func (s *State) snapshot() {
	if int((s.cursor+1)/s.interval) != len(s.snapshots) {
		return
	}
	taken := snapshot{moment{s.cursor, slices.Clone(s.open[:s.cursor/64+1]), slices.Clone(s.counts)}, map[int]uint64{}}
	for i, word := range s.waiting {
		if word != 0 {
			taken.waiting[i] = word
		}
	}
	s.snapshots = append(s.snapshots, taken)
	if len(s.snapshots) > maxSnapshots {
		kept := s.snapshots[:0]
		for i := 0; i < len(s.snapshots); i += 2 {
			kept = append(kept, s.snapshots[i])
		}
		clear(s.snapshots[len(kept):])
		s.snapshots, s.interval = kept, 2*s.interval
	}
}

// toggle applies (sign 1) or undoes (sign -1) a range of events within one chunk.
// Flipping bits and adding counts commute, so the order does not matter.
func (s *State) toggle(first, last Step, sign int32) {
	for i, r := range s.log.span(first, last) {
		step, t := first+Step(i), &kinds[r.kind()]
		s.open.apply(step, r)
		if t.change.Waiting != 0 {
			s.waiting.flip(s.activation(step, r))
		}
		if int(r.node()) >= len(s.counts) {
			s.counts = append(s.counts, make([]Counts, int(r.node())+1-len(s.counts))...)
		}
		c := &s.counts[r.node()]
		c.Held += sign * t.change.Held
		c.Right += sign * t.change.Right
		c.Waiting += sign * t.change.Waiting
		c.Fired += sign * t.change.Fired
	}
}

// activation returns the activation that an event adds to the conflict set or takes from it.
func (s *State) activation(step Step, r record) Step {
	switch r.kind() {
	case Activate, Instantiate:
		return step
	case Refresh:
		return min(Step(s.log.At(Step(r.a)).A), step)
	default:
		return Step(r.a)
	}
}

// Waiting yields the activations in the conflict set, oldest first. The cursor must not move meanwhile.
func (s *State) Waiting() iter.Seq[Step] {
	return func(yield func(Step) bool) {
		for i, word := range s.waiting {
			for ; word != 0; word &= word - 1 {
				if !yield(Step(i*64 + bits.TrailingZeros64(word))) {
					return
				}
			}
		}
	}
}

// A bitset has one bit a step.
type bitset []uint64

// reach makes room for a step.
func (b *bitset) reach(step Step) {
	if words := int(step/64) + 1; words > len(*b) {
		*b = append(*b, make(bitset, words-len(*b))...)
	}
}

func (b *bitset) has(step Step) bool {
	return int(step/64) < len(*b) && (*b)[step/64]&(1<<(step%64)) != 0
}
func (b *bitset) flip(step Step) { (*b)[step/64] ^= 1 << (step % 64) }

// apply flips the bits of what an event opens and closes.
func (b *bitset) apply(step Step, r record) {
	t := &kinds[r.kind()]
	if t.opens {
		b.flip(step)
	}
	if t.closesA && r.a != 0 {
		b.flip(Step(r.a))
	}
	if t.closesB && r.b != 0 {
		b.flip(Step(r.b))
	}
}

// Counts returns the sizes of a node's memories at the cursor.
func (s *State) Counts(node NodeID) Counts {
	if int(node) >= len(s.counts) {
		return Counts{}
	}
	return s.counts[node]
}

// IsOpen reports whether what a step opened is still there at the cursor.
func (s *State) IsOpen(step Step) bool { return s.open.has(step) }

// Open yields the open events of a kind, oldest first: those of one node, or
// with NoNode those of all nodes. The cursor must not move meanwhile.
func (s *State) Open(kind Kind, node NodeID) iter.Seq2[Step, Event] {
	return func(yield func(Step, Event) bool) {
		for i := 0; i < len(s.open) && i <= int(s.cursor/64); i++ {
			for word := s.open[i]; word != 0; word &= word - 1 {
				step := Step(i*64 + bits.TrailingZeros64(word))
				r := s.log.record(step)
				if r.kind() == kind && (node == NoNode || r.node() == node) && !yield(step, Event{kind, r.node(), r.a, r.b}) {
					return
				}
			}
		}
	}
}
