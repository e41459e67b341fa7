// Package reorder looks for an order of a rule's conditions that stores less.
//
// How many tokens leave a join depends on the set of conditions up to it, and not on
// their order. So from each condition that may come first, the search keeps adding the
// one that gives the fewest, and measures each set once by matching it against the facts.
// A condition stays after those that bind what it only uses, so the rule keeps its matches.
package reorder

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/retescope/retescope/engine/debug/internal/probe"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
)

const (
	mostConditions = 64
	// MaxTokens bounds one measurement.
	MaxTokens = 2_000_000
	// effort bounds a search, in polls of a few thousand tokens each.
	effort = 5000
)

// A Proposal is an order of conditions with what it and the present one store.
type Proposal struct {
	Order []int // the present indexes
	// Now is 0 if the present order holds more than MaxTokens.
	Now, Then int
}

type set = uint64

type search struct {
	branch  *program.Branch
	facts   []*memory.Fact
	options probe.RigOptions
	binds   [][]string // by condition
	needs   [][]string
	after   []set
	sizes   map[set]int
	polls   int
}

var errSpent = errors.New("the search has had its time")

// Best returns the best order that it finds for some facts, or nil if it cannot measure any.
func Best(
	ctx context.Context, b *program.Branch, facts []*memory.Fact, language program.Language, globals func(string) value.Value,
) *Proposal {
	if len(b.Conditions) > mostConditions {
		return nil
	}
	s := &search{branch: b, facts: facts, sizes: map[set]int{}}
	s.options = probe.RigOptions{Language: language, Globals: globals, MaxPolls: effort, Poll: func() error {
		if s.polls++; s.polls > effort {
			return errSpent
		}
		return ctx.Err()
	}}
	s.relate()
	var best []int
	least := MaxTokens
	for _, first := range s.starts() {
		if order, cost := s.complete(first, least); order != nil {
			best, least = order, cost
		}
	}
	if best == nil {
		return nil
	}
	present := make([]int, len(b.Conditions))
	for i := range present {
		present[i] = i
	}
	p := &Proposal{Order: best, Now: s.stored(present), Then: s.stored(best)}
	if p.Then == 0 || ctx.Err() != nil {
		return nil
	}
	return p
}

// relate works out what has to come before each condition.
func (s *search) relate() {
	conditions := s.branch.Conditions
	s.binds, s.needs, s.after = make([][]string, len(conditions)), make([][]string, len(conditions)), make([]set, len(conditions))
	var bound []string
	for i, c := range conditions {
		used := c
		if c.Pattern != nil && c.Quantifier == program.Each {
			outline := c.Outline()
			s.binds[i], used = outline.Vars, &program.Condition{Test: &program.Block{Body: outline.Tests}}
		}
		s.needs[i] = slices.DeleteFunc(slices.Clone(bound), func(name string) bool { return !used.Mentions(name) })
		for earlier, other := range conditions[:i] {
			// A variable that is local to a negation must not be bound before it.
			captures := func(name string) bool { return !slices.Contains(s.needs[earlier], name) && other.Mentions(name) }
			if other.Quantifier != program.Each && slices.ContainsFunc(s.binds[i], captures) ||
				earlier < s.branch.Logical && i >= s.branch.Logical {
				s.after[i] |= 1 << earlier
			}
		}
		bound = append(bound, s.binds[i]...)
	}
}

func setOf(order []int) (all set) {
	for _, i := range order {
		all |= 1 << i
	}
	return all
}

func (s *search) mayFollow(order []int, i int) bool {
	unbound := func(name string) bool {
		return !slices.ContainsFunc(order, func(k int) bool { return slices.Contains(s.binds[k], name) })
	}
	placed := setOf(order)
	return placed&(1<<i) == 0 && s.after[i]&^placed == 0 && !slices.ContainsFunc(s.needs[i], unbound)
}

// extend adds a condition, and then every test that can be tried. Those keep their
// order, since one may guard the next against a value of the wrong type.
func (s *search) extend(order []int, next int) []int {
	order = append(slices.Clip(order), next)
	for i, c := range s.branch.Conditions {
		if c.Test != nil && !slices.Contains(order, i) {
			if !s.mayFollow(order, i) {
				break
			}
			order = append(order, i)
		}
	}
	return order
}

// starts returns the ways to begin, smallest first.
func (s *search) starts() (starts [][]int) {
	for i, c := range s.branch.Conditions {
		if (i == 0 || c.Pattern != nil && c.Quantifier == program.Each) && s.mayFollow(nil, i) {
			starts = append(starts, s.extend(nil, i))
		}
	}
	slices.SortStableFunc(starts, func(a, b []int) int { return s.size(a) - s.size(b) })
	return starts
}

// complete extends an order greedily, and gives up once its joins' results come to a limit.
func (s *search) complete(order []int, limit int) (whole []int, cost int) {
	for len(order) < len(s.branch.Conditions) {
		var best []int
		for i, c := range s.branch.Conditions {
			if c.Test == nil && s.mayFollow(order, i) {
				if longer := s.extend(order, i); best == nil || s.size(longer) < s.size(best) {
					best = longer
				}
			}
		}
		if best == nil || cost+s.size(best) >= limit {
			return nil, 0
		}
		order, cost = best, cost+s.size(best)
	}
	return order, cost
}

// size counts the matches of some conditions. Too many, or a failing test, count as very many.
func (s *search) size(order []int) int {
	size, known := s.sizes[setOf(order)]
	if !known {
		// A candidate with many more matches than there are facts is not worth counting to the end.
		if rig := s.match(order, min(MaxTokens, 20*len(s.facts)+50_000)); rig != nil {
			size = rig.Matches
		} else {
			size = math.MaxInt32
		}
		s.sizes[setOf(order)] = size
	}
	return size
}

func (s *search) stored(order []int) int {
	s.polls = 0
	if rig := s.match(order, MaxTokens); rig != nil {
		return rig.Stored()
	}
	return 0
}

func (s *search) match(order []int, most int) *probe.Rig {
	conditions := make([]*program.Condition, len(order))
	for place, i := range order {
		conditions[place] = s.branch.Conditions[i]
	}
	s.options.MaxTokens = most
	if rig := probe.NewRig(conditions, s.options); rig != nil && rig.Add(s.facts) {
		return rig
	}
	return nil
}
