package clips

import (
	"fmt"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/internal/lang/sexp"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
)

// A role says what an occurrence of a variable does.
type role uint8

const (
	inExpression role = iota // reads it
	inConstraint             // compares a field with it
	inField                  // binds it to a field, or compares if it is bound
	asAddress                // binds it to a fact
)

// A reference is an occurrence of a variable. Whether it is bound there is checked
// once the whole form is known, since a rule's branches may differ in that.
type reference struct {
	name  string
	span  source.Span
	role  role
	multi bool        // in a pattern, it is written with $?
	kinds value.Kinds // that the slot holds, or that user accepts
	user  string      // the function whose argument it is, if that limits its kinds
}

// A local is the variable of a loop or a query.
type local struct {
	name   string
	member bool
}

// An address is a variable that a rule binds to a fact.
type address struct {
	name     string
	template relation // zero if the branches disagree
}

// A body is the state of the expressions of one form.
type body struct {
	refs      []reference
	bound     []string // by bind, anywhere
	locals    []local
	addresses []address
	loops     int  // around the present expression
	returns   bool // return is allowed
	late      bool // globals may be defined later
	pattern   bool // a pattern is being read, rather than a fact
	lost      bool // a faulty condition was dropped, with its variables
}

func (b *body) reset() {
	*b = body{refs: b.refs[:0], bound: b.bound[:0], addresses: b.addresses[:0]}
}

func (b *body) local(name string) *local {
	for i := len(b.locals) - 1; i >= 0; i-- {
		if b.locals[i].name == name {
			return &b.locals[i]
		}
	}
	return nil
}

func (b *body) addAddress(name string, t relation) {
	i := slices.IndexFunc(b.addresses, func(a address) bool { return a.name == name })
	if i < 0 {
		b.addresses = append(b.addresses, address{name, t})
	} else if b.addresses[i].template != t {
		b.addresses[i].template = relation{}
	}
}

// templateOf returns the template of the fact that n stands for, or zero if that is not known.
func (b *body) templateOf(n *node) relation {
	for _, a := range b.addresses {
		if n.Kind == sexp.Variable && a.name == n.Text && b.local(a.name) == nil {
			return a.template
		}
	}
	return relation{}
}

func (p *parser) variable(n *node) program.Expr {
	if name, slot, ok := strings.Cut(n.Text, ":"); ok && slot != "" {
		if l := p.body.local(name); l != nil && l.member {
			return &program.MemberSlot{At: p.at(n), Var: name, Slot: slot}
		}
	}
	if p.body.local(n.Text) == nil {
		p.body.refs = append(p.body.refs, reference{name: n.Text, span: p.span(n)})
	}
	return &program.Var{At: p.at(n), Name: n.Text}
}

// checkBound reports the variables of the present body that are neither known nor set by a bind.
func (p *parser) checkBound(known []string, complaint string) {
	if len(p.body.refs) == 0 {
		return
	}
	known = slices.Concat(known, p.body.bound)
	settled := make(map[string]bool, len(known))
	for _, name := range known {
		settled[name] = true
	}
	for _, ref := range p.body.refs {
		if !settled[ref.name] {
			settled[ref.name] = true
			p.errorAt(ref.span, "?%s %s%s", ref.name, complaint, p.variableAdvice(ref.name, known))
		}
	}
	p.body.refs = p.body.refs[:0]
}

func (p *parser) forbidVariables(where string) {
	p.checkBound(nil, "has no value: "+where+" cannot use the variables of a rule")
}

func (p *parser) variableAdvice(name string, known []string) string {
	if len(p.diagnostics) >= maxDiagnostics {
		return ""
	}
	if fact, slot, ok := strings.Cut(name, ":"); ok && slot != "" && slices.Contains(known, fact) {
		return "; outside a fact-set query, write (fact-slot-value ?" + fact + " " + slot + ")"
	}
	if p.scope.find(p.module, globals, strings.Trim(name, "*")) != nil {
		return "; did you mean ?*" + strings.Trim(name, "*") + "*?"
	}
	if near := source.Nearest(name, slices.Values(known)); near != "" {
		return "; did you mean ?" + near + "?"
	}
	return ""
}

