package ui

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"github.com/retescope/retescope/examples"
)

// terminalEditors cannot be started from a window.
var terminalEditors = []string{"vi", "vim", "nvim", "nano", "pico", "micro", "hx", "kak", "joe", "mcedit", "ed"}

// editorCommand returns the command that edits a file, whose path is absolute.
func editorCommand(path string) []string {
	if visual := strings.Fields(os.Getenv("VISUAL")); len(visual) > 0 && !slices.Contains(terminalEditors, filepath.Base(visual[0])) {
		return append(visual, path)
	}
	switch runtime.GOOS {
	case "windows":
		return []string{"notepad", path} // the shell's own choice would run a .bat file
	case "darwin":
		return []string{"open", "-t", path}
	}
	return []string{"xdg-open", path}
}

// edit opens an editor on the file with an error, or else on the one in view.
func (w *window) edit() {
	switch {
	case recorded(w):
	case w.program.example:
		w.editCopy(w.program.files[0])
	case w.banner.problem.Path != "":
		w.editFile(w.banner.problem.Path)
	case w.source.file != nil && w.source.file.Path != "":
		w.editFile(w.source.file.Path)
	default:
		w.editFile(w.program.onDisk()[0])
	}
}

func (w *window) editFile(path string) {
	go func() {
		command := editorCommand(path)
		if err := exec.Command(command[0], command[1:]...).Run(); err != nil {
			fyne.Do(func() {
				w.banner.warn(fmt.Sprintf("No editor could be started: %v\nSet VISUAL, or open %s in any editor: each save is reloaded.", err, path))
			})
		}
	}()
}

// editCopy asks where to save an example, then opens the copy here and in an editor.
func (w *window) editCopy(name string) {
	w.chooseTarget("Save a copy to edit", name, func(path string) {
		text, err := fs.ReadFile(examples.FS(), name)
		if err == nil {
			err = os.WriteFile(path, text, 0o666)
		}
		if err != nil {
			w.banner.warn("The copy could not be saved.\n" + err.Error())
			return
		}
		w.open(program{files: []string{path}})
		w.editFile(path)
	})
}
