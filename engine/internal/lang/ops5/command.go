package ops5

import (
	"maps"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/lang/sexp"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
)

// items lowers forms with one, which may return nil. The classes come first.
func (p *parser) items(forms []*node, one func(*node) program.Item) []program.Item {
	forms = p.declare(forms)
	for _, n := range forms {
		p.meetClasses(n)
	}
	var items []program.Item
	for _, n := range forms {
		if p.full() {
			break
		}
		if item := one(n); item != nil {
			items = append(items, item)
		}
	}
	return append(p.seal(), items...)
}

// item lowers a production or a command.
func (p *parser) item(n *node) program.Item {
	if n.head() == "p" {
		if rule := p.rule(n); rule != nil {
			return rule
		}
	} else if e := p.command(n); e != nil {
		return &program.Command{Expr: e, Span: n.span, Reader: p.Reader}
	}
	return nil
}

var commandNames = strings.Fields("p literalize vector-attribute literal external make remove run strategy watch wm ppwm cs pm excise exit")

func (p *parser) command(n *node) program.Expr {
	name := n.head()
	if name == "" {
		p.errorf(n.span, "expected a form such as (p …), (literalize …) or (make …), but found %s", n)
		return nil
	}
	args := n.items[1:]
	switch name {
	case "make":
		return p.newActions(nil).make(n, args)
	case "write":
		return p.newActions(nil).write(n, args)
	case "compute", "litval", "genatom":
		return p.newActions(nil).function(n)
	case "remove":
		if len(args) == 1 && args[0].is("*") {
			return call(n, "retract-all")
		}
		return p.numbers(n, "retract", 1, eval.Unlimited)
	case "run", "watch":
		return p.numbers(n, name, 0, 1)
	case "wm":
		return p.numbers(n, name, 0, eval.Unlimited)
	case "cs", "exit", "halt":
		return p.numbers(n, name, 0, 0)
	case "ppwm":
		var of *class
		if len(args) > 0 {
			of = p.classes[args[0].Text]
		}
		return call(n, name, p.newActions(nil).fields(args, of).args...)
	case "strategy":
		if len(args) == 0 {
			return call(n, name)
		}
		return call(n, name, constant(n, value.Int(int64(p.strategyOf(n)))))
	case "pm", "excise":
		return p.onRules(n)
	default:
		p.otherForm(n)
		return nil
	}
}

func (p *parser) otherForm(n *node) {
	switch head := n.items[0]; {
	case head.is("reset-ops") || head.is("in-package") || head.is("i-g-v"): // these prepare a Lisp
	case head.is("matches") || head.is("back") || head.is("pbreak"):
		p.warnf(head.span, "%s is skipped; the window shows partial matches, and steps either way", head)
	case head.is("load"):
		p.errorf(head.span, "load is not supported in OPS5; open the files together, and they are read as one program")
	case head.is("defun") && len(n.items) > 1:
		p.external(n.items[1], nil)
	case head.is("defrule") || head.is("deftemplate") || head.is("deffacts"):
		p.errorf(head.span, "%s is CLIPS, not OPS5, so the file's name should end in .clp", head)
	case slices.Contains(actionNames, head.Text):
		p.errorf(head.span, "%s can only be an action of a production; does a ) too many end the one before?", head)
	case p.classes[head.Text] != nil:
		p.errorf(head.span, "%s is a class, not a command; (make %[1]s …) adds an element", head)
	default:
		p.errorf(head.span, "%s is not an OPS5 command%s", head, suggest("", head.Text, slices.Values(commandNames), ""))
	}
}

// numbers lowers a command whose arguments are whole numbers.
func (p *parser) numbers(n *node, function string, least, most int) program.Expr {
	command := call(n, function)
	p.count(n, least, most)
	for _, arg := range n.items[1:] {
		v := value.Int(-1)
		if arg.Kind == sexp.Integer {
			v = p.atom(arg)
		}
		if !v.IsInt() || v.Int() < 0 {
			p.errorf(arg.span, "%s needs a whole number here, not %s", n.head(), arg)
		}
		command.Args = append(command.Args, constant(arg, v))
	}
	return command
}

