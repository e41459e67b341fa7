package paint

import (
	"bytes"
	"fmt"
	"html"
	"image/color"
	"slices"
	"strings"
)

// An SVG is a Canvas that writes a document.
type SVG struct{ out bytes.Buffer }

// NewSVG starts a document that shows an area. The zero SVG collects elements without a document.
func NewSVG(area Rect, background color.RGBA) *SVG {
	s, size := new(SVG), area.Size()
	s.printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" viewBox="%.0f %.0f %.0[1]f %.0[2]f"`,
		size.X, size.Y, area.Min.X, area.Min.Y)
	s.printf(` font-family="'DejaVu Sans Condensed', 'Helvetica Neue', Arial, sans-serif" text-anchor="middle"`)
	s.printf(` stroke-linecap="round" stroke-linejoin="round" xml:space="preserve">` + "\n")
	s.Shape(Shape{Rect: area}, background, Pen{})
	return s
}

// Finish ends the document and returns it.
func (s *SVG) Finish() []byte {
	s.printf("</svg>\n")
	return s.out.Bytes()
}

// Elements returns what has been drawn, if it has no groups.
func (s *SVG) Elements() []string { return slices.Collect(strings.Lines(s.out.String())) }

// Titled groups what draw draws under a title, which viewers show on hover.
func (s *SVG) Titled(title string, draw func()) {
	s.printf("<g><title>%s</title>\n", html.EscapeString(Printable(title)))
	draw()
	s.printf("</g>\n")
}

// Shape implements Canvas.
func (s *SVG) Shape(shape Shape, fill color.RGBA, pen Pen) {
	size, centre := shape.Size(), shape.Centre()
	switch shape.Form {
	case Box:
		s.printf(`<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" rx="%.1f"`, shape.Min.X, shape.Min.Y, size.X, size.Y, shape.Radius)
	case Oval:
		s.printf(`<ellipse cx="%.1f" cy="%.1f" rx="%.1f" ry="%.1f"`, centre.X, centre.Y, size.X/2, size.Y/2)
	default:
		s.path(shape.outline(nil, 1), "L", "Z")
	}
	s.paint(fill, pen)
}

// Polygon implements Canvas.
func (s *SVG) Polygon(corners []Point, fill color.RGBA) {
	s.path(corners, "L", "Z")
	s.paint(fill, Pen{})
}

// Line implements Canvas.
func (s *SVG) Line(points []Point, pen Pen) {
	s.path(points, "L", "")
	s.paint(color.RGBA{}, pen)
}

// Curve implements Canvas.
func (s *SVG) Curve(curve []Point, pen Pen) {
	s.path(curve, "C", "")
	s.paint(color.RGBA{}, pen)
}

// Text implements Canvas. The stated length keeps text in its shape whatever font the viewer has.
func (s *SVG) Text(text string, centre Point, style Style) {
	s.printf(`<text x="%.1f" y="%.1f" font-size="%.1f" fill="%s" textLength="%.1f" lengthAdjust="spacingAndGlyphs"`,
		centre.X, centre.Y+baselineEms*style.Size, style.Size, Hex(style.Colour), style.Width(text))
	if style.Bold {
		s.printf(` font-weight="bold"`)
	}
	s.printf(">%s</text>\n", html.EscapeString(Printable(text)))
}

func (s *SVG) path(points []Point, verb, end string) {
	s.printf(`<path d="M%.1f,%.1f %s`, points[0].X, points[0].Y, verb)
	for _, p := range points[1:] {
		s.printf(" %.1f,%.1f", p.X, p.Y)
	}
	s.printf(`%s"`, end)
}

func (s *SVG) paint(fill color.RGBA, pen Pen) {
	s.printf(` fill="%s"`, Hex(fill))
	if pen.Colour.A != 0 {
		s.printf(` stroke="%s" stroke-width="%.1f"`, Hex(pen.Colour), pen.Width)
	}
	s.printf("/>\n")
}

func (s *SVG) printf(format string, args ...any) { fmt.Fprintf(&s.out, format, args...) }

// Hex spells a colour as SVG and DOT do.
func Hex(c color.RGBA) string {
	if c.A == 0 {
		return "none"
	}
	return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)
}
