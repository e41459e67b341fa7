package netview

import "github.com/retescope/retescope/layout"

// Theme returns the theme that the view is drawn in.
func (v *View) Theme() layout.Theme { return colours(v) }
