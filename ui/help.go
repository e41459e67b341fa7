package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/ui/internal/look"
	"github.com/retescope/retescope/ui/internal/parts"
)

// showHelp lists every command with its key.
func (w *window) showHelp() {
	list := container.NewVBox()
	for i, c := range w.commands {
		if i == 0 || c.menu != w.commands[i-1].menu {
			list.Add(parts.NewProse(theme.SizeNameSubHeadingText, 1.4, parts.Phrase{Text: c.menu, Bold: true}))
			list.Add(parts.Line())
		}
		lead := container.NewHBox(
			parts.Ems(8, line(parts.Phrase{Text: c.key.String(), Code: true, Color: theme.ColorNamePrimary})),
			parts.Ems(15, line(parts.Phrase{Text: c.label})))
		list.Add(container.NewBorder(nil, nil, lead, nil, line(parts.Phrase{Text: c.help, Color: look.Muted})))
	}
	d := dialog.NewCustom(helpCommand, "Close", container.NewVScroll(list), w.frame)
	d.Resize(fyne.NewSize(56*theme.TextSize(), w.frame.Canvas().Size().Height-60))
	w.present(d)
}
