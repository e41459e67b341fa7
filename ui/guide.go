package ui

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/internal/depict"
	"github.com/retescope/retescope/ui/internal/look"
	"github.com/retescope/retescope/ui/internal/parts"
)

const (
	// numberedStops is the most stops that each get a button.
	numberedStops = 12
	// mostGuideLines bounds the room that a lesson's text takes from the panes.
	mostGuideLines = 6
)

// A guide is the bar that walks through the stops of a lesson.
type guide struct {
	w             *window
	content       *fyne.Container
	bar, tools    *fyne.Container
	heading, text *parts.Prose
	numbers       *parts.Segments
	numbersPlace  *fyne.Container
	buttons       map[string]*pushButton // by the label of their command

	lesson *debug.Lesson // nil if the program has none
	stop   int
	shut   bool // the user has put the bar away

	opening bool          // no program has been shown since the last was opened
	earlier *debug.Lesson // of the built-in example that was open before this program
	visits  int           // counts them, so that one can tell that it was overtaken
	arrival arrival
}

// An arrival is where the latest visit left the session. The zero arrival is nowhere.
type arrival struct {
	lesson  *debug.Lesson
	step    trace.Step
	matcher debug.Matcher
	pane    *tab // that the stop shows, or nil
}

func newGuide(w *window) *guide {
	g := &guide{
		w: w, heading: parts.NewProse(theme.SizeNameSubHeadingText, 1), text: parts.NewProse(theme.SizeNameSubHeadingText, 1),
		numbersPlace: container.NewStack(), buttons: map[string]*pushButton{},
	}
	button := func(label, text string) fyne.CanvasObject {
		g.buttons[label] = w.button(label, text)
		return g.buttons[label]
	}
	g.tools = container.NewHBox(
		button(returnCommand, returnCommand), button(previousStopCommand, ""), g.numbersPlace, button(nextStopCommand, "Next (N)"),
		parts.Pad(6, 6, parts.Line()), button(editCommand, "Edit a copy"), button(presentCommand, "Present"), button(guideCommand, ""))
	g.buttons[nextStopCommand].Importance = widget.HighImportance
	g.buttons[nextStopCommand].IconPlacement = widget.ButtonIconTrailingText
	g.bar = container.NewBorder(nil, nil, nil, g.tools, g.heading)
	g.content = parts.Column(nil, parts.On(look.Lesson, 0, parts.Pad(14, 4, parts.Column(nil, g.bar, container.New(g, g.text)))), parts.Line())
	g.content.Hide()
	return g
}

// MinSize gives the text the lines that the lesson's longest needs, so that the panes keep still between stops.
func (g *guide) MinSize([]fyne.CanvasObject) fyne.Size {
	longest := 0
	if g.lesson != nil {
		for _, stop := range g.lesson.Stops {
			longest = max(longest, len(stop.Text.String()))
		}
	}
	const letterWidth = 0.52 // of the size of text, with some to spare for the ends of lines
	lines := 1 + int(float32(longest)*letterWidth*theme.Size(theme.SizeNameSubHeadingText)/max(g.w.frame.Canvas().Size().Width-40, 1))
	return fyne.NewSize(1, g.text.MinSize().Height*float32(min(lines, mostGuideLines)))
}

// Layout implements fyne.Layout, for the text.
func (g *guide) Layout(_ []fyne.CanvasObject, size fyne.Size) { g.text.Resize(size) }

// reset is called before another program takes the place of the open one.
func (g *guide) reset() {
	if g.earlier = nil; g.w.program.example {
		g.earlier = g.lesson
	}
	g.opening, g.shut, g.arrival = true, false, arrival{}
	g.w.foldLower(false)
}

func (g *guide) show(s *snapshot) {
	before := g.lesson
	if g.lesson = s.lesson; g.lesson != before && g.lesson != nil {
		g.adopt(before)
	} else if g.lesson != before {
		g.w.foldLower(false)
	}
	if g.opening && s.status.Loaded {
		if g.opening = false; g.lesson != nil && s.status.Step == 0 {
			g.visit(g.stop)
		}
	}
	g.update()
}

// adopt finds, in a lesson that has just been read, the stop that was on show.
func (g *guide) adopt(before *debug.Lesson) {
	if g.opening && g.earlier != nil && g.earlier.Title == g.lesson.Title && !g.w.program.example {
		before = g.earlier // this is its copy
	}
	stops := g.lesson.Stops
	if before == nil {
		g.stop = 0
	} else if title := before.Stops[g.stop].Title; g.stop >= len(stops) || stops[g.stop].Title != title {
		moved := slices.IndexFunc(stops, func(stop debug.LessonStop) bool { return stop.Title == title })
		if g.stop = min(g.stop, len(stops)-1); moved >= 0 {
			g.stop = moved
		}
	}
	labels := make([]string, len(stops))
	for i := range labels {
		labels[i] = strconv.Itoa(i + 1)
	}
	g.numbers = parts.NewSegments(parts.Switch, labels...)
	g.numbers.OnTap = g.visit
	if g.numbersPlace.RemoveAll(); len(stops) <= numberedStops {
		g.numbersPlace.Add(g.numbers)
	}
	g.content.Hide() // for update to lay it out afresh
}

func (g *guide) active() bool { return g.lesson != nil && !g.shut }

// there reports whether the window shows the moment that the stop's text speaks of.
func (g *guide) there() bool {
	now := g.w.now.status
	return g.active() && g.arrival.lesson == g.lesson && g.arrival.step == now.Step && g.arrival.matcher == now.Matcher
}

