// Package replay runs a program a slice at a time, and repeats a run from its recorded inputs.
//
// The machine runs in a goroutine of its own, but only during a call of Advance,
// like a coroutine. (Those of iter.Pull must not cross between a window's main
// thread and other goroutines.) It hands back control from its hooks: at each poll,
// at a read that has no answer yet, and at a gap if the caller asks. A gap is the
// moment before a selection, or the end. Only there can the user intervene.
package replay

import (
	"errors"
	"fmt"
	"time"

	"github.com/retescope/retescope/engine/internal/lang"
	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/record"
	"github.com/retescope/retescope/engine/internal/setup"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/trace"
)

// A Config says how programs are read and run.
type Config struct {
	Options setup.Options
	// ReadFile reads a file that is not among a script's Files yet.
	ReadFile func(path string, limit int64) ([]byte, error)
	// Known lists the only files that there are, if the program is that of a recording.
	Known []string
}

func (c Config) loading(files *Files) lang.Options {
	loading := c.Options.Loading()
	loading.Known = c.Known
	loading.ReadFile = func(path string, limit int64) ([]byte, error) {
		if data, ok := (*files)[path]; ok {
			return data, nil
		}
		data, err := c.ReadFile(path, limit)
		if err == nil {
			(*files)[path] = data
		}
		return data, err
	}
	return loading
}

// Check loads a program without running it, and adds what it reads to files.
func (c Config) Check(paths []string, files Files) (*program.Program, source.Diagnostics) {
	return lang.Load(paths, c.loading(&files))
}

// A State says why a machine is not running.
type State uint8

// The states.
const (
	Polled  State = iota // it is in the middle of its work
	Between              // it waits at the last gap
	Asking               // it waits for an answer
	Ended                // it waits at the last gap, and has nothing left to do
)

// A Run is one run of a script. It is not safe for concurrent use.
type Run struct {
	Script Script
	record.Reader
	History
	// Machine is there for its network and its sources. Its memories are ahead of any cursor.
	Machine       *machine.Machine
	FirstStrategy program.Strategy
	Advances      int // counts the times that the machine has run

	editions []edition
	config   Config
	loading  lang.Options
	files    Files // of the present rules
	loaded   int   // the number of files that the first load read
	writer   *record.Writer
	reached  Point // counts the calls of hooks
	written  Point // how far this run or an earlier one has got, so that its writes are done
	times    int   // used so far
	trial    *trial

	stop           func() bool
	resume, paused chan struct{}
	closed         bool
}

var errClosed = errors.New("the run was closed")

// New loads a script's program. Unless that fails, it returns a run, which must be
// closed. The run changes no files before it gets further than earlier, which may be nil.
func New(config Config, script Script, earlier *Run) (*Run, *program.Program, source.Diagnostics) {
	r := &Run{Script: script, config: config, files: script.Files, resume: make(chan struct{}), paused: make(chan struct{})}
	r.loading = config.loading(&r.files)
	p, diagnostics := lang.Load(script.Paths, r.loading)
	if diagnostics.Failed() {
		return nil, p, diagnostics
	}
	r.loaded = len(p.Sources.Files())
	if earlier != nil {
		r.written = earlier.written
	}
	options := config.Options.Running(r.loading)
	options.Log, options.Poll, options.Between, options.ReadLine, options.Now = new(trace.Log), r.poll, r.between, r.readLine, r.now
	r.Machine, r.writer = machine.New(p, options), record.NewWriter(options.Log)
	r.Reader = record.Reader{Log: options.Log, Store: r.Machine.Store}
	r.FirstStrategy, r.Loads = r.Machine.Order().Strategy, []Load{{File: 1}}
	r.editions, r.Machine.Network.Reread = []edition{{script.Files, 0}}, r.reread
	go r.work()
	return r, p, diagnostics
}

// Advance runs the machine to its next poll or question, to its end, or to a gap where stop is true.
func (r *Run) Advance(stop func() bool) {
	if r.closed {
		return
	}
	r.stop = stop
	r.Advances++
	r.resume <- struct{}{}
	<-r.paused
}

// Waiting reports whether the run can go no further by itself.
func (r *Run) Waiting() bool {
	return r.State == Ended || r.State == Asking && len(r.Reads) > len(r.Script.Answers)
}

// Close ends the machine. The history stays.
func (r *Run) Close() {
	if !r.closed {
		r.closed = true
		r.resume <- struct{}{}
		<-r.paused
	}
}

