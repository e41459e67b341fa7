package machine

import (
	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/trace"
)

func (m *Machine) forbidWhileMatching(what string) {
	if m.matching {
		m.Context.Failf("cannot %s from a rule's conditions, only from its actions", what)
	}
}

// Assert is part of eval.Host.
func (m *Machine) Assert(t *memory.Type, slots []value.Value, origin *memory.Fact) *memory.Fact {
	m.forbidWhileMatching("assert a fact")
	if !m.started {
		m.begin()
	}
	if m.firing.unsupported {
		return nil
	}
	if m.Settings.CheckConstraints {
		m.checkLimits(t, slots)
	}
	m.flush()
	f, added := m.Store.Add(t, slots, m.Settings.Duplicates)
	if !added {
		m.record.Event(trace.Duplicate, trace.NoNode, f.Step, 0)
		m.support(f, false)
		return nil
	}
	if m.Store.Len() > m.Options.MaxTokens {
		m.matching = true // the matcher will never hear of this fact
		m.Context.Failf("working memory holds more than %d facts; does a rule assert without end? (--max-tokens raises the limit)",
			m.Options.MaxTokens)
	}
	if m.watch.on(WatchFacts, t.Name) {
		m.showFact("==>", f)
	}
	m.keep(slots...)
	m.record.Assert(f, origin)
	m.change++
	m.matching = true
	m.Context.Tick()
	m.Matcher.Add(f)
	m.support(f, true)
	m.matched()
	return f
}

// Retract is part of eval.Host.
func (m *Machine) Retract(f *memory.Fact, cause trace.Cause) {
	m.forbidWhileMatching("retract a fact")
	if f.Gone {
		return
	}
	if m.watch.on(WatchFacts, f.Type.Name) {
		m.showFact("<==", f)
	}
	m.flush()
	m.record.Event(trace.Retract, trace.RootNode, f.Step, trace.Step(cause))
	if m.Store.Remove(f); m.order.OPS5 {
		m.Store.SkipNumber() // OPS5's clock counts removals too
	}
	m.kept.retracted(f)
	m.logic.forget(f)
	m.change++
	m.matching = true
	m.Context.Tick()
	m.Matcher.Remove(f)
	m.matched()
}

// matched ends a piece of the matcher's work, and retracts the facts that lost their support in it.
func (m *Machine) matched() {
	m.matching = false
	if m.watch.tokens != nil {
		m.showTokens()
	}
	if len(m.logic.unsupported) > 0 {
		m.drain()
	}
}

// Bound is part of eval.Host.
func (m *Machine) Bound(g *eval.Global, old value.Value) {
	if m.watch.on(WatchGlobals, g.Name) {
		m.Print(":== ?*" + g.Name + "* ==> " + g.Value.String() + " <== " + old.String() + "\n")
	}
	m.flush()
	m.keep(g.Value)
	m.record.Bind(g)
}

func (m *Machine) checkLimits(t *memory.Type, slots []value.Value) {
	for i := range t.Slots {
		if problem := t.Slots[i].Limits.Problem(slots[i]); problem != "" {
			m.Context.Failf("slot %s of %s %s", t.Slots[i].Name, t.Name, problem)
		}
	}
}
