package machine

import "github.com/retescope/retescope/engine/internal/agenda"

// Chains reports whether the matcher chooses the firings itself, as LFA does, so
// that salience, strategy and focus count for nothing.
func (m *Machine) Chains() bool { return m.chainer != nil }

func (m *Machine) chained() *agenda.Activation {
	if m.halted {
		return nil
	}
	m.flush()
	m.matching = true
	a := m.chainer.Next(m.Program)
	m.matching = false
	return a
}
