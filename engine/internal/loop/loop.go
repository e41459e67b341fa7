// Package loop notices rules that keep firing because of what they have just done.
//
// It looks at the latest firings for a round that repeats: the same rules in the same
// order, each on facts that the round before made or also matched. Rules that work
// through older facts do not count, since those run out. If the facts of each round
// also have the same content, the run is back where it was and cannot end. If they
// differ, it may be counting towards an end, so the rules are searched for anything that
// looks at the values that change.
package loop

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
)

// Window is the number of firings that are worth looking at. It bounds a round at a third of that.
const Window = 3072

// MaxWeight bounds the Weight of the firings that are kept in memory together.
const MaxWeight = 1 << 19

// The rounds that it takes to be sure enough.
const (
	exactRounds    = 3
	changingRounds = 16
	randomRounds   = 200 // under the random strategy, where a rule that ends the loop may just be unlucky
)

// A Firing is what one firing matched and did.
type Firing struct {
	Cycle   int
	Branch  *network.Branch
	Matched []*memory.Fact // nil for a condition without a fact
	Added   []*memory.Fact
	Set     []Setting
	Size    int // of working memory afterwards
}

// A Setting is a new value of a global.
type Setting struct {
	FullName string
	Value    value.Value
}

// Weight is roughly the number of values that a firing keeps alive.
func (f *Firing) Weight() (weight int) {
	weigh := func(v value.Value) { weight += 1 + len(v.Items()) + len(v.Text())/16 }
	for _, fact := range f.Added {
		weight++
		for _, v := range fact.Slots {
			weigh(v)
		}
	}
	for _, s := range f.Set {
		weigh(s.Value)
	}
	return weight
}

// A Verdict says how sure it is that a loop never ends.
type Verdict uint8

// The verdicts.
const (
	Exact     Verdict = iota // every round is the same
	Unchecked                // values change, and nothing looks at them
	Checked                  // something may end it
)

// A Loop is a round of firings that repeats.
type Loop struct {
	Verdict Verdict
	Round   []Turn // the latest
	Rounds  int    // that were seen
	Changes []Change
	// Guard is the rule that may end a Checked loop. Outside is set if that is by input or chance.
	Guard   *network.Rule
	Outside bool
}

// A Turn is one firing of a round.
type Turn struct {
	*Firing
	// Fed is the newest matched fact that the loop itself made, if any, and Maker the rule that did.
	Fed   *memory.Fact
	Maker *network.Rule
}

// A Change is a value that differs from round to round: in a fact, or else in a global.
type Change struct {
	Fact   *memory.Fact
	Slot   int // an index of Slots, or memory.AllFields
	Global string
	Values [exactRounds]value.Value // in the latest rounds
}

// Find returns the loop that the last of some consecutive firings are in, or nil.
func Find(firings []Firing, rules []*network.Rule, strategy program.Strategy) *Loop {
	h := newHistory(firings)
	for _, exact := range []bool{true, false} {
		least := changingRounds
		if strategy == program.Random {
			least = randomRounds
		} else if exact {
			least = exactRounds
		}
		for period := 1; period*exactRounds <= len(firings); period++ {
			// Long rounds cannot be seen as often as short ones.
			if rounds := h.rounds(period, exact); rounds >= min(least, Window/period) && rounds >= exactRounds {
				l := &Loop{Round: h.turns(period), Rounds: rounds, Changes: h.changes(period)}
				l.judge(rules)
				return l
			}
		}
	}
	return nil
}

// Rules returns the rules of the round, each once.
func (l *Loop) Rules() (rules []*network.Rule) {
	for _, t := range l.Round {
		if !slices.Contains(rules, t.Branch.Rule) {
			rules = append(rules, t.Branch.Rule)
		}
	}
	return rules
}

type history struct {
	firings []Firing
	makers  [][]int // for each matched fact, the index of the firing that added it, or -1
}

