package debug

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/retescope/retescope/engine/debug/internal/probe"
	"github.com/retescope/retescope/engine/debug/internal/reorder"
	"github.com/retescope/retescope/engine/debug/internal/tally"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/engine/internal/wording"
	"github.com/retescope/retescope/trace"
)

const (
	examinedRules = 3 // the dearest
	// A join is worth a remark from these sizes on, and when it keeps less than one in wasteRatio.
	notableTokens, notableWork = 100, 10_000
	wasteRatio                 = 10
)

// A diagnosis is what makes one rule dear.
type diagnosis struct {
	Cost
	branch   *network.Branch // the one that stores most
	peak     tally.Peak      // of its fullest join
	moment   trace.Step      // the last at which that was so full, when most other facts have arrived
	crosses  []int           // the conditions that multiply the tokens before them
	scans    []int           // those that try many pairs for few results
	proposal *reorder.Proposal
}

// WhySlow says which rules take most of the work up to the cursor, and why. Where
// another order of conditions would store much less, it measures that on the run's own facts.
func (s *Session) WhySlow(ctx context.Context) (answer Explanation, err error) {
	l, err := s.account(ctx)
	if err != nil {
		return answer, err
	}
	var p Profile
	var found, earlier []*diagnosis
	l.locked(func() {
		p, earlier = l.profile(), l.meter.diagnosed
		for _, c := range p.Rules[:min(len(p.Rules), examinedRules)] {
			found = append(found, l.diagnose(c))
		}
	})
	for _, d := range found {
		if i := slices.IndexFunc(earlier, func(e *diagnosis) bool { return e.branch == d.branch && e.moment == d.moment }); i >= 0 {
			d.proposal = earlier[i].proposal
		} else if err := l.propose(ctx, d); err != nil {
			return answer, err
		}
	}
	l.locked(func() { answer, l.meter.diagnosed = l.wordSlow(p, found), found })
	return answer, nil
}

func (l *account) diagnose(c Cost) *diagnosis {
	d := &diagnosis{Cost: c}
	d.branch = slices.MaxFunc(l.Machine.Network.Rule(c.Rule).Branches, func(a, b *network.Branch) int { return l.stored(a) - l.stored(b) })
	for i, condition := range d.branch.Conditions {
		if condition.Def.Test != nil || !condition.Beta.Kind.TwoInput() {
			continue
		}
		join, n, made := condition.Beta.Join, &l.nodes[condition.Beta.ID], l.made(condition.Beta.ID)
		if made.Peak.Size > d.peak.Size {
			d.peak = made.Peak
		}
		if join.Kind == network.Any && len(join.Node.Tests) == 0 && made.Peak.Size > max(n.Left.Peak.Size, n.Right.Peak.Size) {
			d.crosses = append(d.crosses, i)
		} else if join.Kind == network.Any && n.Comparisons >= notableWork && n.Comparisons > wasteRatio*made.Arrived {
			d.scans = append(d.scans, i)
		}
	}
	if d.moment = l.Changes.Latest(l.at); d.peak.Fell != 0 {
		d.moment = max(d.peak.At, max(l.Changes.Latest(d.peak.Fell), 1)-1)
	}
	if len(d.crosses) > 0 && l.made(d.branch.Conditions[d.crosses[len(d.crosses)-1]].Beta.ID).Peak.Size < notableTokens {
		d.crosses = nil
	}
	return d
}

// propose looks for a better order, on the facts at the rule's peak.
func (l *account) propose(ctx context.Context, d *diagnosis) error {
	if d.peak.Size < notableTokens {
		return nil
	}
	state, types := trace.NewState(l.Log), map[*memory.Type]bool{}
	if err := l.inStrides(ctx, 0, d.moment, state.Seek); err != nil {
		return err
	}
	var asserted []trace.Step
	l.locked(func() {
		asserted = l.Opened(trace.Assert, trace.RootNode).Before(d.moment)
		for j := range probe.Joins(d.branch) {
			if j.Entry != nil {
				types[j.Entry.Node.Type] = true
			}
		}
	})
	var facts []*memory.Fact
	if err := l.sift(ctx, asserted, func(step trace.Step) {
		if state.IsOpen(step) {
			if f := l.Fact(step); types[f.Type] {
				facts = append(facts, f)
			}
		}
	}); err != nil {
		return err
	}
	p := reorder.Best(ctx, d.branch.Def, facts, l.Machine.Program.Language, func(name string) (global value.Value) {
		l.locked(func() { global = l.globalsAt(d.moment)(name) })
		return global
	})
	if p != nil && (p.Now == 0 && d.Peak > reorder.MaxTokens || 3*p.Then <= 2*p.Now) {
		d.proposal = p
	}
	return ctx.Err()
}

