// Package lfa reads .lfa files, the "rule schema + rule body" notation of Wu, Fang
// and Gams's "LFA+: A Fast Chaining Algorithm for Rule-Based Systems" (1998).
//
// Each rule of a body becomes a rule of the neutral program, so any matcher can run
// it. The value of a variable and a certainty factor are facts of templates of their own.
package lfa

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
)

// opening matches the first statement of a file that can be in no other language:
// a rule set, a rule, or a Prolog clause.
var opening = regexp.MustCompile(`^(\s|[%#].*\n)*(%|\d+\.?\s*(?i:'?if)\b|IF\s|FACTS\b|\pL\w*(\(.*\))?\s*(:-|\.\s|=))`)

// Resembles reports whether a text looks like an .lfa file.
func Resembles(text string) bool { return opening.MatchString(text) }

// Parse reads files as one program. If there is an error among the diagnostics, the program is nil.
func Parse(set *source.Set, files []*source.File, maxNesting int) (*program.Program, source.Diagnostics) {
	rd := &reader{set: set, maxNesting: maxNesting, templates: map[signature]*program.Template{}, valued: map[string]bool{}}
	r := rd.resolver()
	var statements []*statement
	var sets []*ruleSet
	for _, f := range files {
		p := r.parser(f.Text, f.Span)
		statements = append(statements, p.all()...)
		sets = append(sets, p.sets...)
	}
	items := r.resolve(sets, statements)
	if r.checkCertainties(); r.errors > 0 {
		return nil, r.list.Sorted()
	}
	return &program.Program{Language: program.LFA, Sources: set, Files: files, Items: items, Reader: &r.reader}, r.list.Sorted()
}

// A reader has the names of a program, and reads what the user types while it runs.
type reader struct {
	set        *source.Set
	maxNesting int
	templates  map[signature]*program.Template
	valued     map[string]bool // the factors that are variables, not propositions
	loose      int             // counts the rules outside any set
}

func (rd *reader) resolver() *resolver {
	r := &resolver{reader: *rd, report: new(report), given: map[*program.Template]bool{}}
	r.templates, r.valued = maps.Clone(rd.templates), maps.Clone(rd.valued)
	return r
}

func (r *resolver) parser(text string, span func(start, end int) source.Span) *parser {
	return &parser{report: r.report, tokens: scan(text, span, r.report), maxNesting: r.maxNesting}
}

// Items reads rules, rule sets, facts to assert, and "remove" or "retract" with facts.
func (rd *reader) Items(file *source.File, _ string) ([]program.Item, source.Diagnostics) {
	r := rd.resolver()
	p := r.parser(file.Text, file.Span)
	verb := p.peek().text
	commanded := slices.Contains([]string{"add", "assert", "remove", "retract"}, verb) && p.tokens[1].kind == tokName
	if commanded {
		p.pos++
	}
	statements := p.all()
	items := r.resolve(p.sets, statements)
	if r.errors > 0 {
		return nil, r.list.Sorted()
	}
	for i, item := range items {
		if facts, ok := item.(*program.Facts); ok {
			block := &program.Block{At: program.At{Span: facts.Span}}
			for _, fact := range facts.Facts {
				if block.Body = append(block.Body, fact); commanded && strings.HasPrefix(verb, "re") {
					block.Body[len(block.Body)-1] = &program.Remove{At: fact.At, Fact: fact}
				}
			}
			items[i] = &program.Command{Expr: block, Span: file.Span(0, len(file.Text)), Reader: rd}
		}
	}
	*rd = r.reader
	return items, r.list.Sorted()
}

// fragment reads a list from text whose spans are all at.
func (rd *reader) fragment(text string, at source.Span) (r *resolver, items []*node) {
	r = rd.resolver()
	p := r.parser(text, func(int, int) source.Span { return at })
	p.try(func() {
		list := p.list()
		if p.accept("."); p.peek().kind != tokEnd {
			p.expected("nothing more")
		}
		items = list
	})
	return r, items
}

// Expr reads a value without variables.
func (rd *reader) Expr(text, _ string, at source.Span) (program.Expr, source.Diagnostics) {
	r, items := rd.fragment(text, at)
	if len(items) > 1 {
		r.errorf(at, "expected one value, but found %d", len(items))
	} else if len(items) == 1 {
		if e := r.factScope().expr(items[0]); r.errors == 0 {
			return e, nil
		}
	}
	return nil, r.list.Sorted()
}

// Facts reads facts with commas between them.
func (rd *reader) Facts(text, _ string, at source.Span) ([]*program.Assert, source.Diagnostics) {
	r, items := rd.fragment(text, at)
	r.findVariables(nil, []*statement{{conclusions: items}})
	if facts := r.factScope().conclusions(items); r.errors == 0 {
		return facts, nil
	}
	return nil, r.list.Sorted()
}

// Forget has nothing to do, since a type is implied by its next use.
func (*reader) Forget(program.Item) {}

// maxMessages is where a file that is no rule file at all stops being read.
const maxMessages = 100

type report struct {
	list   source.Diagnostics
	errors int
}

func (r *report) full() bool { return r.errors >= maxMessages }

func (r *report) errorf(at source.Span, format string, args ...any) {
	if r.full() || slices.ContainsFunc(r.list, func(d source.Diagnostic) bool { return d.Span == at && d.Severity == source.Error }) {
		return
	}
	r.list.Errorf(at, format, args...)
	if r.errors++; r.full() {
		r.list = append(r.list, source.Diagnostic{Severity: source.Note, Span: at, Message: fmt.Sprintf("reading stops after %d errors", maxMessages)})
	}
}

func (r *report) warnf(at source.Span, format string, args ...any) {
	if len(r.list)-r.errors < maxMessages {
		r.list.Warnf(at, format, args...)
	}
}
