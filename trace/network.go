// Package trace is the vocabulary that Retescope's engine and its viewers share:
// the description of a Rete network, the events of a run, the log that holds
// them, and the state of that log at a cursor.
package trace

import (
	"cmp"
	"slices"
)

// A Span is a range of bytes in the decoded text of one source file.
// The zero Span points nowhere.
type Span struct {
	File       int32 // counts from 1, in the order in which the files were read
	Start, End int32
}

// Contains reports whether other lies within s.
func (s Span) Contains(other Span) bool {
	return s.File != 0 && s.File == other.File && s.Start <= other.Start && other.End <= s.End
}

// A NodeID names a node for the length of one run.
type NodeID int32

// The zero NodeID stands for no node, and every network has the same root.
const (
	NoNode   NodeID = 0
	RootNode NodeID = 1
)

// A RuleID names one definition of a rule for the length of one run. It counts from 1.
type RuleID int32

// A NodeKind is one of the node types of the Rete formalisation, or of LFA's reasoning network.
type NodeKind uint8

// The kinds of node.
const (
	Root     NodeKind = iota // where every change to working memory enters
	Tnode                    // tests the type of a fact
	Anode                    // tests one fact or, below a join, one token
	Any                      // joins tokens on the left with facts on the right
	Not                      // passes the left tokens that nothing on the right matches
	Exists                   // passes the left tokens that something on the right matches
	Terminal                 // turns tokens into activations of one rule
	Factor                   // a predicate or a variable, in a reasoning network
	Schema                   // concludes factors from factors, in a reasoning network
)

var nodeKindNames = [...]string{"root", "tnode", "anode", "any", "not", "exists", "terminal", "factor", "schema"}

// String returns the kind's name as JSON spells it.
func (k NodeKind) String() string { return nodeKindNames[k] }

// TwoInput reports whether nodes of this kind have a left and a right memory.
func (k NodeKind) TwoInput() bool { return k == Any || k == Not || k == Exists }

// A Node describes one node of a network.
type Node struct {
	ID   NodeID
	Kind NodeKind
	// Label is the type, the tests (one a line) or the rule's name. A schema's
	// has its number with its rules, then its text, and then the set that it is in, if any.
	// It is empty for a two-input node without tests.
	Label string
	// Left is the only input of a one-input node, and NoNode for the root.
	// A rule with no leading pattern takes its left input from the root.
	Left, Right NodeID
	// Key is equal for the nodes of two networks that do the same work on the
	// same inputs, so it identifies a node across edits.
	Key  uint64
	Uses []Use

	// Inputs take the place of Left and Right in a reasoning network, which has no root.
	Inputs []Arc
	Cycle  Cycle
}

// An Arc leads from a premise to its schema, or from a schema to its conclusion.
type Arc struct {
	From    NodeID
	Negated bool
	// Back marks the arcs that close cycles. The network has none without them.
	Back bool
}

// A Cycle says whether a node of a reasoning network belongs to one.
type Cycle uint8

// The kinds of cycle. The zero Cycle is none.
const (
	LiveCycle Cycle = iota + 1 // a recursive set, which runs to a fixed point
	DeadCycle                  // nothing can give it data
)

// A Use ties a node to a place in a rule that needs it.
type Use struct {
	Rule RuleID
	Span Span
}

// A Rule describes one rule of a network.
type Rule struct {
	ID           RuleID
	Name, Module string
	Span         Span
	// Terminals has one node for each way through the rule's disjunctions.
	Terminals []NodeID
}

// A Network describes a Rete network, or a part of one. It is never changed once made.
type Network struct {
	Nodes []Node // by rising ID; IDs may have gaps
	Rules []Rule // by rising ID; IDs may have gaps
}

// Node returns the node with the given ID, or nil.
func (n *Network) Node(id NodeID) *Node {
	i, ok := slices.BinarySearchFunc(n.Nodes, id, func(n Node, id NodeID) int { return cmp.Compare(n.ID, id) })
	if !ok {
		return nil
	}
	return &n.Nodes[i]
}

// Rule returns the rule with the given ID, or nil.
func (n *Network) Rule(id RuleID) *Rule {
	i, ok := slices.BinarySearchFunc(n.Rules, id, func(r Rule, id RuleID) int { return cmp.Compare(r.ID, id) })
	if !ok {
		return nil
	}
	return &n.Rules[i]
}

// Focus returns the part of the network that the given rules use.
func (n *Network) Focus(rules ...RuleID) *Network {
	wanted := make(map[RuleID]bool, len(rules))
	for _, id := range rules {
		wanted[id] = true
	}
	part := new(Network)
	for _, node := range n.Nodes {
		if node.Kind == Root || slices.ContainsFunc(node.Uses, func(u Use) bool { return wanted[u.Rule] }) {
			part.Nodes = append(part.Nodes, node)
		}
	}
	for _, rule := range n.Rules {
		if wanted[rule.ID] {
			part.Rules = append(part.Rules, rule)
		}
	}
	return part
}
