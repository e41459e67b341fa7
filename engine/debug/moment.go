package debug

import (
	"reflect"
	"slices"

	"github.com/retescope/retescope/engine/debug/internal/probe"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/trace"
)

// A Verdict is what became of a token at a node.
type Verdict uint8

// The verdicts. The zero Verdict belongs to the steps that move no token.
const (
	Passed   Verdict = iota + 1 // it went on, or changed the conflict set
	Rejected                    // it failed a test, or was blocked
	Stored                      // it changed a memory, and nothing went on
)

// An Edge is named by the input that it feeds. Changes enter by the edge to the root.
type Edge struct {
	To    trace.NodeID
	Right bool
	From  trace.NodeID // picks one of a node's Inputs, in a reasoning network
}

// A Moment describes the step at the cursor.
type Moment struct {
	Step      trace.Step
	Kind      trace.Kind // zero before the first step
	Narration Sentence
	Span      trace.Span // the source that the step is about
	Rule      trace.RuleID

	// Token is the token that moves, without its sign, or "" if none does.
	Token string
	Minus bool
	Edge  Edge   // where it arrives; To is also set for a step about a terminal
	Path  []Edge // the edges that led there, from the root
	// Verdicts has the token's verdict at Edge.To, at the nodes of its Path, and at
	// the tests that have rejected it on the way.
	Verdicts map[trace.NodeID]Verdict
}

// Moment describes the step at the cursor.
func (s *Session) Moment() Moment { return read(s, (*view).moment) }

func (v *view) moment() Moment {
	at := v.cursor()
	if r := v.atlas().reasoning; r != nil {
		return v.turn(r, at).moment()
	}
	e := v.Log.At(at)
	m := Moment{Step: at, Kind: e.Kind}
	m.Span, m.Rule = v.origin(at)
	if upkeep(e.Kind) {
		m.Edge, m.Narration = edgeOf(e), sentence(v.narrateUpkeep(at))
		return m
	}
	if !moves(e.Kind) {
		m.Edge.To, m.Narration = e.Node, sentence(v.narrate(at)+v.question(at))
		return m
	}
	t := v.trip(at)
	m.Token, m.Minus, m.Edge, m.Narration = t.token.name(), t.negative(), edgeOf(e), sentence(t.narrate())
	m.Verdicts = map[trace.NodeID]Verdict{}
	path := v.path(at)
	for _, step := range slices.Backward(path) {
		m.Path = append(m.Path, edgeOf(v.Log.At(step)))
		m.Verdicts[v.Log.At(step).Node] = Passed
	}
	v.noteRejections(m.Verdicts)
	m.Verdicts[e.Node] = t.verdict()
	return m
}

// question returns a sentence to add to the narration of a step that a read follows, or "".
func (v *view) question(step trace.Step) string {
	if v.Log.At(step).Kind != trace.Output && v.Reads.Has(step) {
		return " The program needs a line of input to go on."
	}
	return ""
}

func edgeOf(e trace.Event) Edge {
	right := e.Kind == trace.Right || e.Kind == trace.Unright || e.Kind == trace.ScratchRight
	return Edge{To: e.Node, Right: right || manner(e)&trace.OnRight != 0}
}

// sender returns the node that the token of a step comes from.
func (v *view) sender(step trace.Step) trace.NodeID {
	e := v.Log.At(step)
	if !moves(e.Kind) || step > v.Len {
		return trace.NoNode
	}
	from := v.Machine.Network.Nodes[e.Node].Left
	if edgeOf(e).Right {
		from = v.Machine.Network.Nodes[e.Node].Right
	}
	if from == nil {
		return trace.NoNode
	}
	return from.ID
}

