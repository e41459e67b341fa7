package clips

import (
	"iter"
	"slices"

	"github.com/retescope/retescope/engine/internal/lang/sexp"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
)

// reserved are the words that no fact may start with.
var reserved = []string{"and", "or", "not", "test", "logical", "exists", "forall", "object", "=", ":"}

func (p *parser) checkReserved(n *node, name string) bool {
	if slices.Contains(reserved, name) {
		p.errorf(n, "%s has a meaning of its own in conditions, so it cannot be the name of a fact", name)
		return false
	}
	return true
}

// maxSlots keeps the searches for a slot by its name short.
const maxSlots = 4096

func (p *parser) deftemplate(form *node) {
	def, items, ok := p.header(form)
	if !ok || !p.checkReserved(&form.Items[1], def.Name) {
		return
	}
	mark, name, text := len(p.diagnostics), &form.Items[1], tokenText(form)
	if old := p.scope.entries[key{templates, def.Module, def.Name}]; old != nil && p.scope.inUse(old) {
		switch previous := old.item.(*program.Template); {
		case old.text == text:
			p.warnf(name, "deftemplate %s is defined already, in the same way", def.Name)
			return
		case old.damaged:
		case previous.Notation == program.Ordered:
			p.errorf(name, "%s is already in use as an ordered fact, at %s; move this deftemplate above its first use",
				def.Name, p.opener.Set.Position(previous.Span))
		default:
			p.errorf(name, "deftemplate %s cannot be redefined while rules or facts use it", def.Name)
		}
	}
	p.checkImported(name, templates, def.Name)
	t := &program.Template{Definition: def, Notation: program.Slotted}
	sound := len(items) <= maxSlots
	if !sound {
		p.errorf(&items[maxSlots], "a deftemplate can have at most %d slots", maxSlots)
		items = nil
	}
	for i := range items {
		slot, ok := p.slot(&items[i])
		switch {
		case !ok:
			sound = false
		case slotIndex(t, slot.Name) >= 0:
			p.errorf(&items[i], "%s has two slots named %s", def.Name, slot.Name)
		default:
			t.Slots = append(t.Slots, slot)
		}
	}
	e := p.define(templates, &def, t)
	e.damaged = e.damaged || !sound
	if !p.failedSince(mark) {
		e.text = text
	}
}

// slotKeywords tells, for each word that starts a slot, whether that holds a multifield.
var slotKeywords = map[string]bool{"slot": false, "field": false, "multislot": true, "multifield": true}

func (p *parser) slot(n *node) (program.Slot, bool) {
	multi, known := slotKeywords[n.Head()]
	if !known {
		p.errorf(n, "expected (slot name) or (multislot name), not %s%s", describe(n), source.Suggest("", n.Head(), slices.Values([]string{"slot", "multislot"})))
		return program.Slot{}, false
	}
	if len(n.Items) < 2 || n.Items[1].Kind != sexp.Symbol {
		p.errorf(n, "this %s needs a symbol as its name", n.Head())
		return program.Slot{}, false
	}
	slot := program.Slot{Name: n.Items[1].Text, Multi: multi}
	var given *node // the default
	var seen []string
	for i := 2; i < len(n.Items); i++ {
		attribute := &n.Items[i]
		switch head := attribute.Head(); {
		case slices.Contains(seen, head) || given != nil && isDefault(head):
			p.errorf(attribute, "slot %s has its %s already", slot.Name, head)
		case isDefault(head):
			given = attribute
		case p.limit(&slot, attribute):
			seen = append(seen, head)
		}
	}
	p.checkLimits(&slot, n)
	p.slotDefault(&slot, given)
	return slot, true
}

func isDefault(head string) bool { return head == "default" || head == "default-dynamic" }

