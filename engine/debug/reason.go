package debug

import (
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/engine/internal/wording"
)

// This file words why a test holds or fails, with the values that it was tried on.

// A trial is a test with a token and a fact, either of which may be nil.
type trial struct {
	*network.Test
	left  *memory.Row
	right *memory.Fact
}

func (t trial) find(name string) *network.Var {
	if i := slices.IndexFunc(t.Vars, func(v network.Var) bool { return v.Name == name }); i >= 0 {
		return &t.Vars[i]
	}
	return nil
}

func (t trial) value(v *network.Var) value.Value {
	if v.Level == t.Level {
		return v.Path.Get(t.right)
	}
	return v.Get(t.left, t.Level)
}

// longestValue is the most characters that a reason gives to one value.
const longestValue = 40

func brief(v value.Value) string { return wording.Clip(spell(v), longestValue) }

// filledIn writes an expression with values for its variables.
func (t trial) filledIn(e program.Expr) string {
	return program.Format(e, func(name string) string {
		if v := t.find(name); v != nil {
			return brief(t.value(v))
		}
		return program.Spell(name)
	})
}

// statement words a test's outcome: "2 - 1 = 1", "2 - 1 ≠ 0" or "3 > 5 is false".
func (t trial) statement(holds bool) string {
	if text := t.filledIn(t.Expr); holds && strings.HasPrefix(text, "(") {
		return code(text) + " is true"
	} else if holds {
		return code(text)
	}
	switch e := t.Expr.(type) {
	case *program.Operation:
		if e.Op == program.Eq {
			return code(t.filledIn(&program.Operation{Op: program.Ne, Args: e.Args}))
		}
	case *program.Call:
		if (e.Name == "=" || e.Name == "eq") && len(e.Args) == 2 {
			return code(t.filledIn(&program.Operation{Op: program.Ne, Args: e.Args}))
		}
	}
	return code(t.filledIn(t.Expr)) + " is false"
}

// shared returns the two places of a variable that a test wants to be equal, or nil.
func (t trial) shared() (earlier, here *network.Var) {
	if op, ok := t.Expr.(*program.Operation); ok && op.Op == program.Eq {
		x, plain := op.Args[0].(*program.Var)
		if y, alsoPlain := op.Args[1].(*program.Var); plain && alsoPlain && y.Name == network.Self {
			if earlier, here = t.find(x.Name), t.find(y.Name); earlier != nil && earlier.Written() {
				return earlier, here
			}
		}
	}
	return nil, nil
}

// atJoin words a test's outcome at a join, where "1 = 1" would say too little.
func (t trial) atJoin(holds bool) string {
	earlier, here := t.shared()
	switch {
	case earlier == nil || earlier.Level == t.Level:
		return t.statement(holds)
	case holds:
		return "both have " + code(program.Spell(earlier.Name)+" = "+brief(t.value(earlier)))
	default:
		x, y := t.value(earlier), t.value(here)
		return code(program.Spell(earlier.Name)) + " is " + contrast(x, y) + " on the left but " + contrast(y, x) + " on the right"
	}
}

// contrast writes a value, with its type if it could be taken for another: 7, 7.0 and "7".
func contrast(v, other value.Value) string {
	if v.Kind() != other.Kind() && (v.Display() == other.Display() || v.IsNumber() && other.IsNumber() && v.Float() == other.Float()) {
		return strings.TrimSuffix(v.Describe(), v.Brief()) + code(brief(v))
	}
	return code(brief(v))
}

// fields words the values that a test on one fact has looked at: "its value is 1".
func (t trial) fields() string {
	var constant value.Value
	if op, ok := t.Expr.(*program.Operation); ok && len(op.Args) == 2 {
		if c, ok := op.Args[1].(*program.Const); ok {
			constant = c.Value
		}
	}
	var parts []string
	for i := range t.Vars {
		label := t.Vars[i].Label
		switch {
		case program.IsSpelt(label):
			label = code(label)
		case strings.HasPrefix(label, "length of "):
			label = "the " + label
		case strings.HasPrefix(label, "field "):
		default:
			label = "its " + label
		}
		if part := label + " is " + contrast(t.value(&t.Vars[i]), constant); !slices.Contains(parts, part) {
			parts = append(parts, part)
		}
	}
	return wording.List(parts)
}

// mostReasons bounds the tests that one reason goes through.
const mostReasons = 3

// whyAll words why all of a node's tests hold.
func whyAll(tests []*network.Test, left *memory.Row, right *memory.Fact) string {
	var agreed, others []string
	for _, test := range tests[:min(len(tests), mostReasons)] {
		reason := trial{test, left, right}.atJoin(true)
		if binding, ok := strings.CutPrefix(reason, "both have "); ok {
			agreed = append(agreed, binding)
		} else {
			others = append(others, reason)
		}
	}
	if len(agreed) > 0 {
		others = slices.Insert(others, 0, "both have "+wording.List(agreed))
	}
	if len(tests) > mostReasons {
		others = append(others, "the other tests hold too")
	}
	return wording.List(others)
}
