package lfa

// A rule becomes a sequence of conditions, whatever the order of its antecedents:
//
//  1. a pattern for each predicate, and for each variable and CF(…) that it mentions;
//  2. an existence test for each premise of its schema that it does not mention, since
//     a body fires only if there are data for the whole schema;
//  3. its negations, in which new logic variables are local.
//
// "X = …" defines a logic variable that no pattern binds, and is substituted where that
// is used. Other relations go to the pattern that binds the last of their variables.

import (
	"maps"
	"slices"
	"strconv"

	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/wording"
)

// A binding says where a variable gets its value.
type binding struct {
	pattern int          // the index of the last pattern that it needs
	expr    program.Expr // what stands for it, if an equation defines it
	size    int          // of expr
}

// A scope lowers one rule, or some facts.
type scope struct {
	*resolver
	schema *schema // nil outside a rule set
	rule   bool
	vars   map[string]binding
	used   map[factor]bool // without negation

	patterns []*program.Pattern
	sought   []*node // relations that came from expressions among a pattern's objects
	needs    int     // the last pattern that the expression being lowered needs
	size     int     // of that expression
}

// neutral returns the name of a variable in the neutral program.
func neutral(name string) string {
	if name[0] == '#' {
		return name // made up here
	}
	return program.Unmarked + name
}

func (r *resolver) factScope() *scope { return &scope{resolver: r} }

func (s *scope) branch(text *statement, rule *program.Rule) *program.Branch {
	var tests, negations []*node
	for _, n := range text.antecedents {
		switch {
		case n.kind == name:
			s.positive(n)
		case n.kind == negation && n.args[0].kind == name:
			negations = append(negations, n)
		default:
			tests = append(tests, n)
		}
	}
	for _, n := range slices.Concat(text.antecedents, text.conclusions) {
		if n.assigns() && slices.Contains(text.conclusions, n) {
			n = n.args[1]
		}
		s.fetch(n, false)
	}
	b := new(program.Branch)
	for _, n := range s.define(append(tests, s.sought...)) {
		s.needs, s.size = 0, 0
		test := s.test(n)
		if s.checkSize(n); len(s.patterns) == 0 {
			b.Conditions = append(b.Conditions, &program.Condition{Test: test, Span: n.span})
		} else {
			s.patterns[s.needs].Tests = append(s.patterns[s.needs].Tests, test)
		}
	}
	for _, p := range s.patterns {
		b.Conditions = append(b.Conditions, &program.Condition{Pattern: p, Span: p.Span})
	}
	b.Conditions = append(b.Conditions, s.unmentioned()...)
	for _, n := range negations {
		b.Conditions = append(b.Conditions, &program.Condition{Quantifier: program.None, Pattern: s.negative(n.args[0]), Span: n.span})
	}
	b.Specificity = len(b.Conditions) + len(tests)
	for _, fact := range s.conclusions(text.conclusions) {
		rule.Actions = append(rule.Actions, fact)
	}
	return b
}

func (s *scope) unmentioned() (conditions []*program.Condition) {
	if s.schema == nil {
		return nil
	}
	for _, n := range s.schema.premises {
		if f := factorOf(n); s.schema.needed[f] && !s.used[f] {
			p := &program.Pattern{Template: s.template(n, false), Span: n.span}
			conditions = append(conditions, &program.Condition{Quantifier: program.Some, Pattern: p, Span: n.span})
		}
	}
	return conditions
}

// isAssertion reports whether a name can stand as a condition or a conclusion, and says why not.
func (s *scope) isAssertion(n *node) bool {
	switch {
	case n.certainty():
		s.errorf(n.span, "a certainty factor is a number; compare it or give it a value, as in %s = 0.8", s.quote(n))
	case n.kind != name:
		s.errorf(n.span, "this is a value, but a predicate such as parent(X, Y) or a relation such as X > 0 is needed here")
	case s.isLogic(n):
		s.errorf(n.span, "%s starts with a capital or _, so it is a logic variable and cannot stand alone; "+
			"a factor starts with a small letter, or is named in the schema", wording.Short(n.text))
	default:
		return true
	}
	return false
}

