package clips

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/lang/sexp"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
)

func (p *parser) assert(n *node) program.Expr {
	if len(n.Items) < 2 || n.Items[1].Kind != sexp.List {
		return p.invalid(n, "assert needs a fact in parentheses of its own, as in (assert (color red))")
	}
	block := &program.Block{At: p.at(n)}
	for i := 1; i < len(n.Items); i++ {
		fact := p.fact(&n.Items[i])
		if fact == nil {
			continue
		}
		if len(n.Items) == 2 {
			fact.At = block.At
			return fact
		}
		block.Body = append(block.Body, fact)
	}
	return block
}

// fact lowers the description of a fact, or returns nil after an error.
func (p *parser) fact(n *node) *program.Assert {
	if n.Head() == "" {
		p.errorf(n, "expected a fact, which starts with a symbol as in (color red), not %s", describe(n))
		return nil
	}
	if !p.checkReserved(&n.Items[0], n.Head()) {
		return nil
	}
	t, items := p.relation(n), n.Items[1:]
	fact := &program.Assert{At: p.at(n), Template: t.Template}
	if t.Notation == program.Ordered {
		fact.Slots = []program.SlotValue{{Values: p.values(nil, items)}}
		return fact
	}
	sound := !t.damaged
	fact.Slots = make([]program.SlotValue, 0, len(items))
	for i := range items {
		if slot := p.slotOf(t, &items[i], items[:i]); slot >= 0 {
			fact.Slots = append(fact.Slots, program.SlotValue{Slot: slot, Values: p.slotValues(&t.Slots[slot], &items[i])})
		} else {
			sound = false
		}
	}
	for i := range t.Slots {
		if sound && t.Slots[i].Default == nil && !slices.ContainsFunc(fact.Slots, func(s program.SlotValue) bool { return s.Slot == i }) {
			p.errorf(n, "this %s needs a value for slot %s, whose default is ?NONE", t.Name, t.Slots[i].Name)
		}
	}
	return fact
}

// values lowers the fields of a fact, and checks them against slot unless that is nil.
func (p *parser) values(slot *program.Slot, items []node) []program.Expr {
	list := make([]program.Expr, 0, len(items))
	for i := range items {
		n := &items[i]
		if n.Is("=") { // the old way to mark a call
			if i+1 == len(items) || items[i+1].Kind != sexp.List {
				p.errorf(n, `in a fact, = must be followed by a call; write "=" for the character`)
			}
			continue
		}
		if n.Head() == "expand$" && len(n.Items) == 2 {
			n = &n.Items[1] // a multifield is spliced anyway
		}
		e := p.expr(n)
		if list = append(list, e); slot == nil {
			continue
		}
		if constant, ok := e.(*program.Const); ok {
			p.checkValue(slot, constant.Value, n)
		} else if kinds, allowed := resultKinds(e), kindSet(slot.Limits.Kinds); kinds&(allowed|value.Multifields) == 0 && !p.scope.unchecked {
			p.errorf(n, "slot %s holds %s, but %s gives %s", slot.Name, allowed, n.Head(), kinds)
		}
	}
	return list
}

// slotValues lowers the values in the list n, after its head, as the content of a slot.
func (p *parser) slotValues(slot *program.Slot, n *node) []program.Expr {
	list := p.values(slot, n.Items[1:])
	switch last := &n.Items[len(n.Items)-1]; {
	case slot.Multi:
		constants := 0
		for _, e := range list {
			if _, ok := e.(*program.Const); ok {
				constants++
			}
		}
		p.checkCount(slot, constants, constants < len(list), n)
	case len(list) == 0:
		p.errorf(n, "slot %s needs a value", slot.Name)
	case len(list) > 1 || last.Kind == sexp.MultiVariable || resultKinds(list[0]) == value.Multifields:
		p.tooManyValues(slot, n)
	}
	return list
}

func (p *parser) tooManyValues(slot *program.Slot, n *node) {
	p.errorf(n, "slot %s holds one value; for several, declare it as a multislot", slot.Name)
}

func (p *parser) modify(n *node) program.Expr {
	verb := n.Head()
	if len(n.Items) < 2 || n.Items[1].Kind == sexp.List && !p.isFunction(n.Items[1].Head()) ||
		n.Items[1].Kind.IsConstant() && n.Items[1].Kind != sexp.Integer {
		return p.invalid(n, "%s needs the address of a fact first: bind it with ?f <- (pattern), then write (%[1]s ?f (slot value))", verb)
	}
	target, items := &n.Items[1], n.Items[2:]
	modify := &program.Modify{At: p.at(n), Fact: p.expr(target), Keep: verb == "duplicate"}
	t := p.body.templateOf(target)
	for i := range items {
		item := &items[i]
		change := program.Change{Slot: item.Head(), Span: p.span(item)}
		switch {
		case change.Slot == "":
			p.errorf(item, "expected a slot and its new value, as in (age 18), not %s", describe(item))
		case t.Template == nil || t.Notation == program.Ordered:
			change.Values = p.values(nil, item.Items[1:])
		default:
			if slot := p.slotOf(t, item, items[:i]); slot >= 0 {
				change.Values = p.slotValues(&t.Slots[slot], item)
			}
		}
		modify.Changes = append(modify.Changes, change)
	}
	return modify
}
