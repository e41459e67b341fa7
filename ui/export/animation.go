package export

// A frame of the GIF holds only the rectangle that differs from the frame before, with the
// pixels that stay the same left transparent. Its palette is the commonest colours of the rest.

import (
	"cmp"
	"context"
	"image"
	"image/color"
	"image/gif"
	"io"
	"maps"
	"slices"

	"github.com/retescope/retescope/layout"
)

// The picture above the caption lies between these sizes.
var smallestPicture, largestPicture = image.Pt(640, 300), image.Pt(960, 620)

const (
	maxFilmPixels = 256 << 20 // in all frames, which are held in memory

	// Times are in hundredths of a second.
	travelFrames, travelDelay = 3, 7
	shortestHold, longestHold = 90, 400
	finalHold                 = 300
)

func (e *exporter) animation(ctx context.Context, w io.Writer) error {
	var f film
	var painter layout.Painter
	var size image.Point
	err := e.walk(ctx, cmp.Or(e.MaxSteps, AnimationSteps), func(s *shot) (bool, error) {
		if size == (image.Point{}) {
			size = filmSize(s)
		}
		view := centred(s.scene, size)
		s.overlay.Caption = s.caption()
		if token := s.overlay.Token; token != nil {
			onItsWay := s.overlay
			onItsWay.Verdicts = maps.Clone(onItsWay.Verdicts)
			delete(onItsWay.Verdicts, token.Edge.To)
			for i := range travelFrames {
				token.Progress = float64(i) / travelFrames
				f.add(painter.Paint(s.scene, view, e.Theme, onItsWay), travelDelay)
			}
			token.Progress = 1
		}
		f.add(painter.Paint(s.scene, view, e.Theme, s.overlay), min(shortestHold+2*len(s.moment.Narration.String()), longestHold))
		return f.pixels > maxFilmPixels, nil
	})
	if err != nil {
		return err
	}
	f.Delay[len(f.Delay)-1] += finalHold
	return gif.EncodeAll(w, &f.GIF)
}

// filmSize returns the size of the picture for a run that starts with a shot.
func filmSize(s *shot) image.Point {
	if s.rule != "" || len(s.network.Rules) == 0 {
		return largestPicture // other scenes will follow
	}
	size, zoom := s.scene.Bounds().Size(), zoomToFit(s.scene, largestPicture)
	return image.Pt(max(int(float64(size.X)*zoom), smallestPicture.X), max(int(float64(size.Y)*zoom), smallestPicture.Y))
}

func zoomToFit(s *layout.Scene, room image.Point) float64 {
	size := s.Bounds().Size()
	return min(1, float64(room.X)/float64(size.X), float64(room.Y)/float64(size.Y))
}

// centred returns the view that has a scene in the middle of a room, with a caption below.
func centred(s *layout.Scene, room image.Point) layout.Viewport {
	size, zoom := s.Bounds().Size(), zoomToFit(s, room)
	return layout.Viewport{
		Size: room.Add(image.Pt(0, layout.CaptionHeight)), Zoom: zoom,
		X: (float64(size.X) - float64(room.X)/zoom) / 2, Y: (float64(size.Y) - float64(room.Y)/zoom) / 2,
	}
}

// A film collects frames of one size.
type film struct {
	gif.GIF
	shown  *image.RGBA // the latest frame; at first blank, so that every pixel differs
	pixels int
}

func (f *film) add(frame *image.RGBA, delay int) {
	if f.shown == nil {
		f.shown = image.NewRGBA(frame.Rect)
	}
	var changed []image.Point
	var box image.Rectangle
	uses := map[color.RGBA]int{}
	for i := 0; i < len(frame.Pix); i += 4 {
		if [4]byte(frame.Pix[i:]) != [4]byte(f.shown.Pix[i:]) {
			p := image.Pt(i%frame.Stride/4, i/frame.Stride)
			changed, box = append(changed, p), box.Union(image.Rect(p.X, p.Y, p.X+1, p.Y+1))
			uses[frame.RGBAAt(p.X, p.Y)]++
		}
	}
	if len(changed) == 0 {
		f.Delay[len(f.Delay)-1] += delay
		return
	}
	colours := commonest(uses, 255)
	indices := make(map[color.RGBA]uint8, len(uses))
	for c := range uses {
		indices[c] = uint8(1 + colours.Index(c))
	}
	patch := image.NewPaletted(box, append(color.Palette{color.Transparent}, colours...))
	for _, p := range changed {
		patch.SetColorIndex(p.X, p.Y, indices[frame.RGBAAt(p.X, p.Y)])
	}
	copy(f.shown.Pix, frame.Pix)
	f.Image, f.Delay, f.Disposal = append(f.Image, patch), append(f.Delay, delay), append(f.Disposal, gif.DisposalNone)
	f.pixels += len(patch.Pix)
}

// commonest returns at most n colours. It passes over those that are nearly like a commoner
// one, which leaves room for rare hues and makes the file smaller.
func commonest(uses map[color.RGBA]int, n int) (palette color.Palette) {
	const flat = 200 // pixels of one colour are a surface, whose tint must be exact
	taken := map[color.RGBA]bool{}
	for _, c := range slices.SortedFunc(maps.Keys(uses), func(a, b color.RGBA) int {
		return cmp.Or(uses[b]-uses[a], cmp.Compare(a.R, b.R), cmp.Compare(a.G, b.G), cmp.Compare(a.B, b.B))
	}) {
		if like := (color.RGBA{R: c.R >> 4, G: c.G >> 4, B: c.B >> 4}); len(palette) < n && (!taken[like] || uses[c] >= flat) {
			taken[like], palette = true, append(palette, c)
		}
	}
	return palette
}
