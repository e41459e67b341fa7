package netview

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/retescope/retescope/layout"
	"github.com/retescope/retescope/trace"
)

// fan returns a network with a type and a rule for each number. The type's Key is that number.
func fan(numbers ...int) *trace.Network {
	net := &trace.Network{Nodes: []trace.Node{{ID: trace.RootNode}}}
	for _, n := range numbers {
		id := trace.NodeID(len(net.Nodes) + 1)
		net.Nodes = append(net.Nodes,
			trace.Node{ID: id, Kind: trace.Tnode, Label: fmt.Sprint("type-", n), Left: trace.RootNode, Key: uint64(n)},
			trace.Node{ID: id + 1, Kind: trace.Terminal, Label: fmt.Sprint("rule-", n), Left: id, Key: uint64(1000 + n)})
	}
	return net
}

func wideFan() *trace.Network {
	numbers := make([]int, 40)
	for i := range numbers {
		numbers[i] = i + 1
	}
	return fan(numbers...)
}

type rig struct {
	*View
	t      *testing.T
	window fyne.Window
	entry  *widget.Entry
	queue  chan func()
	placed int
}

func newRig(t *testing.T, net *trace.Network) *rig {
	test.NewTempApp(t)
	r := &rig{View: New(), t: t, entry: widget.NewEntry(), queue: make(chan func(), 16)}
	r.Do = func(f func()) { r.queue <- f }
	r.OnPlaced = func(err error) {
		if r.placed++; err != nil {
			t.Fatal(err)
		}
	}
	r.OnSelect = func(id trace.NodeID) { r.SetOverlay(layout.Overlay{Selected: id}) }
	r.window = test.NewTempWindow(t, container.NewBorder(nil, r.entry, nil, nil, r.View))
	r.window.SetPadded(false)
	r.window.Resize(fyne.NewSize(600, 440))
	t.Cleanup(r.Close)
	r.SetNetwork(net)
	r.settle()
	return r
}

func (r *rig) settle() {
	for !r.current() {
		select {
		case f := <-r.queue:
			f()
		case <-time.After(2 * time.Minute):
			r.t.Fatal("the layout never ended")
		}
	}
}

// where returns the position of a node in the view.
func (r *rig) where(id trace.NodeID) fyne.Position {
	at, corner := middle(r.scene.NodeBounds(id)), r.toScene(fyne.Position{})
	return fyne.NewPos(float32((at.x-corner.x)*r.zoom), float32((at.y-corner.y)*r.zoom))
}

func (r *rig) wantAt(id trace.NodeID, want fyne.Position) {
	r.t.Helper()
	if got := r.where(id); math.Hypot(float64(got.X-want.X), float64(got.Y-want.Y)) > 1 {
		r.t.Errorf("node %d is at %v, want %v", id, got, want)
	}
}

func (r *rig) capture() []byte { return r.window.Canvas().Capture().(*image.NRGBA).Pix }

func (r *rig) drag(from fyne.Position, dx, dy float32) {
	r.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: from.AddXY(dx, dy)}, Dragged: fyne.NewDelta(dx, dy)})
	r.DragEnd()
}

func TestClicks(t *testing.T) {
	r := newRig(t, fan(1, 2))
	r.window.Canvas().Focus(r.entry)
	r.Tapped(&fyne.PointEvent{Position: r.where(4)})
	if r.shown.Selected != 4 || r.window.Canvas().Focused() != nil {
		t.Errorf("selected %d, with the focus on %v", r.shown.Selected, r.window.Canvas().Focused())
	}
	r.Tapped(&fyne.PointEvent{Position: fyne.NewPos(2, 2)})
	if r.shown.Selected != trace.NoNode {
		t.Error("a click on the background left the selection")
	}
	var menuOf trace.NodeID
	r.OnMenu = func(id trace.NodeID, _ fyne.Position) { menuOf = id }
	r.TappedSecondary(&fyne.PointEvent{Position: r.where(3)})
	if menuOf != 3 {
		t.Errorf("got the menu of node %d", menuOf)
	}
}

