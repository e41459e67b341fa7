package ui

import (
	"context"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/ui/internal/parts"
)

const (
	reteStar  = "rete-star"
	byUtility = "utility"
)

// matcherTitles has the label and the help of each of engine.Matchers.
var matcherTitles = map[string][2]string{
	"rete":   {"Rete", "Hashed memories, and deletion by links."},
	"forgy":  {"Forgy's Rete of 1982", "Plain lists; a negative token is joined again."},
	"treat":  {"TREAT", "No beta memories; each fact seeds a join."},
	reteStar: {"RETE*", "Direct deletion, dual tokens and the beta cut."},
	"lfa":    {"LFA+", "One sorted pass, for rules that only add facts."},
}

func matcherCommands() (all []*command) {
	for _, name := range engine.Matchers() {
		all = append(all, &command{label: matcherTitles[name][0], help: matcherTitles[name][1], enabled: opened,
			run:     func(w *window) { w.setMatcher(debug.Matcher{Name: name}) },
			checked: func(w *window) bool { return w.now.status.Matcher.Name == name }})
	}
	return append(all,
		&command{label: "Beta limit of RETE*…", apart: true, key: ctrl(fyne.KeyB), help: "Bound the tokens in its beta memories.",
			run: func(w *window) { w.askForBetaLimit(limitText(w.now.status.Matcher), false) }, enabled: opened,
			checked: func(w *window) bool { return w.now.status.Matcher.BetaLimit != 0 }},
		&command{label: "Cut by utility", help: "Let RETE* cut what saves least, not what is longest unused.",
			run: (*window).toggleEviction, enabled: opened, checked: cutsByUtility},
		&command{label: "Compare the matchers…", apart: true, key: ctrl(fyne.KeyM), help: "Measure each on this program, with charts.",
			run: func(w *window) { w.showComparison() }, enabled: loaded})
}

// setMatcher runs the open program again with a matcher, up to the same cycle.
func (w *window) setMatcher(m debug.Matcher) {
	w.pause()
	w.do(job{
		do: func(ctx context.Context, s *debug.Session) error { return s.SetMatcher(ctx, m) },
		then: func(err error) {
			if w.banner.reloaded(); err == nil {
				w.selection.forgetRun()
			} else if loaded(w) {
				w.banner.warn("The matcher " + m.Name + " cannot run this program.\n" + err.Error())
			}
		},
	})
}

func cutsByUtility(w *window) bool {
	return strings.EqualFold(w.now.status.Matcher.Eviction, byUtility)
}

func (w *window) toggleEviction() {
	m := debug.Matcher{Name: reteStar, BetaLimit: w.now.status.Matcher.BetaLimit}
	if !cutsByUtility(w) {
		m.Eviction = byUtility
	}
	w.setMatcher(m)
}

func limitText(m debug.Matcher) string {
	if m.BetaLimit == 0 {
		return ""
	}
	return strconv.Itoa(max(m.BetaLimit, 0))
}

// parseLimit reads a beta limit as engine.Options has it.
func parseLimit(text string) (limit int, ok bool) {
	if text = strings.TrimSpace(text); text == "" {
		return 0, true
	}
	limit, err := strconv.Atoi(strings.ReplaceAll(text, ",", ""))
	if err == nil && limit == 0 {
		return engine.NoBetaMemory, true
	}
	return limit, err == nil && limit > 0
}

func (w *window) askForBetaLimit(text string, mistaken bool) {
	entry := parts.NewEntry("no limit", w.entryKey)
	note := muted("The most tokens that RETE* may keep in beta memories. At 0 it keeps none, and works much like TREAT.")
	if mistaken {
		note = parts.Phrase{Text: "Error: write a whole number from 0 up, or nothing for no limit.", Color: theme.ColorNameError}
	}
	body := parts.Ems(28, container.NewVBox(entry, parts.NewProse(theme.SizeNameText, 2, note)))
	d := dialog.NewCustomConfirm("Beta limit", "Run with it", "Cancel", body, func(confirmed bool) {
		if limit, ok := parseLimit(entry.Text); confirmed && ok {
			w.setMatcher(debug.Matcher{Name: reteStar, BetaLimit: limit, Eviction: w.now.status.Matcher.Eviction})
		} else if confirmed {
			w.askForBetaLimit(entry.Text, true)
		}
	}, w.frame)
	entry.OnSubmitted = func(string) { d.Confirm() }
	w.present(d)
	entry.Put(text)
	w.frame.Canvas().Focus(entry)
}
