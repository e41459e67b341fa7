package paint

import (
	"image"
	"math"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/vector"
)

const (
	// SmallestText is the size in pixels below which text is drawn as a faint bar.
	SmallestText    = 4.5
	sizesPerOctave  = 16 // sizes are rounded to these, so that zooming reuses labels
	labelCacheBytes = 16 << 20
)

type labelKey struct {
	text string
	bold bool
	step int
}

// A labelCache holds lines of text as masks, and starts afresh when it is full.
type labelCache struct {
	masks      map[labelKey]*image.Alpha
	bytes      int
	rasteriser vector.Rasterizer
}

// Text implements Canvas.
func (r *Raster) Text(text string, centre Point, style Style) {
	size := style.Size * r.scale
	if size < SmallestText {
		half := style.Width(text) / 2
		faint := Mix(style.Colour, RGB(0x909090), 0.75)
		r.Line([]Point{centre.Off(-half, 0), centre.Off(half, 0)}, Pen{faint, style.Size / 3})
		return
	}
	mask := r.labels.get(labelKey{text, style.Bold, int(math.Round(math.Log2(size) * sizesPerOctave))})
	at := centre.Sub(r.origin).Mul(r.scale).Off(0, baselineEms*size)
	shift := image.Pt(int(math.Round(at.X)), int(math.Round(at.Y)))
	area := mask.Rect.Add(shift).Intersect(image.Rectangle{Max: r.dst.Rect.Size()})
	for y := area.Min.Y; y < area.Max.Y; y++ {
		row := r.dst.Pix[y*r.dst.Stride+4*area.Min.X:]
		for x, alpha := range mask.Pix[mask.PixOffset(area.Min.X-shift.X, y-shift.Y):][:area.Dx()] {
			if alpha != 0 {
				blend(row[4*x:], style.Colour, uint32(alpha))
			}
		}
	}
}

func (c *labelCache) get(key labelKey) *image.Alpha {
	mask := c.masks[key]
	if mask == nil {
		if c.masks == nil || c.bytes > labelCacheBytes {
			c.masks, c.bytes = map[labelKey]*image.Alpha{}, 0
		}
		mask = c.letter(key.text, Style{Size: math.Exp2(float64(key.step) / sizesPerOctave), Bold: key.bold})
		c.masks[key] = mask
		c.bytes += len(mask.Pix)
	}
	return mask
}

// letter returns a mask whose origin is the middle of the baseline.
func (c *labelCache) letter(text string, style Style) *image.Alpha {
	width := style.Width(text)
	half, above, below := int(width/2+style.Size/4)+1, int(style.Size*1.1)+1, int(style.Size*0.35)+1
	mask := image.NewAlpha(image.Rect(-half, -above, half, below))
	z := &c.rasteriser
	z.Reset(2*half, above+below)
	k, left := float32(style.Size/glyphUnits), float32(half)-float32(width/2)
	for _, r := range text {
		g := glyphFor(r, style.Bold)
		for _, s := range g.outline {
			var x, y [3]float32
			for i, p := range s.Args {
				x[i], y[i] = left+float32(p.X)*k, float32(above)+float32(p.Y)*k
			}
			switch s.Op {
			case sfnt.SegmentOpMoveTo:
				z.MoveTo(x[0], y[0])
			case sfnt.SegmentOpLineTo:
				z.LineTo(x[0], y[0])
			case sfnt.SegmentOpQuadTo:
				z.QuadTo(x[0], y[0], x[1], y[1])
			case sfnt.SegmentOpCubeTo:
				z.CubeTo(x[0], y[0], x[1], y[1], x[2], y[2])
			}
		}
		left += float32(g.advance) * k
	}
	z.Draw(mask, mask.Rect, image.Opaque, image.Point{})
	return mask
}
