package debug

import (
	"bytes"
	"context"
	"errors"

	"github.com/retescope/retescope/engine/debug/internal/replay"
	"github.com/retescope/retescope/trace"
)

// A Mode is a way to reload a program.
type Mode uint8

// The modes.
const (
	// Replay starts afresh, repeats the recorded inputs and returns to the same cycle.
	Replay Mode = iota
	// KeepFacts swaps the rules at the cursor. Working memory stays, and so do
	// the memories and the refraction of the rules that have not changed.
	KeepFacts
)

// patience is the number of polls, each of a few thousand units of work, that a
// firing gets to finish when nobody has asked to wait for it.
const patience = 250

// rerun returns a view of a new run, whose files have been loaded before.
func (s *Session) rerun(script replay.Script, earlier *replay.Run) (*view, error) {
	run, p, diagnostics := replay.New(s.config, script, earlier)
	if run == nil {
		return nil, firstError(s.describe(p.Sources, diagnostics))
	}
	return s.newView(run), nil
}

// adopt makes a view the session's, with its cursor at a step.
func (s *Session) adopt(v *view, at trace.Step) {
	v.state.Seek(at)
	s.change(func() {
		if s.view != nil {
			s.view.Close()
			v.inherit(s.view)
		}
		s.view, s.unloaded = v, nil
	})
}

// Restart forgets the history, the answers and all that was done by hand.
func (s *Session) Restart(ctx context.Context) error {
	return s.verb(ctx, func(context.Context) error {
		fresh, err := s.rerun(replay.Script{Paths: s.paths, Files: s.view.Script.Latest()}, nil)
		if err == nil {
			fresh.begin()
			s.adopt(fresh, 0)
		}
		return err
	})
}

// begin runs the machine far enough for the network to be there.
func (v *view) begin() {
	started := func() bool { return len(v.Gaps) > 0 || v.Polls > patience }
	for !started() && !v.Waiting() {
		v.Advance(started)
	}
}

// Reload reads the files again. If that fails, the last good program stays, and Problems says why.
func (s *Session) Reload(ctx context.Context, mode Mode) error {
	return s.inTurn(ctx, func(ctx context.Context) error {
		if err := s.config.Options.Validate(); err != nil {
			s.change(func() { s.problems = []Problem{{Message: err.Error()}} })
			return err
		}
		if s.Recorded() {
			return s.restore()
		}
		s.disk.forget()
		before := s.Network()
		var err error
		if mode == KeepFacts && s.view != nil && len(s.view.Gaps) > 0 && s.view.cursor() > 0 {
			err = s.keepFacts(ctx)
		} else {
			err = s.replay(ctx, replay.Files{})
		}
		if after := s.Network(); err == nil || after != before {
			s.change(func() { s.changed = newKeys(before, after) })
		}
		return err
	})
}

func (s *Session) keepFacts(ctx context.Context) error {
	files := replay.Files{}
	p, diagnostics := s.config.Check(s.paths, files)
	if err := s.noteLoad(p, diagnostics); err != nil {
		return err
	}
	for path, old := range s.view.Script.Latest() {
		if data, ok := files[path]; ok && bytes.Equal(data, old) {
			files[path] = old // the script keeps the files of every edit
		}
	}
	s.goal = nil
	gap, err := s.gapFor(ctx, replay.Reload)
	if err == nil && (gap < 0 || p.Language != s.view.Machine.Program.Language) {
		return s.replay(ctx, files) // there are no facts that could be kept
	} else if err == nil {
		err = s.interveneAt(ctx, gap, replay.Intervention{Action: replay.Reload, Files: files})
	}
	s.change(func() {
		// The check numbered the files from 1, but in the run they follow the earlier ones.
		for i := range s.problems {
			if span := &s.problems[i].Span; err != nil {
				*span = trace.Span{}
			} else if span.File != 0 {
				span.File += s.view.Loads[len(s.view.Loads)-1].File - 1
			}
		}
		if err != nil && errors.Is(err, ctx.Err()) {
			s.problems = append(s.problems, Problem{Message: "the edit was not loaded: that was interrupted; reload to try again"})
		} else if err != nil {
			s.problems = append(s.problems, Problem{Message: "the edit was not loaded: " + err.Error()})
		}
	})
	return err
}

