package ui

import (
	"github.com/retescope/retescope/ui/internal/look"
	"github.com/retescope/retescope/ui/internal/sheet"
)

// A globalsPane lists the global variables.
type globalsPane struct {
	w     *window
	tab   *tab
	sheet *sheet.Sheet
}

func newGlobalsPane(w *window) *globalsPane {
	s := w.newSheet(nil, nil)
	return &globalsPane{w, &tab{"Globals", s}, s}
}

func (p *globalsPane) show(s *snapshot) {
	p.w.upper.setCount(p.tab, len(s.globals))
	const empty = "No global has a value at this step."
	p.sheet.Set(sheet.Content{Columns: make([]sheet.Column, 2), Len: len(s.globals), Empty: empty, Row: func(i int) sheet.Row {
		return sheet.Row{Wrap: true, Cells: []sheet.Cell{sheet.Text(s.globals[i].Name, look.Variable), sheet.Text(s.globals[i].Value, "")}}
	}}, -1)
}
