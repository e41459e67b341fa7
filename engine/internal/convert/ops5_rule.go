package convert

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/retescope/retescope/engine/internal/program"
)

// rule returns a production for each alternative of a rule, and those that fill their tables.
func (w *ops5Writer) rule(rule *program.Rule) string {
	type alternative struct {
		branch *program.Branch
		tests  []*program.Operation
	}
	var all []alternative
	for _, b := range rule.Branches {
		var tests []program.Expr
		for _, c := range b.Conditions {
			if c.Test != nil {
				tests = append(tests, c.Test)
			} else if c.Quantifier == program.Each {
				tests = append(tests, c.Pattern.Tests...)
			}
		}
		cases := w.cases(&program.Operation{At: program.At{Span: rule.Span}, Op: program.And, Args: tests}, true, w.scopeOf(b))
		for _, tests := range cases {
			all = append(all, alternative{b, tests})
		}
	}
	var text strings.Builder
	for i, a := range all {
		r := w.newRule(a.branch)
		r.name = w.ruleNames.fresh(branchName(rule, i, len(all)))
		w.origins[r.name] = rule
		text.WriteString(r.write(rule, a.tests))
	}
	return text.String()
}

// A condition is a condition element in the making.
type condition struct {
	class   *ops5Class
	negated bool
	terms   [][]string // of each attribute
}

func (c *condition) String() string {
	values := make([]string, len(c.terms))
	for i, terms := range c.terms {
		if values[i] = strings.Join(terms, " "); len(terms) > 1 {
			values[i] = "{ " + values[i] + " }"
		}
	}
	if c.negated {
		return "- " + form(c.class.element(c.class.name, values))
	}
	return form(c.class.element(c.class.name, values))
}

// A site is the field at which a variable is bound.
type site struct {
	*condition
	field int
	order int // rises from left to right
}

// An ops5Rule writes one production.
type ops5Rule struct {
	*ops5Writer
	name       string
	branch     *program.Branch
	names      *names
	vars       scope
	sites      map[string]site
	conditions []*condition
	fillers    string // the productions that fill its tables
	bound      int    // counts the sites
}

func (w *ops5Writer) newRule(b *program.Branch) *ops5Rule {
	return &ops5Rule{ops5Writer: w, branch: b, names: newNames(true), vars: scope{}, sites: map[string]site{}}
}

func (r *ops5Rule) variable(name string) string { return "<" + strings.ToLower(r.names.of(name)) + ">" }

func (r *ops5Rule) write(rule *program.Rule, tests []*program.Operation) string {
	patterns := map[*program.Condition]*condition{}
	for _, c := range r.branch.Conditions {
		switch {
		case c.Test != nil:
		case c.Pattern == nil || c.Quantifier == program.Some:
			r.refusef(c.Span, "OPS5 can negate only one pattern at a time, so it cannot express %s", r.excerpt(c.Span))
		case c.Quantifier == program.None:
			r.negation(c.Pattern)
		default:
			// What can be worked out before the pattern is, so that its fields can be compared with that.
			for i, test := range tests {
				tests[i] = r.lookUpKnown(test)
			}
			patterns[c] = r.pattern(c.Pattern, false)
			tests = slices.DeleteFunc(tests, func(test *program.Operation) bool {
				if !r.knows(test) {
					return false
				}
				r.attach(r.lookUpKnown(test), nil)
				return true
			})
		}
	}
	for _, test := range tests {
		r.attach(test, nil)
	}
	lines := []string{r.level(strconv.FormatInt(salience(rule), 10))}
	numbers := map[*condition]int{}
	for _, c := range r.conditions {
		if lines = append(lines, c.String()); !c.negated {
			numbers[c] = len(numbers) + 2
		}
	}
	actions := r.actions(rule, func(c *program.Condition) int { return numbers[patterns[c]] })
	return production(r.name, lines, actions) + r.fillers
}

