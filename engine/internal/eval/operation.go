package eval

import (
	"cmp"
	"math"
	"math/big"
	"strings"

	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
)

// Numbers and terms can double in size at each firing, which would fill any memory in a few dozen.
const (
	maxIntegerBits = 1 << 24
	maxTermSize    = 1 << 20
)

var operatorOrders = map[program.Operator]orders{
	program.Lt: less, program.Le: less | same, program.Gt: greater, program.Ge: same | greater,
}

// operationTest compiles a comparison or a connective, and returns nil for arithmetic.
func (p *compiler) operationTest(e *program.Operation) Test {
	switch e.Op {
	case program.And:
		return All(p.tests(e.Args))
	case program.Or:
		return anyOf(p.tests(e.Args))
	case program.Not:
		return negate(p.test(e.Args[0]))
	case program.Eq, program.Ne:
		left, right, want := p.expr(e.Args[0]), p.expr(e.Args[1]), e.Op == program.Eq
		return func(c *Context) bool {
			x, y := left(c), right(c)
			return x.Equal(y) == want && !x.IsVoid() && !y.IsVoid()
		}
	case program.Lt, program.Le, program.Gt, program.Ge:
		left, right, want := p.expr(e.Args[0]), p.expr(e.Args[1]), operatorOrders[e.Op]
		anyKind := !e.Numeric
		return func(c *Context) bool {
			x := left(c)
			order, ok := compare(x, right(c))
			return ok && want.hold(int64(order), 0) && (anyKind || IsNumeric(x))
		}
	case program.Alike:
		left, right := p.expr(e.Args[0]), p.expr(e.Args[1])
		return func(c *Context) bool { return IsNumeric(left(c)) == IsNumeric(right(c)) }
	default:
		return nil
	}
}

func (p *compiler) operation(e *program.Operation) Code {
	if test := p.operationTest(e); test != nil {
		return func(c *Context) value.Value { return value.Bool(test(c)) }
	}
	op, args := e.Op, p.exprs(e.Args)
	if op == program.Neg {
		op, args = program.Sub, []Code{constant(value.Int(0)), args[0]}
	}
	return func(c *Context) value.Value { return Calculate(op, args[0](c), args[1](c), e.Span) }
}

// Calculate applies one of the arithmetic operators that take two operands.
func Calculate(op program.Operator, x, y value.Value, at source.Span) value.Value {
	v := arithmetic(op, x, y)
	if v.Kind() == value.KindBig && v.BigInt().BitLen() > maxIntegerBits {
		FailAt(at, "this number has more than %d binary digits; does a rule grow it without end?", maxIntegerBits)
	}
	return v
}

func (p *compiler) makeTerm(e *program.MakeTerm) Code {
	codes := p.exprs(e.Args)
	return func(c *Context) value.Value {
		args := make([]value.Value, len(codes))
		for i, code := range codes {
			if args[i] = code(c); args[i].IsVoid() {
				return value.Value{}
			}
		}
		term := value.Term(e.Functor, args)
		if term.Size() > maxTermSize {
			FailAt(e.Span, "this term has more than %d parts; does a rule grow it without end?", maxTermSize)
		}
		return term
	}
}

func (p *compiler) hasShape(e *program.HasShape) Code {
	term := p.expr(e.Term)
	return func(c *Context) value.Value {
		v := term(c)
		return value.Bool(v.Kind() == value.KindTerm && len(v.Items()) == e.Arity && v.Text() == e.Functor)
	}
}

func isInteger(v value.Value) bool { return v.IsInt() || v.Kind() == value.KindBig }

// IsNumeric reports whether v is a number of any size.
func IsNumeric(v value.Value) bool { return isInteger(v) || v.IsFloat() }

// ToFloat returns a number of any size as a float.
func ToFloat(v value.Value) float64 {
	if v.Kind() == value.KindBig {
		f, _ := v.BigInt().Float64()
		return f
	}
	return v.Float()
}

// compare orders two numbers, two symbols, two strings, or two facts by age.
func compare(x, y value.Value) (order int, ok bool) {
	switch {
	case x.IsInt() && y.IsInt():
		return cmp.Compare(x.Int(), y.Int()), true
	case isInteger(x) && isInteger(y):
		return x.BigInt().Cmp(y.BigInt()), true
	case IsNumeric(x) && IsNumeric(y):
		return cmp.Compare(ToFloat(x), ToFloat(y)), true
	case x.Kind() == y.Kind() && value.Lexemes.Has(x.Kind()):
		return strings.Compare(x.Text(), y.Text()), true
	case x.Kind() == y.Kind() && x.Kind() == value.KindFact:
		return cmp.Compare(x.FactID(), y.FactID()), true
	}
	return 0, false
}

// arithmetic returns void where the operation has no value.
func arithmetic(op program.Operator, x, y value.Value) value.Value {
	if !IsNumeric(x) || !IsNumeric(y) || (op == program.Div || op == program.Mod) && ToFloat(y) == 0 {
		return value.Value{}
	}
	small := func(v value.Value) bool { return v.IsInt() && v.Int() == int64(int32(v.Int())) }
	switch {
	case small(x) && small(y):
		return value.Int(apply(op, x.Int(), y.Int(), func(a, b int64) int64 { return a % b }))
	case isInteger(x) && isInteger(y):
		return value.BigInt(bigOperations[op](new(big.Int), x.BigInt(), y.BigInt()))
	}
	f := apply(op, ToFloat(x), ToFloat(y), math.Mod)
	if math.IsInf(f, 0) || math.IsNaN(f) {
		return value.Value{}
	}
	return value.Float(f + 0) // adding zero turns -0 into 0
}

var bigOperations = [...]func(z, x, y *big.Int) *big.Int{
	program.Add: (*big.Int).Add, program.Sub: (*big.Int).Sub, program.Mul: (*big.Int).Mul,
	program.Div: (*big.Int).Quo, program.Mod: (*big.Int).Rem,
}

func apply[N int64 | float64](op program.Operator, x, y N, mod func(x, y N) N) N {
	switch op {
	case program.Add:
		return x + y
	case program.Sub:
		return x - y
	case program.Mul:
		return x * y
	case program.Div:
		return x / y
	default:
		return mod(x, y)
	}
}
