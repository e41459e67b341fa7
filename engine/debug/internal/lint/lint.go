// Package lint finds likely mistakes in a program's rules, from its text alone.
package lint

import (
	"cmp"
	"slices"

	"github.com/retescope/retescope/engine/debug/internal/supply"
	"github.com/retescope/retescope/engine/debug/internal/syntax"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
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
	seen     map[*program.Pattern]bool // branches share them
	barren   map[*supply.Stock]bool    // the types that have been reported to have no facts
	// The pairs tried in search of a source, and in counting facts.
	work, counting int
}

// Check returns the warnings, in the order of the text.
func Check(p *program.Program) source.Diagnostics {
	l := &linter{
		Index: supply.New(p.Items), program: p,
		seen: map[*program.Pattern]bool{}, barren: map[*supply.Stock]bool{},
	}
	var rest source.Diagnostics
	for _, item := range p.Items {
		rule, ok := item.(*program.Rule)
		if !ok {
			continue
		}
		if len(l.warnings) >= mostWarnings {
			rest = source.Diagnostics{{Severity: source.Note, Span: rule.Span, Message: "there are many warnings, so the rules from here on were not checked"}}
			break
		}
		for _, b := range rule.Branches {
			if !l.contradiction(rule, b) {
				l.conditions(b.Conditions, false)
				l.product(rule, b)
			}
		}
	}
	slices.SortStableFunc(l.warnings, func(a, b source.Diagnostic) int {
		return cmp.Or(cmp.Compare(a.Span.File, b.Span.File), cmp.Compare(a.Span.Start, b.Span.Start))
	})
	return append(slices.CompactFunc(l.warnings, func(a, b source.Diagnostic) bool { return a.Span == b.Span }), rest...)
}

func (l *linter) conditions(conditions []*program.Condition, negated bool) {
	for _, c := range conditions {
		within := negated || c.Quantifier == program.None
		if l.conditions(c.Group, within); c.Pattern != nil && !l.seen[c.Pattern] {
			l.seen[c.Pattern] = true
			l.pattern(c.Pattern, within)
		}
	}
}

// text returns some of the program on one short line.
func (l *linter) text(span source.Span) string {
	const longest = 80
	text := []rune(syntax.OneLine(l.program.Language, l.program.Sources.Text(span)))
	if len(text) > longest {
		return string(text[:longest]) + "…"
	}
	return string(text)
}
