package ops5

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/retescope/retescope/engine/internal/lang/sexp"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
)

// actions lowers the right-hand side of a production, or one command.
type actions struct {
	*branch
	positive []*element
	targets  map[string]*class // the element variables, each with its class if that is known
	// remembers is set if there is a cbind, which needs the element last made. That is of class made.
	remembers, hasMade bool
	made               *class
}

const lastMade = "#made"

func (p *parser) newActions(b *branch) *actions {
	if b == nil {
		b = &branch{parser: p, vars: map[string]program.Expr{}}
	}
	return &actions{branch: b, targets: map[string]*class{}}
}

func (a *actions) lower(elements []*element, items []*node) (all []program.Expr) {
	for _, e := range elements {
		if e.negated {
			continue
		}
		if a.positive = append(a.positive, e); e.variable != nil {
			if _, twice := a.targets[e.variable.Text]; twice {
				a.errorf(e.variable.span, "%s names two conditions", e.variable)
			}
			a.nameElement(e.variable, e.class())
		}
	}
	a.remembers = slices.ContainsFunc(items, func(n *node) bool { return n.head() == "cbind" })
	for _, n := range items {
		if e := a.action(n); e != nil {
			all = append(all, e)
		}
	}
	return all
}

// class returns the class of the elements that match, if there is only one.
func (e *element) class() *class {
	if len(e.classes) != 1 || !e.named {
		return nil
	}
	return e.classes[0]
}

func (a *actions) nameElement(n *node, c *class) {
	if _, clash := a.vars[n.Text]; clash {
		a.errorf(n.span, "%s stands for a value already, so it cannot also name an element", n)
	}
	a.targets[n.Text] = c
}

var actionNames = strings.Fields("make modify remove write bind cbind build halt")

func (a *actions) action(n *node) program.Expr {
	if n.head() == "" {
		a.errorf(n.span, "expected an action such as (make …), but found %s", n)
		return nil
	}
	args := n.items[1:]
	switch name := n.head(); {
	case name == "make":
		return a.remember(a.make(n, args))
	case name == "modify":
		return a.remember(a.modify(n, args))
	case name == "remove":
		return a.remove(n, args)
	case name == "write":
		return a.write(n, args)
	case name == "bind" || name == "cbind":
		return a.bind(n, args)
	case name == "build":
		return a.build(n, args)
	case name == "halt":
		a.count(n, 0, 0)
		return call(n, "halt")
	case name == "call" && len(args) > 0:
		a.external(args[0], nil)
	case slices.Contains(functionNames, name) || slices.Contains(layoutNames, name):
		a.errorf(n.items[0].span, "%s is not an action; it can only stand inside one, such as write", name)
	default:
		a.external(n.items[0], actionNames)
	}
	return nil
}

// external reports a function that is not built in.
func (p *parser) external(name *node, known []string) {
	if name.is("openfile") || name.is("closefile") || name.is("default") {
		p.errorf(name.span, "%s is not supported: an OPS5 program here reads and writes only the console", name)
	} else if near := suggest("", name.Text, slices.Values(known), ""); near != "" {
		p.errorf(name.span, "%s is not part of OPS5, and an external function cannot be called%s", name, near)
	} else {
		p.errorf(name.span, "%s is an external function, which Retescope cannot call; write what it does as productions", name)
	}
}

func (a *actions) remember(e program.Expr) program.Expr {
	if a.hasMade = true; !a.remembers || e == nil {
		return e
	}
	return &program.Bind{At: program.At{Span: e.Pos()}, Name: lastMade, Values: []program.Expr{e}}
}

func (a *actions) make(n *node, args []*node) program.Expr {
	if a.made = nil; len(args) == 0 {
		a.errorf(n.span, "make needs a class, as in (make goal ^status active)")
		return nil
	}
	if args[0].isConstant() {
		a.made = a.classAt(args[0], args[1:])
	}
	c := a.made
	fields := a.fields(args, c)
	if c == nil || !fields.fixed {
		return call(n, "make", fields.args...)
	}
	fact := &program.Assert{At: at(n), Template: c.Template}
	var beyond []program.Expr
	for _, slot := range fields.slots[1:] {
		if c.reach(slot.Slot) {
			fact.Slots = append(fact.Slots, slot)
			continue
		}
		for len(c.Slots)+len(beyond) <= slot.Slot {
			beyond = append(beyond, constant(n, value.Nil))
		}
		beyond[slot.Slot-len(c.Slots)] = slot.Values[0]
	}
	if beyond != nil {
		fact.Slots = append(fact.Slots, program.SlotValue{Values: beyond})
	}
	return fact
}

