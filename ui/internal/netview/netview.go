// Package netview is the widget that shows a network and the tokens in it.
package netview

import (
	"context"
	"fmt"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"

	"github.com/retescope/retescope/layout"
	"github.com/retescope/retescope/trace"
)

// A layout that ends sooner than this is not worth announcing.
const patience = 250 * time.Millisecond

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
	// Do hands a function to the UI goroutine. Tests replace it, since under
	// Fyne's test driver fyne.Do runs the function where it is called.
	Do func(func())

	net     *trace.Network // the last one asked for
	overlay layout.Overlay // the last one given, which speaks of net
	// While net is being placed, scene and shown are those of the network before.
	scene  *layout.Scene
	shown  layout.Overlay
	note   string
	recent recent

	board, placingBoard bool // room for memories is wanted; and was, when net was last placed

	camera
	fitNext    bool         // Fit was called while a network was being placed
	revealNext trace.NodeID // and so was Reveal
	hovered    trace.NodeID
	focused    bool
	dragging   dragKind

	cancel    context.CancelFunc
	animation *fyne.Animation
	parts     *renderer
}

// New returns an empty view.
func New() *View {
	v := &View{camera: camera{zoom: 1, fitted: true}, cancel: func() {}, Do: fyne.Do}
	v.parts = newRenderer(v)
	v.ExtendBaseWidget(v)
	return v
}

// WarmUp starts Graphviz, so that the first layout need not wait for it.
func WarmUp() {
	root := &trace.Network{Nodes: []trace.Node{{ID: trace.RootNode, Kind: trace.Root}}}
	_, _ = layout.Place(context.Background(), root, nil) // the first layout reports any failure
}

// CreateRenderer implements fyne.Widget.
func (v *View) CreateRenderer() fyne.WidgetRenderer { return v.parts }

// SetNetwork lays net out in the background, keeping zoom and position. Nil empties the view.
func (v *View) SetNetwork(net *trace.Network) {
	if net == v.net && v.board == v.placingBoard {
		return
	}
	place := layout.Place
	if v.placingBoard = v.board; v.board {
		place = layout.PlaceBlackboard
	}
	v.Close()
	v.net, v.overlay, v.revealNext = net, layout.Overlay{}, trace.NoNode
	if net == nil {
		v.show(nil, "")
		return
	}
	ctx, cancel := context.WithCancel(context.Background())
	v.cancel = cancel
	previous := v.recent.like(net)
	unlessSuperseded := func(f func()) {
		if ctx.Err() != nil {
			return
		}
		v.Do(func() {
			if ctx.Err() == nil {
				f()
			}
		})
	}
	go func() {
		slow := time.AfterFunc(patience, func() {
			unlessSuperseded(func() {
				v.note = fmt.Sprintf("Laying out %d nodes…", len(net.Nodes))
				v.Refresh()
			})
		})
		scene, err := place(ctx, net, previous)
		slow.Stop()
		unlessSuperseded(func() { v.placed(scene, err) })
	}()
}

// SetBlackboard says whether the next SetNetwork, even of the same network, leaves room for memories beside the nodes.
func (v *View) SetBlackboard(on bool) { v.board = on }

func (v *View) placed(scene *layout.Scene, err error) {
	v.cancel()
	if err != nil {
		v.show(nil, "The network cannot be drawn: "+err.Error())
	} else {
		v.recent.add(scene)
		v.show(scene, "")
	}
	if v.OnPlaced != nil {
		v.OnPlaced(err)
	}
}

func (v *View) show(scene *layout.Scene, note string) {
	if v.scene != nil && scene != nil {
		v.holdStill(scene)
	}
	v.fitted = v.fitted || v.fitNext
	v.scene, v.shown, v.note, v.hovered, v.fitNext = scene, v.overlay, note, trace.NoNode, false
	v.moved()
	v.Reveal(v.revealNext)
}

// current reports whether the picture is that of the last network asked for.
func (v *View) current() bool { return v.scene != nil && v.scene.Network() == v.net }

// SetOverlay shows o at once. The view keeps its maps and slices, and sets Hovered itself.
func (v *View) SetOverlay(o layout.Overlay) {
	v.stopAnimation()
	v.overlay = o
	if v.current() {
		v.shown = o
		v.parts.refreshPicture()
	}
}

// Animate shows o, moving its token along the whole of its edge in the given time.
// The verdicts appear when the token arrives.
func (v *View) Animate(o layout.Overlay, d time.Duration) {
	if o.Token == nil {
		v.SetOverlay(o)
		return
	}
	v.SetOverlay(during(o, 1))
	if d <= 0 || !v.current() {
		return
	}
	v.shown = during(o, 0)
	var animation *fyne.Animation
	animation = fyne.NewAnimation(d, func(progress float32) {
		if v.animation == animation {
			v.shown = during(o, float64(progress))
			v.parts.refreshPicture()
		}
	})
	v.animation = animation
	animation.Start()
}

// during returns o as it looks when its token has gone part of the way.
func during(o layout.Overlay, progress float64) layout.Overlay {
	token := *o.Token
	token.Progress = progress
	o.Token = &token
	if progress < 1 {
		o.Verdicts = nil
	}
	return o
}

func (v *View) stopAnimation() {
	if v.animation != nil {
		v.animation.Stop()
		v.animation = nil
	}
}

// Scene returns what is on screen, for export, or nil.
func (v *View) Scene() *layout.Scene { return v.scene }

// Close stops layout and animation.
func (v *View) Close() {
	v.cancel()
	v.stopAnimation()
}
