package notation

import (
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/wording"
)

// The grammar of statements. That of formulas is in formula.go.
//
//	statement = "strategy" NAME | "type" term | "facts" terms | rule
//	rule      = "[" NAME "]" ["salience" sum] ["if"] [formula] actions
//	actions   = ["remove" terms] ["add" terms] | "⇒" set "," set
//	terms     = sum {"," sum} | set
//	set       = "∅" | "{" [sum {"," sum}] "}"
//
// After an error the parser gives up its statement, and goes on with the next.

var (
	statementWords = []string{"facts", "type", "strategy"}
	actionWords    = []string{"remove", "add"}
	// foreignActions gives our word for those of other rule languages.
	foreignActions = map[string]string{"then": "add", "assert": "add", "make": "add", "retract": "remove", "delete": "remove"}
)

type parser struct {
	input
	*report
	tokens     []token
	pos        int
	depth      int
	maxNesting int
}

// abandon is the panic that leaves a faulty statement.
type abandon struct{}

func newParser(in input, maxNesting int, r *report) *parser {
	return &parser{input: in, report: r, tokens: scan(in, r), maxNesting: maxNesting}
}

// all reads statements to the end of the text.
func (p *parser) all(one func(*parser) statement) (list []statement) {
	for !p.at(tokEOF) && !p.full() {
		start := p.pos
		if p.try(func() { list = append(list, one(p)) }) {
			continue
		}
		for p.pos == start || !p.atStatement() {
			p.pos++
		}
	}
	return list
}

func (p *parser) try(f func()) (ok bool) {
	defer func() {
		if r := recover(); r != nil && r != (abandon{}) {
			panic(r)
		}
	}()
	p.depth = 0
	f()
	return true
}

func (p *parser) failAt(at source.Span, format string, args ...any) {
	if !p.at(tokBad) {
		p.errorf(at, format, args...)
	}
	panic(abandon{})
}

// expected fails at the present token or, if the statement has ended, just after its last one.
func (p *parser) expected(what, hint string) {
	if p.pos > 0 && p.atStatement() {
		p.failAt(p.last(), "expected %s after %s%s", what, wording.Short(p.textOf(p.tokens[p.pos-1])), hint)
	}
	p.failAt(p.here(), "expected %s, but found %s%s", what, p.found(), hint)
}

func (p *parser) found() string {
	if p.at(tokEOF) {
		return "nothing"
	}
	return wording.Short(p.textOf(p.peek(0)))
}

func (p *parser) peek(ahead int) token       { return p.tokens[min(p.pos+ahead, len(p.tokens)-1)] }
func (p *parser) at(kind tokenKind) bool     { return p.peek(0).kind == kind }
func (p *parser) textOf(t token) string      { return p.text[t.start:t.end] }
func (p *parser) spanOf(t token) source.Span { return p.span(int(t.start), int(t.end)) }
func (p *parser) here() source.Span          { return p.spanOf(p.peek(0)) }
func (p *parser) last() source.Span          { return p.spanOf(p.tokens[p.pos-1]) }

func (p *parser) since(start source.Span) source.Span { return source.Join(start, p.last()) }

func (p *parser) accept(kind tokenKind) bool {
	if !p.at(kind) {
		return false
	}
	p.pos++
	return true
}

// word returns the present name, or "".
func (p *parser) word() string {
	if !p.at(tokName) {
		return ""
	}
	return p.textOf(p.peek(0))
}

func (p *parser) acceptWord(word string) bool { return p.word() == word && p.accept(tokName) }

// atKeyword reports whether one of the words comes next, and is not the name of a term.
func (p *parser) atKeyword(words ...string) bool {
	next := p.peek(1).kind
	return slices.Contains(words, p.word()) && next != tokOpen && next != tokComma && next != tokClose
}

// atPrefix reports whether a name comes next that is followed by a term, as only a keyword can be.
func (p *parser) atPrefix() bool {
	next := p.peek(1)
	switch p.textOf(next) {
	case "and", "or", "if", "add", "remove", "facts", "type", "strategy":
		return false
	}
	return p.at(tokName) && next.kind == tokName
}

func (p *parser) atStatement() bool {
	return p.at(tokEOF) || p.at(tokLabel) || p.atKeyword(statementWords...)
}

func (p *parser) atActions() bool { return p.at(tokArrow) || p.atKeyword(actionWords...) }

func (p *parser) statement() statement {
	start := p.here()
	switch {
	case p.at(tokLabel):
		return p.rule()
	case p.acceptWord("strategy"):
		if !p.at(tokName) || p.atStatement() {
			p.expected("the name of a strategy", "")
		}
		return &strategyLine{p.term()}
	case p.acceptWord("type"):
		if !p.at(tokName) {
			p.expected("a type with the names of its fields", ", as in: type fib(number, value)")
		}
		return &typeLine{p.term()}
	case p.acceptWord("facts"):
		return &factsLine{p.terms(), p.since(start)}
	}
	p.failAt(start, "expected a [rule], facts, type or strategy, but found %s%s", p.found(), p.strayHint())
	return nil
}

