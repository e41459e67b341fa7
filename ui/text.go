package ui

import (
	"fmt"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/ui/internal/look"
	"github.com/retescope/retescope/ui/internal/parts"
)

// number writes a count with commas between its thousands.
func number(n int) string {
	if n >= 1000 {
		return fmt.Sprintf("%s,%03d", number(n/1000), n%1000)
	}
	return strconv.Itoa(n)
}

// count writes a number with the form of a noun that agrees with it.
func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return number(n) + " " + many
}

// counted adds a count to a title, unless that is 0.
func counted(title string, n int) string {
	if n == 0 {
		return title
	}
	return title + " · " + number(n)
}

func muted(text string) parts.Phrase { return parts.Phrase{Text: text, Color: look.Muted} }

// line returns one line of ordinary text.
func line(phrases ...parts.Phrase) *parts.Prose {
	return parts.NewProse(theme.SizeNameText, 1, phrases...)
}

// caption returns one line of small text.
func caption(phrases ...parts.Phrase) *parts.Prose {
	return parts.NewProse(theme.SizeNameCaptionText, 1, phrases...)
}

// title returns the title of a pane without tabs.
func title(text string) *parts.Segments { return parts.NewSegments(parts.Tabs, text) }

func (w *window) copyItem(label, text string) *fyne.MenuItem {
	return fyne.NewMenuItem(label, func() { w.app.Clipboard().SetContent(text) })
}
