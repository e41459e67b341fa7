package lint

import (
	"fmt"

	"github.com/retescope/retescope/engine/debug/internal/fit"
	"github.com/retescope/retescope/engine/debug/internal/supply"
	"github.com/retescope/retescope/engine/internal/program"
)

// This file is about the patterns that no fact of the program can fit. A negated one
// is reported only if it looks like a slip, since it may guard against other data.

func (l *linter) pattern(p *program.Pattern, negated bool) {
	stock, name := l.Stock(p.Template), p.Template.Name
	switch {
	case len(stock.Asserts) == 0 && supply.IsComparison(p):
		l.warnings.Warnf(p.Span, "this is a pattern, which looks for a fact that starts with %s; to compare, write (test %s)", name, l.text(p.Span))
	case l.Open || name == "initial-fact":
	case len(stock.Asserts) == 0:
		if hint := l.namesake(p.Template); hint != "" {
			l.warnings.Warnf(p.Span, "nothing asserts %s", hint)
		} else if !negated && !l.barren[stock] {
			l.barren[stock] = true
			l.warnings.Warnf(p.Span, "nothing asserts a fact of type %s, so this pattern cannot match", name)
		}
	case l.work < allowance:
		for _, slot := range p.Slots {
			if !l.supplied(p.Template, slot) {
				l.slot(p, slot, negated)
				return
			}
		}
	}
}

// namesake words the type that was probably meant, if there is one.
func (l *linter) namesake(t *program.Template) (hint string) {
	for _, s := range l.Stocks {
		switch other := s.Template; {
		case l.work > allowance:
			return hint
		case other.Name == t.Name && t.Notation == program.Term:
			return fmt.Sprintf("%s with %s; its facts have %d", t.Name, fields(len(t.Slots)), len(other.Slots))
		case other.Name == t.Name && other.Module != t.Module:
			return fmt.Sprintf("%s; the facts of that name are %s, which module %s does not import", t.FullName(), other.FullName(), t.Module)
		case hint == "" && fit.Misspelt(t.Name, other.Name):
			hint = fmt.Sprintf("a fact of type %s; did you mean %s?", t.Name, other.Name)
		}
		l.work += spelling
	}
	return hint
}

// spelling is the work of comparing two words.
const spelling = 10

func fields(n int) string {
	if n == 1 {
		return "1 field"
	}
	return fmt.Sprint(n, " fields")
}

func (l *linter) supplied(t *program.Template, slot program.SlotPattern) bool {
	for s := range l.Stock(t).Candidates([]program.SlotPattern{slot}) {
		if l.work++; supply.MayFit(slot.Fields, s.Slot(slot.Slot)) {
			return true
		}
	}
	for s, items := range l.Values(t, slot.Slot) {
		if !s.Modifies() {
			break
		}
		if l.work++; supply.MayFit(slot.Fields, items) {
			return true
		}
	}
	return false
}

// slot says why nothing fits a slot, or the fields of an ordered fact.
func (l *linter) slot(p *program.Pattern, slot program.SlotPattern, negated bool) {
	t, at := p.Template, fit.PlaceOf(p.Template, slot.Slot)
	var example *supply.Source
	counts := false
	for s, items := range l.Values(t, slot.Slot) {
		l.work += spelling
		if example, counts = s, counts || supply.MayCount(slot.Fields, items); len(items) != len(slot.Fields) {
			continue
		}
		i := onlyMisfit(slot.Fields, items)
		if i < 0 {
			continue
		}
		want, _ := fit.Constant(&slot.Fields[i])
		got, here, span := items[i].Value, at, slot.Fields[i].Span
		if t.Notation == program.Ordered || t.Slots[slot.Slot].Multi {
			here.Field = i + 1
		}
		switch fit.Liken(want, got) {
		case fit.ByType:
			l.warnings.Warnf(span, "no %s fact has %s as its %s; %s has %s, which is not equal to it",
				t.Name, want.Describe(), here, l.text(s.Span), got.Describe())
			return
		case fit.BySpelling:
			l.warnings.Warnf(span, "no %s fact has %s as its %s; did you mean %s, as in %s?", t.Name, want.Brief(), here, got.Brief(), l.text(s.Span))
			return
		case fit.Unlike:
		}
	}
	switch {
	case !counts && at == fit.Place{}:
		l.warnings.Warnf(p.Span, "this pattern asks for %s, and no %s fact has that many; compare %s", fields(fit.Singles(slot.Fields)), t.Name, l.text(example.Span))
	case !counts:
		l.warnings.Warnf(p.Span, "this pattern asks for %s in %s, and no %s fact has that many", fields(fit.Singles(slot.Fields)), at, t.Name)
	case negated:
	case at == fit.Place{}:
		l.warnings.Warnf(p.Span, "nothing asserts a fact that fits %s", l.text(p.Span))
	default:
		l.warnings.Warnf(p.Span, "nothing asserts a fact whose %s fits %s", at, l.text(p.Span))
	}
}

// onlyMisfit returns the one field that does not admit its item, or -1.
func onlyMisfit(fields []program.Field, items []supply.Item) int {
	found := -1
	for i := range fields {
		if !fields[i].Segment && !supply.Admits(&fields[i], items[i].Value) {
			if found >= 0 {
				return -1
			}
			found = i
		}
	}
	return found
}
