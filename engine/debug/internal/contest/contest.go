package contest

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/lang"
	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/match"
	"github.com/retescope/retescope/engine/internal/match/rete"
	"github.com/retescope/retescope/engine/internal/setup"
	"github.com/retescope/retescope/engine/internal/source"
)

// A Contest runs one program again and again, with the same inputs. It prints nothing and changes no file.
type Contest struct {
	Paths    []string
	ReadFile func(path string, limit int64) ([]byte, error)
	// Answer returns the line for the read of an index, or false for the end of input. An error ends the run.
	Answer func(index int) (line string, ok bool, err error)

	times []float64
}

// A Result is what one run has shown.
type Result struct {
	match.Stats
	Firings int
	Time    time.Duration // in the matcher
	Changes int
	History uint64 // equal for runs with the same changes
	Parted  int    // the first change after which the conflict sets differed, or 0
	Limited bool   // by the allowed number of firings
	// Refusal says why the matcher could not do its work, and Failure why the program stopped early.
	Refusal, Failure string

	machine *machine.Machine
}

// Facts returns the facts at the end of the run, as a set.
func (r *Result) Facts() []string {
	var texts []string
	for f := range r.machine.Store.All() {
		texts = append(texts, f.String())
	}
	slices.Sort(texts)
	return slices.Compact(texts)
}

// Shadow runs the program with the default matcher, and gives its changes to the
// matcher of the options too. If census is not nil it samples the network.
func (c *Contest) Shadow(ctx context.Context, options setup.Options, census *Census) (*Result, error) {
	tested := options.Running(options.Loading()).Matcher
	if tested == nil {
		tested = func(config match.Config) match.Matcher { return rete.New(config) }
	}
	options.Matcher, options.BetaLimit, options.Eviction = setup.Rete, 0, ""
	var t tee
	r, err := c.run(ctx, options, func(running *machine.Options, r *Result) {
		running.Matcher = func(config match.Config) match.Matcher { return t.init(config, tested) }
		if census != nil {
			running.Between = func() error {
				census.visit(r.machine)
				return nil
			}
		}
	})
	if err != nil || r.Refusal != "" {
		return r, err
	}
	if t.inShadow {
		r.Refusal, r.Failure = r.Failure, ""
	}
	r.Stats, r.Time, r.Changes, r.History, r.Parted = t.shadow.Stats(), t.watch.total, t.changes, t.history, t.parted
	return r, nil
}

// Alone runs the program with a matcher that chooses its own firings. Its time includes the rules' actions.
func (c *Contest) Alone(ctx context.Context, options setup.Options) (*Result, error) {
	r, err := c.run(ctx, options, func(*machine.Options, *Result) {})
	if err == nil && r.Refusal == "" {
		r.Stats, r.Refusal, r.Failure = r.machine.Matcher.Stats(), r.Failure, ""
	}
	return r, err
}

func (c *Contest) run(ctx context.Context, options setup.Options, adjust func(*machine.Options, *Result)) (*Result, error) {
	r, loading := new(Result), options.Loading()
	loading.ReadFile = c.ReadFile
	p, diagnostics := lang.Load(c.Paths, loading)
	if i := slices.IndexFunc(diagnostics, func(d source.Diagnostic) bool { return d.Severity == source.Error }); i >= 0 {
		r.Refusal = word(p.Sources, diagnostics[i])
		return r, ctx.Err()
	}
	running := options.Running(loading)
	c.supply(&running, r)
	running.Poll = ctx.Err
	adjust(&running, r)
	m := machine.New(p, running)
	r.machine, m.Replaying = m, true
	runtime.LockOSThread() // for threadTime
	defer runtime.UnlockOSThread()
	start := threadTime()
	due, err := m.Start()
	if due {
		_, err = m.Resume(machine.NoLimit)
	}
	r.Firings, r.Limited, r.Time = m.Cycles(), m.Limited(), threadTime()-start
	if failure, ok := errors.AsType[*eval.Error](err); ok {
		r.Failure = word(p.Sources, machine.Diagnose(failure))
	}
	return r, ctx.Err()
}

// supply gives a run the answers and the times that the first one had.
func (c *Contest) supply(running *machine.Options, r *Result) {
	reads, times := 0, 0
	running.ReadLine = func() (string, bool) {
		line, ok, err := c.Answer(reads)
		if reads++; err != nil {
			r.machine.Context.Abort(err)
		}
		return line, ok
	}
	running.Now = func() float64 {
		if times == len(c.times) {
			c.times = append(c.times, float64(time.Now().UnixMicro())/1e6)
		}
		times++
		return c.times[times-1]
	}
}

// word returns "file:line:col: message".
func word(sources *source.Set, d source.Diagnostic) string {
	line, _, _ := strings.Cut(sources.Format(d), "\n")
	return line
}
