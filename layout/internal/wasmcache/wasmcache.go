// Package wasmcache keeps go-graphviz's compilation cache from crashing the program.
//
// go-graphviz compiles its WebAssembly while it initialises, with a cache in the
// temporary folder, and panics if that cache is damaged, full or another user's.
// This package initialises first and points the temporary folder at a new private
// one, holding links to those files of a per-user store whose checksums are right.
// Done then moves anything newly compiled to the store. No process ever sees a
// file that another is writing or removing.
//
// Go initialises, of the packages whose imports are ready, the first by path.
// This one sorts before wazero, which go-graphviz waits for, so it runs in time
// as long as it imports nothing from outside this module that wazero does not.
package wasmcache

import (
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/retescope/retescope/layout/internal/dormant"
)

const (
	libraryFolder = "go-graphviz" // what the library makes in the temporary folder
	privatePrefix = "start-"
	separator     = "@" // a stored file is named version@key@checksum
	keptFiles     = 4   // a home folder may serve several versions and processors
	roomNeeded    = 16 << 20
)

var (
	store, private string
	lent           []string // the files in private that came from the store
	restoreEnv     = func() {}
)

func init() {
	if dormant.Asleep {
		return
	}
	temp := os.DevNull // no folder can be made there, so the library does without a cache
	for _, store = range storeChoices() {
		if private = prepare(); private != "" {
			temp = private
			break
		}
	}
	name := "TMPDIR"
	if runtime.GOOS == "windows" {
		name = "TMP"
	}
	old, wasSet := os.LookupEnv(name)
	_ = os.Setenv(name, temp)
	restoreEnv = func() {
		if wasSet {
			_ = os.Setenv(name, old)
		} else {
			_ = os.Unsetenv(name)
		}
	}
}

func storeChoices() []string {
	fallback := filepath.Join(os.TempDir(), fmt.Sprint("retescope-graphviz-", os.Getuid()))
	if dir, err := os.UserCacheDir(); err == nil {
		return []string{filepath.Join(dir, "retescope", "graphviz"), fallback}
	}
	return []string{fallback}
}

// prepare returns a private folder with the sound files of the store, or "".
func prepare() string {
	if os.MkdirAll(store, 0o700) != nil || !ours(store) {
		return ""
	}
	dir, err := os.MkdirTemp(store, privatePrefix)
	if err != nil {
		return ""
	}
	entries, _ := os.ReadDir(store)
	for _, entry := range entries {
		if parts := strings.Split(entry.Name(), separator); len(parts) == 3 {
			lend(filepath.Join(store, entry.Name()), filepath.Join(dir, libraryFolder, parts[0], parts[1]), parts[2])
		}
	}
	if len(lent) == 0 && !hasRoom(dir) {
		_ = os.RemoveAll(dir)
		return ""
	}
	return dir
}

func lend(stored, to, sum string) {
	if actual, err := checksum(stored); err != nil || actual != sum {
		_ = os.RemoveAll(stored)
		return
	}
	if os.MkdirAll(filepath.Dir(to), 0o700) != nil {
		return
	}
	if os.Link(stored, to) != nil && copyFile(stored, to) != nil {
		_ = os.Remove(to)
		return
	}
	lent = append(lent, to)
}

func hasRoom(dir string) bool {
	probe := filepath.Join(dir, "probe")
	return os.WriteFile(probe, make([]byte, roomNeeded), 0o600) == nil && os.Remove(probe) == nil
}

func copyFile(from, to string) error {
	data, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	return os.WriteFile(to, data, 0o600)
}

func checksum(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }()
	sum := crc32.NewIEEE()
	_, err = io.Copy(sum, file)
	return fmt.Sprintf("%08x", sum.Sum32()), err
}

// Done restores the environment and stores what was compiled. Call it once
// go-graphviz has initialised. Failure only makes the next start slower.
func Done() {
	restoreEnv()
	if private == "" {
		return
	}
	versions, _ := os.ReadDir(filepath.Join(private, libraryFolder))
	for _, version := range versions {
		dir := filepath.Join(private, libraryFolder, version.Name())
		files, _ := os.ReadDir(dir)
		for _, file := range files {
			path := filepath.Join(dir, file.Name())
			if slices.Contains(lent, path) {
				continue
			}
			if sum, err := checksum(path); err == nil {
				name := strings.Join([]string{version.Name(), file.Name(), sum}, separator)
				_ = os.Rename(path, filepath.Join(store, name))
			}
		}
	}
	_ = os.RemoveAll(private)
	sweep()
}

// sweep removes the oldest stored files, and the folders of processes killed as they started.
func sweep() {
	entries, _ := os.ReadDir(store)
	var files []os.FileInfo
	for _, entry := range entries {
		info, err := entry.Info()
		switch {
		case err != nil:
		case !strings.HasPrefix(info.Name(), privatePrefix):
			files = append(files, info)
		case time.Since(info.ModTime()) > time.Hour:
			_ = os.RemoveAll(filepath.Join(store, info.Name()))
		}
	}
	slices.SortFunc(files, func(a, b os.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	for _, info := range files[min(keptFiles, len(files)):] {
		_ = os.Remove(filepath.Join(store, info.Name()))
	}
}
