package clips

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/lang/sexp"
	"github.com/retescope/retescope/engine/internal/program"
)

var queryKinds = map[string]program.QueryKind{
	"any-factp": program.AnyFact, "find-fact": program.FindFact, "find-all-facts": program.FindAllFacts,
	"do-for-fact": program.DoForFact, "do-for-all-facts": program.DoForAllFacts,
	"delayed-do-for-all-facts": program.DelayedDoForAllFacts,
}

func (p *parser) query(n *node) program.Expr {
	name := n.Head()
	if len(n.Items) < 3 || len(n.Items[1].Items) == 0 ||
		slices.ContainsFunc(n.Items[1].Items, func(member node) bool { return !declares(&member) || len(member.Items) < 2 }) {
		return p.invalid(n, "%s needs a list of members and a test, as in (%[1]s ((?p person)) (> ?p:age 17))", name)
	}
	query := &program.Query{At: p.at(n), Kind: queryKinds[name]}
	var members []local
	for i := range n.Items[1].Items {
		member := &n.Items[1].Items[i]
		variable := member.Items[0].Text
		if slices.ContainsFunc(members, func(other local) bool { return other.name == variable }) {
			p.errorf(member, "this query has two members named ?%s", variable)
		}
		members = append(members, local{name: variable, member: true})
		query.Members = append(query.Members, program.Member{Var: variable, Templates: p.memberTemplates(member.Items[1:])})
	}
	outer := len(p.body.locals)
	p.body.locals = append(p.body.locals, members...)
	query.Test = p.expr(&n.Items[2])
	if actions := n.Items[3:]; query.Kind >= program.DoForFact {
		query.Body = p.loop(actions)
	} else if len(actions) > 0 {
		p.errorf(&actions[0], "%s takes one test and no actions; join several tests with and", name)
	}
	p.body.locals = p.body.locals[:outer]
	return query
}

func (p *parser) memberTemplates(items []node) []program.Expr {
	list := p.exprs(items)
	for i := range items {
		n := &items[i]
		if n.Kind != sexp.Symbol {
			continue
		}
		e := p.scope.find(p.module, templates, n.Text)
		if e == nil {
			p.errorf(n, "there is no deftemplate %s%s", n.Text, p.missing(templates, n.Text, p.scope.names(p.module, templates)))
			continue
		}
		p.uses = append(p.uses, e)
		list[i] = &program.TemplateName{At: p.at(n), Template: e.item.(*program.Template)}
	}
	return list
}
