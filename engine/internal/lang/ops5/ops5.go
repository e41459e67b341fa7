// Package ops5 reads OPS5 and lowers it to the neutral program.
//
// All forms are read first, since the declarations of the whole program decide
// which field each attribute names. Productions and commands are then lowered in
// order. The calls in the result are to the functions of package library.
package ops5

import (
	"cmp"
	"fmt"
	"iter"
	"regexp"
	"slices"

	"github.com/retescope/retescope/engine/internal/lang/sexp"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
)

var typical = regexp.MustCompile(`(?im)^[ \t]*\((literalize|vector-attribute)\s|^[ \t]*\(p\s[^;]*(;.*\n[^;]*)*-->`)

// Resembles reports whether a text looks like OPS5 rather than CLIPS.
func Resembles(text string) bool { return typical.MatchString(text) }

// Parse reads files as one program. If there is an error among the diagnostics, the program is nil.
func Parse(set *source.Set, files []*source.File, maxNesting int) (*program.Program, source.Diagnostics) {
	p := newParser(&Reader{
		set: set, maxNesting: maxNesting, atoms: map[string]value.Value{"nil": value.Nil},
		classes: map[string]*class{}, attributes: map[string]*attribute{}, rules: map[string]string{},
	})
	var forms []*node
	for _, f := range files {
		forms = append(forms, p.forms(f.Text, f.Span)...)
	}
	script := &script{parser: p, strategy: program.LEX, made: map[*program.Template]bool{}, warned: map[*program.Template]bool{}}
	items := script.lower(forms)
	if p.errors > 0 {
		return nil, p.diagnostics.Sorted()
	}
	return &program.Program{
		Language: program.OPS5, Sources: set, Files: files, Items: items, Strategy: script.strategy, Reader: p.Reader,
	}, p.diagnostics.Sorted()
}

// A Reader holds a program's declarations, and reads the text that turns up while it runs.
type Reader struct {
	set        *source.Set
	maxNesting int
	atoms      map[string]value.Value // the symbols
	classes    map[string]*class
	classOrder []*class
	attributes map[string]*attribute
	rules      map[string]string // the first spelling of each name
}

// Items reads declarations, productions and commands.
func (r *Reader) Items(file *source.File, _ string) ([]program.Item, source.Diagnostics) {
	p := newParser(r)
	return result(p, p.items(p.forms(file.Text, file.Span), p.item))
}

// Built reads the production of a build. It matches only the elements with a time tag above
// newest. Occupied reports whether a class has any older ones.
func (r *Reader) Built(file *source.File, newest int, occupied func(*program.Template) bool) ([]program.Item, source.Diagnostics) {
	p := newParser(r)
	p.newest, p.occupied = newest, occupied
	return result(p, p.items(p.forms(file.Text, file.Span), p.item))
}

// Expr reads one value.
func (r *Reader) Expr(text, _ string, at source.Span) (program.Expr, source.Diagnostics) {
	p := newParser(r)
	forms := p.forms(text, func(int, int) source.Span { return at })
	if len(forms) != 1 {
		p.errorf(at, "expected one value")
		return nil, p.diagnostics.Sorted()
	}
	return result(p, p.newActions(nil).single(forms[0]))
}

// Facts reads elements, each written (class ^attribute value) or (make class ^attribute value).
// The parentheses around a single one may be left out.
func (r *Reader) Facts(text, _ string, at source.Span) ([]*program.Assert, source.Diagnostics) {
	p := newParser(r)
	forms := p.forms(text, func(int, int) source.Span { return at })
	if len(forms) > 0 && !forms[0].isList() {
		forms = []*node{{Token: sexp.Token{Kind: sexp.List}, span: at, items: forms}}
	}
	var facts []*program.Assert
	for _, n := range forms {
		fields := n.items
		if n.head() == "make" {
			fields = fields[1:]
		}
		if fact, plain := p.newActions(nil).make(n, fields).(*program.Assert); plain {
			facts = append(facts, fact)
		} else if p.errors == 0 {
			p.errorf(at, "write an element as (class ^attribute value …), with each attribute once")
		}
	}
	p.seal()
	return result(p, facts)
}

// Has reports whether an atom occurs in the text that has been read.
func (r *Reader) Has(atom value.Value) bool { return r.atoms[atom.Text()].Equal(atom) }

// Forget has nothing to do, since declarations stay.
func (*Reader) Forget(program.Item) {}

// maxMessages is where a file that is no rule file at all stops being reported on.
const maxMessages = 100

// A parser is one reading of some text.
type parser struct {
	*Reader
	diagnostics source.Diagnostics
	errors      int
	fresh       []*class // that it has met first

	builds   bool // a production so far can add others
	newest   int  // see Built
	occupied func(*program.Template) bool
}

func newParser(r *Reader) *parser { return &parser{Reader: r} }

func result[T any](p *parser, read T) (T, source.Diagnostics) {
	if p.errors > 0 {
		var none T
		return none, p.diagnostics.Sorted()
	}
	return read, p.diagnostics.Sorted()
}

func (p *parser) errorf(at source.Span, format string, args ...any) {
	p.add(source.Diagnostic{Severity: source.Error, Span: at, Message: fmt.Sprintf(format, args...)})
}

func (p *parser) warnf(at source.Span, format string, args ...any) {
	p.add(source.Diagnostic{Severity: source.Warning, Span: at, Message: fmt.Sprintf(format, args...)})
}

// add drops repeats, since a condition is lowered once for each class that it may match.
func (p *parser) add(d source.Diagnostic) {
	isError := d.Severity == source.Error
	if p.full() || !isError && len(p.diagnostics)-p.errors >= maxMessages || slices.Contains(p.diagnostics, d) {
		return
	}
	if p.diagnostics = append(p.diagnostics, d); isError {
		p.errors++
	}
	if p.full() {
		d.Severity, d.Message = source.Note, fmt.Sprintf("reading stops here, after %d errors", maxMessages)
		p.diagnostics = append(p.diagnostics, d)
	}
}

func (p *parser) full() bool { return p.errors >= maxMessages }

// suggest returns the end of a message that offers the likely right spelling, or else otherwise.
func suggest(prefix, name string, candidates iter.Seq[string], otherwise string) string {
	return cmp.Or(source.Suggest(prefix, name, candidates), otherwise)
}

// atom returns the value of a token.
func (p *parser) atom(n *node) value.Value {
	v := Atom(n.Token)
	if v.IsVoid() {
		p.errorf(n.span, "this number is too large")
		return value.Int(0)
	}
	if v.Kind() != value.KindSymbol {
		return v
	}
	// Equal symbols that are one object compare without a look at their text.
	if _, known := p.atoms[v.Text()]; !known {
		p.atoms[v.Text()] = v
	}
	return p.atoms[v.Text()]
}

func at(n *node) program.At { return program.At{Span: n.span} }

func constant(n *node, v value.Value) *program.Const { return &program.Const{At: at(n), Value: v} }

func call(n *node, name string, args ...program.Expr) *program.Call {
	return &program.Call{At: at(n), Name: name, Args: args}
}

func definition(name string, span source.Span) program.Definition {
	return program.Definition{Name: name, Module: program.Main, Span: span}
}
