package machine

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/trace"
)

// logic is truth maintenance. A fact that rules have asserted only under logical
// conditions is retracted when the last of the tokens that matched those goes.
type logic struct {
	supports    map[*memory.Fact][]*memory.Row // a fact that is not here needs no support
	dependents  map[*memory.Row][]*memory.Fact // may name facts that no longer depend on the row
	unsupported []*memory.Fact                 // to be retracted, last first
	draining    bool
}

// support notes that the present action has asserted f, which is new or was there already.
func (m *Machine) support(f *memory.Fact, isNew bool) {
	l, row := &m.logic, m.firing.support
	if m.firing.unsupported {
		// The fact has undone the very conditions that it rests on.
		l.unsupported = append(l.unsupported, f)
		return
	}
	if row == nil {
		l.forget(f)
		return
	}
	rows, conditional := l.supports[f]
	if !isNew && !conditional || slices.Contains(rows, row) {
		return
	}
	if l.supports == nil {
		l.supports, l.dependents = map[*memory.Fact][]*memory.Row{}, map[*memory.Row][]*memory.Fact{}
	}
	l.supports[f], l.dependents[row] = append(rows, row), append(l.dependents[row], f)
	m.record.Event(trace.Support, trace.NoNode, f.Step, m.firing.step)
}

func (l *logic) forget(f *memory.Fact) {
	if len(l.supports) > 0 {
		delete(l.supports, f)
	}
}

// Unsupport is part of match.Listener.
func (m *Machine) Unsupport(row *memory.Row) {
	l := &m.logic
	if row == m.firing.support {
		m.firing.support, m.firing.unsupported = nil, true
	}
	for _, f := range slices.Backward(l.dependents[row]) {
		rows := l.supports[f]
		if i := slices.Index(rows, row); i >= 0 && len(rows) > 1 {
			l.supports[f] = slices.Delete(rows, i, i+1)
		} else if i >= 0 {
			delete(l.supports, f)
			l.unsupported = append(l.unsupported, f)
		}
	}
	delete(l.dependents, row)
}

// drain retracts the unsupported facts, and those that lose their support with them.
func (m *Machine) drain() {
	l := &m.logic
	if l.draining {
		return
	}
	l.draining = true
	for n := len(l.unsupported); n > 0; n = len(l.unsupported) {
		f := l.unsupported[n-1]
		l.unsupported = l.unsupported[:n-1]
		m.Retract(f, trace.Unsupported)
	}
	l.draining = false
}

// Supports returns the tokens that a fact depends on, oldest first.
func (m *Machine) Supports(f *memory.Fact) []*memory.Row { return m.logic.supports[f] }
