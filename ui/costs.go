package ui

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/ui/internal/chart"
	"github.com/retescope/retescope/ui/internal/parts"
)

// A costView plots the cost model in section 3 of the RETE* paper.
type costView struct {
	content        fyne.CanvasObject
	source, spread *parts.Segments
	summary        *parts.Prose
	charts         []*chart.Chart // one for each of costPlots

	measured debug.Averages
	known    bool
}

// A costCurve is one figure of the model.
type costCurve struct {
	name string
	of   func(debug.Estimate) float64
}

var costPlots = []struct {
	unit   string
	curves []costCurve
}{
	{"comparisons to add and delete a fact", []costCurve{
		{"Rete 2R+S", func(e debug.Estimate) float64 { return e.Rete }},
		{"TREAT K+D", func(e debug.Estimate) float64 { return e.Treat }},
		{"RETE* R+S", func(e debug.Estimate) float64 { return e.ReteStar }},
	}},
	{"comparisons, part by part", []costCurve{
		{"R add", func(e debug.Estimate) float64 { return e.R }},
		{"K add", func(e debug.Estimate) float64 { return e.K }},
		{"S search", func(e debug.Estimate) float64 { return e.S }},
		{"D delete", func(e debug.Estimate) float64 { return e.D }},
	}},
	{"tokens held", []costCurve{
		{"Rete N", func(e debug.Estimate) float64 { return e.N }},
		{"TREAT M", func(e debug.Estimate) float64 { return e.M }},
	}},
}

func newCostView() *costView {
	v := &costView{
		source:  parts.NewSegments(parts.Switch, "The paper's averages", "This program's"),
		spread:  parts.NewSegments(parts.Switch, "Scattered around them", "Exactly them"),
		summary: parts.NewProse(theme.SizeNameText, 2),
	}
	for _, choice := range []*parts.Segments{v.source, v.spread} {
		choice.OnTap = func(i int) {
			choice.Choose(i)
			v.plot()
		}
	}
	var row *fyne.Container
	v.charts, row = chartRow()
	v.content = parts.Column(row, parts.Pad(8, 4, container.NewHBox(v.source, parts.Pad(8, 7, parts.Line()), v.spread)), parts.Pad(8, 0, v.summary), row)
	v.plot()
	return v
}

// measure gives the view the program's own averages, once they are known.
func (v *costView) measure(averages debug.Averages, known bool) {
	if known != v.known {
		v.measured, v.known = averages, known
		v.plot()
	}
}

func (v *costView) plot() {
	averages, own := debug.PaperAverages(), v.source.Chosen() == 1
	if own {
		averages = v.measured
	}
	model := averages.Model(v.spread.Chosen() == 0)
	for i, plot := range costPlots {
		data := chart.Data{XLabel: "patterns in the rule, n + 1", YLabel: plot.unit, Marked: i == 0 && model.Crossover > 0, Mark: float64(model.Crossover)}
		for _, curve := range plot.curves {
			series := chart.Series{Name: curve.name}
			for _, e := range model.Estimates {
				series.X, series.Y = append(series.X, float64(e.Patterns)), append(series.Y, curve.of(e))
				data.Log = data.Log || curve.of(e) > 100*curve.of(model.Estimates[0])
			}
			data.Series = append(data.Series, series)
		}
		v.charts[i].Set(data)
	}
	text := fmt.Sprintf("An alpha memory holds %.3g facts, and a pair matches with probability %.2g. ", averages.Facts, averages.Probability)
	if own {
		text += fmt.Sprintf("A rule has %.2g patterns. ", averages.Patterns)
	}
	if own && !v.known {
		v.summary.Set(muted("The program has not been measured yet."))
		return
	}
	v.summary.Set(muted(text), parts.Phrase{Text: crossing("Rete", model.Crossover) + " " + crossing("RETE*", model.StarCrossover)})
}

func crossing(matcher string, patterns int) string {
	if patterns == 0 {
		return matcher + " does not catch up with TREAT in this range."
	}
	return fmt.Sprintf("%s is no dearer than TREAT from %d patterns on.", matcher, patterns)
}
