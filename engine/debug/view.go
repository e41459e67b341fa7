package debug

import (
	"reflect"
	"slices"

	"github.com/retescope/retescope/engine/debug/internal/probe"
	"github.com/retescope/retescope/engine/debug/internal/replay"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/trace"
)

// A view is a run as seen from a cursor.
type view struct {
	*replay.Run
	mu      *latch // the session's
	state   *trace.State
	reached trace.Step     // the furthest that the cursor is known to have been
	atlases map[int]*atlas // by version
	sources map[int32]*Source
	// earlier is the network that the session showed before it had this view.
	earlier  *trace.Network
	cutIndex cutIndex
	recall   recall
	meter    meter
	finder   finder
	fork     fork
	ledger   ledger
}

func (s *Session) newView(run *replay.Run) *view {
	return &view{Run: run, mu: &s.mu, state: trace.NewState(run.Log), atlases: map[int]*atlas{}, sources: map[int32]*Source{}}
}

// inherit lets a view return the pointers of the one that it replaces, for what has not changed.
func (v *view) inherit(old *view) { v.sources, v.earlier = old.sources, old.atlas().Network }

func (v *view) cursor() trace.Step { return v.state.Cursor() }

// An atlas is what the debugger knows about one version of the network.
type atlas struct {
	*trace.Network
	rules     []*network.Rule
	places    map[trace.NodeID]*place
	probe     *probe.Probe
	reasoning *reasoning // nil unless the matcher is LFA
	excerpts  map[trace.Span]string
	checked   int // the run's Advances when this version was last found unchanged
}

// A place is a node with its surroundings.
type place struct {
	*network.Node
	described *trace.Node
	next      []Edge // in the order in which they get a token, as far as that is known
	// The variables of the node's memories, as the first rule that uses it calls them.
	left, right, out []network.Var
	branch           *network.Branch // of a terminal
}

// keptAtlases bounds the cache for a program that changes its rules all the time.
const keptAtlases = 16

func (v *view) atlas() *atlas { return v.atlasAt(v.cursor()) }

func (v *view) atlasAt(step trace.Step) *atlas {
	net, version := v.Machine.Network, int(v.Log.At(v.Defines.Latest(step)).B)
	a := v.atlases[version]
	if a != nil && a.checked == v.Advances {
		return a
	}
	if rules := net.Rules(version); a == nil || !slices.Equal(a.rules, rules) {
		if len(v.atlases) >= keptAtlases {
			clear(v.atlases)
		}
		a = newAtlas(net, version)
		v.chart(a, version)
		if reflect.DeepEqual(a.Network, v.earlier) {
			a.Network = v.earlier
		}
		v.atlases[version] = a
	}
	a.checked = v.Advances
	return a
}

func newAtlas(net *network.Network, version int) *atlas {
	a := &atlas{
		Network: net.Describe(version), rules: net.Rules(version), probe: probe.New(),
		places: map[trace.NodeID]*place{}, excerpts: map[trace.Span]string{},
	}
	for i, n := range a.Nodes {
		a.places[n.ID] = &place{Node: net.Nodes[n.ID], described: &a.Nodes[i]}
		for _, input := range []Edge{{To: n.Left}, {To: n.Right, Right: true}} {
			if from := a.places[input.To]; from != nil {
				from.next = append(from.next, Edge{To: n.ID, Right: input.Right})
			}
		}
	}
	for _, p := range a.places {
		if p.Join != nil && len(p.Join.Next) > 0 && p.Join.Next[0].To.Node != nil {
			first := p.Join.Next[0]
			if i := slices.Index(p.next, Edge{To: first.To.Node.ID, Right: first.Right}); i > 0 {
				p.next[0], p.next[i] = p.next[i], p.next[0]
			}
		}
	}
	for _, rule := range slices.Backward(a.rules) {
		for _, b := range slices.Backward(rule.Branches) {
			a.name(b.Conditions, nil)
			terminal := a.places[b.Terminal.Node.ID]
			terminal.branch, terminal.left, terminal.out = b, b.Vars, b.Vars
		}
	}
	return a
}

// name gives the nodes of some conditions their variables, and returns those that are bound after them.
func (a *atlas) name(conditions []network.Condition, bound []network.Var) []network.Var {
	for _, c := range conditions {
		p, own := a.places[c.Beta.ID], a.name(c.Group, bound)
		if c.Alpha != nil {
			own = slices.DeleteFunc(slices.Clone(c.Vars), func(v network.Var) bool { return v.Level != c.Levels-1 })
			a.places[c.Alpha.ID].out = own
		}
		before := bound
		if p.Kind != trace.Not && p.Kind != trace.Exists {
			bound = c.Vars
		}
		if p.Join != nil && (c.Def.Test == nil || p.Kind == trace.Anode) {
			p.left, p.right, p.out = before, own, bound
		}
	}
	return bound
}

// place returns a node of an event. One that an edit is removing belongs to the version before.
func (v *view) place(step trace.Step, id trace.NodeID) *place {
	for {
		if p := v.atlasAt(step).places[id]; p != nil {
			return p
		}
		if step = v.Defines.Latest(step); step == 0 {
			break
		}
		step--
	}
	// The node came and went within one version.
	n := v.Machine.Network.Nodes[id]
	p := &place{Node: n, described: &trace.Node{ID: id, Kind: n.Kind}}
	if n.Kind == trace.Terminal {
		p.branch = n.Join.Branch
	}
	return p
}

// sandbox returns a probe that sees the globals as they were at a step.
func (v *view) sandbox(step trace.Step) *probe.Probe {
	return v.atlasAt(step).probe.Begin(v.globalsAt(step))
}

func (v *view) globalsAt(step trace.Step) func(fullName string) value.Value {
	return func(global string) (current value.Value) {
		if bind := v.Binds(global).Latest(step); bind != 0 {
			_, current = v.Bind(bind)
		}
		return current
	}
}

var noNetwork = new(trace.Network)

// Network returns the network at the cursor: the same pointer until the rules change, and never nil.
func (s *Session) Network() *trace.Network {
	if n := read(s, func(v *view) *trace.Network { return v.atlas().Network }); n != nil {
		return n
	}
	return noNetwork
}
