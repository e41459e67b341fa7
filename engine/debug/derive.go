package debug

import (
	"fmt"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/debug/internal/fit"
	"github.com/retescope/retescope/engine/debug/internal/replay"
	"github.com/retescope/retescope/engine/debug/internal/syntax"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/engine/internal/wording"
	"github.com/retescope/retescope/trace"
)

// This file follows a fact back to where it came from, and on to what removed it.

// opening returns the latest reset or command up to a step, or 0.
func (e *enquiry) opening(step trace.Step) trace.Step {
	if e.openings == nil {
		found, changes := replay.Steps{}, e.Changes
		for i := 0; i < len(changes) && e.patient(i); i++ {
			if kind := e.Log.At(changes[i]).Kind; kind == trace.Reset || kind == trace.Command {
				found = append(found, changes[i])
			}
		}
		e.openings = found
	}
	return e.openings.Latest(step)
}

// cause returns the Fire, the Command or the Reset that a step belongs to, or 0.
func (e *enquiry) cause(step trace.Step) trace.Step { return max(e.firing(step), e.opening(step)) }

// agent words who brought a step about: " by rule in cycle 3".
func (e *enquiry) agent(step trace.Step) string {
	switch cause := e.cause(step); e.Log.At(cause).Kind {
	case trace.Fire:
		return " by " + ruleLink(e.ruleOf(cause)) + " in " + linked(Link{Step: cause}, fmt.Sprint("cycle ", e.Fires.UpTo(cause)))
	case trace.Reset:
		return " by a reset"
	case trace.Command:
		at, text := e.Command(cause)
		if e.ByHand(cause) {
			return " by your command " + code(text)
		}
		return " by the command " + linked(Link{Span: at}, code(syntax.OneLine(e.Machine.Program.Language, text)))
	default:
		return ""
	}
}

// provenance words how a fact came to be, in words that follow its name.
func (e *enquiry) provenance(f *memory.Fact) string {
	step := f.Whole().Step
	when := " at " + stepLink(step)
	if original := e.Fact(trace.Step(e.Log.At(step).A)); original != nil {
		return "was made from " + numberLink(original) + when + e.agent(step) + changedSlots(original, f)
	}
	// The facts of a file whose commands never reset it are asserted after the last of those.
	cause := e.cause(step)
	kind := e.Log.At(cause).Kind
	if kind == trace.Fire || kind == trace.Command && e.ByHand(cause) {
		return "was asserted" + when + e.agent(step)
	} else if span := e.declaration(f); span.File != 0 {
		return "is " + linked(Link{Span: span}, "an initial fact of line "+e.lineOf(span)) + ", asserted" + when
	} else if kind == trace.Command && f.Type.Name != "initial-fact" {
		return "was asserted" + when + e.agent(step)
	}
	return "is an initial fact, asserted" + when
}

func (e *enquiry) lineOf(span trace.Span) string {
	line, _ := e.Machine.Program.Sources.File(span).Locate(span.Start)
	return fmt.Sprint(line)
}

// declaration returns the place among the initial facts that describes a fact, if there is only one.
func (e *enquiry) declaration(f *memory.Fact) (at trace.Span) {
	p := &program.Pattern{Template: f.Type.Template}
	if f.Type.Notation == program.Ordered {
		p.Slots = append(p.Slots, literalSlot(0, f.Slots))
	}
	for i := range f.Type.Slots {
		p.Slots = append(p.Slots, literalSlot(i, value.Splice(nil, f.Slots[i])))
	}
	for s := range e.supply().Stock(p.Template).Candidates(p.Slots) {
		if _, initial := s.Owner.(*program.Facts); initial && s.Fits(p.Slots) {
			if at.File != 0 {
				return trace.Span{}
			}
			at = s.Span
		}
	}
	return at
}

func changedSlots(old, f *memory.Fact) string {
	var changes []string
	for i := range min(len(f.Type.Slots), len(old.Slots)) {
		if !old.Slots[i].Equal(f.Slots[i]) {
			changes = append(changes, fmt.Sprintf("%s from %s to %s", fit.PlaceOf(f.Type.Template, i), code(brief(old.Slots[i])), code(brief(f.Slots[i]))))
		}
	}
	if len(changes) == 0 {
		return ""
	}
	return ", which changed " + wording.List(changes)
}