func TestHoverComesAndGoes(t *testing.T) {
	r := newRig(t, fan(1))
	plain := r.capture()
	r.MouseMoved(&desktop.MouseEvent{PointEvent: fyne.PointEvent{Position: r.where(2)}})
	if slices.Equal(r.capture(), plain) || r.Cursor() != desktop.PointerCursor {
		t.Error("hovering shows nothing")
	}
	r.MouseOut()
	if !slices.Equal(r.capture(), plain) {
		t.Error("the tooltip stayed")
	}
}

func TestPanZoomAndFit(t *testing.T) {
	r := newRig(t, fan(1, 2))
	start, zoom := r.where(3), r.zoom
	r.Scrolled(&fyne.ScrollEvent{PointEvent: fyne.PointEvent{Position: start}, Scrolled: fyne.NewDelta(0, wheelNotch)})
	r.wantAt(3, start)
	if r.zoom != zoom*zoomNotch {
		t.Errorf("the zoom went from %v to %v", zoom, r.zoom)
	}
	r.drag(fyne.NewPos(5, 5), 30, 20)
	r.wantAt(3, start.AddXY(30, 20))
	for range 100 {
		r.ZoomIn()
	}
	r.drag(fyne.NewPos(5, 5), 1e6, 1e6)
	if r.zoom != mostZoom || !r.inView().Overlaps(r.scene.Bounds()) {
		t.Errorf("the camera ran away: %+v", r.camera)
	}
	r.Fit()
	r.wantAt(3, start)
	r.window.Resize(fyne.NewSize(300, 240))
	if !r.scene.Bounds().In(r.inView()) || r.parts.minimap.box.Visible() {
		t.Error("a fitted view did not follow its size")
	}
}

func TestReloadKeepsTheSelectedNodeStill(t *testing.T) {
	r := newRig(t, fan(1, 2))
	r.OnSelect(4)
	r.ZoomIn()
	at, zoom, before := r.where(4), r.zoom, r.capture()

	r.SetNetwork(fan(7, 8, 9, 1, 2))
	r.SetOverlay(layout.Overlay{Selected: 10})
	r.Tapped(&fyne.PointEvent{Position: at})
	if !slices.Equal(r.capture(), before) {
		t.Error("the old picture changed before the new one was ready")
	}
	r.settle()
	r.wantAt(10, at)
	if r.zoom != zoom || r.shown.Selected != 10 {
		t.Errorf("zoom %v and selection %d, want %v and 10", r.zoom, r.shown.Selected, zoom)
	}
}

func TestOnlyTheLastNetworkIsShown(t *testing.T) {
	r := newRig(t, fan(1))
	r.ZoomIn()
	r.SetNetwork(fan(1))
	finished := <-r.queue
	r.SetNetwork(fan(1, 2, 3))
	r.Fit()
	finished()
	r.settle()
	if r.placed != 2 || len(r.Scene().Network().Nodes) != 7 || !r.fitted {
		t.Errorf("%d placements, camera %+v", r.placed, r.camera)
	}
	r.SetNetwork(nil)
	r.ZoomIn()
	r.TypedKey(&fyne.KeyEvent{Name: fyne.KeyDown})
	if r.Scene() != nil {
		t.Error("nil did not empty the view")
	}
}

func TestAFailedLayoutSaysWhy(t *testing.T) {
	r := newRig(t, fan(1))
	r.OnPlaced = nil
	r.View.placed(nil, fmt.Errorf("out of memory"))
	if !strings.Contains(r.parts.note.Text, "out of memory") || r.Scene() != nil {
		t.Errorf("the note is %q", r.parts.note.Text)
	}
}

