package debug

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/internal/agenda"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/trace"
)

// A Binding is a variable, with its question mark, and its value.
type Binding struct{ Name, Value string }

// An Activation is an element of the conflict set.
type Activation struct {
	Step     trace.Step // the step that made it
	Rule     trace.RuleID
	Name     string // of the rule
	Module   string
	Terminal trace.NodeID
	Salience int
	Facts    []Fact // as in a Row
	Bindings []Binding
	Mark     Mark // Came or zero
	Focused  bool // its module is on the focus stack, so that its turn may come
}

// An Agenda is the conflict set.
type Agenda struct {
	Strategy    string           // "" under LFA, which has at most the one activation that it has just found
	Focus       []string         // the focus stack, top first; nil if the program has only one module
	Activations List[Activation] // in firing order, module by module
}

// A conflictSet is the waiting activations at one cursor position, as yet unsorted.
type conflictSet struct {
	*view
	at      trace.Step
	rules   *atlas
	order   agenda.Order
	focus   []string                  // top first
	waiting []trace.Step              // rising
	ranks   map[trace.Step]trace.Step // by activation
	renewed map[trace.Step]trace.Step // the latest Refresh of each activation that has had one
}

func (v *view) orderAt(step trace.Step) agenda.Order {
	order := v.Machine.Order()
	order.Strategy = v.FirstStrategy
	if change := v.Strategies.Latest(step); change != 0 {
		order.Strategy = v.Strategy(change)
	}
	return order
}

func (v *view) conflictSet() *conflictSet {
	c := &conflictSet{
		view: v, at: v.cursor(), rules: v.atlas(), order: v.orderAt(v.cursor()),
		ranks: map[trace.Step]trace.Step{}, renewed: map[trace.Step]trace.Step{},
	}
	c.waiting = slices.Collect(v.state.Waiting())
	if len(c.waiting) > 0 {
		ranks := v.Ranks.Before(c.at)
		for _, step := range ranks[ranks.UpTo(c.waiting[0]):] {
			if v.state.IsOpen(step) {
				c.ranks[v.Rank(step).Activation] = step
			}
		}
	}
	for _, step := range v.Refreshes.Before(c.at) {
		c.renewed[trace.Step(v.Log.At(trace.Step(v.Log.At(step).A)).A)] = step
	}
	for _, step := range slices.Backward(v.Focuses.Before(c.at)) {
		if v.state.IsOpen(step) {
			c.focus = append(c.focus, v.Text(step))
		}
	}
	return c
}

// activation rebuilds what the machine's agenda held for the Activate of a step.
func (c *conflictSet) activation(step trace.Step) *agenda.Activation {
	branch := c.place(c.at, c.Log.At(step).Node).branch
	terminal := *branch.Terminal
	terminal.Branch = branch // the network's own has moved on if the rule was reloaded
	arrival := cmp.Or(c.renewed[step], step)
	change := c.Changes.Latest(arrival)
	a := &agenda.Activation{Terminal: &terminal, Row: c.Row(step), Step: step, Serial: uint64(arrival), Change: uint64(change) << 32}
	if c.Log.At(change).Kind == trace.Define {
		a.Change += uint64(c.ruleOf(arrival).ID) // each rule that is defined is a change of its own
	}
	if rank, ok := c.ranks[step]; ok {
		r := c.Rank(rank)
		a.Salience, a.Lot = r.Salience, r.Lot
	} else if constant, ok := branch.Rule.Def.Salience.(*program.Const); ok {
		a.Salience = int32(constant.Value.Int())
	}
	return a
}

// Agenda returns the conflict set.
func (s *Session) Agenda(ctx context.Context) (Agenda, error) {
	var since trace.Step
	modules := []string{program.Main}
	c := read(s, func(v *view) *conflictSet {
		since = v.recent()
		for _, r := range v.atlas().Rules {
			if !slices.Contains(modules, r.Module) {
				modules = append(modules, r.Module)
			}
		}
		return v.conflictSet()
	})
	if c == nil {
		return Agenda{}, nil
	}
	all, err := c.recall.docket.update(ctx, c)
	if err != nil {
		return Agenda{}, err
	}
	all = byModules(all, slices.Concat(c.focus, modules))
	result := Agenda{Strategy: c.order.Strategy.String(), Focus: c.focus}
	if c.Machine.Chains() {
		result.Strategy, result.Focus = "", nil
	} else if result.Focus == nil && len(modules) > 1 {
		result.Focus = []string{}
	}
	result.Activations = newList(c.view, len(all), func(i int) Activation {
		described := c.describeActivation(c.at, all[i].Activation)
		described.Focused = slices.Contains(c.focus, described.Module) || len(c.focus) == 0 && described.Module == program.Main
		if trace.Step(all[i].Serial) >= since {
			described.Mark = Came
		}
		return described
	})
	return result, nil
}

func (v *view) describeActivation(at trace.Step, a *agenda.Activation) Activation {
	rule := a.Rule()
	described := Activation{
		Step: a.Step, Rule: rule.ID, Name: rule.Def.Name, Module: rule.Def.Module, Terminal: v.atlasAt(at).reasoning.nodeOf(a.Terminal.Node.ID),
		Salience: int(a.Salience), Bindings: v.bindings(at, a.Terminal.Branch, a.Row),
	}
	for _, f := range a.Facts() {
		described.Facts = append(described.Facts, describeFact(f))
	}
	return described
}

// bindings returns the variables of a whole token, and those that its rule computes from them.
func (v *view) bindings(at trace.Step, branch *network.Branch, row *memory.Row) []Binding {
	facts, values := row.AppendFacts(nil), map[string]value.Value{}
	var names []string
	for _, bound := range branch.Vars {
		if values[bound.Name] = bound.Path.Get(facts[bound.Level]); bound.Written() {
			names = append(names, bound.Name)
		}
	}
	if len(branch.Def.Derived) > 0 {
		names = append(names, v.sandbox(at).Derive(branch.Def.Derived, values)...)
	}
	bindings := make([]Binding, len(names))
	for i, name := range names {
		bindings[i] = Binding{program.Spell(name), spell(values[name])}
	}
	return bindings
}

// Globals returns the global variables.
func (s *Session) Globals() []Binding {
	return read(s, func(v *view) []Binding {
		var globals []Binding
		for _, g := range v.Globals {
			if bind := g.Binds.Latest(v.cursor()); bind != 0 {
				_, current := v.Bind(bind)
				globals = append(globals, Binding{globalName(g.FullName), spell(current)})
			}
		}
		return globals
	})
}

func globalName(fullName string) string {
	return "?*" + strings.TrimPrefix(fullName, program.Main+"::") + "*"
}
