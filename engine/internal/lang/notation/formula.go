package notation

import (
	"math/big"
	"strconv"
	"strings"

	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/engine/internal/wording"
)

// The grammar of formulas. The comma binds least, as in the report's "p, c".
//
//	formula     = disjunction {"," disjunction}
//	disjunction = conjunction {"or" conjunction}
//	conjunction = negation {"and" negation}
//	negation    = "not" negation | sum [("=" | "!=" | "<" | "<=" | ">" | ">=") sum]
//	sum         = product {("+" | "-") product}
//	product     = signed {("*" | "/" | "%" | "mod") signed}
//	signed      = "-" signed | NUMBER | STRING | VARIABLE | "_" | term | "(" formula ")"
//	term        = NAME ["(" [sum {"," sum}] ")"]

var (
	comparisons = map[tokenKind]program.Operator{
		tokEq: program.Eq, tokNe: program.Ne, tokLt: program.Lt, tokLe: program.Le, tokGt: program.Gt, tokGe: program.Ge,
	}
	sums     = map[tokenKind]program.Operator{tokPlus: program.Add, tokMinus: program.Sub}
	products = map[tokenKind]program.Operator{tokTimes: program.Mul, tokDivide: program.Div, tokModulo: program.Mod}
)

// descend counts one more level of nesting, and returns the level before.
func (p *parser) descend() int {
	if p.depth++; p.depth > p.maxNesting {
		p.failAt(p.last(), "this is nested more than %d deep (--max-nesting raises the limit)", p.maxNesting)
	}
	return p.depth - 1
}

func (p *parser) ascend(level int) { p.depth = level }

func (p *parser) formula() *node {
	return p.connect(program.And, p.disjunction, func() bool { return p.accept(tokComma) || p.missingComma() })
}

func (p *parser) disjunction() *node {
	return p.connect(program.Or, p.conjunction, func() bool { return p.accept(tokOr) || p.acceptWord("or") })
}

func (p *parser) conjunction() *node {
	return p.connect(program.And, p.negation, func() bool { return p.accept(tokAnd) || p.acceptWord("and") })
}

func (p *parser) connect(op program.Operator, operand func() *node, more func() bool) *node {
	start := p.here()
	args := []*node{operand()}
	for more() {
		args = append(args, operand())
	}
	if len(args) == 1 {
		return args[0]
	}
	return &node{kind: connective, op: op, args: args, span: p.since(start)}
}

func (p *parser) negation() *node {
	start := p.here()
	switch {
	case p.accept(tokNot) || p.acceptWord("not"):
		defer p.ascend(p.descend())
		return &node{kind: connective, op: program.Not, args: []*node{p.negation()}, span: p.since(start)}
	case p.atStatement() || p.atActions():
		p.expected("a pattern or a condition", "")
	case p.atPrefix() && source.Distance(strings.ToLower(p.found()), "not") <= 1:
		p.expected("a pattern or a condition", "; did you mean not?")
	}
	left := p.sum()
	op, ok := comparisons[p.peek(0).kind]
	if !ok {
		return left
	}
	p.pos++
	n := &node{kind: comparison, op: op, args: []*node{left, p.sum()}, span: p.since(start)}
	if p.atComparison() {
		p.failAt(p.here(), "comparisons cannot be chained; write two, as in 0 < ?x, ?x < 10")
	}
	return n
}

func (p *parser) atComparison() bool {
	_, ok := comparisons[p.peek(0).kind]
	return ok
}

func (p *parser) sum() *node     { return p.chain(sums, p.product) }
func (p *parser) product() *node { return p.chain(products, p.signed) }

// chain reads operations that group to the left, each of which nests the ones before it.
func (p *parser) chain(operators map[tokenKind]program.Operator, operand func() *node) *node {
	defer p.ascend(p.depth)
	start := p.here()
	n := operand()
	for {
		kind := p.peek(0).kind
		if p.word() == "mod" {
			kind = tokModulo
		}
		op, ok := operators[kind]
		if !ok {
			return n
		}
		p.pos++
		p.descend()
		n = &node{kind: arithmetic, op: op, args: []*node{n, operand()}, span: p.since(start)}
	}
}

func (p *parser) signed() *node {
	start, open, text := p.here(), p.pos, p.textOf(p.peek(0))
	switch {
	case p.accept(tokMinus):
		if p.accept(tokNumber) {
			return p.number("-"+p.textOf(p.tokens[p.pos-1]), p.since(start))
		}
		defer p.ascend(p.descend())
		return &node{kind: arithmetic, op: program.Neg, args: []*node{p.signed()}, span: p.since(start)}
	case p.accept(tokNumber):
		return p.number(text, start)
	case p.accept(tokString):
		return &node{kind: literal, value: value.String(unquote(text)), span: start}
	case p.accept(tokVariable):
		return &node{kind: variable, name: text[1:], span: start}
	case p.accept(tokWildcard):
		return &node{kind: wildcard, span: start}
	case p.accept(tokOpen):
		defer p.ascend(p.descend())
		hint := ""
		if p.at(tokName) && p.peek(1).kind != tokOpen {
			hint = "; a term is written name(a, b), not (name a b)"
		}
		n := p.formula()
		p.close(open, tokClose, ")", hint)
		return n
	case !p.at(tokName) || p.peek(1).kind == tokName && p.atActions() && p.peek(2).kind == tokOpen:
		p.expected("a value", "")
	}
	return p.term()
}

func (p *parser) number(text string, at source.Span) *node {
	n := &node{kind: literal, span: at}
	if !strings.ContainsAny(text, ".eE") {
		n.value = p.integer(text, at)
		return n
	}
	f, err := strconv.ParseFloat(text, 64)
	if err != nil {
		p.errorf(at, "%s is too large for a decimal number; an integer can have any size", wording.Short(text))
	}
	n.value = value.Float(f + 0) // adding zero turns -0 into 0
	return n
}

// maxDigits keeps the time to read an integer, which is quadratic, under a second.
const maxDigits = 500_000

func (p *parser) integer(text string, at source.Span) value.Value {
	if len(text) > maxDigits {
		p.failAt(at, "a number cannot be written with more than %d digits", maxDigits)
	}
	n, _ := new(big.Int).SetString(text, 10)
	return value.BigInt(n)
}

func (p *parser) term() *node {
	n := &node{kind: term, name: p.word(), span: p.here()}
	p.pos++
	open := p.pos
	if n.bare = !p.accept(tokOpen); n.bare {
		return n
	}
	defer p.ascend(p.descend())
	for more := !p.at(tokClose) && !p.at(tokEOF) && !p.at(tokLabel); more; more = p.accept(tokComma) {
		n.args = append(n.args, p.sum())
	}
	hint := ""
	if p.atComparison() {
		hint = "; a condition goes after the pattern, as in size(?n), ?n > 3"
	}
	p.close(open, tokClose, "a comma or )", hint)
	n.span = p.since(n.span)
	return n
}
