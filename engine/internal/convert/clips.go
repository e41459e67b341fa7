package convert

// A term becomes an ordered fact, and CLIPS's working memory is a set like the notation's.
// A nested term is written out between braces: f(x, g(y)) is f { x g { y } }. Where a field
// may hold one, its variable is a multifield that is tested to be exactly one term.
// Each variable then takes at most one term, so a pattern fits a fact in only one way.

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
)

type clipsWriter struct {
	*subject
	relations *names
	// mixed has the names that types of several lengths share, if any of them holds a nested term.
	mixed map[string]bool
	calls map[string]bool // the helpers in use
}

// reserved are the names that CLIPS does not allow at the start of a pattern or a fact.
var reserved = strings.Fields("and or not test exists forall logical declare object initial-fact")

func newCLIPS(s *subject) *clipsWriter {
	w := &clipsWriter{subject: s, relations: newNames(false, reserved...), mixed: map[string]bool{}, calls: map[string]bool{}}
	arities := s.arities()
	for _, t := range s.types {
		if name := w.relations.of(t.Name); name != t.Name {
			s.warnf(t.Span, "CLIPS cannot start a fact with %s, so it becomes %s", t.Name, name)
		}
		if arities[t.Name] > 1 && s.nests(t) {
			w.mixed[t.Name] = true
		}
	}
	return w
}

func (w *clipsWriter) write(rules []*program.Rule) string {
	var body strings.Builder
	if len(w.facts) > 0 {
		body.WriteString("\n(deffacts initial")
		for _, fact := range w.facts {
			body.WriteString("\n   " + w.newRule().fact(fact))
		}
		body.WriteString(")\n")
	}
	ruleNames := newNames(false)
	for _, rule := range rules {
		for i, b := range rule.Branches {
			name := ruleNames.fresh(branchName(rule, i, len(rule.Branches)))
			w.origins[name] = rule
			body.WriteString("\n" + w.newRule().write(name, rule, b))
		}
	}
	return w.preamble() + body.String()
}

func (w *clipsWriter) preamble() string {
	var text strings.Builder
	text.WriteString(w.heading() + "; In CLIPS: (load FILE), (reset), (run), (facts).\n")
	for _, t := range w.types {
		if len(t.Slots) > 0 && t.Slots[0].Name != "" {
			var slots []string
			for _, slot := range t.Slots {
				slots = append(slots, strings.ToUpper(slot.Name))
			}
			text.WriteString("; The fields of " + t.Name + ": " + form(w.relations.of(t.Name), slots...) + "\n")
		}
	}
	if strategy := w.Strategy; strategy != program.Depth {
		if strategy == program.FIFO {
			strategy = program.Breadth
		}
		text.WriteString("\n; A file of constructs cannot hold a command, so a global sets the strategy.\n" +
			"(defglobal ?*old-strategy* = (set-strategy " + strategy.String() + "))\n")
	}
	for _, name := range slices.Sorted(maps.Keys(w.calls)) {
		text.WriteString("\n" + helpers[name])
	}
	return text.String()
}

func (w *clipsWriter) image(t *program.Template, slots []value.Value) (string, []value.Value) {
	var flat []value.Value
	for _, v := range slots {
		flat = flatten(flat, v)
	}
	return w.relations.of(t.Name), flat
}

func (*clipsWriter) content(f *memory.Fact) []value.Value { return f.Slots }

var openBrace, closeBrace = value.Symbol("{"), value.Symbol("}")

func flatten(flat []value.Value, v value.Value) []value.Value {
	if v.Kind() != value.KindTerm {
		return append(flat, v)
	}
	flat = append(flat, value.Symbol(v.Text()), openBrace)
	for _, arg := range v.Items() {
		flat = flatten(flat, arg)
	}
	return append(flat, closeBrace)
}

// A clipsRule writes one branch of a rule.
type clipsRule struct {
	*clipsWriter
	names *names
	vars  scope // a variable that may be a term is a multifield
	// segmented is set once the present pattern has a multifield.
	segmented bool
}

func (w *clipsWriter) newRule() *clipsRule {
	return &clipsRule{clipsWriter: w, names: newNames(false), vars: scope{}}
}

func (r *clipsRule) write(name string, rule *program.Rule, b *program.Branch) string {
	var lines []string
	if n := salience(rule); n != 0 {
		lines = append(lines, "(declare (salience "+strconv.FormatInt(n, 10)+"))")
	}
	addresses := map[*program.Condition]string{}
	for _, action := range rule.Actions {
		if removal, ok := action.(*program.Remove); ok {
			addresses[matched(b, removal)] = ""
		}
	}
	for i, c := range b.Conditions {
		written := r.condition(c, false)
		if _, removed := addresses[c]; removed {
			addresses[c] = "?" + r.names.fresh("f"+strconv.Itoa(i+1))
			written[0] = addresses[c] + " <- " + written[0]
		}
		lines = append(lines, written...)
	}
	lines = append(lines, "=>")
	for _, bind := range needed(rule, b) {
		e := bind.Values[0]
		text := r.fields(e)
		if _, plain := e.(*program.Var); r.vars.kinds(e)&terms != 0 && !plain {
			text = form("create$", text)
		}
		lines, r.vars[bind.Name] = append(lines, form("bind", "?"+r.names.of(bind.Name), text)), r.vars.kinds(e)
	}
	for _, action := range rule.Actions {
		switch action := action.(type) {
		case *program.Assert:
			lines = append(lines, form("assert", r.fact(action)))
		case *program.Remove:
			if c := matched(b, action); c != nil {
				lines = append(lines, form("retract", addresses[c]))
			} else if r.asserted[action.Fact.Template] {
				fact := r.fact(action.Fact)
				lines = append(lines, r.call("retract-fact", fact[1:len(fact)-1]))
			}
		}
	}
	return "(defrule " + name + "\n   " + strings.Join(lines, "\n   ") + ")\n"
}

