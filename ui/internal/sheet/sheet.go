// Package sheet is a compact table of coloured monospace text.
//
// It asks only for the rows in view, and scrolls by whole rows counted in an int,
// so a million rows cost what ten do and the last is drawn as exactly as the first.
package sheet

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"github.com/retescope/retescope/ui/internal/parts"
)

// A Run is a stretch of a cell in one colour. No colour is the plain one.
type Run struct {
	Text        string
	Color, Back fyne.ThemeColorName
	Underlined  bool // it is a link
	index       int  // in its cell, which the parts of a wrapped run share
}

// A Cell is the runs of one row in one column.
type Cell []Run

// Text returns a cell of one colour.
func Text(text string, color fyne.ThemeColorName) Cell { return Cell{{Text: text, Color: color}} }

// A Row is one line of a sheet.
type Row struct {
	Cells    []Cell
	Tint     fyne.ThemeColorName
	Barred   bool // it has a bar at its edge, for holding something selected
	Selected bool // it has that bar, and is tinted
	Struck   bool // its text is struck through, after the first cell
	Wrap     bool // its last cell goes on in further lines, instead of beyond the edge
}

// String returns the row's whole text, with one space between cells.
func (r Row) String() string {
	var cells []string
	for _, cell := range r.Cells {
		var b strings.Builder
		for _, run := range cell {
			b.WriteString(run.Text)
		}
		if text := strings.TrimSpace(b.String()); text != "" {
			cells = append(cells, text)
		}
	}
	return strings.Join(cells, " ")
}

// A Column is as wide as the widest of its cells that has been in view.
type Column struct {
	Title    string
	Min, Max int // in characters; longer text is cut short
	Right    bool
}

// Content is what a sheet shows. It has a header if any column has a title.
type Content struct {
	Columns []Column
	Len     int
	Row     func(int) Row
	Empty   string // shown in place of no rows
}

// A Hit is the place of a click. Run is -1 if that was beside the text, or by key.
type Hit struct{ Row, Cell, Run int }

// A Sheet shows Content.
type Sheet struct {
	widget.BaseWidget
	// OnChoose reports a row chosen by click or key.
	OnChoose func(Hit)
	// OnHeader reports a click on the title of a column.
	OnHeader func(column int)
	// OnMenu reports a secondary click on a row, at a position on the canvas.
	OnMenu func(row int, at fyne.Position)
	// OnKey gets the keys that the sheet has no use for while it has the focus.
	OnKey func(*fyne.KeyEvent)
	// MinLines is the number of lines for which the sheet insists on room.
	MinLines float32

	content Content
	widths  []float32 // of the columns, in characters
	top     int       // the first row in view
	lastTop int       // the value of top at which the last row is in view
	left    float32   // how far the rows are scrolled sideways
	wheel   float32   // scrolling that has not yet come to a whole row
	wanted  int       // a row to keep in view through resizes, or -1
	caret   int       // the row from which Up and Down move
	hovered int
	focused bool
	drag    axis

	// Of the last drawing.
	fitted map[int][]Row // the lines of each row that it looked at
	lines  []int         // the row of each line in view
	placed []placedRun
}

// New returns an empty sheet.
func New() *Sheet {
	s := &Sheet{MinLines: 1, fitted: map[int][]Row{}, wanted: -1, caret: -1, hovered: -1}
	s.ExtendBaseWidget(s)
	return s
}

// Set replaces the content, and scrolls as far as needed to show the given row, unless that is -1.
// Columns keep their widths while they stay the same, so that stepping does not shake them.
func (s *Sheet) Set(c Content, reveal int) {
	if !slices.Equal(c.Columns, s.content.Columns) || c.Len < s.content.Len/2 || c.Len == 0 {
		s.widths, s.left = make([]float32, len(c.Columns)), 0
	}
	s.content = c
	clear(s.fitted)
	if reveal >= 0 || !s.Size().IsZero() { // a sheet that has never been drawn still owes the earlier row
		s.wanted = reveal
	}
	s.Refresh()
}

// Content returns what the sheet shows.
func (s *Sheet) Content() Content { return s.content }

// FullHeight returns the height at which no row is hidden.
func (s *Sheet) FullHeight() float32 {
	lines := max(1, s.content.Len)
	for _, row := range s.fitted {
		lines += len(row) - 1
	}
	return s.headerHeight() + float32(lines)*rowHeight() + barWidth
}

// CreateRenderer implements fyne.Widget.
func (s *Sheet) CreateRenderer() fyne.WidgetRenderer {
	return parts.NewPainter(s, s.paint, func() fyne.Size { return fyne.NewSize(60, s.MinLines*rowHeight()+barWidth) })
}

func rowHeight() float32 { return parts.Code().Leading() }

func (s *Sheet) headerHeight() float32 {
	if s.content.Len > 0 && slices.ContainsFunc(s.content.Columns, func(c Column) bool { return c.Title != "" }) {
		return rowHeight() + 1
	}
	return 2
}

// page returns the number of whole lines in view.
func (s *Sheet) page() int {
	return max(1, int((s.Size().Height-s.headerHeight()-barWidth/2)/rowHeight()))
}

// topFor returns the highest first row with which a row is still wholly in view.
func (s *Sheet) topFor(row int) int {
	room := s.page() - len(s.linesOf(row))
	for ; row > 0; row-- {
		if room -= len(s.linesOf(row - 1)); room < 0 {
			break
		}
	}
	return row
}

// settle brings the wanted row into view with some of its neighbours, and keeps the view within the rows.
func (s *Sheet) settle() {
	last := s.content.Len - 1
	if row := min(s.wanted, last); row >= 0 {
		margin := min(2, (s.page()-1)/2)
		s.top = max(min(max(s.top, s.topFor(min(row+margin, last))), row-margin), s.topFor(row))
	}
	if s.lastTop = last + 1 - s.page(); s.top+s.page() > last {
		s.lastTop = s.topFor(last) // only near the end is it worth finding which rows wrap
	}
	s.top = max(0, min(s.top, s.lastTop))
}
