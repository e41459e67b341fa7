package debug

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/retescope/retescope/engine/debug/internal/probe"
	"github.com/retescope/retescope/engine/internal/lang"
	"github.com/retescope/retescope/engine/internal/lang/notation"
	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/trace"
)

// A trap is a breakpoint compiled for one network.
type trap struct {
	Breakpoint
	node    *place
	shelves []shelf // whose size counts
	// A fact fits by its number, or by its type and then by any pattern.
	factID   int
	typeName string
	pattern  []*program.Condition
	rig      *probe.Rig
	test     program.Expr
}

func (s *Session) arm(v *view, b Breakpoint) *trap {
	t := &trap{Breakpoint: b, factID: -1}
	var fresh *program.Program
	// Reading text changes a program's scope, so the running one must not see it.
	load := func() *program.Program {
		if fresh == nil {
			fresh, _ = s.config.Check(v.Script.Paths, maps.Clone(v.Script.Latest()))
		}
		return fresh
	}
	vars, err := t.aim(v, load)
	if err == nil && t.Condition != "" {
		err = t.readCondition(v, load, vars)
	}
	if t.Text, t.Trouble = t.describe(), ""; err != nil {
		t.Trouble = err.Error()
	}
	return t
}

// aim finds what the trap is on, and returns the variables that it has there.
func (t *trap) aim(v *view, load func() *program.Program) (vars []network.Var, err error) {
	a := v.atlas()
	switch t.Node = trace.NoNode; {
	case t.On > OnRemoved:
		return nil, errors.New("there is no such trigger")
	case t.On == OnSize && t.Size < 1:
		return nil, errors.New("the size must be at least 1")
	case t.onNode() && a.reasoning != nil:
		return nil, errors.New("under LFA no tokens reach a node; break on a rule or a fact")
	case t.onNode():
		n := a.find(t.anchor)
		if n == nil {
			return nil, errors.New("its node is no longer in the network")
		}
		t.Node, t.node, t.anchor.name = n.ID, a.places[n.ID], nodeName(n)
		if t.On == OnSize {
			t.shelves = []shelf{{trace.Left, n.ID}, {trace.Right, n.ID}, v.output(a, t.node)}
			return nil, nil
		} else if t.node.Join == nil {
			return t.node.out, nil
		}
		return slices.Concat(t.node.left, t.node.right), nil
	case t.On < OnSize:
		return nil, errors.New("choose a node first")
	case t.onRule():
		var names []string
		for _, r := range a.rules {
			for i := 0; r.Def.Name == t.Rule && i < len(r.Branches); i++ {
				t.Node, vars = r.Branches[i].Terminal.Node.ID, append(vars, r.Branches[i].Vars...)
			}
			names = append(names, r.Def.Name)
		}
		if t.Node == trace.NoNode {
			err = unknownName("there is no rule "+t.Rule, t.Rule, names)
		}
		return vars, err
	case t.On == OnSize:
		return nil, nil
	}
	return t.readPattern(v, load)
}

func unknownName(message, name string, known []string) error {
	return errors.New(message + source.Suggest("", name, slices.Values(known)))
}

var (
	factNumber = regexp.MustCompile(`^f-(\d{1,9})$`)
	typeOfText = regexp.MustCompile(`^\(?\s*([^\s()]+)`)
)

