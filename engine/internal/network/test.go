package network

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
)

// A Var is a variable with its place in a token.
type Var struct {
	Name string // without ?; the field that a constraint is on is called Self
	eval.Binding
	Label string // how a node's label refers to the field: "number", "?x" or "field 2"
}

// Self names the field under test in the expression of a Test. No program can write this name.
const Self = " "

// Written reports whether the program names the variable. The compiler makes up
// Self, and front ends make up names that start with #.
func (v *Var) Written() bool { return v.Name != Self && !strings.HasPrefix(v.Name, "#") }

// A Test is an expression that must not be FALSE, with the variables that it uses.
// Rules share tests, so its spans may be in another rule than the one at hand.
type Test struct {
	Expr program.Expr
	Vars []Var
	// Level is that of the fact under test; the variables of earlier levels are in the left token.
	Level int
}

// newTest finds the variables of e among those in scope, and any more that are given.
func newTest(e program.Expr, scope []Var, level int, more ...Var) *Test {
	found := make([]*Var, 0, 8)
	program.Walk(e, func(e program.Expr) bool {
		if v, ok := e.(*program.Var); ok {
			if bound := cmp.Or(find(more, v.Name), find(scope, v.Name)); bound != nil && !slices.Contains(found, bound) {
				found = append(found, bound)
			}
		}
		return true
	})
	t := &Test{Expr: e, Level: level, Vars: make([]Var, len(found))}
	for i, v := range found {
		t.Vars[i] = *v
	}
	return t
}

func find(vars []Var, name string) *Var {
	for i := range vars {
		if vars[i].Name == name {
			return &vars[i]
		}
	}
	return nil
}

// Scope returns the scope in which to compile the test, or a part of it.
func (t *Test) Scope() eval.Scope { return eval.Scope{Vars: Bindings(t.Vars), Level: t.Level} }

// Bindings returns the places of variables by their names.
func Bindings(vars []Var) map[string]eval.Binding {
	bindings := make(map[string]eval.Binding, len(vars))
	for _, v := range vars {
		bindings[v.Name] = v.Binding
	}
	return bindings
}

// local reports whether the test needs nothing but the fact under test.
func (t *Test) local() bool {
	return !slices.ContainsFunc(t.Vars, func(v Var) bool { return v.Level != t.Level })
}

// remote reports whether the test does not need the fact under test.
func (t *Test) remote() bool {
	return !slices.ContainsFunc(t.Vars, func(v Var) bool { return v.Level == t.Level })
}

// signature is equal for tests that do the same, whatever they call their variables.
func (t *Test) signature() string {
	return program.Signature(t.Expr, func(name string) string {
		v := find(t.Vars, name)
		if v == nil {
			return "?" + name
		}
		return string(appendPath(appendInts([]byte{'@'}, t.Level-v.Level), &v.Path))
	})
}

func signatures(tests []*Test) string {
	var all strings.Builder
	for _, t := range tests {
		all.WriteString(t.signature())
		all.WriteByte(';')
	}
	return all.String()
}

func appendPath(buf []byte, p *memory.Path) []byte {
	buf = appendInts(buf, int(p.Kind), p.Slot)
	if p.Kind != memory.ToSlot {
		buf = appendInts(buf, p.From.Anchor, p.From.Delta, p.To.Anchor, p.To.Delta)
	}
	return appendInts(buf, p.Args...)
}

func appendInts(buf []byte, numbers ...int) []byte {
	for _, n := range numbers {
		buf = append(strconv.AppendInt(buf, int64(n), 10), '.')
	}
	return buf
}

// plain returns the variable that an expression consists of, or nil.
func (t *Test) plain(e program.Expr) *Var {
	if v, ok := e.(*program.Var); ok {
		return find(t.Vars, v.Name)
	}
	return nil
}

// comparison returns the operands of a test for equality or inequality.
func (t *Test) comparison() (x, y program.Expr, equal, ok bool) {
	op, ok := t.Expr.(*program.Operation)
	if !ok || op.Op != program.Eq && op.Op != program.Ne {
		return nil, nil, false, false
	}
	return op.Args[0], op.Args[1], op.Op == program.Eq, true
}

// sides splits a comparison of something on the left with something in the fact under test.
func (t *Test) sides() (left, right *Test, equal, ok bool) {
	x, y, equal, ok := t.comparison()
	if !ok {
		return nil, nil, false, false
	}
	left, right = newTest(x, t.Vars, t.Level), newTest(y, t.Vars, t.Level)
	if !left.remote() {
		left, right = right, left
	}
	return left, right, equal, left.remote() && right.local() && !right.remote()
}
