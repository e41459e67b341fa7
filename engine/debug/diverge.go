package debug

import (
	"bytes"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/wording"
	"github.com/retescope/retescope/trace"
)

// A fork compares a run with the one that a replay replaced, a cycle at a time.
// Facts are compared by their text, since an edit may shift their numbers.
type fork struct {
	mu    sync.Mutex // is taken before the view's
	old   *view
	cycle int // the first that is not known to be the same; 0 is all before the first firing
}

// branchFrom notes the view that a replay replaces, if any. A replay of the same files is no new branch.
func (v *view) branchFrom(old *view) {
	if old == nil {
		return
	}
	if v.fork.old = old; maps.EqualFunc(old.Script.Latest(), v.Script.Files, bytes.Equal) {
		v.fork.old = old.fork.old
	}
	old.fork.old = nil
}

// A difference is how one cycle went in the two runs.
type difference struct {
	cycle      int
	then, now  trace.Step // the Fire in each, or 0
	sameFiring bool
	changes    map[string]*surplus
}

// A surplus counts how many more copies of a fact the new run has.
type surplus struct {
	count int
	// fact is the latest to change in the new run, if any.
	fact *memory.Fact
}

// Divergence names the first firing at which the run departs from the one before the
// latest reload in Replay mode, and how the facts then differ. Its Status is "departs"
// or "same", and it is the zero Explanation if there has been no such reload.
func (s *Session) Divergence(ctx context.Context) (answer Explanation, err error) {
	v := read(s, func(v *view) *view { return v })
	if v == nil {
		return answer, nil
	}
	f := &v.fork
	f.mu.Lock()
	defer f.mu.Unlock()
	for done := false; !done && err == nil; err = ctx.Err() {
		v.locked(func() {
			for i := 0; i < batch && !done; i++ {
				answer, done = f.advance(v)
			}
		})
	}
	return answer, err
}

// extent returns the steps of a cycle, and whether they are all known.
func (v *view) extent(cycle int) (fire, end trace.Step, known bool) {
	if cycle > len(v.Fires) {
		return 0, 0, v.Waiting() && v.Log.At(v.Len).Kind != trace.Error && v.Gaps.Has(v.Len)
	} else if cycle > 0 {
		fire = v.Fires[cycle-1]
	}
	if gap := v.FirstGap(cycle); gap < len(v.Gaps) {
		return fire, v.Gaps[gap], true
	}
	return fire, v.Len, false
}

// advance compares one more cycle, and reports whether the answer is final for now.
func (f *fork) advance(v *view) (Explanation, bool) {
	if f.old == nil {
		return Explanation{}, true
	}
	then, thenEnd, thenKnown := f.old.extent(f.cycle)
	now, nowEnd, nowKnown := v.extent(f.cycle)
	d := difference{cycle: f.cycle, then: then, now: now, changes: map[string]*surplus{}}
	d.sameFiring = f.old.firingText(then) == v.firingText(now)
	switch over := f.cycle > 0 && then == 0 && now == 0; {
	case thenKnown && nowKnown && !over:
		d.note(f.old, then, thenEnd, -1)
		d.note(v, now, nowEnd, 1)
		if d.sameFiring && len(d.changes) == 0 {
			f.cycle++
			return Explanation{}, false
		}
	case d.sameFiring || then == 0 && !thenKnown || now == 0 && !nowKnown:
		return f.wordSame(over && thenKnown && nowKnown), true
	}
	return f.wordDifference(v, d), true
}

func (v *view) firingText(fire trace.Step) string {
	if fire == 0 {
		return ""
	}
	texts := []string{v.ruleOf(fire).Def.FullName()}
	for _, f := range v.token(fire).present() {
		texts = append(texts, f.String())
	}
	// A rule whose conditions have only changed places fires alike.
	slices.Sort(texts[1:])
	return strings.Join(texts, "\n")
}

// note adds the changes to working memory after one step and up to another.
func (d *difference) note(v *view, from, to trace.Step, sign int) {
	for _, step := range v.Changes[v.Changes.UpTo(from):v.Changes.UpTo(to)] {
		change := int(v.Log.At(step).Kind.Change().Held)
		if change == 0 {
			continue
		}
		fact := v.Token(step).Fact
		text := fact.String()
		s := d.changes[text]
		if s == nil {
			s = new(surplus)
			d.changes[text] = s
		}
		if sign > 0 {
			s.fact = fact
		}
		if s.count += sign * change; s.count == 0 {
			delete(d.changes, text)
		}
	}
}

func (f *fork) wordSame(ended bool) Explanation {
	text := fmt.Sprintf("The first %s and their facts are as before the reload, as far as both runs have gone.", amount(max(0, f.cycle-1), "firing"))
	if ended {
		text = fmt.Sprintf("The run is as before the reload: %s with the same facts.", amount(f.cycle-1, "firing"))
	} else if f.cycle <= 1 {
		text = "No firing can be compared with those before the reload yet."
	}
	answer := say(text)
	answer.Status = "same"
	return answer
}

func (f *fork) wordDifference(v *view, d difference) Explanation {
	const listed = 20
	firing := func(v *view, fire trace.Step, rule string, fact func(*memory.Fact) string) string {
		var facts []string
		for _, matched := range v.token(fire).present() {
			facts = append(facts, fact(matched))
		}
		return strings.TrimSuffix(rule+" on "+wording.List(facts), " on ")
	}
	var then, now, head string
	if d.then != 0 {
		then = firing(f.old, d.then, code(f.old.ruleOf(d.then).Def.Name), func(f *memory.Fact) string { return code(f.String()) })
	}
	if d.now != 0 {
		now = firing(v, d.now, ruleLink(v.ruleOf(d.now)), factLink)
		head = "The new run departs from the old in " + v.cycleLink(d.cycle) + ": it fires " + now
	}
	switch {
	case d.cycle == 0:
		head = "The new run departs from the old before the first firing: the initial facts differ."
	case d.now == 0:
		head = fmt.Sprintf("The new run departs from the old in cycle %s: it ends at %s, where the old one fired %s.",
			figure(d.cycle), stepLink(v.Len), then)
	case d.then == 0:
		head += ", where the old one had ended."
	case d.sameFiring:
		head += " as before, but to another effect."
	default:
		head += ", where the old one fired " + then + "."
	}
	var parts []Explanation
	for _, text := range slices.Sorted(maps.Keys(d.changes))[:min(len(d.changes), listed)] {
		s, name := d.changes[text], code(text)
		if s.fact != nil {
			name = factLink(s.fact)
		}
		if s.count > 0 {
			parts = append(parts, say("Only the new run then has "+name+"."))
		} else {
			parts = append(parts, say("Only the old run then had "+name+"."))
		}
	}
	if more := len(d.changes) - listed; more > 0 {
		parts = append(parts, say(fmt.Sprintf("%s more differ.", figure(more))))
	}
	answer := say(head).with(parts...)
	answer.Status = "departs"
	return answer
}