func (t *trap) readPattern(v *view, load func() *program.Program) ([]network.Var, error) {
	if number := factNumber.FindStringSubmatch(t.Pattern); number != nil {
		t.factID, _ = strconv.Atoi(number[1])
		return nil, nil
	}
	name := typeOfText.FindStringSubmatch(t.Pattern)
	if name == nil {
		return nil, errors.New("give a pattern, the name of a type, or a fact's number such as f-3")
	}
	modules := map[string]string{}
	for _, known := range v.Store.Types() {
		modules[known.Name] = known.Module
	}
	for _, item := range v.Machine.Program.Items {
		if known, ok := item.(*program.Template); ok {
			modules[known.Name] = known.Module
		}
	}
	module, known := modules[name[1]]
	if t.typeName = name[1]; !known {
		return nil, unknownName("the program has no facts of the type "+t.typeName, t.typeName, slices.Sorted(maps.Keys(modules)))
	} else if t.Pattern == t.typeName {
		return nil, nil
	}
	p := load()
	frame, ok := map[program.Language]string{
		program.CLIPS: "(defrule breakpoint %s\n=>)", program.OPS5: "(p breakpoint %s\n--> (halt))", program.Rete: "[Breakpoint] if %s\n=> {}, {}",
	}[p.Language]
	if !ok || p.Reader == nil {
		return nil, errors.New("in this program, give the name of a type or a fact's number")
	}
	items, diagnostics := p.Reader.Items(p.Sources.Add("breakpoint", "", fmt.Sprintf(frame, t.Pattern)), module)
	if diagnostics.Failed() {
		return nil, fmt.Errorf("in the pattern: %w", &machine.SyntaxError{Diagnostics: diagnostics})
	}
	for _, item := range items {
		if r, ok := item.(*program.Rule); ok && len(r.Branches) == 1 {
			t.pattern = r.Branches[0].Conditions
		}
	}
	if len(t.pattern) != 1 || t.pattern[0].Pattern == nil || t.pattern[0].Quantifier != program.Each {
		return nil, errors.New("give one pattern, and put any test in the condition")
	}
	if t.rig = t.newRig(v); t.rig == nil {
		return nil, errors.New("the pattern may only compute, and not look at or change the run")
	}
	return t.rig.Branch.Vars, nil
}

func (t *trap) newRig(v *view) *probe.Rig {
	return probe.NewRig(t.pattern, probe.RigOptions{
		Language: v.Machine.Program.Language, Globals: v.globalsAt(v.cursor()), MaxTokens: lookBack, MaxPolls: patience,
	})
}

var ops5Variable = regexp.MustCompile(`<([\pL_][\pL\pN_-]*)>`)

// plainName is a variable's name as the notation of conditions can write it.
func plainName(name string) string {
	if strings.HasPrefix(name, "<") {
		return strings.ReplaceAll(strings.Trim(name, "<>"), "-", "_")
	}
	return name
}

func (t *trap) readCondition(v *view, load func() *program.Program, vars []network.Var) error {
	var diagnostics source.Diagnostics
	if v.Machine.Program.Language == program.CLIPS && strings.HasPrefix(t.Condition, "(") && load().Reader != nil {
		module := program.Main
		if p := v.atlas().places[t.Node]; p != nil && len(p.described.Uses) > 0 {
			module = v.atlas().Rule(p.described.Uses[0].Rule).Module
		}
		t.test, diagnostics = load().Reader.Expr(t.Condition, module, source.Span{})
	} else {
		text := ops5Variable.ReplaceAllStringFunc(t.Condition, func(name string) string { return "?" + plainName(name) })
		t.test, diagnostics = notation.Condition(text, lang.DefaultMaxNesting)
	}
	if diagnostics.Failed() {
		return fmt.Errorf("in the condition: %w", &machine.SyntaxError{Diagnostics: diagnostics})
	}
	if !v.sandbox(v.cursor()).Admits(t.test) {
		return errors.New("a condition may only compute, and not look at or change the run")
	}
	var known, spelt []string
	for _, v := range vars {
		if v.Written() && !slices.Contains(known, plainName(v.Name)) {
			known, spelt = append(known, plainName(v.Name)), append(spelt, program.Spell(v.Name))
		}
	}
	var err error
	program.Walk(t.test, func(e program.Expr) bool {
		if used, ok := e.(*program.Var); ok && len(known) == 0 {
			err = fmt.Errorf("?%s has no value here, where there are no variables", used.Name)
		} else if ok && !slices.Contains(known, used.Name) {
			err = fmt.Errorf("?%s has no value here; use %s", used.Name, strings.Join(spelt, ", "))
		}
		return err == nil
	})
	return err
}

// sizes are those of all memories after some step.
type sizes struct {
	nodes   []trace.Counts
	waiting int32
}

