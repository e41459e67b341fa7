// Package treat is Miranker's TREAT, which keeps the alpha memories and the conflict set and nothing else.
//
// A new fact is the seed of a join of the rule's other conditions, whose partial
// results are thrown away. A rule with an empty alpha memory is inactive and is
// skipped. A fact that goes is searched for in the conflict set.
//
// A fact that comes to or goes from a negated condition is a seed too, as if the
// condition were positive. The instantiations that this builds are taken out of the
// conflict set if the fact came, and put into it if the fact went. An exists is the
// mirror image. A change within a group of conditions has the whole rule joined anew.
package treat

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/match"
	"github.com/retescope/retescope/engine/internal/match/plain"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/trace"
)

// A Matcher holds the memories of one run.
type Matcher struct {
	*plain.Net
	rules []*rule
	uses  map[*plain.Node][]use
	stale []*rule // whose groups the present change has touched
}

// A rule is one way through a rule's disjunctions. Rules share alpha memories, but no work of joining.
type rule struct {
	conditions []*plain.Node
	terminal   *plain.Node
}

// A use is a place where a rule needs the alpha memory of a node.
type use struct {
	*rule
	inGroup bool
}

// New returns a stopped matcher for a network without rules. For pure, see plain.NewNet.
func New(config match.Config, pure eval.Library) *Matcher {
	return &Matcher{Net: plain.NewNet(config, pure), uses: map[*plain.Node][]use{}}
}

// Grow is part of match.Matcher.
func (m *Matcher) Grow(added *network.Rule) {
	plain.RefuseLogical(added, "treat")
	known := len(m.Nodes)
	m.Extend(added)
	for _, b := range added.Branches {
		if b.Terminal.ID < known {
			continue
		}
		r := &rule{terminal: m.Nodes[b.Terminal.ID]}
		r.conditions = m.enlist(use{rule: r}, r.terminal.Left.From, nil)
		if m.rules = append(m.rules, r); m.Started {
			m.rejoin(r)
		}
	}
}

// enlist notes a use of the nodes after one down to last, and returns them from the top.
func (m *Matcher) enlist(u use, last, after *plain.Node) (nodes []*plain.Node) {
	for n := last; n != after; n = n.Left.From {
		nodes, m.uses[n] = append(nodes, n), append(m.uses[n], u)
		if n.Group != nil {
			m.enlist(use{u.rule, true}, n.Right.From, n.Left.From)
		}
	}
	slices.Reverse(nodes)
	return nodes
}

// Shrink is part of match.Matcher.
func (m *Matcher) Shrink(removed []*network.Join) {
	m.Net.Shrink(removed)
	gone := func(r *rule) bool { return slices.Contains(removed, r.terminal.Join) }
	m.rules = slices.DeleteFunc(m.rules, gone)
	for n, uses := range m.uses {
		m.uses[n] = slices.DeleteFunc(uses, func(u use) bool { return gone(u.rule) })
	}
}

// startsEmpty reports whether the rule's joins start from the empty token.
func (r *rule) startsEmpty() bool { return r.conditions[0].Kind != network.First }

// Start is part of match.Matcher.
func (m *Matcher) Start() {
	m.Started = true
	for _, r := range m.rules {
		if m.starved(r, nil) == nil {
			m.rejoin(r)
		}
	}
}

// Stop is part of match.Matcher.
func (m *Matcher) Stop() {
	m.Started = false
	for _, r := range m.rules {
		if r.startsEmpty() {
			m.Empty(&r.terminal.Left, 0)
		}
	}
}

// Add is part of match.Matcher.
func (m *Matcher) Add(f *memory.Fact) {
	m.Enter(f, func(n *plain.Node, match *memory.Fact) { m.turn(n, match, true) })
	m.refresh()
}

// Remove is part of match.Matcher.
func (m *Matcher) Remove(f *memory.Fact) {
	m.Leave(f, func(n *plain.Node, match *memory.Fact) { m.turn(n, match, false) })
	m.refresh()
}

// turn handles a match that came to the alpha memory of n, or went.
func (m *Matcher) turn(n *plain.Node, f *memory.Fact, came bool) {
	for _, u := range m.uses[n] {
		switch {
		case !m.Started && u.startsEmpty():
		case u.inGroup:
			if !slices.Contains(m.stale, u.rule) {
				m.stale = append(m.stale, u.rule)
			}
		case !came && !n.Quantified():
			m.Record.Event(trace.Search, u.terminal.Drawn(), f.Step, 0)
			m.Sift(&u.terminal.Left, func(t *plain.Token) bool { return t.Prefix(n.Level+1).Fact == f })
		default:
			m.seed(u.rule, n, f, came != (n.Kind == network.Not))
		}
	}
}

// starved returns a condition that makes a rule inactive, other than that of a seed, or nil.
func (m *Matcher) starved(r *rule, seeded *plain.Node) *plain.Node {
	for _, n := range r.conditions {
		if n != seeded && n.Entry != nil && n.Kind != network.Not && len(n.Facts()) == 0 {
			return n
		}
	}
	return nil
}

// seed builds the instantiations that depend on a match at n, and adds or withdraws them.
func (m *Matcher) seed(r *rule, n *plain.Node, f *memory.Fact, add bool) {
	if empty := m.starved(r, n); empty != nil {
		m.Record.Event(trace.Skip, r.terminal.Drawn(), f.Step, trace.Step(empty.Entry.Node.ID))
		return
	}
	m.Record.Event(trace.Seed, r.terminal.Drawn(), f.Step, trace.Step(m.Network.Output(n.Join).ID))
	s := search{Net: m.Net, rule: r, seeded: n, seed: f, found: func(t *plain.Token) {
		if add {
			m.Store(&r.terminal.Left, t)
		} else {
			m.Take(&r.terminal.Left, t.Same)
		}
	}}
	s.run()
}

func (m *Matcher) refresh() {
	for _, r := range m.stale {
		m.rejoin(r)
	}
	m.stale = m.stale[:0]
}

// rejoin joins all of a rule's conditions, and brings the conflict set into line with the result.
func (m *Matcher) rejoin(r *rule) {
	set := &r.terminal.Left
	unconfirmed := make(map[*plain.Token]bool, len(set.Tokens))
	byHash := make(map[uint64][]*plain.Token, len(set.Tokens))
	for _, t := range set.Tokens {
		hash := match.Hash(t.Facts())
		unconfirmed[t], byHash[hash] = true, append(byHash[hash], t)
	}
	if m.starved(r, nil) == nil {
		m.Record.Event(trace.Seed, r.terminal.Drawn(), 0, 0)
		s := search{Net: m.Net, rule: r, found: func(t *plain.Token) {
			m.Count(r.terminal)
			alike := byHash[match.Hash(t.Facts())]
			if i := slices.IndexFunc(alike, t.Same); i >= 0 {
				delete(unconfirmed, alike[i])
			} else {
				m.Store(set, t)
			}
		}}
		s.run()
	}
	if len(unconfirmed) > 0 {
		m.Sift(set, func(t *plain.Token) bool { return unconfirmed[t] })
	}
}

// Output is part of match.Matcher.
func (m *Matcher) Output(j *network.Join) []*memory.Row { return m.Derived(j) }
