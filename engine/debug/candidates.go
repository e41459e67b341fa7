package debug

import (
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/debug/internal/probe"
	"github.com/retescope/retescope/engine/internal/match/rete"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/wording"
	"github.com/retescope/retescope/trace"
)

// The log has what a join made, and not what it merely tried. This file works that
// out again, by taking a token through the memory on the other side of the node.

// A token is the facts of a token, of which those of quantified conditions and tests are nil.
type token struct {
	row   *memory.Row
	facts []*memory.Fact
}

func (v *view) token(step trace.Step) token {
	row := v.Token(step)
	return token{row, row.AppendFacts(nil)}
}

// longestToken is the most characters that a token takes before its older facts go by their numbers.
const longestToken = 72

// name returns "fib(2, -1)" for one fact, and "[fib(2, -1), fib(1, 1)]" for several.
func (t token) name() string {
	facts := t.present()
	names, length := make([]string, len(facts)), 0
	for i, f := range facts {
		names[i] = f.String()
		length += len(names[i]) + len(", ")
	}
	if len(names) == 1 {
		return wording.Clip(names[0], longestCode-2)
	}
	for i := 0; i < len(names) && length > longestToken && (i < len(names)-1 || len(names[i]) > longestToken); i++ {
		length -= len(names[i]) - len(factName(facts[i].ID))
		names[i] = factName(facts[i].ID)
	}
	return "[" + strings.Join(names, ", ") + "]"
}

// longestMention is the most characters that a sentence gives to a token that it is not about.
const longestMention = 48

// mention is name, or for a long token "f-1 (monkey …)" or "[f-1, f-4]".
func (t token) mention() string {
	if name := t.name(); len(name) <= longestMention {
		return name
	}
	facts := t.present()
	if f := facts[0]; len(facts) == 1 && f.Type.Notation == program.Term {
		return factName(f.ID) + " " + f.Type.Name + "(…)"
	} else if len(facts) == 1 {
		return factName(f.ID) + " (" + f.Type.Name + " …)"
	}
	names := make([]string, len(facts))
	for i, f := range facts {
		names[i] = factName(f.ID)
	}
	return "[" + strings.Join(names, ", ") + "]"
}

func (t token) present() []*memory.Fact {
	return slices.DeleteFunc(slices.Clone(t.facts), func(f *memory.Fact) bool { return f == nil })
}

// extends reports whether a token of a group of conditions started from another.
func (t token) extends(origin token) bool {
	return len(t.facts) >= len(origin.facts) && slices.EqualFunc(t.facts[:len(origin.facts)], origin.facts, func(a, b *memory.Fact) bool {
		return a == nil && b == nil || a != nil && b != nil && a.Step == b.Step
	})
}

// mostCandidates bounds the tokens that one is tried with.
const mostCandidates = 2000

// An opposite is the memory that the tokens on one input of a node meet, as it was at the cursor.
type opposite struct {
	*view
	node      *place
	fromRight bool // the arriving token is
	size      int
	steps     []trace.Step
	tokens    []token // of steps, once they are needed
}

func (v *view) opposite(p *place, fromRight bool) *opposite {
	s := shelf{trace.Right, p.ID}
	if fromRight {
		s.kind = trace.Left
	}
	o := &opposite{view: v, node: p, fromRight: fromRight, size: v.size(s), steps: v.contents(s, mostCandidates)}
	// The default matcher's joins ignore a fact that is being retracted, even where its negative token has yet to come.
	_, ignores := v.Machine.Matcher.(*rete.Matcher)
	if e := v.Log.At(v.Changes.Latest(v.cursor())); ignores && e.Kind == trace.Retract && !fromRight && moves(v.Log.At(v.cursor()).Kind) {
		held := len(o.steps)
		o.steps = slices.DeleteFunc(o.steps, func(step trace.Step) bool { return v.Log.At(step).B == e.A })
		o.size -= held - len(o.steps)
	}
	return o
}

// A pair is an arriving token with one from the opposite memory.
type pair struct {
	step   trace.Step // of the other
	other  token
	twin   bool // the other has the same facts
	left   *memory.Row
	right  *memory.Fact
	result probe.Result
	failed *network.Test // nil for a group of conditions
}

// pairs are all that a token has met.
type pairs struct {
	list    []pair
	untried int
}

func (o *opposite) meet(sandbox *probe.Probe, arriving token) pairs {
	for _, step := range o.steps[len(o.tokens):] {
		o.tokens = append(o.tokens, o.token(step))
	}
	met := pairs{list: make([]pair, len(o.tokens)), untried: o.size - len(o.tokens)}
	for i, other := range o.tokens {
		left, right := arriving, other
		if o.fromRight {
			left, right = other, arriving
		}
		p := pair{step: o.steps[i], other: other, left: left.row, result: probe.Fails}
		p.twin = len(left.facts) == len(right.facts) && right.extends(left)
		if o.node.Join.Group == nil {
			p.right = right.row.Fact
			p.result, p.failed = sandbox.Try(o.node.Tests, p.left, p.right)
		} else if right.extends(left) {
			p.result = probe.Holds
		}
		met.list[i] = p
	}
	return met
}

func (ps pairs) with(result probe.Result) []pair {
	return slices.DeleteFunc(slices.Clone(ps.list), func(p pair) bool { return p.result != result })
}

func (ps pairs) first(result probe.Result) *pair {
	if i := slices.IndexFunc(ps.list, func(p pair) bool { return p.result == result }); i >= 0 {
		return &ps.list[i]
	}
	return nil
}

// complete reports whether the fate of every pair is known.
func (ps pairs) complete() bool { return ps.untried == 0 && ps.first(probe.Unknown) == nil }
