package debug

import (
	"context"
	"fmt"

	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/trace"
)

// A Link is what a Phrase refers to. At most one of its fields is set.
type Link struct {
	Fact trace.Step // of its assertion
	Step trace.Step
	Rule trace.RuleID
	Span trace.Span
}

// An Explanation is the answer to a question, or a part of one. Its parts are worked
// out on demand, since they may go very deep and may lead back to where they started.
type Explanation struct {
	Text Sentence
	// Subject is the fact or the rule that the parts go into, if any. Explanations
	// with the same Subject have the same parts, which need be shown only once.
	Subject Link

	// Status is set in the answer about a rule: "unmatched", "blocked", "waiting" or "fired";
	// and in that about a fact: "present", "gone" or "missing". For two activations it is what decides:
	// "focus", "salience", "recency", "specificity", "lot" or "arrival".
	Status string
	// Condition is the first one of a rule that fails, counted from 1, or 0.
	Condition int

	parts func(context.Context) ([]Explanation, error)
}

// HasParts reports whether there is more to say.
func (e Explanation) HasParts() bool { return e.parts != nil }

// Parts returns the details. Ask for them before the cursor moves.
func (e Explanation) Parts(ctx context.Context) ([]Explanation, error) {
	if e.parts == nil {
		return nil, nil
	}
	return e.parts(ctx)
}

func say(marked string) Explanation { return Explanation{Text: sentence(marked)} }

func (e Explanation) with(parts ...Explanation) Explanation {
	if len(parts) > 0 {
		e.parts = func(context.Context) ([]Explanation, error) { return parts, nil }
	}
	return e
}

// In marked text a link stands between two linkMarks, and starts with its target.
const (
	linkMark   = "\x01"
	targetMark = "\x02"
	linkFormat = "%d %d %d %d %d %d"
)

// linked makes marked text, which has no links yet, refer to something.
func linked(to Link, marked string) string {
	target := fmt.Sprintf(linkFormat, to.Fact, to.Step, to.Rule, to.Span.File, to.Span.Start, to.Span.End)
	return linkMark + target + targetMark + marked + linkMark
}

func parseLink(target string) (to Link) {
	_, _ = fmt.Sscanf(target, linkFormat, &to.Fact, &to.Step, &to.Rule, &to.Span.File, &to.Span.Start, &to.Span.End) // linked wrote it
	return to
}

func factLink(f *memory.Fact) string {
	return linked(Link{Fact: f.Whole().Step}, code(factName(f.ID)+" "+f.String()))
}

func ruleLink(r *network.Rule) string { return linked(Link{Rule: r.ID}, code(r.Def.Name)) }

func stepLink(step trace.Step) string { return linked(Link{Step: step}, fmt.Sprint("step ", step)) }
