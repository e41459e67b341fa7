package ui

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/ui/internal/depict"
	"github.com/retescope/retescope/ui/internal/look"
	"github.com/retescope/retescope/ui/internal/parts"
	"github.com/retescope/retescope/ui/internal/sheet"
)

// An agendaPane shows the conflict set in firing order, and the focus stack.
type agendaPane struct {
	content     *fyne.Container
	heading     *parts.Prose
	focus       *parts.Prose
	focusBar    fyne.CanvasObject
	body        *fyne.Container
	sheet       *sheet.Sheet
	activations debug.List[debug.Activation]
}

func newAgendaPane(w *window) *agendaPane {
	p := &agendaPane{heading: parts.NewProse(theme.SizeNameCaptionText, 1), focus: parts.NewProse(theme.SizeNameCaptionText, 1.3)}
	p.sheet = w.newSheet(func(hit sheet.Hit) {
		a := p.activations.At(hit.Row)
		if tookOffer(p.sheet, hit) {
			w.askWhyFirst(a.Step)
		} else {
			w.selectPath(a.Terminal, a.Step)
		}
	}, func(row int) []*fyne.MenuItem {
		made, rival := p.activations.At(row).Step, "the first"
		if selected := w.selection.activation; selected != 0 && selected != made {
			rival = "the selected one"
		} else if row == 0 {
			rival = "the next"
		}
		return []*fyne.MenuItem{
			fyne.NewMenuItem("Compare its turn with "+rival, func() { w.askWhyFirst(made) }),
			w.seekItem("Go to where it was activated", made),
			w.endItem("Go to where it fires or is withdrawn", made),
		}
	})
	p.focusBar = parts.Column(nil, parts.Pad(8, 0, p.focus), parts.Line())
	p.body = parts.Column(p.sheet, p.focusBar, p.sheet)
	p.content = parts.Pane(nil, parts.Pad(8, 0, p.heading), p.body)
	return p
}

func (p *agendaPane) show(s *snapshot) {
	p.activations = s.agenda.Activations
	heading := []parts.Phrase{{Text: counted("Conflict set", p.activations.Len()), Bold: true}}
	if s.status.Matcher.Name == "lfa" {
		heading = []parts.Phrase{{Text: "About to fire", Bold: true}, muted("  LFA has no conflict set")}
	} else if s.agenda.Strategy != "" {
		heading = append(heading, muted("  in firing order, by "+s.agenda.Strategy))
	}
	p.heading.Set(heading...)

	modules := s.agenda.Focus != nil
	stack := strings.Join(s.agenda.Focus, " ▸ ")
	if stack == "" {
		stack = "empty"
	}
	p.focus.Set(muted("Focus stack  "), parts.Phrase{Text: stack, Code: true})
	if parts.SetVisible(p.focusBar, modules) {
		parts.Relayout(p.body)
	}

	p.sheet.Set(sheet.Content{
		Columns: []sheet.Column{markColumn, {Right: true}, {}}, Len: p.activations.Len(), Empty: emptyAgenda(s.status),
		Row: func(i int) sheet.Row {
			a := p.activations.At(i)
			row := markedRow(a.Mark, sheet.Text(number(i+1)+".", look.Muted), activationCell(a, modules))
			if row.Wrap = true; p.activations.Len() > 1 {
				row.Cells[2] = withOffer(row.Cells[2], "why?")
			}
			row.Selected, row.Barred = a.Step == s.selection.activation, s.selection.holds(a.Facts)
			return row
		},
	}, -1)
}

func activationCell(a debug.Activation, withModule bool) (cell sheet.Cell) {
	if withModule {
		cell = sheet.Text(a.Module+"::", look.Muted)
	}
	cell = append(cell, sheet.Run{Text: a.Name, Color: look.Name}, sheet.Run{Text: " " + depict.FactNumbers(a.Facts), Color: look.Muted})
	if a.Salience != 0 {
		cell = append(cell, sheet.Run{Text: fmt.Sprintf(" salience %d", a.Salience), Color: look.Number})
	}
	if withModule && !a.Focused {
		cell = append(cell, sheet.Run{Text: " out of focus", Color: theme.ColorNameWarning})
	}
	return append(append(cell, sheet.Run{Text: "  "}), bindingsCell(a.Bindings)...)
}

// emptyAgenda words an empty conflict set so that it does not deny the firing on show.
func emptyAgenda(status debug.Status) string {
	switch {
	case status.AtEnd:
		return "No rule is ready to fire. W says why."
	case status.Phase == debug.Select || status.Phase == debug.Act:
		return "No other rule is waiting."
	}
	return "No rule is ready to fire at this step."
}
