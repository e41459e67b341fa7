package lfa

import (
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/engine/internal/wording"
)

// functions has the algebraic functions, which are the built-in ones of the same names, with their numbers of arguments.
var functions = map[string]struct{ least, most int }{
	"min": {2, maxItems}, "max": {2, maxItems}, "abs": {1, 1}, "round": {1, 1}, "sqrt": {1, 1}, "exp": {1, 1},
	"log": {1, 1}, "log10": {1, 1}, "sin": {1, 1}, "cos": {1, 1}, "tan": {1, 1},
}

var operators = map[string]program.Operator{
	"+": program.Add, "-": program.Sub, "*": program.Mul, "/": program.Div, "mod": program.Mod,
	"=": program.Eq, "==": program.Eq, "<>": program.Ne, `\==`: program.Ne,
	"<": program.Lt, "<=": program.Le, ">": program.Gt, ">=": program.Ge,
}

func isOrdering(sign string) bool { return operators[sign] >= program.Lt }

func isCapital(name string) bool {
	first, _ := utf8.DecodeRuneInString(name)
	return unicode.IsUpper(first) || first == '_' || first == '#'
}

// isLogic reports whether n is a logic variable: it has a capital, and no schema makes it a factor.
func (s *scope) isLogic(n *node) bool {
	return n.bare() && isCapital(n.text) && (s.rule || n.text == "_") && (s.schema == nil || !s.schema.has(factorOf(n)))
}

// isVariable reports whether n is a factor that has a value.
func (s *scope) isVariable(n *node) bool { return n.bare() && s.valued[n.text] && !s.isLogic(n) }

// standsForValue reports whether a name among the objects of a predicate is a variable, and not a symbol.
func (s *scope) standsForValue(n *node) bool {
	return s.isVariable(n) && s.schema != nil && s.schema.needed[factorOf(n)]
}

// spell writes a node without its layout.
func spell(n *node) string {
	if n.kind == literal {
		return n.value.String()
	} else if len(n.args) == 0 {
		return n.text
	}
	args := make([]string, len(n.args))
	for i, arg := range n.args {
		args[i] = spell(arg)
	}
	return n.text + "(" + strings.Join(args, ", ") + ")"
}

func (s *scope) constant(n *node, v value.Value) program.Expr {
	return &program.Const{At: program.At{Span: n.span}, Value: s.symbols.Intern(v)}
}

func operation(n *node, op program.Operator, args ...program.Expr) program.Expr {
	return &program.Operation{At: program.At{Span: n.span}, Op: op, Args: args}
}

// object lowers an argument of a predicate.
func (s *scope) object(n *node) program.Expr {
	switch {
	case n.bare() && !s.rule && isCapital(n.text):
		s.errorf(n.span, "%s is a logic variable, and only a rule can have those; start a symbol with a small letter, or write '%[1]s'", wording.Short(n.text))
	case n.bare() && !s.isLogic(n) && !s.standsForValue(n):
	default:
		return s.expr(n)
	}
	return s.constant(n, value.Symbol(n.text))
}

func (s *scope) expr(n *node) program.Expr {
	s.size++
	switch {
	case n.kind == literal:
		return s.constant(n, n.value)
	case n.kind == arithmetic:
		return s.arithmetic(n)
	case n.kind != name:
		s.errorf(n.span, "this is a condition, but a value is needed here")
	case n.certainty():
		return s.variable(n, s.certaintyName(n))
	case s.isLogic(n) || s.rule && s.isVariable(n):
		return s.variable(n, n.text)
	case n.bare():
		return s.constant(n, value.Symbol(n.text))
	case functions[n.text].most > 0:
		if f := functions[n.text]; len(n.args) < f.least || len(n.args) > f.most {
			s.errorf(n.span, "%s takes %s", n.text, [...]string{1: "one number", 2: "two numbers or more"}[f.least])
		}
		return &program.Call{At: program.At{Span: n.span}, Name: n.text, Args: s.operands(n)}
	default:
		term := &program.MakeTerm{At: program.At{Span: n.span}, Functor: n.text}
		for _, arg := range n.args {
			term.Args = append(term.Args, s.object(arg))
		}
		return term
	}
	return s.constant(n, value.Nil)
}

