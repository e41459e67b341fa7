package ui

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/ui/internal/look"
	"github.com/retescope/retescope/ui/internal/parts"
)

// A toolbar has the transport controls, and shows the phase of the cycle.
type toolbar struct {
	w           *window
	content     fyne.CanvasObject
	row         *fyne.Container
	buttons     map[*command]*pushButton
	unit, phase *parts.Segments
	speed       *parts.Track
	rate        *parts.Prose
	matcher     *parts.Prose
}

func newToolbar(w *window) *toolbar {
	t := &toolbar{
		w: w, buttons: map[*command]*pushButton{}, speed: parts.NewTrack(w.setSpeed), rate: caption(), matcher: caption(),
		unit:  parts.NewSegments(parts.Switch, unitNames...),
		phase: parts.NewSegments(parts.Chain, "Match", "Select", "Act"),
	}
	t.unit.OnTap = func(i int) {
		w.player.unit = debug.Unit(i)
		w.showControls()
	}
	row := container.NewHBox()
	t.row = row
	for _, c := range w.commands {
		if c.button != "" {
			t.buttons[c] = w.button(c.label, c.button)
			row.Add(parts.Pad(0, 2, t.buttons[c]))
		}
	}
	row.Objects = append(row.Objects,
		parts.Pad(8, 7, parts.Line()), parts.Ems(3.6, caption(muted("Step by"))), t.unit,
		parts.Pad(8, 7, parts.Line()), parts.Ems(3, caption(muted("Speed"))), parts.Ems(8, t.speed), parts.Ems(3.4, t.rate),
		layout.NewSpacer(), parts.Ems(7.5, t.matcher), t.phase)
	t.content = parts.On(look.Chrome, 0, container.NewHScroll(parts.Pad(6, 2, row)))
	return t
}

func (t *toolbar) update() {
	for c, button := range t.buttons {
		setChecked(button, c.isChecked(t.w))
		setEnabled(button, c.isEnabled(t.w))
	}
	p := &t.w.player
	t.unit.Choose(int(p.unit))
	t.phase.Choose(int(t.w.now.status.Phase) - int(debug.Match))
	t.matcher.Set(parts.Phrase{Text: t.w.now.status.Matcher.String(), Bold: true})
	t.speed.Set(p.speed, len(speeds)-1, nil)
	t.rate.Set(muted(fmt.Sprintf("%g/s", speeds[p.speed])))
}
