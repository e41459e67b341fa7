package builtin

import (
	"math"
	"math/big"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/value"
)

// nearZero is how close to an asymptote CLIPS refuses to go.
const nearZero = 1e-15

func mathematics() []*eval.Builtin {
	var (
		positive    = func(x float64) bool { return x > 0 }
		notZero     = func(x float64) bool { return x != 0 }
		withinOne   = func(x float64) bool { return math.Abs(x) <= 1 }
		oneOrBeyond = func(x float64) bool { return math.Abs(x) >= 1 }
		sineLarge   = func(x float64) bool { return math.Abs(sine(x)) >= nearZero }
		cosineLarge = func(x float64) bool { return math.Abs(cosine(x)) >= nearZero }
	)
	return []*eval.Builtin{
		curve("cos", cosine, nil),
		curve("sin", sine, nil),
		curve("tan", func(x float64) float64 { return sine(x) / cosine(x) }, cosineLarge),
		curve("sec", inverse(cosine), cosineLarge),
		curve("csc", inverse(sine), sineLarge),
		curve("cot", func(x float64) float64 { return cosine(x) / sine(x) }, sineLarge),
		curve("acos", arcCosine, withinOne),
		curve("asin", arcSine, withinOne),
		curve("atan", math.Atan, nil),
		curve("asec", ofInverse(arcCosine), oneOrBeyond),
		curve("acsc", ofInverse(arcSine), oneOrBeyond),
		curve("acot", ofInverse(math.Atan), nil),
		curve("cosh", math.Cosh, nil),
		curve("sinh", math.Sinh, nil),
		curve("tanh", math.Tanh, nil),
		curve("sech", inverse(math.Cosh), nil),
		curve("csch", inverse(math.Sinh), notZero),
		curve("coth", inverse(math.Tanh), notZero),
		curve("acosh", math.Acosh, func(x float64) bool { return x >= 1 }),
		curve("asinh", math.Asinh, nil),
		curve("atanh", math.Atanh, func(x float64) bool { return math.Abs(x) < 1 }),
		curve("asech", ofInverse(math.Acosh), func(x float64) bool { return x > 0 && x <= 1 }),
		curve("acsch", ofInverse(math.Asinh), notZero),
		curve("acoth", ofInverse(math.Atanh), func(x float64) bool { return math.Abs(x) > 1 }),
		curve("deg-grad", func(x float64) float64 { return x / 0.9 }, nil),
		curve("grad-deg", func(x float64) float64 { return x * 0.9 }, nil),
		curve("deg-rad", func(x float64) float64 { return x * math.Pi / 180 }, nil),
		curve("rad-deg", func(x float64) float64 { return x * 180 / math.Pi }, nil),
		curve("sqrt", math.Sqrt, func(x float64) bool { return x >= 0 }),
		curve("exp", math.Exp, nil),
		curve("log", math.Log, positive),
		curve("log10", log10, positive),
		define("**", takes(2, 2, number).gives(float), power),
		query("pi", float, func() value.Value { return value.Float(math.Pi) }),
	}
}

// curve defines a function of one real number. A nil domain is all of them.
func curve(name string, f func(float64) float64, domain func(float64) bool) *eval.Builtin {
	return define(name, takes(1, 1, number).gives(float), func(c *eval.Context, args []value.Value) value.Value {
		x := args[0].Float()
		if domain != nil && !domain(x) {
			c.Failf("%s is not defined for %s", name, args[0])
		}
		return value.Float(f(x))
	})
}

func inverse(f func(float64) float64) func(float64) float64 {
	return func(x float64) float64 { return 1 / f(x) }
}

func ofInverse(f func(float64) float64) func(float64) float64 {
	return func(x float64) float64 { return f(1 / x) }
}

// CLIPS prints fifteen digits, and in places package math gets the last of them wrong
// where C does not. The functions below mend the places that programs come across.

func sine(x float64) float64   { return turnedSine(x, 0) }
func cosine(x float64) float64 { return turnedSine(x, 1) }

// turnedSine returns the sine of x plus some quarter turns. It keeps all digits near the zeros.
func turnedSine(x float64, quarters int) float64 {
	const (
		quarter    = float64(math.Pi / 2)
		quarterLow = math.Pi/2 - 0x1.921fb54442d18p0 // what the float lacks
		farthest   = 1e6
	)
	if k := math.Round(x / quarter); k != 0 && math.Abs(k) < farthest {
		x, quarters = math.FMA(-k, quarterLow, math.FMA(-k, quarter, x)), quarters+int(k)
	}
	sin, cos := math.Sincos(x)
	return [...]float64{sin, cos, -sin, -cos}[quarters&3]
}

func arcSine(x float64) float64   { return math.Atan2(x, math.Sqrt((1-x)*(1+x))) }
func arcCosine(x float64) float64 { return math.Atan2(math.Sqrt((1-x)*(1+x)), x) }

// log10 is exact for powers of ten, which math.Log10 is not: programs count digits with it.
func log10(x float64) float64 {
	y := math.Log(x) / math.Ln10
	if n := math.Round(y); !math.IsInf(n, 0) && math.Pow10(int(n)) == x {
		return n
	}
	return y
}

func power(c *eval.Context, args []value.Value) value.Value {
	x, y := args[0].Float(), args[1].Float()
	if x == 0 && y <= 0 || x < 0 && y != math.Trunc(y) {
		c.Failf("** is not defined for %s to the power of %s", args[0], args[1])
	}
	return value.Float(raise(x, y))
}

// raise is math.Pow, whose error grows with the exponent, with the multiplications done more finely.
func raise(x, y float64) float64 {
	const precision, largest = 128, 1 << 20
	n, fraction := math.Modf(math.Abs(y))
	rough := math.Pow(x, y)
	if n < 3 || n > largest || rough == 0 || math.IsInf(rough, 0) || math.IsNaN(x+y) {
		return rough
	}
	product := big.NewFloat(math.Pow(x, fraction)).SetPrec(precision)
	factor := big.NewFloat(x).SetPrec(precision)
	for bits := int(n); bits > 0; bits >>= 1 {
		if bits&1 != 0 {
			product.Mul(product, factor)
		}
		factor.Mul(factor, factor)
	}
	if y < 0 {
		product.Quo(big.NewFloat(1), product)
	}
	f, _ := product.Float64()
	return f
}