func (g *guide) update() {
	w := g.w
	if g.active() {
		stop := g.lesson.Stops[g.stop]
		g.heading.Set(parts.Phrase{Text: stop.Title, Bold: true}, muted(fmt.Sprintf("   %s · %d of %d", g.lesson.Title, g.stop+1, len(g.lesson.Stops))))
		if w.stage.asking() && g.there() {
			g.text.Set(muted("This stop's text is hidden until the class has guessed. Step on to the selection, or press G."))
		} else {
			g.text.Set(prose(stop.Text)...)
		}
		g.numbers.Choose(g.stop)
		for _, label := range []string{previousStopCommand, nextStopCommand} {
			setEnabled(g.buttons[label], w.command(label).isEnabled(w))
		}
		away := !g.there() && w.runner != nil && (w.runner.cancel == nil || g.buttons[returnCommand].Visible())
		changes := []bool{
			parts.SetVisible(g.buttons[returnCommand], away), parts.SetVisible(g.buttons[editCommand], w.program.example),
			parts.SetVisible(g.tools, !w.stage.on),
		}
		if slices.Contains(changes, true) {
			g.bar.Refresh()
		}
	}
	if parts.SetVisible(g.content, g.active()) {
		w.root.Refresh()
	}
}

// visit goes to a stop, and has the panes show what it is about.
func (g *guide) visit(i int) {
	if g.lesson == nil || i < 0 || i >= len(g.lesson.Stops) {
		return
	}
	w, r, lesson := g.w, g.w.runner, g.lesson
	w.pause()
	r.dropMoves()
	g.stop, g.shut, g.arrival = i, false, arrival{}
	g.visits++
	turn := g.visits
	var sight debug.Sight
	w.do(job{move: true,
		do: func(ctx context.Context, s *debug.Session) (err error) {
			sight, err = s.Visit(ctx, lesson.Stops[i])
			return err
		},
		then: func(err error) {
			if turn != g.visits || g.lesson != lesson {
				return
			}
			status, net := r.session.Status(), r.session.Network()
			w.selection = selection{node: refer(net, sight.Node), fact: sight.Fact}
			w.network.frame(net, sight.Rule)
			w.network.view.Reveal(sight.Node)
			g.arrival = arrival{lesson, status.Step, status.Matcher, nil}
			if err != nil {
				w.banner.warnOfMove(err.Error())
			} else {
				w.banner.warn("")
				g.arrival.pane = g.openPane(lesson.Stops[i].Pane, net.Rule(sight.Rule), sight.Fact)
			}
			if status.Step == 0 && sight.Node == trace.NoNode {
				w.source.showFirstRule()
			}
		},
	})
}

// openPane brings a pane into view by the name that lessons have for it.
func (g *guide) openPane(name string, rule *trace.Rule, fact debug.Fact) (shown *tab) {
	w := g.w
	if rule != nil {
		w.rules.open = rule.Name
	}
	open := func(among *tabs, t *tab) {
		among.open(t)
		shown = t
	}
	w.foldLower(true)
	if !w.spacious() && !w.stage.on {
		w.upper.open(w.source.tab)
	}
	switch name {
	case "source":
		open(w.upper, w.source.tab)
	case "rules":
		open(w.upper, w.rules.tab)
	case "globals":
		open(w.upper, w.globals.tab)
	case "steps":
		open(w.lower, w.steps.tab)
	case "console":
		open(w.lower, w.console.tab)
	case "profile":
		open(w.lower, w.profile.tab)
	case "facts":
		w.setSpacious(false)
		w.facts.filter.SetText("")
		shown = &tab{body: w.facts.content}
	case "conflict-set":
		shown = &tab{body: w.agenda.content}
	case "why":
		w.askWhy(fact)
		shown = w.why.tab
	case "why-not":
		if rule != nil {
			w.askWhyNot(rule.Name)
			shown = w.why.tab
		}
	case "loop":
		w.askWhyEndless()
		shown = w.why.tab
	case "compare":
		w.showComparison().introduce(g.lesson.Stops[g.stop].Text)
	}
	w.stage.asked = nil // it was the lesson that asked
	return shown
}

// showFirstRule scrolls past the opening comments, as far as the end of the first rule.
func (p *sourcePane) showFirstRule() {
	if rules := p.w.now.network.Rules; len(rules) > 0 {
		p.goTo(p.w.now, trace.Span{File: rules[0].Span.File, Start: rules[0].Span.End - 1, End: rules[0].Span.End})
	}
}

func (g *guide) toggle() {
	if g.shut = !g.shut; g.shut {
		g.w.foldLower(false)
	}
	g.update()
}

// frame draws one rule alone or, given none, as much as can be read.
func (p *networkPane) frame(net *trace.Network, id trace.RuleID) {
	wanted := wholeNetwork
	if rule := net.Rule(id); rule != nil {
		wanted = oneRule
		p.prefer(rule.Name)
	} else if len(net.Nodes) > depict.LegibleNodes {
		wanted = followToken
	}
	if p.scope != wanted {
		p.scope, p.part = wanted, nil
	}
	p.view.Fit()
}

// foldLower leaves only the names of the lower tabs, to give a lesson's text its room; or shows their pane again.
func (w *window) foldLower(folded bool) {
	if parts.SetVisible(w.lower.bodies, !folded) {
		parts.Fold(w.lowerSplit, folded)
		parts.Relayout(w.splits...)
	}
}
