package lint

import (
	"fmt"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/debug/internal/fit"
	"github.com/retescope/retescope/engine/debug/internal/supply"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
)

// This file is about the patterns that no fact of the program can fit. Rules are often
// written for more data than they come with, so unless such a pattern looks like a slip
// it is passed over if it denies something, or if its rule is one of several ways to a
// conclusion. It gets only a note if it asks for other initial facts, or for a switch.

func (l *linter) pattern(rule *program.Rule, p *program.Pattern, negated bool) {
	stock, name := l.Stock(p.Template), p.Template.Name
	switch {
	case len(stock.Asserts) == 0 && supply.IsComparison(p):
		l.warnings.Warnf(p.Span, "this is a pattern, which looks for a fact that starts with %s; to compare, write (test %s)", name, l.text(p.Span))
	case l.Open || name == "initial-fact":
	case len(stock.Asserts) == 0:
		l.barrenType(rule, p, negated)
	case l.work < allowance:
		for _, slot := range p.Slots {
			if !l.supplied(p.Template, slot) {
				l.slot(p, slot, negated)
				return
			}
		}
	}
}

func (l *linter) barrenType(rule *program.Rule, p *program.Pattern, negated bool) {
	stock, result := l.Stock(p.Template), outcome(rule)
	switch hint := l.namesake(p.Template); {
	case hint != "":
		l.warnings.Warnf(p.Span, "nothing asserts %s", hint)
		return
	case negated || l.barren[stock] || result != "" && l.outcomes[result] > 1:
		return
	case p.Template.Notation == program.Ordered && len(p.Slots[0].Fields) == 0 && l.initial():
		l.notef(p.Span, "nothing asserts %s, so this pattern matches only if that is asserted by hand", l.text(p.Span))
	default:
		l.warnings.Warnf(p.Span, "nothing asserts a fact of type %s, so this pattern cannot match", p.Template.Name)
	}
	l.barren[stock] = true
}

// initial reports whether the program has something to start from.
func (l *linter) initial() bool {
	return slices.ContainsFunc(l.program.Items, func(item program.Item) bool {
		rule, isRule := item.(*program.Rule)
		_, isFacts := item.(*program.Facts)
		return isFacts || isRule && !slices.ContainsFunc(rule.Branches[0].Conditions, positive)
	})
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
		case hint == "" && fit.Misspelt(t.Name, other.Name) &&
			(!l.matched[s] || source.Distance(strings.ToLower(t.Name), strings.ToLower(other.Name)) <= 1):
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
	counts, data, most := false, true, -1
	for s, items := range l.Values(t, slot.Slot) {
		l.work += spelling
		if n := shared(slot.Fields, items); n > most {
			example, most = s, n
		}
		_, initial := s.Owner.(*program.Facts)
		if data, counts = data && initial, counts || supply.MayCount(slot.Fields, items); len(items) != len(slot.Fields) {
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
	case negated || slices.ContainsFunc(slot.Fields, denies):
	case data:
		l.notef(p.Span, "no initial fact fits %s, and no rule asserts one", l.text(p.Span))
	default:
		l.warnings.Warnf(p.Span, "nothing asserts a fact that fits %s; compare %s", l.text(p.Span), l.text(example.Span))
	}
}

func denies(f program.Field) bool {
	return slices.ContainsFunc(f.Constraints, func(c program.Constraint) bool { return c.Not })
}

// shared counts the literals of some fields that are among some items.
func shared(fields []program.Field, items []supply.Item) (n int) {
	for i := range fields {
		if v, ok := fit.Constant(&fields[i]); ok && slices.ContainsFunc(items, func(item supply.Item) bool { return item.Value.Equal(v) }) {
			n++
		}
	}
	return n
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