// Closed reports whether the machine is gone, so that going on takes a new run.
func (r *Run) Closed() bool { return r.closed }

func (r *Run) work() {
	defer close(r.paused)
	defer func() {
		if cause := recover(); cause != nil {
			r.crash(cause)
		}
	}()
	if <-r.resume; r.closed {
		return
	}
	r.tick(false)
	// Errors are in the log, and after one the user may still look around.
	due, _ := r.Machine.Start()
	for !r.closed {
		if due {
			_, _ = r.Machine.Resume(machine.NoLimit)
		}
		due = r.afterEnd()
	}
}

// crash keeps a fault of the engine from taking the debugger with it.
func (r *Run) crash(cause any) {
	if r.closed {
		return
	}
	r.Notes.Errorf(source.Span{}, "the run stopped because of a fault in Retescope itself: %v", cause)
	r.noteGap()
	for r.pause(Ended) == nil {
		r.reject(errors.New("the run has failed; restart it"))
	}
}

func (r *Run) pause(state State) error {
	if !r.closed {
		r.catchUp()
		r.State = state
		r.paused <- struct{}{}
		<-r.resume
	}
	if r.closed {
		return errClosed
	}
	return nil
}

// tick notes the progress of the run, and tells the machine whether it is on old ground.
// A gap counts for more than any number of polls, whose places shift with every edit.
func (r *Run) tick(gap bool) {
	const gapWeight = 1 << 20
	if cycle := r.Machine.Cycles(); cycle != r.reached.Cycle {
		r.reached = Point{Cycle: cycle}
	}
	if r.reached.Turn++; gap {
		r.reached.Turn = (r.reached.Turn/gapWeight + 1) * gapWeight
	}
	old := r.reached.Before(r.written)
	if !old {
		r.written = r.reached
	}
	r.Machine.Replaying = old && !r.onTrial()
}

func (r *Run) poll() error {
	r.tick(false)
	r.Polls++
	r.LongestCycle = max(r.LongestCycle, r.Polls)
	return r.pause(Polled)
}

func (r *Run) readLine() (string, bool) {
	r.tick(false)
	index := len(r.Reads)
	r.Reads = append(r.Reads, r.Log.Len())
	for index >= len(r.Script.Answers) {
		r.accept()
		if err := r.pause(Asking); err != nil {
			r.Machine.Context.Abort(err)
		}
	}
	answer := r.Script.Answers[index]
	return answer.Line, !answer.End
}

func (r *Run) now() float64 {
	if r.times == len(r.Script.Times) {
		r.Script.Times = append(r.Script.Times, machine.Seconds(time.Now()))
	}
	r.times++
	return r.Script.Times[r.times-1]
}

func (r *Run) noteGap() {
	r.accept()
	r.tick(true)
	r.catchUp()
	r.Gaps.add(r.Len)
	r.Polls = 0
}

// between is the machine's hook before each selection.
func (r *Run) between() error {
	for r.noteGap(); ; {
		if r.stop() {
			if err := r.pause(Between); err != nil {
				return err
			}
		}
		if !r.pending() || r.PointOf(len(r.Gaps)-1).Before(r.Script.Interventions[len(r.Applied)].At) {
			return nil
		}
		if err := r.intervene(); err != nil {
			return fmt.Errorf("an intervention failed: %w", err)
		}
	}
}

// afterEnd waits for interventions until one gives the cycle more to do, and reports false if the run is closed first.
func (r *Run) afterEnd() bool {
	if r.closed {
		return false
	}
	for r.noteGap(); ; {
		if !r.pending() {
			r.written = r.reached // what follows is new, even if an earlier run was longer
			if r.pause(Ended) != nil {
				return false
			}
			continue
		}
		if r.stop() && r.pause(Between) != nil {
			return false
		}
		from, action := r.Len, r.Script.Interventions[len(r.Applied)].Action
		if err := r.intervene(); r.closed {
			return false
		} else if err == nil && (action == Continue || r.stirred(from)) {
			return true
		}
	}
}

// stirred reports whether the steps after from may have given a stopped cycle a rule to fire.
func (r *Run) stirred(from trace.Step) bool {
	for step := r.Len; step > from; step-- {
		switch r.Log.At(step).Kind {
		case trace.Stop:
			return false
		case trace.Activate, trace.Refresh, trace.Focus:
			return true
		case trace.Assert, trace.Retract, trace.Define, trace.Reset:
			if r.Machine.Chains() { // LFA matches only when it runs
				return true
			}
		}
	}
	return false
}