// premises returns the facts that a rule fired on.
func (e *enquiry) premises(fire trace.Step) []*memory.Fact {
	return slices.DeleteFunc(e.Token(fire).AppendFacts(nil), func(f *memory.Fact) bool { return f == nil })
}

// derivation explains a fact, after some words that lead to it.
func (e *enquiry) derivation(f *memory.Fact, lead string) Explanation {
	f = f.Whole()
	name := factLink(f)
	if f.Step <= e.at && !e.present.Has(f.Step) {
		name += ", now gone,"
	}
	if lead != "" {
		name = lead + factLink(f) + ", which"
	}
	x := say(name + " " + e.provenance(f) + ".")
	if x.Subject = (Link{Fact: f.Step}); e.Log.At(e.cause(f.Step)).Kind != trace.Fire && e.Log.At(f.Step).A == 0 {
		return x
	}
	return e.lazily(x, func(e *enquiry) []Explanation { return e.grounds(f) })
}

// grounds lists what a fact was made from.
func (e *enquiry) grounds(f *memory.Fact) (parts []Explanation) {
	var facts []*memory.Fact
	if original := e.Fact(trace.Step(e.Log.At(f.Step).A)); original != nil {
		facts = append(facts, original)
	}
	fire := e.cause(f.Step)
	if e.Log.At(fire).Kind == trace.Fire {
		facts = append(facts, e.premises(fire)...)
		parts = slices.Concat(e.answers(fire, f.Step), e.absences(fire), e.support(f, fire))
	}
	var own []Explanation
	seen := map[trace.Step]bool{}
	for _, premise := range facts {
		if step := premise.Whole().Step; !seen[step] {
			seen[step], own = true, append(own, e.derivation(e.Fact(step), ""))
		}
	}
	if len(own)+len(parts) == 0 {
		return []Explanation{say("The rule needs no facts.")}
	}
	return append(parts, own...)
}

// answers lists what the program read in a firing, up to a step.
func (e *enquiry) answers(fire, upTo trace.Step) (parts []Explanation) {
	reads := e.Reads.Before(upTo - 1)
	for _, before := range reads[reads.UpTo(fire-1):] {
		if e.Log.At(before+1).Kind != trace.Input {
			continue
		}
		text := "The answer " + code(e.Text(before+1)) + " was given at " + stepLink(before+1)
		parts = append(parts, say(text+e.prompt(fire, before)+"."))
	}
	return parts[max(0, len(parts)-mostListed):]
}

// prompt words what a firing last printed before it read, if anything.
func (e *enquiry) prompt(fire, before trace.Step) string {
	for step := before; step > fire && e.Log.At(step).Kind != trace.Input; step-- {
		if e.Log.At(step).Kind == trace.Output && lastLine(e.Text(step)) != "" {
			return ", to “" + code(lastLine(e.Text(step))) + "”"
		}
	}
	return ""
}

// absences lists the conditions of a firing that have no fact of their own.
func (e *enquiry) absences(fire trace.Step) (parts []Explanation) {
	for _, c := range e.place(fire, e.Log.At(fire).Node).branch.Def.Conditions {
		if c.Quantifier != program.Each {
			parts = append(parts, say(e.quote(c.Span)+" held at "+stepLink(fire)+"."))
		}
	}
	return parts
}

// supporters returns the firings that have given a fact logical support up to a step.
func (e *enquiry) supporters(f *memory.Fact, upTo trace.Step) (fires []trace.Step) {
	for step := f.Step; step <= upTo && e.patient(int(step)); step++ {
		if event := e.Log.At(step); event.Kind == trace.Support && event.A == uint32(f.Step) {
			fires = append(fires, trace.Step(event.B))
		} else if event.Kind == trace.Retract && event.A == uint32(f.Step) {
			break
		}
	}
	return fires
}

