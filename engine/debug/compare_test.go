package debug_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/engine/debug"
)

func (u *user) compare(options debug.CompareOptions) debug.Comparison {
	u.t.Helper()
	c, err := u.Compare(u.ctx, options)
	u.do(err)
	return c
}

func verdicts(scores []debug.Score) string {
	return joined(scores, func(s debug.Score) string {
		if s.Refusal != "" {
			return s.Matcher.String() + " refuses"
		}
		return fmt.Sprint(s.Matcher.String(), " ", s.Firings, " ", s.Agrees)
	})
}

func TestComparingOnFibonacci(t *testing.T) {
	u := open(t, "fib.rete", fibonacci(t, 20))
	c := u.compare(debug.CompareOptions{Sweep: true})
	u.expect("the scores", verdicts(c.Scores), "rete 37 true; forgy 37 true; treat 37 true; rete-star 37 true; lfa refuses")
	rete, forgy, treat, star := c.Scores[0], c.Scores[1], c.Scores[2], c.Scores[3]
	if rete.Comparisons >= star.Comparisons || star.Comparisons >= forgy.Comparisons || treat.PeakTokens >= forgy.PeakTokens || forgy.Time <= 0 {
		t.Errorf("the scores are %+v", c.Scores)
	}
	if len(c.Sweep) < 4 || c.Sweep[0].Matcher.BetaLimit != engine.NoBetaMemory || strings.Contains(verdicts(c.Sweep), "false") {
		t.Errorf("the sweep is %s", verdicts(c.Sweep))
	}
	if u.Status().Step != 0 || c.Note != "" || c.Next != "" {
		t.Errorf("the comparison has moved the cursor, or is not complete: %+v", c)
	}
}

func TestComparingSaysWhatDoesNotApplyAndWhatDisagrees(t *testing.T) {
	only := debug.CompareOptions{Matchers: []string{"forgy", "treat"}}
	c := open(t, "a.clp", "(deffacts d (a))\n(defrule r (logical (a)) => (assert (b)))").compare(only)
	u := open(t, "b.clp", `(defglobal ?*g* = 0) (deffacts d (a 1) (b 1))
		(defrule raise => (bind ?*g* 5) (assert (c)))
		(defrule r (a ?x) (b ?y&:(> (+ ?x ?y) ?*g*)) (c) =>)`)
	u.expect("logical", verdicts(c.Scores), "rete 1 true; forgy 1 true; treat refuses")
	if refusal := c.Scores[2].Refusal; !strings.Contains(refusal, "a.clp:2:21: treat cannot take logical conditions") {
		t.Errorf("the refusal is %q", refusal)
	}
	// TREAT tries the test again, after the global has changed.
	u.expect("a global", verdicts(u.compare(only).Scores), "rete 2 true; forgy 2 true; treat 2 false")
}

func TestComparingRepeatsAnswersAndWritesNothing(t *testing.T) {
	u := openWith(t, engine.Options{AllowFiles: true}, "a.clp", `
		(defrule ask => (open "$DIR/out.txt" out "w") (close out) (assert (n (read))))
		(defrule down (n ?n&~0) => (assert (n (- ?n 1))))`)
	treat := debug.CompareOptions{Matchers: []string{"treat"}}
	if c := u.compare(treat); !strings.Contains(c.Note, "has not been answered") {
		t.Errorf("without an answer the note is %q", c.Note)
	}
	asked := 0
	treat.ReadLine = func() (string, bool) { asked++; return "3", true }
	u.expect("the scores", verdicts(u.compare(treat).Scores), "rete 4 true; treat 4 true")
	if _, err := os.Stat(filepath.Join(filepath.Dir(u.path), "out.txt")); err == nil || asked != 1 {
		t.Errorf("the question was asked %d times, and looking for the file gave %v", asked, err)
	}
}

func TestComparingAnEndlessProgram(t *testing.T) {
	u := open(t, "a.rete", "facts n(0) [Up] if n(?x) remove n(?x) add n(?x + 1)")
	u.expect("the note", u.compare(debug.CompareOptions{MaxCycles: 10}).Note, "only the first 10 firings are compared")
	ctx, cancel := context.WithCancel(u.ctx)
	defer cancel()
	if _, err := u.Compare(ctx, debug.CompareOptions{Progress: func(debug.Comparison) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestMeasuredAverages(t *testing.T) {
	u := open(t, "a.rete", "facts a(1), a(2), b(1), b(2), b(3), b(4) [R] if a(?x), b(?x) add a(?x)")
	u.expect("the averages", fmt.Sprint(u.compare(debug.CompareOptions{}).Averages), "{3 0.25 2}")
}

func TestTheCostModelFollowsThePapersEquations(t *testing.T) {
	// With a = 10 and p = 0.2, B(0) to B(2) are 10, 20 and 40.
	// K = 10 + 20; R = (K + K + 20) / 3; S = (70 + 60 + 40) / 3.
	got := debug.Averages{Facts: 10, Probability: 0.2}.Model(false).Estimates[1]
	for i, pair := range [][2]float64{
		{float64(got.Patterns), 3}, {got.K, 30}, {got.D, 10}, {got.R, 80.0 / 3}, {got.S, 170.0 / 3}, {got.M, 30}, {got.N, 90},
		{got.Treat, 40}, {got.Rete, 110}, {got.ReteStar, 250.0 / 3},
	} {
		if math.Abs(pair[0]-pair[1]) > 1e-9 {
			t.Errorf("figure %d is %v, want %v", i, pair[0], pair[1])
		}
	}
	exact, scattered := debug.PaperAverages().Model(false), debug.PaperAverages().Model(true)
	if exact.Crossover != 0 || scattered.Crossover != 9 || scattered.StarCrossover >= scattered.Crossover {
		t.Errorf("the crossovers are %d, and when scattered %d and %d", exact.Crossover, scattered.Crossover, scattered.StarCrossover)
	}
}
