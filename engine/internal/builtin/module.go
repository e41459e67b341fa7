package builtin

import (
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/value"
)

// A named is a definition in one of the machine's registries.
type named interface {
	comparable
	FullName() string
}

func moduleName[T named](def T) string {
	module, _, _ := strings.Cut(def.FullName(), "::")
	return module
}

func localName[T named](def T) string { return withoutModule(def.FullName()) }

func withoutModule(name string) string {
	if _, local, qualified := strings.Cut(name, "::"); qualified {
		return local
	}
	return name
}

// lookUp returns the definition that a name means in the current module, or nil.
// It is that module's own, or else the first of another for which imported holds.
func lookUp[T named](s *session, r *machine.Registry[T], name string, imported func(T) bool) T {
	if strings.Contains(name, "::") {
		return r.Get(name)
	}
	var none T
	if def := r.Get(s.m.CurrentModule().Name + "::" + name); def != none {
		return def
	}
	for module := range s.m.Modules.All() {
		if def := r.Get(module.Name + "::" + name); def != none && imported(def) {
			return def
		}
	}
	return none
}

// Rules and sets of facts cannot be imported. Of functions and globals the machine
// does not know the imports, so all count.
func never[T any](T) bool  { return false }
func always[T any](T) bool { return true }

// modulesIn returns the modules that an optional argument names: one, all for *, or else the current one.
func (s *session) modulesIn(args []value.Value) (modules []*machine.Module, all bool) {
	switch {
	case len(args) == 0:
		return []*machine.Module{s.m.CurrentModule()}, false
	case args[0].Text() == "*":
		return slices.Collect(s.m.Modules.All()), true
	case s.m.Module(args[0].Text()) == nil:
		s.notFound("defmodule", args[0].Text())
		return nil, false
	default:
		return []*machine.Module{s.m.Module(args[0].Text())}, false
	}
}

// listByModule prints the lines of the modules that args name, under headings if that is all of them, and counts the lines.
func (s *session) listByModule(args []value.Value, lines func(*machine.Module) []string) (n int) {
	modules, all := s.modulesIn(args)
	for _, module := range modules {
		indent := ""
		if all {
			s.printf("%s:\n", module.Name)
			indent = "   "
		}
		for _, line := range lines(module) {
			s.printf("%s%s\n", indent, line)
			n++
		}
	}
	return n
}

func nameOrFalse(module *machine.Module) value.Value {
	if module == nil {
		return value.False
	}
	return value.Symbol(module.Name)
}

func moduleNames(modules []*machine.Module) []string {
	names := make([]string, len(modules))
	for i, module := range modules {
		names[i] = module.Name
	}
	return names
}

func (s *session) printLines(lines []string) {
	for _, line := range lines {
		s.printf("%s\n", line)
	}
}

func (s *session) modules() []*eval.Builtin {
	m := s.m
	defined := func() []string { return moduleNames(slices.Collect(m.Modules.All())) }
	return []*eval.Builtin{
		define("focus", takes(1, many, symbol).gives(boolean), func(_ *eval.Context, args []value.Value) value.Value {
			for _, name := range slices.Backward(args) {
				module := m.Module(name.Text())
				if module == nil {
					return s.notFound("defmodule", name.Text())
				}
				m.Focus(module)
			}
			return value.True
		}),
		query("get-focus", symbol, func() value.Value { return nameOrFalse(append(m.FocusStack(), nil)[0]) }),
		query("pop-focus", symbol, func() value.Value { return nameOrFalse(m.PopFocus()) }),
		query("get-focus-stack", multifield, func() value.Value { return symbols(moduleNames(m.FocusStack())...) }),
		action("list-focus-stack", func() { s.printLines(moduleNames(m.FocusStack())) }),
		action("clear-focus-stack", m.ClearFocus),
		query("get-current-module", symbol, func() value.Value { return nameOrFalse(m.CurrentModule()) }),
		define("set-current-module", takes(1, 1, symbol).gives(symbol), func(_ *eval.Context, args []value.Value) value.Value {
			old := m.CurrentModule()
			if module := m.Module(args[0].Text()); module != nil {
				m.SetCurrentModule(module)
			} else {
				s.notFound("defmodule", args[0].Text())
			}
			return nameOrFalse(old)
		}),
		query("get-defmodule-list", multifield, func() value.Value { return symbols(defined()...) }),
		action("list-defmodules", func() {
			s.printLines(defined())
			s.tally(m.Modules.Len(), "defmodule")
		}),
	}
}
