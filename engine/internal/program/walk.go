package program

import (
	"slices"
	"strconv"
)

// Walk calls visit for e and then, if that returns true, for each expression within it.
func Walk(e Expr, visit func(Expr) bool) {
	if e == nil || !visit(e) {
		return
	}
	_, parts := decompose(e)
	for _, part := range parts {
		Walk(part, visit)
	}
}

// Variables returns the names of those in an expression, each once.
func Variables(e Expr) (names []string) {
	Walk(e, func(e Expr) bool {
		if v, ok := e.(*Var); ok && !slices.Contains(names, v.Name) {
			names = append(names, v.Name)
		}
		return true
	})
	return names
}

// decompose returns an expression's direct parts, and a head that says all the rest
// of it. Leaves have neither.
func decompose(e Expr) (head string, parts []Expr) {
	switch e := e.(type) {
	case *Call:
		return e.Name, e.Args
	case *Apply:
		return e.Function.Name, e.Args
	case *Expand:
		return "expand$", []Expr{e.List}
	case *Operation:
		return e.Op.String(), e.Args
	case *MakeTerm:
		return e.Functor, e.Args
	case *HasShape:
		return "is " + e.Functor + "/" + strconv.Itoa(e.Arity), []Expr{e.Term}
	case *Assert:
		head = "assert " + e.Template.Name
		for _, slot := range e.Slots {
			head, parts = head+" "+strconv.Itoa(slot.Slot), append(parts, &Block{Body: slot.Values})
		}
		return head, parts
	case *Remove:
		return "remove", []Expr{e.Fact}
	case *Modify:
		head, parts = "modify", []Expr{e.Fact}
		if e.Keep {
			head = "duplicate"
		}
		for _, change := range e.Changes {
			head, parts = head+" "+change.Slot, append(parts, &Block{Body: change.Values})
		}
		return head, parts
	case *Bind:
		if e.Global != nil {
			return "bind ?*" + e.Global.Name + "*", e.Values
		}
		return "bind ?" + e.Name, e.Values
	case *Query:
		head = queryNames[e.Kind]
		for _, member := range e.Members {
			head, parts = head+" ?"+member.Var, append(parts, member.Templates...)
		}
		return head, slices.Concat(parts, []Expr{e.Test}, e.Body)
	default:
		return decomposeControl(e)
	}
}

var queryNames = [...]string{
	"any-factp", "find-fact", "find-all-facts", "do-for-fact", "do-for-all-facts", "delayed-do-for-all-facts",
}

func decomposeControl(e Expr) (head string, parts []Expr) {
	switch e := e.(type) {
	case *Block:
		return "progn", e.Body
	case *If:
		return "if", []Expr{e.Test, &Block{Body: e.Then}, &Block{Body: e.Else}}
	case *While:
		return "while", append([]Expr{e.Test}, e.Body...)
	case *Count:
		return "loop-for-count ?" + e.Var, append([]Expr{e.From, e.To}, e.Body...)
	case *ForEach:
		return "foreach ?" + e.Var, append([]Expr{e.List}, e.Body...)
	case *Switch:
		parts = []Expr{e.Test}
		for _, option := range e.Cases {
			parts = append(parts, option.Value, &Block{Body: option.Body})
		}
		return "switch", append(parts, &Block{Body: e.Default})
	case *Return:
		if e.Value != nil {
			parts = []Expr{e.Value}
		}
		return "return", parts
	case *Break:
		return "break", nil
	default:
		return "", nil
	}
}

// Mentions reports whether a variable occurs anywhere in the condition.
func (c *Condition) Mentions(name string) bool {
	if c.Pattern == nil {
		return mentions(c.Test, name) || slices.ContainsFunc(c.Group, func(c *Condition) bool { return c.Mentions(name) })
	}
	return slices.ContainsFunc(c.Pattern.Tests, func(e Expr) bool { return mentions(e, name) }) ||
		slices.ContainsFunc(c.Pattern.Slots, func(s SlotPattern) bool { return fieldsMention(s.Fields, name) })
}

func fieldsMention(fields []Field, name string) bool {
	return slices.ContainsFunc(fields, func(f Field) bool { return f.Var == name || constraintsMention(f.Constraints, name) })
}

func constraintsMention(constraints []Constraint, name string) bool {
	return slices.ContainsFunc(constraints, func(c Constraint) bool {
		return mentions(c.Expr, name) || fieldsMention(c.Args, name) ||
			slices.ContainsFunc(c.Alternatives, func(all []Constraint) bool { return constraintsMention(all, name) })
	})
}

func mentions(e Expr, name string) (found bool) {
	Walk(e, func(e Expr) bool {
		v, ok := e.(*Var)
		found = found || ok && v.Name == name
		return !found
	})
	return found
}
