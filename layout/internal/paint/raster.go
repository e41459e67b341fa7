package paint

// A general rasteriser takes time in proportion to a path's bounding box, which
// for a long slanting edge is the whole window. Here a line visits only the pixels
// near each of its segments, taking their coverage from their distance to it; the
// greatest coverage of each pixel is painted once, so joints do not show. Shapes
// are convex, so each row of one is a single span with soft ends.

import (
	"image"
	"image/color"
	"math"
)

const (
	flatness   = 0.15 // pixels between a curve and its polyline
	subrows    = 4    // samples down each pixel of a filled shape
	thinnestPx = 0.7  // lines stay visible however far out the view is
)

// A Raster is a Canvas that paints pixels. It keeps its buffers and lettering
// from one picture to the next.
type Raster struct {
	dst    *image.RGBA
	origin Point
	scale  float64

	points   []Point
	coverage []uint8 // by pixel; all zero between lines
	touched  []int32
	spans    []span
	labels   labelCache
}

type span struct{ left, right float64 }

// Begin aims r at dst, whose top left pixel shows origin, at scale pixels to the unit.
func (r *Raster) Begin(dst *image.RGBA, origin Point, scale float64) {
	r.dst, r.origin, r.scale = dst, origin, scale
	if n := len(dst.Pix)/4 + 1; len(r.coverage) < n {
		r.coverage = make([]uint8, n)
	}
}

// Clear paints every pixel.
func (r *Raster) Clear(c color.RGBA) {
	for y := range r.dst.Rect.Dy() {
		r.solid(y, 0, r.dst.Rect.Dx(), c)
	}
}

// Shape implements Canvas.
func (r *Raster) Shape(s Shape, fill color.RGBA, pen Pen) {
	r.project(s.outline(r.points[:0], r.scale))
	r.fill(fill)
	r.points = append(r.points, r.points[0])
	r.stroke(pen)
}

// Polygon implements Canvas.
func (r *Raster) Polygon(corners []Point, fill color.RGBA) {
	r.project(append(r.points[:0], corners...))
	r.fill(fill)
}

// Line implements Canvas.
func (r *Raster) Line(points []Point, pen Pen) {
	r.project(append(r.points[:0], points...))
	r.stroke(pen)
}

// Curve implements Canvas.
func (r *Raster) Curve(curve []Point, pen Pen) {
	r.project(flatten(r.points[:0], curve, flatness/r.scale))
	r.stroke(pen)
}

func (r *Raster) project(points []Point) {
	for i, p := range points {
		points[i] = p.Sub(r.origin).Mul(r.scale)
	}
	r.points = points
}

// within returns the whole numbers from 0 up to limit whose cells meet lo to hi.
func within(lo, hi float64, limit int) (from, to int) {
	return int(min(max(lo, 0), float64(limit))), int(min(max(hi+1, 0), float64(limit)))
}

func (r *Raster) stroke(pen Pen) {
	if pen.Colour.A == 0 {
		return
	}
	width := max(pen.Width*r.scale, thinnestPx)
	for i := 1; i < len(r.points); i++ {
		r.cover(r.points[i-1], r.points[i], width/2+0.5)
	}
	for _, at := range r.touched {
		blend(r.dst.Pix[4*int(at):], pen.Colour, uint32(r.coverage[at]))
		r.coverage[at] = 0
	}
	r.touched = r.touched[:0]
}

