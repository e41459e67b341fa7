package network

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/trace"
)

// A JoinKind says what a Join does with the tokens that reach it.
type JoinKind uint8

// The kinds of join.
const (
	First    JoinKind = iota // makes a token of each match of a leading pattern; not drawn
	Start                    // hands the empty token to rules without conditions; not drawn
	Filter                   // passes the tokens for which its tests hold
	Any                      // extends a token by each match on the right
	Not                      // passes a token while nothing on the right matches it
	Exists                   // passes a token while something on the right matches it
	Terminal                 // makes activations
)

var nodeKinds = [...]trace.NodeKind{
	Filter: trace.Anode, Any: trace.Any, Not: trace.Not, Exists: trace.Exists, Terminal: trace.Terminal,
}

// A Join is a node of the beta network. All but Start and Terminal add a level to a token.
type Join struct {
	ID    int
	Kind  JoinKind
	Node  *Node // nil if it is not drawn
	Level int   // the number of levels of the tokens that reach it on the left
	// Parent is the left input, or nil for the empty token.
	Parent *Join
	// The right input is an Entry, or else the last join of a Group of conditions
	// that starts from Parent. A token of the group matches the left token that it
	// extends, and any other with the same values for the variables that the group uses.
	Entry *Entry
	Group *Join

	Key      []Operand // of a left token: to equal the entry's Key, or the variables that the group uses
	Compares []Compare // the commonest tests, nearest level first
	Test     eval.Test // the others, or nil

	Next   []Link
	Branch *Branch // of a Terminal

	signature string // of its tests
}

// A Link leads to one input of a join.
type Link struct {
	To    *Join
	Right bool
}

// A Compare tests a slot of the right fact against one of the left token.
type Compare struct {
	Up                  int // the levels to go up from the end of the left token
	LeftSlot, RightSlot int
	Equal               bool
}

// An Operand is one part of a hash key: a slot, found as in a Compare, unless Code is set.
type Operand struct {
	Up, Slot int
	Code     eval.Code
}

type joinKey struct {
	kind          JoinKind
	parent, group *Join
	entry         *Entry
	signature     string
}

// Output returns the drawn node that the join's tokens come from.
func (n *Network) Output(j *Join) *Node {
	switch {
	case j == nil || j.Kind == Start:
		return n.Root()
	case j.Kind == First:
		return j.Entry.Node
	default:
		return j.Node
	}
}

// A builder adds one branch of a rule to the network.
type builder struct {
	*Network
	branch *Branch
}

// A prefix is the conditions of a branch, or of a group within it, up to some point.
type prefix struct {
	last  *Join
	vars  []Var
	shown []bool // one for each level
}

func (b *builder) use(node *Node, at source.Span) {
	b.branch.Rule.uses = append(b.branch.Rule.uses, use{node, at})
}

// build builds the branch. It takes over an old terminal that hangs at the right place.
func (b *builder) build(index int, terminal *Join) {
	branch := b.branch
	var whole prefix
	branch.Conditions, whole = b.conjunction(branch.Def.Conditions, prefix{})
	if whole.last == nil {
		whole.last = b.join(joinKey{kind: Start}, 0, nil)
	}
	branch.Vars, branch.Shown = whole.vars, whole.shown
	if n := branch.Def.Logical; n > 0 {
		branch.Support = branch.Conditions[n-1].Levels
	}
	def := branch.Rule.Def
	if terminal == nil || terminal.Parent != whole.last {
		terminal = b.newJoin(joinKey{kind: Terminal, parent: whole.last, signature: def.Text}, len(whole.shown), nil)
		terminal.Node.Key = hashText(hashText(terminal.Node.Key+uint64(index), def.Module), def.Name)
	}
	terminal.Branch, branch.Terminal = branch, terminal
	b.use(terminal.Node, def.Span)
}

