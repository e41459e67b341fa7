package sexp

import (
	"strings"
	"unicode/utf8"

	"github.com/retescope/retescope/engine/internal/source"
)

// A Node is a token or, if its Kind is List, the Items between two parentheses.
type Node struct {
	Token
	Items []Node
}

// Is reports whether n is the given symbol.
func (n *Node) Is(symbol string) bool { return n.Kind == Symbol && n.Text == symbol }

// Head returns the symbol that a list starts with, or "".
func (n *Node) Head() string {
	if len(n.Items) == 0 || n.Items[0].Kind != Symbol {
		return ""
	}
	return n.Items[0].Text
}

// A Reader reads the forms of a text one by one.
type Reader struct {
	MaxNesting int
	Dialect    *Dialect // nil for CLIPS
	// Starts reports whether a symbol heads a form that is never inside another.
	// Reading resumes at such a form after a parenthesis or a string was left open.
	Starts func(symbol string) bool
	// Report receives the problems, each with the offsets of its place.
	Report func(severity source.Severity, start, end int32, message string)

	scanner Scanner
	pending []Node // the open lists, each followed by its items so far
	open    []int  // the places of the open lists in pending
	arena   []Node // the items of the closed lists
	pasted  int    // the end of the last line that had a warning of a pasted character
}

// Reset makes the reader start on a text.
func (r *Reader) Reset(text string) {
	r.scanner, r.pasted = Scanner{Text: text, OddSpace: r.oddSpace, Dialect: r.Dialect}, 0
}

// Next returns the next form, which is valid until the next call. At the end of the text
// its kind is End, and a parenthesis that closes nothing is a form of kind Close.
// A form that is not whole has been reported, and holds what could be read of it.
func (r *Reader) Next() (form Node, whole bool) {
	r.pending, r.open, r.arena = r.pending[:0], r.open[:0], r.arena[:0]
	for {
		t := r.scanner.Next()
		switch {
		case t.Kind == OpenString, t.Kind == End && len(r.open) > 0:
			r.pending = append(r.pending, Node{Token: t})
			return r.abandon(t.End), false
		case t.Kind == Open && len(r.open) == r.MaxNesting:
			return r.tooDeep(t), false
		case t.Kind == Open:
			r.open = append(r.open, len(r.pending))
			r.pending = append(r.pending, Node{Token: Token{Kind: List, Start: t.Start}})
		case t.Kind == Close && len(r.open) > 0:
			r.closeList(t.End)
		case t.Kind == Symbol && r.interrupts(t):
			start := r.pending[len(r.pending)-1].Start
			r.pending, r.open = r.pending[:len(r.pending)-1], r.open[:len(r.open)-1]
			return r.abandon(start), false
		default:
			if t.Kind == Symbol {
				r.checkQuotes(t)
			}
			r.pending = append(r.pending, Node{Token: t})
		}
		if len(r.open) == 0 {
			return r.pending[0], true
		}
	}
}

// interrupts reports whether a symbol starts a new form, on a new line, inside another.
func (r *Reader) interrupts(t Token) bool {
	last := len(r.pending) - 1
	if len(r.open) < 2 || r.open[len(r.open)-1] != last || !r.Starts(t.Text) {
		return false
	}
	_, first := r.indent(r.pending[last].Start)
	return first
}

func (r *Reader) closeList(end int32) {
	at := r.open[len(r.open)-1]
	items := r.pending[at+1:]
	if len(r.arena)+len(items) > cap(r.arena) {
		r.arena = make([]Node, 0, max(2*cap(r.arena), len(items), 16))
	}
	from := len(r.arena)
	r.arena = append(r.arena, items...)
	r.pending[at].Items, r.pending[at].End = r.arena[from:len(r.arena):len(r.arena)], end
	r.pending, r.open = r.pending[:at+1], r.open[:len(r.open)-1]
}

func (r *Reader) checkQuotes(t Token) {
	if t.Text[0] < utf8.RuneSelf && t.Text[len(t.Text)-1] < utf8.RuneSelf {
		return
	}
	first, size := utf8.DecodeRuneInString(t.Text)
	if strings.ContainsRune("“”„‘’", first) {
		r.warnPasted(int(t.Start), size, curlyQuote(first))
	} else if last, size := utf8.DecodeLastRuneInString(t.Text); strings.ContainsRune("“”", last) {
		r.warnPasted(int(t.End)-size, size, curlyQuote(last))
	}
}

func curlyQuote(r rune) string {
	return "the curly quote " + string(r) + ` does not make a string, and is read as part of a symbol; type a straight " instead`
}

func (r *Reader) oddSpace(space rune, offset int) {
	name := "a special space character"
	switch space {
	case '\u00a0', '\u2007', '\u202f':
		name = "a no-break space"
	case '\u200b':
		name = "a zero-width space"
	}
	language := "CLIPS"
	if r.Dialect != nil {
		language = r.Dialect.Name
	}
	r.warnPasted(offset, utf8.RuneLen(space), "this is "+name+", which "+language+" itself reads as part of a symbol; type an ordinary space instead")
}

// warnPasted warns of a character from a slide or a web page, once for each line.
func (r *Reader) warnPasted(offset, size int, message string) {
	if offset < r.pasted {
		return
	}
	line, _, _ := strings.Cut(r.scanner.Text[offset:], "\n")
	r.pasted = offset + len(line)
	r.Report(source.Warning, int32(offset), int32(offset+size), message)
}
