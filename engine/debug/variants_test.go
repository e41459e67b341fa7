package debug_test

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"pgregory.net/rapid"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/engine/internal/generate"
	"github.com/retescope/retescope/trace"
)

var variants = []engine.Options{
	{Matcher: "forgy"}, {Matcher: "treat"}, {Matcher: "rete-star"}, {BetaLimit: engine.NoBetaMemory}, {BetaLimit: 2},
}

// The rule of the RETE* paper's figure 1, with one condition more so that it has two beta memories.
const monkey = `type goal(thing) type thing(name) type holds(thing) type hand(side)
	facts thing(chair), thing(ladder), goal(ladder), goal(chair), hand(left), holds(box)
	[Pick] if goal(?w), thing(?w), not holds(?w), hand(?h) add holds(?w)
	[Drop] if holds(box), holds(chair) remove holds(box), goal(ladder)`

func TestEachMatcherIsNarrated(t *testing.T) {
	for i, name := range []string{"forgy", "treat", "star", "star0", "star2"} {
		openWith(t, variants[i], "monkey.rete", monkey).transcript("testdata/" + name + ".txt")
	}
}

func TestDualTokensAreInTheMemories(t *testing.T) {
	u := openWith(t, engine.Options{Matcher: "rete-star"}, "monkey.rete", monkey)
	not := u.until("It gains the dual token").Edge.To
	u.do(u.SeekCycle(u.ctx, 0))
	out := u.Memories(not)[2]
	u.expect("the columns", strings.Join(out.Columns, " "), "?w dual")
	u.expect("the rows", rows(out), "ladder ¬holds(thing = ladder); chair ¬holds(thing = chair)")
}

func TestACutMemoryIsCutOnlyWhileItIs(t *testing.T) {
	u := openWith(t, engine.Options{BetaLimit: 2}, "monkey.rete", monkey)
	cut := u.until("is cut. Of those that can go")
	for u.Status().Step == cut.Step || u.Entry(u.Status().Step+1).Kind == trace.Unleft {
		u.do(u.Forward(u.ctx, debug.ByToken))
	}
	if left := u.Counts()[cut.Edge.To].Left; left != debug.NotKept || u.Memories(cut.Edge.To)[0].Absence == "" {
		t.Errorf("after the cut the left memory counts %d", left)
	}
	u.do(u.Seek(u.ctx, cut.Step-1))
	if left := u.Counts()[cut.Edge.To].Left; left < 1 || u.Memories(cut.Edge.To)[0].Absence != "" {
		t.Errorf("before the cut the left memory counts %d", left)
	}
}

func TestConditionsCountAlikeWithoutBetaMemories(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		language := rapid.SampledFrom([]*generate.Language{generate.Rete, generate.CLIPS}).Draw(r, "language")
		name := "a" + language.Extension
		files := fstest.MapFS{name: {Data: []byte(language.Program(r).String())}}
		counts := func(options engine.Options) string {
			options.MaxTokens = 2000
			u := &user{t: r, ctx: t.Context(), Session: debug.OpenFS(options, files, name)}
			defer u.Close()
			if u.do(u.SeekCycle(u.ctx, 0)); u.Moment().Kind == trace.Error {
				r.Skip("too many tokens")
			}
			return joined(u.Network().Rules, func(described trace.Rule) string {
				rule, err := u.Rule(u.ctx, described.ID)
				u.do(err)
				return fmt.Sprint(rule)
			})
		}
		if want, got := counts(engine.Options{}), counts(rapid.SampledFrom(variants[1:]).Draw(r, "matcher")); got != want {
			r.Fatalf("\n got %s\nwant %s", got, want)
		}
	})
}

func TestChangingTheMatcherKeepsTheCycleAndTheInputs(t *testing.T) {
	u := open(t, "fib.rete", fibonacci(t, 6))
	u.do(u.SeekCycle(u.ctx, 2))
	u.do(u.Assert(u.ctx, "fib(50, 0)"))
	u.do(u.SeekCycle(u.ctx, 6))
	facts := u.facts()
	u.do(u.SetMatcher(u.ctx, debug.Matcher{Name: "rete-star", BetaLimit: 3}))
	u.expect("after the change", fmt.Sprint(u.Status().Matcher, u.Status().Cycle, u.facts()), fmt.Sprint("rete-star(3) ", 6, facts))

	u.refused(u.SetMatcher(u.ctx, debug.Matcher{Name: "lfa"}), "lfa cannot run rule")
	u.refused(u.SetMatcher(u.ctx, debug.Matcher{Name: "treat", BetaLimit: 3}), "only to the matcher rete-star")
	u.expect("after the refusals", fmt.Sprint(u.Status().Matcher, u.Status().Cycle, u.Problems()), "rete-star(3) 6 []")
}
