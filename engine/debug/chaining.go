package debug

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/retescope/retescope/engine/internal/agenda"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/schema"
	"github.com/retescope/retescope/engine/internal/wording"
	"github.com/retescope/retescope/trace"
)

// A turn is one step of LFA's chaining, as the window and the list of steps word it.
type turn struct {
	*view
	*reasoning
	step   trace.Step
	event  trace.Event
	schema *schema.Schema // that the step belongs to, or nil
}

// chains reports whether a kind of event belongs to LFA's search for what to fire.
func chains(kind trace.Kind) bool { return trace.Chain <= kind && kind <= trace.Round }

func (v *view) turn(r *reasoning, step trace.Step) *turn {
	t := &turn{view: v, reasoning: r, step: step, event: v.Log.At(step)}
	node := t.event.Node
	if fire := v.firing(step); fire != 0 && node <= trace.RootNode {
		node = v.Log.At(fire).Node
	}
	t.schema = r.schemata[node]
	return t
}

func (t *turn) moment() Moment {
	m := Moment{Step: t.step, Kind: t.event.Kind, Verdicts: map[trace.NodeID]Verdict{}}
	m.Span, m.Rule = t.origin(t.step)
	text := t.narration()
	if text == "" {
		text = t.narrate(t.step)
	}
	if m.Narration = sentence(text + t.question(t.step)); t.schema != nil {
		m.Edge.To = t.Node(t.schema)
	}
	switch kind := t.event.Kind; kind {
	case trace.Assert, trace.Retract, trace.Duplicate:
		t.carry(&m)
	case trace.Visit:
		t.inspectPremises(&m)
	case trace.Try, trace.Instantiate, trace.Fire, trace.Act:
		if t.schema == nil {
			break
		}
		m.Path, m.Verdicts[m.Edge.To] = t.arcs(), Passed
		if kind == trace.Try && t.event.A == 0 {
			m.Verdicts[m.Edge.To] = Rejected
		}
	case trace.Round:
		for _, s := range t.schema.Set.Schemata {
			if s.Recursive {
				m.Verdicts[t.Node(s)] = [...]Verdict{Stored, Passed}[min(t.event.A, 1)]
			}
		}
		m.Edge.To = t.factorNode(t.schema.Set.Factors[0])
	}
	return m
}

// arcs returns the edges from the premises of the rule at work to its schema.
func (t *turn) arcs() (path []Edge) {
	terminal := t.event.Node
	if terminal <= trace.RootNode {
		terminal = t.Log.At(t.firing(t.step)).Node
	}
	for _, b := range t.schema.Bodies {
		if t.Terminal(b).Node.ID == terminal {
			for _, use := range b.Uses {
				path = append(path, Edge{To: t.Node(t.schema), From: t.factorNode(use.Factor)})
			}
		}
	}
	return path
}

func (t *turn) fact() *memory.Fact {
	if t.event.Kind == trace.Assert {
		return t.Fact(t.step)
	}
	return t.Fact(trace.Step(t.event.A))
}

// carry puts a fact on its way to its factor.
func (t *turn) carry(m *Moment) {
	f := t.FactorOf(t.fact().Type.Template)
	if f == nil {
		return
	}
	m.Token, m.Minus = t.fact().String(), t.event.Kind == trace.Retract
	if m.Edge = (Edge{To: t.factorNode(f)}); t.schema != nil {
		m.Edge.From, m.Path = t.Node(t.schema), t.arcs()
		m.Verdicts[m.Edge.From] = Passed
	}
	if m.Verdicts[m.Edge.To] = Passed; t.event.Kind == trace.Duplicate {
		m.Verdicts[m.Edge.To] = Rejected
	}
}

func (t *turn) inspectPremises(m *Moment) {
	m.Verdicts[m.Edge.To] = Passed
	for i, size := range t.premiseSizes() {
		switch p := t.schema.Premises[i]; {
		case p.Sense != schema.Needed:
		case size == 0:
			m.Verdicts[t.factorNode(p.Factor)], m.Verdicts[m.Edge.To] = Rejected, Rejected
		default:
			m.Verdicts[t.factorNode(p.Factor)] = Passed
			m.Path = append(m.Path, Edge{To: m.Edge.To, From: t.factorNode(p.Factor)})
		}
	}
}

