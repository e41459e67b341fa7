package debug

import (
	"context"
	"math"
	"slices"

	"github.com/retescope/retescope/engine/debug/internal/probe"
	"github.com/retescope/retescope/engine/debug/internal/syntax"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/trace"
)

// A Rule is a rule of the network at the cursor.
type Rule struct {
	ID             trace.RuleID
	Name, Module   string
	Waiting, Fired int
	// Conditions lists those of each way through the rule's disjunctions in turn.
	Conditions []Condition
}

// A Condition is a part of a rule's left-hand side.
type Condition struct {
	Text   string
	Node   trace.NodeID // whose output has the matches up to this condition
	Branch int          // the way through the rule's disjunctions, from 0
	Alpha  int          // the facts that match its pattern
	Beta   int          // the matches of the conditions up to it; NotKept if the matcher has none and they are too many to work out
}

const (
	quickPairs = 30_000 // bounds the pairs that Rules tries in all
	rowCost    = 100    // of decoding a token, in pairs
)

// Rules returns the rules, in the order of their definition.
//
// No memory has the matches of a pattern before a test that follows it, so they are
// counted afresh. Where that would be slow, Beta is the count after the test; Rule has the exact one.
func (s *Session) Rules() []Rule {
	return read(s, func(v *view) []Rule {
		a, budget := v.atlas(), quickPairs
		rules := make([]Rule, len(a.rules))
		for i, r := range a.rules {
			var recounts []recount
			rules[i], recounts = v.describeRule(a, r, &budget)
			for _, c := range recounts {
				for _, step := range c.left {
					c.add(step)
				}
				c.finish(&rules[i])
			}
		}
		return rules
	})
}

// Rule returns one of Rules with exact counts, or the zero Rule if there is no such rule.
func (s *Session) Rule(ctx context.Context, id trace.RuleID) (Rule, error) {
	var rule Rule
	var recounts []recount
	v := read(s, func(v *view) *view {
		a, budget := v.atlas(), math.MaxInt
		if i := slices.IndexFunc(a.rules, func(r *network.Rule) bool { return r.ID == id }); i >= 0 {
			rule, recounts = v.describeRule(a, a.rules[i], &budget)
		}
		return v
	})
	for _, c := range recounts {
		for i := range c.left {
			if err := v.sift(ctx, c.left[i:i+1], c.add); err != nil {
				return Rule{}, err
			}
		}
		c.finish(&rule)
	}
	return rule, nil
}

// A recount counts the matches at a node that pass only some of its tests.
type recount struct {
	left   []trace.Step
	add    func(left trace.Step)
	finish func(*Rule)
}

func (v *view) describeRule(a *atlas, r *network.Rule, budget *int) (Rule, []recount) {
	rule := Rule{ID: r.ID, Name: r.Def.Name, Module: r.Def.Module}
	var recounts []recount
	for branch, b := range r.Branches {
		counts := v.state.Counts(b.Terminal.Node.ID)
		rule.Waiting, rule.Fired = rule.Waiting+int(counts.Waiting), rule.Fired+int(counts.Fired)
		for _, c := range b.Conditions {
			p := a.places[c.Beta.ID]
			described := Condition{Text: v.excerpt(c.Def.Span), Node: p.ID, Branch: branch, Beta: v.size(v.output(a, p))}
			if c.Alpha != nil {
				described.Alpha = v.size(shelf{trace.Pass, c.Alpha.ID})
			}
			switch {
			case a.reasoning != nil:
				described.Node, described.Beta = a.reasoning.conditionNode(b, c), NotKept
			case p.Join != nil && (v.absent(v.output(a, p)) || c.Tests < len(p.Tests) && v.absent(shelf{trace.Left, p.ID})):
				described.Beta = v.derivedCount(c, budget)
			case p.Join != nil && c.Tests < len(p.Tests):
				left, right := v.size(shelf{trace.Left, p.ID}), 1
				if p.Kind == trace.Any {
					right = v.size(shelf{trace.Right, p.ID})
				}
				pairs := left * right
				if c.Tests == 0 || pairs == 0 {
					described.Beta = pairs
				} else if cost := pairs + rowCost*(left+right); cost <= *budget {
					*budget -= cost
					recounts = append(recounts, v.recount(p, c.Tests, len(rule.Conditions)))
				}
			}
			rule.Conditions = append(rule.Conditions, described)
		}
	}
	if a.reasoning != nil {
		return rule, v.tally(a.reasoning, r, budget)
	}
	return rule, recounts
}

func (v *view) recount(p *place, tests, condition int) recount {
	at, right := v.cursor(), []*memory.Fact{nil}
	if p.Kind == trace.Any {
		right = nil
		for _, step := range v.contents(shelf{trace.Right, p.ID}, math.MaxInt) {
			right = append(right, v.Row(step).Fact)
		}
	}
	count, known := 0, true
	return recount{
		left: v.contents(shelf{trace.Left, p.ID}, math.MaxInt),
		add: func(left trace.Step) {
			row, sandbox := v.Row(left), v.sandbox(at)
			for i := 0; known && i < len(right); i++ {
				result, _ := sandbox.Try(p.Tests[:tests], row, right[i])
				if known = result != probe.Unknown; result == probe.Holds {
					count++
				}
			}
		},
		finish: func(rule *Rule) {
			if known {
				rule.Conditions[condition].Beta = count
			}
		},
	}
}

// excerpt returns some source text on one line.
func (v *view) excerpt(span trace.Span) string {
	known := v.atlas().excerpts
	text, ok := known[span]
	if !ok {
		text = syntax.OneLine(v.Machine.Program.Language, v.Machine.Program.Sources.Text(span))
		known[span] = text
	}
	return text
}
