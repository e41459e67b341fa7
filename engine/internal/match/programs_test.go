package match_test

import (
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"testing"

	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/examples"
	"github.com/retescope/retescope/trace"
)

// startExample starts an example, after replacing texts in it as strings.NewReplacer does.
func startExample(t *testing.T, name string, edits ...string) *run {
	t.Helper()
	text, err := fs.ReadFile(examples.FS(), name)
	if err != nil {
		t.Fatal(err)
	}
	return start(t, name, strings.NewReplacer(edits...).Replace(string(text)), new(trace.Log))
}

func without(list, others []string) []string {
	return slices.DeleteFunc(slices.Clone(list), func(s string) bool { return slices.Contains(others, s) })
}

func TestExamplesGiveTheirKnownAnswers(t *testing.T) {
	for _, test := range []struct {
		file           string
		edits          []string
		firings        map[string]int32 // of some rules
		added, removed []string
	}{
		{
			file: "fibonacci.rete", firings: map[string]int32{"GoDown": 198, "GoUp": 199},
			added:   []string{"fib(199, 280571172992510140037611932413038677189525)", "fib(200, 453973694165307953197296969697410619233826)"},
			removed: []string{"fib(0, 1)", "fib(1, 1)", "fib(200, -1)"},
		},
		{
			file: "fibonacci.rete", edits: []string{"200", "2"}, firings: map[string]int32{"GoDown": 0, "GoUp": 1},
			added: []string{"fib(2, 2)"}, removed: []string{"fib(0, 1)", "fib(2, -1)"},
		},
		{
			file: "house.rete", firings: map[string]int32{"HouseSearch": 1},
			added:   []string{`home(12, "rue haute", "nancy")`, "house(1, red, 341, false)"},
			removed: []string{`home(5, "calle larga", "santiago")`, "house(1, red, 341, true)", "searching()"},
		},
		{file: "house.rete", edits: []string{"facts ", "facts war(france, mu), "}, firings: map[string]int32{"HouseSearch": 0}},
		{
			file: "deep.rete", firings: map[string]int32{"PlusZero": 1, "TimesOne": 1, "Cancel": 1, "Unusual": 2},
			added:   []string{"term(e1, x)", "term(e2, zero)", "unusual(e1)", "unusual(e3)"},
			removed: []string{"term(e1, plus(zero, times(one, x)))", "term(e2, minus(f(y), f(y)))"},
		},
		{
			file: "family.rete",
			added: []string{
				"ancestor(adam, doris)", "ancestor(adam, john)", "parent(adam, doris)", "parent(adam, john)",
				"sibling(doris, john)", "sibling(john, doris)",
			},
		},
		{
			file: "pattern-order.clp", firings: map[string]int32{"narrow-first": 1, "narrow-last": 1},
			added: []string{"(found narrow-first)", "(found narrow-last)"},
		},
		{file: "misspelt.clp", firings: map[string]int32{"add-zero": 0, "times-zero": 0}},
	} {
		t.Run(fmt.Sprint(test.file, test.edits), func(t *testing.T) {
			r := startExample(t, test.file, test.edits...)
			before := r.factTexts()
			r.fire(machine.NoLimit)
			same(t, without(r.factTexts(), before), test.added, "added")
			same(t, without(before, r.factTexts()), test.removed, "removed")
			state := trace.NewState(r.log)
			state.Seek(r.log.Len())
			for name, want := range test.firings {
				if got := state.Counts(r.branch(name).Terminal.Node.ID).Fired; got != want {
					t.Errorf("%s fired %d times, want %d", name, got, want)
				}
			}
			r.checkLive()
			r.checkRecorded(state)
		})
	}
}

func (r *run) branch(rule string) *network.Branch {
	return r.Rules.Get(program.Main + "::" + rule).Branches[0]
}

func TestFibonacciHasTheReportsNineNodes(t *testing.T) {
	r := startExample(t, "fibonacci.rete")
	got := keys(r.Network.Describe(0).Nodes, func(n trace.Node) string { return n.Kind.String() + ": " + n.Label })
	same(t, got, []string{
		"anode: value = -1", "anode: value > 0", "any: l.number - 1 = r.number", "any: l1.number - 2 = r.number",
		"not: l.number - 1 = r.number", "root: Root", "terminal: GoDown", "terminal: GoUp", "tnode: fib",
	}, "nodes")
}

// The count is each pattern's matches plus each join's results.
func TestPatternOrderDecidesWhatIsStored(t *testing.T) {
	r := startExample(t, "pattern-order.clp")
	for rule, want := range map[string]int{"narrow-first": 33, "narrow-last": 2823} {
		stored := 0
		for j := r.branch(rule).Terminal.Parent; j != nil; j = j.Parent {
			if stored += len(r.Matcher.Alpha(j.Entry)); j.Kind == network.Any {
				stored += len(r.Matcher.Output(j))
			}
		}
		if stored != want {
			t.Errorf("%s stores %d items, want %d", rule, stored, want)
		}
	}
}
