// Package network compiles rules to a Rete network.
//
// There are two views of the network. Nodes are what people see: each test is
// drawn once. Stages, entries and joins are what a matcher runs, and their order
// and sharing are those that give CLIPS's order of activations:
//
//   - The patterns of one type form a tree of Stages, one for each tested field in
//     source order. A fact walks it depth first, the newest branch first. Constants
//     at one place share a stage and are picked by value.
//   - A pattern ends in an Entry, which is also told apart by the fields that it is
//     joined on. So one drawn test may be run by several stages.
//   - The Joins of an entry, and the successors of a join, are visited newest first.
//
// The network holds no memories, and changes only when rules are added or removed.
package network

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/trace"
)

// A Node is a node as it is drawn.
type Node struct {
	ID          trace.NodeID
	Kind        trace.NodeKind
	Left, Right *Node
	Key         uint64
	// Tests must all hold. A Tnode has one only for the length of an ordered fact.
	Tests []*Test
	// Type is the type of the facts at a node of the alpha network, and nil elsewhere.
	Type *memory.Type
	// Shape is set in the Anode that stands for all of a pattern from the first
	// segment whose length is open. Facts pass it once for each split.
	Shape string
	Cuts  int // of each such split
	// Join is set in the nodes of the beta network.
	Join *Join

	users int
}

// Live reports whether any present rule needs the node.
func (n *Node) Live() bool { return n.users > 0 || n.Kind == trace.Root }

// A Rule is one definition of a rule.
type Rule struct {
	ID       trace.RuleID
	Def      *program.Rule
	Branches []*Branch
	// Order is the rule's place in the program, where activations are ordered by rule.
	Order int

	uses []use
}

type use struct {
	node *Node
	span source.Span
}

// A Branch is one way through a rule's disjunctions.
type Branch struct {
	Rule       *Rule
	Def        *program.Branch
	Conditions []Condition
	Terminal   *Join
	Vars       []Var // of a whole token, in order of appearance
	// Shown says, for each level of a token, whether lists such as "f-1,*,f-2" have an entry for it.
	Shown []bool
	// Support is the number of levels of the token that gives logical support, or 0.
	Support int
}

// A Condition is a condition of a branch, with its place in the network.
type Condition struct {
	Def   *program.Condition
	Alpha *Node // whose memory is the pattern's matches; nil for a test or a group
	// Beta is the node whose output is the matches of the conditions up to this one:
	// Alpha for a leading pattern. A test that follows a pattern is tried in that
	// pattern's node, so only the first Tests of Beta.Tests belong to the conditions so far.
	Beta   *Node
	Tests  int
	Levels int   // of those matches
	Vars   []Var // those bound so far, with any that are local to a quantified pattern
	Group  []Condition
}

// A Network is the rules of one run, past and present.
type Network struct {
	// Types has the root of each type's tree of stages, by type ID, or nil.
	Types []*Stage
	// Starts are the joins that take the empty token, in the order in which they get it.
	Starts []*Join
	// Nodes, Joins and Entries are indexed by their IDs, and keep what has been removed.
	Nodes   []*Node
	Joins   []*Join
	Entries []*Entry
	// Reread, if set, parses anew the program that a file was loaded with. See Shed.
	Reread func(file int32) *program.Program

	context *eval.Context
	// sourceOrder visits branches oldest first, as they are drawn, for a language
	// whose firing order does not depend on the network.
	sourceOrder bool
	rules       []tenure // by ID, less one
	version     int
	alphaNodes  map[childKey[Node]]*Node
	stages      map[childKey[Stage]]*Stage
	patterns    map[patternKey]*compiledPattern
	scratch     []byte // for the key of a pattern
	uses        []use  // for those of the rule being added
}

// A childKey identifies something by its parent and by what it does.
type childKey[T Node | Stage] struct {
	parent    *T
	signature string
}

// New returns a network with no rules, whose tests run in a context.
func New(context *eval.Context, language program.Language) *Network {
	n := &Network{
		Nodes: []*Node{nil}, context: context, sourceOrder: language == program.Rete,
		alphaNodes: map[childKey[Node]]*Node{}, stages: map[childKey[Stage]]*Stage{}, patterns: map[patternKey]*compiledPattern{},
	}
	n.newNode(trace.Root, nil, nil, "")
	return n
}

// Root returns the root node.
func (n *Network) Root() *Node { return n.Nodes[trace.RootNode] }

func (n *Network) newNode(kind trace.NodeKind, left, right *Node, signature string) *Node {
	key := uint64(kind)
	for _, input := range [...]*Node{left, right} {
		if input != nil {
			key = value.Mix(key, input.Key)
		}
	}
	node := &Node{ID: trace.NodeID(len(n.Nodes)), Kind: kind, Left: left, Right: right, Key: hashText(key, signature)}
	n.Nodes = append(n.Nodes, node)
	return node
}

// hashText folds a text into a hash, alike in every process.
func hashText(hash uint64, text string) uint64 {
	const fnvPrime = 1099511628211
	for i := range len(text) {
		hash = (hash ^ uint64(text[i])) * fnvPrime
	}
	return value.Mix(hash, uint64(len(text)))
}

// Add adds a rule. The joins and entries that it needs anew are appended to Joins and Entries.
func (n *Network) Add(def *program.Rule) *Rule { return n.add(def, nil) }

// Renew replaces a rule by a definition with the same Text. It keeps the rule's
// terminals if, as is usual, the conditions compile as before. Otherwise it adds the
// rule as Add does, and reports false: the caller then has to remove the old one.
func (n *Network) Renew(old *Rule, def *program.Rule) (rule *Rule, same bool) {
	rule = n.add(def, old)
	for i, b := range rule.Branches {
		if b.Terminal != old.Branches[i].Terminal {
			return rule, false
		}
	}
	n.Remove(old)
	return rule, true
}

func (n *Network) add(def *program.Rule, old *Rule) *Rule {
	rule := &Rule{ID: trace.RuleID(len(n.rules) + 1), Def: def, Order: len(n.rules)}
	n.rules, rule.uses = append(n.rules, tenure{rule: rule, born: int32(n.version), died: -1}), n.uses[:0]
	for i, branch := range def.Branches {
		b := builder{Network: n, branch: &Branch{Rule: rule, Def: branch}}
		var terminal *Join
		if old != nil {
			terminal = old.Branches[i].Terminal
		}
		b.build(i, terminal)
		rule.Branches = append(rule.Branches, b.branch)
	}
	n.uses, rule.uses = rule.uses, slices.Clone(rule.uses)
	for _, u := range rule.uses {
		u.node.users++
	}
	return rule
}

// Remove removes a rule, and returns the joins that nothing needs any more, descendants first.
func (n *Network) Remove(rule *Rule) []*Join {
	n.rules[rule.ID-1].died = int32(n.version)
	for _, u := range rule.uses {
		u.node.users--
	}
	var removed []*Join
	for _, b := range rule.Branches {
		if b.Terminal.Branch == b {
			removed = n.prune(b.Terminal, removed)
		}
	}
	return removed
}

// Version returns the number of the present version of the network, from 0.
func (n *Network) Version() int { return n.version }

// Revision returns a number that changes with each addition of a rule, also within a version.
func (n *Network) Revision() int { return len(n.rules) }

// NextVersion starts a version, to which further additions and removals belong.
func (n *Network) NextVersion() {
	n.version++
	clear(n.patterns) // they would keep the templates of every edit
}
