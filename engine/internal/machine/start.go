package machine

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/trace"
)

// Start installs the program's definitions and carries out its commands, in order.
// Unless those reset or run the program themselves it then resets it, without wiping
// what they asserted. It reports whether a run is still due.
func (m *Machine) Start() (due bool, err error) {
	s := survey(m.Program.Items)
	m.forgetful = m.Options.Unobserved && m.record == nil && !s.looksBack
	err = m.Do(func() {
		// Rules match from the moment they are defined. Where a reset is about to
		// wipe that work it is skipped, unless it would use up random numbers.
		if s.worksBeforeReset || s.random || m.order.Strategy == program.Random {
			m.begin()
		}
		for _, item := range m.Program.Items {
			m.Perform(item)
		}
		m.reader = m.Program.Reader
		switch {
		case s.runs || s.resets:
		case m.Store.Len() > 1 || m.Store.Len() == 1 && m.Store.Fact(0) == nil:
			m.populate()
		default:
			m.Reset()
		}
	})
	return err == nil && !s.runs && !m.exited, err
}

func (m *Machine) command(c *program.Command) value.Value {
	m.flush()
	m.seal()
	m.record.Command(c.Span, m.Program.Sources.Text(c.Span))
	if c.Reader != nil {
		m.reader = c.Reader
	}
	v := m.Context.Eval(c.Expr, m.vars)
	m.seal()
	return v
}

// A SyntaxError is the diagnostics of text that could not be read.
type SyntaxError struct{ Diagnostics source.Diagnostics }

func (e *SyntaxError) Error() string {
	i := slices.IndexFunc(e.Diagnostics, func(d source.Diagnostic) bool { return d.Severity == source.Error })
	return e.Diagnostics[i].Message
}

// Exec reads definitions and commands from a text, such as one typed in a console, and
// performs them. It returns the value of the last. The error may be a *SyntaxError.
func (m *Machine) Exec(text string) (result value.Value, err error) {
	items, diagnostics := m.reader.Items(m.Program.Sources.Add("console", "", text), m.current.Name)
	if diagnostics.Failed() {
		return result, &SyntaxError{diagnostics}
	}
	m.exited = false
	err = m.Do(func() {
		for _, item := range items {
			if c, ok := item.(*program.Command); ok {
				result = m.command(c)
			} else {
				result = value.Value{}
				m.Perform(item)
			}
		}
		m.seal()
	})
	return result, err
}

// AssertText asserts the facts that a text describes. The error may be a *SyntaxError.
func (m *Machine) AssertText(text string) error {
	facts, diagnostics := m.reader.Facts(text, m.current.Name, source.Span{})
	if diagnostics.Failed() {
		return &SyntaxError{diagnostics}
	}
	return m.Do(func() {
		for _, fact := range facts {
			m.Context.Eval(fact, nil)
		}
	})
}

// Reset replaces working memory by the initial facts, and gives globals their initial values.
func (m *Machine) Reset() {
	m.forbidWhileMatching("reset")
	m.flush()
	m.seal()
	m.record.Event(trace.Reset, trace.NoNode, 0, 0)
	clear(m.vars)
	m.ClearFocus()
	m.Focus(m.Module(program.Main))
	wasStarted := m.started
	m.empty()
	inModuleOrder(m, &m.Globals, func(g *eval.Global) string { return g.Module }, func(g *eval.Global) {
		// A constant that has only just been given is not worth another step.
		if initial, constant := g.Initial.(*program.Const); !m.Settings.KeepGlobals && (wasStarted || !constant || !initial.Value.Equal(g.Value)) {
			m.Context.ResetGlobal(g)
		}
	})
	m.begin()
	m.populate()
	m.current = m.Module(program.Main)
}

// empty stops the matcher, and retracts every fact.
func (m *Machine) empty() {
	if !m.started {
		return
	}
	m.logic = logic{}
	m.matching, m.started = true, false
	m.Matcher.Stop()
	m.matched()
	for f := range m.Store.All() {
		m.Retract(f, trace.Cleared)
	}
	m.kept = keepsakes{}
}

// initialFact is the template of the fact that CLIPS starts with.
var initialFact = &program.Template{
	Definition: program.Definition{Name: "initial-fact", Module: program.Main}, Notation: program.Slotted,
}

// begin starts the matcher on an empty working memory.
func (m *Machine) begin() {
	m.change++
	m.matching, m.started = true, true
	m.Matcher.Start()
	m.matched()
	if m.Program.Language != program.CLIPS {
		m.Store.Renumber(1)
		return
	}
	m.Store.Renumber(0)
	t := m.Store.TypeOf(initialFact)
	m.Templates.put(t)
	m.Assert(t, nil, nil)
}

// populate asserts the initial facts.
func (m *Machine) populate() {
	m.seal()
	inModuleOrder(m, &m.FactSets, func(set *program.Facts) string { return set.Module }, func(set *program.Facts) {
		for _, fact := range set.Facts {
			m.Context.Eval(fact, nil)
		}
	})
	m.flush()
	m.record.Event(trace.Ready, trace.NoNode, 0, 0)
}

func inModuleOrder[T named](m *Machine, r *Registry[T], module func(T) string, do func(T)) {
	for each := range m.Modules.All() {
		for def := range r.All() {
			if module(def) == each.Name {
				do(def)
			}
		}
	}
}
