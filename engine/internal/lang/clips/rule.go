package clips

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
)

// maxSalience bounds the salience of a rule on either side of zero.
const maxSalience = 10_000

func (p *parser) defrule(form *node) {
	def, items, ok := p.header(form)
	if !ok {
		return
	}
	rule := &program.Rule{Definition: def, Text: tokenText(form)}
	arrow := slices.IndexFunc(items, func(n node) bool { return n.Is("=>") })
	if arrow < 0 {
		p.missingArrow(form, items)
		return
	}
	conditions, actions := items[:arrow], items[arrow+1:]
	if len(conditions) > 0 && conditions[0].Head() == "declare" {
		p.declare(rule, &conditions[0])
		conditions = conditions[1:]
	}
	branches := p.conjunction(conditions, false)
	p.body.returns = true
	clear(p.body.bound)
	rule.Actions = p.exprs(actions)
	check := &p.check
	check.parser, check.branches = p, branches
	for _, elements := range branches {
		check.restart()
		if !p.body.lost { // a faulty condition may have been the one to bind a variable
			check.conditions(elements)
			check.actions()
		}
		rule.Branches = append(rule.Branches, &program.Branch{
			Conditions: conditionsOf(elements), Logical: p.logicalCount(elements), Specificity: check.specificity,
		})
	}
	p.define(rules, &def, rule)
}

// missingArrow reports a rule without its =>, and the likeliest cause.
func (p *parser) missingArrow(form *node, items []node) {
	for i := range items {
		n := &items[i]
		if n.Is("->") || n.Is("==>") || n.Is("=") || n.Is(">=") || n.Is("⇒") || n.Is("then") {
			p.errorf(n, "conditions and actions are separated by =>, not by %s", n.Text)
			return
		}
		if holder := holderOfArrow(n); holder != nil {
			p.errorf(holder, "this ( is not closed before the => of its rule")
			return
		}
	}
	p.errorf(&form.Items[1], "rule %s has no => between its conditions and its actions; does an extra ) end it early?", form.Items[1].Text)
}

func holderOfArrow(n *node) *node {
	for i := range n.Items {
		if n.Items[i].Is("=>") {
			return n
		}
		if holder := holderOfArrow(&n.Items[i]); holder != nil {
			return holder
		}
	}
	return nil
}

func (p *parser) declare(rule *program.Rule, declaration *node) {
	if len(declaration.Items) == 1 {
		p.errorf(declaration, "declare needs (salience 10) or (auto-focus TRUE)")
	}
	for i := 1; i < len(declaration.Items); i++ {
		switch n := &declaration.Items[i]; {
		case n.Head() == "salience" && rule.Salience != nil:
			p.errorf(n, "this rule has its salience already")
		case n.Head() == "salience" && len(n.Items) == 2:
			rule.Salience = p.salience(&n.Items[1])
		case n.Head() == "auto-focus" && len(n.Items) == 2 && (n.Items[1].Is("TRUE") || n.Items[1].Is("FALSE")):
			rule.AutoFocus = n.Items[1].Is("TRUE")
		default:
			p.errorf(n, "expected (salience 10) or (auto-focus TRUE), not %s%s",
				describe(n), source.Suggest("", n.Head(), slices.Values([]string{"salience", "auto-focus"})))
			return
		}
	}
}

func (p *parser) salience(n *node) program.Expr {
	e := p.expr(n)
	p.forbidVariables("a salience")
	if c, ok := e.(*program.Const); ok && (!c.Value.IsInt() || c.Value.Int() < -maxSalience || c.Value.Int() > maxSalience) {
		p.errorf(n, "a salience is an integer from %d to %d, not %s", -maxSalience, maxSalience, describe(n))
	}
	return e
}

func (p *parser) logicalCount(elements []*element) int {
	count := 0
	for i, e := range elements {
		if e.logical && i > count {
			p.errorAt(e.Span, "logical conditions must be the first of their rule")
			break
		} else if e.logical {
			count++
		}
	}
	return count
}
