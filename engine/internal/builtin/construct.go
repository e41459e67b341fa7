package builtin

import (
	"iter"
	"slices"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
)

// A construct is one kind of definition, as its commands see it.
type construct[T named] struct {
	*session
	keyword  string
	registry *machine.Registry[T]
	imported func(T) bool
	item     func(T) (program.Item, *program.Definition)
}

func (s *session) constructs() []*eval.Builtin {
	m := s.m
	inScope := func(t *memory.Type) bool { return sees(m.CurrentModule(), t) }
	globals := construct[*eval.Global]{s, "defglobal", &m.Globals, always[*eval.Global], func(g *eval.Global) (program.Item, *program.Definition) {
		return g.Global, &g.Definition
	}}
	return slices.Concat(
		construct[*machine.Rule]{s, "defrule", &m.Rules, never[*machine.Rule], func(r *machine.Rule) (program.Item, *program.Definition) {
			return r.Def, &r.Def.Definition
		}}.commands(),
		construct[*memory.Type]{s, "deftemplate", &m.Templates, inScope, func(t *memory.Type) (program.Item, *program.Definition) {
			return t.Template, &t.Definition
		}}.commands(),
		construct[*program.Facts]{s, "deffacts", &m.FactSets, never[*program.Facts], func(f *program.Facts) (program.Item, *program.Definition) {
			return f, &f.Definition
		}}.commands(),
		construct[*program.Function]{s, "deffunction", &m.Functions, always[*program.Function], func(f *program.Function) (program.Item, *program.Definition) {
			return f, &f.Definition
		}}.commands(),
		globals.commands(),
		[]*eval.Builtin{
			command("show-defglobals", takes(0, 1, symbol), func(c *eval.Context, args []value.Value) {
				globals.list(args, func(g *eval.Global) string { return "?*" + g.Name + "* = " + written(c, g.Value) })
			}),
			command("ppdefmodule", takes(1, 1, symbol), func(c *eval.Context, args []value.Value) {
				if module := m.Module(args[0].Text()); module != nil {
					s.prettyPrint(c, "defmodule", &module.Definition)
				} else {
					s.notFound("defmodule", args[0].Text())
				}
			}),
		},
	)
}

func (k construct[T]) commands() []*eval.Builtin {
	aName, aModule := takes(1, 1, symbol), takes(0, 1, symbol)
	return []*eval.Builtin{
		command("list-"+plural(k.keyword), aModule, func(_ *eval.Context, args []value.Value) {
			k.tally(k.list(args, localName), k.keyword)
		}),
		define("get-"+k.keyword+"-list", aModule.gives(multifield), k.names),
		define(k.keyword+"-module", aName.gives(symbol), func(_ *eval.Context, args []value.Value) value.Value {
			if def, ok := k.find(args[0]); ok {
				return value.Symbol(moduleName(def))
			}
			return value.False
		}),
		command("pp"+k.keyword, aName, func(c *eval.Context, args []value.Value) {
			if def, ok := k.find(args[0]); ok {
				_, definition := k.item(def)
				k.prettyPrint(c, k.keyword, definition)
			}
		}),
		command("un"+k.keyword, aName, k.undefine),
	}
}

// find returns the definition with a name, or complains.
func (k construct[T]) find(name value.Value) (T, bool) {
	var none T
	def := lookUp(k.session, k.registry, name.Text(), k.imported)
	if def == none {
		k.notFound(k.keyword, name.Text())
	}
	return def, def != none
}

// initialFacts is how CLIPS lists the fact that each reset starts with.
var initialFacts = &program.Facts{Definition: program.Definition{Name: "initial-fact", Module: program.Main}}

func (k construct[T]) of(module *machine.Module) []T {
	spend(k.m.Context, k.registry.Len())
	all := slices.Collect(k.registry.All())
	if def, ok := any(initialFacts).(T); ok {
		all = append(all, def)
	}
	// CLIPS has its own template and facts before any of the program's.
	if i := slices.IndexFunc(all, func(def T) bool { return def.FullName() == initialFacts.FullName() }); i > 0 {
		all = slices.Concat(all[i:i+1], all[:i], all[i+1:])
	}
	return slices.DeleteFunc(all, func(def T) bool { return moduleName(def) != module.Name })
}

func (k construct[T]) list(args []value.Value, line func(T) string) int {
	return k.listByModule(args, func(module *machine.Module) (lines []string) {
		for _, def := range k.of(module) {
			lines = append(lines, line(def))
		}
		return lines
	})
}

