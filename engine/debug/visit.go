package debug

import (
	"context"
	"errors"
	"slices"

	"github.com/retescope/retescope/engine/debug/internal/lesson"
	"github.com/retescope/retescope/engine/debug/internal/replay"
	"github.com/retescope/retescope/trace"
)

// horizon is how many steps are searched for a moment that a lesson names, since a run may have no end.
const horizon = 1_000_000

// A Sight is what a stop asks to be looked at. Each part may be zero.
type Sight struct {
	Node trace.NodeID
	Rule trace.RuleID
	Fact Fact
}

// Visit moves the cursor to a stop. So that its text is true, what was done by hand is
// forgotten, and the matcher and the strategy become the stop's own or else those that the
// session was opened with. An error about the stop gives its place in the lesson.
func (s *Session) Visit(ctx context.Context, stop LessonStop) (Sight, error) {
	sight, err := s.visit(ctx, stop.written)
	if fault := (stopError{}); errors.As(err, &fault) {
		err = errors.New(read(s, func(v *view) string { return v.Machine.Program.Sources.Format(fault.Diagnostic) }))
	}
	return sight, err
}

func (s *Session) visit(ctx context.Context, stop lesson.Stop) (sight Sight, err error) {
	err = s.verb(ctx, func(ctx context.Context) error { return s.rewind(ctx, stop) })
	for _, move := range stop.Moves {
		if err == nil {
			err = s.follow(ctx, move)
		}
	}
	if n := len(stop.Moves); err == nil && n > 0 && stop.Moves[n-1].Verb == lesson.Type && stop.Pane.Text != "console" {
		err = s.Seek(ctx, read(s, (*view).beforeReply))
	}
	if err != nil {
		return sight, err
	}
	if sight.Node, err = s.nodeNamed(stop.Node); err != nil {
		return sight, err
	}
	rule, err := s.ruleNamed(stop.Rule)
	if sight.Rule = rule.ID; err != nil || stop.Fact.Text == "" {
		return sight, err
	}
	facts, err := s.Facts(ctx, "")
	like := lesson.Like(stop.Fact.Text)
	for i := 0; err == nil && i < facts.Rows.Len(); i++ {
		if row := facts.Rows.At(i); row.Mark != Went && like(row.Facts[0].Text) {
			sight.Fact = row.Facts[0]
			return sight, nil
		}
		err = ctx.Err()
	}
	if err == nil {
		err = badStop(stop.Fact.Span, "working memory has no %s at this stop", stop.Fact.Text)
	}
	return sight, err
}

// beforeReply returns the last step of what was typed that is not the console's reply, which teaches nothing.
func (v *view) beforeReply() trace.Step {
	step := v.cursor()
	for v.Log.At(step).Kind == trace.Output {
		step--
	}
	return step
}

// rewind puts the cursor before the first step of a run with a stop's options, to which nothing was done by hand.
func (s *Session) rewind(ctx context.Context, stop lesson.Stop) error {
	before, wanted := s.config.Options, stop.Over(s.opened)
	if wanted == before && len(s.view.Script.Interventions) == 0 {
		return s.seek(ctx, 0)
	}
	s.change(func() { s.config.Options = wanted })
	fresh, err := s.rerun(replay.Script{Paths: s.paths, Files: s.view.Script.Latest(), Answers: slices.Clone(s.view.Script.Answers)}, nil)
	if err != nil {
		s.change(func() { s.config.Options = before })
		return badStop(stop.Span, "this stop's matcher cannot run the program: %v", err)
	}
	fresh.begin()
	s.adopt(fresh, 0)
	return nil
}

func (s *Session) follow(ctx context.Context, move lesson.Move) (err error) {
	reached := true
	switch move.Verb {
	case lesson.Start:
		return s.Seek(ctx, 0)
	case lesson.Type:
		if err = s.Eval(ctx, move.Object.Text); err != nil && ctx.Err() == nil {
			err = badStop(move.Span, "this could not be typed: %v", err)
		}
	case lesson.End:
		err = s.Run(ctx)
		reached = s.Status().AtEnd
	case lesson.Cycle:
		err = s.SeekCycle(ctx, move.Cycle)
		reached = s.Status().Cycle == move.Cycle
	case lesson.Settled:
		if !read(s, func(v *view) bool { return v.settled(v.cursor(), ByChange) && v.ends(v.cursor(), ByChange) }) {
			err = s.Forward(ctx, ByChange)
		}
	default:
		var wanted func(*view, trace.Step) bool
		if wanted, err = s.happening(move); err == nil {
			reached, err = s.seekNext(ctx, wanted)
		}
	}
	switch status := s.Status(); {
	case err != nil || reached:
		return err
	case status.Asking:
		return badStop(move.Span, "the program asks a question before this moment; answer it, and visit the stop again")
	case status.AtEnd:
		return badStop(move.Span, "the run ends without this moment")
	default:
		return badStop(move.Span, "this moment does not come within a million steps")
	}
}

// kindsOf has the events that a verb about a fact or a rule stands for.
var kindsOf = map[lesson.Verb][]trace.Kind{
	lesson.Assert: {trace.Assert}, lesson.Retract: {trace.Retract},
	lesson.Activate: {trace.Activate, trace.Instantiate}, lesson.Withdraw: {trace.Withdraw}, lesson.Fire: {trace.Fire},
}

// happening returns a test for the steps that a move names.
func (s *Session) happening(move lesson.Move) (func(*view, trace.Step) bool, error) {
	kinds := kindsOf[move.Verb]
	switch move.Verb {
	case lesson.Assert, lesson.Retract:
		like := lesson.Like(move.Object.Text)
		return func(v *view, step trace.Step) bool {
			return slices.Contains(kinds, v.Log.At(step).Kind) && like(v.Token(step).Fact.String())
		}, nil
	case lesson.Reach:
		node, err := s.nodeNamed(move.Object)
		return func(v *view, step trace.Step) bool { return v.Log.At(step).Node == node }, err
	default:
		rule, err := s.ruleNamed(move.Object)
		return func(v *view, step trace.Step) bool {
			return slices.Contains(kinds, v.Log.At(step).Kind) && v.ruleOf(step).ID == rule.ID
		}, err
	}
}

// seekNext moves the cursor on to the next wanted step, and reports whether there was one.
func (s *Session) seekNext(ctx context.Context, wanted func(*view, trace.Step) bool) (found bool, err error) {
	err = s.verb(ctx, func(ctx context.Context) error {
		scanned := s.view.cursor()
		last := scanned + horizon
		return s.pursue(ctx, func(v *view) (trace.Step, bool) {
			for limit := scanned + stride; !found && scanned < limit && v.settled(scanned+1, ByToken); {
				scanned++
				found = wanted(v, scanned)
			}
			return scanned, found || scanned >= last
		})
	})
	return found, err
}

// Choosing reports whether the cursor is between two firings, so that a selection comes next if any can.
func (s *Session) Choosing() bool {
	return read(s, func(v *view) bool { return v.Gaps.Has(v.cursor()) })
}
