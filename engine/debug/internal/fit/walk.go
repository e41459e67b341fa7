package fit

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
)

// A walk lays a pattern over one fact.
type walk struct {
	*Finder
	fact    *memory.Fact
	allowed int  // differences
	alone   bool // tests on variables without a value are passed over
}

type state struct {
	vars        Bindings
	differences []Difference
}

// differ goes on with one more difference, if that is allowed.
func (w walk) differ(s state, d Difference, then func(state)) {
	if len(s.differences) < w.allowed {
		d.Vars = s.vars
		s.differences = append(slices.Clip(s.differences), d)
		then(s)
	}
}

func (w walk) pattern(p *program.Pattern, s state, then func(state)) {
	if p.Template.Notation == program.Term && len(w.fact.Slots) != len(p.Template.Slots) {
		var fields []program.Field
		for _, slot := range p.Slots {
			fields = append(fields, slot.Fields...)
		}
		w.sequence(Place{}, fields, w.fact.Slots, s, then)
		return
	}
	w.field(Place{}, &program.Field{Var: p.Address}, value.Fact(w.fact.ID), s, func(s state) { w.slots(p, p.Slots, s, then) })
}

func (w walk) slots(p *program.Pattern, slots []program.SlotPattern, s state, then func(state)) {
	if len(slots) == 0 {
		w.tests(p.Tests, s, then)
		return
	}
	first, rest := &slots[0], func(s state) { w.slots(p, slots[1:], s, then) }
	switch at := PlaceOf(p.Template, first.Slot); {
	case p.Template.Notation == program.Ordered:
		w.sequence(at, first.Fields, w.fact.Slots, s, rest)
	case p.Template.Slots[first.Slot].Multi:
		w.sequence(at, first.Fields, w.fact.Slots[first.Slot].Items(), s, rest)
	case len(first.Fields) == 0:
		rest(s)
	default:
		w.field(at, &first.Fields[0], w.fact.Slots[first.Slot], s, rest)
	}
}

func (w walk) tests(tests []program.Expr, s state, then func(state)) {
	switch {
	case len(tests) == 0:
		then(s)
	case w.passes(tests[0], s.vars):
		w.tests(tests[1:], s, then)
	default:
		w.differ(s, Difference{Kind: Test, Expr: tests[0]}, func(s state) { w.tests(tests[1:], s, then) })
	}
}

// Singles counts the fields that are not segments.
func Singles(fields []program.Field) (n int) {
	for i := range fields {
		if !fields[i].Segment {
			n++
		}
	}
	return n
}

func (w walk) sequence(at Place, fields []program.Field, values []value.Value, s state, then func(state)) {
	singles := Singles(fields)
	if len(values) == singles || len(values) > singles && singles < len(fields) {
		w.fields(at, fields, values, s, then)
	} else if w.spend(1) {
		w.differ(s, Difference{Kind: Length, Place: at, Fields: fields, Got: value.Multifield(values)}, then)
	}
}

// fields needs as many values as its fields can take.
func (w walk) fields(at Place, fields []program.Field, values []value.Value, s state, then func(state)) {
	if len(fields) == 0 {
		then(s)
		return
	}
	here := at
	if here.Field++; !fields[0].Segment {
		w.field(here, &fields[0], values[0], s, func(s state) { w.fields(here, fields[1:], values[1:], s, then) })
		return
	}
	singles, least := Singles(fields), 0
	if singles == len(fields)-1 {
		least = len(values) - singles
	}
	for n := least; n <= len(values)-singles && !w.Spent(); n++ {
		after := Place{at.Slot, at.Field + n}
		w.field(here, &fields[0], value.Multifield(values[:n:n]), s, func(s state) { w.fields(after, fields[1:], values[n:], s, then) })
	}
}

func (w walk) field(at Place, f *program.Field, v value.Value, s state, then func(state)) {
	if !w.spend(1) {
		return
	}
	if f.Var != "" {
		if earlier := s.vars.Find(f.Var); earlier == nil {
			s.vars = append(slices.Clip(s.vars), Binding{f.Var, v, w.fact})
		} else if !earlier.Value.Equal(v) {
			w.differ(s, Difference{Kind: Variable, Place: at, Got: v, Want: earlier.Value, Binding: earlier}, then)
			return
		}
	}
	w.constraints(at, f.Constraints, v, s, then)
}

