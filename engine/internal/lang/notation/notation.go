// Package notation reads .rete files, the notation of the report "Production
// Systems and Rete Algorithm Formalisation", and lowers them to the neutral program.
//
// There are three passes: scan makes tokens, parse makes statements, and resolve
// looks up types and variables and orders each rule's conditions. Each pass goes
// on after an error, so that one reading finds them all.
package notation

import (
	"maps"

	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
)

// Parse reads files as one program. If there is an error among the diagnostics, the program is nil.
func Parse(set *source.Set, files []*source.File, maxNesting int) (*program.Program, source.Diagnostics) {
	r := newResolver(set, nil)
	items := r.resolve(parseFiles(files, maxNesting, r.report))
	if r.errors > 0 {
		return nil, r.list.Sorted()
	}
	return &program.Program{
		Language: program.Rete, Sources: set, Files: files, Items: items, Strategy: r.strategy,
		Reader: &reader{set, r.types, maxNesting},
	}, r.list.Sorted()
}

func parseFiles(files []*source.File, maxNesting int, r *report) (all []statement) {
	for _, f := range files {
		all = append(all, newParser(fileInput(f), maxNesting, r).all((*parser).statement)...)
	}
	return all
}

// A reader reads what the user types while a program runs.
type reader struct {
	set        *source.Set
	types      map[signature]*program.Template
	maxNesting int
}

// Items reads rules, type lines, facts to assert, "remove" or "retract" with facts, and arithmetic.
func (rd *reader) Items(file *source.File, _ string) ([]program.Item, source.Diagnostics) {
	r := newResolver(rd.set, rd)
	items := r.resolve(newParser(fileInput(file), rd.maxNesting, r.report).all((*parser).consoleStatement))
	if r.errors > 0 {
		return nil, r.list.Sorted()
	}
	maps.Copy(rd.types, r.declared)
	return items, r.list.Sorted()
}

// fragment runs read on text whose spans are all at, and checks that it took all of it.
func (rd *reader) fragment(text string, at source.Span, read func(*parser, *resolver)) source.Diagnostics {
	r := newResolver(rd.set, rd)
	p := newParser(input{text, func(int, int) source.Span { return at }}, rd.maxNesting, r.report)
	p.try(func() {
		if read(p, r); !p.at(tokEOF) {
			p.failAt(at, "expected nothing more, but found %s", p.found())
		}
	})
	return r.list.Sorted()
}

// Expr reads a value or a condition without variables.
func (rd *reader) Expr(text, _ string, at source.Span) (program.Expr, source.Diagnostics) {
	var e program.Expr
	diagnostics := rd.fragment(text, at, func(p *parser, r *resolver) {
		if n := p.formula(); n.kind >= comparison {
			e = r.test(n, r.noVariables)
		} else {
			e = r.expr(n, r.noVariables)
		}
	})
	if diagnostics.Failed() {
		return nil, diagnostics
	}
	return e, diagnostics
}

// Condition reads a comparison, or several with connectives. Its variables are not checked.
func Condition(text string, maxNesting int) (e program.Expr, diagnostics source.Diagnostics) {
	rd := &reader{set: new(source.Set), maxNesting: maxNesting}
	diagnostics = rd.fragment(text, source.Span{}, func(p *parser, r *resolver) { e = r.test(p.formula(), asVariable) })
	return e, diagnostics
}

// Facts reads facts with commas between them.
func (rd *reader) Facts(text, _ string, at source.Span) ([]*program.Assert, source.Diagnostics) {
	var facts []*program.Assert
	diagnostics := rd.fragment(text, at, func(p *parser, r *resolver) {
		if !p.at(tokEOF) {
			facts = r.facts(p.terms(), r.noVariables)
		}
	})
	if diagnostics.Failed() {
		return nil, diagnostics
	}
	return facts, diagnostics
}

// Forget has nothing to do, since a type is implied by its next use.
func (*reader) Forget(program.Item) {}
