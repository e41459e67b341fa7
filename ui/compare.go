package ui

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/ui/internal/chart"
	"github.com/retescope/retescope/ui/internal/look"
	"github.com/retescope/retescope/ui/internal/parts"
	"github.com/retescope/retescope/ui/internal/sheet"
)

// mostCompared bounds the firings of a comparison, so that a program without an end gets one too.
const mostCompared = 100_000

// A comparison shows how the matchers do on the open program, as the results come in.
type comparison struct {
	dialog *dialog.CustomDialog
	tabs   *parts.Segments
	status *parts.Prose
	lead   *parts.Prose // a lesson's text, since the view covers its bar
	stop   *pushButton
	shut   *pushButton // it has the focus, and turns the pages by the arrow keys
	result debug.Comparison

	table *sheet.Sheet
	bars  []*chart.Chart // one for each of measures
	sweep []*chart.Chart // likewise
	note  *parts.Prose   // on the sweep
	costs *costView
}

// measures are what is charted of a score.
var measures = []struct {
	name string
	of   func(debug.Score) float64
}{
	{"comparisons", func(s debug.Score) float64 { return float64(s.Comparisons) }},
	{"peak tokens", func(s debug.Score) float64 { return float64(s.PeakTokens) }},
	{"milliseconds", milliseconds},
}

func milliseconds(s debug.Score) float64 { return s.Time.Seconds() * 1000 }

// showComparison opens the view and starts to measure. Closing it cancels that.
func (w *window) showComparison() *comparison {
	w.pause()
	r := w.runner
	ctx, cancel := context.WithCancel(r.life)
	c := newComparison(w, cancel)
	c.dialog.SetOnClosed(cancel)
	w.present(c.dialog)
	w.frame.Canvas().Focus(c.shut)
	go func() {
		defer cancel()
		result, err := r.session.Compare(ctx, debug.CompareOptions{Sweep: true, MaxCycles: mostCompared,
			Progress: func(sofar debug.Comparison) { r.post(func() { c.show(sofar, nil) }) }})
		r.post(func() { c.show(result, err) })
	}()
	return c
}

func chartRow() (charts []*chart.Chart, row *fyne.Container) {
	row = container.NewGridWithColumns(len(measures))
	for range measures {
		charts = append(charts, chart.New())
		row.Add(charts[len(charts)-1])
	}
	return charts, row
}

func newComparison(w *window, stop func()) *comparison {
	c := &comparison{
		tabs: parts.NewSegments(parts.Tabs, "Matchers", "Beta limit", "Cost model"), status: line(), stop: w.newButton("Stop", nil, stop),
		table: w.newSheet(func(sheet.Hit) {}, nil), note: parts.NewProse(theme.SizeNameText, 2), costs: newCostView(),
	}
	var bars, sweep *fyne.Container
	c.bars, bars = chartRow()
	c.sweep, sweep = chartRow()
	pages := container.NewStack(parts.Split(false, 0.38, func(float64) {}, c.table, bars), parts.Column(sweep, parts.Pad(8, 4, c.note), sweep), c.costs.content)
	c.tabs.OnTap = func(chosen int) {
		c.tabs.Choose(chosen)
		for i, page := range pages.Objects {
			parts.SetVisible(page, i == chosen)
		}
		pages.Refresh()
	}
	c.tabs.OnTap(0)
	body := parts.Pane(nil, c.tabs, pages)
	c.lead = parts.NewProse(theme.SizeNameSubHeadingText, 2)
	c.lead.Hide()
	c.shut = w.newButton("Close", nil, func() { c.dialog.Hide() })
	c.shut.onKey = func(e *fyne.KeyEvent) {
		if by, turns := map[fyne.KeyName]int{fyne.KeyLeft: len(pages.Objects) - 1, fyne.KeyRight: 1}[e.Name]; turns {
			c.tabs.OnTap((c.tabs.Chosen() + by) % len(pages.Objects))
		} else {
			w.typedKey(e)
		}
	}
	foot := container.NewBorder(nil, nil, nil, container.NewHBox(c.stop, c.shut), c.status)
	c.dialog = dialog.NewCustomWithoutButtons("The matchers on "+w.program.String(), parts.Column(body, c.lead, body, parts.Line(), parts.Pad(4, 6, foot)), w.frame)
	size := w.frame.Canvas().Size()
	c.dialog.Resize(fyne.NewSize(size.Width-60, size.Height-60))
	c.show(debug.Comparison{Next: "the matchers"}, nil)
	return c
}

