package debug

import (
	"fmt"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/debug/internal/probe"
	"github.com/retescope/retescope/trace"
)

// This file narrates the arrival of a token at a node. What became of the token is
// read from the log. The sandbox only adds the reasons, and is left out where it
// does not know, or disagrees because a test is not a pure function.

// A trip is the arrival of a token at the cursor.
type trip struct {
	*view
	step  trace.Step
	event trace.Event
	node  *place
	token token
	on    bool // something goes on from the node
}

func (v *view) trip(step trace.Step) *trip {
	e := v.Log.At(step)
	return &trip{v, step, e, v.place(step, e.Node), v.token(step), v.goesOn(step)}
}

func (t *trip) verdict() Verdict {
	switch kind := t.event.Kind; {
	case kind == trace.Fail, kind == trace.Assert && !t.on:
		return Rejected
	case t.on, t.node.Join == nil, kind == trace.Activate, kind == trace.Withdraw:
		return Passed
	case kind == trace.Left && (t.node.Kind == trace.Not || t.node.Kind == trace.Anode):
		return Rejected
	default:
		return Stored
	}
}

func signed(kind trace.Kind, t token) string {
	if minus(kind) {
		return "−" + t.name()
	}
	return "+" + t.name()
}

// subject names the token at the start of a sentence.
func (t *trip) subject() string {
	switch {
	case t.token.name() != "[]":
		return code(signed(t.event.Kind, t.token))
	case minus(t.event.Kind):
		return "The negative empty token"
	default:
		return "The empty token"
	}
}

func (t *trip) narrate() string {
	switch kind := t.event.Kind; {
	case kind == trace.Assert:
		return t.asserted()
	case kind == trace.Retract:
		return t.retracted()
	case t.node.Kind == trace.Terminal:
		return t.atTerminal()
	case minus(kind) && t.atlasAt(t.step).places[t.node.ID] == nil:
		return t.subject() + " is dropped from a node that no rule needs any more."
	case t.node.Join == nil:
		return t.atAlpha()
	case t.node.Kind == trace.Anode:
		return t.atFilter()
	}
	side := "left"
	if edgeOf(t.event).Right {
		side = "right"
	}
	arrival := fmt.Sprintf("%s reaches %s from the %s", t.subject(), t.title(), side)
	switch {
	case minus(t.event.Kind):
		return arrival + " and leaves that memory. " + t.leaving()
	case t.node.Kind == trace.Any:
		return arrival + ". " + t.joining()
	case side == "left":
		return arrival + ". " + t.seekingBlocker()
	default:
		return arrival + ". " + t.blocking()
	}
}

var kindTitles = map[trace.NodeKind]string{trace.Any: "Any", trace.Not: "Not", trace.Exists: "Exists"}

// title names a two-input node by its kind, and by its test too if the token's sender feeds another like it.
func (t *trip) title() string {
	a, here := t.atlas(), edgeOf(t.event)
	twin := func(e Edge) bool { return e != here && e.Right == here.Right && a.places[e.To].Kind == t.node.Kind }
	label := t.node.described.Label
	if from := a.places[t.sender(t.step)]; from != nil && label != "" && len(label) <= longestValue && slices.ContainsFunc(from.next, twin) {
		return kindTitles[t.node.Kind] + " (" + t.test() + ")"
	}
	return kindTitles[t.node.Kind]
}

// actor names the rule whose action a step is, or is "".
func (t *trip) actor() string {
	if fire := t.firing(t.step); fire != 0 {
		return code(t.ruleOf(fire).Def.Name)
	}
	return ""
}

func (t *trip) asserted() string {
	f := t.token.row.Fact
	fact, name := code(f.String()), factName(f.ID)
	text := fmt.Sprintf("%s enters working memory as %s", fact, name)
	if t.event.A != 0 {
		text = fmt.Sprintf("%s enters working memory as %s, the modified copy of %s", fact, name, factName(t.Fact(trace.Step(t.event.A)).ID))
	} else if t.actor() != "" {
		text = fmt.Sprintf("%s adds %s to working memory as %s", t.actor(), fact, name)
	}
	if !t.on {
		return text + ". No rule has a pattern of type " + code(f.Type.Name) + ", so its token goes no further than the root."
	}
	return text + ", and the root sends it into the network as a positive token."
}

func (t *trip) retracted() string {
	f := t.token.row.Fact
	fact := code(f.String()) + " (" + factName(f.ID) + ")"
	var text string
	switch cause := trace.Cause(t.event.B); {
	case cause == trace.Modified:
		text = fact + " is being modified, so its old version leaves working memory"
	case cause == trace.Unsupported:
		text = fact + " has lost its last logical support and leaves working memory"
	case cause == trace.Cleared:
		text = fact + " is cleared from working memory"
	case t.actor() != "":
		text = t.actor() + " removes " + fact + " from working memory"
	default:
		text = fact + " leaves working memory"
	}
	if !t.on {
		return text + ". No node holds it, so its negative token goes no further than the root."
	}
	return text + ", and a negative token follows it through the network."
}

func (t *trip) test() string { return code(strings.ReplaceAll(t.node.described.Label, "\n", ", ")) }

