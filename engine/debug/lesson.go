package debug

import (
	"cmp"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/debug/internal/lesson"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/setup"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/trace"
)

// A Lesson is a guided tour of a program, written in its comments. It never changes.
type Lesson struct {
	Title string
	Stops []LessonStop
}

// A LessonStop is a moment of a run, with something to look at and to read.
type LessonStop struct {
	Title string
	Text  Sentence
	Pane  string // as the lesson names it, or ""

	written lesson.Stop
}

// A syllabus is the lesson of some sources, if they have one, and what is wrong with it.
type syllabus struct {
	sources []*Source
	lesson  *Lesson
	faults  source.Diagnostics
}

// Lesson returns the program's lesson, or nil if it has no stops or is a recording: the same
// pointer until its files change. Problems has a warning for each line that makes no sense.
func (s *Session) Lesson() *Lesson { return s.readLesson().lesson }

func (s *Session) readLesson() *syllabus {
	if !s.Status().Loaded || s.Recorded() {
		return new(syllabus)
	}
	sources := slices.DeleteFunc(s.Sources(), func(file *Source) bool { return file.text.Path == "" }) // typed rules
	if known := s.syllabus.Load(); known != nil && slices.Equal(known.sources, sources) {
		return known
	}
	found := &syllabus{sources: sources}
	if written := lesson.Read(comments(sources)); written != nil {
		found.faults = slices.Concat(written.Faults, s.missingNames(written))
		found.faults = slices.CompactFunc(found.faults.Sorted(), func(a, b source.Diagnostic) bool { return a.Span == b.Span })
		if len(written.Stops) > 0 {
			found.lesson = &Lesson{Title: cmp.Or(written.Header.Title, filepath.Base(sources[0].Name))}
		}
		for _, stop := range written.Stops {
			found.lesson.Stops = append(found.lesson.Stops, LessonStop{stop.Title, quoted(stop.Prose), stop.Pane.Text, stop})
		}
	}
	s.syllabus.Store(found)
	return found
}

// lessonFaults returns those that can be found without a network.
func (s *Session) lessonFaults(p *program.Program) source.Diagnostics {
	var sources []*Source
	for _, f := range p.Sources.Files() {
		sources = append(sources, s.disk.source(f, p.Language))
	}
	if written := lesson.Read(comments(sources)); written != nil {
		return written.Faults
	}
	return nil
}

// comments returns the lines of the files that may hold a lesson, as lesson.Read takes them.
func comments(sources []*Source) (lines []lesson.Text) {
	for _, file := range sources {
		if !lesson.Mentioned(file.text.Text) {
			continue
		}
		for number := 1; number <= file.Lines()+1; number++ { // one more ends the file's last stop
			pieces := slices.DeleteFunc(file.Line(number), func(p Piece) bool { return strings.TrimSpace(p.Text) == "" })
			var line lesson.Text
			if len(pieces) == 1 && pieces[0].Class == Comment {
				line = lesson.Text{Text: pieces[0].Text, Span: pieces[0].Span}
			}
			lines = append(lines, line)
		}
	}
	return lines
}

// quoted sets what stands between backquotes as code.
func quoted(prose string) (text Sentence) {
	for i, piece := range strings.Split(prose, "`") {
		if piece != "" {
			text = append(text, Phrase{Text: piece, Code: i%2 == 1})
		}
	}
	return text
}

// missingNames reports the rules and nodes that a lesson names and the program lacks.
func (s *Session) missingNames(written *lesson.Lesson) (faults source.Diagnostics) {
	note := func(err error) {
		if fault := (stopError{}); errors.As(err, &fault) {
			faults = append(faults, fault.Diagnostic)
		}
	}
	chains := s.Status().Matcher.Name == setup.LFA
	for _, stop := range written.Stops {
		nodes, rules := []lesson.Text{stop.Node}, []lesson.Text{stop.Rule}
		if slices.ContainsFunc(stop.Moves, func(m lesson.Move) bool { return m.Verb == lesson.Type }) {
			continue // what is typed may change the rules
		}
		for _, move := range stop.Moves {
			switch move.Verb {
			case lesson.Reach:
				nodes = append(nodes, move.Object)
			case lesson.Activate, lesson.Withdraw, lesson.Fire:
				rules = append(rules, move.Object)
			}
		}
		if own := stop.Options.Matcher; chains != strings.EqualFold(own, setup.LFA) && (chains || own != "") {
			nodes = nil // they belong to another kind of network
		}
		for _, name := range nodes {
			_, err := s.nodeNamed(name)
			note(err)
		}
		for _, name := range rules {
			_, err := s.ruleNamed(name)
			note(err)
		}
	}
	return faults
}

// A stopError is a fault at a place in a lesson.
type stopError struct{ source.Diagnostic }

func (e stopError) Error() string { return e.Message }

func badStop(at trace.Span, format string, args ...any) error {
	return stopError{lesson.Fault(at, format, args...)}
}

// ruleNamed finds a rule of the network at the cursor. No name gives no rule and no error.
func (s *Session) ruleNamed(name lesson.Text) (trace.Rule, error) {
	if name.Text == "" {
		return trace.Rule{}, nil
	}
	var names []string
	var alike trace.Rule
	for _, rule := range s.Network().Rules {
		if rule.Name == name.Text || rule.Module+"::"+rule.Name == name.Text {
			return rule, nil
		}
		if names = append(names, rule.Name); strings.EqualFold(rule.Name, name.Text) {
			alike = rule
		}
	}
	if alike.ID == 0 {
		return alike, badStop(name.Span, "there is no rule %q%s", name.Text, lesson.Suggest(name.Text, names))
	}
	return alike, nil
}

// nodeNamed finds a node by its label, or by "RULE: CONDITION". No name gives no node and no error.
func (s *Session) nodeNamed(name lesson.Text) (trace.NodeID, error) {
	if name.Text == "" {
		return trace.NoNode, nil
	}
	like := lesson.Like(name.Text)
	var labels []string
	alike := trace.NoNode
	for _, node := range s.Network().Nodes {
		label := node.Label
		if node.Kind == trace.Root {
			label = "Root"
		}
		if label == name.Text {
			return node.ID, nil
		}
		if labels = append(labels, label); alike == trace.NoNode && like(label) {
			alike = node.ID
		}
	}
	if alike != trace.NoNode {
		return alike, nil
	}
	ruleName, condition, ok := strings.Cut(name.Text, ": ")
	if !ok {
		return alike, badStop(name.Span, "no node has the label %q%s", name.Text, lesson.Suggest(name.Text, labels))
	}
	rule, err := s.ruleNamed(lesson.Text{Text: strings.TrimSpace(ruleName), Span: name.Span})
	if err != nil {
		return alike, err
	}
	like = lesson.Like("..." + condition + "...")
	for _, r := range s.Rules() {
		for _, c := range r.Conditions {
			if r.ID == rule.ID && like(c.Text) {
				return c.Node, nil
			}
		}
	}
	return alike, badStop(name.Span, "no condition of %s contains %q", rule.Name, condition)
}
