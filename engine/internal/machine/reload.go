package machine

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/trace"
)

// Reload swaps the definitions for those of an edited program, which must have been
// read into the same source.Set, and keeps working memory. Unchanged rules keep
// their memories and what they have fired on, and new nodes are filled from the present
// facts. A global keeps its value unless its initial value was edited. Commands do not run.
func (m *Machine) Reload(p *program.Program) error {
	return m.Do(func() {
		if p.Language != m.Program.Language {
			eval.FailAt(source.Span{}, "facts cannot be kept, since the program is now in another language")
		}
		m.sealed = true
		m.beginRuleChange()
		old, rules := m.Definitions, m.redefine(p)
		if p.Strategy != m.Program.Strategy && m.Options.Strategy == nil {
			m.SetStrategy(p.Strategy)
		}
		loaded := map[program.Item]bool{}
		for _, item := range m.Program.Items {
			loaded[item] = true
		}
		m.Program, m.reader = p, p.Reader

		for r := range old.Rules.All() {
			if def := rules.Get(r.FullName()); def == nil || def.Text != r.Def.Text {
				m.RemoveRule(r)
			}
		}
		m.migrateFacts()
		for def := range rules.All() {
			m.renew(def, loaded)
		}
		for module := range m.Modules.All() {
			module.Agenda.Reorder(m.order, nil) // the rules may stand in another order
		}
		m.seal()
	})
}

// redefine installs all of a program's definitions but its rules, which it returns.
func (m *Machine) redefine(p *program.Program) *Registry[*program.Rule] {
	items := p.Items
	for i, item := range p.Items {
		if c, ok := item.(*program.Command); ok && isCall(c, "clear") {
			items = p.Items[i+1:]
		}
	}
	m.FactSets, m.Functions = Registry[*program.Facts]{}, Registry[*program.Function]{}
	rules := new(Registry[*program.Rule])
	for _, item := range items {
		switch def := item.(type) {
		case *program.Command:
		case *program.Module:
			m.defineModule(def)
		case *program.Rule:
			rules.put(def)
		case *program.Global:
			if old := m.Globals.Get(def.FullName()); old != nil && sameExpr(old.Initial, def.Initial) {
				m.defineGlobal(def)
			} else {
				m.Perform(def)
			}
		default:
			m.Perform(def)
		}
	}
	return rules
}

func sameExpr(a, b program.Expr) bool {
	name := func(variable string) string { return variable }
	return program.Signature(a, name) == program.Signature(b, name)
}

// renew installs a rule. One that is still there has the same text, and gives up its place.
// It is forgotten if it is among those loaded from files, and so can be read again.
func (m *Machine) renew(def *program.Rule, loaded map[program.Item]bool) {
	old := m.Rules.Get(def.FullName())
	if old == nil || len(old.Branches) != len(def.Branches) {
		m.Perform(def)
		return
	}
	added, same := m.Network.Renew(old.Rule, def)
	m.install(added)
	if !same {
		m.RemoveRule(old)
	} else if loaded[old.Def] && m.Network.Shed(old.Rule, added) {
		m.compiled[old.ID] = nil
	}
}

// migrateFacts replaces the facts of each template whose slots were edited by facts
// with the new slots, as far as names and defaults allow.
func (m *Machine) migrateFacts() {
	for _, f := range slices.Collect(m.Store.All()) {
		t := m.Templates.Get(f.Type.FullName())
		if f.Gone || t == nil || t == f.Type || t.Notation != f.Type.Notation {
			continue
		}
		var slots []value.Value
		switch t.Notation {
		case program.Slotted:
			for i := range t.Slots {
				slots = append(slots, m.migrateSlot(f, t, i))
			}
		case program.Element:
			slots = t.Pack(f.FieldsFor(t))
		default:
			continue
		}
		m.Retract(f, trace.Modified)
		m.Assert(t, slots, f)
	}
}

func (m *Machine) migrateSlot(f *memory.Fact, t *memory.Type, slot int) value.Value {
	multi := t.Slots[slot].Multi
	if i := slices.IndexFunc(f.Type.Slots, func(s program.Slot) bool { return s.Name == t.Slots[slot].Name }); i >= 0 {
		if fields := value.Splice(nil, f.Slots[i]); multi {
			return value.Multifield(fields)
		} else if len(fields) > 0 {
			return fields[0]
		}
	}
	switch v := m.Context.Default(t, slot); {
	case !v.IsVoid():
		return v
	case multi:
		return value.Empty
	default:
		return value.Nil
	}
}
