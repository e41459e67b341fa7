package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/ui/internal/look"
	"github.com/retescope/retescope/ui/internal/parts"
	"github.com/retescope/retescope/ui/internal/settings"
)

// A pane is a part of the window that shows snapshots.
type pane interface{ show(*snapshot) }

// A window is the state of the user interface. Only the UI goroutine touches it.
type window struct {
	app      fyne.App
	frame    fyne.Window
	settings *settings.Settings
	options  engine.Options
	commands []*command
	menus    *menus
	dialog   dialog.Dialog // the one that is open, or nil

	program   program
	openings  int     // counts calls of open, so that a slow one can tell that it was overtaken
	runner    *runner // nil while no program is open
	now       *snapshot
	selection selection
	sortings  map[tableID]sorting
	player    player

	root, workspace *fyne.Container
	views           *fyne.Container     // the workspace and the welcome view
	margins         []fyne.CanvasObject // what makes way for the network
	splits          []*fyne.Container
	upper, lower    *tabs
	lowerSplit      *fyne.Container
	tools           map[*tab]fyne.CanvasObject // that show beside the names of tabs
	panes           []pane

	welcome   *welcome // nil until it is first shown, since its gallery is slow to lay out
	toolbar   *toolbar
	guide     *guide
	stage     *stage
	banner    *banner
	source    *sourcePane
	rules     *rulesPane
	globals   *globalsPane
	facts     *factsPane
	network   *networkPane
	narration *narration
	node      *nodePane
	agenda    *agendaPane
	timeline  *timeline
	steps     *stepsPane
	console   *consolePane
	problems  *problemsPane
	why       *whyPane

	profile     *profilePane
	breakpoints *breakpointsPane
	notice      *notice
}

// newWindow returns a window with nothing in it until furnish is called.
func newWindow(app fyne.App, prefs *settings.Settings, options engine.Options) *window {
	options.AllowFiles = options.AllowFiles || prefs.AllowFiles
	w := &window{app: app, settings: prefs, options: options, commands: commands(), now: emptySnapshot()}
	w.player.speed = defaultSpeed
	w.applyTheme()
	w.frame = app.NewWindow(appName)
	w.frame.SetIcon(icon)
	w.frame.SetPadded(false)
	w.frame.Resize(fyne.NewSize(prefs.Width, prefs.Height))
	return w
}

// furnish fills the window with its panes, which show a program or else the welcome view.
func (w *window) furnish(p program) {
	w.assemble()
	w.menus = newMenus(w)
	if len(p.files) > 0 {
		w.open(p)
	} else {
		w.showWelcome()
	}
	w.frame.SetContent(w.root)
	w.frame.Canvas().SetOnTypedKey(w.typedKey)
	w.frame.SetOnDropped(func(_ fyne.Position, uris []fyne.URI) { w.drop(uris) })
	w.frame.SetOnClosed(w.closed)
}

