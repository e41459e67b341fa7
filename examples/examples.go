// Package examples holds the rule programs that are built into Retescope.
package examples

import (
	"embed"
	"io/fs"
)

//go:embed *.rete *.clp
var files embed.FS

// FS returns the examples' files, each under its Name.
func FS() fs.FS { return files }

// An Example describes one of the programs.
type Example struct {
	Name    string // of its file
	Title   string
	Summary string // one sentence
}

// All returns the examples in the order in which a newcomer should meet them.
func All() []Example {
	return []Example{
		{"fibonacci.rete", "Fibonacci numbers", "Two rules, a negation and two joins: the network of the Rete formalisation."},
		{"house.rete", "House search", "One rule joins four facts, unless either of two others exists."},
		{"family.rete", "Family tree", "Recursive rules derive siblings, parents and ancestors."},
		{"deep.rete", "Simplifying terms", "Nested terms, a repeated variable and a condition with or."},
		{"pattern-order.clp", "The order of patterns", "Two rules with one meaning: one stores 33 items, the other 2,823."},
		{"misspelt.clp", "A rule that does not fire", "Follow the tokens to find the misspelt symbol."},
	}
}
