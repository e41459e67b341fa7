package netview

import (
	"cmp"
	"image"
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"github.com/retescope/retescope/trace"
)

const (
	wheelNotch = 25 // what Fyne reports for one click of a wheel
	hitSlack   = 4  // how far, on the screen, the pointer may miss a node
)

type dragKind uint8

const (
	notDragging dragKind = iota
	draggingPicture
	draggingMinimap
)

var _ interface {
	fyne.Tappable
	fyne.SecondaryTappable
	fyne.Draggable
	fyne.Scrollable
	fyne.Focusable
	desktop.Hoverable
	desktop.Cursorable
} = (*View)(nil)

// nodeAt returns the node under a position. An outdated picture has none, since
// its IDs would mean other nodes to the caller.
func (v *View) nodeAt(p fyne.Position) trace.NodeID {
	if _, onMap := v.parts.minimap.toScene(p); onMap || !v.current() {
		return trace.NoNode
	}
	at, found, nearest := v.toScene(p), trace.NoNode, hitSlack/v.zoom
	for _, n := range v.net.Nodes {
		if d := distance(at, v.scene.NodeBounds(n.ID)); d < nearest {
			found, nearest = n.ID, d
		}
	}
	return found
}

func distance(p vector, r image.Rectangle) float64 {
	return math.Hypot(max(float64(r.Min.X)-p.x, p.x-float64(r.Max.X), 0), max(float64(r.Min.Y)-p.y, p.y-float64(r.Max.Y), 0))
}

func (v *View) choose(id trace.NodeID) {
	if v.OnSelect != nil && v.current() {
		v.OnSelect(id)
	}
}

func (v *View) lookAt(p vector) {
	v.x, v.y, v.fitted, v.hovered = p.x, p.y, false, trace.NoNode
	v.moved()
}

// Tapped implements fyne.Tappable.
func (v *View) Tapped(e *fyne.PointEvent) {
	// Fyne leaves the focus alone on a click here, and a text field would go on taking the keys.
	if c := fyne.CurrentApp().Driver().CanvasForObject(v); c != nil && !v.focused {
		c.Unfocus()
	}
	if at, onMap := v.parts.minimap.toScene(e.Position); onMap {
		v.lookAt(at)
		return
	}
	v.choose(v.nodeAt(e.Position))
}

// TappedSecondary implements fyne.SecondaryTappable.
func (v *View) TappedSecondary(e *fyne.PointEvent) {
	v.hover(trace.NoNode)
	if v.OnMenu != nil {
		v.OnMenu(v.nodeAt(e.Position), e.AbsolutePosition)
	}
}

// Dragged implements fyne.Draggable.
func (v *View) Dragged(e *fyne.DragEvent) {
	if v.dragging == notDragging {
		v.dragging = draggingPicture
		if _, onMap := v.parts.minimap.toScene(e.Position.Subtract(e.Dragged)); onMap {
			v.dragging = draggingMinimap
		}
	}
	at := vector{v.x - float64(e.Dragged.DX)/v.zoom, v.y - float64(e.Dragged.DY)/v.zoom}
	if v.dragging == draggingMinimap {
		at, _ = v.parts.minimap.toScene(e.Position)
	}
	v.lookAt(at)
}

// DragEnd implements fyne.Draggable.
func (v *View) DragEnd() { v.dragging = notDragging }

// Scrolled implements fyne.Scrollable. Up and down zoom at the pointer, and sideways pans.
func (v *View) Scrolled(e *fyne.ScrollEvent) {
	dx, dy := float64(e.Scrolled.DX), float64(e.Scrolled.DY)
	if math.Abs(dx) > math.Abs(dy) {
		v.lookAt(vector{v.x - dx/v.zoom, v.y})
		return
	}
	// Fyne multiplies quick turns of the wheel, which would fling the zoom to its limit.
	v.zoomAt(v.toScene(e.Position), math.Pow(zoomNotch, min(max(dy/wheelNotch, -2), 2)))
}

// MouseIn implements desktop.Hoverable.
func (v *View) MouseIn(e *desktop.MouseEvent) { v.MouseMoved(e) }

// MouseMoved implements desktop.Hoverable.
func (v *View) MouseMoved(e *desktop.MouseEvent) { v.hover(v.nodeAt(e.Position)) }

// MouseOut implements desktop.Hoverable.
func (v *View) MouseOut() { v.hover(trace.NoNode) }

func (v *View) hover(id trace.NodeID) {
	if id != v.hovered {
		v.hovered = id
		v.parts.refreshPicture()
	}
}

// Cursor implements desktop.Cursorable.
func (v *View) Cursor() desktop.Cursor {
	if v.hovered != trace.NoNode {
		return desktop.PointerCursor
	}
	return desktop.DefaultCursor
}

// FocusGained implements fyne.Focusable.
func (v *View) FocusGained() {
	v.focused = true
	v.Refresh()
}

// FocusLost implements fyne.Focusable.
func (v *View) FocusLost() {
	v.focused = false
	v.Refresh()
}

// TypedRune implements fyne.Focusable.
func (v *View) TypedRune(r rune) {
	switch r {
	case '+', '=':
		v.ZoomIn()
	case '-':
		v.ZoomOut()
	case '0':
		v.Fit()
	}
}

// TypedKey implements fyne.Focusable.
func (v *View) TypedKey(e *fyne.KeyEvent) {
	switch {
	case e.Name == fyne.KeyDown:
		v.selectNext(1)
	case e.Name == fyne.KeyUp:
		v.selectNext(-1)
	case e.Name == fyne.KeyEscape && v.shown.Selected != trace.NoNode:
		v.choose(trace.NoNode)
	case v.OnKey != nil:
		v.OnKey(e)
	}
}

// selectNext moves the selection through the nodes in reading order.
func (v *View) selectNext(by int) {
	if !v.current() || len(v.net.Nodes) == 0 {
		return
	}
	order := make([]trace.NodeID, len(v.net.Nodes))
	for i, n := range v.net.Nodes {
		order[i] = n.ID
	}
	slices.SortFunc(order, func(a, b trace.NodeID) int {
		p, q := v.scene.NodeBounds(a), v.scene.NodeBounds(b)
		if p.Min.Y < q.Max.Y && q.Min.Y < p.Max.Y { // the same layer
			return cmp.Compare(p.Min.X, q.Min.X)
		}
		return cmp.Compare(p.Min.Y, q.Min.Y)
	})
	at := slices.Index(order, v.shown.Selected)
	if at < 0 && by < 0 {
		at = 0
	}
	next := order[(at+by+len(order))%len(order)]
	v.choose(next)
	v.Reveal(next)
}
