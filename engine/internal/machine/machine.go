// Package machine runs a program: it holds the definitions, working memory and the
// agendas, and drives the recognise-act cycle.
//
// Start, Resume, Exec, Reload and Do are the entry points, and return errors. The other
// methods are for built-in functions and hooks, and may fail as eval.FailAt does.
package machine

import (
	"errors"
	"io"

	"github.com/retescope/retescope/engine/internal/agenda"
	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/match"
	"github.com/retescope/retescope/engine/internal/match/lfa"
	"github.com/retescope/retescope/engine/internal/match/rete"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/record"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/trace"
)

// DefaultMaxTokens is the default of Options.MaxTokens.
const DefaultMaxTokens = 20_000_000

// Options say how a machine runs. The zero value of each is a sensible default.
type Options struct {
	Library func(*Machine) eval.Library
	Matcher func(match.Config) match.Matcher
	Log     *trace.Log // receives every step

	Strategy   *program.Strategy // instead of the program's own, at the start
	Seed       uint32
	AllowFiles bool
	MaxCycles  int // firings in all; negative for none
	MaxDepth   int
	MaxTokens  int
	MaxMemory  int // megabytes

	// Unobserved promises that the caller will neither add rules nor look into the
	// matcher, which may then drop the tokens of activations that have fired.
	Unobserved bool

	Stdout, Stderr io.Writer
	// ReadLine returns a line of input without its line end, or false at the end of input.
	ReadLine func() (string, bool)
	// Now returns the time in seconds.
	Now func() float64
	// Open reads a source file that the program names while it runs.
	Open func(name string, at source.Span) (*source.File, source.Diagnostics)
	// Poll is called every few thousand units of work, at any point of the run.
	// It may block. An error from it, or from Between, ends the run as the Cause of an *eval.Error.
	Poll func() error
	// Between is called before each selection, the last and fruitless one included.
	// It may call Exec and Reload.
	Between func() error
	// Fired is called after a firing, with its facts and its number within its run.
	// It returns the number of firings in all from which on it wants to be called again.
	Fired func(m *Machine, branch *network.Branch, facts []*memory.Fact, number int) int
}

// Settings are what a program can set with commands.
type Settings struct {
	Duplicates       bool // equal facts may coexist
	KeepGlobals      bool // a reset leaves globals as they are
	CheckConstraints bool // each new fact is checked against its template's limits
	Salience         SalienceEvaluation
}

// A Machine is one run of a program. It is not safe for concurrent use.
type Machine struct {
	Options  Options
	Settings Settings
	Program  *program.Program
	Context  *eval.Context
	Store    *memory.Store
	Network  *network.Network
	Matcher  match.Matcher
	// Replaying is set while a run repeats what an earlier one did, so files must not change again.
	Replaying bool
	// Definitions are the program's present ones.
	Definitions

	chainer match.Chainer // the Matcher, if it is one
	record  *record.Writer
	reader  program.Reader
	order   agenda.Order
	random  random
	watch   watches
	output  pendingOutput
	logic   logic
	kept    keepsakes
	heap    heapGuard
	column  int                    // of the standard output, from 0; kept only for OPS5
	vars    map[string]value.Value // bound by commands

	compiled []*Rule // by rule ID
	focus    []focus // top last
	current  *Module
	firing   firing
	spare    []*agenda.Activation

	cycles, nextFired        int
	serial, change           uint64
	strategyStep, defineStep trace.Step

	started      bool // the matcher is
	sealed       bool // a change of rules now starts a new version of the network
	matching     bool // the matcher is at work, or failed there
	forgetful    bool // tokens are dropped when they fire
	running      bool
	halted       bool
	exited       bool
	exitedInRule bool
	limited      bool
}

// New returns a machine that has yet to start a program.
func New(p *program.Program, options Options) *Machine {
	m := &Machine{
		Options: options, Program: p, Store: new(memory.Store), record: record.NewWriter(options.Log), reader: p.Reader,
		order: agenda.Order{Strategy: p.Strategy, Canonical: p.Language == program.Rete || p.Language == program.LFA},
		vars:  map[string]value.Value{}, compiled: []*Rule{nil},
	}
	if p.Language == program.OPS5 {
		m.order.OPS5, m.order.Canonical, m.Settings.Duplicates = true, true, true
	}
	if options.Strategy != nil {
		m.order.Strategy = *options.Strategy
	}
	if m.heap = newHeapGuard(options.MaxMemory); options.MaxTokens == 0 {
		// Where memory is short the limit on tokens comes first, since it can name the join that grew.
		m.Options.MaxTokens = int(min(DefaultMaxTokens, m.heap.most/tokenSize))
	}
	var library eval.Library
	if options.Library != nil {
		library = options.Library(m)
	}
	m.Context = eval.NewContext(m, m.Store, library)
	if options.MaxDepth != 0 {
		m.Context.MaxDepth = options.MaxDepth
	}
	m.Network = network.New(m.Context, p.Language)
	config := match.Config{Network: m.Network, Context: m.Context, Listener: m, Record: m.record, MaxTokens: m.Options.MaxTokens}
	switch {
	case options.Matcher != nil:
		m.Matcher = options.Matcher(config)
	case p.Language == program.LFA:
		m.Matcher = lfa.New(config)
	default:
		m.Matcher = rete.New(config)
	}
	m.chainer, _ = m.Matcher.(match.Chainer)
	m.Seed(options.Seed)
	m.forgetAll()
	return m
}

// Order returns the present order of activations. Before Start it is the one
// that holds until the log's first Strategy event.
func (m *Machine) Order() agenda.Order { return m.order }

// Reader returns the reader for text that turns up now.
func (m *Machine) Reader() program.Reader { return m.reader }

// Poll is part of eval.Host.
func (m *Machine) Poll() {
	m.flush()
	if m.record != nil && m.record.Log.Full() {
		eval.FailAt(source.Span{}, "the history is full after %d steps; run the program without recording it", m.record.Log.Len())
	}
	m.heap.check(m.Context)
	m.call(m.Options.Poll)
}

func (m *Machine) call(hook func() error) {
	if hook == nil {
		return
	}
	if err := hook(); err != nil {
		m.Context.Abort(err)
	}
}

var errExit = errors.New("exit")

// Exit ends the program.
func (m *Machine) Exit() {
	m.exitedInRule = m.running
	m.Context.Abort(errExit)
}

// ExitedInRule reports whether the actions of a rule have ended the program.
func (m *Machine) ExitedInRule() bool { return m.exited && m.exitedInRule }

// Do runs f, which may call any method, and returns the error that ended it. A failure
// of the program is an *eval.Error and is recorded. After one in the middle of
// matching the memories are incomplete, and the machine refuses further work.
func (m *Machine) Do(f func()) error {
	if m.matching {
		return &eval.Error{Message: "the run stopped in the middle of matching; restart it"}
	}
	running := m.running
	failure := m.Context.Try(f)
	m.flush()
	if failure == nil {
		return nil
	}
	if failure.Cause == nil {
		m.blame(failure)
		m.record.Error(failure)
	}
	m.running, m.firing, m.logic.draining = running, firing{}, false
	if errors.Is(failure, errExit) {
		m.exited = true
		return nil
	}
	return failure
}
