package layout

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"
	"testing"

	"github.com/retescope/retescope/layout/internal/paint"
	"github.com/retescope/retescope/trace"
)

func frame(s *Scene, theme Theme, o Overlay) *image.RGBA {
	return new(Painter).Paint(s, Viewport{Size: s.Bounds().Size()}, theme, o)
}

// Every colour but the paper is made the same here, so only form can tell marks apart.
func TestMarksDifferWithoutColour(t *testing.T) {
	s := mustPlace(t, fibonacci())
	ink, paper := rgb(0), rgb(0xffffff)
	mono := palette{paper: paper, ink: ink, faint: ink, edge: ink, selected: ink, lit: ink, changed: ink, heat: paper, good: ink, bad: ink}
	for kind := range mono.kinds {
		mono.kinds[kind] = ink
	}
	one := []trace.NodeID{selfJoin}
	token := func(minus, right bool, progress float64) Overlay {
		return Overlay{Token: &Token{Edge: Edge{To: selfJoin, Right: right}, Minus: minus, Progress: progress}}
	}
	seen := map[string]string{}
	for name, o := range map[string]Overlay{
		"nothing": {}, "selected": {Selected: selfJoin}, "hovered": {Hovered: selfJoin}, "lit": {Lit: one},
		"changed": {Changed: one}, "breakpoint": {Breakpoints: one},
		"warm": {Heat: map[trace.NodeID]float64{selfJoin: 0.3}}, "hot": {Heat: map[trace.NodeID]float64{selfJoin: 1}},
		"pass":       {Verdicts: map[trace.NodeID]Verdict{selfJoin: Pass}},
		"fail":       {Verdicts: map[trace.NodeID]Verdict{selfJoin: Fail}},
		"wait":       {Verdicts: map[trace.NodeID]Verdict{selfJoin: Wait}},
		"left count": {Counts: map[trace.NodeID]Count{selfJoin: {Left: 1}}}, "right count": {Counts: map[trace.NodeID]Count{selfJoin: {Right: 1}}},
		"alpha count": {Counts: map[trace.NodeID]Count{known: {Out: 1}}},
		"left path":   {Path: []Edge{{To: selfJoin}}}, "right path": {Path: []Edge{{To: selfJoin, Right: true}}},
		"plus": token(false, false, 1), "minus": token(true, false, 1), "right": token(false, true, 1), "halfway": token(false, false, 0.5),
	} {
		var p Painter
		img := image.NewRGBA(s.Bounds())
		d := p.drawing(s, Viewport{Size: s.Bounds().Size()}.withDefaults(), Light)
		d.palette = &mono
		p.paintNetwork(d, img)
		d.overlay(&o)
		if other, ok := seen[string(img.Pix)]; ok {
			t.Errorf("%s looks like %s", name, other)
		}
		seen[string(img.Pix)] = name
	}
}

func TestTextHasContrast(t *testing.T) {
	luminance := func(c color.RGBA) float64 {
		linear := func(v uint8) float64 { return math.Pow((float64(v)/255+0.055)/1.055, 2.4) }
		return 0.2126*linear(c.R) + 0.7152*linear(c.G) + 0.0722*linear(c.B) + 0.05
	}
	for _, p := range []*palette{Light.palette(), Dark.palette()} {
		pairs := [][2]color.RGBA{{p.ink, p.heat}, {p.faint, p.paper}, {p.changed, p.paper}, {p.good, p.paper}, {p.bad, p.paper}}
		for kind, colour := range p.kinds {
			pairs = append(pairs, [2]color.RGBA{colour, p.paper}, [2]color.RGBA{p.ink, p.fill(trace.NodeKind(kind))})
		}
		for _, pair := range pairs {
			if a, b := luminance(pair[0]), luminance(pair[1]); max(a/b, b/a) < 4.5 {
				t.Errorf("%s on %s has a contrast of %.1f", paint.Hex(pair[0]), paint.Hex(pair[1]), max(a/b, b/a))
			}
		}
	}
}

func TestAUsedPainterDrawsWhatANewOneDoes(t *testing.T) {
	small, large := mustPlace(t, fibonacci()), mustPlace(t, ruleBase(5))
	near := Viewport{Size: image.Pt(400, 300), X: 20, Y: 150, Zoom: 1.3}
	far := Viewport{Size: image.Pt(500, 200), X: -900, Y: -50, Zoom: 0.1, Density: 2}
	var used Painter
	for i, c := range []struct {
		scene *Scene
		view  Viewport
		theme Theme
		o     Overlay
	}{
		{small, near, Light, everyMark()}, {small, near, Light, Overlay{}}, {small, near, Dark, Overlay{Hovered: known}},
		{large, near, Dark, Overlay{}}, {large, far, Dark, everyMark()}, {nil, far, Dark, everyMark()}, {small, Viewport{}, Light, everyMark()},
	} {
		if !bytes.Equal(used.Paint(c.scene, c.view, c.theme, c.o).Pix, new(Painter).Paint(c.scene, c.view, c.theme, c.o).Pix) {
			t.Errorf("frame %d shows something of an earlier one", i)
		}
	}
}

