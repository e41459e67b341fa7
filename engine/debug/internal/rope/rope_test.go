package rope

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/retescope/retescope/trace"
)

func TestARopeAgreesWithASlice(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		edge := rapid.Custom(func(t *rapid.T) trace.Step {
			return trace.Step(rapid.IntRange(1, 6).Draw(t, "block")*BlockSize + rapid.IntRange(-3, 3).Draw(t, "offset"))
		})
		all := rapid.SliceOfNDistinct(edge, 1, 30, rapid.ID).Draw(t, "all")
		slices.Sort(all)
		var r Rope
		open := map[trace.Step]bool{}
		for range 40 {
			step, before := rapid.SampledFrom(all).Draw(t, "step"), r
			open[step] = !open[step]
			r = r.Select(all, func(block int) bool { return block == int(step/BlockSize) }, func(s trace.Step) bool { return open[s] })

			want := slices.DeleteFunc(slices.Clone(all), func(s trace.Step) bool { return !open[s] })
			for i, s := range want {
				if at, found := r.Search(s); r.At(i) != s || at != i || !found || !slices.Equal(slices.Collect(r.From(i)), want[i:]) {
					t.Fatalf("%v differs from %v at %d", r, want, i)
				}
			}
			gone, come := r.Since(before)
			if r.Len() != len(want) || !slices.Equal(slices.Concat(gone, come), []trace.Step{step}) || open[step] != (len(come) == 1) {
				t.Fatalf("after a change of %d, %v went and %v came", step, gone, come)
			}
			closed := slices.DeleteFunc(slices.Clone(all), func(s trace.Step) bool { return open[s] })
			if got := slices.Collect(r.With(closed).From(0)); !slices.Equal(got, all) {
				t.Fatalf("With gives %v, want %v", got, all)
			}
		}
	})
}
