package ops5

// An OPS5 element is a row of fields, and an attribute names the same field in every
// class that has it. So attributes are placed like the colours of a graph: each gets
// the first field that no attribute of a class of its own has, later classes choosing
// first. A vector attribute goes after all that it shares a class with.

import (
	"maps"
	"slices"
	"strconv"

	"github.com/retescope/retescope/engine/internal/lang/sexp"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
)

const (
	// MaxFields bounds an element, its class included.
	MaxFields = 256
	// MaxClasses bounds the classes of a program.
	MaxClasses = 10_000
	// spareFields is the room that a class of no fixed length has for conditions that come later.
	spareFields = 8
)

type class struct {
	*program.Template
	atom       value.Value
	attributes []*attribute
	declared   bool
	sealed     bool // its slots are final, since there may be elements
}

type attribute struct {
	name    string
	field   int // from 0, which is the class; 0 until it is placed
	vector  bool
	classes []*class
}

// Class returns the template of the elements that start with an atom, or nil if there are too many classes.
func (r *Reader) Class(atom value.Value) *program.Template {
	p := newParser(r)
	c := p.class(atom, source.Span{})
	if p.seal(); p.errors > 0 {
		return nil
	}
	return c.Template
}

// Atom returns the first field of the elements of a class.
func (r *Reader) Atom(t *program.Template) value.Value {
	if c := r.classes[t.Name]; c != nil {
		return c.atom
	}
	return value.Symbol(t.Name) // it has gone in an edit
}

// Field returns the index of the field that an attribute names, where the class has 0.
func (r *Reader) Field(name string) (index int, ok bool) {
	if a := r.attributes[name]; a != nil && a.field > 0 {
		return a.field, true
	}
	return 0, false
}

func (p *parser) class(atom value.Value, at source.Span) *class {
	name := string(memory.AppendAtom(nil, atom))
	if c := p.classes[name]; c != nil {
		return c
	}
	c := &class{atom: atom, Template: &program.Template{
		Definition: definition(name, at), Notation: program.Element,
		Slots: []program.Slot{{Multi: true, Default: []program.Expr{}}},
	}}
	if len(p.classes) == MaxClasses {
		p.errorf(at, "a program may have at most %d classes", MaxClasses)
		return c
	}
	p.classes[name], p.classOrder, p.fresh = c, append(p.classOrder, c), append(p.fresh, c)
	return c
}

var nilDefault = []program.Expr{&program.Const{Value: value.Nil}}

// reach gives the class a slot for a field if it still can, and reports whether it has one.
func (c *class) reach(field int) bool {
	for !c.sealed && len(c.Slots) <= field {
		c.Slots = append(c.Slots, program.Slot{Default: nilDefault})
	}
	return field < len(c.Slots)
}

// seal ends the growth of the classes that this reading has met, and returns them.
func (p *parser) seal() (templates []program.Item) {
	for _, c := range p.fresh {
		if i := slices.IndexFunc(c.Slots, func(s program.Slot) bool { return s.Vector }); i >= 0 || !c.declared {
			c.reach(min(max(i, 0)+spareFields, MaxFields-1))
		}
		c.sealed, templates = true, append(templates, c.Template)
	}
	p.fresh = nil
	return templates
}

func (p *parser) attribute(n *node) *attribute {
	if !n.isName() {
		hint := ""
		if n.is("^") {
			hint = "; in a declaration it has no ^"
		}
		p.errorf(n.span, "expected the name of an attribute, but found %s%s", n, hint)
		return nil
	}
	if p.attributes[n.Text] == nil {
		p.attributes[n.Text] = &attribute{name: n.Text}
	}
	return p.attributes[n.Text]
}

// declare reads the declarations among some forms, places their attributes, and returns the other forms.
func (p *parser) declare(forms []*node) (others []*node) {
	var declared []*class
	for _, n := range forms {
		switch n.head() {
		case "literalize":
			if c := p.literalize(n); c != nil {
				declared = append(declared, c)
			}
		case "vector-attribute":
			for _, name := range n.items[1:] {
				if a := p.attribute(name); a != nil {
					a.vector = true
				}
			}
		case "literal":
			p.literal(n)
		case "external":
			for _, name := range n.items[1:] {
				p.warnf(name.span, "%s is an external function, which Retescope cannot call", name)
			}
		default:
			others = append(others, n)
		}
	}
	for _, vectors := range []bool{false, true} {
		for _, c := range slices.Backward(declared) {
			for _, a := range c.attributes {
				if a.field == 0 && a.vector == vectors {
					a.place()
				}
			}
		}
	}
	for _, c := range declared {
		p.nameSlots(c)
	}
	return others
}

func (p *parser) literalize(n *node) *class {
	if len(n.items) < 2 || !n.items[1].isConstant() {
		p.errorf(n.span, "literalize needs the name of a class, and then its attributes")
		return nil
	}
	name := n.items[1]
	c := p.class(p.atom(name), n.span)
	switch {
	case c.declared:
		p.errorf(name.span, "class %s is declared twice", name)
		return nil
	case c.sealed:
		p.errorf(name.span, "class %s is in use already, so it is too late to declare it", name)
		return nil
	case len(n.items)-1 > MaxFields:
		p.errorf(name.span, "a class may have at most %d attributes", MaxFields-1)
		return nil
	}
	c.declared = true
	for _, item := range n.items[2:] {
		if a := p.attribute(item); slices.Contains(c.attributes, a) {
			p.errorf(item.span, "class %s has the attribute %s twice", name, item)
		} else if a != nil {
			c.attributes, a.classes = append(c.attributes, a), append(a.classes, c)
		}
	}
	return c
}

