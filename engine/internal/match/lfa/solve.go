package lfa

// A rule is tried by nested loops over its conditions, in their written order. Each
// loop runs over an index of the facts that fit its pattern, hashed by the variables
// that are bound already, which is brought up to date only when a rule needs it.
//
// A rule that has been tried before needs only the combinations with a fact that is
// newer than that try. This fails where a negated or existential condition has new
// data, so such a rule is tried in full, and remembers what it has fired on.

import (
	"encoding/binary"
	"slices"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/match"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/trace"
)

// A body is what the pass remembers of one rule.
type body struct {
	terminal   *network.Join
	joins      []*network.Join
	quantified []*network.Entry
	tried      bool
	seen       int // the number of the newest fact at the last try
	removals   int // that there had been by then
	fired      map[string]bool
	postponed  []*memory.Row
}

func newBody(terminal *network.Join) *body {
	b := &body{terminal: terminal, joins: chain(terminal.Parent, nil)}
	b.gather(b.joins, false)
	if len(b.quantified) > 0 {
		b.fired = map[string]bool{}
	}
	return b
}

// chain returns the joins after one, which may be nil, up to the last.
func chain(last, after *network.Join) (joins []*network.Join) {
	for j := last; j != after; j = j.Parent {
		if j.Kind != network.Start {
			joins = append(joins, j)
		}
	}
	slices.Reverse(joins)
	return joins
}

func (b *body) gather(joins []*network.Join, quantified bool) {
	for _, j := range joins {
		if j.Group != nil {
			b.gather(chain(j.Group, j.Parent), true)
		} else if j.Entry != nil && (quantified || !extends(j)) {
			b.quantified = append(b.quantified, j.Entry)
		}
	}
}

func extends(j *network.Join) bool { return j.Kind == network.First || j.Kind == network.Any }

func identity(row *memory.Row) string {
	var key []byte
	for ; row != nil; row = row.Parent {
		if f := row.Fact; f != nil {
			key = binary.AppendUvarint(key, uint64(f.ID))
			if f.Split != nil {
				for _, cut := range f.Split.Cuts {
					key = binary.AppendUvarint(key, uint64(cut))
				}
			}
		}
	}
	return string(key)
}

func (b *body) note(fired *memory.Row) {
	if b.fired != nil {
		b.fired[identity(fired)] = true
	}
}

// postpone keeps instantiations for the next try. Those that a new fact may have blocked are sought anew.
func (b *body) postpone(rows []*memory.Row) {
	if b.fired != nil {
		b.tried = false
	} else {
		b.postponed = rows
	}
}

// A solver finds the instantiations of rules.
type solver struct {
	config   *match.Config
	indexes  map[*network.Entry]*index
	reverse  map[*network.Join]*index      // of a first pattern, by the key of the join after it
	indexed  map[*memory.Type]*memory.Fact // the newest fact that the indexes have seen
	newest   int                           // the number of the newest fact
	removals int

	failing     *network.Node
	comparisons map[*network.Join]*int64
	held, peak  int // the entries of indexes; the most of those and of instantiations
}

func newSolver(config *match.Config) solver {
	return solver{
		config: config, newest: -1, comparisons: map[*network.Join]*int64{},
		indexes: map[*network.Entry]*index{}, reverse: map[*network.Join]*index{}, indexed: map[*memory.Type]*memory.Fact{},
	}
}

// A loop is one condition, ready to be tried.
type loop struct {
	*network.Join
	index       *index
	group       []loop
	comparisons *int64
	// last is set if no later loop has a new fact to offer.
	last bool
}

func (s *solver) loops(joins []*network.Join, seen int) []loop {
	loops, last := make([]loop, len(joins)), true
	for i, j := range slices.Backward(joins) {
		if s.comparisons[j] == nil {
			s.comparisons[j] = new(int64)
		}
		loops[i] = loop{Join: j, comparisons: s.comparisons[j], last: last}
		if j.Group != nil {
			loops[i].group = s.loops(chain(j.Group, j.Parent), seen)
		} else if j.Entry != nil {
			loops[i].index = s.index(j.Entry)
			last = last && (!extends(j) || loops[i].index.newest <= seen)
		}
	}
	return loops
}

// solve returns the instantiations of a rule that it has not returned before.
func (s *solver) solve(b *body) []*memory.Row {
	rows := slices.DeleteFunc(b.postponed, func(row *memory.Row) bool {
		return slices.ContainsFunc(row.AppendFacts(nil), func(f *memory.Fact) bool { return f != nil && f.Whole().Gone })
	})
	all := !b.tried || b.fired != nil && b.removals != s.removals ||
		slices.ContainsFunc(b.quantified, func(e *network.Entry) bool { return s.index(e).newest > b.seen })
	search := search{solver: s, seen: b.seen, found: func(row *memory.Row) bool {
		if len(b.fired) == 0 || !b.fired[identity(row)] {
			rows = append(rows, row)
			s.weigh(len(rows), b.terminal.Node)
		}
		return true
	}}
	if loops := s.loops(b.joins, b.seen); !all && len(loops) > 1 && loops[0].Kind == network.First && loops[1].Kind == network.Any && loops[1].last {
		search.pair(loops)
	} else {
		search.run(loops, nil, all)
	}
	b.tried, b.seen, b.removals, b.postponed = true, s.newest, s.removals, nil
	return rows
}

