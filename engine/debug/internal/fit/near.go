package fit

import (
	"slices"
	"strconv"
	"strings"

	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
)

// A Place is a slot, a field of one, or a field of a fact without named slots.
type Place struct {
	Slot  string
	Field int // from 1, or 0 for the whole
}

// PlaceOf returns the place of one of a template's slots.
func PlaceOf(t *program.Template, slot int) Place {
	switch {
	case t.Notation == program.Ordered:
		return Place{}
	case t.Slots[slot].Name == "" && t.Notation == program.Element:
		return Place{Field: slot}
	case t.Slots[slot].Name == "":
		return Place{Field: slot + 1}
	default:
		return Place{Slot: t.Slots[slot].Name}
	}
}

// String returns "field 2", "slot age", "field 2 of items", or "" for a whole fact.
func (p Place) String() string {
	switch {
	case p == Place{}:
		return ""
	case p.Field == 0:
		return "slot " + p.Slot
	case p.Slot == "":
		return "field " + strconv.Itoa(p.Field)
	default:
		return "field " + strconv.Itoa(p.Field) + " of " + p.Slot
	}
}

// A Kind says in what way a fact differs from a pattern.
type Kind uint8

// The kinds of difference.
const (
	Value      Kind = iota // the field is Got, where Expr asks for Want
	Variable               // the field is Got, where the Binding of its variable has Want
	Length                 // Fields cannot take as many values as the multifield Got has
	Constraint             // the field is Got, which fails Constraint
	Test                   // Expr is false
)

// A Difference is one reason why a fact does not fit a pattern.
type Difference struct {
	Kind       Kind
	Place      Place
	Got, Want  value.Value
	Binding    *Binding
	Fields     []program.Field
	Constraint *program.Constraint
	Expr       program.Expr
	Vars       Bindings // as far as the walk had come
}

// A Likeness says why one value could be taken for another.
type Likeness uint8

// The likenesses.
const (
	Unlike Likeness = iota
	ByType          // 7, 7.0 and "7"
	BySpelling
)

// Liken compares two values that are not equal.
func Liken(want, got value.Value) Likeness {
	text := func(v value.Value) string {
		if v.IsNumber() {
			return strconv.FormatFloat(v.Float(), 'g', -1, 64)
		}
		return v.Display()
	}
	switch {
	case want.IsVoid() || got.IsVoid():
		return Unlike
	case want.Kind() != got.Kind() && (text(want) == text(got) || want.Display() == got.Display()):
		return ByType
	case value.Lexemes.Has(want.Kind()) && value.Lexemes.Has(got.Kind()) && Misspelt(want.Text(), got.Text()):
		return BySpelling
	default:
		return Unlike
	}
}

// Misspelt reports whether one word looks like a slip for another. Short words and
// those that differ in their numbers are alike by design.
func Misspelt(a, b string) bool {
	const shortest = 3
	letters := func(s string) string {
		return strings.Map(func(r rune) rune {
			if '0' <= r && r <= '9' {
				return -1
			}
			return r
		}, s)
	}
	return letters(a) != letters(b) &&
		(strings.EqualFold(a, b) || min(len(a), len(b)) >= shortest && source.Nearest(a, slices.Values([]string{b})) != "")
}

// cost is low for a difference that is likely to be the mistake.
func (d *Difference) cost() int {
	const slip, shape, join, other = 1, 2, 3, 4
	switch {
	case Liken(d.Want, d.Got) != Unlike:
		return slip
	case d.Kind == Length:
		cost := shape
		for _, f := range d.Fields {
			if v, ok := Constant(&f); ok && !slices.ContainsFunc(d.Got.Items(), v.Equal) {
				cost += other
			}
		}
		return cost
	case d.Kind == Value && len(program.Variables(d.Expr)) == 0:
		return other
	default:
		return join
	}
}

// Constant returns the literal that a field has to equal, if there is one.
func Constant(f *program.Field) (value.Value, bool) {
	for _, c := range f.Constraints {
		if literal, ok := c.Expr.(*program.Const); ok && c.Kind == program.Equals && !c.Not {
			return literal.Value, true
		}
	}
	return value.Value{}, false
}

// A Miss is a fact that does not fit a pattern after a match of the conditions before it.
type Miss struct {
	Fact        *memory.Fact
	Differences []Difference

	cost int
}

// Nearest returns the few of some facts that come closest to a pattern after any of some matches, the closest first.
func (w World) Nearest(p *program.Pattern, after []Match, facts []*memory.Fact) (nearest []Miss) {
	const most, mostPairs, mostDifferences = 3, 20_000, 6
	f := New(w)
	if len(after) == 0 {
		after = []Match{{}}
	}
	after = after[:min(len(after), 1+mostPairs/(1+len(facts)))]
	for _, fact := range facts {
		var best Miss
		for _, m := range after {
			walk{Finder: f, fact: fact, allowed: mostDifferences}.pattern(p, state{vars: m.Vars}, func(s state) {
				miss := Miss{Fact: fact, Differences: s.differences}
				for i := range s.differences {
					miss.cost += s.differences[i].cost()
				}
				if best.Fact == nil || miss.cost < best.cost {
					best = miss
				}
			})
		}
		if len(best.Differences) > 0 {
			nearest = append(nearest, best)
			slices.SortStableFunc(nearest, func(a, b Miss) int { return a.cost - b.cost })
			nearest = nearest[:min(len(nearest), most)]
		}
	}
	return nearest
}
