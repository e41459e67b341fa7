// Package lfa is the second half of LFA+: linear forward chaining.
//
// Nothing is matched when a fact arrives. A pass visits the sorted schemata once
// each. Where there are data for every premise it tries the rules of the body, and
// fires each instantiation that it finds, so there is no conflict set. The recursive
// schemata of a set are then visited again, until a round adds nothing.
//
// The paper needs all evidence before chaining starts. Here a change from outside
// starts the pass anew, and no instantiation fires twice.
package lfa

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/agenda"
	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/match"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/schema"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/trace"
)

// A Matcher is a match.Chainer.
type Matcher struct {
	match.Config
	solver
	bases  map[int]*Base // by version of the network
	base   *Base         // of the pass under way, or nil if one is due
	bodies map[*network.Join]*body

	counts  []int // the facts of each factor
	factors map[*memory.Type]*schema.Factor
	at      position
	current *body         // whose instantiations the queue has
	queue   []*memory.Row // those that have yet to fire
	offered *agenda.Activation
	started bool
}

// A position is a place in the pass.
type position struct {
	set, schema, body int
	round             int  // from 0
	added             int  // the facts that this round has added to its set's factors
	entered           bool // the schema has been visited, and has data
	visited           bool // some schema of this round had
}

// New returns a stopped matcher.
func New(config match.Config) *Matcher {
	m := &Matcher{Config: config, bases: map[int]*Base{}, bodies: map[*network.Join]*body{}}
	m.solver = newSolver(&m.Config)
	return m
}

// Start is part of match.Matcher.
func (m *Matcher) Start() { m.started, m.base = true, nil }

// Stop is part of match.Matcher.
func (m *Matcher) Stop() {
	m.withdraw()
	m.started, m.base, m.queue, m.newest = false, nil, nil, -1
	clear(m.bodies)
	m.dropIndexes()
}

// Add is part of match.Matcher. A fact that the present schema does not conclude comes from outside.
func (m *Matcher) Add(f *memory.Fact) {
	if m.newest = f.ID; m.base == nil {
		return
	}
	switch factor := m.factorOf(f.Type); {
	case factor == nil:
	case m.at.entered && slices.Contains(m.base.Sets[m.at.set].Schemata[m.at.schema].Conclusions, factor):
		m.counts[factor.Index]++
		m.at.added++
	default:
		m.base = nil
	}
}

// Remove is part of match.Matcher.
func (m *Matcher) Remove(*memory.Fact) {
	m.base = nil
	m.removals++
	m.dropIndexes()
}

// Grow is part of match.Matcher.
func (m *Matcher) Grow(*network.Rule) {
	m.base = nil
	m.dropIndexes()
}

// Shrink is part of match.Matcher.
func (m *Matcher) Shrink(removed []*network.Join) {
	for _, j := range removed {
		if m.current != nil && m.current.terminal == j {
			m.withdraw()
			m.queue = nil
		}
		delete(m.bodies, j)
	}
	m.Grow(nil)
}

// withdraw takes back the activation that was offered, unless it has fired.
func (m *Matcher) withdraw() {
	if m.offered != nil && m.offered.Waiting() {
		m.Listener.Deactivate(m.offered)
	}
	m.offered = nil
}

// Next is part of match.Chainer.
func (m *Matcher) Next(p *program.Program) *agenda.Activation {
	if m.offered != nil && !m.offered.Waiting() {
		m.current.note(m.offered.Row)
		m.offered = nil
	}
	if !m.started {
		return nil
	}
	if m.failing = nil; m.base == nil {
		m.begin(p)
	}
	for m.offered == nil {
		switch {
		case len(m.queue) > 0:
			m.offer(m.queue[0])
			m.queue = m.queue[1:]
		case m.at.set < len(m.base.Sets):
			m.advance()
		default:
			return nil
		}
	}
	return m.offered
}

func (m *Matcher) offer(row *memory.Row) {
	terminal := m.current.terminal
	m.offered = m.Listener.Activate(terminal, row, m.Record.Instantiate(terminal.Node.ID, row))
}

// begin starts a pass. What an interrupted one has found still fires, as far as it still holds.
func (m *Matcher) begin(p *program.Program) {
	base := m.Base(m.Network.Version(), p)
	if i := slices.IndexFunc(base.Problems, func(d source.Diagnostic) bool { return d.Severity == source.Error }); i >= 0 {
		eval.FailAt(base.Problems[i].Span, "%s", base.Problems[i].Message)
	}
	if m.offered != nil {
		m.queue = slices.Insert(m.queue, 0, m.offered.Row)
		m.withdraw()
	}
	if len(m.queue) > 0 {
		m.current.postpone(m.queue)
	}
	m.base, m.at, m.queue = base, position{}, nil
	m.counts, m.factors = make([]int, len(base.Factors)), map[*memory.Type]*schema.Factor{}
	for _, t := range m.Context.Store.Types() {
		if f := m.factorOf(t); f != nil {
			m.counts[f.Index] += t.Len()
		}
	}
	m.Record.Event(trace.Chain, trace.NoNode, 0, 0)
}

func (m *Matcher) factorOf(t *memory.Type) *schema.Factor {
	f, known := m.factors[t]
	if !known {
		f = m.base.FactorOf(t.Template)
		m.factors[t] = f
	}
	return f
}

// advance takes one step of the pass.
func (m *Matcher) advance() {
	m.Context.Tick()
	at, set := &m.at, m.base.Sets[m.at.set]
	if at.schema == len(set.Schemata) {
		m.endRound(set)
		return
	}
	s := set.Schemata[at.schema]
	if !at.entered {
		at.entered = (at.round == 0 || s.Recursive) && m.visit(s)
	} else if at.entered = at.body < len(s.Bodies); at.entered {
		m.try(m.base.Terminal(s.Bodies[at.body]))
		at.body++
	}
	if !at.entered {
		at.schema, at.body = at.schema+1, 0
	}
}

// visit reports whether there are data for each premise that a schema needs.
func (m *Matcher) visit(s *schema.Schema) bool {
	lacking := slices.IndexFunc(s.Premises, func(p schema.Premise) bool { return p.Sense == schema.Needed && m.counts[p.Index] == 0 })
	// A dead cycle has no place in the pass, unless a fact from outside has given it data.
	if lacking < 0 || !s.Dead {
		m.Record.Event(trace.Visit, m.base.Node(s), trace.Step(lacking+1), trace.Step(m.at.round))
		m.at.visited = m.at.visited || lacking < 0
	}
	return lacking < 0
}

func (m *Matcher) try(terminal *network.Join) {
	if m.current = m.bodies[terminal]; m.current == nil {
		m.current = newBody(terminal)
		m.bodies[terminal] = m.current
	}
	m.queue = m.solve(m.current)
	m.Record.Event(trace.Try, terminal.Node.ID, trace.Step(len(m.queue)), trace.Step(m.at.round))
}

func (m *Matcher) endRound(set *schema.Set) {
	at := m.at
	if set.Repeats() && (at.visited || at.round > 0) {
		m.Record.Event(trace.Round, m.base.Node(set.Schemata[0]), trace.Step(at.added), trace.Step(at.round))
	}
	if m.at = (position{set: at.set + 1}); set.Repeats() && at.added > 0 {
		m.at = position{set: at.set, round: at.round + 1}
	}
}

// Activations is part of match.Matcher. LFA keeps none that have fired.
func (m *Matcher) Activations(terminal *network.Join) []*agenda.Activation {
	if m.offered != nil && m.offered.Terminal == terminal && m.offered.Waiting() {
		return []*agenda.Activation{m.offered}
	}
	return nil
}
