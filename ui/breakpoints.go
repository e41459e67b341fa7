package ui

import (
	"context"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/internal/depict"
	"github.com/retescope/retescope/ui/internal/look"
	"github.com/retescope/retescope/ui/internal/sheet"
)

// A breakpointsPane lists the breakpoints, each with a switch and the links that edit and remove it.
type breakpointsPane struct {
	w     *window
	tab   *tab
	sheet *sheet.Sheet
}

// The columns.
const (
	switchColumn = iota
	editColumn
	removeColumn
	breakpointColumn
)

func newBreakpointsPane(w *window) *breakpointsPane {
	p := &breakpointsPane{w: w}
	p.sheet = w.newSheet(p.choose, func(row int) []*fyne.MenuItem {
		b := w.now.breakpoints[row]
		return []*fyne.MenuItem{
			fyne.NewMenuItem("Switch on or off", func() { p.flip(b) }),
			fyne.NewMenuItem("Edit…", func() { w.editBreakpoint(b, nil) }),
			fyne.NewMenuItem("Remove", func() { w.clearBreakpoints(b) }),
		}
	})
	p.tab = &tab{"Breakpoints", p.sheet}
	w.tools[p.tab] = container.NewHBox(w.button(addBreakpointCommand, "Add"), w.button(reverseCommand, "Previous"), w.button(runCommand, "Next"))
	return p
}

func (p *breakpointsPane) show(s *snapshot) {
	p.w.lower.setCount(p.tab, len(s.breakpoints))
	const empty = "No breakpoints. Select a node, a rule or a fact and press B, or use Add."
	p.sheet.Set(sheet.Content{Columns: make([]sheet.Column, breakpointColumn+1), Len: len(s.breakpoints), Empty: empty, Row: func(i int) sheet.Row {
		b := s.breakpoints[i]
		state, text := sheet.Text("● on", theme.ColorNameError), sheet.Text("when "+b.Text, "")
		if b.Off {
			state, text[0].Color = sheet.Text("○ off", look.Muted), look.Muted
		}
		if b.Trouble != "" {
			text = append(text, sheet.Run{Text: "  (idle: " + b.Trouble + ")", Color: theme.ColorNameWarning})
		}
		row := sheet.Row{Wrap: true, Barred: b.Node != trace.NoNode && b.Node == s.selected}
		if slices.Contains(s.stopped.Text, debug.Phrase{Text: b.Text, Code: true}) {
			row.Tint, text = look.Current, append(text, sheet.Run{Text: "  ◀ stopped here", Color: theme.ColorNameWarning})
		}
		row.Cells = []sheet.Cell{state, {linkRun("edit")}, {linkRun("remove")}, text}
		return row
	}}, -1)
}

func (p *breakpointsPane) choose(hit sheet.Hit) {
	switch b := p.w.now.breakpoints[hit.Row]; {
	case hit.Run < 0 || hit.Cell == breakpointColumn:
		p.w.selectNode(b.Node)
	case hit.Cell == switchColumn:
		p.flip(b)
	case hit.Cell == editColumn:
		p.w.editBreakpoint(b, nil)
	case hit.Cell == removeColumn:
		p.w.clearBreakpoints(b)
	}
}

func (p *breakpointsPane) flip(b debug.Breakpoint) {
	b.Off = !b.Off
	p.w.setBreakpoint(b)
}

// aside does something to the session without waiting for a run that is under way.
func (w *window) aside(do func(*debug.Session) error, failed func(error)) {
	r := w.runner
	if r == nil {
		return
	}
	go func() {
		err := do(r.session)
		r.post(func() {
			if w.look(); err != nil {
				failed(err)
			}
		})
	}()
}

// setBreakpoint adds or changes a breakpoint. A mistake opens the dialog, to mend it.
func (w *window) setBreakpoint(b debug.Breakpoint) {
	w.aside(func(s *debug.Session) error { return s.SetBreakpoint(b) }, func(err error) { w.editBreakpoint(b, err) })
}

func (w *window) clearBreakpoints(all ...debug.Breakpoint) {
	w.aside(func(s *debug.Session) error {
		for _, b := range all {
			s.ClearBreakpoint(b.ID)
		}
		return nil
	}, nil)
}

// breakpointAt returns the usual breakpoint for a node: a rule's firing for a terminal, and else any token.
func (w *window) breakpointAt(id trace.NodeID) debug.Breakpoint {
	net := w.now.network
	if node := net.Node(id); node != nil && firstRule(node) != 0 && (node.Kind == trace.Terminal || node.Kind == trace.Schema) {
		return debug.Breakpoint{On: debug.OnFired, Node: id, Rule: net.Rule(firstRule(node)).Name}
	}
	return debug.Breakpoint{On: debug.OnToken, Node: id}
}

// usualBreakpoint returns the one for what is selected, or else for the node whose memories are on show.
func (w *window) usualBreakpoint() debug.Breakpoint {
	if fact := w.selection.fact; fact.Step != 0 && w.now.selected == trace.NoNode {
		return debug.Breakpoint{On: debug.OnRemoved, Pattern: depict.FactNumber(fact)}
	}
	return w.breakpointAt(w.now.inspected)
}

// toggleBreakpoint removes those that are on the same thing as b, or if there are none adds b.
func (w *window) toggleBreakpoint(b debug.Breakpoint) {
	same := slices.DeleteFunc(slices.Clone(w.now.breakpoints), func(old debug.Breakpoint) bool {
		return old.Node != b.Node || old.Pattern != b.Pattern
	})
	if len(same) > 0 {
		w.clearBreakpoints(same...)
	} else {
		w.setBreakpoint(b)
	}
}

func (w *window) breakpointItems(id trace.NodeID) []*fyne.MenuItem {
	if id == trace.NoNode {
		return nil
	}
	b, label := w.breakpointAt(id), "Break here"
	if slices.ContainsFunc(w.now.breakpoints, func(b debug.Breakpoint) bool { return b.Node == id }) {
		label = "Remove the breakpoints here"
	}
	return []*fyne.MenuItem{
		fyne.NewMenuItem(label, func() { w.toggleBreakpoint(b) }),
		fyne.NewMenuItem("Break here when…", func() { w.editBreakpoint(b, nil) }),
	}
}

// brokenNodes returns the nodes that are marked on the network.
func brokenNodes(all []debug.Breakpoint) (ids []trace.NodeID) {
	for _, b := range all {
		if !b.Off && b.Trouble == "" {
			ids = append(ids, b.Node)
		}
	}
	return ids
}

func (w *window) reverse() {
	w.pause()
	w.do(job{move: true, do: func(ctx context.Context, s *debug.Session) error { return s.Reverse(ctx) }})
}
