package layout

import (
	"bytes"
	"fmt"
	"image"
	"strings"
	"testing"

	"github.com/retescope/retescope/trace"
)

func mustPlaceBlackboard(t *testing.T, net *trace.Network, previous *Scene) *Scene {
	t.Helper()
	s, err := PlaceBlackboard(t.Context(), net, previous)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestSlatesHaveRoomOfTheirOwn(t *testing.T) {
	for _, net := range []*trace.Network{fibonacci(), ruleBase(6)} {
		s := mustPlaceBlackboard(t, net, mustPlace(t, net))
		for i := range s.nodes {
			room := s.nodes[i].room()
			if !pixels(room).In(s.Bounds()) {
				t.Errorf("node %d leaves the picture", s.nodes[i].ID)
			}
			for j := range i {
				if room.Overlaps(s.nodes[j].room()) {
					t.Errorf("nodes %d and %d overlap", s.nodes[i].ID, s.nodes[j].ID)
				}
			}
		}
	}
}

func TestOnlyABlackboardShowsMemories(t *testing.T) {
	net := fibonacci()
	many := Memory{Columns: []string{"?first", "?n"}, Earlier: 10}
	for i := range SlateRows {
		many.Rows = append(many.Rows, Row{Cells: []string{strings.Repeat("w", 99), fmt.Sprint("<row", i)}, Came: i == 2, Went: i == 3})
	}
	ids := Slated(net)
	o := Overlay{Memories: map[trace.NodeID]Memory{ids[0]: many, ids[1]: {Columns: []string{"?x"}}, ids[2]: {Rows: []Row{{}}}}}
	svg := func(s *Scene) string {
		var b bytes.Buffer
		if err := s.WriteSVG(&b, Light, o); err != nil {
			t.Fatal(err)
		}
		return b.String()
	}
	board, plain := svg(mustPlaceBlackboard(t, net, nil)), svg(mustPlace(t, net))
	for _, text := range []string{"?first", "11 more", "&lt;row1", "&lt;row3", "w…", "empty"} {
		if !strings.Contains(board, text) || strings.Contains(plain, text) {
			t.Errorf("%q is missing from the blackboard, or is in the plain picture", text)
		}
	}
	if strings.Contains(board, "row0") {
		t.Error("a row is both counted and drawn")
	}
}

func TestTheLegendHasTheMarksOfAReasoningNetwork(t *testing.T) {
	schema := trace.Node{Kind: trace.Schema, Cycle: trace.LiveCycle, Inputs: []trace.Arc{{Negated: true}, {Back: true}}}
	var texts []string
	for _, e := range legend(&trace.Network{Nodes: []trace.Node{schema}}) {
		texts = append(texts, e.text)
	}
	wantAll(t, texts, "in a live cycle", "must be absent", "closes a cycle", "facts or firings")
	if all := strings.Join(texts, "\n"); strings.Contains(all, "token") || strings.Contains(all, "dead") {
		t.Errorf("the legend has marks that the network lacks:\n%s", all)
	}
}

func TestLegendAndSketchFollowTheNetwork(t *testing.T) {
	for name, draw := range map[string]func(*Painter, *trace.Network, image.Point, Theme) *image.RGBA{
		"legend": (*Painter).PaintLegend, "sketch": (*Painter).PaintSketch,
	} {
		size := image.Pt(200, 400)
		if bytes.Equal(draw(new(Painter), fibonacci(), size, Dark).Pix, draw(new(Painter), new(trace.Network), size, Dark).Pix) {
			t.Errorf("the %s ignores the network", name)
		}
		if got := draw(new(Painter), fibonacci(), image.Point{}, Light); len(got.Pix) != 0 {
			t.Errorf("a %s with no room has %v", name, got.Rect)
		}
	}
}
