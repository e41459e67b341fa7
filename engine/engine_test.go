package engine_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/retescope/retescope/engine"
)

func programFile(tb testing.TB, name, text string) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		tb.Fatal(err)
	}
	return path
}

func mustLoad(t *testing.T, options engine.Options, name, text string) *engine.Engine {
	t.Helper()
	e, err := engine.Load(options, programFile(t, name, text))
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func TestTheVerbs(t *testing.T) {
	e, ctx := mustLoad(t, engine.Options{}, "up.rete", "facts n(1) [Up] if n(?n), ?n < 3 remove n(?n) add n(?n + 1)"), t.Context()
	step := func() error {
		fired, err := e.Step(ctx)
		if !fired {
			return errors.New("no rule fired")
		}
		return err
	}
	for i, c := range []struct {
		do   func() error
		want string
	}{
		{func() error { return e.Reset(ctx) }, "<nil> 0 [{1 n(1)}]"},
		{step, "<nil> 1 [{2 n(2)}]"},
		{func() error { return e.Assert(ctx, "n(7), m(x)") }, "<nil> 1 [{2 n(2)} {3 n(7)} {4 m(x)}]"},
		{func() error { return e.Retract(ctx, 3) }, "<nil> 1 [{2 n(2)} {4 m(x)}]"},
		{func() error { return e.Retract(ctx, 3) }, "there is no fact f-3 1 [{2 n(2)} {4 m(x)}]"},
		{func() error { return e.Run(ctx) }, "<nil> 2 [{4 m(x)} {5 n(3)}]"},
		{step, "no rule fired 2 [{4 m(x)} {5 n(3)}]"},
		{func() error { return e.Reset(ctx) }, "<nil> 2 [{1 n(1)}]"},
	} {
		if got := fmt.Sprintf("%v %d %v", c.do(), e.Firings(), e.Facts()); got != c.want {
			t.Errorf("call %d: got %s, want %s", i, got, c.want)
		}
	}
	if err := e.Assert(ctx, "n("); !errors.As(err, new(*engine.Error)) {
		t.Errorf("half a fact gives %v", err)
	}
}

func TestACancelledRunReturns(t *testing.T) {
	for _, endless := range []string{"(defrule r => (while TRUE))", "(deffacts d (a)) (defrule r ?a <- (a) => (retract ?a) (assert (a)))"} {
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
		if err := mustLoad(t, engine.Options{}, "loop.clp", endless).Run(ctx); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%s: %v", endless, err)
		}
		cancel()
	}
}

func TestTheStrategiesOrderARetesActivations(t *testing.T) {
	const rules = "facts a(1), b(1), a(2) [A] if a(?x) add done(a, ?x) [AB] if b(?y), a(?x) add done(b, ?x) [Late] salience -1 if a(1)"
	for strategy, want := range map[string]string{
		"fifo":  "A: f-1|AB: f-2,f-1|A: f-3|AB: f-2,f-3|Late: f-1",
		"depth": "A: f-3|AB: f-2,f-3|AB: f-2,f-1|A: f-1|Late: f-1",
		"lex":   "AB: f-2,f-3|A: f-3|AB: f-2,f-1|A: f-1|Late: f-1",
		"mea":   "A: f-3|AB: f-2,f-3|AB: f-2,f-1|A: f-1|Late: f-1",
	} {
		e := mustLoad(t, engine.Options{Strategy: strategy}, "order.rete", rules)
		var out strings.Builder
		e.Stdout = &out
		if err := errors.Join(e.Watch("rules"), e.Run(t.Context())); err != nil {
			t.Fatal(err)
		}
		var fired []string
		for line := range strings.Lines(out.String()) {
			fired = append(fired, strings.TrimSpace(line[len("FIRE    1 "):]))
		}
		if got := strings.Join(fired, "|"); got != want {
			t.Errorf("%s: got %s, want %s", strategy, got, want)
		}
	}
}

// Each of these once fired in another order than in CLIPS, or shows what generated programs leave out.
func TestBatchesRunAsInCLIPS(t *testing.T) {
	needCLIPS(t)
	batches, err := filepath.Glob("testdata/*.bat")
	if err != nil || len(batches) == 0 {
		t.Fatal(batches, err)
	}
	for _, path := range batches {
		want, ok := inCLIPS(t, path)
		if got := inEngine(t, engine.Options{}, path); !ok || got != want {
			t.Errorf("%s:\n%s\nwant\n%s", path, got, want)
		}
	}
}

// FuzzLoadAndRun looks for panics and for work that cannot be cancelled, in every language and matcher.
func FuzzLoadAndRun(f *testing.F) {
	extensions := []string{".clp", ".bat", ".rete", ".ops", ".lfa"}
	for i, extension := range extensions {
		for _, folder := range []string{"testdata", "../examples", "debug/testdata"} {
			paths, _ := filepath.Glob(folder + "/*" + extension)
			for n, path := range paths {
				text, err := os.ReadFile(path)
				if err != nil {
					f.Fatal(err)
				}
				f.Add(string(text), uint8(i), uint8(n))
			}
		}
	}
	folder := f.TempDir()
	f.Fuzz(func(t *testing.T, text string, language, variant uint8) {
		path := filepath.Join(folder, "program"+extensions[int(language)%len(extensions)])
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		matchers := append([]string{"", "", ""}, engine.Matchers()...)
		e, err := engine.Load(engine.Options{
			MaxCycles: 200, MaxTokens: 20_000, MaxDepth: 200, MaxMemory: 200, Matcher: matchers[int(variant/2)%len(matchers)],
		}, path)
		if err == nil && variant%2 == 1 {
			err = e.Watch("tokens")
		}
		if err == nil {
			ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
			defer cancel()
			e.Stdin = strings.NewReader("yes\n1\n")
			err = e.Run(ctx)
			e.Facts()
		}
		if err != nil && !errors.As(err, new(*engine.Error)) && !errors.Is(err, engine.ErrMaxCycles) && !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("an error that is not about the program: %v", err)
		}
	})
}
