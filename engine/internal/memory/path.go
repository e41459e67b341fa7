package memory

import "github.com/retescope/retescope/engine/internal/value"

// A PathKind says what part of a fact a Path leads to.
type PathKind uint8

// The kinds of path.
const (
	ToSlot    PathKind = iota // Slots[Slot]: a whole slot, or a field at a fixed place in an ordered fact
	ToField                   // the field of a sequence at From
	ToSegment                 // the fields of a sequence from From up to To
	ToLength                  // the number of fields in a sequence
	ToAddress                 // the fact itself
)

// AllFields is the Slot of a Path to the sequence of an ordered fact's fields.
const AllFields = -1

// A Path leads from a fact to one of its values.
type Path struct {
	Kind     PathKind
	Slot     int
	From, To Offset
	Args     []int // then leads on through the arguments of nested terms
}

// Anchors of an Offset other than the index of a cut.
const (
	AtStart = -1
	AtEnd   = -2
)

// An Offset is a place in a sequence, relative to its start, its end or one of a Split's cuts.
type Offset struct{ Anchor, Delta int }

// In returns the place as an index into the sequence of a given length in f.
func (o Offset) In(f *Fact, length int) int {
	switch o.Anchor {
	case AtStart:
		return o.Delta
	case AtEnd:
		return length + o.Delta
	default:
		return int(f.Split.Cuts[o.Anchor]) + o.Delta
	}
}

// Direct reports whether the path leads to f.Slots[p.Slot] and no further.
func (p *Path) Direct() bool { return p.Kind == ToSlot && len(p.Args) == 0 }

// Sequence returns the fields of the multislot, or of the ordered fact, that the path goes through.
func (p *Path) Sequence(f *Fact) []value.Value {
	if p.Slot == AllFields {
		return f.Slots
	}
	return f.Slots[p.Slot].Items()
}

// Get follows the path in a fact that has passed the tests on its shape.
func (p *Path) Get(f *Fact) value.Value {
	var v value.Value
	switch p.Kind {
	case ToSlot:
		v = f.Slots[p.Slot]
	case ToField:
		fields := p.Sequence(f)
		v = fields[p.From.In(f, len(fields))]
	case ToSegment:
		fields := p.Sequence(f)
		from, to := p.From.In(f, len(fields)), p.To.In(f, len(fields))
		v = value.Multifield(fields[from:to:to])
	case ToLength:
		v = value.Int(int64(len(p.Sequence(f))))
	case ToAddress:
		v = value.Fact(f.ID)
	}
	for _, arg := range p.Args {
		v = v.Items()[arg]
	}
	return v
}
