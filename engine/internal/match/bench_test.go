//go:build unix

package match_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/setup"
)

// A problem is a benchmark program. The tables in docs/algorithms.md come from
//
//	go test ./engine/internal/match -run '^$' -bench Paper -benchtime 3x -cpu 1
type problem struct {
	name, file, facts string
	solved            string // the start of a fact that the run must end with
}

// manners has guests of alternating sex, each with two or three of three hobbies.
func manners(guests int) problem {
	random, facts := rand.New(rand.NewPCG(1, 1)), fmt.Sprintf("(seats %d)", guests)
	for i := range guests {
		for _, hobby := range random.Perm(3)[:2+random.IntN(2)] {
			facts += fmt.Sprintf("\n(guest (name n%d) (sex %c) (hobby h%d))", i, "mf"[i%2], hobby)
		}
	}
	return problem{fmt.Sprint("manners", guests), "manners.clp", facts, fmt.Sprintf("(seated %d ", guests)}
}

// graph is a ring in which each node has two more edges, and the goal hangs on the last node.
func graph(nodes int) problem {
	random, facts := rand.New(rand.NewPCG(1, 1)), fmt.Sprintf("(edge %d end) (goal end)", nodes-1)
	for i := range nodes {
		facts += fmt.Sprintf("\n(edge %d %d) (edge %[1]d %[3]d) (edge %[1]d %[4]d)", i, (i+1)%nodes, random.IntN(nodes), random.IntN(nodes))
	}
	return problem{fmt.Sprint("graph", nodes), "search.clp", facts + " (seen 0) (at 0)", "(found end)"}
}

// load uses the strategy lex, under which all matchers fire much alike.
func (p problem) load(tb testing.TB, options setup.Options) *run {
	rules, err := os.ReadFile("testdata/" + p.file)
	if err != nil {
		tb.Fatal(err)
	}
	options.Strategy = "lex"
	return newRun(tb, options, p.file, string(rules)+"(deffacts data "+p.facts+")", nil)
}

func (p problem) solve(r *run) {
	_, err := r.Start()
	r.must(err)
	r.fire(machine.NoLimit)
}

func (p problem) check(r *run) {
	if !slices.ContainsFunc(r.factTexts(), func(f string) bool { return strings.HasPrefix(f, p.solved) }) {
		r.t.Fatalf("%s does not solve %s", nameOf(r.options), p.name)
	}
}

func TestEveryMatcherSolvesTheBenchmarksInAsManyFirings(t *testing.T) {
	for _, p := range []problem{manners(8), graph(40)} {
		reference := p.load(t, setup.Options{})
		p.solve(reference)
		for _, o := range variants {
			r := p.load(t, o)
			p.solve(r)
			if p.check(r); r.Cycles() != reference.Cycles() {
				t.Errorf("%s: %s fires %d times, and rete %d", p.name, nameOf(o), r.Cycles(), reference.Cycles())
			}
		}
	}
}

func cpuTime(b *testing.B) time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

func BenchmarkPaper(b *testing.B) {
	for _, p := range []problem{manners(16), manners(32), manners(64), graph(1000)} {
		for _, o := range []setup.Options{forgy, unbounded, star(noBeta, ""), treat, {}} {
			b.Run(p.name+"/"+nameOf(o), func(b *testing.B) {
				var r *run
				var spent time.Duration
				for b.Loop() {
					r = p.load(b, o)
					start := cpuTime(b)
					p.solve(r)
					spent += cpuTime(b) - start
				}
				p.check(r)
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(spent.Seconds()*1000/float64(b.N), "cpu-ms")
				b.ReportMetric(float64(r.Cycles()), "firings")
				b.ReportMetric(float64(r.Matcher.Stats().Comparisons), "comparisons")
				b.ReportMetric(float64(r.Matcher.Stats().PeakTokens), "peak-tokens")
			})
		}
	}
}
