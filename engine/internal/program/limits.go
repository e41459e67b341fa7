package program

import (
	"fmt"
	"slices"

	"github.com/retescope/retescope/engine/internal/value"
)

// Problem words why a slot with these limits cannot hold v, or returns "".
// The words follow the slot's name.
func (l *Limits) Problem(v value.Value) string {
	if v.Kind() == value.KindMultifield {
		fields := v.Items()
		if len(fields) < l.MinFields {
			return fmt.Sprintf("needs at least %d values, not %d", l.MinFields, len(fields))
		}
		if l.Bounded && len(fields) > l.MaxFields {
			return fmt.Sprintf("holds at most %d values, not %d", l.MaxFields, len(fields))
		}
		for _, field := range fields {
			if problem := l.Problem(field); problem != "" {
				return problem
			}
		}
		return ""
	}
	switch {
	case len(l.Kinds) > 0 && !slices.Contains(l.Kinds, v.Kind()):
		var kinds value.Kinds
		for _, kind := range l.Kinds {
			kinds |= 1 << kind
		}
		return fmt.Sprintf("holds %s, not %s", kinds, v.Describe())
	case slices.Contains(l.Restricted, v.Kind()) && !slices.ContainsFunc(l.Values, v.Equal):
		return fmt.Sprintf("allows only %s, not %s", value.AppendAll(nil, l.Values, ", "), v.Brief())
	case v.IsNumber() && l.Min.IsNumber() && v.Float() < l.Min.Float():
		return fmt.Sprintf("allows nothing below %s, not %s", l.Min, v)
	case v.IsNumber() && l.Max.IsNumber() && v.Float() > l.Max.Float():
		return fmt.Sprintf("allows nothing above %s, not %s", l.Max, v)
	}
	return ""
}
