package ui

import (
	"cmp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/internal/depict"
	"github.com/retescope/retescope/ui/internal/look"
	"github.com/retescope/retescope/ui/internal/parts"
	"github.com/retescope/retescope/ui/internal/sheet"
)

// A finder is the dialog that searches the modules, rules and nodes of the network.
type finder struct {
	widget.Entry
	w      *window
	dialog dialog.Dialog
	sheet  *sheet.Sheet
	all    []find
	found  []find
	row    int
}

// A find is a module, a rule or a node.
type find struct {
	kind, name, where string
	rule              string // itself, or the first that it has or belongs to
	node              nodeRef
	text              string // to search, in lower case
}

const (
	moduleFind = "module"
	ruleFind   = "rule"
)

func finds(net *trace.Network) []find {
	var modules, rest []find
	for _, r := range net.Rules {
		if !slices.ContainsFunc(modules, func(f find) bool { return f.name == r.Module }) {
			modules = append(modules, find{kind: moduleFind, name: r.Module, rule: r.Name})
		}
	}
	if len(modules) == 1 {
		modules = nil
	}
	for _, r := range net.Rules {
		if rest = append(rest, find{kind: ruleFind, name: r.Name, rule: r.Name}); modules != nil {
			rest[len(rest)-1].where = "in " + r.Module
		}
	}
	for i := range net.Nodes {
		node := &net.Nodes[i]
		if names := ruleNames(net, node, 3); node.Kind != trace.Terminal && len(names) > 0 {
			kind, _, _ := depict.Describe(node)
			rest = append(rest, find{
				kind: kind, name: strings.ReplaceAll(node.Label, "\n", ", "), where: "in " + strings.Join(names, ", "),
				rule: names[0], node: nodeRef{id: node.ID, key: node.Key},
			})
		}
	}
	all := slices.Concat(modules, rest)
	for i, f := range all {
		all[i].text = strings.ToLower(f.kind + " " + f.name + " " + f.where)
	}
	return all
}

func (w *window) find() {
	if !loaded(w) {
		return
	}
	f := &finder{w: w, sheet: sheet.New(), all: finds(w.now.network)}
	f.ExtendBaseWidget(f)
	f.PlaceHolder, f.OnChanged = "Words of a name or of a test", f.search
	f.sheet.MinLines, f.sheet.OnChoose = 14, f.click
	hint := parts.NewProse(theme.SizeNameCaptionText, 1.2, muted("Enter or a click goes there. Tick rules to draw them together."))
	f.dialog = dialog.NewCustom("Find a rule or a node", "Close", parts.Ems(48, parts.Column(f.sheet, f, f.sheet, hint)), w.frame)
	f.search("")
	w.present(f.dialog)
	w.frame.Canvas().Focus(f)
}

// search lists what has every word, and first what is called just that.
func (f *finder) search(text string) {
	words, text := strings.Fields(strings.ToLower(text)), strings.TrimSpace(text)
	var exact, others []find
	for _, candidate := range f.all {
		if text != "" && strings.EqualFold(candidate.name, text) {
			exact = append(exact, candidate)
		} else if !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(candidate.text, word) }) {
			others = append(others, candidate)
		}
	}
	f.found = slices.Concat(exact, others)
	f.show(0)
}

func (f *finder) show(row int) {
	f.row = max(0, min(row, len(f.found)-1))
	f.sheet.Set(sheet.Content{Columns: []sheet.Column{{Min: 3}, {Min: 8}, {}}, Len: len(f.found), Empty: "Nothing has those words.", Row: func(i int) sheet.Row {
		found, tick, color := f.found[i], "", fyne.ThemeColorName("")
		if found.kind == ruleFind {
			if tick, color = "[ ]", look.Name; slices.Contains(f.w.network.chosen, found.rule) {
				tick = "[x]"
			}
		}
		name := sheet.Cell{{Text: cmp.Or(found.name, "no test"), Color: color}, {Text: "  " + found.where, Color: look.Muted}}
		return sheet.Row{Selected: i == f.row, Cells: []sheet.Cell{sheet.Text(tick, theme.ColorNamePrimary), sheet.Text(found.kind, look.Muted), name}}
	}}, f.row)
}

// TypedKey implements fyne.Focusable.
func (f *finder) TypedKey(e *fyne.KeyEvent) {
	switch e.Name {
	case fyne.KeyUp:
		f.show(f.row - 1)
	case fyne.KeyDown:
		f.show(f.row + 1)
	case fyne.KeyEscape:
		f.dialog.Hide()
	case fyne.KeyReturn, fyne.KeyEnter:
		if len(f.found) > 0 {
			f.visit(f.found[f.row])
		}
	default:
		f.Entry.TypedKey(e)
	}
}

func (f *finder) click(hit sheet.Hit) {
	if found := f.found[hit.Row]; hit.Cell == 0 && hit.Run == 0 && found.kind == ruleFind {
		f.w.network.toggle(found.rule)
		f.show(hit.Row)
		f.w.frame.Canvas().Focus(f)
	} else {
		f.visit(found)
	}
}

func (f *finder) visit(found find) {
	f.dialog.Hide()
	p, net := f.w.network, f.w.now.network
	rule := net.Rule(ruleNamed(net, found.rule))
	if rule == nil || len(rule.Terminals) == 0 {
		return // a reload has taken it away meanwhile
	}
	node := cmp.Or(found.node.find(net), rule.Terminals[0])
	if p.prefer(found.rule); found.kind == moduleFind {
		p.rescope(oneModule, trace.NoNode)
		return
	}
	if p.part == nil || p.part.Node(node) == nil || len(p.part.Nodes) > depict.LegibleNodes {
		p.rescope(oneRule, node)
	}
	f.w.selectPath(node, 0)
}
