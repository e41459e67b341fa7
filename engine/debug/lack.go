package debug

import (
	"fmt"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/debug/internal/fit"
	"github.com/retescope/retescope/engine/debug/internal/supply"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/engine/internal/wording"
)

// This file words why no fact fits a pattern.

func (e *enquiry) wordLack(l *lack) (text string, causes []Explanation) {
	t := l.pattern.Template
	fitting := len(fit.New(e.world()).Alone(l.pattern))
	switch {
	case len(e.named(t.Name)) == 0 && supply.IsComparison(l.pattern) && len(l.makers) == 0:
		return "That is a pattern, not a comparison: it looks for a fact that starts with " + code(t.Name) +
			". To compare, write " + code("(test "+e.excerpt(l.pattern.Span)+")") + ".", nil
	case len(l.nearest) > 0 && fitting > 0:
		text = "On its own " + wording.Agree(fitting, "fact fits", "facts fit") + " it, but none agrees with the conditions before it. The nearest is " + e.miss(l.nearest[0])
	case len(l.nearest) > 0:
		text = "No fact fits. The nearest is " + e.miss(l.nearest[0])
	case len(e.factsOf(t)) > 0:
		text = "No fact comes near it."
	case l.namesake != nil && l.namesake.Type.Name == t.Name:
		text = "It means the " + code(t.Name) + " of module " + code(t.Module) + ", but " + factLink(l.namesake) +
			" belongs to " + code(l.namesake.Type.Module) + ". Is an import missing?"
	case l.namesake != nil:
		text = "There is no " + code(t.Name) + " fact, but there is " + factLink(l.namesake) + ". Is one of the names misspelt?"
	default:
		text = "There is no " + code(t.Name) + " fact."
	}
	for i, m := range l.nearest {
		if i == 0 {
			text += likelyMistake(m)
		} else {
			causes = append(causes, say("Also near is "+e.miss(m)))
		}
	}
	if l.gone != nil {
		text += " " + factLink(l.gone) + " did fit, but " + e.removal(l.gone) + "."
	}
	if len(l.makers) == 0 {
		return text + e.noMaker(l, fitting), causes
	}
	var names []string
	for _, m := range l.makers[:min(len(l.makers), mostReasons)] {
		names = append(names, ruleLink(m.rule))
	}
	if more := len(l.makers) - mostReasons; more > 0 {
		names = append(names, wording.Agree(more, "more rule", "more rules"))
	}
	return text + " Such a fact could come from " + wording.List(names) + ".", append(causes, e.makers(l.makers))
}

func (e *enquiry) noMaker(l *lack, fitting int) string {
	switch {
	case l.initial != nil && fitting == 0 && l.gone == nil:
		return " No rule asserts such a fact, but " + e.quote(l.initial.Span) + " may be one."
	case l.open:
		return " No rule asserts such a fact, unless from text or from a file."
	default:
		return " No rule asserts such a fact."
	}
}

// makers explains the rules that could make a fact.
func (e *enquiry) makers(all []maker) Explanation {
	return e.lazily(say("What could assert it, and why it has not:"), func(e *enquiry) (parts []Explanation) {
		for _, m := range all[:min(len(all), mostListed)] {
			if slices.Contains(e.net.rules, m.rule) {
				parts = append(parts, e.whyNot(m.rule, "By "+e.quote(m.source.Span)+": "))
			}
		}
		if more := len(all) - mostListed; more > 0 {
			parts = append(parts, say("And "+wording.Agree(more, "more rule", "more rules")+"."))
		}
		return parts
	})
}

// miss words a near fact and what is wrong with it.
func (e *enquiry) miss(m fit.Miss) string {
	var clauses []string
	for _, d := range m.Differences {
		clauses = append(clauses, e.difference(d, m.Fact))
	}
	return factLink(m.Fact) + ": " + strings.Join(clauses, "; ") + "."
}

func likelyMistake(m fit.Miss) string {
	for _, d := range m.Differences {
		switch fit.Liken(d.Want, d.Got) {
		case fit.ByType:
			return " Values of different types are never equal."
		case fit.BySpelling:
			return " Is one of them misspelt?"
		case fit.Unlike:
		}
	}
	return ""
}

