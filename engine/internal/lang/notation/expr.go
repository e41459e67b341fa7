package notation

import (
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/engine/internal/wording"
)

// A lookup returns what an occurrence of a variable stands for.
type lookup func(*node) program.Expr

func at(n *node) program.At { return program.At{Span: n.span} }

func asVariable(n *node) program.Expr { return &program.Var{At: at(n), Name: n.name} }

func (r *resolver) noVariables(n *node) program.Expr {
	r.errorf(n.span, "?%s is a variable, and only a rule can have those; write a value here", n.name)
	return asVariable(n)
}

// expr lowers a node that must have a value. A term without variables becomes a constant.
func (r *resolver) expr(n *node, lookup lookup) program.Expr {
	switch n.kind {
	case literal:
		return &program.Const{At: at(n), Value: r.symbols.Intern(n.value)}
	case variable:
		return lookup(n)
	case term:
		return r.makeTerm(n, lookup)
	case arithmetic:
		r.checkOperands(n)
		return &program.Operation{At: at(n), Op: n.op, Args: lowerAll(n.args, lookup, r.expr)}
	case wildcard:
		r.errorf(n.span, "_ matches anything in a pattern, but has no value to use here; give it a name such as ?x in the pattern")
	default:
		r.errorf(n.span, "this is a condition, but a value is needed here")
	}
	return &program.Const{At: at(n), Value: value.Nil}
}

func lowerAll(nodes []*node, lookup lookup, lower func(*node, lookup) program.Expr) []program.Expr {
	list := make([]program.Expr, len(nodes))
	for i, n := range nodes {
		list[i] = lower(n, lookup)
	}
	return list
}

func (r *resolver) makeTerm(n *node, lookup lookup) program.Expr {
	if len(n.args) == 0 {
		return &program.Const{At: at(n), Value: r.symbols.Intern(value.Symbol(n.name))}
	}
	args := lowerAll(n.args, lookup, r.expr)
	values := make([]value.Value, len(args))
	for i, arg := range args {
		c, ok := arg.(*program.Const)
		if !ok {
			return &program.MakeTerm{At: at(n), Functor: n.name, Args: args}
		}
		values[i] = c.Value
	}
	return &program.Const{At: at(n), Value: value.Term(n.name, values)}
}

// checkOperands refuses arithmetic that can never have a value.
func (r *resolver) checkOperands(n *node) {
	for i, arg := range n.args {
		switch left := n.args[0]; {
		case arg.bare && i == 1 && n.is(program.Sub) && left.kind == variable && left.span.End+1 == arg.span.Start:
			r.errorf(n.span, "- subtracts, so it cannot be in a variable's name; write ?%s_%s", left.name, arg.name)
		case arg.bare:
			r.errorf(arg.span, "arithmetic needs numbers, but %s is a symbol; did you mean ?%[1]s?", wording.Short(arg.name))
		case arg.kind == term:
			r.errorf(arg.span, "arithmetic needs numbers, but %s(…) is a term, not a call of a function", wording.Short(arg.name))
		case arg.value.Kind() == value.KindString:
			r.errorf(arg.span, "arithmetic needs numbers, but this is %s", arg.value.Describe())
		}
	}
}

// test lowers a formula without patterns.
func (r *resolver) test(n *node, lookup lookup) program.Expr {
	switch n.kind {
	case comparison:
		return &program.Operation{At: at(n), Op: n.op, Args: lowerAll(n.args, lookup, r.expr)}
	case connective:
		return &program.Operation{At: at(n), Op: n.op, Args: lowerAll(n.args, lookup, r.test)}
	default:
		r.errorf(n.span, "this is a value, but a pattern such as fib(?n, _) or a comparison such as ?n > 0 is needed here")
		return &program.Const{At: at(n), Value: value.True}
	}
}