// figure writes a count with commas between its thousands.
func figure(n int) string {
	if n >= 1000 {
		return fmt.Sprintf("%s,%03d", figure(n/1000), n%1000)
	}
	return strconv.Itoa(n)
}

// amount returns "1 token" or "2,401 tokens".
func amount(n int, noun string) string {
	return figure(n) + strings.TrimLeft(wording.Count(n, noun), "0123456789")
}

func (l *account) wordSlow(p Profile, found []*diagnosis) Explanation {
	var total Cost
	for _, c := range p.Nodes {
		total.In, total.Comparisons = total.In+c.In, total.Comparisons+c.Comparisons
	}
	if l.net.reasoning != nil {
		return say("LFA has no tokens or joins to count. Choose a Rete matcher to see where the work goes.")
	} else if total.In == 0 || len(found) == 0 {
		return say("No rule has done any work up to this step. Run the program first.")
	}
	var parts []Explanation
	for i, d := range found {
		if remarks := l.remarks(d); i == 0 || len(remarks) > 0 {
			parts = append(parts, say(fmt.Sprintf("%s takes %d%% of that, for %s.", ruleLink(d.branch.Rule),
				100*(d.In+d.Comparisons)/(total.In+total.Comparisons), amount(d.Firings, "firing"))).with(remarks...))
		}
	}
	if len(parts) == 1 && !parts[0].HasParts() {
		parts = append(parts, say("No join of the dearest rules stands out as wasteful."))
	}
	return say(fmt.Sprintf("Up to %s, matching has moved %s and made %s.",
		stepLink(l.at), amount(total.In, "token"), amount(total.Comparisons, "comparison"))).with(parts...)
}

func (l *account) remarks(d *diagnosis) (remarks []Explanation) {
	quote := func(i int) string {
		span := d.branch.Conditions[i].Def.Span
		return linked(Link{Span: span}, code(l.excerpt(span)))
	}
	if len(d.crosses) > 0 {
		var quoted, sizes []string
		for _, i := range d.crosses {
			quoted, sizes = append(quoted, quote(i)), append(sizes, figure(l.made(d.branch.Conditions[i].Beta.ID).Peak.Size))
		}
		remarks = append(remarks, say(fmt.Sprintf("It has a cross product: no variable ties %s to the conditions before, "+
			"so every combination is stored, up to %s tokens.", wording.List(quoted), strings.Join(sizes, ", then "))))
	}
	for _, i := range d.scans {
		id := d.branch.Conditions[i].Beta.ID
		remarks = append(remarks, say(fmt.Sprintf("The join for %s makes %s to send on %s. "+
			"A variable that both sides share is looked up by hash; any other test is tried pair by pair.",
			quote(i), amount(l.nodes[id].Comparisons, "comparison"), amount(l.made(id).Arrived, "token"))))
	}
	if d.Out >= notableWork && d.Out > wasteRatio*d.Firings {
		remarks = append(remarks, say(fmt.Sprintf("It is activated %s. "+
			"Each change to a fact that it matches undoes and remakes all the matches from that condition on.", amount(d.Out, "time"))))
	}
	if p := d.proposal; p != nil {
		var order []string
		for _, i := range p.Order {
			order = append(order, quote(i))
		}
		now := figure(p.Now)
		if p.Now == 0 {
			now = "more than " + figure(reorder.MaxTokens)
		}
		remarks = append(remarks, say(fmt.Sprintf("In the order %s it would store %s instead of %s.",
			strings.Join(order, " "), amount(p.Then, "item"), now)),
			say(fmt.Sprintf("Both counts are each pattern's matches plus each join's results, measured on the facts at %s. "+
				"The matches are the same, but may fire in another order.", stepLink(d.moment))))
	}
	return remarks
}
