package ui

import (
	"cmp"
	"context"
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/layout"
	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/internal/look"
	"github.com/retescope/retescope/ui/internal/netview"
	"github.com/retescope/retescope/ui/internal/parts"
	"github.com/retescope/retescope/ui/internal/settings"
	"github.com/retescope/retescope/ui/internal/sheet"
)

const (
	// stageLines is how many times the size of text goes into the height of the screen.
	stageLines = 38
	// mostCandidates is the size of the largest conflict set that the class is shown.
	mostCandidates = 26
)

// A stage is presentation mode. It has few widgets of its own: while it is on, it is
// the window's content in place of the workspace, and lays out the workspace's panes.
type stage struct {
	w  *window
	on bool
	// The options: a legend, a hidden selection, and what the clicker does.
	keyed, guessing, byStops bool

	content, picture, side *fyne.Container
	legend                 fyne.CanvasObject
	place                  *parts.Prose
	phase                  *parts.Segments
	buttons                map[string]*pushButton // by the label of their command
	candidates             *sheet.Sheet
	question               *parts.Prose
	quiz                   tab

	showing  fyne.CanvasObject // the pane at the side
	asked    *tab              // the tab that the user has opened since the cursor last moved, or nil
	keyedFor *trace.Network    // what the legend was drawn for
	height   float32           // that the size of text was chosen for
	// What the workspace gets back.
	root   *fyne.Container
	splits []*fyne.Container
}

func newStage(w *window) *stage {
	s := &stage{
		w: w, place: caption(), question: caption(), side: container.NewStack(), buttons: map[string]*pushButton{},
		phase: parts.NewSegments(parts.Chain, "Match", "Select", "Act"), candidates: w.newSheet(func(sheet.Hit) {}, nil),
	}
	s.quiz.body = parts.Pane(nil, parts.Pad(8, 0, s.question), s.candidates)
	s.legend = parts.Ems(10, netview.NewFigure((*layout.Painter).PaintLegend, func() *trace.Network { return w.now.network }))
	s.picture = container.NewBorder(nil, nil, s.legend, nil, w.network.view)

	tools := container.NewHBox()
	for _, tool := range [][2]string{
		{clickerCommand, "Clicker by stops (C)"}, {guessCommand, "Guess (G)"}, {boardCommand, "Memories (T)"},
		{legendCommand, "Legend (K)"}, {presentCommand, "Leave (Esc)"},
	} {
		s.buttons[tool[0]] = w.button(tool[0], tool[1])
		s.buttons[tool[0]].Icon = nil
		tools.Add(s.buttons[tool[0]])
	}
	// The tools are for the teacher, and need not be read from the back row.
	small := container.NewCenter(container.NewThemeOverride(tools, smallText{settings: w.app.Settings()}))
	foot := parts.On(look.Chrome, 0, parts.Pad(14, 0, container.NewBorder(nil, nil, s.phase, small, parts.Pad(14, 0, s.place))))
	body := w.split("stage", true, 0.66, s.picture, s.side)
	w.splits = w.splits[:len(w.splits)-1]
	s.content = container.New(s, parts.Column(body, w.guide.content, body, parts.Line(), w.narration.content, w.banner.content, foot))
	return s
}

// smallText is the application's theme with smaller text. It cannot ask theme.Current, which may be itself.
type smallText struct {
	look.Theme
	settings fyne.Settings
}

func (t smallText) Color(name fyne.ThemeColorName, variant fyne.ThemeVariant) color.Color {
	return t.settings.Theme().Color(name, variant)
}

func (t smallText) Size(name fyne.ThemeSizeName) float32 {
	return look.Theme{TextSize: t.settings.Theme().Size(theme.SizeNameText) * 0.68}.Size(name)
}

// MinSize implements fyne.Layout. The screen has the size that it has.
func (s *stage) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.NewSquareSize(1) }

// Layout implements fyne.Layout, and keeps the size of text in step with the screen.
func (s *stage) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	objects[0].Resize(size)
	if height := s.w.frame.Canvas().Size().Height; s.on && height != s.height {
		s.height = height
		go fyne.Do(s.w.applyTheme) // not in the middle of a layout
	}
}

// textSize returns the size of text, in which the user's choice counts as a difference from the usual.
func (s *stage) textSize(chosen float32) float32 {
	if s == nil || !s.on {
		return chosen
	}
	return max(chosen, float32(int(s.height/stageLines+0.5))+chosen-settings.Defaults().TextSize)
}

// set enters or leaves presentation mode.
func (s *stage) set(on bool) {
	w := s.w
	if on == s.on || on && !loaded(w) {
		return
	}
	w.frame.Canvas().Unfocus()
	if on {
		w.rememberSize()
		s.root, s.splits, s.height = w.root, w.splits, w.frame.Canvas().Size().Height
		w.root, w.splits = s.content, nil
		w.frame.SetMainMenu(nil)
	} else {
		w.root, w.splits = s.root, s.splits
		s.side.RemoveAll()
	}
	s.on, s.showing, s.asked, w.menus.state = on, nil, nil, ""
	s.bindShortcuts()
	parts.SetVisible(w.node.test, !on)
	if !on {
		w.applyTheme() // first, or the workspace in large type would stretch the window
	}
	w.frame.SetContent(w.root)
	w.frame.SetFullScreen(on)
	if on {
		w.applyTheme()
	} else {
		w.frame.Resize(fyne.NewSize(w.settings.Width, w.settings.Height))
	}
	w.showControls()
	w.guide.update()
	s.show(w.now)
	w.root.Refresh()
	w.network.view.Fit()
	w.look()
}

