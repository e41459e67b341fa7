package machine

import (
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
)

// blame adds to an error the rule that was being matched or fired, and its variables.
func (m *Machine) blame(e *eval.Error) {
	switch {
	case m.matching:
		m.blameTest(e)
	case m.firing.branch != nil:
		e.Rule = m.firing.branch.Rule.Def.Name
		e.Bindings = bindings(nil, m.firing.branch.Vars, m.firing.facts)
	}
}

func (m *Machine) blameTest(e *eval.Error) {
	for r := range m.Rules.All() {
		if r.Def.Span.Contains(e.Span) {
			e.Rule = r.Def.Name
		}
	}
	node := m.Matcher.Failing()
	if node == nil {
		return
	}
	if rule, _ := m.Network.User(node); e.Rule == "" && rule != nil {
		e.Rule = rule.Def.Name
	}
	for _, test := range node.Tests {
		facts := make([]*memory.Fact, test.Level, test.Level+1)
		if node.Join != nil && test.Level > 0 {
			facts = m.Context.Left.AppendFacts(facts[:0])
		}
		e.Bindings = bindings(e.Bindings, test.Vars, append(facts, m.Context.Right))
	}
}

// bindings appends the values that the program's own variables have in the facts of a token.
func bindings(list []eval.Variable, vars []network.Var, facts []*memory.Fact) []eval.Variable {
	for _, v := range vars {
		known := slices.ContainsFunc(list, func(b eval.Variable) bool { return b.Name == v.Name })
		if !known && v.Written() && v.Level < len(facts) && facts[v.Level] != nil {
			list = append(list, eval.Variable{Name: v.Name, Value: v.Path.Get(facts[v.Level])})
		}
	}
	return list
}

// Diagnose words a run-time error as a diagnostic.
func Diagnose(e *eval.Error) source.Diagnostic {
	message := e.Message
	if e.Rule != "" {
		var values []string
		for _, b := range e.Bindings {
			values = append(values, program.Spell(b.Name)+" = "+b.Value.Brief())
		}
		where := "in rule " + e.Rule
		if len(values) > 0 {
			where += ", with " + strings.Join(values, ", ")
		}
		message += " (" + where + ")"
	}
	return source.Diagnostic{Span: e.Span, Message: message}
}
