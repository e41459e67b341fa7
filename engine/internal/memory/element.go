package memory

import (
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
)

// This file converts between the slots of a program.Element and the row of fields that
// OPS5 sees. A row here has a place for the class at index 0, which stays void.

// Fields returns an element's fields, up to the last that is not nil.
func (f *Fact) Fields() []value.Value {
	fields := slices.Concat(f.Slots, f.Slots[0].Items())
	fields[0] = value.Value{}
	return trimNil(fields)
}

func trimNil(fields []value.Value) []value.Value {
	for len(fields) > 0 && fields[len(fields)-1].Equal(value.Nil) {
		fields = fields[:len(fields)-1]
	}
	return fields
}

// Pack returns the slots of the element with some fields, which it may overwrite.
func (t *Type) Pack(fields []value.Value) []value.Value {
	width := len(t.Slots)
	fields = SetField(fields, max(width, len(fields)), value.Nil)
	fields[0] = value.Multifield(slices.Clone(trimNil(fields[width:])))
	return fields[:width]
}

// SetField changes one of a row of fields, which it lengthens with nil as needed.
func SetField(fields []value.Value, index int, v value.Value) []value.Value {
	for len(fields) <= index {
		fields = append(fields, value.Nil)
	}
	fields[index] = v
	return fields
}

// FieldsFor returns an element's fields as another declaration of its class places them.
func (f *Fact) FieldsFor(t *Type) []value.Value {
	var fields []value.Value
	shift, lost := 0, false // of the fields after a vector attribute
	for i, v := range f.Fields() {
		to := i + shift
		if i < len(f.Type.Slots) && f.Type.Slots[i].Name != "" {
			old := f.Type.Slots[i]
			to = slices.IndexFunc(t.Slots, func(s program.Slot) bool { return s.Name == old.Name })
			if old.Vector {
				shift, lost = to-i, to < 0
			}
		}
		if to >= 0 && !lost && !v.Equal(value.Nil) {
			fields = SetField(fields, to, v)
		}
	}
	return fields
}

// element returns "(class ^attribute value ...)", without the attributes that are nil.
func (f *Fact) element() string {
	slots, fields := f.Type.Slots, f.Fields()
	buf := append([]byte{'('}, f.Type.Name...)
	written, vector := 1, false
	for i, v := range fields {
		switch named := i < len(slots) && slots[i].Name != ""; {
		case named && (slots[i].Vector || !v.Equal(value.Nil)):
			buf = append(append(buf, " ^"...), slots[i].Name...)
			vector = slots[i].Vector
		case i == 0 || v.Equal(value.Nil) && !vector:
			continue
		default:
			buf = append(buf, strings.Repeat(" nil", i-written)...)
		}
		buf, written = AppendAtom(append(buf, ' '), v), i+1
	}
	return string(append(buf, ')'))
}

var barEscapes = strings.NewReplacer(`\`, `\\`, "|", `\|`)

// AppendAtom appends a field as OPS5 reads it. A symbol that needs quoting is held as a string.
func AppendAtom(buf []byte, v value.Value) []byte {
	if v.Kind() == value.KindString {
		return append(buf, "|"+barEscapes.Replace(v.Text())+"|"...)
	}
	return v.Append(buf)
}
