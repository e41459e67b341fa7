package debug

import (
	"context"
	"errors"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/retescope/retescope/engine/debug/internal/replay"
	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/trace"
)

// Assert adds facts, written in the program's language.
//
// Like Retract and Eval it takes effect between two firings: those around the
// cursor, or else after the firing that the cursor is in. It leaves the cursor after
// its last token, and is repeated when the program is replayed. If it fails or is
// cancelled, the session stays as it was.
func (s *Session) Assert(ctx context.Context, facts string) error {
	return s.verb(ctx, func(ctx context.Context) error {
		return s.intervene(ctx, replay.Intervention{Action: replay.Assert, Text: strings.TrimSpace(facts)})
	})
}

// Retract removes a fact.
func (s *Session) Retract(ctx context.Context, fact Fact) error {
	return s.verb(ctx, func(ctx context.Context) error {
		return s.intervene(ctx, replay.Intervention{Action: replay.Retract, Fact: fact.ID, Text: fact.Text})
	})
}

var runCommand = regexp.MustCompile(`(?i)^\(\s*run(?:\s+(\d{1,9})|\s+-\d+)?\s*\)$`)

// Eval carries out a command typed at the console. Its result appears in Console.
// The command (run) moves the cursor as Continue does, and also goes on after a halt.
func (s *Session) Eval(ctx context.Context, command string) error {
	return s.verb(ctx, func(ctx context.Context) error {
		command = strings.TrimSpace(command)
		run := runCommand.FindStringSubmatch(command)
		if run == nil {
			return s.intervene(ctx, replay.Intervention{Action: replay.Command, Text: command})
		}
		status := s.Status()
		if status.AtEnd {
			if err := s.intervene(ctx, replay.Intervention{Action: replay.Continue, Text: command}); err != nil {
				return err
			}
		}
		switch n, err := strconv.Atoi(run[1]); {
		case err != nil:
			return s.advance(ctx, ByToken, nil)
		case n > 0:
			return s.seekCycle(ctx, status.Cycle+n)
		default:
			return nil
		}
	})
}

// gapFor returns the gap at which to intervene, or -1 if the run has none. That
// is the one at or after the cursor, unless the firing in progress does not get there.
func (s *Session) gapFor(ctx context.Context, action replay.Action) (int, error) {
	at := s.view.cursor()
	for polls := 0; polls < patience && s.view.Gaps.Latest(math.MaxUint32) < max(at, 1) && !s.view.Waiting(); polls++ {
		if err := s.extend(ctx, func() bool { return true }); err != nil {
			return 0, err
		}
	}
	v := s.view
	gap := v.Gaps.UpTo(at) - 1
	if !v.Gaps.Has(at) && gap+1 < len(v.Gaps) {
		gap++
	}
	// An edit is meant to mend the firing that failed, so that has to happen again.
	if gap >= 0 && action == replay.Reload && len(v.Errors) > 0 && v.Errors[len(v.Errors)-1] <= v.Gaps[gap] {
		if failed := v.Errors[len(v.Errors)-1]; v.Fires.Latest(v.Gaps[gap]) < failed {
			gap = v.Gaps.UpTo(failed-1) - 1
		}
	}
	return gap, nil
}

func (s *Session) intervene(ctx context.Context, i replay.Intervention) error {
	gap, err := s.gapFor(ctx, i.Action)
	switch {
	case err != nil:
		return err
	case gap < 0 && s.view.State == replay.Asking:
		return errors.New("the program is still starting: answer its question first")
	case gap < 0:
		return errors.New("the program is still starting: run it further first")
	}
	return s.interveneAt(ctx, gap, i)
}

