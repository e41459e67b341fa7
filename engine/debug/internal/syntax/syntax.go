// Package syntax classifies source text for highlighting. It never fails, and
// knows no more grammar than tells a keyword from a name.
package syntax

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/retescope/retescope/engine/internal/program"
)

// A Class is a kind of source text.
type Class uint8

// The classes.
const (
	Plain Class = iota
	Comment
	Keyword
	Name
	Variable
	Number
	String
	Punctuation
)

// A Piece is a stretch of a line, all of one class.
type Piece struct {
	Text  string
	Class Class
}

// A State is what a line inherits from those before it. The zero State starts a file.
type State struct {
	quote   byte // that will end the string, if in one
	naming  bool // the next word names a definition
	heading bool // the next word follows an opening parenthesis
}

type dialect struct {
	comment     rune
	punctuation string
	keywords    map[string]bool // anywhere
	heads       map[string]bool // keywords after an opening parenthesis
	namers      map[string]bool // what the name of a definition follows
	longStrings bool            // a string may span lines
	lisp        bool            // words have no letter case, |text| is a string and <x> a variable
	prolog      bool            // keywords have no letter case, and a word with a capital is a variable
}

func set(words string) map[string]bool {
	all := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		all[word] = true
	}
	return all
}

const constructs = "defrule deffacts deftemplate deffunction defmodule "

var dialects = map[program.Language]dialect{
	program.Rete: {
		comment: '#', punctuation: "()[]{},=<>!+*/%-⇒¬∧∨≠≤≥∅",
		keywords: set("if remove add not and or facts type strategy ⇒ ¬ ∧ ∨"), namers: set("["),
	},
	program.CLIPS: {
		comment: ';', punctuation: "()&|~", longStrings: true,
		keywords: set("=> <- then else do"), namers: set(constructs),
		heads: set(constructs + `defglobal declare salience auto-focus slot multislot default default-dynamic import export
			not and or test exists forall logical assert retract modify duplicate bind
			if while loop-for-count foreach progn progn$ switch case return break`),
	},
	program.LFA: {
		comment: '%', punctuation: "(),.:=<>!+*/^\\'-¬≠≤≥", prolog: true,
		keywords: set("if then and not is mod facts cf ¬"),
	},
	program.OPS5: {
		comment: ';', punctuation: "(){}^", longStrings: true, lisp: true,
		keywords: set("-->"), namers: set("p literalize"),
		heads: set(`p literalize vector-attribute literal external strategy run watch make modify remove write bind cbind
			build halt call compute substr genatom litval accept acceptline crlf tabto rjust`),
	},
}

var (
	number  = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$`)
	decimal = regexp.MustCompile(`^-?\d+\.\d+([eE][-+]?\d+)?`) // where a full stop is punctuation too
)

// Line splits a line into pieces, and returns the state for the next.
func Line(language program.Language, line string, state State) ([]Piece, State) {
	d := dialects[language]
	var pieces []Piece
	for line != "" {
		size, class := d.next(line, &state)
		pieces, line = append(pieces, Piece{line[:size], class}), line[size:]
	}
	if !d.longStrings {
		state.quote = 0
	}
	return pieces, state
}

// next measures and classifies the first piece of text.
func (d *dialect) next(text string, state *State) (size int, class Class) {
	first, size := utf8.DecodeRuneInString(text)
	switch {
	case state.quote != 0:
		return stringEnd(text, 0, state), String
	case d.quotes(first):
		state.quote = text[0]
		return stringEnd(text, size, state), String
	case first == d.comment || d.prolog && first == '#':
		return len(text), Comment
	case unicode.IsSpace(first):
		return len(text) - len(strings.TrimLeftFunc(text, unicode.IsSpace)), Plain
	}
	signed := first == '-' && len(text) > 1 && '0' <= text[1] && text[1] <= '9'
	switch {
	case !signed && strings.ContainsRune(d.punctuation, first):
		class = Punctuation
	case d.prolog && decimal.MatchString(text):
		size = len(decimal.FindString(text))
	default:
		size += d.wordEnd(text[size:])
	}
	word, before := text[:size], *state
	if d.lisp || d.prolog && d.keywords[strings.ToLower(word)] {
		word = strings.ToLower(word)
	}
	state.heading = word == "("
	state.naming = d.namers[word] && (before.heading || class == Punctuation)
	switch {
	case d.keywords[word] || before.heading && d.heads[word]:
		class = Keyword
	case class == Punctuation:
	case before.naming:
		class = Name
	case d.isVariable(word) || d.prolog && (unicode.IsUpper(first) || first == '_'):
		class = Variable
	case number.MatchString(word):
		class = Number
	}
	return size, class
}

func (d *dialect) quotes(r rune) bool { return r == '"' || d.lisp && r == '|' }

func (d *dialect) isVariable(word string) bool {
	if d.lisp {
		return len(word) > 2 && word[0] == '<' && word[len(word)-1] == '>' && word != "<=>"
	}
	return word[0] == '?' || strings.HasPrefix(word, "$?") || word == "_"
}

func (d *dialect) wordEnd(text string) int {
	for i, r := range text {
		hyphen := false
		if r == '-' {
			next, _ := utf8.DecodeRuneInString(text[i+1:])
			hyphen = unicode.IsLetter(next)
		}
		if unicode.IsSpace(r) || d.quotes(r) || r == d.comment || !hyphen && strings.ContainsRune(d.punctuation, r) {
			return i
		}
	}
	return len(text)
}

func stringEnd(text string, from int, state *State) int {
	for i := from; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case state.quote:
			state.quote = 0
			return i + 1
		}
	}
	return len(text)
}

// OneLine returns text without its comments, and with one space wherever it had any.
func OneLine(language program.Language, text string) string {
	var out strings.Builder
	var state State
	space := false
	for line := range strings.SplitSeq(text, "\n") {
		var pieces []Piece
		pieces, state = Line(language, line, state)
		for _, p := range pieces {
			if p.Class == Comment || p.Class == Plain && strings.TrimSpace(p.Text) == "" {
				space = true
				continue
			}
			if space && out.Len() > 0 {
				out.WriteByte(' ')
			}
			out.WriteString(p.Text)
			space = false
		}
		space = true
	}
	return out.String()
}
