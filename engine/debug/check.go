package debug

import (
	"cmp"

	"github.com/retescope/retescope/engine/internal/lang"
	"github.com/retescope/retescope/engine/internal/lang/notation"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
)

// A Departure is a place where a program breaks one of the four restrictions
// of an S⁴ production system. Its Problem is a Note.
type Departure struct {
	Restriction string // "shallow", "simple", "syntactic" or "static"
	Problem
}

// Departures returns the reasons, in the order of the text, why the loaded files are not S⁴
// in the sense of the Rete formalisation's Definition 2.12. They are S⁴ if there are
// none. The question applies only to a program in the .rete notation.
func (s *Session) Departures() (departures []Departure, applies bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.view == nil || s.view.Machine.Program.Language != program.Rete {
		return nil, false
	}
	p := s.view.Machine.Program
	for _, d := range notation.Departures(p, cmp.Or(s.config.Options.MaxNesting, lang.DefaultMaxNesting)) {
		note := source.Diagnostic{Severity: source.Note, Span: d.Span, Message: "not " + string(d.Restriction) + ": " + d.Reason}
		departures = append(departures, Departure{string(d.Restriction), s.problem(p.Sources, note)})
	}
	return departures, true
}
