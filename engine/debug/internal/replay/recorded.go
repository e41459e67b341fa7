package replay

import (
	"io"
	"math"

	"github.com/retescope/retescope/engine/internal/match/star"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/record"
	"github.com/retescope/retescope/engine/internal/recording"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/trace"
)

// Write writes the run so far as a recording.
func (r *Run) Write(w io.Writer, config Config) error {
	h := recording.Header{
		Options: recording.OptionsOf(config.Options), Script: r.Script,
		Gaps: recording.StepsOf(r.Gaps), Reads: recording.StepsOf(r.Reads), Applied: r.Applied, Loads: r.Loads[1:],
		Ended: r.State == Ended,
	}
	h.Describe(r.Machine, r.loaded)
	return recording.Write(w, h, r.Log)
}

// Overrun reports whether the log goes on past the history, as it does after an intervention that failed.
func (r *Run) Overrun() bool { return r.Log.Len() != r.Len }

// rebuildPatience is the number of polls that the rebuilding of a network gets, besides one for each hundred recorded steps.
const rebuildPatience = 2000

// Restore returns the run of a recording, with a closed machine.
//
// Events name nodes and types by number, so the program is started again and run until
// it has made the recorded network, which for most programs is before the first firing.
// If that gives another network, or the events do not fit it, the run is a fresh one
// of the recorded inputs, with a note that says so.
func Restore(config Config, h *recording.Header, log *trace.Log) (*Run, *program.Program, source.Diagnostics) {
	r, p, diagnostics := New(config, h.Clone(), nil)
	if r == nil {
		return nil, p, diagnostics
	}
	grown := func() bool {
		return r.Machine.Network.Revision() >= h.Network.Rules && r.Machine.Network.Version() >= h.Network.Version
	}
	// Rules are removed after their version has begun, so those have to be waited for until the next gap.
	settled := func() bool { return grown() && (h.Network.Version == 0 || r.State == Between) }
	for polls := 0; polls < rebuildPatience+int(log.Len()/100) && !settled() && !r.Waiting(); polls++ {
		r.Advance(grown)
	}
	r.Close()
	_, cutting := r.Machine.Matcher.(*star.Matcher)
	if h.Network.BuiltBy(r.Machine) && r.adoptTypes(h.Types) && record.Fits(log, r.Machine.Network, r.Store, cutting) {
		r.adopt(h, log)
		return r, p, diagnostics
	}
	r, p, diagnostics = New(config, h.Clone(), nil)
	if r != nil {
		r.Notes.Warnf(source.Span{}, "the recorded steps do not fit the network that this Retescope builds from the recorded "+
			"sources, so the program is run again with its recorded inputs")
	}
	return r, p, diagnostics
}

// adoptTypes adds the types that the run came upon later, and reports whether all have their recorded IDs.
func (r *Run) adoptTypes(types []recording.Type) bool {
	for id, t := range types {
		if r.Store.TypeOf(t.Template()).ID != id {
			return false
		}
	}
	return true
}

// adopt replaces the run's history by a recorded one, of which the log may have only the beginning.
func (r *Run) adopt(h *recording.Header, log *trace.Log) {
	sources := r.loading.Sources
	for _, text := range h.Texts[min(len(sources.Files()), len(h.Texts)):] {
		sources.Add(text.Name, "", text.Text)
	}
	r.Log, r.History = log, History{Gaps: h.Gaps.UpTo(log.Len()), Reads: h.Reads.UpTo(log.Len()), Loads: r.Loads[:1]}
	r.Reads = r.Reads[:min(len(r.Reads), len(h.Answers)+1)]
	for i, gap := range h.Applied {
		if i == len(h.Interventions) || gap >= len(r.Gaps) || gap < 0 || i > 0 && gap < h.Applied[i-1] {
			break
		}
		r.Applied = append(r.Applied, gap)
	}
	for _, load := range h.Loads {
		if load.Step <= log.Len() && load.File > r.Loads[len(r.Loads)-1].File && int(load.File) <= len(sources.Files()) {
			r.Loads = append(r.Loads, load)
		}
	}
	r.catchUpAtOnce()
	// A run that was cut short goes on, when asked to, in a new machine.
	if h.Ended && r.Gaps.Latest(r.Len) == r.Len && len(r.Gaps) == len(h.Gaps.UpTo(math.MaxUint32)) {
		r.State = Ended
	} else if len(r.Reads) > len(h.Answers) {
		r.State = Asking
	}
}
