package ui

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/ui/internal/settings"
)

// A command is something that the user can ask for. The menus, the shortcuts,
// the toolbar, the help and the table in docs/window.md all derive from the list of them.
type command struct {
	menu, label string
	apart       bool // a line sets it off from the command before
	key         chord
	help        string
	button      string // its label in the toolbar, if it is there
	icon        fyne.ThemeIconName

	run func(*window)
	// enabled is nil for a command that needs no program. It may lag behind the
	// session, so it only greys the command: run must be harmless without it.
	enabled func(*window) bool
	checked func(*window) bool
	// choices gives the items of a command that is a submenu.
	choices func(*window) []*fyne.MenuItem
}

// The labels of the commands that panes offer too.
const (
	openCommand    = "Open…"
	editCommand    = "Open in editor"
	assertCommand  = "Assert facts…"
	retractCommand = "Retract the selected fact"
	filterCommand  = "Filter the node's memories"
	zoomInCommand  = "Zoom in"
	zoomOutCommand = "Zoom out"
	fitCommand     = "Fit the network"
	helpCommand    = "Keys and commands"
	quitCommand    = "Quit"
)

func opened(w *window) bool       { return w.runner != nil }
func loaded(w *window) bool       { return w.now.status.Loaded }
func canGoForward(w *window) bool { return loaded(w) && !w.now.status.AtEnd }
func canGoBack(w *window) bool    { return w.now.status.Step > 0 }

func commands() []*command {
	var all []*command
	for _, menu := range []struct {
		name     string
		commands []*command
	}{
		{"File", fileCommands()}, {"Run", runCommands()}, {"Break", breakCommands()}, {"Facts", factCommands()},
		{"Why", append(whyCommands(), runQuestions()...)},
		{"Network", append(networkCommands(), focusCommands()...)}, {"Matcher", matcherCommands()}, {"View", viewCommands()},
		{"Teach", teachCommands()}, {"Help", helpCommands()},
	} {
		for _, c := range menu.commands {
			c.menu = menu.name
			all = append(all, c)
		}
	}
	return all
}

func fileCommands() []*command {
	mode := func(name string, apart bool, label, help string) *command {
		return &command{label: label, apart: apart, help: help,
			run:     func(w *window) { w.settings.Reload = name; w.saveSettings() },
			checked: func(w *window) bool { return w.settings.Reload == name }}
	}
	return slices.Concat([]*command{
		{label: openCommand, key: ctrl(fyne.KeyO), icon: theme.IconNameFolderOpen, help: "Open a rule file or a recording.",
			run: func(w *window) { w.chooseFile(nil) }},
		{label: "Add a file to the program…", key: ctrl(fyne.KeyO).shifted(), help: "Load one more file after those that are open.",
			run: func(w *window) { w.chooseFile(w.program.onDisk()) }, enabled: func(w *window) bool { return w.program.onDisk() != nil }},
		{label: "Open recent", help: "Open one of the last ten programs.", choices: (*window).recentItems},
		{label: "Open a lesson", help: "Open one of the built-in lessons.", choices: (*window).exampleItems},
		{label: "Save the recording…", key: ctrl(fyne.KeyS), help: "Write the run so far, with its sources, to an .rtrace file.",
			run: (*window).saveRecording, enabled: loaded},
	}, exportCommands(), []*command{
		{label: editCommand, apart: true, key: ctrl(fyne.KeyE), icon: theme.IconNameDocumentCreate,
			help: "Edit the file in view. A built-in lesson is first saved as a copy.", run: (*window).edit,
			enabled: func(w *window) bool { return opened(w) && !recorded(w) }},
		{label: "Reload", key: plain(fyne.KeyF5), help: "Read the files again, as a save does.", run: (*window).reload, enabled: opened},
		mode(settings.Replay, true, "On reload, replay", "Restart, and return to the same cycle."),
		mode(settings.KeepFacts, false, "On reload, keep facts", "Keep working memory, and change only the rules."),
		{label: "Allow programs to write files", apart: true, help: "The same as --allow-files. It restarts the program.",
			run: (*window).toggleAllowFiles, checked: func(w *window) bool { return w.options.AllowFiles }},
		{label: "Close", apart: true, key: ctrl(fyne.KeyW), help: "Return to the welcome view.", run: (*window).showWelcome, enabled: opened},
		{label: quitCommand, key: ctrl(fyne.KeyQ), help: "Close the window.", run: func(w *window) { w.frame.Close() }},
	})
}