// conjunction extends a prefix by conditions.
func (b *builder) conjunction(defs []*program.Condition, p prefix) ([]Condition, prefix) {
	conditions := make([]Condition, 0, len(defs))
	for len(defs) > 0 {
		// Tests go with the condition before them, and count when joins are shared.
		n := 1
		for n < len(defs) && defs[n].Test != nil {
			n++
		}
		head, tests := defs[0], defs[1:n]
		if head.Test != nil {
			conditions, p = b.filter(conditions, defs[:n], p, true)
		} else {
			conditions, p = b.condition(conditions, head, tests, p)
		}
		defs = defs[n:]
	}
	return conditions, p
}

func testsOf(defs []*program.Condition, vars []Var, level int) []*Test {
	tests := make([]*Test, len(defs))
	for i, def := range defs {
		tests[i] = newTest(def.Test, vars, level)
	}
	return tests
}

func (p prefix) extend(last *Join, vars []Var, shown bool) prefix {
	return prefix{last, vars, append(slices.Clip(p.shown), shown)}
}

// filter adds a node for tests that cannot be tried in the join before them.
func (b *builder) filter(conditions []Condition, defs []*program.Condition, p prefix, shown bool) ([]Condition, prefix) {
	work := newJoinWork(testsOf(defs, p.vars, len(p.shown)), nil)
	j := b.join(joinKey{kind: Filter, parent: p.last, signature: work.signature}, len(p.shown), work)
	p = p.extend(j, p.vars, shown)
	return b.noteTests(conditions, defs, p, 0), p
}

func (b *builder) noteTests(conditions []Condition, defs []*program.Condition, p prefix, before int) []Condition {
	for i, def := range defs {
		b.use(p.last.Node, def.Span)
		conditions = append(conditions, Condition{Def: def, Beta: p.last.Node, Tests: before + i + 1, Levels: len(p.shown), Vars: p.vars})
	}
	return conditions
}

// condition adds the join for a pattern or a group, and the tests that follow it.
func (b *builder) condition(conditions []Condition, def *program.Condition, tests []*program.Condition, p prefix) ([]Condition, prefix) {
	level := len(p.shown)
	key := joinKey{kind: [...]JoinKind{program.Each: Any, program.None: Not, program.Some: Exists}[def.Quantifier], parent: p.last}
	if key.kind == Any && level == 0 {
		key.kind = First
	}
	c, vars := Condition{Def: def, Levels: level + 1, Vars: p.vars}, p.vars
	var work *joinWork
	if def.Pattern != nil {
		compiled := b.pattern(def.Pattern, p.vars, level)
		key.entry, work = compiled.entry, compiled.work
		c.Alpha, c.Vars, c.Tests = key.entry.Node, compiled.scope, len(work.tests)
		if def.Quantifier == program.Each {
			vars = compiled.scope
		}
	} else {
		var group prefix
		c.Group, group = b.conjunction(def.Group, p)
		key.group, work = group.last, newJoinWork(nil, outerVariables(def.Group, p.vars, level))
	}
	following := testsOf(tests, vars, level)
	if key.kind == Any && len(following) > 0 {
		work = newJoinWork(slices.Concat(work.tests, following), work.key)
		key.signature = work.signature
	} else {
		key.signature = work.signature + signatures(following)
	}
	j := b.join(key, level, work)
	if c.Beta = b.Output(j); j.Node != nil {
		b.use(j.Node, def.Span)
	}
	conditions, p = append(conditions, c), p.extend(j, vars, true)
	if key.kind == Any || len(tests) == 0 {
		return b.noteTests(conditions, tests, p, c.Tests), p
	}
	return b.filter(conditions, tests, p, false)
}

// outerVariables returns, as expressions, the variables in scope that a group mentions.
func outerVariables(group []*program.Condition, scope []Var, level int) []*Test {
	var used []*Test
	for _, v := range scope {
		if slices.ContainsFunc(group, func(c *program.Condition) bool { return c.Mentions(v.Name) }) {
			used = append(used, newTest(&program.Var{Name: v.Name}, scope, level))
		}
	}
	return used
}