func (t *turn) premiseSizes() []int {
	all, sizes := t.sizes(t.reasoning), make([]int, len(t.schema.Premises))
	for i, p := range t.schema.Premises {
		sizes[i] = all[p.Index]
	}
	return sizes
}

func schemata(n int) string {
	if n == 1 {
		return "1 schema"
	}
	return strconv.Itoa(n) + " schemata"
}

func (t *turn) title() string {
	if t.schema.Dead {
		return "unnumbered schema"
	}
	return "schema " + strconv.Itoa(t.schema.Number)
}

// narration words a step in LFA's terms, or returns "" for one that reads the same under every matcher.
func (t *turn) narration() string {
	switch e := t.event; e.Kind {
	case 0:
		return t.sorting()
	case trace.Assert, trace.Retract:
		return t.change()
	case trace.Duplicate:
		return code(t.fact().String()) + " is known already, as " + factName(t.fact().ID) + ", so nothing changes."
	case trace.Ready:
		return "The evidence is in: working memory holds " + wording.Count(t.size(shelf{trace.Assert, trace.RootNode}), "fact") + ". Nothing has been matched yet."
	case trace.Chain:
		if t.Fires.Latest(t.step) > t.sortedChanges().resets.Latest(t.step) {
			return "The facts or the rules have changed from outside, so chaining starts again at the first schema. " +
				"What has fired will not fire again, and nothing that was concluded is taken back."
		}
		return "Chaining begins. It visits each schema once, in the order of their numbers, so there is no conflict to resolve."
	case trace.Visit:
		return t.visiting()
	case trace.Try:
		return t.trying()
	case trace.Instantiate:
		return t.instantiation()
	case trace.Fire:
		return fmt.Sprintf("Cycle %d: %s fires%s, as soon as it is found. There is no conflict set to choose from.",
			t.Fires.UpTo(t.step), t.ruleName(), t.values())
	case trace.Withdraw:
		return "Something has changed since " + t.ruleName() + " was found to hold, so it will be tried again before it fires."
	case trace.Round:
		return t.rounding()
	case trace.Define:
		return "The rules change, so the schemata are derived and sorted anew."
	case trace.Stop:
		if trace.Ending(e.A) == trace.Quiescent {
			return "The last schema has had its turn, so the pass is complete after " + wording.Count(t.Fires.UpTo(t.step), "firing") + "."
		}
	}
	return ""
}

func (t *turn) ruleName() string { return code(t.ruleOf(t.step).Def.Name) }

func (t *turn) values() string {
	return with(t.bindings(t.step, t.place(t.step, t.event.Node).branch, t.Token(t.step)))
}

func (t *turn) sorting() string {
	all := t.Schemata()
	text := fmt.Sprintf("LFA has made %s of %s, and numbered them so that each comes after those that conclude its premises.",
		schemata(len(all)), wording.Count(len(t.atlas().Rules), "rule"))
	if dead := len(slices.DeleteFunc(all, func(s *schema.Schema) bool { return !s.Dead })); dead > 0 {
		text += " Dead cycles leave " + schemata(dead) + " without a number."
	}
	return text + " Step forward to give it the evidence."
}

func (t *turn) change() string {
	f := t.fact()
	fact, name, factor := code(f.String()), factName(f.ID), t.FactorOf(f.Type.Template)
	switch {
	case t.event.Kind == trace.Retract:
		return fact + " (" + name + ") leaves working memory. LFA does not take back what it has concluded from it."
	case t.schema != nil:
		return fmt.Sprintf("%s concludes %s, which enters working memory as %s.", code(t.ruleOf(t.firing(t.step)).Def.Name), fact, name)
	case factor == nil:
		return fact + " enters working memory as " + name + ". No schema has it as a factor."
	}
	return fmt.Sprintf("%s enters working memory as %s, as data for the factor %s. Nothing is matched until a schema's turn comes.",
		fact, name, code(factor.String()))
}