func (p *parser) strategyOf(n *node) program.Strategy {
	if p.count(n, 1, 1) && n.items[1].is("mea") {
		return program.MEA
	} else if len(n.items) == 2 && !n.items[1].is("lex") {
		p.errorf(n.items[1].span, "the strategy is lex or mea, not %s", n.items[1])
	}
	return program.LEX
}

func (p *parser) onRules(n *node) program.Expr {
	command := call(n, n.head())
	for _, arg := range n.items[1:] {
		if p.rules[strings.ToLower(arg.Text)] == "" && !p.builds && !p.full() {
			p.errorf(arg.span, "there is no production %s%s", arg, suggest("", arg.Text, maps.Values(p.rules), ""))
		}
		command.Args = append(command.Args, constant(arg, value.Symbol(arg.Text)))
	}
	return command
}

// A script lowers the forms of a program's files.
type script struct {
	*parser
	strategy     program.Strategy // at the first run
	ran, watched bool
	// made has the classes of the makes so far, with true if a production came before one.
	made, warned map[*program.Template]bool
	untold       bool // a run or a remove has left the time tags unknown
}

func (s *script) lower(forms []*node) []program.Item {
	var flat []*node
	for _, n := range forms {
		if n.head() == "startup" {
			flat = append(flat, n.items[1:]...)
		} else {
			flat = append(flat, n)
		}
	}
	return withInitialFacts(s.items(flat, s.next))
}

func (s *script) next(n *node) program.Item {
	switch {
	case n.head() == "strategy" && len(n.items) > 1 && !s.ran:
		s.strategy = s.strategyOf(n)
		return nil
	case n.head() == "watch" && len(n.items) == 2 && n.items[1].Text == "0" && !s.watched:
		return nil
	case n.head() == "reset-ops" && len(s.rules)+len(s.made) > 0:
		s.warnf(n.span, "reset-ops is skipped, so all that comes before it stays")
	}
	s.ran, s.watched = s.ran || n.head() == "run", s.watched || n.head() == "watch"
	if n.head() == "p" {
		return s.production(n)
	}
	item := s.item(n)
	switch fact := factOf(item); n.head() {
	case "make":
		if s.newest++; fact != nil {
			s.made[fact.Template] = len(s.rules) > 0
		}
	case "run", "remove":
		s.untold = true
	}
	return item
}

// production lowers a production which, as in OPS5, does not match what was made between it and an earlier one.
// It does match what comes before all productions, which OPS5 would leave unused.
func (s *script) production(n *node) program.Item {
	s.occupied = func(t *program.Template) bool { return s.made[t] && !s.untold }
	rule := s.rule(n)
	if rule == nil {
		return nil
	}
	for _, b := range rule.Branches {
		for _, c := range b.Conditions {
			t := c.Pattern.Template
			if _, made := s.made[t]; !made || s.warned[t] {
				continue
			}
			if s.warned[t] = true; s.occupied(t) {
				s.warnf(c.Span, "the %s made above cannot match here, since OPS5 hides it from later productions; "+
					"if it should, move the make below them", t.Name)
			} else {
				s.warnf(c.Span, "the %s made above can match here, but OPS5 itself hides it from later productions; "+
					"move the make below them", t.Name)
			}
		}
	}
	return rule
}

func factOf(item program.Item) *program.Assert {
	if c, ok := item.(*program.Command); ok {
		fact, _ := c.Expr.(*program.Assert)
		return fact
	}
	return nil
}

// withInitialFacts turns the makes of a program into its initial facts, if it has no other
// command than a final (run). It then starts, resets and reloads like one in any language.
func withInitialFacts(items []program.Item) []program.Item {
	initial := &program.Facts{Definition: program.Definition{Name: "initial", Module: program.Main}}
	var definitions []program.Item
	for i, item := range items {
		c, isCommand := item.(*program.Command)
		if !isCommand {
			definitions = append(definitions, item)
		} else if fact := factOf(item); fact != nil {
			initial.Facts = append(initial.Facts, fact)
		} else if run, ok := c.Expr.(*program.Call); !ok || run.Name != "run" || len(run.Args) > 0 || i < len(items)-1 {
			return items
		}
	}
	return append(definitions, initial)
}
