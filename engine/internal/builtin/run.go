package builtin

import (
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
)

// salienceEvaluations are the names of the machine's SalienceEvaluations.
var salienceEvaluations = []string{"when-defined", "when-activated", "every-cycle"}

// running returns the commands that drive the cycle and look at the agenda.
func (s *session) running() []*eval.Builtin {
	m := s.m
	return slices.Concat([]*eval.Builtin{
		command("run", takes(0, 1, whole), s.run),
		command("reset", takes(0, 0), func(c *eval.Context, _ []value.Value) { c.Nest(m.Reset) }),
		action("clear", func() { m.Clear() }),
		action("halt", m.Halt),
		query("get-incremental-reset", boolean, func() value.Value { return value.True }),
		command("exit", takes(0, 1, whole), func(*eval.Context, []value.Value) { m.Exit() }),
		command("agenda", takes(0, 1, symbol), func(_ *eval.Context, args []value.Value) {
			s.tally(s.listByModule(args, agendaLines), "activation")
		}),
		define("matches", takes(1, 2, symbol).gives(multifield|boolean), s.matches),
		command("refresh", takes(1, 1, symbol), func(_ *eval.Context, args []value.Value) {
			if r := s.rule(args[0]); r != nil {
				m.Refresh(r)
			}
		}),
		command("refresh-agenda", takes(0, 1, symbol), func(_ *eval.Context, args []value.Value) {
			modules, _ := s.modulesIn(args)
			for _, module := range modules {
				m.RefreshAgenda(module)
			}
		}),
	},
		choice("strategy", program.StrategyNames,
			func() int { return int(m.Order().Strategy) }, func(i int) { m.SetStrategy(program.Strategy(i)) }),
		choice("salience-evaluation", salienceEvaluations,
			func() int { return int(m.Settings.Salience) }, func(i int) { m.Settings.Salience = machine.SalienceEvaluation(i) }),
		setting("fact-duplication", &m.Settings.Duplicates, true),
		setting("reset-globals", &m.Settings.KeepGlobals, false),
		setting("dynamic-constraint-checking", &m.Settings.CheckConstraints, true),
		// The front end acts on these two; here they are only remembered.
		setting("static-constraint-checking", new(bool), false),
		setting("sequence-operator-recognition", new(bool), true),
	)
}

// choice defines get-NAME and set-NAME for one of several options. The setter returns the old one.
func choice(name string, options []string, get func() int, set func(int)) []*eval.Builtin {
	current := func() value.Value { return value.Symbol(options[get()]) }
	return []*eval.Builtin{
		query("get-"+name, symbol, current),
		define("set-"+name, takes(1, 1, symbol).gives(symbol), func(c *eval.Context, args []value.Value) value.Value {
			old, i := current(), slices.Index(options, args[0].Text())
			if i < 0 {
				c.Failf("set-%s needs one of %s, but got %s", name, strings.Join(options, ", "), args[0].Describe())
			}
			set(i)
			return old
		}),
	}
}

func (s *session) run(_ *eval.Context, args []value.Value) {
	if s.m.Running() {
		return
	}
	limit := machine.NoLimit
	if len(args) > 0 && toInt(args[0]) >= 0 {
		limit = int(toInt(args[0]))
	}
	fired := s.m.Run(limit)
	if s.watched["statistics"] {
		s.printf("%d rules fired\n", fired)
	}
}

func agendaLines(module *machine.Module) []string {
	var lines []string
	for _, a := range module.Agenda.All() {
		lines = append(lines, machine.ActivationLine(a))
	}
	return lines
}

// rule returns the rule with a name, or complains and returns nil.
func (s *session) rule(name value.Value) *machine.Rule {
	r := lookUp(s, &s.m.Rules, name.Text(), never)
	if r == nil {
		s.notFound("defrule", name.Text())
	}
	return r
}
