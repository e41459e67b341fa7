package layout

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/retescope/retescope/trace"
)

type builder struct{ trace.Network }

func (b *builder) add(kind trace.NodeKind, label string, left, right trace.NodeID) trace.NodeID {
	id := trace.NodeID(len(b.Nodes) + 1)
	b.Nodes = append(b.Nodes, trace.Node{ID: id, Kind: kind, Label: label, Left: left, Right: right, Key: uint64(id) * 7919})
	return id
}

// The nodes of fibonacci.
const (
	fibType trace.NodeID = iota + 2
	unknown
	notFirst
	negation
	goDown
	known
	firstJoin
	secondJoin
	goUp
	selfJoin
	twins
)

// fibonacci has every kind of node, and a join that is fed twice by one node.
func fibonacci() *trace.Network {
	var b builder
	root := b.add(trace.Root, "", 0, 0)
	b.add(trace.Tnode, "fib", root, 0)
	b.add(trace.Anode, "value = -1", fibType, 0)
	b.add(trace.Anode, "number ≥ 2", unknown, 0)
	b.add(trace.Not, "l.number - 1 = r.number", notFirst, fibType)
	b.add(trace.Terminal, "GoDown", negation, 0)
	b.add(trace.Anode, "value ≠ -1", fibType, 0)
	b.add(trace.Any, "l.number - 1 = r.number", unknown, known)
	b.add(trace.Any, "l.number - 2 = r.number\nr.value > 0", firstJoin, known)
	b.add(trace.Terminal, "GoUp", secondJoin, 0)
	b.add(trace.Exists, "", known, known)
	b.add(trace.Terminal, "близнецы → λ", selfJoin, 0)
	return &b.Network
}

// ruleBase has rules of three conditions over shared types and tests.
func ruleBase(rules int) *trace.Network {
	var b builder
	random := rand.New(rand.NewPCG(1, 2))
	root := b.add(trace.Root, "", 0, 0)
	var patterns []trace.NodeID
	for i := range rules/5 + 1 {
		kind := b.add(trace.Tnode, fmt.Sprint("type-", i), root, 0)
		for j := range 5 {
			patterns = append(patterns, b.add(trace.Anode, fmt.Sprint("state = s", j), kind, 0))
		}
	}
	pick := func() trace.NodeID { return patterns[random.IntN(len(patterns))] }
	for i := range rules {
		join := b.add(trace.Any, "l.id = r.owner", pick(), pick())
		b.add(trace.Terminal, fmt.Sprint("rule-", i), b.add(trace.Not, "l.id = r.id", join, pick()), 0)
	}
	return &b.Network
}

func mustPlace(tb testing.TB, net *trace.Network) *Scene {
	tb.Helper()
	s, err := Place(tb.Context(), net, nil)
	if err != nil {
		tb.Fatal(err)
	}
	return s
}

// everyMark uses each part of an overlay on fibonacci.
func everyMark() Overlay {
	return Overlay{
		Counts: map[trace.NodeID]Count{
			fibType: {Out: 3}, unknown: {Out: 1}, notFirst: {Out: 1}, known: {Out: 12345}, negation: {Left: 1, Right: 3},
			firstJoin: {Left: 1, Right: 2}, secondJoin: {Right: 2}, goDown: {}, goUp: {Out: 1},
		},
		Verdicts:    map[trace.NodeID]Verdict{unknown: Pass, known: Fail, negation: Wait},
		Heat:        map[trace.NodeID]float64{selfJoin: 0.8},
		Selected:    firstJoin,
		Lit:         []trace.NodeID{secondJoin, goUp},
		Changed:     []trace.NodeID{secondJoin, twins, notFirst},
		Breakpoints: []trace.NodeID{goDown, known},
		Path:        []Edge{{To: trace.RootNode}, {To: fibType}, {To: unknown}, {To: notFirst}},
		Token:       &Token{Edge: Edge{To: negation}, Text: "fib(2, -1)", Progress: 1},
	}
}
