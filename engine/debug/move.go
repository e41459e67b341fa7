package debug

import (
	"context"
	"fmt"
	"math"

	"github.com/retescope/retescope/engine/debug/internal/replay"
	"github.com/retescope/retescope/trace"
)

// A Unit is a size of step.
type Unit uint8

// The units. The cursor stops where one of them is complete.
const (
	ByToken  Unit = iota // one event: a token at one node, a selection, an action or an output
	ByChange             // one change to working memory with all its tokens, or one selection
	ByPhase              // the match, select or act phase of a cycle
	ByCycle              // one firing with all that follows from it
)

// A Phase is a part of the recognise-act cycle.
type Phase uint8

// The phases.
const (
	Idle   Phase = iota // outside the cycle: loading, a command, the end
	Match               // tokens move through the network
	Select              // an activation is chosen
	Act                 // the chosen rule's actions run
)

// stride is how far the cursor moves before readers get their turn.
const stride = 1 << 15

// Forward moves the cursor to the end of the next unit.
func (s *Session) Forward(ctx context.Context, by Unit) error {
	return s.verb(ctx, func(ctx context.Context) error {
		scanned := s.view.cursor()
		return s.pursue(ctx, func(v *view) (trace.Step, bool) {
			for limit := scanned + stride; scanned < limit && v.settled(scanned+1, by); {
				if scanned++; v.ends(scanned, by) {
					return scanned, true
				}
			}
			return scanned, false
		})
	})
}

// Back moves the cursor to the end of the previous unit.
func (s *Session) Back(ctx context.Context, by Unit) error {
	return s.verb(ctx, func(ctx context.Context) error {
		scanned := s.view.cursor()
		return s.pursue(ctx, func(v *view) (trace.Step, bool) {
			for range min(scanned, stride) {
				if scanned--; v.ends(scanned, by) {
					return scanned, true
				}
			}
			return scanned, scanned == 0
		})
	})
}

// Seek moves the cursor to a step, or as near as the run gets.
func (s *Session) Seek(ctx context.Context, to trace.Step) error {
	return s.verb(ctx, func(ctx context.Context) error { return s.seek(ctx, to) })
}

func (s *Session) seek(ctx context.Context, to trace.Step) error {
	return s.pursue(ctx, func(v *view) (trace.Step, bool) { return min(to, v.Len), v.settled(to, ByToken) })
}

// SeekCycle moves the cursor to the moment after n firings, or as near as the run gets.
func (s *Session) SeekCycle(ctx context.Context, n int) error {
	return s.verb(ctx, func(ctx context.Context) error { return s.seekCycle(ctx, n) })
}

func (s *Session) seekCycle(ctx context.Context, n int) error {
	return s.pursue(ctx, func(v *view) (trace.Step, bool) {
		if gap := v.FirstGap(n); gap < len(v.Gaps) {
			return v.Gaps[gap], true
		}
		return v.Len, false
	})
}

// Run moves the cursor on until the run ends or asks a question. Status shows its progress.
func (s *Session) Run(ctx context.Context) error {
	return s.verb(ctx, func(ctx context.Context) error { return s.seekCycle(ctx, math.MaxInt) })
}

// A search says how far the cursor may go in what is known of the run, and whether that is its goal.
type search func(*view) (to trace.Step, found bool)

