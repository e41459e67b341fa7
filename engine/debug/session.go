// Package debug is Retescope's debugger without a window.
//
// A Session holds a program, the log of its run and a cursor in that log. Whatever
// it returns is worked out from the log as seen from the cursor, so it is as true
// after a step back as after a step forward. The program runs ahead of the cursor
// only as far as needed. A run is determined by its files, its options and its
// recorded inputs, so the past is changed by running again.
package debug

import (
	"context"
	"embed"
	"errors"
	"io/fs"
	"sync/atomic"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/engine/debug/internal/replay"
	"github.com/retescope/retescope/engine/internal/setup"
	"github.com/retescope/retescope/trace"
)

// A Session is a program, its run and a cursor in that run.
//
// Methods that take a context may be slow, and return soon after it is cancelled,
// with its error. Those that move the cursor or change the run take turns. All other
// methods are quick, and may be called from any goroutine at any time.
type Session struct {
	config replay.Config
	paths  []string
	disk   *disk

	opened   setup.Options            // as they were at first
	syllabus atomic.Pointer[syllabus] // of the sources that were last asked about

	// recording is the file that the run comes from, if any; mixed says that it was given with others.
	recording string
	mixed     bool

	turn     chan struct{} // is held by the method that may move the cursor or replace the view
	lifetime context.Context
	end      context.CancelFunc
	goal     *bookmark // of a replay that was cut short; belongs to the holder of turn

	// mu guards what follows, and every view that has been the session's. Its machine runs,
	// and its log is read, only under mu. The holder of turn, who alone writes, may read the rest without.
	mu       latch
	view     *view // nil until a program has been loaded
	revision uint64
	monitor  monitor
	problems []Problem       // of the latest load
	unloaded []*Source       // the text that failed to load, while there is no view
	changed  map[uint64]bool // the keys of the nodes that the latest reload brought in
	notebook notebook
}

var (
	errClosed    = errors.New("the session is closed")
	errNoProgram = errors.New("there is no program: its files have errors")
)

// Open loads files as one program, or one recording, with the cursor before the first step. If they
// cannot be loaded, the session has Problems and no program until Reload succeeds.
// The session must be closed.
func Open(options engine.Options, paths ...string) *Session { return OpenFS(options, nil, paths...) }

// OpenFS is Open for files that are not on disk.
func OpenFS(options engine.Options, files fs.FS, paths ...string) *Session {
	s := newSession(options, files, paths)
	_ = s.Reload(context.Background(), Replay) // Problems has the error
	return s
}

func newSession(options engine.Options, files fs.FS, paths []string) *Session {
	s := &Session{paths: paths, disk: newDisk(files), turn: make(chan struct{}, 1)}
	s.config = replay.Config{Options: setup.Options(options), ReadFile: s.disk.read}
	if s.recording, s.mixed = recordingAmong(files, paths), len(paths) > 1; s.Recorded() {
		s.disk = newDisk(embed.FS{}) // its sources are not those on any disk
	}
	s.opened = s.config.Options
	s.lifetime, s.end = context.WithCancel(context.Background())
	return s
}

// Close ends the run and the watching of files. What has happened can still be read.
func (s *Session) Close() {
	s.end()
	s.turn <- struct{}{}
	defer func() { <-s.turn }()
	s.disk.close()
	s.change(func() {
		if s.view != nil {
			s.view.Close()
		}
	})
}

// inTurn runs a method that may move the cursor or replace the view.
func (s *Session) inTurn(ctx context.Context, f func(context.Context) error) error {
	select {
	case s.turn <- struct{}{}:
		defer func() { <-s.turn }()
	case <-ctx.Done():
		return ctx.Err()
	}
	if s.lifetime.Err() != nil {
		return errClosed
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(s.lifetime, cancel)()
	return f(ctx)
}

// verb is inTurn for a method that needs a program.
func (s *Session) verb(ctx context.Context, f func(context.Context) error) error {
	return s.inTurn(ctx, func(ctx context.Context) error {
		if s.view == nil {
			return errNoProgram
		}
		s.goal = nil
		return f(ctx)
	})
}

// change makes a change that readers can see.
func (s *Session) change(f func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.revision++
	f()
}

// read asks the view for something, and gives the zero value if there is no program.
func read[T any](s *Session, f func(*view) T) (result T) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.view != nil {
		result = f(s.view)
	}
	return result
}

// A Status says where a session stands.
type Status struct {
	// Revision changes whenever anything that the session returns may have changed.
	Revision uint64
	Loaded   bool // there is a program; if not, Problems says why
	Matcher  Matcher

	Step, Steps   trace.Step // the cursor, and the last step computed so far
	Cycle, Cycles int        // the firings up to each of those
	Phase         Phase

	AtEnd  bool // the run is over, and the cursor is on its last step
	Asking bool // the cursor has reached a read, and cannot go on before Answer
	// Answered is set if the step at the cursor, or the next, is a read that has
	// been answered. Answer then gives a different answer.
	Answered bool
}

// Status says where the session stands.
func (s *Session) Status() Status {
	s.mu.Lock()
	defer s.mu.Unlock()
	v := s.view
	if v == nil {
		return Status{Revision: s.revision, Matcher: s.matcher()}
	}
	at := v.cursor()
	_, answered := v.answeredRead()
	return Status{
		Revision: s.revision, Loaded: true, Matcher: s.matcher(),
		Step: at, Steps: v.Len, Cycle: v.Fires.UpTo(at), Cycles: len(v.Fires), Phase: v.phase(at),
		AtEnd: at == v.Len && v.State == replay.Ended, Asking: v.asking(), Answered: answered,
	}
}

// CycleMarks returns the steps at which rules fire, evenly thinned out to at most limit.
func (s *Session) CycleMarks(limit int) []trace.Step {
	return read(s, func(v *view) []trace.Step {
		marks := make([]trace.Step, max(0, min(limit, len(v.Fires))))
		for i := range marks {
			marks[i] = v.Fires[i*len(v.Fires)/len(marks)]
		}
		return marks
	})
}

// A List is a sequence as it was at one cursor position. Its elements are worked
// out on demand, quickly and from any goroutine.
type List[T any] struct {
	size int
	at   func(int) T
}

// newList returns a list whose elements are made under the view's lock.
func newList[T any](v *view, size int, at func(int) T) List[T] {
	return List[T]{size, func(i int) T {
		v.mu.Lock()
		defer v.mu.Unlock()
		return at(i)
	}}
}

// Len returns the number of elements.
func (l List[T]) Len() int { return l.size }

// At returns an element, counting from 0, or the zero value if there is no such element.
func (l List[T]) At(i int) (element T) {
	if 0 <= i && i < l.size {
		element = l.at(i)
	}
	return element
}
