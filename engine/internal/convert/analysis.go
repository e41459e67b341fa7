package convert

// The notation's comparisons and arithmetic take any value, and the targets' do not.
// To guard only where it is needed, this file works out which kinds of value can reach
// each field: those of the initial facts, and then, until nothing changes, those that
// the rules can add given the kinds of their variables.

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
)

// terms is the kind of a nested term. Integers of any size count as value.Integers.
const terms value.Kinds = 1 << value.KindTerm

// A scope has the kinds that each variable may have.
type scope map[string]value.Kinds

func (s *subject) infer() {
	for _, fact := range s.facts {
		s.flow(fact, nil)
	}
	for changed := true; changed; {
		changed = false
		for _, rule := range s.rules {
			for _, b := range rule.Branches {
				vars := s.scopeOf(b)
				for _, action := range rule.Actions {
					if fact, ok := action.(*program.Assert); ok {
						changed = s.flow(fact, vars) || changed
					}
				}
			}
		}
	}
}

func (s *subject) slotKinds(t *program.Template) []value.Kinds {
	if _, known := s.kinds[t]; !known {
		s.kinds[t], s.types = make([]value.Kinds, len(t.Slots)), append(s.types, t)
	}
	return s.kinds[t]
}

// nests reports whether a fact of a type may hold a nested term.
func (s *subject) nests(t *program.Template) bool {
	return slices.ContainsFunc(s.kinds[t], func(k value.Kinds) bool { return k&terms != 0 })
}

// flow notes the kinds of a fact's fields, and reports whether any was new.
func (s *subject) flow(fact *program.Assert, vars scope) (changed bool) {
	s.asserted[fact.Template] = true
	kinds := s.slotKinds(fact.Template)
	for i, e := range arguments(fact) {
		before := kinds[i]
		kinds[i] |= vars.kinds(e)
		changed = changed || kinds[i] != before
	}
	return changed
}

// scopeOf returns the variables that a branch gives its actions.
func (s *subject) scopeOf(b *program.Branch) scope {
	vars := scope{}
	for _, c := range b.Conditions {
		if c.Pattern != nil && c.Quantifier == program.Each {
			for i, f := range fields(c.Pattern) {
				vars.bind(f, s.slotKinds(c.Pattern.Template)[i])
			}
		}
		eachPattern(c, func(p *program.Pattern) { s.slotKinds(p.Template) })
	}
	for _, bind := range b.Derived {
		vars[bind.Name] = vars.kinds(bind.Values[0])
	}
	return vars
}

func eachPattern(c *program.Condition, visit func(*program.Pattern)) {
	if c.Pattern != nil {
		visit(c.Pattern)
	}
	for _, inner := range c.Group {
		eachPattern(inner, visit)
	}
}

func (vars scope) bind(f program.Field, kinds value.Kinds) {
	if _, bound := vars[f.Var]; !bound && f.Var != "" {
		vars[f.Var] = kinds
	}
	for _, c := range f.Constraints {
		for _, arg := range c.Args {
			vars.bind(arg, value.Anything)
		}
	}
}

// kinds returns what an expression's value may be, if it has one.
func (vars scope) kinds(e program.Expr) value.Kinds {
	switch e := e.(type) {
	case *program.Const:
		if e.Value.Kind() == value.KindBig {
			return value.Integers
		}
		return 1 << e.Value.Kind()
	case *program.Var:
		return vars[e.Name]
	case *program.Operation:
		integers, floats := value.Integers, value.Kinds(0)
		for _, arg := range e.Args {
			kinds := vars.kinds(arg)
			integers, floats = integers&kinds, floats|value.Floats&kinds
		}
		return integers | floats
	default:
		return terms
	}
}

// numeric reports whether an expression's value, if it has one, is a number.
func (vars scope) numeric(e program.Expr) bool { return vars.kinds(e)&^value.Numbers == 0 }

// fields returns the one field of each slot of a term's pattern.
func fields(p *program.Pattern) []program.Field {
	all := make([]program.Field, len(p.Slots))
	for i, slot := range p.Slots {
		all[i] = slot.Fields[0]
	}
	return all
}

func arguments(fact *program.Assert) []program.Expr {
	all := make([]program.Expr, len(fact.Slots))
	for i, slot := range fact.Slots {
		all[i] = slot.Values[0]
	}
	return all
}

func same(a, b program.Expr) bool {
	name := func(variable string) string { return variable }
	return program.Signature(a, name) == program.Signature(b, name)
}

// describes reports whether an expression has, in every match, the value of a field.
func describes(e program.Expr, f program.Field) bool {
	if v, ok := e.(*program.Var); ok && v.Name == f.Var {
		return true
	}
	return slices.ContainsFunc(f.Constraints, func(c program.Constraint) bool {
		if term, ok := e.(*program.MakeTerm); ok && c.Kind == program.Compound {
			return term.Functor == c.Functor && slices.EqualFunc(term.Args, c.Args, describes)
		}
		return c.Kind == program.Equals && same(c.Expr, e)
	})
}

// matched returns the positive condition whose fact a removal names, or nil.
func matched(b *program.Branch, removal *program.Remove) *program.Condition {
	for _, c := range b.Conditions {
		if c.Pattern != nil && c.Quantifier == program.Each && c.Pattern.Template == removal.Fact.Template &&
			slices.EqualFunc(arguments(removal.Fact), fields(c.Pattern), describes) {
			return c
		}
	}
	return nil
}

// needed returns the derived variables of a branch that a rule's actions depend on.
func needed(rule *program.Rule, b *program.Branch) (binds []*program.Bind) {
	used := map[string]bool{}
	note := func(e program.Expr) bool {
		if v, ok := e.(*program.Var); ok {
			used[v.Name] = true
		}
		return true
	}
	for _, action := range rule.Actions {
		program.Walk(action, note)
	}
	for _, bind := range slices.Backward(b.Derived) {
		if used[bind.Name] {
			program.Walk(bind, note)
			binds = append(binds, bind)
		}
	}
	slices.Reverse(binds)
	return binds
}

func salience(rule *program.Rule) int64 {
	if c, ok := rule.Salience.(*program.Const); ok {
		return c.Value.Int()
	}
	return 0
}

// mayBeZero reports whether a divisor is anything but a constant other than zero.
func mayBeZero(e program.Expr) bool {
	c, ok := e.(*program.Const)
	return !ok || c.Value.IsNumber() && c.Value.Float() == 0
}
