package depict

import (
	"strconv"
	"strings"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/trace"
)

// nodeKinds has the name of each kind of node, and what it does.
var nodeKinds = map[trace.NodeKind]struct{ name, role string }{
	trace.Root:     {"Root", "Every change to working memory enters here."},
	trace.Tnode:    {"Tnode", "Passes the facts of the type"},
	trace.Anode:    {"Anode", "Passes what satisfies"},
	trace.Any:      {"Any node", "Joins each left token with each right one"},
	trace.Not:      {"Not node", "Passes a left token if no right one exists"},
	trace.Exists:   {"Exists node", "Passes a left token if some right one exists"},
	trace.Terminal: {"Terminal", "Each token here is an activation of"},
	trace.Factor:   {"Factor", "Holds the data for"},
	trace.Schema:   {"Schema", ""},
}

// Describe returns the name of a node's kind, and what the node does: its role, followed by its test if it has one.
func Describe(node *trace.Node) (name, role, test string) {
	kind, test := nodeKinds[node.Kind], strings.ReplaceAll(node.Label, "\n", ", ")
	switch {
	case node.Kind == trace.Root:
		return kind.name, kind.role, ""
	case node.Kind == trace.Schema:
		return kind.name, "", strings.ReplaceAll(node.Label, "\n", " · ")
	case test == "":
		return kind.name, kind.role + ".", ""
	case node.Kind.TwoInput():
		return kind.name, kind.role + " where ", test
	}
	return kind.name, kind.role + " ", test
}

// FactNumber writes f-3, or for a quantified condition * as CLIPS does.
func FactNumber(f debug.Fact) string {
	if f.Step == 0 {
		return "*"
	}
	return "f-" + strconv.Itoa(f.ID)
}

// FactNumbers writes the facts of an activation: f-1,*,f-2.
func FactNumbers(facts []debug.Fact) string {
	numbers := make([]string, len(facts))
	for i, f := range facts {
		numbers[i] = FactNumber(f)
	}
	return strings.Join(numbers, ",")
}