// unitNames are indexed by debug.Unit.
var unitNames = []string{"token", "change", "phase", "cycle"}

func runCommands() []*command {
	unit := func(u debug.Unit, key fyne.KeyName, help string) *command {
		return &command{label: "Step by " + unitNames[u], apart: u == debug.ByToken, key: plain(key), help: help,
			run:     func(w *window) { w.player.unit = u },
			checked: func(w *window) bool { return w.player.unit == u }}
	}
	return []*command{
		{label: "Restart", key: ctrl(fyne.KeyR), button: "Restart", icon: theme.IconNameMediaReplay,
			help: "Start afresh, forgetting answers and changes by hand.", run: (*window).restart, enabled: loaded},
		{label: "Go to the start", key: plain(fyne.KeyHome), help: "Go to before the first step, keeping the history.",
			run: func(w *window) { w.seek(0) }, enabled: canGoBack},
		{label: "Step back", apart: true, key: plain(fyne.KeyLeft), button: "Back", icon: theme.IconNameMediaSkipPrevious,
			help: "Undo one unit.", run: func(w *window) { w.step((*debug.Session).Back) }, enabled: canGoBack},
		{label: "Play", key: plain(fyne.KeySpace), button: "Play", icon: theme.IconNameMediaPlay,
			help: "Step on at the chosen speed, or pause.", run: (*window).playOrPause, enabled: canGoForward,
			checked: func(w *window) bool { return w.player.gait == playing }},
		{label: "Step forward", key: plain(fyne.KeyRight), button: "Step", icon: theme.IconNameMediaSkipNext,
			help: "Go on by one unit.", run: func(w *window) { w.step((*debug.Session).Forward) }, enabled: canGoForward},
		{label: runCommand, key: plain(fyne.KeyEnd), button: "Run", icon: theme.IconNameMediaFastForward,
			help: "Run at full speed to the end, a breakpoint, a loop or a question.", run: func(w *window) { w.start(running) }, enabled: canGoForward,
			checked: func(w *window) bool { return w.player.gait == running }},
		{label: "Pause", key: plain(fyne.KeyP), button: "Pause", icon: theme.IconNameMediaPause,
			help: "Stop playing or running.", run: (*window).pause, enabled: (*window).moving},
		{label: "Answer with end of file", key: ctrl(fyne.KeyD), help: "Give EOF to the read that is waiting.",
			run: (*window).endInput, enabled: func(w *window) bool { return w.now.status.Asking }},
		unit(debug.ByToken, fyne.Key1, "A unit is one token arriving at one node."),
		unit(debug.ByChange, fyne.Key2, "A unit is one change to working memory."),
		unit(debug.ByPhase, fyne.Key3, "A unit is one match, select or act phase."),
		unit(debug.ByCycle, fyne.Key4, "A unit is one firing with all that follows from it."),
		{label: "Play faster", apart: true, key: plain(fyne.KeyRightBracket), help: "Up to 30 units a second.",
			run: func(w *window) { w.setSpeed(w.player.speed + 1) }},
		{label: "Play slower", key: plain(fyne.KeyLeftBracket), help: "Down to one unit in four seconds.",
			run: func(w *window) { w.setSpeed(w.player.speed - 1) }},
	}
}

func factCommands() []*command {
	return []*command{
		{label: assertCommand, key: ctrl(fyne.KeyN), icon: theme.IconNameContentAdd, help: "Add facts at the cursor, in the program's notation.",
			run: func(w *window) { w.facts.askForFacts("", nil) }, enabled: loaded},
		{label: retractCommand, key: plain(fyne.KeyDelete), icon: theme.IconNameDelete, help: "Remove it at the cursor.",
			run:     func(w *window) { w.facts.retract(w.selection.fact) },
			enabled: func(w *window) bool { return w.selection.fact.Step != 0 }},
		{label: "Filter working memory", key: ctrl(fyne.KeyF), help: "List only the facts that contain some words.",
			run: func(w *window) { w.facts.focus() }, enabled: loaded},
		{label: "Sort working memory", key: ctrl(fyne.KeyT), help: "By text, then in reverse, then by number again.",
			run: func(w *window) { w.sortBy(tableID{}, 1) }, enabled: loaded,
			checked: func(w *window) bool { return w.sortings[tableID{}].column != 0 }},
		{label: filterCommand, key: ctrl(fyne.KeyF).shifted(), icon: theme.IconNameSearch,
			help: "List only the rows that contain some words. A click on a column's title sorts by it.",
			run:  func(w *window) { w.node.toggleFilter() }, enabled: loaded},
	}
}

