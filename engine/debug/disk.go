package debug

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"github.com/retescope/retescope/engine/debug/internal/watch"
	"github.com/retescope/retescope/engine/internal/source"
)

// A disk is where a session's files come from. It watches all that it has been asked for.
type disk struct {
	files fs.FS  // nil for the real one
	root  string // the folder that files stands for

	mu      sync.Mutex
	seen    map[string]watch.Content
	watcher *watch.Watcher
	closed  bool
}

func newDisk(files fs.FS) *disk {
	root, _ := os.Getwd() // without it the loader fails first
	return &disk{files: files, root: root, seen: map[string]watch.Content{}}
}

func (d *disk) read(path string, limit int64) ([]byte, error) {
	if d.files != nil {
		name, err := filepath.Rel(d.root, path)
		if err != nil {
			return nil, err
		}
		return fs.ReadFile(d.files, filepath.ToSlash(name))
	}
	data, err := source.ReadFile(path, limit)
	var content watch.Content
	if info, _ := os.Stat(path); err == nil && (info == nil || info.Mode().IsRegular()) {
		content = watch.ContentOf(data)
	} else if !errors.Is(err, fs.ErrNotExist) {
		content = watch.Read(path)
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.seen[path] = content; d.watcher != nil {
		d.watcher.Set(d.seen)
	}
	return data, err
}

// forget starts a new list of files to watch.
func (d *disk) forget() {
	d.mu.Lock()
	defer d.mu.Unlock()
	clear(d.seen)
}

// path returns the place of a file on disk, or "".
func (d *disk) path(f *source.File) string {
	if d.files != nil {
		return ""
	}
	return f.Path
}

func (d *disk) close() {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.closed = true; d.watcher != nil {
		d.watcher.Close()
	}
}

// Watch calls saved, from another goroutine, whenever a file of the program has
// changed, gone or come back since it was last read. It replaces any earlier function.
func (s *Session) Watch(saved func()) {
	d := s.disk
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.closed || d.files != nil {
		return
	}
	if d.watcher != nil {
		d.watcher.Close()
	}
	d.watcher = watch.New(saved)
	d.watcher.Set(d.seen)
}
