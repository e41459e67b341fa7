// Package watch tells when the content of some files has changed, however an editor saves them.
//
// A watch on a file dies when the file is replaced, so the folders are watched:
// the file's own and, behind a symbolic link, its target's. Notifications only
// say when to look. What counts is whether the content differs from the last
// seen, once the burst of a save has ended. A slow poll covers what notifications
// miss: a folder that was made anew, a network drive, a system out of watches.
package watch

import (
	"crypto/sha256"
	"io"
	"maps"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"
)

const (
	quiet = 50 * time.Millisecond // without notifications, after which a save counts as complete
	// grace is the further wait before a file counts as missing or empty, as it is in the middle of many saves.
	grace        = 150 * time.Millisecond
	pollInterval = 200 * time.Millisecond
)

// A Content identifies what a file holds. The zero Content is that of a file that cannot be read.
type Content [sha256.Size]byte

// ContentOf returns the Content of a file with these bytes.
func ContentOf(data []byte) Content { return sha256.Sum256(data) }

// Read returns the Content of a file.
func Read(path string) (content Content) {
	// Opening anything but a regular file may block.
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return content
	}
	f, err := os.Open(path)
	if err != nil {
		return content
	}
	defer func() { _ = f.Close() }() // it was only read
	hash := sha256.New()
	if _, err := io.Copy(hash, f); err == nil {
		hash.Sum(content[:0])
	}
	return content
}

// A Watcher watches a set of files.
type Watcher struct {
	changed func()
	wake    chan struct{}
	stop    chan struct{}
	once    sync.Once

	mu      sync.Mutex
	pending map[string]Content // from Set, until the loop takes it

	// The rest belongs to the loop.
	notifier *fsnotify.Watcher // nil if the system has none to give
	known    map[string]Content
	stats    map[string]os.FileInfo // of the files, when last polled
	names    map[string]bool        // the files and their links' targets
	folders  map[string]os.FileInfo // those being watched
}

// New returns a watcher of no files, which calls changed from a goroutine of its own.
func New(changed func()) *Watcher {
	notifier, _ := fsnotify.NewWatcher() // without one, polling does the work
	return start(notifier, changed)
}

func start(notifier *fsnotify.Watcher, changed func()) *Watcher {
	w := &Watcher{
		changed: changed, notifier: notifier, wake: make(chan struct{}, 1), stop: make(chan struct{}),
		stats: map[string]os.FileInfo{}, folders: map[string]os.FileInfo{},
	}
	go w.loop()
	return w
}

// Set replaces the files to watch, given by absolute path with the content that
// the caller last saw. A file that differs already is reported like any other.
func (w *Watcher) Set(files map[string]Content) {
	w.mu.Lock()
	w.pending = map[string]Content{}
	maps.Copy(w.pending, files)
	w.mu.Unlock()
	select {
	case w.wake <- struct{}{}:
	default:
	}
}

// Close ends the watching. It does not wait for a call of changed that has begun.
func (w *Watcher) Close() { w.once.Do(func() { close(w.stop) }) }

func (w *Watcher) loop() {
	var events <-chan fsnotify.Event
	var errs <-chan error
	if w.notifier != nil {
		events, errs = w.notifier.Events, w.notifier.Errors
		defer func() { _ = w.notifier.Close() }()
	}
	poll := time.NewTicker(pollInterval)
	defer poll.Stop()

	var look <-chan time.Time
	patient := true
	for {
		stirred := false
		select {
		case <-w.stop:
			return
		case <-w.wake:
			w.take()
			w.survey()
			stirred = true
		case e := <-events:
			stirred = w.names[e.Name]
		case err := <-errs:
			stirred = err != nil // notifications were lost
		case <-poll.C:
			stirred = w.survey() && look == nil
		case <-look:
			if look = nil; !w.compare(patient) {
				look, patient = time.After(grace), false
			}
		}
		if stirred {
			look, patient = time.After(quiet), true
		}
	}
}

func (w *Watcher) take() {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.pending != nil {
		w.known, w.pending = w.pending, nil
	}
}

// compare reports a change if there is one. If patient, it returns false
// instead for a file that looks as if its save were still under way.
func (w *Watcher) compare(patient bool) bool {
	w.take()
	w.survey()
	now := make(map[string]Content, len(w.known))
	for path, old := range w.known {
		content := Read(path)
		if patient && content != old && (content == Content{} || content == ContentOf(nil)) {
			return false
		}
		now[path] = content
	}
	if !maps.Equal(now, w.known) {
		w.known = now
		w.changed()
	}
	return true
}

// survey watches the folders that the files are in now, and reports whether any file looks touched.
func (w *Watcher) survey() (touched bool) {
	stats, names := map[string]os.FileInfo{}, map[string]bool{}
	for path := range w.known {
		names[path] = true
		if target, err := filepath.EvalSymlinks(path); err == nil {
			names[target] = true
		}
		stats[path], _ = os.Stat(path) // nil stands for a missing file
		touched = touched || !alike(stats[path], w.stats[path])
	}
	w.stats, w.names = stats, names
	if w.notifier != nil {
		w.watchFolders()
	}
	return touched
}

func alike(a, b os.FileInfo) bool {
	if a == nil || b == nil {
		return a == nil && b == nil
	}
	return os.SameFile(a, b) && a.Size() == b.Size() && a.Mode() == b.Mode() && a.ModTime().Equal(b.ModTime())
}

// watchFolders ignores errors, since a folder without a watch is still polled.
func (w *Watcher) watchFolders() {
	wanted := map[string]os.FileInfo{}
	for name := range w.names {
		if info, err := os.Stat(filepath.Dir(name)); err == nil {
			wanted[filepath.Dir(name)] = info
		}
	}
	alive := map[string]bool{}
	for _, folder := range w.notifier.WatchList() {
		if alive[folder] = os.SameFile(wanted[folder], w.folders[folder]); !alive[folder] {
			_ = w.notifier.Remove(folder)
		}
	}
	for folder := range wanted {
		if !alive[folder] {
			_ = w.notifier.Add(folder)
		}
	}
	w.folders = wanted
}