func networkCommands() []*command {
	return []*command{
		{label: zoomInCommand, key: plain(fyne.KeyEqual), icon: theme.IconNameViewZoomIn, help: "The wheel zooms too, and dragging pans.",
			run: func(w *window) { w.network.view.ZoomIn() }, enabled: loaded},
		{label: zoomOutCommand, key: plain(fyne.KeyMinus), icon: theme.IconNameViewZoomOut, help: "Shrink the picture.",
			run: func(w *window) { w.network.view.ZoomOut() }, enabled: loaded},
		{label: fitCommand, key: plain(fyne.Key0), icon: theme.IconNameViewFullScreen, help: "Bring all of the picture into view.",
			run: func(w *window) { w.network.view.Fit() }, enabled: loaded},
		{label: "Give the network more room", key: plain(fyne.KeyM), help: "Hide the panes to its left and below it, or show them.",
			run: func(w *window) { w.setSpacious(!w.spacious()) }, enabled: opened, checked: (*window).spacious},
		{label: "Clear the selection", apart: true, key: plain(fyne.KeyEscape), help: "The memories shown then follow the token.",
			run: func(w *window) { w.choose(selection{}) }, enabled: loaded},
	}
}

func viewCommands() []*command {
	page := func(label string, key fyne.KeyName, help string, run func(*window)) *command {
		return &command{label: label, key: ctrl(key), help: help, run: run, enabled: opened}
	}
	colours := func(name, label, help string) *command {
		return &command{label: label, apart: name == settings.System, help: help,
			run:     func(w *window) { w.setTheme(name) },
			checked: func(w *window) bool { return w.settings.Theme == name }}
	}
	return []*command{
		page("Source", fyne.Key1, "Show the program's text.", func(w *window) { w.upper.open(w.source.tab) }),
		page("Rules", fyne.Key2, "List the rules, with their matches.", func(w *window) { w.upper.open(w.rules.tab) }),
		page("Globals", fyne.Key3, "List the global variables.", func(w *window) { w.upper.open(w.globals.tab) }),
		page("Steps", fyne.Key4, "List the steps so far.", func(w *window) { w.lower.open(w.steps.tab) }),
		page("Console", fyne.Key5, "Show the output, and type a command.", func(w *window) { w.console.focus() }),
		page("Problems", fyne.Key6, "List errors and warnings.", func(w *window) { w.lower.open(w.problems.tab) }),
		page("Why", fyne.Key7, "Show the last answer.", func(w *window) { w.lower.open(w.why.tab) }),
		page("Profile", fyne.Key8, "Show the cost of rules and nodes.", func(w *window) { w.lower.open(w.profile.tab) }),
		page("Breakpoints", fyne.Key9, "List the breakpoints.", func(w *window) { w.lower.open(w.breakpoints.tab) }),
		colours(settings.System, "Desktop's theme", "Be light or dark as the desktop is."),
		colours(settings.Light, "Light theme", "Dark text on white."),
		colours(settings.Dark, "Dark theme", "Light text on near black."),
		{label: "Larger text", apart: true, key: ctrl(fyne.KeyEqual), help: "Enlarge all text.", run: func(w *window) { w.growText(1) }},
		{label: "Smaller text", key: ctrl(fyne.KeyMinus), help: "Shrink all text.", run: func(w *window) { w.growText(-1) }},
	}
}

func helpCommands() []*command {
	return []*command{
		{label: helpCommand, key: plain(fyne.KeyF1), icon: theme.IconNameHelp, help: "Show this list.", run: (*window).showHelp},
	}
}
