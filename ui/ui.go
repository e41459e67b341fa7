// Package ui is Retescope's window.
//
// A runner gives the user's commands to a debug.Session off the UI goroutine. After
// each, a snapshot of the session is taken, also off it, and every pane shows that
// snapshot. Panes hold no rule logic, and change each other only through the selection.
package ui

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"strings"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/app"

	"github.com/retescope/retescope/assets"
	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/ui/internal/look"
	"github.com/retescope/retescope/ui/internal/netview"
	"github.com/retescope/retescope/ui/internal/quiet"
	"github.com/retescope/retescope/ui/internal/settings"
)

const (
	appName = "Retescope"
	appID   = "io.github.retescope"
)

var icon = fyne.NewStaticResource("retescope.png", assets.Icon)

// Run opens the window on a program's files, or with none on the welcome view, and
// returns when it is closed. An error says why there can be no window.
// It must be called once, from the main goroutine.
func Run(files []string, options engine.Options) error { return run(program{files: files}, options) }

// RunExample is Run for one of the built-in lessons, by its name in package examples.
func RunExample(name string, options engine.Options) error {
	return run(program{files: []string{name}, example: true}, options)
}

func run(p program, options engine.Options) (err error) {
	if runtime.GOOS != "windows" && runtime.GOOS != "darwin" && os.Getenv("DISPLAY") == "" {
		return errors.New("there is no display")
	}
	// Fyne only logs a useless display, then panics or exits. Unwinding from its log call turns that into an error.
	quiet.Listen(func(line string) {
		if cause := displayError(line); cause != nil {
			err = cause
			panic(cause)
		}
	})
	defer func() {
		if err != nil {
			_ = recover()
		}
	}()

	prefs, unread := loadSettings()
	w := newWindow(newApp(), prefs, options)
	w.launch(p)
	if unread != nil {
		w.banner.warn("Your settings could not be read.\n" + unread.Error())
	}
	w.app.Run()
	return nil
}

func newApp() fyne.App {
	// Without the migration, Fyne takes a stack trace at every refresh to see which goroutine it is on.
	app.SetMetadata(fyne.AppMetadata{ID: appID, Name: appName, Icon: icon, Migrations: map[string]bool{"fyneDo": true}})
	return app.NewWithID(appID)
}

// launch puts the window on the screen and furnishes it. Creating the OpenGL context
// is slow, so the fonts are read and Graphviz is started meanwhile.
func (w *window) launch(p program) {
	var fonts sync.WaitGroup
	fonts.Go(look.LoadFonts)
	if len(p.files) > 0 {
		go netview.WarmUp()
	}
	w.frame.Show()
	fonts.Wait()
	w.furnish(p)
}

// displayError recognises the lines that Fyne logs just before it panics or exits.
func displayError(line string) error {
	switch {
	case strings.Contains(line, "PlatformError") && strings.Contains(line, "display"), strings.Contains(line, "failed to initialise GLFW"):
		return fmt.Errorf("the display %q cannot be opened", os.Getenv("DISPLAY"))
	case strings.Contains(line, "window creation error"), strings.Contains(line, "failed to initialise OpenGL"):
		return errors.New("the display does not offer OpenGL 2")
	}
	return nil
}

func loadSettings() (*settings.Settings, error) {
	if path, err := settings.Path(); err == nil {
		return settings.Load(path)
	}
	return settings.Defaults(), nil // a user without a home still gets a window
}
