package builtin_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/retescope/retescope/engine/internal/lang"
	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/setup"
)

// A run is a machine with its console.
type run struct {
	*machine.Machine
	stdout, stderr strings.Builder
	input          []string
}

func load(t *testing.T, path string, options setup.Options) *run {
	t.Helper()
	loading := options.Loading()
	p, diagnostics := lang.Load([]string{path}, loading)
	if diagnostics.Failed() {
		for _, d := range diagnostics {
			t.Error(p.Sources.Format(d))
		}
		t.FailNow()
	}
	r, running := new(run), options.Running(loading)
	running.Stdout, running.Stderr = &r.stdout, &r.stderr
	running.ReadLine = func() (line string, ok bool) {
		if ok = len(r.input) > 0; ok {
			line, r.input = strings.TrimSuffix(r.input[0], "\n"), r.input[1:]
		}
		return line, ok
	}
	r.Machine = machine.New(p, running)
	return r
}

// start starts a program that is in a folder of its own.
func start(t *testing.T, text string, options setup.Options) (r *run, folder string) {
	t.Helper()
	folder = filepath.Join(t.TempDir(), "program")
	path := filepath.Join(folder, "main.clp")
	writeFile(t, path, text)
	r = load(t, path, options)
	if _, err := r.Start(); err != nil {
		t.Fatal(err)
	}
	return r, folder
}

func writeFile(t *testing.T, path, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// expect checks the value of the last of some commands, as printout shows it.
func (r *run) expect(t *testing.T, commands, want string) {
	t.Helper()
	if v, err := r.Exec(commands); err != nil {
		t.Errorf("%s failed: %v", commands, err)
	} else if v.Display() != want {
		t.Errorf("%s\n got %s\nwant %s", commands, v.Display(), want)
	}
}

// refuse checks that some commands fail with a message that contains want.
func (r *run) refuse(t *testing.T, commands, want string) {
	t.Helper()
	if _, err := r.Exec(commands); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("%s\n got the error %v\nwant one with %q", commands, err, want)
	}
}
