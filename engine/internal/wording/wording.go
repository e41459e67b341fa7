// Package wording has the turns of phrase that diagnostics and explanations share.
package wording

import (
	"strconv"
	"strings"
)

// Count returns "1 fact" or "2 facts".
func Count(n int, noun string) string { return Agree(n, noun, noun+"s") }

// Agree returns n with the words that agree with it, as in "1 match" or "2 matches".
func Agree(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return strconv.Itoa(n) + " " + many
}

// List returns "a", "a and b" or "a, b and c".
func List(items []string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}

// Clip cuts text after length characters, and marks the cut.
func Clip(text string, length int) string {
	for i := range text {
		if length--; length < 0 {
			return text[:i] + "…"
		}
	}
	return text
}

// Short makes a piece of the source fit in a message.
func Short(text string) string { return Clip(text, 40) }
