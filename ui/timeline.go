package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/internal/look"
	"github.com/retescope/retescope/ui/internal/parts"
)

// A timeline spans the steps computed so far, with a numbered mark at each firing.
type timeline struct {
	content fyne.CanvasObject
	track   *parts.Track
	place   *parts.Prose
}

func newTimeline(w *window) *timeline {
	t := &timeline{track: parts.NewTrack(func(step int) { w.seek(trace.Step(step)) }), place: caption()}
	t.content = parts.On(look.Chrome, 0, parts.Pad(8, 1, container.NewBorder(nil, nil, parts.Ems(17, t.place), nil, t.track)))
	return t
}

func (t *timeline) show(s *snapshot) {
	ticks := make([]parts.Tick, len(s.marks))
	for i, mark := range s.marks {
		ticks[i] = parts.Tick{At: int(mark.Step), Label: number(mark.Cycle)}
	}
	t.track.Set(int(s.status.Step), int(s.status.Steps), ticks)

	step := " · step " + number(int(s.status.Step))
	if s.status.AtEnd {
		step += ", the last"
	} else if s.status.Step < s.status.Steps && s.entry(s.status.Steps).Kind == trace.Stop {
		step += " of " + number(int(s.status.Steps))
	}
	t.place.Set(parts.Phrase{Text: "Cycle " + number(s.status.Cycle), Bold: true}, muted(step))
}