// bindShortcuts has the canvas act on the keys that the menu bar does when it is there.
func (s *stage) bindShortcuts() {
	for _, c := range s.w.commands {
		if c.key.with == 0 {
			continue
		}
		if s.on {
			s.w.frame.Canvas().AddShortcut(c.key.shortcut(), func(fyne.Shortcut) { s.w.invoke(c) })
		} else {
			s.w.frame.Canvas().RemoveShortcut(c.key.shortcut())
		}
	}
}

// asking reports whether the class is to guess now.
func (s *stage) asking() bool {
	return s.on && s.guessing && s.w.now.choosing && s.w.now.agenda.Activations.Len() > 1
}

func (s *stage) show(now *snapshot) {
	if !s.on {
		return
	}
	w := s.w
	if now.moved && w.frame.Canvas().Focused() != fyne.Focusable(w.console.entry) {
		s.asked = nil
	}
	if s.asking() && now.moved && w.player.gait == playing {
		w.pause()
	}
	if _, table := w.frame.Canvas().Focused().(*sheet.Sheet); table && w.dialog == nil {
		w.frame.Canvas().Unfocus() // or it would take the clicker's keys
	}
	s.phase.Choose(int(now.status.Phase) - int(debug.Match))
	s.place.Set(parts.Phrase{Text: "Cycle " + number(now.status.Cycle), Bold: true}, muted(" · by "+unitNames[w.player.unit]))
	for label, button := range s.buttons {
		setChecked(button, label != presentCommand && w.command(label).isChecked(w))
	}
	parts.SetVisible(s.buttons[clickerCommand], teaching(w))
	if parts.SetVisible(s.legend, s.keyed) {
		parts.Relayout(s.picture)
	}
	if s.keyedFor != now.network {
		s.keyedFor = now.network
		s.legend.Refresh()
	}
	if s.guessing {
		s.listCandidates(now)
	}
	s.put(s.inQuestion(now))
}

// put shows a pane at the side.
func (s *stage) put(pane tab) {
	if pane.body == s.showing {
		return
	}
	if s.w.dialog == nil {
		s.w.frame.Canvas().Unfocus() // or an entry that is gone would go on taking the keys
	}
	s.showing, s.side.Objects = pane.body, []fyne.CanvasObject{pane.body}
	if pane.name != "" {
		s.side.Objects[0] = parts.Pane(title(pane.name), nil, pane.body)
	}
	s.side.Objects[0].Move(fyne.Position{})
	s.side.Refresh()
	if pane.body == s.w.source.tab.body && s.w.now.status.Step == 0 {
		s.w.source.showFirstRule()
	}
}

// request shows a tab that is being opened, since the stage has no row of tabs.
func (s *stage) request(t *tab) {
	if s.on {
		s.asked = t
		parts.SetVisible(t.body, true)
		s.put(*t)
	}
}

// inQuestion returns the one pane that a moment calls for.
func (s *stage) inQuestion(now *snapshot) tab {
	w := s.w
	pane := tab{body: w.node.content}
	node := now.network.Node(now.inspected)
	switch {
	case s.asked != nil:
		pane = *s.asked
	case now.status.Asking:
		pane = *w.console.tab
	case s.asking():
		pane = s.quiz
	case w.guide.there() && w.guide.arrival.pane != nil:
		pane = *w.guide.arrival.pane
	case now.selected != trace.NoNode || now.status.Matcher.Name == "lfa":
	case now.status.Step == 0:
		w.upper.open(w.source.tab)
		pane, s.asked = *w.source.tab, nil
	case now.moment.Kind == trace.Ready || node != nil && node.Kind == trace.Terminal:
		pane.body = w.agenda.content
	case now.status.AtEnd:
		pane.body = w.facts.content
	}
	if s.guessing && pane.body == w.agenda.content {
		return s.quiz
	}
	return pane
}

// listCandidates shows the conflict set in an order that gives nothing away.
func (s *stage) listCandidates(now *snapshot) {
	activations := now.agenda.Activations
	heading, empty := counted("Conflict set", activations.Len()), "No rule is ready to fire."
	if s.asking() {
		heading = "Which fires next?"
	}
	s.question.Set(parts.Phrase{Text: heading, Bold: true}, muted("  by "+now.agenda.Strategy))
	var all []debug.Activation
	if activations.Len() > mostCandidates {
		empty = number(activations.Len()) + " activations are too many to guess among."
	} else {
		for i := range activations.Len() {
			all = append(all, activations.At(i))
		}
	}
	const scatter = 2654435761 // Knuth's multiplier: neighbouring steps land far apart, and always in the same order
	slices.SortFunc(all, func(a, b debug.Activation) int { return cmp.Compare(a.Step*scatter, b.Step*scatter) })
	s.candidates.Set(sheet.Content{Columns: make([]sheet.Column, 2), Len: len(all), Empty: empty, Row: func(i int) sheet.Row {
		letter := sheet.Text(string(rune('A'+i))+".", look.Muted)
		return sheet.Row{Wrap: true, Cells: []sheet.Cell{letter, activationCell(all[i], now.agenda.Focus != nil)}}
	}}, -1)
}

// clicker acts on Page Down or Page Up, which are all that a presenter's clicker has.
func (w *window) clicker(by int, verb func(*debug.Session, context.Context, debug.Unit) error) {
	if w.stage.byStops && w.guide.active() && (by < 0 || !w.stage.asking()) {
		w.guide.visit(w.guide.stop + by)
	} else {
		w.step(verb)
	}
}
