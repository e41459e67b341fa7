package schema

import (
	"fmt"
	"slices"

	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
)

// forbidden has the built-in functions that do more than add facts of a known
// factor, with what a rule that calls one is said to do.
var forbidden = map[string]string{
	"retract": "retracts a fact", "reset": "resets working memory", "clear": "clears the program",
	"undefrule": "removes a rule", "refresh": "makes a rule fire again", "build": "defines a construct",
	"load": "loads rules", "load*": "loads rules", "batch": "runs a file", "batch*": "runs a file",
	"assert-string": "asserts a fact whose type is not known before the run",
	"str-assert":    "asserts a fact whose type is not known before the run",
	"load-facts":    "asserts facts whose types are not known before the run",
	"eval":          "evaluates text that is not known before the run",
	"funcall":       "calls a function that is not known before the run",
}

// A deriver finds what rules use and conclude, also in the functions that they call.
type deriver struct {
	*Plan
	items     []program.Item
	functions map[string]*program.Function
	factors   map[*program.Template]*Factor
	tested    map[string]bool // the globals that conditions read
	binds     []globalBind

	body      *Body
	addresses map[string]*program.Template // of the body's pattern variables
	called    map[*program.Function]bool   // from the conditions, or the actions, of the body
	testing   bool                         // those are conditions
	refused   map[*program.Rule]bool
}

type globalBind struct {
	body *Body
	bind *program.Bind
}

func newDeriver(p *Plan, items []program.Item) *deriver {
	d := &deriver{
		Plan: p, items: items, functions: map[string]*program.Function{}, factors: map[*program.Template]*Factor{},
		tested: map[string]bool{}, refused: map[*program.Rule]bool{},
	}
	for _, item := range items {
		if f, ok := item.(*program.Function); ok {
			d.functions[f.FullName()] = f
		}
	}
	return d
}

func (d *deriver) factor(t *program.Template) *Factor {
	f := d.factors[t]
	if f != nil {
		return f
	}
	if f = d.FactorOf(t); f == nil {
		f = &Factor{Index: len(d.Factors), Template: subject(t)}
		d.Factors, d.byShape[memory.Shape(f.Template)] = append(d.Factors, f), f
	}
	d.factors[t] = f
	return f
}

func (d *deriver) bodies(rules []*program.Rule) (all []*Body) {
	for _, rule := range rules {
		for i, branch := range rule.Branches {
			d.body, d.addresses = &Body{Rule: rule, Branch: i}, map[string]*program.Template{}
			d.called, d.testing = map[*program.Function]bool{}, true
			d.conditions(branch.Conditions, Needed)
			d.called, d.testing = map[*program.Function]bool{}, false
			d.exprs(rule.Actions)
			all = append(all, d.body)
		}
	}
	for _, b := range d.binds {
		if d.body = b.body; d.tested[b.bind.Global.FullName()] {
			d.refuse(b.bind.Span, "changes ?*"+b.bind.Global.Name+"*, which a condition tests")
		}
	}
	d.seed()
	return all
}

// seed marks the factors that have initial facts, which the files' commands may assert too.
func (d *deriver) seed() {
	note := func(e program.Expr) bool {
		switch e := e.(type) {
		case *program.Assert:
			if f := d.FactorOf(e.Template); f != nil {
				f.Seeded = true
			}
		case *program.Apply:
			d.enter(e.Function)
		}
		return true
	}
	d.called = map[*program.Function]bool{}
	for _, item := range d.items {
		switch item := item.(type) {
		case *program.Facts:
			for i, fact := range item.Facts {
				if i == 0 || fact.Template != item.Facts[i-1].Template {
					note(fact)
				}
			}
		case *program.Command:
			program.Walk(item.Expr, note)
		}
	}
	for done := map[*program.Function]bool{}; len(done) < len(d.called); {
		for f := range d.called {
			if !done[f] {
				done[f] = true
				program.Walk(&program.Block{Body: f.Body}, note)
			}
		}
	}
}

// enter returns the body of a function's latest definition, or nothing if it has been entered before.
func (d *deriver) enter(f *program.Function) []program.Expr {
	if latest := d.functions[f.FullName()]; latest != nil {
		f = latest
	}
	if d.called[f] {
		return nil
	}
	d.called[f] = true
	return f.Body
}

func (d *deriver) conditions(conditions []*program.Condition, outer Sense) {
	for _, c := range conditions {
		sense := outer
		if c.Quantifier == program.None {
			sense = [...]Sense{Needed: Negated, Negated: Helpful, Helpful: Negated}[outer]
		}
		if p := c.Pattern; p != nil {
			d.body.Uses = append(d.body.Uses, Premise{d.factor(p.Template), sense, c.Span})
			d.addresses[p.Address] = p.Template
		}
		d.exprs(c.Outline().Tests)
		d.conditions(c.Group, sense)
	}
}

func (d *deriver) exprs(list []program.Expr) {
	for _, e := range list {
		program.Walk(e, d.visit)
	}
}

