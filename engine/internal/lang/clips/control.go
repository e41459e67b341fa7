package clips

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/lang/sexp"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
)

// specialForms are the functions with a syntax of their own.
var specialForms map[string]func(*parser, *node) program.Expr

func init() {
	specialForms = map[string]func(*parser, *node) program.Expr{
		"assert": (*parser).assert, "modify": (*parser).modify, "duplicate": (*parser).modify,
		"bind": (*parser).bind, "if": (*parser).ifThen, "switch": (*parser).switchOn, "progn": (*parser).progn,
		"while": (*parser).while, "loop-for-count": (*parser).count, "progn$": (*parser).prognEach, "foreach": (*parser).foreach,
		"return": (*parser).returnFrom, "break": (*parser).breakFrom, "expand$": (*parser).strayExpand,
	}
	for name := range queryKinds {
		specialForms[name] = (*parser).query
	}
}

func isVariable(n *node) bool { return n.Kind == sexp.Variable || n.Kind == sexp.MultiVariable }

func (p *parser) bind(n *node) program.Expr {
	if len(n.Items) < 2 {
		return p.invalid(n, "bind needs a variable, as in (bind ?x 1)")
	}
	bind := &program.Bind{At: p.at(n), Values: p.exprs(n.Items[2:])}
	switch target := &n.Items[1]; {
	case target.Kind == sexp.Global || target.Kind == sexp.MultiGlobal:
		bind.Global = p.global(target)
	case !isVariable(target):
		return p.invalid(target, "bind needs a variable, as in (bind ?x 1), not %s", describe(target))
	case p.body.local(target.Text) != nil:
		return p.invalid(target, "?%s is the variable of a loop, which bind cannot change", target.Text)
	default:
		bind.Name = target.Text
		put(&p.body.bound, target.Text, true)
	}
	return bind
}

func (p *parser) progn(n *node) program.Expr {
	return &program.Block{At: p.at(n), Body: p.exprs(n.Items[1:])}
}

func (p *parser) ifThen(n *node) program.Expr {
	if len(n.Items) < 3 || !n.Items[2].Is("then") {
		p.quietly(n.Items[1:])
		return p.invalid(n, "if needs one test and then the word then, as in (if (> ?x 0) then actions else actions)")
	}
	then, otherwise := n.Items[3:], []node(nil)
	if i := slices.IndexFunc(then, func(n node) bool { return n.Is("else") }); i >= 0 {
		then, otherwise = then[:i], then[i+1:]
	}
	return &program.If{At: p.at(n), Test: p.expr(&n.Items[1]), Then: p.exprs(then), Else: p.exprs(otherwise)}
}

// quietly looks through the parts of a faulty form for the variables that they bind.
func (p *parser) quietly(items []node) {
	quiet, uses := p.quiet, len(p.body.refs)
	p.quiet = true
	p.exprs(items)
	p.quiet, p.body.refs = quiet, p.body.refs[:uses]
}

func (p *parser) switchOn(n *node) program.Expr {
	if len(n.Items) < 2 {
		return p.invalid(n, "switch needs a value to choose by")
	}
	result := &program.Switch{At: p.at(n), Test: p.expr(&n.Items[1])}
	for i := 2; i < len(n.Items); i++ {
		switch option := &n.Items[i]; {
		case option.Head() == "default" && i == len(n.Items)-1:
			result.Default = p.exprs(option.Items[1:])
		case option.Head() == "case" && len(option.Items) > 2 && option.Items[2].Is("then"):
			result.Cases = append(result.Cases, program.Case{Value: p.expr(&option.Items[1]), Body: p.exprs(option.Items[3:])})
		default:
			p.errorf(option, "expected (case value then actions) or, last, (default actions), not %s", describe(option))
		}
	}
	return result
}

// loop lowers the body of a loop that has the given variables.
func (p *parser) loop(items []node, names ...string) []program.Expr {
	if len(items) > 0 && items[0].Is("do") {
		items = items[1:]
	}
	outer := len(p.body.locals)
	for _, name := range names {
		p.body.locals = append(p.body.locals, local{name: name})
	}
	p.body.loops++
	body := p.exprs(items)
	p.body.loops--
	p.body.locals = p.body.locals[:outer]
	return body
}

func (p *parser) while(n *node) program.Expr {
	if len(n.Items) < 2 {
		return p.invalid(n, "while needs a test")
	}
	return &program.While{At: p.at(n), Test: p.expr(&n.Items[1]), Body: p.loop(n.Items[2:])}
}

// declares reports whether n is a list that starts with the variable of a loop.
func declares(n *node) bool { return len(n.Items) > 0 && n.Items[0].Kind == sexp.Variable }

func (p *parser) count(n *node) program.Expr {
	if len(n.Items) < 2 || declares(&n.Items[1]) && len(n.Items[1].Items) != 2 && len(n.Items[1].Items) != 3 {
		return p.invalid(n, "loop-for-count needs a count, or a range such as (?i 1 10)")
	}
	count := &program.Count{At: p.at(n), From: &program.Const{At: p.at(&n.Items[1]), Value: value.Int(1)}}
	if span := &n.Items[1]; declares(span) {
		if count.Var = span.Items[0].Text; len(span.Items) == 3 {
			count.From = p.expr(&span.Items[1])
		}
		count.To = p.expr(&span.Items[len(span.Items)-1])
	} else {
		count.To = p.expr(span)
	}
	count.Body = p.loop(n.Items[2:], count.Var)
	return count
}

func (p *parser) prognEach(n *node) program.Expr {
	switch {
	case len(n.Items) < 2 || declares(&n.Items[1]) && len(n.Items[1].Items) != 2:
		return p.invalid(n, "progn$ needs a variable and a multifield, as in (progn$ (?x ?list) actions)")
	case declares(&n.Items[1]):
		return p.each(n, n.Items[1].Items[0].Text, &n.Items[1].Items[1], n.Items[2:])
	default:
		return p.each(n, "", &n.Items[1], n.Items[2:])
	}
}

func (p *parser) foreach(n *node) program.Expr {
	if len(n.Items) < 3 || n.Items[1].Kind != sexp.Variable {
		return p.invalid(n, "foreach needs a variable and a multifield, as in (foreach ?x ?list actions)")
	}
	return p.each(n, n.Items[1].Text, &n.Items[2], n.Items[3:])
}

func (p *parser) each(n *node, name string, list *node, body []node) program.Expr {
	return &program.ForEach{At: p.at(n), Var: name, List: p.expr(list), Body: p.loop(body, name, name+"-index")}
}

func (p *parser) returnFrom(n *node) program.Expr {
	switch {
	case !p.body.returns:
		return p.invalid(n, "return belongs in a deffunction or in the actions of a rule")
	case len(n.Items) > 2:
		return p.invalid(n, "return takes at most one value; (create$ ...) makes one of several")
	case len(n.Items) == 2:
		return &program.Return{At: p.at(n), Value: p.expr(&n.Items[1])}
	default:
		return &program.Return{At: p.at(n)}
	}
}

func (p *parser) breakFrom(n *node) program.Expr {
	switch {
	case p.body.loops == 0:
		return p.invalid(n, "break belongs in a loop; (return) leaves a rule or a function")
	case len(n.Items) > 1:
		return p.invalid(n, "break takes no arguments")
	default:
		return &program.Break{At: p.at(n)}
	}
}

func (p *parser) strayExpand(n *node) program.Expr {
	return p.invalid(n, "expand$ takes one multifield, and belongs among the arguments of a function")
}
