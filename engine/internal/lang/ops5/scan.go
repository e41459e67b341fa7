package ops5

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/retescope/retescope/engine/internal/lang/sexp"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
)

// Dialect reads OPS5's tokens. Symbols and variables come in lower case, and "text" is like |text|.
var Dialect = &sexp.Dialect{Name: "OPS5", Token: token}

func token(text string) (kind sexp.Kind, content string, size int) {
	switch {
	case strings.HasPrefix(text, "#|"):
		if comment, _, closed := strings.Cut(text[2:], "|#"); closed {
			return sexp.End, "", len(comment) + len("#||#")
		}
	case text[0] == '|' || text[0] == '"':
		return quoted(text)
	case text[0] == '^' || text[0] == '{' || text[0] == '}':
		return sexp.Symbol, text[:1], 1
	}
	size = len(text)
	if end := strings.IndexFunc(text[1:], endsWord); end >= 0 {
		size = 1 + end
	}
	word := strings.ToLower(text[:size])
	if len(word) > 2 && word[0] == '<' && word[len(word)-1] == '>' && word != "<=>" {
		return sexp.Variable, word, size
	}
	if whole := strings.TrimSuffix(word, "."); sexp.Classify(whole) == sexp.Integer {
		return sexp.Integer, whole, size
	}
	return sexp.Classify(word), word, size
}

func endsWord(r rune) bool {
	return r <= ' ' || r == unicode.MaxASCII || strings.ContainsRune(`()^{};|"`, r) || r > unicode.MaxASCII && sexp.IsSpace(r)
}

func quoted(text string) (kind sexp.Kind, content string, size int) {
	var buf []byte
	for i := 1; i < len(text); i++ {
		if text[i] == text[0] {
			return sexp.String, string(buf), i + 1
		} else if text[i] == '\\' && i+1 < len(text) {
			i++
		}
		buf = append(buf, text[i])
	}
	return sexp.OpenString, string(buf), len(text)
}

// signs are the symbols that mean something among the fields of a condition.
var signs = []string{"=", "<>", "<", "<=", ">", ">=", "<=>", "<<", ">>", "//", "^", "{", "}"}

// maxDigits keeps the quadratic reading of an integer quick.
const maxDigits = 10_000

// Atom returns the value of a token, or void for a number that is out of range.
//
// Lisp reads abc as |ABC|, which is not |abc|. Here a name that needs no quotes is a symbol
// in lower case, and any other is a string with its exact text. So equal atoms have one form.
func Atom(t sexp.Token) value.Value {
	switch t.Kind {
	case sexp.Integer:
		if len(t.Text) > maxDigits {
			return value.Value{}
		}
		n, _ := new(big.Int).SetString(t.Text, 10) // the scanner has checked the syntax
		return value.BigInt(n)
	case sexp.Float:
		f, _ := strconv.ParseFloat(t.Text, 64)
		if math.IsInf(f, 0) {
			return value.Value{}
		}
		return value.Float(f + 0) // adding zero turns -0 into 0
	case sexp.String, sexp.OpenString:
		return Named(t.Text)
	default:
		return Named(strings.ToUpper(t.Text))
	}
}

// Named returns the atom that |name| stands for.
func Named(name string) value.Value {
	s := sexp.Scanner{Text: name, Dialect: Dialect}
	t := s.Next()
	if t.Kind == sexp.Symbol && strings.ToUpper(t.Text) == name && !slices.Contains(signs, t.Text) {
		return value.Symbol(t.Text)
	}
	return value.String(name)
}

// A node is a token, or a list of nodes.
type node struct {
	sexp.Token
	span  source.Span
	items []*node
}

func (n *node) is(symbol string) bool { return n.Kind == sexp.Symbol && n.Text == symbol }
func (n *node) isList() bool          { return n.Kind == sexp.List }
func (n *node) isSign() bool          { return n.Kind == sexp.Symbol && slices.Contains(signs, n.Text) }
func (n *node) isName() bool          { return n.Kind == sexp.Symbol && !n.isSign() }
func (n *node) isConstant() bool      { return n.Kind.IsConstant() && !n.isSign() }

// head returns the symbol that a list starts with, or "".
func (n *node) head() string {
	if len(n.items) == 0 || n.items[0].Kind != sexp.Symbol {
		return ""
	}
	return n.items[0].Text
}

// String names the node in a message.
func (n *node) String() string {
	const most = 40
	switch text := []rune(n.Text); {
	case n.isList() && len(n.items) == 0:
		return "()"
	case n.isList() && n.items[0].isList():
		return "((…"
	case n.isList():
		return "(" + n.items[0].String() + " …)"
	case len(text) > most:
		return string(text[:most]) + "…"
	case n.Kind == sexp.String:
		return "|" + n.Text + "|"
	default:
		return n.Text
	}
}

// spell writes the node without comments and layout.
func (n *node) spell(text *strings.Builder) {
	switch n.Kind {
	case sexp.List:
		text.WriteByte('(')
		for _, item := range n.items {
			item.spell(text)
			text.WriteByte(' ')
		}
		text.WriteByte(')')
	case sexp.String:
		text.WriteString(`"` + quoteEscapes.Replace(n.Text) + `"`)
	default:
		text.WriteString(n.Text)
	}
}

var quoteEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`)

// forms reads the whole forms of a text, whose offsets place turns into spans.
func (p *parser) forms(text string, place func(start, end int) source.Span) []*node {
	// A class may be called p, so "(p" at the start of a line only interrupts a text that is broken anyway.
	forms, problems := p.readForms(text, place, func(string) bool { return false })
	if problems.Failed() {
		forms, problems = p.readForms(text, place, func(head string) bool { return head == "p" || head == "literalize" })
	}
	for _, d := range problems {
		p.add(d)
	}
	return forms
}

func (p *parser) readForms(text string, place func(start, end int) source.Span, starts func(string) bool) ([]*node, source.Diagnostics) {
	var forms []*node
	var problems source.Diagnostics
	r := sexp.Reader{
		MaxNesting: p.maxNesting, Dialect: Dialect, Starts: starts,
		Report: func(severity source.Severity, start, end int32, message string) {
			problems = append(problems, source.Diagnostic{Severity: severity, Span: place(int(start), int(end)), Message: message})
		},
	}
	r.Reset(text)
	for len(problems) < 2*maxMessages || !problems.Failed() {
		problems = problems[:min(len(problems), 2*maxMessages)]
		switch form, whole := r.Next(); {
		case form.Kind == sexp.End:
			return forms, problems
		case form.Kind == sexp.Close:
			r.Report(source.Error, form.Start, form.End, "this ) closes nothing")
		case whole || form.Head() == "literalize": // its attributes are worth knowing
			forms = append(forms, keep(&form, place))
		}
	}
	return forms, problems
}

func keep(n *sexp.Node, place func(start, end int) source.Span) *node {
	kept := &node{Token: n.Token, span: place(int(n.Start), int(n.End))}
	for i := range n.Items {
		kept.items = append(kept.items, keep(&n.Items[i], place))
	}
	return kept
}

// A cursor goes through the items of a list.
type cursor struct{ rest []*node }

func (c *cursor) done() bool            { return len(c.rest) == 0 }
func (c *cursor) at(symbol string) bool { return !c.done() && c.rest[0].is(symbol) }

// next takes an item, or returns nil at the end.
func (c *cursor) next() *node {
	if c.done() {
		return nil
	}
	n := c.rest[0]
	c.rest = c.rest[1:]
	return n
}
