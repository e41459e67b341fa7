package debug

import (
	"cmp"
	"slices"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/engine/debug/internal/lint"
	"github.com/retescope/retescope/engine/debug/internal/replay"
	"github.com/retescope/retescope/engine/internal/lang"
	"github.com/retescope/retescope/engine/internal/lang/notation"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
)

// A Report is what can be said about a program without running it.
type Report struct {
	Problems []Problem // those of loading it, then its Warnings
	// S4Applies is set for a program in the .rete notation that has no error. That is S⁴, in the sense
	// of the Rete formalisation's Definition 2.12, unless it has Departures, which are in the order of the text.
	S4Applies  bool
	Departures []Departure
}

// A Departure is a place where a program breaks one of the four restrictions
// of an S⁴ production system. Its Problem is a Note.
type Departure struct {
	Restriction string // "shallow", "simple", "syntactic" or "static"
	Problem
}

// Check reads files as one program, or the sources in a recording. It runs nothing and builds no network.
func Check(options engine.Options, paths ...string) Report {
	s := newSession(options, nil, paths)
	defer s.Close()
	if err := s.config.Options.Validate(); err != nil {
		return Report{Problems: []Problem{{Message: err.Error()}}}
	}
	config, files := s.config, replay.Files{}
	var r Report
	if s.Recorded() {
		recorded, problems := s.openRecording()
		if r.Problems = problems; recorded == nil {
			return r
		}
		config, paths, files = recorded.config, recorded.header.Paths, recorded.header.Latest()
	}
	p, diagnostics := config.Check(paths, files)
	if r.Problems = append(r.Problems, s.describe(p.Sources, diagnostics)...); diagnostics.Failed() {
		return r
	}
	r.Problems = append(r.Problems, s.describe(p.Sources, append(lint.Check(p), s.lessonFaults(p)...))...)
	if r.S4Applies = p.Language == program.Rete; r.S4Applies {
		for _, d := range notation.Departures(p, cmp.Or(config.Options.MaxNesting, lang.DefaultMaxNesting)) {
			note := source.Diagnostic{Severity: source.Note, Span: d.Span, Message: "not " + string(d.Restriction) + ": " + d.Reason}
			r.Departures = append(r.Departures, Departure{string(d.Restriction), s.problem(p.Sources, note)})
		}
	}
	return r
}

// Warnings returns the likely mistakes in the rules that were last loaded: patterns that nothing can
// produce, misspellings, cross products and rules that can never match. The first call after a load may be slow.
func (s *Session) Warnings() []Problem {
	if warnings := read(s, func(*view) func() []Problem { return s.notes().warnings }); warnings != nil {
		return slices.Clone(warnings())
	}
	return nil
}

// linter returns a function that finds a view's warnings. It needs the lock, which the function does not.
func (s *Session) linter(v *view) func() []Problem {
	load, first := s.loader(v), v.Loads[len(v.Loads)-1].File
	if running := v.Machine.Program; len(v.Loads) == 1 {
		// The run adds to its sources.
		still := *running
		still.Sources = new(*running.Sources)
		load = func() *program.Program { return &still }
	}
	return func() []Problem {
		p := load()
		problems := s.describe(p.Sources, lint.Check(p))
		for i := range problems {
			problems[i].Span.File += first - 1
		}
		return problems
	}
}