func (s *Session) interveneAt(ctx context.Context, gap int, i replay.Intervention) error {
	v := s.view
	i.At = v.PointOf(gap)
	index, script := v.AppliedBefore(gap), v.Script.Clone()
	if i.IsReload() {
		script.Drop(index, replay.Intervention.IsReload) // they would bring back older text
	}
	if gap == len(v.Gaps)-1 && index == len(v.Applied) && !v.Closed() && (v.State == replay.Between || v.State == replay.Ended) {
		return s.interveneNow(ctx, script, i)
	}
	fresh, err := s.rerun(script, v.Run)
	if err != nil {
		return err
	}
	outcome := fresh.Try(index, i)
	err = fresh.runUntil(ctx, func() bool { return outcome.Settled })
	if err = failure(err, outcome); err != nil {
		fresh.Close()
		return err
	}
	s.adopt(fresh, fresh.Len)
	return nil
}

// interveneNow uses the session's own machine, which waits at the right gap.
func (s *Session) interveneNow(ctx context.Context, script replay.Script, i replay.Intervention) error {
	v := s.view
	oldScript, oldHistory, allowance := v.Script, v.History, v.allowance()
	var outcome *replay.Outcome
	s.change(func() {
		v.Script = script
		outcome = v.Try(len(v.Applied), i)
	})
	var err error
	for err == nil && !outcome.Settled {
		s.change(func() { v.Advance(func() bool { return outcome.Settled }) })
		if !outcome.Settled {
			if err = ctx.Err(); v.weight() >= allowance {
				err = errors.New("the command was given up, since it does not seem to end")
			}
		}
	}
	if err = failure(err, outcome); err == nil {
		return s.seek(context.WithoutCancel(ctx), v.Len)
	}
	s.change(func() {
		if v.Script = oldScript; !outcome.Settled || v.Len != oldHistory.Len {
			v.Rewind(oldScript, oldHistory)
		}
	})
	return err
}

// failure returns why an intervention has not taken place, or nil.
func failure(interruption error, outcome *replay.Outcome) error {
	if e, ok := errors.AsType[*eval.Error](outcome.Err); ok {
		return errors.New(machine.Diagnose(e).Message)
	}
	switch {
	case outcome.Settled:
		return outcome.Err
	case interruption != nil:
		return interruption
	default:
		return errors.New("the run did not get to this moment again; does it read a file that has changed?")
	}
}

// Answer gives a line to the read at the cursor, and moves the cursor past it. If
// that read had an answer already, the later answers and commands are forgotten.
func (s *Session) Answer(ctx context.Context, line string) error {
	return s.verb(ctx, func(ctx context.Context) error {
		return s.answer(ctx, replay.Answer{Line: strings.ToValidUTF8(line, "\uFFFD")})
	})
}

// AnswerEOF is Answer for the end of input.
func (s *Session) AnswerEOF(ctx context.Context) error {
	return s.verb(ctx, func(ctx context.Context) error { return s.answer(ctx, replay.Answer{End: true}) })
}

func (s *Session) answer(ctx context.Context, answer replay.Answer) error {
	v := s.view
	s.mu.Lock()
	index, answered := v.answeredRead()
	s.mu.Unlock()
	switch {
	case v.asking():
		s.change(func() { v.Script.Answers = append(v.Script.Answers, answer) })
		return s.seek(ctx, v.Len+1)
	case !answered:
		return errors.New("the program asks nothing at this step")
	}
	at, script := v.Reads[index], v.Script.Clone()
	script.Answers = append(script.Answers[:index], answer)
	script.Drop(v.AppliedBefore(v.Gaps.UpTo(at)), func(i replay.Intervention) bool { return !i.IsReload() })
	fresh, err := s.rerun(script, v.Run)
	if err != nil {
		return err
	}
	if err := fresh.runUntil(ctx, func() bool { return fresh.Len > at }); err != nil {
		fresh.Close()
		return err
	}
	s.adopt(fresh, at+1)
	return nil
}

func (v *view) asking() bool { return v.cursor() == v.Len && v.State == replay.Asking && v.Waiting() }

// answeredRead returns the index of the answered read at the cursor or just after it.
func (v *view) answeredRead() (index int, ok bool) {
	if v.asking() {
		return 0, false
	}
	at := v.cursor()
	if v.Log.At(at).Kind == trace.Input {
		return v.Reads.UpTo(at-1) - 1, true
	}
	index, ok = slices.BinarySearch(v.Reads, at)
	return index, ok && index < len(v.Script.Answers)
}
