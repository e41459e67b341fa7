package clips

import (
	"fmt"
	"slices"

	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
)

// A binding is a variable that a condition has bound.
type binding struct {
	multi bool
	kinds value.Kinds
}

// A branchCheck follows the variables through one branch of a rule, and counts its tests.
type branchCheck struct {
	*parser
	bindings    map[string]binding
	order       []string // the names in bindings, oldest first
	expired     []string // the variables of finished not, exists and forall conditions
	branches    [][]*element
	specificity int
}

func (c *branchCheck) restart() {
	clear(c.bindings)
	c.order, c.expired, c.specificity = c.order[:0], c.expired[:0], 0
}

func (c *branchCheck) add(name string, b binding) {
	put(&c.bindings, name, b)
	c.order = append(c.order, name)
}

func (c *branchCheck) conditions(list []*element) {
	c.specificity += specificity(list)
	for _, e := range list {
		outer := len(c.order)
		for i := range e.refs {
			c.reference(&e.refs[i])
		}
		c.conditions(e.group)
		if e.Quantifier != program.Each {
			for _, name := range c.order[outer:] {
				delete(c.bindings, name)
			}
			c.expired, c.order = append(c.expired, c.order[outer:]...), c.order[:outer]
		}
	}
}

// specificity counts the tests of a conjunction, without those in its groups. It is the guide's
// count but for two habits of CLIPS 6.30: tests at the start or after a group get a hidden
// pattern, which counts, and tests after a quantified pattern do not count at all.
func specificity(list []*element) int {
	count, counting, hidden := 0, true, true
	for _, e := range list {
		if e.Test == nil {
			count += e.tests
			counting, hidden = e.Group != nil || e.Quantifier == program.Each, e.Group != nil
			continue
		}
		if hidden {
			count, hidden = count+1, false
		}
		if counting {
			count += e.tests
		}
	}
	return count
}

func (c *branchCheck) reference(ref *reference) {
	b, bound := c.bindings[ref.name]
	switch {
	case !bound && ref.role >= inField:
		c.add(ref.name, binding{ref.multi, ref.kinds})
	case !bound:
		c.unbound(ref, "has no value here, since no field before it binds it")
		c.add(ref.name, binding{ref.multi, value.Anything})
	case ref.role == asAddress:
		c.errorAt(ref.span, "?%s is bound already, so it cannot also be the address of this fact", ref.name)
	case ref.role == inExpression:
		c.argument(ref, b)
	case b.multi != ref.multi:
		c.errorAt(ref.span, "?%s matches one field and $?%[1]s any number, so the patterns of a rule cannot use both", ref.name)
	case ref.role == inField:
		c.specificity++
		if b.kinds&ref.kinds != 0 {
			c.bindings[ref.name] = binding{b.multi, b.kinds & ref.kinds}
		} else if !c.scope.unchecked {
			c.errorAt(ref.span, "this can never match: ?%s is %s, but this slot holds %s", ref.name, b.kinds, ref.kinds)
		}
	}
}

// argument reports a variable that can never be what the function that takes it needs.
func (c *branchCheck) argument(ref *reference, b binding) {
	if ref.user != "" && ref.kinds&b.kinds == 0 {
		c.wrongKind(ref.span, ref.user, fmt.Sprintf("%s needs %s here, but the conditions make ?%s %s", ref.user, ref.kinds, ref.name, b.kinds))
	}
}

func (c *branchCheck) actions() {
	for i := range c.body.refs {
		ref := &c.body.refs[i]
		switch b, bound := c.bindings[ref.name]; {
		case c.body.bound[ref.name]:
		case bound:
			c.argument(ref, b)
		default:
			c.unbound(ref, "has no value, since no condition of this rule binds it")
			c.add(ref.name, binding{kinds: value.Anything})
		}
	}
}

func (c *branchCheck) unbound(ref *reference, complaint string) {
	if c.quiet || len(c.diagnostics) >= 2*maxDiagnostics {
		return
	}
	switch {
	case slices.Contains(c.expired, ref.name):
		complaint = "has no value here: a variable that is first bound inside not, exists or forall stays there"
	case bindsIn(c.branches, ref.name) && len(c.branches) > 1:
		complaint = "has no value here in some alternatives of this rule's or; each must bind it"
	default:
		complaint += c.variableAdvice(ref.name, slices.Values(c.order))
	}
	c.errorAt(ref.span, "?%s %s", ref.name, complaint)
}

// bindsIn reports whether a pattern in some branch, outside any quantifier, binds a name.
func bindsIn(branches [][]*element, name string) bool {
	return slices.ContainsFunc(slices.Concat(branches...), func(e *element) bool {
		return e.Quantifier == program.Each &&
			slices.ContainsFunc(e.refs, func(ref reference) bool { return ref.name == name && ref.role >= inField })
	})
}
