// Package look holds the window's colours, sizes and icons.
package look

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

// The colours that the window needs beyond Fyne's own.
const (
	Chrome fyne.ThemeColorName = "chrome" // behind the toolbar and the titles of panes
	Muted  fyne.ThemeColorName = "muted"  // secondary text
	Lesson fyne.ThemeColorName = "lesson" // behind the text of a lesson

	Came    fyne.ThemeColorName = "came"    // behind a row that has just arrived
	Went    fyne.ThemeColorName = "went"    // behind a row that has just left, and behind errors
	Current fyne.ThemeColorName = "current" // behind what the step at the cursor is about

	Keyword  fyne.ThemeColorName = "keyword"
	Variable fyne.ThemeColorName = "variable"
	Number   fyne.ThemeColorName = "number"
	String   fyne.ThemeColorName = "string"
	Name     fyne.ThemeColorName = "name"
)

// A Theme is Retescope's look in one variant and at one size of text.
type Theme struct {
	// Variant is used unless FollowSystem is set.
	Variant      fyne.ThemeVariant
	FollowSystem bool
	TextSize     float32
}

type shades struct{ light, dark uint32 } // each 0xRRGGBBAA

var palette = map[fyne.ThemeColorName]shades{
	theme.ColorNameBackground:          {0xffffffff, 0x171b22ff},
	theme.ColorNameForeground:          {0x1c2330ff, 0xe3e8f0ff},
	theme.ColorNamePrimary:             {0x2459d1ff, 0x74a7ffff},
	theme.ColorNameHyperlink:           {0x2459d1ff, 0x74a7ffff},
	theme.ColorNameForegroundOnPrimary: {0xffffffff, 0x0d1524ff},
	theme.ColorNameSuccess:             {0x13703aff, 0x5fd48cff},
	theme.ColorNameWarning:             {0x8f5600ff, 0xf0b952ff},
	theme.ColorNameError:               {0xb9232fff, 0xff8a8aff},
	theme.ColorNameButton:              {0xe4e9f1ff, 0x2e3644ff},
	theme.ColorNameDisabledButton:      {0xedf0f5ff, 0x232934ff},
	theme.ColorNameDisabled:            {0x8f98a8ff, 0x6c778aff},
	theme.ColorNamePlaceHolder:         {0x667085ff, 0x929db0ff},
	theme.ColorNameHover:               {0x1c233012, 0xffffff14},
	theme.ColorNamePressed:             {0x1c233024, 0xffffff28},
	theme.ColorNameFocus:               {0x2459d140, 0x74a7ff50},
	theme.ColorNameSelection:           {0xd9e5fdff, 0x263c63ff},
	theme.ColorNameInputBackground:     {0xffffffff, 0x12151bff},
	theme.ColorNameInputBorder:         {0xc5ccd9ff, 0x3c4657ff},
	theme.ColorNameSeparator:           {0xdde2ebff, 0x2e3644ff},
	theme.ColorNameHeaderBackground:    {0xf3f5f9ff, 0x1f252eff},
	theme.ColorNameMenuBackground:      {0xffffffff, 0x252c37ff},
	theme.ColorNameOverlayBackground:   {0xffffffff, 0x1f252eff},
	theme.ColorNameScrollBar:           {0x1c23303c, 0xffffff3c},
	theme.ColorNameShadow:              {0x1c233030, 0x00000080},

	Chrome:   {0xf3f5f9ff, 0x1f252eff},
	Lesson:   {0xeaf1ffff, 0x1b2a44ff},
	Muted:    {0x586275ff, 0xa0abbdff},
	Came:     {0xdcf5e3ff, 0x173a28ff},
	Went:     {0xfde4e4ff, 0x45202aff},
	Current:  {0xfff0bfff, 0x453a14ff},
	Keyword:  {0x7a2fc0ff, 0xcfa4ffff},
	Variable: {0x0a6680ff, 0x66cfe6ff},
	Number:   {0xa34700ff, 0xffb07aff},
	String:   {0x13703aff, 0x8fdba4ff},
	Name:     {0x2050bdff, 0x8fb8ffff},
}

// Color implements fyne.Theme.
func (t Theme) Color(name fyne.ThemeColorName, variant fyne.ThemeVariant) color.Color {
	if !t.FollowSystem {
		variant = t.Variant
	}
	both, ok := palette[name]
	if !ok {
		return theme.DefaultTheme().Color(name, variant)
	}
	c := both.light
	if variant == theme.VariantDark {
		c = both.dark
	}
	r, g, b := uint8(c>>24), uint8(c>>16), uint8(c>>8)
	if name == theme.ColorNameForeground {
		// Menus draw shortcuts with the low byte of 0.95 times this alpha, which for 0xffff is all but invisible.
		return color.RGBA64{R: uint16(r) * 0x101, G: uint16(g) * 0x101, B: uint16(b) * 0x101, A: 0xff80}
	}
	return color.NRGBA{R: r, G: g, B: b, A: uint8(c)}
}

// Icon implements fyne.Theme.
func (Theme) Icon(name fyne.ThemeIconName) fyne.Resource { return theme.DefaultTheme().Icon(name) }

// Size implements fyne.Theme.
func (t Theme) Size(name fyne.ThemeSizeName) float32 {
	switch name {
	case theme.SizeNameText:
		return t.TextSize
	case theme.SizeNameCaptionText:
		return t.TextSize - 1
	case theme.SizeNameSubHeadingText:
		return t.TextSize + 2
	case theme.SizeNameHeadingText:
		return t.TextSize * 2.4
	case theme.SizeNameInlineIcon:
		return t.TextSize + 5
	case theme.SizeNamePadding:
		return 3
	case theme.SizeNameInnerPadding:
		return 6
	case theme.SizeNameInputRadius, theme.SizeNameSelectionRadius:
		return 5
	}
	return theme.DefaultTheme().Size(name)
}

// Color returns a colour of the current theme. No name stands for no colour.
func Color(name fyne.ThemeColorName) color.Color {
	if name == "" {
		return color.Transparent
	}
	return theme.Color(name)
}
