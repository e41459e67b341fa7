package generate

import (
	"fmt"
	"strings"
)

// CLIPS draws programs with ordered and template facts, segments, connectives and
// predicates in fields, test, not, exists, forall and or, and assert, retract and modify.
var CLIPS = &Language{
	Extension: ".clp",
	Types:     "(deftemplate t (slot a (default 0)) (slot b (default 0)) (multislot m))",
	fact:      func(d drawer) string { return clipsFact(d, func() string { return clipsConstant(d) }) },
	rule:      func(d drawer, name string) string { return clipsRule(d, name, false) },
	facts:     func(facts []string) string { return "(deffacts start " + strings.Join(facts, " ") + ")" },
}

// LogicalCLIPS is CLIPS with logical conditions in some rules, so that facts come and go of themselves.
var LogicalCLIPS = &Language{
	Extension: CLIPS.Extension, Types: CLIPS.Types, fact: CLIPS.fact, facts: CLIPS.facts,
	rule: func(d drawer, name string) string { return clipsRule(d, name, d.oneIn(4)) },
}

// clipsConstant draws only integers, so that no comparison can fail with an error.
func clipsConstant(d drawer) string { return pick(d, "0", "1", "2") }

func clipsFact(d drawer, field func() string) string {
	switch d.between(0, 3) {
	case 0:
		return "(p " + field() + ")"
	case 1:
		return "(q " + field() + " " + field() + ")"
	case 2:
		return "(q " + d.repeat(0, 3, " ", field) + ")"
	default:
		return fmt.Sprintf("(t (a %s) (b %s) (m %s))", field(), field(), d.repeat(0, 3, " ", field))
	}
}

type clipsWriter struct {
	drawer
	fields, segments variables
	addresses        []string // of patterns on t
	named            int      // addresses so far
}

func clipsRule(d drawer, name string, logical bool) string {
	w := &clipsWriter{drawer: d, fields: variables{prefix: "x"}, segments: variables{prefix: "s"}}
	text := "(defrule " + name
	if d.oneIn(5) {
		text += " (declare (salience " + pick(d, "1", "-1") + "))"
	}
	condition, least, most := func() string { return w.condition(2, true) }, 1, 4
	if logical {
		text, least, most = text+" (logical "+w.pattern()+" "+d.repeat(0, 1, " ", condition)+")", 0, 2
		w.addresses = nil // CLIPS 6.30 goes on asserting for a rule that has retracted its own support
	}
	return text + " " + d.repeat(least, most, " ", condition) + " => " + w.actions() + ")"
}

func (w *clipsWriter) actions() string {
	assert := func() string { return "(assert " + clipsFact(w.drawer, w.operand) + ")" }
	text := w.repeat(0, 2, " ", assert)
	if len(w.addresses) == 0 {
		return text
	}
	// At most one, since two addresses may be of the same fact.
	address := pick(w.drawer, w.addresses...)
	return text + pick(w.drawer, " (retract "+address+")", " (modify "+address+" (a "+w.operand()+"))")
}

func (w *clipsWriter) local(draw func() string) string { return local(draw, &w.fields, &w.segments) }

func (w *clipsWriter) condition(depth int, top bool) string {
	inner := func() string { return w.condition(depth-1, false) }
	switch choice := w.between(0, 15); {
	case choice < 8 || depth == 0 && choice >= 12:
		pattern := w.pattern()
		if top && strings.HasPrefix(pattern, "(t") {
			w.named++
			w.addresses = append(w.addresses, fmt.Sprint("?f", w.named))
			return w.addresses[len(w.addresses)-1] + " <- " + pattern
		}
		return pattern
	case choice < 10:
		return w.local(func() string { return "(not " + w.pattern() + ")" })
	case choice < 12:
		return "(test " + w.comparison(w.operand()) + ")"
	case choice == 12:
		return w.local(func() string { return "(not (and " + w.repeat(1, 3, " ", inner) + "))" })
	case choice == 13:
		return w.local(func() string { return "(exists " + w.repeat(1, 2, " ", inner) + ")" })
	case choice == 14:
		return w.local(func() string { return "(forall " + w.pattern() + " " + inner() + ")" })
	default:
		return "(or " + w.local(w.pattern) + " " + w.local(inner) + ")"
	}
}

func (w *clipsWriter) pattern() string {
	switch w.between(0, 3) {
	case 0:
		return "(p " + w.field() + ")"
	case 1:
		return "(q " + w.field() + " " + w.field() + ")"
	case 2:
		return "(q " + w.sequence() + ")"
	}
	parts := []string{"t"}
	for _, slot := range pick(w.drawer, "a", "ab", "ba", "m", "am", "mb", "") {
		if slot == 'm' {
			parts = append(parts, "(m "+w.sequence()+")")
		} else {
			parts = append(parts, "("+string(slot)+" "+w.field()+")")
		}
	}
	return "(" + strings.Join(parts, " ") + ")"
}

func (w *clipsWriter) sequence() string {
	text := w.repeat(0, 3, " ", func() string {
		switch w.between(0, 7) {
		case 4, 5:
			return "$?"
		case 6:
			name := w.segments.fresh()
			return "$" + name + pick(w.drawer, "", "&:(> (length$ "+name+") 0)")
		case 7:
			return "$" + w.segments.known(w.drawer, "?")
		default:
			return w.field()
		}
	})
	// After the last segment, CLIPS 6.30 compares a computed value or an alternative with the wrong field.
	if last := strings.LastIndex(text, "$?"); last >= 0 && (strings.Contains(text[last:], "=(") || strings.Contains(text[last:], "|?")) {
		text += " $?"
	}
	return text
}

func (w *clipsWriter) field() string {
	switch choice := w.between(0, 11); {
	case choice < 4:
		return w.fields.fresh()
	case choice < 6:
		return w.operand()
	case choice < 8:
		return "?"
	case choice == 8:
		return "~" + w.operand()
	case choice == 9:
		return clipsConstant(w.drawer) + "|" + w.operand()
	case choice == 10:
		return "=(+ " + w.operand() + " 1)"
	}
	other := w.operand()
	name := w.fields.fresh()
	return name + "&" + pick(w.drawer, "~"+other, "0|"+other, ":"+w.comparison(name), "~0&:"+w.comparison(name))
}

func (w *clipsWriter) operand() string {
	if w.oneIn(3) {
		return clipsConstant(w.drawer)
	}
	return w.fields.known(w.drawer, "1")
}

func (w *clipsWriter) comparison(first string) string {
	return "(" + pick(w.drawer, "<", ">=", "=", "neq") + " " + first + " " + w.operand() + ")"
}
