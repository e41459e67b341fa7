package look

import (
	"bytes"
	"encoding/binary"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

// monospace is Fyne's own font with more room below its lines. Fyne draws text into an
// image of exactly the line's height, which in the original cuts off tails and underscores.
var monospace = sync.OnceValue(func() fyne.Resource {
	return fyne.NewStaticResource("monospace.ttf", withLineHeight(theme.DefaultTextMonospaceFont().Content(), 1.25))
})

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

// Font implements fyne.Theme.
func (Theme) Font(style fyne.TextStyle) fyne.Resource {
	if style.Monospace {
		return monospace()
	}
	return theme.DefaultTheme().Font(style)
}
