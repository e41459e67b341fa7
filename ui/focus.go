package ui

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/internal/depict"
	"github.com/retescope/retescope/ui/internal/parts"
)

// A scope says how much of the network is drawn.
type scope uint8

const (
	wholeNetwork   scope = iota
	oneRule              // the rule of the selection
	followToken          // the rule that the token is in
	nextActivation       // the rule that fires next
	chosenRules          // those that the user has gathered
	oneModule            // the rules of the selection's module
)

// The scopes from nextActivation on share the last place of the pane's switch.
var scopeNames = [...]string{"All", "Rule", "Follow", "Next", "Chosen", "Module"}

var scopeCommands = [...]string{
	"Show all rules", "Show one rule", "Follow the token", "Follow the next activation", "Show the chosen rules", "Show one module",
}

const (
	moreScopes    = "More…"
	findCommand   = "Find a rule or a node…"
	chooseCommand = "Choose this rule"
)

func focusCommands() []*command {
	view := func(s scope, key fyne.KeyName, help string) *command {
		return &command{label: scopeCommands[s], apart: s == wholeNetwork, key: plain(key), help: help, enabled: loaded,
			run:     func(w *window) { w.network.setScope(s) },
			checked: func(w *window) bool { return w.network.scope == s }}
	}
	return []*command{
		view(wholeNetwork, fyne.KeyA, "Draw the whole network."),
		view(oneRule, fyne.KeyR, "Draw only the nodes of the selected rule."),
		view(followToken, fyne.KeyF, "Draw only the rule that the token is in."),
		view(nextActivation, fyne.KeyE, "Draw only the rule that is first in the conflict set."),
		view(chosenRules, fyne.KeyV, "Draw the rules that you have chosen, with what they share."),
		view(oneModule, fyne.KeyU, "Draw the module of the selected rule."),
		{label: chooseCommand, key: plain(fyne.KeyX), help: "Add the selected rule to the chosen ones, or take it out.",
			run: func(w *window) { w.network.toggle(w.network.focus) }, enabled: loaded},
		{label: findCommand, key: ctrl(fyne.KeyP), icon: theme.IconNameSearch, help: "Search the names of rules and modules, and the tests of nodes.",
			run: (*window).find, enabled: loaded},
	}
}

func (p *networkPane) tapScope(i int) {
	if scope(i) < nextActivation {
		p.setScope(scope(i))
		return
	}
	p.showScope()
	var items []*fyne.MenuItem
	for _, label := range append(slices.Clone(scopeCommands[nextActivation:]), chooseCommand, findCommand) {
		items = append(items, p.w.menus.item(p.w.command(label)))
	}
	p.w.popUp(p.w.app.Driver().AbsolutePositionForObject(p.scopes).AddXY(0, p.scopes.Size().Height), items...)
}

func (p *networkPane) showScope() {
	label := moreScopes
	if p.scope >= nextActivation {
		label = scopeNames[p.scope]
	}
	p.scopes.SetLabel(int(nextActivation), label)
	p.scopes.Choose(int(min(p.scope, nextActivation)))
}

// tracks reports whether the view goes where the token does.
func (s scope) tracks() bool { return s == wholeNetwork || s == followToken }

// toggle adds a rule to the chosen ones or takes it out, and draws them.
func (p *networkPane) toggle(rule string) {
	if i := slices.Index(p.chosen, rule); i >= 0 {
		p.chosen = slices.Delete(p.chosen, i, i+1)
	} else if rule != "" {
		p.chosen = append(p.chosen, rule)
	}
	p.rescope(chosenRules, trace.NoNode)
}

// aim returns the rules to draw, or nil for all. A narrow scope turns to another rule if it lacks the wanted node.
func (p *networkPane) aim(s *snapshot, wanted trace.NodeID) []trace.RuleID {
	net, current := s.network, p.rule(s.network)
	rule := net.Rule(depict.RuleAround(net, wanted, current))
	if next := s.agenda.Activations.At(0); p.scope == nextActivation && next.Focused && (s.moved || p.part == nil) {
		rule = net.Rule(next.Rule)
	}
	if rule == nil {
		return nil
	}
	p.focus = rule.Name
	if p.scope == wholeNetwork {
		return nil
	}
	var rules []trace.RuleID
	for _, r := range net.Rules {
		if p.scope == oneModule && r.Module == rule.Module || p.scope == chosenRules && slices.Contains(p.chosen, r.Name) {
			rules = append(rules, r.ID)
		}
	}
	if rules == nil {
		return []trace.RuleID{rule.ID}
	}
	return rules
}

// extent says what is drawn.
func (p *networkPane) extent(net *trace.Network) []parts.Phrase {
	all := count(len(net.Rules), "rule", "rules")
	switch drawn := p.part.Rules; {
	case p.scope == wholeNetwork || len(drawn) == 0:
		return []parts.Phrase{muted(count(len(net.Nodes), "node", "nodes") + " for " + all)}
	case p.scope == oneModule:
		return []parts.Phrase{{Text: drawn[0].Module}, muted(", " + number(len(drawn)) + " of " + all)}
	case p.scope == chosenRules && len(p.chosen) == 0:
		return []parts.Phrase{muted("None yet: X chooses "), {Text: drawn[0].Name}}
	case len(drawn) > 1:
		return []parts.Phrase{muted(number(len(drawn)) + " of " + all)}
	default:
		return []parts.Phrase{{Text: drawn[0].Name}, muted(", one of " + all)}
	}
}
