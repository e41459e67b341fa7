// Package lint finds likely mistakes in a program's rules, from its text alone.
package lint

import (
	"fmt"
	"slices"

	"github.com/retescope/retescope/engine/debug/internal/supply"
	"github.com/retescope/retescope/engine/debug/internal/syntax"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/wording"
)

const (
	mostWarnings = 100
	// allowance bounds the pairs of a pattern and a source that are tried. Beyond it patterns get the benefit of the doubt.
	allowance = 5_000_000
)

type linter struct {
	*supply.Index
	program  *program.Program
	warnings source.Diagnostics
	barren   map[*supply.Stock]bool // the types that have been reported to have no facts
	matched  map[*supply.Stock]bool // the types that some pattern asks for
	outcomes map[string]int         // the number of rules with some actions
	// The pairs tried in search of a source, and in counting facts.
	work, counting int
}

// Check returns the warnings, in the order of the text.
func Check(p *program.Program) source.Diagnostics {
	l := &linter{
		Index: supply.New(p.Items), program: p,
		barren:  map[*supply.Stock]bool{},
		matched: map[*supply.Stock]bool{}, outcomes: map[string]int{},
	}
	var rules []*program.Rule
	for _, item := range p.Items {
		if rule, ok := item.(*program.Rule); ok {
			rules = append(rules, rule)
			l.outcomes[outcome(rule)]++
			eachPattern(rule, func(p *program.Pattern, _ bool) { l.matched[l.Stock(p.Template)] = true })
		}
	}
	var rest source.Diagnostics
	for _, rule := range rules {
		if len(l.warnings) >= mostWarnings {
			rest = source.Diagnostics{{Severity: source.Note, Span: rule.Span, Message: "there are many warnings, so the rules from here on were not checked"}}
			break
		}
		for _, b := range rule.Branches {
			if !l.contradiction(rule, b) {
				l.product(rule, b)
			}
		}
		eachPattern(rule, func(p *program.Pattern, negated bool) { l.pattern(rule, p, negated) })
	}
	return append(slices.CompactFunc(l.warnings.Sorted(), func(a, b source.Diagnostic) bool { return a.Span == b.Span }), rest...)
}

// eachPattern visits each of a rule's patterns once, though its branches share them.
func eachPattern(rule *program.Rule, visit func(p *program.Pattern, negated bool)) {
	seen := map[*program.Pattern]bool{}
	var walk func([]*program.Condition, bool)
	walk = func(conditions []*program.Condition, negated bool) {
		for _, c := range conditions {
			within := negated || c.Quantifier == program.None
			if walk(c.Group, within); c.Pattern != nil && !seen[c.Pattern] {
				seen[c.Pattern] = true
				visit(c.Pattern, within)
			}
		}
	}
	for _, b := range rule.Branches {
		walk(b.Conditions, false)
	}
}

// outcome is equal for rules that do nothing but assert the same, and "" for other rules.
func outcome(rule *program.Rule) string {
	for _, action := range rule.Actions {
		if _, asserts := action.(*program.Assert); !asserts {
			return ""
		}
	}
	if len(rule.Actions) == 0 {
		return ""
	}
	return program.Signature(&program.Block{Body: rule.Actions}, program.Spell)
}

func (l *linter) notef(at source.Span, format string, args ...any) {
	l.warnings = append(l.warnings, source.Diagnostic{Severity: source.Note, Span: at, Message: fmt.Sprintf(format, args...)})
}

// text returns some of the program on one short line.
func (l *linter) text(span source.Span) string {
	const longest = 80
	return wording.Clip(syntax.OneLine(l.program.Language, l.program.Sources.Text(span)), longest)
}
