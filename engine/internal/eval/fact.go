package eval

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/trace"
)

// DefineTemplate makes a template the definition of its type, and evaluates its static defaults.
func (c *Context) DefineTemplate(def *program.Template) *memory.Type {
	t := c.Store.TypeOf(def)
	t.Template = def
	defaults := make([]Code, len(def.Slots))
	for i, slot := range def.Slots {
		if slot.Default == nil {
			continue
		}
		p := c.newCompiler()
		defaults[i] = framed(p, p.slotContent(def, i, slot.Default))
		if !slot.Dynamic {
			defaults[i] = constant(defaults[i](c))
		}
	}
	if t.ID >= len(c.defaults) {
		c.defaults = append(c.defaults, make([][]Code, t.ID+1-len(c.defaults))...)
	}
	c.defaults[t.ID] = defaults
	return t
}

// Default returns the default of a slot, or void if it has none.
func (c *Context) Default(t *memory.Type, slot int) value.Value {
	if t.ID >= len(c.defaults) || c.defaults[t.ID] == nil {
		c.DefineTemplate(t.Template)
	}
	if code := c.defaults[t.ID][slot]; code != nil {
		return code(c)
	}
	return value.Value{}
}

// slotContent compiles the expressions that fill one slot.
func (p *compiler) slotContent(t *program.Template, slot int, list []program.Expr) Code {
	if t.Slots[slot].Multi || len(list) != 1 {
		code := p.multifield(list)
		return func(c *Context) value.Value { return fit(t, slot, code(c), list) }
	}
	code := p.expr(list[0])
	return func(c *Context) value.Value {
		v := code(c)
		if k := v.Kind(); k == value.KindVoid || k == value.KindMultifield {
			return fit(t, slot, v, list)
		}
		return v
	}
}

// fit returns the value of list as a slot can hold it.
func fit(t *program.Template, slot int, v value.Value, list []program.Expr) value.Value {
	at := t.Span
	if len(list) > 0 {
		at = list[0].Pos()
	}
	switch {
	case t.Slots[slot].Multi && v.Kind() != value.KindMultifield:
		return value.Multifield(value.Splice(nil, v))
	case t.Slots[slot].Multi:
	case v.IsVoid() && t.Notation == program.Term:
		FailAt(at, "this has no value: arithmetic needs numbers, and cannot divide by zero")
	case v.IsVoid():
		return value.Nil
	case v.Kind() == value.KindMultifield && len(v.Items()) == 1:
		return v.Items()[0]
	case v.Kind() == value.KindMultifield:
		FailAt(at, "slot %s of %s holds one value, but got %s; declare it as a multislot", t.Slots[slot].Name, t.Name, v.Describe())
	}
	return v
}

// content returns code that pushes the slots of the fact that e describes.
func (p *compiler) content(e *program.Assert, t *memory.Type) func(*Context) {
	if t.Notation == program.Ordered {
		var fields []program.Expr
		if len(e.Slots) > 0 {
			fields = e.Slots[0].Values
		}
		push := p.spliced(fields)
		return func(c *Context) {
			top := len(c.stack)
			push(c)
			checkLength(fields, len(c.stack)-top)
		}
	}
	codes := make([]Code, len(t.Slots))
	for _, slot := range e.Slots {
		codes[slot.Slot] = p.slotContent(e.Template, slot.Slot, slot.Values)
	}
	return func(c *Context) {
		for i, code := range codes {
			var v value.Value
			if code != nil {
				v = code(c)
			} else if v = c.Default(t, i); v.IsVoid() {
				FailAt(e.Span, "slot %s of %s needs a value", t.Slots[i].Name, t.Name)
			}
			c.stack = append(c.stack, v)
		}
	}
}

// assertTop asserts the fact whose slots are on the stack from top up, and pops them.
func (c *Context) assertTop(t *memory.Type, top int, origin *memory.Fact) value.Value {
	f := c.Host.Assert(t, c.stack[top:], origin)
	c.stack = c.stack[:top]
	if f == nil {
		return value.False
	}
	return value.Fact(f.ID)
}

func (p *compiler) assert(e *program.Assert) Code {
	t := p.Store.TypeOf(e.Template)
	push := p.content(e, t)
	return func(c *Context) value.Value {
		top := len(c.stack)
		push(c)
		c.at = &e.Span
		return c.assertTop(t, top, nil)
	}
}

func (p *compiler) remove(e *program.Remove) Code {
	t := p.Store.TypeOf(e.Fact.Template)
	push := p.content(e.Fact, t)
	return func(c *Context) value.Value {
		top := len(c.stack)
		push(c)
		f := c.Store.Find(t, c.stack[top:])
		c.stack = c.stack[:top]
		if f != nil {
			c.at = &e.Span
			c.Host.Retract(f, trace.Removed)
		}
		return value.Bool(f != nil)
	}
}

// slotIndex returns the place of a named slot in a type, and fails if there is none.
func slotIndex(t *memory.Type, name string, at source.Span) int {
	i := slices.IndexFunc(t.Slots, func(s program.Slot) bool { return s.Name == name })
	if i < 0 && (t.Notation != program.Ordered || name != "implied") {
		FailAt(at, "%s has no slot %s", t.Name, name)
	}
	return max(i, 0)
}

func (p *compiler) modify(e *program.Modify) Code {
	verb := "modify"
	if e.Keep {
		verb = "duplicate"
	}
	target := p.kinded(e.Fact, value.Facts|value.Integers, verb)
	values := make([]Code, len(e.Changes))
	for i, change := range e.Changes {
		if len(change.Values) == 1 {
			values[i] = p.expr(change.Values[0])
		} else {
			values[i] = p.multifield(change.Values)
		}
	}
	var known *memory.Type // the type that slots was worked out for
	var slots []int
	return func(c *Context) value.Value {
		id := target(c).FactID()
		f := c.Host.Recall(id)
		if f == nil {
			FailAt(e.Fact.Pos(), "there is no fact f-%d to %s", id, verb)
		}
		if f.Type != known {
			slots, known = changedSlots(e, f, verb), f.Type
		}
		top, slots := len(c.stack), slots
		c.stack = append(c.stack, f.Slots...)
		for i, code := range values {
			v := fit(f.Type.Template, slots[i], code(c), e.Changes[i].Values)
			c.stack[top+slots[i]] = v
		}
		c.at = &e.Span
		if e.Keep {
			return c.assertTop(f.Type, top, nil)
		}
		c.Host.Retract(f, trace.Modified)
		return c.assertTop(f.Type, top, f)
	}
}

func changedSlots(e *program.Modify, f *memory.Fact, verb string) []int {
	if f.Type.Notation == program.Ordered {
		FailAt(e.Span, "cannot %s the ordered fact %s, which has no slots; retract it and assert another", verb, f)
	}
	slots := make([]int, len(e.Changes))
	for i, change := range e.Changes {
		slots[i] = slotIndex(f.Type, change.Slot, change.Span)
	}
	return slots
}
