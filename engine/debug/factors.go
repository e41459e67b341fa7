package debug

import (
	"context"
	"maps"
	"slices"

	"github.com/retescope/retescope/engine/debug/internal/replay"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/schema"
	"github.com/retescope/retescope/trace"
)

// A ledger sorts the assertions and retractions of a run by their types.
type ledger struct {
	read       int // of the run's Changes
	came, went map[*memory.Type]replay.Steps
	resets     replay.Steps
}

func (v *view) sortedChanges() *ledger {
	l := &v.ledger
	if l.came == nil {
		l.came, l.went = map[*memory.Type]replay.Steps{}, map[*memory.Type]replay.Steps{}
	}
	for ; l.read < len(v.Changes) && v.Changes[l.read] <= v.cursor(); l.read++ {
		switch step := v.Changes[l.read]; v.Log.At(step).Kind {
		case trace.Assert:
			t := v.Fact(step).Type
			l.came[t] = append(l.came[t], step)
		case trace.Retract:
			t := v.Token(step).Fact.Type
			l.went[t] = append(l.went[t], step)
		case trace.Reset:
			l.resets = append(l.resets, step)
		}
	}
	return l
}

// sizes returns the number of facts of each factor at the cursor.
func (v *view) sizes(r *reasoning) []int {
	l, sizes := v.sortedChanges(), make([]int, len(r.Factors))
	for t, came := range l.came {
		if f := r.FactorOf(t.Template); f != nil {
			sizes[f.Index] += came.UpTo(v.cursor()) - l.went[t].UpTo(v.cursor())
		}
	}
	return sizes
}

// data returns the assertions of the facts that some factors have at the cursor.
func (v *view) data(r *reasoning, factors ...*schema.Factor) (steps []trace.Step) {
	for t, came := range v.sortedChanges().came {
		if slices.Contains(factors, r.FactorOf(t.Template)) {
			steps = append(steps, came.Before(v.cursor())...)
		}
	}
	slices.Sort(steps)
	return slices.DeleteFunc(steps, func(step trace.Step) bool { return !v.state.IsOpen(step) })
}

// firings returns the Fire steps of one rule of a body, since the latest reset.
func (v *view) firings(r *reasoning, b *schema.Body) replay.Steps {
	fires := v.Opened(trace.Fire, r.Terminal(b).Node.ID).Before(v.cursor())
	return fires[fires.UpTo(v.sortedChanges().resets.Latest(v.cursor())):]
}

func (v *view) reasoningCounts(r *reasoning) map[trace.NodeID]Count {
	counts := map[trace.NodeID]Count{trace.RootNode: {Out: v.size(shelf{trace.Assert, trace.RootNode})}}
	for i, size := range v.sizes(r) {
		counts[r.factorNode(r.Factors[i])] = Count{Out: size}
	}
	for _, s := range r.Schemata() {
		var c Count
		for _, b := range s.Bodies {
			c.Out += len(v.firings(r, b))
		}
		counts[r.Node(s)] = c
	}
	return counts
}

// reasoningTables returns the data of a factor, or the firings of each rule of a schema.
func (v *view) reasoningTables(r *reasoning, id trace.NodeID) []Table {
	if f := r.factorAt(id); f != nil {
		return []Table{v.listSteps(shelf{trace.Pass, id}, v.data(r, f)).table("Data", nil, v.factRow)}
	}
	s := r.schemata[id]
	if s == nil {
		return nil
	}
	// A long body is shown around the rule that is at work.
	const most = 3
	_, working := v.origin(v.cursor())
	first := slices.IndexFunc(s.Bodies, func(b *schema.Body) bool { return r.Rule(b).ID == working }) - 1
	first = max(0, min(first, len(s.Bodies)-most))
	var tables []Table
	for _, b := range s.Bodies[first:min(first+most, len(s.Bodies))] {
		tables = append(tables, v.firingTable(r, b))
	}
	return tables
}

func (v *view) firingTable(r *reasoning, b *schema.Body) Table {
	branch, at := r.Rule(b).Branches[b.Branch], v.cursor()
	l := v.listSteps(shelf{trace.Instantiate, branch.Terminal.Node.ID}, v.firings(r, b))
	var columns []string
	vars := slices.DeleteFunc(slices.Clone(branch.Vars), func(v network.Var) bool { return !v.Written() })
	for _, bound := range vars {
		columns = append(columns, program.Spell(bound.Name))
	}
	return l.table("Firings of "+b.Rule.Name, columns, func(step trace.Step) Row {
		row := Row{Facts: shown(v.Token(step).AppendFacts(nil), branch.Terminal.Parent)}
		for _, binding := range v.bindings(at, branch, v.Token(step))[:len(vars)] {
			row.Cells = append(row.Cells, binding.Value)
		}
		return row
	})
}

// reasoningHolders returns the factor of a fact, and the schemata that have fired on it.
func (v *view) reasoningHolders(ctx context.Context, fact Fact) ([]trace.NodeID, error) {
	v.mu.Lock()
	r, f, nodes := v.atlas().reasoning, v.Fact(fact.Step), map[trace.NodeID]bool{}
	fires := v.Fires.Before(v.cursor())
	if f == nil || !v.state.IsOpen(fact.Step) || r.FactorOf(f.Type.Template) == nil {
		fires = nil
	} else {
		nodes[r.factorNode(r.FactorOf(f.Type.Template))] = true
	}
	v.mu.Unlock()
	err := v.sift(ctx, fires[fires.UpTo(fact.Step):], func(step trace.Step) {
		node := r.nodeOf(v.Log.At(step).Node)
		if node != trace.NoNode && !nodes[node] && slices.ContainsFunc(v.Token(step).AppendFacts(nil), func(f *memory.Fact) bool {
			return f != nil && f.Whole().Step == fact.Step
		}) {
			nodes[node] = true
		}
	})
	return slices.Sorted(maps.Keys(nodes)), err
}

// tally returns a recount of a rule's conditions, since LFA keeps no matches.
func (v *view) tally(r *reasoning, rule *network.Rule, budget *int) []recount {
	var factors []*schema.Factor
	for _, b := range rule.Branches {
		for _, p := range drawnPremises(r.schemata[b.Terminal.Node.ID]) {
			factors = append(factors, p.Factor)
		}
	}
	if *budget <= 0 {
		return nil
	}
	facts, work := v.data(r, factors...), *budget
	if *budget -= rowCost * (len(facts) + 1); *budget < 0 {
		return nil
	}
	t := v.sandbox(v.cursor()).Tally(rule.Def, v.Machine.Program.Language)
	return []recount{{left: facts, add: func(step trace.Step) { t.Add(v.Fact(step)) }, finish: func(described *Rule) {
		for i, c := range t.Counts(work) {
			if described.Conditions[i].Alpha = c.Alpha; c.Known {
				described.Conditions[i].Beta = c.Beta
			}
		}
	}}}
}
