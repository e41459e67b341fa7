// Package contest measures matchers on the same changes to working memory.
//
// The default matcher drives a run. A tee hands each change also to the matcher under
// test, whose activations never fire, and compares the two conflict sets after it. So
// the changes do not depend on how that matcher would break ties.
package contest

import (
	"github.com/retescope/retescope/engine/internal/agenda"
	"github.com/retescope/retescope/engine/internal/match"
	"github.com/retescope/retescope/engine/internal/match/rete"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/trace"
)

// A tee is the driving matcher, with another in its shadow.
type tee struct {
	match.Matcher
	shadow         match.Matcher
	driven, tested digest

	changes  int
	history  uint64 // a hash of the changes
	parted   int    // the first change after which the conflict sets differed, or 0
	watch    stopwatch
	inShadow bool // stays set if the matcher under test fails
}

func (t *tee) init(config match.Config, tested func(match.Config) match.Matcher) match.Matcher {
	t.driven.Listener, t.tested.Listener = config.Listener, new(deaf)
	config.Listener = &t.driven
	t.Matcher = rete.New(config)
	config.Listener = &t.tested
	t.shadow = tested(config)
	return t
}

func (t *tee) both(do func(match.Matcher)) {
	do(t.Matcher)
	t.watch.start()
	t.inShadow = true
	do(t.shadow)
	t.inShadow = false
	if t.watch.stop(); t.parted == 0 && t.driven.sum != t.tested.sum {
		t.parted = max(t.changes, 1)
	}
}

func (t *tee) note(f *memory.Fact) {
	t.changes++
	t.history = value.Mix(value.Mix(t.history, uint64(f.ID)), uint64(f.Type.ID))
}

func (t *tee) Start()                  { t.both(match.Matcher.Start) }
func (t *tee) Stop()                   { t.both(match.Matcher.Stop) }
func (t *tee) Grow(rule *network.Rule) { t.both(func(m match.Matcher) { m.Grow(rule) }) }

func (t *tee) Shrink(removed []*network.Join) { t.both(func(m match.Matcher) { m.Shrink(removed) }) }

func (t *tee) Add(f *memory.Fact) {
	t.note(f)
	t.both(func(m match.Matcher) { m.Add(f) })
}

func (t *tee) Remove(f *memory.Fact) {
	t.note(f)
	t.both(func(m match.Matcher) { m.Remove(f) })
}

func (t *tee) Failing() *network.Node {
	if t.inShadow {
		return t.shadow.Failing()
	}
	return t.Matcher.Failing()
}

// A digest keeps a hash of a conflict set that does not depend on its order.
type digest struct {
	match.Listener
	sum uint64
}

func hash(terminal *network.Join, row *memory.Row) uint64 {
	return value.Mix(match.Hash(row), uint64(terminal.ID))
}

func (d *digest) Activate(terminal *network.Join, row *memory.Row, step trace.Step) *agenda.Activation {
	d.sum += hash(terminal, row)
	return d.Listener.Activate(terminal, row, step)
}

func (d *digest) Deactivate(a *agenda.Activation) {
	d.sum -= hash(a.Terminal, a.Row)
	d.Listener.Deactivate(a)
}

// A deaf listener has no agenda.
type deaf struct{ spare []*agenda.Activation }

func (d *deaf) Activate(terminal *network.Join, row *memory.Row, _ trace.Step) *agenda.Activation {
	if len(d.spare) == 0 {
		return &agenda.Activation{Terminal: terminal, Row: row}
	}
	a := d.spare[len(d.spare)-1]
	d.spare, a.Terminal, a.Row = d.spare[:len(d.spare)-1], terminal, row
	return a
}

func (d *deaf) Deactivate(a *agenda.Activation) { d.spare = append(d.spare, a) }
func (d *deaf) Unsupport(*memory.Row)           {}