// cover raises the coverage of the pixels whose centres are within reach of a segment.
func (r *Raster) cover(a, b Point, reach float64) {
	if a.Y > b.Y {
		a, b = b, a
	}
	d := b.Sub(a)
	inverse := 1 / (d.X*d.X + d.Y*d.Y + 1e-12)
	top, bottom := within(a.Y-reach, b.Y+reach, r.dst.Rect.Dy())
	for y := top; y < bottom; y++ {
		py := float64(y) + 0.5 - a.Y
		x0, x1 := 0.0, d.X
		if d.Y > 1e-6 {
			x0, x1 = d.X*unit((py-reach)/d.Y), d.X*unit((py+reach)/d.Y)
		}
		left, right := within(a.X+min(x0, x1)-reach, a.X+max(x0, x1)+reach, r.dst.Rect.Dx())
		row := y * r.dst.Stride / 4
		for x := left; x < right; x++ {
			px := float64(x) + 0.5 - a.X
			t := unit((px*d.X + py*d.Y) * inverse)
			c := uint8(255 * unit(reach-Point{px - t*d.X, py - t*d.Y}.Len()))
			if old := r.coverage[row+x]; c > old {
				if old == 0 {
					r.touched = append(r.touched, int32(row+x))
				}
				r.coverage[row+x] = c
			}
		}
	}
}

// unit clamps t to 0..1, faster than min and max, which must mind NaN and -0.
func unit(t float64) float64 {
	if t < 0 {
		return 0
	}
	if t > 1 {
		return 1
	}
	return t
}

func (r *Raster) fill(c color.RGBA) {
	if c.A == 0 {
		return
	}
	hull := Hull(r.points)
	top, bottom := within(hull.Min.Y, hull.Max.Y, r.dst.Rect.Dy())
	r.spans = r.spans[:0]
	for range (bottom - top) * subrows {
		r.spans = append(r.spans, span{math.Inf(1), math.Inf(-1)})
	}
	for i, a := range r.points {
		b := r.points[(i+1)%len(r.points)]
		if a.Y > b.Y {
			a, b = b, a
		}
		from, to := (a.Y-float64(top))*subrows-0.5, (b.Y-float64(top))*subrows-0.5
		for k := max(int(math.Ceil(from)), 0); k < len(r.spans) && float64(k) < to; k++ {
			x := a.X + (b.X-a.X)*(float64(k)-from)/(to-from)
			r.spans[k] = span{min(r.spans[k].left, x), max(r.spans[k].right, x)}
		}
	}
	for y := top; y < bottom; y++ {
		r.fillRow(y, r.spans[(y-top)*subrows:][:subrows], c)
	}
}

func (r *Raster) fillRow(y int, spans []span, c color.RGBA) {
	some, all := spans[0], spans[0]
	for _, s := range spans[1:] {
		some = span{min(some.left, s.left), max(some.right, s.right)}
		all = span{max(all.left, s.left), min(all.right, s.right)}
	}
	left, right := within(some.left, some.right, r.dst.Rect.Dx())
	for x := left; x < right; x++ {
		if fx := float64(x); fx >= all.left && fx+1 <= all.right {
			end := min(int(all.right), right)
			r.solid(y, x, end, c)
			x = end - 1
			continue
		}
		sum := 0.0
		for _, s := range spans {
			sum += unit(unit(s.right-float64(x)) - unit(s.left-float64(x)))
		}
		blend(r.dst.Pix[y*r.dst.Stride+4*x:], c, uint32(sum*255/subrows))
	}
}

func (r *Raster) solid(y, from, to int, c color.RGBA) {
	row := r.dst.Pix[y*r.dst.Stride:][4*from : 4*to]
	for n := copy(row, []byte{c.R, c.G, c.B, c.A}); n < len(row); n *= 2 {
		copy(row[n:], row[:n])
	}
}

// blend lays c over an opaque pixel, with an alpha up to 255.
func blend(pixel []byte, c color.RGBA, alpha uint32) {
	rest := 255 - alpha
	pixel = pixel[:3]
	pixel[0] = uint8((uint32(c.R)*alpha + uint32(pixel[0])*rest) / 255)
	pixel[1] = uint8((uint32(c.G)*alpha + uint32(pixel[1])*rest) / 255)
	pixel[2] = uint8((uint32(c.B)*alpha + uint32(pixel[2])*rest) / 255)
}
