package layout

import (
	"bytes"
	"encoding/json"
	"fmt"
	"image"
	"image/png"
	"io"
	"math"
	"strings"

	"github.com/retescope/retescope/layout/internal/graphviz"
	"github.com/retescope/retescope/layout/internal/paint"
	"github.com/retescope/retescope/trace"
)

// A PNG is twice the natural size, for slides, unless that would pass what viewers can open.
const (
	pngDensity   = 2
	pngMaxSide   = 16000
	pngMaxPixels = 48e6
)

// WritePNG writes the whole scene at twice its natural size, or at what fits in
// 48 million pixels and 16,000 a side.
func (s *Scene) WritePNG(w io.Writer, theme Theme, o Overlay) error {
	area, below := s.page(o.Caption)
	size := area.Size()
	density := min(pngDensity, pngMaxSide/max(size.X, size.Y), math.Sqrt(pngMaxPixels/(size.X*size.Y)))
	view := Viewport{Size: pixels(paint.Rect{Max: size.Mul(density)}).Max, X: area.Min.X, Zoom: 1, Density: density}
	var p Painter
	d, img := p.drawing(s, view, theme), image.NewRGBA(image.Rectangle{Max: view.Size})
	p.paintNetwork(d, img)
	d.overlay(&o)
	d.caption(below)
	return png.Encode(w, img)
}

// WriteSVG writes the whole scene. Each node's full label is its title.
func (s *Scene) WriteSVG(w io.Writer, theme Theme, o Overlay) error {
	area, below := s.page(o.Caption)
	svg := paint.NewSVG(area, theme.palette().paper)
	d := s.drawingOn(svg, area, theme)
	d.edges()
	for i := range s.nodes {
		svg.Titled(s.nodes[i].title(), func() { d.plainNode(&s.nodes[i]) })
	}
	d.overlay(&o)
	d.caption(below)
	_, err := w.Write(svg.Finish())
	return err
}

// SVGMarks returns the elements that draw an overlay on a picture from WriteSVG that has none.
// The token's are apart and go on top: the line that it has followed, then the token at the end of that.
func (s *Scene) SVGMarks(theme Theme, o Overlay) (marks, token []string) {
	var all, alone paint.SVG
	s.drawingOn(&all, paint.Rect{Max: s.size}, theme).overlay(&o)
	if o.Token != nil {
		s.drawingOn(&alone, paint.Rect{Max: s.size}, theme).token(o.Token, paint.Pen{})
	}
	marks = all.Elements()
	n := len(marks) - len(alone.Elements())
	return marks[:n:n], marks[n:]
}

func (s *Scene) drawingOn(svg *paint.SVG, area paint.Rect, theme Theme) *drawing {
	return &drawing{Canvas: svg, palette: theme.palette(), scene: s, visible: area, scale: 1, boost: 1}
}

var dotShapes = map[trace.NodeKind]string{trace.Tnode: "ellipse", trace.Factor: "ellipse", trace.Anode: "diamond"}

