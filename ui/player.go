package ui

import (
	"context"
	"time"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/trace"
)

// speeds are the rates of play, in steps a second.
var speeds = [...]float64{0.25, 0.5, 1, 2, 4, 8, 15, 30}

const defaultSpeed = 2 // an index of speeds

// A gait is a way in which the cursor moves by itself.
type gait uint8

const (
	paused  gait = iota
	playing      // a unit at a time, at the chosen speed
	running      // as fast as it can
)

// A player is the state of the transport controls.
type player struct {
	gait  gait
	asked gait // what a question interrupted, and its answer resumes
	unit  debug.Unit
	speed int
	turn  int // changes with the gait, so that a timer can tell that it is out of date
}

func (p *player) interval() time.Duration {
	return time.Duration(float64(time.Second) / speeds[p.speed])
}

// moving reports whether Pause has anything to stop.
func (w *window) moving() bool { return w.player.gait != paused || w.runner != nil && w.runner.slow }

func (w *window) pause() {
	if w.runner != nil && w.moving() {
		w.runner.interrupt()
	}
	w.player.gait, w.player.asked = paused, paused
	w.player.turn++
	w.showControls()
}

// start sets the cursor moving until the run ends, asks a question or is paused.
func (w *window) start(g gait) {
	w.pause()
	w.player.gait = g
	w.advance(w.player.turn)
	w.showControls()
}

func (w *window) advance(turn int) {
	if w.player.gait == paused || w.player.turn != turn {
		return
	}
	r, g, unit := w.runner, w.player.gait, w.player.unit
	w.do(job{move: true,
		do: func(ctx context.Context, s *debug.Session) error {
			if g == running {
				return s.Continue(ctx)
			}
			return s.Play(ctx, unit)
		},
		then: func(err error) {
			if w.player.turn != turn {
				return
			}
			status, stopped := r.session.Status(), r.session.Stopped().Status
			if g == playing && err == nil && stopped == "" && !status.AtEnd && !status.Asking {
				time.AfterFunc(w.player.interval(), func() { r.post(func() { w.advance(turn) }) })
				return
			}
			w.player.gait = paused
			if status.Asking {
				w.player.asked = g
			} else if stopped == "loop" {
				w.askWhyEndless()
			}
			if err != nil {
				w.banner.warn(err.Error())
			}
		},
	})
}

func (w *window) playOrPause() {
	if w.moving() {
		w.pause()
	} else {
		w.start(playing)
	}
}

func (w *window) setSpeed(speed int) {
	w.player.speed = min(max(speed, 0), len(speeds)-1)
	w.showControls()
}

// step moves the cursor by the chosen unit, with Session's Forward or Back.
func (w *window) step(verb func(*debug.Session, context.Context, debug.Unit) error) {
	w.pause()
	unit := w.player.unit
	w.do(job{move: true, do: func(ctx context.Context, s *debug.Session) error { return verb(s, ctx, unit) }})
}

func (w *window) seek(to trace.Step) {
	w.pause()
	if w.runner != nil {
		w.runner.dropMoves() // of a scrub, only the latest place matters
	}
	w.do(job{move: true, do: func(ctx context.Context, s *debug.Session) error { return s.Seek(ctx, to) }})
}

func (w *window) endInput() {
	if w.now.status.Asking {
		w.answer(func(ctx context.Context, s *debug.Session) error { return s.AnswerEOF(ctx) })
	}
}

func (w *window) restart() {
	w.pause()
	w.selection.forgetRun()
	w.do(job{do: func(ctx context.Context, s *debug.Session) error { return s.Restart(ctx) }})
}

// answer replies to the program's question, and goes on as before it was asked.
func (w *window) answer(reply func(context.Context, *debug.Session) error) {
	resume := w.player.asked
	w.pause()
	w.do(job{
		do: reply,
		then: func(err error) {
			if err != nil {
				w.banner.warn(err.Error())
			} else {
				w.start(resume)
			}
		},
	})
}
