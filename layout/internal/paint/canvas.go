// Package paint draws shapes, curves and text, alike to pixels and to SVG.
package paint

import "image/color"

// A Pen draws lines. The zero Pen draws nothing.
type Pen struct {
	Colour color.RGBA
	Width  float64
}

// A Style is the look of one line of text.
type Style struct {
	Size   float64
	Bold   bool
	Colour color.RGBA
}

// A Canvas takes drawing in the scene's coordinates. Colours are opaque, or zero for none.
type Canvas interface {
	Shape(s Shape, fill color.RGBA, pen Pen)
	// Polygon fills a convex polygon.
	Polygon(corners []Point, fill color.RGBA)
	Line(points []Point, pen Pen)
	// Curve draws what Flatten takes.
	Curve(curve []Point, pen Pen)
	// Text draws one line, centred both ways on a point.
	Text(text string, centre Point, style Style)
}

// RGB returns the opaque colour 0xRRGGBB.
func RGB(hex uint32) color.RGBA {
	return color.RGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 0xff}
}

// Mix returns the colour that is the fraction t of the way from a to b.
func Mix(a, b color.RGBA, t float64) color.RGBA {
	mix := func(a, b uint8) uint8 { return uint8(float64(a) + (float64(b)-float64(a))*t + 0.5) }
	return color.RGBA{mix(a.R, b.R), mix(a.G, b.G), mix(a.B, b.B), 0xff}
}
