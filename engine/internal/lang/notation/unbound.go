package notation

import (
	"maps"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
)

// reportOpen blames a test that has variables without a value. The variable of an
// equation is not at fault while its other side has such variables too.
func (s *scope) reportOpen(test *node, open []*node) {
	if test.kind < comparison {
		s.test(test, asVariable)
		return
	}
	unknown := s.unknown(test)
	for _, v := range unknown {
		if s.full() {
			return
		}
		if !slices.ContainsFunc(open, func(n *node) bool { return wouldDefine(n, v.name) }) {
			s.reportUnknown(v)
		}
	}
	if !s.blamed() && test == open[len(open)-1] {
		s.errorf(unknown[0].span, "?%s has no value: no pattern binds it, and its equation goes round in a circle", unknown[0].name)
	}
}

func wouldDefine(n *node, name string) bool {
	return n.is(program.Eq) && n.args[0].kind == variable && n.args[0].name == name
}

// blamed reports whether the rule has an error already.
func (s *scope) blamed() bool {
	return slices.ContainsFunc(s.list, func(d source.Diagnostic) bool {
		return d.Severity == source.Error && s.text.span.Contains(d.Span)
	})
}

// requireKnown checks the variables of an action, or of an expression in a pattern.
func (s *scope) requireKnown(n *node) {
	for _, v := range s.unknown(n) {
		if s.full() {
			return
		}
		equated := false
		s.text.condition.walk(func(n *node) { equated = equated || wouldDefine(n, v.name) })
		if !equated || !s.blamed() {
			s.reportUnknown(v)
		}
	}
}

func (s *scope) reportUnknown(v *node) {
	positive, negative := occursInPattern(s.text.condition, v.name)
	switch {
	case positive && s.several:
		s.errorf(v.span, "?%s has no value in one of the alternatives of or; each must bind it, or parentheses are missing", v.name)
	case negative:
		s.errorf(v.span, "?%s has no value here: it is local to a negated pattern, which holds only when there is no such fact", v.name)
	default:
		hint := s.suggestVariable(v.name)
		if hint == "" {
			hint = "; put it in a pattern, or give it one with ?" + v.name + " = …"
		}
		s.errorf(v.span, "?%s has no value%s", v.name, hint)
	}
}

func (s *scope) suggestVariable(name string) string {
	names := slices.DeleteFunc(slices.Collect(maps.Keys(s.vars)), func(name string) bool { return strings.HasPrefix(name, "#") })
	return source.Suggest("?", name, slices.Values(names))
}

// occursInPattern reports whether patterns of a formula can bind a variable, outside and under negation.
func occursInPattern(n *node, name string) (positive, negative bool) {
	if n.kind != connective && n.kind != term {
		return false, false
	}
	for _, arg := range n.args {
		p, q := occursInPattern(arg, name)
		positive = positive || p || n.kind == term && arg.kind == variable && arg.name == name
		negative = negative || q
	}
	if n.is(program.Not) {
		return false, positive || negative
	}
	return positive, negative
}

// checkDerived warns of an equation whose variable is never used, since it looks like a test but is none.
func (s *scope) checkDerived(derived []*program.Bind) {
	if len(derived) == 0 {
		return
	}
	uses := map[string]int{}
	for _, n := range slices.Concat([]*node{s.text.condition}, s.text.remove, s.text.add) {
		for _, v := range n.variables() {
			uses[v.name]++
		}
	}
	for _, bind := range derived {
		if uses[bind.Name] == 1 && len(s.list) < maxMessages {
			s.warnf(bind.Span, "this tests nothing: it gives a value to ?%s, which is used nowhere else%s", bind.Name, s.suggestVariable(bind.Name))
		}
	}
}
