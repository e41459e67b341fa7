package sheet

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/ui/internal/look"
	"github.com/retescope/retescope/ui/internal/parts"
)

const (
	margin   = 7   // beside the first and the last column
	gap      = 1.3 // between columns, in characters
	barWidth = 6
)

// A placedRun is where a run was drawn, for clicks to find.
type placedRun struct {
	hit Hit
	box parts.Box
}

func charWidth() float32 { return parts.Code().Width("0000000000") / 10 }

func (s *Sheet) paint(p *parts.Painter, size fyne.Size) {
	s.placed, s.lines = s.placed[:0], s.lines[:0]
	clear(s.fitted)
	height := rowHeight()
	if s.content.Len == 0 {
		p.Text(parts.Box{X: margin + 1, Y: 2, H: height}, s.content.Empty, parts.Caption(), theme.ColorNamePlaceHolder)
		return
	}
	s.settle()
	s.widths[len(s.widths)-1] = 0 // nothing stands after it to be shaken, and it may wrap differently now
	clear(s.fitted)
	var lines []Row
	for row := s.top; row < s.content.Len && len(lines) <= s.page(); row++ {
		for _, line := range s.linesOf(row) {
			lines, s.lines = append(lines, line), append(s.lines, row)
		}
	}
	s.left = max(0, min(s.left, s.fullWidth()-size.Width))

	y := s.headerHeight()
	if y > height {
		header := Row{Cells: make([]Cell, len(s.content.Columns))}
		for i, c := range s.content.Columns {
			header.Cells[i] = Text(c.Title, look.Muted)
		}
		s.paintRow(p, header, -1, 0)
		p.Fill(parts.Box{Y: height, W: size.Width, H: 1}, theme.ColorNameSeparator, 0)
	}
	for i, line := range lines[:min(len(lines), s.page()+1)] {
		s.paintRow(p, line, s.lines[i], y+float32(i)*height)
	}
	s.paintBars(p, size)
	if s.focused {
		p.Fill(parts.Box{W: size.Width, H: 2}, theme.ColorNameFocus, 0)
	}
}

func (s *Sheet) fullWidth() float32 {
	var n float32
	for _, width := range s.widths {
		if width > 0 {
			n += width + gap
		}
	}
	return (n-gap)*charWidth() + 2*margin
}

func (s *Sheet) paintRow(p *parts.Painter, row Row, index int, y float32) {
	unit := charWidth()
	line := parts.Box{Y: y, W: s.Size().Width, H: rowHeight()}
	p.Fill(line, row.Tint, 0)
	if row.Selected {
		p.Fill(line, theme.ColorNameSelection, 0)
	} else if index >= 0 && (index == s.hovered || s.focused && index == s.caret) {
		p.Fill(line, theme.ColorNameHover, 0)
	}
	if row.Selected || row.Barred {
		p.Fill(parts.Box{Y: y, W: 3, H: line.H}, theme.ColorNamePrimary, 0)
	}
	start := margin - s.left
	for i, cell := range row.Cells {
		x := start
		if s.content.Columns[i].Right {
			x += (s.widths[i] - cell.chars()) * unit
		}
		var words []word
		for _, run := range cell {
			box := parts.Box{X: x, Y: y, W: chars(run.Text) * unit, H: line.H}
			if x += box.W; x < 0 || box.X > line.W || box.W == 0 {
				continue
			}
			s.placed = append(s.placed, placedRun{Hit{index, i, run.index}, box})
			p.Fill(box, run.Back, 0)
			words = join(words, word{run.Text, run.Color, box})
			if run.Underlined {
				p.Fill(parts.Box{X: box.X, Y: y + line.H - 2, W: chars(strings.TrimRight(run.Text, " ")) * unit, H: 1}, theme.ColorNameDisabled, 0)
			}
			if row.Struck && i > 0 && run.index >= 0 {
				p.Fill(parts.Box{X: box.X, Y: y + line.H/2, W: box.W, H: 1}, look.Muted, 0)
			}
		}
		for _, w := range words {
			p.Text(w.box, strings.TrimRight(w.text, " "), parts.Code(), w.color)
		}
		if s.widths[i] > 0 {
			start += (s.widths[i] + gap) * unit
		}
	}
}

// A word is text that is drawn in one piece. Each piece costs a call of OpenGL in every frame.
type word struct {
	text  string
	color fyne.ThemeColorName
	box   parts.Box
}

// join adds text that follows some words, to the last of them if that looks the same.
func join(words []word, next word) []word {
	blank := strings.TrimSpace(next.text) == ""
	if n := len(words) - 1; n >= 0 && (blank || words[n].color == next.color) {
		words[n].text += next.text
	} else if !blank {
		words = append(words, next)
	}
	return words
}

func (s *Sheet) paintBars(p *parts.Painter, size fyne.Size) {
	if s.lastTop > 0 {
		at, length := s.rowThumb()
		p.Fill(parts.Box{X: size.Width - barWidth - 3, Y: s.headerHeight() + at, W: barWidth - 1, H: length}, theme.ColorNameScrollBar, 2.5)
	}
	if full := s.fullWidth(); full > size.Width {
		at, length := thumb(size.Width, float64(s.left), float64(size.Width), float64(full))
		p.Fill(parts.Box{X: at, Y: size.Height - barWidth, W: length, H: barWidth - 2}, theme.ColorNameScrollBar, 2)
	}
}

func (s *Sheet) rowThumb() (at, length float32) {
	return thumb(s.Size().Height-s.headerHeight(), float64(s.top), float64(s.content.Len-s.lastTop), float64(s.content.Len))
}

// thumb places the handle of a scroll bar on its track.
func thumb(track float32, first, shown, all float64) (at, length float32) {
	length = min(track, max(20, track*float32(shown/all)))
	return (track - length) * float32(first/(all-shown)), length
}
