package debug

// LFA matches nothing when a fact arrives, so a session shows its reasoning network
// in place of the Rete network: the factors, and the schemata between them. A schema
// has the ID of its first rule's terminal, and factors follow the IDs of the Rete nodes.

import (
	"cmp"
	"hash/fnv"
	"slices"
	"strconv"
	"strings"

	"github.com/retescope/retescope/engine/internal/match/lfa"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/schema"
	"github.com/retescope/retescope/trace"
)

// A reasoning is what the debugger knows about one version of a reasoning network.
type reasoning struct {
	*lfa.Base
	schemata    map[trace.NodeID]*schema.Schema // by the terminal of each of their rules
	firstFactor trace.NodeID
}

// chart replaces the drawn network of an atlas by the reasoning network, if the matcher is LFA.
func (v *view) chart(a *atlas, version int) {
	matcher, ok := v.Machine.Matcher.(*lfa.Matcher)
	if !ok {
		return
	}
	r := &reasoning{
		Base: matcher.Base(version, v.Machine.Program), schemata: map[trace.NodeID]*schema.Schema{},
		firstFactor: a.Nodes[len(a.Nodes)-1].ID + 1,
	}
	factors := make([]trace.Node, len(r.Factors))
	for i, f := range r.Factors {
		factors[i] = trace.Node{ID: r.factorNode(f), Kind: trace.Factor, Label: f.String(), Key: keyOf(memory.Shape(f.Template))}
	}
	drawn, turns := &trace.Network{Rules: slices.Clone(a.Rules)}, map[*schema.Schema]int{}
	completed := make([]int, len(factors)) // the turn of the last schema that concludes each
	for turn, s := range r.Schemata() {
		turns[s] = turn + 1
		for _, f := range s.Conclusions {
			completed[f.Index] = turn + 1
		}
	}
	for _, s := range r.Schemata() {
		node := r.describeSchema(s, factors)
		for _, p := range drawnPremises(s) {
			node.Inputs = append(node.Inputs, trace.Arc{From: r.factorNode(p.Factor), Negated: p.Sense == schema.Negated, Back: completed[p.Index] >= turns[s]})
		}
		drawn.Nodes = append(drawn.Nodes, node)
	}
	for i, rule := range drawn.Rules {
		drawn.Rules[i].Terminals = make([]trace.NodeID, len(rule.Terminals))
		for j, terminal := range rule.Terminals {
			drawn.Rules[i].Terminals[j] = r.nodeOf(terminal)
		}
	}
	slices.SortFunc(drawn.Nodes, func(a, b trace.Node) int { return cmp.Compare(a.ID, b.ID) })
	drawn.Nodes = append(drawn.Nodes, factors...)
	a.Network, a.reasoning = drawn, r
}

func keyOf(text string) uint64 {
	hash := fnv.New64a()
	hash.Write([]byte(text))
	return hash.Sum64()
}

// drawnPremises adds to a schema's premises its own conclusion, where its body also has recursive rules.
func drawnPremises(s *schema.Schema) []schema.Premise {
	premises := slices.Clone(s.Premises)
	for _, b := range s.Bodies {
		for _, use := range b.Uses {
			if !slices.ContainsFunc(premises, func(p schema.Premise) bool { return p.Factor == use.Factor }) {
				premises = append(premises, use)
			}
		}
	}
	return premises
}

// describeSchema returns a schema's node, and adds to those of the factors that it touches.
func (r *reasoning) describeSchema(s *schema.Schema, factors []trace.Node) trace.Node {
	node := trace.Node{ID: r.Node(s), Kind: trace.Schema, Label: ruleList(s) + "\n" + s.String()}
	switch {
	case s.Dead:
		node.Label, node.Cycle = node.Label+"\ndead cycle", trace.DeadCycle
	case s.Set.Repeats():
		node.Cycle = trace.LiveCycle
		fallthrough
	case s.Set.Kind != schema.Single:
		node.Label += "\n" + s.Set.String()
		fallthrough
	default:
		node.Label = strconv.Itoa(s.Number) + ". " + node.Label
	}
	identity := s.String()
	for _, b := range s.Bodies {
		rule := r.Rule(b).ID
		r.schemata[r.Terminal(b).Node.ID], identity = s, identity+b.Rule.Text
		node.Uses = append(node.Uses, trace.Use{Rule: rule, Span: b.Rule.Span})
		for _, use := range b.Uses {
			factors[use.Index].Uses = append(factors[use.Index].Uses, trace.Use{Rule: rule, Span: use.Span})
		}
		for _, c := range b.Conclusions {
			factors[c.Index].Uses = append(factors[c.Index].Uses, trace.Use{Rule: rule, Span: c.Span})
		}
	}
	for _, f := range s.Conclusions {
		factor := &factors[f.Index]
		if factor.Inputs = append(factor.Inputs, trace.Arc{From: node.ID}); f.Dead {
			factor.Cycle = trace.DeadCycle
		} else if s.Set.Repeats() && slices.Contains(s.Set.Factors, f) {
			factor.Cycle = trace.LiveCycle
		}
	}
	node.Key = keyOf(identity)
	return node
}

func ruleList(s *schema.Schema) string {
	const most = 3
	names := s.RuleNames()
	if len(names) > most {
		return strings.Join(names[:most-1], ", ") + " and " + strconv.Itoa(len(names)-most+1) + " more"
	}
	return strings.Join(names, ", ")
}

func (r *reasoning) factorNode(f *schema.Factor) trace.NodeID {
	return r.firstFactor + trace.NodeID(f.Index)
}

func (r *reasoning) factorAt(id trace.NodeID) *schema.Factor {
	if i := int(id - r.firstFactor); 0 <= i && i < len(r.Factors) {
		return r.Factors[i]
	}
	return nil
}

// nodeOf returns the drawn node that stands for a node of an event. Without a reasoning network that is the node itself.
func (r *reasoning) nodeOf(id trace.NodeID) trace.NodeID {
	if r == nil {
		return id
	} else if s := r.schemata[id]; s != nil {
		return r.Node(s)
	}
	return trace.NoNode
}

// conditionNode returns the factor of a pattern, or the schema of any other condition.
func (r *reasoning) conditionNode(b *network.Branch, c network.Condition) trace.NodeID {
	if p := c.Def.Pattern; p != nil {
		return r.factorNode(r.FactorOf(p.Template))
	}
	return r.nodeOf(b.Terminal.Node.ID)
}

func withInputs(n *trace.Node) []trace.NodeID {
	ids := []trace.NodeID{n.ID}
	for _, arc := range n.Inputs {
		ids = append(ids, arc.From)
	}
	slices.Sort(ids)
	return ids
}
