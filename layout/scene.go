// Package layout places a Rete network with Graphviz, and draws it to pixels,
// SVG and DOT with the state of a run laid over it.
//
// Graphviz runs in a child process, which is the importing program started
// again; this package takes that process over before its main function runs.
package layout

import (
	"fmt"
	"image"
	"math"
	"slices"
	"strings"

	"github.com/retescope/retescope/layout/internal/paint"
	"github.com/retescope/retescope/trace"
)

// A Scene is a placed network. It never changes, so goroutines may share it.
// Its unit is one pixel at natural size, and y grows downwards.
type Scene struct {
	net   *trace.Network
	size  paint.Point
	nodes []node // in the order of net.Nodes
	byID  map[trace.NodeID]*node
}

// An edge is the way into one input of a node. The zero edge is an input that the node lacks.
type edge struct {
	curve []paint.Point // ends at the foot of the arrowhead
	hull  paint.Rect
	up    bool // it closes a cycle, and so climbs
}

// Network returns the network that s shows.
func (s *Scene) Network() *trace.Network { return s.net }

// Bounds returns the extent of the whole picture, which starts at (0, 0).
func (s *Scene) Bounds() image.Rectangle { return pixels(paint.Rect{Max: s.size}) }

// NodeBounds returns the extent of a node, which is empty if s lacks it.
func (s *Scene) NodeBounds(id trace.NodeID) image.Rectangle {
	if n := s.byID[id]; n != nil {
		return pixels(n.box())
	}
	return image.Rectangle{}
}

func pixels(r paint.Rect) image.Rectangle {
	return image.Rect(int(math.Round(r.Min.X)), int(math.Round(r.Min.Y)), int(math.Round(r.Max.X)), int(math.Round(r.Max.Y)))
}

// edge returns the drawn form of e, or nil.
func (s *Scene) edge(e Edge) *edge {
	n := s.byID[e.To]
	if n == nil {
		return nil
	}
	side := left
	if e.Right {
		side = right
	} else if len(n.Inputs) > 0 {
		side = slices.Index(n.sources(), e.From)
	}
	if side < 0 || n.inputs[side].curve == nil {
		return nil
	}
	return &n.inputs[side]
}

// users names the rules that need a node, or gives "" where that would say nothing new.
func (s *Scene) users(n *node) string {
	const named = 3
	var names []string
	seen := map[trace.RuleID]bool{}
	for _, use := range n.Uses {
		if rule := s.net.Rule(use.Rule); rule != nil && !seen[use.Rule] {
			seen[use.Rule] = true
			names = append(names, rule.Name)
		}
	}
	switch {
	case len(names) == 0 || n.Kind == trace.Terminal || n.Kind == trace.Schema:
		return ""
	case len(names) > named:
		return fmt.Sprintf("Shared by %d rules", len(names))
	}
	return "Used by " + strings.Join(names, ", ")
}