// springs reports whether the trap stops at a step.
func (t *trap) springs(v *view, step trace.Step, e trace.Event, after *sizes) bool {
	switch t.On {
	case OnToken, OnPlus, OnMinus:
		return e.Node == t.Node && moves(e.Kind) && (t.On == OnToken || minus(e.Kind) == (t.On == OnMinus)) && t.holdsOfToken(v, step, e)
	case OnSize:
		return t.fills(e, after) && t.holds(v, step, nil, nil)
	case OnActivated:
		return (e.Kind == trace.Activate || e.Kind == trace.Refresh || e.Kind == trace.Instantiate) && t.holdsOfRule(v, step, e)
	case OnWithdrawn:
		return e.Kind == trace.Withdraw && t.holdsOfRule(v, step, e)
	case OnFired:
		return e.Kind == trace.Fire && t.holdsOfRule(v, step, e)
	case OnAdded:
		return e.Kind == trace.Assert && t.fits(v, step, v.Fact(step))
	default:
		return e.Kind == trace.Retract && t.fits(v, step, v.Fact(trace.Step(e.A)))
	}
}

func (t *trap) fills(e trace.Event, after *sizes) bool {
	change, size := e.Kind.Change(), int32(min(t.Size, 1<<31-1))
	switch {
	case t.node == nil:
		return change.Waiting > 0 && after.waiting == size
	case t.node.Kind == trace.Terminal:
		return change.Waiting > 0 && e.Node == t.Node && after.nodes[e.Node].Waiting == size
	}
	return slices.ContainsFunc(t.shelves, func(s shelf) bool {
		if s.kind == trace.Right {
			return s.node == e.Node && change.Right > 0 && after.nodes[e.Node].Right == size
		}
		return s.node == e.Node && change.Held > 0 && after.nodes[e.Node].Held == size
	})
}

func (t *trap) holdsOfRule(v *view, step trace.Step, e trace.Event) bool {
	if v.Machine.Network.Nodes[e.Node].Join.Branch.Rule.Def.Name != t.Rule {
		return false
	}
	return t.test == nil || t.holds(v, step, v.place(step, e.Node).branch.Vars, v.token(step).facts)
}

func (t *trap) holdsOfToken(v *view, step trace.Step, e trace.Event) bool {
	switch {
	case t.test == nil:
		return true
	case e.Kind == trace.Fail: // the fact may not have the fields that the variables stand for
		return false
	case t.node.Join == nil:
		return t.holds(v, step, t.node.out, v.token(step).facts)
	case edgeOf(e).Right:
		return t.holds(v, step, t.node.right, v.token(step).facts)
	}
	return t.holds(v, step, t.node.left, v.token(step).facts)
}

func (t *trap) fits(v *view, step trace.Step, f *memory.Fact) (fits bool) {
	if f.ID != t.factID && (t.factID >= 0 || f.Type.Name != t.typeName) {
		return false
	} else if t.rig == nil {
		return t.pattern == nil && t.holds(v, step, nil, nil)
	}
	t.rig.OnMatch = func(row *memory.Row) { fits = fits || t.holds(v, step, t.rig.Branch.Vars, row.AppendFacts(nil)) }
	if !t.rig.Try(f, v.globalsAt(step)) {
		t.rig = t.newRig(v)
	}
	return fits
}

// holds tries the condition on a token. One that fails with an error, or lacks a variable, does not hold.
func (t *trap) holds(v *view, step trace.Step, vars []network.Var, facts []*memory.Fact) bool {
	if t.test == nil {
		return true
	}
	values := make(map[string]value.Value, len(vars))
	for _, variable := range vars {
		// A single fact is at the first level, wherever its pattern stands.
		if f := facts[min(variable.Level, len(facts)-1)]; f != nil {
			values[plainName(variable.Name)] = variable.Path.Get(f)
		}
	}
	const result = network.Self
	return v.sandbox(step).Derive([]*program.Bind{{Name: result, Values: []program.Expr{t.test}}}, values) != nil && !values[result].IsFalse()
}
