package lint

import (
	"slices"
	"strconv"

	"github.com/retescope/retescope/engine/debug/internal/fit"
	"github.com/retescope/retescope/engine/internal/program"
)

// Joining unrelated patterns is common and mostly meant: a phase with the data, or
// every pair of something. It is reported only where the initial facts show that it
// is large, and smaller ones only if a later pattern would have avoided it.
const (
	avoidableProduct = 25
	hugeProduct      = 1000
	largestProduct   = 1_000_000_000
)

// A product is a run of patterns of which none is joined to those before it.
type product struct {
	size, factors int
	first, bridge *program.Condition // the pattern that starts to multiply, and a later one that would prevent that
}

// product reports the cross products of a branch that are worth it.
func (l *linter) product(rule *program.Rule, b *program.Branch) {
	var bound []string
	p := product{size: 1}
	for i, c := range b.Conditions {
		if !positive(c) {
			continue
		}
		own, later := variables(c.Pattern), b.Conditions[i+1:]
		if slices.ContainsFunc(bound, c.Mentions) || testedWith(later, own, bound) {
			l.reportProduct(rule, p)
			p = product{size: 1} // how much a join lets through is not known
		} else if n := l.size(c.Pattern); n > 1 {
			if p.size, p.factors = min(p.size*n, largestProduct), p.factors+1; p.factors == 2 {
				p.first = c
			}
			j := slices.IndexFunc(later, func(other *program.Condition) bool {
				return positive(other) && slices.ContainsFunc(own, other.Mentions) && slices.ContainsFunc(bound, other.Mentions)
			})
			if p.first != nil && p.bridge == nil && j >= 0 {
				p.bridge = later[j]
			}
		}
		bound = append(bound, own...)
	}
	l.reportProduct(rule, p)
}

func (l *linter) reportProduct(rule *program.Rule, p product) {
	const message = "cross product in %s: this pattern shares no variable with those before it, and the initial facts alone make %s combinations"
	size := strconv.Itoa(p.size)
	if p.size == largestProduct {
		size = "over " + size
	}
	switch {
	case p.first == nil:
	case p.bridge != nil && p.size >= avoidableProduct:
		l.warnings.Warnf(p.first.Span, message+"; put %s before it", rule.Name, size, l.text(p.bridge.Span))
	case p.size >= hugeProduct:
		l.warnings.Warnf(p.first.Span, message, rule.Name, size)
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