func (r *clipsRule) fact(fact *program.Assert) string {
	var words []string
	for _, e := range arguments(fact) {
		words = append(words, r.fields(e))
	}
	return form(r.relations.of(fact.Template.Name), words...)
}

// condition returns the conditional elements for one condition.
func (r *clipsRule) condition(c *program.Condition, nested bool) []string {
	if c.Test != nil {
		return []string{form("test", r.test(c.Test))}
	}
	if c.Quantifier == program.Each {
		return r.pattern(c.Pattern, false)
	}
	outer := r.vars
	r.vars = maps.Clone(outer)
	var content []string
	if c.Pattern != nil {
		content = r.pattern(c.Pattern, true)
	}
	for _, inner := range c.Group {
		content = append(content, r.condition(inner, true)...)
	}
	r.vars = outer
	if c.Quantifier == program.Some && !nested {
		return []string{form("exists", content...)}
	}
	negation := form("not", conjunction(content))
	if c.Quantifier == program.Some { // CLIPS 6.30 mismatches an exists within a not
		negation = form("not", form("and", negation, "(test (eq 1 1))"))
	}
	return []string{negation}
}

func conjunction(parts []string) string {
	if len(parts) == 1 {
		return parts[0]
	}
	return form("and", parts...)
}

// pattern returns a pattern and its tests, which it moves into its last field if it is to stand alone and can.
func (r *clipsRule) pattern(p *program.Pattern, alone bool) []string {
	var words, tests []string
	r.segmented = false
	for i, f := range fields(p) {
		kinds := r.kinds[p.Template][i]
		if r.mixed[p.Template.Name] {
			kinds |= terms
		}
		if r.nests(p.Template) { // CLIPS tries a field on braces too, before it finds that the rest does not fit
			kinds |= value.Symbols
		}
		words = append(words, r.field(f, kinds))
	}
	for _, e := range p.Tests {
		if last := len(words) - 1; alone && last >= 0 && len(words[last]) > 1 && strings.ContainsRune("?$", rune(words[last][0])) {
			words[last] += "&:" + r.test(e)
		} else {
			tests = append(tests, form("test", r.test(e)))
		}
	}
	return append([]string{form(r.relations.of(p.Template.Name), words...)}, tests...)
}

// field writes a field that may hold values of some kinds.
func (r *clipsRule) field(f program.Field, kinds value.Kinds) string {
	if len(f.Constraints) == 0 {
		if f.Var == "" && kinds&terms == 0 {
			return "?"
		}
		return r.variable(f.Var, kinds)
	}
	c := f.Constraints[0]
	if c.Kind == program.Compound {
		r.noteNesting(c.Span)
		words := []string{c.Functor, "{"}
		for _, arg := range c.Args {
			words = append(words, r.field(arg, value.Anything))
		}
		return strings.Join(append(words, "}"), " ")
	}
	switch e := c.Expr.(type) {
	case *program.Const:
		return r.fields(e)
	case *program.Var:
		return r.variable(e.Name, kinds)
	case *program.Operation:
		if len(r.guards(nil, e)) == 0 && !r.segmented { // after a multifield, CLIPS 6.30 compares the wrong field
			return "=" + r.value(e)
		}
	}
	name := r.unnamed()
	return r.variable(name, kinds) + "&:" + r.test(&program.Operation{Op: program.Eq, Args: []program.Expr{&program.Var{Name: name}, c.Expr}})
}

// unnamed makes up a variable for a field that has none.
func (r *clipsRule) unnamed() string {
	name := "#field" + strconv.Itoa(len(r.names.given))
	r.names.given[name] = r.names.fresh("any")
	return name
}

func (r *clipsRule) variable(name string, kinds value.Kinds) string {
	if name == "" {
		name = r.unnamed()
	}
	_, bound := r.vars[name]
	if !bound {
		r.vars[name] = kinds
	}
	// A pattern's own tests may see this field's value before the join has compared it.
	r.vars[name] |= kinds &^ terms
	r.segmented = r.segmented || r.vars[name]&terms != 0
	text := "?" + r.names.of(name)
	switch {
	case r.vars[name]&terms == 0:
		return text
	case bound:
		return "$" + text
	default:
		return "$" + text + "&:" + r.call("is-term", text)
	}
}

func (w *clipsWriter) noteNesting(at source.Span) {
	w.warnOnce(at, "CLIPS has no nested terms, so each is written out between braces: f(x, y) becomes f { x y }")
}
