package builtin

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/value"
)

// A directive is one %-sequence of a control string. It means what it means to C's
// printf, where widths count bytes.
type directive struct {
	left, zeros      bool
	width, precision int // the precision is negative if there is none
	verb             byte
}

var directiveSyntax = regexp.MustCompile(`^([-0]*)(\d*)(\.\d*)?([doxucsfeg])`)

// plainDirectives take no argument.
var plainDirectives = map[byte]byte{'n': '\n', 'r': '\r', 't': '\t', 'v': '\v', '%': '%'}

func format(c *eval.Context, control string, args []value.Value) string {
	var out []byte
	used := 0
	for {
		checkText(c, len(out))
		literal, rest, found := strings.Cut(control, "%")
		if !found || strings.Trim(rest, "-.0123456789") == "" {
			out = append(out, control...)
			break
		}
		c.Tick()
		out = append(out, literal...)
		if b, ok := plainDirectives[rest[0]]; ok {
			out, control = append(out, b), rest[1:]
			continue
		}
		var d directive
		d, control = parseDirective(c, rest)
		if used < len(args) {
			out = append(out, d.apply(c, args[used], used)...)
		}
		used++
	}
	if used != len(args) {
		c.Failf("the control string of this format has places for %d values, but got %d", used, len(args))
	}
	checkText(c, len(out))
	return string(out)
}

func parseDirective(c *eval.Context, text string) (d directive, rest string) {
	parts := directiveSyntax.FindStringSubmatch(text)
	if parts == nil {
		c.Failf("format does not know the directive at %.8q; write %%%% for a per cent sign", "%"+text)
	}
	size := func(digits string) int {
		n, _ := strconv.Atoi(digits) // none is 0, and too many are the largest int
		checkText(c, n)
		spend(c, n)
		return n
	}
	d = directive{
		left: strings.Contains(parts[1], "-"), zeros: strings.Contains(parts[1], "0"),
		width: size(parts[2]), precision: -1, verb: parts[4][0],
	}
	if parts[3] != "" {
		d.precision = size(parts[3][1:])
	}
	return d, text[len(parts[0]):]
}

func (d directive) apply(c *eval.Context, v value.Value, index int) string {
	wanted := number
	switch d.verb {
	case 's':
		wanted = lexeme
	case 'c':
		wanted = lexeme | integer
	}
	if !wanted.Has(v.Kind()) {
		c.Failf("format needs %s as argument %d, for %%%c, but got %s", wanted, index+3, d.verb, v.Describe())
	}
	text := v.Text()
	switch d.verb {
	case 's':
		if d.precision >= 0 {
			text = text[:min(len(text), d.precision)]
		}
	case 'c':
		if v.IsInt() {
			text = string([]byte{byte(v.Int())})
		}
		text = strings.TrimSuffix(text[:min(len(text), 1)], "\x00")
	case 'f', 'e', 'g':
		return d.float(v.Float())
	default:
		return d.integer(toInt(v))
	}
	return d.pad(text, false)
}

var bases = map[byte]int{'o': 8, 'u': 10, 'x': 16}

func (d directive) integer(n int64) string {
	text := strconv.FormatInt(n, 10)
	if base, unsigned := bases[d.verb]; unsigned {
		text = strconv.FormatUint(uint64(n), base)
	}
	if d.precision < 0 {
		return d.pad(text, d.zeros)
	}
	digits, negative := strings.CutPrefix(text, "-")
	digits = strings.TrimLeft(digits, "0")
	text = strings.Repeat("0", max(0, d.precision-len(digits))) + digits
	if negative {
		text = "-" + text
	}
	return d.pad(text, false)
}

func (d directive) float(f float64) string {
	if math.IsInf(f, 0) || math.IsNaN(f) {
		return d.pad(strings.TrimSuffix(value.Float(f).String(), ".0"), false)
	}
	precision := d.precision
	if precision < 0 {
		precision = 6
	}
	return d.pad(strconv.FormatFloat(f, d.verb, precision, 64), d.zeros)
}

// pad fills text to the width: with spaces, or with zeros after its sign.
func (d directive) pad(text string, zeros bool) string {
	missing := max(0, d.width-len(text))
	switch {
	case d.left:
		return text + strings.Repeat(" ", missing)
	case !zeros:
		return strings.Repeat(" ", missing) + text
	case text[0] == '-':
		return "-" + strings.Repeat("0", missing) + text[1:]
	default:
		return strings.Repeat("0", missing) + text
	}
}
