package lfa

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/wording"
)

type tokenKind uint8

const (
	tokEnd    tokenKind = iota
	tokBad              // already reported
	tokName             // of a predicate, a factor, a variable or a symbol
	tokQuoted           // 'a symbol'
	tokString
	tokNumber
	tokSign // an operator, a bracket, or a keyword in lower case
)

type token struct {
	kind  tokenKind
	text  string // without quotes; for a sign, its usual spelling
	span  source.Span
	first bool // on its line
}

// signs has the ways to write each sign, every one before those that it starts with.
// The quoted keywords are those of the paper's rule file for Prolog.
var signs = [][2]string{
	{"'IF'.", "if"}, {"'THEN'.", "then"}, {"','.", ","}, {":-", ":-"}, {`\+`, "not"}, {"¬", "not"},
	{`\==`, `\==`}, {`=\=`, "<>"}, {"=:=", "="}, {"==", "=="}, {`\=`, `\==`}, {"<>", "<>"}, {"!=", "<>"}, {"≠", "<>"},
	{"<=", "<="}, {"=<", "<="}, {"≤", "<="}, {">=", ">="}, {"≥", ">="}, {"=", "="}, {"<", "<"}, {">", ">"},
	{"**", "^"}, {"^", "^"}, {"+", "+"}, {"-", "-"}, {"−", "-"}, {"*", "*"}, {"×", "*"}, {"/", "/"},
	{"(", "("}, {")", ")"}, {",", ","}, {".", "."},
}

var (
	keywords = map[string]bool{"if": true, "then": true, "and": true, "or": true, "not": true, "facts": true, "is": true, "mod": true}
	number   = regexp.MustCompile(`^\d+(\.\d+)?([eE][-+]?\d+)?`)
)

func isNamePart(c rune) bool {
	return c == '_' || unicode.IsLetter(c) || unicode.IsNumber(c) || unicode.IsMark(c)
}

// scan splits a text into tokens, the last of them tokEnd.
func scan(text string, span func(start, end int) source.Span, r *report) (tokens []token) {
	first := true
	for pos := 0; pos < len(text) && !r.full(); {
		rest := text[pos:]
		c, size := utf8.DecodeRuneInString(rest)
		switch {
		case c == '%' || c == '#':
			line, _, _ := strings.Cut(rest, "\n")
			size = len(line)
		case unicode.IsSpace(c):
			first = first || c == '\n'
		default:
			var t token
			var problem string
			t.kind, t.text, size, problem = next(rest, c, size)
			if t.span, t.first, first = span(pos, pos+size), first, false; problem != "" {
				r.errorf(t.span, "%s", problem)
			}
			tokens = append(tokens, t)
		}
		pos += size
	}
	return append(tokens, token{span: span(len(text), len(text)), first: true})
}

// next reads the token that starts a text with the character c.
func next(text string, c rune, width int) (kind tokenKind, content string, size int, problem string) {
	word := text[:len(text)-len(strings.TrimLeftFunc(text, isNamePart))]
	if '0' <= c && c <= '9' {
		digits := number.FindString(text)
		if len(word) > len(digits) {
			return tokBad, "", len(word), wording.Short(word) + " is not a number, and a name cannot start with a digit"
		}
		return tokNumber, digits, len(digits), ""
	}
	if lower := strings.ToLower(word); keywords[lower] {
		return tokSign, lower, len(word), ""
	} else if word != "" {
		return tokName, word, len(word), ""
	}
	for _, sign := range signs {
		if strings.HasPrefix(text, sign[0]) {
			return tokSign, sign[1], len(sign[0]), ""
		}
	}
	switch {
	case c == '"' || c == '\'':
		end := strings.IndexAny(text[1:], string(c)+"\n") + 1
		if end == 0 || text[end] == '\n' {
			line, _, _ := strings.Cut(text, "\n")
			return tokBad, "", len(line), "this quotation is never closed; it needs a " + string(c) + " before the end of the line"
		} else if c == '"' {
			return tokString, text[1:end], end + 1, ""
		}
		return tokQuoted, text[1:end], end + 1, ""
	case strings.ContainsRune("“”„‘’–—", c):
		problem = string(c) + " was probably pasted from a slide or a paper; type a plain quote or minus instead"
	case c == '?':
		problem = "a variable has no ? in an .lfa file; it starts with a capital, as in parent(X, Y)"
	case c == '&':
		problem = "write and instead of &"
	case c == ';' || c == '|':
		problem = noDisjunction
	default:
		problem = "the character " + strconv.QuoteRune(c) + " has no meaning here"
	}
	return tokBad, "", width, problem
}

const noDisjunction = "a rule has no \"or\"; write one rule for each alternative"
