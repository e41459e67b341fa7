package supply

import (
	"iter"
	"slices"

	"github.com/retescope/retescope/engine/debug/internal/fit"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
)

// Makers returns the sources that may make a fact fit a pattern: the asserts,
// then the modifies that set one of the slots that it asks about.
func (x *Index) Makers(p *program.Pattern) []*Source {
	makers := slices.DeleteFunc(slices.Collect(x.Stock(p.Template).Candidates(p.Slots)), func(s *Source) bool { return !s.Fits(p.Slots) })
	for _, s := range slices.Concat(x.Stock(p.Template).Modifies, x.loose) {
		helps, hinders := false, false
		for _, slot := range p.Slots {
			if items, set := s.change(p.Template, slot.Slot); set {
				helps, hinders = true, hinders || !MayFit(slot.Fields, items)
			}
		}
		if helps && !hinders {
			makers = append(makers, s)
		}
	}
	return makers
}

func (s *Source) change(t *program.Template, slot int) (items []Item, set bool) {
	if t.Notation != program.Ordered {
		items, set = s.changes[t.Slots[slot].Name]
	}
	return items, set
}

// Values returns all that the asserts and the modifies put in a slot.
func (x *Index) Values(t *program.Template, slot int) iter.Seq2[*Source, []Item] {
	return func(yield func(*Source, []Item) bool) {
		stock := x.Stock(t)
		for _, modifies := range [][]*Source{stock.Modifies, x.loose} {
			for _, s := range modifies {
				if items, set := s.change(t, slot); set && !yield(s, items) {
					return
				}
			}
		}
		for _, s := range stock.Asserts {
			if !yield(s, s.slots[slot]) {
				return
			}
		}
	}
}

// Fits reports whether an assert may fit the slots of a pattern.
func (s *Source) Fits(slots []program.SlotPattern) bool {
	return !slices.ContainsFunc(slots, func(slot program.SlotPattern) bool { return !MayFit(slot.Fields, s.slots[slot.Slot]) })
}

// Candidates yields the asserts that are worth trying on the slots of a pattern.
func (s *Stock) Candidates(slots []program.SlotPattern) iter.Seq[*Source] {
	best := [2][]*Source{s.Asserts}
	for _, slot := range slots {
		for i := range slot.Fields {
			if v, ok := fit.Constant(&slot.Fields[i]); ok && !slot.Fields[i].Segment {
				if having := s.byLiteral[v.Hash()]; len(having)+len(s.vague) < len(best[0])+len(best[1]) {
					best = [2][]*Source{having, s.vague}
				}
			}
		}
	}
	return func(yield func(*Source) bool) {
		for _, list := range best {
			if slices.ContainsFunc(list, func(s *Source) bool { return !yield(s) }) {
				return
			}
		}
	}
}

// MayFit reports whether some values could be both what fields ask for and what items describe.
func MayFit(fields []program.Field, items []Item) bool { return align(fields, items, Admits) }

// MayCount reports whether there could be as many values as fields ask for.
func MayCount(fields []program.Field, items []Item) bool {
	return align(fields, items, func(*program.Field, value.Value) bool { return true })
}

// align fills a table row by row: reached[j] says whether the fields so far can cover the first j items.
func align(fields []program.Field, items []Item, admits func(*program.Field, value.Value) bool) bool {
	reached := append(make([]bool, 0, 32), make([]bool, len(items)+1)...)
	reached[0] = true
	for i := 0; ; i++ {
		segment := i < len(fields) && fields[i].Segment
		for j, item := range items {
			reached[j+1] = reached[j+1] || reached[j] && (item.Many || segment)
		}
		if i == len(fields) {
			return reached[len(items)]
		}
		for j := len(items); j >= 0 && !segment; j-- {
			reached[j] = j < len(items) && items[j].Many && reached[j] ||
				j > 0 && reached[j-1] && admits(&fields[i], items[j-1].Value)
		}
	}
}

// Admits reports whether a value, which is void if it is unknown, passes a field's tests against literals.
func Admits(f *program.Field, v value.Value) bool { return v.IsVoid() || admitAll(f.Constraints, v) }

func admitAll(constraints []program.Constraint, v value.Value) bool {
	for _, c := range constraints {
		literal, isLiteral := c.Expr.(*program.Const)
		switch {
		case c.Kind == program.Equals && isLiteral && literal.Value.Equal(v) == c.Not,
			c.Kind == program.Compound && (v.Kind() != value.KindTerm || v.Text() != c.Functor || len(v.Items()) != len(c.Args)),
			c.Kind == program.AnyOf && !c.Not &&
				!slices.ContainsFunc(c.Alternatives, func(all []program.Constraint) bool { return admitAll(all, v) }):
			return false
		}
	}
	return true
}

// comparisons are the functions that people write as patterns when they forget test.
var comparisons = []string{"<", "<=", ">", ">=", "=", "<>", "eq", "neq"}

// IsComparison reports whether a pattern looks like a call of a function that gives a truth value.
func IsComparison(p *program.Pattern) bool {
	if p.Template.Notation != program.Ordered {
		return false
	}
	return slices.Contains(comparisons, p.Template.Name) || slices.Contains(predicates, p.Template.Name)
}

var predicates = []string{"numberp", "integerp", "floatp", "stringp", "symbolp", "lexemep", "multifieldp", "evenp", "oddp", "member$", "subsetp"}
