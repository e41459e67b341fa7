package clips

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/lang/sexp"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
)

// pattern lowers a pattern. Its address is a variable, or nil.
func (p *parser) pattern(n, address *node) [][]*element {
	switch head := n.Head(); {
	case head == "object":
		p.refuse(&n.Items[0], "an object pattern", "objects (COOL)")
		p.body.lost = true
		return [][]*element{nil}
	case head == "" && len(n.Items) > 0 && n.Items[0].Kind == sexp.List:
		return p.dropped(n, "a pattern starts with a symbol, not with another (; is there a pair of parentheses too many?")
	case head == "" || head == "=" || head == ":":
		return p.dropped(n, "a pattern starts with a symbol, as in (color ?c); a comparison goes in (test ...)")
	}
	p.body.pattern = true
	t := p.relation(n)
	p.body.pattern = false
	pattern := &program.Pattern{Template: t.Template, Span: p.span(n)}
	e := &element{Condition: program.Condition{Pattern: pattern, Span: pattern.Span}, tests: 1}
	if address != nil {
		pattern.Address, e.Span = address.Text, p.between(address.Start, n.End)
		p.body.addAddress(address.Text, t)
		p.body.refs = append(p.body.refs, reference{name: address.Text, span: p.span(address), role: asAddress, kinds: value.Anything})
	}
	if items := n.Items[1:]; t.Notation == program.Ordered {
		pattern.Slots = []program.SlotPattern{{Fields: p.fields(e, &anySlot, items)}}
	} else {
		p.slotPatterns(e, t, items)
	}
	e.refs = p.takeReferences()
	return [][]*element{{e}}
}

// anySlot stands for the fields of an ordered fact, and for a slot that is not known.
var anySlot = program.Slot{Multi: true}

func (p *parser) slotPatterns(e *element, t relation, items []node) {
	e.Pattern.Slots = make([]program.SlotPattern, 0, len(items))
	for i := range items {
		n := &items[i]
		index := p.slotOf(t, n, items[:i])
		if n.Head() == "" {
			p.body.lost = true
			continue
		}
		if index < 0 {
			p.fields(e, &anySlot, n.Items[1:])
			continue
		}
		slot := &t.Slots[index]
		fields := p.fields(e, slot, n.Items[1:])
		singles := 0
		for _, field := range fields {
			if !field.Segment {
				singles++
			}
		}
		switch {
		case slot.Multi:
			p.checkCount(slot, singles, singles < len(fields) || len(fields) == 0, n)
		case len(n.Items) == 1:
			p.errorf(n, "slot %s needs a value or a variable; to match any value, leave the slot out", slot.Name)
		case len(n.Items) == 2 && n.Items[1].Kind == sexp.MultiWildcard:
			fields[0].Segment = false
		case len(fields) > 1 || singles < len(fields):
			p.tooManyValues(slot, n)
		}
		e.Pattern.Slots = append(e.Pattern.Slots, program.SlotPattern{Slot: index, Fields: fields})
	}
}

// A fieldReader reads the fields of one slot from its tokens.
type fieldReader struct {
	*parser
	element *element
	slot    *program.Slot
	items   []node
	next    int
	// single and multi say what the present field has been compared with.
	single, multi bool
	failed        bool
}

func (p *parser) fields(e *element, slot *program.Slot, items []node) []program.Field {
	r := fieldReader{parser: p, element: e, slot: slot, items: items}
	fields := make([]program.Field, 0, len(items))
	for r.next < len(items) && !r.failed {
		fields = append(fields, r.field())
	}
	return fields
}

func (r *fieldReader) fail(n *node, format string, args ...any) {
	if !r.failed {
		r.errorf(n, format, args...)
	}
	r.failed, r.body.lost, r.next = true, true, len(r.items)
}

// followedBy reports whether the token that is a number of places ahead is of a kind.
func (r *fieldReader) followedBy(ahead int, k sexp.Kind) bool {
	return r.next+ahead < len(r.items) && r.items[r.next+ahead].Kind == k
}

func (r *fieldReader) accept(k sexp.Kind) bool {
	found := r.followedBy(0, k)
	if found {
		r.next++
	}
	return found
}

// spanFrom returns a node for the tokens from first to the last that was read.
func (r *fieldReader) spanFrom(first *node) *node {
	return &node{Token: sexp.Token{Start: first.Start, End: r.items[r.next-1].End}}
}

func (r *fieldReader) field() program.Field {
	var field program.Field
	first := &r.items[r.next]
	r.single, r.multi = false, false
	switch {
	case first.Kind == sexp.Wildcard || first.Kind == sexp.MultiWildcard:
		r.wildcard(first)
	case isVariable(first) && !r.followedBy(1, sexp.Or):
		// A leading variable stands apart: ?x&a|b is ?x&(a|b).
		r.next++
		field.Var = first.Text
		r.mention(first, inField)
		if r.accept(sexp.And) {
			field.Constraints = r.alternatives()
		}
	default:
		field.Constraints = r.alternatives()
	}
	field.Segment, field.Span = r.multi, r.span(r.spanFrom(first))
	if r.single && r.multi {
		r.fail(r.spanFrom(first), "this compares one field and a multifield at once; use :(...) to test a multifield")
	}
	return field
}

