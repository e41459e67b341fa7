package eval

import (
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
)

func (p *compiler) control(e program.Expr) Code {
	switch e := e.(type) {
	case *program.Block:
		return p.block(e.Body)
	case *program.If:
		test, then, otherwise := p.test(e.Test), p.block(e.Then), p.block(e.Else)
		return func(c *Context) value.Value {
			if test(c) {
				return then(c)
			}
			return otherwise(c)
		}
	case *program.While:
		return p.while(e)
	case *program.Count:
		return p.count(e)
	case *program.ForEach:
		return p.forEach(e)
	case *program.Switch:
		return p.switchOn(e)
	case *program.Return:
		code := constant(value.Value{})
		if e.Value != nil {
			code = p.expr(e.Value)
		}
		return func(c *Context) value.Value {
			v := code(c)
			c.result, c.flow = v, returning
			return v
		}
	case *program.Break:
		return func(c *Context) value.Value {
			c.flow = breaking
			return value.Value{}
		}
	default:
		panic(unknownExpr(e))
	}
}

func (p *compiler) block(list []program.Expr) Code {
	codes := p.exprs(list)
	if len(codes) == 1 {
		return codes[0]
	}
	return func(c *Context) value.Value {
		v := value.False
		for _, code := range codes {
			if v = code(c); c.flow != onward {
				break
			}
		}
		return v
	}
}

// body compiles a block that a return leaves.
func (p *compiler) body(list []program.Expr) Code {
	code := p.block(list)
	return func(c *Context) value.Value {
		v := code(c)
		if c.flow == returning {
			return c.result
		}
		return v
	}
}

// again ends one turn of a loop, and reports whether another may follow.
func (c *Context) again() bool {
	c.Tick()
	if c.flow == onward {
		return true
	}
	if c.flow == breaking {
		c.flow = onward
	}
	return false
}

func (p *compiler) while(e *program.While) Code {
	test, body := p.test(e.Test), p.block(e.Body)
	return func(c *Context) value.Value {
		for test(c) {
			if body(c); !c.again() {
				break
			}
		}
		return value.False
	}
}

func (p *compiler) count(e *program.Count) Code {
	from, to := p.kinded(e.From, value.Integers, "loop-for-count"), p.kinded(e.To, value.Integers, "loop-for-count")
	place, restore := p.shadow(e.Var)
	defer restore()
	body := p.block(e.Body)
	return func(c *Context) value.Value {
		for i, last := from(c).Int(), to(c).Int(); i <= last; i++ {
			c.stack[c.base+place] = value.Int(i)
			if body(c); !c.again() || i == last {
				break
			}
		}
		return value.False
	}
}

func (p *compiler) forEach(e *program.ForEach) Code {
	list := p.kinded(e.List, value.Multifields, "the loop")
	place, restore := p.shadow(e.Var)
	defer restore()
	index, restoreIndex := p.shadow(e.Var + "-index")
	defer restoreIndex()
	body := p.block(e.Body)
	return func(c *Context) value.Value {
		v := value.False
		for i, item := range list(c).Items() {
			c.stack[c.base+place], c.stack[c.base+index] = item, value.Int(int64(i+1))
			if v = body(c); !c.again() {
				break
			}
		}
		return v
	}
}

func (p *compiler) switchOn(e *program.Switch) Code {
	test := p.expr(e.Test)
	values, bodies := make([]Code, len(e.Cases)), make([]Code, len(e.Cases))
	for i, option := range e.Cases {
		values[i], bodies[i] = p.expr(option.Value), p.block(option.Body)
	}
	otherwise := p.block(e.Default)
	return func(c *Context) value.Value {
		v := test(c)
		for i, option := range values {
			if v.Equal(option(c)) {
				return bodies[i](c)
			}
		}
		return otherwise(c)
	}
}
