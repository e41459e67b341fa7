package debug_test

import (
	"fmt"
	"testing"
	"testing/fstest"

	"pgregory.net/rapid"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/engine/internal/generate"
)

// A condition that always holds must not lose a stop, and a loop called endless must outlast any limit.
func TestRandomMonitoring(t *testing.T) {
	const limit = 80
	for _, language := range []*generate.Language{generate.Rete, generate.LogicalCLIPS} {
		t.Run(language.Extension, func(t *testing.T) {
			rapid.Check(t, func(r *rapid.T) {
				name := "a" + language.Extension
				files := fstest.MapFS{name: {Data: []byte(language.Program(r).String())}}
				options := rapid.SampledFrom(append(make([]engine.Options, len(variants)), variants...)).Draw(r, "matcher")
				options.MaxCycles, options.MaxTokens = limit, 300
				u := &user{t: r, ctx: t.Context(), Session: debug.OpenFS(options, files, name)}
				defer u.Close()
				u.do(u.Continue(u.ctx))
				looped := u.spelt(u.Stopped(), nil)
				if u.do(u.Run(u.ctx)); len(u.Problems()) > 0 && u.Problems()[0].Step > 0 || u.Status().Steps > 5000 {
					r.Skip("too many tokens or steps")
				} else if looped != "" && u.Status().Cycle < limit {
					r.Fatalf("the run ends after %d firings, but: %s", u.Status().Cycle, looped)
				}
				u.spelt(u.WhySlow(u.ctx))
				u.spelt(u.WhyEndless(u.ctx))

				node := rapid.SampledFrom(u.Network().Nodes).Draw(r, "node")
				var stops []string
				for _, condition := range []string{"", "1 = 1"} {
					u.do(u.SetBreakpoint(debug.Breakpoint{On: debug.OnMinus, Node: node.ID, Condition: condition}))
					stops = append(stops, u.stops())
					u.ClearBreakpoint(u.Breakpoints()[0].ID)
				}
				u.expect(fmt.Sprint("the stops at ", node.Label), stops[1], stops[0])
			})
		})
	}
}