func (s *scope) positive(n *node) {
	switch {
	case !s.isAssertion(n):
	case s.isVariable(n):
		s.fetch(n, true)
	default:
		s.checkPremise(n, false)
		s.add(s.template(n, false), n.args, "", n.span)
	}
}

// add adds a pattern with some objects and then, if it has a name, a value.
func (s *scope) add(t *program.Template, objects []*node, valueName string, at source.Span) *program.Pattern {
	p := s.pattern(t, objects, at, func(n *node) program.Field {
		hidden := &node{kind: name, text: "#" + strconv.Itoa(len(s.sought)), span: n.span}
		s.vars[hidden.text] = binding{pattern: len(s.patterns)}
		s.sought = append(s.sought, &node{kind: relation, text: "=", args: []*node{hidden, n}, span: n.span})
		return program.Field{Var: hidden.text, Span: n.span}
	})
	if valueName != "" {
		s.vars[valueName] = binding{pattern: len(s.patterns)}
		p.Slots = append(p.Slots, program.SlotPattern{Slot: len(objects), Fields: []program.Field{{Var: neutral(valueName), Span: at}}})
	}
	s.patterns = append(s.patterns, p)
	return p
}

// fetch adds a pattern for each variable and each certainty factor in n that has none yet.
func (s *scope) fetch(n *node, operand bool) {
	switch {
	case n.certainty():
		if _, known := s.vars[s.certaintyName(n)]; !known && s.isSubject(n) {
			subject := n.args[0]
			s.checkPremise(subject, false)
			s.asked = append(s.asked, s.add(s.template(subject, true), subject.args, s.certaintyName(n), n.span))
		}
	case s.isVariable(n) && (operand || s.schema != nil && s.schema.needed[factorOf(n)]):
		if _, known := s.vars[n.text]; !known {
			s.checkPremise(n, false)
			s.add(s.template(n, false), nil, n.text, n.span)
		}
	case n.kind != negation || !n.args[0].bare():
		for _, arg := range n.args {
			s.fetch(arg, n.kind == arithmetic || n.kind == relation || functions[n.text].most > 0)
		}
	}
}

// certaintyName names the variable that holds CF(…).
func (*scope) certaintyName(n *node) string { return "CF(" + spell(n.args[0]) + ")" }

func (s *scope) isSubject(cf *node) bool {
	if len(cf.args) != 1 || cf.args[0].kind != name || cf.args[0].certainty() || s.isLogic(cf.args[0]) {
		s.errorf(cf.span, "CF takes one factor, as in CF(fever) or CF(likes(X, Y))")
		return false
	}
	return true
}

func (s *scope) negative(n *node) *program.Pattern {
	if !s.isAssertion(n) {
		return &program.Pattern{Template: new(program.Template)}
	}
	s.checkPremise(n, true)
	outer := s.vars
	defer func() { s.vars = outer }()
	s.vars = maps.Clone(outer)
	s.size = 0
	defer s.checkSize(n)
	return s.pattern(s.template(n, false), n.args, n.span, s.equals)
}

func (s *scope) equals(n *node) program.Field {
	return program.Field{Span: n.span, Constraints: []program.Constraint{{Kind: program.Equals, Expr: s.object(n), Span: n.span}}}
}

// pattern lowers some objects, and leaves those that have to be computed to a function.
func (s *scope) pattern(t *program.Template, objects []*node, at source.Span, computed func(*node) program.Field) *program.Pattern {
	p := &program.Pattern{Template: t, Span: at}
	for i, n := range objects {
		p.Slots = append(p.Slots, program.SlotPattern{Slot: i, Fields: []program.Field{s.field(n, computed)}})
	}
	return p
}

