package debug

import (
	"fmt"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/debug/internal/probe"
	"github.com/retescope/retescope/engine/internal/match/forgy"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/wording"
	"github.com/retescope/retescope/trace"
)

// This file narrates what Forgy's Rete, TREAT and RETE* do otherwise than the default matcher.

func manner(e trace.Event) trace.Manner {
	switch e.Kind {
	case trace.Unleft, trace.Unright, trace.Search, trace.Cut, trace.Recalculate, trace.Restore:
		return trace.Manner(e.B)
	default:
		return 0
	}
}

// upkeep reports whether a kind of event belongs to matching, but moves no token.
func upkeep(kind trace.Kind) bool { return trace.Seed <= kind && kind <= trace.Restore && !moves(kind) }

// pastCuts returns the first step from one on that is not part of cutting a memory.
func (v *view) pastCuts(from trace.Step) trace.Step {
	step := from
	for e := v.Log.At(step); (e.Kind == trace.Cut || manner(e)&trace.Evicted != 0) && step < from+lookBack; e = v.Log.At(step) {
		step++
	}
	return step
}

// memoryName names the memory of an event whose B is a Manner.
func (v *view) memoryName(step trace.Step) string {
	e := v.Log.At(step)
	switch p := v.place(step, e.Node); {
	case p.Kind == trace.Terminal:
		return "the conflict set of " + code(p.branch.Rule.Def.Name)
	case p.Kind == trace.Anode:
		return "the memory before this test"
	case manner(e)&trace.OnRight != 0 || e.Kind == trace.Right || e.Kind == trace.Unright:
		return "the right memory of this " + kindTitles[p.Kind] + " node"
	default:
		return "the left memory of this " + kindTitles[p.Kind] + " node"
	}
}

// capital starts a sentence with what memoryName returns.
func capital(text string) string { return strings.ToUpper(text[:1]) + text[1:] }

// narrateUpkeep words a step for which upkeep is true.
func (v *view) narrateUpkeep(step trace.Step) string {
	e := v.Log.At(step)
	switch how := manner(e); {
	case e.Kind == trace.Seed:
		return v.seeding(step)
	case e.Kind == trace.Skip:
		return fmt.Sprintf("%s is inactive, since no fact fits %s. TREAT skips it, and joins nothing for %s.",
			code(v.ruleOf(step).Def.Name), code(v.conditionAt(step, trace.NodeID(e.B))), code(v.token(step).mention()))
	case e.Kind == trace.Cut && how&trace.Wasteful != 0:
		return capital(v.memoryName(step)) + " is cut: searching it for deletions has lately cost more than recalculating it would."
	case e.Kind == trace.Cut && v.betaCut().ByUtility:
		return fmt.Sprintf("The beta memories are at their limit of %s, so %s is cut. Of those that can go, it saves the least work for its size.",
			wording.Count(v.betaCut().Limit, "token"), v.memoryName(step))
	case e.Kind == trace.Cut:
		return fmt.Sprintf("The beta memories are at their limit of %s, so %s is cut. Of those that can go, it has been unused the longest.",
			wording.Count(v.betaCut().Limit, "token"), v.memoryName(step))
	case e.Kind == trace.Restore:
		return capital(v.memoryName(step)) + " is complete again, with " + wording.Count(v.size(shelfOf(e)), "token") + "."
	case how&trace.Unkept != 0 && v.betaCut().ByUtility:
		return capital(v.memoryName(step)) + " is needed, but stays cut for want of room or of utility. The join above makes its tokens again, one at a time."
	case how&trace.Unkept != 0:
		return capital(v.memoryName(step)) + " is needed, but stays cut for want of room. The join above makes its tokens again, one at a time."
	default:
		return capital(v.memoryName(step)) + " is needed, but is cut. It is recalculated by a full join at the node above."
	}
}

