//go:build cgo

package main

import "github.com/retescope/retescope/ui"

var runWindow = ui.Run
