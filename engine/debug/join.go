package debug

import (
	"fmt"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/debug/internal/probe"
	"github.com/retescope/retescope/engine/internal/wording"
	"github.com/retescope/retescope/trace"
)

// This file narrates what a token meets at a two-input node.

// meet tries the token with the opposite memory, which it names, as it does one of its elements.
func (t *trip) meet() (met pairs, memory, element string) {
	right := edgeOf(t.event).Right
	met = t.opposite(t.node, right).meet(t.sandbox(t.step), t.token)
	if right {
		return met, "left", "token"
	} else if t.node.Join.Group != nil {
		return met, "right", "token"
	}
	return met, "right", "fact"
}

func (p *pair) name() string {
	switch name := p.other.mention(); {
	case name == "[]":
		return "the empty token"
	case p.twin:
		return "itself on the other side"
	default:
		return code(name)
	}
}

// because gives the reason for what became of a pair.
func (t *trip) because(p *pair) string {
	switch {
	case p.result == probe.Holds:
		return since(whyAll(t.node.Tests, p.left, p.right))
	case p.failed == nil:
		return ""
	default:
		return since(trial{p.failed, p.left, p.right}.atJoin(false))
	}
}

// some names one or two pairs with their reasons, or else counts them and names the first.
func (t *trip) some(list []pair, element, conjunction string) string {
	first := list[0].name() + t.because(&list[0])
	switch {
	case len(list) == 1:
		return first
	case len(list) > 2:
		return wording.Count(len(list), element) + ", such as " + first
	case t.because(&list[0]) == t.because(&list[1]):
		return list[0].name() + " " + conjunction + " " + list[1].name() + t.because(&list[0])
	default:
		return first + ", " + conjunction + " " + list[1].name() + t.because(&list[1])
	}
}

// misses says that nothing in a memory matches, and why not for its first element.
func (t *trip) misses(met pairs, memory, element string) string {
	size, miss := len(met.list)+met.untried, met.first(probe.Fails)
	switch {
	case size == 0:
		return "The " + memory + " memory is empty"
	case miss == nil || miss.failed == nil:
		return "Nothing in the " + memory + " memory matches it"
	case size <= 2 && met.complete() && met.first(probe.Holds) == nil:
		return "It does not match " + t.some(met.list, element, "or")
	default:
		return fmt.Sprintf("None of the %s on the %s matches it (for example %s%s)", wording.Count(size, element), memory, miss.name(), t.because(miss))
	}
}

// conclude draws a consequence, in a sentence of its own if what comes before has clauses.
func conclude(premise, consequence string) string {
	if strings.Contains(premise, ", since") {
		return premise + ". So " + consequence + "."
	}
	return premise + ", so " + consequence + "."
}

func (t *trip) joining() string {
	met, memory, element := t.meet()
	hits, rest := met.with(probe.Holds), met.with(probe.Fails)
	switch {
	case !t.on:
		return conclude(t.misses(met, memory, element), "it is stored and waits")
	case !met.complete() || len(hits) == 0:
		return fmt.Sprintf("It is tried with the %s on the %s, and each pair that matches goes on.", wording.Count(len(met.list)+met.untried, element), memory)
	case len(t.node.Tests) == 0 && len(hits) > 2:
		return fmt.Sprintf("This node has no test, so it joins with all %s on the %s.", wording.Count(len(hits), element), memory)
	case len(t.node.Tests) == 0:
		return "This node has no test, so it joins with " + t.some(hits, element, "and") + "."
	case len(rest) == 0:
		return "It joins with " + t.some(hits, element, "and") + "."
	case len(rest) == 1:
		return "It joins with " + t.some(hits, element, "and") + ", but not with " + t.some(rest, element, "or") + "."
	default:
		return fmt.Sprintf("It joins with %s, but not with the other %s (for example %s%s).",
			t.some(hits, element, "and"), wording.Count(len(rest), element), rest[0].name(), t.because(&rest[0]))
	}
}

