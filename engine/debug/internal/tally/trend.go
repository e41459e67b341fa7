package tally

import "github.com/retescope/retescope/trace"

// A Sample has the largest sizes in a stretch of steps.
type Sample struct {
	Step                       trace.Step // the last of them
	Facts, Tokens, Activations int
}

func (s *Sample) cover(other Sample) {
	*s = Sample{other.Step, max(s.Facts, other.Facts), max(s.Tokens, other.Tokens), max(s.Activations, other.Activations)}
}

// mostSamples is where neighbours are merged, so that a trend stays small.
const mostSamples = 400

// A Trend follows the sizes of a run over time. The zero Trend is ready for use.
type Trend struct {
	Samples []Sample
	Now     Sample
	shift   int // each sample covers 1<<shift steps
}

// Advance adds the steps up to one.
func (t *Trend) Advance(log *trace.Log, to trace.Step) {
	for t.Now.Step < to {
		index := int(t.Now.Step >> t.shift)
		if index == mostSamples {
			t.halve()
			continue
		}
		t.Now.Step++
		e := log.At(t.Now.Step)
		change := e.Kind.Change()
		t.Now.Activations += int(change.Waiting)
		if e.Node == trace.RootNode {
			t.Now.Facts += int(change.Held)
		} else if e.Kind != trace.Pass && e.Kind != trace.Split && e.Kind != trace.Unpass {
			t.Now.Tokens += int(change.Held + change.Right)
		}
		if index == len(t.Samples) {
			t.Samples = append(t.Samples, Sample{})
		}
		t.Samples[index].cover(t.Now)
	}
}

func (t *Trend) halve() {
	for i := range mostSamples / 2 {
		t.Samples[i] = t.Samples[2*i]
		t.Samples[i].cover(t.Samples[2*i+1])
	}
	t.Samples, t.shift = t.Samples[:mostSamples/2], t.shift+1
}
