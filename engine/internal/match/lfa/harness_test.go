package lfa_test

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/retescope/retescope/engine/internal/lang"
	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/match/lfa"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/setup"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/trace"
)

// TestMain makes the property tests repeatable. For a wider search, pass -rapid.checks=10000 and -rapid.seed=0.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "500", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

// A tester is a *testing.T or a *rapid.T.
type tester interface {
	Helper()
	Fatalf(format string, args ...any)
}

func load(matcher, name, text string) (*program.Program, source.Diagnostics) {
	loading := setup.Options{Matcher: matcher}.Loading()
	loading.ReadFile = func(string, int64) ([]byte, error) { return []byte(text), nil }
	return lang.Load([]string{name}, loading)
}

// A run is a started machine, whose errors fail the test.
type run struct {
	*machine.Machine
	t   tester
	out *strings.Builder
}

func start(t tester, matcher, name, text string, log *trace.Log) run {
	t.Helper()
	p, diagnostics := load(matcher, name, text)
	if diagnostics.Failed() {
		t.Fatalf("%s", p.Sources.Format(diagnostics[0]))
	}
	options, out := setup.Options{Matcher: matcher}, new(strings.Builder)
	running := options.Running(options.Loading())
	running.Log, running.Stdout = log, out
	r := run{machine.New(p, running), t, out}
	_, err := r.Start()
	r.must(err)
	return r
}

func (r run) must(err error) {
	r.t.Helper()
	if err != nil {
		r.t.Fatalf("the run failed: %v", err)
	}
}

func (r run) fire(limit int) run {
	r.t.Helper()
	_, err := r.Resume(limit)
	r.must(err)
	return r
}

func (r run) exec(text string) {
	r.t.Helper()
	_, err := r.Exec(text)
	r.must(err)
}

func (r run) base() *lfa.Base { return r.Matcher.(*lfa.Matcher).Base(r.Network.Version(), r.Program) }

// facts returns working memory, sorted.
func (r run) facts() (texts []string) {
	for f := range r.Store.All() {
		texts = append(texts, f.String())
	}
	slices.Sort(texts)
	return texts
}

func testdata(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func same(t tester, what string, got, want []string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Fatalf("%s:\n%s\nwant:\n%s", what, strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}
