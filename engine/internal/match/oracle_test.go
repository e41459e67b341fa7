package match_test

import (
	"fmt"
	"slices"

	"github.com/retescope/retescope/engine/internal/agenda"
	"github.com/retescope/retescope/engine/internal/match/naive"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/record"
	"github.com/retescope/retescope/engine/internal/setup"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/trace"
)

// An oracle holds the memories of a network against the naive matcher's results:
// those of the live matcher, those of a recorded state, or both.
type oracle struct {
	*run
	naive   naive.Matcher
	live    bool
	state   *trace.State // may be nil
	decoder record.Reader
}

// checkLive checks the matcher as it is now.
func (r *run) checkLive() { (&oracle{run: r, naive: r.naive(), live: true}).check() }

// checkRecorded checks a moment between two changes, under the present rules, and returns its oracle.
func (r *run) checkRecorded(state *trace.State) *oracle {
	o := &oracle{run: r, naive: naive.Matcher{Context: r.Context}, state: state, decoder: record.Reader{Log: r.log, Store: r.Store}}
	for step := range state.Open(trace.Assert, trace.NoNode) {
		o.naive.Facts = append(o.naive.Facts, o.decoder.Fact(step))
	}
	o.check()
	o.checkCounts()
	return o
}

func (o *oracle) check() {
	for rule := range o.Rules.All() {
		for _, b := range rule.Branches {
			o.conjunction(b.Conditions, nil)
			o.terminal(b)
		}
	}
}

func factsKey(facts []*memory.Fact) string {
	return agenda.List(slices.DeleteFunc(slices.Clone(facts), func(f *memory.Fact) bool { return f == nil }))
}

func rowKey(row *memory.Row) string { return factsKey(row.AppendFacts(nil)) }
func matchKey(m naive.Match) string { return factsKey(m.Facts) }
func factKey(f *memory.Fact) string { return factsKey([]*memory.Fact{f}) }

func (o *oracle) matches(conditions []*program.Condition) []string {
	return keys(o.naive.Matches(conditions), matchKey)
}

// recorded returns the tokens of the events of some kinds that are open at a node.
func (o *oracle) recorded(node *network.Node, kinds ...trace.Kind) (rows []*memory.Row) {
	for _, kind := range kinds {
		for step := range o.state.Open(kind, node.ID) {
			rows = append(rows, o.decoder.Token(step))
		}
	}
	return rows
}

func (o *oracle) expectRecorded(want []string, node *network.Node, kinds ...trace.Kind) {
	if o.state != nil {
		same(o.t, keys(o.recorded(node, kinds...), rowKey), want, "%v events open at %s %d, step %d", kinds, node.Kind, node.ID, o.state.Cursor())
	}
}

func (o *oracle) expectOutput(want []string, j *network.Join) {
	if o.live && j != nil {
		same(o.t, keys(o.Matcher.Output(j), rowKey), want, "output of node %d", o.Network.Output(j).ID)
	}
}

// conjunction checks the nodes of conditions that come after a prefix.
func (o *oracle) conjunction(conditions []network.Condition, prefix []*program.Condition) []*program.Condition {
	for i, c := range conditions {
		before := prefix
		prefix = append(slices.Clip(prefix), c.Def)
		var right []string
		switch {
		case c.Alpha != nil:
			pattern := *c.Def.Pattern
			if o.Program.Language == program.CLIPS {
				pattern.Tests = nil // CLIPS tries every test condition in a join
			}
			right = keys(o.naive.Alpha(&pattern), matchKey)
			o.expectRecorded(right, c.Alpha, trace.Pass, trace.Split)
			o.alphaChain(c.Alpha.Left)
		case c.Def.Test == nil:
			right = o.matches(o.conjunction(c.Group, before))
		case i > 0 && conditions[i-1].Beta == c.Beta:
			continue // the test is tried in the node before it
		}
		j := c.Beta.Join
		if j == nil {
			continue // a leading pattern, whose tokens are checked at the next input
		}
		left := o.matches(before)
		o.expectRecorded(o.ifKept(left, j, j.Parent, 0), c.Beta, trace.Left)
		o.expectOutput(left, j.Parent)
		if j.Group == nil {
			o.expectRecorded(right, c.Beta, trace.Right)
		} else {
			o.expectRecorded(o.ifKept(right, j, j.Group, trace.OnRight), c.Beta, trace.Right)
		}
		o.expectOutput(right, j.Group)
		if o.live && j.Entry != nil {
			same(o.t, keys(o.Matcher.Alpha(j.Entry), factKey), right, "right memory of node %d", c.Beta.ID)
		}
	}
	return prefix
}

// ifKept returns the tokens that come to one side of a join, or none if the recording must show no memory there.
func (o *oracle) ifKept(tokens []string, j, from *network.Join, side trace.Manner) []string {
	beta := from != nil && from.Kind != network.First
	if o.state == nil || o.options.Matcher == setup.Treat || beta && o.options.BetaLimit < 0 {
		return nil
	}
	for _, e := range o.state.Open(trace.Cut, j.Node.ID) {
		if trace.Manner(e.B)&trace.OnRight == side {
			return nil
		}
	}
	return tokens
}

