package main

import "github.com/spf13/cobra"

// Cobra would refuse to start from Explorer, taking this for a program without a window.
func init() { cobra.MousetrapHelpText = "" }
