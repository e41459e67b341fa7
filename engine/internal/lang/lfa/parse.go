package lfa

// The grammar, after section 5.1 of the paper. A full stop may follow any statement
// and any factor of a schema.
//
//	statement = NUMBER "IF" list "THEN" item      starts a rule set, with its schema
//	          | "IF" list "THEN" list             an inference rule
//	          | item ":-" list                    the same, as Prolog writes it
//	          | item                              a computing rule, or a fact
//	          | "FACTS" list                      ends a rule set
//	list      = item {("and" | ",") item}
//	item      = "not" item | sum [RELATION sum]

import (
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/engine/internal/wording"
)

type nodeKind uint8

const (
	literal    nodeKind = iota
	name                // with arguments, a predicate or a function
	arithmetic          // text is the sign
	relation            // likewise
	negation
)

// A node is an item or a part of one. What a name means is settled when it is lowered.
type node struct {
	kind  nodeKind
	text  string
	value value.Value
	args  []*node
	span  source.Span
}

func (n *node) bare() bool { return n.kind == name && len(n.args) == 0 }
func (n *node) certainty() bool {
	return n.kind == name && len(n.args) > 0 && strings.EqualFold(n.text, "CF")
}
func (n *node) assigns() bool { return n.kind == relation && n.text == "=" }

// A statement is a rule. Without antecedents or a set, its conclusions are facts.
type statement struct {
	set         *ruleSet // nil outside one
	antecedents []*node
	conclusions []*node
	text        string // its tokens
	span        source.Span
}

// A ruleSet is the heading of some statements.
type ruleSet struct {
	number     token
	premises   []*node
	conclusion *node // nil if the schema has an error
	rules      int   // that follow it, with those that have errors
}

type parser struct {
	*report
	tokens            []token
	pos               int
	depth, maxNesting int
	set               *ruleSet
	sets              []*ruleSet
}

// abandon is the panic that leaves a faulty statement.
type abandon struct{}

func (p *parser) peek() token { return p.tokens[p.pos] }

func (p *parser) at(signs ...string) bool {
	return p.peek().kind == tokSign && slices.Contains(signs, p.peek().text)
}

func (p *parser) accept(signs ...string) bool {
	if !p.at(signs...) {
		return false
	}
	p.pos++
	return true
}

func (p *parser) since(start int) source.Span {
	return source.Join(p.tokens[start].span, p.tokens[p.pos-1].span)
}

func (p *parser) fail(at source.Span, format string, args ...any) {
	if p.peek().kind != tokBad {
		p.errorf(at, format, args...)
	}
	panic(abandon{})
}

// expected fails at the present token or, if that starts a line, at the one before.
func (p *parser) expected(what string) {
	t := p.peek()
	switch {
	case p.at("or"):
		p.fail(t.span, "%s", noDisjunction)
	case t.first && p.pos > 0:
		p.fail(p.tokens[p.pos-1].span, "expected %s after %s", what, p.tokens[p.pos-1].spelling())
	}
	p.fail(t.span, "expected %s, but found %s", what, t.spelling())
}

