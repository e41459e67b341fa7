// Package sexp reads the tokens and the parenthesised forms of CLIPS text, or of a dialect.
package sexp

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/retescope/retescope/engine/internal/value"
)

// A Kind is the type of a Token or a Node.
type Kind uint8

// The kinds. Those from Symbol to Float are constants.
const (
	End           Kind = iota // of the text
	Symbol                    //
	String                    //
	InstanceName              // [name]
	Integer                   //
	Float                     //
	Variable                  // ?x
	MultiVariable             // $?x
	Global                    // ?*x*
	MultiGlobal               // $?*x*
	Wildcard                  // ?
	MultiWildcard             // $?
	And                       // &
	Or                        // |
	Not                       // ~
	Open                      // (
	Close                     // )
	OpenString                // a string that the text ends in
	List                      // a Node in parentheses
)

// IsConstant reports whether tokens of the kind have a Value.
func (k Kind) IsConstant() bool { return k >= Symbol && k <= Float }

// A Token is a piece of text between two byte offsets.
type Token struct {
	Kind       Kind
	Start, End int32
	// Text is the content of a string, the name in a variable or an instance name,
	// and otherwise the token as written.
	Text string
}

// Value returns the value of a constant. An integer beyond 64 bits becomes the nearest that fits.
func (t Token) Value() value.Value {
	switch t.Kind {
	case String, OpenString:
		return value.String(t.Text)
	case InstanceName:
		return value.InstanceName(t.Text)
	case Integer:
		n, _ := strconv.ParseInt(t.Text, 10, 64) // the scanner has checked the syntax
		return value.Int(n)
	case Float:
		f, _ := strconv.ParseFloat(t.Text, 64)
		return value.Float(f)
	default:
		return value.Symbol(t.Text)
	}
}

// A Scanner splits Text into tokens, from Offset on.
type Scanner struct {
	Text   string
	Offset int
	// OddSpace, if set, makes no-break spaces and their kin separate tokens, and is told
	// of each. Otherwise they are part of a symbol, as in CLIPS.
	OddSpace func(r rune, offset int)
	// Dialect, if set, has the tokens of another language than CLIPS.
	Dialect *Dialect
}

// A Dialect is a language with the parentheses and comments of CLIPS, but other tokens.
type Dialect struct {
	Name string
	// Token reads the token that a text starts with, which is no parenthesis. One of kind End is a comment.
	Token func(text string) (kind Kind, content string, size int)
}

// endsWord holds the bytes that no symbol continues with.
var endsWord = func() (table [256]bool) {
	for b := range table {
		table[b] = b <= ' ' || b == 0x7f || strings.IndexByte(`<"()&|~;`, byte(b)) >= 0
	}
	return table
}()

var punctuation = [256]Kind{'(': Open, ')': Close, '&': And, '|': Or, '~': Not}

// Next returns the next token.
func (s *Scanner) Next() Token {
	for {
		s.skipLayout()
		start := s.Offset
		if kind, text := s.scan(); kind != End || start == len(s.Text) {
			return Token{Kind: kind, Start: int32(start), End: int32(s.Offset), Text: text}
		}
	}
}

func (s *Scanner) skipLayout() {
	for s.Offset < len(s.Text) {
		switch b := s.Text[s.Offset]; {
		case b <= ' ' || b == 0x7f:
			s.Offset++
		case b == ';':
			for s.Offset < len(s.Text) && s.Text[s.Offset] != '\n' && s.Text[s.Offset] != '\r' {
				s.Offset++
			}
		case b >= utf8.RuneSelf && s.atOddSpace():
			r, size := utf8.DecodeRuneInString(s.Text[s.Offset:])
			s.OddSpace(r, s.Offset)
			s.Offset += size
		default:
			return
		}
	}
}

func (s *Scanner) atOddSpace() bool {
	if s.OddSpace == nil {
		return false
	}
	r, _ := utf8.DecodeRuneInString(s.Text[s.Offset:])
	return IsSpace(r)
}

// IsSpace reports whether a character shows as a blank, as a no-break space does.
func IsSpace(r rune) bool { return unicode.Is(unicode.Zs, r) || r == '\u200b' }

func (s *Scanner) scan() (Kind, string) {
	rest := s.Text[s.Offset:]
	switch {
	case rest == "":
		return End, ""
	case s.Dialect != nil && rest[0] != '(' && rest[0] != ')':
		kind, content, size := s.Dialect.Token(rest)
		s.Offset += size
		return kind, content
	case punctuation[rest[0]] != End:
		s.Offset++
		return punctuation[rest[0]], rest[:1]
	case rest[0] == '"':
		return s.quoted()
	case rest[0] == '?':
		return s.variable("?", Variable, Global, Wildcard)
	case strings.HasPrefix(rest, "$?"):
		return s.variable("$?", MultiVariable, MultiGlobal, MultiWildcard)
	}
	word := s.word()
	if len(word) > 2 && word[0] == '[' && word[len(word)-1] == ']' {
		return InstanceName, word[1 : len(word)-1]
	}
	return Classify(word), word
}

// word reads a symbol. Its first character may be "<".
func (s *Scanner) word() string {
	start := s.Offset
	for s.Offset++; s.Offset < len(s.Text); s.Offset++ {
		if b := s.Text[s.Offset]; endsWord[b] || b >= utf8.RuneSelf && s.atOddSpace() {
			break
		}
	}
	return s.Text[start:s.Offset]
}

func (s *Scanner) variable(prefix string, local, global, wildcard Kind) (Kind, string) {
	if s.Offset += len(prefix); s.Offset == len(s.Text) {
		return wildcard, prefix
	}
	b := s.Text[s.Offset]
	if letter := b|0x20 >= 'a' && b|0x20 <= 'z' || b >= utf8.RuneSelf && !s.atOddSpace(); !letter && b != '*' {
		return wildcard, prefix
	}
	name := s.word()
	if len(name) > 1 && name[0] == '*' && name[len(name)-1] == '*' {
		return global, name[1 : len(name)-1]
	}
	return local, name
}

// quoted reads a string, in which a backslash stands for the character after it.
func (s *Scanner) quoted() (Kind, string) {
	var unescaped []byte
	from := s.Offset + 1
	for s.Offset = from; s.Offset < len(s.Text) && s.Text[s.Offset] != '"'; s.Offset++ {
		if s.Text[s.Offset] == '\\' && s.Offset+1 < len(s.Text) {
			unescaped = append(unescaped, s.Text[from:s.Offset]...)
			s.Offset++
			from = s.Offset
		}
	}
	text := s.Text[from:s.Offset]
	if unescaped != nil {
		text = string(unescaped) + text
	}
	if s.Offset == len(s.Text) {
		return OpenString, text
	}
	s.Offset++
	return String, text
}

// Classify tells numbers from the symbols that start like them, such as 1e and 1.2.3.
func Classify(word string) Kind {
	i, kind := 0, Integer
	sign := func() {
		if i < len(word) && (word[i] == '+' || word[i] == '-') {
			i++
		}
	}
	digits := func() bool {
		from := i
		for i < len(word) && word[i] >= '0' && word[i] <= '9' {
			i++
		}
		return i > from
	}
	sign()
	sound := digits()
	if i < len(word) && word[i] == '.' {
		i++
		sound, kind = digits() || sound, Float
	}
	if sound && i < len(word) && word[i]|0x20 == 'e' {
		i++
		sign()
		sound, kind = digits(), Float
	}
	if !sound || i < len(word) {
		return Symbol
	}
	return kind
}
