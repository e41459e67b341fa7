package paint

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/flopp/go-findfont"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"

	"github.com/retescope/retescope/assets"
)

const (
	glyphUnits  = 2048 // to the em, as outlines are loaded
	baselineEms = 0.35 // from the middle of a line down to its baseline
)

// A glyph is measured in glyphUnits, with y growing downwards.
type glyph struct {
	advance float64
	outline []sfnt.Segment
}

type glyphKey struct {
	r    rune
	bold bool
}

var (
	glyphsMu sync.Mutex
	glyphs   = map[glyphKey]*glyph{}

	ownFonts = sync.OnceValue(func() []*sfnt.Font { return parseFonts(assets.BoldFont, assets.Font) })
	// systemFonts are read only when a label has a character that ours lack.
	systemFonts = sync.OnceValue(func() []*sfnt.Font {
		var files [][]byte
		for _, path := range findfont.List() {
			if slices.Contains(wideFontFiles, strings.ToLower(filepath.Base(path))) {
				if data, err := os.ReadFile(path); err == nil {
					files = append(files, data)
				}
			}
		}
		return parseFonts(files...)
	})
	wideFontFiles = []string{
		"notosanscjk-regular.ttc", "droidsansfallbackfull.ttf", "wqy-microhei.ttc", // Linux
		"hiragino sans gb.ttc", "arial unicode.ttf", // macOS
		"msyh.ttc", "malgun.ttf", // Windows
	}
)

func parseFonts(files ...[]byte) (fonts []*sfnt.Font) {
	for _, data := range files {
		if collection, err := sfnt.ParseCollection(data); err == nil {
			if f, err := collection.Font(0); err == nil {
				fonts = append(fonts, f)
			}
		}
	}
	return fonts
}

// glyphFor draws on our fonts, then the system's, and failing those gives an empty box.
func glyphFor(r rune, bold bool) *glyph {
	glyphsMu.Lock()
	defer glyphsMu.Unlock()
	key := glyphKey{r, bold}
	g := glyphs[key]
	if g == nil {
		fonts := ownFonts()
		if !bold {
			fonts = fonts[1:]
		}
		if g = findGlyph(fonts, r); g == nil {
			if g = findGlyph(systemFonts(), r); g == nil {
				g = loadGlyph(fonts[0], 0)
			}
			g.advance = glyphUnits // so that sizes do not depend on the machine
		}
		glyphs[key] = g
	}
	return g
}

func findGlyph(fonts []*sfnt.Font, r rune) *glyph {
	for _, f := range fonts {
		if index, err := f.GlyphIndex(nil, r); err == nil && index != 0 {
			return loadGlyph(f, index)
		}
	}
	return nil
}

// loadGlyph gives a blank for a glyph that cannot be read.
func loadGlyph(f *sfnt.Font, index sfnt.GlyphIndex) *glyph {
	// One unit of a 26.6 number stands for one glyph unit.
	advance, _ := f.GlyphAdvance(nil, index, fixed.Int26_6(glyphUnits), font.HintingNone)
	outline, _ := f.LoadGlyph(nil, index, fixed.Int26_6(glyphUnits), nil)
	return &glyph{float64(advance), outline}
}

// Width returns the width of one line of text.
func (s Style) Width(text string) float64 {
	sum := 0.0
	for _, r := range text {
		sum += glyphFor(r, s.Bold).advance
	}
	return sum * s.Size / glyphUnits
}

// Printable replaces what cannot be shown, or held in XML, with a visible sign. It keeps line breaks.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\n':
			return r
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r), r == 0xfffe, r == 0xffff:
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// Wrap breaks text into at most limit lines of about the given width, after a
// space or within a compound name where it can. An ellipsis marks what is left out.
func (s Style) Wrap(text string, width float64, limit int) (lines []string) {
	for paragraph := range strings.Lines(Printable(text)) {
		for rest := strings.TrimSpace(paragraph); rest != ""; {
			if len(lines) == limit {
				lines[limit-1] += "…"
				return lines
			}
			n := s.lineEnd(rest, width, len(lines) < limit-1)
			lines = append(lines, strings.TrimSpace(rest[:n]))
			rest = strings.TrimSpace(rest[n:])
		}
	}
	return lines
}

func (s Style) lineEnd(text string, width float64, atWord bool) int {
	var used float64
	var space, joint int
	var previous rune
	for i, r := range text {
		if r == ' ' && used > width/3 {
			space = i
		}
		if used += s.Width(string(r)); used > width && i > 0 {
			switch {
			case atWord && space > 0:
				return space
			case atWord && joint > 0:
				return joint
			}
			return i
		}
		if strings.ContainsRune("-_:,", r) && unicode.IsLetter(previous) {
			joint = i + 1
		}
		previous = r
	}
	return len(text)
}
