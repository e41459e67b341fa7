package ops5

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/retescope/retescope/engine/internal/lang/sexp"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
)

const (
	maxConditions = 1000    // of one branch
	maxParts      = 100_000 // conditions and tests, of all branches
)

// rule lowers a production. A condition that may match several classes makes a branch for each.
func (p *parser) rule(n *node) *program.Rule {
	if len(n.items) < 2 || !n.items[1].isConstant() || n.items[1].is("-->") {
		p.errorf(n.span, "a production needs a name after p")
		return nil
	}
	name, body := n.items[1], n.items[2:]
	arrow := slices.IndexFunc(body, func(n *node) bool { return n.is("-->") })
	if arrow < 0 {
		arrow = slices.IndexFunc(body, func(n *node) bool { return n.is("=>") || n.is("->") || n.is("==>") || n.is("→") || n.is("–>") })
		if arrow < 0 {
			p.errorf(name.span, "production %s needs --> between its conditions and its actions", name)
			return nil
		}
		p.errorf(body[arrow].span, "OPS5 writes --> before the actions, not %s", body[arrow])
	}
	if arrow == 0 {
		p.errorf(name.span, "production %s needs at least one condition", name)
	}
	elements := p.elements(body[:arrow])
	if !fits(elements) {
		p.errorf(name.span, "production %s is too large: with a branch for each class that a condition may match, "+
			"it may have %d conditions in each and %d tests in all", name, maxConditions, maxParts)
		return nil
	}
	var text strings.Builder
	n.spell(&text)
	rule := &program.Rule{Definition: definition(p.ruleName(name), n.span), Text: text.String()}
	var b *branch
	for _, classes := range choices(elements) {
		b = &branch{parser: p, Branch: new(program.Branch), vars: map[string]program.Expr{}, local: map[string]bool{}}
		b.lower(elements, classes)
		rule.Branches = append(rule.Branches, b.Branch)
	}
	rule.Actions = p.newActions(b).lower(elements, body[arrow+1:])
	return rule
}

// ruleName returns a production's name as it was first written.
func (p *parser) ruleName(n *node) string {
	key := strings.ToLower(n.Text)
	if p.rules[key] == "" {
		p.rules[key] = n.Text
		if written := p.set.Text(n.span); strings.EqualFold(written, n.Text) {
			p.rules[key] = written
		}
	}
	return p.rules[key]
}

func fits(elements []*element) bool {
	branches, conditions, parts := 1, 0, 0
	for _, e := range elements {
		copies := len(e.classes)
		if !e.negated {
			branches, copies = min(branches*copies, maxParts+1), 1
		}
		conditions, parts = conditions+copies, parts+copies
		for _, t := range e.tests {
			parts += copies * len(t.operands)
		}
	}
	return conditions <= maxConditions && parts <= maxParts/branches
}

// choices returns each way to choose a class for the positive elements.
func choices(elements []*element) [][]*class {
	all := [][]*class{nil}
	for _, e := range elements {
		if e.negated {
			continue
		}
		var longer [][]*class
		for _, chosen := range all {
			for _, c := range e.classes {
				longer = append(longer, append(slices.Clip(chosen), c))
			}
		}
		all = longer
	}
	return all
}

// A branch lowers the conditions for one choice of classes.
type branch struct {
	*parser
	*program.Branch
	// vars has the variables so far: nil for one that a field binds, and else the class that it stands for.
	vars   map[string]program.Expr
	local  map[string]bool // those of the negated conditions so far
	hidden int             // counts the variables made up for fields under a predicate
}

func (b *branch) lower(elements []*element, classes []*class) {
	for i, e := range elements {
		if e.named {
			b.Specificity++
		}
		if !e.negated {
			pattern, tests := b.pattern(e, classes[0], i)
			b.Conditions = append(b.Conditions, &program.Condition{Pattern: pattern, Span: e.span})
			b.Specificity, e.patterns, classes = b.Specificity+tests, append(e.patterns, pattern), classes[1:]
			continue
		}
		outer, tests := b.vars, 0
		for _, c := range e.classes {
			b.vars = maps.Clone(outer)
			condition := &program.Condition{Quantifier: program.None, Span: e.span}
			condition.Pattern, tests = b.pattern(e, c, i)
			b.Conditions = append(b.Conditions, condition)
		}
		for name := range b.vars {
			b.local[name] = true
		}
		b.vars, b.Specificity = outer, b.Specificity+tests
	}
}

