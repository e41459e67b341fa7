package ui

import (
	"context"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/ui/internal/look"
	"github.com/retescope/retescope/ui/internal/parts"
	"github.com/retescope/retescope/ui/internal/sheet"
)

// A consolePane shows the program's output, and takes answers to its questions and commands.
type consolePane struct {
	w       *window
	tab     *tab
	sheet   *sheet.Sheet
	prompt  *parts.Prose
	entry   *parts.Entry
	lines   debug.List[debug.Line]
	asking  bool
	offered bool // the tab has opened itself for this output
	// borrowed is set while the entry has the focus only because the program asked something.
	borrowed bool
}

func newConsolePane(w *window) *consolePane {
	p := &consolePane{w: w, prompt: caption(), entry: parts.NewEntry("", w.entryKey)}
	p.entry.TextStyle.Monospace = true
	p.entry.OnSubmitted = func(string) { p.submit(p.entry.Take()) }
	p.sheet = w.newSheet(nil, func(row int) []*fyne.MenuItem {
		line := p.lines.At(row)
		if line.Channel == debug.Typed {
			return []*fyne.MenuItem{fyne.NewMenuItem("Go back to where it was typed", func() { p.retype(line) })}
		}
		return []*fyne.MenuItem{w.seekItem("Go to where it was printed", line.Step)}
	})
	p.sheet.MinLines = 5 // for a question with its choices
	input := container.NewBorder(nil, nil, parts.Ems(6.2, p.prompt), nil, p.entry)
	p.tab = &tab{"Console", parts.Column(p.sheet, p.sheet, parts.Pad(8, 2, input))}
	return p
}

func (p *consolePane) focus() {
	p.w.lower.open(p.tab)
	p.w.frame.Canvas().Focus(p.entry)
}

// retype goes back to a typed line, ready for another, whose letters would otherwise run commands.
func (p *consolePane) retype(line debug.Line) {
	p.w.seek(line.Step)
	p.focus()
}

func (p *consolePane) show(s *snapshot) {
	before := p.lines.Len()
	p.lines = s.console
	n := p.lines.Len()
	p.offered = p.offered && n > 0
	if s.status.AtEnd && s.moved && n > 0 && !p.offered && !p.w.spacious() && !p.w.guide.there() {
		p.offered = true
		p.w.lower.open(p.tab) // the output of a whole run is what the user is waiting for
	}
	p.w.lower.setCount(p.tab, n)
	p.sheet.Set(sheet.Content{Columns: make([]sheet.Column, 1), Len: n, Empty: "No output yet.", Row: p.row}, reveal(s.moved || n != before, n-1))

	prompt, hint := muted("Command"), "Type a command or a fact; Up and Down recall earlier ones"
	switch {
	case s.status.Asking:
		prompt, hint = parts.Phrase{Text: "Answer", Bold: true, Color: theme.ColorNamePrimary}, "The program is waiting for a line"
	case s.status.Answered:
		prompt, hint = parts.Phrase{Text: "New answer", Color: theme.ColorNameWarning}, "Type here to answer differently, or step on to keep the answer"
	}
	p.prompt.Set(prompt)
	if p.entry.PlaceHolder != hint {
		p.entry.SetPlaceHolder(hint)
	}

	canvas := p.w.frame.Canvas()
	if s.status.Asking && (!p.asking || s.moved) {
		p.focus()
		p.borrowed = true
	} else if p.borrowed && !s.status.Asking && !p.w.moving() && p.entry.Text == "" {
		if p.borrowed = false; canvas.Focused() == p.entry {
			canvas.Unfocus()
		}
	}
	p.asking = s.status.Asking
}

func (p *consolePane) row(i int) sheet.Row {
	line := p.lines.At(i)
	cell := sheet.Text(line.Text, "")
	switch line.Channel {
	case debug.Warned:
		cell = sheet.Text("! "+line.Text, theme.ColorNameError)
	case debug.Typed:
		cell = sheet.Text("› "+line.Text, look.Name)
	}
	return sheet.Row{Cells: []sheet.Cell{cell}, Wrap: true}
}

func (p *consolePane) submit(text string) {
	if p.w.runner == nil {
		return
	}
	if status := p.w.runner.session.Status(); status.Asking || status.Answered {
		p.w.answer(func(ctx context.Context, s *debug.Session) error { return s.Answer(ctx, text) })
		return
	}
	if strings.TrimSpace(text) == "" {
		return
	}
	p.w.pause()
	p.w.do(job{
		do: func(ctx context.Context, s *debug.Session) error { return s.Eval(ctx, text) },
		then: func(err error) {
			if err != nil {
				p.w.banner.warn("That command could not be carried out.\n" + err.Error())
				p.entry.Put(text)
			}
		},
	})
}