// A binding is a variable that a condition has bound.
type binding struct {
	name  string
	multi bool
	kinds value.Kinds
}

// A branchCheck follows the variables through one branch of a rule, and counts its tests.
type branchCheck struct {
	*parser
	bindings    []binding
	expired     []string // the variables of finished not, exists and forall conditions
	branches    [][]*element
	specificity int
}

func (c *branchCheck) find(name string) *binding {
	for i := range c.bindings {
		if c.bindings[i].name == name {
			return &c.bindings[i]
		}
	}
	return nil
}

func (c *branchCheck) conditions(list []*element) {
	for _, e := range list {
		outer := len(c.bindings)
		c.specificity += e.tests
		for i := range e.refs {
			c.reference(&e.refs[i])
		}
		c.conditions(e.group)
		if e.Quantifier != program.Each {
			for _, b := range c.bindings[outer:] {
				c.expired = append(c.expired, b.name)
			}
			c.bindings = c.bindings[:outer]
		}
	}
}

func (c *branchCheck) reference(ref *reference) {
	b := c.find(ref.name)
	switch {
	case b == nil && ref.role >= inField:
		c.bindings = append(c.bindings, binding{ref.name, ref.multi, ref.kinds})
	case b == nil:
		c.unbound(ref, "has no value here, since no field before it binds it")
		c.bindings = append(c.bindings, binding{ref.name, ref.multi, value.Anything})
	case ref.role == asAddress:
		c.errorAt(ref.span, "?%s is bound already, so it cannot also be the address of this fact", ref.name)
	case ref.role == inExpression:
		c.argument(ref, b)
	case b.multi != ref.multi:
		c.errorAt(ref.span, "?%s matches one field and $?%[1]s any number, so the patterns of a rule cannot use both", ref.name)
	case ref.role == inField:
		c.specificity++
		if b.kinds&ref.kinds != 0 {
			b.kinds &= ref.kinds
		} else if !c.scope.unchecked {
			c.errorAt(ref.span, "this can never match: ?%s is %s, but this slot holds %s", ref.name, b.kinds, ref.kinds)
		}
	}
}

// argument reports a variable that can never be what the function that takes it needs.
func (c *branchCheck) argument(ref *reference, b *binding) {
	if ref.user != "" && ref.kinds&b.kinds == 0 {
		c.wrongKind(ref.span, ref.user, fmt.Sprintf("%s needs %s here, but the conditions make ?%s %s", ref.user, ref.kinds, ref.name, b.kinds))
	}
}

func (c *branchCheck) actions() {
	for i := range c.body.refs {
		ref := &c.body.refs[i]
		if b := c.find(ref.name); b != nil && ref.user == "" || slices.Contains(c.body.bound, ref.name) {
			continue
		} else if b != nil {
			c.argument(ref, b)
			continue
		}
		c.unbound(ref, "has no value, since no condition of this rule binds it")
		c.bindings = append(c.bindings, binding{name: ref.name, kinds: value.Anything})
	}
}

func (c *branchCheck) unbound(ref *reference, complaint string) {
	if len(c.diagnostics) >= 2*maxDiagnostics {
		return
	}
	switch {
	case slices.Contains(c.expired, ref.name):
		complaint = "has no value here: a variable that is first bound inside not, exists or forall stays there"
	case bindsIn(c.branches, ref.name) && len(c.branches) > 1:
		complaint = "has no value here in some alternatives of this rule's or; each must bind it"
	default:
		known := slices.Clone(c.body.bound)
		for _, b := range c.bindings {
			known = append(known, b.name)
		}
		complaint += c.variableAdvice(ref.name, known)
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
