package ui

import (
	"context"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/ui/internal/parts"
)

// The labels of the commands that panes offer or repeat.
const (
	runCommand           = "Run to the end"
	reverseCommand       = "Run back"
	addBreakpointCommand = "Add a breakpoint…"
	slowCommand          = "Why is it slow?"
	endlessCommand       = "Why does it never stop?"
	editedCommand        = "What did the edit change?"
	nextFoundCommand     = "Go to the next step found"
	previousFoundCommand = "Go to the previous step found"
)

func breakCommands() []*command {
	searching := func(w *window) bool { return len(w.steps.found.result) > 0 }
	return []*command{
		{label: "Set or remove a breakpoint", key: plain(fyne.KeyB), enabled: loaded,
			help: "On the selected node, rule or fact.", run: func(w *window) { w.toggleBreakpoint(w.usualBreakpoint()) }},
		{label: addBreakpointCommand, key: ctrl(fyne.KeyK), icon: theme.IconNameContentAdd, enabled: loaded,
			help: "On a rule, a fact pattern, a node or a size, with a condition.", run: (*window).addBreakpoint},
		{label: "Remove all breakpoints", help: "They otherwise last until the program is closed.",
			run: func(w *window) { w.clearBreakpoints(w.now.breakpoints...) }, enabled: func(w *window) bool { return len(w.now.breakpoints) > 0 }},
		{label: reverseCommand, key: plain(fyne.KeyF7), icon: theme.IconNameMediaFastRewind, enabled: canGoBack,
			help: "Go back to the previous breakpoint, or to the start.", run: (*window).reverse},
		{label: "Search the steps", apart: true, key: plain(fyne.KeySlash), enabled: loaded,
			help: "List only the steps that have some words.", run: func(w *window) { w.steps.focus() }},
		{label: nextFoundCommand, key: plain(fyne.KeyF3), icon: theme.IconNameMoveDown, enabled: searching,
			help: "Enter in the search field does the same.", run: func(w *window) { w.steps.jump(1) }},
		{label: previousFoundCommand, key: plain(fyne.KeyF2), icon: theme.IconNameMoveUp, enabled: searching,
			help: "The nearest before the cursor.", run: func(w *window) { w.steps.jump(-1) }},
	}
}

// runQuestions are those about the run as a whole.
func runQuestions() []*command {
	return []*command{
		{label: endlessCommand, apart: true, key: plain(fyne.KeyL), help: "Name the rules and facts of a loop.",
			run: (*window).askWhyEndless, enabled: loaded},
		{label: slowCommand, key: plain(fyne.KeyS), help: "Find the dearest rules, and measure a better order of conditions.",
			run: (*window).askWhySlow, enabled: loaded},
		{label: editedCommand, key: plain(fyne.KeyD), help: "Find the first firing that differs since the last replay.",
			run: func(w *window) { w.explain(editedCommand, divergence) }, enabled: loaded},
		{label: "Show heat on the network", key: plain(fyne.KeyH), help: "Shade each node by its work, as while Profile is open.", enabled: loaded,
			run:     func(w *window) { w.profile.heated = !w.profile.heated; w.look() },
			checked: func(w *window) bool { return w.profile.heated }},
	}
}

func (w *window) askWhyEndless() {
	w.explain(endlessCommand, func(ctx context.Context, s *debug.Session) (debug.Explanation, error) { return s.WhyEndless(ctx) })
}

func (w *window) askWhySlow() {
	w.explain(slowCommand, func(ctx context.Context, s *debug.Session) (debug.Explanation, error) { return s.WhySlow(ctx) })
}

func divergence(ctx context.Context, s *debug.Session) (debug.Explanation, error) {
	answer, err := s.Divergence(ctx)
	if answer.Text == nil {
		answer.Text = debug.Sentence{{Text: "There is no earlier run to compare with. Edit the program and save it, with File › On reload, replay."}}
	}
	return answer, err
}

func (w *window) addBreakpoint() {
	b := w.usualBreakpoint()
	if w.selection == (selection{}) {
		b = debug.Breakpoint{On: debug.OnFired}
	}
	w.editBreakpoint(b, nil)
}

// A notice says, in the narration, why the cursor has stopped or what an edit has changed.
type notice struct {
	w        *window
	reloaded bool // the cursor has not moved since
	fresh    bool // the next snapshot is the reload's
	compared errand[debug.Explanation]
}

func (n *notice) show(s *snapshot) {
	if n.reloaded = n.fresh || n.reloaded && !s.moved; n.fresh || !n.reloaded {
		n.compared.drop()
	}
	if n.fresh = false; n.reloaded {
		n.compared.update(n.w, s, "", (*debug.Session).Divergence)
	}
}

// over returns what to say instead of the narration of a step, or before it.
func (n *notice) over(s *snapshot, narration []parts.Phrase) []parts.Phrase {
	warning := func(text string) []parts.Phrase {
		return []parts.Phrase{{Text: text, Bold: true, Color: theme.ColorNameWarning}}
	}
	switch {
	case s.stopped.Status == "loop":
		return append(append(warning("Paused. "), prose(s.stopped.Text)...), muted(" Press Run to go on anyway."))
	case s.stopped.Status == "breakpoint":
		return append(warning("Breakpoint. "), narration...)
	case n.compared.result.Status != "" && s.status.Cycles > 0:
		phrases := append(warning("Reloaded. "), prose(n.compared.result.Text)...)
		if n.compared.result.HasParts() {
			phrases = append(phrases, muted(" Press D for the facts."))
		}
		return phrases
	}
	return narration
}
