package debug

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/debug/internal/fit"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/wording"
	"github.com/retescope/retescope/trace"
)

// WhyNot says why a rule does not fire at the cursor. Its name may include its module: "MAIN::name".
func (s *Session) WhyNot(ctx context.Context, rule string) (Explanation, error) {
	return s.enquire(ctx, func(e *enquiry) (Explanation, error) {
		r, err := e.ruleNamed(rule)
		if err != nil {
			return Explanation{}, err
		}
		return e.whyNot(r, ""), nil
	})
}

func (e *enquiry) ruleNamed(name string) (*network.Rule, error) {
	var found *network.Rule
	var names, namesakes []string
	for _, r := range e.net.rules {
		if names = append(names, r.Def.Name); r.Def.Name == name || r.Def.FullName() == name {
			found, namesakes = r, append(namesakes, r.Def.FullName())
		}
	}
	if len(namesakes) == 1 {
		return found, nil
	} else if found != nil {
		return nil, fmt.Errorf("several rules are called %s; choose from %s", name, strings.Join(namesakes, ", "))
	} else if near := source.Nearest(name, slices.Values(names)); near != "" {
		return nil, fmt.Errorf("there is no rule %s; did you mean %s?", name, near)
	}
	return nil, fmt.Errorf("there is no rule %s", name)
}

// A standing is what has become of a rule's activations.
type standing struct {
	waiting, held, fired int
	made, fire           trace.Step // the latest of each
	queue                string     // says what a waiting one waits for
}

func (e *enquiry) standing(r *network.Rule) (s standing) {
	for _, b := range r.Branches {
		id := b.Terminal.Node.ID
		counts := e.state.Counts(id)
		s.waiting, s.held, s.fired = s.waiting+int(counts.Waiting), s.held+int(counts.Held), s.fired+int(counts.Fired)
		s.made, s.fire = max(s.made, e.Opened(trace.Activate, id).Latest(e.at)), max(s.fire, e.Opened(trace.Fire, id).Latest(e.at))
	}
	if e.Machine.Chains() {
		s.waiting, s.held = 0, 0
	} else if s.waiting > 0 {
		s.queue = e.queue(r)
	}
	return s
}

// whyNot explains a rule, after some words that lead to it.
func (e *enquiry) whyNot(r *network.Rule, lead string) Explanation {
	s, findings := e.standing(r), e.diagnose(r)
	// The branch that gets furthest speaks for the rule.
	best := slices.MaxFunc(findings, func(a, b *finding) int { return a.reach() - b.reach() })
	var status, text string
	var causes []Explanation
	switch {
	case s.waiting > 0:
		status, text = "waiting", ruleLink(r)+" is matched, with "+wording.Count(s.waiting, "activation")+". "+s.queue
	case s.held > 0:
		status, text = "fired", e.refraction(r)
	case best.failed < 0 && e.Machine.Chains():
		status, text = e.chained(r, best)
	default:
		e.blame(best)
		status, text, causes = e.failure(best)
		text = ruleLink(r) + e.firings(s) + text + e.withdrawal(s)
		if lead == "" {
			text = e.outlook() + text
		}
	}
	x := say(lead + text)
	if x.Subject, x.Status = (Link{Rule: r.ID}), status; status == "unmatched" || status == "blocked" {
		x.Condition = best.failed + 1
	}
	if len(findings) == 1 {
		return x.with(e.tally(best, causes)...)
	}
	var parts []Explanation
	for i, f := range findings {
		title, own := fmt.Sprintf("Alternative %d of %d", i+1, len(findings)), causes
		if f != best {
			own = nil
		}
		if f != best && f.failed >= 0 && len(findings) <= mostListed {
			_, text, own = e.failure(f)
			title += text
		}
		parts = append(parts, say(title).with(e.tally(f, own)...))
	}
	return x.with(parts...)
}

func (f *finding) reach() int {
	if f.failed < 0 {
		return 1 << 20
	}
	return f.failed
}

// blame picks the condition of a branch that matches afresh, though the matcher has no activation of it.
func (e *enquiry) blame(f *finding) {
	conditions := f.branch.Def.Conditions
	if f.failed >= 0 {
		return
	}
	f.arrivals = nil
	f.failed = slices.IndexFunc(conditions, func(c *program.Condition) bool { return len(f.passing) > 0 && e.drift(c, f.passing[0]) != nil })
	if f.failed < 0 {
		f.failed = len(conditions) - 1
	}
}

