package record

import (
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/trace"
)

// Fits reports whether the events of a log from elsewhere name only nodes and types that
// there are, and facts and tokens where those belong. It does not try the tests again.
func Fits(log *trace.Log, net *network.Network, store *memory.Store) bool {
	is := func(step uint32, a, b trace.Kind) bool {
		kind := log.At(trace.Step(step)).Kind
		return kind == a || kind == b
	}
	for step := trace.Step(1); step <= log.Len(); step++ {
		e := log.At(step)
		if int(e.Node) >= len(net.Nodes) {
			return false
		}
		node, fits := net.Nodes[e.Node], true
		switch e.Kind {
		case trace.Assert:
			fits = e.Node == trace.RootNode && factFits(&decoder{rest: log.Data(e.B)}, store.Types())
		case trace.Retract, trace.Duplicate, trace.Support:
			fits = is(e.A, trace.Assert, trace.Assert)
		case trace.Pass, trace.Split, trace.Fail:
			fits = node != nil && is(e.A, trace.Assert, trace.Assert)
		case trace.Left, trace.Right, trace.Activate, trace.Scratch, trace.ScratchRight:
			fits = node != nil && (e.B == 0 || is(e.B, trace.Assert, trace.Split))
		case trace.Fire, trace.Act, trace.Withdraw, trace.Expire, trace.Seed, trace.Skip, trace.Search, trace.Cut, trace.Recalculate, trace.Restore:
			fits = node != nil
		case trace.Define:
			fits = int(e.B) <= net.Version()
		default:
		}
		if !fits {
			return false
		}
	}
	return true
}

func factFits(d *decoder, types []*memory.Type) bool {
	t := d.number()
	d.number()
	return t < len(types) && (types[t].Notation == program.Ordered || d.count() == len(types[t].Slots))
}
