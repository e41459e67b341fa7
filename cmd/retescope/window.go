package main

import (
	"fmt"

	"github.com/retescope/retescope/engine"
)

// openWindow shows the files in the window, or says why it cannot and what to use instead.
func openWindow(files []string, options engine.Options) error {
	if err := runWindow(files, options); err != nil {
		return fmt.Errorf("cannot open the window: %w\nTo run a program without it, use: retescope run FILE", err)
	}
	return nil
}
