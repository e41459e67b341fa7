package notation

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/wording"
)

type tokenKind uint8

const (
	tokEOF tokenKind = iota
	tokBad           // already reported
	tokName
	tokVariable
	tokNumber
	tokString
	tokLabel // [Name]
	tokWildcard
	tokOpen
	tokClose
	tokOpenSet
	tokCloseSet
	tokEmptySet
	tokComma
	tokArrow
	tokNot
	tokAnd
	tokOr
	tokEq
	tokNe
	tokLt
	tokLe
	tokGt
	tokGe
	tokPlus
	tokMinus
	tokTimes
	tokDivide
	tokModulo
)

// A token is a range of the text. Words such as "add" and "not" are names,
// which the parser takes for keywords only where a keyword can stand.
type token struct {
	kind       tokenKind
	start, end int32
}

// A sign is a way to write an operator or a bracket.
type sign struct {
	text    string
	kind    tokenKind
	instead string // if set, the sign is a slip, and this is the right one
}

// signs has each sign before those that it starts with.
var signs = []sign{
	{"(", tokOpen, ""}, {")", tokClose, ""}, {",", tokComma, ""},
	{"{", tokOpenSet, ""}, {"}", tokCloseSet, ""}, {"∅", tokEmptySet, ""}, {"Ø", tokEmptySet, "∅"},
	{"=>", tokArrow, ""}, {"⇒", tokArrow, ""}, {"⟹", tokArrow, ""},
	{"==>", tokArrow, "=>"}, {"->", tokArrow, "=>"}, {"→", tokArrow, "=>"},
	{"==", tokEq, "="}, {":=", tokEq, "="}, {"=<", tokLe, "<="}, {"<>", tokNe, "!="}, {"/=", tokNe, "!="},
	{"!=", tokNe, ""}, {"≠", tokNe, ""}, {"<=", tokLe, ""}, {"≤", tokLe, ""}, {">=", tokGe, ""}, {"≥", tokGe, ""},
	{"=", tokEq, ""}, {"<", tokLt, ""}, {">", tokGt, ""},
	{"¬", tokNot, ""}, {"!", tokNot, "not"}, {"~", tokNot, "not"},
	{"∧", tokAnd, ""}, {"&&", tokAnd, "and"}, {"&", tokAnd, "and"},
	{"∨", tokOr, ""}, {"||", tokOr, "or"}, {"|", tokOr, "or"},
	{"+", tokPlus, ""}, {"-", tokMinus, ""}, {"−", tokMinus, ""},
	{"*", tokTimes, ""}, {"×", tokTimes, ""}, {"/", tokDivide, ""}, {"%", tokModulo, ""},
}

const (
	curlyQuotes = "“”„‘’‚«»"
	dashes      = "–—‑"
)

// blanks names the characters that word processors put where a space, or nothing, seems to be.
var blanks = map[rune]string{
	'\u00a0': "no-break space", '\u202f': "narrow no-break space", '\u2007': "figure space",
	'\u200b': "zero-width space", '\u2060': "word joiner", '\ufeff': "byte order mark", '\u00ad': "soft hyphen",
}

// An input is text to be read, with the place of each of its parts.
type input struct {
	text string
	span func(start, end int) source.Span
}

func fileInput(f *source.File) input { return input{f.Text, f.Span} }

type scanner struct {
	input
	*report
	pos    int
	tokens []token
}

// scan splits the text into tokens, the last of them tokEOF. After a slip whose
// meaning is plain it reports the error and goes on as if the text were right.
func scan(in input, r *report) []token {
	s := &scanner{input: in, report: r}
	for s.pos < len(s.text) && !r.full() {
		start := s.pos
		if kind, ok := s.next(); ok {
			s.tokens = append(s.tokens, token{kind, int32(start), int32(s.pos)})
		}
	}
	return append(s.tokens, token{tokEOF, int32(s.pos), int32(s.pos)})
}

// next moves past one token, or past a comment or a blank and then returns false.
func (s *scanner) next() (tokenKind, bool) {
	start, rest := s.pos, s.text[s.pos:]
	c, size := utf8.DecodeRuneInString(rest)
	switch {
	case blanks[c] != "":
		s.skip(func(next rune) bool { return next == c })
		s.errorFrom(start, "this is a %s (%U), probably pasted from a slide or a web page; type a plain space instead", blanks[c], c)
		return 0, false
	case unicode.IsSpace(c):
		s.pos += size
		return 0, false
	case c == '#':
		s.skipLine()
		return 0, false
	case c == ';' || strings.HasPrefix(rest, "//"):
		s.skipLine()
		s.errorFrom(start, "a comment starts with # in a .rete file, and nothing is needed to end a rule")
		return 0, false
	case c == '?':
		return s.variable(), true
	case c == '[':
		s.label()
		return tokLabel, true
	case c == '"' || c == '\'' || strings.ContainsRune(curlyQuotes, c):
		return s.quoted(c), true
	case isDigit(c):
		return s.number(), true
	case strings.ContainsRune(dashes, c):
		s.pos += size
		s.errorFrom(start, "this is a typographic dash (%U), probably pasted from a slide or a web page; type - instead", c)
		return tokMinus, true
	case isLetter(c) && (c != 'Ø' || startsWith(rest[size:], isWordPart)):
		return s.name(), true
	}
	for _, sign := range signs {
		if strings.HasPrefix(rest, sign.text) {
			s.pos += len(sign.text)
			if sign.instead != "" {
				s.errorFrom(start, "write %s instead of %s", sign.instead, sign.text)
			}
			return sign.kind, true
		}
	}
	s.pos += size
	s.errorFrom(start, "the character %q has no meaning here", c)
	return tokBad, true
}

