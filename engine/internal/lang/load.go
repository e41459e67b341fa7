// Package lang loads rule files: it decodes them, works out their language and
// hands them to its front end.
package lang

import (
	"cmp"
	"path/filepath"
	"strings"

	"github.com/retescope/retescope/engine/internal/lang/clips"
	"github.com/retescope/retescope/engine/internal/lang/lfa"
	"github.com/retescope/retescope/engine/internal/lang/notation"
	"github.com/retescope/retescope/engine/internal/lang/ops5"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
)

// DefaultMaxNesting is the default of Options.MaxNesting.
const DefaultMaxNesting = 1000

// Options adjust a Load. The zero Options are the defaults.
type Options struct {
	Encoding      string      // "" to guess
	MaxSourceSize int64       // of one file, in bytes
	MaxNesting    int         // of parentheses
	Sources       *source.Set // to append to; nil for a new one
	Known         []string    // the absolute paths of all files, if they are not on disk
	// ReadFile is called with the absolute path of each file that is read, those that
	// a program loads included. Nil means source.ReadFile.
	ReadFile func(path string, limit int64) ([]byte, error)
	// Check, unless it is nil, has more to say of a program that was read without errors.
	Check func(*program.Program) source.Diagnostics
}

// Opener returns what Load reads its files with.
func (o Options) Opener() *source.Opener {
	return &source.Opener{
		Set: cmp.Or(o.Sources, new(source.Set)), Encoding: o.Encoding, MaxSize: o.MaxSourceSize, Known: o.Known, ReadFile: o.ReadFile,
	}
}

// Load reads files, in order, as one program. Even on errors the program is not
// nil, and has the Sources that the diagnostics point into.
func Load(paths []string, opts Options) (*program.Program, source.Diagnostics) {
	opener := opts.Opener()
	var files []*source.File
	var diagnostics source.Diagnostics
	for _, path := range paths {
		f, problems := opener.Open(path, source.Span{})
		if diagnostics = append(diagnostics, problems...); f != nil {
			files = append(files, f)
		}
	}
	language := commonLanguage(files, &diagnostics)
	unread := &program.Program{Language: language, Sources: opener.Set, Files: files}
	if diagnostics.Failed() {
		return unread, diagnostics
	}
	maxNesting := cmp.Or(opts.MaxNesting, DefaultMaxNesting)
	var p *program.Program
	var problems source.Diagnostics
	switch language {
	case program.Rete:
		p, problems = notation.Parse(opener.Set, files, maxNesting)
	case program.CLIPS:
		p, problems = clips.Parse(opener, files, maxNesting)
	case program.LFA:
		p, problems = lfa.Parse(opener.Set, files, maxNesting)
	case program.OPS5:
		p, problems = ops5.Parse(opener.Set, files, maxNesting)
	}
	if p != nil && !problems.Failed() && opts.Check != nil {
		problems = append(problems, opts.Check(p)...)
	}
	return cmp.Or(p, unread), append(diagnostics, problems...)
}

var (
	extensions = map[string]program.Language{
		".rete": program.Rete, ".clp": program.CLIPS, ".bat": program.CLIPS, ".ops": program.OPS5, ".lfa": program.LFA,
	}
	titles = map[program.Language]string{
		program.Rete: "the .rete notation", program.CLIPS: "CLIPS", program.OPS5: "OPS5", program.LFA: "the .lfa notation",
	}
)

func commonLanguage(files []*source.File, diagnostics *source.Diagnostics) program.Language {
	if len(files) == 0 {
		return program.CLIPS
	}
	first := languageOf(files[0])
	for _, f := range files[1:] {
		if other := languageOf(f); other != first {
			diagnostics.Errorf(source.Span{}, "%s is in %s, but %s is in %s; the files of one program must share a language",
				f.Name, titles[other], files[0].Name, titles[first])
		}
	}
	return first
}

// languageOf goes by the extension, or else by the first character: only CLIPS and OPS5
// start with a parenthesis or a semicolon.
func languageOf(f *source.File) program.Language {
	if language, ok := extensions[strings.ToLower(filepath.Ext(f.Name))]; ok {
		return language
	}
	text := strings.TrimSpace(f.Text)
	if ops5.Resembles(text) {
		return program.OPS5
	}
	if strings.HasPrefix(text, "(") || strings.HasPrefix(text, ";") || strings.Contains(text, "\n(def") {
		return program.CLIPS
	}
	if lfa.Resembles(text) {
		return program.LFA
	}
	return program.Rete
}
