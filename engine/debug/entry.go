package debug

import (
	"fmt"
	"strings"

	"github.com/retescope/retescope/engine/internal/agenda"
	"github.com/retescope/retescope/trace"
)

// An Entry is one line in a list of steps.
type Entry struct {
	Step  trace.Step
	Cycle int
	Kind  trace.Kind
	Node  trace.NodeID
	Text  string
}

// Entry describes any step from 1 to Status.Steps in a few words.
func (s *Session) Entry(step trace.Step) Entry {
	return read(s, func(v *view) Entry {
		if step == 0 || step > v.Len {
			return Entry{}
		}
		e := v.Log.At(step)
		return Entry{step, v.Fires.UpTo(step), e.Kind, v.atlasAt(step).reasoning.nodeOf(e.Node), sentence(code(v.headline(step))).String()}
	})
}

// happenings has what a token does at a node, by kind of event.
var happenings = map[trace.Kind]string{
	trace.Pass: "passes", trace.Split: "fits", trace.Fail: "fails", trace.Unpass: "passes",
	trace.Left: "left of", trace.Unleft: "left of", trace.Right: "right of", trace.Unright: "right of",
	trace.Activate: "activates", trace.Withdraw: "withdraws", trace.Expire: "reaches",
	trace.Scratch: "unstored at", trace.ScratchRight: "unstored right of",
}

// name names a node in a list of steps.
func (p *place) name() string {
	return strings.TrimSpace(kindTitles[p.Kind] + " " + strings.ReplaceAll(p.described.Label, "\n", ", "))
}

func (v *view) headline(step trace.Step) string {
	e := v.Log.At(step)
	if chains(e.Kind) {
		return v.turn(v.atlasAt(step).reasoning, step).summary()
	}
	if happening, ok := happenings[e.Kind]; ok {
		p := v.place(step, e.Node)
		if p.Kind == trace.Anode && p.Join != nil {
			happening = "reaches"
		}
		if manner(e)&trace.Evicted != 0 {
			return v.token(step).name() + " evicted from " + p.name()
		}
		return signed(e.Kind, v.token(step)) + " " + happening + " " + p.name()
	}
	if upkeep(e.Kind) || e.Kind == trace.Search {
		return v.variantHeadline(step)
	}
	switch e.Kind {
	case trace.Assert, trace.Retract:
		f := v.Token(step).Fact
		return e.Kind.String() + " " + factName(f.ID) + " " + f.String()
	case trace.Duplicate, trace.Support:
		return e.Kind.String() + " " + v.Fact(trace.Step(e.A)).String()
	case trace.Fire, trace.Refresh:
		terminal := *v.place(step, e.Node).branch.Terminal
		terminal.Branch = v.place(step, e.Node).branch
		return e.Kind.String() + " " + (&agenda.Activation{Terminal: &terminal, Row: v.Token(step)}).String()
	case trace.Rank:
		return fmt.Sprintf("salience %d for %s", v.Rank(step).Salience, v.ruleOf(step).Def.Name)
	case trace.Act:
		return v.action(step)
	case trace.Output, trace.Input, trace.Focus:
		return e.Kind.String() + " " + v.Text(step)
	case trace.Unfocus:
		return "unfocus " + v.Text(trace.Step(e.A))
	case trace.Bind:
		name, now := v.Bind(step)
		return globalName(name) + " = " + spell(now)
	case trace.Strategy:
		return "strategy " + v.Strategy(step).String()
	case trace.Define:
		return "the rules change"
	case trace.Ready:
		return "the initial facts are in"
	case trace.Command:
		_, text := v.Command(step)
		return "command " + text
	case trace.Error:
		return "error: " + v.Error(step).Message
	default:
		return e.Kind.String()
	}
}
