package clips

// The conditions of a rule are brought to disjunctive normal form, from the inside out,
// in the order in which CLIPS expands them, since that decides the order of firing:
//
//   - or lists the branches of its alternatives one after the other;
//   - and pairs each branch so far with each of the next condition, the earlier varying slower;
//   - not turns each branch into one negated condition, and joins those by and;
//   - exists is (not (not ...)), and (forall a b) is (not (and a (not b))).
//
// Two negations of one condition make it Some, and three make it None again. A negated pattern
// with only tests after it stays one condition, since CLIPS makes one join of it.

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/lang/sexp"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
)

// An element is a condition with what the checks of its rule need. Branches share elements.
type element struct {
	program.Condition
	refs    []reference // in the order in which they take effect
	group   []*element
	tests   int // for specificity, without those of group and of repeated variables
	size    int // the conditions in group, at any depth
	logical bool
}

// maxConditions bounds the conditions in all branches of a rule, which can double with each or.
const maxConditions = 100_000

func sizeOf(branches ...[]*element) int {
	size := 0
	for _, branch := range branches {
		for _, e := range branch {
			size += 1 + e.size
		}
	}
	return size
}

func conditionsOf(elements []*element) []*program.Condition {
	conditions := make([]*program.Condition, len(elements))
	for i, e := range elements {
		conditions[i] = new(e.Condition) // a copy, so that the element can go
	}
	return conditions
}

// dropped reports a faulty condition, and returns the branches of one that always holds.
func (p *parser) dropped(n *node, format string, args ...any) [][]*element {
	p.errorf(n, format, args...)
	p.body.lost = true
	return [][]*element{nil}
}

func (p *parser) tooManyBranches(n *node) [][]*element {
	if p.body.lost && p.diagnostics.Failed() {
		return [][]*element{nil}
	}
	return p.dropped(n, "with this, the alternatives of the rule multiply to more than %d conditions; "+
		"split the rule, or use | within a pattern instead of or", maxConditions)
}

// conjunction lowers conditions that must all hold. They are negated if under a quantifier.
func (p *parser) conjunction(items []node, negated bool) [][]*element {
	branches, size := [][]*element{make([]*element, 0, len(items))}, 0
	for len(items) > 0 {
		n := &items[0]
		var next [][]*element
		next, items = p.nextCondition(items, negated)
		if size = size*len(next) + sizeOf(next...)*len(branches); max(size, len(next)*len(branches)) > maxConditions {
			return p.tooManyBranches(n)
		}
		branches = product(branches, next)
	}
	return branches
}

// product pairs each branch of left with each of right, and reuses left.
func product(left, right [][]*element) [][]*element {
	if len(right) == 1 {
		for i := range left {
			left[i] = append(left[i], right[0]...)
		}
		return left
	}
	branches := make([][]*element, 0, len(left)*len(right))
	for _, first := range left {
		for _, second := range right {
			branches = append(branches, slices.Concat(first, second))
		}
	}
	return branches
}

func (p *parser) disjunction(items []node, negated bool) [][]*element {
	var branches [][]*element
	for size := 0; len(items) > 0; {
		n := &items[0]
		var next [][]*element
		next, items = p.nextCondition(items, negated)
		if size += sizeOf(next...); size > maxConditions {
			return p.tooManyBranches(n)
		}
		branches = append(branches, next...)
	}
	return branches
}

// nextCondition lowers the first condition of items, with its address if it has one.
func (p *parser) nextCondition(items []node, negated bool) (branches [][]*element, rest []node) {
	n := &items[0]
	switch {
	case n.Kind == sexp.List:
		return p.condition(n, negated), items[1:]
	case n.Kind != sexp.Variable || len(items) < 3 || !items[1].Is("<-") || items[2].Kind != sexp.List:
		next := slices.IndexFunc(items, func(n node) bool { return n.Kind == sexp.List })
		if next < 0 {
			next = len(items)
		}
		if n.Kind == sexp.Variable {
			return p.dropped(n, "expected <- and a pattern after ?%s, as in ?%[1]s <- (color red)", n.Text), items[next:]
		}
		return p.dropped(n, "expected a condition in parentheses, or =>, not %s", describe(n)), items[next:]
	case negated:
		return p.dropped(n, "a pattern inside not, exists or forall stands for no one fact, so ?%s cannot be its address", n.Text), items[3:]
	case slices.Contains(reserved, items[2].Head()) && items[2].Head() != "object":
		return p.dropped(&items[2], "?%s <- must be followed by a pattern, not by %s", n.Text, items[2].Head()), items[3:]
	default:
		return p.pattern(&items[2], n), items[3:]
	}
}