func (s *scope) variable(n *node, name string) program.Expr {
	b, known := s.vars[name]
	switch {
	case known:
	case !s.rule:
		s.errorf(n.span, "a fact needs a value here; only a rule can compute with %s", s.quote(n))
	case name == "_":
		s.errorf(n.span, "_ matches anything in a condition, but has no value to use here; give it a name such as X")
	default:
		s.errorf(n.span, "%s has no value; put it in a predicate that is not negated, or give it one with %[1]s = …", wording.Short(name))
	}
	if s.needs, s.size = max(s.needs, b.pattern), s.size+b.size; b.expr != nil {
		return b.expr
	}
	return &program.Var{At: program.At{Span: n.span}, Name: neutral(name)}
}

// operands lowers arguments that have to be numbers.
func (s *scope) operands(n *node) (list []program.Expr) {
	for _, arg := range n.args {
		e := s.expr(arg)
		switch c, constant := e.(*program.Const); {
		case arg.bare() && constant && !s.isLogic(arg) && !s.rule && s.valued[arg.text]:
			s.errorf(arg.span, "a fact cannot compute with %s; put this in a rule set whose schema has %[1]s as a premise", wording.Short(arg.text))
		case arg.bare() && constant && !s.isLogic(arg):
			s.errorf(arg.span, "arithmetic needs numbers, but %s is no variable of this rule's schema%s", wording.Short(arg.text), near(arg.text, s.valued))
		case arg.kind == name && !arg.bare() && !arg.certainty() && functions[arg.text].most == 0:
			s.errorf(arg.span, "there is no function %s; there are %s", wording.Short(arg.text), strings.Join(slices.Sorted(maps.Keys(functions)), ", "))
		case arg.kind == literal && arg.text == "" && constant:
			s.errorf(arg.span, "arithmetic needs numbers, but this is %s", c.Value.Describe())
		}
		list = append(list, e)
	}
	return list
}

func near(name string, names map[string]bool) string {
	return source.Suggest("", name, maps.Keys(names))
}

func (s *scope) arithmetic(n *node) program.Expr {
	args := s.operands(n)
	switch {
	case len(args) == 1:
		return operation(n, program.Neg, args...)
	case n.text == "^":
		return &program.Call{At: program.At{Span: n.span}, Name: "**", Args: args}
	case n.text == "/": // keeps the fraction
		if c, ok := args[1].(*program.Const); ok && c.Value.IsNumber() {
			args[1] = s.constant(n.args[1], value.Float(c.Value.Float()))
		} else {
			args[0] = operation(n, program.Mul, args[0], s.constant(n, value.Float(1)))
		}
	}
	return operation(n, operators[n.text], args...)
}

func (s *scope) test(n *node) program.Expr {
	switch {
	case n.kind == negation && n.args[0].kind == name:
		s.errorf(n.span, "a predicate can be negated only once")
		return s.constant(n, value.True)
	case n.kind == negation:
		return operation(n, program.Not, s.test(n.args[0]))
	case n.kind != relation:
		s.isAssertion(n)
		return s.constant(n, value.True)
	}
	args := []program.Expr{s.expr(n.args[0]), s.expr(n.args[1])}
	exact := slices.ContainsFunc(args, func(e program.Expr) bool {
		c, constant := e.(*program.Const)
		return constant && value.Lexemes.Has(c.Value.Kind())
	})
	for i, side := range n.args {
		// A symbol that is compared with a literal is a misspelt variable.
		_, constant := args[i].(*program.Const)
		if constant && side.bare() && !s.isLogic(side) && n.args[1-i].kind == literal && (i == 0 || isOrdering(n.text)) {
			s.errorf(side.span, "%s is no variable of this rule's schema%s", wording.Short(side.text), near(side.text, s.valued))
		}
	}
	switch {
	case n.text == "=" && !exact: // 3 = 3.0
		return operation(n, program.Or, operation(n, program.Eq, args...),
			operation(n, program.And, operation(n, program.Le, args...), operation(n, program.Ge, args...)))
	case n.text == "<>" && !exact:
		return operation(n, program.And, operation(n, program.Ne, args...),
			operation(n, program.Not, operation(n, program.And, operation(n, program.Le, args...), operation(n, program.Ge, args...))))
	}
	return operation(n, operators[n.text], args...)
}