func (t *trip) atAlpha() string {
	f, kind := t.token.row.Fact, t.event.Kind
	switch {
	case kind == trace.Unpass && t.node.Kind == trace.Tnode:
		return t.subject() + " passes the type test " + t.test() + " and leaves the alpha memory there."
	case kind == trace.Unpass:
		return t.subject() + " passes the test " + t.test() + " as it did when it came, and leaves the alpha memory there."
	case kind == trace.Split:
		return t.subject() + " fits " + t.test() + t.splitBindings() + ". Each way to divide the fact is a match of its own."
	case t.node.Shape != "":
		return t.subject() + " cannot be divided so as to fit " + t.test() + ". It goes no further on this branch."
	case t.node.Kind == trace.Tnode && kind == trace.Pass:
		return t.subject() + " is of type " + code(f.Type.Name) + ", so it passes the type test."
	case t.node.Kind == trace.Tnode:
		return fmt.Sprintf("%s is of type %s but has %s, so it fails the test %s.",
			t.subject(), code(f.Type.Name), plural(len(f.Slots), "field"), code(t.node.Label(t.node.Tests[0])))
	}
	tried, others := trial{Test: t.node.Tests[0], right: f}, t.skippedTests()
	if kind == trace.Fail {
		if others != "" {
			others = " It fails " + others + " for the same reason."
		}
		return t.subject() + " fails the test " + t.test() + since(tried.fields()) + ". It goes no further on this branch." + others
	}
	if others != "" {
		others = " That rules out " + others + "."
	}
	if constantField(t.node) != nil {
		return t.subject() + " passes the test " + t.test() + " and is stored in the alpha memory there." + others
	}
	return t.subject() + " passes the test " + t.test() + since(tried.fields()) + ". It is stored in the alpha memory there."
}

func (t *trip) splitBindings() string {
	var parts []string
	for _, v := range t.node.out {
		if v.Written() && len(parts) < mostBindings {
			parts = append(parts, code("?"+v.Name+" = "+brief(v.Path.Get(t.token.row.Fact))))
		}
	}
	if len(parts) == 0 {
		return ""
	}
	return " with " + enumerate(parts)
}

// skippedTests names the tests beside this one that its look-up has settled too.
func (t *trip) skippedTests() string {
	siblings := t.skipped(t.step)
	if len(siblings) > 2 {
		return fmt.Sprintf("the %d other tests of that field", len(siblings))
	}
	var labels []string
	for _, p := range siblings {
		labels = append(labels, code(p.described.Label))
	}
	return enumerate(labels)
}

func (t *trip) atFilter() string {
	if minus(t.event.Kind) && t.on {
		return t.subject() + " passes the test " + t.test() + " as it did when it came, and goes on."
	} else if minus(t.event.Kind) {
		return t.subject() + " reaches the test " + t.test() + ". It failed there when it came, so there is nothing to take back."
	}
	reason := ""
	switch result, failed := t.sandbox(t.step).Try(t.node.Tests, t.token.row, nil); {
	case t.on && result == probe.Holds:
		reason = whyAll(t.node.Tests, t.token.row, nil)
	case !t.on && result == probe.Fails:
		reason = trial{failed, t.token.row, nil}.statement(false)
	}
	if t.on {
		return t.subject() + " passes the test " + t.test() + since(reason) + "."
	}
	return t.subject() + " fails the test " + t.test() + since(reason) + ", and goes no further."
}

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
	if p.other.name() == "[]" {
		return "the empty token"
	}
	return code(p.other.name())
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
		return plural(len(list), element) + ", such as " + first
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
		return fmt.Sprintf("None of the %s on the %s matches it (for example %s%s)", plural(size, element), memory, miss.name(), t.because(miss))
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
		return fmt.Sprintf("It is tried with the %s on the %s, and each pair that matches goes on.", plural(len(met.list)+met.untried, element), memory)
	case len(t.node.Tests) == 0 && len(hits) > 1:
		return fmt.Sprintf("This node has no test, so it joins with all %s on the %s.", plural(len(hits), element), memory)
	case len(t.node.Tests) == 0:
		return "This node has no test, so it joins with " + hits[0].name() + "."
	case len(rest) == 0:
		return "It joins with " + t.some(hits, element, "and") + "."
	case len(rest) == 1:
		return "It joins with " + t.some(hits, element, "and") + ", but not with " + t.some(rest, element, "or") + "."
	default:
		return fmt.Sprintf("It joins with %s, but not with the other %s (for example %s%s).",
			t.some(hits, element, "and"), plural(len(rest), element), rest[0].name(), t.because(&rest[0]))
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
		return capital(match.name()) + " blocks it" + t.because(match) + "."
	case match == nil:
		return "A " + element + " in the right memory matches it, so it goes on."
	default:
		return conclude(capital(match.name())+" matches it"+t.because(match), "it goes on, once however many match")
	}
}

func capital(text string) string { return strings.ToUpper(text[:1]) + text[1:] }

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
		whom = plural(len(turned), element) + " on the left"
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

func (t *trip) atTerminal() string {
	rule := code(t.node.branch.Rule.Def.Name)
	arrival := t.subject() + " reaches the terminal of " + rule
	gone := t.atlasAt(t.step).places[t.node.ID] == nil
	switch kind := t.event.Kind; {
	case kind == trace.Activate:
		return arrival + ". All its conditions hold, so an activation enters the conflict set."
	case gone && kind == trace.Withdraw:
		return "This definition of " + rule + " is gone, so its activation leaves the conflict set."
	case gone:
		return "This definition of " + rule + " is gone, so what it has fired on is forgotten."
	case kind == trace.Withdraw:
		return arrival + ". The rule no longer matches, so its activation leaves the conflict set unfired."
	default:
		return arrival + ". That activation has fired already, so the conflict set does not change."
	}
}
