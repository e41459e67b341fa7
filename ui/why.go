package ui

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/internal/depict"
	"github.com/retescope/retescope/ui/internal/look"
	"github.com/retescope/retescope/ui/internal/parts"
	"github.com/retescope/retescope/ui/internal/sheet"
)

// A whyPane answers a question at the cursor, and again whenever that moves.
type whyPane struct {
	w     *window
	tab   *tab
	sheet *sheet.Sheet

	inquiry inquiry
	trail   []visit // what Back returns to, oldest first
	shown   answer
	caret   int // the row that Return opens or closes
}

// A visit is an inquiry at a cursor position.
type visit struct {
	inquiry
	at trace.Step
}

const mostVisits = 100

func newWhyPane(w *window) *whyPane {
	p := &whyPane{w: w}
	p.sheet = w.newSheet(p.choose, func(int) []*fyne.MenuItem {
		return []*fyne.MenuItem{w.copyItem("Copy the answer", p.text())}
	})
	p.sheet.MinLines = 9
	p.sheet.OnKey = p.typedKey
	p.tab = &tab{"Why", p.sheet}
	return p
}

func whyCommands() []*command {
	return []*command{
		{label: "Why does the rule not fire?", key: plain(fyne.KeyW), enabled: loaded, run: (*window).askAboutRule,
			help: "Explain the selected rule, or else the rules that have not fired."},
		{label: "Why is the fact here, or gone?", key: plain(fyne.KeyY), enabled: loaded, run: (*window).askAboutFact,
			help: "Trace the selected fact back to the initial facts."},
		{label: "Why is a fact missing?…", key: ctrl(fyne.KeyY).shifted(), enabled: loaded, run: func(w *window) { w.why.askForFact() },
			help: "Type any fact, and see what could assert it, or what removed it."},
		{label: "Why does this one fire first?", key: plain(fyne.KeyO), enabled: loaded,
			run:  func(w *window) { w.askWhyFirst(w.selection.activation) },
			help: "Compare the selected activation, or the first, with its closest rival."},
		{label: "Return to the last answer", key: ctrl(fyne.KeyLeftBracket), run: func(w *window) { w.why.back() },
			enabled: func(w *window) bool { return len(w.why.trail) > 0 }, help: "Go back from a link, to where the cursor was then."},
	}
}

// wanted returns what the next snapshot has to answer, or nil.
func (p *whyPane) wanted() *inquiry {
	if !p.w.lower.shows(p.tab) || p.w.runner.slow {
		return nil
	}
	return new(p.inquiry)
}

func (p *whyPane) remember() {
	if p.w.lower.shows(p.tab) {
		p.trail = append(p.trail[max(0, len(p.trail)-mostVisits):], visit{p.inquiry, p.w.now.status.Step})
	}
}

func (p *whyPane) ask(q question) { p.pursue(inquiry{question: q}) }

func (p *whyPane) pursue(q inquiry) {
	if q.question != p.inquiry.question {
		p.remember()
	}
	p.inquiry = q
	p.w.pause()
	p.w.lower.open(p.tab)
	p.w.look()
}

func (p *whyPane) back() {
	if len(p.trail) == 0 {
		return
	}
	last := p.trail[len(p.trail)-1]
	p.inquiry, p.trail = last.inquiry, p.trail[:len(p.trail)-1]
	p.w.lower.open(p.tab)
	p.w.seek(last.at)
}

// explain shows the answer to any question, which is asked off the UI goroutine.
func (w *window) explain(title string, ask func(context.Context, *debug.Session) (debug.Explanation, error)) {
	w.why.pursue(inquiry{question: question{title: title}, custom: ask})
}

func (w *window) askWhyNot(rule string) { w.why.ask(question{rule: rule}) }

func (w *window) askWhyNotRule(id trace.RuleID) {
	if rule := w.now.network.Rule(id); rule != nil {
		w.askWhyNot(rule.Module + "::" + rule.Name)
	}
}

func (w *window) askWhy(fact debug.Fact) {
	w.why.ask(question{fact: depict.FactNumber(fact), step: fact.Step})
}

// askWhyFirst compares an activation with the selected one, if that is another.
func (w *window) askWhyFirst(activation trace.Step) {
	q := question{order: true, pair: [2]trace.Step{activation}}
	if w.selection.activation != activation {
		q.pair[1] = w.selection.activation
	}
	w.why.ask(q)
}

func (w *window) askAboutRule() {
	node := w.now.network.Node(w.now.selected)
	if node == nil || len(node.Uses) == 0 {
		w.why.ask(question{})
		return
	}
	rule := firstRule(node)
	for _, use := range node.Uses {
		if r := w.now.network.Rule(use.Rule); r != nil && r.Name == w.rules.open {
			rule = use.Rule
		}
	}
	w.askWhyNotRule(rule)
}

func (w *window) askAboutFact() {
	if w.selection.fact.Step == 0 {
		w.why.askForFact()
	} else {
		w.askWhy(w.selection.fact)
	}
}

func (p *whyPane) askForFact() {
	entry := parts.NewEntry("f-1", p.w.entryKey)
	entry.TextStyle.Monospace = true
	note := parts.NewProse(theme.SizeNameText, 2, muted("Give its number, or write it as the program does. It may be there, gone, or never asserted."))
	d := dialog.NewCustomConfirm("Ask about a fact", "Ask", "Cancel", parts.Ems(42, container.NewVBox(entry, note)), func(confirmed bool) {
		if text := strings.TrimSpace(entry.Text); confirmed && text != "" {
			p.ask(question{fact: text})
		}
	}, p.w.frame)
	entry.OnSubmitted = func(string) { d.Confirm() }
	p.w.present(d)
	p.w.frame.Canvas().Focus(entry)
}

