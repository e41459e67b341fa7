package ui

import (
	"context"
	"errors"
	"slices"
	"time"

	"fyne.io/fyne/v2"

	"github.com/retescope/retescope/engine/debug"
)

// glance is how often the window looks at a session during a slow job.
const glance = 200 * time.Millisecond

// A job is something done to a session off the UI goroutine.
type job struct {
	do func(context.Context, *debug.Session) error
	// then, if set, gets the outcome on the UI goroutine unless the job was interrupted.
	// Without it, an error goes to the banner.
	then func(error)
	move bool // it only moves the cursor, so nothing is lost if it is dropped
}

// A runner does jobs on one session, one at a time, and has the window show the
// results. Its methods run on the UI goroutine and never wait.
type runner struct {
	w        *window
	session  *debug.Session
	arranger *arranger
	life     context.Context
	end      context.CancelFunc

	queue  []job
	cancel context.CancelFunc // of the job under way, or nil
	slow   bool               // that job has lasted for a glance

	looking, stale bool // a snapshot is being taken; another is needed after it
}

func newRunner(w *window, session *debug.Session) *runner {
	life, end := context.WithCancel(context.Background())
	r := &runner{w: w, session: session, life: life, end: end}
	r.arranger = &arranger{ready: func() { r.post(r.look) }, late: map[tableID]*arrangement{}}
	return r
}

// post runs f on the UI goroutine, unless the session has been closed by then.
func (r *runner) post(f func()) {
	if r.life.Err() != nil {
		return
	}
	fyne.Do(func() {
		if r.life.Err() == nil {
			f()
		}
	})
}

func (r *runner) close() {
	r.end()
	go r.session.Close()
}

func (r *runner) add(j job) {
	r.queue = append(r.queue, j)
	if r.cancel == nil {
		r.next()
	}
}

// interrupt stops the job under way and drops the moves that wait behind it.
func (r *runner) interrupt() {
	r.dropMoves()
	if r.cancel != nil {
		r.cancel()
	}
}

func (r *runner) dropMoves() {
	r.queue = slices.DeleteFunc(r.queue, func(j job) bool { return j.move })
}

func (r *runner) next() {
	j := r.queue[0]
	r.queue = r.queue[1:]
	ctx, cancel := context.WithCancel(r.life)
	r.cancel = cancel
	r.glanceDuring(ctx)
	go func() {
		err := j.do(ctx, r.session)
		r.post(func() { r.finish(j, err) })
	}()
}

func (r *runner) glanceDuring(job context.Context) {
	time.AfterFunc(glance, func() {
		r.post(func() {
			if job.Err() == nil {
				r.slow = true
				r.look()
				r.glanceDuring(job)
			}
		})
	})
}

func (r *runner) finish(j job, err error) {
	r.cancel()
	switch {
	case errors.Is(err, context.Canceled):
	case j.then != nil:
		j.then(err)
	case err != nil:
		r.w.banner.warn(err.Error())
	}
	r.cancel, r.slow = nil, false
	if len(r.queue) > 0 {
		r.next()
	} else {
		r.look()
	}
}

// look takes a snapshot and shows it. Calls that come meanwhile share one more snapshot.
func (r *runner) look() {
	if r.looking {
		r.stale = true
		return
	}
	r.looking, r.stale = true, false
	q := r.w.query()
	go func() {
		s := takeSnapshot(r.life, r.session, q)
		r.post(func() {
			r.w.show(s)
			if r.looking = false; r.stale {
				r.look()
			}
		})
	}()
}

// do queues a job, if a program is open.
func (w *window) do(j job) {
	if w.runner != nil {
		w.runner.add(j)
	}
}

// look shows the session afresh, after a change in what the window asks of it.
func (w *window) look() {
	if w.runner != nil {
		w.runner.look()
	}
}
