package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/ui/internal/look"
	"github.com/retescope/retescope/ui/internal/parts"
)

// A narration is the sentence that tells what the step at the cursor does.
type narration struct {
	w       *window
	content fyne.CanvasObject
	text    *parts.Prose
}

func newNarration(w *window) *narration {
	text := parts.NewProse(theme.SizeNameSubHeadingText, 3.15) // four lines once it has shrunk
	return &narration{w, parts.Pad(14, 3, text), text}
}

func (n *narration) show(s *snapshot) {
	switch {
	case n.w.runner == nil:
		n.text.Set(muted("Opening " + n.w.program.String() + "…"))
	case !s.status.Loaded:
		n.text.Set(muted("There is no program to run yet."))
	case n.w.runner.slow && n.w.dialog == nil: // an export is slow too, but Space does not pause it
		n.text.Set(parts.Phrase{Text: "Running: " + count(s.status.Cycle, "firing", "firings") + " so far. "}, muted("Space pauses."))
	default:
		phrases := n.w.notice.over(s, prose(s.moment.Narration))
		if s.status.Step == 0 && !n.w.stage.on {
			phrases = append(phrases, muted(" Keys: right arrow steps, Space plays, End runs."))
		}
		n.text.Set(phrases...)
	}
}

func prose(s debug.Sentence) (phrases []parts.Phrase) {
	for _, p := range s {
		phrase := parts.Phrase{Text: p.Text, Code: p.Code}
		if p.Code {
			phrase.Color = look.Name
		}
		phrases = append(phrases, phrase)
	}
	return phrases
}
