// Package library is the actions, functions and commands that an OPS5 program calls as it runs.
// Its front end has counted their arguments.
package library

import (
	"math"
	"math/big"
	"strconv"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/lang/ops5"
	"github.com/retescope/retescope/engine/internal/lang/sexp"
	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
)

// A session is what the functions of one run remember between calls.
type session struct {
	m *machine.Machine

	input    []sexp.Token // what is left of the last line
	atoms    int          // made by genatom
	built    int          // bytes of productions
	level    int          // of watch
	watching [len(watchLevels)]bool
}

type function = func(c *eval.Context, args []value.Value) value.Value

// New returns the functions for one run of a machine.
func New(m *machine.Machine) eval.Library {
	s := &session{m: m}
	library := eval.Library{}
	for name, f := range map[string]function{
		"make": s.make, "modify": s.modify, "first": s.first, "substr": s.substr, "litval": s.litval,
		"genatom": s.genatom, "compute": compute, "accept": s.accept, "acceptline": s.acceptLine,
	} {
		library[name] = &eval.Builtin{Name: name, Max: eval.Unlimited, Func: f}
	}
	for name, do := range map[string]func(c *eval.Context, args []value.Value){
		"retract": s.retract, "retract-all": s.retractAll, "write": s.write, "build": s.build,
		"run": s.run, "strategy": s.strategy, "watch": s.watch, "excise": s.excise,
		"wm": s.wm, "ppwm": s.ppwm, "cs": s.cs, "pm": s.pm,
		"halt": func(*eval.Context, []value.Value) { m.Halt() },
		"exit": func(*eval.Context, []value.Value) { m.FreshLine(); m.Exit() },
	} {
		library[name] = &eval.Builtin{Name: name, Max: eval.Unlimited, Func: func(c *eval.Context, args []value.Value) value.Value {
			do(c, args)
			return value.Value{}
		}}
	}
	return library
}

func (s *session) reader() *ops5.Reader {
	return s.m.Reader().(*ops5.Reader) // only an OPS5 program has this library
}

func (s *session) genatom(*eval.Context, []value.Value) value.Value {
	for {
		s.atoms++
		if atom := value.Symbol("g" + strconv.Itoa(s.atoms)); !s.reader().Has(atom) {
			return atom
		}
	}
}

// compute works from right to left. Between each two operands is the number of an operator.
func compute(c *eval.Context, args []value.Value) value.Value {
	for i := 0; i < len(args); i += 2 {
		if !eval.IsNumeric(args[i]) {
			c.Failf("compute needs numbers, but got %s", args[i].Describe())
		}
	}
	result := args[len(args)-1]
	for i := len(args) - 2; i > 0; i -= 2 {
		result = calculate(c, program.Operator(args[i].Int()), args[i-1], result)
	}
	return result
}

func calculate(c *eval.Context, op program.Operator, x, y value.Value) value.Value {
	apply := func(op program.Operator, x, y value.Value) value.Value {
		v := eval.Calculate(op, x, y, c.At())
		if v.IsVoid() && eval.ToFloat(y) == 0 {
			c.Failf("compute cannot divide by zero")
		} else if v.IsVoid() {
			c.Failf("the result of this compute is too large")
		}
		return v
	}
	switch op {
	case program.Div:
		if !x.IsFloat() && eval.ToFloat(apply(program.Mod, x, y)) != 0 {
			x = value.Float(eval.ToFloat(x))
		}
	case program.Mod:
		x, y = floor(x), floor(y)
		rest := apply(op, x, y)
		if sign := eval.ToFloat(rest); sign != 0 && sign < 0 != (eval.ToFloat(y) < 0) {
			return apply(program.Add, rest, y)
		}
		return rest
	}
	return apply(op, x, y)
}

func floor(v value.Value) value.Value {
	if !v.IsFloat() {
		return v
	}
	n, _ := big.NewFloat(math.Floor(v.Float())).Int(nil)
	return value.BigInt(n)
}

// build defines a production from pieces of text, with the values between them.
func (s *session) build(c *eval.Context, args []value.Value) {
	var text []byte
	for i, arg := range args {
		if i%2 == 0 {
			text = append(text, arg.Text()...)
			continue
		}
		for j, v := range value.Splice(nil, arg) {
			if j > 0 {
				text = append(text, ' ')
			}
			text = appendSource(text, v)
		}
	}
	const overhead = 1024 // of a source file and a rule
	if s.built += overhead + len(text); s.built > source.DefaultMaxSize {
		c.Failf("this run has built more than %d MB of productions; does it do so without end?", source.DefaultMaxSize>>20)
	}
	at, store := c.At(), s.m.Store
	items, diagnostics := s.reader().Built(s.m.Program.Sources.Add("build", "", string(text)), store.LastNumber(),
		func(t *program.Template) bool { return store.TypeOf(t).Len() > 0 })
	if diagnostics.Failed() {
		eval.FailAt(at, "cannot build %s: %s", value.Symbol(string(text)).Brief(), &machine.SyntaxError{Diagnostics: diagnostics})
	}
	for _, item := range items {
		s.m.Perform(item)
	}
}

// appendSource appends a value as part of a production, where a variable or a predicate is one again.
func appendSource(text []byte, v value.Value) []byte {
	scanner := sexp.Scanner{Text: v.Text(), Dialect: ops5.Dialect}
	if t := scanner.Next(); (t.Kind == sexp.Symbol || t.Kind == sexp.Variable) && ops5.Atom(t).Equal(v) {
		return append(text, t.Text...)
	}
	return memory.AppendAtom(text, v)
}
