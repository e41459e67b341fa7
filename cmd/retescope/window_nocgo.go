//go:build !cgo

package main

import (
	"errors"

	"github.com/retescope/retescope/engine/debug"
)

func runWindow([]string, debug.Options) error {
	return errors.New("this build has the commands only, since it was made without cgo")
}
