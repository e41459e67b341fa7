package debug

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/internal/agenda"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/wording"
	"github.com/retescope/retescope/trace"
)

// WhyFirst says which of two activations, known by their steps, fires first, and what
// decides that. For a, 0 stands for the one that the step at the cursor selects, or else
// the next to fire. For b it stands for the first of the others.
func (s *Session) WhyFirst(ctx context.Context, a, b trace.Step) (Explanation, error) {
	return s.enquire(ctx, func(e *enquiry) (Explanation, error) {
		if e.Machine.Chains() {
			return Explanation{}, errors.New("LFA has no conflict set: it tries the rules in the sorted order of their schemata")
		}
		c := e.conflictSet()
		queue := e.inOrder(c)
		if event := e.Log.At(e.at); event.Kind == trace.Fire {
			if event.B != 0 {
				c.ranks[trace.Step(event.A)] = trace.Step(event.B)
			}
			queue = slices.Insert(queue, 0, c.activation(trace.Step(event.A)))
		}
		var pair []*agenda.Activation
		for _, step := range []trace.Step{a, b} {
			i := slices.IndexFunc(queue, func(x *agenda.Activation) bool {
				return (x.Step == step || step == 0 && x.Step != a && x.Step != b) && !slices.Contains(pair, x)
			})
			if i < 0 && len(queue) < 2 {
				return Explanation{}, fmt.Errorf("there is no order to explain, since the conflict set has %s at this step", wording.Count(len(queue), "activation"))
			} else if i < 0 {
				return Explanation{}, errors.New("those are not two activations of the conflict set at this step")
			}
			pair = append(pair, queue[i])
		}
		slices.SortFunc(pair, c.compare)
		return c.whyFirst(pair[0], pair[1]), nil
	})
}

// depth returns the place of an activation's module on the focus stack, from 0 for the top.
func (c *conflictSet) depth(a *agenda.Activation) int {
	module := a.Rule().Def.Module
	if i := slices.Index(c.focus, module); i >= 0 {
		return i
	} else if len(c.focus) == 0 && module == program.Main {
		return 0
	}
	return unfocused
}

const unfocused = math.MaxInt

func (c *conflictSet) compare(a, b *agenda.Activation) int {
	order, _ := c.order.Compare(a, b)
	return cmp.Or(cmp.Compare(c.depth(a), c.depth(b)), strings.Compare(a.Rule().Def.Module, b.Rule().Def.Module), order)
}

func (e *enquiry) inOrder(c *conflictSet) (all []*agenda.Activation) {
	for i := 0; i < len(c.waiting) && e.patient(i); i++ {
		all = append(all, c.activation(c.waiting[i]))
	}
	e.mu.Unlock() // sorting reads no log
	defer e.mu.Lock()
	slices.SortFunc(all, c.compare)
	return all
}

var criterionNames = [...]string{
	agenda.BySalience: "salience", agenda.ByFirstFact: "recency", agenda.ByRecency: "recency", agenda.BySpecificity: "specificity",
	agenda.ByLot: "lot", agenda.ByArrival: "arrival", agenda.ByRule: "arrival", agenda.ByFacts: "arrival",
}

// decision returns the criterion that puts one activation before another, and a clause that gives the reason.
func (c *conflictSet) decision(first, second *agenda.Activation) (criterion, reason string) {
	own, other := code(first.Rule().Def.Module), code(second.Rule().Def.Module)
	switch {
	case own == other:
		_, by := c.order.Compare(first, second)
		return criterionNames[by], preference(c.order, first, second)
	case c.depth(first) == unfocused:
		return "focus", "only if " + own + " gets the focus before " + other + ", since neither module is on the focus stack"
	case c.depth(second) == unfocused:
		return "focus", "since its module " + own + " is on the focus stack and " + other + " is not"
	default:
		return "focus", "since its module " + own + " is above " + other + " on the focus stack"
	}
}

func activationLink(a *agenda.Activation) string {
	var facts []string
	for _, f := range a.Facts() {
		if f != nil {
			facts = append(facts, numberLink(f))
		}
	}
	if len(facts) == 0 {
		return ruleLink(a.Rule())
	}
	return ruleLink(a.Rule()) + " on " + strings.Join(facts, ", ")
}

func (c *conflictSet) whyFirst(first, second *agenda.Activation) Explanation {
	criterion, reason := c.decision(first, second)
	x := say(activationLink(first) + " fires before " + activationLink(second) + ", " + reason + ". The criterion that decides is " + criterion + ".")
	x.Status = criterion
	var parts []Explanation
	for _, name := range criteriaOf(c.order.Strategy) {
		text := strings.ToUpper(name[:1]) + name[1:] + ": " + c.measure(name, first) + " against " + c.measure(name, second)
		if name == criterion {
			parts = append(parts, say(text+". This decides."))
			break
		}
		parts = append(parts, say(text+", a tie."))
	}
	return x.with(parts...)
}

// criteriaOf returns what a strategy looks at, in order.
func criteriaOf(s program.Strategy) []string {
	own := map[program.Strategy][]string{
		program.LEX: {"recency", "specificity"}, program.MEA: {"recency", "specificity"},
		program.Simplicity: {"specificity"}, program.Complexity: {"specificity"}, program.Random: {"lot"},
	}
	return slices.Concat([]string{"focus", "salience"}, own[s], []string{"arrival"})
}

// measure words what a criterion sees of an activation.
func (c *conflictSet) measure(criterion string, a *agenda.Activation) string {
	switch criterion {
	case "focus":
		return "module " + code(a.Rule().Def.Module)
	case "salience":
		return fmt.Sprint(a.Salience)
	case "specificity":
		return wording.Count(a.Terminal.Branch.Def.Specificity, "test")
	case "lot":
		return fmt.Sprint(a.Lot)
	case "arrival":
		return stepLink(trace.Step(a.Serial))
	}
	facts, text := a.Facts(), ""
	if c.order.Strategy == program.MEA && facts[0] != nil {
		text = "first " + numberLink(facts[0]) + ", then "
	}
	facts = slices.DeleteFunc(facts, func(f *memory.Fact) bool { return f == nil })
	slices.SortFunc(facts, func(x, y *memory.Fact) int { return y.ID - x.ID })
	numbers := make([]string, len(facts))
	for i, f := range facts {
		numbers[i] = numberLink(f)
	}
	return text + cmp.Or(strings.Join(numbers, " "), "no fact")
}

// queue words what the first waiting activation of a rule waits for.
func (e *enquiry) queue(r *network.Rule) string {
	c := e.conflictSet()
	all := e.inOrder(c)
	i := slices.IndexFunc(all, func(a *agenda.Activation) bool { return a.Rule() == r })
	if i < 0 {
		return "It is being withdrawn."
	}
	text := "It is the next to fire."
	if c.depth(all[i]) == unfocused {
		return "It is out of focus: its module " + code(r.Def.Module) + " is not on the focus stack, and it cannot fire before " +
			code("(focus "+r.Def.Module+")") + " puts it there."
	} else if i > 0 {
		_, reason := c.decision(all[0], all[i])
		text = "It waits behind " + wording.Count(i, "other") + ". " + activationLink(all[0]) + " comes first, " + reason + "."
	}
	if stop := e.Log.At(e.at); stop.Kind == trace.Stop && trace.Ending(stop.A) != trace.Quiescent {
		text += " " + e.ending(e.at)
	}
	return text
}
