package eval

import (
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
)

// This file gives the commonest built-in functions code of their own for their
// commonest arguments. Any other case falls through to the library's definition.

func (p *compiler) shortcut(b *Builtin, e *program.Call) Code {
	if test := p.shortTest(b, e); test != nil {
		return func(c *Context) value.Value { return value.Bool(test(c)) }
	}
	if len(e.Args) != 2 || expands(e.Args) {
		return nil
	}
	var op func(x, y int64) int64
	switch e.Name {
	case "+":
		op = func(x, y int64) int64 { return x + y }
	case "-":
		op = func(x, y int64) int64 { return x - y }
	case "*":
		op = func(x, y int64) int64 { return x * y }
	default:
		return nil
	}
	left, right := p.expr(e.Args[0]), p.expr(e.Args[1])
	return func(c *Context) value.Value {
		x, y := left(c), right(c)
		if x.IsInt() && y.IsInt() {
			return value.Int(op(x.Int(), y.Int()))
		}
		return c.callPair(b, e, x, y)
	}
}

// An orders value is a set of outcomes of a comparison.
type orders uint8

const (
	less orders = 1 << iota
	same
	greater
)

func (o orders) hold(x, y int64) bool {
	switch {
	case x < y:
		return o&less != 0
	case x > y:
		return o&greater != 0
	default:
		return o&same != 0
	}
}

var numericOrders = map[string]orders{
	"<": less, "<=": less | same, "=": same, "<>": less | greater, "!=": less | greater, ">=": same | greater, ">": greater,
}

func (p *compiler) shortTest(b *Builtin, e *program.Call) Test {
	if expands(e.Args) || CountProblem(b.Name, b.Min, b.Max, len(e.Args)) != "" {
		return nil
	}
	switch e.Name {
	case "and":
		return All(p.tests(e.Args))
	case "or":
		return anyOf(p.tests(e.Args))
	case "not":
		return negate(p.test(e.Args[0]))
	}
	if len(e.Args) != 2 {
		return nil
	}
	if e.Name == "eq" || e.Name == "neq" {
		left, right, want := p.expr(e.Args[0]), p.expr(e.Args[1]), e.Name == "eq"
		return func(c *Context) bool { return left(c).Equal(right(c)) == want }
	}
	want, ok := numericOrders[e.Name]
	if !ok {
		return nil
	}
	left, right := p.expr(e.Args[0]), p.expr(e.Args[1])
	return func(c *Context) bool {
		x, y := left(c), right(c)
		if x.IsInt() && y.IsInt() {
			return want.hold(x.Int(), y.Int())
		}
		return !c.callPair(b, e, x, y).IsFalse()
	}
}

func (c *Context) callPair(b *Builtin, e *program.Call, x, y value.Value) value.Value {
	top := len(c.stack)
	c.stack = append(c.stack, x, y)
	c.at = &e.Span
	v := c.Call(b, c.stack[top:top+2:top+2])
	c.stack = c.stack[:top]
	return v
}

// All returns the conjunction of tests, which are tried in order.
func All(tests []Test) Test {
	switch len(tests) {
	case 1:
		return tests[0]
	case 2:
		first, second := tests[0], tests[1]
		return func(c *Context) bool { return first(c) && second(c) }
	}
	return func(c *Context) bool {
		for _, test := range tests {
			if !test(c) {
				return false
			}
		}
		return true
	}
}

func anyOf(tests []Test) Test {
	return func(c *Context) bool {
		for _, test := range tests {
			if test(c) {
				return true
			}
		}
		return false
	}
}

func negate(test Test) Test { return func(c *Context) bool { return !test(c) } }
