package value

import (
	"bytes"
	"math"
	"strconv"
)

// String returns v as a program would write it, with strings in quotes.
func (v Value) String() string { return string(v.Append(nil)) }

// Display returns v as printout shows it: like String, but a string has no quotes.
func (v Value) Display() string {
	if k := v.Kind(); k == KindString || k == KindSymbol {
		return v.Text()
	}
	return v.String()
}

// Append appends the text that String returns.
func (v Value) Append(buf []byte) []byte { return v.appendUpTo(buf, math.MaxInt) }

// appendUpTo may leave out what comes after the first limit bytes of buf.
func (v Value) appendUpTo(buf []byte, limit int) []byte {
	switch v.Kind() {
	case KindInteger:
		return strconv.AppendInt(buf, v.Int(), 10)
	case KindFloat:
		return appendFloat(buf, v.Float())
	case KindSymbol:
		return append(buf, v.Text()...)
	case KindString:
		return append(append(append(buf, '"'), v.Text()...), '"')
	case KindInstanceName:
		return append(append(append(buf, '['), v.Text()...), ']')
	case KindBig:
		return v.ref.big.Append(buf, 10)
	case KindTerm:
		return append(appendAll(append(append(buf, v.Text()...), '('), v.Items(), ", ", limit), ')')
	case KindMultifield:
		return append(appendAll(append(buf, '('), v.Items(), " ", limit), ')')
	case KindFact:
		if v.FactID() < 0 {
			return append(buf, "<Dummy Fact>"...) // the default of a slot for addresses
		}
		return append(strconv.AppendInt(append(buf, "<Fact-"...), int64(v.FactID()), 10), '>')
	default:
		return buf
	}
}

// AppendAll appends the values with a separator between them.
func AppendAll(buf []byte, items []Value, separator string) []byte {
	return appendAll(buf, items, separator, math.MaxInt)
}

func appendAll(buf []byte, items []Value, separator string, limit int) []byte {
	for i, item := range items {
		if len(buf) > limit {
			break
		}
		if i > 0 {
			buf = append(buf, separator...)
		}
		buf = item.appendUpTo(buf, limit)
	}
	return buf
}

// appendFloat follows CLIPS: C's %.15g, and ".0" where that shows neither point nor exponent.
func appendFloat(buf []byte, f float64) []byte {
	switch {
	case math.IsNaN(f):
		return append(buf, "nan.0"...)
	case math.IsInf(f, 1):
		return append(buf, "inf.0"...)
	case math.IsInf(f, -1):
		return append(buf, "-inf.0"...)
	}
	start := len(buf)
	buf = strconv.AppendFloat(buf, f, 'g', 15, 64)
	if !bytes.ContainsAny(buf[start:], ".e") {
		buf = append(buf, ".0"...)
	}
	return buf
}