func (c *comparison) introduce(text debug.Sentence) {
	c.lead.Set(prose(text)...)
	c.lead.Show()
	c.dialog.Refresh()
}

func (c *comparison) show(result debug.Comparison, err error) {
	c.result = result
	setEnabled(c.stop, result.Next != "")
	switch {
	case errors.Is(err, context.Canceled):
		c.status.Set(muted("Stopped. What was measured by then is shown."))
	case err != nil:
		c.status.Set(parts.Phrase{Text: "Error: " + err.Error(), Color: theme.ColorNameError})
	case result.Next != "":
		c.status.Set(muted("Measuring " + result.Next + "…"))
	case result.Note != "":
		c.status.Set(parts.Phrase{Text: "Note: " + result.Note + ".", Color: theme.ColorNameWarning})
	default:
		c.status.Set(muted("The same " + count(result.Changes, "change", "changes") + " to working memory went through each matcher."))
	}
	c.showScores()
	c.showSweep()
	c.costs.measure(result.Averages, len(result.Scores) > 0)
}

func (c *comparison) showScores() {
	scores := c.result.Scores
	columns := []sheet.Column{{Title: "matcher"}}
	for _, title := range []string{"firings", "comparisons", "peak tokens", "milliseconds"} {
		columns = append(columns, sheet.Column{Title: title, Min: 13, Right: true})
	}
	c.table.Set(sheet.Content{
		Columns: append(columns, sheet.Column{Title: "  conflict sets"}), Len: len(scores),
		Row: func(i int) sheet.Row { return scoreRow(scores[i]) },
	}, -1)
	measured := slices.DeleteFunc(slices.Clone(scores), func(s debug.Score) bool { return s.Refusal != "" })
	for i, measure := range measures {
		data := chart.Data{Series: make([]chart.Series, 1), Categories: []string{}, YLabel: measure.name}
		for _, s := range measured {
			data.Categories, data.Series[0].Y = append(data.Categories, s.Matcher.String()), append(data.Series[0].Y, measure.of(s))
		}
		c.bars[i].Set(data)
	}
}

func scoreRow(s debug.Score) sheet.Row {
	row := sheet.Row{Wrap: true, Cells: []sheet.Cell{sheet.Text(s.Matcher.String(), look.Name)}}
	if s.Refusal != "" {
		row.Cells = append(row.Cells, nil, nil, nil, nil, sheet.Text("  does not apply: "+s.Refusal, look.Muted))
		return row
	}
	for _, text := range []string{number(s.Firings), number(int(s.Comparisons)), number(s.PeakTokens), fmt.Sprintf("%.3f", milliseconds(s))} {
		row.Cells = append(row.Cells, sheet.Text(text, ""))
	}
	verdict := sheet.Text("  agree", theme.ColorNameSuccess)
	if !s.Agrees {
		verdict = sheet.Text("  differ", theme.ColorNameError)
	}
	row.Cells = append(row.Cells, append(verdict, sheet.Run{Text: "  " + s.Note, Color: look.Muted}))
	return row
}

func (c *comparison) showSweep() {
	sweep := c.result.Sweep
	if i := slices.IndexFunc(sweep, func(s debug.Score) bool { return s.Refusal != "" || !s.Agrees }); i < 0 {
		c.note.Set(muted("RETE* at each beta limit, from no beta memory to all that it can use. Less room means recalculating more, " +
			"but searching less when a fact goes. Peak tokens include the conflict set and dual tokens."))
	} else {
		c.note.Set(parts.Phrase{Text: strings.TrimSpace(sweep[i].Matcher.String() + ": " + sweep[i].Refusal + sweep[i].Note), Color: theme.ColorNameWarning})
	}
	for i, measure := range measures {
		data := chart.Data{XLabel: "beta limit, in tokens", YLabel: measure.name}
		for _, s := range sweep {
			if s.Refusal != "" {
				continue
			}
			if name := "by " + s.Matcher.Eviction; len(data.Series) == 0 || data.Series[len(data.Series)-1].Name != name {
				data.Series = append(data.Series, chart.Series{Name: name})
			}
			series := &data.Series[len(data.Series)-1]
			series.X, series.Y = append(series.X, float64(max(s.Matcher.BetaLimit, 0))), append(series.Y, measure.of(s))
		}
		c.sweep[i].Set(data)
	}
}
