package export

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/retescope/retescope/layout"
	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/internal/depict"
)

// A view is a placed network, or one rule's part of it.
type view struct {
	SVG   string     `json:"svg"`
	About string     `json:"about"`
	Nodes []viewNode `json:"nodes"`
}

type viewNode struct {
	ID   trace.NodeID `json:"id"`
	Box  [4]int       `json:"box"`
	Name string       `json:"name"`
	Role string       `json:"role"`
	Test string       `json:"test"`
}

// view returns the number of a shot's view, which it adds if that is new.
func (r *recorder) view(s *shot) int {
	if n, known := r.views[s.scene]; known {
		return n
	}
	var light, dark strings.Builder
	_ = s.scene.WriteSVG(&light, layout.Light, layout.Overlay{}) // a Builder cannot fail
	_ = s.scene.WriteSVG(&dark, layout.Dark, layout.Overlay{})
	r.matchColours(light.String(), dark.String())
	v := view{SVG: light.String(), Nodes: []viewNode{}}
	if s.rule != "" {
		v.About = fmt.Sprintf("%s, one of %d rules", s.rule, len(s.network.Rules))
	}
	for _, node := range s.scene.Network().Nodes {
		box := s.scene.NodeBounds(node.ID)
		name, role, test := depict.Describe(&node)
		v.Nodes = append(v.Nodes, viewNode{node.ID, [4]int{box.Min.X, box.Min.Y, box.Dx(), box.Dy()}, name, role, clip(test)})
	}
	r.views[s.scene], r.Views = len(r.Views), append(r.Views, v)
	r.size += len(v.SVG)
	return len(r.Views) - 1
}

// draw records what lies over the network at a step.
func (r *recorder) draw(s *shot) {
	known := len(r.Items)
	marks, token := s.scene.SVGMarks(layout.Light, s.overlay)
	r.set("marks", r.elements(marks))
	r.set("token", r.elements(token))
	for _, fresh := range r.Items[known:] {
		if slices.ContainsFunc(colour.FindAllSubmatch(fresh, -1), func(m [][]byte) bool { return r.Dark[string(m[1])] == "" }) {
			darkMarks, darkToken := s.scene.SVGMarks(layout.Dark, s.overlay)
			r.matchColours(strings.Join(slices.Concat(marks, token), ""), strings.Join(slices.Concat(darkMarks, darkToken), ""))
			return
		}
	}
}

func (r *recorder) elements(svg []string) []int {
	numbers := make([]int, len(svg))
	for i, element := range svg {
		numbers[i] = item(r, element)
	}
	return numbers
}

// colour finds the colours of SVG elements, also within JSON. It cannot match a label, whose quotes are escaped.
var colour = regexp.MustCompile(`"(#[0-9a-f]{6})\\?"`)

// matchColours learns the dark theme from one picture in both.
func (r *recorder) matchColours(light, dark string) {
	darker := colour.FindAllStringSubmatch(dark, -1)
	for i, found := range colour.FindAllStringSubmatch(light, -1) {
		r.Dark[found[1]] = darker[i][1]
	}
}
