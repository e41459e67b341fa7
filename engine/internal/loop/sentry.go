package loop

import (
	"math"
	"math/bits"
	"slices"

	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/value"
)

// NextLook returns the first number of firings after a given one at which to look for
// a loop. They double at first, and are then a distance apart, which is a power of two.
func NextLook(cycle, distance int) int {
	if cycle >= distance {
		return (cycle/distance + 1) * distance
	}
	return max(4, 1<<bits.Len(uint(cycle)))
}

// sentryDistance keeps the firings that a sentry watches to a few in a thousand.
const sentryDistance = 1 << 20

// A sentry watches a run that has no log, but only for a Window before each look.
type sentry struct {
	report  func(*Loop)
	firings []Firing
	weight  int
	// As they were after the firing that it saw last.
	cycle, lastFact int
	globals         map[string]value.Value
}

// Sentry returns a hook for machine.Options.Fired that reports the first loop that nothing seems to end.
func Sentry(report func(*Loop)) func(*machine.Machine, *network.Branch, []*memory.Fact, int) int {
	return (&sentry{report: report, globals: map[string]value.Value{}}).fired
}

func (s *sentry) fired(m *machine.Machine, branch *network.Branch, matched []*memory.Fact, number int) int {
	f := Firing{Cycle: m.Cycles(), Branch: branch, Matched: slices.Clone(matched), Size: m.Store.Len()}
	for g := range m.Globals.All() {
		if name := g.FullName(); !s.globals[name].Equal(g.Value) {
			s.globals[name], f.Set = g.Value, append(f.Set, Setting{name, g.Value})
		}
	}
	// What the first firing of a run or of a window did cannot be told from what came before.
	follows := number > 1 && f.Cycle == s.cycle+1
	for id := s.lastFact + 1; follows && id <= m.Store.LastNumber(); id++ {
		if fact := m.Store.Fact(id); fact != nil {
			f.Added = append(f.Added, fact)
		}
	}
	if s.cycle, s.lastFact = f.Cycle, m.Store.LastNumber(); follows {
		s.firings, s.weight = append(s.firings, f), s.weight+f.Weight()
	} else {
		s.firings, s.weight = nil, 0
	}
	for len(s.firings) > Window || s.weight > MaxWeight {
		s.weight -= s.firings[0].Weight()
		s.firings[0], s.firings = Firing{}, s.firings[1:]
	}

	if f.Cycle == NextLook(f.Cycle-1, sentryDistance) || f.Cycle == m.Options.MaxCycles {
		if l := Find(s.firings, m.Network.Rules(m.Network.Version()), m.Order().Strategy); l != nil && l.Verdict != Checked {
			s.firings = nil
			s.report(l)
			return math.MaxInt
		}
	}
	next := NextLook(f.Cycle, sentryDistance)
	if limit := m.Options.MaxCycles; limit > f.Cycle {
		next = min(next, limit)
	}
	return next - watched(next)
}

// watched returns the number of firings to watch before a look. Only late looks get
// a whole Window, so that a short run does not pay for the search for long rounds.
func watched(look int) int {
	if look >= 1<<17 {
		return Window
	}
	return 256
}
