package sheet

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/ui/internal/look"
	"github.com/retescope/retescope/ui/internal/parts"
)

const (
	margin   = 7   // beside the first and the last column
	gap      = 1.3 // between columns, in characters
	barWidth = 6
	tabStop  = 8
	maxChars = 500 // in any cell, since a graphics card limits the width of a texture
)

// A placedRun is where a run was drawn, for clicks to find.
type placedRun struct {
	hit        Hit
	start, end float32
}

func charWidth() float32 { return parts.Code().Width("0000000000") / 10 }

func (s *Sheet) paint(p *parts.Painter, size fyne.Size) {
	s.placed = s.placed[:0]
	height := rowHeight()
	if s.content.Len == 0 {
		p.Text(parts.Box{X: margin + 1, Y: 2, H: height}, s.content.Empty, parts.Caption(), theme.ColorNamePlaceHolder)
		return
	}
	s.settle()
	rows := make([]Row, min(s.page()+1, s.content.Len-s.top))
	for i := range rows {
		rows[i] = s.fit(s.content.Row(s.top + i))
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
	for i, row := range rows {
		s.paintRow(p, row, s.top+i, y+float32(i)*height)
	}
	s.paintBars(p, size)
	if s.focused {
		p.Fill(parts.Box{W: size.Width, H: 2}, theme.ColorNameFocus, 0)
	}
}

// fit makes a row's text drawable, and widens the columns to hold it.
func (s *Sheet) fit(row Row) Row {
	cells := make([]Cell, len(row.Cells))
	for i, cell := range row.Cells {
		column := s.content.Columns[i]
		limit := maxChars
		if column.Max > 0 {
			limit = column.Max
		}
		cells[i] = tidy(cell, limit)
		s.widths[i] = max(s.widths[i], cells[i].chars(), chars(column.Title), float32(column.Min))
	}
	row.Cells = cells
	return row
}

// tidy expands tabs, shows control characters as dots and cuts a cell to limit characters.
func tidy(cell Cell, limit int) Cell {
	out := make(Cell, 0, len(cell))
	n := 0
	for _, run := range cell {
		var b strings.Builder
		for _, r := range run.Text {
			switch {
			case n >= limit:
				run.Text = b.String() + "…"
				return append(out, run)
			case r == '\t':
				for b.WriteByte(' '); (n+1)%tabStop != 0; n++ {
					b.WriteByte(' ')
				}
			case unicode.IsControl(r):
				b.WriteRune('·')
			default:
				b.WriteRune(r)
			}
			n++
		}
		run.Text = b.String()
		out = append(out, run)
	}
	return out
}

// chars returns the width of text in characters. Only text from other fonts needs measuring.
func chars(text string) float32 {
	if utf8.RuneCountInString(text) == len(text) {
		return float32(len(text))
	}
	return parts.Code().Width(text) / charWidth()
}

func (c Cell) chars() (n float32) {
	for _, run := range c {
		n += chars(run.Text)
	}
	return n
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
	font, unit := parts.Code(), charWidth()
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
		for j, run := range cell {
			box := parts.Box{X: x, Y: y, W: chars(run.Text) * unit, H: line.H}
			if x += box.W; x < 0 || box.X > line.W || box.W == 0 {
				continue
			}
			s.placed = append(s.placed, placedRun{Hit{index, i, j}, box.X, x})
			p.Fill(box, run.Back, 0)
			if strings.TrimSpace(run.Text) != "" {
				p.Text(box, run.Text, font, run.Color)
			}
			if row.Struck && i > 0 {
				p.Fill(parts.Box{X: box.X, Y: y + line.H/2, W: box.W, H: 1}, look.Muted, 0)
			}
		}
		if s.widths[i] > 0 {
			start += (s.widths[i] + gap) * unit
		}
	}
}

func (s *Sheet) paintBars(p *parts.Painter, size fyne.Size) {
	if page := s.page(); s.content.Len > page {
		at, length := thumb(size.Height-s.headerHeight(), float64(s.top), float64(page), float64(s.content.Len))
		p.Fill(parts.Box{X: size.Width - barWidth - 3, Y: s.headerHeight() + at, W: barWidth - 1, H: length}, theme.ColorNameScrollBar, 2.5)
	}
	if full := s.fullWidth(); full > size.Width {
		at, length := thumb(size.Width, float64(s.left), float64(size.Width), float64(full))
		p.Fill(parts.Box{X: at, Y: size.Height - barWidth, W: length, H: barWidth - 2}, theme.ColorNameScrollBar, 2)
	}
}

// thumb places the handle of a scroll bar on its track.
func thumb(track float32, first, shown, all float64) (at, length float32) {
	length = min(track, max(20, track*float32(shown/all)))
	return (track - length) * float32(first/(all-shown)), length
}
