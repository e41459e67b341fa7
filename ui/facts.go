package ui

import (
	"cmp"
	"context"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/internal/depict"
	"github.com/retescope/retescope/ui/internal/look"
	"github.com/retescope/retescope/ui/internal/parts"
	"github.com/retescope/retescope/ui/internal/sheet"
)

// A factsPane shows working memory, and lets the user change it.
type factsPane struct {
	w       *window
	content fyne.CanvasObject
	title   *parts.Segments
	filter  *parts.Entry
	remove  *pushButton
	sheet   *sheet.Sheet
	rows    debug.List[debug.Row]
}

func newFactsPane(w *window) *factsPane {
	p := &factsPane{w: w, title: title(""), filter: parts.NewEntry("Filter", w.entryKey), remove: w.button(retractCommand, "")}
	p.filter.OnChanged = func(string) { w.look() }
	p.filter.OnSubmitted = func(string) { w.frame.Canvas().Focus(p.sheet) }
	p.sheet = w.newSheet(p.choose, func(row int) []*fyne.MenuItem {
		fact := p.fact(row)
		return []*fyne.MenuItem{
			fyne.NewMenuItem("Why is it here?", func() { w.askWhy(fact) }),
			w.seekItem("Go to where it was asserted", fact.Step),
			w.endItem("Go to where it is retracted", fact.Step),
			fyne.NewMenuItem("Break on facts like this…", func() { w.editBreakpoint(debug.Breakpoint{On: debug.OnAdded, Pattern: fact.Text}, nil) }),
			fyne.NewMenuItem("Retract", func() { p.retract(fact) }),
			w.sortItem("Sort by text", tableID{}, 1),
			w.copyItem("Copy the fact", fact.Text),
		}
	})
	p.content = parts.Pane(p.title, p.filter, p.sheet, w.button(assertCommand, ""), p.remove)
	return p
}

func (p *factsPane) choose(hit sheet.Hit) {
	if tookOffer(p.sheet, hit) {
		p.w.askWhy(p.fact(hit.Row))
	} else {
		p.w.selectFact(p.fact(hit.Row))
	}
}

func (p *factsPane) focus() {
	p.w.setSpacious(false)
	p.w.frame.Canvas().Focus(p.filter)
}

func (p *factsPane) fact(row int) debug.Fact {
	if facts := p.rows.At(row).Facts; len(facts) > 0 {
		return facts[0]
	}
	return debug.Fact{}
}

func (p *factsPane) show(s *snapshot) {
	grew := s.facts.Rows.Len() > p.rows.Len()
	p.rows = s.facts.Rows
	p.title.SetLabel(0, counted("Working memory", s.counts[trace.RootNode].Out))
	setEnabled(p.remove, s.selection.fact.Step != 0)
	empty := "No facts."
	if s.filter != "" {
		empty = "No fact passes the filter."
	}
	row := reveal(s.moved, s.facts.marked)
	if s.moved && grew && row < 0 && s.tables.sortings[tableID{}].column == 0 {
		row = p.rows.Len() - 1
	}
	if selected := s.selection.fact.Step; s.reselected && selected != 0 {
		row = s.facts.Find(selected)
	}
	p.sheet.Set(sheet.Content{Columns: []sheet.Column{markColumn, {}, {}}, Len: p.rows.Len(), Empty: cmp.Or(s.facts.Absence, empty), Row: func(i int) sheet.Row {
		fact := p.fact(i)
		row := markedRow(p.rows.At(i).Mark, sheet.Text(depict.FactNumber(fact), look.Muted), withOffer(sheet.Text(fact.Text, ""), "why?"))
		row.Selected = s.selection.holds([]debug.Fact{fact})
		row.Wrap = row.Selected || row.Tint != ""
		return row
	}}, row)
}

// askForFacts opens the dialog that asserts facts. After a mistake it opens again, with the text and what is wrong.
func (p *factsPane) askForFacts(text string, mistake error) {
	entry := parts.NewEntry("", p.w.entryKey)
	entry.TextStyle.Monospace = true
	note := []parts.Phrase{muted("Write them as the program does. They enter at the cursor, and replace the steps after it.")}
	if p.rows.Len() > 0 {
		entry.PlaceHolder = p.fact(p.rows.Len() - 1).Text
	}
	if mistake != nil {
		note = []parts.Phrase{{Text: "Error: " + mistake.Error(), Color: theme.ColorNameError}}
	}
	body := parts.Ems(42, container.NewVBox(entry, parts.NewProse(theme.SizeNameText, 2, note...)))
	d := dialog.NewCustomConfirm("Assert facts", "Assert", "Cancel", body, func(confirmed bool) {
		if confirmed && strings.TrimSpace(entry.Text) != "" {
			p.assert(entry.Text)
		}
	}, p.w.frame)
	entry.OnSubmitted = func(string) { d.Confirm() }
	p.w.present(d)
	entry.Put(text)
	p.w.frame.Canvas().Focus(entry)
}

func (p *factsPane) assert(text string) {
	p.w.pause()
	p.w.do(job{
		do: func(ctx context.Context, s *debug.Session) error { return s.Assert(ctx, text) },
		then: func(err error) {
			if err != nil {
				p.askForFacts(text, err)
			}
		},
	})
}

func (p *factsPane) retract(fact debug.Fact) {
	if fact.Step == 0 {
		return
	}
	p.w.pause()
	p.w.selection.forgetRun()
	p.w.do(job{do: func(ctx context.Context, s *debug.Session) error { return s.Retract(ctx, fact) }})
}
