package machine

// FiringRule returns the rule whose actions are running, or nil.
func (m *Machine) FiringRule() *Rule {
	if m.firing.branch == nil {
		return nil
	}
	return m.compiled[m.firing.branch.Rule.ID]
}
