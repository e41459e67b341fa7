package ui

import (
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/retescope/retescope/ui/internal/look"
	"github.com/retescope/retescope/ui/internal/parts"
)

// cardsAcross is the number of cards in a row, and of the recent programs that get one.
const cardsAcross = 4

// A welcome is what the window shows while no program is open.
type welcome struct {
	w       *window
	content fyne.CanvasObject
	lessons []fyne.CanvasObject
	recent  *fyne.Container
	history fyne.CanvasObject // the recent programs with their heading
}

func newWelcome(w *window) *welcome {
	v := &welcome{w: w, recent: cards()}
	gallery, lessons := newGallery(w)
	v.lessons = lessons
	v.history = section("Recent", v.recent)

	logo := canvas.NewImageFromResource(icon)
	logo.FillMode = canvas.ImageFillContain
	logo.SetMinSize(fyne.NewSquareSize(64))
	name := parts.Pad(14, 0, parts.Column(nil,
		parts.NewProse(theme.SizeNameHeadingText, 0.9, parts.Phrase{Text: appName, Bold: true}),
		parts.NewProse(theme.SizeNameSubHeadingText, 1, muted("Watch facts flow through a Rete network, one token at a time, forwards and backwards."))))

	open := w.button(openCommand, "Open a rule file…")
	open.Importance = widget.HighImportance
	actions := container.NewCenter(container.NewVBox(
		container.NewHBox(open, w.button(helpCommand, helpCommand)), caption(muted("Or drop one here. Each save is reloaded."))))
	masthead := parts.Pad(3, 4, container.NewBorder(nil, nil, logo, actions, name))

	v.content = container.NewVScroll(container.New(centred(100), parts.Pad(16, 6, container.NewVBox(masthead, v.history, gallery))))
	return v
}

func (v *welcome) update() {
	recent := v.w.settings.Recent
	v.recent.RemoveAll()
	for _, files := range recent[:min(len(recent), cardsAcross)] {
		p := program{files: files}
		v.recent.Add(card(p.String(), filepath.Dir(files[0]), v.w.newButton("", nil, func() { v.w.open(p) })))
	}
	parts.SetVisible(v.history, len(recent) > 0)
	v.content.Refresh()
}

func section(heading string, body fyne.CanvasObject) fyne.CanvasObject {
	return container.NewVBox(parts.Pad(4, 0, line(parts.Phrase{Text: heading, Bold: true, Color: look.Muted})), body)
}

func cards() *fyne.Container { return container.NewGridWithColumns(cardsAcross) }

// card returns a large button, with a line of detail under its heading.
func card(heading, detail string, button *pushButton) fyne.CanvasObject {
	return tile(parts.Pad(12, 4, parts.Column(nil,
		parts.NewProse(theme.SizeNameSubHeadingText, 1, parts.Phrase{Text: heading, Bold: true, Color: theme.ColorNamePrimary}),
		line(muted(detail)))), button)
}

// tile makes a button of some content.
func tile(content fyne.CanvasObject, button *pushButton) fyne.CanvasObject {
	return parts.Pad(3, 0, parts.On(look.Chrome, 6, container.NewStack(button, content)))
}
