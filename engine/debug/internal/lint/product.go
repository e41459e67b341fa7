package lint

import (
	"slices"

	"github.com/retescope/retescope/engine/debug/internal/fit"
	"github.com/retescope/retescope/engine/internal/program"
)

// Joining unrelated patterns is common and mostly meant: a phase with the data, or
// every pair of something. It is reported only where the initial facts show that it
// is large, and smaller ones only if a later pattern would have avoided it.
const (
	avoidableProduct = 25
	hugeProduct      = 10_000
)

// product reports the first cross product of a branch that is worth it.
func (l *linter) product(rule *program.Rule, b *program.Branch) {
	var bound []string
	size, unrelated := 1, 0
	for i, c := range b.Conditions {
		if !positive(c) {
			continue
		}
		if slices.ContainsFunc(bound, c.Mentions) || testedWith(b.Conditions[i+1:], variables(c.Pattern), bound) {
			size, unrelated = 1, 0 // how much a join lets through is not known
			bound = append(bound, variables(c.Pattern)...)
			continue
		}
		own := variables(c.Pattern)
		if len(own) == 0 || i == len(b.Conditions)-1 && size == 1 {
			continue
		}
		if n := l.size(c.Pattern); n > 1 {
			size, unrelated = size*n, unrelated+1
		}
		bridge := slices.IndexFunc(b.Conditions[i+1:], func(later *program.Condition) bool {
			return positive(later) && slices.ContainsFunc(own, later.Mentions) && slices.ContainsFunc(bound, later.Mentions)
		})
		const message = "cross product in %s: this pattern shares no variable with those before it, so the initial facts alone make %d combinations"
		switch {
		case unrelated < 2:
		case bridge >= 0 && size >= avoidableProduct:
			l.warnings.Warnf(c.Span, message+"; put %s before it", rule.Name, size, l.text(b.Conditions[i+1+bridge].Span))
			return
		case size >= hugeProduct:
			l.warnings.Warnf(c.Span, message, rule.Name, size)
			return
		}
		bound = append(bound, own...)
	}
}

func positive(c *program.Condition) bool { return c.Pattern != nil && c.Quantifier == program.Each }

// testedWith reports whether the tests that conditions start with relate two sets of variables.
func testedWith(conditions []*program.Condition, own, bound []string) bool {
	for _, c := range conditions {
		if c.Test == nil {
			break
		}
		if slices.ContainsFunc(own, c.Mentions) && slices.ContainsFunc(bound, c.Mentions) {
			return true
		}
	}
	return false
}

func variables(p *program.Pattern) (names []string) {
	fit.EachField(p, func(f *program.Field) {
		if f.Var != "" {
			names = append(names, f.Var)
		}
	})
	return names
}

// size counts the initial facts that may fit a pattern.
func (l *linter) size(p *program.Pattern) (n int) {
	if l.counting > allowance {
		return 0
	}
	for s := range l.Stock(p.Template).Candidates(p.Slots) {
		l.counting++
		if _, initial := s.Owner.(*program.Facts); initial && s.Fits(p.Slots) {
			n++
		}
	}
	return n
}