// conditionAt returns the text of the condition of a step's rule that uses a node.
func (v *view) conditionAt(step trace.Step, node trace.NodeID) string {
	conditions := v.place(step, v.Log.At(step).Node).branch.Conditions
	i := slices.IndexFunc(conditions, func(c network.Condition) bool { return c.Alpha != nil && (c.Beta.ID == node || c.Alpha.ID == node) })
	if i < 0 {
		return v.place(step, node).described.Label
	}
	return v.excerpt(conditions[i].Def.Span)
}

func (v *view) seeding(step trace.Step) string {
	e, rule := v.Log.At(step), code(v.ruleOf(step).Def.Name)
	if e.A == 0 {
		return "TREAT joins all the conditions of " + rule + " from the alpha memories, and brings the conflict set into line with the result."
	}
	seed, condition := code(v.token(step).mention()), code(v.conditionAt(step, trace.NodeID(e.B)))
	came := v.Log.At(v.Changes.Latest(step)).Kind == trace.Assert
	switch kind := v.place(step, trace.NodeID(e.B)).Kind; {
	case kind == trace.Not && came:
		return fmt.Sprintf("TREAT takes %s of %s as if it were positive, with %s as the seed. What the join builds is taken out of the conflict set.",
			condition, rule, seed)
	case kind == trace.Not:
		return fmt.Sprintf("%s may have blocked %s at %s. TREAT joins the rule with it as the seed, to find what nothing blocks now.",
			seed, rule, condition)
	case !came:
		return fmt.Sprintf("%s may have been the last match of %s in %s. What a join with it as the seed builds is taken out of the conflict set.",
			seed, condition, rule)
	default:
		return fmt.Sprintf("%s is the seed for %s at %s. TREAT joins it with the alpha memories of the other conditions.", seed, rule, condition)
	}
}

// variantHeadline is headline for the kinds of event that only TREAT and RETE* have.
func (v *view) variantHeadline(step trace.Step) string {
	e := v.Log.At(step)
	node := v.place(step, e.Node).name()
	switch {
	case e.Kind == trace.Seed && e.A == 0:
		return "join all of " + node
	case e.Kind == trace.Seed:
		return v.token(step).name() + " seeds " + node
	case e.Kind == trace.Skip:
		return "skip inactive " + node
	case v.place(step, e.Node).Kind.TwoInput():
		node = shelfOf(e).kind.String() + " of " + node
	}
	switch {
	case e.Kind == trace.Search && manner(e)&trace.Unkept != 0:
		return "drop through cut " + node
	case e.Kind == trace.Search && manner(e)&trace.ByDual != 0:
		return "search duals in " + node
	default:
		return e.Kind.String() + " " + node
	}
}

// negative reports whether the token of a trip is drawn with a minus.
func (t *trip) negative() bool {
	return minus(t.event.Kind) || t.event.Kind == trace.Search && manner(t.event)&trace.ByDual == 0
}

// variant words a trip that the default matcher would not make, or would make otherwise. For others it is "".
func (t *trip) variant() string {
	kind, how := t.event.Kind, manner(t.event)
	_, rejoins := t.Machine.Matcher.(forgy.Matcher)
	switch {
	case t.node.Join == nil || t.atlasAt(t.step).places[t.node.ID] == nil && minus(kind):
		return ""
	case kind == trace.Search:
		return t.searching()
	case kind == trace.Scratch || kind == trace.ScratchRight:
		return t.passing()
	case how&trace.Evicted != 0:
		return code(t.token.name()) + " goes with the memory that is cut. It still matches, so no negative token follows."
	case how&trace.Direct != 0 || (kind == trace.Withdraw || kind == trace.Expire) && t.search() != 0:
		return t.found()
	case (kind == trace.Left || kind == trace.Right) && t.absent(shelf{kind, t.node.ID}):
		return code(t.token.name()) + " is made again, and goes back into " + t.memoryName(t.step) + "."
	case !t.node.Kind.TwoInput():
		return ""
	case rejoins && minus(kind):
		return t.rejoining()
	case t.isTreat():
		return t.atTreatAlpha()
	case t.betaCut() != nil:
		return t.atStarJoin()
	default:
		return ""
	}
}

