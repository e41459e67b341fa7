package machine

import (
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/value"
)

// In CLIPS an address outlives its fact, and programs rely on that: two modifies of one
// address make two facts. An address here is only a number, so the facts that it may
// still be wanted for are kept: those of the firing, the latest to go, and those whose
// addresses have been stored in a fact or a global.
type keepsakes struct {
	latest [64]*memory.Fact
	next   uint
	stored map[int]*memory.Fact
}

func (k *keepsakes) retracted(f *memory.Fact) {
	k.latest[k.next%uint(len(k.latest))] = f
	k.next++
}

// keep keeps the facts whose addresses are among some values.
func (m *Machine) keep(values ...value.Value) {
	for _, v := range values {
		switch v.Kind() {
		case value.KindMultifield:
			m.keep(v.Items()...)
		case value.KindFact:
			if m.kept.stored == nil {
				m.kept.stored = map[int]*memory.Fact{}
			}
			m.kept.stored[v.FactID()] = m.Recall(v.FactID())
		default:
		}
	}
}

// Recall is part of eval.Host.
func (m *Machine) Recall(id int) *memory.Fact {
	if f := m.Store.Fact(id); f != nil {
		return f
	}
	for _, facts := range [][]*memory.Fact{m.firing.facts, m.kept.latest[:]} {
		for _, f := range facts {
			if f != nil && f.ID == id {
				return f.Whole()
			}
		}
	}
	return m.kept.stored[id]
}
