package network

import (
	"slices"
	"strconv"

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

	key joinKey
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
		key := joinKey{kind: Terminal, parent: whole.last, signature: strconv.Itoa(index) + def.FullName() + def.Text}
		terminal = b.newJoin(key, len(whole.shown), nil)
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
	tests := testsOf(defs, p.vars, len(p.shown))
	j := b.join(joinKey{kind: Filter, parent: p.last, signature: signatures(tests)}, len(p.shown), &plan{joinTests: tests})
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
	c, planned, vars := Condition{Def: def, Levels: level + 1, Vars: p.vars}, new(plan), p.vars
	if def.Pattern != nil {
		planned = newPlan(def.Pattern, p.vars, level)
		key.entry = b.entry(planned)
		c.Alpha, c.Vars, c.Tests = key.entry.Node, planned.scope, len(planned.joinTests)
		if def.Quantifier == program.Each {
			vars = planned.scope
		}
	} else {
		var group prefix
		c.Group, group = b.conjunction(def.Group, p)
		key.group, planned.leftKey = group.last, outerVariables(def.Group, p.vars, level)
	}
	following := testsOf(tests, vars, level)
	key.signature = signatures(planned.joinTests) + signatures(following)
	if key.kind == Any {
		planned.joinTests = append(planned.joinTests, following...)
	}
	j := b.join(key, level, planned)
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

// join returns the join with a key, adding it if no rule has it yet.
func (b *builder) join(key joinKey, level int, p *plan) *Join {
	j := b.joins[key]
	if j == nil {
		j = b.newJoin(key, level, p)
		b.joins[key] = j
	}
	return j
}

func (b *builder) newJoin(key joinKey, level int, p *plan) *Join {
	j := &Join{ID: len(b.Joins), Kind: key.kind, Level: level, Parent: key.parent, Entry: key.entry, Group: key.group, key: key}
	b.Joins = append(b.Joins, j)
	if j.Kind != First && j.Kind != Start {
		var right *Node
		if j.Entry != nil {
			right = j.Entry.Node
		} else if j.Group != nil {
			right = b.Output(j.Group)
		}
		j.Node = b.newNode(nodeKinds[j.Kind], b.Output(j.Parent), right, key.signature)
		j.Node.Join = j
		if p != nil {
			j.Node.Tests, j.Key = p.joinTests, b.operands(p.leftKey)
			b.compileJoinTests(j)
		}
	}
	b.attach(j)
	return j
}

func (b *builder) operands(parts []*Test) []Operand {
	operands := make([]Operand, len(parts))
	for i, part := range parts {
		if v := part.plain(part.Expr); v != nil && v.Path.Direct() {
			operands[i] = Operand{Up: max(0, part.Level-1-v.Level), Slot: v.Path.Slot}
		} else {
			operands[i] = Operand{Code: b.context.Compile(part.Expr, part.Scope())}
		}
	}
	return operands
}

func (b *builder) compileJoinTests(j *Join) {
	var others []eval.Test
	for _, t := range j.Node.Tests {
		if left, right, equal, ok := t.sides(); ok {
			l, r := left.plain(left.Expr), right.plain(right.Expr)
			if l != nil && r != nil && l.Path.Direct() && r.Path.Direct() {
				j.Compares = append(j.Compares, Compare{t.Level - 1 - l.Level, l.Path.Slot, r.Path.Slot, equal})
				continue
			}
		}
		others = append(others, b.compileTest(t))
	}
	slices.SortStableFunc(j.Compares, func(x, y Compare) int { return x.Up - y.Up })
	if len(others) > 0 {
		j.Test = eval.All(others)
	}
}
