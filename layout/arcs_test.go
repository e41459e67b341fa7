package layout

import (
	"bytes"
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/retescope/retescope/layout/internal/paint"
	"github.com/retescope/retescope/trace"
)

func TestReasoningNetwork(t *testing.T) {
	const schema, edge, off, reach = 2, 3, 4, 5
	s, err := Place(t.Context(), &trace.Network{Nodes: []trace.Node{
		{ID: schema, Kind: trace.Schema, Label: "1. R\nIF … THEN …\nrecursive set 1", Cycle: trace.LiveCycle, Key: 1,
			Inputs: []trace.Arc{{From: edge}, {From: off, Negated: true}, {From: reach, Back: true}}},
		{ID: edge, Kind: trace.Factor, Label: "edge(_,_)", Key: 2},
		{ID: off, Kind: trace.Factor, Label: "off", Key: 3},
		{ID: reach, Kind: trace.Factor, Label: "reach(_)", Cycle: trace.LiveCycle, Key: 4, Inputs: []trace.Arc{{From: schema}}},
	}}, nil)
	if err != nil {
		t.Fatal(err)
	}
	var ends []float64
	for _, from := range []trace.NodeID{edge, off, reach} {
		e := s.edge(Edge{To: schema, From: from})
		start, end := e.curve[0], e.curve[len(e.curve)-1]
		if (start.Y > end.Y) != (from == reach) || !s.byID[from].box().Grow(1).Overlaps(paint.Around(start, 1, 1)) ||
			!s.byID[schema].box().Grow(arrowLength+1).Overlaps(paint.Around(end, 1, 1)) || slices.Contains(ends, end.X) {
			t.Errorf("the arc from %d runs from %v to %v", from, start, end)
		}
		ends = append(ends, end.X)
	}
	var text, picture bytes.Buffer
	var graph struct {
		Nodes []jsonNode
		Edges []jsonEdge
	}
	if err := errors.Join(s.WriteJSON(&text, Overlay{}), json.Unmarshal(text.Bytes(), &graph), s.WriteSVG(&picture, Light, Overlay{})); err != nil {
		t.Fatal(err)
	}
	want := []jsonEdge{{From: edge, To: schema}, {From: off, To: schema, Negated: true}, {From: reach, To: schema}, {From: schema, To: reach}}
	if !slices.Equal(graph.Edges, want) || graph.Nodes[0].Kind != "schema" || graph.Nodes[0].Cycle != "live" || graph.Nodes[1].Kind != "factor" {
		t.Errorf("JSON: %s", &text)
	}
	if !strings.Contains(picture.String(), ">not<") {
		t.Error("the negated arc has no label")
	}
}
