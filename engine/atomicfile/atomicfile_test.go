package atomicfile

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAFileIsWholeOrAsBefore(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "out")
	for _, c := range []struct {
		text, want string
		failure    error
	}{{"first", "first", nil}, {"half", "first", errors.New("full")}, {"second", "second", nil}} {
		f, err := Create(path)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := f.WriteString(c.text); err != nil {
			t.Fatal(err)
		}
		if err := f.Finish(c.failure); !errors.Is(err, c.failure) {
			t.Errorf("Finish(%v) = %v", c.failure, err)
		}
		got, _ := os.ReadFile(path)
		if entries, _ := os.ReadDir(folder); string(got) != c.want || len(entries) != 1 {
			t.Errorf("after %q the file holds %q, and its folder %v", c.text, got, entries)
		}
	}
}

func TestAnErrorNamesThePath(t *testing.T) {
	for _, path := range []string{t.TempDir(), filepath.Join(t.TempDir(), "missing", "out")} {
		if _, err := Create(path); err == nil || !strings.HasPrefix(err.Error(), "cannot write "+path+": ") {
			t.Errorf("Create(%s) = %v", path, err)
		}
	}
}