func (p *whyPane) show(s *snapshot) {
	if !s.status.Loaded {
		p.inquiry, p.trail = inquiry{}, nil // they were about another program
	}
	top := reveal(s.answer.question != p.shown.question || len(p.shown.lines) == 0, 0)
	p.shown = s.answer
	content := sheet.Content{Columns: []sheet.Column{{}}, Empty: "Pause to see the answer.", Row: p.row}
	if len(p.shown.lines) > 0 {
		content.Len = 1 + len(p.shown.lines)
	}
	p.sheet.Set(content, top)
}

// A row is the question, or else a line of the answer. Its first run is the way back, or the sign that opens the line.
func (p *whyPane) row(i int) sheet.Row {
	if i == 0 {
		cell := sheet.Cell{{}, {Text: "  " + p.shown.String()}, {Text: "  at step " + number(int(p.w.now.status.Step)), Color: look.Muted}}
		if len(p.trail) > 0 {
			cell[0] = linkRun("◀ back")
		}
		return sheet.Row{Cells: []sheet.Cell{cell}, Tint: look.Chrome}
	}
	l, sign := p.shown.lines[i-1], "  "
	if l.open {
		sign = "▼ "
	} else if l.folder {
		sign = "▶ "
	}
	const deepest = 12 // beyond which the text would have no room
	lead := sheet.Run{Text: strings.Repeat("  ", min(l.depth, deepest)) + sign, Color: look.Muted}
	return sheet.Row{Wrap: true, Cells: []sheet.Cell{append(sheet.Cell{lead}, linkedCell(l.text)...)}}
}

func (p *whyPane) text() string {
	var text strings.Builder
	for _, l := range p.shown.lines {
		text.WriteString(strings.Repeat("  ", l.depth) + l.text.String() + "\n")
	}
	return text.String()
}

func (p *whyPane) choose(hit sheet.Hit) {
	switch p.caret = hit.Row; {
	case hit.Run < 0:
	case hit.Row == 0 && hit.Run == 0:
		p.back()
	case hit.Row == 0:
	case hit.Run > 0 && p.shown.lines[hit.Row-1].text[hit.Run-1].Link != debug.Link{}:
		p.w.follow(p.shown.lines[hit.Row-1].text[hit.Run-1])
	default:
		p.toggle(hit.Row)
	}
}

func (p *whyPane) typedKey(e *fyne.KeyEvent) {
	if e.Name == fyne.KeyReturn {
		p.toggle(p.caret)
	} else {
		p.w.typedKey(e)
	}
}

func (p *whyPane) toggle(row int) {
	if row < 1 || row > len(p.shown.lines) || !p.shown.lines[row-1].folder {
		return
	}
	path := p.shown.lines[row-1].path
	toggled := map[string]bool{}
	maps.Copy(toggled, p.inquiry.toggled)
	toggled[path], p.inquiry.toggled = !toggled[path], toggled
	p.w.look()
}

func linkRun(text string) sheet.Run { return sheet.Run{Text: text, Color: look.Name, Underlined: true} }

// withOffer ends a cell with a link that asks a question.
func withOffer(cell sheet.Cell, text string) sheet.Cell {
	return append(cell, sheet.Run{Text: "  "}, sheet.Run{Text: strings.ReplaceAll(text, " ", "\u00a0"), Color: look.Muted, Underlined: true})
}

// tookOffer reports whether a click was on the link that ends a row.
func tookOffer(s *sheet.Sheet, hit sheet.Hit) bool {
	cells := s.Content().Row(hit.Row).Cells
	last := cells[len(cells)-1]
	return hit.Cell == len(cells)-1 && hit.Run >= 0 && hit.Run == len(last)-1 && last[hit.Run].Underlined
}

// linkedCell has a run for each phrase.
func linkedCell(s debug.Sentence) sheet.Cell {
	cell := make(sheet.Cell, len(s))
	for i, p := range s {
		if cell[i].Text = p.Text; p.Link != (debug.Link{}) {
			cell[i] = linkRun(p.Text)
		} else if p.Code {
			cell[i].Color = look.Keyword
		}
	}
	return cell
}

// follow explains the fact or the rule that a phrase refers to, or goes to its step or its source.
func (w *window) follow(p debug.Phrase) {
	switch link := p.Link; {
	case link.Fact != 0:
		number, _, _ := strings.Cut(p.Text, " ")
		w.why.ask(question{fact: number, step: link.Fact})
	case link.Rule != 0:
		w.askWhyNotRule(link.Rule)
	case link.Step != 0:
		w.why.remember()
		w.seek(link.Step)
	case link.Span.File != 0:
		w.source.point(link.Span)
	}
}

// endItem is a menu item that goes to the step which ended what another began.
func (w *window) endItem(label string, made trace.Step) *fyne.MenuItem {
	return fyne.NewMenuItem(label, func() {
		w.pause()
		w.do(job{move: true, do: func(ctx context.Context, s *debug.Session) error {
			end, err := s.EndOf(ctx, made)
			if err != nil {
				return err
			} else if end == 0 {
				return errors.New("that has not happened, as far as the program has run")
			}
			return s.Seek(ctx, end)
		}})
	})
}

// whyNotItems offers to explain the first rules that use a node.
func (w *window) whyNotItems(id trace.NodeID) (items []*fyne.MenuItem) {
	const most = 4
	net := w.now.network
	if node := net.Node(id); node != nil {
		for _, rule := range net.Rules {
			if len(items) < most && slices.ContainsFunc(node.Uses, func(u trace.Use) bool { return u.Rule == rule.ID }) {
				items = append(items, fyne.NewMenuItem("Why does "+rule.Name+" not fire?", func() { w.askWhyNotRule(rule.ID) }))
			}
		}
	}
	return items
}