func (p *parser) slotDefault(slot *program.Slot, given *node) {
	if given == nil {
		slot.Default = p.derivedDefault(slot)
		return
	}
	items := given.Items[1:]
	switch dynamic := given.Head() == "default-dynamic"; {
	case !dynamic && len(items) == 1 && isKeyword(&items[0], "DERIVE"):
		slot.Default = p.derivedDefault(slot)
	case !dynamic && len(items) == 1 && isKeyword(&items[0], "NONE"):
	default:
		p.body.late = dynamic
		slot.Default, slot.Dynamic = p.slotValues(slot, given), dynamic
		p.forbidVariables("a default")
	}
}

func slotIndex(t *program.Template, name string) int {
	for i := range t.Slots {
		if t.Slots[i].Name == name {
			return i
		}
	}
	return -1
}

func slotNames(t *program.Template) iter.Seq[string] {
	return func(yield func(string) bool) {
		for i := range t.Slots {
			if !yield(t.Slots[i].Name) {
				return
			}
		}
	}
}

// A relation is a template as a fact or a pattern refers to it.
type relation struct {
	*program.Template
	damaged bool
}

// relation returns the template of a fact or a pattern, which it implies if there is none.
func (p *parser) relation(n *node) relation {
	name := n.Items[0].Text
	e := p.scope.find(p.module, templates, name)
	if e == nil {
		t := &program.Template{Definition: program.Definition{Name: name, Module: p.module.name, Span: p.span(n)}, Notation: program.Ordered}
		if p.looksSlotted(n) {
			p.errorf(&n.Items[0], "this has slots, but there is no deftemplate %s%s", name, p.missing(templates, name, p.slottedNames()))
			t.Notation = program.Slotted
			return relation{t, true}
		}
		if name == initialFact {
			p.warnf(n, "module %s does not import initial-fact from MAIN, so no reset asserts this one; a rule needs no condition to start", t.Module)
		}
		p.checkImported(&n.Items[0], templates, name)
		e = &entry{item: t, damaged: p.quiet}
		p.scope.set(key{templates, t.Module, name}, e)
		p.items = append(p.items, t)
	}
	if last := len(p.uses) - 1; last < 0 || p.uses[last] != e {
		p.uses = append(p.uses, e)
	}
	return relation{e.item.(*program.Template), e.damaged}
}

// looksSlotted reports whether all the fields of n are lists, and some cannot be calls.
func (p *parser) looksSlotted(n *node) bool {
	fields := n.Items[1:]
	return !slices.ContainsFunc(fields, func(field node) bool { return field.Head() == "" }) &&
		slices.ContainsFunc(fields, func(field node) bool { return p.body.pattern || !p.isFunction(field.Head()) })
}

func (p *parser) slottedNames() iter.Seq[string] {
	return func(yield func(string) bool) {
		for name := range p.scope.names(p.module, templates) {
			t := p.scope.find(p.module, templates, name).item.(*program.Template)
			if t.Notation == program.Slotted && !yield(name) {
				return
			}
		}
	}
}

// slotOf returns the index of the slot that n fills, or -1 after an error.
// The slots before it in the same fact or pattern are earlier.
func (p *parser) slotOf(t relation, n *node, earlier []node) int {
	name := n.Head()
	i := slotIndex(t.Template, name)
	switch {
	case t.damaged && i < 0:
	case name == "" && len(t.Slots) > 0:
		if len(earlier) == 0 || earlier[len(earlier)-1].Head() != "" {
			p.errorf(n, "%s has a deftemplate, so its values go in slots, as in (%s ...), not alone like %s", t.Name, t.Slots[0].Name, describe(n))
		}
	case name == "":
		p.errorf(n, "%s has a deftemplate without slots, so it cannot hold %s", t.Name, describe(n))
	case i < 0:
		p.errorf(&n.Items[0], "%s has no slot %s%s", t.Name, name, source.Suggest("", name, slotNames(t.Template)))
	case slices.ContainsFunc(earlier, func(other node) bool { return other.Head() == name }):
		p.errorf(&n.Items[0], "slot %s is given twice", name)
		return -1
	}
	return i
}
