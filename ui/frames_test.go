//go:build linux && !ci

package ui

import (
	"context"
	"fmt"
	"image/color"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/ui/internal/settings"
)

const timedFrames = 60

// A director runs scenes in a real window. Fyne ticks an animation once before each frame.
type director struct{ tick func() }

// frames calls f before each frame until it reports that it is done.
func (d *director) frames(f func(i int) (done bool)) {
	over, i := make(chan struct{}), 0
	fyne.Do(func() {
		d.tick = func() {
			if i++; f(i - 1) {
				d.tick = nil
				close(over)
			}
		}
	})
	<-over
}

// scene prints the mean time of a frame, by the clock and on the processors.
func (d *director) scene(name string, f func(i int)) {
	var s samples
	s.take(func() { d.frames(func(i int) bool { f(i); return i == timedFrames }) })
	fmt.Println(name, int64(s.wall[0]/timedFrames), int64(s.cpu[0]/timedFrames))
}

// timeFrames is the child's side of BenchmarkFrames.
func timeFrames(began string, files []string) {
	a, d := newApp(), new(director)
	var script func()
	if len(files) == 0 {
		frame, blank := a.NewWindow(appName), canvas.NewRectangle(color.White)
		script = func() {
			reportOpening(began)
			d.scene("empty", func(int) { blank.Refresh() })
		}
		frame.SetContent(blank)
		frame.Resize(fyne.NewSize(settings.Defaults().Width, settings.Defaults().Height))
		frame.Show()
	} else {
		w := newWindow(a, settings.Defaults(), engine.Options{})
		w.launch(program{files: files})
		script = func() { d.work(w, began) }
	}
	ticker := fyne.NewAnimation(time.Hour, func(float32) {
		if d.tick != nil {
			d.tick()
		}
	})
	a.Lifecycle().SetOnStarted(func() {
		ticker.Start()
		go func() {
			d.frames(func(i int) bool { return i == 1 })
			script()
			fyne.Do(a.Quit)
		}()
	})
	a.Run()
}

func reportOpening(began string) {
	start, _ := time.Parse(time.RFC3339Nano, began) // the parent wrote it so
	fmt.Println("open", int64(time.Since(start)), int64(cpuTime()))
}

func (d *director) work(w *window, began string) {
	view := w.network.view
	placed := func() {
		d.frames(func(int) bool { return view.Scene() != nil && view.Scene().Network() == w.network.part })
		d.frames(func(i int) bool { return i == 1 })
	}
	placed()
	reportOpening(began)

	fyne.Do(func() { w.seek(20_000) })
	d.frames(func(int) bool { return w.now.status.Step > 0 && w.runner.cancel == nil })
	d.scene("still", func(int) { canvas.Refresh(w.network.note) }) // Fyne draws the whole window for any change
	for _, s := range []scope{followToken, wholeNetwork} {
		var layout samples
		layout.take(func() {
			fyne.DoAndWait(func() { w.network.setScope(s) })
			placed()
		})
		name := strings.ToLower(scopeNames[s])
		if s == wholeNetwork {
			fmt.Println("all-layout", int64(layout.wall[0]), 0)
		}
		// From the whole picture in to where labels can be read, and out again.
		d.scene(name+"-zoom", func(i int) {
			if notches := map[scope]int{followToken: 3, wholeNetwork: 22}[s]; i/notches%2 == 0 {
				view.ZoomIn()
			} else {
				view.ZoomOut()
			}
		})
		fyne.Do(func() {
			view.Fit()
			view.Reveal(w.now.inspected)
		})
		d.scene(name+"-pan", func(i int) {
			view.Dragged(&fyne.DragEvent{PointEvent: fyne.PointEvent{Position: fyne.NewPos(50, 50)}, Dragged: fyne.NewDelta(float32(i/15%2*20-10), 0)})
		})
		fyne.Do(func() {
			view.DragEnd()
			w.setSpeed(len(speeds))
			w.start(playing)
		})
		d.scene(name+"-play", func(int) {})
		fyne.Do(w.pause)
	}
}

// BenchmarkFrames times the opening of a real window under Xvfb, and its frames beside those of an empty one.
func BenchmarkFrames(b *testing.B) {
	ctx, cancel := context.WithTimeout(b.Context(), 5*patience)
	defer cancel()
	display := startXvfb(ctx, b)
	for _, name := range []string{"empty", "rulebase-1000", "sudoku"} {
		b.Run(name, func(b *testing.B) {
			var files []string
			if name != "empty" {
				files = append(files, workload(b, name))
			}
			for b.Loop() {
				child, stderr := self(ctx, b, "timing", display, append([]string{time.Now().Format(time.RFC3339Nano)}, files...)...)
				out, err := child.Output()
				if err != nil {
					b.Fatalf("%v\n%s", err, stderr)
				}
				for line := range strings.Lines(string(out)) {
					var scene string
					var wall, cpu time.Duration
					if _, err := fmt.Sscan(line, &scene, &wall, &cpu); err != nil {
						b.Fatal(err)
					}
					if b.ReportMetric(inMilliseconds(wall), scene+"-ms"); cpu > 0 {
						b.ReportMetric(inMilliseconds(cpu), scene+"-cpu-ms")
					}
				}
			}
			b.ReportMetric(0, "ns/op")
		})
	}
}
