package debug

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/engine/internal/wording"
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
	}, wording.Clip(text, longestCode))
	return codeMark + text + codeMark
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

// since returns a clause that gives a reason, if there is one.
func since(reason string) string {
	if reason == "" {
		return ""
	}
	return ", since " + reason
}
