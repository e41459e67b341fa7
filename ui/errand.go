package ui

import (
	"context"

	"github.com/retescope/retescope/engine/debug"
)

// An errand keeps one slow reading of the session up to date, without holding up snapshots.
type errand[T any] struct {
	result T
	err    error
	ready  bool // result is about the present topic, though perhaps of an earlier revision

	runner   *runner
	topic    string
	revision uint64             // of the session, when the latest reading began
	cancel   context.CancelFunc // of the reading under way, or nil
}

// drop forgets the result, and abandons the reading under way.
func (e *errand[T]) drop() {
	if e.cancel != nil {
		e.cancel()
	}
	*e = errand[T]{}
}

// update reads again if the session or the topic has changed, and then has the window look again.
// A reading of the same topic is left to finish, or a running program would starve it.
func (e *errand[T]) update(w *window, s *snapshot, topic string, read func(*debug.Session, context.Context) (T, error)) {
	if e.runner != w.runner || e.topic != topic {
		e.drop()
	}
	if w.runner == nil || !s.status.Loaded || e.cancel != nil || e.ready && e.revision == s.status.Revision {
		return
	}
	r := w.runner
	ctx, cancel := context.WithCancel(r.life)
	e.runner, e.topic, e.revision, e.cancel = r, topic, s.status.Revision, cancel
	go func() {
		result, err := read(r.session, ctx)
		r.post(func() {
			if ctx.Err() == nil {
				cancel()
				e.result, e.err, e.ready, e.cancel = result, err, true, nil
				w.look()
			}
		})
	}()
}
