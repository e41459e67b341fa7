package paint

import (
	"image"
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/font/gofont/goregular"
	"golang.org/x/image/font/sfnt"
)

var white = RGB(0xffffff)

// inked returns how many pixels' worth of white a drawing puts on 100 by 100 of black.
func inked(scale float64, draw func(*Raster)) (area float64) {
	var r Raster
	img := image.NewRGBA(image.Rect(0, 0, 100, 100))
	r.Begin(img, Point{}, scale)
	r.Clear(RGB(0))
	draw(&r)
	for i := 0; i < len(img.Pix); i += 4 {
		area += float64(img.Pix[i]) / 255
	}
	return area
}

func TestShapesAndLinesCoverTheirArea(t *testing.T) {
	box := Around(Point{25.3, 24.6}, 40, 20)
	fill := func(s Shape) func(*Raster) { return func(r *Raster) { r.Shape(s, white, Pen{}) } }
	line := func(points ...Point) func(*Raster) { return func(r *Raster) { r.Line(points, Pen{white, 2}) } }
	for name, c := range map[string]struct {
		draw func(*Raster)
		want float64
	}{
		"box":        {fill(Shape{Rect: box}), 800},
		"oval":       {fill(Shape{Rect: box, Form: Oval}), math.Pi * 200},
		"diamond":    {fill(Shape{Rect: box, Form: Diamond}), 400},
		"pill":       {fill(Pill(box)), 400 + math.Pi*100},
		"clipped":    {fill(Shape{Rect: Around(Point{}, 1e7, 20)}), 500},
		"outside":    {fill(Shape{Rect: Around(Point{-50, 20}, 20, 20)}), 0},
		"outline":    {func(r *Raster) { r.Shape(Disc(Point{25, 25}, 20), color.RGBA{}, Pen{white, 2}) }, 80 * math.Pi},
		"slanting":   {line(Point{5, 5}, Point{35, 45}), 100 + math.Pi},
		"retraced":   {line(Point{5, 5.2}, Point{45, 5.2}, Point{5, 5.2}), 80 + math.Pi},
		"from afar":  {line(Point{-1e6, 20}, Point{1e6, 30}), 100},
		"flat curve": {func(r *Raster) { r.Curve([]Point{{9, 5}, {9, 6}, {9, 40}, {9, 45}}, Pen{white, 2}) }, 80 + math.Pi},
	} {
		if got := inked(2, c.draw) / 4; math.Abs(got-c.want) > 0.015*c.want {
			t.Errorf("%s covers %.1f, want %.1f", name, got, c.want)
		}
	}
}

func TestCut(t *testing.T) {
	line := []Point{{0, 0}, {10, 0}, {10, 10}}
	for length, want := range map[float64]Point{-1: {0, 0}, 4: {4, 0}, 15: {10, 5}, 99: {10, 10}} {
		if part := Cut(line, length); part[len(part)-1] != want || Length(line) != 20 {
			t.Errorf("Cut(%v) = %v, want it to end at %v", length, part, want)
		}
	}
}

func TestOurFontsHaveTheSignsOfRules(t *testing.T) {
	if len(ownFonts()) != 2 {
		t.Fatal("the fonts do not parse")
	}
	for _, r := range "≠≤≥−¬∧∨→⇒∅…\ufffdЖяλΩé" {
		for _, f := range ownFonts() {
			if g := findGlyph([]*sfnt.Font{f}, r); g == nil || len(g.outline) == 0 {
				t.Errorf("no glyph for %q", r)
			}
		}
	}
}

func TestMissingGlyphsComeFromTheSystemOrAreBoxes(t *testing.T) {
	defer func(own, system func() []*sfnt.Font) {
		ownFonts, systemFonts = own, system
		clear(glyphs)
	}(ownFonts, systemFonts)
	clear(glyphs)
	rich, poor := ownFonts(), parseFonts(goregular.TTF, []byte("not a font"), goregular.TTF)
	ownFonts, systemFonts = func() []*sfnt.Font { return poor }, func() []*sfnt.Font { return rich }

	if got := glyphFor('∧', false); !slices.Equal(got.outline, findGlyph(rich, '∧').outline) {
		t.Error("the system's glyph was not used")
	}
	style := Style{Size: 20, Colour: white}
	if area := inked(1, func(r *Raster) { r.Text("猫", Point{50, 50}, style) }); area < 10 || style.Width("猫∧") != 40 {
		t.Errorf("a missing glyph covers %.1f pixels, and two are %.1f wide", area, style.Width("猫∧"))
	}
}

func TestWrap(t *testing.T) {
	style := Style{Size: 10}
	for _, c := range []struct {
		text, fits string
		limit      int
		want       string
	}{
		{"a = 1\n\nb = 2", "a = 1 b = 2", 3, "a = 1|b = 2"},
		{"number - 1 = other", "number - 1 = ot", 3, "number - 1 =|other"},
		{"hold-object-to-move", "hold-object-to-m", 3, "hold-object-to-|move"},
		{"0000000000", "0000", 3, "0000|0000|00"},
		{"0000000000", "0000", 2, "0000|0000…"},
		{"a\nb\nc", "aaa", 2, "a|b…"},
		{"a\tb\x1b\u202e", "aaaaaaaaaaa", 1, "a b\ufffd\ufffd"},
		{"ab", "", 5, "a|b"},
	} {
		if got := strings.Join(style.Wrap(c.text, style.Width(c.fits)+0.01, c.limit), "|"); got != c.want {
			t.Errorf("Wrap(%q) = %q, want %q", c.text, got, c.want)
		}
	}
}

func TestLabelCacheIsBoundedAndSharedByNearSizes(t *testing.T) {
	inked(1, func(r *Raster) {
		r.Text("x", Point{}, Style{Size: 16})
		r.Text("x", Point{}, Style{Size: 16.1})
		if len(r.labels.masks) != 1 {
			t.Errorf("%d masks for two near sizes", len(r.labels.masks))
		}
		r.labels.bytes = labelCacheBytes + 1
		r.Text("y", Point{}, Style{Size: 16})
		if len(r.labels.masks) != 1 || r.labels.bytes > 1000 {
			t.Errorf("a full cache kept %d masks", len(r.labels.masks))
		}
	})
}