func (p *parser) literal(n *node) {
	for triple := range slices.Chunk(n.items[1:], 3) {
		if len(triple) < 3 || !triple[1].is("=") {
			p.errorf(triple[0].span, "literal needs a field number for each attribute, as in (literal size = 2)")
			return
		}
		a := p.attribute(triple[0])
		switch field, ok := p.fieldNumber(triple[2]); {
		case a == nil || !ok:
		case field == 0:
			p.errorf(triple[2].span, "field 1 holds the class, so an attribute needs a number from 2")
		case a.field != 0 && a.field != field:
			p.errorf(triple[0].span, "%s is field %d already", a.name, a.field+1)
		default:
			a.field = field
		}
	}
}

func (a *attribute) place() {
	var taken [MaxFields + 1]bool
	a.field = 1
	for _, c := range a.classes {
		for _, other := range c.attributes {
			if other != a {
				taken[other.field] = true
			}
			if other != a && a.vector {
				a.field = min(max(a.field, other.field+1), MaxFields)
			}
		}
	}
	for a.field < MaxFields && taken[a.field] {
		a.field++
	}
}

func (p *parser) nameSlots(c *class) {
	for _, a := range c.attributes {
		if a.field == MaxFields {
			p.errorf(c.Span, "there is no room for ^%s, since an element has at most %d fields", a.name, MaxFields)
			return
		}
		if c.reach(a.field); c.Slots[a.field].Name != "" {
			p.errorf(c.Span, "^%s and ^%s of class %s are both field %d", c.Slots[a.field].Name, a.name, c.Name, a.field+1)
		}
		c.Slots[a.field].Name, c.Slots[a.field].Vector = a.name, a.vector
	}
	last := len(c.Slots) - 1
	if i := slices.IndexFunc(c.Slots, func(s program.Slot) bool { return s.Vector }); i >= 0 && i < last {
		p.errorf(c.Span, "the vector attribute ^%s of class %s would run into ^%s; a class can have only one, in its last field",
			c.Slots[i].Name, c.Name, c.Slots[last].Name)
	}
}

func (p *parser) fieldNumber(n *node) (index int, ok bool) {
	number, err := strconv.Atoi(n.Text)
	if n.Kind != sexp.Integer || err != nil || number < 1 || number > MaxFields {
		p.errorf(n.span, "a field's number is from 1 to %d, not %s", MaxFields, n)
		return 0, false
	}
	return number - 1, true
}

// field returns the index of the field that an attribute or a number names. The class may be unknown.
func (p *parser) field(n *node, c *class) int {
	if n.Kind == sexp.Integer {
		index, _ := p.fieldNumber(n)
		return index
	}
	if !n.isName() {
		p.errorf(n.span, "expected an attribute or the number of a field, but found %s", n)
		return 0
	}
	index, ok := p.Field(n.Text)
	known := c != nil && c.declared
	if known && slices.Contains(c.attributes, p.attributes[n.Text]) || p.full() {
		return index
	}
	switch {
	case known && ok && len(p.attributes[n.Text].classes) > 0:
		p.warnf(n.span, "class %s has no attribute ^%s, so this means its field %d%s", c.Name, n, index+1, suggest("^", n.Text, c.names, ""))
	case ok:
	case known:
		p.errorf(n.span, "class %s has no attribute ^%s%s", c.Name, n, suggest("^", n.Text, c.names, "; add it to the literalize"))
	default:
		p.errorf(n.span, "the attribute ^%s is not declared%s", n, suggest("^", n.Text, maps.Keys(p.attributes), "; list it in a literalize"))
	}
	return index
}

// names yields the names of the class's attributes.
func (c *class) names(yield func(string) bool) {
	for _, a := range c.attributes {
		if !yield(a.name) {
			return
		}
	}
}

// classAt returns the class that a constant names. One that has attributes
// but no declaration is likely to be misspelt.
func (p *parser) classAt(n *node, fields []*node) *class {
	c := p.class(p.atom(n), n.span)
	if !c.declared && len(fields) > 1 && fields[0].is("^") && fields[1].isName() && len(p.diagnostics) < maxMessages {
		declared := func(yield func(string) bool) {
			for _, other := range p.classOrder {
				if other.declared && !yield(other.Name) {
					return
				}
			}
		}
		if hint := suggest("", c.Name, declared, ""); hint != "" {
			p.warnf(n.span, "class %s is not declared%s", n, hint)
		}
	}
	return c
}

// meetClasses notes the classes that a form makes or tests, for the conditions that match any class.
func (p *parser) meetClasses(n *node) {
	if n.head() == "make" && len(n.items) > 1 && n.items[1].isConstant() {
		p.class(p.atom(n.items[1]), n.items[1].span)
	}
	conditions := n.head() == "p"
	for _, item := range n.items {
		conditions = conditions && !item.is("-->")
		if !conditions {
			p.meetClasses(item)
		} else if len(item.items) > 0 && item.items[0].isConstant() {
			p.class(p.atom(item.items[0]), item.items[0].span)
		}
	}
}