// pattern lowers a condition element for one class, and counts its tests.
func (b *branch) pattern(e *element, c *class, index int) (pattern *program.Pattern, tests int) {
	pattern = &program.Pattern{Template: c.Template, Span: e.list.span}
	if e.variable != nil {
		pattern.Address = e.variable.Text
	}
	var general []program.Constraint // the tests that are on no field
	for _, t := range e.tests {
		operand := t.operands[0]
		_, bound := b.vars[operand.Text]
		binds := t.sign == "=" && operand.Kind == sexp.Variable && !bound
		if !binds {
			tests++
		}
		switch class := constant(operand, c.atom); {
		case t.field == 0 && binds:
			b.vars[operand.Text] = class
			if !e.negated {
				b.Derived = append(b.Derived, &program.Bind{At: at(operand), Name: operand.Text, Values: []program.Expr{class}})
			}
		case t.field == 0:
			general = append(general, satisfies(b.comparison(class, t)))
		case !c.reach(t.field):
			b.errorf(t.span, "a production that is added to a running program can test class %s only up to field %d", c.Name, len(c.Slots))
		default:
			b.restrict(pattern, t)
		}
	}
	if b.occupied != nil && b.occupied(c.Template) {
		if pattern.Address == "" {
			pattern.Address = "<element " + strconv.Itoa(index+1) + ">"
		}
		general = append(general, satisfies(&program.Operation{At: at(e.list), Op: program.Gt, Args: []program.Expr{
			&program.Var{At: at(e.list), Name: pattern.Address}, constant(e.list, value.Fact(b.newest)),
		}}))
	}
	if general != nil {
		pattern.Slots = append(pattern.Slots, program.SlotPattern{Fields: []program.Field{{Segment: true, Constraints: general, Span: e.list.span}}})
	}
	return pattern, tests
}

func satisfies(test program.Expr) program.Constraint {
	return program.Constraint{Kind: program.Satisfies, Expr: test, Span: test.Pos()}
}

// restrict adds a test to the pattern. The tests of a conjunction share a field as far as its one variable allows.
func (b *branch) restrict(pattern *program.Pattern, t test) {
	operand := t.operands[0]
	names := t.sign == "=" && operand.Kind == sexp.Variable && b.vars[operand.Text] == nil
	last := len(pattern.Slots) - 1
	if last < 0 || pattern.Slots[last].Slot != t.field || names && pattern.Slots[last].Fields[0].Var != "" {
		pattern.Slots = append(pattern.Slots, program.SlotPattern{Slot: t.field, Fields: []program.Field{{Span: t.span}}})
		last++
	}
	f := &pattern.Slots[last].Fields[0]
	equals := func(n *node) program.Constraint {
		return program.Constraint{Kind: program.Equals, Not: t.sign == "<>", Expr: b.operand(n, t.sign), Span: t.span}
	}
	switch {
	case names:
		f.Var, b.vars[operand.Text] = operand.Text, nil
	case t.sign == "=" || t.sign == "<>":
		f.Constraints = append(f.Constraints, equals(operand))
	case t.sign == "<<":
		choice := program.Constraint{Kind: program.AnyOf, Span: t.span}
		for _, n := range t.operands {
			choice.Alternatives = append(choice.Alternatives, []program.Constraint{equals(n)})
		}
		f.Constraints = append(f.Constraints, choice)
	default:
		if f.Var == "" {
			b.hidden++
			f.Var = "#field" + strconv.Itoa(b.hidden)
		}
		f.Constraints = append(f.Constraints, satisfies(b.comparison(&program.Var{At: program.At{Span: t.span}, Name: f.Var}, t)))
	}
}

func (b *branch) comparison(field program.Expr, t test) program.Expr {
	here := program.At{Span: t.span}
	if t.sign == "<<" {
		choice := &program.Operation{At: here, Op: program.Or}
		for _, n := range t.operands {
			choice.Args = append(choice.Args, b.comparison(field, test{sign: "=", operands: []*node{n}, span: t.span}))
		}
		return choice
	}
	op, operand := predicates[t.sign], t.operands[0]
	ordering := op >= program.Lt && op <= program.Ge
	if ordering && (operand.Kind == sexp.Symbol || operand.Kind == sexp.String) {
		b.warnf(operand.span, "%s compares numbers, so it never holds for %s", t.sign, operand)
	}
	return &program.Operation{At: here, Op: op, Numeric: ordering, Args: []program.Expr{field, b.operand(operand, t.sign)}}
}

func (b *branch) operand(n *node, sign string) program.Expr {
	if n.Kind != sexp.Variable {
		return constant(n, b.atom(n))
	}
	class, bound := b.vars[n.Text]
	if class != nil {
		return class
	}
	if !bound {
		b.unbound(n, "; a variable's first occurrence binds it, and cannot follow "+sign)
	}
	return &program.Var{At: at(n), Name: n.Text}
}

func (b *branch) unbound(n *node, otherwise string) {
	if b.local[n.Text] {
		b.errorf(n.span, "%s is bound only in a negated condition, so it has no value here", n)
	} else if !b.full() {
		b.errorf(n.span, "%s has no value here%s", n, suggest("", n.Text, maps.Keys(b.vars), otherwise))
	}
}

// address returns the variable that holds the element which a positive condition matched.
func (e *element) address(number int, at source.Span) *program.Var {
	name := "#" + strconv.Itoa(number)
	for _, pattern := range e.patterns {
		if pattern.Address != "" {
			name = pattern.Address
		}
	}
	for _, pattern := range e.patterns {
		pattern.Address = name
	}
	return &program.Var{At: program.At{Span: at}, Name: name}
}