// path returns the steps that led to a token's, latest first. Propagation is depth
// first, so each is the latest event at the node that the next comes from.
func (v *view) path(at trace.Step) []trace.Step {
	var path []trace.Step
	first, from := max(v.Changes.Latest(at), max(at, 16*lookBack)-16*lookBack, 1), v.sender(at)
	for step := at - 1; step >= first && from != trace.NoNode; step-- {
		if e := v.Log.At(step); e.Node == from && moves(e.Kind) {
			path, from = append(path, step), v.sender(step)
		}
	}
	return path
}

// noteRejections adds the tests that have rejected the fact being asserted, with or without an event.
func (v *view) noteRejections(verdicts map[trace.NodeID]Verdict) {
	at := v.cursor()
	first := v.Changes.Latest(at)
	if v.Log.At(first).Kind != trace.Assert {
		return
	}
	for step := first; step <= min(at, first+lookBack); step++ {
		e := v.Log.At(step)
		if e.Kind == trace.Fail {
			verdicts[e.Node] = Rejected
		}
		if e.Kind == trace.Pass || e.Kind == trace.Fail || step == first && !v.goesOn(step) {
			for _, p := range v.skipped(step) {
				verdicts[p.ID] = Rejected
			}
		}
	}
}

// skipped returns the siblings of a step's node that reject its fact without being
// asked, because a look-up by type or by value has passed them over.
func (v *view) skipped(step trace.Step) []*place {
	e, a := v.Log.At(step), v.atlas()
	here, parent := a.places[e.Node], a.places[trace.RootNode]
	if here == nil {
		return nil
	}
	if here.Kind != trace.Root {
		parent = a.places[here.Left.ID]
	}
	fact, field := v.Token(step).Fact, constantField(here)
	var siblings []*place
	for _, edge := range parent.next {
		p := a.places[edge.To]
		if p == here || p.Join != nil {
			continue
		}
		if p.Kind == trace.Tnode && p.Type != fact.Type {
			siblings = append(siblings, p)
		} else if other := constantField(p); field != nil && other != nil && reflect.DeepEqual(field.Path, other.Path) {
			if result, _ := v.sandbox(step).Try(p.Tests, nil, fact); result == probe.Fails {
				siblings = append(siblings, p)
			}
		}
	}
	return siblings
}

// constantField returns the field that an Anode compares with a constant, or nil if it does something else.
func constantField(p *place) *network.Var {
	if p.Kind != trace.Anode || p.Join != nil || p.Shape != "" || len(p.Tests) != 1 || len(p.Tests[0].Vars) != 1 {
		return nil
	}
	if op, ok := p.Tests[0].Expr.(*program.Operation); ok && op.Op == program.Eq {
		_, field := op.Args[0].(*program.Var)
		if _, constant := op.Args[1].(*program.Const); field && constant {
			return &p.Tests[0].Vars[0]
		}
	}
	return nil
}

// goesOn reports whether the node of a step sends anything on because of it.
func (v *view) goesOn(step trace.Step) bool {
	return v.sender(v.pastCuts(v.pastEffects(step+1))) == v.Log.At(step).Node
}

// origin returns the source text that a step is about, and its rule.
func (v *view) origin(step trace.Step) (trace.Span, trace.RuleID) {
	switch e := v.Log.At(step); {
	case e.Kind == trace.Command:
		span, _ := v.Command(step)
		return span, 0
	case e.Kind == trace.Error:
		return v.Error(step).Span, 0
	case e.Node > trace.RootNode && e.Kind != trace.Act:
		if uses := v.place(step, e.Node).described.Uses; len(uses) > 0 {
			return uses[0].Span, uses[0].Rule
		}
	case v.firing(step) != 0:
		for act := step; act > v.firing(step) && act+lookBack > step; act-- {
			if e := v.Log.At(act); e.Kind == trace.Act {
				rule := v.ruleOf(act)
				return rule.Def.Actions[e.A].Pos(), rule.ID
			}
		}
	}
	return trace.Span{}, 0
}

// ruleOf returns the rule of a step at a terminal.
func (v *view) ruleOf(step trace.Step) *network.Rule {
	return v.place(step, v.Log.At(step).Node).branch.Rule
}
