package look

import (
	"image/color"
	"math"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/theme"
)

func luminance(c color.Color) float64 {
	linear := func(v uint32) float64 { return math.Pow((float64(v)/0xffff+0.055)/1.055, 2.4) }
	r, g, b, _ := c.RGBA()
	return 0.2126*linear(r) + 0.7152*linear(g) + 0.0722*linear(b)
}

func TestEveryTextIsLegibleOnEveryBackground(t *testing.T) {
	const wcagAA = 4.5
	texts := []fyne.ThemeColorName{
		theme.ColorNameForeground, theme.ColorNamePrimary, theme.ColorNameSuccess, theme.ColorNameWarning,
		theme.ColorNameError, Muted, Keyword, Variable, Number, String, Name,
	}
	backgrounds := []fyne.ThemeColorName{theme.ColorNameBackground, theme.ColorNameSelection, Chrome, Came, Went, Current}
	for _, variant := range []fyne.ThemeVariant{theme.VariantLight, theme.VariantDark} {
		th := Theme{Variant: variant}
		for _, text := range texts {
			for _, background := range backgrounds {
				a, b := luminance(th.Color(text, 0))+0.05, luminance(th.Color(background, 0))+0.05
				if ratio := max(a, b) / min(a, b); ratio < wcagAA {
					t.Errorf("variant %d: %s on %s has a contrast of %.2f", variant, text, background, ratio)
				}
			}
		}
	}
}

func TestChosenVariantOverridesTheSystem(t *testing.T) {
	dark := func(th Theme) bool { return luminance(th.Color(theme.ColorNameBackground, theme.VariantDark)) < 0.5 }
	if dark(Theme{Variant: theme.VariantLight}) {
		t.Error("the light theme is dark on a dark desktop")
	}
	if !dark(Theme{Variant: theme.VariantLight, FollowSystem: true}) {
		t.Error("the system theme is light on a dark desktop")
	}
}

func TestMonospaceHasRoomForUnderscores(t *testing.T) {
	app := test.NewTempApp(t)
	app.Settings().SetTheme(Theme{TextSize: 13})
	for size := 9.0; size <= 26; size++ {
		box, ascent := app.Driver().RenderedTextSize("_", float32(size), fyne.TextStyle{Monospace: true}, nil)
		if below := math.Ceil(float64(box.Height)) - math.Ceil(float64(ascent)); below < 0.236*size {
			t.Errorf("at size %v there are %v pixels below the baseline", size, below)
		}
	}
}
