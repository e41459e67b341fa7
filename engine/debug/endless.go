package debug

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/debug/internal/replay"
	"github.com/retescope/retescope/engine/internal/loop"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/trace"
)

// WhyEndless names the rules and facts of the loop that the run is in: at the cursor,
// or else at the last step computed. Its Status is "loop" if there is one.
func (s *Session) WhyEndless(ctx context.Context) (Explanation, error) {
	if !s.Status().Loaded {
		return Explanation{}, errNoProgram
	}
	return read(s, func(v *view) Explanation {
		fired := len(v.Fires)
		if v.State == replay.Ended && v.Log.At(v.Len) != (trace.Event{Kind: trace.Stop, A: uint32(trace.Limited)}) {
			return say(fmt.Sprintf("This run does stop: at %s, after %s.", stepLink(v.Len), amount(fired, "firing")))
		}
		if fire := v.firing(v.Len); fire != 0 && v.Polls > patience {
			return say(fmt.Sprintf("The firing of %s that began at %s has not finished. Look for a loop in its actions or in a function "+
				"that it calls, or for a join that grows very large.", ruleLink(v.ruleOf(fire)), stepLink(fire)))
		}
		for _, at := range []trace.Step{v.cursor(), v.Len} {
			if l := v.loopBefore(v.Fires.UpTo(at)); l != nil {
				return v.wordLoop(l)
			}
		}
		return v.wordNoLoop()
	}), ctx.Err()
}

// loopBefore returns the loop of the firings before the one with a number, or nil.
func (v *view) loopBefore(cycle int) *loop.Loop {
	var firings []loop.Firing
	size, weight := 0, 0 // only differences in size count
	for cycle--; cycle > 0 && len(firings) < loop.Window && weight < loop.MaxWeight; cycle-- {
		fire, next := v.Fires[cycle-1], v.Fires[cycle]
		end := next
		if gap := v.Gaps.UpTo(fire - 1); gap < len(v.Gaps) {
			end = min(end, v.Gaps[gap])
		}
		changes := v.Changes[v.Changes.UpTo(fire):v.Changes.UpTo(next)]
		if len(changes) > loop.MaxWeight || changes.Latest(next) > end {
			break // something else than rules has kept the run going
		}
		f := loop.Firing{Cycle: cycle, Branch: v.place(fire, v.Log.At(fire).Node).branch, Matched: v.token(fire).facts, Size: size}
		for _, step := range changes {
			e := v.Log.At(step)
			if size -= int(e.Kind.Change().Held); e.Kind == trace.Assert {
				f.Added = append(f.Added, v.Fact(step))
			}
		}
		for _, g := range v.Globals {
			if bind := g.Binds.Latest(end); bind > fire {
				_, now := v.Bind(bind)
				f.Set = append(f.Set, loop.Setting{FullName: g.FullName, Value: now})
			}
		}
		firings, weight = append(firings, f), weight+f.Weight()
	}
	if len(firings) == 0 {
		return nil
	}
	slices.Reverse(firings)
	at, strategy := v.Fires[firings[len(firings)-1].Cycle], v.FirstStrategy
	if change := v.Strategies.Latest(at); change != 0 {
		strategy = v.Strategy(change)
	}
	return loop.Find(firings, v.atlasAt(at).rules, strategy)
}

// loopKey is equal for the loops of the same rules, until one of them is edited.
func loopKey(l *loop.Loop) string {
	var texts []string
	for _, r := range l.Rules() {
		texts = append(texts, r.Def.FullName()+r.Def.Text)
	}
	slices.Sort(texts)
	return strings.Join(texts, "\n")
}

func (v *view) cycleLink(cycle int) string {
	return linked(Link{Step: v.Fires[cycle-1]}, "cycle "+figure(cycle))
}

func (v *view) wordLoop(l *loop.Loop) Explanation {
	style := loop.Style{Rule: ruleLink, Fact: factLink, Cycle: v.cycleLink, Code: code}
	var parts []Explanation
	for _, line := range l.Details(style) {
		parts = append(parts, say(line))
	}
	answer := say(l.Headline(style)).with(parts...)
	answer.Status = "loop"
	return answer
}

func (v *view) wordNoLoop() Explanation {
	const listed = 5
	recent, counts := v.Fires[max(0, len(v.Fires)-loop.Window):], map[*network.Rule]int{}
	for _, fire := range recent {
		counts[v.ruleOf(fire)]++
	}
	rules := slices.SortedFunc(maps.Keys(counts), func(a, b *network.Rule) int {
		if counts[a] != counts[b] {
			return counts[b] - counts[a]
		}
		return int(a.ID - b.ID)
	})
	var parts []Explanation
	for _, r := range rules[:min(len(rules), listed)] {
		parts = append(parts, say(fmt.Sprintf("%s made %s of the last %s.", ruleLink(r), figure(counts[r]), amount(len(recent), "firing"))))
	}
	return say(fmt.Sprintf("No round of firings repeats in the %s so far. Run on: the run pauses by itself when one does.",
		amount(len(v.Fires), "firing"))).with(parts...)
}
