package schema

// The paper numbers a schema once all the schemata that conclude its premises have
// numbers, and breaks a live cycle at one of its live nodes. Here that is one
// depth-first search from each conclusion back to its premises (Tarjan's), which
// finishes a factor after all that it depends on, and a cycle of factors at once.
// The schemata that conclude what has just been finished are a schema set.
//
// A factor is live if it is a leaf, has initial facts, or is concluded from live
// premises. The order in which schemata come alive is their order within a cycle,
// and a cycle among the factors that never do is dead.

import (
	"cmp"
	"slices"

	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/wording"
)

// A search finds the cycles of a graph of factors.
type search struct {
	sources func(*Factor) []*Factor
	finish  func(cycle []*Factor)
	marks   []int // by factor: 0 if unseen, the height of the stack with it on top, or -1 once finished
	stack   []*Factor
}

// visit returns the lowest place on the stack that f reaches.
func (s *search) visit(f *Factor) int {
	if mark := s.marks[f.Index]; mark > 0 {
		return mark
	} else if mark < 0 {
		return len(s.stack) + 1
	}
	s.stack = append(s.stack, f)
	own := len(s.stack)
	low := own
	s.marks[f.Index] = own
	for _, source := range s.sources(f) {
		low = min(low, s.visit(source))
	}
	if low == own {
		cycle := slices.Clone(s.stack[own-1:])
		s.stack = s.stack[:own-1]
		for _, member := range cycle {
			s.marks[member.Index] = -1
		}
		s.finish(cycle)
	}
	return low
}

// awaken returns which factors can get data, and for each schema that can fire, from 1, when it first can.
func (p *Plan) awaken(schemata []*Schema) (live []bool, turns map[*Schema]int) {
	live, turns = make([]bool, len(p.Factors)), map[*Schema]int{}
	lacking, waiting := map[*Schema]int{}, make([][]*Schema, len(p.Factors))
	for _, f := range p.Factors {
		live[f.Index] = f.Seeded || len(f.By) == 0
	}
	var ready []*Schema
	for _, s := range schemata {
		for _, premise := range s.Premises {
			if premise.Sense == Needed && !live[premise.Index] {
				waiting[premise.Index] = append(waiting[premise.Index], s)
				lacking[s]++
			}
		}
		if lacking[s] == 0 {
			ready = append(ready, s)
		}
	}
	for ; len(ready) > 0; ready = ready[1:] {
		turns[ready[0]] = len(turns) + 1
		for _, f := range ready[0].Conclusions {
			for _, s := range waiting[f.Index] {
				if lacking[s]--; lacking[s] == 0 {
					ready = append(ready, s)
				}
			}
			live[f.Index], waiting[f.Index] = true, nil
		}
	}
	return live, turns
}

func (p *Plan) markDead(schemata []*Schema) {
	var live []bool
	live, p.turns = p.awaken(schemata)
	s := search{marks: make([]int, len(p.Factors)), finish: p.bury, sources: func(f *Factor) (sources []*Factor) {
		for _, by := range f.By {
			for _, premise := range by.Premises {
				if premise.Sense == Needed && !live[premise.Index] {
					sources = append(sources, premise.Factor)
				}
			}
		}
		return sources
	}}
	for _, f := range p.Factors {
		if !live[f.Index] {
			s.visit(f)
		}
	}
}

// bury marks and reports some lifeless factors, if they are a cycle.
func (p *Plan) bury(cycle []*Factor) {
	var on []*Schema
	var rules, factors []string
	members := map[*Factor]bool{}
	slices.SortFunc(cycle, func(a, b *Factor) int { return a.Index - b.Index })
	for _, f := range cycle {
		members[f], factors = true, append(factors, f.String())
	}
	within := func(p Premise) bool { return p.Sense == Needed && members[p.Factor] }
	for _, f := range cycle {
		for _, s := range f.By {
			if slices.ContainsFunc(s.Premises, within) {
				f.Dead, s.Dead, on = true, true, append(on, s)
			}
		}
	}
	if on == nil {
		return
	}
	slices.SortFunc(on, func(a, b *Schema) int { return a.written - b.written })
	for _, s := range slices.Compact(on) {
		rules = append(rules, s.RuleNames()...)
	}
	first := on[0].Premises[slices.IndexFunc(on[0].Premises, within)]
	if len(cycle) == 1 {
		p.Problems.Warnf(first.Span, "dead cycle: %s can only follow from itself, so %s can never fire; "+
			"give it an initial fact, or a rule that does not need it", factors[0], some(rules))
	} else {
		p.Problems.Warnf(first.Span, "dead cycle: %s can only follow from one another, so %s can never fire; "+
			"give one of them an initial fact, or a rule that needs none of them", some(factors), some(rules))
	}
}

