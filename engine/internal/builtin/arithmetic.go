package builtin

import (
	"math"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/value"
)

func (s *session) arithmetic() []*eval.Builtin {
	return append([]*eval.Builtin{
		fold("+", func(x, y int64) int64 { return x + y }, func(x, y float64) float64 { return x + y }),
		fold("-", func(x, y int64) int64 { return x - y }, func(x, y float64) float64 { return x - y }),
		fold("*", func(x, y int64) int64 { return x * y }, func(x, y float64) float64 { return x * y }),
		define("/", takes(2, many, number).gives(number), s.divide),
		define("div", takes(2, many, number).gives(integer), divideWhole),
		define("mod", takes(2, 2, number).gives(number), remainder),
		extreme("max", above[int64], above[float64]),
		extreme("min", below[int64], below[float64]),
		conversion("abs", number, absolute),
		conversion("float", float, func(v value.Value) value.Value { return value.Float(v.Float()) }),
		conversion("integer", integer, func(v value.Value) value.Value { return value.Int(toInt(v)) }),
		conversion("round", integer, round),
	}, setting("auto-float-dividend", &s.integerDivision, false)...)
}

// toInt truncates a number. Go leaves a float that is out of range to the
// processor, so the result that CLIPS has on x86 is spelt out.
func toInt(v value.Value) int64 {
	if v.IsInt() {
		return v.Int()
	}
	if f := v.Float(); math.Abs(f) < 1<<63 {
		return int64(f)
	}
	return math.MinInt64
}

// fold defines an operation that works on integers, which wrap around, until it meets a float.
func fold(name string, ints func(x, y int64) int64, floats func(x, y float64) float64) *eval.Builtin {
	return define(name, takes(2, many, number).gives(number), func(_ *eval.Context, args []value.Value) value.Value {
		x := args[0]
		for _, y := range args[1:] {
			if x.IsInt() && y.IsInt() {
				x = value.Int(ints(x.Int(), y.Int()))
			} else {
				x = value.Float(floats(x.Float(), y.Float()))
			}
		}
		return x
	})
}

func checkDivisor(c *eval.Context, name string, x, y value.Value, zero bool) {
	if zero {
		c.Failf("division by zero in (%s %s %s)", name, x, y)
	}
}

func (s *session) divide(c *eval.Context, args []value.Value) value.Value {
	x := args[0]
	for _, y := range args[1:] {
		checkDivisor(c, "/", x, y, y.Float() == 0)
		if s.integerDivision && x.IsInt() && y.IsInt() {
			x = value.Int(x.Int() / y.Int())
		} else {
			x = value.Float(x.Float() / y.Float())
		}
	}
	return x
}

func divideWhole(c *eval.Context, args []value.Value) value.Value {
	x := args[0]
	for _, y := range args[1:] {
		checkDivisor(c, "div", x, y, toInt(y) == 0)
		x = value.Int(toInt(x) / toInt(y))
	}
	return x
}

func remainder(c *eval.Context, args []value.Value) value.Value {
	x, y := args[0], args[1]
	checkDivisor(c, "mod", x, y, y.Float() == 0)
	if x.IsInt() && y.IsInt() {
		return value.Int(x.Int() % y.Int())
	}
	// Not math.Mod, which is exact where CLIPS rounds. The conversion forbids a fused multiplication.
	return value.Float(x.Float() - float64(math.Trunc(x.Float()/y.Float())*y.Float()))
}

// extreme defines max or min, which returns the first argument that no other beats.
func extreme(name string, ints func(x, y int64) bool, floats func(x, y float64) bool) *eval.Builtin {
	return define(name, takes(1, many, number).gives(number), func(_ *eval.Context, args []value.Value) value.Value {
		best := args[0]
		for _, v := range args[1:] {
			if holds(v, best, ints, floats) {
				best = v
			}
		}
		return best
	})
}

func conversion(name string, result value.Kinds, f func(value.Value) value.Value) *eval.Builtin {
	return define(name, takes(1, 1, number).gives(result), func(_ *eval.Context, args []value.Value) value.Value {
		return f(args[0])
	})
}

func absolute(v value.Value) value.Value {
	switch {
	case v.Float() < 0 && v.IsInt():
		return value.Int(-v.Int())
	case v.Float() < 0:
		return value.Float(-v.Float())
	default:
		return v
	}
}

// round sends a half downwards, as CLIPS 6.30 does.
func round(v value.Value) value.Value {
	if v.IsInt() {
		return v
	}
	return value.Int(toInt(value.Float(math.Ceil(v.Float() - 0.5))))
}
