package ui

import (
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/layout"
	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/internal/depict"
	"github.com/retescope/retescope/ui/internal/netview"
	"github.com/retescope/retescope/ui/internal/parts"
)

const (
	stepTravel = 250 * time.Millisecond
	slowTravel = 900 * time.Millisecond
)

// A networkPane draws the network, or one rule's part of it, with the token on its way.
type networkPane struct {
	w       *window
	content fyne.CanvasObject
	view    *netview.View
	scopes  *parts.Segments
	note    *parts.Prose

	scope  scope
	chosen []string       // the names of the chosen rules
	drawn  []string       // and of those in part, unless that is the whole
	board  preference     // for memories beside their nodes
	focus  string         // the name of the rule that a narrow scope draws
	whole  *trace.Network // nil until a program has been loaded
	part   *trace.Network // what is drawn
	news   string         // of the latest reload, until the cursor moves on
	fresh  bool           // the next snapshot is that reload's
}

func newNetworkPane(w *window) *networkPane {
	p := &networkPane{w: w, view: netview.New(), note: caption(), scopes: parts.NewSegments(parts.Switch, append(scopeNames[:nextActivation:nextActivation], moreScopes)...)}
	p.scopes.OnTap = p.tapScope
	p.view.OnSelect, p.view.OnMenu = w.selectNode, p.menu
	p.view.OnKey = func(e *fyne.KeyEvent) {
		if e.Name != fyne.KeyEqual && e.Name != fyne.KeyMinus { // with the focus, the view zooms by itself
			w.typedKey(e)
		}
	}
	p.view.OnPlaced = func(err error) {
		if err != nil {
			w.banner.warn("The network could not be laid out.\n" + err.Error())
		}
	}
	p.content = parts.Pane(title("Network"), p.note, p.view,
		p.scopes, w.button(findCommand, ""), w.button(zoomOutCommand, ""), w.button(zoomInCommand, ""), w.button(fitCommand, ""))
	return p
}

func (p *networkPane) reset() {
	p.scope, p.focus, p.whole, p.part, p.news = wholeNetwork, "", nil, nil, ""
	p.chosen = nil
	p.view.SetNetwork(nil)
}

func (p *networkPane) reloaded(succeeded bool, changed int) {
	p.news, p.fresh = "", succeeded
	if succeeded {
		p.news = "Reloaded"
		if changed > 0 {
			p.news += ": " + count(changed, "new node", "new nodes")
		}
	}
}

func (p *networkPane) setScope(s scope) { p.rescope(s, p.w.now.inspected) }

func (p *networkPane) rescope(s scope, around trace.NodeID) {
	p.scope, p.part = s, nil
	p.draw(p.w.now, around)
	p.w.showControls()
}

// prefer makes a rule the one that a narrow scope draws.
func (p *networkPane) prefer(rule string) { p.focus = rule }

// rule returns the rule that a narrow scope draws, or 0.
func (p *networkPane) rule(net *trace.Network) trace.RuleID { return ruleNamed(net, p.focus) }

func (p *networkPane) show(s *snapshot) {
	if p.whole == nil && len(s.network.Nodes) > depict.LegibleNodes {
		p.scope = followToken
	}
	if s.moved && !p.fresh {
		p.news = ""
	}
	p.fresh = false
	wanted := trace.NoNode
	switch {
	case s.reselected && s.selected != trace.NoNode:
		wanted = s.selected
	case s.moved && p.scope.tracks() && p.w.player.gait != running:
		wanted = s.active
	}
	p.draw(s, wanted)
	if wanted != trace.NoNode {
		p.view.Reveal(wanted)
	}
}

// draw shows a snapshot.
func (p *networkPane) draw(s *snapshot, wanted trace.NodeID) {
	p.showScope()
	if !s.status.Loaded {
		p.note.Set()
		return
	}
	rules := p.aim(s, wanted)
	var names []string
	for _, id := range rules {
		names = append(names, s.network.Rule(id).Name)
	}
	if turned := p.part == nil || !slices.Equal(names, p.drawn); turned || p.whole != s.network {
		p.whole, p.part, p.drawn = s.network, s.network, names
		if rules != nil {
			p.part = s.network.Focus(rules...)
		}
		p.view.SetBlackboard(p.onBoard())
		p.view.SetNetwork(p.part)
		if turned {
			p.view.Fit()
		}
	}
	p.chalk(s)
	p.annotate(s)

	o := overlay(s, p.part)
	o.Heat, o.Breakpoints = p.w.profile.heat(), brokenNodes(s.breakpoints)
	switch {
	case !s.advanced || p.w.player.gait == running:
		p.view.SetOverlay(o)
	case p.w.player.gait == playing:
		p.view.Animate(o, min(p.w.player.interval()*6/10, slowTravel))
	default:
		p.view.Animate(o, stepTravel)
	}
}

func (p *networkPane) annotate(s *snapshot) {
	if p.news != "" {
		p.note.Set(parts.Phrase{Text: p.news, Color: theme.ColorNameSuccess, Bold: true})
	} else {
		p.note.Set(p.extent(s.network)...)
	}
}

func overlay(s *snapshot, part *trace.Network) layout.Overlay {
	o := depict.Overlay(&s.moment, s.counts, part)
	o.Selected, o.Lit, o.Changed = s.selected, s.lit, s.changed
	o.Memories = s.slates
	if o.Lit == nil {
		o.Lit = s.acting
	}
	if s.selection.fact.Step == 0 {
		o.Lit = depict.Lit(o.Lit, part)
	}
	return o
}

// menu offers to draw alone each of the first rules that use a node.
func (p *networkPane) menu(id trace.NodeID, at fyne.Position) {
	const most = 12
	items := append(p.w.whyNotItems(id), p.w.breakpointItems(id)...)
	net := p.w.now.network
	for _, name := range ruleNames(net, net.Node(id), most) {
		items = append(items, fyne.NewMenuItem("Show only "+name, func() {
			p.prefer(name)
			p.rescope(oneRule, id)
		}))
	}
	if names := ruleNames(net, net.Node(id), 2); len(names) == 1 {
		choose := fyne.NewMenuItem("Choose "+names[0], func() { p.toggle(names[0]) })
		choose.Checked = slices.Contains(p.chosen, names[0])
		items = append(items, choose)
	}
	if p.scope != wholeNetwork {
		items = append(items, fyne.NewMenuItem("Show all rules", func() { p.setScope(wholeNetwork) }))
	}
	p.w.popUp(at, append(items, p.w.menus.item(p.w.command(fitCommand)))...)
}

// ruleNames returns the names of the first rules that use a node, which may be nil.
func ruleNames(net *trace.Network, node *trace.Node, most int) (names []string) {
	if node == nil {
		return nil
	}
	for _, use := range node.Uses {
		if rule := net.Rule(use.Rule); rule != nil && len(names) < most && !slices.Contains(names, rule.Name) {
			names = append(names, rule.Name)
		}
	}
	return names
}