// alphaChain checks the nodes on the way to a pattern's last, and returns the facts
// that pass them. Only a recording has their memories, and only the network knows
// which part of the pattern each tests.
func (o *oracle) alphaChain(node *network.Node) []*memory.Fact {
	if o.state == nil || node.Kind == trace.Root {
		return o.naive.Facts
	}
	var passing []*memory.Fact
	for _, f := range o.alphaChain(node.Left) {
		if f.Type == node.Type && !slices.ContainsFunc(node.Tests, func(t *network.Test) bool { return o.fails(t, f) }) {
			passing = append(passing, f)
		}
	}
	o.expectRecorded(keys(passing, factKey), node, trace.Pass)
	return passing
}

func (o *oracle) fails(t *network.Test, f *memory.Fact) bool {
	vars := map[string]value.Value{}
	for _, v := range t.Vars {
		vars[v.Name] = v.Path.Get(f)
	}
	return o.Context.Eval(t.Expr, vars).IsFalse()
}

// terminal checks a branch's part of the conflict set, with the value of each variable.
func (o *oracle) terminal(b *network.Branch) {
	var want []string
	for _, a := range o.naive.ConflictSet([]*program.Rule{b.Rule.Def}) {
		if b.Rule.Branches[a.Branch] == b {
			want = append(want, matchKey(a.Match)+fmt.Sprint(a.Vars))
		}
	}
	slices.Sort(want)
	key := func(row *memory.Row) string {
		vars := naive.Substitution{}
		for _, v := range b.Vars {
			vars[v.Name] = v.Get(row, len(b.Shown))
		}
		return rowKey(row) + fmt.Sprint(vars)
	}
	if o.live {
		got := keys(o.Matcher.Activations(b.Terminal), func(a *agenda.Activation) string { return key(a.Row) })
		same(o.t, got, want, "activations of %s", b.Rule.Def.Name)
	}
	if o.state != nil {
		got := keys(o.recorded(b.Terminal.Node, trace.Activate), key)
		same(o.t, got, want, "recorded activations of %s at step %d", b.Rule.Def.Name, o.state.Cursor())
	}
}

// checkCounts holds each node's counts against its open events. A removed node has none.
func (o *oracle) checkCounts() {
	want := make([]trace.Counts, len(o.Network.Nodes))
	for step := trace.Step(1); step <= o.state.Cursor(); step++ {
		e := o.log.At(step)
		c := &want[e.Node]
		if e.Kind == trace.Fire {
			c.Fired++
		}
		if !o.state.IsOpen(step) {
			continue
		}
		switch e.Kind {
		case trace.Assert, trace.Pass, trace.Split, trace.Left:
			c.Held++
		case trace.Right:
			c.Right++
		case trace.Activate:
			c.Held++
			c.Waiting++
		case trace.Fire:
			c.Waiting--
		}
	}
	for _, node := range o.Network.Nodes[1:] {
		got := o.state.Counts(node.ID)
		if got != want[node.ID] || !node.Live() && got != (trace.Counts{Fired: got.Fired}) {
			o.t.Fatalf("%s %d (live: %t) counts %+v at step %d, and its open events %+v", node.Kind, node.ID, node.Live(), got, o.state.Cursor(), want[node.ID])
		}
	}
}

// waiting returns the recorded activations that have not fired, as waitingKey names them.
func (o *oracle) waiting() []string {
	fired := map[trace.Step]bool{}
	for _, e := range o.state.Open(trace.Fire, trace.NoNode) {
		fired[trace.Step(e.A)] = true
	}
	var list []string
	for step, e := range o.state.Open(trace.Activate, trace.NoNode) {
		if !fired[step] {
			list = append(list, waitingKey(o.Network.Nodes[e.Node].Join, o.decoder.Row(step)))
		}
	}
	slices.Sort(list)
	return list
}

func waitingKey(terminal *network.Join, row *memory.Row) string {
	b := terminal.Branch
	return activationKey(b.Rule.Def, slices.Index(b.Rule.Branches, b), row.AppendFacts(nil))
}

func activationKey(rule *program.Rule, branch int, facts []*memory.Fact) string {
	return fmt.Sprintf("%s/%d: %s", rule.Name, branch, factsKey(facts))
}

// waiting returns the same of the live agenda.
func (r *run) waiting() []string {
	return keys(r.Module(program.Main).Agenda.All(), func(a *agenda.Activation) string { return waitingKey(a.Terminal, a.Row) })
}

// conflictSet returns the naive matcher's, in the same form.
func (r *run) conflictSet(m naive.Matcher) []string {
	var rules []*program.Rule
	for rule := range r.Rules.All() {
		rules = append(rules, rule.Def)
	}
	return keys(m.ConflictSet(rules), func(a naive.Activation) string { return activationKey(a.Rule, a.Branch, a.Facts) })
}