func (d *deriver) visit(e program.Expr) bool {
	switch e := e.(type) {
	case *program.Assert:
		d.conclude(e.Template, e.Span)
	case *program.Remove:
		d.refuse(e.Span, "removes a fact")
		return false
	case *program.Modify:
		d.copying(e)
	case *program.Call:
		if deed := forbidden[e.Name]; deed != "" {
			d.refuse(e.Span, deed)
		}
	case *program.Apply:
		d.exprs(d.enter(e.Function))
	case *program.Query:
		d.query(e)
	case *program.GlobalVar:
		d.tested[e.Global.FullName()] = d.tested[e.Global.FullName()] || d.testing
	case *program.Bind:
		if e.Global != nil {
			d.binds = append(d.binds, globalBind{d.body, e})
		} else if d.body.Rule.Span.Contains(e.Span) {
			delete(d.addresses, e.Name)
		}
	}
	return true
}

func (d *deriver) conclude(t *program.Template, at source.Span) {
	d.body.Conclusions = append(d.body.Conclusions, Conclusion{d.factor(t), at})
}

func (d *deriver) copying(e *program.Modify) {
	v, _ := e.Fact.(*program.Var)
	switch {
	case !e.Keep:
		d.refuse(e.Span, "modifies a fact")
	case v == nil || d.addresses[v.Name] == nil || !d.body.Rule.Span.Contains(e.Span):
		d.refuse(e.Span, "duplicates a fact whose type is not known before the run")
	default:
		d.conclude(d.addresses[v.Name], e.Span)
	}
}

// query counts the templates of a query as negated, since it has to see all their facts.
func (d *deriver) query(e *program.Query) {
	for _, member := range e.Members {
		for _, t := range member.Templates {
			if name, ok := t.(*program.TemplateName); ok {
				d.body.Uses = append(d.body.Uses, Premise{d.factor(name.Template), Negated, e.Span})
			} else {
				d.refuse(e.Span, "queries facts whose type is not known before the run")
			}
		}
	}
}

// refuse reports the first thing that a rule does in LFA's way.
func (d *deriver) refuse(at source.Span, deed string) {
	if rule := d.body.Rule; !d.refused[rule] {
		d.refused[rule] = true
		d.Problems.Errorf(at, "lfa cannot run rule %s: it %s, and LFA only adds facts; choose another matcher", rule.Name, deed)
	}
}

// premises returns each factor of some uses once. Where a rule has both p and
// not(p), its schema has only p (section 5.1).
func premises(uses []Premise) (list []Premise) {
	places := map[*Factor]int{}
	for _, use := range uses {
		if i, ok := places[use.Factor]; !ok {
			places[use.Factor], list = len(list), append(list, use)
		} else if use.Sense < list[i].Sense {
			list[i] = use
		}
	}
	return list
}

// form returns a text that is equal for schemata that differ at most in the order of their factors.
func form(premises []Premise, conclusions []*Factor) string {
	var codes []int
	for _, p := range premises {
		codes = append(codes, 4*p.Index+int(p.Sense))
	}
	for _, f := range conclusions {
		codes = append(codes, 4*f.Index+3)
	}
	slices.Sort(codes)
	return fmt.Sprint(codes)
}

// group makes one schema of the rules that have the same form.
func group(bodies []*Body) (schemata []*Schema) {
	byForm := map[string]*Schema{}
	for _, b := range bodies {
		s, seen := &Schema{Premises: premises(b.Uses)}, map[*Factor]bool{}
		for _, c := range b.Conclusions {
			if !seen[c.Factor] {
				s.Conclusions, seen[c.Factor] = append(s.Conclusions, c.Factor), true
			}
		}
		key := form(s.Premises, s.Conclusions)
		if byForm[key] == nil {
			byForm[key], schemata = s, append(schemata, s)
		}
		byForm[key].Bodies = append(byForm[key].Bodies, b)
	}
	return schemata
}

// combine puts "IF a, p THEN p" into the rule set of "IF a THEN p", where that
// has the only rule which concludes p without needing it (section 5.1).
func combine(schemata []*Schema) []*Schema {
	bases, counts := map[*Factor]*Schema{}, map[*Factor]int{}
	without := func(s *Schema, f *Factor) []Premise {
		return slices.DeleteFunc(slices.Clone(s.Premises), func(p Premise) bool { return p.Factor == f && p.Sense == Needed })
	}
	for _, s := range schemata {
		for _, f := range s.Conclusions {
			if len(without(s, f)) == len(s.Premises) {
				bases[f] = s
				counts[f] += len(s.Bodies)
			}
		}
	}
	return slices.DeleteFunc(schemata, func(s *Schema) bool {
		if len(s.Conclusions) != 1 || counts[s.Conclusions[0]] != 1 {
			return false
		}
		f := s.Conclusions[0]
		base := bases[f]
		if base == s || form(without(s, f), s.Conclusions) != form(base.Premises, base.Conclusions) {
			return false
		}
		base.Bodies = append(base.Bodies, s.Bodies...)
		return true
	})
}
