package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// A pushButton passes on the keys that do not press it. With the focus, the toolkit's own swallows them all.
type pushButton struct {
	widget.Button
	onKey func(*fyne.KeyEvent)
}

// newButton returns a quiet button. Its icon may be nil.
func (w *window) newButton(text string, icon fyne.Resource, tapped func()) *pushButton {
	b := &pushButton{onKey: w.entryKey}
	b.Text, b.Icon, b.OnTapped, b.Importance = text, icon, tapped, widget.LowImportance
	b.ExtendBaseWidget(b)
	return b
}

// button returns one that runs a command.
func (w *window) button(label, text string) *pushButton {
	c := w.command(label)
	return w.newButton(text, theme.Icon(c.icon), func() { w.invoke(c) })
}

// TypedKey implements fyne.Focusable.
func (b *pushButton) TypedKey(e *fyne.KeyEvent) {
	if e.Name == fyne.KeySpace || e.Name == fyne.KeyReturn {
		b.Tapped(nil)
	} else {
		b.onKey(e)
	}
}

func setChecked(button *pushButton, checked bool) {
	importance := widget.LowImportance
	if checked {
		importance = widget.HighImportance
	}
	if button.Importance != importance {
		button.Importance = importance
		button.Refresh()
	}
}

func setEnabled(button *pushButton, enabled bool) {
	switch {
	case button.Disabled() != enabled:
	case enabled:
		button.Enable()
	default:
		button.Disable()
	}
}
