package layout

import (
	"math"
	"strings"

	"github.com/retescope/retescope/layout/internal/paint"
	"github.com/retescope/retescope/trace"
)

const (
	textSize   = 14
	lineHeight = 17
	tabHeight  = 18 // of the l and r tabs, which straddle the top of a two-input node
)

// The sides of a node. A single input counts as the left one.
const (
	left = iota
	right
)

var (
	sideNames = [...]string{"l", "r"}
	kindNames = [...]string{
		trace.Root: "Root", trace.Tnode: "Tnode", trace.Anode: "Anode",
		trace.Any: "Any", trace.Not: "Not", trace.Exists: "Exists", trace.Terminal: "Terminal",
		trace.Factor: "Factor", trace.Schema: "Schema",
	}
)

// A node is measured first, and then given its centre and inputs.
type node struct {
	*trace.Node
	lines  []textLine
	size   paint.Point // with the tabs
	centre paint.Point
	inputs []edge // by side
	// On a blackboard every node is padded with the width of a slate, so that chains hang straight.
	padded, slated bool
}

type textLine struct {
	text string
	bold bool
}

func measure(of *trace.Node) node {
	n := node{Node: of, inputs: make([]edge, max(2, len(of.Inputs)))}
	add := func(text string, bold bool, width float64, limit int) {
		for _, line := range (paint.Style{Size: textSize, Bold: bold}).Wrap(text, width, limit) {
			n.lines = append(n.lines, textLine{line, bold})
		}
	}
	switch n.Kind {
	case trace.Root:
		n.lines = []textLine{{kindNames[n.Kind], true}}
		n.size = n.textExtent().Off(36, 16)
	case trace.Tnode, trace.Factor:
		add(n.Label, true, 170, 2)
		n.size = n.fit(10, func(y float64) float64 { return math.Sqrt(1 - y*y) })
		if n.Cycle != 0 {
			n.size = n.size.Off(12, 4) // for its second outline
		}
	case trace.Anode:
		add(n.Label, false, 165, 3)
		n.size = n.fit(8+7*float64(len(n.lines)), func(y float64) float64 { return 1 - y })
	case trace.Terminal:
		add(n.Label, true, 170, 3)
		n.size = n.textExtent().Off(30, 20)
	case trace.Schema:
		heading, rest, _ := strings.Cut(n.Label, "\n")
		add(heading, true, 190, 3)
		if _, set, ok := strings.Cut(rest, "\n"); ok { // the arcs say what the line between does
			add(set, false, 190, 1)
		}
		n.size = n.textExtent().Off(30, 18)
	default:
		n.lines = []textLine{{kindNames[n.Kind], true}}
		add(n.Label, false, 230, 5)
		n.size = n.textExtent().Off(26, tabHeight+10)
		n.size.X = max(n.size.X, 114) // room for two tabs with four digits
	}
	n.size = paint.Point{X: math.Ceil(max(n.size.X, 64)), Y: math.Ceil(max(n.size.Y, 32))}
	return n
}

func (l textLine) style() paint.Style { return paint.Style{Size: textSize, Bold: l.bold} }

func (n *node) textExtent() paint.Point {
	extent := paint.Point{Y: lineHeight * float64(len(n.lines))}
	for _, line := range n.lines {
		extent.X = max(extent.X, line.style().Width(line.text))
	}
	return extent
}

// lineOffset returns how far the middle of a line is below the middle of the text.
func (n *node) lineOffset(i int) float64 {
	return (float64(i) - float64(len(n.lines)-1)/2) * lineHeight
}

// fit returns the size of a tapering shape that holds every line. At the fraction
// y of the way from its middle to its top, the shape has breadth(y) of its width.
func (n *node) fit(margin float64, breadth func(y float64) float64) paint.Point {
	size := paint.Point{Y: n.textExtent().Y + 2*margin}
	for i, line := range n.lines {
		reach := math.Abs(n.lineOffset(i)) + textSize*0.42
		size.X = max(size.X, (line.style().Width(line.text)+14)/breadth(2*reach/size.Y))
	}
	return size
}

func (n *node) box() paint.Rect { return paint.Around(n.centre, n.size.X, n.size.Y) }

// shape returns the node's outline in the report's notation.
func (n *node) shape() paint.Shape {
	s := paint.Shape{Rect: n.box(), Radius: 1.5}
	switch {
	case n.Kind == trace.Tnode || n.Kind == trace.Factor:
		s.Form = paint.Oval
	case n.Kind == trace.Anode:
		s.Form = paint.Diamond
	case n.Kind.TwoInput():
		s.Min.Y += tabHeight / 2
		s.Radius = 13
	}
	return s
}

// rim returns the point of the outline in a direction, where x is ±1 and y is 0 or ±1.
func (n *node) rim(x, y float64) paint.Point {
	s := n.shape()
	if y != 0 {
		switch s.Form {
		case paint.Oval:
			x, y = x*0.8, y*0.7
		case paint.Diamond:
			x, y = x*0.55, y*0.78
		}
	}
	return s.Centre().Off(x*s.Size().X/2, y*s.Size().Y/2)
}

// sources returns the nodes that feed n, by side.
func (n *node) sources() []trace.NodeID {
	if len(n.Inputs) == 0 {
		return []trace.NodeID{n.Left, n.Right}
	}
	sources := make([]trace.NodeID, len(n.Inputs))
	for i, arc := range n.Inputs {
		sources[i] = arc.From
	}
	return sources
}

// hue returns the kind of node whose colour n has.
func (n *node) hue() trace.NodeKind {
	switch {
	case n.Cycle == trace.DeadCycle:
		return trace.Not
	case n.Cycle == trace.LiveCycle && n.Kind == trace.Schema:
		return trace.Any
	case n.Kind == trace.Schema:
		return trace.Terminal
	case n.Kind == trace.Factor:
		return trace.Tnode
	}
	return n.Kind
}

// port returns where the edge into one side ends.
func (n *node) port(side int) paint.Point {
	p := n.centre.Off(0, -n.size.Y/2)
	if n.Kind.TwoInput() {
		p.X += (float64(side) - 0.5) * n.size.X / 2
	}
	return p
}

// title says in full what the node is.
func (n *node) title() string {
	if n.Label == "" || n.Kind == trace.Root {
		return kindNames[n.Kind]
	}
	return kindNames[n.Kind] + "\n" + n.Label
}
