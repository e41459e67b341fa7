package plain

import (
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
)

// Count counts one comparison at a node.
func (net *Net) Count(n *Node) {
	n.Comparisons++
	net.Context.Tick()
}

// Matches compares a left token of n with a fact.
func (net *Net) Matches(n *Node, t *Token, f *memory.Fact) bool {
	net.Count(n)
	for i := range n.Compares {
		if c := &n.Compares[i]; t.Up(c.Up).Fact.Slots[c.LeftSlot].Equal(f.Slots[c.RightSlot]) != c.Equal {
			return false
		}
	}
	return net.Test(n, t, f)
}

// Test tries those tests of n that are not Compares.
func (net *Net) Test(n *Node, t *Token, f *memory.Fact) bool {
	if n.Test == nil {
		return true
	}
	net.Context.Left, net.Context.Right, net.failing = t.Facts(), f, n.Node
	return n.Test(net.Context)
}

// Extends compares a left token of n with a token of its group.
func (net *Net) Extends(n *Node, t, group *Token) bool {
	net.Count(n)
	return group.Prefix(n.Level).Same(t)
}

// Matched reports whether a fact on the right of n, other than one that may be given, matches a token.
func (net *Net) Matched(n *Node, t *Token, except *memory.Fact) bool {
	for _, f := range n.Facts() {
		if f != except && net.Matches(n, t, f) {
			return true
		}
	}
	return false
}

// Decides reports whether f is, or was, the only match of a token at a Not or an Exists node.
func (net *Net) Decides(n *Node, t *Token, f *memory.Fact) bool {
	return net.Matches(n, t, f) && !net.Matched(n, t, f)
}

// Pair calls yield with each fact by which n extends a token, or once with nil if n
// only lets the token through. It uses no beta memory, and returns false as soon as yield does.
func (net *Net) Pair(n *Node, t *Token, yield func(*memory.Fact) bool) bool {
	if n.Kind != network.First && n.Kind != network.Any {
		return !net.Passes(n, t) || yield(nil)
	}
	for _, f := range n.Facts() {
		if (n.Kind == network.First || net.Matches(n, t, f)) && !yield(f) {
			return false
		}
	}
	return true
}

// Passes reports whether a node that adds no fact lets a token through. It uses no beta memory.
func (net *Net) Passes(n *Node, t *Token) bool {
	switch {
	case n.Group != nil:
		matched := !net.derive(n.Right.From, n.Left.From, t, func(*Token) bool { return false })
		return matched == (n.Kind == network.Exists)
	case n.Quantified():
		return net.Matched(n, t, nil) == (n.Kind == network.Exists)
	default:
		return net.Test(n, t, nil)
	}
}

// derive yields what the joins down to n make of a token that has left an ancestor of n.
func (net *Net) derive(n, ancestor *Node, t *Token, yield func(*Token) bool) bool {
	if n == ancestor {
		return yield(t)
	}
	return net.derive(n.Left.From, ancestor, t, func(left *Token) bool {
		return net.Pair(n, left, func(f *memory.Fact) bool { return yield(Make(n, left, f)) })
	})
}

// Derived works out the tokens that leave a join from the alpha memories alone.
func (net *Net) Derived(j *network.Join) (rows []*memory.Row) {
	if !net.Started {
		return nil
	}
	net.derive(net.Nodes[j.ID], nil, nil, func(t *Token) bool {
		if rows = append(rows, t.Facts()); len(rows) > net.MaxTokens {
			net.Overflow(j.Next[0].To, len(rows))
		}
		return true
	})
	return rows
}