// WriteDOT writes the scene for Graphviz's own tools, with full labels and the
// overlay's counts. dot lays it out afresh, and neato -n keeps its positions.
func (s *Scene) WriteDOT(w io.Writer, theme Theme, o Overlay) error {
	p := theme.palette()
	var b bytes.Buffer
	fmt.Fprintf(&b, "digraph rete {\n\tbgcolor=%q\n\tsplines=true\n", paint.Hex(p.paper))
	font := fmt.Sprintf(`fontname="DejaVu Sans Condensed", fontcolor=%q`, paint.Hex(p.ink))
	fmt.Fprintf(&b, "\tnode [%s, fontsize=12, shape=box, style=filled]\n\tedge [%[1]s, fontsize=11, color=%q]\n", font, paint.Hex(p.edge))
	for i := range s.nodes {
		n := &s.nodes[i]
		label, look := n.Label, ""
		if n.Kind == trace.Root || n.Kind.TwoInput() {
			label = n.title()
		}
		if shape := dotShapes[n.Kind]; shape != "" {
			look = ", shape=" + shape
		}
		if n.Cycle != 0 {
			look += ", peripheries=2"
		}
		if n.Kind.TwoInput() {
			look = `, style="rounded,filled"`
		} else if count, ok := o.Counts[n.ID]; ok {
			look += fmt.Sprintf(`, xlabel="%d"`, count.Out)
		}
		fmt.Fprintf(&b, "\tn%d [label=%s%s, color=%q, fillcolor=%q, pos=\"%.1f,%.1f\", width=%.2f, height=%.2f]\n",
			n.ID, dotString(label), look, paint.Hex(p.kinds[n.hue()]), paint.Hex(p.fill(n.hue())),
			n.centre.X, s.size.Y-n.centre.Y, n.size.X/graphviz.PointsPerInch, n.size.Y/graphviz.PointsPerInch)
	}
	for _, link := range s.links() {
		from, to := s.ends(link)
		fmt.Fprintf(&b, "\tn%d -> n%d", from.ID, to.ID)
		switch {
		case to.Kind.TwoInput():
			fmt.Fprintf(&b, " [headport=%s, label=%q]", [...]string{"nw", "ne"}[link.side], tabText(to, link.side, &o))
		case to.negates(link.side):
			b.WriteString(` [label="not"]`)
		case link.back:
			b.WriteString(" [constraint=false]")
		}
		b.WriteByte('\n')
	}
	b.WriteString("}\n")
	_, err := w.Write(b.Bytes())
	return err
}

// Graphviz reads escapes such as \N, and entities, even in a quoted string.
var dotEscaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;", "\n", `\n`)

// dotString quotes text, in pieces that Graphviz's scanner can hold.
func dotString(text string) string {
	const piece = 2000
	runes := []rune(paint.Printable(text))
	var b strings.Builder
	for ; len(runes) > piece; runes = runes[piece:] {
		b.WriteString(`"` + dotEscaper.Replace(string(runes[:piece])) + `" + `)
	}
	return b.String() + `"` + dotEscaper.Replace(string(runes)) + `"`
}

type jsonNode struct {
	ID     trace.NodeID `json:"id"`
	Kind   string       `json:"kind"`
	Label  string       `json:"label"`
	X      float64      `json:"x"`
	Y      float64      `json:"y"`
	Width  float64      `json:"width"`
	Height float64      `json:"height"`
	Count  *int         `json:"count,omitempty"`
	Left   *int         `json:"left,omitempty"`
	Right  *int         `json:"right,omitempty"`
	Cycle  string       `json:"cycle,omitempty"`
}

type jsonEdge struct {
	From    trace.NodeID `json:"from"`
	To      trace.NodeID `json:"to"`
	Input   string       `json:"input,omitempty"`
	Negated bool         `json:"negated,omitempty"`
}

// WriteJSON writes {"nodes": [...], "edges": [...]}. A node has id, kind, label,
// the x and y of its centre, width and height; and from the overlay its count, or
// left and right. An edge has from and to, and into a two-input node an input of
// "left" or "right". In a reasoning network a node may have a cycle of "live" or
// "dead", and an edge may be negated.
func (s *Scene) WriteJSON(w io.Writer, o Overlay) error {
	graph := struct {
		Nodes []jsonNode `json:"nodes"`
		Edges []jsonEdge `json:"edges"`
	}{[]jsonNode{}, []jsonEdge{}}
	for _, n := range s.nodes {
		out := jsonNode{
			ID: n.ID, Kind: n.Kind.String(), Label: n.Label, Cycle: cycleNames[n.Cycle],
			X: math.Round(n.centre.X), Y: math.Round(n.centre.Y), Width: n.size.X, Height: n.size.Y,
		}
		if count, ok := o.Counts[n.ID]; ok && n.Kind.TwoInput() {
			out.Left, out.Right = &count.Left, &count.Right
		} else if ok {
			out.Count = &count.Out
		}
		graph.Nodes = append(graph.Nodes, out)
	}
	for _, link := range s.links() {
		from, to := s.ends(link)
		out := jsonEdge{From: from.ID, To: to.ID, Negated: to.negates(link.side)}
		if link.Port != graphviz.Middle {
			out.Input = [...]string{"left", "right"}[link.side]
		}
		graph.Edges = append(graph.Edges, out)
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(graph)
}
