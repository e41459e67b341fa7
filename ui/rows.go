package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/internal/look"
	"github.com/retescope/retescope/ui/internal/sheet"
)

// markColumn holds the sign of a row that has just come or gone, or the pointer to the current one.
var markColumn = sheet.Column{Min: 1}

// pointer marks the row that the step at the cursor is about.
var pointer = sheet.Text("▶", theme.ColorNameWarning)

// newSheet returns a sheet whose spare keys run commands, and whose rows can be copied.
// items, which may be nil, adds to the menu of a row.
func (w *window) newSheet(choose func(sheet.Hit), items func(row int) []*fyne.MenuItem) *sheet.Sheet {
	s := sheet.New()
	s.OnChoose, s.OnKey = choose, w.typedKey
	s.OnMenu = func(row int, at fyne.Position) {
		var menu []*fyne.MenuItem
		if items != nil {
			menu = items(row)
		}
		w.popUp(at, append(menu, w.copyItem("Copy the line", s.Content().Row(row).String()))...)
	}
	return s
}

func (w *window) seekItem(label string, step trace.Step) *fyne.MenuItem {
	return fyne.NewMenuItem(label, func() { w.seek(step) })
}

// markedRow starts a row with the sign of its mark, so that colour does not carry it alone.
func markedRow(mark debug.Mark, cells ...sheet.Cell) sheet.Row {
	row := sheet.Row{Cells: append([]sheet.Cell{nil}, cells...)}
	switch mark {
	case debug.Came:
		row.Cells[0], row.Tint = sheet.Text("+", theme.ColorNameSuccess), look.Came
	case debug.Went:
		row.Cells[0], row.Tint, row.Struck = sheet.Text("−", theme.ColorNameError), look.Went, true
	}
	return row
}

// factsCell writes each fact as one run, so that a click can tell them apart.
// A quantified condition has no fact, and is written as CLIPS writes it.
func factsCell(facts []debug.Fact, selected debug.Fact) sheet.Cell {
	cell := make(sheet.Cell, len(facts))
	for i, f := range facts {
		switch f.Step {
		case 0:
			cell[i] = sheet.Run{Text: "*", Color: look.Muted}
		case selected.Step:
			cell[i] = sheet.Run{Text: f.Text, Color: theme.ColorNamePrimary}
		default:
			cell[i] = sheet.Run{Text: f.Text}
		}
		if i < len(facts)-1 {
			cell[i].Text += " "
		}
	}
	return cell
}

func bindingsCell(bindings []debug.Binding) (cell sheet.Cell) {
	for _, b := range bindings {
		cell = append(cell, sheet.Run{Text: b.Name, Color: look.Variable}, sheet.Run{Text: "=" + b.Value + " "})
	}
	return cell
}
