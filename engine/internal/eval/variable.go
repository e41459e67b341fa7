package eval

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/trace"
)

// local returns the place of a variable in the frame.
func (p *compiler) local(name string) int {
	i, ok := p.locals[name]
	if !ok {
		i = p.size
		p.locals[name] = i
		p.size++
	}
	return i
}

// shadow gives a name a new place in the frame until restore is called.
func (p *compiler) shadow(name string) (place int, restore func()) {
	outer, had := p.locals[name]
	delete(p.locals, name)
	return p.local(name), func() {
		if delete(p.locals, name); had {
			p.locals[name] = outer
		}
	}
}

func (p *compiler) variable(e *program.Var) Code {
	_, isLocal := p.locals[e.Name]
	if b, ok := p.scope.Vars[e.Name]; ok && !isLocal {
		return fromToken(b, p.scope.Level-b.Level)
	}
	i := p.local(e.Name)
	return func(c *Context) value.Value {
		v := c.stack[c.base+i]
		if v.Equal(unbound) {
			FailAt(e.Span, "?%s has no value here", e.Name)
		}
		return v
	}
}

// fromToken reads a variable that was bound a number of conditions back.
func fromToken(b Binding, back int) Code {
	path, slot := b.Path, b.Path.Slot
	switch {
	case back == 0 && path.Direct():
		return func(c *Context) value.Value { return c.Right.Slots[slot] }
	case back == 0:
		return func(c *Context) value.Value { return path.Get(c.Right) }
	case path.Direct():
		return func(c *Context) value.Value { return c.Left.Up(back - 1).Fact.Slots[slot] }
	default:
		return func(c *Context) value.Value { return path.Get(c.Left.Up(back - 1).Fact) }
	}
}

// spliced returns code that pushes the values of a list on the stack, field by field.
func (p *compiler) spliced(list []program.Expr) func(*Context) {
	codes := p.exprs(list)
	return func(c *Context) {
		for _, code := range codes {
			v := code(c)
			c.stack = value.Splice(c.stack, v)
		}
	}
}

// MaxFields bounds a multifield, which can double in length at each step.
const MaxFields = 1 << 22

// multifield compiles a list of expressions to the multifield of their values.
func (p *compiler) multifield(list []program.Expr) Code {
	push := p.spliced(list)
	return func(c *Context) value.Value {
		top := len(c.stack)
		push(c)
		checkLength(list, len(c.stack)-top)
		v := value.Multifield(slices.Clone(c.stack[top:]))
		c.stack = c.stack[:top]
		return v
	}
}

func checkLength(list []program.Expr, fields int) {
	if fields > MaxFields {
		FailAt(list[0].Pos(), "this makes more than %d fields; does it grow without end?", MaxFields)
	}
}

func (p *compiler) bind(e *program.Bind) Code {
	var code Code
	switch len(e.Values) {
	case 0:
	case 1:
		code = p.expr(e.Values[0])
	default:
		code = p.multifield(e.Values)
	}
	if e.Global != nil {
		g := p.Global(e.Global)
		return func(c *Context) value.Value {
			if code == nil {
				c.ResetGlobal(g)
			} else {
				c.SetGlobal(g, code(c))
			}
			return g.Value
		}
	}
	i := p.local(e.Name)
	if code == nil {
		return func(c *Context) value.Value {
			c.stack[c.base+i] = unbound
			return value.False
		}
	}
	return func(c *Context) value.Value {
		v := code(c)
		c.stack[c.base+i] = v
		return v
	}
}

// A Global is a global variable as one run knows it.
type Global struct {
	*program.Global // the latest definition
	Value           value.Value
	Step            trace.Step // its latest Bind, if the run is recorded
}

// Global returns the variable that a definition, or any other of the same name, refers to.
func (c *Context) Global(def *program.Global) *Global {
	g := c.globals[def.FullName()]
	if g == nil {
		g = &Global{Global: def}
		c.globals[def.FullName()] = g
	}
	return g
}

// SetGlobal changes a global, and tells the host.
func (c *Context) SetGlobal(g *Global, v value.Value) {
	old := g.Value
	g.Value = v
	c.Host.Bound(g, old)
}

// ResetGlobal gives a global its initial value.
func (c *Context) ResetGlobal(g *Global) { c.SetGlobal(g, c.Eval(g.Initial, nil)) }

func (p *compiler) globalVar(e *program.GlobalVar) Code {
	g := p.Global(e.Global)
	return func(*Context) value.Value { return g.Value }
}
