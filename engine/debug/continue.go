package debug

import (
	"context"

	"github.com/retescope/retescope/engine/debug/internal/tally"
	"github.com/retescope/retescope/engine/internal/loop"
	"github.com/retescope/retescope/trace"
)

// loopDistance is the most firings between two looks for a loop.
const loopDistance = 1 << 16

// Continue is Run that stops at the next breakpoint, and once in a loop that does not seem to end.
func (s *Session) Continue(ctx context.Context) error {
	return s.verb(ctx, func(ctx context.Context) error { return s.advance(ctx, ByToken, nil) })
}

// Play is Forward that stops early where Continue would.
func (s *Session) Play(ctx context.Context, by Unit) error {
	return s.verb(ctx, func(ctx context.Context) error {
		return s.advance(ctx, by, func(v *view, step trace.Step) bool { return v.ends(step, by) })
	})
}

// Reverse moves the cursor back to the previous breakpoint, or to the start.
func (s *Session) Reverse(ctx context.Context) error {
	return s.verb(ctx, func(ctx context.Context) error {
		c := s.newScout()
		return s.pursue(ctx, func(v *view) (trace.Step, bool) {
			c.rearm(v)
			for range min(c.at, stride) {
				c.count(v.Log.At(c.at), -1)
				if c.at--; c.breaks(v, v.Log.At(c.at)) {
					return c.at, true
				}
			}
			return c.at, c.at == 0
		})
	})
}

// Stopped says why Continue, Reverse or Play stopped at the cursor, with the Status
// "breakpoint" or "loop". Anywhere else it is the zero Explanation.
func (s *Session) Stopped() Explanation {
	return read(s, func(v *view) (stop Explanation) {
		if m := &s.monitor; m.stoppedIn == v && m.stoppedAt == v.cursor() {
			stop = m.stop
		}
		return stop
	})
}

// A scout goes through the log ahead of the cursor, looking for a reason to stop.
type scout struct {
	session *Session
	at      trace.Step
	sizes
	traps []*trap // that are on
}

func (s *Session) newScout() *scout {
	return read(s, func(v *view) *scout {
		s.monitor.stoppedIn = nil
		c := &scout{session: s, at: v.cursor()}
		for id := range v.Machine.Network.Nodes {
			counts := v.state.Counts(trace.NodeID(id))
			c.nodes, c.waiting = append(c.nodes, counts), c.waiting+counts.Waiting
		}
		return c
	})
}

func (c *scout) rearm(v *view) {
	c.nodes = append(c.nodes, make([]trace.Counts, max(0, len(v.Machine.Network.Nodes)-len(c.nodes)))...)
	c.traps = c.traps[:0]
	if len(c.session.monitor.breakpoints) == 0 {
		return
	}
	for _, t := range c.session.armed(v) {
		if !t.Off && t.Trouble == "" {
			c.traps = append(c.traps, t)
		}
	}
}

func (c *scout) count(e trace.Event, sign int32) {
	tally.Apply(&c.nodes[e.Node], e.Kind, sign)
	c.waiting += sign * e.Kind.Change().Waiting
}

func (s *Session) advance(ctx context.Context, by Unit, arrived func(*view, trace.Step) bool) error {
	c := s.newScout()
	cycle := read(s, func(v *view) int { return v.Fires.UpTo(c.at) })
	look := loop.NextLook(cycle, loopDistance)
	return s.pursue(ctx, func(v *view) (trace.Step, bool) {
		c.rearm(v)
		for limit := c.at + stride; c.at < limit && v.settled(c.at+1, by); {
			c.at++
			e := v.Log.At(c.at)
			if c.count(e, 1); c.breaks(v, e) {
				return c.at, true
			}
			if e.Kind == trace.Fire {
				if cycle++; cycle == look {
					if look = loop.NextLook(cycle, loopDistance); c.loops(v, cycle) {
						return c.at, true
					}
				}
			}
			if arrived != nil && arrived(v, c.at) {
				return c.at, true
			}
		}
		return c.at, false
	})
}

func (c *scout) stop(v *view, why Explanation) bool {
	m := &c.session.monitor
	m.stop, m.stoppedIn, m.stoppedAt = why, v, c.at
	return true
}

func (c *scout) breaks(v *view, e trace.Event) bool {
	for _, t := range c.traps {
		if t.springs(v, c.at, e, &c.sizes) {
			why := say("Stopped at a breakpoint: " + code(t.Text) + ".")
			why.Status = "breakpoint"
			return c.stop(v, why)
		}
	}
	return false
}

func (c *scout) loops(v *view, cycle int) bool {
	l, m := v.loopBefore(cycle), &c.session.monitor
	if l == nil || l.Verdict == loop.Checked {
		return false
	}
	key := loopKey(l)
	if reported, known := m.loops[key]; known && reported < cycle {
		return false
	}
	if m.loops == nil {
		m.loops = map[string]int{}
	}
	m.loops[key] = cycle
	return c.stop(v, v.wordLoop(l))
}
