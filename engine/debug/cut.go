package debug

import (
	"math"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/debug/internal/probe"
	"github.com/retescope/retescope/engine/debug/internal/replay"
	"github.com/retescope/retescope/engine/internal/match/star"
	"github.com/retescope/retescope/engine/internal/match/treat"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/trace"
)

// This file is about the memories of TREAT and RETE*: those that are not there, and dual tokens.

// NotKept stands for the size of a memory that the matcher has cut, or never has.
const NotKept = -1

func (v *view) isTreat() bool {
	_, is := v.Machine.Matcher.(*treat.Matcher)
	return is
}

// betaCut returns the policy of RETE*, or nil for another matcher.
func (v *view) betaCut() *star.Policy {
	if m, ok := v.Machine.Matcher.(*star.Matcher); ok {
		return &m.Policy
	}
	return nil
}

// A cutIndex lists the Cut events of each memory, as far as the log has been read for them.
type cutIndex struct {
	read trace.Step
	cuts map[shelf]replay.Steps
}

// shelfOf returns the memory of an event whose B is a Manner.
func shelfOf(e trace.Event) shelf {
	if trace.Manner(e.B)&trace.OnRight != 0 {
		return shelf{trace.Right, e.Node}
	}
	return shelf{trace.Left, e.Node}
}

// absent reports whether the matcher lacks a memory at the cursor. It may be part of the way through recalculating it.
func (v *view) absent(s shelf) bool {
	policy, j := v.betaCut(), v.Machine.Network.Nodes[s.node].Join
	if policy == nil && !v.isTreat() || s.kind != trace.Left && (s.kind != trace.Right || j.Group == nil) {
		return false
	}
	from := j.Parent
	if s.kind == trace.Right {
		from = j.Group
	}
	switch {
	case policy == nil:
		return true
	case from == nil || from.Kind == network.First || policy.Limit == star.Unlimited && !policy.ByUtility:
		return false
	case policy.Limit == 0:
		return true
	}
	for index := &v.cutIndex; index.read < v.cursor(); {
		index.read++
		if e := v.Log.At(index.read); e.Kind == trace.Cut {
			if index.cuts == nil {
				index.cuts = map[shelf]replay.Steps{}
			}
			index.cuts[shelfOf(e)] = append(index.cuts[shelfOf(e)], index.read)
		}
	}
	return v.state.IsOpen(v.cutIndex.cuts[s].Latest(v.cursor()))
}

// keptSize is size, or NotKept for a memory that is absent and is not being filled or emptied.
func (v *view) keptSize(s shelf) int {
	if size := v.size(s); size > 0 || !v.absent(s) {
		return size
	}
	return NotKept
}

// absence says why a memory has no rows, or is "".
func (v *view) absence(s shelf) string {
	switch {
	case !v.absent(s):
		return ""
	case v.isTreat():
		return "TREAT keeps none."
	default:
		return "Cut. It is recalculated when needed."
	}
}

// A derivation works out matches from the alpha memories, for a matcher that has not kept them.
type derivation struct {
	*view
	sandbox *probe.Probe
	budget  *int // of pairs
	facts   map[*network.Entry][]*memory.Fact
	gaveUp  bool
}

// mostDerived bounds the pairs that one condition's count may take.
const mostDerived = 2_000_000

// derivedCount counts the matches of a rule up to a condition, or returns NotKept if that is too much work.
func (v *view) derivedCount(c network.Condition, budget *int) int {
	allowed := min(*budget, mostDerived)
	left := allowed
	d := derivation{view: v, sandbox: v.sandbox(v.cursor()), budget: &left, facts: map[*network.Entry][]*memory.Fact{}}
	j, count := c.Beta.Join, 0
	d.between(nil, j.Parent, nil, func(row *memory.Row) bool {
		return d.extend(j, j.Node.Tests[:c.Tests], row, func(*memory.Row) bool {
			count++
			return true
		})
	})
	if *budget -= allowed - max(left, 0); d.gaveUp {
		return NotKept
	}
	return count
}

