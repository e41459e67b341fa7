package builtin

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/source"
)

// This file is the only one that decides what a program may do to the disk. It may
// read plain files in the folders of its sources and below. It may change files only
// if the user has allowed that, and a replay pretends that it does.

// folders returns those of the program's sources. Relative names start from the first.
func (s *session) folders() []string {
	var folders []string
	for _, f := range s.m.Program.Files {
		if folder := filepath.Dir(f.Path); f.Path != "" && !slices.Contains(folders, folder) {
			folders = append(folders, folder)
		}
	}
	return folders
}

// resolve returns the path that a file name means from a folder.
func resolve(folder, name string) string {
	if name = filepath.FromSlash(strings.ReplaceAll(name, `\`, "/")); filepath.IsAbs(name) {
		return filepath.Clean(name)
	}
	return filepath.Join(folder, name)
}

// openForReading returns a plain file that the program may read, or nil if there is none of that name.
func (s *session) openForReading(c *eval.Context, name string) *os.File {
	folders := s.folders()
	allowed := len(folders) == 0 // a program that is not on disk finds no files
	for _, folder := range folders {
		relative, err := filepath.Rel(folder, resolve(folder, name))
		if err != nil || !filepath.IsLocal(relative) {
			continue
		}
		f, err := openBelow(folder, relative)
		switch {
		case err == nil:
			return f
		case errors.Is(err, errNotPlain):
			c.Failf("cannot read %q: %v", name, err)
		case errors.As(err, new(syscall.Errno)): // os.Root's refusal to leave the folder is not the system's
			allowed = true
		}
	}
	if !allowed {
		c.Failf("%q is outside the program's folder, and a program may read only there and below", name)
	}
	return nil
}

var errNotPlain = errors.New("it is not a plain file")

// openBelow opens a plain file without following a link out of the folder.
func openBelow(folder, name string) (*os.File, error) {
	root, err := os.OpenRoot(folder)
	if err != nil {
		return nil, err
	}
	defer func() { _ = root.Close() }() // it was only read
	// Merely opening a pipe can block for ever.
	if info, err := root.Stat(name); err != nil {
		return nil, err
	} else if !info.Mode().IsRegular() {
		return nil, errNotPlain
	}
	return root.Open(name)
}

// maxFileSize bounds the bytes that are held of the files that are open for reading.
const maxFileSize = source.DefaultMaxSize

// readFile returns the content of a file, and whether there is one. Unless it is
// binary it is decoded as a source file is.
func (s *session) readFile(c *eval.Context, name string, binary bool) (string, bool) {
	f := s.openForReading(c, name)
	if f == nil {
		return "", false
	}
	defer func() { _ = f.Close() }() // it was only read
	room := int64(maxFileSize)
	for _, open := range s.files {
		room -= int64(open.size)
	}
	data, err := io.ReadAll(io.LimitReader(f, max(room, 0)+1))
	if err != nil {
		c.Failf("cannot read %q: %v", name, err)
	}
	if int64(len(data)) > room {
		c.Failf("cannot read %q: a program's open files may hold %d MB in all", name, maxFileSize>>20)
	}
	spend(c, len(data))
	if !binary {
		if text, _, err := source.Decode(data, ""); err == nil {
			return text, true
		}
	}
	return string(data), true
}

// changeable returns the path of a file that the program is about to write, rename or delete.
func (s *session) changeable(c *eval.Context, verb, name string) string {
	if !s.m.Options.AllowFiles {
		c.Failf("cannot %s %q: a program may change files only with --allow-files", verb, name)
	}
	path := resolve(append(s.folders(), ".")[0], name)
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		c.Failf("cannot %s %q: %v", verb, name, errNotPlain)
	}
	return path
}

// create returns a stream that writes to a file, or nil if that cannot be opened.
func (s *session) create(c *eval.Context, name string, appending bool) *stream {
	f := &stream{path: s.changeable(c, "write", name)}
	if s.m.Replaying {
		if _, err := os.Stat(filepath.Dir(f.path)); err != nil {
			return nil // as it did the first time
		}
		return f
	}
	if f.open(appending) != nil {
		return nil
	}
	return f
}

// A stream is an open file. One for reading is read whole, so it needs no descriptor.
type stream struct {
	unread string
	size   int

	path string   // set if it is for writing
	file *os.File // nil until the first write after a replay
}

func (f *stream) open(appending bool) (err error) {
	flags := os.O_WRONLY | os.O_CREATE | os.O_APPEND
	if !appending {
		flags |= os.O_TRUNC
	}
	f.file, err = os.OpenFile(f.path, flags, 0o666)
	return err
}

func (s *session) writeFile(c *eval.Context, f *stream, text string) {
	if f.path == "" || s.m.Replaying {
		return
	}
	var err error
	if f.file == nil {
		err = f.open(true)
	}
	if err == nil {
		_, err = f.file.WriteString(text)
	}
	if err != nil {
		c.Failf("%v", err)
	}
}

func (f *stream) close(c *eval.Context) {
	if f.file == nil {
		return
	}
	if err := f.file.Close(); err != nil {
		c.Failf("%v", err)
	}
}

func (s *session) remove(c *eval.Context, name string) bool {
	path := s.changeable(c, "delete", name)
	return s.m.Replaying || os.Remove(path) == nil
}

func (s *session) rename(c *eval.Context, from, to string) bool {
	oldPath, newPath := s.changeable(c, "rename", from), s.changeable(c, "write", to)
	return s.m.Replaying || os.Rename(oldPath, newPath) == nil
}

// system runs nothing. Many programs start by clearing the screen, and those go on
// as they do under a CLIPS that was built without this function.
func (s *session) system(c *eval.Context, line string) {
	if word := strings.ToLower(strings.TrimSpace(line)); word != "cls" && word != "clear" {
		c.Failf("cannot run %.60q: a program may never run commands, not even with --allow-files", line)
	}
	s.m.Print("System function not fully defined for this system.\n")
}
