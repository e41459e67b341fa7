package layout

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"errors"
	"image/png"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/retescope/retescope/layout/internal/graphviz"
	"github.com/retescope/retescope/layout/internal/paint"
	"github.com/retescope/retescope/trace"
)

const markup = `"]; x -> y <b>&amp;\N\`

func markupScene(t *testing.T) *Scene {
	net := fibonacci()
	net.Node(goUp).Label = markup
	net.Node(goDown).Label = "a\x00b\xffc"
	return mustPlace(t, net)
}

// texts returns the character data of an XML document by the name of its element.
func texts(t *testing.T, document io.Reader) map[string][]string {
	t.Helper()
	found := map[string][]string{}
	var element string
	for decoder := xml.NewDecoder(document); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return found
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			element = token.Name.Local
		case xml.CharData:
			found[element] = append(found[element], strings.ReplaceAll(string(token), "\u00a0", " "))
		}
	}
}

func wantAll(t *testing.T, got []string, want ...string) {
	t.Helper()
	for _, text := range want {
		if !slices.Contains(got, text) {
			t.Errorf("%q is not among %q", text, got)
		}
	}
}

func TestSVGKeepsRuleTextAsText(t *testing.T) {
	var out bytes.Buffer
	o := everyMark()
	o.Token.Text = "</text><i>"
	if err := markupScene(t).WriteSVG(&out, Dark, o); err != nil {
		t.Fatal(err)
	}
	found := texts(t, &out)
	wantAll(t, found["title"], "Terminal\n"+markup, "Any\nl.number - 2 = r.number\nr.value > 0")
	wantAll(t, found["text"], "a\ufffdb\ufffdc", "value ≠ -1", "</text><i>", "l: 1", "r: 3", "12k", "Exists")
}

func TestGraphvizReadsOurDOTAsMeant(t *testing.T) {
	s := markupScene(t)
	long := strings.Repeat("я", 9000)
	s.net.Node(twins).Label = long
	var dot bytes.Buffer
	if err := s.WriteDOT(&dot, Light, everyMark()); err != nil {
		t.Fatal(err)
	}
	svg, err := graphviz.Render(t.Context(), dot.String(), "svg")
	if err != nil {
		t.Fatal(err)
	}
	if nodes, edges := strings.Count(svg, `class="node"`), strings.Count(svg, `class="edge"`); nodes != 12 || edges != 15 {
		t.Errorf("got %d nodes and %d edges, want 12 and 15", nodes, edges)
	}
	wantAll(t, texts(t, strings.NewReader(svg))["text"], markup, long, "r.value > 0", "l: 1", "12345")
}

func TestJSON(t *testing.T) {
	s := markupScene(t)
	var out bytes.Buffer
	if err := s.WriteJSON(&out, everyMark()); err != nil {
		t.Fatal(err)
	}
	type edge struct {
		From, To trace.NodeID
		Input    string
	}
	var graph struct {
		Nodes []struct {
			ID                  trace.NodeID
			Kind, Label         string
			X, Y, Width, Height float64
			Count, Left, Right  int
		}
		Edges []edge
	}
	if err := json.Unmarshal(out.Bytes(), &graph); err != nil {
		t.Fatal(err)
	}
	if n := graph.Nodes[goUp-1]; n.ID != goUp || n.Kind != "terminal" || n.Label != markup || n.Count != 1 {
		t.Errorf("GoUp is %+v", n)
	}
	n, box := graph.Nodes[negation-1], s.byID[negation]
	if n.Kind != "not" || n.Left != 1 || n.Right != 3 || box.centre.Sub(paint.Point{X: n.X, Y: n.Y}).Len() > 1 || box.size != (paint.Point{X: n.Width, Y: n.Height}) {
		t.Errorf("the negation is %+v", n)
	}
	for _, want := range []edge{{trace.RootNode, fibType, ""}, {known, selfJoin, "left"}, {known, selfJoin, "right"}} {
		if !slices.Contains(graph.Edges, want) {
			t.Errorf("no edge %v in %v", want, graph.Edges)
		}
	}
}

func TestPNGIsTwiceNaturalSizeWithinLimits(t *testing.T) {
	s := mustPlace(t, fibonacci())
	wide := *s
	wide.size = paint.Point{X: 1e6, Y: 500}
	for scene, want := range map[*Scene]int{s: 2 * s.Bounds().Dx(), &wide: pngMaxSide} {
		var out bytes.Buffer
		if err := scene.WritePNG(&out, Dark, Overlay{}); err != nil {
			t.Fatal(err)
		}
		img, err := png.Decode(&out)
		if err != nil {
			t.Fatal(err)
		}
		if img.Bounds().Dx() != want || img.At(img.Bounds().Dx()-1, 0) != darkPalette.paper {
			t.Errorf("got %v with a corner of %v, want a width of %d on dark paper", img.Bounds(), img.At(0, 0), want)
		}
	}
}
