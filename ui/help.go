package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/ui/internal/look"
	"github.com/retescope/retescope/ui/internal/sheet"
)

// showHelp lists every command with its key. The list has the focus, so that the keys scroll it.
func (w *window) showHelp() {
	var rows []sheet.Row
	columns := []sheet.Column{{}, {}, {}}
	for i, c := range w.commands {
		if i == 0 || c.menu != w.commands[i-1].menu {
			rows = append(rows, sheet.Row{Tint: theme.ColorNameSelection, Cells: []sheet.Cell{sheet.Text(c.menu, ""), nil, nil}})
		}
		rows = append(rows, sheet.Row{Wrap: true, Cells: []sheet.Cell{
			sheet.Text(c.key.String(), theme.ColorNamePrimary), sheet.Text(c.label, ""), sheet.Text(c.help, look.Muted),
		}})
		columns[0].Min, columns[1].Min = max(columns[0].Min, len(c.key.String())+1), max(columns[1].Min, len(c.label))
	}
	list := w.newSheet(nil, nil)
	list.Set(sheet.Content{Columns: columns, Len: len(rows), Row: func(i int) sheet.Row { return rows[i] }}, -1)
	d, room := dialog.NewCustom(helpCommand, "Close", list, w.frame), w.frame.Canvas().Size()
	d.Resize(fyne.NewSize(min(76*theme.TextSize(), room.Width-60), room.Height-60))
	w.present(d)
	w.frame.Canvas().Focus(list)
}