// seekingBlocker narrates a new token on the left of a Not or an Exists node.
func (t *trip) seekingBlocker() string {
	met, memory, element := t.meet()
	not, match := t.node.Kind == trace.Not, met.first(probe.Holds)
	switch {
	case not && t.on:
		return conclude(t.misses(met, memory, element), "nothing blocks it and it goes on")
	case !not && !t.on:
		return conclude(t.misses(met, memory, element), "it is stored and waits")
	case not && match == nil:
		return "A " + element + " in the right memory blocks it."
	case not:
		return match.subject() + " blocks it" + t.because(match) + "."
	case match == nil:
		return "A " + element + " in the right memory matches it, so it goes on."
	default:
		return conclude(match.subject()+" matches it"+t.because(match), "it goes on, once however many match")
	}
}

// subject is name at the start of a sentence.
func (p *pair) subject() string {
	if p.twin {
		return "The same fact on the right"
	}
	return code(p.other.mention())
}

// turned returns the pairs whose left tokens the step lets through or takes back, as far as the log shows.
func (t *trip) turned(met pairs) []pair {
	parents := map[trace.Step]bool{}
	for step := t.step + 1; step <= min(t.Len, t.step+lookBack) && t.follows(step); step++ {
		e := t.Log.At(step)
		if e.Node == t.node.ID {
			break
		}
		if t.sender(step) == t.node.ID {
			if minus(e.Kind) {
				e = t.Log.At(trace.Step(e.A))
			}
			parents[trace.Step(e.A)] = true
		}
	}
	return slices.DeleteFunc(met.with(probe.Holds), func(p pair) bool { return !parents[p.step] })
}

// blocking narrates a new token on the right of a Not or an Exists node.
func (t *trip) blocking() string {
	met, memory, element := t.meet()
	hits, turned, not := met.with(probe.Holds), t.turned(met), t.node.Kind == trace.Not
	whom := "a token on the left"
	if len(turned) > 0 {
		whom = t.some(turned, element, "and")
	}
	switch {
	case t.on && not:
		return conclude("It blocks "+whom, "a negative token takes back what had gone on")
	case t.on:
		return conclude("It is the first match for "+whom, "that can go on")
	case len(hits) > 0 && not:
		return "It blocks " + t.some(hits, element, "and") + ", but nothing changes: there was a blocker already."
	case len(hits) > 0:
		return "It matches " + t.some(hits, element, "and") + ", but nothing changes: there was a match already."
	case not:
		return conclude(t.misses(met, memory, element), "it blocks nothing and is stored")
	default:
		return conclude(t.misses(met, memory, element), "it is stored and waits")
	}
}

// leaving narrates a negative token at a two-input node.
func (t *trip) leaving() string {
	switch left := !edgeOf(t.event).Right; {
	case t.node.Kind == trace.Any && t.on:
		return "What was joined with it is taken back by negative tokens."
	case t.node.Kind == trace.Any:
		return "No joined token depends on it, so nothing goes on."
	case left && t.on:
		return "It had gone on from here, so the negative token does too."
	case left && t.node.Kind == trace.Not:
		return "It was blocked, so there is nothing to take back."
	case left:
		return "Nothing had matched it, so there is nothing to take back."
	}
	met, _, element := t.meet()
	whom := "a token on the left"
	if turned := t.turned(met); len(turned) == 1 {
		whom = turned[0].name()
	} else if len(turned) > 1 {
		whom = wording.Count(len(turned), element) + " on the left"
	}
	switch match := met.first(probe.Holds); {
	case t.on && t.node.Kind == trace.Not:
		return "It was the last blocker of " + whom + ", which can now go on."
	case t.on:
		return "It was the last match of " + whom + ", so a negative token takes back what had gone on."
	case match != nil && t.node.Kind == trace.Not:
		return "It blocked " + match.name() + ", but was not the only reason to hold that back, so nothing goes on."
	case match != nil:
		return "It matched " + match.name() + ", but nothing depends on that alone, so nothing goes on."
	case t.node.Kind == trace.Not:
		return "It blocked nothing, so nothing goes on."
	default:
		return "No token depends on it, so nothing goes on."
	}
}