func (t *trip) arrival() string {
	switch {
	case t.node.Kind == trace.Anode:
		return t.subject() + " reaches the test " + t.test()
	case edgeOf(t.event).Right:
		return t.subject() + " reaches " + t.title() + " from the right"
	default:
		return t.subject() + " reaches " + t.title() + " from the left"
	}
}

// rejoining narrates a negative token of Forgy's Rete at a two-input node.
func (t *trip) rejoining() string {
	text := t.arrival() + ", and its equal is searched for and deleted. "
	met, memory, element := t.meet()
	switch hits := met.with(probe.Holds); {
	case t.node.Kind != trace.Any && memory == "right":
		return text + "It is compared with the right memory again, like a positive token. " + t.leaving()
	case t.node.Kind != trace.Any:
		return text + "It is compared with each token on the left again, to lower their counts of matches. " + t.leaving()
	case !t.on:
		return text + "It is joined again like a positive token. " + conclude(t.misses(met, memory, element), "nothing goes on")
	case len(hits) == 0 || !met.complete():
		return text + "It is joined again like a positive token, and each pair that matches goes on as a negative one."
	default:
		return text + "It is joined again like a positive token, and matches " + t.some(hits, element, "and") + ". Each pair goes on as a negative token."
	}
}

func (t *trip) atTreatAlpha() string {
	switch {
	case t.event.Kind == trace.Right:
		return t.subject() + " is stored in the alpha memory of this condition. TREAT has no left memory to join it with, and turns to each rule that has the condition."
	case t.node.Kind == trace.Any:
		return t.subject() + " leaves the alpha memory of this condition. TREAT has no joined tokens to take back, and turns to the conflict set."
	default:
		return t.subject() + " leaves the alpha memory of this condition. No activation names such a fact, so TREAT has to join to see what changes."
	}
}

func (t *trip) atStarJoin() string {
	kind, arrival := t.event.Kind, t.arrival()
	switch {
	case kind == trace.Left && t.absent(shelf{trace.Right, t.node.ID}):
		return arrival + ". The right memory is cut, so the part of it that extends this token is recalculated. " + t.fate()
	case kind == trace.Left && t.on && len(t.dualNodes(t.node.Join)) > 0 && t.node.Kind == trace.Not && t.node.Join.Group == nil:
		return arrival + ". " + t.seekingBlocker() + " It gains the dual token " + code(dual(t.node.Join, t.token.facts)) + "."
	case kind == trace.Left:
		return ""
	case t.node.Join.Group != nil:
		return arrival + " and is stored. The token that it extends is judged by it once the group has settled."
	case kind == trace.Right && t.node.Kind == trace.Not:
		return arrival + " and is stored. RETE* computes no join here: the fact itself goes on, to find the tokens that it blocks."
	case kind == trace.Unright && t.node.Kind != trace.Not:
		return arrival + " and leaves that memory. RETE* does not join it again: the fact itself goes on, to find the tokens that depend on it."
	case t.absent(shelf{trace.Left, t.node.ID}):
		return arrival + ". It has to be joined with the left memory, which is cut."
	case kind == trace.Unright:
		return arrival + " and leaves that memory. This is the one deletion for which RETE* computes the join. " + t.leaving()
	default:
		return ""
	}
}

// passing narrates a token at an input that does not store it.
func (t *trip) passing() string {
	s := shelf{trace.Left, t.node.ID}
	if edgeOf(t.event).Right {
		s.kind = trace.Right
	}
	switch {
	case t.isTreat():
		return t.arrival() + " and is not stored, since TREAT has no beta memory. " + t.fate()
	case t.node.Kind == trace.Terminal || !t.absent(s):
		return t.subject() + " is here already. It was sent again because a cut memory above had forgotten what went on."
	case s.kind == trace.Right:
		return t.arrival() + " and is not stored, since that memory is cut. The token that it extends is judged once the group has settled."
	default:
		return t.arrival() + " and is not stored, since that memory is cut. " + t.fate()
	}
}

