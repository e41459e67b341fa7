package layout

import (
	"image/color"

	"github.com/retescope/retescope/layout/internal/paint"
	"github.com/retescope/retescope/trace"
)

// A Theme chooses the colours of a picture.
type Theme uint8

// The themes.
const (
	Light Theme = iota
	Dark
)

type palette struct {
	paper, ink, faint, edge color.RGBA
	// kinds has the outline of each kind of node. Its fill is tint of the way there from paper.
	kinds                        [trace.Terminal + 1]color.RGBA
	tint                         float64
	selected, lit, changed, heat color.RGBA
	good, bad                    color.RGBA // plus and pass; minus and fail
}

var (
	rgb = paint.RGB

	lightPalette = palette{
		paper: rgb(0xfcfcfd), ink: rgb(0x161b26), faint: rgb(0x5d6675), edge: rgb(0x8791a1),
		kinds: [...]color.RGBA{
			trace.Root: rgb(0x4a5568), trace.Tnode: rgb(0x1f68c9), trace.Anode: rgb(0x0b7a8a), trace.Any: rgb(0x6a4bd1),
			trace.Not: rgb(0xb8367a), trace.Exists: rgb(0x8a3fb5), trace.Terminal: rgb(0x9a6206),
		},
		tint:     0.11,
		selected: rgb(0x0b57d0), lit: rgb(0xf0a800), changed: rgb(0xb84a00), heat: rgb(0xff7a45),
		good: rgb(0x12803f), bad: rgb(0xcc2936),
	}
	darkPalette = palette{
		paper: rgb(0x14171e), ink: rgb(0xeef1f6), faint: rgb(0x9ba5b5), edge: rgb(0x6c7789),
		kinds: [...]color.RGBA{
			trace.Root: rgb(0xaab4c4), trace.Tnode: rgb(0x6cabff), trace.Anode: rgb(0x45c4d6), trace.Any: rgb(0xa994ff),
			trace.Not: rgb(0xf585bd), trace.Exists: rgb(0xd194f5), trace.Terminal: rgb(0xe8b454),
		},
		tint:     0.17,
		selected: rgb(0x8fc1ff), lit: rgb(0xf5c542), changed: rgb(0xffa05c), heat: rgb(0xb53a12),
		good: rgb(0x4fd98a), bad: rgb(0xff7b82),
	}
)

func (t Theme) palette() *palette {
	if t == Dark {
		return &darkPalette
	}
	return &lightPalette
}

func (p *palette) fill(kind trace.NodeKind) color.RGBA {
	return paint.Mix(p.paper, p.kinds[kind], p.tint)
}

func (p *palette) sign(minus bool) color.RGBA {
	if minus {
		return p.bad
	}
	return p.good
}
