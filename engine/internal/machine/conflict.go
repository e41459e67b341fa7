package machine

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/agenda"
	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/record"
	"github.com/retescope/retescope/trace"
)

// A SalienceEvaluation says when a computed salience is evaluated.
type SalienceEvaluation uint8

// The times. Each includes those before it.
const (
	WhenDefined SalienceEvaluation = iota
	WhenActivated
	EveryCycle
)

const maxSalience = 10_000

func (m *Machine) evaluateSalience(r *Rule) {
	v := r.salience(m.Context)
	if !v.IsInt() || v.Int() < -maxSalience || v.Int() > maxSalience {
		eval.FailAt(r.Def.Salience.Pos(), "a salience is an integer from %d to %d, not %s", -maxSalience, maxSalience, v.Describe())
	}
	r.Salience = int32(v.Int())
}

// Activate is part of match.Listener.
func (m *Machine) Activate(terminal *network.Join, row *memory.Row, step trace.Step) *agenda.Activation {
	if len(m.spare) == 0 {
		slab := make([]agenda.Activation, 128)
		for i := range slab {
			m.spare = append(m.spare, &slab[i])
		}
	}
	a := m.spare[len(m.spare)-1]
	m.spare = m.spare[:len(m.spare)-1]
	a.Terminal, a.Row, a.Step, a.Note = terminal, row, step, 0
	m.enqueue(a)
	return a
}

func (m *Machine) enqueue(a *agenda.Activation) {
	r := m.compiled[a.Rule().ID]
	if r.Def.AutoFocus {
		m.Focus(r.module)
	}
	if r.salience != nil && m.Settings.Salience != WhenDefined {
		m.evaluateSalience(r)
	}
	m.serial++
	a.Serial, a.Change, a.Salience, a.Lot = m.serial, m.change, r.Salience, m.random.next()
	if r.salience != nil || m.order.Strategy == program.Random {
		m.noteRank(a)
	}
	r.module.Agenda.Add(a)
	if m.watch.on(WatchActivations, r.Def.Name) {
		m.showActivation("==>", a)
	}
}

func (m *Machine) noteRank(a *agenda.Activation) {
	a.Note = m.record.Rank(a.Terminal.Node.ID, a.Note, record.Rank{Activation: a.Step, Salience: a.Salience, Lot: a.Lot})
}

// Deactivate is part of match.Listener.
func (m *Machine) Deactivate(a *agenda.Activation) {
	kind := trace.Expire
	if a.Waiting() {
		kind = trace.Withdraw
		if m.watch.on(WatchActivations, a.Rule().Def.Name) {
			m.showActivation("<==", a)
		}
		a.Remove()
	}
	if m.record != nil {
		m.record.Event(kind, a.Terminal.Node.ID, a.Step, a.Note)
	}
	m.spare = append(m.spare, a)
}

// Refresh puts a rule's fired activations back on the agenda.
func (m *Machine) Refresh(r *Rule) {
	m.forbidWhileMatching("refresh a rule")
	m.flush()
	for _, b := range r.Branches {
		for _, a := range slices.Backward(m.Matcher.Activations(b.Terminal)) {
			if !a.Waiting() {
				m.record.Event(trace.Refresh, b.Terminal.Node.ID, a.Note, 0)
				a.Note = 0
				m.enqueue(a)
			}
		}
	}
}

// SetStrategy changes the strategy, and sorts the agendas anew.
func (m *Machine) SetStrategy(s program.Strategy) {
	m.flush()
	m.order.Strategy = s
	m.strategyStep = m.record.Strategy(m.strategyStep, s)
	var update func(*agenda.Activation)
	if s == program.Random {
		update = m.noteRank
	}
	for module := range m.Modules.All() {
		module.Agenda.Reorder(m.order, update)
	}
}

// RefreshAgenda evaluates anew the computed saliences on a module's agenda.
func (m *Machine) RefreshAgenda(module *Module) {
	m.forbidWhileMatching("refresh the agenda")
	m.flush()
	m.matching = true // the agenda must not change under its sorting
	module.Agenda.Reorder(m.order, func(a *agenda.Activation) {
		if r := m.compiled[a.Rule().ID]; r.salience != nil {
			if m.evaluateSalience(r); r.Salience != a.Salience {
				a.Salience = r.Salience
				m.noteRank(a)
			}
		}
	})
	m.matching = false
}