func (e *enquiry) difference(d fit.Difference, f *memory.Fact) string {
	place := d.Place.String()
	has := place + " is " + contrast(d.Got, d.Want)
	switch d.Kind {
	case fit.Value:
		if _, literal := d.Expr.(*program.Const); !literal && len(program.Variables(d.Expr)) > 0 {
			return has + " where " + e.quote(d.Constraint.Span) + " asks for " + contrast(d.Want, d.Got)
		}
		return has + " where " + contrast(d.Want, d.Got) + " is wanted"
	case fit.Variable:
		from := "earlier in the same fact"
		if d.Binding.Fact.ID != f.ID {
			from = "in " + factLink(d.Binding.Fact)
		}
		return has + ", but " + code(program.Spell(d.Binding.Name)) + " is " + contrast(d.Want, d.Got) + " " + from
	case fit.Length:
		return lengthDifference(d)
	case fit.Constraint:
		if d.Constraint.Kind == program.Satisfies && !d.Constraint.Not {
			return has + ", and " + e.falsehood(d.Expr, d.Vars)
		}
		return has + ", which " + e.quote(d.Constraint.Span) + " does not allow" + valuesOf([]program.Expr{d.Expr}, d.Vars)
	default:
		return e.falsehood(d.Expr, d.Vars)
	}
}

func lengthDifference(d fit.Difference) string {
	subject, got, want := "it", len(d.Got.Items()), fit.Singles(d.Fields)
	if d.Place != (fit.Place{}) {
		subject = d.Place.String()
	}
	text := subject + " has " + wording.Count(got, "field") + " where the pattern has "
	if want < len(d.Fields) {
		text += "at least "
	}
	switch text += fmt.Sprint(want); want - got {
	case 1:
		return text + ", which is one too many"
	case -1:
		return text + ", which is one too few"
	default:
		return text
	}
}

// falsehood words a test that fails: "3 > 5 is false, with ?x = 3".
func (e *enquiry) falsehood(test program.Expr, vars fit.Bindings) string {
	filled := program.Format(test, func(name string) string {
		if b := vars.Find(name); b != nil {
			return brief(b.Value)
		}
		return program.Spell(name)
	})
	text := code(filled) + " is false" + valuesOf([]program.Expr{test}, vars)
	var globals []string
	var operands []value.Value
	program.Walk(test, func(x program.Expr) bool {
		switch x := x.(type) {
		case *program.GlobalVar:
			name := x.Global.FullName()
			operands = append(operands, e.global(name, e.at))
			if clause := code(globalName(name)) + " is " + code(brief(e.global(name, e.at))); !slices.Contains(globals, clause) {
				globals = append(globals, clause)
			}
		case *program.Const:
			operands = append(operands, x.Value)
		case *program.Var:
			if b := vars.Find(x.Name); b != nil {
				operands = append(operands, b.Value)
			}
		}
		return true
	})
	if len(globals) > 0 {
		text += ", where " + wording.List(globals)
	}
	if len(operands) == 2 && fit.Liken(operands[0], operands[1]) == fit.ByType {
		text += " (one is " + contrast(operands[0], operands[1]) + " and the other " + contrast(operands[1], operands[0]) + ")"
	}
	return text
}

// valuesOf words the variables of some expressions: " with ?x = 3".
func valuesOf(expressions []program.Expr, vars fit.Bindings) string {
	names := program.Variables(&program.Block{Body: expressions})
	return withValues(vars, func(name string) bool { return slices.Contains(names, name) })
}

// usedValues words the variables that a condition takes from those before it.
func usedValues(c *program.Condition, vars fit.Bindings) string { return withValues(vars, c.Mentions) }

func withValues(vars fit.Bindings, wanted func(name string) bool) string {
	var bindings []Binding
	for _, b := range vars {
		if wanted(b.Name) && (&network.Var{Name: b.Name}).Written() {
			bindings = append(bindings, Binding{program.Spell(b.Name), spell(b.Value)})
		}
	}
	return with(bindings)
}

func factLinks(facts []*memory.Fact) string {
	var links []string
	for _, f := range facts[:min(len(facts), mostListed)] {
		links = append(links, factLink(f))
	}
	if more := len(facts) - mostListed; more > 0 {
		links = append(links, fmt.Sprint(more, " more"))
	}
	return wording.List(links)
}

// numberLink is a short link to a fact.
func numberLink(f *memory.Fact) string {
	return linked(Link{Fact: f.Whole().Step}, code(factName(f.ID)))
}
