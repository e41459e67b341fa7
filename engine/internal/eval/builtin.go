package eval

import (
	"fmt"

	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
)

// Unlimited is the Max of a function that takes any number of arguments.
const Unlimited = -1

// A Builtin is a function that programs can call.
type Builtin struct {
	Name     string
	Min, Max int // arguments
	// Args are the kinds that each argument may have; the last entry serves all
	// further arguments, and none means anything. They are checked before Func runs.
	Args []value.Kinds
	// Returns are the kinds that the result may have; zero means anything.
	Returns value.Kinds
	// Func computes the result. It must copy args to keep them.
	Func func(c *Context, args []value.Value) value.Value
	// Lazy is set instead of Func by a function that evaluates its arguments itself.
	// Each is checked against Args when it is evaluated.
	Lazy func(c *Context, args []Code) value.Value
}

// A Library is the built-in functions, by name.
type Library map[string]*Builtin

// Accepts returns the kinds that the argument at an index may have.
func (b *Builtin) Accepts(i int) value.Kinds {
	if len(b.Args) == 0 {
		return value.Anything
	}
	return b.Args[min(i, len(b.Args)-1)]
}

// CountProblem words what is wrong with giving n arguments to a function, or returns "".
func CountProblem(name string, least, most, n int) string {
	var want string
	switch {
	case n >= least && (most == Unlimited || n <= most):
		return ""
	case least == most:
		want = arguments(least)
	case n < least:
		want = "at least " + arguments(least)
	default:
		want = "at most " + arguments(most)
	}
	return fmt.Sprintf("%s takes %s, not %d", name, want, n)
}

func arguments(n int) string {
	if n == 1 {
		return "1 argument"
	}
	return fmt.Sprintf("%d arguments", n)
}

// KindProblem words what is wrong with v as the argument at an index, or returns "".
func (b *Builtin) KindProblem(i int, v value.Value) string {
	if b.Accepts(i).Has(v.Kind()) {
		return ""
	}
	return fmt.Sprintf("%s needs %s as argument %d, but got %s", b.Name, b.Accepts(i), i+1, v.Describe())
}

// Builtin returns the built-in function with a name, or nil.
func (c *Context) Builtin(name string) *Builtin { return c.library[name] }

// Call calls a built-in function with arguments that are already evaluated.
func (c *Context) Call(b *Builtin, args []value.Value) value.Value {
	if len(args) < b.Min || b.Max != Unlimited && len(args) > b.Max {
		c.Failf("%s", CountProblem(b.Name, b.Min, b.Max, len(args)))
	}
	if len(b.Args) > 0 {
		for i, arg := range args {
			if !b.Accepts(i).Has(arg.Kind()) {
				c.Failf("%s", b.KindProblem(i, arg))
			}
		}
	}
	if b.Func != nil {
		return b.Func(c, args)
	}
	codes := make([]Code, len(args))
	for i, arg := range args {
		codes[i] = constant(arg)
	}
	return b.Lazy(c, codes)
}

func (p *compiler) call(e *program.Call) Code {
	b := p.library[e.Name]
	if b == nil {
		return func(*Context) value.Value {
			FailAt(e.Span, "there is no function %s", e.Name)
			return value.Value{}
		}
	}
	if code := p.shortcut(b, e); code != nil {
		return code
	}
	if b.Lazy != nil && !expands(e.Args) && CountProblem(b.Name, b.Min, b.Max, len(e.Args)) == "" {
		return p.lazyCall(b, e)
	}
	push := p.arguments(e.Args)
	return func(c *Context) value.Value {
		top := len(c.stack)
		push(c)
		c.at = &e.Span
		v := c.Call(b, c.stack[top:len(c.stack):len(c.stack)])
		c.stack = c.stack[:top]
		return v
	}
}

func (p *compiler) lazyCall(b *Builtin, e *program.Call) Code {
	args := p.exprs(e.Args)
	for i, arg := range args {
		args[i] = func(c *Context) value.Value {
			v := arg(c)
			c.at = &e.Span
			if !b.Accepts(i).Has(v.Kind()) {
				c.Failf("%s", b.KindProblem(i, v))
			}
			return v
		}
	}
	return func(c *Context) value.Value {
		c.at = &e.Span
		return b.Lazy(c, args)
	}
}

func expands(args []program.Expr) bool {
	for _, arg := range args {
		if _, ok := arg.(*program.Expand); ok {
			return true
		}
	}
	return false
}

// arguments returns code that pushes the values of args on the stack.
func (p *compiler) arguments(args []program.Expr) func(*Context) {
	codes, spread := p.exprs(args), make([]bool, len(args))
	for i, arg := range args {
		_, spread[i] = arg.(*program.Expand)
	}
	return func(c *Context) {
		for i, code := range codes {
			if v := code(c); spread[i] {
				c.stack = append(c.stack, v.Items()...)
			} else {
				c.stack = append(c.stack, v)
			}
		}
	}
}
