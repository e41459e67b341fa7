package record

import (
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/trace"
)

// Fits reports whether the events of a log from elsewhere could have happened in a
// network: each is at a node of the right kind, and each token has come the way that
// leads there, with facts of the right types. It does not try the tests again.
// Cutting says whether the run's matcher is one that gives up memories.
func Fits(log *trace.Log, net *network.Network, store *memory.Store, cutting bool) bool {
	f := &fitting{log: log, net: net, types: store.Types(), cutting: cutting}
	for step := trace.Step(1); step <= log.Len(); step++ {
		if e := log.At(step); int(e.Node) >= len(net.Nodes) || !f.event(e, net.Nodes[e.Node]) {
			return false
		}
	}
	return true
}

type fitting struct {
	log     *trace.Log
	net     *network.Network
	types   []*memory.Type
	cutting bool
	chained bool // LFA has begun a pass
	// facts remembers the types of recent facts, which most events are about.
	facts [1 << 12]struct {
		step uint32
		of   *memory.Type
	}
}

func (f *fitting) event(e trace.Event, node *network.Node) bool {
	if node == nil {
		return f.nodeless(e)
	}
	terminal := node.Kind == trace.Terminal
	switch e.Kind {
	case trace.Assert:
		return node.Kind == trace.Root && f.fact(e.B) && (e.A == 0 || f.is(e.A, e.Node, trace.Assert))
	case trace.Retract:
		return f.is(e.A, e.Node, trace.Assert)
	case trace.Pass, trace.Fail:
		return f.isFact(e.A, node.Type) && (e.Kind == trace.Fail || node.Shape == "")
	case trace.Split:
		return f.isFact(e.A, node.Type) && node.Shape != "" && f.cuts(e, node)
	case trace.Unpass:
		return f.is(e.A, e.Node, trace.Pass) || f.is(e.A, e.Node, trace.Split)
	case trace.Left, trace.Scratch, trace.Activate:
		return node.Join != nil && (e.Kind == trace.Scratch || terminal == (e.Kind == trace.Activate)) && f.token(e, node.Join.Parent)
	case trace.Right, trace.ScratchRight:
		if node.Kind.TwoInput() && node.Join.Group != nil {
			return f.token(e, node.Join.Group)
		}
		return node.Kind.TwoInput() && e.A == 0 && f.match(e.B, node.Join.Entry)
	case trace.Unleft:
		return f.is(e.A, e.Node, trace.Left)
	case trace.Unright:
		return f.is(e.A, e.Node, trace.Right)
	case trace.Withdraw, trace.Expire, trace.Fire:
		return f.is(e.A, e.Node, trace.Activate) || f.is(e.A, e.Node, trace.Instantiate)
	case trace.Refresh:
		return f.is(e.A, e.Node, trace.Fire)
	case trace.Act:
		return f.is(e.B, e.Node, trace.Fire) && int(e.A) < len(node.Join.Branch.Rule.Def.Actions)
	case trace.Recalculate:
		return f.cutting && node.Join != nil && (e.A == 0 || f.is(e.A, e.Node, trace.Cut))
	case trace.Restore:
		return f.is(e.A, e.Node, trace.Cut)
	case trace.Search:
		return node.Join != nil && f.isMatch(e.A)
	case trace.Cut:
		return f.cutting && node.Join != nil
	case trace.Seed, trace.Skip:
		return terminal && f.isMatch(e.A) && e.B > 0 && int(e.B) < len(f.net.Nodes) || terminal && e.Kind == trace.Seed && e.A == 0
	case trace.Rank:
		return terminal
	case trace.Visit, trace.Try, trace.Instantiate, trace.Round:
		return terminal && f.chained
	default:
		return false
	}
}

func (f *fitting) nodeless(e trace.Event) bool {
	switch e.Kind {
	case trace.Duplicate:
		return f.is(e.A, trace.RootNode, trace.Assert)
	case trace.Support:
		return f.is(e.A, trace.RootNode, trace.Assert) && f.log.At(trace.Step(e.B)).Kind == trace.Fire
	case trace.Unfocus:
		return f.is(e.A, trace.NoNode, trace.Focus)
	case trace.Bind, trace.Strategy, trace.Define:
		return (e.A == 0 || f.is(e.A, trace.NoNode, e.Kind)) && (e.Kind != trace.Define || int(e.B) <= f.net.Version())
	case trace.Output:
		return trace.Channel(e.A) <= trace.Stderr
	case trace.Stop:
		return trace.Ending(e.A) <= trace.Limited
	case trace.Input, trace.Focus, trace.Reset, trace.Ready, trace.Command, trace.Error:
		return true
	case trace.Chain:
		f.chained = true
		return true
	default:
		return false
	}
}

func (f *fitting) is(step uint32, node trace.NodeID, kind trace.Kind) bool {
	e := f.log.At(trace.Step(step))
	return e.Kind == kind && e.Node == node
}

func (f *fitting) fact(data uint32) bool {
	d := decoder{rest: f.log.Data(data)}
	t := d.number()
	d.number()
	return t < len(f.types) && (f.types[t].Notation == program.Ordered || d.count() == len(f.types[t].Slots))
}

// isFact reports whether an earlier step asserted a fact of a type.
func (f *fitting) isFact(step uint32, t *memory.Type) bool {
	known := &f.facts[step%uint32(len(f.facts))]
	if known.step != step || step == 0 {
		e := f.log.At(trace.Step(step))
		if e.Kind != trace.Assert {
			return false
		}
		d := decoder{rest: f.log.Data(e.B)}
		known.step, known.of = step, f.types[d.number()]
	}
	return known.of == t
}

// isMatch reports whether a step is a fact, a split or none.
func (f *fitting) isMatch(step uint32) bool {
	kind := f.log.At(trace.Step(step)).Kind
	return step == 0 || kind == trace.Assert || kind == trace.Split
}

// cuts reports whether a split has a cut for each open segment of its node.
func (f *fitting) cuts(e trace.Event, node *network.Node) bool {
	d := decoder{rest: f.log.Data(e.B)}
	return d.count() == node.Cuts
}

func (f *fitting) match(step uint32, entry *network.Entry) bool {
	if entry.Node.Shape != "" {
		return f.is(step, entry.Node.ID, trace.Split)
	}
	return f.isFact(step, entry.Node.Type)
}

// token reports whether the token of an event can have come from a join.
func (f *fitting) token(e trace.Event, from *network.Join) bool {
	switch {
	case from == nil || from.Kind == network.Start:
		return e.A == 0 && e.B == 0
	case from.Kind == network.First:
		return e.A == 0 && f.match(e.B, from.Entry)
	case !f.is(e.A, from.Node.ID, trace.Left) && !f.is(e.A, from.Node.ID, trace.Scratch):
		return false
	case from.Kind == network.Any:
		return f.match(e.B, from.Entry)
	default:
		return e.B == 0
	}
}
