package debug

import (
	"fmt"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/debug/internal/syntax"
	"github.com/retescope/retescope/engine/internal/agenda"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/wording"
	"github.com/retescope/retescope/trace"
)

// narrate words the step at the cursor, if it moves no token.
func (v *view) narrate(step trace.Step) string {
	switch e := v.Log.At(step); e.Kind {
	case trace.Fire:
		return v.selection(step)
	case trace.Rank:
		return v.ranking(step)
	case trace.Refresh:
		return "An activation of " + code(v.ruleOf(step).Def.Name) + " that had fired is refreshed, and returns to the conflict set."
	case trace.Act:
		def := v.ruleOf(step).Def
		which := fmt.Sprintf("action %d of %d", e.A+1, len(def.Actions))
		if len(def.Actions) == 1 {
			which = "its only action"
		}
		return code(def.Name) + " carries out " + which + ": " + code(v.action(step)) + "."
	case trace.Duplicate:
		f := v.Fact(trace.Step(e.A))
		return code(f.String()) + " is in working memory already, as " + factName(f.ID) + ", so nothing changes and no token is sent."
	case trace.Support:
		return fmt.Sprintf("%s now rests on the logical conditions of %s, and goes when nothing supports it any more.",
			code(v.Fact(trace.Step(e.A)).String()), code(v.ruleOf(trace.Step(e.B)).Def.Name))
	case trace.Output:
		if text := strings.TrimSpace(v.Text(step)); text != "" {
			if v.Reads.Has(step) {
				return "The program asks: " + code(text)
			}
			return "The program prints: " + code(text)
		}
		return "The program prints white space."
	case trace.Input:
		return "The program reads the answer " + "“" + code(v.Text(step)) + "”."
	case trace.Bind:
		return v.binding(step)
	case trace.Focus:
		return "Module " + code(v.Text(step)) + " is pushed on the focus stack. Only the module on top may fire its rules."
	case trace.Unfocus:
		return "Module " + code(v.Text(trace.Step(e.A))) + " leaves the focus stack."
	case trace.Strategy:
		return "The strategy becomes " + code(v.Strategy(step).String()) + ", and the conflict set is sorted anew."
	case trace.Define:
		return v.redefinition(step)
	case trace.Reset:
		return "The program is reset: working memory starts empty, and the initial facts follow one by one."
	case trace.Ready:
		return fmt.Sprintf("The initial facts are in. Working memory holds %s, and the conflict set %s.",
			wording.Count(v.size(shelf{trace.Assert, trace.RootNode}), "fact"), wording.Count(v.waiting(), "activation"))
	case trace.Command:
		_, text := v.Command(step)
		if v.ByHand(step) {
			return "You give the command " + code(text) + "."
		}
		return "The file gives the command " + code(syntax.OneLine(v.Machine.Program.Language, text)) + "."
	case trace.Stop:
		return v.ending(step)
	case trace.Error:
		return v.failing(step)
	default:
		a := v.atlas()
		return fmt.Sprintf("The network is built, with %s for %s, and all its memories are empty. Step forward to send the first fact in.",
			wording.Count(len(a.Nodes), "node"), wording.Count(len(a.Rules), "rule"))
	}
}

// action returns the text of the action that begins at a step.
func (v *view) action(step trace.Step) string {
	action := v.ruleOf(step).Def.Actions[v.Log.At(step).A]
	text := v.excerpt(action.Pos())
	if v.Machine.Program.Language != program.Rete {
		return text
	} else if _, removes := action.(*program.Remove); removes {
		return "remove " + text
	}
	return "add " + text
}

func (v *view) waiting() (n int) {
	for _, r := range v.atlas().Rules {
		for _, terminal := range r.Terminals {
			n += int(v.state.Counts(terminal).Waiting)
		}
	}
	return n
}

// mostBindings bounds the variables that one sentence lists.
const mostBindings = 6

func with(bindings []Binding) string {
	var parts []string
	for _, b := range bindings[:min(len(bindings), mostBindings)] {
		parts = append(parts, code(b.Name+" = "+wording.Clip(b.Value, longestValue)))
	}
	if more := len(bindings) - mostBindings; more > 0 {
		parts = append(parts, fmt.Sprintf("%d more", more))
	}
	if len(parts) == 0 {
		return ""
	}
	return " with " + wording.List(parts)
}

func (v *view) selection(step trace.Step) string {
	e := v.Log.At(step)
	branch := v.place(step, e.Node).branch
	text := fmt.Sprintf("Cycle %d: %s fires%s. ", v.Fires.UpTo(step), code(branch.Rule.Def.Name), with(v.bindings(step, branch, v.Row(trace.Step(e.A)))))
	others := v.waiting()
	if others == 0 {
		return text + "It was the only activation."
	}
	if others > mostCandidates {
		return text + fmt.Sprintf("The strategy %s put it first of %d activations.", v.orderAt(step).Strategy, others+1)
	}
	c := v.conflictSet()
	if e.B != 0 {
		c.ranks[trace.Step(e.A)] = trace.Step(e.B)
	}
	chosen := c.activation(trace.Step(e.A))
	var next *agenda.Activation
	for _, waiting := range c.waiting {
		if a := c.activation(waiting); a.Rule().Def.Module != branch.Rule.Def.Module {
			continue
		} else if next == nil {
			next = a
		} else if order, _ := c.order.Compare(a, next); order < 0 {
			next = a
		}
	}
	if next == nil {
		return text + "It was the only activation in module " + code(branch.Rule.Def.Module) + ", which has the focus."
	}
	rival := code(next.Rule().Def.Name)
	if next.Rule() == chosen.Rule() {
		rival = "another of the same rule"
	}
	return text + fmt.Sprintf("Of %d activations it comes first, ahead of %s, %s.", others+1, rival, preference(c.order, chosen, next))
}

