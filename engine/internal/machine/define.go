package machine

import (
	"cmp"
	"strings"

	"github.com/retescope/retescope/engine/internal/agenda"
	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/trace"
)

// Definitions are what a program has defined.
type Definitions struct {
	Modules   Registry[*Module]
	Templates Registry[*memory.Type]
	Globals   Registry[*eval.Global]
	Functions Registry[*program.Function]
	FactSets  Registry[*program.Facts]
	Rules     Registry[*Rule]
}

// A Module is a module with its agenda.
type Module struct {
	*program.Module
	Agenda *agenda.Agenda
}

// A Rule is a rule as it runs.
type Rule struct {
	*network.Rule
	Salience int32 // as last evaluated

	module   *Module
	salience eval.Code       // nil if it is constant
	actions  []*eval.Actions // of each branch, compiled when it first fires
}

// FullName returns "MODULE::name".
func (r *Rule) FullName() string { return r.Def.FullName() }

// Module returns the module with a name, or nil.
func (m *Machine) Module(name string) *Module { return m.Modules.Get(name + "::" + name) }

// CurrentModule returns the module in which commands look up names.
func (m *Machine) CurrentModule() *Module { return m.current }

// SetCurrentModule changes it.
func (m *Machine) SetCurrentModule(module *Module) { m.current = module }

// TypeNamed is part of eval.Host.
func (m *Machine) TypeNamed(name string) *memory.Type {
	if strings.Contains(name, "::") {
		return m.Templates.Get(name)
	}
	if t := m.Templates.Get(m.current.Name + "::" + name); t != nil {
		return t
	}
	for _, t := range m.Templates.list {
		if t.Name == name && (m.current.Sees == nil || m.current.Sees(t.Template)) {
			return t
		}
	}
	return nil
}

// Perform installs a definition, or carries out a command.
func (m *Machine) Perform(item program.Item) {
	if def, ok := item.(interface{ FullName() string }); ok && !m.running {
		home, _, _ := strings.Cut(def.FullName(), "::")
		m.current = cmp.Or(m.Module(home), m.current)
	}
	switch def := item.(type) {
	case *program.Module:
		m.current = m.defineModule(def)
	case *program.Template:
		m.Templates.put(m.Context.DefineTemplate(def))
	case *program.Global:
		m.Context.ResetGlobal(m.defineGlobal(def))
	case *program.Function:
		m.Functions.put(def)
		m.Context.DefineFunction(def)
	case *program.Facts:
		m.FactSets.put(def)
	case *program.Rule:
		if m.Module(def.Module) == nil {
			eval.FailAt(def.Span, "module %s was removed by a clear before this rule was defined", def.Module)
		}
		if old := m.Rules.Get(def.FullName()); old != nil {
			m.RemoveRule(old)
		}
		m.beginRuleChange()
		m.install(m.Network.Add(def))
	case *program.Command:
		m.command(def)
	}
}

func (m *Machine) defineModule(def *program.Module) *Module {
	module := m.Module(def.Name)
	if module == nil {
		module = &Module{Module: def, Agenda: agenda.New(m.order)}
		m.Modules.put(module)
	}
	module.Module = def
	return module
}

func (m *Machine) defineGlobal(def *program.Global) *eval.Global {
	g := m.Context.Global(def)
	if g.Global = def; m.Globals.Get(def.FullName()) == nil {
		m.Globals.put(g)
	}
	return g
}

// beginRuleChange starts a version of the network if anything has happened under the present one.
func (m *Machine) beginRuleChange() {
	m.forbidWhileMatching("define or remove a rule")
	if m.change++; !m.sealed {
		return
	}
	m.flush()
	m.sealed = false
	m.Network.NextVersion()
	m.defineStep = m.record.Event(trace.Define, trace.NoNode, m.defineStep, trace.Step(m.Network.Version()))
}

// seal notes that the present rules have been at work.
func (m *Machine) seal() { m.sealed = m.Network.Revision() > 0 }

// install makes a rule that the network has just got one of the program's, and fills its memories.
func (m *Machine) install(added *network.Rule) {
	r := &Rule{Rule: added, module: m.Module(added.Def.Module), actions: make([]*eval.Actions, len(added.Branches))}
	m.compiled = append(m.compiled, r)
	m.Rules.put(r)
	m.matching = true
	if e := added.Def.Salience; e != nil {
		r.salience = m.Context.Compile(e, eval.Scope{})
		m.evaluateSalience(r)
		if _, constant := e.(*program.Const); constant {
			r.salience = nil
		}
	}
	m.Matcher.Grow(added)
	m.matched()
}

// RemoveRule removes a rule and its activations. The facts that it supported stay.
func (m *Machine) RemoveRule(r *Rule) {
	m.beginRuleChange()
	if m.Rules.Get(r.FullName()) == r {
		m.Rules.drop(r.FullName())
	}
	m.matching = true
	m.Matcher.Shrink(m.Network.Remove(r.Rule))
	m.matching, m.logic.unsupported = false, nil
}

// Undefine removes a template, a global, a function or a set of facts from the registries.
// The caller has made sure that nothing needs it.
func (m *Machine) Undefine(item program.Item) {
	switch def := item.(type) {
	case *program.Template:
		m.Templates.drop(def.FullName())
	case *program.Global:
		m.Globals.drop(def.FullName())
	case *program.Function:
		m.Functions.drop(def.FullName())
	case *program.Facts:
		m.FactSets.drop(def.FullName())
	}
}

// Clear removes all facts and definitions.
func (m *Machine) Clear() {
	m.forbidWhileMatching("clear")
	if m.running && m.firing.branch == nil {
		m.Context.Failf("cannot clear while rules are firing")
	} else if m.running {
		// As in CLIPS, only the facts go.
		for f := range m.Store.All() {
			m.Retract(f, trace.Cleared)
		}
		m.Print("[CONSTRCT1] Some constructs are still in use. Clear cannot continue.\n")
		return
	}
	watch, started := m.watch, m.started
	m.watch = watches{tokens: watch.tokens}
	m.ClearFocus()
	m.empty()
	for r := range m.Rules.All() {
		m.RemoveRule(r)
	}
	m.forgetAll()
	if started {
		m.begin()
	}
	watch.tokens = m.watch.tokens
	m.watch = watch
}

// forgetAll leaves the definitions of a machine that has loaded nothing.
func (m *Machine) forgetAll() {
	m.Definitions = Definitions{}
	m.current = m.defineModule(&program.Module{Definition: program.Definition{Name: program.Main, Module: program.Main}})
	m.focus = []focus{{module: m.current}}
}
