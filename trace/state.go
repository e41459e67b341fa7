package trace

import (
	"iter"
	"math/bits"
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
	log    *Log
	cursor Step
	open   []uint64 // one bit a step
	counts []Counts // by NodeID
}

// NewState returns the state of a log before its first event.
func NewState(log *Log) *State { return &State{log: log} }

// Cursor returns the last step applied.
func (s *State) Cursor() Step { return s.cursor }

// Seek moves the cursor in either direction, at most to the end of the log.
func (s *State) Seek(to Step) {
	to = min(to, s.log.Len())
	if words := int(to/64) + 1; words > len(s.open) {
		s.open = append(s.open, make([]uint64, words-len(s.open))...)
	}
	for s.cursor < to {
		s.cursor++
		s.toggle(s.cursor, 1)
	}
	for s.cursor > to {
		s.toggle(s.cursor, -1)
		s.cursor--
	}
}

// toggle applies the event of a step (sign 1) or undoes it (sign -1).
func (s *State) toggle(step Step, sign int32) {
	e := s.log.At(step)
	t := &kinds[e.Kind]
	if t.opens {
		s.flip(uint32(step))
	}
	if t.closesA && e.A != 0 {
		s.flip(e.A)
	}
	if t.closesB && e.B != 0 {
		s.flip(e.B)
	}
	if int(e.Node) >= len(s.counts) {
		s.counts = append(s.counts, make([]Counts, int(e.Node)+1-len(s.counts))...)
	}
	c := &s.counts[e.Node]
	c.Held += sign * t.change.Held
	c.Right += sign * t.change.Right
	c.Waiting += sign * t.change.Waiting
	c.Fired += sign * t.change.Fired
}

func (s *State) flip(step uint32) { s.open[step/64] ^= 1 << (step % 64) }

// Counts returns the sizes of a node's memories at the cursor.
func (s *State) Counts(node NodeID) Counts {
	if int(node) >= len(s.counts) {
		return Counts{}
	}
	return s.counts[node]
}

// IsOpen reports whether what a step opened is still there at the cursor.
func (s *State) IsOpen(step Step) bool {
	return int(step/64) < len(s.open) && s.open[step/64]&(1<<(step%64)) != 0
}

// Open yields the open events of a kind, oldest first: those of one node, or
// with NoNode those of all nodes. The cursor must not move meanwhile.
func (s *State) Open(kind Kind, node NodeID) iter.Seq2[Step, Event] {
	return func(yield func(Step, Event) bool) {
		for i, word := range s.open {
			for ; word != 0; word &= word - 1 {
				step := Step(i*64 + bits.TrailingZeros64(word))
				e := s.log.At(step)
				if e.Kind == kind && (node == NoNode || e.Node == node) && !yield(step, e) {
					return
				}
			}
		}
	}
}
