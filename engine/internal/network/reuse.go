package network

import (
	"encoding/binary"
	"slices"
	"strconv"

	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
)

// Large programs repeat their patterns word for word, and taking a pattern apart is
// most of the work of compiling. So a pattern of constants and variables alone is
// compiled once for each scope that it stands in. Its tests cannot fail, so it does no
// harm that their spans are those of the first such pattern.

// A compiledPattern is what a pattern gives its rule and its join.
type compiledPattern struct {
	entry *Entry
	work  *joinWork
	scope []Var
	uses  []use
	at    source.Span // of the pattern that the uses point into
}

type patternKey struct {
	template *program.Template
	content  string
}

// pattern compiles a pattern that stands at a level, and notes the nodes that it uses.
func (b *builder) pattern(pattern *program.Pattern, scope []Var, level int) *compiledPattern {
	rule := b.branch.Rule
	content, plain := appendPattern(b.scratch[:0], pattern, scope, level)
	b.scratch = content
	if c := b.patterns[patternKey{pattern.Template, string(content)}]; plain && c != nil && c.entry.stage.Entry == c.entry {
		shift := pattern.Span.Start - c.at.Start
		for _, u := range c.uses {
			b.use(u.node, source.Span{File: pattern.Span.File, Start: u.span.Start + shift, End: u.span.End + shift})
		}
		return c
	}
	before, p := len(rule.uses), newPlan(pattern, scope, level)
	c := &compiledPattern{entry: b.entry(p), work: newJoinWork(p.joinTests, p.leftKey), scope: p.scope, at: pattern.Span}
	if plain && !p.unshared {
		c.uses = slices.Clone(rule.uses[before:])
		b.patterns[patternKey{pattern.Template, string(content)}] = c
	}
	return c
}

// appendPattern appends all that compiling a pattern depends on, and reports whether the pattern is plain.
func appendPattern(buf []byte, p *program.Pattern, scope []Var, level int) (_ []byte, plain bool) {
	number := func(n int) { buf = binary.AppendVarint(buf, int64(n)) }
	text := func(s string) { number(len(s)); buf = append(buf, s...) }
	span := func(s source.Span) { number(int(s.Start - p.Span.Start)); number(int(s.End - s.Start)) }
	flag := func(b bool) { buf = strconv.AppendBool(buf, b) }
	number(level)
	number(len(scope))
	for i := range scope {
		text(scope[i].Name)
		text(scope[i].Label)
		number(scope[i].Level)
		buf = append(appendPath(buf, &scope[i].Path), ';')
	}
	text(p.Address)
	span(p.Span)
	for _, slot := range p.Slots {
		number(slot.Slot)
		number(len(slot.Fields))
		for _, f := range slot.Fields {
			text(f.Var)
			flag(f.Segment)
			span(f.Span)
			number(len(f.Constraints))
			for _, c := range f.Constraints {
				flag(c.Not)
				span(c.Span)
				if constant, ok := c.Expr.(*program.Const); ok && c.Kind == program.Equals && exact.Has(constant.Value.Kind()) {
					number(int(constant.Value.Kind()))
					text(constant.Value.Text())
					buf = binary.AppendUvarint(buf, constant.Value.Hash())
				} else if v, ok := c.Expr.(*program.Var); ok && c.Kind == program.Equals {
					number(-1)
					text(v.Name)
				} else {
					return buf, false
				}
			}
		}
	}
	return buf, len(p.Tests) == 0
}

// exact are the kinds of value that their text and hash tell apart.
const exact = value.Numbers | value.Lexemes
