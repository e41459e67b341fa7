package library

import (
	"strings"
	"unicode/utf8"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/lang/ops5"
	"github.com/retescope/retescope/engine/internal/lang/sexp"
	"github.com/retescope/retescope/engine/internal/value"
)

// maxColumn bounds tabto and rjust.
const maxColumn = 1000

// write prints each value with a space after it. The terms among them are crlf, tabto and rjust.
func (s *session) write(c *eval.Context, args []value.Value) {
	width := 0 // that an rjust has asked for
	for _, arg := range args {
		if arg.Kind() != value.KindTerm {
			for _, v := range value.Splice(nil, arg) {
				s.writeAtom(v, width)
				width = 0
			}
			continue
		}
		switch width = 0; arg.Text() {
		case "crlf":
			s.m.Print("\n")
		case "rjust":
			width = column(c, arg)
		case "tabto":
			before := column(c, arg) - 1
			if s.m.Column() > before {
				s.m.FreshLine()
			}
			s.m.Print(strings.Repeat(" ", before-s.m.Column()))
		}
	}
}

func column(c *eval.Context, layout value.Value) int {
	n := layout.Items()[0]
	if !n.IsInt() || n.Int() < 1 || n.Int() > maxColumn {
		c.Failf("%s needs a number from 1 to %d, but got %s", layout.Text(), maxColumn, n.Describe())
	}
	return int(n.Int())
}

func (s *session) writeAtom(v value.Value, width int) {
	text := v.Display()
	if v.Kind() == value.KindSymbol {
		text = strings.ToUpper(text)
	}
	if room := width - utf8.RuneCountInString(text); width > 0 && room >= 0 {
		s.m.Print(strings.Repeat(" ", room) + text)
	} else {
		s.m.Print(text + " ")
	}
}

var endOfFile = value.Symbol("end-of-file")

// readLine puts the tokens of the next line in input, and reports false at the end of the input.
func (s *session) readLine() bool {
	line, ok := s.m.ReadLine()
	scanner := sexp.Scanner{Text: line, Dialect: ops5.Dialect}
	for t := scanner.Next(); t.Kind != sexp.End; t = scanner.Next() {
		s.input = append(s.input, t)
	}
	return ok
}

// take moves one token from the input to atoms, unless it is a parenthesis. Then it returns the change in nesting.
func (s *session) take(c *eval.Context, atoms *[]value.Value) (nesting int) {
	t := s.input[0]
	switch s.input = s.input[1:]; t.Kind {
	case sexp.Open:
		return 1
	case sexp.Close:
		return -1
	}
	atom := ops5.Atom(t)
	if atom.IsVoid() {
		c.Failf("a number in the input is too large")
	}
	*atoms = append(*atoms, atom)
	return 0
}

// accept reads one atom, or the atoms of one list.
func (s *session) accept(c *eval.Context, _ []value.Value) value.Value {
	var atoms []value.Value
	for nesting := 0; ; {
		for len(s.input) == 0 {
			if !s.readLine() {
				return endOfFile
			}
		}
		if nesting += s.take(c, &atoms); nesting <= 0 {
			return value.Multifield(atoms)
		}
	}
}

// acceptLine reads the atoms of a line, or of what accept has left of one. If it has none, they are the defaults.
func (s *session) acceptLine(c *eval.Context, defaults []value.Value) value.Value {
	if len(s.input) == 0 && !s.readLine() {
		return endOfFile
	}
	var atoms []value.Value
	for len(s.input) > 0 {
		s.take(c, &atoms)
	}
	if len(atoms) == 0 {
		for _, v := range defaults {
			atoms = value.Splice(atoms, v)
		}
	}
	return value.Multifield(atoms)
}
