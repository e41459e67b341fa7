// Package forgy is Rete as Forgy described it in 1982, the baseline of the RETE* paper.
//
// Its memories are plain lists, so a token is compared with all of the opposite
// memory. Deletion is symmetric to addition: a negative token is searched for in the
// memory that it reaches, and is then joined again to make the negative tokens for
// the next. A token at a Not or an Exists node carries a count of its matches.
package forgy

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/match"
	"github.com/retescope/retescope/engine/internal/match/plain"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
)

// A Matcher holds the memories of one run.
type Matcher struct{ *plain.Net }

// A tag is the sign of a token.
type tag int

const (
	plus  tag = 1
	minus tag = -1
)

// New returns a stopped matcher for a network without rules. For pure, see plain.NewNet.
func New(config match.Config, pure eval.Library) Matcher { return Matcher{plain.NewNet(config, pure)} }

// Start is part of match.Matcher.
func (m Matcher) Start() {
	m.Started = true
	for _, mem := range m.Starts {
		m.send(plus, mem, nil, nil)
	}
}

// Stop is part of match.Matcher.
func (m Matcher) Stop() {
	m.Started = false
	for _, mem := range slices.Backward(m.Starts) {
		m.send(minus, mem, nil, nil)
	}
}

// Add is part of match.Matcher.
func (m Matcher) Add(f *memory.Fact) {
	m.Enter(f, func(n *plain.Node, match *memory.Fact) { m.fromAlpha(plus, n, match) })
}

// Remove is part of match.Matcher.
func (m Matcher) Remove(f *memory.Fact) {
	m.Leave(f, func(n *plain.Node, match *memory.Fact) { m.fromAlpha(minus, n, match) })
}

// Grow is part of match.Matcher.
func (m Matcher) Grow(rule *network.Rule) {
	for _, mem := range m.Extend(rule) {
		switch from := mem.From; {
		case from == nil:
			m.send(plus, mem, nil, nil)
		case from.Kind == network.First:
			for _, f := range from.Facts() {
				m.send(plus, mem, nil, f)
			}
		default:
			old := slices.MinFunc(from.Out, func(a, b *plain.Memory) int { return a.ID - b.ID })
			for _, t := range old.Tokens {
				m.send(plus, mem, t.Base, t.Fact)
			}
		}
	}
}

// Output is part of match.Matcher.
func (m Matcher) Output(j *network.Join) []*memory.Row { return m.Nodes[j.ID].Out[0].Rows() }

// emit sends on from n the token made of left and f, either of which may be nil.
func (m Matcher) emit(sign tag, n *plain.Node, left *plain.Token, f *memory.Fact) {
	for i := range n.Out {
		if sign == minus {
			i = len(n.Out) - 1 - i // a token leaves a node before its blockers do
		}
		m.send(sign, n.Out[i], left, f)
	}
}

// send stores a positive token or deletes the equal of a negative one, and then joins either.
func (m Matcher) send(sign tag, mem *plain.Memory, left *plain.Token, f *memory.Fact) {
	var t *plain.Token
	switch {
	case sign == minus:
		empty := mem.From == nil || mem.From.Kind == network.Start
		if t = m.Take(mem, func(t *plain.Token) bool { return empty || t.Base == left && t.Fact == f }); t == nil {
			return
		}
	case mem.From == nil:
		t = new(plain.Token)
		m.Store(mem, t)
	default:
		t = plain.Make(mem.From, left, f)
		m.Store(mem, t)
	}
	if n := mem.Node; mem.OnRight {
		m.recount(n, func(left *plain.Token) int { return signed(sign, m.Extends(n, left, t)) })
	} else if !mem.Terminal() {
		m.fromLeft(sign, n, t)
	}
}

func signed(sign tag, matches bool) int {
	if matches {
		return int(sign)
	}
	return 0
}

// untested reports whether a token goes on without the node's tests. A negative token
// cannot rely on a volatile test to retrace its way, so it looks in every place.
func untested(sign tag, n *plain.Node) bool { return sign == minus && n.Volatile }

func (m Matcher) fromLeft(sign tag, n *plain.Node, t *plain.Token) {
	switch {
	case n.Kind == network.Any:
		for _, f := range n.Facts() {
			if untested(sign, n) || m.Matches(n, t, f) {
				m.emit(sign, n, t, f)
			}
		}
	case n.Quantified():
		if !untested(sign, n) {
			t.Matches = m.matches(n, t)
		}
		if passes(n, t) {
			m.emit(sign, n, t, nil)
		}
	case untested(sign, n) || m.Test(n, t, nil):
		m.emit(sign, n, t, nil)
	}
}

func (m Matcher) fromAlpha(sign tag, n *plain.Node, f *memory.Fact) {
	switch {
	case n.Kind == network.First:
		m.emit(sign, n, nil, f)
	case n.Kind == network.Any:
		for _, t := range slices.Backward(n.Left.Tokens) {
			if untested(sign, n) || m.Matches(n, t, f) {
				m.emit(sign, n, t, f)
			}
		}
	case untested(sign, n):
		m.recount(n, func(t *plain.Token) int { return min(m.matches(n, t)-t.Matches, 0) })
	default:
		m.recount(n, func(t *plain.Token) int { return signed(sign, m.Matches(n, t, f)) })
	}
}

// matches counts what matches a token on the right of a Not or an Exists node.
func (m Matcher) matches(n *plain.Node, t *plain.Token) (count int) {
	for _, group := range n.Right.Tokens {
		count += signed(plus, m.Extends(n, t, group))
	}
	if n.Group == nil {
		for _, f := range n.Facts() {
			count += signed(plus, m.Matches(n, t, f))
		}
	}
	return count
}

func passes(n *plain.Node, t *plain.Token) bool { return (t.Matches > 0) == (n.Kind == network.Exists) }

// recount changes the count of each left token, and sends on those whose fate turns.
func (m Matcher) recount(n *plain.Node, change func(*plain.Token) int) {
	for _, t := range slices.Backward(n.Left.Tokens) {
		passed := passes(n, t)
		t.Matches += change(t)
		if passed && !passes(n, t) {
			m.emit(minus, n, t, nil)
		} else if !passed && passes(n, t) {
			m.emit(plus, n, t, nil)
		}
	}
}