// tally lists a branch's conditions with their counts.
func (e *enquiry) tally(f *finding, causes []Explanation) (lines []Explanation) {
	for i, c := range f.branch.Def.Conditions {
		var counts []string
		if c.Pattern != nil {
			counts = append(counts, wording.Agree(f.alpha[i], "fact fits", "facts fit"))
		}
		if f.beta[i] != NotKept {
			counts = append(counts, wording.Agree(f.beta[i], "combination survives", "combinations survive"))
		} else {
			counts = append(counts, "too many combinations to count")
		}
		text := fmt.Sprintf("%d. %s: %s", i+1, e.quote(c.Span), strings.Join(counts, ", "))
		if i == f.failed {
			lines = append(lines, say(text+". Matching stops here.").with(causes...))
		} else {
			lines = append(lines, say(text+"."))
		}
	}
	return lines
}

// quote returns some of the program's text as a link to it.
func (e *enquiry) quote(span trace.Span) string {
	return linked(Link{Span: span}, code(e.excerpt(span)))
}

// mostListed bounds the things of one kind that an explanation lists.
const mostListed = 8

// failure words why nothing gets past a condition, in words that follow the rule's name.
func (e *enquiry) failure(f *finding) (status, text string, causes []Explanation) {
	if f.failed < 0 {
		return "unmatched", " has no conditions, and waits for the next reset.", nil
	}
	c := f.branch.Def.Conditions[f.failed]
	which := fmt.Sprintf("condition %d, %s", f.failed+1, e.quote(c.Span))
	if len(f.passing) > 0 || len(f.arrivals) == 0 {
		return "unmatched", " stops at " + which + ". " + e.stale(f, c), nil
	}
	if c.Quantifier != program.None {
		text, causes = e.unmet(c, f.arrivals)
		return "unmatched", " stops at " + which + ". " + text, causes
	}
	finder, seen := fit.New(e.world()), map[trace.Step]bool{}
	for _, m := range f.arrivals[:min(len(f.arrivals), batch)] {
		for _, blocker := range finder.Witnesses(m, c) {
			facts := blocker.Facts[len(m.Facts):]
			if text == "" && len(facts) == 0 {
				text = "What it denies is true" + usedValues(c, m.Vars) + "."
			} else if text == "" {
				text = "The blocker is " + factLinks(facts) + usedValues(c, m.Vars) + ". " + numberLink(facts[0]) + " " + e.provenance(facts[0]) + "."
			}
			for _, fact := range facts {
				if !seen[fact.Step] && len(causes) < mostListed {
					seen[fact.Step], causes = true, append(causes, e.derivation(fact, "Blocked by "))
				}
			}
		}
	}
	return "blocked", strings.TrimSuffix(" is blocked at "+which+". "+text, " "), causes
}

// stale words why a condition has no match in the network, though it has one now.
func (e *enquiry) stale(f *finding, c *program.Condition) string {
	for _, m := range f.passing[:min(len(f.passing), mostListed)] {
		if d := e.drift(c, m); d != nil {
			return fmt.Sprintf("It would hold now, but it was tried at %s, when the global %s was %s. That changed to %s only at %s%s. "+
				"A test is tried when its facts arrive, and not again when a global changes; keep the value in a fact instead.",
				stepLink(d.tried), code(d.name), code(brief(d.was)), code(brief(d.is)), stepLink(d.at), e.agent(d.at))
		}
	}
	if e.at < e.Len && e.follows(e.at+1) || e.Fires.UpTo(e.at) == 0 && len(e.present) == 0 {
		return "Nothing has got past it yet, but the matcher has not finished its work: step on."
	} else if f.unsure {
		return "Nothing got past it. Its tests depend on more than the facts, or there is too much to try, so they cannot be repeated here."
	}
	return "Nothing got past it when its facts arrived. A test up to there gives another result now than it did then."
}

