package clips

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/internal/source"
)

// loadModes are the commands whose files are read in their place.
var loadModes = map[string]mode{"load": definitions, "load*": definitions, "batch": script, "batch*": script}

// maxLoads bounds the loads of one pass, which can double with each batch file.
const maxLoads = 1000

// loads counts what the commands of one pass have loaded.
type loads struct{ files, bytes int64 }

// open returns the file that the argument of a load names, or nil after an error.
func (p *parser) open(arg *node, how mode) *source.File {
	path := p.locate(arg)
	if !slices.ContainsFunc(p.folders, func(folder string) bool { return within(folder, path) }) {
		p.errorf(arg, "%s is outside the program's folder, and a program may read only there and below", describe(arg))
		return nil
	}
	samePath := func(f *source.File) bool { return f.Path == path }
	if how == script && slices.ContainsFunc(p.reading, samePath) {
		p.errorf(arg, "%s is already being run, so this would never end", filepath.Base(path))
		return nil
	}
	var f *source.File
	if i := slices.IndexFunc(p.files, samePath); i >= 0 {
		f = p.files[i]
	} else {
		var problems source.Diagnostics
		f, problems = p.opener.Open(p.shown(path), p.span(arg))
		for _, d := range problems {
			p.report(d.Severity, d.Span, d.Message)
		}
	}
	if f == nil {
		return nil
	}
	p.loads.files++
	p.loads.bytes += int64(len(f.Text))
	switch {
	case p.loads.files > maxLoads:
		p.errorf(arg, "this program loads files more than %d times", maxLoads)
	case p.loads.bytes > p.opener.Limit():
		p.errorf(arg, "the files that this program loads add up to more than %d bytes (--max-source-size raises the limit)", p.opener.Limit())
	default:
		return f
	}
	p.stopped = true
	return nil
}

// shown returns a name for a file in the manner of the name of the file that loads it.
func (p *parser) shown(path string) string {
	relative, err := filepath.Rel(filepath.Dir(p.file.Path), path)
	if err != nil || p.file.Path == "" {
		return path
	}
	return filepath.Join(filepath.Dir(p.file.Name), relative)
}

// locate returns the absolute path that the argument of a load most likely means. Programs
// come from other machines, so it forgives backslashes, letter case and a foreign folder.
func (p *parser) locate(arg *node) string {
	folders := p.folders
	if p.file.Path != "" {
		folders = append([]string{filepath.Dir(p.file.Path)}, folders...)
	}
	if len(folders) == 0 {
		return arg.Text
	}
	// Read as a string, "rules\main.clp" has lost its backslash.
	written := strings.Trim(p.file.Text[arg.Start:arg.End], `"`)
	name := filepath.Clean(filepath.FromSlash(strings.ReplaceAll(written, `\`, "/")))
	names, literal := []string{name, arg.Text}, filepath.Join(folders[0], name)
	if filepath.IsAbs(name) {
		if _, err := os.Lstat(name); err == nil && p.opener.Known == nil {
			return name
		}
		names, literal = nil, name
	}
	if filepath.IsAbs(name) || strings.Index(name, ":") == len("C") {
		parts := strings.Split(name, string(filepath.Separator))
		for i := 1; i < len(parts); i++ {
			names = append(names, filepath.Join(parts[i:]...))
		}
	}
	for _, name := range names {
		for _, folder := range folders {
			if path, ok := p.findIgnoringCase(folder, name); ok {
				return path
			}
		}
	}
	return literal
}

func (p *parser) findIgnoringCase(path, name string) (string, bool) {
	if known := p.opener.Known; known != nil {
		path = filepath.Join(path, name)
		if i := slices.IndexFunc(known, func(k string) bool { return strings.EqualFold(k, path) }); i >= 0 && !slices.Contains(known, path) {
			path = known[i]
		}
		return path, slices.Contains(known, path)
	}
	for part := range strings.SplitSeq(name, string(filepath.Separator)) {
		if _, err := os.Lstat(filepath.Join(path, part)); err != nil {
			entries, _ := os.ReadDir(path) // a folder that cannot be listed offers nothing
			i := slices.IndexFunc(entries, func(e os.DirEntry) bool { return strings.EqualFold(e.Name(), part) })
			if i < 0 {
				return "", false
			}
			part = entries[i].Name()
		}
		path = filepath.Join(path, part)
	}
	return path, true
}

// within reports whether path is in folder or below, wherever its links lead.
func within(folder, path string) bool {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		if folder, err = filepath.EvalSymlinks(folder); err != nil {
			return false
		}
		path = target
	}
	relative, err := filepath.Rel(folder, path)
	return err == nil && filepath.IsLocal(relative)
}
