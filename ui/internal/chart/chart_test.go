package chart

import (
	"math"
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/test"

	"github.com/retescope/retescope/ui/internal/look"
)

func TestAxesHaveRoundTicks(t *testing.T) {
	for _, c := range []struct {
		axis axis
		want []float64
	}{
		{linear(0, 2823, 5), []float64{0, 1000, 2000}},
		{linear(0, 2, 9), []float64{0, 1, 2}},
		{linear(0, 0, 4), []float64{0, 1}},
		{linear(15, 42, 4), []float64{20, 30, 40}},
		{logarithmic(2823, 5), []float64{0, 10, 100, 1000}},
		{logarithmic(1e6, 3), []float64{0, 1e3, 1e6}},
	} {
		if !slices.Equal(c.axis.ticks, c.want) {
			t.Errorf("ticks from %v to %v: %v, want %v", c.axis.low, c.axis.high, c.axis.ticks, c.want)
		}
	}
}

func draw(t *testing.T, d Data) (c *Chart, texts []string, lines int) {
	test.NewTempApp(t).Settings().SetTheme(look.Theme{TextSize: 13})
	c = New()
	c.Resize(fyne.NewSize(500, 200))
	c.Set(d)
	for _, o := range test.WidgetRenderer(c).Objects() {
		switch o := o.(type) {
		case *canvas.Text:
			texts = append(texts, o.Text)
		case *canvas.Line:
			lines++
		}
	}
	return c, texts, lines
}

func TestLinesAreNamedMarkedAndPicked(t *testing.T) {
	x := []float64{0, 50, 100}
	c, texts, lines := draw(t, Data{XLabel: "step", Series: []Series{{"facts", x, []float64{0, 3, 2}}, {"tokens", x, []float64{0, 2500, 9}}}})
	for _, want := range []string{"facts", "tokens", "step", "●", "■", "2k"} {
		if !slices.Contains(texts, want) {
			t.Errorf("no %q in %q", want, texts)
		}
	}
	if lines != 4 {
		t.Errorf("%d lines, want 4", lines)
	}
	var picked float64
	c.OnPick = func(x float64) { picked = x }
	if c.Tapped(&fyne.PointEvent{Position: c.frame.at(30, 0)}); math.Abs(picked-30) > 0.01 {
		t.Errorf("picked %v, want 30", picked)
	}
}

func TestBarsCarryTheirFigures(t *testing.T) {
	_, texts, _ := draw(t, Data{Categories: []string{"first", "last"}, Series: []Series{{Name: "items", Y: []float64{33, 2823}}}})
	for _, want := range []string{"first", "last", "33", "2.82k"} {
		if !slices.Contains(texts, want) {
			t.Errorf("no %q in %q", want, texts)
		}
	}
}
