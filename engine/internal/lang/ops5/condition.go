package ops5

import (
	"github.com/retescope/retescope/engine/internal/lang/sexp"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
)

// An element is a condition element, as it is written.
type element struct {
	span     source.Span // with its minus or its variable
	list     *node
	negated  bool
	variable *node    // or nil
	classes  []*class // that it may match
	tests    []test
	// named is set if a constant or a disjunction has chosen the classes; that test is not among the others.
	named bool

	patterns []*program.Pattern // in each branch
}

// A test compares a field with an operand, or with any of the constants of a disjunction.
type test struct {
	field    int
	sign     string // "<<" for a disjunction
	operands []*node
	span     source.Span
}

var predicates = map[string]program.Operator{
	"=": program.Eq, "<>": program.Ne, "<": program.Lt, "<=": program.Le, ">": program.Gt, ">=": program.Ge, "<=>": program.Alike,
}

// elements reads the left-hand side of a production.
func (p *parser) elements(items []*node) (all []*element) {
	for c := (&cursor{items}); !c.done(); {
		first := c.next()
		n, e := first, &element{negated: first.is("-") && !c.done()}
		if e.negated {
			n = c.next()
		}
		last := n
		if n.is("{") {
			e.variable, n, last = p.named(n, c)
		}
		switch {
		case n == nil:
			continue
		case !n.isList():
			p.errorf(n.span, "expected a condition in parentheses, but found %s", n)
			continue
		case e.negated && len(all) == 0:
			p.errorf(first.span, "the first condition of a production cannot be negated; put a positive one before it")
		case e.negated && e.variable != nil:
			p.errorf(e.variable.span, "a negated condition matches no element, so %s cannot name one", e.variable)
		}
		e.span, e.list = source.Join(first.span, last.span), n
		p.terms(e)
		all = append(all, e)
	}
	return all
}

// named reads the rest of { <variable> (condition) }, in either order.
func (p *parser) named(open *node, c *cursor) (variable, list, end *node) {
	if len(c.rest) < 3 || !c.rest[2].is("}") {
		p.errorf(open.span, "an element variable is written { <name> (condition) }")
		return nil, nil, nil
	}
	variable, list, end = c.next(), c.next(), c.next()
	if variable.isList() {
		variable, list = list, variable
	}
	if variable.Kind != sexp.Variable {
		p.errorf(variable.span, "expected an element variable such as <name>, but found %s", variable)
		variable = nil
	}
	return variable, list, end
}

// terms reads the inside of a condition element.
func (p *parser) terms(e *element) {
	c := &cursor{e.list.items}
	var own *class
	field := 0
	if !c.done() && c.rest[0].isConstant() {
		own = p.classAt(c.next(), c.rest)
		e.classes, e.named, field = []*class{own}, true, 1
	}
	for ; !c.done(); field++ {
		start := c.rest[0]
		if c.at("^") {
			c.next()
			name := c.next()
			if name == nil {
				p.errorf(start.span, "^ needs an attribute after it")
				break
			}
			field = p.field(name, own)
			if c.done() || c.at("^") {
				p.errorf(name.span, "^%s needs a value after it", name)
				continue
			}
		}
		if field >= MaxFields {
			p.errorf(start.span, "an element has at most %d fields", MaxFields)
			break
		}
		for _, t := range p.term(c) {
			t.field, t.span = field, source.Join(start.span, t.span)
			p.addTest(e, t)
		}
	}
	if !e.named {
		if len(p.classOrder) == 0 {
			p.class(Named("NIL"), e.span)
		}
		e.classes = p.classOrder
	}
}

func (p *parser) addTest(e *element, t test) {
	if t.field != 0 || t.sign != "<<" || e.named || len(t.operands) == 0 {
		e.tests = append(e.tests, t)
		return
	}
	e.named = true
	seen := map[*class]bool{}
	for _, n := range t.operands {
		if c := p.class(p.atom(n), n.span); !seen[c] {
			seen[c], e.classes = true, append(e.classes, c)
		}
	}
}

// term reads one test, or a conjunction of them.
func (p *parser) term(c *cursor) (tests []test) {
	if !c.at("{") {
		return p.restriction(nil, c)
	}
	open := c.next()
	for !c.done() && !c.at("}") && !c.at("^") {
		tests = p.restriction(tests, c)
	}
	if !c.at("}") {
		p.errorf(open.span, "this { is never closed")
		return tests
	}
	end := c.next()
	for i := range tests {
		tests[i].span = end.span
	}
	return tests
}

// restriction reads one test, and appends it if it is sound.
func (p *parser) restriction(tests []test, c *cursor) []test {
	n, sign := c.next(), "="
	if n.is("<<") {
		t := test{sign: "<<"}
		for !c.done() && !c.at(">>") && !c.at("^") {
			t.operands = append(t.operands, p.option(c.next()))
		}
		if !c.at(">>") {
			p.errorf(n.span, "this << is never closed; >> needs a space before it")
			return tests
		}
		if t.span = c.next().span; len(t.operands) == 0 {
			p.errorf(n.span, "there is nothing to choose from between << and >>")
			return tests
		}
		return append(tests, t)
	}
	if _, ok := predicates[n.Text]; ok && n.isSign() {
		if c.done() || c.at("^") || c.at("}") {
			p.errorf(n.span, "%s needs a constant or a variable after it", n)
			return tests
		}
		sign, n = n.Text, c.next()
	}
	switch {
	case n.is("//") && !c.done() && !c.rest[0].isList():
		n = literally(c.next())
	case n.isList():
		p.errorf(n.span, "a condition cannot hold a list or call a function, as %s does; compute the value in an action", n)
		return tests
	case n.isSign():
		p.errorf(n.span, "expected a constant or a variable, but found %s", n)
		return tests
	default:
		p.checkSpacing(n)
	}
	return append(tests, test{sign: sign, operands: []*node{n}, span: n.span})
}

// option reads a constant of a disjunction.
func (p *parser) option(n *node) *node {
	if n.isList() {
		p.errorf(n.span, "only constants can stand between << and >>")
	} else if n.Kind == sexp.Variable {
		p.warnf(n.span, "between << and >>, %s is a constant and not a variable", n)
	}
	return literally(n)
}

// checkSpacing warns of a symbol that was surely meant as a predicate or a variable.
func (p *parser) checkSpacing(n *node) {
	if n.Kind == sexp.Symbol && (n.Text[0] == '<' || n.Text[0] == '>') {
		p.warnf(n.span, "%s is read as one constant; a predicate needs a space after it, and a variable is written <name>", n)
	} else if n.Kind == sexp.Symbol && n.Text[0] == '?' && len(n.Text) > 1 {
		p.warnf(n.span, "%s is a constant; in OPS5 a variable is written <%s>", n, n.Text[1:])
	}
}

// literally returns a node that is a constant even if n is a variable.
func literally(n *node) *node {
	quoted := *n
	if n.Kind == sexp.Variable {
		quoted.Kind = sexp.Symbol
	}
	return &quoted
}