func (s *scope) field(n *node, computed func(*node) program.Field) program.Field {
	f := program.Field{Span: n.span}
	switch known, bound := s.vars[n.text]; {
	case n.bare() && n.text == "_":
	case s.isLogic(n) && known.expr == nil:
		if f.Var = neutral(n.text); !bound {
			s.vars[n.text] = binding{pattern: len(s.patterns)}
		}
	case n.kind == literal || n.bare() && !s.isLogic(n) && !s.standsForValue(n):
		return s.equals(n)
	case n.kind == name && !n.bare() && !n.certainty() && functions[n.text].most == 0:
		c := program.Constraint{Kind: program.Compound, Functor: n.text, Span: n.span}
		for _, arg := range n.args {
			c.Args = append(c.Args, s.field(arg, computed))
		}
		f.Constraints = []program.Constraint{c}
	default:
		return computed(n)
	}
	return f
}

// maxSubstitution bounds an equation with those before it written out, which can double at each.
const maxSubstitution = 10_000

func (s *scope) checkSize(n *node) bool {
	if s.size > maxSubstitution {
		s.errorf(n.span, "with the equations before it written out, this has more than %d parts; compute it over several rules", maxSubstitution)
	}
	return s.size <= maxSubstitution
}

// define takes the equations that define a logic variable out of the tests.
func (s *scope) define(tests []*node) []*node {
	for before := -1; len(tests) != before; {
		before = len(tests)
		tests = slices.DeleteFunc(tests, func(n *node) bool {
			for i := 0; i < 2 && n.assigns(); i++ {
				if v, e := n.args[i], n.args[1-i]; v.bare() && v.text != "_" && s.lacks(v) && !s.lacks(e) {
					s.needs, s.size = 0, 0
					b := binding{expr: s.expr(e)}
					if b.pattern, b.size = s.needs, s.size; !s.checkSize(n) {
						b = binding{}
					}
					s.vars[v.text] = b
					return true
				}
			}
			return false
		})
	}
	return tests
}

// lacks reports whether n has a logic variable without a value.
func (s *scope) lacks(n *node) bool {
	_, known := s.vars[n.text]
	return s.isLogic(n) && !known || slices.ContainsFunc(n.args, s.lacks)
}

func (s *scope) conclusions(items []*node) (facts []*program.Assert) {
	for _, n := range items {
		s.size = 0
		if fact := s.conclusion(n); s.checkSize(n) && fact != nil {
			facts, s.given[fact.Template] = append(facts, fact), true
		}
	}
	return facts
}

func (s *scope) conclusion(n *node) *program.Assert {
	subject, certainty := n, false
	switch {
	case n.kind == negation:
		s.errorf(n.span, "not(…) cannot be concluded; it holds by itself of whatever is not concluded")
		return nil
	case n.assigns() && n.args[0].certainty():
		if !s.isSubject(n.args[0]) {
			return nil
		}
		subject, certainty = n.args[0].args[0], true
	case n.assigns() && n.args[0].bare():
		subject = n.args[0]
	case n.kind == relation:
		s.errorf(n.span, "a conclusion is a predicate, or gives a value to a variable or a CF, as in area = width * height")
		return nil
	case !s.isAssertion(n):
		return nil
	case s.isVariable(n):
		s.errorf(n.span, "%s is a variable, so it needs a value, as in %[1]s = 1", wording.Short(n.text))
	}
	if h := s.schema; h != nil && factorOf(subject) != h.conclusion {
		s.errorf(subject.span, "rule set %s concludes %s, not %s; start another rule set, or put facts after the word FACTS",
			wording.Short(h.number), h.conclusion, factorOf(subject))
	}
	fact := &program.Assert{At: program.At{Span: n.span}, Template: s.template(subject, certainty)}
	for i, object := range subject.args {
		fact.Slots = append(fact.Slots, program.SlotValue{Slot: i, Values: []program.Expr{s.object(object)}})
	}
	if n.assigns() {
		e := s.expr(n.args[1])
		if c, constant := e.(*program.Const); certainty && constant && (!c.Value.IsNumber() || c.Value.Float() < -1 || c.Value.Float() > 1) {
			s.warnf(c.Span, "a certainty factor is usually a number from -1 to 1")
		}
		fact.Slots = append(fact.Slots, program.SlotValue{Slot: len(subject.args), Values: []program.Expr{e}})
	}
	return fact
}
