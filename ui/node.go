package ui

import (
	"cmp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/internal/depict"
	"github.com/retescope/retescope/ui/internal/look"
	"github.com/retescope/retescope/ui/internal/parts"
	"github.com/retescope/retescope/ui/internal/sheet"
)

// maxValue is the width at which a variable's value is cut short.
const maxValue = 22

// A nodePane shows the test and the memories of the selected node, or else of the token's.
type nodePane struct {
	w        *window
	content  fyne.CanvasObject
	heading  *parts.Prose
	test     *parts.Prose
	release  *pushButton
	filter   *parts.Entry
	body     *fyne.Container
	stack    *fyne.Container
	memories []*memoryView
	node     trace.NodeID
}

// A memoryView is one memory under its title.
type memoryView struct {
	content fyne.CanvasObject
	title   *parts.Prose
	sheet   *sheet.Sheet
	id      tableID
	order   sorting
	table   table
	clicked bool // the selection is about to change by a click here, so the rows must stay put
}

func newNodePane(w *window) *nodePane {
	p := &nodePane{w: w, heading: caption(), test: parts.NewProse(theme.SizeNameText, 2.8)}
	p.release = w.newButton("", theme.CancelIcon(), func() { w.choose(selection{}) })
	p.stack = container.New(sharedHeights{p})
	p.filter = parts.NewEntry("Filter these memories", w.entryKey)
	p.filter.OnChanged = func(string) { w.look() }
	p.filter.OnSubmitted = func(string) { w.frame.Canvas().Unfocus() }
	p.filter.Hide()
	p.body = parts.Column(p.stack, parts.Pad(8, 0, p.test), p.filter, p.stack)
	p.content = parts.Pane(nil, parts.Pad(8, 0, p.heading), p.body, w.button(filterCommand, ""), p.release)
	return p
}

// toggleFilter brings out the filter, or empties it and puts it away.
func (p *nodePane) toggleFilter() {
	parts.SetVisible(p.filter, !p.filter.Visible())
	parts.Relayout(p.body)
	if p.filter.Visible() {
		p.w.frame.Canvas().Focus(p.filter)
	} else {
		p.w.frame.Canvas().Unfocus()
		p.filter.SetText("")
	}
}

func (p *nodePane) addMemory() {
	m := &memoryView{title: parts.NewProse(theme.SizeNameCaptionText, 1.2)}
	m.sheet = p.w.newSheet(func(hit sheet.Hit) {
		m.clicked = true
		p.w.selectFact(m.factAt(hit))
	}, func(row int) []*fyne.MenuItem {
		made := m.table.Rows.At(row).Step
		return []*fyne.MenuItem{p.w.seekItem("Go to where it arrived", made), p.w.endItem("Go to where it leaves", made),
			p.w.sortItem("Sort by facts", m.id, len(m.table.Columns)+1)}
	})
	m.sheet.OnHeader = func(column int) { p.w.sortBy(m.id, column) }
	m.content = parts.Column(m.sheet, parts.Line(), parts.On(look.Chrome, 0, parts.Pad(8, 0, m.title)), m.sheet)
	p.memories = append(p.memories, m)
	p.stack.Add(m.content)
}

func (p *nodePane) show(s *snapshot) {
	p.describe(s)
	if parts.SetVisible(p.release, s.selected != trace.NoNode) {
		p.content.Refresh()
	}
	for len(p.memories) < len(s.memories) {
		p.addMemory()
	}
	for i, m := range p.memories {
		if m.table = (table{}); i < len(s.memories) {
			m.table = s.memories[i]
		}
		parts.SetVisible(m.content, i < len(s.memories))
		m.id = tableID{s.inspected, i}
		m.show(s, p.node != s.inspected)
	}
	p.node = s.inspected
	parts.Relayout(p.stack)
}

func (p *nodePane) describe(s *snapshot) {
	node := s.network.Node(s.inspected)
	if node == nil {
		p.heading.Set(parts.Phrase{Text: "Node", Bold: true})
		p.test.Set()
		return
	}
	name, role, test := depict.Describe(node)
	how := "  following the token"
	if s.selected != trace.NoNode {
		how = "  selected"
	}
	if names := ruleNames(s.network, node, 3); node.Kind != trace.Terminal && node.Kind != trace.Schema && len(names) > 0 {
		how += " · in " + strings.Join(names, ", ")
	}
	p.heading.Set(parts.Phrase{Text: name, Bold: true}, muted(how))
	p.test.Set(muted(role), parts.Phrase{Text: test, Code: true, Color: look.Name})
}

