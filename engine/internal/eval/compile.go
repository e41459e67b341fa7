package eval

import (
	"fmt"

	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
)

// A Binding says where in a token a variable has its value.
type Binding struct {
	Level int // the condition, from 0
	Path  memory.Path
}

// Get returns the value in a row with the given number of levels.
func (b *Binding) Get(row *memory.Row, levels int) value.Value {
	return b.Path.Get(row.Up(levels - 1 - b.Level).Fact)
}

// A Scope holds the variables of the expressions at one condition of a rule.
// Those of that Level are in Context.Right, the earlier ones in Context.Left.
type Scope struct {
	Vars  map[string]Binding
	Level int
}

// A compiler compiles the expressions of one frame of variables.
type compiler struct {
	*Context
	scope       Scope          // the variables that are read from a token
	locals      map[string]int // the others, with their places in the frame
	size        int            // of the frame
	queried     []string       // the members of the queries around, innermost last
	nesting     int
	mostNesting int
}

func (c *Context) newCompiler() *compiler { return &compiler{Context: c, locals: map[string]int{}} }

// unbound fills the variables that have no value yet. No fact has this number.
var unbound = value.Fact(-1 << 31)

// CompileTest compiles a condition.
func (c *Context) CompileTest(e program.Expr, scope Scope) Test {
	p := c.newCompiler()
	p.scope = scope
	return framed(p, p.test(e))
}

// Compile compiles an expression that stands in a condition, or on its own with an empty scope.
func (c *Context) Compile(e program.Expr, scope Scope) Code {
	p := c.newCompiler()
	p.scope = scope
	return framed(p, p.expr(e))
}

// framed gives code a frame of its own if it has any local variables.
func framed[T bool | value.Value](p *compiler, code func(*Context) T) func(*Context) T {
	size := p.size
	if size == 0 {
		return code
	}
	return func(c *Context) T {
		caller := c.open(len(c.stack), size)
		result := code(c)
		c.close(caller)
		return result
	}
}

// open starts a frame at base, where its first variables may be in place, and returns the caller's base.
func (c *Context) open(base, size int) (caller int) {
	for len(c.stack) < base+size {
		c.stack = append(c.stack, unbound)
	}
	caller, c.base = c.base, base
	return caller
}

func (c *Context) close(caller int) {
	c.stack, c.base, c.flow = c.stack[:c.base], caller, onward
}

// Eval evaluates an expression once. Its variables are read from vars, and those
// that it binds are written back, unless vars is nil.
func (c *Context) Eval(e program.Expr, vars map[string]value.Value) value.Value {
	p := c.newCompiler()
	code := p.body([]program.Expr{e})
	caller := c.open(len(c.stack), p.size)
	for name, i := range p.locals {
		if v, ok := vars[name]; ok {
			c.stack[c.base+i] = v
		}
	}
	result := code(c)
	for name, i := range p.locals {
		if v := c.stack[c.base+i]; v.Equal(unbound) {
			delete(vars, name)
		} else if vars != nil {
			vars[name] = v
		}
	}
	c.close(caller)
	return result
}

// Actions are the compiled actions of one branch of a rule.
type Actions struct {
	size    int
	loads   []load
	derived []Code
	actions []Code
}

// A load copies a variable from the token, which an action may destroy, into the frame.
type load struct {
	Binding
	local int
}

// CompileActions compiles a rule's actions for tokens that bind vars.
func (c *Context) CompileActions(rule *program.Rule, branch *program.Branch, vars map[string]Binding) *Actions {
	p, a := c.newCompiler(), new(Actions)
	for _, bind := range branch.Derived {
		a.derived = append(a.derived, p.expr(bind))
	}
	a.actions = p.exprs(rule.Actions)
	a.size = p.size
	for name, local := range p.locals {
		if b, ok := vars[name]; ok {
			a.loads = append(a.loads, load{b, local})
		}
	}
	return a
}

// Run carries out the actions for a token with a fact for each level. It calls
// before, unless that is nil, ahead of each. It reports whether they ended with a return.
func (a *Actions) Run(c *Context, facts []*memory.Fact, before func(action int)) (returned bool) {
	caller := c.open(len(c.stack), a.size)
	for i := range a.loads {
		l := &a.loads[i]
		c.stack[c.base+l.local] = l.Path.Get(facts[l.Level])
	}
	for _, code := range a.derived {
		code(c)
	}
	for i, code := range a.actions {
		if before != nil {
			before(i)
		}
		if code(c); c.flow != onward {
			break
		}
	}
	returned = c.flow == returning
	c.close(caller)
	return returned
}

func (p *compiler) exprs(list []program.Expr) []Code {
	codes := make([]Code, len(list))
	for i, e := range list {
		codes[i] = p.expr(e)
	}
	return codes
}

func (p *compiler) tests(list []program.Expr) []Test {
	tests := make([]Test, len(list))
	for i, e := range list {
		tests[i] = p.test(e)
	}
	return tests
}

func (p *compiler) descend() (back func()) {
	p.nesting++
	p.mostNesting = max(p.mostNesting, p.nesting)
	return func() { p.nesting-- }
}

func (p *compiler) test(e program.Expr) Test {
	defer p.descend()()
	var test Test
	switch e := e.(type) {
	case *program.Operation:
		test = p.operationTest(e)
	case *program.Call:
		if b := p.library[e.Name]; b != nil {
			test = p.shortTest(b, e)
		}
	}
	if test != nil {
		return test
	}
	code := p.expr(e)
	return func(c *Context) bool { return !code(c).IsFalse() }
}

func constant(v value.Value) Code { return func(*Context) value.Value { return v } }

func (p *compiler) expr(e program.Expr) Code {
	defer p.descend()()
	switch e := e.(type) {
	case *program.Const:
		return constant(e.Value)
	case *program.TemplateName:
		return constant(value.Symbol(e.Template.Name))
	case *program.Var:
		return p.variable(e)
	case *program.GlobalVar:
		return p.globalVar(e)
	case *program.Bind:
		return p.bind(e)
	case *program.Call:
		return p.call(e)
	case *program.Apply:
		return p.apply(e)
	case *program.Expand:
		return p.kinded(e.List, value.Multifields, "expand$")
	case *program.Operation:
		return p.operation(e)
	case *program.MakeTerm:
		return p.makeTerm(e)
	case *program.HasShape:
		return p.hasShape(e)
	case *program.Assert:
		return p.assert(e)
	case *program.Remove:
		return p.remove(e)
	case *program.Modify:
		return p.modify(e)
	case *program.Query:
		return p.query(e)
	case *program.MemberSlot:
		return p.memberSlot(e)
	default:
		return p.control(e)
	}
}

// kinded compiles an expression whose value must be of certain kinds.
func (p *compiler) kinded(e program.Expr, kinds value.Kinds, user string) Code {
	code := p.expr(e)
	return func(c *Context) value.Value {
		v := code(c)
		if !kinds.Has(v.Kind()) {
			FailAt(e.Pos(), "%s needs %s here, but got %s", user, kinds, v.Describe())
		}
		return v
	}
}

func unknownExpr(e program.Expr) string { return fmt.Sprintf("eval: unknown expression %T", e) }
