//go:build cgo

package main

import "github.com/retescope/retescope/ui"

var runWindow, runExample = ui.Run, ui.RunExample
