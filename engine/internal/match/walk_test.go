package match_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/record"
	"github.com/retescope/retescope/trace"
)

// waits is the way of a fact with a known value, which ends in three right memories.
func waits(fact string) string {
	return strings.ReplaceAll(`
		assert Root [F]
		pass fib [F]
		fail value = -1 [F]
		right Not [F]
		pass value > 0 [F]
		right second Any [F]
		right first Any [F]`, "F", fact)
}

// The report visits a node's successors from left to right in its figure. Where the
// network here has them in another order, the tokens are the same.
func TestExample32TokenByToken(t *testing.T) {
	want := waits("fib(0, 1)") + waits("fib(1, 1)") + `
		assert Root [fib(2, -1)]
		pass fib [fib(2, -1)]
		pass value = -1 [fib(2, -1)]
		left Not [fib(2, -1)]
		left first Any [fib(2, -1)]
		left second Any [fib(2, -1) fib(1, 1)]
		activate GoUp [fib(2, -1) fib(1, 1) fib(0, 1)]
		right Not [fib(2, -1)]
		fail value > 0 [fib(2, -1)]

		fire GoUp [fib(2, -1) fib(1, 1) fib(0, 1)]

		retract Root [fib(2, -1)]
		unpass fib [fib(2, -1)]
		unright Not [fib(2, -1)]
		unpass value = -1 [fib(2, -1)]
		unleft first Any [fib(2, -1)]
		unleft second Any [fib(2, -1) fib(1, 1)]
		expire GoUp [fib(2, -1) fib(1, 1) fib(0, 1)]
		unleft Not [fib(2, -1)]

		retract Root [fib(0, 1)]
		unpass fib [fib(0, 1)]
		unpass value > 0 [fib(0, 1)]
		unright second Any [fib(0, 1)]
		unright first Any [fib(0, 1)]
		unright Not [fib(0, 1)]` + waits("fib(2, 2)")

	r := startExample(t, "fibonacci.rete", "200", "2")
	r.fire(machine.NoLimit)
	names := map[trace.NodeID]string{}
	for _, node := range r.Network.Describe(0).Nodes {
		names[node.ID] = node.Label
	}
	names[r.branch("GoDown").Conditions[1].Beta.ID] = "Not"
	names[r.branch("GoUp").Conditions[1].Beta.ID] = "first Any"
	names[r.branch("GoUp").Conditions[2].Beta.ID] = "second Any"

	var got []string
	for step := range r.log.Len() + 1 {
		if token := (record.Reader{Log: r.log, Store: r.Store}).Token(step); token != nil {
			e := r.log.At(step)
			got = append(got, fmt.Sprintf("%s %s %s", e.Kind, names[e.Node], token.AppendFacts(nil)))
		}
	}
	lines := strings.Split(strings.ReplaceAll(want, "\t", ""), "\n")
	same(t, got, slices.DeleteFunc(lines, func(line string) bool { return line == "" }), "tokens")
}
