// Package probe tries a network's tests again after the event, to say why a token
// passed or failed. Its sandbox has no working memory and only pure functions, so
// it prints and changes nothing, and it gives up on a test that needs more or takes long.
package probe

import (
	"errors"

	"github.com/retescope/retescope/engine/internal/builtin"
	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/trace"
)

// A Result is what the sandbox has found out about a test.
type Result uint8

// The results.
const (
	Unknown Result = iota
	Holds
	Fails
)

// patience is the number of polls, each of a few thousand loop turns or calls, that one Begin allows.
const patience = 8

var errGaveUp = errors.New("the sandbox cannot do this")

// A Probe is a sandbox for the rules of one version of a network.
type Probe struct {
	context *eval.Context
	tests   map[*network.Test]eval.Test // nil for one that cannot be tried
	globals map[string]*eval.Global     // those that the tests use
	lookUp  func(global string) value.Value
	polls   int
}

// New returns a sandbox.
func New() *Probe {
	p := &Probe{tests: map[*network.Test]eval.Test{}, globals: map[string]*eval.Global{}}
	p.context = eval.NewContext(host{p}, new(memory.Store), builtin.Pure())
	return p
}

// Begin starts an enquiry, in which lookUp gives the values of globals by their full names.
func (p *Probe) Begin(lookUp func(global string) value.Value) *Probe {
	p.lookUp, p.polls = lookUp, 0
	for name, g := range p.globals {
		g.Value = lookUp(name)
	}
	return p
}

// admit reports whether e can be evaluated here, and fetches the globals that it uses.
func (p *Probe) admit(e program.Expr, seen map[*program.Function]bool) bool {
	ok := true
	program.Walk(e, func(e program.Expr) bool {
		switch e := e.(type) {
		case *program.GlobalVar:
			g := p.context.Global(e.Global)
			g.Value, p.globals[g.FullName()] = p.lookUp(g.FullName()), g
		case *program.Apply:
			if !seen[e.Function] {
				seen[e.Function] = true
				ok = p.admit(&program.Block{Body: e.Function.Body}, seen) && ok
			}
		case *program.Bind:
			ok = ok && e.Global == nil
		case *program.Query, *program.Assert, *program.Modify, *program.Remove:
			ok = false
		}
		return ok
	})
	return ok
}

// Try applies tests to a token and a fact, of which the alpha network needs only the
// fact and a test below a join only the token. Unless all hold, it also returns the one that does not.
func (p *Probe) Try(tests []*network.Test, left *memory.Row, right *memory.Fact) (Result, *network.Test) {
	for _, t := range tests {
		code, known := p.tests[t]
		if !known {
			if p.admit(t.Expr, map[*program.Function]bool{}) {
				code = p.context.CompileTest(t.Expr, t.Scope())
			}
			p.tests[t] = code
		}
		holds := false
		p.context.Left, p.context.Right = left, right
		if code == nil || p.polls > patience || p.context.Try(func() { holds = code(p.context) }) != nil {
			return Unknown, t
		}
		if !holds {
			return Fails, t
		}
	}
	return Holds, nil
}

// Derive adds to vars the variables that a rule computes from them before it acts, and returns their names.
func (p *Probe) Derive(binds []*program.Bind, vars map[string]value.Value) []string {
	var names []string
	for _, b := range binds {
		if p.admit(b, map[*program.Function]bool{}) && p.context.Try(func() { p.context.Eval(b, vars) }) == nil {
			names = append(names, b.Name)
		}
	}
	return names
}

// Value evaluates an expression with patience of its own, and reports whether it could.
func (p *Probe) Value(e program.Expr, vars map[string]value.Value) (v value.Value, ok bool) {
	p.polls = 0
	ok = p.admit(e, map[*program.Function]bool{}) && p.context.Try(func() { v = p.context.Eval(e, vars) }) == nil
	return v, ok
}

// A host refuses all that an expression could do to the world.
type host struct{ *Probe }

func (h host) Assert(*memory.Type, []value.Value, *memory.Fact) *memory.Fact { return nil }
func (h host) Retract(*memory.Fact, trace.Cause)                             {}
func (h host) Recall(int) *memory.Fact                                       { return nil }
func (h host) TypeNamed(string) *memory.Type                                 { return nil }
func (h host) Bound(*eval.Global, value.Value)                               {}

func (h host) Poll() {
	if h.polls++; h.polls > patience {
		h.context.Abort(errGaveUp)
	}
}
