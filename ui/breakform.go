package ui

import (
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/internal/parts"
)

// A trigger is a choice in the breakpoint dialog.
type trigger struct {
	on     debug.Trigger
	label  string
	asks   string // for what it is about, or "" if that is the node
	node   bool   // it is about the breakpoint's node
	atRoot bool
}

var triggers = []trigger{
	{on: debug.OnFired, label: "A rule fires", asks: "Rule"},
	{on: debug.OnActivated, label: "A rule is activated", asks: "Rule"},
	{on: debug.OnWithdrawn, label: "A rule's activation is withdrawn", asks: "Rule"},
	{on: debug.OnAdded, label: "A fact is added", asks: "Pattern"},
	{on: debug.OnRemoved, label: "A fact is removed", asks: "Pattern"},
	{on: debug.OnToken, label: "A token reaches this node", node: true},
	{on: debug.OnPlus, label: "A positive token reaches this node", node: true},
	{on: debug.OnMinus, label: "A negative token reaches this node", node: true},
	{on: debug.OnSize, label: "A memory of this node grows to a size", asks: "Size", node: true},
	{on: debug.OnSize, label: "Working memory grows to a size", asks: "Size", atRoot: true},
	{on: debug.OnSize, label: "The conflict set grows to a size", asks: "Size"},
}

// A breakpointForm is the content of the dialog that adds or edits a breakpoint.
type breakpointForm struct {
	was                debug.Breakpoint
	offered            []trigger
	when               *widget.Select
	asks               *widget.Label
	subject, condition *parts.Entry
}

func newBreakpointForm(w *window, b debug.Breakpoint) *breakpointForm {
	f := &breakpointForm{was: b, asks: widget.NewLabel("")}
	f.subject, f.condition = parts.NewEntry("", w.entryKey), parts.NewEntry("optional, such as ?n > 3", w.entryKey)
	f.subject.TextStyle.Monospace, f.condition.TextStyle.Monospace = true, true
	f.condition.Put(b.Condition)
	var labels []string
	for _, t := range triggers {
		if !t.node || b.Node != trace.NoNode || b.On < debug.OnSize {
			f.offered, labels = append(f.offered, t), append(labels, t.label)
		}
	}
	f.when = widget.NewSelect(labels, func(string) { f.adapt() })
	f.when.SetSelectedIndex(slices.IndexFunc(f.offered, func(t trigger) bool {
		return t.on == b.On && (b.On != debug.OnSize || t.atRoot == (b.Node == trace.RootNode) && t.node == (b.Node > trace.RootNode))
	}))
	return f
}

// adapt asks for what the chosen trigger needs.
func (f *breakpointForm) adapt() {
	t := f.offered[f.when.SelectedIndex()]
	if t.asks != f.asks.Text {
		f.subject.Put(map[string]string{"Rule": f.was.Rule, "Pattern": f.was.Pattern, "Size": strconv.Itoa(max(1, f.was.Size))}[t.asks])
	}
	f.subject.SetPlaceHolder(map[string]string{"Rule": "its name", "Pattern": "as in a rule, or a type's name, or f-3"}[t.asks])
	f.asks.SetText(t.asks)
	parts.SetVisible(f.subject, t.asks != "")
	parts.SetVisible(f.asks, t.asks != "")
}

func (f *breakpointForm) breakpoint() debug.Breakpoint {
	t, text := f.offered[f.when.SelectedIndex()], strings.TrimSpace(f.subject.Text)
	b := debug.Breakpoint{ID: f.was.ID, On: t.on, Condition: f.condition.Text}
	switch {
	case t.node:
		b.Node = f.was.Node
	case t.atRoot:
		b.Node = trace.RootNode
	}
	switch t.asks {
	case "Rule":
		b.Rule = text
	case "Pattern":
		b.Pattern = text
	case "Size":
		b.Size, _ = strconv.Atoi(strings.ReplaceAll(text, ",", "")) // the session refuses 0
	}
	return b
}

// editBreakpoint opens the dialog for a breakpoint, saying what is wrong with it if anything is.
func (w *window) editBreakpoint(b debug.Breakpoint, mistake error) {
	if !loaded(w) {
		return
	}
	f := newBreakpointForm(w, b)
	note := muted("The condition may use the variables of the rule, the pattern or the node's memories.")
	if mistake != nil {
		note = parts.Phrase{Text: "Error: " + mistake.Error(), Color: theme.ColorNameError}
	}
	row := func(label *widget.Label, field fyne.CanvasObject) fyne.CanvasObject {
		return container.NewBorder(nil, nil, parts.Ems(7, label), nil, field)
	}
	body := container.NewVBox(
		row(widget.NewLabel("Stop when"), f.when), row(f.asks, f.subject), row(widget.NewLabel("Condition"), f.condition),
		parts.NewProse(theme.SizeNameText, 2, note))
	d := dialog.NewCustomConfirm("Breakpoint", "Set", "Cancel", parts.Ems(42, body), func(confirmed bool) {
		if confirmed {
			w.lower.open(w.breakpoints.tab)
			w.setBreakpoint(f.breakpoint())
		}
	}, w.frame)
	f.subject.OnSubmitted = func(string) { d.Confirm() }
	f.condition.OnSubmitted = f.subject.OnSubmitted
	w.present(d)
	if f.subject.Visible() && f.subject.Text == "" {
		w.frame.Canvas().Focus(f.subject)
	} else {
		w.frame.Canvas().Focus(f.condition)
	}
}
