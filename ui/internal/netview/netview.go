// Package netview is the widget that shows a network and the tokens in it.
package netview

import (
	"image/color"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"

	"github.com/retescope/retescope/layout"
	"github.com/retescope/retescope/trace"
)

// A View shows one network. Its methods and callbacks run on the UI goroutine.
type View struct {
	widget.BaseWidget

	// OnSelect reports a node chosen by click or key, or NoNode for a click on
	// the background. The caller shows the choice through SetOverlay.
	OnSelect func(trace.NodeID)
	// OnMenu reports a secondary click on a node, or on NoNode, at a position on the canvas.
	OnMenu func(trace.NodeID, fyne.Position)
	// OnKey gets the keys that the view has no use for while it has the focus.
	OnKey func(*fyne.KeyEvent)
	// OnPlaced reports that the network of the last SetNetwork is on screen, or why not.
	OnPlaced func(error)
}

// New returns an empty view.
func New() *View {
	v := new(View)
	v.ExtendBaseWidget(v)
	return v
}

// CreateRenderer implements fyne.Widget.
func (v *View) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(canvas.NewRectangle(color.Transparent))
}

// SetNetwork lays net out in the background, keeping zoom and position. Nil empties the view.
func (v *View) SetNetwork(net *trace.Network) {}

// SetOverlay shows o at once. The view keeps its maps and slices, and sets Hovered itself.
func (v *View) SetOverlay(o layout.Overlay) {}

// Animate shows o, moving its token along the whole of its edge in the given time.
func (v *View) Animate(o layout.Overlay, d time.Duration) {}

// ZoomIn enlarges the picture by one notch.
func (v *View) ZoomIn() {}

// ZoomOut shrinks the picture by one notch.
func (v *View) ZoomOut() {}

// Fit shows the whole network, and goes on doing so until the user pans or zooms.
func (v *View) Fit() {}

// Reveal pans just far enough to bring a node into view.
func (v *View) Reveal(id trace.NodeID) {}

// Scene returns what is on screen, for export, or nil.
func (v *View) Scene() *layout.Scene { return nil }

// Close stops layout and animation.
func (v *View) Close() {}
