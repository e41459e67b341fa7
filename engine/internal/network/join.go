package network

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/eval"
)

// A joinWork is what a join does with a pair, whatever its inputs. Joins may share one.
type joinWork struct {
	tests, key []*Test
	signature  string

	compiled bool
	operands []Operand
	compares []Compare
	test     eval.Test
}

func newJoinWork(tests, key []*Test) *joinWork {
	return &joinWork{tests: tests, key: key, signature: signatures(tests)}
}

// join returns the join with a key, adding it if no rule has it yet.
func (b *builder) join(key joinKey, level int, work *joinWork) *Join {
	// Both inputs list the join, and one of the two lists is nearly always short.
	candidates := b.Starts
	if key.entry != nil {
		candidates = key.entry.Joins
	}
	if key.parent != nil && (key.entry == nil || len(key.parent.Next) < len(candidates)) {
		candidates = nil
		for _, l := range key.parent.Next {
			if l.To.is(key) {
				return l.To
			}
		}
	}
	for _, j := range candidates {
		if j.is(key) {
			return j
		}
	}
	return b.newJoin(key, level, work)
}

func (j *Join) is(key joinKey) bool {
	return j.Entry == key.entry && j.Parent == key.parent && j.Kind == key.kind && j.Group == key.group && j.signature == key.signature
}

func (b *builder) newJoin(key joinKey, level int, work *joinWork) *Join {
	j := &Join{
		ID: len(b.Joins), Kind: key.kind, Level: level, Parent: key.parent, Entry: key.entry, Group: key.group, signature: key.signature,
	}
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
		if work != nil {
			b.compile(work)
			j.Node.Tests, j.Key, j.Compares, j.Test = work.tests, work.operands, work.compares, work.test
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

func (b *builder) compile(work *joinWork) {
	if work.compiled {
		return
	}
	work.compiled, work.operands = true, b.operands(work.key)
	var others []eval.Test
	for _, t := range work.tests {
		if compare, ok := t.compare(); ok {
			work.compares = append(work.compares, compare)
		} else {
			others = append(others, b.compileTest(t))
		}
	}
	slices.SortStableFunc(work.compares, func(x, y Compare) int { return x.Up - y.Up })
	if len(others) > 0 {
		work.test = eval.All(others)
	}
}

// compare returns a join's test as a Compare, if it is one.
func (t *Test) compare() (Compare, bool) {
	x, y, equal, ok := t.comparison()
	if !ok {
		return Compare{}, false
	}
	left, right := t.plain(x), t.plain(y)
	if left == nil || right == nil || left.Level == t.Level || right.Level != t.Level || !left.Path.Direct() || !right.Path.Direct() {
		return Compare{}, false
	}
	return Compare{t.Level - 1 - left.Level, left.Path.Slot, right.Path.Slot, equal}, true
}
