package debug

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/retescope/retescope/engine/debug/internal/probe"
	"github.com/retescope/retescope/engine/debug/internal/tally"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/trace"
)

// A Cost is the work of a node, or of the nodes that a rule uses, up to the cursor.
type Cost struct {
	Node trace.NodeID // of a rule, its first terminal
	Rule trace.RuleID // of a node, the first that uses it
	Name string

	In, Out     int // tokens of either sign; for a rule, Out counts its activations
	Comparisons int
	// Peak is the most that a node's output memory has held. For a rule it is the sum of
	// that over its patterns and its joins.
	Peak    int
	Firings int
}

// Work is the measure by which costs are ranked.
func (c Cost) Work() int { return c.In + c.Out + c.Comparisons }

// A Sample has the largest sizes in a stretch of steps.
type Sample struct {
	Step                       trace.Step // the last of them
	Facts, Tokens, Activations int
}

// A Profile says where the work of a run goes.
type Profile struct {
	Nodes, Rules []Cost // dearest first
	// Samples cover all the steps that have been computed, also those after the cursor.
	Samples []Sample
}

// A meter keeps what has been added up of a view's log.
type meter struct {
	mu    sync.Mutex // is taken before the view's
	trend tally.Trend
	// Peaks cannot be undone, so a step back starts again from base.
	base, now *tally.Tally

	diagnosed []*diagnosis // the latest, whose measurements may serve again; under the view's lock
}

// baseDistance is how far the cursor may go back before the tally has to start from the first step.
const baseDistance = 1 << 17

// inStrides calls work, under the view's lock, for ever later steps up to one.
func (v *view) inStrides(ctx context.Context, from, to trace.Step, work func(trace.Step)) error {
	for more := true; more; more = from < to {
		if err := ctx.Err(); err != nil {
			return err
		}
		from += min(to-from, stride)
		v.locked(func() { work(from) })
	}
	return nil
}

func (v *view) locked(f func()) {
	v.mu.Lock()
	defer v.mu.Unlock()
	f()
}

// An account is the tally of a view at one step.
type account struct {
	*view
	net   *atlas
	at    trace.Step
	nodes []tally.Node
	trend []tally.Sample
}

func (s *Session) account(ctx context.Context) (*account, error) {
	var end trace.Step
	l := read(s, func(v *view) *account {
		end = v.Len
		return &account{view: v, net: v.atlas(), at: v.cursor()}
	})
	if l == nil {
		return nil, errNoProgram
	}
	m := &l.meter
	m.mu.Lock()
	defer m.mu.Unlock()
	advance := func(t *tally.Tally, to trace.Step) error {
		return l.inStrides(ctx, t.At, to, func(to trace.Step) { t.Advance(l.Reader, l.Machine.Network, to) })
	}
	if m.now == nil {
		m.now = tally.New()
	} else if m.now.At > l.at {
		if m.base == nil || m.base.At > l.at {
			m.base = tally.New()
		}
		if err := advance(m.base, max(m.base.At, max(l.at, baseDistance)-baseDistance)); err != nil {
			return nil, err
		}
		m.now = m.base.Clone()
	}
	if err := advance(m.now, l.at); err != nil {
		return nil, err
	}
	err := l.inStrides(ctx, m.trend.Now.Step, max(end, m.trend.Now.Step), func(to trace.Step) { m.trend.Advance(l.Log, to) })
	l.nodes, l.trend = slices.Clone(m.now.Nodes), slices.Clone(m.trend.Samples)
	return l, err
}

// Profile adds up the work of each node and each rule up to the cursor.
func (s *Session) Profile(ctx context.Context) (p Profile, err error) {
	l, err := s.account(ctx)
	if err == nil {
		l.locked(func() { p = l.profile() })
	}
	return p, err
}

func (l *account) profile() (p Profile) {
	for _, sample := range l.trend {
		p.Samples = append(p.Samples, Sample(sample))
	}
	byRule := map[trace.RuleID]*Cost{}
	p.Rules = make([]Cost, len(l.net.rules))
	for i, r := range l.net.rules {
		p.Rules[i] = Cost{Rule: r.ID, Name: r.Def.Name}
		for _, b := range r.Branches {
			terminal := b.Terminal.Node.ID
			p.Rules[i].Node = cmp.Or(p.Rules[i].Node, terminal)
			p.Rules[i].Peak += l.stored(b)
			p.Rules[i].Firings += int(l.nodes[terminal].Now.Fired)
			p.Rules[i].Out += l.Opened(trace.Activate, terminal).UpTo(l.at)
		}
		byRule[r.ID] = &p.Rules[i]
	}
	for _, n := range l.net.Nodes {
		if l.net.reasoning != nil {
			break // its nodes hold no tokens
		}
		c := l.cost(l.net.places[n.ID])
		p.Nodes = append(p.Nodes, c)
		for i, use := range n.Uses {
			if r := byRule[use.Rule]; r != nil && (i == 0 || n.Uses[i-1].Rule != use.Rule) {
				r.In, r.Comparisons = r.In+c.In, r.Comparisons+c.Comparisons
			}
		}
	}
	for _, costs := range [][]Cost{p.Nodes, p.Rules} {
		slices.SortStableFunc(costs, func(a, b Cost) int { return b.Work() - a.Work() })
	}
	return p
}

// made returns what has left a node.
func (l *account) made(id trace.NodeID) tally.Input {
	out := l.output(l.net, l.net.places[id])
	if out.kind == trace.Right {
		return l.nodes[out.node].Right
	}
	made := l.nodes[out.node].Left
	made.Arrived -= l.nodes[out.node].Rejected
	return made
}

func (l *account) cost(p *place) Cost {
	n, made := &l.nodes[p.ID], l.made(p.ID)
	c := Cost{
		Node: p.ID, Name: nodeName(p.described), In: n.Left.Arrived + n.Right.Arrived, Out: made.Arrived,
		Comparisons: n.Comparisons, Peak: made.Peak.Size, Firings: int(n.Now.Fired),
	}
	if p.Kind == trace.Terminal {
		c.Out, c.Peak = 0, n.Waiting.Size
	}
	if uses := p.described.Uses; len(uses) > 0 {
		c.Rule = uses[0].Rule
		if p.Kind.TwoInput() {
			c.Name = kindTitles[p.Kind] + " for " + l.excerpt(uses[0].Span)
		}
	}
	return c
}

func nodeName(n *trace.Node) string {
	kind := n.Kind.String()
	return strings.TrimSpace(strings.ToUpper(kind[:1]) + kind[1:] + " " + strings.ReplaceAll(n.Label, "\n", ", "))
}

// stored adds up the peaks of a branch's patterns and joins.
func (l *account) stored(b *network.Branch) (items int) {
	for j := range probe.Joins(b) {
		if j.Entry != nil {
			items += l.made(j.Entry.Node.ID).Peak.Size
		}
		if j.Node != nil && j.Node.Kind.TwoInput() {
			items += l.made(j.Node.ID).Peak.Size
		}
	}
	return items
}