// logicalPremises returns the facts of a firing's logical conditions.
func (e *enquiry) logicalPremises(fire trace.Step) []*memory.Fact {
	facts := e.Token(fire).AppendFacts(nil)
	levels := min(len(facts), e.place(fire, e.Log.At(fire).Node).branch.Support)
	return slices.DeleteFunc(facts[:levels], func(f *memory.Fact) bool { return f == nil })
}

// support lists the firings that a fact rests on, or has rested on, if the one that made it has logical conditions.
func (e *enquiry) support(f *memory.Fact, made trace.Step) (parts []Explanation) {
	if e.place(made, e.Log.At(made).Node).branch.Support == 0 {
		return nil
	}
	fires := e.supporters(f, e.at)
	for _, fire := range fires[:min(len(fires), mostListed)] {
		text, facts := "It got logical support"+e.agent(fire+1), e.logicalPremises(fire)
		if len(facts) > 0 {
			text += ", resting on " + factLinks(facts)
		}
		x := say(text + ".")
		if fire != made {
			var grounds []Explanation
			for _, premise := range facts {
				grounds = append(grounds, e.derivation(premise, ""))
			}
			x = x.with(grounds...)
		}
		parts = append(parts, x)
	}
	if more := len(fires) - mostListed; more > 0 {
		parts = append(parts, say("And from "+wording.Agree(more, "more firing", "more firings")+"."))
	}
	return parts
}

// removal words how a fact went, in words that follow its name.
func (e *enquiry) removal(f *memory.Fact) string {
	end := e.endOf(f.Step, e.at)
	when := " at " + stepLink(end)
	switch trace.Cause(e.Log.At(end).B) {
	case trace.Modified:
		text := "was modified" + when + e.agent(end)
		for _, step := range e.Changes[e.Changes.UpTo(end):] {
			if event := e.Log.At(step); event.Kind == trace.Assert && event.A == uint32(f.Step) {
				return text + ", and became " + factLink(e.Fact(step))
			} else if event.Kind != trace.Retract {
				break
			}
		}
		return text
	case trace.Unsupported:
		return "lost its logical support" + when + ", when " + e.change(e.lossOfSupport(f, end))
	case trace.Cleared:
		return "was cleared away" + when + e.agent(end)
	default:
		return "was retracted" + when + e.agent(end)
	}
}

// lossOfSupport returns the change that took the last support from a fact which was retracted at a step.
func (e *enquiry) lossOfSupport(f *memory.Fact, end trace.Step) trace.Step {
	// The retractions for want of support follow the change that set them off, which may have been a blocker's arrival.
	changes := e.Changes.Before(end)
	i := len(changes) - 1
	for i > 0 && e.Log.At(changes[i]).Kind == trace.Retract && trace.Cause(e.Log.At(changes[i]).B) == trace.Unsupported {
		i--
	}
	premises := map[uint32]bool{}
	for _, fire := range e.supporters(f, end) {
		for _, premise := range e.logicalPremises(fire) {
			premises[uint32(premise.Whole().Step)] = true
		}
	}
	for _, step := range slices.Backward(changes[i:]) {
		if event := e.Log.At(step); event.Kind == trace.Retract && premises[event.A] {
			return step
		}
	}
	return changes[i]
}

// change words the change that a step is part of: "f-1 (a) was retracted at step 9 by rule in cycle 2".
func (e *enquiry) change(step trace.Step) string {
	step = e.Changes.Latest(step)
	switch event := e.Log.At(step); event.Kind {
	case trace.Assert:
		return factLink(e.Fact(step)) + " was asserted at " + stepLink(step) + e.agent(step)
	case trace.Retract:
		verb := " was retracted at "
		if trace.Cause(event.B) == trace.Modified {
			verb = " was modified at "
		} else if trace.Cause(event.B) == trace.Unsupported {
			return factLink(e.Fact(trace.Step(event.A))) + " lost its logical support at " + stepLink(step)
		}
		return factLink(e.Fact(trace.Step(event.A))) + verb + stepLink(step) + e.agent(step)
	case trace.Reset:
		return "the program was reset at " + stepLink(step)
	default:
		return "the rules changed at " + stepLink(step)
	}
}

func lastLine(text string) string {
	text = strings.TrimSpace(text)
	return text[strings.LastIndexByte(text, '\n')+1:]
}
