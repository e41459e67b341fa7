package rope

import "github.com/retescope/retescope/trace"

// A Set has a bit for each step up to its last. The zero Set is empty.
type Set []uint64

// Add puts a step in the set.
func (s *Set) Add(step trace.Step) {
	if missing := int(step/64) + 1 - len(*s); missing > 0 {
		*s = append(*s, make(Set, missing)...)
	}
	(*s)[step/64] |= 1 << (step % 64)
}

// Has reports whether a step is in the set.
func (s *Set) Has(step trace.Step) bool {
	return int(step/64) < len(*s) && (*s)[step/64]&(1<<(step%64)) != 0
}
