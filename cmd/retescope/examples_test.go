package main

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/retescope/retescope/examples"
)

func TestExamplesAreListedPrintedAndRunWithoutADisplay(t *testing.T) {
	t.Setenv("DISPLAY", "")
	call := func(status int, args ...string) string {
		t.Helper()
		o := invoke(t, "", args...)
		if o.status != status {
			t.Errorf("%v exits with %d: %s", args, o.status, o.stderr)
		}
		return o.stdout + o.stderr
	}
	lines := strings.Split(strings.TrimSpace(call(exitDone, "examples")), "\n")
	if len(lines) != len(examples.All()) {
		t.Fatalf("the list is %q", lines)
	}
	for i, e := range examples.All() {
		if !strings.HasPrefix(lines[i], e.Name+" ") || !strings.Contains(lines[i], e.Title) {
			t.Errorf("line %d is %q", i+1, lines[i])
		}
		path := filepath.Join(t.TempDir(), e.Name)
		if err := os.WriteFile(path, []byte(call(exitDone, "examples", e.Name, "--source")), 0o600); err != nil {
			t.Fatal(err)
		}
		call(exitDone, "run", path, "--max-cycles", "500")
	}
	if text := call(exitUsage, "examples", "jion"); !strings.Contains(text, "first-rule, join") {
		t.Errorf("got %q", text)
	}
	call(exitUsage, "examples", "--source")
	if runtime.GOOS == "linux" {
		if text := call(exitProgram, "examples", "Join"); !strings.Contains(text, "retescope examples join.rete --source > join.rete\n  retescope run join.rete") {
			t.Errorf("got %q", text)
		}
	}
}
