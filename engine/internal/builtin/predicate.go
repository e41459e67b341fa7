package builtin

import (
	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/value"
)

func predicates() []*eval.Builtin {
	return []*eval.Builtin{
		kindTest("numberp", number),
		kindTest("floatp", float),
		kindTest("integerp", integer),
		kindTest("lexemep", symbol|str),
		kindTest("stringp", str),
		kindTest("symbolp", symbol),
		kindTest("multifieldp", multifield),
		kindTest("instance-namep", value.InstanceNames),
		kindTest("fact-addressp", value.Facts),
		kindTest("pointerp", 0), // there are no external addresses
		parityTest("evenp", 0),
		parityTest("oddp", 1),
		equality("eq", true),
		equality("neq", false),
		comparison("=", withFirst, equal[int64], equal[float64]),
		comparison("<>", withFirst, unequal[int64], unequal[float64]),
		comparison("<", withPrevious, below[int64], below[float64]),
		comparison("<=", withPrevious, atMost[int64], atMost[float64]),
		comparison(">", withPrevious, above[int64], above[float64]),
		comparison(">=", withPrevious, atLeast[int64], atLeast[float64]),
		connective("and", false),
		connective("or", true),
		define("not", takes(1, 1).gives(boolean), func(_ *eval.Context, args []value.Value) value.Value {
			return value.Bool(args[0].IsFalse())
		}),
		define("type", takes(1, 1, anything&^nothing).gives(symbol), func(_ *eval.Context, args []value.Value) value.Value {
			return value.Symbol(typeNames[args[0].Kind()])
		}),
	}
}

var typeNames = [...]string{
	value.KindInteger: "INTEGER", value.KindBig: "INTEGER", value.KindFloat: "FLOAT",
	value.KindSymbol: "SYMBOL", value.KindString: "STRING", value.KindInstanceName: "INSTANCE-NAME",
	value.KindTerm: "TERM", value.KindMultifield: "MULTIFIELD", value.KindFact: "FACT-ADDRESS",
}

func kindTest(name string, kinds value.Kinds) *eval.Builtin {
	return define(name, takes(1, 1).gives(boolean), func(_ *eval.Context, args []value.Value) value.Value {
		return value.Bool(kinds.Has(args[0].Kind()))
	})
}

func parityTest(name string, lastBit int64) *eval.Builtin {
	return define(name, takes(1, 1, whole).gives(boolean), func(_ *eval.Context, args []value.Value) value.Value {
		return value.Bool(toInt(args[0])&1 == lastBit)
	})
}

func equality(name string, want bool) *eval.Builtin {
	return defineLazy(name, takes(2, many).gives(boolean), func(c *eval.Context, args []eval.Code) value.Value {
		first := args[0](c)
		for _, arg := range args[1:] {
			if first.Equal(arg(c)) != want {
				return value.False
			}
		}
		return value.True
	})
}

type numeric interface{ int64 | float64 }

func equal[N numeric](x, y N) bool   { return x == y }
func unequal[N numeric](x, y N) bool { return x != y }
func below[N numeric](x, y N) bool   { return x < y }
func atMost[N numeric](x, y N) bool  { return x <= y }
func above[N numeric](x, y N) bool   { return x > y }
func atLeast[N numeric](x, y N) bool { return x >= y }

// A pairing says what each further argument of a comparison is compared with.
type pairing bool

const withFirst, withPrevious pairing = false, true

func comparison(name string, with pairing, ints func(x, y int64) bool, floats func(x, y float64) bool) *eval.Builtin {
	return defineLazy(name, takes(2, many, number).gives(boolean), func(c *eval.Context, args []eval.Code) value.Value {
		x := args[0](c)
		for _, arg := range args[1:] {
			y := arg(c)
			if !holds(x, y, ints, floats) {
				return value.False
			}
			if with == withPrevious {
				x = y
			}
		}
		return value.True
	})
}

func holds(x, y value.Value, ints func(x, y int64) bool, floats func(x, y float64) bool) bool {
	if x.IsInt() && y.IsInt() {
		return ints(x.Int(), y.Int())
	}
	return floats(x.Float(), y.Float())
}

// connective defines and or or, which stops at the first argument whose truth is decisive.
func connective(name string, decisive bool) *eval.Builtin {
	return defineLazy(name, takes(2, many).gives(boolean), func(c *eval.Context, args []eval.Code) value.Value {
		for _, arg := range args {
			if arg(c).IsFalse() != decisive {
				return value.Bool(decisive)
			}
		}
		return value.Bool(!decisive)
	})
}
