package debug

import (
	"errors"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/trace"
)

// A Severity says how bad a Problem is.
type Severity uint8

// The severities.
const (
	Error   = Severity(source.Error)
	Warning = Severity(source.Warning)
	Note    = Severity(source.Note)
)

// A Problem is a diagnostic of the latest load, or an error of the run.
type Problem struct {
	Severity Severity
	Message  string

	File         string // the name of the file, or "" if the problem has no place
	Path         string // its absolute path, if it is on disk
	Line, Column int    // from 1
	Excerpt      string // the text of the line
	// Span is the place in Sources. It is zero for a save that was not loaded.
	Span trace.Span

	Step     trace.Step // of a run-time error; otherwise 0
	Rule     string
	Bindings []Binding

	report string
}

// String words the problem as the command line does: "file:line:col: message", the line and a caret.
func (p Problem) String() string {
	if p.report == "" {
		return p.Message
	}
	return p.report
}

// Problems returns the diagnostics of the latest load, then the errors of the run so far, then the faults of a lesson.
func (s *Session) Problems() []Problem {
	faults := s.readLesson().faults
	s.mu.Lock()
	defer s.mu.Unlock()
	problems, v := slices.Clone(s.problems), s.view
	if v == nil {
		return problems
	}
	sources := v.Machine.Program.Sources
	for _, step := range v.Errors {
		e := v.Error(step)
		p := s.problem(sources, machine.Diagnose(e))
		p.Message, p.Step, p.Rule = e.Message, step, e.Rule
		for _, b := range e.Bindings {
			p.Bindings = append(p.Bindings, Binding{program.Spell(b.Name), b.Value.String()})
		}
		problems = append(problems, p)
	}
	return append(problems, s.describe(sources, slices.Concat(v.Notes, faults))...)
}

func (s *Session) describe(sources *source.Set, diagnostics source.Diagnostics) []Problem {
	problems := make([]Problem, len(diagnostics))
	for i, d := range diagnostics {
		problems[i] = s.problem(sources, d)
	}
	return problems
}

func (s *Session) problem(sources *source.Set, d source.Diagnostic) Problem {
	p := Problem{Severity: Severity(d.Severity), Message: d.Message, Span: d.Span, report: sources.Format(d)}
	if f := sources.File(d.Span); f != nil {
		p.File, p.Path = f.Name, s.disk.path(f)
		p.Line, p.Column = f.Locate(d.Span.Start)
		p.Excerpt, _ = f.Line(p.Line)
	}
	return p
}

// noteLoad keeps the diagnostics of a load, and returns the first error among them.
func (s *Session) noteLoad(p *program.Program, diagnostics source.Diagnostics) error {
	problems := s.describe(p.Sources, diagnostics)
	err := firstError(problems)
	s.change(func() {
		s.problems = problems
		if s.view == nil {
			s.unloaded = nil
			for _, f := range p.Sources.Files() {
				s.unloaded = append(s.unloaded, s.disk.source(f, p.Language))
			}
		} else if err != nil {
			for i := range problems {
				problems[i].Span = trace.Span{}
			}
		}
	})
	return err
}

func firstError(problems []Problem) error {
	i := slices.IndexFunc(problems, func(p Problem) bool { return p.Severity == Error })
	if i < 0 {
		return nil
	}
	line, _, _ := strings.Cut(problems[i].String(), "\n")
	return errors.New(line)
}
