// Package engine loads rule programs and runs them on a Rete network.
//
// It reads the notation of the Rete formalisation report (.rete), CLIPS (.clp, .bat),
// OPS5 (.ops) and LFA+ (.lfa). To step through a run token by token, use package debug.
package engine

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/retescope/retescope/engine/internal/lang"
	"github.com/retescope/retescope/engine/internal/loop"
	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/recording"
	"github.com/retescope/retescope/engine/internal/setup"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/trace"
)

// An Engine is a loaded program with its working memory. It is not safe for concurrent use.
//
// The first call of Reset, Step, Run, Assert or Retract starts the program: it carries
// out the commands in the program's files, and resets it unless they reset or run it.
type Engine struct {
	// The program's streams, to be set before it starts. Nil means that there is
	// no input, or that output is dropped.
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	// OnLoop, if set before the program starts, gets one warning if rules seem to fire without end.
	OnLoop func(warning string)
	// OnProgress, if set, is called many times a second while the program runs. Of the methods, it may call only Firings.
	OnProgress func()

	program   *program.Program
	options   machine.Options
	listeners []func(*machine.Options) // add their hooks when the program starts
	header    recording.Header         // of a recording of its run
	warnings  []string
	watched   []string
	machine   *machine.Machine // nil until the program starts
	done      func() error     // of the context of the call in progress
}

// A Fact is an element of working memory.
type Fact struct {
	ID   int    // its number: 3 for f-3
	Text string // in the notation of its language
}

// Load reads files, in order, as one program. If they have errors, it returns an
// *Error with all of them.
func Load(options Options, paths ...string) (*Engine, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	for _, path := range paths {
		if recording.Is(path) {
			return nil, &Error{path + " is a recording, which can be opened and inspected but not run"}
		}
	}
	loading, files := setup.Options(options).Loading(), recording.Files{}
	loading.ReadFile = func(path string, limit int64) ([]byte, error) {
		content, err := source.ReadFile(path, limit)
		if err == nil {
			files[path] = content
		}
		return content, err
	}
	p, diagnostics := lang.Load(paths, loading)
	if diagnostics.Failed() {
		return nil, newError(p.Sources, diagnostics...)
	}
	e := &Engine{program: p, options: setup.Options(options).Running(loading)}
	e.header.Options, e.header.Paths, e.header.Files = recording.OptionsOf(setup.Options(options)), paths, files
	for _, d := range diagnostics {
		e.warnings = append(e.warnings, p.Sources.Format(d))
	}
	return e, nil
}

// Warnings returns what Load had to say about files that it accepted, each worded as an Error is.
func (e *Engine) Warnings() []string { return e.warnings }

// do starts the program if need be, and then calls f with whether it was started just
// now and, if so, whether its files leave it to be run.
func (e *Engine) do(ctx context.Context, f func(m *machine.Machine, fresh, due bool) error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	e.done = ctx.Err
	fresh, due := e.machine == nil, true
	if fresh {
		var err error
		if due, err = e.start(); err != nil {
			return e.explain(err)
		}
	}
	return e.explain(f(e.machine, fresh, due))
}

func (e *Engine) start() (due bool, err error) {
	options := e.options
	options.Stdout, options.Stderr, options.ReadLine = e.Stdout, e.Stderr, lineReader(e.Stdin)
	options.Unobserved = true
	options.Poll = func() error {
		if e.OnProgress != nil {
			e.OnProgress()
		}
		return e.done()
	}
	if e.OnLoop != nil {
		options.Fired = loop.Sentry(func(l *loop.Loop) { e.OnLoop(l.Warning(e.program.Sources)) })
	}
	for _, listen := range e.listeners {
		listen(&options)
	}
	e.machine = e.watchedMachine(options)
	return e.machine.Start()
}

// Reset replaces working memory by the program's initial facts.
func (e *Engine) Reset(ctx context.Context) error {
	return e.do(ctx, func(m *machine.Machine, fresh, due bool) error {
		if fresh && due {
			return nil
		}
		return m.Do(m.Reset)
	})
}

// Step fires the next rule, and reports whether there was one.
func (e *Engine) Step(ctx context.Context) (fired bool, err error) {
	err = e.do(ctx, func(m *machine.Machine, _, _ bool) error {
		n, err := m.Resume(1)
		fired = n > 0
		return err
	})
	return fired, err
}

// ErrMaxCycles is what Run returns when Options.MaxCycles keeps a rule from firing.
var ErrMaxCycles = errors.New("the limit on firings was reached")

// Run fires rules until none can fire or the program halts. If this call starts a
// program whose files run it themselves, it does nothing more.
func (e *Engine) Run(ctx context.Context) error {
	return e.do(ctx, func(m *machine.Machine, _, due bool) error {
		if due {
			if _, err := m.Resume(machine.NoLimit); err != nil {
				return err
			}
		}
		if m.Limited() {
			return ErrMaxCycles
		}
		return nil
	})
}

// Assert adds the facts that a text describes in the program's notation.
func (e *Engine) Assert(ctx context.Context, text string) error {
	return e.do(ctx, func(m *machine.Machine, _, _ bool) error { return m.AssertText(text) })
}

// Retract removes the fact with a number.
func (e *Engine) Retract(ctx context.Context, id int) error {
	return e.do(ctx, func(m *machine.Machine, _, _ bool) error {
		f := m.Store.Fact(id)
		if f == nil {
			return fmt.Errorf("there is no fact f-%d", id)
		}
		return m.Do(func() { m.Retract(f, trace.Removed) })
	})
}

// Facts returns working memory, oldest fact first.
func (e *Engine) Facts() []Fact {
	if e.machine == nil {
		return nil
	}
	facts := make([]Fact, 0, e.machine.Store.Len())
	for f := range e.machine.Store.All() {
		facts = append(facts, Fact{f.ID, f.String()})
	}
	return facts
}

// Exited reports whether a rule has ended the program with the function exit.
func (e *Engine) Exited() bool { return e.machine != nil && e.machine.ExitedInRule() }

// Firings returns the number of rules fired so far.
func (e *Engine) Firings() int {
	if e.machine == nil {
		return 0
	}
	return e.machine.Cycles()
}
