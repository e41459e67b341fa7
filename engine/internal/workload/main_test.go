package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/retescope/retescope/engine"
)

func TestWorkloadsRunToTheirEnd(t *testing.T) {
	for kind, want := range map[string]string{
		"seating": "chair 12: ", "closure": "from t0 to t11", "orders": "takings: ", "rulebase": "12 rules have fired",
	} {
		var text, printed strings.Builder
		if err := write(&text, []string{kind, "12"}); err != nil {
			t.Fatal(err)
		}
		path := filepath.Join(t.TempDir(), kind+".clp")
		if err := os.WriteFile(path, []byte(text.String()), 0o600); err != nil {
			t.Fatal(err)
		}
		e, err := engine.Load(engine.Options{}, path)
		if err != nil {
			t.Fatal(err)
		}
		e.Stdout = &printed
		if err := e.Run(t.Context()); err != nil || !strings.Contains(printed.String(), want) || e.Firings() < 12 {
			t.Errorf("%s: %v after %d firings, printed %q, want %q in it", kind, err, e.Firings(), &printed, want)
		}
	}
}