func (t token) spelling() string {
	switch {
	case t.kind == tokEnd:
		return "nothing"
	case t.kind == tokSign && (t.text == "if" || t.text == "then" || t.text == "facts"):
		return strings.ToUpper(t.text)
	}
	return wording.Short(t.text)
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

// all reads statements to the end. After an error it goes on at the next line that can start one.
func (p *parser) all() (list []*statement) {
	for p.peek().kind != tokEnd && !p.full() {
		start := p.pos
		if p.try(func() { list = append(list, p.statement()...) }) {
			continue
		}
		for p.peek().kind != tokEnd && (p.pos == start || !p.atLine()) {
			p.pos++
		}
	}
	return list
}

func (p *parser) atLine() bool {
	t, before := p.peek(), p.tokens[p.pos-1]
	continued := before.kind == tokSign && before.text != ")" && before.text != "."
	return t.first && (p.at("if", "facts") || !continued && (t.kind == tokName || t.kind == tokNumber))
}

func (p *parser) statement() []*statement {
	start, s := p.pos, &statement{set: p.set}
	switch {
	case p.peek().kind == tokNumber && p.heads():
		p.schema()
		return nil
	case p.accept("facts"):
		if p.set, s.set = nil, nil; p.peek().kind == tokEnd {
			return nil
		}
		s.conclusions = p.list()
	default:
		if p.set != nil {
			p.set.rules++
		}
		p.rule(s)
	}
	var text strings.Builder
	for _, t := range p.tokens[start:p.pos] {
		text.WriteString(strconv.Itoa(int(t.kind)) + t.text + " ")
	}
	s.text, s.span = text.String(), p.since(start)
	if !p.accept(".") && !p.peek().first {
		p.expected("the end of the line")
	}
	return []*statement{s}
}

// heads reports whether the number that comes next is that of a rule set.
func (p *parser) heads() bool {
	next := p.tokens[p.pos+1]
	return next.first || next.kind != tokSign || next.text == "." || next.text == "if"
}

func (p *parser) rule(s *statement) {
	switch {
	case p.accept("if"):
		if s.antecedents = p.list(); !p.accept("then") {
			p.expected("and or THEN")
		}
		s.conclusions = p.list()
	case p.at("then"):
		p.fail(p.peek().span, "this THEN has no IF")
	default:
		if s.conclusions = p.list(); p.accept(":-") {
			s.antecedents = p.list()
		} else if first := s.conclusions[0]; first.bare() && !p.peek().first && source.Distance(strings.ToLower(first.text), "facts") <= 1 {
			p.fail(first.span, "there is no keyword %s; did you mean FACTS?", first.text)
		}
	}
}

func (p *parser) schema() {
	p.set = &ruleSet{number: p.peek()}
	p.sets = append(p.sets, p.set)
	p.pos++
	if p.accept("."); !p.accept("if") {
		p.expected("a schema such as IF parent(_,_) THEN ancestor(_,_)")
	}
	for more := true; more; more = p.accept(",", "and") {
		p.set.premises = append(p.set.premises, p.item())
		p.accept(".")
	}
	if !p.accept("then") {
		p.expected("a comma or THEN")
	}
	conclusion := p.item()
	if p.accept("."); p.at(",", "and") {
		p.fail(p.peek().span, "a schema has one conclusion; write a rule set for each")
	}
	p.set.conclusion = conclusion
}

// maxItems bounds the conditions of one rule, as in the other notations.
const maxItems = 1000

func (p *parser) list() (items []*node) {
	for more := true; more; more = p.accept(",", "and") {
		items = append(items, p.item())
	}
	return items
}

func (p *parser) descend() {
	if p.depth++; p.depth > p.maxNesting {
		p.fail(p.peek().span, "this is nested more than %d deep (--max-nesting raises the limit)", p.maxNesting)
	}
}

func (p *parser) ascend(depth int) { p.depth = depth }

var relations = []string{"=", "==", "<>", `\==`, "<", "<=", ">", ">=", "is"}

func (p *parser) item() *node {
	defer p.ascend(p.depth)
	start := p.pos
	if p.descend(); p.accept("not") {
		return &node{kind: negation, args: []*node{p.item()}, span: p.since(start)}
	}
	left := p.sum()
	sign := p.peek().text
	if !p.accept(relations...) {
		return left
	} else if sign == "is" {
		sign = "="
	}
	n := &node{kind: relation, text: sign, args: []*node{left, p.sum()}, span: p.since(start)}
	if p.at(relations...) {
		p.fail(p.peek().span, "comparisons cannot be chained; write two, as in 0 < X and X < 10")
	}
	return n
}

func (p *parser) sum() *node     { return p.chain(p.product, "+", "-") }
func (p *parser) product() *node { return p.chain(p.signed, "*", "/", "mod") }

// chain reads operations that group to the left, each of which nests those before it.
func (p *parser) chain(operand func() *node, signs ...string) *node {
	defer p.ascend(p.depth)
	start := p.pos
	n := operand()
	for sign := p.peek().text; p.accept(signs...); sign = p.peek().text {
		p.descend()
		n = &node{kind: arithmetic, text: sign, args: []*node{n, operand()}, span: p.since(start)}
	}
	return n
}

func (p *parser) signed() *node {
	defer p.ascend(p.depth)
	start := p.pos
	if p.accept("-") {
		p.descend()
		operand := p.signed()
		if operand.kind == literal && operand.text != "" && operand.text[0] != '-' {
			return p.number("-"+operand.text, p.since(start))
		}
		return &node{kind: arithmetic, text: "-", args: []*node{operand}, span: p.since(start)}
	}
	n := p.primary()
	if p.accept("^") {
		p.descend()
		n = &node{kind: arithmetic, text: "^", args: []*node{n, p.signed()}, span: p.since(start)}
	}
	return n
}

func (p *parser) primary() *node {
	start, t := p.pos, p.peek()
	if p.accept("(") {
		n := p.item()
		if p.at(",", "and") {
			p.fail(p.peek().span, "parentheses hold one condition; to negate several, let another rule conclude a predicate from them")
		}
		p.close(start, ")")
		return n
	} else if t.kind <= tokBad || t.kind == tokSign {
		p.expected("a factor or a value")
	}
	switch p.pos++; t.kind {
	case tokNumber:
		return p.number(t.text, t.span)
	case tokString:
		return &node{value: value.String(t.text), span: t.span}
	case tokQuoted:
		return &node{value: value.Symbol(t.text), span: t.span}
	}
	n := &node{kind: name, text: t.text}
	if !p.peek().first && p.accept("(") {
		for more := !p.at(")"); more; more = p.accept(",") {
			n.args = append(n.args, p.item())
		}
		p.close(start+1, "a comma or )")
	}
	n.span = p.since(start)
	return n
}

func (p *parser) close(open int, what string) {
	if p.accept(")") {
		return
	} else if p.peek().first || p.at("then", "and", ".", ":-") {
		p.fail(p.tokens[open].span, "this ( is never closed")
	}
	p.expected(what)
}

// maxDigits keeps the time to read an integer, which is quadratic, short.
const maxDigits = 100_000

func (p *parser) number(text string, at source.Span) *node {
	n := &node{text: text, span: at}
	if len(text) > maxDigits {
		p.fail(at, "a number cannot be written with more than %d digits", maxDigits)
	} else if integer, ok := new(big.Int).SetString(text, 10); ok {
		n.value = value.BigInt(integer)
	} else if f, err := strconv.ParseFloat(text, 64); err != nil {
		p.fail(at, "%s is too large for a decimal number", wording.Short(text))
	} else {
		n.value = value.Float(f + 0) // adding zero turns -0 into 0
	}
	return n
}
