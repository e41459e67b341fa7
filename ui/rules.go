package ui

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/internal/look"
	"github.com/retescope/retescope/ui/internal/sheet"
)

// A rulesPane lists the rules. The one that was last chosen shows how far each of its conditions matches.
type rulesPane struct {
	w     *window
	tab   *tab
	sheet *sheet.Sheet
	lines []ruleLine
	open  string // the name of the rule whose conditions are listed
}

// A ruleLine is a rule, or one of its conditions, or the counts of that.
type ruleLine struct {
	rule      *debug.Rule
	condition *debug.Condition
	counts    bool
	culprit   bool // it is the first condition with no match
}

func newRulesPane(w *window) *rulesPane {
	p := &rulesPane{w: w}
	p.sheet = w.newSheet(p.choose, func(row int) []*fyne.MenuItem {
		if l := p.lines[row]; l.condition != nil {
			return w.breakpointItems(l.condition.Node)
		} else if rule := w.now.network.Rule(l.rule.ID); rule != nil && len(rule.Terminals) > 0 {
			return w.breakpointItems(rule.Terminals[0])
		}
		return nil
	})
	p.tab = &tab{"Rules", p.sheet}
	return p
}

func (p *rulesPane) show(s *snapshot) {
	p.w.upper.setCount(p.tab, len(s.network.Rules))
	if node := s.network.Node(s.selected); s.reselected && node != nil {
		uses := func(u trace.Use) bool { return u.Rule == ruleNamed(s.network, p.open) }
		if rule := s.network.Rule(firstRule(node)); rule != nil && !slices.ContainsFunc(node.Uses, uses) {
			p.open = rule.Name
		}
	}
	p.lines = nil
	row, modules := -1, false
	for i := range s.rules {
		rule := &s.rules[i]
		modules = modules || rule.Module != s.rules[0].Module
		if s.moved && rule.ID == s.moment.Rule || s.reselected && rule.Name == p.open {
			row = len(p.lines)
		}
		p.lines = append(p.lines, ruleLine{rule: rule})
		if rule.Name == p.open {
			for j := range rule.Conditions {
				c := &rule.Conditions[j]
				culprit := c.Beta == 0 && (j == 0 || rule.Conditions[j-1].Beta != 0 || rule.Conditions[j-1].Branch != c.Branch)
				p.lines = append(p.lines, ruleLine{rule: rule, condition: c}, ruleLine{rule, c, true, culprit})
			}
		}
	}
	p.sheet.Set(sheet.Content{Columns: []sheet.Column{markColumn, {}}, Len: len(p.lines), Empty: "No rules.", Row: func(i int) sheet.Row {
		if l := p.lines[i]; l.condition != nil {
			return conditionRow(s, l)
		}
		return ruleRow(s, p.lines[i].rule, modules)
	}}, row)
}

func ruleRow(s *snapshot, rule *debug.Rule, withModule bool) sheet.Row {
	var text sheet.Cell
	if withModule {
		text = sheet.Text(rule.Module+"::", look.Muted)
	}
	text = append(text, sheet.Run{Text: rule.Name, Color: look.Name})
	if rule.Waiting > 0 {
		text = append(text, sheet.Run{Text: "  " + number(rule.Waiting) + " waiting", Color: theme.ColorNameSuccess})
	}
	if rule.Fired > 0 {
		text = append(text, sheet.Run{Text: "  " + number(rule.Fired) + " fired", Color: look.Muted})
	}
	row := sheet.Row{Wrap: true, Cells: []sheet.Cell{nil, withOffer(text, "why not?")}}
	if rule.ID == s.moment.Rule {
		row.Cells[0], row.Tint = pointer, look.Current
	}
	if described := s.network.Rule(rule.ID); described != nil {
		row.Selected = slices.Contains(described.Terminals, s.selected)
	}
	return row
}

func conditionRow(s *snapshot, l ruleLine) sheet.Row {
	c := l.condition
	text := sheet.Text("  "+strings.Join(strings.Fields(c.Text), " "), "")
	if l.counts {
		text = sheet.Text("    "+count(c.Alpha, "fact fits, ", "facts fit, "), look.Muted)
		switch {
		case l.culprit:
			text = append(text, sheet.Run{Text: "matching stops here", Color: theme.ColorNameError})
		case c.Beta == debug.NotKept:
			text = append(text, sheet.Run{Text: "matches not kept", Color: look.Muted})
		default:
			text = append(text, sheet.Run{Text: count(c.Beta, "match", "matches") + " so far", Color: look.Muted})
		}
	}
	return sheet.Row{Wrap: true, Cells: []sheet.Cell{nil, text}, Selected: s.selected != trace.NoNode && c.Node == s.selected}
}

func (p *rulesPane) choose(hit sheet.Hit) {
	l := p.lines[hit.Row]
	if tookOffer(p.sheet, hit) {
		p.w.askWhyNotRule(l.rule.ID)
	}
	p.open = l.rule.Name
	p.w.network.prefer(l.rule.Name)
	if l.condition != nil {
		p.w.selectPath(l.condition.Node, 0)
	} else if rule := p.w.now.network.Rule(l.rule.ID); rule != nil && len(rule.Terminals) > 0 {
		p.w.selectPath(rule.Terminals[0], 0)
	}
}
