package builtin

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/value"
)

// introspection returns the functions that tell of the other functions.
func (s *session) introspection() []*eval.Builtin {
	return []*eval.Builtin{
		query("get-function-list", multifield, func() value.Value { return symbols(Names()...) }),
		define("get-function-restrictions", takes(1, 1, symbol).gives(str), func(c *eval.Context, args []value.Value) value.Value {
			b := c.Builtin(args[0].Text())
			if b == nil {
				c.Failf("there is no built-in function %.60s", args[0].Text())
			}
			return value.String(restrictions(b))
		}),
		command("apropos", takes(1, 1, lexeme), func(_ *eval.Context, args []value.Value) {
			for _, name := range Names() {
				if strings.Contains(name, args[0].Text()) {
					s.printf("%s\n", name)
				}
			}
		}),
	}
}

// kindLetters are CLIPS's codes for sets of types.
var kindLetters = map[value.Kinds]string{
	number: "n", integer: "i", symbol: "w", str: "s", lexeme: "k", multifield: "m",
	multifield | lexeme: "q", value.Facts: "y", aFact | symbol: "z", aFact: "z", logicalName: "g",
}

// restrictions words a signature as CLIPS does: the least and the most arguments,
// the type of those that have none of their own, and the types of the first ones.
func restrictions(b *eval.Builtin) string {
	text := strconv.Itoa(b.Min) + "*"
	if b.Max != many {
		text = strconv.Itoa(b.Min) + strconv.Itoa(b.Max)
	}
	if last := len(b.Args) - 1; last >= 0 {
		for _, kinds := range slices.Concat(b.Args[last:], b.Args[:last]) {
			text += cmp.Or(kindLetters[kinds], "u")
		}
	}
	return text
}
