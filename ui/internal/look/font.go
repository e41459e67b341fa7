package look

import (
	"bytes"
	"encoding/binary"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

// These are Fyne's own fonts with more room below their lines. Fyne draws text into an
// image of exactly the line's height, which in the originals cuts off tails and underscores.
var (
	monospace = taller(theme.DefaultTextMonospaceFont(), 1.25)
	regular   = taller(theme.DefaultTextFont(), 1.385)
	bold      = taller(theme.DefaultTextBoldFont(), 1.385)
)

func taller(font fyne.Resource, ems float64) func() fyne.Resource {
	return sync.OnceValue(func() fyne.Resource {
		return fyne.NewStaticResource("taller-"+font.Name(), withLineHeight(font.Content(), ems))
	})
}

// withLineHeight returns a copy of a sound TrueType font whose lines are so many ems high.
func withLineHeight(font []byte, ems float64) []byte {
	font = bytes.Clone(font)
	word := func(at int) int { return int(int16(binary.BigEndian.Uint16(font[at:]))) }
	tables := map[string]int{}
	for i := range word(4) {
		entry := font[12+16*i:]
		tables[string(entry[:4])] = int(binary.BigEndian.Uint32(entry[8:]))
	}
	height := int(ems * float64(word(tables["head"]+18)))
	// Two tables each have an ascender, a descender and a line gap.
	for _, at := range []int{tables["hhea"] + 4, tables["OS/2"] + 68} {
		binary.BigEndian.PutUint16(font[at+4:], uint16(height-word(at)+word(at+2)))
	}
	return font
}

// LoadFonts has Fyne read the current theme's fonts. Any goroutine may call it, as long as no other handles text.
func LoadFonts() {
	for _, style := range []fyne.TextStyle{{}, {Bold: true}, {Monospace: true}} {
		fyne.MeasureText("Retescope", theme.TextSize(), style)
	}
}

// Font implements fyne.Theme.
func (Theme) Font(style fyne.TextStyle) fyne.Resource {
	switch {
	case style.Monospace:
		return monospace()
	case style.Italic || style.Symbol:
		return theme.DefaultTheme().Font(style)
	case style.Bold:
		return bold()
	}
	return regular()
}
