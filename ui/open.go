package ui

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/storage"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/examples"
	"github.com/retescope/retescope/ui/internal/settings"
)

// A program is the files that are loaded together. The zero program is none.
type program struct {
	files   []string
	example bool // the files are among the built-in examples
}

func (p program) String() string {
	names := make([]string, len(p.files))
	for i, file := range p.files {
		names[i] = filepath.Base(file)
	}
	return strings.Join(names, ", ")
}

// onDisk returns the absolute paths of the files, or nil for an example.
func (p program) onDisk() []string {
	if p.example {
		return nil
	}
	paths := slices.Clone(p.files)
	for i, path := range paths {
		if absolute, err := filepath.Abs(path); err == nil {
			paths[i] = absolute
		}
	}
	return paths
}

// open loads a program in the background, in place of the one that is open.
func (w *window) open(p program) { w.openWith(p, nil) }

// reopen is open for what the user thinks of as the same program, so its breakpoints stay.
func (w *window) reopen(p program) { w.openWith(p, w.now.breakpoints) }

func (w *window) openWith(p program, breakpoints []debug.Breakpoint) {
	w.reset(p)
	w.frame.SetTitle(p.String() + " – " + appName)
	if w.welcome != nil {
		w.welcome.content.Hide()
	}
	w.workspace.Show()

	opening, options := w.openings, w.options
	go func() {
		var session *debug.Session
		if p.example {
			session = debug.OpenFS(options, examples.FS(), p.files...)
		} else {
			session = debug.Open(options, p.files...)
		}
		for _, b := range breakpoints {
			b.ID = 0
			_ = session.SetBreakpoint(b) // it refuses these only if the program does not load, which the banner says
		}
		fyne.Do(func() {
			if r := newRunner(w, session); w.openings == opening {
				w.attach(r)
			} else {
				r.close()
			}
		})
	}()
}

func (w *window) attach(r *runner) {
	w.runner = r
	r.session.Watch(func() { r.post(w.reload) })
	if r.session.Status().Loaded {
		w.remember()
	}
	w.look()
}

func (w *window) remember() {
	if files := w.program.onDisk(); files != nil && (len(w.settings.Recent) == 0 || !slices.Equal(files, w.settings.Recent[0])) {
		w.settings.Remember(files)
		w.saveSettings()
	}
}

func (w *window) endSession() {
	w.openings++
	if w.runner != nil {
		w.runner.close()
		w.runner = nil
	}
}

// reset empties the panes for another program.
func (w *window) reset(p program) {
	w.stage.set(false)
	w.guide.reset()
	w.endSession()
	w.pause()
	w.program, w.selection = p, selection{}
	w.frame.Canvas().Unfocus()
	w.sortings = map[tableID]sorting{}
	w.facts.filter.SetText("")
	w.node.filter.SetText("")
	w.steps.search.SetText("")
	w.banner.dismiss()
	w.network.reset()
	w.lower.open(w.steps.tab)
	w.show(emptySnapshot())
}

func (w *window) showWelcome() {
	w.reset(program{})
	w.frame.SetTitle(appName)
	if w.welcome == nil {
		w.welcome = newWelcome(w)
		w.views.Add(w.welcome.content)
	}
	w.welcome.update()
	w.workspace.Hide()
	w.welcome.content.Show()
}

// reload reads the files again. A program that was playing or running goes on afterwards.
func (w *window) reload() {
	r, mode := w.runner, debug.Replay
	if w.settings.Reload == settings.KeepFacts {
		mode = debug.KeepFacts
	}
	if w.moving() {
		r.interrupt()
	}
	w.player.turn++
	w.do(job{
		do: func(ctx context.Context, s *debug.Session) error { return s.Reload(ctx, mode) },
		then: func(err error) {
			w.banner.reloaded()
			w.notice.fresh = err == nil && mode == debug.Replay
			w.network.reloaded(err == nil, len(r.session.Changed()))
			if err == nil {
				w.remember()
				if mode == debug.Replay {
					w.selection.forgetRun()
				}
			}
			w.player.turn++
			w.advance(w.player.turn)
		},
	})
}

func (w *window) toggleAllowFiles() {
	w.options.AllowFiles = !w.options.AllowFiles
	w.settings.AllowFiles = w.options.AllowFiles
	if w.program.files != nil {
		w.reopen(w.program)
	}
	w.saveSettings()
}

// drop opens the files that were dropped on the window, as one program.
func (w *window) drop(uris []fyne.URI) {
	var files []string
	for _, uri := range uris {
		files = append(files, uri.Path())
	}
	if files != nil {
		w.open(program{files: files})
	}
}

// chooseFile asks for a file, and opens it as one program with those before it.
func (w *window) chooseFile(before []string) {
	w.presentFiles(dialog.NewFileOpen(func(file fyne.URIReadCloser, err error) {
		switch {
		case err != nil:
			w.banner.warn(err.Error())
		case file != nil:
			_ = file.Close() // nothing was read from it
			if path := file.URI().Path(); before == nil {
				w.open(program{files: []string{path}})
			} else if !slices.Contains(before, path) {
				w.reopen(program{files: append(before, path)})
			}
		}
	}, w.frame))
}

// presentFiles shows a file dialog.
func (w *window) presentFiles(d *dialog.FileDialog) {
	if lister, err := storage.ListerForURI(storage.NewFileURI(w.folder())); err == nil {
		d.SetLocation(lister)
	}
	d.SetView(dialog.ListView)
	w.present(d)
	size := w.frame.Canvas().Size()
	d.Resize(fyne.NewSize(size.Width*0.6, size.Height*0.8))
}

func (w *window) recentItems() (items []*fyne.MenuItem) {
	for _, files := range w.settings.Recent {
		p := program{files: files}
		items = append(items, fyne.NewMenuItem(p.String()+" in "+filepath.Base(filepath.Dir(files[0])), func() { w.open(p) }))
	}
	return items
}

func (w *window) exampleItems() (items []*fyne.MenuItem) {
	for i, e := range examples.All() {
		items = append(items, fyne.NewMenuItem(number(i+1)+". "+e.Title, func() { w.openExample(e) }))
	}
	return items
}

func (w *window) openExample(e examples.Example) {
	w.open(program{files: []string{e.Name}, example: true})
}