// weigh holds the indexes, and some instantiations, to the limit on tokens.
func (s *solver) weigh(instantiations int, at *network.Node) {
	if s.peak = max(s.peak, s.held+instantiations); s.held+instantiations > s.config.MaxTokens {
		s.failing = nil
		_, span := s.config.Network.User(at)
		if instantiations < s.held {
			eval.FailAt(span, "more than %d matches are held; does a rule add facts without end? (--max-tokens raises the limit)", s.config.MaxTokens)
		}
		eval.FailAt(span, "this matches in more than %d ways; do its patterns share no variable? (--max-tokens raises the limit)",
			s.config.MaxTokens)
	}
}

// A search goes through the ways in which conditions hold, until found returns false.
type search struct {
	*solver
	seen  int
	found func(*memory.Row) bool
}

// run extends a row, which is fresh if it need not get a fact newer than seen. It reports whether to go on.
func (s *search) run(loops []loop, row *memory.Row, fresh bool) bool {
	if len(loops) == 0 {
		return !fresh || s.found(row)
	}
	l := &loops[0]
	if !extends(l.Join) {
		return !fresh && l.last || !s.passes(l, row) || s.run(loops[1:], &memory.Row{Parent: row}, fresh)
	}
	facts := s.candidates(l, row)
	if !fresh && l.last {
		facts = since(facts, s.seen)
	}
	for _, f := range facts {
		if s.matches(l, row, f) && !s.run(loops[1:], &memory.Row{Parent: row, Fact: f}, fresh || f.ID > s.seen) {
			return false
		}
	}
	return true
}

// pair is run for a rule whose new facts are all at its first two patterns, as is usual in a
// recursion. It looks up the first pattern's old facts from the second's new ones, and so does not scan them.
func (s *search) pair(loops []loop) {
	first, second := &loops[0], &loops[1]
	for _, f := range since(second.index.all, s.seen) {
		for _, left := range s.partners(first, second, f) {
			if left.ID > s.seen {
				break
			} else if row := (&memory.Row{Fact: left}); s.matches(second, row, f) {
				s.run(loops[2:], &memory.Row{Parent: row, Fact: f}, true)
			}
		}
	}
	for _, f := range since(first.index.all, s.seen) {
		s.run(loops[1:], &memory.Row{Fact: f}, true)
	}
}

// passes tries a test, or a negated or existential condition.
func (s *search) passes(l *loop, row *memory.Row) bool {
	var some bool
	switch {
	case l.Kind == network.Filter:
		return s.matches(l, row, nil)
	case l.Group != nil:
		inner := search{solver: s.solver, found: func(*memory.Row) bool { return false }}
		some = !inner.run(l.group, row, true)
	default:
		some = slices.ContainsFunc(s.candidates(l, row), func(f *memory.Fact) bool { return s.matches(l, row, f) })
	}
	return some == (l.Kind == network.Exists)
}

func (s *solver) matches(l *loop, row *memory.Row, f *memory.Fact) bool {
	context := s.config.Context
	context.Tick()
	*l.comparisons++
	for _, c := range l.Compares {
		if row.Up(c.Up).Fact.Slots[c.LeftSlot].Equal(f.Slots[c.RightSlot]) != c.Equal {
			return false
		}
	}
	if l.Test == nil {
		return true
	}
	context.Left, context.Right, s.failing = row, f, l.Node
	return l.Test(context)
}

// Output is part of match.Matcher. LFA keeps no partial matches, so it works them out.
func (s *solver) Output(j *network.Join) (rows []*memory.Row) {
	search := search{solver: s, found: func(row *memory.Row) bool {
		rows = append(rows, row)
		s.weigh(len(rows), s.config.Network.Output(j))
		return true
	}}
	search.run(s.loops(chain(j, nil), s.newest), nil, true)
	return rows
}

// Failing is part of match.Matcher.
func (s *solver) Failing() *network.Node { return s.failing }

// Stats is part of match.Matcher.
func (s *solver) Stats() match.Stats {
	stats := match.Stats{Tokens: s.held, PeakTokens: s.peak, ByNode: map[trace.NodeID]int64{}}
	for j, n := range s.comparisons {
		if *n > 0 && j.Node != nil && j.Kind != network.Filter {
			stats.Comparisons += *n
			stats.ByNode[j.Node.ID] = *n
		}
	}
	return stats
}
