// Package atomicfile writes a file so that it is either whole or as it was before.
package atomicfile

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// A File takes the place of its path when it is committed.
type File struct {
	*os.File
	path string // "" if it is written in place
}

// Create starts a file beside path. A device or a pipe is written in place.
func Create(path string) (*File, error) {
	name := path
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	mode, f := fs.FileMode(0o666), &File{path: path}
	temporary, flags := filepath.Join(filepath.Dir(path), ".retescope-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		mode = info.Mode().Perm()
	} else if err == nil {
		temporary, flags, f.path = path, os.O_WRONLY, ""
	}
	var err error
	if f.File, err = os.OpenFile(temporary, flags, mode); err != nil {
		if failure, ok := errors.AsType[*fs.PathError](err); ok {
			err = failure.Err
		}
		return nil, fmt.Errorf("cannot write %s: %w", name, err)
	}
	return f, nil
}

// Finish closes the file. It commits it if failure is nil, and otherwise drops it. It returns the first error.
func (f *File) Finish(failure error) error {
	if f.path == "" {
		return cmp.Or(failure, f.Close())
	}
	if failure == nil {
		failure = f.Sync()
	}
	if failure = cmp.Or(failure, f.Close()); failure == nil {
		failure = os.Rename(f.Name(), f.path)
	}
	if failure != nil {
		_ = os.Remove(f.Name()) // the failure says more
		return fmt.Errorf("cannot write %s: %w", f.path, failure)
	}
	return nil
}

// Write makes data the content of the file at path.
func Write(path string, data []byte) error {
	f, err := Create(path)
	if err != nil {
		return err
	}
	_, err = f.Write(data)
	return f.Finish(err)
}