// A bookmark is a cursor position that can be found again in the run of an edited program.
type bookmark struct {
	cycle, applied int        // the firings and the interventions up to it
	offset         trace.Step // from the last firing, if it is in the middle of a cycle
	middle         bool
	tip            bool // nothing follows it: it is the end, or a question
	polls          int  // that the longest cycle took
}

func (v *view) bookmark() *bookmark {
	at := v.cursor()
	b := &bookmark{cycle: v.Fires.UpTo(at), offset: at - v.Fires.Latest(at), polls: v.LongestCycle}
	b.tip = at == v.Len && v.Waiting() && at > 0
	b.middle = !b.tip && !v.Gaps.Has(at)
	b.applied = v.AppliedBefore(v.Gaps.UpTo(max(at, 1) - 1))
	return b
}

// find runs the machine up to a bookmark, and returns its step. It gives up on a
// cycle that takes far longer than any did before, since that may never end.
func (v *view) find(ctx context.Context, b *bookmark) (trace.Step, error) {
	v.begin()
	if b.middle && b.offset == 0 && b.cycle == 0 {
		return 0, nil
	}
	gap := func() int {
		if b.applied == 0 {
			return v.FirstGap(b.cycle)
		} else if b.applied > len(v.Applied) {
			return len(v.Gaps)
		}
		return max(v.FirstGap(b.cycle), v.Applied[b.applied-1]+1)
	}
	stuck := func() bool { return v.Polls > 2*b.polls+patience }
	err := v.runUntil(ctx, func() bool { return gap() < len(v.Gaps) || stuck() })
	at := v.Len
	if gap() < len(v.Gaps) {
		at = v.Gaps[gap()]
	}
	switch {
	case err != nil:
	case b.middle && b.cycle == 0:
		at = min(at, b.offset)
	case b.middle && b.cycle <= len(v.Fires):
		at = min(at, v.Fires[b.cycle-1]+b.offset)
	case b.tip:
		// The end stays the end, unless the edit has given the rules more to do.
		fired := v.Fires.UpTo(at)
		err = v.runUntil(ctx, func() bool { return len(v.Fires) > fired || stuck() })
		if len(v.Fires) == fired {
			at = v.Len
		}
	}
	return at, err
}

// replay starts afresh with the files as they are now. If it is cancelled the new
// program stays, and the next replay heads for the same place.
func (s *Session) replay(ctx context.Context, files replay.Files) error {
	script, goal := replay.Script{Paths: s.paths}, &bookmark{middle: true}
	var earlier *replay.Run
	if v := s.view; v != nil {
		script, goal, earlier = v.Script.Clone(), v.bookmark(), v.Run
		// The reloads that kept facts are superseded, and no longer count.
		for _, i := range script.Interventions[:goal.applied] {
			if i.IsReload() {
				goal.applied--
			}
		}
		script.Drop(0, replay.Intervention.IsReload)
	}
	if s.goal != nil {
		goal = s.goal
	}
	script.Files = files
	run, p, diagnostics := replay.New(s.config, script, earlier)
	if err := s.noteLoad(p, diagnostics); err != nil {
		return err
	}
	fresh := s.newView(run)
	s.change(func() { fresh.branchFrom(s.view) })
	at, err := fresh.find(ctx, goal)
	if s.goal = nil; errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		s.goal = goal
	}
	s.adopt(fresh, at)
	return err
}

// newKeys returns the keys of the nodes that an edit has brought in. A first load brings in none.
func newKeys(before, after *trace.Network) map[uint64]bool {
	if len(before.Nodes) == 0 {
		return nil
	}
	keys := map[uint64]bool{}
	for _, n := range after.Nodes {
		keys[n.Key] = true
	}
	for _, n := range before.Nodes {
		delete(keys, n.Key)
	}
	return keys
}

// Changed returns the nodes that the latest reload brought in.
func (s *Session) Changed() []trace.NodeID {
	return read(s, func(v *view) []trace.NodeID {
		var ids []trace.NodeID
		for _, n := range v.atlas().Nodes {
			if s.changed[n.Key] {
				ids = append(ids, n.ID)
			}
		}
		return ids
	})
}
