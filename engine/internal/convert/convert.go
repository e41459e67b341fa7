// Package convert translates a program in the .rete notation to CLIPS or to OPS5.
//
// A translation keeps what each rule matches and does. It cannot keep the order of firings
// that the notation leaves to its strategy, nor integers beyond the target's. So both
// programs are then run, and a difference in their final facts becomes a warning.
package convert

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
)

// Convert returns the text of a program in the target language, which is CLIPS or OPS5.
// If there is an error among the diagnostics, the text is empty.
func Convert(p *program.Program, target program.Language) (string, source.Diagnostics) {
	s := newSubject(p)
	var w writer
	if target == program.CLIPS {
		w = newCLIPS(s)
	} else {
		w = newOPS5(s)
	}
	text := w.write(s.rules)
	if !s.problems.Failed() {
		text = s.confirm(w, target, text)
	}
	if s.problems.Failed() {
		text, s.problems = "", slices.DeleteFunc(s.problems, func(d source.Diagnostic) bool { return d.Severity != source.Error })
	}
	slices.SortStableFunc(s.problems, func(a, b source.Diagnostic) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	return text, s.problems
}

// A writer writes one target language.
type writer interface {
	// write returns the program with its rules in a given order.
	write(rules []*program.Rule) string
	// image returns the first field and the others of the fact that stands for one of the subject's.
	image(t *program.Template, slots []value.Value) (string, []value.Value)
	// content returns the fields of one of the target's facts, as image would.
	content(f *memory.Fact) []value.Value
}

// A subject is the program to convert, with what is known of it.
type subject struct {
	*program.Program
	rules []*program.Rule
	facts []*program.Assert
	types []*program.Template // in the order of their first use
	kinds map[*program.Template][]value.Kinds
	// asserted has the types of the initial and the added facts.
	asserted map[*program.Template]bool
	origins  map[string]*program.Rule // of the target's rules

	problems source.Diagnostics
	reported map[source.Diagnostic]bool
}

func newSubject(p *program.Program) *subject {
	s := &subject{
		Program: p, kinds: map[*program.Template][]value.Kinds{}, asserted: map[*program.Template]bool{},
		origins: map[string]*program.Rule{}, reported: map[source.Diagnostic]bool{},
	}
	for _, item := range p.Items {
		switch def := item.(type) {
		case *program.Rule:
			s.rules = append(s.rules, def)
		case *program.Facts:
			s.facts = append(s.facts, def.Facts...)
		}
	}
	s.infer()
	return s
}

// maxProblems keeps the report of a large program readable.
const maxProblems = 100

func (s *subject) report(severity source.Severity, at source.Span, message string) {
	d := source.Diagnostic{Severity: severity, Span: at, Message: message}
	if !s.reported[d] && (len(s.problems) < maxProblems || severity == source.Error && !s.problems.Failed()) {
		s.problems, s.reported[d] = append(s.problems, d), true
	}
}

func (s *subject) refusef(at source.Span, format string, args ...any) {
	s.report(source.Error, at, fmt.Sprintf(format, args...))
}

func (s *subject) warnf(at source.Span, format string, args ...any) {
	s.report(source.Warning, at, fmt.Sprintf(format, args...))
}

// warnOnce gives a warning only at the first place that it applies to.
func (s *subject) warnOnce(at source.Span, message string) {
	if key := (source.Diagnostic{Message: message}); !s.reported[key] {
		s.report(source.Warning, at, message)
		s.reported[key] = true
	}
}

// excerpt returns the text at a place, on one line and cut short.
func (s *subject) excerpt(at source.Span) string {
	return value.Symbol(strings.Join(strings.Fields(s.Sources.Text(at)), " ")).Brief()
}

func (s *subject) heading() string {
	return "; Converted by Retescope from " + strconv.Quote(filepath.Base(s.Files[0].Name)) + ".\n"
}

// arities counts the types that share each name.
func (s *subject) arities() map[string]int {
	count := map[string]int{}
	for _, t := range s.types {
		count[t.Name]++
	}
	return count
}

// branchName numbers the rules that the alternatives of one rule become.
func branchName(rule *program.Rule, index, count int) string {
	if count == 1 {
		return rule.Name
	}
	return rule.Name + "-" + strconv.Itoa(index+1)
}

// names hands out names that are legal in both targets, and differ from one another.
type names struct {
	fold  bool // letter case does not count
	taken map[string]bool
	given map[string]string
}

func newNames(fold bool, reserved ...string) *names {
	n := &names{fold: fold, taken: map[string]bool{}, given: map[string]string{}}
	for _, name := range reserved {
		n.taken[name] = true
	}
	return n
}

// of returns the same name each time that it is asked for one.
func (n *names) of(name string) string {
	if n.given[name] == "" {
		n.given[name] = n.fresh(name)
	}
	return n.given[name]
}

// fresh returns a name like wish that it has not returned before.
func (n *names) fresh(wish string) string {
	wish = strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsNumber(r) || unicode.IsMark(r) || r == '-' {
			return r
		}
		return '_'
	}, strings.TrimPrefix(wish, "#"))
	if first := []rune(wish)[0]; !unicode.IsLetter(first) {
		wish = "x" + wish
	}
	for number, name := 2, wish; ; number, name = number+1, wish+"_"+strconv.Itoa(number) {
		key := name
		if n.fold {
			key = strings.ToLower(strings.ToUpper(name))
		}
		if !n.taken[key] {
			n.taken[key] = true
			return name
		}
	}
}

// form returns words in parentheses.
func form(head string, words ...string) string {
	return "(" + strings.Join(append([]string{head}, words...), " ") + ")"
}

// decimal writes a float so that it reads back as the same float.
func decimal(f float64) string {
	text := strconv.FormatFloat(f, 'g', -1, 64)
	if !strings.Contains(text, ".") {
		mantissa, exponent, scaled := strings.Cut(text, "e")
		if text = mantissa + ".0"; scaled {
			text += "e" + exponent
		}
	}
	return text
}
