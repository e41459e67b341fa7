package debug

import (
	"fmt"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/debug/internal/probe"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/wording"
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
	case t.on, t.node.Join == nil, kind == trace.Activate, kind == trace.Withdraw, kind == trace.Search && t.deletes():
		return Passed
	case kind == trace.Scratch, kind == trace.Left && (t.node.Kind == trace.Not || t.node.Kind == trace.Anode):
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
	if text := t.variant(); text != "" {
		return text
	}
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
	switch arrival := t.arrival(); {
	case minus(t.event.Kind):
		return arrival + " and leaves that memory. " + t.leaving()
	case t.node.Kind == trace.Any:
		return arrival + ". " + t.joining()
	case !edgeOf(t.event).Right:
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
			t.subject(), code(f.Type.Name), wording.Count(len(f.Slots), "field"), code(t.node.Label(t.node.Tests[0])))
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
			parts = append(parts, code(program.Spell(v.Name)+" = "+brief(v.Path.Get(t.token.row.Fact))))
		}
	}
	if len(parts) == 0 {
		return ""
	}
	return " with " + wording.List(parts)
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
	return wording.List(labels)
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
