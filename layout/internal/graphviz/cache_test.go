//go:build linux

package graphviz

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"

	"github.com/retescope/retescope/layout/internal/dormant"
)

// A machine has cache and temporary folders of its own.
type machine struct {
	t           *testing.T
	cache, temp string
}

// start runs this binary as a child with no requests, which must end without a word.
func (m machine) start() {
	cmd := exec.Command(os.Args[0])
	cmd.Env = []string{dormant.ChildVariable + "=1", "XDG_CACHE_HOME=" + m.cache, "TMPDIR=" + m.temp, "GOCOVERDIR=" + m.t.TempDir()}
	if out, err := cmd.CombinedOutput(); err != nil || len(out) > 0 {
		m.t.Errorf("start: %v\n%s", err, out)
	}
}

// only returns the one file in a store.
func only(t *testing.T, store string) os.FileInfo {
	t.Helper()
	entries, err := os.ReadDir(store)
	must(t, err)
	if len(entries) != 1 {
		t.Fatalf("%s holds %v, want one file", store, entries)
	}
	info, err := entries[0].Info()
	must(t, err)
	return info
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestTheCacheIsReusedAndMended(t *testing.T) {
	m := machine{t, t.TempDir(), t.TempDir()}
	var both sync.WaitGroup
	both.Go(m.start)
	both.Go(m.start)
	both.Wait()
	if stray, _ := os.ReadDir(m.temp); len(stray) > 0 {
		t.Fatalf("the library initialised first, and left %v in the shared folder", stray)
	}
	store := filepath.Join(m.cache, "retescope", "graphviz")
	m.start()
	entries, err := os.ReadDir(store)
	must(t, err)
	for _, twin := range entries[1:] { // the two compilations need not be the same bytes
		must(t, os.Remove(filepath.Join(store, twin.Name())))
	}

	first := only(t, store)
	m.start()
	if !only(t, store).ModTime().Equal(first.ModTime()) {
		t.Error("a sound cache was compiled again")
	}
	must(t, os.Truncate(filepath.Join(store, first.Name()), first.Size()/2))
	m.start()
	if got := only(t, store).Size(); got != first.Size() {
		t.Errorf("the cache has %d bytes, want %d", got, first.Size())
	}
}

func TestUnusableCacheFoldersAreLeftAlone(t *testing.T) {
	m := machine{t, os.DevNull, t.TempDir()}
	open := filepath.Join(m.temp, fmt.Sprint("retescope-graphviz-", os.Getuid()))
	must(t, os.Mkdir(open, 0o700))
	must(t, os.Chmod(open, 0o777))
	m.start()
	if entries, _ := os.ReadDir(open); len(entries) > 0 {
		t.Errorf("a folder that anyone can write holds %v", entries)
	}
	must(t, os.Chmod(open, 0o700))
	m.start()
	only(t, open)
}
