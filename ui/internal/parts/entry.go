package parts

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// An Entry is a line of input that remembers what was submitted, and leaves to the
// window the keys that it cannot use.
type Entry struct {
	widget.Entry
	// OnKey gets Escape, the function keys and, while there is no text, the keys that would move in it.
	OnKey func(*fyne.KeyEvent)

	history []string
	back    int    // how far Up has gone into the history
	draft   string // what was typed before that
}

// NewEntry returns an empty Entry.
func NewEntry(placeholder string, onKey func(*fyne.KeyEvent)) *Entry {
	e := &Entry{OnKey: onKey}
	e.ExtendBaseWidget(e)
	e.PlaceHolder = placeholder
	e.Wrapping = fyne.TextWrap(fyne.TextTruncateClip)
	return e
}

// Take empties the entry and returns its text, which joins the history.
func (e *Entry) Take() string {
	text := e.Text
	if n := len(e.history); text != "" && (n == 0 || e.history[n-1] != text) {
		e.history = append(e.history, text)
	}
	e.back = 0
	e.SetText("")
	return text
}

// Put replaces the text, with the caret at its end.
func (e *Entry) Put(text string) {
	e.SetText(text)
	e.Entry.TypedKey(&fyne.KeyEvent{Name: fyne.KeyEnd})
}

// TypedKey implements fyne.Focusable.
func (e *Entry) TypedKey(key *fyne.KeyEvent) {
	switch name := key.Name; {
	case name == fyne.KeyUp:
		e.recall(e.back + 1)
	case name == fyne.KeyDown:
		e.recall(e.back - 1)
	case name == fyne.KeyEscape, len(name) > 1 && name[0] == 'F',
		e.Text == "" && (name == fyne.KeyLeft || name == fyne.KeyRight || name == fyne.KeyHome || name == fyne.KeyEnd):
		e.OnKey(key)
	default:
		e.Entry.TypedKey(key)
	}
}

func (e *Entry) recall(back int) {
	if back < 0 || back > len(e.history) {
		return
	}
	if e.back == 0 {
		e.draft = e.Text
	}
	e.back = back
	if back == 0 {
		e.Put(e.draft)
	} else {
		e.Put(e.history[len(e.history)-back])
	}
}
