package ui

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/internal/look"
	"github.com/retescope/retescope/ui/internal/parts"
	"github.com/retescope/retescope/ui/internal/sheet"
)

var classColors = map[debug.Class]fyne.ThemeColorName{
	debug.Comment: look.Muted, debug.Keyword: look.Keyword, debug.Name: look.Name,
	debug.Variable: look.Variable, debug.Number: look.Number, debug.String: look.String,
}

// A sourcePane shows one of the program's files, with the text of the step and of the selected node lit.
type sourcePane struct {
	w      *window
	tab    *tab
	sheet  *sheet.Sheet
	picker fyne.CanvasObject // of the file, when there are several
	name   *parts.Prose
	file   *debug.Source

	current  trace.Span
	selected []trace.Span
	faulty   []trace.Span
	pointed  trace.Span // by a link or a problem, until the cursor or the selection moves
	clicked  bool       // the selection is about to change by a click here, so the text must stay put
}

func newSourcePane(w *window) *sourcePane {
	p := &sourcePane{w: w, name: caption()}
	p.sheet = w.newSheet(p.choose, func(int) []*fyne.MenuItem { return []*fyne.MenuItem{w.menus.item(w.command(editCommand))} })
	pick := w.newButton("", theme.MenuDropDownIcon(), p.pickFile)
	pick.Alignment = widget.ButtonAlignTrailing
	p.picker = parts.Column(nil, container.NewStack(pick, parts.Pad(8, 0, p.name)), parts.Line())
	p.tab = &tab{"Source", parts.Column(p.sheet, p.picker, p.sheet)}
	return p
}

func (p *sourcePane) show(s *snapshot) {
	p.current, p.selected = s.moment.Span, nil
	var target trace.Span
	if s.moved {
		target = p.current
	}
	if s.moved || s.reselected {
		p.pointed = trace.Span{}
	}
	p.faulty = nil
	for _, problem := range s.problems {
		if problem.Severity == debug.Error && problem.Step <= s.status.Step {
			p.faulty = append(p.faulty, problem.Span)
		}
	}
	if !s.status.Loaded && len(p.faulty) > 0 && !slices.Contains(s.sources, p.file) {
		target = p.faulty[0]
	}
	if node := s.network.Node(s.selected); node != nil {
		for i, use := range node.Uses {
			p.selected = append(p.selected, use.Span)
			if s.reselected && !p.clicked && (i == 0 || use.Rule == p.w.network.rule(s.network)) {
				target = use.Span
			}
		}
	}
	p.clicked = p.clicked && !s.reselected
	if parts.SetVisible(p.picker, len(s.sources) > 1) {
		p.tab.body.Refresh()
	}
	p.goTo(s, target)
}

// point brings a span into view, and marks it.
func (p *sourcePane) point(span trace.Span) {
	p.pointed = span
	p.w.upper.open(p.tab)
	p.goTo(p.w.now, span)
}

// goTo shows a span. With none it stays on the same file, though a reload may have replaced that.
func (p *sourcePane) goTo(s *snapshot, span trace.Span) {
	if file := s.source(span); file != nil {
		line, _ := file.Locate(span.Start)
		p.open(s, file, line-1)
		return
	}
	var file *debug.Source
	for _, other := range s.sources {
		if file == nil || p.file != nil && other.Name == p.file.Name {
			file = other
		}
	}
	p.open(s, file, -1)
}

func (p *sourcePane) open(s *snapshot, file *debug.Source, row int) {
	if file == nil {
		p.file = nil
		p.sheet.Set(sheet.Content{}, 0)
		return
	}
	if p.file == nil || p.file.Name != file.Name {
		row = max(row, 0)
	}
	p.file = file
	p.name.Set(parts.Phrase{Text: filepath.Base(file.Name)}, muted(fmt.Sprintf("  file %d of %d", slices.Index(s.sources, file)+1, len(s.sources))))
	gutter := sheet.Column{Right: true, Min: len(strconv.Itoa(file.Lines())) + 1}
	p.sheet.Set(sheet.Content{Columns: []sheet.Column{gutter, {}}, Len: file.Lines(), Row: p.row}, row)
}

func (p *sourcePane) row(i int) sheet.Row {
	row := sheet.Row{Wrap: true}
	var sign, text sheet.Cell
	for _, piece := range p.file.Line(i + 1) {
		run := sheet.Run{Text: piece.Text, Color: classColors[piece.Class]}
		if overlaps(piece.Span, p.selected...) {
			run.Back, row.Barred = theme.ColorNameSelection, true
		}
		if overlaps(piece.Span, p.current) {
			run.Back = look.Current
			if piece.Span.Start <= p.current.Start {
				sign = pointer
			}
		}
		if overlaps(piece.Span, p.pointed) {
			run.Back, run.Underlined, row.Barred = look.Current, true, true
		}
		if overlaps(piece.Span, p.faulty...) {
			run.Back, sign = look.Went, sheet.Text("!", theme.ColorNameError)
		}
		text = append(text, run)
	}
	row.Cells = []sheet.Cell{slices.Concat(sign, sheet.Text(strconv.Itoa(i+1), theme.ColorNameDisabled)), text}
	return row
}

func overlaps(a trace.Span, others ...trace.Span) bool {
	return slices.ContainsFunc(others, func(b trace.Span) bool { return a.File == b.File && a.Start < b.End && b.Start < a.End })
}

// choose selects the node of the clicked text, or else of its line. Further clicks go through the others there.
func (p *sourcePane) choose(hit sheet.Hit) {
	pieces := p.file.Line(hit.Row + 1)
	if len(pieces) == 0 {
		return
	}
	var nodes []trace.NodeID
	if hit.Cell == 1 && hit.Run >= 0 {
		nodes = p.w.runner.session.NodesAt(pieces[hit.Run].Span)
	}
	if len(nodes) == 0 {
		whole := pieces[0].Span
		whole.End = pieces[len(pieces)-1].Span.End
		nodes = p.w.runner.session.NodesAt(whole)
	}
	if len(nodes) > 0 {
		next := nodes[(slices.Index(nodes, p.w.now.selected)+1)%len(nodes)]
		p.clicked = next != p.w.now.selected
		p.w.selectNode(next)
	}
}

func (p *sourcePane) pickFile() {
	var items []*fyne.MenuItem
	for _, file := range p.w.now.sources {
		item := fyne.NewMenuItem(filepath.Base(file.Name), func() { p.goTo(p.w.now, trace.Span{File: file.File}) })
		item.Checked = file == p.file
		items = append(items, item)
	}
	p.w.popUp(p.w.app.Driver().AbsolutePositionForObject(p.sheet), items...)
}
