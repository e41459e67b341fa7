package network

import (
	"slices"
	"strconv"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/trace"
)

// A Stage is a place in the walk of a fact through the alpha network.
// Its parts apply in the order in which they are declared.
type Stage struct {
	Checks  []Check  // on the length of a sequence, before it is divided
	Segment *Segment // if set, the rest is done for each length, the longest first
	After   []Check
	Select  *Selector // if set, the walk goes on only in the stage that it picks
	Entry   *Entry    // the pattern that ends here, if any
	Next    []*Stage

	key childKey[Stage]
}

// A Check is one test of a stage.
type Check struct {
	Node *Node     // nil below an open segment, where one node stands for all the checks
	Test eval.Test // nil if it holds whenever it is reached
}

// A Segment is a run of fields whose length the length of the fact does not settle.
type Segment struct {
	Start memory.Path // to its first field
	Cut   int         // the index of its end in a Split
	Spare int         // the fields that it must leave
	Nodes []*Node     // those that stand for the patterns below, if this is their first open segment
}

// A Selector picks a stage by the value of a field.
type Selector struct {
	Path    memory.Path
	options map[uint64][]option
	// Miss is the node that is shown to reject a fact for which there is no stage, or nil.
	Miss *Node
}

type option struct {
	value value.Value
	stage *Stage
}

// Pick returns the stage for a fact, or nil.
func (s *Selector) Pick(f *memory.Fact) *Stage {
	v := s.Path.Get(f)
	for _, o := range s.options[v.Hash()] {
		if o.value.Equal(v) {
			return o.stage
		}
	}
	return nil
}

// An Entry is the end of a pattern: an alpha memory, and the joins that it feeds.
type Entry struct {
	ID    int
	Node  *Node
	Key   []Operand // what its memory is hashed by
	Joins []*Join

	stage *Stage
}

// An alphaPath follows a plan down both the tree of stages and the drawn nodes.
type alphaPath struct {
	*builder
	stage *Stage
	node  *Node
	open  *Segment // the first open segment, once it is passed
	below []*Test  // the tests since then
	split string   // and their signature
}

// entry returns the entry of a planned pattern, adding what is missing on the way.
func (b *builder) entry(p *plan) *Entry {
	t := b.context.Store.TypeOf(p.pattern.Template)
	for t.ID >= len(b.Types) {
		b.Types = append(b.Types, nil)
	}
	a := alphaPath{builder: b, node: b.Root()}
	signature := memory.Shape(t.Template)
	if p.length != nil {
		signature += p.length.signature()
	}
	a.draw(trace.Tnode, t, signature, p.length, p.pattern.Span)
	tnode := a.node
	if b.Types[t.ID] == nil {
		b.Types[t.ID] = new(Stage)
	}
	a.stage = b.Types[t.ID]
	for i, at := range p.places {
		var checks []Check
		if i == 0 && p.length == nil {
			checks = []Check{{Node: tnode}}
		}
		if i == len(p.places)-1 && len(p.rightKey) > 0 {
			at.name += "key" + signatures(p.rightKey)
		}
		if p.unshared {
			at.name += b.branch.Rule.Def.FullName() + string(appendInts([]byte{' '}, len(b.branch.Rule.uses)))
		}
		a.descend(p, at, checks)
	}
	if a.open != nil {
		a.draw(trace.Anode, t, a.split, nil, p.pattern.Span)
		if a.node.Shape == "" {
			a.node.Shape, a.node.Cuts, a.node.Tests = p.shape, p.cuts, a.below
		}
		if !slices.Contains(a.open.Nodes, a.node) {
			a.open.Nodes = append(a.open.Nodes, a.node)
		}
	}
	if a.stage.Entry == nil {
		a.stage.Entry = &Entry{ID: len(b.Entries), Node: a.node, Key: b.operands(p.rightKey), stage: a.stage}
		b.Entries = append(b.Entries, a.stage.Entry)
	}
	return a.stage.Entry
}

// draw moves on to the drawn node with a signature.
func (a *alphaPath) draw(kind trace.NodeKind, t *memory.Type, signature string, test *Test, at source.Span) {
	key := childKey[Node]{a.node, signature}
	node := a.alphaNodes[key]
	if node == nil {
		node = a.newNode(kind, a.node, nil, signature)
		node.Type = t
		if test != nil {
			node.Tests = []*Test{test}
		}
		a.alphaNodes[key] = node
	}
	a.node = node
	a.use(node, at)
}

