package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/engine/debug"
)

// The labels of the commands that the guide and the stage offer too.
const (
	nextStopCommand     = "Next stop"
	previousStopCommand = "Previous stop"
	returnCommand       = "Return to the stop"
	guideCommand        = "Show the lesson"
	presentCommand      = "Presentation mode"
	legendCommand       = "Show the legend"
	guessCommand        = "Hide the next selection"
	boardCommand        = "Memories beside their nodes"
	clickerCommand      = "Clicker goes by stops"
)

func teaching(w *window) bool   { return w.guide.lesson != nil }
func presenting(w *window) bool { return w.stage.on }

func teachCommands() []*command {
	// option is a command that switches something of the stage on and off.
	option := func(label string, key fyne.KeyName, help string, enabled func(*window) bool, of func(*stage) *bool) *command {
		return &command{label: label, key: plain(key), help: help, enabled: enabled,
			checked: func(w *window) bool { return *of(w.stage) },
			run: func(w *window) {
				*of(w.stage) = !*of(w.stage)
				w.look()
			}}
	}
	return []*command{
		{label: nextStopCommand, key: plain(fyne.KeyN), icon: theme.IconNameNavigateNext, help: "Go on in the lesson.",
			run:     func(w *window) { w.guide.visit(w.guide.stop + 1) },
			enabled: func(w *window) bool { return teaching(w) && w.guide.stop+1 < len(w.guide.lesson.Stops) }},
		{label: previousStopCommand, key: plain(fyne.KeyBackspace), icon: theme.IconNameNavigateBack, help: "Go back in the lesson.",
			run:     func(w *window) { w.guide.visit(w.guide.stop - 1) },
			enabled: func(w *window) bool { return teaching(w) && w.guide.stop > 0 }},
		{label: returnCommand, key: plain(fyne.KeyReturn), icon: theme.IconNameContentUndo, help: "Undo your own steps and changes since the stop.",
			run: func(w *window) { w.guide.visit(w.guide.stop) }, enabled: teaching},
		{label: guideCommand, icon: theme.IconNameCancel, help: "Put the lesson's bar away, or bring it back.",
			run: func(w *window) { w.guide.toggle() }, enabled: teaching, checked: func(w *window) bool { return w.guide.active() }},
		{label: presentCommand, apart: true, key: plain(fyne.KeyF11), icon: theme.IconNameComputer, help: "Fill the screen, in large type. Escape leaves.",
			run: func(w *window) { w.stage.set(!w.stage.on) }, enabled: loaded, checked: presenting},
		{label: "Clicker forward", key: plain(fyne.KeyPageDown), help: "Go on by one unit, or by one stop.", enabled: loaded,
			run: func(w *window) { w.clicker(1, (*debug.Session).Forward) }},
		{label: "Clicker back", key: plain(fyne.KeyPageUp), help: "Go back by one unit, or by one stop.", enabled: loaded,
			run: func(w *window) { w.clicker(-1, (*debug.Session).Back) }},
		option(clickerCommand, fyne.KeyC, "Let those two keys turn the lesson's stops.", teaching, func(s *stage) *bool { return &s.byStops }),
		option(legendCommand, fyne.KeyK, "While presenting, explain the shapes and signs.", loaded, func(s *stage) *bool { return &s.keyed }),
		option(guessCommand, fyne.KeyG, "While presenting, let the class guess what fires.", loaded, func(s *stage) *bool { return &s.guessing }),
		{label: boardCommand, apart: true, key: plain(fyne.KeyT), help: "Draw them as on a blackboard, if the network is small.", enabled: loaded,
			run: func(w *window) { w.network.toggleBoard() }, checked: func(w *window) bool { return w.network.onBoard() }},
	}
}
