package loop

import (
	"cmp"
	"slices"

	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
)

// This file looks for what could end a loop. It errs towards finding something, so
// that a sound program draws no warning.

var (
	// unforeseeable functions can give another result in the same state.
	unforeseeable = []string{
		"read", "readline", "read-number", "get-char", "accept", "acceptline", "random", "time",
		"eval", "funcall", "build", "fact-index", "gensym", "gensym*", "genatom",
	}
	printing = []string{"printout", "print", "println", "write"}
	// steady functions have no threshold: a result that is the same in two rounds stays so.
	steady = []string{
		"+", "-", "*", "create$", "str-cat", "sym-cat", "gensym", "gensym*", "genatom", "retract", "modify", "make", "focus",
	}
	comparisons = []string{"<", "<=", ">", ">=", "=", "<>", "!=", "eq", "neq"}
)

func (l *Loop) judge(rules []*network.Rule) {
	if len(l.Changes) > 0 {
		l.Verdict = Unchecked
	}
	outside := func(e program.Expr) bool {
		call, ok := e.(*program.Call)
		return ok && slices.Contains(unforeseeable, call.Name) && (l.Verdict == Exact || !slices.Contains(steady, call.Name))
	}
	own := l.Rules()
	for _, r := range rules {
		tests := testsOf(r)
		acts := slices.Contains(own, r)
		if l.Outside = contains(tests, outside) || acts && contains(r.Def.Actions, outside); l.Outside ||
			l.Verdict == Unchecked && (acts && l.decides(r) || l.watchedBy(r, tests)) {
			l.Verdict, l.Guard = Checked, r
			return
		}
	}
}

// contains reports whether some expressions, or the functions that they call, have a part that is wanted.
func contains(list []program.Expr, wanted func(program.Expr) bool) (found bool) {
	search(list, func(e program.Expr) bool {
		found = found || wanted(e)
		return !found
	})
	return found
}

// search is program.Walk that also enters each function once.
func search(list []program.Expr, visit func(program.Expr) bool) {
	var seen []*program.Function
	var each func(program.Expr) bool
	each = func(e program.Expr) bool {
		if !visit(e) {
			return false
		}
		if call, ok := e.(*program.Apply); ok && !slices.Contains(seen, call.Function) {
			seen = append(seen, call.Function)
			program.Walk(&program.Block{Body: call.Function.Body}, each)
		}
		return true
	}
	for _, e := range list {
		program.Walk(e, each)
	}
}

// decides reports whether a rule's actions may do something else once a value has grown.
func (l *Loop) decides(r *network.Rule) (found bool) {
	actions := slices.Clone(r.Def.Actions)
	for _, b := range r.Def.Branches {
		for _, derived := range b.Derived {
			actions = append(actions, derived)
		}
	}
	search(actions, func(e program.Expr) bool {
		if prints(e) {
			return false
		}
		switch e := e.(type) {
		case *program.Call:
			found = found || !slices.Contains(steady, e.Name)
		case *program.Operation:
			found = found || e.Op > program.Mul && e.Op != program.Neg
		case *program.Remove:
			found = found || !l.adds(e.Fact.Template) // it may use up older facts
		case *program.If, *program.While, *program.Count, *program.ForEach, *program.Switch, *program.Query:
			found = true
		}
		return !found
	})
	return found
}

// prints reports whether all that an action can do is to print.
func prints(e program.Expr) bool {
	switch e := e.(type) {
	case *program.Call:
		return slices.Contains(printing, e.Name)
	case *program.If:
		return !slices.ContainsFunc(slices.Concat(e.Then, e.Else), func(e program.Expr) bool { return !prints(e) })
	}
	return false
}

func (l *Loop) adds(t *program.Template) bool {
	return slices.ContainsFunc(l.Round, func(turn Turn) bool {
		return slices.ContainsFunc(turn.Added, func(f *memory.Fact) bool { return f.Type.Name == t.Name })
	})
}

// eachCondition visits a rule's conditions, those in groups included.
func eachCondition(r *network.Rule, visit func(*program.Condition)) {
	var all func([]*program.Condition)
	all = func(conditions []*program.Condition) {
		for _, c := range conditions {
			visit(c)
			all(c.Group)
		}
	}
	for _, b := range r.Def.Branches {
		all(b.Conditions)
	}
}

// testsOf returns the expressions that decide whether and when a rule fires.
func testsOf(r *network.Rule) []program.Expr {
	tests := []program.Expr{r.Def.Salience}
	eachCondition(r, func(c *program.Condition) { tests = append(tests, c.Outline().Tests...) })
	return tests
}