// between yields what the joins below one, down to another, make of a row. It returns false as soon as yield does.
func (d *derivation) between(above, last *network.Join, row *memory.Row, yield func(*memory.Row) bool) bool {
	if last == above {
		return yield(row)
	}
	var tests []*network.Test
	if last.Node != nil {
		tests = last.Node.Tests
	}
	return d.between(above, last.Parent, row, func(left *memory.Row) bool { return d.extend(last, tests, left, yield) })
}

func (d *derivation) extend(j *network.Join, tests []*network.Test, left *memory.Row, yield func(*memory.Row) bool) bool {
	holds := func(f *memory.Fact) bool {
		result, _ := d.sandbox.Try(tests, left, f)
		*d.budget--
		d.gaveUp = d.gaveUp || result == probe.Unknown || *d.budget < 0
		return result == probe.Holds
	}
	var passes bool
	switch {
	case j.Kind == network.First || j.Kind == network.Any:
		return !slices.ContainsFunc(d.alpha(j.Entry), func(f *memory.Fact) bool {
			return holds(f) && !yield(&memory.Row{Parent: left, Fact: f}) || d.gaveUp
		})
	case j.Group != nil:
		passes = d.between(j.Parent, j.Group, left, func(*memory.Row) bool { return false }) == (j.Kind == network.Not)
	case j.Entry != nil:
		passes = slices.ContainsFunc(d.alpha(j.Entry), holds) == (j.Kind == network.Exists)
	default:
		passes = holds(nil)
	}
	return !d.gaveUp && (!passes || yield(&memory.Row{Parent: left}))
}

func (d *derivation) alpha(e *network.Entry) []*memory.Fact {
	if _, known := d.facts[e]; !known {
		s := shelf{trace.Pass, e.Node.ID}
		if *d.budget -= d.size(s); *d.budget < 0 {
			d.gaveUp = true
			return nil
		}
		d.facts[e] = nil
		for _, step := range d.contents(s, math.MaxInt) {
			d.facts[e] = append(d.facts[e], d.Token(step).Fact)
		}
	}
	return d.facts[e]
}

// dualNodes returns the Not nodes, top first, whose dual tokens are in the tokens that a join makes.
func (v *view) dualNodes(maker *network.Join) (nodes []*network.Join) {
	if policy := v.betaCut(); policy == nil || policy.Limit == 0 {
		return nil
	}
	for j := maker; j != nil; j = j.Parent {
		if j.Kind == network.Not && j.Group == nil {
			nodes = slices.Insert(nodes, 0, j)
		}
	}
	return nodes
}

// dual describes the fact that must not exist for a token made at or below a Not node: "¬holds(name = ladder)".
func dual(not *network.Join, facts []*memory.Fact) string {
	var left *memory.Row
	for _, f := range facts[:not.Level] {
		left = &memory.Row{Parent: left, Fact: f}
	}
	var parts []string
	for _, test := range not.Node.Tests {
		t, e := trial{Test: test, left: left}, test.Expr
		if op, ok := e.(*program.Operation); ok && (op.Op == program.Eq || op.Op == program.Ne) {
			if self, ok := op.Args[1].(*program.Var); ok && self.Name == network.Self {
				e = &program.Operation{Op: op.Op, Args: []program.Expr{self, op.Args[0]}}
			}
		}
		parts = append(parts, program.Format(e, func(name string) string {
			switch v := t.find(name); {
			case v == nil:
				return program.Spell(name)
			case v.Level == t.Level:
				return v.Label
			default:
				return brief(t.value(v))
			}
		}))
	}
	if len(parts) == 0 {
		return "¬" + not.Entry.Node.Type.Name
	}
	return "¬" + not.Entry.Node.Type.Name + "(" + strings.Join(parts, ", ") + ")"
}
