package layout

import (
	"math"
	"strings"

	"github.com/retescope/retescope/layout/internal/paint"
)

// A Caption says what a picture shows.
type Caption struct {
	Title string
	Text  []Phrase
}

// A Phrase is a stretch of a caption's text.
type Phrase struct {
	Text string
	Code bool // it is a part of the program, and is set off
}

// CaptionHeight is the room that a caption takes in a Painter's frame, in pixels at a density of 1.
const CaptionHeight = captionHead + frameLines*captionLine + captionPad/2

const (
	captionSize, captionLine = 16, 22
	captionPad, captionHead  = 16, 32
	frameLines, fileLines    = 3, 12
	// In a file a caption is at least this wide, and on a wider scene its letters grow.
	minCaptionWidth, maxCaptionWidth = 600, 1100
)

// A band is a caption set in lines, k scene units to a natural pixel.
type band struct {
	paint.Rect
	k     float64
	title string
	lines [][]Phrase
}

func (p Phrase) style(k float64) paint.Style { return paint.Style{Size: captionSize * k, Bold: p.Code} }

// set breaks a caption into at most some lines of a band of a width. An ellipsis marks what is left out.
func (c *Caption) set(width, k float64, most int) *band {
	b, room, used := &band{k: k, lines: make([][]Phrase, 1)}, width-2*captionPad*k, 0.0
	b.title = strings.Join(paint.Style{Size: badgeTextSize * k, Bold: true}.Wrap(c.Title, room, 1), "")
	for _, p := range c.Text {
		style := p.style(k)
		words := []string{strings.ReplaceAll(paint.Printable(p.Text), "\n", " ")}
		if !p.Code || style.Width(words[0]) > room/3 {
			words = strings.SplitAfter(words[0], " ")
		}
		for _, word := range words {
			if style.Width(word) > room {
				word = strings.Join(style.Wrap(word, room-captionSize*k, 1), "") + " "
			}
			line := &b.lines[len(b.lines)-1]
			// A mark of punctuation hangs in the margin, and never starts a line.
			if bare := strings.TrimRight(word, " .,;:"); bare != "" && used > 0 && used+style.Width(bare) > room {
				if len(b.lines) == most {
					*line = append(*line, Phrase{Text: "…"})
					return b
				}
				b.lines, used = append(b.lines, nil), 0
				line = &b.lines[len(b.lines)-1]
			}
			if last := len(*line) - 1; last >= 0 && (*line)[last].Code == p.Code {
				(*line)[last].Text += word
			} else {
				*line = append(*line, Phrase{word, p.Code})
			}
			used += style.Width(word)
		}
	}
	return b
}

// page returns the area that a file shows, and the band at its foot if there is a caption.
func (s *Scene) page(c *Caption) (paint.Rect, *band) {
	if c == nil {
		return paint.Rect{Max: s.size}, nil
	}
	width := max(s.size.X, minCaptionWidth)
	b := c.set(width, max(1, width/maxCaptionWidth), fileLines)
	b.Min = paint.Point{X: math.Round((s.size.X - width) / 2), Y: s.size.Y}
	b.Max = b.Min.Off(width, math.Ceil(float64(captionHead+len(b.lines)*captionLine+captionPad/2)*b.k))
	return paint.Rect{Min: paint.Point{X: b.Min.X}, Max: b.Max}, b
}

// footnote draws a caption over the foot of what is visible.
func (d *drawing) footnote(c *Caption, k float64) {
	b := c.set(d.visible.Size().X, k, frameLines)
	b.Rect = d.visible
	b.Min.Y = b.Max.Y - CaptionHeight*k
	d.caption(b)
}

func (d *drawing) caption(b *band) {
	if b == nil {
		return
	}
	d.Shape(paint.Shape{Rect: b.Rect}, paint.Mix(d.paper, d.edge, 0.13), paint.Pen{})
	write := func(text string, from paint.Point, style paint.Style) paint.Point {
		if word := strings.TrimSpace(text); word != "" {
			d.Text(word, from.Off(style.Width(strings.TrimRight(text, " "))-style.Width(word)/2, 0), style)
		}
		return from.Off(style.Width(text), 0)
	}
	write(b.title, b.Min.Off(captionPad*b.k, 19*b.k), paint.Style{Size: badgeTextSize * b.k, Bold: true, Colour: d.faint})
	for i, line := range b.lines {
		at := b.Min.Off(captionPad*b.k, (captionHead+(float64(i)+0.5)*captionLine)*b.k)
		for _, p := range line {
			style := p.style(b.k)
			if style.Colour = d.ink; p.Code {
				style.Colour = d.selected
			}
			at = write(p.Text, at, style)
		}
	}
}
