package plain

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/agenda"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/trace"
)

// A Token is a partial match. It shares its earlier levels with the token that it extends.
type Token struct {
	memory.Row
	Base   *Token // the token that it extends, or nil
	levels int32
	step   trace.Step
	// Matches counts what matches the token on the right of a Not or an Exists node, where a matcher keeps count.
	Matches int
	// Dual is set where the last level is a dual token: the values that no fact may have, one for each Compare.
	Dual []value.Value

	activation *agenda.Activation
}

// Make returns the token that n makes of a left token and a fact, either of which may be nil.
func Make(n *Node, left *Token, f *memory.Fact) *Token {
	if n.Kind == network.Start {
		return new(Token)
	}
	return &Token{Row: memory.Row{Parent: left.Facts(), Fact: f}, Base: left, levels: int32(n.Level + 1)}
}

// Facts returns the token's row, which is nil for the empty token.
func (t *Token) Facts() *memory.Row {
	if t == nil || t.levels == 0 {
		return nil
	}
	return &t.Row
}

// Prefix returns the token of the first levels of t. That of no levels may be nil.
func (t *Token) Prefix(levels int) *Token {
	for t != nil && int(t.levels) > levels {
		t = t.Base
	}
	return t
}

// Same reports whether two tokens of one join have the same facts.
func (t *Token) Same(other *Token) bool {
	for a, b := t.Facts(), other.Facts(); a != b; a, b = a.Parent, b.Parent {
		if a.Fact != b.Fact {
			return false
		}
	}
	return true
}

// A Memory is the tokens at one input of a join, oldest first.
type Memory struct {
	ID      int // dense
	Node    *Node
	From    *Node // nil if it takes the empty token
	OnRight bool
	Tokens  []*Token
}

// Terminal reports whether the memory is a rule's part of the conflict set, with what has fired.
func (mem *Memory) Terminal() bool { return mem.Node.Kind == network.Terminal }

// Announce records the arrival of a token at a node.
func (net *Net) Announce(kind trace.Kind, n *Node, t *Token) {
	net.Context.Tick()
	if net.Record == nil || n.Node == nil {
		return
	}
	var parent, match trace.Step
	if t.Base != nil {
		parent = t.Base.step
	}
	if t.Fact != nil {
		match = t.Fact.Step
	}
	t.step = net.Record.Event(kind, n.Node.ID, parent, match)
}

// Store puts a token in a memory. At a terminal that activates the rule.
func (net *Net) Store(mem *Memory, t *Token) {
	mem.Tokens = append(mem.Tokens, t)
	net.hold(t.weight())
	switch {
	case mem.OnRight:
		net.Announce(trace.Right, mem.Node, t)
	case mem.Terminal():
		net.Announce(trace.Activate, mem.Node, t)
		t.activation = net.Listener.Activate(mem.Node.Join, t.Facts(), t.step)
	default:
		net.Announce(trace.Left, mem.Node, t)
	}
}

func (t *Token) weight() int {
	if t.Dual != nil {
		return 2
	}
	return 1
}

// release follows the removal of a token from its memory's list.
func (net *Net) release(mem *Memory, t *Token, how trace.Manner) {
	net.Context.Tick()
	net.count -= t.weight()
	switch {
	case mem.OnRight:
		net.Record.Event(trace.Unright, mem.Node.Drawn(), t.step, trace.Step(how))
		return
	case mem.Terminal():
		net.Listener.Deactivate(t.activation)
	case t.step != 0:
		net.Record.Event(trace.Unleft, mem.Node.Drawn(), t.step, trace.Step(how))
	}
	if mem.Node.logical {
		net.Listener.Unsupport(&t.Row)
	}
}

// Find searches a memory, newest first, and returns the place of a token that is wanted, or -1.
func (net *Net) Find(mem *Memory, wanted func(*Token) bool) int {
	for i, t := range slices.Backward(mem.Tokens) {
		if net.Count(mem.Node); wanted(t) {
			return i
		}
	}
	return -1
}

// Take removes and returns the token that Find finds, or returns nil.
func (net *Net) Take(mem *Memory, wanted func(*Token) bool) *Token {
	i := net.Find(mem, wanted)
	if i < 0 {
		return nil
	}
	t := mem.Tokens[i]
	mem.Tokens = slices.Delete(mem.Tokens, i, i+1)
	net.release(mem, t, 0)
	return t
}

// Sift searches a whole memory, removes the tokens that are undone, and returns how many.
func (net *Net) Sift(mem *Memory, undone func(*Token) bool) int {
	before := len(mem.Tokens)
	mem.Tokens = slices.DeleteFunc(mem.Tokens, func(t *Token) bool {
		if net.Count(mem.Node); !undone(t) {
			return false
		}
		net.release(mem, t, trace.Direct)
		return true
	})
	return before - len(mem.Tokens)
}

// Empty removes every token from a memory.
func (net *Net) Empty(mem *Memory, how trace.Manner) {
	for _, t := range mem.Tokens {
		net.release(mem, t, how)
	}
	mem.Tokens = nil
}

// Rows returns the facts of a memory's tokens.
func (mem *Memory) Rows() []*memory.Row {
	rows := make([]*memory.Row, len(mem.Tokens))
	for i, t := range mem.Tokens {
		rows[i] = t.Facts()
	}
	return rows
}

// Activations is part of match.Matcher.
func (net *Net) Activations(terminal *network.Join) []*agenda.Activation {
	var all []*agenda.Activation
	for _, t := range net.Nodes[terminal.ID].Left.Tokens {
		all = append(all, t.activation)
	}
	return all
}
