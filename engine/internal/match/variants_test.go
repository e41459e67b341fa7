package match_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/retescope/retescope/engine/internal/generate"
	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/setup"
	"github.com/retescope/retescope/trace"
)

const noBeta = -1

var (
	forgy     = setup.Options{Matcher: setup.Forgy}
	treat     = setup.Options{Matcher: setup.Treat}
	unbounded = setup.Options{Matcher: setup.ReteStar}
	variants  = []setup.Options{
		forgy, treat, unbounded, star(noBeta, ""), star(1, ""), star(4, ""), star(15, ""), star(4, "utility"), star(0, "utility"),
	}
)

func star(limit int, eviction string) setup.Options {
	return setup.Options{Matcher: setup.ReteStar, BetaLimit: limit, Eviction: eviction}
}

func nameOf(o setup.Options) string {
	name := o.MatcherName() + o.Eviction
	if o.BetaLimit != 0 {
		name += fmt.Sprintf("(%d)", max(o.BetaLimit, 0))
	}
	return name
}

// A named tester says which matcher has failed.
type named struct {
	tester
	name string
}

func (n named) Fatalf(format string, args ...any) {
	n.Helper()
	n.tester.Fatalf(n.name+": "+format, args...)
}

func startVariant(t *rapid.T, o setup.Options, p generate.Program, log *trace.Log) *run {
	return startWith(named{t, nameOf(o)}, o, "drawn"+p.Extension, p.String(), log)
}

// The default matcher is held against the naive one, and the others against that. One of them is
// also recorded, and its recording is held against the naive one too.
func TestEveryMatcherEqualsTheNaiveOne(t *testing.T) {
	forEachLanguage(t, func(t *rapid.T, p generate.Program) {
		log := new(trace.Log)
		recorded, state := startVariant(t, rapid.SampledFrom(variants).Draw(t, "recorded"), p, log), trace.NewState(log)
		runs := []*run{startDrawn(t, p, nil), recorded}
		for _, o := range variants {
			runs = append(runs, startVariant(t, o, p, nil))
		}
		steps := rapid.IntRange(4, 12).Draw(t, "steps")
		for i := 0; i < steps && runs[0].small(); i++ {
			runs[0].checkLive()
			want := runs[0].contents()
			for _, r := range runs[1:] {
				same(r.t, r.contents(), want, "memories")
				if peak := r.Matcher.Stats().PeakBeta; r.options.BetaLimit != 0 && peak > max(r.options.BetaLimit, 0) {
					r.t.Fatalf("beta memories have held %d tokens", peak)
				}
			}
			state.Seek(log.Len())
			recorded.checkRecorded(state)
			do := drawSharedChange(t, &p, runs[0], i)
			for _, r := range runs {
				do(r)
			}
		}
	})
}

// drawSharedChange draws no firing, since in CLIPS ties may fall otherwise with each matcher.
func drawSharedChange(t *rapid.T, p *generate.Program, r *run, step int) change {
	switch facts, kind := r.facts(), rapid.IntRange(0, 11).Draw(t, "change"); {
	case kind == 11:
		return func(r *run) { r.must(r.Do(r.Reset)) }
	case kind >= 9:
		return drawEdit(t, p, fmt.Sprint("new", step))
	case kind%2 == 1 && len(facts) > 0:
		id := rapid.SampledFrom(facts).Draw(t, "retract").ID
		return func(r *run) { r.retract(id) }
	default:
		fact := p.Fact(t)
		return func(r *run) { r.assert(fact) }
	}
}

// contents lists all that the matcher tells of its memories.
func (r *run) contents() (lines []string) {
	for _, j := range r.Network.Joins {
		if j.Kind == network.Terminal && j.Node.Live() {
			lines = append(lines, fmt.Sprint(j.ID, r.waitingAt(j)))
		} else if len(j.Next) > 0 {
			lines = append(lines, fmt.Sprint(j.ID, keys(r.Matcher.Output(j), rowKey)))
		}
		if j.Entry != nil && len(j.Next) > 0 {
			lines = append(lines, fmt.Sprint("alpha", keys(r.Matcher.Alpha(j.Entry), factKey)))
		}
	}
	return append(lines, r.waiting()...)
}

func (r *run) waitingAt(terminal *network.Join) (list []string) {
	for _, a := range r.Matcher.Activations(terminal) {
		list = append(list, rowKey(a.Row))
	}
	slices.Sort(list)
	return list
}

func TestAllMatchersFireAlikeInTheReportsNotation(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := generate.Rete.Program(t)
		t.Logf("program:\n%s", p)
		runs := []*run{startDrawn(t, p, nil)}
		if runs[0].nestsNegations() {
			t.Skip("there each matcher may renew other activations within one change")
		}
		for _, o := range variants {
			runs = append(runs, startVariant(t, o, p, nil))
		}
		drawHistory(t, p, false, func(bool) {
			for _, r := range runs[1:] {
				same(r.t, r.agenda(), runs[0].agenda(), "agenda")
			}
		}, runs...)
	})
}

