package sheet

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/retescope/retescope/ui/internal/parts"
)

const (
	tabStop    = 8
	maxChars   = 500  // in a line, since a graphics card limits the width of a texture
	maxWrapped = 4000 // characters in a cell that wraps
	minWrap    = 16   // characters in a line, below which wrapping is worse than scrolling
)

// linesOf returns a row as it is drawn, and widens the columns to hold it.
func (s *Sheet) linesOf(index int) []Row {
	if lines, ok := s.fitted[index]; ok {
		return lines
	}
	row := s.content.Row(index)
	cells := row.Cells
	row.Cells = make([]Cell, len(cells))
	lines := []Row{row}
	room := (s.Size().Width - 2*margin - barWidth) / charWidth()
	for i, cell := range cells {
		column := s.content.Columns[i]
		pieces := []Cell{tidy(cell, cmp.Or(column.Max, maxChars))}
		if row.Wrap && i == len(cells)-1 && room >= minWrap {
			pieces = wrap(tidy(cell, maxWrapped), min(int(room), maxChars))
		}
		for n, piece := range pieces {
			if n > 0 {
				row.Cells = make([]Cell, len(cells))
				lines = append(lines, row)
			}
			row.Cells[i] = piece
			s.widths[i] = max(s.widths[i], piece.chars(), chars(column.Title), float32(column.Min))
		}
		if s.widths[i] > 0 {
			room -= s.widths[i] + gap
		}
	}
	s.fitted[index] = lines
	return lines
}

// wrap breaks a cell into lines of at most width characters, after a space where it can.
// Later lines are indented further than the first.
func wrap(cell Cell, width int) (lines []Cell) {
	var text []rune
	var owners []int // the run of each character
	for i, run := range cell {
		for _, r := range run.Text {
			text, owners = append(text, r), append(owners, i)
		}
	}
	for len(text) > 0 && text[len(text)-1] == ' ' {
		text = text[:len(text)-1]
	}
	lead := max(0, slices.IndexFunc(text, func(r rune) bool { return r != ' ' }))
	for start, indent := 0, 0; start < len(text) || lines == nil; indent = min(lead+2, width/3) {
		end := min(start+width-indent, len(text))
		for at := end; end < len(text) && at > (start+end)/2; at-- {
			if text[at-1] == ' ' {
				end = at
				break
			}
		}
		line := Cell{{Text: strings.Repeat(" ", indent), index: -1}}
		for at := start; at < end; at++ {
			if at+1 == end || owners[at+1] != owners[at] {
				run := cell[owners[at]]
				run.Text, start = string(text[start:at+1]), at+1
				line = append(line, run)
			}
		}
		lines = append(lines, line)
	}
	return lines
}

// tidy expands tabs, shows control characters as dots and cuts a cell to limit characters.
func tidy(cell Cell, limit int) Cell {
	out := make(Cell, 0, len(cell))
	n := 0
	for i, run := range cell {
		run.index = i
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