func (r *fieldReader) wildcard(n *node) {
	r.next++
	r.multi = n.Kind == sexp.MultiWildcard
	switch {
	case r.followedBy(0, sexp.And) || r.followedBy(0, sexp.Or):
		r.fail(n, "the wildcard %s takes no constraints; give it a name, as in %[1]sx", n.Text)
	case r.next < len(r.items) && r.items[r.next].Start == n.End && r.items[r.next].Kind.IsConstant():
		r.warnf(n, "the name of a variable starts with a letter, so this is two fields: the wildcard %s, then %s", n.Text, describe(&r.items[r.next]))
	}
}

func (r *fieldReader) mention(n *node, role role) {
	ref := reference{name: n.Text, span: r.span(n), role: role, multi: n.Kind == sexp.MultiVariable, kinds: kindSet(r.slot.Limits.Kinds)}
	if ref.multi {
		ref.kinds = value.Multifields
	}
	r.single, r.multi = r.single || !ref.multi, r.multi || ref.multi
	r.body.refs = append(r.body.refs, ref)
}

// alternatives reads terms joined by & and |, of which & binds tighter.
func (r *fieldReader) alternatives() []program.Constraint {
	first := &r.items[min(r.next, len(r.items)-1)]
	all := r.terms()
	if !r.followedBy(0, sexp.Or) {
		return all
	}
	choice := program.Constraint{Kind: program.AnyOf, Alternatives: [][]program.Constraint{all}}
	for r.accept(sexp.Or) {
		choice.Alternatives = append(choice.Alternatives, r.terms())
	}
	choice.Span = r.span(r.spanFrom(first))
	return []program.Constraint{choice}
}

func (r *fieldReader) terms() []program.Constraint {
	all := []program.Constraint{r.term()}
	for r.accept(sexp.And) {
		all = append(all, r.term())
	}
	if len(all) > 1 && !r.scope.unchecked {
		r.checkSatisfiable(all)
	}
	return all
}

// checkSatisfiable reports a field that must equal two different constants.
func (r *fieldReader) checkSatisfiable(all []program.Constraint) {
	required := func(c program.Constraint) bool {
		_, constant := c.Expr.(*program.Const)
		return constant && !c.Not
	}
	i := slices.IndexFunc(all, required)
	for _, c := range all[i+1:] {
		if !required(c) {
			continue
		}
		if a, b := all[i].Expr.(*program.Const).Value, c.Expr.(*program.Const).Value; !a.Equal(b) {
			r.errorAt(c.Span, "no field is both %s and %s; for either of them, write %[1]s|%[2]s", a, b)
			return
		}
	}
}

func (r *fieldReader) term() program.Constraint {
	first := &r.items[min(r.next, len(r.items)-1)]
	c := program.Constraint{Not: r.accept(sexp.Not)}
	if r.next == len(r.items) {
		last := &r.items[r.next-1]
		r.fail(last, "expected a value, a variable or :(test) after %s", last.Text)
		return c
	}
	n := &r.items[r.next]
	r.next++
	r.element.tests++
	switch {
	case (n.Is(":") || n.Is("=")) && r.accept(sexp.List):
		if c.Expr = r.expr(&r.items[r.next-1]); n.Is(":") {
			c.Kind = program.Satisfies
			r.element.tests += callCount(c.Expr) - 1
		} else {
			kinds := resultKinds(c.Expr)
			r.single, r.multi = r.single || kinds&value.Multifields == 0, r.multi || kinds == value.Multifields
		}
	case n.Is(":") || n.Is("="):
		r.fail(n, `in a pattern, %s must be followed by a call, as in %[1]s(abs ?x); write "%[1]s" for the character`, n.Text)
	case n.Kind.IsConstant():
		constant := &program.Const{At: r.at(n), Value: r.constant(n)}
		c.Expr, r.single = constant, true
		r.checkValue(r.slot, constant.Value, n)
	case isVariable(n):
		c.Expr = &program.Var{At: r.at(n), Name: n.Text}
		r.mention(n, inConstraint)
	default:
		r.misplaced(n)
	}
	c.Span = r.span(r.spanFrom(first))
	return c
}

func (r *fieldReader) misplaced(n *node) {
	switch {
	case n.Kind == sexp.Global || n.Kind == sexp.MultiGlobal:
		r.fail(n, "a pattern cannot compare with a global directly; write ?x&:(eq ?x %s)", describe(n))
	case n.Kind == sexp.List && r.isFunction(n.Head()):
		r.fail(n, "a call in a pattern needs a sign before it: ?x&:(...) tests the field, and =(...) gives its value")
	case n.Kind == sexp.List:
		r.fail(n, "a field cannot hold %s; only facts with a deftemplate have slots, and nothing nests deeper", describe(n))
	default:
		r.fail(n, "expected a value, a variable or :(test), not %s", describe(n))
	}
}