func (p *parser) strayHint() string {
	switch {
	case p.word() == "if":
		return "; a rule starts with its name in brackets, as in [GoUp]"
	case p.at(tokOpen) && strings.HasPrefix(p.textOf(p.peek(1)), "def"):
		return "; this looks like CLIPS, so the file's name should end in .clp"
	case p.at(tokClose):
		return "; it closes nothing"
	case p.at(tokName) && p.peek(1).kind == tokOpen:
		return "; initial facts follow the word facts"
	}
	return source.Suggest("", p.word(), slices.Values(statementWords))
}

// consoleStatement also reads what makes sense only in the console.
func (p *parser) consoleStatement() statement {
	start, c := p.here(), new(command)
	switch {
	case p.at(tokLabel) || p.atKeyword("type", "strategy"):
		return p.statement()
	case p.atKeyword("remove", "retract"):
		c.remove = true
		p.pos++
	case p.atKeyword("add", "assert", "facts"):
		p.pos++
	}
	c.items = p.terms()
	c.span = p.since(start)
	return c
}

func (p *parser) rule() *ruleText {
	first := p.pos
	r := &ruleText{name: strings.TrimSpace(strings.Trim(p.textOf(p.peek(0)), "[]")), nameSpan: p.here()}
	p.pos++
	if p.atKeyword("salience") {
		p.pos++
		r.salience = p.signed()
	}
	hasIf := p.acceptWord("if")
	if !hasIf && p.atPrefix() && !p.atActions() && !p.atStatement() && p.word() != "not" {
		p.expected("if", "")
	}
	r.condition = &node{kind: connective, op: program.And, span: r.nameSpan}
	if hasIf || !p.atActions() {
		r.condition = p.formula()
	}
	if p.accept(tokArrow) {
		p.arrowActions(r)
	} else {
		p.wordActions(r)
	}
	r.span = p.since(r.nameSpan)
	words := make([]string, 0, p.pos-first)
	for _, t := range p.tokens[first:p.pos] {
		words = append(words, p.textOf(t))
	}
	r.text = strings.Join(words, " ")
	p.accept(tokComma) // the report writes its rules as a set
	return r
}

func (p *parser) wordActions(r *ruleText) {
	for {
		switch at := p.here(); {
		case p.acceptWord("add"):
			r.add = append(r.add, p.terms()...)
		case p.acceptWord("remove"):
			if len(r.add) > 0 {
				p.warnf(at, "a rule removes before it adds, whatever the order in which they are written")
			}
			r.remove = append(r.remove, p.terms()...)
		case p.atStatement():
			return
		case p.at(tokClose):
			p.failAt(at, "this ) closes nothing")
		default:
			p.expected("a comma, remove, add or the next rule", p.actionHint())
		}
	}
}

func (p *parser) actionHint() string {
	if ours := foreignActions[p.word()]; ours != "" {
		return "; did you mean " + ours + "?"
	}
	return source.Suggest("", p.word(), slices.Values(slices.Concat(actionWords, statementWords, []string{"and", "or"})))
}

func (p *parser) arrowActions(r *ruleText) {
	const hint = "; write => {facts to remove}, {facts to add}, with {} for none"
	if !p.atSet() {
		p.expected("the set of facts to remove", hint)
	}
	r.remove = p.terms()
	if !p.accept(tokComma) || !p.atSet() {
		p.expected("a comma and the set of facts to add", hint)
	}
	r.add = p.terms()
}

func (p *parser) atSet() bool { return p.at(tokOpenSet) || p.at(tokEmptySet) }

func (p *parser) terms() (list []*node) {
	open := p.pos
	if p.accept(tokEmptySet) {
		return nil
	}
	braced := p.accept(tokOpenSet)
	if braced && p.accept(tokCloseSet) {
		return nil
	}
	for more := true; more; more = p.accept(tokComma) || p.missingComma() {
		if p.atStatement() || p.atActions() {
			p.expected("a fact", "")
		}
		list = append(list, p.sum())
	}
	if braced {
		p.close(open, tokCloseSet, "a comma or }", "")
	}
	return list
}

// missingComma reports a term that follows another directly, and lets the list go on.
func (p *parser) missingComma() bool {
	missing := p.at(tokName) && p.peek(1).kind == tokOpen && p.peek(0).end == p.peek(1).start
	if missing {
		p.errorf(p.here(), "a comma is missing before %s", p.found())
	}
	return missing
}

// close ends the bracket that was opened at a token. If the rest of the statement
// does not close it either, the fault is most likely there and not here.
func (p *parser) close(open int, closer tokenKind, what, hint string) {
	if p.accept(closer) {
		return
	}
	opener, depth, rest := p.tokens[open], 1, *p
	for ; depth > 0 && !rest.atStatement(); rest.pos++ {
		switch rest.peek(0).kind {
		case opener.kind:
			depth++
		case closer:
			depth--
		case tokBad:
			panic(abandon{})
		}
	}
	if depth > 0 {
		p.failAt(p.spanOf(opener), "this %s is never closed", p.textOf(opener))
	}
	p.expected(what, hint)
}
