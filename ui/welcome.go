package ui

import (
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/retescope/retescope/examples"
	"github.com/retescope/retescope/ui/internal/look"
	"github.com/retescope/retescope/ui/internal/parts"
)

const recentCards = 6

// A welcome is what the window shows while no program is open.
type welcome struct {
	w        *window
	content  fyne.CanvasObject
	examples *fyne.Container
	recent   *fyne.Container
	history  fyne.CanvasObject // the recent programs with their heading
}

func newWelcome(w *window) *welcome {
	v := &welcome{w: w, examples: cards(), recent: cards()}
	for _, e := range examples.All() {
		v.examples.Add(card(e.Title, e.Summary, 2, func() { w.openExample(e) }))
	}
	v.history = section("Recent", v.recent)

	logo := canvas.NewImageFromResource(icon)
	logo.FillMode = canvas.ImageFillContain
	logo.SetMinSize(fyne.NewSquareSize(84))
	masthead := container.NewBorder(nil, nil, logo, nil, parts.Pad(14, 6, parts.Column(nil,
		parts.NewProse(theme.SizeNameHeadingText, 1, parts.Phrase{Text: appName, Bold: true}),
		parts.NewProse(theme.SizeNameSubHeadingText, 1, muted("Watch facts flow through a Rete network, one token at a time, forwards and backwards.")))))

	open := w.button(openCommand, "Open a rule file…")
	open.Importance = widget.HighImportance
	hint := line(muted("or drop .rete, CLIPS or OPS5 files here. Keep editing them: each save is reloaded."))
	actions := container.NewBorder(nil, nil, open, w.button(helpCommand, helpCommand), parts.Pad(8, 6, hint))

	page := container.New(layout.NewCustomPaddedVBoxLayout(18), masthead, actions, v.history, section("Examples", v.examples))
	v.content = container.NewScroll(container.NewCenter(parts.Pad(16, 16, parts.Ems(66, page))))
	return v
}

func (v *welcome) update() {
	recent := v.w.settings.Recent
	v.recent.RemoveAll()
	for _, files := range recent[:min(len(recent), recentCards)] {
		p := program{files: files}
		v.recent.Add(card(p.String(), filepath.Dir(files[0]), 1, func() { v.w.open(p) }))
	}
	parts.SetVisible(v.history, len(recent) > 0)
	v.content.Refresh()
}

func section(heading string, body fyne.CanvasObject) fyne.CanvasObject {
	return container.NewVBox(parts.Pad(4, 0, line(parts.Phrase{Text: heading, Bold: true, Color: look.Muted})), body)
}

func cards() *fyne.Container { return container.NewGridWithColumns(3) }

// card returns a large button, with some lines of detail under its heading.
func card(heading, detail string, lines float32, tapped func()) fyne.CanvasObject {
	button := widget.NewButton("", tapped)
	button.Importance = widget.LowImportance
	text := parts.Column(nil,
		parts.NewProse(theme.SizeNameSubHeadingText, 1, parts.Phrase{Text: heading, Bold: true, Color: theme.ColorNamePrimary}),
		parts.NewProse(theme.SizeNameText, lines, muted(detail)))
	return parts.Pad(3, 3, parts.On(look.Chrome, 6, container.NewStack(button, parts.Pad(14, 10, text))))
}
