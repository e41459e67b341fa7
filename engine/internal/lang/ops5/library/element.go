package library

import (
	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/lang/ops5"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/trace"
)

// index returns the place, from 0, of the field that an attribute or a number names.
func (s *session) index(c *eval.Context, name value.Value) int {
	if name.IsInt() && name.Int() >= 1 && name.Int() <= ops5.MaxFields {
		return int(name.Int()) - 1
	}
	index, ok := s.reader().Field(name.Text())
	if !ok {
		c.Failf("%s is neither an attribute nor a field's number from 1 to %d", name.Brief(), ops5.MaxFields)
	}
	return index
}

// scatter calls put for each value among args, with the place that the tabs among them give it.
func (s *session) scatter(c *eval.Context, args []value.Value, put func(index int, v value.Value)) {
	index := 0
	var one [1]value.Value
	for _, arg := range args {
		if arg.Kind() == value.KindTerm {
			index = s.index(c, arg.Items()[0])
			continue
		}
		for _, v := range value.Splice(one[:0], arg) {
			if index == ops5.MaxFields {
				c.Failf("an element has at most %d fields; does a rule grow it without end?", ops5.MaxFields)
			}
			put(index, v)
			index++
		}
	}
}

// fill writes args over a row of fields.
func (s *session) fill(c *eval.Context, fields, args []value.Value) []value.Value {
	s.scatter(c, args, func(index int, v value.Value) { fields = memory.SetField(fields, index, v) })
	return fields
}

// fields returns an element's row, with its class.
func (s *session) fields(f *memory.Fact) []value.Value {
	return memory.SetField(f.Fields(), 0, s.reader().Atom(f.Type.Template))
}

func (s *session) add(c *eval.Context, fields []value.Value, origin *memory.Fact) value.Value {
	class := s.reader().Class(fields[0])
	if class == nil {
		c.Failf("a program may have at most %d classes; does a rule make new ones without end?", ops5.MaxClasses)
	}
	t := s.m.Store.TypeOf(class)
	if origin != nil {
		s.m.Retract(origin, trace.Modified)
	}
	return value.Fact(s.m.Assert(t, t.Pack(fields), origin).ID)
}

func (s *session) make(c *eval.Context, args []value.Value) value.Value {
	return s.add(c, s.fill(c, []value.Value{value.Nil}, args), nil)
}

// element returns the element that a condition matched, even if this firing has removed it.
func (s *session) element(c *eval.Context, address value.Value) *memory.Fact {
	f := s.m.Recall(address.FactID())
	if f == nil {
		c.Failf("element %d has been removed", address.FactID())
	}
	return f
}

func (s *session) modify(c *eval.Context, args []value.Value) value.Value {
	f := s.element(c, args[0])
	return s.add(c, s.fill(c, s.fields(f), args[1:]), f)
}

// retract takes addresses from an action, and time tags from a command.
func (s *session) retract(c *eval.Context, args []value.Value) {
	for _, arg := range args {
		if f := s.m.Store.Fact(arg.FactID()); f != nil {
			s.m.Retract(f, trace.Removed)
		} else if arg.IsInt() {
			c.Failf("no element has the time tag %s", arg)
		}
	}
}

func (s *session) retractAll(*eval.Context, []value.Value) {
	for f := range s.m.Store.All() {
		s.m.Retract(f, trace.Removed)
	}
}

// first returns the first field of the row that args describe.
func (s *session) first(c *eval.Context, args []value.Value) value.Value {
	return s.fill(c, []value.Value{value.Nil}, args)[0]
}

func (s *session) litval(c *eval.Context, args []value.Value) value.Value {
	return value.Int(int64(s.index(c, args[0]) + 1))
}

var inf = value.Symbol("inf")

func (s *session) substr(c *eval.Context, args []value.Value) value.Value {
	fields := s.fields(s.element(c, args[0]))
	place := func(name value.Value) int {
		if name.Equal(inf) {
			return len(fields) - 1
		}
		return s.index(c, name)
	}
	from, to := place(args[1]), place(args[2])
	if from > to {
		return value.Empty
	}
	return value.Multifield(memory.SetField(fields, max(to+1, len(fields)), value.Nil)[from : to+1])
}
