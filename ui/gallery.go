package ui

import (
	"strconv"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/examples"
	"github.com/retescope/retescope/layout"
	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/internal/netview"
	"github.com/retescope/retescope/ui/internal/parts"
)

// newGallery returns the lessons in teaching order, a row to a chapter, and their cards.
func newGallery(w *window) (gallery *fyne.Container, all []fyne.CanvasObject) {
	gallery = container.NewVBox()
	var row *fyne.Container
	chapter := ""
	for i, e := range examples.All() {
		if e.Chapter != chapter {
			chapter, row = e.Chapter, cards()
			heading := chapter
			if i == 0 {
				heading = "Lessons: " + chapter
			}
			gallery.Add(section(heading, row))
		}
		all = append(all, lessonCard(i+1, e, w.newButton("", nil, func() { w.openExample(e) })))
		row.Add(all[i])
	}
	return gallery, all
}

func lessonCard(place int, e examples.Example, button *pushButton) fyne.CanvasObject {
	sketch := netview.NewFigure((*layout.Painter).PaintSketch, sync.OnceValue(func() *trace.Network {
		session := debug.OpenFS(engine.Options{Matcher: engine.Matchers()[0]}, examples.FS(), e.Name)
		defer session.Close()
		return session.Network()
	}))
	text := parts.Column(nil,
		parts.NewProse(theme.SizeNameSubHeadingText, 1, muted(strconv.Itoa(place)+"  "), parts.Phrase{Text: e.Title, Bold: true, Color: theme.ColorNamePrimary}),
		parts.NewProse(theme.SizeNameCaptionText, 3, muted(e.Summary)))
	return tile(parts.Pad(6, 6, container.NewBorder(nil, nil, parts.Ems(6, sketch), nil, parts.Pad(7, 0, text))), button)
}

// centred gives a page up to some ems of width, in the middle of the room that there is.
type centred float32

func (centred) MinSize(objects []fyne.CanvasObject) fyne.Size { return objects[0].MinSize() }

func (c centred) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	page := fyne.NewSize(min(size.Width, float32(c)*theme.TextSize()), objects[0].MinSize().Height)
	objects[0].Resize(page)
	objects[0].Move(fyne.NewPos(float32(int(size.Width-page.Width)/2), float32(int(size.Height-page.Height)/2)))
}
