package builtin

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
)

// impliedSlot is the one slot of an ordered fact.
var impliedSlot = []program.Slot{{Name: "implied", Multi: true, Default: []program.Expr{}}}

func slotsOf(t *memory.Type) []program.Slot {
	if t.Notation == program.Ordered {
		return impliedSlot
	}
	return t.Slots
}

func slotNames(t *memory.Type) value.Value {
	var names []string
	for _, slot := range slotsOf(t) {
		names = append(names, slot.Name)
	}
	return symbols(names...)
}

func slotIndex(t *memory.Type, name value.Value) int {
	return slices.IndexFunc(slotsOf(t), func(slot program.Slot) bool { return slot.Name == name.Text() })
}

func slotNamed(c *eval.Context, t *memory.Type, name value.Value) int {
	i := slotIndex(t, name)
	if i < 0 {
		c.Failf("%s has no slot %.60s; its slots are %s", t.Name, name.Text(), slotNames(t))
	}
	return i
}

// template returns the template that a name means, or nil.
func (s *session) template(name value.Value) *memory.Type {
	if t := s.m.TypeNamed(name.Text()); t != nil {
		return t
	}
	// An ordered fact's template may be known only by its use.
	for _, t := range s.m.Store.Types() {
		if t.Len() > 0 && (t.FullName() == name.Text() || t.Name == name.Text() && sees(s.m.CurrentModule(), t)) {
			return t
		}
	}
	return nil
}

func (s *session) templates() []*eval.Builtin {
	return []*eval.Builtin{
		s.onTemplate("names", 1, func(_ *eval.Context, t *memory.Type, _ []value.Value) value.Value { return slotNames(t) }),
		s.onTemplate("existp", 2, func(_ *eval.Context, t *memory.Type, args []value.Value) value.Value {
			return value.Bool(slotIndex(t, args[0]) >= 0)
		}),
		s.onTemplate("default-value", 2, slotDefault),
		s.onSlot("singlep", func(slot *program.Slot) value.Value { return value.Bool(!slot.Multi) }),
		s.onSlot("multip", func(slot *program.Slot) value.Value { return value.Bool(slot.Multi) }),
		s.onSlot("defaultp", defaultKind),
		s.onSlot("types", slotTypes),
		s.onSlot("range", slotRange),
		s.onSlot("cardinality", slotCardinality),
		s.onSlot("allowed-values", func(slot *program.Slot) value.Value {
			if len(slot.Limits.Values) == 0 {
				return value.False
			}
			return value.Multifield(slot.Limits.Values)
		}),
	}
}

// onTemplate defines deftemplate-slot-NAME, which takes the name of a template and further symbols.
func (s *session) onTemplate(name string, arguments int, f func(*eval.Context, *memory.Type, []value.Value) value.Value) *eval.Builtin {
	return define("deftemplate-slot-"+name, takes(arguments, arguments, symbol), func(c *eval.Context, args []value.Value) value.Value {
		if t := s.template(args[0]); t != nil {
			return f(c, t, args[1:])
		}
		return s.notFound("deftemplate", args[0].Text())
	})
}

func (s *session) onSlot(name string, f func(*program.Slot) value.Value) *eval.Builtin {
	return s.onTemplate(name, 2, func(c *eval.Context, t *memory.Type, args []value.Value) value.Value {
		return f(&slotsOf(t)[slotNamed(c, t, args[0])])
	})
}

func slotDefault(c *eval.Context, t *memory.Type, args []value.Value) (v value.Value) {
	i := slotNamed(c, t, args[0])
	if t.Notation == program.Ordered {
		return value.Empty
	}
	if c.Nest(func() { v = c.Default(t, i) }); v.IsVoid() {
		return value.Symbol("?NONE")
	}
	return v
}

func defaultKind(slot *program.Slot) value.Value {
	switch {
	case slot.Default == nil:
		return value.False
	case slot.Dynamic:
		return value.Symbol("dynamic")
	default:
		return value.Symbol("static")
	}
}

func slotTypes(slot *program.Slot) value.Value {
	names := []string{"FLOAT", "INTEGER", "SYMBOL", "STRING", "EXTERNAL-ADDRESS", "FACT-ADDRESS", "INSTANCE-ADDRESS", "INSTANCE-NAME"}
	if kinds := slot.Limits.Kinds; len(kinds) > 0 {
		names = slices.DeleteFunc(names, func(name string) bool {
			return !slices.ContainsFunc(kinds, func(k value.Kind) bool { return typeNames[k] == name })
		})
	}
	return symbols(names...)
}

var minusInfinity, plusInfinity = value.Symbol("-oo"), value.Symbol("+oo")

func slotRange(slot *program.Slot) value.Value {
	limits := &slot.Limits
	if len(limits.Kinds) > 0 && !slices.ContainsFunc(limits.Kinds, number.Has) {
		return value.False
	}
	ends := []value.Value{minusInfinity, plusInfinity}
	for i, end := range []value.Value{limits.Min, limits.Max} {
		if !end.IsVoid() {
			ends[i] = end
		}
	}
	return value.Multifield(ends)
}

func slotCardinality(slot *program.Slot) value.Value {
	switch least := count(slot.Limits.MinFields); {
	case !slot.Multi:
		return value.Empty
	case slot.Limits.Bounded:
		return value.Multifield([]value.Value{least, count(slot.Limits.MaxFields)})
	default:
		return value.Multifield([]value.Value{least, plusInfinity})
	}
}
