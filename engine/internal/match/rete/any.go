package rete

// joinLeft pairs a new left token of an Any node with each fact on the right.
func (m *Matcher) joinLeft(t *token) {
	n := t.node
	for it := m.partners(t); it != nil; it = it.next {
		if (!m.retracting || !it.doomed()) && m.matches(n, t, it) {
			m.emit(n, t, it)
		}
	}
}

// joinRight pairs a new right fact of an Any node with each token on the left.
func (m *Matcher) joinRight(n *node, it *item) {
	for t := m.candidates(n, it.hash); t != nil; t = t.next {
		if m.matches(n, t, it) {
			m.emit(n, t, it)
		}
	}
}
