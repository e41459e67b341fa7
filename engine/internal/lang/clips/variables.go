package clips

import (
	"iter"
	"maps"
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

type nameSet = map[string]bool

// put adds to a map, which it makes if need be.
func put[V any](table *map[string]V, name string, v V) {
	if *table == nil {
		*table = map[string]V{}
	}
	(*table)[name] = v
}

// A body is the state of the expressions of one form.
type body struct {
	refs      []reference
	bound     nameSet // by bind, anywhere
	locals    []local
	addresses map[string]relation // the templates of the facts that variables are bound to; zero if the branches disagree
	loops     int                 // around the present expression
	returns   bool                // return is allowed
	late      bool                // globals may be defined later
	pattern   bool                // a pattern is being read, rather than a fact
	lost      bool                // a faulty condition was dropped, with its variables
}

func (b *body) reset() {
	clear(b.bound)
	clear(b.addresses)
	*b = body{refs: b.refs[:0], bound: b.bound, addresses: b.addresses}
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
	if old, ok := b.addresses[name]; ok && old != t {
		t = relation{}
	}
	put(&b.addresses, name, t)
}

// templateOf returns the template of the fact that n stands for, or zero if that is not known.
func (b *body) templateOf(n *node) relation {
	if n.Kind != sexp.Variable || b.local(n.Text) != nil {
		return relation{}
	}
	return b.addresses[n.Text]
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
func (p *parser) checkBound(known nameSet, complaint string) {
	for _, ref := range p.body.refs {
		if !known[ref.name] && !p.body.bound[ref.name] {
			p.errorAt(ref.span, "?%s %s%s", ref.name, complaint, p.variableAdvice(ref.name, maps.Keys(known)))
			put(&p.body.bound, ref.name, true) // one message is enough
		}
	}
	p.body.refs = p.body.refs[:0]
}

func (p *parser) forbidVariables(where string) {
	p.checkBound(nil, "has no value: "+where+" cannot use the variables of a rule")
}

func (p *parser) variableAdvice(name string, others iter.Seq[string]) string {
	if p.quiet || len(p.diagnostics) >= maxDiagnostics {
		return ""
	}
	known := slices.AppendSeq(slices.Collect(others), maps.Keys(p.body.bound))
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
