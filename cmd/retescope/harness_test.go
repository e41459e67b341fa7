package main

import (
	"bytes"
	"compress/gzip"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// An outcome is what a command line gives.
type outcome struct {
	status         int
	stdout, stderr string
}

// invoke runs a command line in this process.
func invoke(t *testing.T, stdin string, args ...string) outcome {
	t.Helper()
	var stdout, stderr strings.Builder
	status := execute(t.Context(), args, strings.NewReader(stdin), &stdout, &stderr)
	return outcome{status, stdout.String(), stderr.String()}
}

// invokeOn runs a command on a file with the text, from that file's folder, so that messages have no path.
func invokeOn(t *testing.T, command, name, text, stdin string, flags ...string) outcome {
	t.Helper()
	t.Chdir(filepath.Dir(writeTemporary(t, name, []byte(text))))
	return invoke(t, stdin, append([]string{command, name}, flags...)...)
}

// expect checks the exit status, and that standard error contains each of some texts, or is empty.
func (o outcome) expect(t *testing.T, status int, stderr ...string) outcome {
	t.Helper()
	sound := o.status == status && (len(stderr) > 0 || o.stderr == "")
	for _, text := range stderr {
		sound = sound && strings.Contains(o.stderr, text)
	}
	if !sound {
		t.Errorf("got status %d and %.2000q, want %d and %q", o.status, o.stderr, status, stderr)
	}
	return o
}

func writeTemporary(tb testing.TB, name string, content []byte) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), name)
	if err := os.WriteFile(path, content, 0o600); err != nil {
		tb.Fatal(err)
	}
	return path
}

// debianExample returns a program of Debian's package clips-common, or outside CI skips the test.
func debianExample(tb testing.TB, name string) []byte {
	tb.Helper()
	path := filepath.Join("/usr/share/doc/clips-common/examples", name)
	if text, err := os.ReadFile(path); err == nil {
		return text
	}
	packed, err := os.ReadFile(path + ".gz")
	if err != nil && os.Getenv("CI") == "" {
		tb.Skipf("needs Debian's package clips-common: %v", err)
	}
	r, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		tb.Fatal(err)
	}
	text, err := io.ReadAll(r)
	if err != nil {
		tb.Fatal(err)
	}
	return text
}
