package eval

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
)

// A function is the latest definition under one name. It is compiled at its first call.
type function struct {
	def          *program.Function
	body         Code
	size, height int
}

func (c *Context) function(def *program.Function) *function {
	f := c.functions[def.FullName()]
	if f == nil {
		f = &function{def: def}
		c.functions[def.FullName()] = f
	}
	return f
}

// DefineFunction makes def the body of all calls of its name.
func (c *Context) DefineFunction(def *program.Function) { *c.function(def) = function{def: def} }

// Apply calls one of the program's functions with arguments that are already evaluated.
func (c *Context) Apply(def *program.Function, args []value.Value) value.Value {
	base := len(c.stack)
	c.stack = append(c.stack, args...)
	return c.invoke(c.function(def), base, c.At())
}

func (p *compiler) apply(e *program.Apply) Code {
	f, push := p.function(e.Function), p.arguments(e.Args)
	return func(c *Context) value.Value {
		base := len(c.stack)
		push(c)
		return c.invoke(f, base, e.Span)
	}
}

// invoke calls f with the arguments on the stack from base up.
func (c *Context) invoke(f *function, base int, at source.Span) value.Value {
	if f.body == nil {
		c.compileFunction(f)
	}
	fixed, most := len(f.def.Params), len(f.def.Params)
	if f.def.Rest != "" {
		most = Unlimited
	}
	if given := len(c.stack) - base; given < fixed || given > fixed && most != Unlimited {
		FailAt(at, "%s", CountProblem(f.def.Name, fixed, most, given))
	}
	if most == Unlimited {
		var rest []value.Value
		for _, arg := range c.stack[base+fixed:] {
			rest = value.Splice(rest, arg)
		}
		if len(rest) > MaxFields {
			FailAt(at, "this call has more than %d arguments; do they grow without end?", MaxFields)
		}
		c.stack = append(c.stack[:base+fixed], value.Multifield(slices.Clip(rest)))
	}
	height := f.height
	c.enter(at, height)
	caller := c.open(base, f.size)
	v := f.body(c)
	c.close(caller)
	c.leave(height)
	return v
}

func (c *Context) compileFunction(f *function) {
	p := c.newCompiler()
	for _, name := range f.def.Params {
		p.shadow(name)
	}
	if f.def.Rest != "" {
		p.shadow(f.def.Rest)
	}
	f.body = p.body(f.def.Body)
	f.size, f.height = p.size, p.mostNesting
}
