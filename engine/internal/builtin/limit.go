package builtin

import (
	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/value"
)

// maxText bounds the bytes of a string, which can double in length at each step.
const maxText = 1 << 24

// workPerTick is how many fields or bytes take about as long as one turn of a loop.
const workPerTick = 64

// spend accounts for going through n fields or bytes, so that a pause is not kept waiting.
func spend(c *eval.Context, n int) {
	for range n / workPerTick {
		c.Tick()
	}
}

// checkText fails if a text of n bytes would be too long.
func checkText(c *eval.Context, n int) {
	if n > maxText {
		c.Failf("this makes a text of more than %d bytes; does it grow without end?", maxText)
	}
}

// checkFields fails if a multifield of n fields would be too long.
func checkFields(c *eval.Context, n int) {
	if n > eval.MaxFields {
		c.Failf("this makes more than %d fields; does it grow without end?", eval.MaxFields)
	}
}

// flatten returns the fields of the values in a new slice.
func flatten(c *eval.Context, values []value.Value) []value.Value {
	n := 0
	for _, v := range values {
		n += max(1, len(v.Items()))
	}
	checkFields(c, n)
	spend(c, n)
	fields := make([]value.Value, 0, n)
	for _, v := range values {
		fields = value.Splice(fields, v)
	}
	return fields
}

// checkShown fails if the text of some values would be too long. A multifield can hold
// one long string many times over at no cost, until it is printed.
func checkShown(c *eval.Context, values []value.Value) (size int) {
	for _, v := range values {
		size += 1 + len(v.Text()) + checkShown(c, v.Items())
		checkText(c, size)
	}
	spend(c, size)
	return size
}
