package recording

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/atomicfile"
	"github.com/retescope/retescope/trace"
)

// Extension is that of a recording's file, in any letter case.
const Extension = ".rtrace"

// Is reports whether a file is a recording: by its name, or else by its first bytes.
func Is(path string) bool {
	if strings.EqualFold(filepath.Ext(path), Extension) {
		return true
	}
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false // looking into a pipe would eat what it holds
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }() // it was only read
	const enough = 16
	_, _, err = trace.Read(io.LimitReader(file, enough))
	return !errors.Is(err, trace.ErrNotRecording)
}

// Create starts the file of a recording, unless that would replace a file of the program.
func Create(path string, files Files) (*atomicfile.File, error) {
	if target, err := os.Stat(path); err == nil {
		for name := range files {
			if info, err := os.Stat(name); err == nil && os.SameFile(info, target) {
				return nil, fmt.Errorf("%s is a file of the program; give the recording another name", path)
			}
		}
	}
	return atomicfile.Create(path)
}

// Write writes a recording. Paths go in relative to the folder that holds all
// the program's files, so that they mean the same on any machine and give none away.
func Write(w io.Writer, h Header, log *trace.Log) error {
	var err error
	paths := slices.Clone(h.Paths)
	for i := range paths {
		if paths[i], err = filepath.Abs(paths[i]); err != nil {
			return err
		}
	}
	h.Paths = paths
	root := commonFolder(h.AllPaths())
	h.Script = h.rename(func(path string) string {
		relative := strings.Replace(strings.TrimPrefix(path, root), ":", "", 1) // of a drive
		return strings.TrimLeft(filepath.ToSlash(relative), "/")
	})
	header, err := json.Marshal(h)
	if err != nil {
		return err
	}
	return trace.Write(w, header, log)
}

// Read reads a recording as if its files lay in a folder. With an error that wraps
// trace.ErrDamaged it may still return the header, and a log of what is intact.
func Read(r io.Reader, folder string) (*Header, *trace.Log, error) {
	header, log, damage := trace.Read(r)
	if log == nil {
		return nil, nil, damage
	}
	h := new(Header)
	if err := json.Unmarshal(header, h); err != nil {
		return nil, nil, fmt.Errorf("%w: its header cannot be read: %w", trace.ErrDamaged, err)
	}
	if len(h.Paths) == 0 || slices.ContainsFunc(h.AllPaths(), func(path string) bool { return !fs.ValidPath(path) }) {
		return nil, nil, fmt.Errorf("%w: its header names impossible files", trace.ErrDamaged)
	}
	root, err := filepath.Abs(folder)
	if err != nil {
		return nil, nil, err
	}
	shown := make([]string, len(h.Paths))
	for i, path := range h.Paths {
		shown[i] = filepath.Join(folder, filepath.FromSlash(path))
	}
	h.Script = h.rename(func(path string) string { return filepath.Join(root, filepath.FromSlash(path)) })
	h.Paths = shown
	return h, log, damage
}

// AllPaths returns the path of every file that the script has, or starts from.
func (s Script) AllPaths() []string {
	paths := slices.AppendSeq(slices.Clone(s.Paths), maps.Keys(s.Files))
	for _, i := range s.Interventions {
		paths = slices.AppendSeq(paths, maps.Keys(i.Files))
	}
	slices.Sort(paths)
	return slices.Compact(paths)
}

// rename returns the script with other paths.
func (s Script) rename(to func(string) string) Script {
	files := func(old Files) Files {
		renamed := Files{}
		for path, content := range old {
			renamed[to(path)] = content
		}
		return renamed
	}
	s = s.Clone()
	s.Paths, s.Files = slices.Clone(s.Paths), files(s.Files)
	for i := range s.Paths {
		s.Paths[i] = to(s.Paths[i])
	}
	for i := range s.Interventions {
		s.Interventions[i].Files = files(s.Interventions[i].Files)
	}
	return s
}

// commonFolder returns the longest start that sorted paths share, up to a separator.
func commonFolder(paths []string) string {
	first, last := paths[0], paths[len(paths)-1]
	n := 0
	for n < min(len(first), len(last)) && first[n] == last[n] {
		n++
	}
	return first[:strings.LastIndexByte(first[:n], filepath.Separator)+1]
}