func (p *parser) condition(n *node, negated bool) [][]*element {
	head := n.Head()
	switch head {
	case "test":
		return p.test(n)
	case "declare":
		return p.dropped(n, "declare must come first in its rule, before the conditions")
	case "and", "or", "not", "exists", "forall", "logical":
	default:
		return p.pattern(n, nil)
	}
	items, at := n.Items[1:], p.span(n)
	switch {
	case len(items) == 0 || head == "forall" && len(items) == 1:
		return p.dropped(n, "this %s has too few conditions", head)
	case head == "and":
		return p.conjunction(items, negated)
	case head == "or":
		return p.disjunction(items, negated)
	case head == "logical":
		return p.logical(n, negated)
	case head == "exists":
		return negate(negate(p.conjunction(items, true), at), at)
	}
	first, rest := p.nextCondition(items, true)
	if head == "not" && len(rest) > 0 {
		return p.dropped(&rest[0], "not takes one condition; join several with and or or")
	}
	if head == "forall" {
		failing := negate(p.conjunction(rest, true), p.between(items[1].Start, items[len(items)-1].End))
		if sizeOf(first...)+len(first)*sizeOf(failing...) > maxConditions {
			return p.tooManyBranches(n)
		}
		first = product(first, failing)
	}
	return negate(first, at)
}

func (p *parser) logical(n *node, negated bool) [][]*element {
	if negated {
		return p.dropped(n, "logical cannot stand inside not, exists or forall")
	}
	branches := p.conjunction(n.Items[1:], false)
	for _, branch := range branches {
		for _, e := range branch {
			e.logical = true
		}
	}
	return branches
}

func (p *parser) test(n *node) [][]*element {
	if len(n.Items) != 2 || n.Items[1].Kind != sexp.List {
		return p.dropped(n, "test takes one call in parentheses of its own, as in (test (> ?x 0)); join several with and or or")
	}
	e := &element{Condition: program.Condition{Test: p.expr(&n.Items[1]), Span: p.span(n)}}
	e.refs, e.tests = p.takeReferences(), callCount(e.Test)
	return [][]*element{{e}}
}

func (p *parser) takeReferences() []reference {
	refs := slices.Clone(p.body.refs)
	p.body.refs = p.body.refs[:0]
	return refs
}

// callCount returns what an expression adds to the specificity of its rule.
func callCount(e program.Expr) int {
	switch e := e.(type) {
	case *program.Const, *program.Var, *program.GlobalVar:
		return 0
	case *program.Call:
		if e.Name != "and" && e.Name != "or" && e.Name != "not" {
			return 1
		}
		count := 0
		for _, arg := range e.Args {
			count += callCount(arg)
		}
		return count
	default:
		return 1
	}
}

// negate returns the one branch that holds when none of branches does.
func negate(branches [][]*element, at source.Span) [][]*element {
	negated := make([]*element, 0, len(branches))
	for _, branch := range branches {
		if len(branch) > 0 {
			negated = append(negated, negateAll(branch, at))
		}
	}
	return [][]*element{negated}
}

func negateAll(branch []*element, at source.Span) *element {
	first, rest := branch[0], branch[1:]
	onlyTests := !slices.ContainsFunc(rest, func(e *element) bool { return e.Test == nil })
	switch {
	case onlyTests && first.Test != nil:
		return negateTests(branch, at)
	case len(rest) == 0:
	case onlyTests && first.Quantifier == program.Each:
		first = withTests(first, rest)
	default:
		group := program.Condition{Quantifier: program.None, Group: conditionsOf(branch), Span: at}
		return &element{Condition: group, group: branch, size: sizeOf(branch)}
	}
	e := *first
	if e.Span = at; e.Quantifier == program.None {
		e.Quantifier = program.Some
	} else {
		e.Quantifier = program.None
	}
	return &e
}

// withTests returns a copy of a pattern that includes the tests after it.
func withTests(pattern *element, tests []*element) *element {
	e, tested := *pattern, *pattern.Pattern
	e.Pattern, e.refs, e.size = &tested, slices.Clone(e.refs), sizeOf(tests)
	for _, test := range tests {
		tested.Tests, e.refs, e.tests = append(tested.Tests, test.Test), append(e.refs, test.refs...), e.tests+test.tests
	}
	return &e
}

func negateTests(tests []*element, at source.Span) *element {
	e, all := &element{size: sizeOf(tests)}, &program.Call{At: program.At{Span: at}, Name: "and"}
	for _, test := range tests {
		all.Args, e.refs, e.tests = append(all.Args, test.Test), append(e.refs, test.refs...), e.tests+test.tests
	}
	operands := all.Args
	if len(tests) > 1 {
		operands = []program.Expr{all}
	}
	e.Test, e.Span = &program.Call{At: all.At, Name: "not", Args: operands}, at
	return e
}