func (w *window) assemble() {
	w.tools = map[*tab]fyne.CanvasObject{}
	w.profile, w.breakpoints, w.notice = newProfilePane(w), newBreakpointsPane(w), &notice{w: w}
	w.toolbar, w.banner = newToolbar(w), newBanner(w)
	w.source, w.rules, w.facts = newSourcePane(w), newRulesPane(w), newFactsPane(w)
	w.network, w.narration = newNetworkPane(w), newNarration(w)
	w.node, w.agenda = newNodePane(w), newAgendaPane(w)
	w.timeline, w.steps, w.console, w.problems = newTimeline(w), newStepsPane(w), newConsolePane(w), newProblemsPane(w)
	w.globals, w.why = newGlobalsPane(w), newWhyPane(w)

	w.upper = newTabs(w, w.source.tab, w.rules.tab, w.globals.tab)
	w.lower = newTabs(w, w.steps.tab, w.console.tab, w.problems.tab, w.why.tab, w.profile.tab, w.breakpoints.tab)
	w.panes = []pane{
		w.profile, w.notice, w.breakpoints, // the network and the narration show what these find
		w.banner, w.source, w.rules, w.globals, w.facts, w.network, w.narration,
		w.node, w.agenda, w.timeline, w.steps, w.console, w.problems, w.why,
	}

	w.guide = newGuide(w)
	w.stage = newStage(w)
	w.panes = append(w.panes, w.guide, w.stage)

	const across, down = true, false
	left := w.split("source", down, 0.6, w.upper.content, w.facts.content)
	middle := parts.Column(w.network.content, w.network.content, parts.Line(), w.narration.content)
	bottom := parts.Column(w.lower.content, w.timeline.content, parts.Line(), w.lower.content)
	right := w.split("node", down, 0.66, w.node.content, w.agenda.content)
	w.lowerSplit = w.split("bottom", down, 0.755, w.split("left", across, 0.39, left, middle), bottom)
	body := w.split("right", across, 0.725, w.lowerSplit, right)

	w.margins = []fyne.CanvasObject{left, bottom}
	w.workspace = parts.Column(body, w.toolbar.content, parts.Line(), w.guide.content, body)
	w.views = container.NewStack(w.workspace)
	w.root = parts.Column(w.views, w.views, w.banner.content)
}

// split divides two panes where the user last left them.
func (w *window) split(name string, across bool, share float64, first, second fyne.CanvasObject) *fyne.Container {
	if saved, ok := w.settings.Panes[name]; ok {
		share = saved
	}
	split := parts.Split(across, share, func(to float64) { w.settings.Panes[name] = to }, first, second)
	w.splits = append(w.splits, split)
	return split
}

func (w *window) spacious() bool { return !w.margins[0].Visible() }

func (w *window) setSpacious(spacious bool) {
	if spacious == w.spacious() {
		return
	}
	w.frame.Canvas().Unfocus()
	for _, margin := range w.margins {
		parts.SetVisible(margin, !spacious)
	}
	parts.Relayout(w.splits...)
}

// show brings every pane up to date with a snapshot.
func (w *window) show(s *snapshot) {
	s.compare(w.now)
	w.now = s
	for _, p := range w.panes {
		p.show(s)
	}
	w.showControls()
}

// showControls brings the toolbar and the menus up to date.
func (w *window) showControls() {
	w.toolbar.update()
	w.menus.update()
}

func (w *window) applyTheme() {
	t := look.Theme{Variant: theme.VariantLight, FollowSystem: w.settings.Theme == settings.System, TextSize: w.stage.textSize(w.settings.TextSize)}
	if w.settings.Theme == settings.Dark {
		t.Variant = theme.VariantDark
	}
	w.app.Settings().SetTheme(t)
}

func (w *window) setTheme(name string) {
	w.settings.Theme = name
	w.applyTheme()
	w.saveSettings()
}

func (w *window) growText(by float32) {
	w.settings.TextSize = min(max(w.settings.TextSize+by, settings.MinTextSize), settings.MaxTextSize)
	w.applyTheme()
	w.saveSettings()
}

func (w *window) saveSettings() {
	if err := w.settings.Save(); err != nil {
		w.banner.warn("Your settings could not be saved.\n" + err.Error())
	}
}

// present shows a dialog. While it is open, Escape closes it and no key runs a command.
func (w *window) present(d dialog.Dialog) {
	w.dialog = d
	d.SetOnClosed(func() {
		if w.dialog == d {
			w.dialog = nil
		}
	})
	d.Show()
}

func (w *window) rememberSize() {
	if size := w.frame.Canvas().Size(); !w.frame.FullScreen() {
		w.settings.Width, w.settings.Height = size.Width, size.Height
	}
}

func (w *window) closed() {
	w.rememberSize()
	_ = w.settings.Save() // there is no window left in which to report a failure
	w.endSession()
	w.network.view.Close()
}
