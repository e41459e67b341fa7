package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/internal/look"
	"github.com/retescope/retescope/ui/internal/parts"
)

// A timeline spans the steps computed so far, with marks at the firings.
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
	t.track.Set(int(s.status.Step), int(s.status.Steps), ticks(s.marks, s.status.Cycles))

	step := " · step " + number(int(s.status.Step))
	if s.status.AtEnd {
		step += ", the last"
	} else if s.status.Step < s.status.Steps && s.entry(s.status.Steps).Kind == trace.Stop {
		step += " of " + number(int(s.status.Steps))
	}
	t.place.Set(parts.Phrase{Text: "Cycle " + number(s.status.Cycle), Bold: true}, muted(step))
}

// ticks marks the firings, or of many only the round ones, and numbers the rounder.
func ticks(firings []debug.Entry, cycles int) (ticks []parts.Tick) {
	minor, major := roundUp(cycles/80), roundUp(cycles/12)
	before := 0
	for _, firing := range firings {
		tick := parts.Tick{At: int(firing.Step)}
		if firing.Cycle/major != before/major {
			tick.Label = number(firing.Cycle / major * major) // the firings of a long run are a sample, less than a pixel apart
		}
		if tick.Label != "" || firing.Cycle/minor != before/minor {
			ticks = append(ticks, tick)
		}
		before = firing.Cycle
	}
	return ticks
}

// roundUp returns the first of 1, 2, 5, 10, 20 and so on that is at least n.
func roundUp(n int) int {
	for power := 1; ; power *= 10 {
		for _, digit := range []int{1, 2, 5} {
			if digit*power >= n {
				return digit * power
			}
		}
	}
}
