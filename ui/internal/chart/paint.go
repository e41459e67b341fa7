package chart

import (
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"

	"github.com/retescope/retescope/ui/internal/look"
	"github.com/retescope/retescope/ui/internal/parts"
)

var (
	colors  = []fyne.ThemeColorName{theme.ColorNamePrimary, look.Number, theme.ColorNameSuccess, look.Keyword, look.Variable, look.Muted}
	markers = []string{"●", "■", "▲", "◆", "▼", "□", "○"}
)

func style(series int) (fyne.ThemeColorName, string) {
	return colors[series%len(colors)], markers[series%len(markers)]
}

// A frame is the plotting area with its axes.
type frame struct {
	parts.Box
	x, y axis
}

func (f frame) at(x, y float64) fyne.Position {
	return fyne.NewPos(f.X+f.W*f.x.share(x), f.Y+f.H*(1-f.y.share(y)))
}

// A renderer is a Painter that can draw slanted lines too.
type renderer struct {
	*parts.Painter
	chart *Chart
	lines []*canvas.Line
	used  int // of lines
	below int // how many of the Painter's objects lie under the lines
}

// CreateRenderer implements fyne.Widget.
func (c *Chart) CreateRenderer() fyne.WidgetRenderer {
	r := &renderer{chart: c}
	r.Painter = parts.NewPainter(c, r.paint, func() fyne.Size { return fyne.NewSize(160, 5*parts.Caption().Leading()) })
	return r
}

// Objects implements fyne.WidgetRenderer.
func (r *renderer) Objects() []fyne.CanvasObject {
	painted := r.Painter.Objects()
	if len(painted) == 0 {
		return nil
	}
	objects := slices.Clone(painted[:r.below])
	for _, line := range r.lines[:r.used] {
		objects = append(objects, line)
	}
	return append(objects, painted[r.below:]...)
}

func (r *renderer) line(from, to fyne.Position, color fyne.ThemeColorName) {
	if r.used == len(r.lines) {
		r.lines = append(r.lines, &canvas.Line{StrokeWidth: 1.5})
	}
	line := r.lines[r.used]
	r.used++
	line.Position1, line.Position2, line.StrokeColor = from, to, look.Color(color)
}

// centre draws text around a point.
func (r *renderer) centre(at fyne.Position, text string, font parts.Font, color fyne.ThemeColorName) {
	r.Text(parts.Box{X: at.X - font.Width(text)/2, Y: at.Y}, text, font, color)
}

func small() parts.Font { return parts.Font{Size: theme.CaptionTextSize() - 1} }

func (r *renderer) paint(_ *parts.Painter, size fyne.Size) {
	d := r.chart.data
	r.used, r.below, r.chart.frame = 0, 0, frame{}
	f := r.fit(d, size, r.legend(d, size.Width))
	if f.W <= 0 || f.H <= 0 {
		return
	}
	r.chart.frame = f
	r.axes(d, f)
	r.below = len(r.Painter.Objects())
	for i := range d.Series {
		if d.Categories != nil {
			r.bars(d, f, i)
		} else {
			r.curve(d, f, i)
		}
	}
	if d.Marked && d.Mark >= f.x.low && d.Mark <= f.x.high {
		r.Fill(parts.Box{X: f.at(d.Mark, 0).X, Y: f.Y, W: 1, H: f.H}, theme.ColorNameForeground, 0)
	}
}

// legend draws the vertical axis's label and the series' names, and returns their height.
func (r *renderer) legend(d Data, width float32) float32 {
	const margin, gap = 8, 14
	font := parts.Caption()
	at := parts.Box{X: margin, Y: 2, H: font.Leading()}
	if d.YLabel != "" {
		r.Text(at, d.YLabel, font, look.Muted)
		at.X += font.Width(d.YLabel) + gap
	}
	for i, s := range d.Series {
		if s.Name == "" {
			continue
		}
		color, marker := style(i)
		indent := parts.Code().Width(marker) + 4
		if at.X > margin && at.X+indent+font.Width(s.Name) > width {
			at.X, at.Y = margin, at.Y+at.H
		}
		r.Text(at, marker, parts.Code(), color)
		at.X += indent
		r.Text(at, s.Name, font, "")
		at.X += font.Width(s.Name) + gap
	}
	return at.Y + at.H
}

// tall is the height, in lines, beyond which a chart can spare a line for its XLabel.
const tall = 16

