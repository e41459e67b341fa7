package ui

import (
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"
)

func TestALongNarrationIsWholeOnASmallScreen(t *testing.T) {
	u := lessonNamed(t, "house.rete")
	u.frame.Resize(fyne.NewSize(1280, 720))
	u.press(fyne.KeyN, fyne.KeyN, fyne.KeyN, fyne.KeyN)
	var shown strings.Builder
	for _, o := range test.WidgetRenderer(u.narration.text).Objects() {
		if text, ok := o.(*canvas.Text); ok && text.Visible() {
			shown.WriteString(text.Text)
		}
	}
	if whole := u.narration.text.String(); len(whole) < 200 || shown.String() != whole {
		t.Errorf("of %q the window shows %q", whole, shown.String())
	}
}
