// Package generate draws random rule programs, as text, for property tests.
//
// The programs use few names and few values, so that patterns often match, share
// nodes and block one another. They are free of errors, at load time and at run
// time, but need not end.
package generate

import (
	"fmt"
	"slices"
	"strings"

	"pgregory.net/rapid"
)

// A Language draws the parts of programs in one notation.
type Language struct {
	Extension string // of its files, with the dot
	Types     string // the declarations that all its rules and facts rely on

	fact  func(d drawer) string
	rule  func(d drawer, name string) string
	facts func(facts []string) string
}

// A Program is a drawn program, in parts that tests can rearrange.
type Program struct {
	*Language
	Facts []string
	Rules []string
}

// Fact draws a fact.
func (l *Language) Fact(t *rapid.T) string {
	return rapid.Custom(func(t *rapid.T) string { return l.fact(drawer{t}) }).Draw(t, "fact")
}

// Rule draws a rule with a name.
func (l *Language) Rule(t *rapid.T, name string) string {
	return rapid.Custom(func(t *rapid.T) string { return l.rule(drawer{t}, name) }).Draw(t, "rule")
}

// RuleName returns the name of a drawn rule.
func RuleName(rule string) string {
	name, _, _ := strings.Cut(strings.TrimPrefix(rule, "(defrule "), " ")
	return strings.Trim(name, "[]")
}

// Program draws a program. Its rules are named r0, r1 and so on.
func (l *Language) Program(t *rapid.T) Program {
	p := Program{Language: l}
	for i := range (drawer{t}).between(1, 4) {
		p.Rules = append(p.Rules, l.Rule(t, fmt.Sprint("r", i)))
	}
	for range (drawer{t}).between(0, 12) {
		p.Facts = append(p.Facts, l.Fact(t))
	}
	return p
}

// String returns the text of the program's file.
func (p Program) String() string {
	lines := []string{p.Types}
	if len(p.Facts) > 0 {
		lines = append(lines, p.facts(p.Facts))
	}
	return strings.Join(append(lines, p.Rules...), "\n") + "\n"
}

// A drawer makes choices that shrink towards the first option.
type drawer struct{ t *rapid.T }

// between is close to uniform, which rapid's own ranges are not: they favour their ends.
func (d drawer) between(least, most int) int {
	n := 0
	for range 8 {
		if n *= 2; rapid.Bool().Draw(d.t, "bit") {
			n++
		}
	}
	return least + n*(most-least+1)/256
}

func (d drawer) oneIn(n int) bool { return d.between(1, n) == n }

func pick[T any](d drawer, options ...T) T { return options[d.between(0, len(options)-1)] }

// repeat joins between least and most drawn texts.
func (d drawer) repeat(least, most int, separator string, one func() string) string {
	parts := make([]string, d.between(least, most))
	for i := range parts {
		parts[i] = one()
	}
	return strings.Join(parts, separator)
}

// variables are those that a rule has bound so far.
type variables struct {
	names  []string
	prefix string
	made   int
}

func (v *variables) fresh() string {
	v.made++
	v.names = append(v.names, fmt.Sprint("?", v.prefix, v.made))
	return v.names[len(v.names)-1]
}

// known draws a bound variable, or else returns the fallback.
func (v *variables) known(d drawer, fallback string) string {
	if len(v.names) == 0 {
		return fallback
	}
	return pick(d, v.names...)
}

// local draws a text whose new variables are forgotten afterwards.
func local(draw func() string, scopes ...*variables) string {
	for _, v := range scopes {
		defer func(names []string) { v.names = names }(slices.Clip(v.names))
	}
	return draw()
}
