package loop

import (
	"fmt"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/wording"
)

// A Style says how the parts of a program are written within a sentence.
type Style struct {
	Rule  func(*network.Rule) string
	Fact  func(*memory.Fact) string
	Cycle func(int) string
	Code  func(string) string
}

// Warning words the loop for a terminal.
func (l *Loop) Warning(sources *source.Set) string {
	plain := Style{
		Rule:  func(r *network.Rule) string { return r.Def.Name },
		Fact:  func(f *memory.Fact) string { return fmt.Sprintf("f-%d %.140s", f.ID, f) },
		Cycle: func(n int) string { return fmt.Sprint("cycle ", n) },
		Code:  func(text string) string { return text },
	}
	head := sources.Format(source.Diagnostic{Severity: source.Warning, Span: l.Round[0].Branch.Rule.Def.Span, Message: l.Headline(plain)})
	return head + "\n  " + strings.Join(l.Details(plain), "\n  ") + "\n  The run goes on; --max-cycles N stops it."
}

// mostListed bounds the rules, the firings and the changes that are spelt out.
const mostListed = 6

// Headline says in one sentence which rules loop, and how sure that is.
func (l *Loop) Headline(s Style) string {
	rules := l.Rules()
	var names []string
	for _, r := range rules[:min(len(rules), mostListed)] {
		names = append(names, s.Rule(r))
	}
	if len(rules) > mostListed {
		names = append(names, fmt.Sprint(len(rules)-mostListed, " more"))
	}
	subject := "Rule " + names[0] + " keeps activating itself"
	if len(names) > 1 {
		subject = "Rules " + wording.List(names) + " keep activating each other"
	}
	return subject + [...]string{
		Exact: " in an endless loop.", Unchecked: ", in a loop that may never end.", Checked: ", but this loop may well end.",
	}[l.Verdict]
}

// Details returns a sentence for each firing of the round, for what changes, and for what to do.
func (l *Loop) Details(s Style) (lines []string) {
	for _, t := range l.Round[:min(len(l.Round), mostListed)] {
		lines = append(lines, t.describe(s))
	}
	if more := len(l.Round) - mostListed; more > 0 {
		lines = append(lines, fmt.Sprintf("The round has %d firings in all.", len(l.Round)))
	}
	for _, c := range l.Changes[:min(len(l.Changes), mostListed/2)] {
		lines = append(lines, c.describe(s))
	}
	switch {
	case l.Verdict == Exact:
		lines = append(lines, fmt.Sprintf("The last %d rounds were the same, on facts with the same content.", l.Rounds))
	case l.Verdict == Unchecked:
		lines = append(lines, fmt.Sprintf("This has gone on for at least %d rounds, and no condition puts a limit in its way.", l.Rounds))
	case l.Outside:
		return append(lines, fmt.Sprintf("Whether it ends depends on input, time or chance, in %s.", s.Rule(l.Guard)))
	default:
		return append(lines, fmt.Sprintf("%s depends on what changes. If the run is too long, check that its limit can be reached.", s.Rule(l.Guard)))
	}
	return append(lines, l.advice(s))
}

func (t Turn) describe(s Style) string {
	text := "In " + s.Cycle(t.Cycle) + ", " + s.Rule(t.Branch.Rule) + " fires"
	switch first := slices.IndexFunc(t.Matched, func(f *memory.Fact) bool { return f != nil }); {
	case t.Maker == t.Branch.Rule:
		return text + " on " + s.Fact(t.Fed) + ", which it made itself."
	case t.Maker != nil:
		return text + " on " + s.Fact(t.Fed) + ", which " + s.Rule(t.Maker) + " made."
	case first >= 0:
		return text + " again on " + s.Fact(t.Matched[first].Whole()) + "."
	}
	return text + " again."
}

func (c *Change) describe(s Style) string {
	var subject string
	switch {
	case c.Fact == nil:
		_, name, _ := strings.Cut(c.Global, "::")
		subject = "The global " + s.Code("?*"+name+"*")
	case c.Slot == memory.AllFields:
		subject = "The content of " + s.Code(c.Fact.Type.Name)
	case c.Slot < len(c.Fact.Type.Slots) && c.Fact.Type.Slots[c.Slot].Name != "":
		subject = "The " + s.Code(c.Fact.Type.Slots[c.Slot].Name) + " of " + s.Code(c.Fact.Type.Name)
	default:
		subject = fmt.Sprintf("Field %d of %s", c.Slot+1, s.Code(c.Fact.Type.Name))
	}
	return fmt.Sprintf("%s %s with each round: %s, %s, %s.", subject, [...]string{"falls", "changes", "rises"}[c.Trend()+1],
		s.Code(c.Values[0].Brief()), s.Code(c.Values[1].Brief()), s.Code(c.Values[2].Brief()))
}

func (l *Loop) advice(s Style) string {
	rules := l.Rules()
	cure := "give one of these rules a condition that the round makes false."
	if len(rules) == 1 {
		cure = "give " + s.Rule(rules[0]) + " a condition that its own actions make false."
	}
	if slices.ContainsFunc(rules, func(r *network.Rule) bool { return contains(r.Def.Actions, modifies) }) {
		return "A modified fact is a new fact, which rules match afresh. If the loop is not meant, " + cure
	}
	return "If the loop is not meant, " + cure
}

func modifies(e program.Expr) bool {
	m, ok := e.(*program.Modify)
	return ok && !m.Keep
}
