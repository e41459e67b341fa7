package ui

import (
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/ui/internal/look"
	"github.com/retescope/retescope/ui/internal/parts"
)

// A banner reports the error that the user must not miss: what went wrong with
// their last command, or else the program's first error.
type banner struct {
	w               *window
	content         *fyne.Container
	heading, detail *parts.Prose
	edit            *pushButton

	warning   string
	arriving  bool          // the next snapshot has the move that the warning is about
	problem   debug.Problem // the one on show, if its Message is set
	dismissed string        // the problem that the user has closed
}

func newBanner(w *window) *banner {
	b := &banner{w: w, heading: line(), detail: line(), edit: w.button(editCommand, editCommand)}
	shut := w.newButton("", theme.CancelIcon(), b.dismiss)
	sign := parts.Pad(6, 0, widget.NewIcon(theme.NewErrorThemedResource(theme.ErrorIcon())))
	row := container.NewBorder(nil, nil, sign, container.NewCenter(container.NewHBox(b.edit, shut)), parts.Column(nil, b.heading, b.detail))
	b.content = parts.Column(nil, parts.Line(), parts.On(look.Went, 0, parts.Pad(6, 5, row)))
	b.content.Hide()
	return b
}

// warn reports a failure of the window's own or of a command, until the cursor next moves.
func (b *banner) warn(text string) {
	b.warning = text
	b.update(b.w.now)
}

// warnOfMove is warn for a move whose snapshot is still to come. Of a placed problem it shows the place, the cause and the line.
func (b *banner) warnOfMove(text string) {
	cause, excerpt, _ := strings.Cut(text, "\n")
	line, _, _ := strings.Cut(excerpt, "\n")
	b.warn(cause + "\n" + strings.TrimSpace(line))
	b.arriving = true
}

func (b *banner) dismiss() {
	b.warning, b.dismissed = "", describe(b.problem)
	b.update(b.w.now)
}

// reloaded makes the banner speak again, even of an error that the user has closed.
func (b *banner) reloaded() { b.warning, b.dismissed = "", "" }

func (b *banner) show(s *snapshot) {
	if s.moved && !b.arriving {
		b.warning = ""
	}
	b.arriving = b.arriving && b.w.runner != nil && b.w.runner.stale
	if len(s.problems) == 0 {
		b.dismissed = ""
	}
	b.update(s)
}

func (b *banner) update(s *snapshot) {
	b.problem = debug.Problem{}
	errors := 0
	for _, p := range s.problems {
		if p.Severity == debug.Error && p.Step <= s.status.Step {
			if errors++; errors == 1 || p.Step > 0 && b.problem.Step > 0 {
				b.problem = p // the first error of a load, or the latest of the run
			}
		}
	}
	if b.warning != "" {
		cause, advice, _ := strings.Cut(b.warning, "\n")
		b.heading.Set(parts.Phrase{Text: cause, Bold: true})
		b.detail.Set(parts.Phrase{Text: advice})
	} else if errors > 0 {
		b.heading.Set(parts.Phrase{Text: describe(b.problem), Bold: true})
		b.detail.Set(append([]parts.Phrase{{Text: consequence(b.problem, s.status, errors, recorded(b.w)) + "   "}}, excerpt(b.problem)...)...)
	}
	parts.SetVisible(b.edit, b.warning == "" && !recorded(b.w))
	if parts.SetVisible(b.content, b.warning != "" || errors > 0 && describe(b.problem) != b.dismissed) {
		parts.Relayout(b.w.root)
	}
}

func consequence(p debug.Problem, status debug.Status, errors int, recording bool) string {
	text := "Mend the file and save it, and it will be loaded."
	switch {
	case p.Step > 0:
		text = fmt.Sprintf("This happened at step %s. The steps before it can still be inspected.", number(int(p.Step)))
	case recording && status.Loaded:
		text = "What is intact is shown."
	case recording:
		text = "Nothing of it can be shown."
	case status.Loaded:
		text = "The last good program is still running."
	}
	if errors > 1 {
		text += " Problems lists " + count(errors-1, "more error.", "more errors.")
	}
	return text
}

// excerpt returns the faulty line, with a sign at the fault.
func excerpt(p debug.Problem) []parts.Phrase {
	if p.Excerpt == "" {
		return nil
	}
	runes := []rune(p.Excerpt)
	at := min(max(p.Column-1, 0), len(runes))
	return []parts.Phrase{
		{Text: strings.TrimLeft(string(runes[max(0, at-40):at]), " \t"), Code: true, Color: look.Muted},
		{Text: "▸" + string(runes[at:]), Code: true, Color: theme.ColorNameError},
	}
}
