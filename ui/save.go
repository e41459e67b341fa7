package ui

import (
	"context"
	"os"
	"path/filepath"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/ui/internal/parts"
)

// folder returns that of the latest program, or else the working one.
func (w *window) folder() string {
	if len(w.settings.Recent) > 0 {
		return filepath.Dir(w.settings.Recent[0][0])
	}
	folder, _ := filepath.Abs(".") // without it, names stay relative
	return folder
}

// nameWith returns the name of the program's first file, with another extension.
func (p program) nameWith(extension string) string {
	name := filepath.Base(p.files[0])
	return strings.TrimSuffix(name, filepath.Ext(name)) + extension
}

// chooseTarget asks where to save a file, and calls save with the path. The toolkit's
// own dialog would empty the file at once, and so lose it if the saving failed.
func (w *window) chooseTarget(title, name string, save func(path string)) {
	entry := parts.NewEntry("", w.entryKey)
	entry.TextStyle.Monospace = true
	entered := func() string {
		path := strings.TrimSpace(entry.Text)
		if filepath.Ext(path) == "" {
			path += filepath.Ext(name)
		}
		if !filepath.IsAbs(path) {
			path = filepath.Join(w.folder(), path)
		}
		return path
	}
	var d *dialog.ConfirmDialog
	browse := w.newButton("Folder…", theme.FolderOpenIcon(), func() {
		d.Hide()
		w.presentFiles(dialog.NewFolderOpen(func(folder fyne.ListableURI, _ error) {
			path := entered()
			if folder != nil {
				path = filepath.Join(folder.Path(), filepath.Base(path))
			}
			fyne.Do(func() { w.chooseTarget(title, path, save) })
		}, w.frame))
	})
	d = dialog.NewCustomConfirm(title, "Save", "Cancel", parts.Ems(42, container.NewBorder(nil, nil, nil, browse, entry)), func(confirmed bool) {
		if confirmed && strings.TrimSpace(entry.Text) != "" {
			w.confirmTarget(entered(), save)
		}
	}, w.frame)
	entry.OnSubmitted = func(string) { d.Confirm() }
	w.present(d)
	entry.Text = name
	entry.Put(entered())
	w.frame.Canvas().Focus(entry)
}

func (w *window) confirmTarget(path string, save func(path string)) {
	if _, err := os.Stat(path); err != nil {
		save(path)
		return
	}
	d := dialog.NewConfirm("Replace the file?", filepath.Base(path)+" is there already.", func(confirmed bool) {
		if confirmed {
			save(path)
		}
	}, w.frame)
	d.SetConfirmText("Replace")
	w.present(d)
}

func (w *window) saveRecording() {
	if !loaded(w) {
		return
	}
	w.pause()
	w.chooseTarget("Save the recording", w.program.nameWith(".rtrace"), func(path string) {
		w.do(job{
			do: func(ctx context.Context, s *debug.Session) error { return s.Save(ctx, path) },
			then: func(err error) {
				if err != nil {
					w.banner.warn("The recording was not saved.\n" + err.Error())
				} else {
					w.network.news = "Saved " + filepath.Base(path)
				}
			},
		})
	})
}

// recorded reports whether what is open is a recording, which has no files to edit.
func recorded(w *window) bool { return w.runner != nil && w.runner.session.Recorded() }
