package lfa

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/engine/internal/wording"
)

// A factor is a predicate, a proposition or a variable, as a schema tells them apart.
type factor struct {
	name  string
	arity int
}

func (f factor) String() string {
	if f.arity == 0 {
		return wording.Short(f.name)
	}
	return wording.Short(f.name + "(" + strings.Repeat("_,", f.arity-1) + "_)")
}

func factorOf(n *node) factor { return factor{n.text, len(n.args)} }

// A signature identifies a type of fact.
type signature struct {
	factor
	role program.Role
}

// A resolver turns statements into items.
type resolver struct {
	reader
	*report
	made    []program.Item // the templates that are new in this text
	symbols value.Interner
	asked   []*program.Pattern // for certainty factors
	given   map[*program.Template]bool
}

// A schema is the heading of a rule set, looked up.
type schema struct {
	number     string
	premises   []*node // without their negations
	negated    map[factor]bool
	needed     map[factor]bool
	conclusion factor
	rules      int // lowered so far
}

func (s *schema) has(f factor) bool { return s.needed[f] || s.negated[f] || f == s.conclusion }

func (r *resolver) resolve(sets []*ruleSet, statements []*statement) []program.Item {
	r.findVariables(sets, statements)
	schemata, numbers := map[*ruleSet]*schema{}, map[string]source.Span{}
	for _, set := range sets {
		if first, ok := numbers[set.number.text]; ok {
			r.errorf(set.number.span, "there is already a rule set %s, at %s", wording.Short(set.number.text), r.set.Position(first))
		}
		numbers[set.number.text] = set.number.span
		schemata[set] = r.schema(set)
	}
	var items []program.Item
	var facts *program.Facts
	for _, s := range statements {
		switch {
		case r.full() || s.set != nil && schemata[s.set] == nil:
		case s.set != nil || s.antecedents != nil:
			items = append(items, r.rule(s, schemata[s.set]))
		case facts == nil:
			facts = &program.Facts{Definition: definition("facts", s.span)}
			items = append(items, facts)
			fallthrough
		default:
			facts.Facts = append(facts.Facts, r.factScope().conclusions(s.conclusions)...)
		}
	}
	return append(r.made, items...)
}

func definition(name string, at source.Span) program.Definition {
	return program.Definition{Name: name, Module: program.Main, Span: at}
}

// findVariables tells variables from propositions: they are given a value somewhere,
// or a rule computes with them or compares them.
func (r *resolver) findVariables(sets []*ruleSet, statements []*statement) {
	named := map[*ruleSet]map[string]bool{}
	for _, set := range sets {
		named[set] = map[string]bool{}
		for _, n := range set.premises {
			named[set][n.text] = n.bare()
		}
	}
	for _, s := range statements {
		var visit func(n *node, operand bool)
		visit = func(n *node, operand bool) {
			if n.bare() && operand && named[s.set][n.text] {
				r.valued[n.text] = true
			}
			for i, arg := range n.args {
				symbol := n.kind == relation && i == 1 && !isOrdering(n.text) && !isCapital(arg.text)
				visit(arg, !symbol && (n.kind == arithmetic || n.kind == relation || operand && functions[n.text].most > 0))
			}
		}
		for _, n := range slices.Concat(s.antecedents, s.conclusions) {
			visit(n, false)
		}
		for _, n := range s.conclusions {
			if n.assigns() && n.args[0].bare() {
				r.valued[n.args[0].text] = true
			}
		}
	}
}

// schema returns nil for a heading with errors.
func (r *resolver) schema(set *ruleSet) *schema {
	if set.conclusion == nil {
		return nil
	}
	s, errors := &schema{number: set.number.text, negated: map[factor]bool{}, needed: map[factor]bool{}}, r.errors
	if len(set.premises) > maxItems {
		r.errorf(set.number.span, "a schema may have %d premises; split this one", maxItems)
	}
	for _, n := range set.premises {
		senses := s.needed
		if n.kind == negation {
			n, senses = n.args[0], s.negated
		}
		r.checkFactor(n)
		s.premises, senses[factorOf(n)] = append(s.premises, n), true
		if f := factorOf(n); s.needed[f] && s.negated[f] {
			r.errorf(n.span, "a schema cannot have both %s and not(%[1]s); if one rule needs both, name only %[1]s", f)
		}
	}
	r.checkFactor(set.conclusion)
	if s.conclusion = factorOf(set.conclusion); r.errors > errors {
		return nil
	} else if set.rules == 0 {
		r.errorf(set.number.span, "rule set %s has a schema but no rule; a number starts a schema, and its rules follow without one", wording.Short(s.number))
	}
	return s
}

