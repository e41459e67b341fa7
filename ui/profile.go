package ui

import (
	"cmp"
	"math"
	"slices"

	"fyne.io/fyne/v2/container"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/internal/chart"
	"github.com/retescope/retescope/ui/internal/look"
	"github.com/retescope/retescope/ui/internal/parts"
	"github.com/retescope/retescope/ui/internal/sheet"
)

// costColumns are the numeric columns of the profile. The name comes after them.
var costColumns = []struct {
	title string
	of    func(debug.Cost) int
}{
	{"in", func(c debug.Cost) int { return c.In }},
	{"out", func(c debug.Cost) int { return c.Out }},
	{"compared", func(c debug.Cost) int { return c.Comparisons }},
	{"peak", func(c debug.Cost) int { return c.Peak }},
	{"fired", func(c debug.Cost) int { return c.Firings }},
}

// byWork is the order of a profile before a column has been chosen.
const byWork = -1

// A profilePane shows the cost of each rule or node up to the cursor, and the sizes of the run over time.
type profilePane struct {
	w     *window
	tab   *tab
	kinds *parts.Segments
	sheet *sheet.Sheet
	chart *chart.Chart

	profile  errand[debug.Profile]
	costs    []debug.Cost // as listed
	column   int
	reversed bool
	heated   bool // the network shows heat even while the pane is hidden
}

func newProfilePane(w *window) *profilePane {
	p := &profilePane{w: w, kinds: parts.NewSegments(parts.Switch, "Rules", "Nodes"), chart: chart.New(), column: byWork}
	p.sheet = w.newSheet(p.choose, nil)
	p.sheet.MinLines = 9
	p.sheet.OnHeader = func(column int) {
		p.column, p.reversed = column, column == p.column && !p.reversed
		p.list(w.now, 0)
	}
	p.kinds.OnTap = func(i int) {
		p.kinds.Choose(i)
		p.list(w.now, 0)
	}
	p.chart.OnPick = func(x float64) { w.seek(trace.Step(math.Round(x))) }
	p.tab = &tab{"Profile", w.split("profile", true, 0.6, p.sheet, p.chart)}
	w.tools[p.tab] = container.NewHBox(w.button(slowCommand, "Why slow?"), p.kinds)
	return p
}

func (p *profilePane) wanted() bool { return p.heated || p.w.lower.shows(p.tab) }

func (p *profilePane) show(s *snapshot) {
	if !p.wanted() {
		p.profile.drop()
		return
	}
	p.profile.update(p.w, s, "", (*debug.Session).Profile)
	p.list(s, -1)
	p.plot(s)
}

func (p *profilePane) ofNodes() bool { return p.kinds.Chosen() == 1 }

func (p *profilePane) list(s *snapshot, top int) {
	costs, noun := slices.Clone(p.profile.result.Rules), "rule"
	if p.ofNodes() {
		costs, noun = slices.Clone(p.profile.result.Nodes), "node"
	}
	var columns []sheet.Column
	for _, m := range costColumns {
		columns = append(columns, sheet.Column{Title: m.title, Right: true, Min: 6})
	}
	columns = append(columns, sheet.Column{Title: noun})
	if p.column != byWork {
		slices.SortStableFunc(costs, p.order)
		columns[p.column].Title += map[bool]string{false: " ▼", true: " ▲"}[p.reversed != (p.column == len(costColumns))]
	}
	p.costs = costs
	empty := "Counting…"
	if p.profile.ready {
		empty = "Nothing to count."
	}
	p.sheet.Set(sheet.Content{Columns: columns, Len: len(costs), Empty: empty, Row: func(i int) sheet.Row {
		c := costs[i]
		row := sheet.Row{Selected: c.Node == s.selected}
		for _, m := range costColumns {
			row.Cells = append(row.Cells, sheet.Text(number(m.of(c)), ""))
		}
		name := sheet.Text(c.Name, look.Name)
		if node, rule := s.network.Node(c.Node), s.network.Rule(c.Rule); p.ofNodes() && node != nil && rule != nil && node.Kind.TwoInput() {
			name = append(name, sheet.Run{Text: " in " + rule.Name, Color: look.Muted})
		}
		row.Cells = append(row.Cells, name)
		return row
	}}, top)
}

// order puts large numbers first, and names in the order of the alphabet.
func (p *profilePane) order(a, b debug.Cost) int {
	if p.reversed {
		a, b = b, a
	}
	if p.column == len(costColumns) {
		return cmp.Compare(a.Name, b.Name)
	}
	return cmp.Compare(costColumns[p.column].of(b), costColumns[p.column].of(a))
}

func (p *profilePane) choose(hit sheet.Hit) {
	c := p.costs[hit.Row]
	if rule := p.w.now.network.Rule(c.Rule); rule != nil {
		p.w.network.prefer(rule.Name)
	}
	if p.ofNodes() {
		p.w.selectNode(c.Node)
	} else {
		p.w.selectPath(c.Node, 0)
	}
}

func (p *profilePane) plot(s *snapshot) {
	// Beyond this ratio of their peaks, the smaller series would lie flat on a linear axis.
	const wideRange = 20
	steps := []float64{0}
	series := []chart.Series{{Name: "facts"}, {Name: "tokens"}, {Name: "conflict set"}}
	for _, sample := range p.profile.result.Samples {
		steps = append(steps, float64(sample.Step))
	}
	peaks := make([]float64, len(series))
	for i := range series {
		series[i].X, series[i].Y = steps, []float64{0}
		for _, sample := range p.profile.result.Samples {
			series[i].Y = append(series[i].Y, float64([...]int{sample.Facts, sample.Tokens, sample.Activations}[i]))
		}
		peaks[i] = max(1, slices.Max(series[i].Y))
	}
	data := chart.Data{Series: series, XLabel: "step", Marked: true, Mark: float64(s.status.Step), Log: slices.Max(peaks) > wideRange*slices.Min(peaks)}
	if data.Log {
		data.YLabel = "log scale"
	}
	p.chart.Set(data)
}

// heat returns each node's work as a share of the dearest's, or nil if heat is not on show.
func (p *profilePane) heat() map[trace.NodeID]float64 {
	nodes := p.profile.result.Nodes
	if !p.wanted() || len(nodes) == 0 {
		return nil
	}
	heat := make(map[trace.NodeID]float64, len(nodes))
	for _, c := range nodes {
		heat[c.Node] = float64(c.Work()) / float64(max(1, nodes[0].Work()))
	}
	return heat
}