func TestLogicalConditionsWorkOrAreRefusedByName(t *testing.T) {
	const text = "(deffacts f (a 1) (a 2) (c 2))\n(defrule r (logical (a ?x) (not (c ?x))) => (assert (b ?x)))"
	for _, o := range variants {
		r := newRun(t, o, "logical.clp", text, nil)
		_, err := r.Start()
		if o != forgy && o != unbounded {
			if err == nil || !strings.Contains(err.Error(), o.Matcher) || !strings.Contains(err.Error(), "cannot take logical") {
				t.Errorf("%s: got %v, want a refusal", nameOf(o), err)
			}
			continue
		}
		r.must(err)
		r.fire(machine.NoLimit)
		same(t, r.factTexts(), []string{"(a 1)", "(a 2)", "(b 1)", "(c 2)", "(initial-fact)"}, "%s after the run", nameOf(o))
		r.assert("(c 1)")
		same(t, r.factTexts(), []string{"(a 1)", "(a 2)", "(c 1)", "(c 2)", "(initial-fact)"}, "%s without support", nameOf(o))
	}
}

func TestNoActivationOutlivesItsFactsWhenATestChangesItsMind(t *testing.T) {
	const text = `(defglobal ?*g* = 0) (deffacts f (a 1) (b 1) (c 1) (d 1))
		(defrule r (a ?x) (b ?y&:(> (+ ?x ?y) ?*g*)) (c ?) (d ?) =>)`
	for _, o := range variants {
		r := startWith(t, o, "volatile.clp", text, nil)
		same(t, r.agenda(), []string{"r: f-1,f-2,f-3,f-4"}, "%s at first", nameOf(o))
		r.exec("(bind ?*g* 5) (assert (d 2)) (retract 1)")
		same(t, r.agenda(), nil, "%s after the retraction", nameOf(o))
	}
}

func TestEveryMatcherKeepsTheTokenLimit(t *testing.T) {
	for _, o := range variants {
		o.MaxTokens = 100
		_, err := newRun(t, o, "cross.clp", "(deffacts f (a 1) (a 2) (a 3) (a 4) (a 5)) (defrule r (a ?) (a ?) (a ?) =>)", nil).Start()
		if err == nil || !strings.Contains(err.Error(), "more than 100 tokens") {
			t.Errorf("%s: got %v", nameOf(o), err)
		}
	}
}

// The rule of the paper's figure 1, with one condition more so that it has two beta memories.
const monkey = `(deffacts f (goal ladder) (thing chair) (thing ladder) (hand left) (holds chair))
	(defrule pick (goal ?w) (thing ?w) (not (holds ?w)) (hand ?) =>)`

func TestEachMatcherTakesItsOwnWay(t *testing.T) {
	for _, test := range []struct {
		options     setup.Options
		command     string
		events      string // below the alpha network
		comparisons int64
	}{
		// One comparison finds the fact in its alpha memory, four find tokens, and four join them again.
		{forgy, "(retract 1)", "unleft unleft unleft withdraw", 9},
		{treat, "(retract 1)", "search withdraw", 2},
		{unbounded, "(retract 1)", "search unleft search unleft search unleft search withdraw", 5},
		{star(noBeta, ""), "(retract 1)", "search unleft search search search withdraw", 3},
		// Table 2: the search ends at a memory in which it finds nothing.
		{unbounded, "(retract 2)", "unright search", 2},
		// Table 3: no join is computed, and so the left memory of the Not node is not read.
		{unbounded, "(assert (holds ladder))", "right search unleft search withdraw", 2},
		{star(noBeta, ""), "(assert (holds table))", "right search search", 2},
		{treat, "(assert (holds ladder))", "right seed scratch scratch scratch withdraw", 6},
		// Table 4.
		{star(noBeta, ""), "(assert (hand right))", "right recalculate recalculate scratch scratch activate", 4},
		{star(noBeta, ""), "(retract 5)", "unright recalculate scratch", 4},
		{star(noBeta, ""), "(assert (goal chair))", "left scratch", 3},
		{treat, "(retract 4) (assert (goal chair))", "unright search withdraw skip", 2},
	} {
		r := startWith(t, test.options, "monkey.clp", monkey, new(trace.Log))
		from, before := r.log.Len(), r.Matcher.Stats().Comparisons
		r.exec(test.command)
		var events []string
		for step := from + 1; step <= r.log.Len(); step++ {
			if e := r.log.At(step); e.Node != trace.NoNode && r.Network.Nodes[e.Node].Join != nil {
				events = append(events, e.Kind.String())
			}
		}
		if got, n := strings.Join(events, " "), r.Matcher.Stats().Comparisons-before; got != test.events || n != test.comparisons {
			t.Errorf("%s, %s:\n got %s, with %d comparisons\nwant %s, with %d", nameOf(test.options), test.command, got, n, test.events, test.comparisons)
		}
	}
}

// Two rules want room for one memory each. That of busy is read all the time, and that of idle is only written.
func TestEvictionChoosesItsMemory(t *testing.T) {
	const text = `(deffacts f (a 1) (b 1) (b 2) (x 1))
		(defrule busy (a ?) (b ?) (c ?) =>) (defrule idle (x ?) (y ?) (z ?) =>)`
	for eviction, want := range map[string]string{"recency": "busy", "utility": "idle"} {
		r := startWith(t, star(3, eviction), "evict.clp", text, new(trace.Log))
		r.exec("(assert (c 1) (c 2) (y 1) (y 2))")
		state := trace.NewState(r.log)
		state.Seek(r.log.Len())
		var cut []string
		for _, e := range state.Open(trace.Cut, trace.NoNode) {
			rule, _ := r.Network.User(r.Network.Nodes[e.Node])
			cut = append(cut, rule.Def.Name)
		}
		same(t, cut, []string{want}, "cut by %s", eviction)
	}
}
