package notation

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/engine/internal/wording"
)

// A signature identifies a type of fact.
type signature struct {
	name  string
	arity int
}

// A resolver turns statements into items.
type resolver struct {
	*report
	set     *source.Set
	console *reader // nil while files are read

	types     map[signature]*program.Template
	declared  map[signature]*program.Template // by the type lines of this text
	named     map[string]*program.Template    // the first type line of each name
	templates []program.Item                  // those that are new in this text
	rules     map[string]source.Span
	factLines int
	symbols   value.Interner

	strategy   program.Strategy
	strategyAt *node
}

func newResolver(set *source.Set, console *reader) *resolver {
	r := &resolver{
		report: new(report), set: set, console: console, rules: map[string]source.Span{},
		types: map[signature]*program.Template{}, declared: map[signature]*program.Template{}, named: map[string]*program.Template{},
	}
	if console != nil {
		maps.Copy(r.types, console.types)
	}
	return r
}

// resolve returns the templates first, so that a type line may stand anywhere.
func (r *resolver) resolve(statements []statement) []program.Item {
	for _, s := range statements {
		if line, ok := s.(*typeLine); ok {
			r.declare(line.shape)
		}
	}
	var items []program.Item
	for _, s := range statements {
		switch s := s.(type) {
		case *strategyLine:
			r.chooseStrategy(s.name)
		case *factsLine:
			r.factLines++
			name := fmt.Sprintf("facts-%d", r.factLines)
			items = append(items, &program.Facts{Definition: definition(name, s.span), Facts: r.facts(s.facts, r.noVariables)})
		case *ruleText:
			items = append(items, r.rule(s))
		case *command:
			items = append(items, r.command(s))
		}
	}
	return append(r.templates, items...)
}

func definition(name string, at source.Span) program.Definition {
	return program.Definition{Name: name, Module: program.Main, Span: at}
}

func (r *resolver) chooseStrategy(n *node) {
	name := strings.ToLower(n.name)
	i := slices.Index(program.StrategyNames, name)
	switch {
	case r.console != nil:
		r.errorf(n.span, "a strategy line belongs in the rule file")
	case i < 0 || !n.bare:
		hint := source.Suggest("", name, slices.Values(program.StrategyNames))
		if hint == "" {
			hint = "; choose from " + strings.Join(program.StrategyNames, ", ")
		}
		r.errorf(n.span, "there is no strategy %s%s", r.quote(n), hint)
	case r.strategyAt != nil && r.strategy != program.Strategy(i):
		r.errorf(n.span, "the strategy is already %s, from %s", r.strategy, r.set.Position(r.strategyAt.span))
	default:
		r.strategy, r.strategyAt = program.Strategy(i), n
	}
}

// quote returns the text of a node for a message.
func (r *resolver) quote(n *node) string { return quote(r.set, n) }

func quote(set *source.Set, n *node) string {
	return wording.Short(strings.Join(strings.Fields(set.Text(n.span)), " "))
}

func (r *resolver) declare(shape *node) {
	slots, seen := make([]program.Slot, len(shape.args)), map[string]bool{}
	for i, field := range shape.args {
		switch {
		case field.kind == variable:
			r.errorf(field.span, "the name of a field has no ?; write %s", field.name)
		case !field.bare:
			r.errorf(field.span, "a type line gives each field a name, as in: type fib(number, value)")
		case seen[field.name]:
			r.errorf(field.span, "%s already has a field %s", shape.name, field.name)
		}
		slots[i].Name, seen[field.name] = field.name, true
	}
	key := signature{shape.name, len(slots)}
	if old := r.declared[key]; old != nil {
		if !slices.EqualFunc(old.Slots, slots, func(a, b program.Slot) bool { return a.Name == b.Name }) {
			r.errorf(shape.span, "the fields of %s already have other names, from %s", shape.name, r.set.Position(old.Span))
		}
		return
	}
	r.declared[key] = r.newTemplate(shape, slots)
	if r.named[shape.name] == nil {
		r.named[shape.name] = r.declared[key]
	}
}

func (r *resolver) newTemplate(n *node, slots []program.Slot) *program.Template {
	t := &program.Template{Definition: definition(n.name, n.span), Notation: program.Term, Slots: slots}
	r.types[signature{n.name, len(slots)}] = t
	r.templates = append(r.templates, t)
	return t
}

// template returns the type of a term, which its first use implies if no line declares it.
func (r *resolver) template(n *node) *program.Template {
	key := signature{n.name, len(n.args)}
	if other := r.named[n.name]; other != nil && r.declared[key] == nil {
		r.warnf(n.span, "the type line gives %s %s, but this has %d, so it is a different type of fact",
			n.name, wording.Count(len(other.Slots), "field"), len(n.args))
	}
	if t := r.types[key]; t != nil {
		return t
	}
	return r.newTemplate(n, make([]program.Slot, len(n.args)))
}

func (r *resolver) facts(terms []*node, lookup lookup) []*program.Assert {
	facts := make([]*program.Assert, 0, len(terms))
	for _, n := range terms {
		switch {
		case n.kind != term:
			r.errorf(n.span, "a fact has a name and values in parentheses, as in fib(2, -1)")
		case n.bare && r.console != nil:
			r.errorf(n.span, "%s is not a command; for a fact without values, write %[1]s()", wording.Short(n.name))
		default:
			fact := &program.Assert{At: at(n), Template: r.template(n)}
			for i, arg := range n.args {
				fact.Slots = append(fact.Slots, program.SlotValue{Slot: i, Values: []program.Expr{r.expr(arg, lookup)}})
			}
			facts = append(facts, fact)
		}
	}
	return facts
}

// actions lowers the removal of some facts, and then the addition of others.
func (r *resolver) actions(remove, add []*node, lookup lookup) (actions []program.Expr) {
	for _, fact := range r.facts(remove, lookup) {
		actions = append(actions, &program.Remove{At: fact.At, Fact: fact})
	}
	for _, fact := range r.facts(add, lookup) {
		actions = append(actions, fact)
	}
	return actions
}

func (r *resolver) command(c *command) *program.Command {
	var body []program.Expr
	switch {
	case c.remove:
		body = r.actions(c.items, nil, r.noVariables)
	case len(c.items) == 1 && c.items[0].kind != term:
		body = append(body, r.expr(c.items[0], r.noVariables))
	default:
		body = r.actions(nil, c.items, r.noVariables)
	}
	var e program.Expr = &program.Block{At: program.At{Span: c.span}, Body: body}
	if len(body) == 1 {
		e = body[0]
	}
	return &program.Command{Expr: e, Span: c.span, Reader: r.console}
}

func (r *resolver) rule(text *ruleText) *program.Rule {
	if first, ok := r.rules[text.name]; ok {
		r.errorf(text.nameSpan, "there is already a rule %s, at %s", text.name, r.set.Position(first))
	} else {
		r.rules[text.name] = text.nameSpan
	}
	rule := &program.Rule{Definition: definition(text.name, text.span), Text: text.text}
	if n := text.salience; n != nil {
		if !n.value.IsInt() || n.value.Int() < -maxSalience || n.value.Int() > maxSalience {
			r.errorf(n.span, "salience is an integer from %d to %d", -maxSalience, maxSalience)
		}
		rule.Salience = &program.Const{At: at(n), Value: n.value}
	}
	r.lowerRule(text, rule)
	rule.Actions = r.actions(text.remove, text.add, asVariable)
	return rule
}

// maxSalience is CLIPS's, so that a rule can be converted.
const maxSalience = 10_000