func (a *actions) modify(n *node, args []*node) program.Expr {
	if len(args) == 0 {
		a.errorf(n.span, "modify needs the number of a condition, or an element variable")
		return nil
	}
	target, c := a.target(args[0])
	if len(args) > 1 && !args[1].is("^") {
		a.warnf(args[1].span, "without an ^attribute before it, this replaces the element's class")
	}
	fields := a.fields(args[1:], c)
	modify := &program.Modify{At: at(n), Fact: target}
	for _, slot := range fields.slots {
		if c != nil && slot.Slot < len(c.Slots) && c.Slots[slot.Slot].Name != "" {
			modify.Changes = append(modify.Changes, program.Change{Slot: c.Slots[slot.Slot].Name, Values: slot.Values, Span: slot.Values[0].Pos()})
		}
	}
	if a.made = nil; !fields.fixed || len(modify.Changes) < len(fields.slots) {
		return call(n, "modify", append([]program.Expr{target}, fields.args...)...)
	}
	a.made = c
	return modify
}

func (a *actions) remove(n *node, args []*node) program.Expr {
	if len(args) == 0 {
		a.errorf(n.span, "remove needs the number of a condition, or an element variable")
	}
	removal := call(n, "retract")
	for _, arg := range args {
		target, _ := a.target(arg)
		removal.Args = append(removal.Args, target)
	}
	return removal
}

// target lowers the number of a condition or an element variable, and returns its class if that is known.
func (a *actions) target(n *node) (program.Expr, *class) {
	number, err := strconv.Atoi(n.Text)
	c, named := a.targets[n.Text]
	switch {
	case n.Kind == sexp.Integer && err == nil && number >= 1 && number <= len(a.positive):
		e := a.positive[number-1]
		return e.address(number, n.span), e.class()
	case n.Kind == sexp.Integer:
		a.errorf(n.span, "there is no condition %s: this production has %d, not counting negated ones", n, len(a.positive))
	case n.Kind != sexp.Variable:
		a.errorf(n.span, "expected the number of a condition or an element variable, but found %s", n)
	case !named:
		a.errorf(n.span, "%s names no element%s", n, suggest("", n.Text, maps.Keys(a.targets), "; write { "+n.String()+" (condition) }"))
	}
	return &program.Var{At: at(n), Name: n.Text}, c
}

func (a *actions) bind(n *node, args []*node) program.Expr {
	if len(args) == 0 || args[0].Kind != sexp.Variable {
		a.errorf(n.span, "%s needs a variable, as in (%[1]s <name>)", n.head())
		return nil
	}
	name := args[0]
	var v program.Expr
	switch _, isElement := a.targets[name.Text]; {
	case n.head() == "cbind":
		if a.count(n, 1, 1); !a.hasMade {
			a.errorf(n.span, "cbind names the element that was just made, so it needs a make or a modify before it")
		}
		if slices.ContainsFunc(a.positive, func(e *element) bool { return e.variable != nil && e.variable.Text == name.Text }) {
			a.errorf(name.span, "%s names a condition already; give cbind another variable", name)
		}
		a.nameElement(name, a.made)
		return &program.Bind{At: at(n), Name: name.Text, Values: []program.Expr{&program.Var{At: at(n), Name: lastMade}}}
	case isElement:
		a.errorf(name.span, "%s names an element, so it cannot also stand for a value", name)
	case len(args) == 1:
		v = call(n, "genatom")
	default:
		if fields := a.fields(args[1:], nil); fields.fixed && len(fields.args) == 1 {
			v = fields.args[0]
		} else {
			v = call(n, "first", fields.args...)
		}
	}
	a.vars[name.Text] = nil
	return &program.Bind{At: at(n), Name: name.Text, Values: []program.Expr{v}}
}

var layoutNames = []string{"crlf", "tabto", "rjust"}

// write lowers crlf, tabto and rjust to terms of those names among the values.
func (a *actions) write(n *node, args []*node) program.Expr {
	write := call(n, "write")
	for c := (&cursor{args}); !c.done(); {
		item := c.rest[0]
		if !slices.Contains(layoutNames, item.head()) {
			write.Args = append(write.Args, a.value(c))
			continue
		}
		layout, operands := &program.MakeTerm{At: at(c.next()), Functor: item.head()}, 1
		if item.head() == "crlf" {
			operands = 0
		}
		if a.count(item, operands, operands) && operands > 0 {
			layout.Args = []program.Expr{a.single(item.items[1])}
		}
		write.Args = append(write.Args, layout)
	}
	return write
}

// build lowers the production's text to pieces, with a value between each two for what \\ unquotes.
func (a *actions) build(n *node, args []*node) program.Expr {
	build := call(n, "build")
	a.builds = true
	var text strings.Builder
	cut := func() {
		build.Args = append(build.Args, constant(n, value.String(text.String())))
		text.Reset()
	}
	var copyItems func(items []*node)
	copyItems = func(items []*node) {
		for c := (&cursor{items}); !c.done(); {
			switch item := c.next(); {
			case isBackslash(item) && !c.done():
				cut()
				build.Args = append(build.Args, a.value(c))
			case item.isList():
				text.WriteByte('(')
				copyItems(item.items)
				text.WriteByte(')')
			default:
				if item.spell(&text); item.is("^") {
					continue
				}
			}
			if !c.done() {
				text.WriteByte(' ')
			}
		}
	}
	text.WriteString("(p ")
	copyItems(args)
	text.WriteByte(')')
	cut()
	return build
}

func isBackslash(n *node) bool { return n.is(`\\`) || n.is(`\`) }