func (r *ops5Rule) actions(rule *program.Rule, number func(*program.Condition) int) []string {
	var lines, removals []string
	for _, bind := range needed(rule, r.branch) {
		lines = append(lines, form("bind", r.variable(bind.Name), r.value(bind.Values[0])))
		r.vars[bind.Name] = r.vars.kinds(bind.Values[0])
	}
	ask := func(verb string, fact *program.Assert) string {
		c := r.classes[fact.Template]
		return form("make", c.element(r.request(verb, c), r.values(fact)))
	}
	for _, action := range rule.Actions {
		switch action := action.(type) {
		case *program.Assert:
			lines = append(lines, ask("add", action))
		case *program.Remove:
			if c := matched(r.branch, action); c != nil {
				lines = append(lines, form("remove", strconv.Itoa(number(c))))
			} else if r.asserted[action.Fact.Template] {
				removals = append(removals, ask("remove", action.Fact))
			}
		}
	}
	return append(lines, removals...) // the last request is served first
}

func (r *ops5Rule) values(fact *program.Assert) []string {
	var all []string
	for _, e := range arguments(fact) {
		all = append(all, r.value(e))
	}
	return all
}

// pattern adds the condition for a pattern, without its tests.
func (r *ops5Rule) pattern(p *program.Pattern, negated bool) *condition {
	c := &condition{class: r.classes[p.Template], negated: negated, terms: make([][]string, len(p.Slots))}
	for i, f := range fields(p) {
		for _, constraint := range f.Constraints {
			if constraint.Kind == program.Compound {
				r.refuseNesting(constraint.Span)
			} else {
				c.terms[i] = append(c.terms[i], r.value(r.lookUp(constraint.Expr)))
			}
		}
	}
	for i, f := range fields(p) {
		r.vars.bind(f, r.kinds[p.Template][i])
		if f.Var != "" {
			r.bind(f.Var, c, i)
		}
	}
	r.conditions = append(r.conditions, c)
	return c
}

func (r *ops5Rule) bind(name string, c *condition, field int) {
	c.terms[field] = append(c.terms[field], r.variable(name))
	if _, bound := r.sites[name]; !bound {
		r.bound++
		r.sites[name] = site{c, field, r.bound}
	}
}

// negation adds a negated condition for each way in which a pattern's tests can hold.
func (r *ops5Rule) negation(p *program.Pattern) {
	inner := maps.Clone(r.vars)
	for i, f := range fields(p) {
		inner.bind(f, r.kinds[p.Template][i])
	}
	for _, tests := range r.cases(&program.Operation{At: program.At{Span: p.Span}, Op: program.And, Args: p.Tests}, true, inner) {
		for i, test := range tests {
			tests[i] = r.lookUpKnown(test)
		}
		c := r.pattern(p, true)
		for _, test := range tests {
			r.attach(test, c)
		}
		for name, at := range r.sites {
			if at.condition == c {
				delete(r.sites, name)
				delete(r.vars, name)
				delete(r.names.given, name) // an OPS5 in Lisp wants a new name for a new variable
			}
		}
	}
}

var (
	ops5Signs = map[program.Operator]string{
		program.Eq: "=", program.Ne: "<>", program.Lt: "<", program.Le: "<=", program.Gt: ">", program.Ge: ">=",
	}
	mirrors = map[program.Operator]program.Operator{
		program.Eq: program.Eq, program.Ne: program.Ne, program.Lt: program.Gt, program.Gt: program.Lt, program.Le: program.Ge, program.Ge: program.Le,
	}
)

// attach puts a comparison on the field of the variable that is bound last, which must be in negated if that is not nil.
func (r *ops5Rule) attach(test *program.Operation, negated *condition) {
	order := func(e program.Expr) int {
		if v, ok := e.(*program.Var); ok {
			return r.sites[v.Name].order
		}
		return 0
	}
	op, x, y := test.Op, test.Args[0], test.Args[1]
	if order(y) > order(x) {
		op, x, y = mirrors[op], y, x
	}
	v, isVar := x.(*program.Var)
	_, computed := y.(*program.Operation)
	if !isVar || computed || order(x) == 0 || negated != nil && r.sites[v.Name].condition != negated {
		r.refusef(test.Span, "OPS5 can only compare a field of a pattern with a value, so it cannot express %s here", r.excerpt(test.Span))
		return
	}
	at := r.sites[v.Name]
	at.terms[at.field] = append(at.terms[at.field], ops5Signs[op]+" "+r.value(y))
}
