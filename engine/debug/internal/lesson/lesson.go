// Package lesson reads the guided stops that the comments of a rule file may carry.
//
// People keep these files, so the format only grows: a directive never changes its
// meaning, and one that is not known is reported and skipped. docs/lessons.md defines it.
package lesson

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/engine/internal/setup"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/trace"
)

// A Text is a piece of a comment. The zero Text stands for what is not there.
type Text struct {
	Text string
	Span trace.Span
}

// A Lesson is what the comments say.
type Lesson struct {
	Header Stop // with the title and the summary, and the settings that stops start from
	Stops  []Stop
	Faults source.Diagnostics
}

// A Stop is one block of comments.
type Stop struct {
	Title, Prose           string
	Moves                  []Move // from the start of the run
	Node, Rule, Fact, Pane Text
	Span                   trace.Span    // of the word @stop
	Options                setup.Options // only those that the stop sets
}

// Over returns some options with the stop's own in their place.
func (s *Stop) Over(base setup.Options) setup.Options {
	base.Strategy = cmp.Or(s.Options.Strategy, base.Strategy)
	if s.Options.Matcher != "" || s.Options.BetaLimit != 0 {
		base.Matcher, base.BetaLimit, base.Eviction = s.Options.Matcher, s.Options.BetaLimit, ""
	}
	return base
}

// A Move takes the cursor on from where the one before left it.
type Move struct {
	Verb   Verb
	Object Text
	Cycle  int
	Span   trace.Span
}

// A Verb is the word after @at, or else Type.
type Verb string

// The verbs.
const (
	Start    Verb = "start"
	End      Verb = "end"
	Cycle    Verb = "cycle"
	Settled  Verb = "settled"
	Assert   Verb = "assert"
	Retract  Verb = "retract"
	Activate Verb = "activate"
	Withdraw Verb = "withdraw"
	Fire     Verb = "fire"
	Reach    Verb = "reach"
	Type     Verb = "type"
)

// objects has what must follow each verb of @at.
var objects = map[Verb]string{
	Start: "", End: "", Settled: "", Cycle: "a number of firings", Assert: "a fact", Retract: "a fact",
	Activate: "a rule", Withdraw: "a rule", Fire: "a rule", Reach: "a node",
}

var (
	verbs      = []string{"start", "end", "cycle", "settled", "assert", "retract", "activate", "withdraw", "fire", "reach"}
	directives = []string{"lesson", "stop", "at", "type", "node", "rule", "fact", "show", "strategy", "matcher", "beta-limit"}
	panes      = []string{"source", "rules", "facts", "conflict-set", "globals", "steps", "console", "why", "why-not", "profile", "loop", "compare"}
)

// Mentioned reports whether a file's text is worth reading for a lesson.
func Mentioned(text string) bool {
	return strings.Contains(text, "@lesson") || strings.Contains(text, "@stop")
}

// Read takes an element for each line of the program: its comment, with the signs that
// start it, or the zero Text unless the line holds nothing else. It returns nil if there is no lesson.
func Read(lines []Text) *Lesson {
	var l Lesson
	var block *Stop
	found := false
	for _, line := range lines {
		if line.Text == "" {
			block = nil
			continue
		}
		line = line.from(len(line.Text) - len(strings.TrimLeft(line.Text, "#;%")))
		word, rest := line.cut()
		name, directive := strings.CutPrefix(word.Text, "@")
		switch {
		case !directive:
			if block != nil {
				block.Prose = strings.TrimSpace(block.Prose + " " + line.Text)
			}
		case name == "lesson":
			if l.Header.Title != "" {
				l.warn(word, "there is a @lesson already; this title replaces it")
			}
			block, l.Header.Title, found = &l.Header, rest.Text, true
		case name == "stop":
			l.Stops = append(l.Stops, Stop{Title: rest.Text, Span: word.Span, Options: l.Header.Options})
			block, found = &l.Stops[len(l.Stops)-1], true
		case !slices.Contains(directives, name):
			l.unknown(Text{name, word.Span}, "directive", directives)
		case block == nil:
			l.warn(word, "%s belongs to no stop: a stop ends at the first line that is not a comment", word.Text)
		case rest.Text == "":
			l.warn(word, "%s needs something after it", word.Text)
		default:
			l.direct(block, word, rest)
		}
	}
	if !found {
		return nil
	}
	for i, stop := range l.Stops {
		if i > 0 && stop.Moves == nil {
			l.Stops[i].Moves = l.Stops[i-1].Moves
		}
		if stop.Pane.Text == "why-not" && stop.Rule.Text == "" {
			l.warn(stop.Pane, "why-not needs a @rule in the same stop")
		} else if stop.Pane.Text == "why" && stop.Fact.Text == "" {
			l.warn(stop.Pane, "why needs a @fact in the same stop")
		}
	}
	return &l
}

