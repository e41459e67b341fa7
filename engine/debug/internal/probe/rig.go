package probe

import (
	"iter"
	"slices"

	"github.com/retescope/retescope/engine/internal/agenda"
	"github.com/retescope/retescope/engine/internal/match"
	"github.com/retescope/retescope/engine/internal/match/rete"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/trace"
)

// A Rig is a Rete network of its own for one list of conditions, in a sandbox.
type Rig struct {
	Branch *network.Branch
	// Matches counts those of all the conditions. OnMatch, if set, is told of each new one.
	Matches int
	OnMatch func(*memory.Row)

	probe   *Probe
	matcher *rete.Matcher
	types   map[*memory.Type]*memory.Type // its own for each of the run's
}

// RigOptions are the surroundings of a Rig.
type RigOptions struct {
	Language  program.Language
	Globals   func(fullName string) value.Value
	MaxTokens int
	MaxPolls  int          // each of a few thousand units of work; Try counts afresh
	Poll      func() error // if set, may end the work sooner
}

type rigHost struct {
	host
	options RigOptions
}

func (h rigHost) Poll() {
	if h.polls++; h.polls > h.options.MaxPolls || h.options.Poll != nil && h.options.Poll() != nil {
		h.context.Abort(errGaveUp)
	}
}

// NewRig returns an empty rig, or nil if the conditions need more than a sandbox has.
func NewRig(conditions []*program.Condition, o RigOptions) *Rig {
	r := &Rig{probe: New().Begin(o.Globals), types: map[*memory.Type]*memory.Type{}}
	context := r.probe.context
	context.Host = rigHost{host{r.probe}, o}
	if !r.probe.admitAll(conditions) || context.Try(func() {
		net := network.New(context, o.Language)
		r.Branch = net.Add(&program.Rule{Branches: []*program.Branch{{Conditions: conditions}}}).Branches[0]
		r.matcher = rete.New(match.Config{Network: net, Context: context, Listener: listener{r}, MaxTokens: o.MaxTokens})
		r.matcher.Start()
	}) != nil {
		return nil
	}
	return r
}

// Admits reports whether an expression needs no more than the sandbox has.
func (p *Probe) Admits(e program.Expr) bool {
	pure := true
	program.Walk(e, func(e program.Expr) bool {
		call, ok := e.(*program.Call)
		pure = pure && (!ok || p.context.Builtin(call.Name) != nil)
		return pure
	})
	return pure && p.admit(e, map[*program.Function]bool{})
}

func (p *Probe) admitAll(conditions []*program.Condition) bool {
	return !slices.ContainsFunc(conditions, func(c *program.Condition) bool {
		return !p.Admits(&program.Block{Body: c.Outline().Tests}) || !p.admitAll(c.Group)
	})
}

// Add asserts copies of facts. It reports false if matching fails, after which the rig is of no use.
func (r *Rig) Add(facts []*memory.Fact) bool {
	return r.probe.context.Try(func() {
		for _, f := range facts {
			r.add(f)
		}
	}) == nil
}

// Try is Add for one fact, with other values of the globals. It retracts the fact again.
func (r *Rig) Try(f *memory.Fact, globals func(fullName string) value.Value) bool {
	return r.probe.Begin(globals).context.Try(func() {
		own := r.add(f)
		r.probe.context.Store.Remove(own)
		r.matcher.Remove(own)
	}) == nil
}

func (r *Rig) add(f *memory.Fact) *memory.Fact {
	context := r.probe.context
	if r.types[f.Type] == nil {
		r.types[f.Type] = context.Store.TypeOf(f.Type.Template)
	}
	own, _ := context.Store.Add(r.types[f.Type], f.Slots, true)
	context.Tick()
	r.matcher.Add(own)
	return own
}

// Stored counts the matches of each pattern and the results of each join.
func (r *Rig) Stored() (items int) {
	for j := range Joins(r.Branch) {
		if j.Entry != nil {
			items += len(r.matcher.Alpha(j.Entry))
		}
		if j.Node != nil && j.Node.Kind.TwoInput() {
			items += len(r.matcher.Output(j))
		}
	}
	return items
}

// Joins yields those of a branch, with those of its groups, last first.
func Joins(b *network.Branch) iter.Seq[*network.Join] {
	return func(yield func(*network.Join) bool) { climb(b.Terminal.Parent, nil, yield) }
}

func climb(j, above *network.Join, yield func(*network.Join) bool) bool {
	for ; j != above; j = j.Parent {
		if !yield(j) || j.Group != nil && !climb(j.Group, j.Parent, yield) {
			return false
		}
	}
	return true
}

type listener struct{ *Rig }

func (l listener) Activate(_ *network.Join, row *memory.Row, _ trace.Step) *agenda.Activation {
	if l.Matches++; l.OnMatch != nil {
		l.OnMatch(row)
	}
	return new(agenda.Activation)
}

func (l listener) Deactivate(*agenda.Activation) { l.Matches-- }
func (l listener) Unsupport(*memory.Row)         {}

// Operand works out one part of a join's hash key, or is void if that fails.
func (p *Probe) Operand(part *network.Operand, left *memory.Row, right *memory.Fact) (v value.Value) {
	p.context.Left, p.context.Right, p.polls = left, right, 0
	_ = p.context.Try(func() { v = part.Code(p.context) }) // the run has reported the error
	return v
}
