package network

import (
	"slices"
	"strconv"
	"strings"

	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/trace"
)

// Label words one of a node's tests as its label does: "value > 0", "l.number - 1 = r.number".
func (n *Node) Label(t *Test) string {
	return program.Format(t.Expr, func(name string) string {
		v := find(t.Vars, name)
		switch {
		case v == nil:
			return program.Spell(name)
		case n.Join == nil:
			return v.Label
		case !n.Kind.TwoInput():
			return program.Spell(name)
		case v.Level == t.Level:
			return "r." + v.Label
		case t.Level == 1 || program.IsSpelt(v.Label):
			return "l." + v.Label
		default:
			return "l" + strconv.Itoa(n.Join.patternNumber(v.Level)) + "." + v.Label
		}
	})
}

// patternNumber counts the patterns that a left token has up to a level, so that tests do not count.
func (j *Join) patternNumber(level int) int {
	number := 0
	for up := j.Parent; up != nil; up = up.Parent {
		if up.Level <= level && up.Kind != Filter {
			number++
		}
	}
	return number
}

// String returns the node's kind, number and label on one line.
func (n *Node) String() string {
	text := n.Kind.String() + " " + strconv.Itoa(int(n.ID))
	if label := n.label(0); label != "" && n.Kind != trace.Root {
		text += " (" + strings.ReplaceAll(label, "\n", ", ") + ")"
	}
	return text
}

// label returns all that is written in a node. A type that has several Tnodes gets their arities.
func (n *Node) label(namesakes int) string {
	switch n.Kind {
	case trace.Root:
		return "Root"
	case trace.Tnode:
		if namesakes > 1 {
			return n.Type.Name + n.arity()
		}
		return n.Type.Name
	case trace.Terminal:
		return n.Join.Branch.Rule.Def.Name
	default:
		var lines []string
		if n.Shape != "" {
			lines = append(lines, n.Shape)
		}
		for _, t := range n.Tests {
			lines = append(lines, n.Label(t))
		}
		return strings.Join(slices.Compact(lines), "\n")
	}
}

func (n *Node) arity() string {
	switch {
	case n.Type.Notation == program.Term:
		return "/" + strconv.Itoa(len(n.Type.Slots))
	case n.Type.Notation == program.Slotted:
		return " in " + n.Type.Module
	case len(n.Tests) == 0:
		return "/0+"
	}
	// The test reads "length = 2" or "length ≥ 2".
	words := strings.Fields(n.Label(n.Tests[0]))
	if words[1] == program.Ge.String() {
		return "/" + words[2] + "+"
	}
	return "/" + words[2]
}

func variableName(f *program.Field) string {
	if f.Segment {
		return "$?" + f.Var
	}
	return program.Spell(f.Var)
}

// shapeOf sketches how a pattern divides a sequence: "items: $? ?x $?".
func shapeOf(slot string, fields []program.Field) string {
	var words []string
	if slot != "" {
		words = append(words, slot+":")
	}
	for i := range fields {
		words = append(words, variableName(&fields[i]))
	}
	return strings.Join(words, " ")
}

// positionName says where a field is in a sequence.
func positionName(slot string, at memory.Offset) string {
	var name string
	switch {
	case at.Anchor == memory.AtStart:
		name = "field " + strconv.Itoa(at.Delta+1)
	case at.Anchor != memory.AtEnd:
		name = "field " + strconv.Itoa(at.Delta+1) + " after $?"
	case at.Delta == -1:
		name = "last field"
	default:
		name = "field " + strconv.Itoa(-at.Delta) + " from the end"
	}
	if slot != "" {
		return name + " of " + slot
	}
	return name
}
