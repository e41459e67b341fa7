package source

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A Severity says whether a diagnostic keeps a program from running.
type Severity uint8

// The severities.
const (
	Error Severity = iota
	Warning
	Note
)

// String returns the severity's name in lower case.
func (s Severity) String() string { return [...]string{"error", "warning", "note"}[s] }

// A Diagnostic is a message about a place in a source file.
type Diagnostic struct {
	Severity Severity
	Span     Span // zero if it has no place, as for a file that cannot be read
	Message  string
}

// Diagnostics collects the messages of one pass.
type Diagnostics []Diagnostic

// Errorf adds an error.
func (d *Diagnostics) Errorf(at Span, format string, args ...any) {
	*d = append(*d, Diagnostic{Error, at, fmt.Sprintf(format, args...)})
}

// Warnf adds a warning.
func (d *Diagnostics) Warnf(at Span, format string, args ...any) {
	*d = append(*d, Diagnostic{Warning, at, fmt.Sprintf(format, args...)})
}

// Failed reports whether there is an error among the diagnostics.
func (d *Diagnostics) Failed() bool {
	return slices.ContainsFunc(*d, func(d Diagnostic) bool { return d.Severity == Error })
}

// Sorted puts the diagnostics in the order of the text, and returns them.
func (d *Diagnostics) Sorted() Diagnostics {
	slices.SortStableFunc(*d, func(a, b Diagnostic) int { return Compare(a.Span, b.Span) })
	return *d
}

// Compare orders spans by their file and their start.
func Compare(a, b Span) int {
	return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Start, b.Start))
}

// excerptWidth is how many characters of a long line are shown on either side of the caret.
const excerptWidth = 80

// Format returns "file:line:col: message", then the line, then a caret under the place.
func (s *Set) Format(d Diagnostic) string {
	message := d.Message
	if d.Severity != Error {
		message = d.Severity.String() + ": " + message
	}
	f := s.File(d.Span)
	if f == nil {
		return message
	}
	line, column := f.Locate(d.Span.Start)
	text, _ := f.Line(line)
	chars := []rune(text)
	from := max(0, column-1-excerptWidth)
	indent := strings.Map(func(r rune) rune {
		if r == '\t' {
			return r
		}
		return ' '
	}, string(chars[from:column-1]))
	excerpt := string(chars[from:min(len(chars), column+excerptWidth)])
	return fmt.Sprintf("%s: %s\n  %s\n  %s^", s.Position(d.Span), message, excerpt, indent)
}
