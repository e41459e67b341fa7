package tally

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/retescope/retescope/engine/debug/internal/probe"
	"github.com/retescope/retescope/engine/debug/internal/reorder"
	"github.com/retescope/retescope/engine/internal/generate"
	"github.com/retescope/retescope/engine/internal/lang"
	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/record"
	"github.com/retescope/retescope/engine/internal/setup"
	"github.com/retescope/retescope/trace"
)

// started draws a program, and asserts its initial facts.
func started(r *rapid.T) *machine.Machine {
	language := rapid.SampledFrom([]*generate.Language{generate.Rete, generate.LogicalCLIPS}).Draw(r, "language")
	text, options := language.Program(r).String(), setup.Options{MaxTokens: 5000}
	loading := options.Loading()
	loading.ReadFile = func(string, int64) ([]byte, error) { return []byte(text), nil }
	p, diagnostics := lang.Load([]string{"a" + language.Extension}, loading)
	if diagnostics.Failed() {
		r.Fatal(diagnostics)
	}
	running := options.Running(loading)
	running.Log = new(trace.Log)
	m := machine.New(p, running)
	if _, err := m.Start(); err != nil {
		r.Skip(err)
	}
	return m
}

func TestComparisonsAtJoinsAreTheMatchers(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		m, tally := started(r), New()
		tally.Advance(record.Reader{Log: m.Options.Log, Store: m.Store}, m.Network, m.Options.Log.Len())
		counted := m.Matcher.Stats().ByNode
		for _, n := range m.Network.Nodes[1:] {
			if got := tally.Nodes[n.ID].Comparisons; n.Kind == trace.Any && int64(got) != counted[n.ID] {
				r.Errorf("node %d: %d comparisons, but the matcher made %d", n.ID, got, counted[n.ID])
			}
		}
	})
}

func TestAProposedOrderHasTheSameMatches(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		m := started(r)
		var facts []*memory.Fact
		for f := range m.Store.All() {
			facts = append(facts, f)
		}
		for _, rule := range m.Network.Rules(m.Network.Version()) {
			b := rule.Branches[0]
			p := reorder.Best(t.Context(), b.Def, facts, m.Program.Language, nil)
			if p == nil {
				continue
			}
			var conditions []*program.Condition
			for _, i := range p.Order {
				conditions = append(conditions, b.Def.Conditions[i])
			}
			rig := probe.NewRig(conditions, probe.RigOptions{Language: m.Program.Language, MaxTokens: reorder.MaxTokens, MaxPolls: 1000})
			if want := len(m.Matcher.Activations(b.Terminal)); !rig.Add(facts) || rig.Matches != want {
				r.Errorf("%s has %d matches, but %d in the order %v", rule.Def.Text, want, rig.Matches, p.Order)
			}
		}
	})
}
