package debug

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/retescope/retescope/engine/internal/value"
)

// A Phrase is a stretch of a Sentence.
type Phrase struct {
	Text string
	Code bool // it is a fact, a test or other text of the program
	Link Link
}

// A Sentence is prose with code in it.
type Sentence []Phrase

// String returns the sentence as plain text.
func (s Sentence) String() string {
	var text strings.Builder
	for _, p := range s {
		text.WriteString(p.Text)
	}
	return text.String()
}

// While a sentence is put together, its code stands between marks that code itself never contains.
const codeMark = "\x00"

// longestCode is the most characters that a sentence gives to one piece of code.
const longestCode = 140

// code marks text of the program, which it keeps to one short line.
func code(text string) string {
	text = strings.Map(func(r rune) rune {
		if r == '\n' {
			return '↵'
		} else if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, clip(text, longestCode))
	return codeMark + text + codeMark
}

func clip(text string, length int) string {
	for i := range text {
		if length--; length < 0 {
			return text[:i] + "…"
		}
	}
	return text
}

// sentence splits marked text into its phrases.
func sentence(marked string) Sentence {
	var s Sentence
	for stretch := range strings.SplitSeq(marked, linkMark) {
		var link Link
		if target, rest, ok := strings.Cut(stretch, targetMark); ok {
			link, stretch = parseLink(target), rest
		}
		for i, text := range strings.Split(stretch, codeMark) {
			if text != "" {
				s = append(s, Phrase{text, i%2 == 1, link})
			}
		}
	}
	return s
}

func factName(id int) string { return "f-" + strconv.Itoa(id) }

// spell writes a value for people, who know a fact by its number.
func spell(v value.Value) string {
	switch v.Kind() {
	case value.KindFact:
		return factName(v.FactID())
	case value.KindVoid:
		return "no value"
	default:
		return v.String()
	}
}

// plural returns "1 fact" or "2 facts".
func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// enumerate returns "a", "a and b" or "a, b and c".
func enumerate(items []string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}

// since returns a clause that gives a reason, if there is one.
func since(reason string) string {
	if reason == "" {
		return ""
	}
	return ", since " + reason
}