func (t *turn) visiting() string {
	s, text := t.schema, "It is the turn of "+t.title()
	if t.event.B > 0 {
		text = fmt.Sprintf("Round %d returns to %s", t.event.B+1, t.title())
	}
	text += ", " + code(s.String()) + ". "
	if t.event.A > 0 {
		return text + "There are no data for " + code(s.Premises[t.event.A-1].String()) + ", so its body is passed over."
	}
	var data, negated []string
	for i, size := range t.premiseSizes() {
		if p := s.Premises[i]; p.Sense == schema.Needed {
			data = append(data, code(p.String())+" has "+wording.Count(size, "fact"))
		} else if p.Sense == schema.Negated {
			negated = append(negated, code(p.Factor.String()))
		}
	}
	switch {
	case len(data) == 0:
		text += "It needs no data, so its body is tried."
	case len(data) > 2:
		text += "Every premise has data, so its body is tried."
	default:
		text += wording.List(data) + ", so its body is tried."
	}
	if len(negated) > 0 {
		text += " All of " + negated[0] + " is known by now, so it can be negated."
	}
	return text
}

func (t *turn) trying() string {
	found, again := int(t.event.A), t.event.B > 0
	switch {
	case found == 0 && again:
		return t.ruleName() + " is tried on the facts that are new since its last turn, and holds for none."
	case found == 0:
		return t.ruleName() + " is tried, and no new combination of facts satisfies it: the rule is false."
	case again:
		return t.ruleName() + " is tried on the facts that are new since its last turn, and holds in " + wording.Count(found, "new way") + "."
	}
	return t.ruleName() + " is tried, and holds in " + wording.Count(found, "way") + "."
}

func (t *turn) instantiation() string {
	var facts []string
	for _, f := range t.Token(t.step).AppendFacts(nil) {
		if f != nil && len(facts) < mostBindings {
			facts = append(facts, code(f.String()))
		}
	}
	if len(facts) == 0 {
		return t.ruleName() + " holds, and needs no particular fact for that."
	}
	return t.ruleName() + " holds for " + wording.List(facts) + "."
}

func (t *turn) rounding() string {
	set, added := t.schema.Set, int(t.event.A)
	name := "the " + set.String()
	if added > 0 {
		return fmt.Sprintf("Round %d of %s has added %s, so its recursive schemata get another turn.", t.event.B+1, name, wording.Count(added, "fact"))
	}
	complete := code(set.Factors[0].String()) + " is"
	if len(set.Factors) > 1 {
		complete = "its " + wording.Count(len(set.Factors), "factor") + " are"
	}
	return fmt.Sprintf("Round %d of %s has added nothing. That is its fixed point: %s complete, and the pass moves on.", t.event.B+1, name, complete)
}

// summary words one of the kinds that chains reports, for the list of steps.
func (t *turn) summary() string {
	switch e := t.event; {
	case e.Kind == trace.Chain:
		return "chaining begins"
	case e.Kind == trace.Visit && e.A > 0:
		return t.title() + ": no data for " + t.schema.Premises[e.A-1].String()
	case e.Kind == trace.Visit:
		return t.title() + ": " + t.schema.String()
	case e.Kind == trace.Try && e.A == 0:
		return t.ruleOf(t.step).Def.Name + " finds nothing"
	case e.Kind == trace.Try:
		return t.ruleOf(t.step).Def.Name + " holds in " + wording.Count(int(e.A), "way")
	case e.Kind == trace.Instantiate:
		return t.ruleOf(t.step).Def.Name + " holds for " + agenda.List(t.Token(t.step).AppendFacts(nil))
	case e.A > 0:
		return fmt.Sprintf("round %d adds %s", e.B+1, wording.Count(int(e.A), "fact"))
	}
	return t.schema.Set.String() + " is at its fixed point"
}