// watchedBy reports whether a rule's conditions may come out differently as the values change.
func (l *Loop) watchedBy(r *network.Rule, tests []program.Expr) (watched bool) {
	if contains(tests, func(e program.Expr) bool {
		switch e := e.(type) {
		case *program.GlobalVar:
			return slices.ContainsFunc(l.Changes, func(c Change) bool { return c.Global == e.Global.FullName() })
		case *program.Call:
			return e.Name == "fact-slot-value" || e.Name == "get-fact-list"
		}
		_, query := e.(*program.Query)
		return query
	}) {
		return true
	}
	eachCondition(r, func(c *program.Condition) {
		for i := 0; c.Pattern != nil && !watched && i < len(l.Changes); i++ {
			if change := &l.Changes[i]; change.Fact != nil && change.Fact.Type.FullName() == c.Pattern.Template.FullName() {
				watched = change.watchedIn(c.Pattern, r, tests)
			}
		}
	})
	return watched
}

func length(v value.Value) int { return max(v.Size(), len(v.Items())) }

func (c *Change) watchedIn(p *program.Pattern, r *network.Rule, tests []program.Expr) bool {
	now := c.Values[2]
	for _, slot := range p.Slots {
		fields := slot.Fields
		ordered := c.Fact.Type.Notation == program.Ordered
		switch segments := slices.ContainsFunc(fields, func(f program.Field) bool { return f.Segment }); {
		case !ordered && slot.Slot != c.Slot:
			continue
		case length(now) < length(c.Values[1]), now.Kind() == value.KindMultifield && len(fields) > len(now.Items()):
			return true // it may run out, or become long enough
		case ordered && c.Slot != memory.AllFields && !segments && len(fields) != len(c.Fact.Slots):
			continue
		case ordered && c.Slot != memory.AllFields && !segments:
			fields = fields[c.Slot:][:1]
		}
		for _, f := range fields {
			if slices.ContainsFunc(f.Constraints, c.mayTurn) || f.Var != "" && c.usedBy(f.Var, r, tests) {
				return true
			}
		}
	}
	return false
}

// mayTurn reports whether a constraint on the field itself may come out differently.
func (c *Change) mayTurn(constraint program.Constraint) bool {
	return constraint.Kind != program.Satisfies && (constraint.Kind != program.Equals || !c.hasPassed(constraint.Expr))
}

// usedBy reports whether a variable is joined on, or tested against anything but a constant that it has passed.
func (c *Change) usedBy(name string, r *network.Rule, tests []program.Expr) (used bool) {
	fields := 0
	eachCondition(r, func(condition *program.Condition) {
		for _, v := range condition.Outline().Vars {
			if v == name {
				fields++
			}
		}
	})
	is := func(e program.Expr) bool {
		v, ok := e.(*program.Var)
		return ok && v.Name == name
	}
	for _, test := range tests {
		program.Walk(test, func(e program.Expr) bool {
			used = used || is(e)
			pair := compared(e)
			settled := len(pair) == 2 && (is(pair[0]) && c.hasPassed(pair[1]) || is(pair[1]) && c.hasPassed(pair[0]))
			return !settled
		})
	}
	return used || fields > len(r.Def.Branches)
}

func compared(e program.Expr) []program.Expr {
	if call, ok := e.(*program.Call); ok && slices.Contains(comparisons, call.Name) {
		return call.Args
	} else if op, ok := e.(*program.Operation); ok && program.Eq <= op.Op && op.Op <= program.Ge {
		return op.Args
	}
	return nil
}

// hasPassed reports whether the value is a number that moves away from a constant.
func (c *Change) hasPassed(e program.Expr) bool {
	constant, ok := e.(*program.Const)
	if !ok || c.Trend() == 0 {
		return false
	}
	order, numbers := compare(c.Values[0], constant.Value)
	return !numbers || order == c.Trend()
}

// Trend is 1 for a number that rises, -1 for one that falls, and otherwise 0.
func (c *Change) Trend() int {
	first, _ := compare(c.Values[1], c.Values[0])
	if second, _ := compare(c.Values[2], c.Values[1]); first != second {
		return 0
	}
	return first
}

func compare(a, b value.Value) (order int, numbers bool) {
	exact := func(v value.Value) bool { return v.IsInt() || v.Kind() == value.KindBig }
	switch {
	case exact(a) && exact(b):
		return a.BigInt().Cmp(b.BigInt()), true
	case a.IsNumber() && b.IsNumber():
		return cmp.Compare(a.Float(), b.Float()), true
	}
	return 0, false
}