func (r *resolver) checkFactor(n *node) {
	switch {
	case n.certainty():
		r.errorf(n.span, "a schema names a factor, and its rules may then use or give its CF; write %s", r.quote(n.args[0]))
	case n.kind != name || n.text == "_":
		r.errorf(n.span, "a schema only names factors, such as parent(_,_) or width; tests and values go in the rules below it")
	}
}

func (r *resolver) quote(n *node) string {
	return wording.Short(strings.Join(strings.Fields(r.set.Text(n.span)), " "))
}

// template returns the type of the facts that are a factor's data, or its certainty factors.
func (r *resolver) template(n *node, certainty bool) *program.Template {
	key := signature{factor: factorOf(n)}
	t := &program.Template{Definition: definition(n.text, n.span), Notation: program.Term, Slots: make([]program.Slot, len(n.args))}
	switch {
	case certainty:
		key.role, t.Of, t.Slots = program.Certainty, r.template(n, false), append(t.Slots, program.Slot{Name: "CF"})
		t.Name = "CF(" + n.text + ")"
	case n.bare() && r.valued[n.text]:
		key.role, t.Slots = program.Variable, []program.Slot{{Name: "value"}}
	case n.bare():
		key.role = program.Proposition
	}
	if known := r.templates[key]; known != nil {
		return known
	}
	plain, variable := r.templates[signature{factor{n.text, 1}, program.Predicate}], r.templates[signature{factor{n.text, 0}, program.Variable}]
	if key.role == program.Variable && plain != nil || key == (signature{factor{n.text, 1}, program.Predicate}) && variable != nil {
		r.errorf(n.span, "%s cannot be both a variable and a predicate of one object; write %[1]s = … everywhere, or rename one", wording.Short(n.text))
	}
	t.Role, r.templates[key], r.made = key.role, t, append(r.made, t)
	return t
}

// checkCertainties warns of a rule that waits for a certainty factor which nothing gives.
func (r *resolver) checkCertainties() {
	for _, p := range r.asked {
		if !r.given[p.Template] && r.errors == 0 {
			r.given[p.Template] = true
			r.warnf(p.Span, "no fact or rule gives %s, so this rule waits for it; for what is certain, add the fact %[1]s = 1", wording.Short(p.Template.Name))
		}
	}
}

func (r *resolver) rule(s *statement, heading *schema) *program.Rule {
	rule := &program.Rule{Definition: definition("", s.span), Text: s.text}
	if heading == nil {
		r.loose++
		rule.Name = "R" + strconv.Itoa(r.loose)
	} else {
		heading.rules++
		rule.Name = "R" + heading.number + "." + strconv.Itoa(heading.rules)
	}
	if len(s.antecedents)+len(s.conclusions) > maxItems {
		r.errorf(s.span, "a rule may have %d antecedents and conclusions; split this one", maxItems)
		return rule
	}
	scope := &scope{resolver: r, schema: heading, rule: true, vars: map[string]binding{}, used: map[factor]bool{}}
	rule.Branches = []*program.Branch{scope.branch(s, rule)}
	// What a rule means also depends on its schema, and on which names are variables.
	for _, c := range rule.Branches[0].Conditions {
		if p := c.Pattern; p != nil {
			rule.Text += p.Template.Name + "/" + strconv.Itoa(len(p.Template.Slots)) + " "
		}
	}
	return rule
}

// checkPremise holds a factor that a rule uses against its schema.
func (s *scope) checkPremise(n *node, negated bool) {
	f, h := factorOf(n), s.schema
	switch {
	case h == nil:
	case !h.has(f):
		hint := "add it there"
		if near := source.Nearest(f.String(), maps.Keys(h.names())); near != "" {
			hint = "did you mean " + near + "?"
		}
		s.errorf(n.span, "%s is not among the premises in the schema of rule set %s; %s", f, wording.Short(h.number), hint)
	case !negated && h.negated[f]:
		s.errorf(n.span, "the schema of rule set %s has not(%s), so a rule that needs %[2]s belongs in a rule set of its own", wording.Short(h.number), f)
	case negated && h.needed[f] && !s.used[f]:
		s.errorf(n.span, "the schema of rule set %s needs %s, so a rule with only not(%[2]s) belongs in a rule set of its own", wording.Short(h.number), f)
	}
	s.used[f] = s.used[f] || !negated
}

func (s *schema) names() map[string]bool {
	names := map[string]bool{s.conclusion.String(): true}
	for _, n := range s.premises {
		names[factorOf(n).String()] = true
	}
	return names
}