// fit chooses the axes, and the room that their labels leave.
func (r *renderer) fit(d Data, size fyne.Size, top float32) (f frame) {
	low, high, tallest := math.Inf(1), 0.0, 0.0
	for _, s := range d.Series {
		if len(s.X) > 0 {
			low, high = min(low, s.X[0]), max(high, s.X[len(s.X)-1])
		}
		if len(s.Y) > 0 {
			tallest = max(tallest, slices.Max(s.Y))
		}
	}
	leading := small().Leading()
	if f.Y = top + leading/2; d.Categories != nil {
		f.Y += leading / 2 // for the figure above the tallest bar
	}
	if f.H = size.Height - f.Y - leading - 2; d.XLabel != "" && size.Height > tall*leading {
		f.H -= leading
	}
	if ticks := max(3, int(f.H/leading/1.3)); d.Log {
		f.y = logarithmic(tallest, ticks)
	} else {
		f.y = linear(0, tallest, ticks)
	}
	f.X = small().Width("0.0M") + 12
	f.W = size.Width - f.X - 12
	if d.Categories != nil {
		f.x = axis{high: float64(max(1, len(d.Categories)))}
	} else {
		f.x = linear(min(low, high), high, int(f.W/50))
	}
	return f
}

func (r *renderer) axes(d Data, f frame) {
	font := small()
	for _, tick := range f.y.ticks {
		y := f.at(f.x.low, tick).Y
		r.Fill(parts.Box{X: f.X, Y: float32(math.Round(float64(y))), W: f.W, H: 1}, theme.ColorNameSeparator, 0)
		r.Text(parts.Box{X: f.X - 5 - font.Width(short(tick)), Y: y}, short(tick), font, look.Muted)
	}
	foot, room := f.Y+f.H+font.Leading()/2+2, f.X+f.W+12
	if d.XLabel != "" && r.chart.Size().Height > tall*font.Leading() {
		r.centre(fyne.NewPos(f.X+f.W/2, foot+font.Leading()), d.XLabel, font, look.Muted)
	} else if d.XLabel != "" && d.Categories == nil {
		room = f.X + f.W - font.Width(d.XLabel)
		r.Text(parts.Box{X: room, Y: foot}, d.XLabel, font, look.Muted)
	}
	for _, tick := range f.x.ticks {
		x := f.at(tick, 0).X
		r.Fill(parts.Box{X: x, Y: f.Y + f.H, W: 1, H: 3}, look.Muted, 0)
		if x+font.Width(short(tick))/2+4 < room {
			r.centre(fyne.NewPos(x, foot), short(tick), font, look.Muted)
		}
	}
	for i, name := range d.Categories {
		r.centre(fyne.NewPos(f.at(float64(i)+0.5, 0).X, foot), name, font, "")
	}
}

// curve draws a line, with markers at places that differ from those of the other lines.
func (r *renderer) curve(d Data, f frame, index int) {
	const spacing = 90
	s := d.Series[index]
	color, marker := style(index)
	next := f.X + spacing*float32(index+1)/float32(len(d.Series)+1)
	count := min(len(s.X), len(s.Y))
	few := float32(count) < 2*f.W/spacing
	var last fyne.Position
	for i := range count {
		at := f.at(s.X[i], s.Y[i])
		if i > 0 && at != last {
			r.line(last, at, color)
		}
		if last = at; few || at.X >= next {
			r.centre(at, marker, parts.Code(), color)
			next += spacing * (1 + float32(int((at.X-next)/spacing)))
		}
	}
}

// bars draws a series' bar in each group, under its figure or, where that has no room, its marker.
func (r *renderer) bars(d Data, f frame, index int) {
	color, marker := style(index)
	group := f.W / float32(f.x.high)
	width := min(group*0.8/float32(len(d.Series)), 56)
	for i, v := range d.Series[index].Y[:min(len(d.Series[index].Y), len(d.Categories))] {
		top := f.at(float64(i)+0.5, v)
		top.X += width * (float32(index) - float32(len(d.Series)-1)/2)
		r.Fill(parts.Box{X: top.X - width/2 + 1, Y: top.Y, W: width - 2, H: f.Y + f.H - top.Y + 1}, color, 0)
		label, font := short(v), parts.Font{Size: small().Size, Style: parts.Code().Style}
		if len(d.Series) > 1 {
			if label = marker + label; font.Width(label) > width {
				label = marker
			}
		}
		r.centre(top.SubtractXY(0, font.Leading()/2), label, font, color)
	}
}