// check draws a test, and returns its node.
func (a *alphaPath) check(p *plan, t *Test, signature string) *Node {
	switch {
	case a.open != nil:
		a.below, a.split = append(a.below, t), a.split+signature
		return nil
	case t != p.length:
		a.draw(trace.Anode, a.node.Type, signature, t, t.Expr.Pos())
	}
	return a.node
}

// descend moves on through the stages of one place.
func (a *alphaPath) descend(p *plan, at *place, checks []Check) {
	signature, own := at.name, make([]string, len(at.tests))
	for i, t := range at.tests {
		own[i] = t.signature()
		signature += own[i]
	}
	var selected *memory.Path
	if at.constant != nil {
		selected = &at.constant.Vars[0].Path
		signature += string(appendPath([]byte("select"), selected))
	}
	stage, fresh := a.child(signature)
	if fresh {
		stage.Checks, stage.Segment = checks, at.segment
		a.stage.Next = a.enlist(a.stage.Next, stage)
	}
	a.stage = stage

	list, opened := &stage.Checks, at.segment == nil
	open := func() {
		if a.open == nil {
			a.open = stage.Segment
		}
		a.split += "(" + string(appendPath(nil, &at.segment.Start)) + strconv.Itoa(at.segment.Spare) + ")"
		list, opened = &stage.After, true
	}
	for i, t := range at.tests {
		if !opened && (len(t.Vars) == 0 || t.Vars[0].Path.Kind != memory.ToLength) {
			open()
		}
		if node := a.check(p, t, own[i]); fresh {
			*list = append(*list, Check{node, a.compileTest(t)})
		}
	}
	if !opened {
		open()
	}
	if selected != nil {
		a.pick(p, at.constant)
	}
}

// pick moves on to the stage that a selector has for a constant.
func (a *alphaPath) pick(p *plan, t *Test) {
	if a.stage.Select == nil {
		a.stage.Select = &Selector{Path: t.Vars[0].Path, options: map[uint64][]option{}}
	}
	selector, signature := a.stage.Select, t.signature()
	node := a.check(p, t, signature)
	stage, fresh := a.child(signature)
	if fresh {
		_, constant, _, _ := t.comparison()
		v := constant.(*program.Const).Value // isConstantTest has made sure
		selector.options[v.Hash()] = append(selector.options[v.Hash()], option{v, stage})
		stage.Checks = []Check{{Node: node}}
		a.stage.Next = append(a.stage.Next, stage)
		selector.Miss = a.stage.Next[0].Checks[0].Node
	}
	a.stage = stage
}

func (a *alphaPath) child(signature string) (stage *Stage, fresh bool) {
	key := childKey[Stage]{a.stage, signature}
	if stage = a.stages[key]; stage == nil {
		stage, fresh = &Stage{key: key}, true
		a.stages[key] = stage
	}
	return stage, fresh
}

func (n *Network) enlist(list []*Stage, stage *Stage) []*Stage {
	if n.sourceOrder {
		return append(list, stage)
	}
	return slices.Insert(list, 0, stage)
}

func (n *Network) compileTest(t *Test) eval.Test {
	if x, y, equal, ok := t.comparison(); ok {
		v := t.plain(x)
		if constant, ok := y.(*program.Const); ok && v != nil && v.Level == t.Level {
			return constantTest(v.Path, constant.Value, equal)
		}
	}
	return n.context.CompileTest(t.Expr, t.Scope())
}

// constantTest compares a field with a constant, which is what most alpha tests do.
func constantTest(path memory.Path, constant value.Value, equal bool) eval.Test {
	switch {
	case path.Direct():
		slot := path.Slot
		return func(c *eval.Context) bool { return c.Right.Slots[slot].Equal(constant) == equal }
	case path.Kind == memory.ToLength:
		length := int(constant.Int())
		return func(c *eval.Context) bool { return (len(path.Sequence(c.Right)) == length) == equal }
	default:
		return func(c *eval.Context) bool { return path.Get(c.Right).Equal(constant) == equal }
	}
}

// dropEntry removes an entry that feeds no join, and the stages that led only to it.
func (n *Network) dropEntry(e *Entry) {
	e.stage.Entry = nil
	for s := e.stage; s.key.parent != nil && s.Entry == nil && len(s.Next) == 0; s = s.key.parent {
		delete(n.stages, s.key)
		parent := s.key.parent
		parent.Next = slices.DeleteFunc(parent.Next, func(other *Stage) bool { return other == s })
		if selector := parent.Select; selector != nil {
			for hash, options := range selector.options {
				selector.options[hash] = slices.DeleteFunc(options, func(o option) bool { return o.stage == s })
			}
			if len(parent.Next) > 0 {
				selector.Miss = parent.Next[0].Checks[0].Node
			}
		}
	}
}