func (m *memoryView) show(s *snapshot, another bool) {
	t := m.table
	size := number(t.Size)
	if t.Absence != "" && t.Size == 0 {
		size = "not kept"
	}
	empty, order := "Empty.", s.tables.sortings[m.id]
	if s.tables.filter != "" && t.Absence == "" {
		size, empty = size+" with the filter", "No row passes the filter."
	}
	m.title.Set(parts.Phrase{Text: t.Title, Bold: true}, muted(" · "+size))
	columns := []sheet.Column{markColumn}
	for i, name := range t.Columns {
		column := sheet.Column{Title: name + order.sign(i+1), Max: maxValue}
		if name == "dual" {
			column.Max *= 2
		}
		columns = append(columns, column)
	}
	columns = append(columns, sheet.Column{})
	if len(t.Columns) > 0 || order.column > 0 {
		columns[len(columns)-1].Title = "facts" + order.sign(len(t.Columns)+1)
	}
	row := reveal(s.moved, t.marked)
	if m.order != order {
		m.order, row = order, 0
	}
	if another {
		row = max(t.marked, 0)
		m.sheet.Set(sheet.Content{}, -1) // forgets the widths of the other node's columns
	}
	if (another || s.reselected) && t.holding >= 0 && !m.clicked {
		row = t.holding
	}
	m.clicked = m.clicked && !s.reselected
	m.sheet.Set(sheet.Content{Columns: columns, Len: t.Rows.Len(), Empty: cmp.Or(t.Absence, empty), Row: func(i int) sheet.Row {
		r := t.Rows.At(i)
		row := markedRow(r.Mark)
		for j := range t.Columns {
			row.Cells = append(row.Cells, nil)
			if j < len(r.Cells) {
				row.Cells[j+1] = sheet.Text(r.Cells[j], look.Variable)
			}
		}
		note := sheet.Run{Text: "  " + r.Note, Color: theme.ColorNameWarning}
		row.Cells = append(row.Cells, append(factsCell(r.Facts, s.selection.fact), note))
		row.Selected = s.selection.holds(r.Facts)
		row.Wrap = row.Selected
		return row
	}}, row)
}

// factAt returns the clicked fact, or else the last of its row.
func (m *memoryView) factAt(hit sheet.Hit) debug.Fact {
	facts := m.table.Rows.At(hit.Row).Facts
	if hit.Cell == len(m.sheet.Content().Columns)-1 && hit.Run >= 0 && hit.Run < len(facts) {
		return facts[hit.Run]
	}
	for _, fact := range slices.Backward(facts) {
		if fact.Step != 0 {
			return fact
		}
	}
	return debug.Fact{}
}

// sharedHeights gives the memories equal heights, so that they keep still while
// stepping, except that those with room to spare lend it to those that lack it.
type sharedHeights struct{ pane *nodePane }

func (sharedHeights) MinSize([]fyne.CanvasObject) fyne.Size {
	return fyne.NewSize(12*theme.TextSize(), 10*theme.TextSize())
}

func (l sharedHeights) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	shown := slices.DeleteFunc(slices.Clone(l.pane.memories), func(m *memoryView) bool { return !m.content.Visible() })
	share := size.Height / float32(max(1, len(shown)))
	excess := func(m *memoryView) float32 { return 1 + m.title.MinSize().Height + m.sheet.FullHeight() - share }
	var lacking, spare float32
	for _, m := range shown {
		lacking, spare = lacking+max(0, excess(m)), spare+max(0, -excess(m))
	}
	var y float32
	for _, m := range shown {
		height := share
		if e := excess(m); e > 0 {
			height += e * min(1, spare/lacking)
		} else if e < 0 {
			height += e * min(1, lacking/spare)
		}
		m.content.Move(fyne.NewPos(0, float32(int(y))))
		m.content.Resize(fyne.NewSize(size.Width, float32(int(y+height)-int(y))))
		y += height
	}
}
