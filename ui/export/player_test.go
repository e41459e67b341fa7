//go:build unix

package export

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/internal/depict"
)

var signs = map[debug.Mark]string{debug.Came: "+", debug.Went: "−"}

// agrees checks that the page shows what a session has at its cursor.
func (b *browser) agrees(s *debug.Session) {
	b.t.Helper()
	status, moment := s.Status(), s.Moment()
	facts, err := s.Facts(b.t.Context(), "")
	must(b.t, err)
	agenda, err := s.Agenda(b.t.Context())
	must(b.t, err)
	want := []string{fmt.Sprintf("Cycle %d", status.Cycle), strconv.Itoa(int(status.Step)), moment.Narration.String()}
	for i := range facts.Rows.Len() {
		row := facts.Rows.At(i)
		want = append(want, signs[row.Mark]+depict.FactNumber(row.Facts[0])+row.Facts[0].Text)
	}
	for i := range agenda.Activations.Len() {
		want = append(want, agenda.Activations.At(i).Name)
	}
	for i := range s.Console().Len() {
		want = append(want, cmp.Or(s.Console().At(i).Text, "\n"))
	}
	want = append(want, strconv.FormatBool(moment.Token != ""))
	got := evaluate[[]string](b, `["#place b", 0, "#narration", "#facts tr", "#agenda .name", "#console tr"]
		.flatMap(q => q ? [...document.querySelectorAll(q)].map(e => e.textContent) : place.textContent.match(/step (\d+)/)[1])
		.concat(String(document.querySelector("#token text") != null))`)
	if !slices.Equal(got, want) {
		b.t.Fatalf("the page shows\n%q\nand the session\n%q", got, want)
	}
}

// thereAndBack steps the page and a session together, to the end and back to the start.
func (b *browser) thereAndBack(s *debug.Session, unit debug.Unit) {
	b.press(strconv.Itoa(int(unit)+1), 0)
	for !s.Status().AtEnd {
		must(b.t, s.Forward(b.t.Context(), unit))
		b.press("ArrowRight", 0)
		b.agrees(s)
	}
	for s.Status().Step > 0 {
		must(b.t, s.Back(b.t.Context(), unit))
		b.press("ArrowLeft", 0)
		b.agrees(s)
	}
}

func TestThePageInABrowser(t *testing.T) {
	s := open(t, engine.Options{}, "walk.rete", walk)
	b := openBrowser(t, write(t, s, "walk.html", Options{Title: "walk.rete"}))
	part := func(name string, test func(*testing.T)) {
		t.Run(name, func(inner *testing.T) {
			defer func() { b.t = t }()
			b.t = inner
			b.press("Home", 0)
			must(inner, s.Seek(inner.Context(), 0))
			test(inner)
		})
	}

	part("steps both ways by every unit", func(*testing.T) {
		for _, unit := range []debug.Unit{debug.ByCycle, debug.ByPhase, debug.ByChange, debug.ByToken} {
			b.thereAndBack(s, unit)
		}
	})
	part("jumps, scrubs and plays", func(t *testing.T) {
		b.press("ArrowRight", shift)
		must(t, s.Forward(t.Context(), debug.ByCycle))
		b.agrees(s)
		b.click("#timeline")
		must(t, s.Seek(t.Context(), evaluate[trace.Step](b, "+timeline.value")))
		if at := s.Status(); at.Step < at.Steps/3 || at.Step > at.Steps*2/3 {
			t.Errorf("the middle of the timeline is step %d of %d", at.Step, at.Steps)
		}
		b.agrees(s)
		b.await(`location.hash = "#7"`)
		b.await("timeline.value == 7")
		must(t, s.Seek(t.Context(), 7))
		b.agrees(s)
		for range 4 {
			b.press("]", 0)
		}
		b.click("#play")
		b.await(`timeline.value == timeline.max && play.textContent == "Play"`)
		must(t, s.Run(t.Context()))
		b.agrees(s)
	})
	part("shows the memories of a clicked node", func(t *testing.T) {
		for range 2 {
			b.press("ArrowRight", shift)
		}
		for range 6 {
			b.press("ArrowRight", 0)
		}
		nodes := s.Network().Nodes
		b.click(fmt.Sprintf(`[data-node="%d"]`, nodes[slices.IndexFunc(nodes, func(n trace.Node) bool { return n.Kind == trace.Not })].ID))
		b.screenshot("light")
		if got := b.text("#node"); !strings.Contains(got, "Not node selected") || !strings.Contains(got, "2fib(2, -1)  blocked by fib(1, 1)") {
			t.Errorf("the node's pane has %q", got)
		}
		if got := strings.Join(b.texts("#source .now"), ""); !strings.HasPrefix(got, "[GoDown]") || !strings.HasSuffix(got, "add fib(?n1, -1)") {
			t.Errorf("the source has %q lit", got)
		}
		b.press("Escape", 0)
		if got := b.text("#how"); got != "following the token" {
			t.Errorf("after Escape the node is %q", got)
		}
	})
	part("has a dark theme", func(t *testing.T) {
		const unchanged = `[...document.querySelectorAll("#network [fill^='#']")].filter(e => {
			const hex = e.getAttribute("fill");
			return getComputedStyle(e).fill == "rgb(" + [1, 3, 5].map(i => parseInt(hex.substr(i, 2), 16)).join(", ") + ")";
		}).length`
		b.click("#timeline")
		light := evaluate[int](b, unchanged)
		b.press("t", 0)
		b.screenshot("dark")
		if dark := evaluate[int](b, unchanged); light == 0 || dark > 0 {
			t.Errorf("%d of the %d colours in the network stay light", dark, light)
		}
		b.resize(400, 800)
		b.screenshot("narrow")
		if width := evaluate[int](b, "document.documentElement.scrollWidth"); width > 400 {
			t.Errorf("on a phone the page is %d pixels wide", width)
		}
		b.resize(1280, 720)
	})
	part("keeps markup as text", func(t *testing.T) {
		s := open(t, engine.Options{}, "markup.clp", markup)
		b.open(write(t, s, "markup.html", Options{Title: "</title><i>&amp;"}))
		for !s.Status().AtEnd {
			must(t, s.Forward(t.Context(), debug.ByToken))
			b.press("ArrowRight", 0)
			b.agrees(s)
			if found := b.texts("img, i, u, script:not([type]), svg script"); len(found) > 0 {
				t.Fatalf("text has become elements: %q", found)
			}
		}
		b.screenshot("markup")
		for selector, want := range map[string]string{"title": "</title><i>&amp;", "#source": tags, "#console": tags, "#network": "<u>"} {
			if got := b.text(selector); !strings.Contains(got, want) {
				t.Errorf("%s has %q, without %q", selector, got, want)
			}
		}
	})
	part("follows the token in a large network, and states its cap", func(t *testing.T) {
		s := open(t, engine.Options{}, "chain.rete", chain(40))
		b.open(write(t, s, "chain.html", Options{MaxSteps: 150}))
		b.press("End", 0)
		b.screenshot("large")
		b.agrees(s)
		if got := b.text("#notice") + b.text("#about"); !strings.Contains(got, "at most 150 steps") || !strings.Contains(got, "one of 40 rules") {
			t.Errorf("the page says %q", got)
		}
	})
}
