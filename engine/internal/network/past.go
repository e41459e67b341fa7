package network

// A run can be stepped back across every edit, so it has to know each earlier version
// of each rule. But an edit leaves most rules as they were, except for their place in
// the text. Such a rule is shed: the network notes only where it stood and which rule
// took over its nodes. When it is asked for again, its definition is read anew from the
// old text, and the rest is copied from that heir.

import (
	"slices"
	"weak"

	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/trace"
)

// A tenure is the time of one rule in the network.
type tenure struct {
	rule       *Rule // nil once it is shed
	born, died int32 // the first version with the rule, and the first without

	lent weak.Pointer[Rule] // so that a shed rule stays the same one for whoever holds it
	heir trace.RuleID
	at   position // of its definition
}

type position struct{ file, start int32 }

func positionOf(def *program.Rule) position { return position{def.Span.File, def.Span.Start} }

// Shed lets go of a rule whose terminals Renew has given to an heir, and reports
// whether it could. Reread must be able to give the rule's definition again.
func (n *Network) Shed(old, heir *Rule) bool {
	sameUse := func(a, b use) bool { return a == b.moved(heir.Def, old.Def) }
	if n.Reread == nil || !sameOutline(old.Def, heir.Def) || !slices.EqualFunc(old.uses, heir.uses, sameUse) {
		return false
	}
	t := &n.rules[old.ID-1]
	t.rule, t.lent, t.heir, t.at = nil, weak.Make(old), heir.ID, positionOf(old.Def)
	return true
}

// moved returns a use in one definition as it is in another with the same layout.
func (u use) moved(from, to *program.Rule) use {
	if shift := to.Span.Start - from.Span.Start; u.span.File == from.Span.File {
		u.span = source.Span{File: to.Span.File, Start: u.span.Start + shift, End: u.span.End + shift}
	}
	return u
}

func sameOutline(a, b *program.Rule) bool {
	var same func(a, b *program.Condition) bool
	same = func(a, b *program.Condition) bool { return slices.EqualFunc(a.Group, b.Group, same) }
	return slices.EqualFunc(a.Branches, b.Branches, func(a, b *program.Branch) bool {
		return slices.EqualFunc(a.Conditions, b.Conditions, same)
	})
}

// Rule returns the rule with an ID, whether present or not.
func (n *Network) Rule(id trace.RuleID) *Rule { return n.recall(id, map[position]*program.Rule{}) }

// Rules returns the rules of a version, oldest first.
func (n *Network) Rules(version int) []*Rule {
	var rules []*Rule
	read := map[position]*program.Rule{}
	for i := range n.rules {
		if t := &n.rules[i]; int(t.born) <= version && (t.died < 0 || version < int(t.died)) {
			rules = append(rules, n.recall(trace.RuleID(i+1), read))
		}
	}
	return rules
}

// recall returns a rule, which may have been shed. It adds the definitions that it reads to those read before.
func (n *Network) recall(id trace.RuleID, read map[position]*program.Rule) *Rule {
	t := &n.rules[id-1]
	if t.rule != nil {
		return t.rule
	} else if rule := t.lent.Value(); rule != nil {
		return rule
	}
	if read[t.at] == nil {
		for _, item := range n.Reread(t.at.file).Items {
			if def, ok := item.(*program.Rule); ok {
				read[positionOf(def)] = def
			}
		}
	}
	heir := t
	for heir.rule == nil {
		heir = &n.rules[heir.heir-1]
	}
	def := read[t.at]
	if def == nil || !sameOutline(def, heir.rule.Def) {
		def = heir.rule.Def // the text now finds other files to load; only the spans are the worse for this
	}
	rule := heir.rule.as(id, def)
	t.lent = weak.Make(rule)
	return rule
}

// as returns a copy of the rule for another definition of the same text.
func (r *Rule) as(id trace.RuleID, def *program.Rule) *Rule {
	rule := &Rule{ID: id, Def: def, Order: int(id) - 1}
	for _, u := range r.uses {
		rule.uses = append(rule.uses, u.moved(r.Def, def))
	}
	for i, b := range r.Branches {
		branch := *b
		branch.Rule, branch.Def, branch.Conditions = rule, def.Branches[i], redefined(b.Conditions, def.Branches[i].Conditions)
		rule.Branches = append(rule.Branches, &branch)
	}
	return rule
}

func redefined(conditions []Condition, defs []*program.Condition) []Condition {
	conditions = slices.Clone(conditions)
	for i, def := range defs {
		conditions[i].Def, conditions[i].Group = def, redefined(conditions[i].Group, def.Group)
	}
	return conditions
}
