package machine

import (
	"fmt"
	"slices"

	"github.com/retescope/retescope/engine/internal/agenda"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/trace"
)

// NoLimit lets Run and Resume fire until no rule can.
const NoLimit = -1

// A firing is the rule whose actions are running.
type firing struct {
	branch  *network.Branch
	facts   []*memory.Fact // of its token, which the actions may destroy
	step    trace.Step
	support *memory.Row // the token of its logical conditions
	// unsupported is set once that token has gone, after which nothing is asserted.
	unsupported bool
}

// Cycles returns the number of firings so far.
func (m *Machine) Cycles() int { return m.cycles }

// Limited reports whether Options.MaxCycles has kept a rule from firing.
func (m *Machine) Limited() bool { return m.limited }

// Halt ends the run after the present firing.
func (m *Machine) Halt() { m.halted = m.running }

// Running reports whether the cycle is going.
func (m *Machine) Running() bool { return m.running }

// Resume fires at most limit rules, and returns how many.
func (m *Machine) Resume(limit int) (fired int, err error) {
	before := m.cycles
	err = m.Do(func() { m.Run(limit) })
	return m.cycles - before, err
}

// Run is Resume for a built-in function. Called from a rule, it does nothing.
func (m *Machine) Run(limit int) (fired int) {
	if m.running {
		return 0
	}
	m.forbidWhileMatching("run")
	m.seal()
	m.running, m.halted = true, false
	ending := trace.Quiescent
	for {
		if m.Options.Between != nil {
			m.flush()
			m.call(m.Options.Between)
		}
		a := m.next()
		if m.halted {
			ending = trace.Halted
			break
		}
		if a == nil {
			break
		}
		if spent := m.Options.MaxCycles != 0 && m.cycles >= m.Options.MaxCycles; spent || fired == limit {
			ending, m.limited = trace.Limited, m.limited || spent && fired != limit
			break
		}
		fired++
		m.fire(a, fired)
	}
	if m.running = false; ending != trace.Limited || m.limited {
		m.FreshLine()
	}
	m.flush()
	m.record.Event(trace.Stop, trace.NoNode, trace.Step(ending), 0)
	return fired
}

func (m *Machine) fire(a *agenda.Activation, number int) {
	branch, terminal, row := a.Terminal.Branch, a.Terminal.Node.ID, a.Row
	r := m.compiled[branch.Rule.ID]
	m.cycles++
	a.Remove()
	m.flush()
	a.Note = m.record.Event(trace.Fire, terminal, a.Step, a.Note)
	if m.watch.on(WatchRules, r.Def.Name) {
		m.FreshLine()
		m.Print(fmt.Sprintf("FIRE %4d %s\n", number, a))
	}
	m.firing = firing{branch: branch, facts: row.AppendFacts(m.firing.facts[:0]), step: a.Note}
	if branch.Support > 0 {
		m.firing.support = row.Up(len(branch.Shown) - branch.Support)
	}
	actions := &r.actions[slices.Index(r.Branches, branch)]
	if *actions == nil {
		*actions = m.Context.CompileActions(r.Def, branch.Def, network.Bindings(branch.Vars))
	}
	if m.forgetful && a.Holder != nil && branch.Support == 0 {
		a.Holder.Forget()
		m.spare = append(m.spare, a)
	}
	var before func(int)
	if m.record != nil {
		before = func(action int) {
			m.flush()
			m.record.Event(trace.Act, terminal, trace.Step(action), m.firing.step)
		}
	}
	returned := (*actions).Run(m.Context, m.firing.facts, before)
	if m.cycles >= m.nextFired && m.Options.Fired != nil {
		m.nextFired = m.Options.Fired(m, branch, m.firing.facts, number)
	}
	m.firing = firing{facts: m.firing.facts[:0]}
	m.Context.Tick()
	m.seal()
	if returned {
		m.unfocus(r.module)
	}
	if m.Settings.Salience == EveryCycle {
		for module := range m.Modules.All() {
			m.RefreshAgenda(module)
		}
	}
}
