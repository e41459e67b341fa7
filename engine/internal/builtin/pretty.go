package builtin

import (
	"math"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/lang/sexp"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
)

// prettyPrint prints a definition in CLIPS's layout, or nothing if it has no text of its own.
func (s *session) prettyPrint(c *eval.Context, keyword string, def *program.Definition) {
	p := &printer{context: c, text: s.m.Program.Sources.Text(def.Span)}
	if keyword == "defglobal" && !strings.HasPrefix(p.text, "(") {
		p.text = "(defglobal " + p.text + ")"
	}
	reader := sexp.Reader{
		MaxNesting: math.MaxInt, // the front end has read this text before
		Starts:     func(string) bool { return false },
		Report:     func(source.Severity, int32, int32, string) {},
	}
	reader.Reset(p.text)
	if form, whole := reader.Next(); whole && form.Head() == keyword && len(form.Items) > 1 {
		p.definition(&form, def)
		s.m.Print(string(p.out) + "\n")
	}
}

type node = sexp.Node

// A printer lays out the forms of a text.
type printer struct {
	context *eval.Context
	text    string
	out     []byte
}

const step = 3 // of indentation

func (p *printer) put(text string) {
	p.out = append(p.out, text...)
	checkText(p.context, len(p.out))
	p.context.Tick()
}

// A layout prints a node whose further lines start at an indentation.
type layout func(n *node, indent int)

// inline prints nodes after a space each, but none around the connectives of a pattern.
func (p *printer) inline(nodes []node, indent int, each layout) {
	for i := range nodes {
		if i == 0 || !joined(&nodes[i-1], &nodes[i]) {
			p.put(" ")
		}
		each(&nodes[i], indent)
	}
}

func joined(left, right *node) bool {
	binary := func(n *node) bool { return n.Kind == sexp.And || n.Kind == sexp.Or }
	return binary(left) || binary(right) || left.Kind == sexp.Not || right.Kind == sexp.List && (left.Is(":") || left.Is("="))
}

// stacked prints nodes on a new line each.
func (p *printer) stacked(nodes []node, indent int, each layout) {
	for i := range nodes {
		p.put("\n" + strings.Repeat(" ", indent))
		each(&nodes[i], indent)
	}
}

// aligned prints the first node on the present line, and the others under it.
func (p *printer) aligned(nodes []node, indent int, each layout) {
	first, rest := cut(nodes, 1)
	p.inline(first, indent, each)
	p.stacked(rest, indent, each)
}

// cut returns the first n nodes, or as many as there are, and the rest.
func cut(nodes []node, n int) (first, rest []node) {
	n = min(n, len(nodes))
	return nodes[:n], nodes[n:]
}

// list prints an atom, or else the first item of a list, and has rest print the others.
func (p *printer) list(n *node, rest func(items []node)) {
	switch {
	case n.Kind.IsConstant():
		p.put(string(appendEscaped(n.Value(), nil)))
	case n.Kind != sexp.List:
		p.put(p.text[n.Start:n.End])
	case len(n.Items) == 0:
		p.put("()")
	default:
		p.put("(")
		p.plain(&n.Items[0], 0)
		rest(n.Items[1:])
		p.put(")")
	}
}

// plain prints a node on one line.
func (p *printer) plain(n *node, indent int) {
	p.list(n, func(items []node) { p.inline(items, indent, p.plain) })
}

func (p *printer) definition(form *node, def *program.Definition) {
	keyword, name, items := form.Head(), def.FullName(), form.Items[2:]
	switch keyword {
	case "defglobal":
		p.put("(defglobal " + def.Module)
		p.inline(form.Items[max(1, len(form.Items)-3):len(form.Items)-1], 0, p.plain)
		p.inline(form.Items[len(form.Items)-1:], 0, p.plain)
		p.put(")")
		return
	case "defmodule":
		name = def.Name
	}
	p.put("(" + keyword + " " + name)
	var comment []node
	if len(items) > 0 && items[0].Kind == sexp.String {
		comment, items = cut(items, 1)
	}
	p.inline(comment, 0, p.plain)
	switch keyword {
	case "defrule":
		p.rule(items)
	case "deffunction":
		parameters, body := cut(items, 1)
		p.stacked(parameters, step, p.plain)
		p.stacked(body, step, p.action)
	default:
		p.stacked(items, step, p.plain)
	}
	p.put(")")
}

func (p *printer) rule(items []node) {
	arrow := max(0, slices.IndexFunc(items, func(n node) bool { return n.Is("=>") }))
	p.stacked(withAddresses(items[:arrow]), step, p.condition)
	p.stacked(items[arrow:], step, p.action)
}

// withAddresses makes each "?f <- pattern" among conditions one node: the variable, with the pattern as its item.
func withAddresses(items []node) (conditions []node) {
	for i := 0; i < len(items); i++ {
		condition := items[i]
		if i+2 < len(items) && items[i+1].Is("<-") {
			condition.Items = items[i+2 : i+3]
			i += 2
		}
		conditions = append(conditions, condition)
	}
	return conditions
}

func (p *printer) condition(n *node, indent int) {
	const groupStep = len("(and ")
	if n.Kind != sexp.List && len(n.Items) == 1 {
		p.put(p.text[n.Start:n.End] + " <- ")
		n = &n.Items[0]
	}
	p.list(n, func(items []node) {
		switch head := n.Head(); head {
		case "and", "or", "not":
			p.put(strings.Repeat(" ", len("and")-len(head)))
			p.aligned(withAddresses(items), indent+groupStep, p.condition)
		case "logical", "exists", "forall":
			p.stacked(withAddresses(items), indent+groupStep, p.condition)
		default:
			p.inline(items, indent, p.plain)
		}
	})
}

// headers has the number of arguments that stay on the first line of each form with a body.
var headers = map[string]int{
	"progn": 0, "default": 0, "if": 1, "switch": 1, "while": 1, "loop-for-count": 1, "progn$": 1, "case": 2, "foreach": 2,
	"any-factp": 1, "find-fact": 1, "find-all-facts": 1, "do-for-fact": 1, "do-for-all-facts": 1, "delayed-do-for-all-facts": 1,
}

func (p *printer) action(n *node, indent int) {
	p.list(n, func(items []node) {
		head := n.Head()
		size, hasBody := headers[head]
		switch {
		case head == "assert":
			p.aligned(items, indent+len("(assert "), p.plain)
			return
		case !hasBody:
			size = len(items)
		case len(items) > size && items[size].Is("do"):
			size++
		case head == "loop-for-count" || head == "progn$" || head == "default":
			p.inline(items[:min(size, len(items))], indent, p.action)
			p.put(" ") // where CLIPS looked for a do
			items, size = items[min(size, len(items)):], 0
		}
		header, body := cut(items, size)
		p.inline(header, indent, p.action)
		p.stacked(body, indent+step, p.action)
	})
}