// preference says why one activation fires before another.
func preference(order agenda.Order, first, second *agenda.Activation) string {
	strategy := order.Strategy.String()
	switch _, criterion := order.Compare(first, second); criterion {
	case agenda.BySalience:
		return fmt.Sprintf("since its salience is %d against %d", first.Salience, second.Salience)
	case agenda.ByFirstFact:
		return "since " + strategy + " prefers the newer fact in the first condition"
	case agenda.ByRecency:
		return "since " + strategy + " prefers newer facts"
	case agenda.BySpecificity:
		if order.Strategy == program.Simplicity {
			return "since simplicity prefers fewer tests"
		}
		return "since " + strategy + " prefers more tests"
	case agenda.ByLot:
		return "by lot"
	case agenda.ByRule:
		return "since one change made both and its rule is written first"
	case agenda.ByFacts:
		return "since one change made both and its facts are older"
	default:
		switch {
		case order.Strategy == program.Depth:
			return "since depth prefers the newer"
		case order.PrefersNewer():
			return "since " + strategy + " finds no difference and it is the newer"
		case order.Strategy > program.Breadth:
			return "since " + strategy + " finds no difference and it is the older"
		}
		return "since " + strategy + " prefers the older"
	}
}

func (v *view) ranking(step trace.Step) string {
	rank, rule := v.Rank(step), code(v.ruleOf(step).Def.Name)
	if v.orderAt(step).Strategy == program.Random {
		return fmt.Sprintf("The activation of %s, with salience %d, draws the lot %d. Lower lots fire first.", rule, rank.Salience, rank.Lot)
	}
	return fmt.Sprintf("The salience of this activation of %s comes to %d.", rule, rank.Salience)
}

func (v *view) binding(step trace.Step) string {
	name, now := v.Bind(step)
	text := "The global " + code(globalName(name))
	earlier := trace.Step(v.Log.At(step).A)
	if earlier == 0 {
		return text + " starts as " + code(brief(now)) + "."
	}
	if _, old := v.Bind(earlier); !old.Equal(now) {
		return text + " changes from " + code(brief(old)) + " to " + code(brief(now)) + ". No token is sent, since only facts are matched."
	}
	return text + " is set to " + code(brief(now)) + ", as it was before."
}

// redefinition says which rules a new version of the network has gained and lost.
func (v *view) redefinition(step trace.Step) string {
	texts := func(a *atlas) map[string]string {
		byName := map[string]string{}
		for _, r := range a.rules {
			byName[r.Def.FullName()] = r.Def.Text
		}
		return byName
	}
	before, after := v.atlasAt(step-1), v.atlasAt(step)
	old, now := texts(before), texts(after)
	var added, edited, dropped, parts []string
	for _, r := range after.rules {
		if text, had := old[r.Def.FullName()]; !had {
			added = append(added, code(r.Def.Name))
		} else if text != r.Def.Text {
			edited = append(edited, code(r.Def.Name))
		}
	}
	for _, r := range before.rules {
		if _, has := now[r.Def.FullName()]; !has {
			dropped = append(dropped, code(r.Def.Name))
		}
	}
	for i, names := range [][]string{added, edited, dropped} {
		if len(names) > 3 {
			names = []string{wording.Count(len(names), "rule")}
		}
		if len(names) > 0 {
			parts = append(parts, []string{"gains ", "has a new definition of ", "loses "}[i]+wording.List(names))
		}
	}
	if len(parts) == 0 {
		return "The definitions are loaded again. No rule has changed, so every memory stays as it is."
	}
	text := "The network " + strings.Join(parts, "; it ") + "."
	if len(slices.Concat(added, edited)) > 0 {
		text += " New nodes are filled from the facts that are there."
	}
	return text
}

func (v *view) ending(step trace.Step) string {
	after := " after " + wording.Count(v.Fires.UpTo(step), "firing") + "."
	switch ending := trace.Ending(v.Log.At(step).A); {
	case ending == trace.Halted:
		return "The program has asked to halt, so the run stops" + after
	case ending == trace.Limited:
		return "The allowed number of firings is used up, so the run stops" + after
	case v.waiting() > 0:
		return "The focus stack is empty, so the activations that are left cannot fire, and the run ends" + after
	default:
		return "The conflict set is empty, so the run ends" + after
	}
}

func (v *view) failing(step trace.Step) string {
	e := v.Error(step)
	text := "The run stops with an error"
	if e.Rule != "" {
		bindings := make([]Binding, len(e.Bindings))
		for i, b := range e.Bindings {
			bindings[i] = Binding{program.Spell(b.Name), spell(b.Value)}
		}
		text += " in " + code(e.Rule) + with(bindings)
	}
	return text + ": " + strings.ReplaceAll(wording.Clip(e.Message, 2*longestCode), codeMark, " ") + "."
}