func (w walk) constraints(at Place, all []program.Constraint, v value.Value, s state, then func(state)) {
	for i := range all {
		c := &all[i]
		if c.Kind == program.Compound && v.Kind() == value.KindTerm && v.Text() == c.Functor && len(v.Items()) == len(c.Args) {
			w.fields(Place{Slot: c.Functor + "(…)"}, c.Args, v.Items(), s, func(s state) { w.constraints(at, all[i+1:], v, s, then) })
			return
		}
		if c.Kind == program.Compound || !w.holds(c, v, s.vars) {
			d := Difference{Kind: Constraint, Place: at, Got: v, Constraint: c, Expr: c.Expr}
			if c.Kind == program.Equals && !c.Not && w.allowed > 0 {
				d.Kind = Value
				d.Want, _ = w.value(c.Expr, s.vars)
			}
			w.differ(s, d, then)
			return
		}
	}
	then(s)
}

func (w walk) holds(c *program.Constraint, v value.Value, vars Bindings) bool {
	holds, known := w.decide(c, v, vars)
	return holds || !known
}

func (w walk) decide(c *program.Constraint, v value.Value, vars Bindings) (holds, known bool) {
	if c.Kind != program.AnyOf {
		result, known := w.value(c.Expr, vars)
		if c.Kind == program.Equals {
			return result.Equal(v) != c.Not, known
		}
		return result.IsFalse() == c.Not, known
	}
	for _, alternative := range c.Alternatives {
		all := true
		for i := 0; all && i < len(alternative); i++ {
			if all, known = w.decide(&alternative[i], v, vars); !known {
				return false, false
			}
		}
		if all {
			return !c.Not, true
		}
	}
	return c.Not, true
}

func (w walk) passes(test program.Expr, vars Bindings) bool {
	result, known := w.value(test, vars)
	return !known || !result.IsFalse()
}

func (w walk) value(e program.Expr, vars Bindings) (result value.Value, known bool) {
	if c, ok := e.(*program.Const); ok {
		return c.Value, true
	}
	if v, ok := e.(*program.Var); ok && vars.Find(v.Name) != nil {
		return vars.Find(v.Name).Value, true
	}
	values, complete := map[string]value.Value{}, true
	for _, name := range program.Variables(e) {
		if b := vars.Find(name); b != nil {
			values[name] = b.Value
		} else {
			complete = false
		}
	}
	if !complete && (w.alone || w.allowed > 0) || !w.spend(evaluation) {
		return result, false
	}
	if result, known = w.Value(e, values); !known {
		w.spend(failure)
		w.Unsure = w.Unsure || w.allowed == 0
	}
	return result, known
}

// EachField calls visit for the fields of a pattern, those within terms included.
func EachField(p *program.Pattern, visit func(*program.Field)) {
	for _, slot := range p.Slots {
		eachField(slot.Fields, visit)
	}
}

func eachField(fields []program.Field, visit func(*program.Field)) {
	for i := range fields {
		visit(&fields[i])
		for _, c := range fields[i].Constraints {
			eachField(c.Args, visit)
		}
	}
}

// Expressions returns all that a condition evaluates.
func Expressions(c *program.Condition) (all []program.Expr) {
	var add func([]program.Constraint)
	add = func(constraints []program.Constraint) {
		for _, c := range constraints {
			if c.Expr != nil {
				all = append(all, c.Expr)
			}
			for _, alternative := range c.Alternatives {
				add(alternative)
			}
		}
	}
	if c.Pattern != nil {
		EachField(c.Pattern, func(f *program.Field) { add(f.Constraints) })
		return append(all, c.Pattern.Tests...)
	} else if c.Test != nil {
		return []program.Expr{c.Test}
	}
	for _, inner := range c.Group {
		all = append(all, Expressions(inner)...)
	}
	return all
}
