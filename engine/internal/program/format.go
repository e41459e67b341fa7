package program

import (
	"strconv"
	"strings"

	"github.com/retescope/retescope/engine/internal/value"
)

var operatorSigns = [...]string{"+", "-", "*", "/", "mod", "-", "=", "≠", "<", "≤", ">", "≥", "and", "or", "not", "<=>"}

// String returns the sign that people read for the operator.
func (o Operator) String() string { return operatorSigns[o] }

// Infix signs, from the loosest binding to the tightest.
const (
	bindsOr = iota + 1
	bindsAnd
	bindsNot
	bindsComparison
	bindsSum
	bindsProduct
	bindsMinus
)

var strengths = map[string]int{
	"or": bindsOr, "and": bindsAnd,
	"=": bindsComparison, "≠": bindsComparison, "<>": bindsComparison, "eq": bindsComparison, "neq": bindsComparison,
	"<": bindsComparison, "≤": bindsComparison, "<=": bindsComparison,
	">": bindsComparison, "≥": bindsComparison, ">=": bindsComparison, "<=>": bindsComparison,
	"+": bindsSum, "-": bindsSum, "*": bindsProduct, "/": bindsProduct, "mod": bindsProduct, "div": bindsProduct,
}

// Format writes an expression for people, in any language with infix comparisons
// and arithmetic: "?n - 1 = ?m". For each variable it writes what name returns.
func Format(e Expr, name func(variable string) string) string {
	p := printer{name: name}
	p.infix(e, 0)
	return p.String()
}

// Signature returns a text that is equal for two expressions only if they compute
// the same, given that name is equal only for variables that do.
func Signature(e Expr, name func(variable string) string) string {
	p := printer{name: name}
	p.signature(e)
	return p.String()
}

type printer struct {
	strings.Builder
	name func(string) string
}

func (p *printer) write(parts ...string) {
	for _, part := range parts {
		p.WriteString(part)
	}
}

func (p *printer) leaf(e Expr) bool {
	switch e := e.(type) {
	case *Const:
		p.write(e.Value.String())
	case *Var:
		p.write(p.name(e.Name))
	case *GlobalVar:
		p.write("?*", e.Global.Name, "*")
	case *TemplateName:
		p.write(e.Template.Name)
	case *MemberSlot:
		p.write("?", e.Var, ":", e.Slot)
	default:
		return false
	}
	return true
}

func (p *printer) signature(e Expr) {
	switch e := e.(type) {
	case *Const:
		if e.Value.IsFloat() {
			p.write(strconv.FormatFloat(e.Value.Float(), 'x', -1, 64))
			return
		}
		if value.Lexemes.Has(e.Value.Kind()) {
			p.write(strconv.Itoa(int(e.Value.Kind())), strconv.Quote(e.Value.Text()))
			return
		}
	case *GlobalVar:
		p.write(e.Global.Module)
	case *TemplateName:
		p.write(e.Template.Module)
	case *Apply:
		p.write(e.Function.Module)
	case *Operation:
		p.write("!")
	case *MakeTerm:
		p.write("'")
	}
	if p.leaf(e) {
		return
	}
	head, parts := decompose(e)
	p.write("(", head)
	for _, part := range parts {
		p.write(" ")
		p.signature(part)
	}
	p.write(")")
}

// infix writes e where an operator binding less tightly than least needs parentheses.
func (p *printer) infix(e Expr, least int) {
	if p.leaf(e) {
		return
	}
	head, parts := decompose(e)
	strength := 0
	switch e.(type) {
	case *MakeTerm:
		p.write(head, "(")
		p.list(parts, ", ", 0, 0)
		p.write(")")
		return
	case *HasShape:
		p.infix(parts[0], bindsMinus)
		p.write(" ", head)
		return
	case *Operation, *Call:
		strength = strengthOf(head, len(parts))
	}
	if strength < least || strength == 0 {
		p.write("(")
		defer p.write(")")
	}
	switch strength {
	case 0:
		p.write(head)
		for _, part := range parts {
			p.write(" ")
			p.infix(part, bindsMinus)
		}
	case bindsNot:
		p.write("not ")
		p.infix(parts[0], bindsMinus)
	case bindsMinus:
		p.write("-")
		p.infix(parts[0], bindsMinus+1)
	case bindsComparison:
		if c, ok := parts[1].(*Const); ok && head == Gt.String() && c.Value.Kind() == value.KindFact {
			p.infix(parts[0], strength+1)
			p.write(" is newer than f-", strconv.Itoa(c.Value.FactID()))
			return
		}
		p.list(parts, " "+head+" ", strength+1, strength+1)
	default:
		p.list(parts, " "+head+" ", strength, strength+1)
	}
}

// strengthOf returns how tightly a function binds if it is written as an operator, or 0.
func strengthOf(head string, operands int) int {
	strength := strengths[head]
	switch {
	case operands == 1 && head == "not":
		return bindsNot
	case operands == 1 && head == "-":
		return bindsMinus
	case operands < 2, operands > 2 && strength == bindsComparison:
		return 0
	}
	return strength
}

func (p *printer) list(parts []Expr, separator string, first, others int) {
	for i, part := range parts {
		if i == 0 {
			p.infix(part, first)
			continue
		}
		p.write(separator)
		p.infix(part, others)
	}
}
