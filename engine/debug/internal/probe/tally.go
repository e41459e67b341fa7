package probe

import (
	"github.com/retescope/retescope/engine/internal/match"
	"github.com/retescope/retescope/engine/internal/match/lfa"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/program"
)

// A Tally counts the matches of a rule's conditions among some facts, in a sandbox of its own.
type Tally struct {
	probe    *Probe
	network  *network.Network
	prefixes []*network.Branch // one for each condition that can be tried here, with those before it
}

// A Count has the matches of one pattern, and of the conditions up to it.
type Count struct {
	Alpha, Beta int
	Known       bool
}

const (
	pollWork  = 2048      // is about the number of pairs that are tried between two polls
	mostWork  = 1 << 26   // bounds a tally however much its caller allows
	mostFound = 5_000_000 // bounds the matches that it holds
)

// Tally returns a tally with no facts, which has the globals of the present enquiry.
func (p *Probe) Tally(rule *program.Rule, language program.Language) *Tally {
	t := &Tally{probe: New().Begin(p.lookUp)}
	t.network = network.New(t.probe.context, language)
	for _, b := range rule.Branches {
		for i := range b.Conditions {
			var prefix *network.Branch
			known := len(t.network.Nodes)
			part := &program.Rule{Definition: rule.Definition, Branches: []*program.Branch{{Conditions: b.Conditions[:i+1]}}}
			_ = t.probe.context.Try(func() { prefix = t.network.Add(part).Branches[0] })
			for _, node := range t.network.Nodes[known:] {
				for _, test := range node.Tests {
					t.probe.admit(test.Expr, map[*program.Function]bool{})
				}
			}
			t.prefixes = append(t.prefixes, prefix)
		}
	}
	return t
}

// Add adds a copy of a fact.
func (t *Tally) Add(f *memory.Fact) {
	store := t.probe.context.Store
	store.Add(store.TypeOf(f.Type.Template), f.Slots, true)
}

// Counts returns a Count for each condition of each branch in turn. It is not Known
// where the sandbox cannot tell, or would have to try more than about so many pairs.
func (t *Tally) Counts(pairs int) []Count {
	t.probe.polls = patience - min(pairs, mostWork)/pollWork
	counts := make([]Count, len(t.prefixes))
	m := lfa.New(match.Config{Network: t.network, Context: t.probe.context, MaxTokens: mostFound})
	for i, b := range t.prefixes {
		if b == nil {
			continue
		}
		_ = t.probe.context.Try(func() {
			if last := b.Conditions[len(b.Conditions)-1]; last.Alpha != nil {
				counts[i].Alpha = len(m.Alpha(b.Terminal.Parent.Entry))
			}
			counts[i].Beta, counts[i].Known = len(m.Output(b.Terminal.Parent)), true
		})
	}
	return counts
}
