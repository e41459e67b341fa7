package netview

import (
	"image"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/layout"
	"github.com/retescope/retescope/trace"
)

const (
	zoomNotch   = 1.25
	mostZoom    = 5.0
	mostFitZoom = 1.5  // a small network is not blown up to fill the window
	legibleZoom = 0.45 // below this, labels cannot be read
	readingZoom = 0.8
	revealRoom  = 70 // around a revealed node, for the token on its way there
)

// A camera says which part of the scene is in view.
type camera struct {
	x, y   float64 // the point of the scene in the middle of the view
	zoom   float64
	fitted bool // follow the size of the scene and of the view
}

// A vector is a point of the scene, or a size in it.
type vector struct{ x, y float64 }

func middle(r image.Rectangle) vector {
	return vector{float64(r.Min.X+r.Max.X) / 2, float64(r.Min.Y+r.Max.Y) / 2}
}

// extent returns the size of the part of the scene that is in view.
func (v *View) extent() vector {
	return vector{float64(v.Size().Width) / v.zoom, float64(v.Size().Height) / v.zoom}
}

func (v *View) toScene(p fyne.Position) vector {
	extent := v.extent()
	return vector{v.x - extent.x/2 + float64(p.X)/v.zoom, v.y - extent.y/2 + float64(p.Y)/v.zoom}
}

// fitZoom returns the zoom at which the whole scene just fits in the given size.
func fitZoom(scene *layout.Scene, size fyne.Size) float64 {
	whole := scene.Bounds().Size()
	return min(float64(max(size.Width, 1))/float64(whole.X), float64(max(size.Height, 1))/float64(whole.Y))
}

// typeScale returns how much larger than usual the theme's text is.
func (v *View) typeScale() float64 {
	return float64(theme.SizeForWidget(theme.SizeNameText, v) / theme.DefaultTheme().Size(theme.SizeNameText))
}

// moved keeps the camera on the scene, and draws again.
func (v *View) moved() {
	v.constrain()
	v.Refresh()
}

func (v *View) constrain() {
	if v.scene == nil {
		return
	}
	whole := v.scene.Bounds()
	if v.fitted {
		v.x, v.y, v.zoom = middle(whole).x, middle(whole).y, min(fitZoom(v.scene, v.Size()), mostFitZoom*v.typeScale())
	}
	v.x, v.y = min(max(v.x, 0), float64(whole.Dx())), min(max(v.y, 0), float64(whole.Dy()))
}

// Fit shows the whole network, and goes on doing so until the user pans or zooms.
func (v *View) Fit() {
	if !v.current() {
		v.fitNext = true
		return
	}
	v.fitted = true
	v.moved()
}

// ZoomIn enlarges the picture by one notch.
func (v *View) ZoomIn() { v.zoomAt(v.zoomPivot(), zoomNotch) }

// ZoomOut shrinks the picture by one notch.
func (v *View) ZoomOut() { v.zoomAt(v.zoomPivot(), 1/zoomNotch) }

// zoomPivot returns the selected node if it is in view, and otherwise the middle.
func (v *View) zoomPivot() vector {
	if v.scene != nil {
		if box := v.scene.NodeBounds(v.shown.Selected); box.Overlaps(v.inView()) {
			return middle(box)
		}
	}
	return vector{v.x, v.y}
}

// inView returns the part of the scene that is in view.
func (v *View) inView() image.Rectangle {
	corner, extent := v.toScene(fyne.Position{}), v.extent()
	return image.Rect(int(math.Floor(corner.x)), int(math.Floor(corner.y)), int(math.Ceil(corner.x+extent.x)), int(math.Ceil(corner.y+extent.y)))
}

// zoomAt zooms by a factor, leaving the pivot where it is on the screen.
func (v *View) zoomAt(pivot vector, factor float64) {
	if v.scene == nil {
		return
	}
	least := min(fitZoom(v.scene, v.Size())/2, legibleZoom, v.zoom)
	zoom := min(max(v.zoom*factor, least), mostZoom)
	k := v.zoom / zoom
	v.camera = camera{x: pivot.x + (v.x-pivot.x)*k, y: pivot.y + (v.y-pivot.y)*k, zoom: zoom}
	v.moved()
}

// Reveal pans just far enough to bring a node into view. If the view is fitted
// to a network so large that its labels cannot be read, it also zooms in.
func (v *View) Reveal(id trace.NodeID) {
	v.revealNext = trace.NoNode
	if !v.current() {
		v.revealNext = id
		return
	}
	box := v.scene.NodeBounds(id)
	if box.Empty() || v.Size().IsZero() || v.dragging != notDragging {
		return
	}
	before := v.camera
	if v.fitted {
		if v.zoom >= legibleZoom*max(1, v.typeScale()) {
			return
		}
		v.camera = camera{x: middle(box).x, y: middle(box).y, zoom: readingZoom * v.typeScale()}
		v.y = fill(v.y, v.extent().y, float64(v.scene.Bounds().Dy()))
	}
	box = box.Inset(-revealRoom).Intersect(v.scene.Bounds())
	v.x = bring(v.x, v.extent().x, box.Min.X, box.Max.X)
	v.y = bring(v.y, v.extent().y, box.Min.Y, box.Max.Y)
	if v.camera != before {
		v.moved()
	}
}

// bring returns the centre nearest to the given one from which a view of some length holds lo to hi.
func bring(centre, length float64, lo, hi int) float64 {
	least, most := float64(hi)-length/2, float64(lo)+length/2
	if least > most {
		return (least + most) / 2
	}
	return min(max(centre, least), most)
}

// fill returns the centre nearest to the given one from which a view shows least beyond 0 to whole.
func fill(centre, length, whole float64) float64 {
	if length > whole {
		return whole / 2
	}
	return min(max(centre, length/2), whole-length/2)
}

// holdStill moves the camera so that, of the nodes that next shares with the
// present scene, the one that the user is looking at stays where it is on the screen.
func (v *View) holdStill(next *layout.Scene) {
	twins := make(map[uint64]trace.NodeID)
	for _, n := range next.Network().Nodes {
		twins[n.Key] = n.ID
	}
	pivot, nearest, shift := v.zoomPivot(), math.Inf(1), vector{}
	for _, n := range v.scene.Network().Nodes {
		twin, ok := twins[n.Key]
		was := middle(v.scene.NodeBounds(n.ID))
		if distance := math.Hypot(was.x-pivot.x, was.y-pivot.y); ok && distance < nearest {
			is := middle(next.NodeBounds(twin))
			nearest, shift = distance, vector{is.x - was.x, is.y - was.y}
		}
	}
	v.x, v.y = v.x+shift.x, v.y+shift.y
}
