package contest

import (
	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/network"
)

// mostSamples bounds the moments that a Census keeps. They are spread evenly over the run.
const mostSamples = 16

// A Census samples the sizes of a network's memories between firings.
type Census struct {
	samples        []sample
	visits, stride int
}

type sample struct{ memories, facts, pairs, matches, rules, patterns float64 }

func (c *Census) visit(m *machine.Machine) {
	c.stride = max(c.stride, 1)
	if c.visits++; (c.visits-1)%c.stride != 0 {
		return
	}
	if c.samples = append(c.samples, take(m)); len(c.samples) > mostSamples {
		kept := c.samples[:0]
		for i := 0; i < len(c.samples); i += 2 {
			kept = append(kept, c.samples[i])
		}
		c.samples, c.stride = kept, 2*c.stride
	}
}

// take measures only the joins of positive conditions, which are all that the cost model has.
func take(m *machine.Machine) (s sample) {
	alpha := map[*network.Entry]float64{}
	for _, e := range m.Network.Entries {
		if len(e.Joins) > 0 {
			alpha[e] = float64(len(m.Matcher.Alpha(e)))
			s.memories, s.facts = s.memories+1, s.facts+alpha[e]
		}
	}
	for _, j := range m.Network.Joins {
		m.Context.Tick()
		if j.Kind == network.Any && len(j.Next) > 0 && alpha[j.Entry] > 0 {
			s.pairs += float64(len(m.Matcher.Output(j.Parent))) * alpha[j.Entry]
			s.matches += float64(len(m.Matcher.Output(j)))
		}
	}
	for rule := range m.Rules.All() {
		for _, b := range rule.Branches {
			s.rules++
			for _, c := range b.Conditions {
				if c.Alpha != nil {
					s.patterns++
				}
			}
		}
	}
	return s
}

// Averages returns the size of an alpha memory, the share of pairs that match at a join, and the patterns in a rule.
func (c *Census) Averages() (facts, probability, patterns float64) {
	var sum sample
	for _, s := range c.samples {
		sum = sample{sum.memories + s.memories, sum.facts + s.facts, sum.pairs + s.pairs, sum.matches + s.matches, sum.rules + s.rules, sum.patterns + s.patterns}
	}
	return sum.facts / max(sum.memories, 1), sum.matches / max(sum.pairs, 1), sum.patterns / max(sum.rules, 1)
}