// pursue moves the cursor and runs the machine in turns, until a search has found
// its goal or the run can go no further.
func (s *Session) pursue(ctx context.Context, look search) error {
	allowance := s.view.allowance()
	to, found := s.view.cursor(), false
	for {
		v, before := s.view, to
		if !found {
			s.mu.Lock()
			to, found = look(v)
			s.mu.Unlock()
		}
		for v.cursor() != to {
			if err := ctx.Err(); err != nil {
				return err
			}
			// Where the cursor has been there are snapshots, so any jump is short.
			v.reached = max(v.reached, v.cursor())
			s.change(func() { v.state.Seek(min(to, v.reached+stride)) })
		}
		if found || to == v.Len && v.Waiting() {
			return nil
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		s.mu.giveWay()
		if to != before {
			continue // the search may get further in what is known
		}
		if v.weight() >= allowance {
			return fmt.Errorf("paused after %d steps, before the history fills the memory and the disk; does a rule fire without end?", v.Len)
		}
		if err := s.extend(ctx, func() bool {
			if !found {
				to, found = look(v)
			}
			return found
		}); err != nil {
			return err
		}
	}
}

// extend runs the machine for one slice, or to a gap where stop is true.
func (s *Session) extend(ctx context.Context, stop func() bool) error {
	v := s.view
	if !v.Closed() {
		s.change(func() { v.Advance(stop) })
		return nil
	}
	// A failed intervention has spoilt the machine, so another has to catch up with it.
	fresh, err := s.rerun(v.Script.Clone(), v.Run)
	if err != nil {
		return err
	}
	if err := fresh.runUntil(ctx, func() bool { return fresh.Len >= v.Len && len(fresh.Gaps) >= len(v.Gaps) }); err != nil {
		fresh.Close()
		return err
	}
	s.adopt(fresh, v.cursor())
	return nil
}

// runUntil runs the machine of a view that is not yet the session's.
func (v *view) runUntil(ctx context.Context, done func() bool) error {
	for !done() && !v.Waiting() {
		if err := ctx.Err(); err != nil {
			return err
		}
		v.Advance(done)
	}
	return nil
}

// stepAllowance is how much one move may add to the history, so that an endless rule comes to a stop.
// The log goes to disk, but its indexes stay in memory, at about five bytes a step.
const stepAllowance = 100_000_000

// weight measures the history in steps, of which one takes as much room as four bytes of output.
func (v *view) weight() int64 { return int64(v.Len) + int64(v.TextBytes)/4 }

// allowance returns the weight at which a move gives up. The next move gets as much again, until the log is full.
func (v *view) allowance() int64 { return v.weight() + stepAllowance }

// settled reports whether enough is known to put the cursor on a step: what
// becomes of a token, and whether a unit ends, shows in the step after it.
func (v *view) settled(step trace.Step, by Unit) bool {
	if step != v.Len || step == 0 {
		return step < v.Len || step == 0
	}
	return v.State != replay.Polled || by == ByToken && !moves(v.Log.At(step).Kind)
}

// ends reports whether a unit is complete after a step.
func (v *view) ends(step trace.Step, by Unit) bool {
	if by == ByToken || step == v.Len || v.Gaps.Has(step) {
		return true
	}
	kind := v.Log.At(step).Kind
	switch by {
	case ByChange:
		announces := kind == trace.Act || kind == trace.Command || kind == trace.Reset || kind == trace.Define
		return !v.follows(step+1) && (!announces || v.Log.At(step+1).Kind == kind)
	case ByPhase:
		return v.phase(step) != v.phase(step+1)
	default:
		return false
	}
}

// moves reports whether a kind of event is a token's arrival at a node.
func moves(kind trace.Kind) bool {
	return trace.Assert <= kind && kind <= trace.Expire || kind == trace.Scratch || kind == trace.ScratchRight || kind == trace.Search
}

// follows reports whether a step is among the consequences of a change.
func (v *view) follows(step trace.Step) bool {
	switch kind := v.Log.At(step).Kind; kind {
	case trace.Assert, trace.Retract:
		return false
	case trace.Rank, trace.Support:
		return true
	case trace.Output, trace.Bind:
		next := v.Log.At(v.pastEffects(step)).Kind
		return moves(next) && next != trace.Assert && next != trace.Retract
	case trace.Focus:
		return v.Log.At(step-1).Kind == trace.Activate && !v.Gaps.Has(step-1)
	default:
		return moves(kind) || upkeep(kind)
	}
}

// pastEffects returns the first step from one on that is not what a test with side effects can put between two tokens.
func (v *view) pastEffects(step trace.Step) trace.Step {
	const most = 64
	for range most {
		if kind := v.Log.At(step).Kind; kind != trace.Output && kind != trace.Bind {
			break
		}
		step++
	}
	return step
}

// firing returns the Fire whose actions a step belongs to, or 0.
func (v *view) firing(step trace.Step) trace.Step {
	if fire := v.Fires.Latest(step); fire > 0 && v.Gaps.Latest(step-1) < fire {
		return fire
	}
	return 0
}

func (v *view) phase(step trace.Step) Phase {
	kind := v.Log.At(step).Kind
	switch {
	case kind == trace.Fire && v.Machine.Chains(): // LFA's cycle has two phases
		return Act
	case kind == trace.Fire:
		return Select
	case v.follows(step) || chains(kind):
		return Match
	case v.firing(step) != 0:
		return Act
	case moves(kind) || kind == trace.Ready || kind == trace.Duplicate:
		return Match
	case kind == trace.Unfocus && v.Gaps.Has(step-1):
		return Select
	default:
		return Idle
	}
}