// some lists the first of some names.
func some(names []string) string {
	const most = 5
	if len(names) > most {
		names = append(names[:most-1:most-1], "others")
	}
	return wording.List(names)
}

func (s *Schema) uses() (all []Premise) {
	for _, b := range s.Bodies {
		all = append(all, b.Uses...)
	}
	return all
}

func (p *Plan) order(schemata []*Schema) {
	s := search{marks: make([]int, len(p.Factors)), finish: p.addSet}
	s.sources = func(f *Factor) (sources []*Factor) {
		for _, by := range f.By {
			for _, use := range by.uses() {
				sources = append(sources, use.Factor)
			}
		}
		return sources
	}
	for _, schema := range schemata {
		for _, f := range schema.Conclusions {
			s.visit(f)
		}
		if len(schema.Conclusions) == 0 {
			for _, premise := range schema.Premises {
				s.visit(premise.Factor)
			}
			schema.Set = &Set{Schemata: []*Schema{schema}}
			p.Sets = append(p.Sets, schema.Set)
		}
	}
	number := 0
	for _, schema := range p.Schemata() {
		if !schema.Dead {
			number++
			schema.Number, schema.Set.first, schema.Set.last = number, cmp.Or(schema.Set.first, number), number
		}
	}
}

// addSet places the schemata that conclude some factors. One with several conclusions goes with the first.
func (p *Plan) addSet(cycle []*Factor) {
	set := &Set{Factors: cycle}
	for _, f := range cycle {
		f.cycle = cycle[0].Index + 1
	}
	for _, f := range cycle {
		for _, s := range f.By {
			if s.Set == nil {
				s.Set, set.Schemata = set, append(set.Schemata, s)
				s.Recursive = slices.ContainsFunc(s.uses(), func(use Premise) bool { return use.cycle == f.cycle })
			}
		}
	}
	if len(set.Schemata) == 0 {
		return
	}
	// The ways into a cycle come first, and schemata that differ only in negations stay together.
	firsts, shapes := map[string]int{}, map[*Schema]string{}
	slices.SortFunc(set.Schemata, func(a, b *Schema) int { return a.written - b.written })
	for _, s := range slices.Backward(set.Schemata) {
		shapes[s] = unsigned(s)
		firsts[shapes[s]] = s.written
	}
	rank := func(s *Schema) int {
		switch {
		case !s.Recursive:
			return 0
		case len(cycle) == 1:
			return 1
		}
		return cmp.Or(p.turns[s], len(p.turns)+1)
	}
	slices.SortStableFunc(set.Schemata, func(a, b *Schema) int { return cmp.Or(rank(a)-rank(b), firsts[shapes[a]]-firsts[shapes[b]]) })
	switch {
	case len(cycle) > 1:
		set.Kind = LiveCycle
	case set.Schemata[len(set.Schemata)-1].Recursive:
		set.Kind = Recursive
	case len(firsts) > 1:
		set.Kind = Parallel
	case len(set.Schemata) > 1:
		set.Kind = Negation
	}
	p.Sets = append(p.Sets, set)
}

// unsigned is the form of a schema with its negations left out.
func unsigned(s *Schema) string {
	plain := make([]Premise, len(s.Premises))
	for i, p := range s.Premises {
		plain[i].Factor = p.Factor
	}
	return form(plain, s.Conclusions)
}

// checkNegation refuses each rule that negates a factor of its own cycle, which no order can complete before it.
func (p *Plan) checkNegation() {
	refused := map[*program.Rule]bool{}
	for _, s := range p.Schemata() {
		for _, b := range s.Bodies {
			for _, use := range b.Uses {
				i := slices.IndexFunc(s.Conclusions, func(f *Factor) bool { return f.cycle == use.cycle })
				if use.Sense != Negated || i < 0 || refused[b.Rule] {
					continue
				}
				refused[b.Rule] = true
				why := "it concludes " + use.Factor.String() + " itself"
				if !slices.Contains(s.Conclusions, use.Factor) {
					why = use.Factor.String() + " follows from its own conclusion " + s.Conclusions[i].String()
				}
				p.Problems.Errorf(use.Span, "lfa cannot run rule %s: this needs all of %s to be known first, but %s, "+
					"so the negation cannot be ordered; choose another matcher", b.Rule.Name, use.Factor, why)
			}
		}
	}
}