func newHistory(firings []Firing) history {
	h, made := history{firings, make([][]int, len(firings))}, map[int]int{}
	for i, f := range firings {
		h.makers[i] = make([]int, len(f.Matched))
		for j, fact := range f.Matched {
			if h.makers[i][j] = -1; fact != nil {
				h.makers[i][j] = made[fact.ID] - 1
			}
		}
		for _, fact := range f.Added {
			made[fact.ID] = i + 1
		}
	}
	return h
}

// rounds counts how often the last firings have repeated with a period.
func (h history) rounds(period int, exact bool) int {
	i, fed := len(h.firings)-1, false
	for ; i >= period && h.repeats(i, period, exact); i-- {
		fed = fed || len(h.firings[i].Added) > 0
	}
	if !fed && !exact {
		return 0
	}
	return (len(h.firings) - 1 - i + period) / period
}

func (h history) repeats(i, period int, exact bool) bool {
	now, before := &h.firings[i], &h.firings[i-period]
	if now.Branch != before.Branch || now.Size < before.Size || len(now.Matched) != len(before.Matched) {
		return false
	}
	for j, fact := range now.Matched {
		if fact == nil {
			continue
		}
		other, maker := before.Matched[j], h.makers[i][j]
		renewed := maker >= 0 && maker >= i-period
		if !sameCuts(fact, other) && (exact || fact.ID == other.ID) || !renewed && fact.ID != other.ID || exact && !sameContent(fact, other) {
			return false
		}
	}
	return slices.EqualFunc(now.Added, before.Added, func(a, b *memory.Fact) bool { return a.Type == b.Type && (!exact || sameContent(a, b)) }) &&
		(!exact || slices.EqualFunc(now.Set, before.Set, func(a, b Setting) bool { return a.FullName == b.FullName && a.Value.Equal(b.Value) }))
}

func sameContent(a, b *memory.Fact) bool { return value.EqualAll(a.Slots, b.Slots) }

func sameCuts(a, b *memory.Fact) bool {
	return a.Split == nil || b.Split == nil || slices.Equal(a.Split.Cuts, b.Split.Cuts)
}

func (h history) turns(period int) []Turn {
	turns := make([]Turn, period)
	for k := range turns {
		i, latest := len(h.firings)-period+k, -1
		turns[k].Firing = &h.firings[i]
		for j, maker := range h.makers[i] {
			if maker > latest && maker >= i-period {
				latest, turns[k].Fed, turns[k].Maker = maker, h.firings[i].Matched[j].Whole(), h.firings[maker].Branch.Rule
			}
		}
	}
	return turns
}

// changes lists what the latest rounds have added or set differently.
func (h history) changes(period int) (changes []Change) {
	note := func(c Change, at func(*Firing) value.Value, i int) {
		for k := range c.Values {
			c.Values[k] = at(&h.firings[i-(exactRounds-1-k)*period])
		}
		if !c.Values[0].Equal(c.Values[1]) || !c.Values[1].Equal(c.Values[2]) {
			changes = append(changes, c)
		}
	}
	for i := len(h.firings) - period; i < len(h.firings); i++ {
		for j, fact := range h.firings[i].Added {
			if n := len(fact.Slots); n != len(h.firings[i-period].Added[j].Slots) || n != len(h.firings[i-2*period].Added[j].Slots) {
				note(Change{Fact: fact, Slot: memory.AllFields}, func(f *Firing) value.Value { return value.Multifield(f.Added[j].Slots) }, i)
				continue
			}
			for slot := range fact.Slots {
				note(Change{Fact: fact, Slot: slot}, func(f *Firing) value.Value { return f.Added[j].Slots[slot] }, i)
			}
		}
		for _, s := range h.firings[i].Set {
			note(Change{Global: s.FullName}, func(f *Firing) value.Value {
				if k := slices.IndexFunc(f.Set, func(other Setting) bool { return other.FullName == s.FullName }); k >= 0 {
					return f.Set[k].Value
				}
				return s.Value
			}, i)
		}
	}
	return changes
}
