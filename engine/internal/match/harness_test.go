package match_test

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"testing"

	"github.com/retescope/retescope/engine/internal/lang"
	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/match/naive"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/setup"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/trace"
)

// TestMain makes the property tests repeatable. For a wider search, pass
// -rapid.checks=10000 and -rapid.seed=0, which picks a seed at random.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "200", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

// A tester is a *testing.T or a *rapid.T.
type tester interface {
	Helper()
	Logf(format string, args ...any)
	Fatalf(format string, args ...any)
}

// A run is a started machine, whose errors fail the test.
type run struct {
	*machine.Machine
	t       tester
	name    string
	log     *trace.Log // nil if the run is not recorded
	options setup.Options
}

func load(t tester, name, text string, sources *source.Set) *program.Program {
	t.Helper()
	p, diagnostics := lang.Load([]string{name}, lang.Options{
		Sources: sources, ReadFile: func(string, int64) ([]byte, error) { return []byte(text), nil },
	})
	for _, d := range diagnostics {
		if d.Severity == source.Error {
			t.Fatalf("%s", p.Sources.Format(d))
		}
	}
	return p
}

func start(t tester, name, text string, log *trace.Log) *run {
	t.Helper()
	return startWith(t, setup.Options{}, name, text, log)
}

func startWith(t tester, options setup.Options, name, text string, log *trace.Log) *run {
	t.Helper()
	r := newRun(t, options, name, text, log)
	_, err := r.Start()
	r.must(err)
	return r
}

func newRun(t tester, options setup.Options, name, text string, log *trace.Log) *run {
	t.Helper()
	running := options.Running(options.Loading())
	running.Log = log
	return &run{machine.New(load(t, name, text, nil), running), t, name, log, options}
}

func (r *run) must(err error) {
	r.t.Helper()
	if err != nil {
		r.t.Fatalf("the run failed: %v", err)
	}
}

func (r *run) exec(text string) {
	_, err := r.Exec(text)
	r.must(err)
}

func (r *run) assert(fact string) {
	if r.Program.Language == program.CLIPS {
		fact = "(assert " + fact + ")"
	}
	r.exec(fact)
}

func (r *run) retract(id int) { r.must(r.Do(func() { r.Retract(r.Store.Fact(id), trace.Removed) })) }

func (r *run) fire(limit int) int {
	fired, err := r.Resume(limit)
	r.must(err)
	return fired
}

func (r *run) reload(text string) { r.must(r.Reload(load(r.t, r.name, text, r.Program.Sources))) }

func (r *run) facts() []*memory.Fact { return slices.Collect(r.Store.All()) }

func (r *run) factTexts() []string { return keys(r.facts(), (*memory.Fact).String) }

// naive returns a naive matcher on the present facts.
func (r *run) naive() naive.Matcher { return naive.Matcher{Context: r.Context, Facts: r.facts()} }

// agenda returns the waiting activations in firing order.
func (r *run) agenda() (list []string) {
	for _, a := range r.Module(program.Main).Agenda.All() {
		list = append(list, a.String())
	}
	return list
}

// keys returns a multiset as a sorted list.
func keys[T any](items []T, key func(T) string) []string {
	list := make([]string, len(items))
	for i, item := range items {
		list[i] = key(item)
	}
	slices.Sort(list)
	return list
}

func same(t tester, got, want []string, format string, args ...any) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Fatalf("%s:\n got %q\nwant %q", fmt.Sprintf(format, args...), got, want)
	}
}