func TestCullingLosesNothing(t *testing.T) {
	s := mustPlace(t, fibonacci())
	o := everyMark()
	o.Token = nil // its text moves to stay in view
	whole := frame(s, Light, o)
	const tile = 70
	var p Painter
	for y := 0; y+tile < whole.Rect.Dy(); y += tile {
		for x := 0; x+tile < whole.Rect.Dx(); x += tile {
			part := p.Paint(s, Viewport{Size: image.Pt(tile, tile), X: float64(x), Y: float64(y)}, Light, o)
			for i := range tile * tile {
				got, want := part.RGBAAt(i%tile, i/tile), whole.RGBAAt(x+i%tile, y+i/tile)
				if diff := int(got.G) - int(want.G); diff < -70 || diff > 70 {
					t.Fatalf("at (%d, %d): got %v, want %v", x+i%tile, y+i/tile, got, want)
				}
			}
		}
	}
}

func TestOverlayOfOtherNodesIsIgnored(t *testing.T) {
	s := mustPlace(t, fibonacci())
	o := Overlay{
		Selected: 99, Hovered: 99, Lit: []trace.NodeID{99}, Changed: []trace.NodeID{99}, Breakpoints: []trace.NodeID{0},
		Path: []Edge{{To: 99}, {To: fibType, Right: true}}, Token: &Token{Edge: Edge{To: 99}}, Heat: map[trace.NodeID]float64{known: math.NaN()},
	}
	if !bytes.Equal(frame(s, Dark, o).Pix, frame(s, Dark, Overlay{}).Pix) {
		t.Error("something was drawn")
	}
}

func TestUsers(t *testing.T) {
	net := fibonacci()
	for i, name := range []string{"a", "b", "c", "d"} {
		net.Rules = append(net.Rules, trace.Rule{ID: trace.RuleID(i + 1), Name: name})
		net.Node(fibType).Uses = append(net.Node(fibType).Uses, trace.Use{Rule: trace.RuleID(i + 1)})
	}
	net.Node(known).Uses = []trace.Use{{Rule: 1}, {Rule: 1}, {Rule: 3}, {Rule: 9}}
	s := mustPlace(t, net)
	got := []string{s.users(s.byID[fibType]), s.users(s.byID[known]), s.users(s.byID[goUp])}
	if want := []string{"Shared by 4 rules", "Used by a, c", ""}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestShortCount(t *testing.T) {
	for n, want := range map[int]string{0: "0", 2823: "2823", 10_000: "10k", 999_999: "999k", 1_290_000: "1.2M", 20_000_000: "20M"} {
		if got := shortCount(n); got != want {
			t.Errorf("shortCount(%d) = %q, want %q", n, got, want)
		}
	}
}

func BenchmarkFrame(b *testing.B) {
	for _, rules := range []int{50, 1000} {
		s := mustPlace(b, ruleBase(rules))
		o := everyMark()
		for _, n := range s.nodes {
			o.Counts[n.ID] = Count{3, 0, 12}
		}
		run := func(name string, view Viewport, change func(v *Viewport, i int)) {
			b.Run(fmt.Sprintf("%d-rules/%s", rules, name), func(b *testing.B) {
				var p Painter
				view.Size = image.Pt(1280, 720)
				for i := 0; b.Loop(); i++ {
					v := view
					change(&v, i)
					p.Paint(s, v, Light, o)
				}
			})
		}
		near := Viewport{X: s.size.X / 2, Y: s.size.Y - 1100, Zoom: 0.6}
		pan := func(v *Viewport, i int) { v.X += float64(i % 50) }
		run("play", near, func(*Viewport, int) {})
		run("pan", near, pan)
		run("zoom", near, func(v *Viewport, i int) { v.Zoom *= 1 + float64(i%50)/25 })
		run("pan-whole", Viewport{Zoom: 1280 / s.size.X}, pan)
	}
}

func TestATokensTextStaysInView(t *testing.T) {
	s := mustPlace(t, fibonacci())
	view := Viewport{Size: image.Pt(300, s.Bounds().Dy()), X: s.byID[fibType].centre.X - 150}
	draw := func(text string) *image.RGBA {
		return new(Painter).Paint(s, view, Light, Overlay{Token: &Token{Edge: Edge{To: fibType}, Text: text, Progress: 1}})
	}
	short, long := draw("f"), draw("[fib(102, 1500520536206896083277), fib(103, 2427893228399975082453)]")
	for y := range view.Size.Y {
		for _, x := range []int{0, view.Size.X - 1} {
			if short.At(x, y) != long.At(x, y) {
				t.Fatalf("the text leaves the picture at %d, %d", x, y)
			}
		}
	}
}

func TestATokensTextLeavesTheCountInSight(t *testing.T) {
	s := mustPlace(t, fibonacci())
	draw := func(text string) *image.RGBA {
		return frame(s, Light, Overlay{Token: &Token{Edge: Edge{To: fibType}, Text: text, Progress: 1}})
	}
	bare, named := draw(""), draw("fib(2, -1)")
	count := s.byID[fibType].rim(1, -1)
	for y := range int(count.Y) {
		if bare.At(int(count.X), y) != named.At(int(count.X), y) {
			t.Fatal("the text is on the side of the count")
		}
	}
}