func TestRevealAndMinimap(t *testing.T) {
	r := newRig(t, wideFan())
	for _, id := range []trace.NodeID{81, 2, trace.RootNode} {
		r.Reveal(id)
		if !r.scene.NodeBounds(id).In(r.inView()) || r.zoom < legibleZoom {
			t.Errorf("node %d is not legibly in view: %+v", id, r.camera)
		}
	}
	before := r.camera
	r.Reveal(trace.RootNode)
	r.Reveal(999)
	if r.camera != before {
		t.Error("the view moved without need")
	}

	box, width := r.parts.minimap.box, float64(r.scene.Bounds().Dx())
	at := box.Position().AddXY(box.Size().Width/4, box.Size().Height/2)
	r.Tapped(&fyne.PointEvent{Position: at})
	if math.Abs(r.x-width/4) > 1 {
		t.Errorf("a click on the map led to %v of %v", r.x, width)
	}
	r.drag(at, box.Size().Width/2, 0)
	if math.Abs(r.x-width*3/4) > 1 {
		t.Errorf("a drag on the map led to %v of %v", r.x, width)
	}
}

func TestKeys(t *testing.T) {
	r := newRig(t, fan(1))
	var passed []fyne.KeyName
	r.OnKey = func(e *fyne.KeyEvent) { passed = append(passed, e.Name) }
	var selected []trace.NodeID
	for _, key := range []fyne.KeyName{fyne.KeyDown, fyne.KeyDown, fyne.KeyRight, fyne.KeyEscape, fyne.KeyUp, fyne.KeyDown} {
		r.TypedKey(&fyne.KeyEvent{Name: key})
		selected = append(selected, r.shown.Selected)
	}
	if want := []trace.NodeID{1, 2, 2, 0, 3, 1}; !slices.Equal(selected, want) || !slices.Equal(passed, []fyne.KeyName{fyne.KeyRight}) {
		t.Errorf("selected %v, want %v; passed on %v", selected, want, passed)
	}
	zoom := r.zoom
	test.Type(r.View, "+--")
	if math.Abs(r.zoom-zoom/zoomNotch) > 1e-9 {
		t.Errorf("the zoom went from %v to %v", zoom, r.zoom)
	}
}

func TestVerdictsWaitForTheToken(t *testing.T) {
	r := newRig(t, fan(1))
	token := &layout.Token{Edge: layout.Edge{To: 2}}
	r.Animate(layout.Overlay{Token: token, Verdicts: map[trace.NodeID]layout.Verdict{2: layout.Pass}}, time.Second)
	tick := r.animation.Tick
	tick(0.5)
	if r.shown.Token.Progress != 0.5 || len(r.shown.Verdicts) != 0 || token.Progress != 0 {
		t.Errorf("halfway: %+v", r.shown)
	}
	tick(1)
	if len(r.shown.Verdicts) != 1 {
		t.Error("no verdict on arrival")
	}
	r.SetOverlay(layout.Overlay{})
	tick(0.7)
	if r.shown.Token != nil {
		t.Error("a stopped animation drew its token")
	}
}

type flatTheme struct {
	fyne.Theme
	colour color.Color
}

func (t flatTheme) Color(fyne.ThemeColorName, fyne.ThemeVariant) color.Color { return t.colour }

func TestPictureFollowsThemeAndDensity(t *testing.T) {
	r := newRig(t, fan(1))
	for _, background := range []color.Gray{{Y: 250}, {Y: 20}} {
		test.ApplyTheme(t, flatTheme{theme.DefaultTheme(), background})
		if got := r.capture()[0]; (got > 128) != (background.Y > 128) {
			t.Errorf("on a background of %d the paper is %d", background.Y, got)
		}
	}
	inside := r.where(3).AddXY(0, 17) // in the rule's box, below its name
	w, h, x, y := int(r.Size().Width), int(r.Size().Height), int(inside.X), int(inside.Y)
	want := r.parts.paint(w, h).At(x, y)
	if dense := r.parts.paint(2*w, 2*h); dense.At(2*x, 2*y) != want || dense.At(0, 0) == want {
		t.Errorf("at twice the density the box is %v, want %v", dense.At(2*x, 2*y), want)
	}
}
