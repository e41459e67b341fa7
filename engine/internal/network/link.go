package network

import "slices"

// attach gives a new join its place among the successors of its inputs.
func (n *Network) attach(j *Join) {
	if j.Entry != nil {
		// Always newest first: a join must have a fact on its right before an
		// ancestor hands it a token with that fact, or the pair would be made twice.
		j.Entry.Joins = slices.Insert(j.Entry.Joins, 0, j)
	}
	if j.Group != nil {
		j.Group.Next = slices.Insert(j.Group.Next, 0, Link{j, true})
	}
	switch {
	case j.Kind == First:
	case j.Parent == nil:
		n.addStart(j)
	case n.sourceOrder:
		j.Parent.Next = append(j.Parent.Next, Link{To: j})
	case j.Group != nil && len(j.Parent.Next) > 0:
		// Behind the group's own first join, so that a token finds its blockers waiting.
		j.Parent.Next = slices.Insert(j.Parent.Next, 1, Link{To: j})
	default:
		j.Parent.Next = slices.Insert(j.Parent.Next, 0, Link{To: j})
	}
}

// addStart orders the joins that take the empty token: those that wait for a
// match, then those without a pattern, then the negations, each newest first.
func (n *Network) addStart(j *Join) {
	if n.sourceOrder {
		n.Starts = append(n.Starts, j)
		return
	}
	rank := [...]int{Exists: 0, Start: 1, Filter: 1, Not: 2}
	at := 0
	for at < len(n.Starts) && rank[n.Starts[at].Kind] < rank[j.Kind] {
		at++
	}
	n.Starts = slices.Insert(n.Starts, at, j)
}

// prune detaches a join that has no successors, and then any input that is left without.
func (n *Network) prune(j *Join, removed []*Join) []*Join {
	if j == nil || len(j.Next) > 0 || slices.Contains(removed, j) {
		return removed
	}
	removed = append(removed, j)
	same := func(other *Join) bool { return other == j }
	n.Starts = slices.DeleteFunc(n.Starts, same)
	if j.Entry != nil {
		if j.Entry.Joins = slices.DeleteFunc(j.Entry.Joins, same); len(j.Entry.Joins) == 0 {
			n.dropEntry(j.Entry)
		}
	}
	inputs := []*Join{j.Group, j.Parent}
	for _, input := range inputs {
		if input != nil {
			input.Next = slices.DeleteFunc(input.Next, func(l Link) bool { return l.To == j })
		}
	}
	for _, input := range inputs {
		removed = n.prune(input, removed)
	}
	return removed
}
