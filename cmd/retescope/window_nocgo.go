//go:build !cgo

package main

import (
	"errors"

	"github.com/retescope/retescope/engine"
)

func runExample(_ string, options engine.Options) error { return runWindow(nil, options) }

func runWindow([]string, engine.Options) error {
	return errors.New("this build has the commands only, since it was made without cgo")
}
