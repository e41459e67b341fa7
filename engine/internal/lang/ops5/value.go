package ops5

import (
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/lang/sexp"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
)

// Tab is the functor of the term that stands, among the values of a make or a modify,
// for a ^. Its argument is an attribute or the number of a field.
const Tab = "^"

// A row is the lowered fields of a make, a modify or a bind.
type row struct {
	args []program.Expr // the values, with a Tab for each ^
	// fixed is set if each value goes to one field of its own, which slots then gives.
	fixed bool
	slots []program.SlotValue
}

func (a *actions) fields(items []*node, of *class) row {
	r, field := row{fixed: true}, 0
	var filled [MaxFields]bool
	for c := (&cursor{items}); !c.done(); field++ {
		if c.at("^") {
			tab, name := c.next(), c.next()
			if name == nil {
				a.errorf(tab.span, "^ needs an attribute after it")
				break
			}
			var place program.Expr
			if name.Kind == sexp.Variable {
				place, r.fixed = a.single(name), false
			} else {
				field = a.field(name, of)
				place = constant(name, value.Int(int64(field+1)))
			}
			r.args = append(r.args, &program.MakeTerm{At: at(name), Functor: Tab, Args: []program.Expr{place}})
			if c.done() || c.at("^") {
				a.errorf(name.span, "^%s needs a value after it", name)
				continue
			}
		}
		if field >= MaxFields {
			a.errorf(c.rest[0].span, "an element has at most %d fields", MaxFields)
			break
		}
		v := a.value(c)
		r.args, r.slots = append(r.args, v), append(r.slots, program.SlotValue{Slot: field, Values: []program.Expr{v}})
		r.fixed, filled[field] = r.fixed && !filled[field] && !givesSeveral(v), true
	}
	return r
}

func givesSeveral(e program.Expr) bool {
	c, ok := e.(*program.Call)
	return ok && (c.Name == "substr" || c.Name == "accept" || c.Name == "acceptline")
}

// value lowers what stands for any number of fields.
func (a *actions) value(c *cursor) program.Expr {
	switch n := c.next(); {
	case n.is("//") && !c.done() && !c.rest[0].isList():
		return constant(n, a.atom(c.next()))
	case n.isList():
		return a.function(n)
	case n.Kind != sexp.Variable:
		if !n.isSign() {
			a.checkSpacing(n)
		}
		return constant(n, a.atom(n))
	default:
		if _, isElement := a.targets[n.Text]; isElement {
			a.errorf(n.span, "%s names a whole element; (substr %[1]s 1 inf) gives its fields", n)
		} else if _, bound := a.vars[n.Text]; !bound {
			a.unbound(n, "; bind it in a condition, or with (bind "+n.String()+" …)")
		}
		return &program.Var{At: at(n), Name: n.Text}
	}
}

// single lowers what stands for one field.
func (a *actions) single(n *node) program.Expr {
	v := a.value(&cursor{[]*node{n}})
	if givesSeveral(v) {
		return call(n, "first", v)
	}
	return v
}

var functionNames = strings.Fields("compute substr genatom litval accept acceptline")

// count reports whether a call has a right number of arguments, and complains if not.
func (p *parser) count(n *node, least, most int) bool {
	problem := eval.CountProblem(n.head(), least, most, len(n.items)-1)
	if problem != "" {
		p.errorf(n.span, "%s", problem)
	}
	return problem == ""
}

func (a *actions) function(n *node) program.Expr {
	name := n.head()
	f := call(n, name)
	switch {
	case name == "compute":
		return a.compute(n, n.items[1:])
	case name == "genatom" || name == "accept":
		a.count(n, 0, 0)
	case name == "acceptline":
		for c := (&cursor{n.items[1:]}); !c.done(); {
			f.Args = append(f.Args, a.value(c))
		}
	case name == "litval":
		if a.count(n, 1, 1) {
			f.Args = []program.Expr{a.place(n.items[1], nil)}
		}
	case name == "substr":
		if a.count(n, 3, 3) {
			target, c := a.target(n.items[1])
			f.Args = []program.Expr{target, a.place(n.items[2], c), a.place(n.items[3], c)}
		}
	case slices.Contains(layoutNames, name):
		a.errorf(n.span, "%s can only stand directly in a write", name)
	case slices.Contains(actionNames, name):
		a.errorf(n.span, "%s is an action, so it cannot stand inside another; is a ) missing before it?", name)
	case name == "" || slices.ContainsFunc(n.items, isOperator):
		a.errorf(n.span, "expected a function, but found %s; arithmetic is written (compute <x> + 1)", n)
	default:
		a.external(n.items[0], slices.Concat(functionNames, layoutNames))
	}
	return f
}

// place lowers what names a field: an attribute, a number, inf for the last, or a variable with one of those.
func (a *actions) place(n *node, of *class) program.Expr {
	if n.isConstant() && !n.is("inf") {
		field := a.field(n, of)
		return constant(n, value.Int(int64(field+1)))
	}
	return a.single(n)
}

var operators = map[string]program.Operator{
	"+": program.Add, "-": program.Sub, "*": program.Mul, "//": program.Div, `\\`: program.Mod, `\`: program.Mod,
}

func isOperator(n *node) bool {
	_, ok := operators[n.Text]
	return ok && n.Kind == sexp.Symbol
}

// compute lowers arithmetic to a call with the operands, and the number of an Operator between each two.
func (a *actions) compute(n *node, items []*node) program.Expr {
	f := call(n, "compute")
	for i, item := range items {
		switch {
		case i%2 == 1 && isOperator(item):
			f.Args = append(f.Args, constant(item, value.Int(int64(operators[item.Text]))))
		case i%2 == 1:
			a.errorf(item.span, `expected one of + - * // \\ with a space on each side, but found %s`, item)
			return f
		case item.isList() && (item.head() == "" || isOperator(item.items[0])):
			f.Args = append(f.Args, a.compute(item, item.items))
		case item.Kind == sexp.Symbol || item.Kind == sexp.String:
			a.errorf(item.span, "expected a number or a variable, but found %s; an operator stands between two, with a space on each side", item)
			return f
		default:
			f.Args = append(f.Args, a.single(item))
		}
	}
	if len(items)%2 == 0 {
		a.errorf(n.span, "this arithmetic lacks a number or a variable at its end")
	}
	return f
}
