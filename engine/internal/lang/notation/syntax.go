package notation

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
)

type nodeKind uint8

const (
	literal    nodeKind = iota // a number or a string
	variable                   //
	wildcard                   //
	term                       // a symbol if it has no arguments and stands inside another term
	arithmetic                 //
	comparison                 //
	connective                 // and, or, not
)

// A node is a term, an expression or a formula. One grammar covers all three,
// since "(" may start any of them; the resolver checks that each is in its place.
type node struct {
	kind  nodeKind
	op    program.Operator
	name  string // of a term or a variable
	value value.Value
	args  []*node
	span  source.Span
	bare  bool // a term without parentheses
}

func (n *node) is(op program.Operator) bool { return n.kind >= arithmetic && n.op == op }

// compound reports whether n is a term of height one or more.
func (n *node) compound() bool { return n.kind == term && len(n.args) > 0 }

// walk visits n and all that is in it, in the order of the text.
func (n *node) walk(visit func(*node)) {
	visit(n)
	for _, arg := range n.args {
		arg.walk(visit)
	}
}

// variables returns the occurrences of variables in n.
func (n *node) variables() (found []*node) {
	n.walk(func(n *node) {
		if n.kind == variable {
			found = append(found, n)
		}
	})
	return found
}

// hasPattern reports whether a formula speaks of working memory, and is not just a test on values.
func (n *node) hasPattern() bool {
	return n.kind == term || n.kind == connective && slices.ContainsFunc(n.args, (*node).hasPattern)
}

// A statement is a *strategyLine, *typeLine, *factsLine, *ruleText or *command.
type statement interface{ statement() }

func (*strategyLine) statement() {}
func (*typeLine) statement()     {}
func (*factsLine) statement()    {}
func (*ruleText) statement()     {}
func (*command) statement()      {}

type strategyLine struct{ name *node }

type typeLine struct{ shape *node }

type factsLine struct {
	facts []*node
	span  source.Span
}

type ruleText struct {
	name        string
	nameSpan    source.Span
	salience    *node // may be nil
	condition   *node // the empty conjunction if there is none
	remove, add []*node
	text        string // its tokens
	span        source.Span
}

// A command is typed in the console: facts to assert or to remove, or an expression to evaluate.
type command struct {
	remove bool
	items  []*node
	span   source.Span
}
