package ui

import (
	"context"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/internal/look"
	"github.com/retescope/retescope/ui/internal/parts"
	"github.com/retescope/retescope/ui/internal/sheet"
)

var stepColors = map[trace.Kind]fyne.ThemeColorName{
	trace.Fire: look.Name, trace.Assert: theme.ColorNameSuccess, trace.Retract: theme.ColorNameError, trace.Error: theme.ColorNameError,
}

// A stepsPane lists the steps computed so far, or those that a search finds. Choosing one moves the cursor there.
type stepsPane struct {
	w      *window
	tab    *tab
	sheet  *sheet.Sheet
	search *parts.Entry
	found  errand[[]trace.Step]
	listed string // the search whose results are on show
	owed   bool   // Enter was pressed before they came
}

func newStepsPane(w *window) *stepsPane {
	p := &stepsPane{w: w, search: parts.NewEntry("Search the steps…", w.entryKey)}
	p.sheet = w.newSheet(func(hit sheet.Hit) { w.seek(p.step(hit.Row)) }, nil)
	p.search.OnChanged = func(string) { p.owed = false; w.look() }
	p.search.OnSubmitted = func(text string) {
		if p.owed = strings.TrimSpace(text) != p.listed; !p.owed {
			p.jump(1)
		}
	}
	p.tab = &tab{"Steps", p.sheet}
	w.tools[p.tab] = container.NewHBox(parts.Ems(11, p.search), w.button(previousFoundCommand, ""), w.button(nextFoundCommand, ""))
	return p
}

func (p *stepsPane) focus() {
	p.w.lower.open(p.tab)
	// The key that asked for this has yet to arrive as a character.
	p.w.runner.post(func() { p.w.frame.Canvas().Focus(p.search) })
}

func (p *stepsPane) step(row int) trace.Step {
	if p.listed != "" && row < len(p.found.result) {
		return p.found.result[row]
	}
	return trace.Step(row + 1)
}

// jump moves the cursor to the next step found, or with -1 the previous, going round at the ends.
func (p *stepsPane) jump(by int) {
	found := p.found.result
	if len(found) == 0 {
		return
	}
	i, here := slices.BinarySearch(found, p.w.now.status.Step)
	if here || by < 0 {
		i += by
	}
	p.w.seek(found[(i+len(found))%len(found)])
}

func (p *stepsPane) show(s *snapshot) {
	content := sheet.Content{Columns: []sheet.Column{markColumn, {Right: true, Min: 3}, {Min: 9}, {}}, Len: int(s.status.Steps), Empty: "No steps yet."}
	text, current, before := strings.TrimSpace(p.search.Text), max(0, int(s.status.Step)-1), p.listed
	if p.listed = ""; text == "" {
		p.found.drop()
	} else {
		p.found.update(p.w, s, text, func(session *debug.Session, ctx context.Context) ([]trace.Step, error) {
			return session.Search(ctx, text)
		})
		content.Len, content.Empty = len(p.found.result), "Searching…"
		if current, _ = slices.BinarySearch(p.found.result, s.status.Step); p.found.err != nil {
			content.Empty = p.found.err.Error()
		} else if p.found.ready {
			p.listed, content.Empty = text, "None of the "+count(int(s.status.Steps), "step", "steps")+" so far has all these words."
		}
	}
	if p.owed && p.listed != "" {
		p.owed = false
		p.jump(1)
	}
	p.w.lower.setCount(p.tab, len(p.found.result))
	content.Row = func(i int) sheet.Row { return stepRow(s, p.step(i)) }
	p.sheet.Set(content, reveal(s.moved || p.listed != before, current))
}

func stepRow(s *snapshot, step trace.Step) sheet.Row {
	e := s.entry(step)
	color := stepColors[e.Kind]
	if step > s.status.Step {
		color = theme.ColorNameDisabled
	}
	row := sheet.Row{Cells: []sheet.Cell{
		nil, sheet.Text(number(int(step)), look.Muted), sheet.Text("cycle "+number(e.Cycle), look.Muted), sheet.Text(e.Text, color),
	}}
	if step == s.status.Step {
		row.Cells[0], row.Tint = pointer, look.Current
	}
	row.Barred = s.selected != trace.NoNode && e.Node == s.selected
	return row
}
