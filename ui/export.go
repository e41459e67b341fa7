package ui

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/widget"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/export"
	"github.com/retescope/retescope/ui/internal/parts"
)

func exportCommands() []*command {
	format := func(label, extension, help string) *command {
		return &command{label: label + "…", help: help, enabled: loaded, run: func(w *window) { w.export(label, extension) }}
	}
	page := format("Export the run as a web page", ".html", "Write one file that anyone can step through in a browser.")
	page.apart, page.key = true, ctrl(fyne.KeyS).shifted()
	return []*command{
		page,
		format("Export the run as an animation", ".gif", "Write a captioned GIF, from the cursor on."),
		format("Export this step as SVG", ".svg", "Write the network in view, with the token and the narration."),
		format("Export this step as PNG", ".png", "The same, in pixels."),
		format("Export the network as DOT", ".dot", "Write it for Graphviz."),
	}
}

func (w *window) export(title, extension string) {
	if !loaded(w) {
		return
	}
	w.pause()
	w.chooseTarget(title, w.program.nameWith(extension), w.exportTo)
}

// exportOptions returns what makes a file look like the network in view, and the step to start from.
func (w *window) exportOptions(extension string) (export.Options, trace.Step) {
	o := export.Options{Title: w.program.String(), Theme: w.network.view.Theme(), Memories: w.network.onBoard()}
	run, status := slices.Contains([]string{".html", ".gif"}, extension), w.now.status
	if scope := w.network.scope; scope == oneRule || scope == followToken && !run {
		o.Rules = []trace.RuleID{w.network.rule(w.now.network)}
	}
	if extension == ".html" && status.Step < export.PageSteps || run && status.AtEnd {
		return o, 0
	}
	return o, status.Step
}

// exportTo writes a file in the background. That moves the cursor through the
// run and back again, so a dialog keeps the other commands away meanwhile.
func (w *window) exportTo(path string) {
	if !loaded(w) {
		return
	}
	name := filepath.Base(path)
	options, from := w.exportOptions(strings.ToLower(filepath.Ext(path)))
	wanted, cancel := context.WithCancel(context.Background())
	busy := widget.NewActivity()
	progress := dialog.NewCustom("Exporting "+name, "Cancel", parts.Ems(20, container.NewCenter(busy)), w.frame)
	progress.SetOnClosed(func() { cancel(); busy.Stop() })
	w.present(progress)
	busy.Start()

	w.do(job{do: func(ctx context.Context, s *debug.Session) error {
		note, err := exportRun(ctx, wanted, s, path, from, options)
		fyne.Do(func() {
			cancelled := wanted.Err() != nil
			progress.Hide()
			switch {
			case err == nil:
				w.announce("Exported "+name, note)
			case errors.Is(err, context.Canceled) && cancelled:
			case errors.Is(err, context.Canceled):
				w.announce(name+" was not written", "The program was reloaded during the export.")
			default:
				w.announce(name+" was not written", err.Error())
			}
		})
		return nil
	}})
}

// exportRun exports from a step for as long as that is wanted, and puts the cursor back.
func exportRun(ctx, wanted context.Context, s *debug.Session, path string, from trace.Step, o export.Options) (note string, err error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(wanted, cancel)()
	cursor := s.Status().Step
	if err = s.Seek(ctx, from); err == nil {
		note, err = export.Write(ctx, s, path, o)
	}
	if s.Status().Step != cursor {
		err = cmp.Or(err, s.Seek(context.WithoutCancel(ctx), cursor))
	}
	return note, err
}

// announce tells how an export has ended, in a dialog if there is more to say than a title.
func (w *window) announce(title, detail string) {
	if detail == "" {
		w.network.news, w.network.fresh = title, true
		return
	}
	text := widget.NewLabel(detail)
	text.Wrapping = fyne.TextWrapWord
	w.present(dialog.NewCustom(title, "OK", parts.Ems(32, text), w.frame))
}
