package lfa

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/schema"
	"github.com/retescope/retescope/trace"
)

// A Base is one version of the rules, sorted.
type Base struct {
	*schema.Plan
	rules    []*network.Rule
	compiled map[*program.Rule]*network.Rule
}

// Base returns the sorted rules of a version of the network. The program gives their functions and initial facts.
func (m *Matcher) Base(version int, p *program.Program) *Base {
	rules := m.Network.Rules(version)
	if b := m.bases[version]; b != nil && slices.Equal(b.rules, rules) {
		return b
	}
	b := &Base{rules: rules, compiled: map[*program.Rule]*network.Rule{}}
	defs := make([]*program.Rule, len(rules))
	for i, r := range rules {
		defs[i], b.compiled[r.Def] = r.Def, r
	}
	b.Plan, m.bases[version] = schema.Sort(defs, p.Items), b
	return b
}

// Rule returns the compiled rule of a body.
func (b *Base) Rule(body *schema.Body) *network.Rule { return b.compiled[body.Rule] }

// Terminal returns the end of a body's chain of joins.
func (b *Base) Terminal(body *schema.Body) *network.Join {
	return b.Rule(body).Branches[body.Branch].Terminal
}

// Node returns the ID by which events and pictures know a schema: that of its first rule's terminal.
func (b *Base) Node(s *schema.Schema) trace.NodeID { return b.Terminal(s.Bodies[0]).Node.ID }
