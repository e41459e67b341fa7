// Package rete is the default matcher: Rete with hashed memories and removal by links.
//
// A join gives each successor its own copy of a token, so a token lives in exactly
// one memory. It is linked to the left token and to the right item that it was made
// from, and a negative token follows those links instead of being joined again.
//
// A token at a Not or an Exists node remembers one blocker, the oldest item that
// matches it. When that goes, the search goes on from there.
//
// The order of activations is CLIPS's, which fixes the order of every list here:
// propagation is depth first, a left memory is scanned newest first and a right
// memory oldest first, the tokens that an item blocked are tried again last blocked
// first, and a fact leaves its entries in the reverse of the order in which it came.
package rete

import (
	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/match"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/record"
	"github.com/retescope/retescope/trace"
)

// A Matcher holds the memories of one run.
type Matcher struct {
	network  *network.Network
	context  *eval.Context
	listener match.Listener
	record   *record.Writer

	nodes   []*node  // by join ID
	entries []*entry // by entry ID
	facts   []held   // by fact index
	started bool
	// retracting is set while a fact is leaving, when tokens that contain it are about to go.
	retracting bool
	// firstEntry is the lowest ID of the entries that a walk fills: 0, except while a rule is added.
	firstEntry int

	spare *token // free ones, linked by next
	items pool[item]
	clock trace.Step // numbers tokens when no log does
	split memory.Split
	trial memory.Fact // the split that is being tried
	trail trail

	count, peak, most int // tokens
	failing           *network.Node
}

// held is what the matcher holds about one fact.
type held struct {
	items  *item  // newest first
	passes *visit // its open events in the alpha network
}

// A node is a join with its memories.
type node struct {
	kind    network.JoinKind
	logical bool // its tokens may give logical support
	id      trace.NodeID
	next    []link
	left    leftMemory
	right   *rightMemory
	join    *network.Join
	// Copies of the join's fields, for a shorter way to them.
	key      []network.Operand
	compares []network.Compare
	test     eval.Test
	start    *token // the empty token, if that is its left input

	comparisons int64
	matcher     *Matcher
}

type link struct {
	to    *node
	right bool
}

// An entry is an alpha memory.
type entry struct {
	rightMemory
	nodes []*node
	drawn trace.NodeID
}

// New returns a stopped matcher for the rules that a network has now.
func New(config match.Config) *Matcher {
	m := &Matcher{
		network: config.Network, context: config.Context, listener: config.Listener,
		record: config.Record, most: config.MaxTokens,
	}
	for _, rule := range m.network.Rules(m.network.Version()) {
		m.Grow(rule)
	}
	return m
}

// Start is part of match.Matcher.
func (m *Matcher) Start() {
	m.started = true
	for _, j := range m.network.Joins {
		m.linkJoin(j)
	}
	for _, e := range m.network.Entries {
		m.linkEntry(e)
	}
	for _, j := range m.network.Starts {
		m.start(m.nodes[j.ID])
	}
}

func (m *Matcher) start(n *node) {
	n.start = m.newToken(n)
	m.arrive(n.start, 0, 0)
}

// Stop is part of match.Matcher.
func (m *Matcher) Stop() {
	m.started = false
	for _, j := range m.network.Starts {
		m.stop(m.nodes[j.ID])
	}
}

func (m *Matcher) stop(n *node) {
	if n.start != nil {
		m.remove(n.start)
		n.start = nil
	}
}

// Failing is part of match.Matcher.
func (m *Matcher) Failing() *network.Node { return m.failing }

// Stats is part of match.Matcher.
func (m *Matcher) Stats() match.Stats {
	stats := match.Stats{Tokens: m.count, PeakTokens: m.peak, ByNode: map[trace.NodeID]int64{}}
	for _, n := range m.nodes {
		if n.comparisons > 0 {
			stats.Comparisons += n.comparisons
			stats.ByNode[n.id] = n.comparisons
		}
	}
	return stats
}

// overflow ends a run that holds too many tokens, and blames the fullest memory.
func (m *Matcher) overflow() {
	fullest := m.nodes[0]
	for _, n := range m.nodes {
		if n.left.count > fullest.left.count {
			fullest = n
		}
	}
	m.failing = nil
	match.Config{Network: m.network, MaxTokens: m.most}.Overflow(fullest.join, int(fullest.left.count))
}