func (k construct[T]) names(_ *eval.Context, args []value.Value) value.Value {
	modules, all := k.modulesIn(args)
	var names []string
	for _, module := range modules {
		for _, def := range k.of(module) {
			if all {
				names = append(names, def.FullName())
			} else {
				names = append(names, localName(def))
			}
		}
	}
	return symbols(names...)
}

func (k construct[T]) undefine(c *eval.Context, args []value.Value) {
	var doomed []T
	if args[0].Text() == "*" {
		doomed = k.of(k.m.CurrentModule())
	} else if def, ok := k.find(args[0]); ok {
		doomed = []T{def}
	}
	going := needs{}
	for _, def := range doomed {
		going[k.keyword+" "+def.FullName()] = true
	}
	needed := needs{}
	if k.keyword != "defrule" && k.keyword != "deffacts" {
		needed = k.needed(c, going)
	}
	if r := k.m.FiringRule(); r != nil {
		needed["defrule "+r.FullName()] = true
	}
	for _, def := range doomed {
		if needed[k.keyword+" "+def.FullName()] {
			k.printf("[PRNTUTIL4] Unable to delete %s %s.\n", k.keyword, localName(def))
			continue
		}
		item, _ := k.item(def)
		if r := k.m.Rules.Get(def.FullName()); r != nil && r.Def == item {
			k.m.RemoveRule(r)
		} else {
			k.m.Undefine(item)
		}
		k.m.Reader().Forget(item)
	}
}

// needs is a set of definitions, each as its keyword and its full name.
type needs map[string]bool

// needed returns what the facts and the definitions refer to, apart from those that are going.
func (s *session) needed(c *eval.Context, going needs) needs {
	n := needs{}
	for _, t := range s.m.Store.Types() {
		if t.Len() > 0 {
			n["deftemplate "+t.FullName()] = true
		}
	}
	for r := range s.m.Rules.All() {
		c.Tick()
		n.addExprs(r.Def.Salience)
		n.addExprs(r.Def.Actions...)
		for _, branch := range r.Def.Branches {
			n.addConditions(branch.Conditions)
		}
	}
	for set := range s.m.FactSets.All() {
		for _, fact := range set.Facts {
			n.addExprs(fact)
		}
	}
	for f := range staying(&s.m.Functions, "deffunction", going) {
		n.addExprs(f.Body...)
	}
	for g := range staying(&s.m.Globals, "defglobal", going) {
		n.addExprs(g.Initial)
	}
	for t := range staying(&s.m.Templates, "deftemplate", going) {
		for _, slot := range t.Slots {
			n.addExprs(slot.Default...)
		}
	}
	return n
}

func staying[T named](r *machine.Registry[T], keyword string, going needs) iter.Seq[T] {
	return slices.Values(slices.DeleteFunc(slices.Collect(r.All()), func(def T) bool { return going[keyword+" "+def.FullName()] }))
}

func (n needs) addExprs(list ...program.Expr) {
	for _, e := range list {
		program.Walk(e, func(e program.Expr) bool {
			switch e := e.(type) {
			case *program.Assert:
				n["deftemplate "+e.Template.FullName()] = true
			case *program.TemplateName:
				n["deftemplate "+e.Template.FullName()] = true
			case *program.Apply:
				n["deffunction "+e.Function.FullName()] = true
			case *program.GlobalVar:
				n["defglobal "+e.Global.FullName()] = true
			case *program.Bind:
				if e.Global != nil {
					n["defglobal "+e.Global.FullName()] = true
				}
			}
			return true
		})
	}
}

func (n needs) addConditions(conditions []*program.Condition) {
	for _, condition := range conditions {
		n.addExprs(condition.Test)
		n.addConditions(condition.Group)
		if p := condition.Pattern; p != nil {
			n["deftemplate "+p.Template.FullName()] = true
			n.addExprs(p.Tests...)
			for _, slot := range p.Slots {
				for _, field := range slot.Fields {
					n.addConstraints(field.Constraints)
				}
			}
		}
	}
}

func (n needs) addConstraints(constraints []program.Constraint) {
	for _, constraint := range constraints {
		n.addExprs(constraint.Expr)
		for _, alternative := range constraint.Alternatives {
			n.addConstraints(alternative)
		}
	}
}
