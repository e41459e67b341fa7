package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/internal/look"
	"github.com/retescope/retescope/ui/internal/sheet"
)

var stepColors = map[trace.Kind]fyne.ThemeColorName{
	trace.Fire: look.Name, trace.Assert: theme.ColorNameSuccess, trace.Retract: theme.ColorNameError, trace.Error: theme.ColorNameError,
}

// A stepsPane lists every step computed so far. Choosing one moves the cursor there.
type stepsPane struct {
	tab   *tab
	sheet *sheet.Sheet
}

func newStepsPane(w *window) *stepsPane {
	s := w.newSheet(func(hit sheet.Hit) { w.seek(trace.Step(hit.Row + 1)) }, nil)
	return &stepsPane{&tab{"Steps", s}, s}
}

func (p *stepsPane) show(s *snapshot) {
	columns := []sheet.Column{markColumn, {Right: true, Min: 3}, {Min: 9}, {}}
	p.sheet.Set(sheet.Content{Columns: columns, Len: int(s.status.Steps), Empty: "No steps yet.", Row: func(i int) sheet.Row {
		step := trace.Step(i + 1)
		e := s.entry(step)
		color := stepColors[e.Kind]
		if step > s.status.Step {
			color = theme.ColorNameDisabled
		}
		row := sheet.Row{Cells: []sheet.Cell{
			nil, sheet.Text(number(i+1), look.Muted), sheet.Text("cycle "+number(e.Cycle), look.Muted), sheet.Text(e.Text, color),
		}}
		if step == s.status.Step {
			row.Cells[0], row.Tint = pointer, look.Current
		}
		row.Barred = s.selected != trace.NoNode && e.Node == s.selected
		return row
	}}, reveal(s.moved, max(0, int(s.status.Step)-1)))
}
