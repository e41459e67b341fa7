package ui

import (
	"fmt"
	"path/filepath"

	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/ui/internal/look"
	"github.com/retescope/retescope/ui/internal/sheet"
)

var severities = map[debug.Severity]sheet.Cell{
	debug.Error:   sheet.Text("error", theme.ColorNameError),
	debug.Warning: sheet.Text("warning", theme.ColorNameWarning),
	debug.Note:    sheet.Text("note", look.Muted),
}

// A problemsPane lists the diagnostics of the latest load and the errors of the run.
type problemsPane struct {
	w     *window
	tab   *tab
	sheet *sheet.Sheet
}

func newProblemsPane(w *window) *problemsPane {
	p := &problemsPane{w: w}
	p.sheet = w.newSheet(p.choose, nil)
	p.tab = &tab{"Problems", p.sheet}
	return p
}

func (p *problemsPane) show(s *snapshot) {
	p.w.lower.setCount(p.tab, len(s.problems))
	if !s.status.Loaded && len(s.problems) > 0 && p.sheet.Content().Len == 0 {
		p.w.lower.open(p.tab)
	}
	p.sheet.Set(sheet.Content{Columns: make([]sheet.Column, 2), Len: len(s.problems), Empty: "No problems.", Row: func(i int) sheet.Row {
		problem := s.problems[i]
		text := sheet.Text(describe(problem), "")
		if problem.Rule != "" {
			text = append(text, sheet.Run{Text: "  in " + problem.Rule + " ", Color: look.Name})
		}
		return sheet.Row{Wrap: true, Cells: []sheet.Cell{severities[problem.Severity], append(text, bindingsCell(problem.Bindings)...)}}
	}}, -1)
}

// choose goes to a problem's step and to its source.
func (p *problemsPane) choose(hit sheet.Hit) {
	problem := p.w.now.problems[hit.Row]
	if problem.Step > 0 {
		p.w.seek(problem.Step)
	}
	if problem.Span.File != 0 {
		p.w.source.point(problem.Span)
	}
}

// describe gives a problem's file, line and cause.
func describe(p debug.Problem) string {
	switch {
	case p.File == "":
		return p.Message
	case p.Line == 0:
		return filepath.Base(p.File) + ": " + p.Message
	}
	return fmt.Sprintf("%s:%d:%d: %s", filepath.Base(p.File), p.Line, p.Column, p.Message)
}
