package ui

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"github.com/retescope/retescope/ui/internal/parts"
)

// A tab is a pane that shares its place with others.
type tab struct {
	name string
	body fyne.CanvasObject
}

// tabs shows one of several panes under a row of their names.
type tabs struct {
	w       *window
	content fyne.CanvasObject
	names   *parts.Segments
	bodies  *fyne.Container
	all     []*tab
}

func newTabs(w *window, all ...*tab) *tabs {
	t := &tabs{w: w, all: all, bodies: container.NewStack()}
	var names []string
	tools := container.NewHBox()
	for i, tab := range all {
		names = append(names, tab.name)
		parts.SetVisible(tab.body, i == 0)
		t.bodies.Add(tab.body)
		if own := w.tools[tab]; own != nil {
			parts.SetVisible(own, i == 0)
			tools.Add(own)
		}
	}
	t.names = parts.NewSegments(parts.Tabs, names...)
	t.names.OnTap = func(i int) { t.open(all[i]) }
	t.content = parts.Pane(nil, t.names, t.bodies, tools)
	return t
}

func (t *tabs) open(wanted *tab) {
	t.w.setSpacious(false)
	t.w.stage.request(wanted)
	if t == t.w.lower {
		t.w.foldLower(false)
	}
	if t.shows(wanted) {
		return
	}
	t.w.frame.Canvas().Unfocus() // or a hidden entry would go on taking the keys
	t.names.Choose(slices.Index(t.all, wanted))
	for _, tab := range t.all {
		parts.SetVisible(tab.body, tab == wanted)
		if own := t.w.tools[tab]; own != nil {
			parts.SetVisible(own, tab == wanted)
		}
	}
	t.content.Refresh()
	t.w.look()
}

func (t *tabs) shows(wanted *tab) bool { return t.all[t.names.Chosen()] == wanted }

// setCount shows beside a tab's name how much it holds.
func (t *tabs) setCount(of *tab, n int) {
	t.names.SetLabel(slices.Index(t.all, of), counted(of.name, n))
}
