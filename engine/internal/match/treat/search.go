package treat

import (
	"github.com/retescope/retescope/engine/internal/match/plain"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/trace"
)

// A search joins the conditions of a rule, depth first. The seed is bound from the
// start: a candidate for an earlier condition is first held against the seed, in all
// the fields that the two must have equal or unequal.
type search struct {
	*plain.Net
	*rule
	seeded *plain.Node // nil if there is no seed
	seed   *memory.Fact
	found  func(*plain.Token)
}

func (s *search) run() {
	var empty *plain.Token
	if s.startsEmpty() {
		empty = new(plain.Token)
	}
	s.extend(0, empty)
}

// extend takes a token through the conditions from an index on.
func (s *search) extend(index int, t *plain.Token) {
	if index == len(s.conditions) {
		s.found(t)
		return
	}
	n := s.conditions[index]
	if t != nil {
		s.Announce(trace.Scratch, n, t)
	}
	switch {
	case n == s.seeded && n.Quantified():
		if s.Decides(n, t, s.seed) {
			s.extend(index+1, plain.Make(n, t, nil))
		}
	case n == s.seeded:
		if n.Kind == network.First || s.Matches(n, t, s.seed) {
			s.extend(index+1, plain.Make(n, t, s.seed))
		}
	case n.Kind == network.First || n.Kind == network.Any:
		for _, f := range n.Facts() {
			if s.fits(n, t, f) {
				s.extend(index+1, plain.Make(n, t, f))
			}
		}
	case s.Passes(n, t):
		s.extend(index+1, plain.Make(n, t, nil))
	}
}

// fits compares a candidate for a condition with all that is bound, which counts as one comparison.
func (s *search) fits(n *plain.Node, t *plain.Token, f *memory.Fact) bool {
	if s.seeded != nil && n.Level < s.seeded.Level {
		for _, c := range s.seeded.Compares {
			if c.Up == s.seeded.Level-1-n.Level && f.Slots[c.LeftSlot].Equal(s.seed.Slots[c.RightSlot]) != c.Equal {
				s.Count(s.seeded)
				return false
			}
		}
	}
	return n.Kind == network.First || s.Matches(n, t, f)
}