// fate says what becomes of a left token, by the log alone.
func (t *trip) fate() string {
	next := t.Log.At(t.pastCuts(t.pastEffects(t.step + 1)))
	switch {
	case !t.on:
		return t.standstill()
	case next.Kind == trace.Withdraw || next.Kind == trace.Expire:
		return "It completes an instantiation that no longer holds."
	case t.node.Kind == trace.Any && next.B != 0 && next.Kind != trace.Search:
		return "It joins with " + code(t.view.token(trace.Step(next.B)).mention()) + " and goes on."
	default:
		return "It goes on."
	}
}

// standstill says why nothing goes on from a left token. A join for a seed, or for a fact that
// has come to a cut memory, tries only that fact, so there may be matches all the same.
func (t *trip) standstill() string {
	if t.node.Join.Entry != nil {
		met, memory, element := t.meet()
		if match := met.first(probe.Holds); match == nil && met.complete() && t.node.Kind != trace.Not {
			return t.misses(met, memory, element) + "."
		} else if match != nil && t.node.Kind == trace.Not {
			return match.subject() + " blocks it" + t.because(match) + "."
		}
	}
	return "Nothing new comes of it here."
}

// sought says what a Search looks for.
func (v *view) sought(search trace.Step) string {
	e := v.Log.At(search)
	fact := code(v.token(search).mention())
	switch how := manner(e); {
	case how&trace.ByDual != 0 && v.betaCut().Limit == 0:
		return "that " + fact + " blocks"
	case how&trace.ByDual != 0:
		return "whose dual token matches " + fact
	case how&trace.ByLoss != 0 && e.A != 0:
		return "for which " + fact + " was the last match"
	case how&trace.ByLoss != 0:
		return "that a group of conditions no longer lets through"
	case e.A == 0:
		return "that started from the empty token"
	default:
		return "with " + fact
	}
}

// deletes reports whether a Search finds anything.
func (t *trip) deletes() bool {
	next := t.Log.At(t.pastEffects(t.step + 1))
	return next.Node == t.node.ID && (manner(next)&trace.Direct != 0 || next.Kind == trace.Withdraw || next.Kind == trace.Expire)
}

func (t *trip) searching() string {
	memory := capital(t.memoryName(t.step))
	switch text := memory + " is searched directly for tokens " + t.sought(t.step) + "."; {
	case manner(t.event)&trace.Unkept != 0:
		return memory + " is cut, so there is nothing to delete, and the search for tokens " + t.sought(t.step) + " drops through."
	case t.deletes():
		return text
	case t.on || t.node.Kind == trace.Terminal:
		return text + " It has none."
	default:
		return text + " It has none, so no memory below can have one, and the search ends."
	}
}

// search returns the Search that has found the token of a deletion, or 0.
func (t *trip) search() trace.Step {
	for step := t.step - 1; step > 0 && step+lookBack > t.step; step-- {
		if e := t.Log.At(step); e.Node == t.node.ID && e.Kind == trace.Search {
			return step
		} else if e.Kind != trace.Output && e.Kind != trace.Bind && (e.Node != t.node.ID || !minus(e.Kind)) {
			break
		}
	}
	return 0
}

func (t *trip) found() string {
	text := code(t.token.name()) + " is a token that no longer holds"
	if search := t.search(); search != 0 {
		text = code(t.token.name()) + " is a token " + t.sought(search)
	}
	switch t.event.Kind {
	case trace.Withdraw:
		return text + ", so this activation leaves the conflict set unfired."
	case trace.Expire:
		return text + ". That activation has fired already, and is forgotten."
	default:
		return text + ", so it is deleted where it lies."
	}
}