// unmet words why a positive condition has no match after some matches.
func (e *enquiry) unmet(c *program.Condition, arrivals []fit.Match) (text string, causes []Explanation) {
	switch {
	case c.Pattern != nil:
		return e.wordLack(e.lack(c.Pattern, arrivals))
	case c.Test != nil:
		for _, m := range arrivals[:min(len(arrivals), mostListed)] {
			if len(m.Facts) > 0 {
				causes = append(causes, say("With "+factLinks(m.Facts)+", "+e.falsehood(c.Test, m.Vars)+"."))
			}
		}
		if len(arrivals) > 1 {
			return "The test fails for every combination. For the first, " + e.falsehood(c.Test, arrivals[0].Vars) + ".", causes
		}
		return "The test fails: " + e.falsehood(c.Test, arrivals[0].Vars) + ".", causes
	}
	finder := fit.New(e.world())
	for _, inner := range c.Group {
		next := finder.Extend(arrivals, inner)
		if len(next) == 0 && inner.Quantifier == program.None {
			return "Within it, " + e.quote(inner.Span) + " is blocked.", nil
		} else if len(next) == 0 {
			text, causes = e.unmet(inner, arrivals)
			return "Within it, matching stops at " + e.quote(inner.Span) + ". " + text, causes
		}
		arrivals = next
	}
	return "Its conditions do not hold together.", nil
}

// refraction words that a rule has fired on all its matches.
func (e *enquiry) refraction(r *network.Rule) string {
	var fire trace.Step
	for _, b := range r.Branches {
		if open := e.contents(shelf{trace.Fire, b.Terminal.Node.ID}, 1); len(open) > 0 {
			fire = max(fire, open[0])
		}
	}
	return e.firedOn(r, fire)
}

func (e *enquiry) firedOn(r *network.Rule, fire trace.Step) string {
	on := ""
	if facts := e.premises(fire); len(facts) > 0 {
		on = " on " + factLinks(facts)
	}
	return fmt.Sprintf("%s is matched, but has already fired on these facts: last%s, at %s in cycle %d. "+
		"It fires again only for a new combination of facts.", ruleLink(r), on, stepLink(fire), e.Fires.UpTo(fire))
}

// chained gives the status of a rule that matches, under a matcher without a conflict set.
func (e *enquiry) chained(r *network.Rule, f *finding) (status, text string) {
	key := func(facts []*memory.Fact) (key string) {
		for _, f := range facts {
			key += factName(f.ID)
		}
		return key
	}
	fired, last := map[string]trace.Step{}, trace.Step(0)
	for _, fire := range e.Opened(trace.Fire, f.branch.Terminal.Node.ID).Before(e.at) {
		fired[key(e.premises(fire))] = fire
	}
	for _, m := range f.passing {
		if fired[key(m.Facts)] == 0 {
			return "waiting", ruleLink(r) + " is matched. LFA keeps no conflict set, and tries the rule only when its schema's turn comes."
		}
		last = max(last, fired[key(m.Facts)])
	}
	return "fired", e.firedOn(r, last)
}

// firings words the past of a rule that has fired, as the start of a sentence about its present.
func (e *enquiry) firings(s standing) string {
	when := fmt.Sprintf("at %s in cycle %d. Now it", stepLink(s.fire), e.Fires.UpTo(s.fire))
	switch s.fired {
	case 0:
		return ""
	case 1:
		return " fired " + when
	default:
		return fmt.Sprintf(" fired %d times, last %s", s.fired, when)
	}
}

// withdrawal words what became of a rule's latest activation, unless that fired.
func (e *enquiry) withdrawal(s standing) (text string) {
	if s.made == 0 {
		return text
	}
	if end := e.endOf(s.made, e.at); e.Log.At(end).Kind == trace.Withdraw {
		text = " It was activated at " + stepLink(s.made) + ", but withdrawn at " + stepLink(end) + " before it could fire, when " + e.change(end) + "."
	}
	return text
}

// outlook warns that an answer is given before the initial facts are in.
func (e *enquiry) outlook() string {
	if len(e.Gaps) > 0 && e.at < e.Gaps[0] && e.Fires.UpTo(e.at) == 0 && e.Log.At(e.at).Kind != trace.Ready {
		return "It is early to ask: the initial facts are not all in yet. Go to " + stepLink(e.Gaps[0]) + ", where they are. So far, "
	}
	return ""
}