// from drops some bytes, and then the space at both ends.
func (t Text) from(offset int) Text {
	text := strings.TrimLeftFunc(t.Text[offset:], unicode.IsSpace)
	t.Span.Start += int32(len(t.Text) - len(text))
	t.Text = strings.TrimSpace(text)
	t.Span.End = t.Span.Start + int32(len(t.Text))
	return t
}

func (t Text) cut() (word, rest Text) {
	end := strings.IndexFunc(t.Text+" ", unicode.IsSpace)
	return Text{t.Text[:end], t.Span}.from(0), t.from(end)
}

func (l *Lesson) direct(stop *Stop, word, rest Text) {
	if set, ok := settings[word.Text]; ok {
		options := stop.Options
		if err := set(&options, rest.Text); err != nil {
			l.warn(rest, "%v", err)
		} else if err := options.Validate(); err != nil {
			l.warn(rest, "%v", err)
		} else {
			stop.Options = options
		}
		return
	}
	if stop == &l.Header {
		l.warn(word, "%s belongs in a @stop", word.Text)
		return
	}
	switch word.Text {
	case "@at":
		if move, ok := l.moment(rest); ok {
			stop.Moves = append(stop.Moves, move)
		}
	case "@type":
		stop.Moves = append(stop.Moves, Move{Verb: Type, Object: rest, Span: rest.Span})
	case "@node":
		l.once(&stop.Node, word, rest)
	case "@rule":
		l.once(&stop.Rule, word, rest)
	case "@fact":
		l.once(&stop.Fact, word, rest)
	case "@show":
		if slices.Contains(panes, rest.Text) {
			l.once(&stop.Pane, word, rest)
		} else {
			l.unknown(rest, "pane", panes)
		}
	}
}

var settings = map[string]func(*setup.Options, string) error{
	"@strategy": func(o *setup.Options, name string) error { o.Strategy = name; return nil },
	"@matcher":  func(o *setup.Options, name string) error { o.Matcher, o.BetaLimit = name, 0; return nil },
	"@beta-limit": func(o *setup.Options, text string) (err error) {
		if o.BetaLimit, err = natural(text); o.BetaLimit == 0 {
			o.BetaLimit = engine.NoBetaMemory
		}
		return err
	},
}

func natural(text string) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil || n < 0 {
		return 0, fmt.Errorf("%q is not a whole number from 0 up", text)
	}
	return n, nil
}

func (l *Lesson) once(field *Text, word, value Text) {
	if field.Text != "" {
		l.warn(word, "this stop has a %s already; the last one counts", word.Text)
	}
	*field = value
}

func (l *Lesson) moment(text Text) (Move, bool) {
	word, object := text.cut()
	move := Move{Verb: Verb(word.Text), Object: object, Span: text.Span}
	wanted, known := objects[move.Verb]
	switch {
	case !known:
		l.unknown(word, "moment", verbs)
	case wanted != "" && object.Text == "":
		l.warn(word, "@at %s needs %s after it", word.Text, wanted)
	case wanted == "" && object.Text != "":
		l.warn(object, "nothing may follow @at %s", word.Text)
	case move.Verb == Cycle:
		var err error
		if move.Cycle, err = natural(object.Text); err != nil {
			l.warn(object, "%v", err)
		}
		return move, err == nil
	default:
		return move, true
	}
	return move, false
}

func (l *Lesson) warn(at Text, format string, args ...any) {
	l.Faults = append(l.Faults, Fault(at.Span, format, args...))
}

func (l *Lesson) unknown(word Text, what string, choices []string) {
	advice := Suggest(word.Text, choices)
	if advice == "" {
		advice = "; choose from " + strings.Join(choices, ", ")
	}
	l.warn(word, "there is no %s %q%s", what, word.Text, advice)
}

// Fault returns a warning about a lesson. None stops the program from running.
func Fault(at trace.Span, format string, args ...any) source.Diagnostic {
	return source.Diagnostic{Severity: source.Warning, Span: at, Message: "lesson: " + fmt.Sprintf(format, args...)}
}

// Suggest returns the end of a message that names a near miss, or "".
func Suggest(word string, choices []string) string {
	if near := source.Nearest(word, slices.Values(choices)); near != "" {
		return fmt.Sprintf("; did you mean %q?", near)
	}
	return ""
}
