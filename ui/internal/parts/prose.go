package parts

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// maxProse bounds the bytes that are laid out, since no Prose has room for more.
const maxProse = 1200

// A Phrase is a stretch of Prose in one style.
type Phrase struct {
	Text       string
	Color      fyne.ThemeColorName
	Bold, Code bool
}

// Prose is text that fits the room it is given, so that its length never moves
// the panes: it wraps, then shrinks as far as the size of a caption, then is cut short.
type Prose struct {
	widget.BaseWidget
	size    fyne.ThemeSizeName
	lines   float32
	phrases []Phrase
}

// NewProse returns Prose with room for some lines of text of a size.
func NewProse(size fyne.ThemeSizeName, lines float32, phrases ...Phrase) *Prose {
	p := &Prose{size: size, lines: lines, phrases: phrases}
	p.ExtendBaseWidget(p)
	return p
}

// Set replaces the text.
func (p *Prose) Set(phrases ...Phrase) {
	p.phrases = phrases
	p.Refresh()
}

// String returns the whole text.
func (p *Prose) String() string {
	var b strings.Builder
	for _, phrase := range p.phrases {
		b.WriteString(phrase.Text)
	}
	return b.String()
}

// CreateRenderer implements fyne.Widget.
func (p *Prose) CreateRenderer() fyne.WidgetRenderer {
	return NewPainter(p, p.paint, func() fyne.Size {
		return fyne.NewSize(1, round(Font{Size: theme.Size(p.size)}.Leading()*p.lines))
	})
}

// A stretch is the words of one line that share a font and a colour.
type stretch struct {
	text  string
	font  Font
	color fyne.ThemeColorName
	x     float32
	line  int
}

func (p *Prose) paint(out *Painter, size fyne.Size) {
	font := Font{Size: theme.Size(p.size)}
	for {
		room := max(1, int(size.Height/font.Leading()))
		stretches, fits := p.flow(font.Size, size.Width, room)
		if !fits && font.Size > theme.CaptionTextSize() {
			font.Size--
			continue
		}
		for _, s := range stretches {
			top := (size.Height - font.Leading()*float32(stretches[len(stretches)-1].line+1)) / 2
			out.Text(Box{s.x, top + font.Leading()*float32(s.line), 0, font.Leading()}, s.text, s.font, s.color)
		}
		return
	}
}

// flow breaks the text into at most room lines, and reports whether all of it fits.
func (p *Prose) flow(size, width float32, room int) (stretches []stretch, fits bool) {
	var x float32
	line := 0
	for _, phrase := range p.phrases {
		text := strings.ToValidUTF8(phrase.Text[:min(len(phrase.Text), maxProse)], "")
		text = strings.Map(printable, text)
		words := strings.SplitAfter(text, " ")
		if phrase.Code && monospace(size).Width(text) < min(width*0.6, 16*size) {
			words = []string{text} // a short fact or test reads better unbroken
		}
		for _, word := range words {
			if word == "" {
				continue
			}
			font := Font{size, fyne.TextStyle{Bold: phrase.Bold}}
			if phrase.Code || strings.ContainsFunc(word, mathematical) {
				font = monospace(size - 1)
			}
			needs := font.Width(strings.TrimSuffix(word, " "))
			if x > 0 && x+needs > width && line+1 < room {
				x, line = 0, line+1
			}
			cut := x+needs > width
			if cut {
				word = shorten(word, font, width-x)
			}
			if last := len(stretches) - 1; last >= 0 && x > 0 && stretches[last].font == font && stretches[last].color == phrase.Color {
				stretches[last].text += word
			} else {
				stretches = append(stretches, stretch{word, font, phrase.Color, x, line})
			}
			if cut {
				return stretches, false
			}
			x += font.Width(word)
		}
	}
	return stretches, true
}

func shorten(word string, font Font, width float32) string {
	runes := []rune(word)
	n := min(len(runes), max(0, int(width/(font.Size/4))))
	for n > 0 && font.Width(string(runes[:n])+"…") > width {
		n--
	}
	return string(runes[:n]) + "…"
}

// mathematical reports the arrows, operators and shapes that only the monospace font has.
func mathematical(r rune) bool { return r >= '←' && r <= '➿' }

func printable(r rune) rune {
	if r < ' ' || r == 0x7f {
		return ' '
	}
	return r
}