func (s *scanner) errorFrom(start int, format string, args ...any) {
	s.errorf(s.span(start, s.pos), format, args...)
}

func (s *scanner) skip(while func(rune) bool) {
	s.pos = len(s.text) - len(strings.TrimLeftFunc(s.text[s.pos:], while))
}

func (s *scanner) skipLine() { s.skip(func(c rune) bool { return c != '\n' }) }

// accept moves past a prefix if a certain kind of character follows it.
func (s *scanner) accept(prefix string, then func(rune) bool) bool {
	rest, ok := strings.CutPrefix(s.text[s.pos:], prefix)
	if ok = ok && startsWith(rest, then); ok {
		s.pos += len(prefix)
	}
	return ok
}

func startsWith(text string, is func(rune) bool) bool {
	c, size := utf8.DecodeRuneInString(text)
	return size > 0 && is(c)
}

func isDigit(c rune) bool    { return '0' <= c && c <= '9' }
func isLetter(c rune) bool   { return c == '_' || unicode.IsLetter(c) }
func isWordPart(c rune) bool { return isLetter(c) || unicode.IsNumber(c) || unicode.IsMark(c) }

// name allows hyphens inside, since a symbol cannot be subtracted from.
func (s *scanner) name() tokenKind {
	start := s.pos
	s.skip(isWordPart)
	if s.text[start:s.pos] == "_" {
		return tokWildcard
	}
	for s.accept("-", isWordPart) {
		s.skip(isWordPart)
	}
	return tokName
}

func (s *scanner) variable() tokenKind {
	start := s.pos
	if !s.accept("?", isWordPart) {
		s.pos++
		s.errorFrom(start, "a variable needs a name right after the ?, as in ?x; write _ to match anything")
		return tokBad
	}
	s.skip(func(c rune) bool { return isWordPart(c) || c == '\'' })
	return tokVariable
}

func (s *scanner) number() tokenKind {
	start := s.pos
	s.skip(isDigit)
	if s.accept(".", isDigit) {
		s.skip(isDigit)
	}
	for _, exponent := range []string{"e", "e+", "e-", "E", "E+", "E-"} {
		if s.accept(exponent, isDigit) {
			s.skip(isDigit)
			break
		}
	}
	if startsWith(s.text[s.pos:], isWordPart) {
		s.skip(isWordPart)
		s.errorFrom(start, "%s is not a number, and a name cannot start with a digit", wording.Short(s.text[start:s.pos]))
		return tokBad
	}
	return tokNumber
}

func (s *scanner) label() {
	start := s.pos
	s.pos++
	s.skip(func(c rune) bool { return c != ']' && c != '[' && c != '\n' })
	name := strings.TrimSpace(s.text[start+1 : s.pos])
	if !strings.HasPrefix(s.text[s.pos:], "]") {
		s.pos = start + 1
		s.skip(func(c rune) bool { return isWordPart(c) || c == '-' })
		s.errorFrom(start, "this [ is never closed; a rule starts with its name in brackets, as in [GoUp]")
		return
	}
	s.pos++
	if name == "" || strings.ContainsFunc(name, func(c rune) bool { return unicode.IsSpace(c) || !unicode.IsGraphic(c) }) {
		s.errorFrom(start, "a rule's name is one word, as in [GoUp] or [go-up]")
	}
}

// quoted reads a string, which ends on the line where it starts.
func (s *scanner) quoted(open rune) tokenKind {
	start, closers := s.pos, `"`
	if open != '"' {
		closers = `"'` + curlyQuotes
	}
	s.pos += utf8.RuneLen(open)
	for {
		s.skip(func(c rune) bool { return c != '\n' && c != '\\' && !strings.ContainsRune(closers, c) })
		if !strings.HasPrefix(s.text[s.pos:], `\`) {
			break
		}
		s.pos++
		if startsWith(s.text[s.pos:], func(c rune) bool { return c == '"' || c == '\\' }) {
			s.pos++
		}
	}
	c, size := utf8.DecodeRuneInString(s.text[s.pos:])
	closed := size > 0 && c != '\n'
	if closed {
		s.pos += size
	}
	switch {
	case open == '\'':
		s.errorFrom(start, `a string stands between double quotes, as in "nancy"`)
	case open != '"' || !closed && strings.ContainsAny(s.text[start:s.pos], curlyQuotes):
		at := start + strings.IndexAny(s.text[start:], curlyQuotes)
		curly, _ := utf8.DecodeRuneInString(s.text[at:])
		s.errorFrom(at, `%c is a curly quote, probably pasted from a slide or a web page; type a straight " instead`, curly)
	case !closed:
		s.errorFrom(start, `this string is never closed; it needs a " before the end of the line`)
	}
	if !closed {
		return tokBad
	}
	return tokString
}

var unescaper = strings.NewReplacer(`\"`, `"`, `\\`, `\`)

// unquote returns the content of a tokString.
func unquote(text string) string {
	_, first := utf8.DecodeRuneInString(text)
	_, last := utf8.DecodeLastRuneInString(text)
	return unescaper.Replace(text[first : len(text)-last])
}
