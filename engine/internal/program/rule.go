package program

import "github.com/retescope/retescope/engine/internal/source"

// A Rule fires its actions for each way in which one of its branches holds.
type Rule struct {
	Definition
	// Text is the rule without its comments and layout. A rule with the same
	// Text after an edit is unchanged.
	Text      string
	Salience  Expr // nil for 0; a *Const unless it is computed
	AutoFocus bool
	// Branches has one element unless the conditions contain a disjunction of patterns.
	Branches []*Branch
	Actions  []Expr
}

// A Branch is a conjunction of conditions.
type Branch struct {
	Conditions []*Condition
	// Derived binds variables that no pattern does, in order, before the actions run.
	Derived []*Bind
	// Logical is the number of leading conditions that support the facts which the rule asserts.
	Logical int
	// Specificity counts the branch's tests, for the strategies that ask.
	Specificity int
}

// A Quantifier says how the matches of a condition count.
type Quantifier uint8

// The quantifiers. Variables first bound under None or Some are local to their condition.
const (
	Each Quantifier = iota // every match extends the token
	None                   // the token passes if there is no match
	Some                   // the token passes, once, if there is a match
)

// A Condition has exactly one of Pattern, Test and Group.
type Condition struct {
	Quantifier Quantifier // Each for a Test, and never Each for a Group
	Pattern    *Pattern
	// Test must not be FALSE. It is tried where it stands, after the conditions before it.
	Test  Expr
	Group []*Condition // a conjunction
	Span  source.Span  // includes the negation, if any
}

// A Pattern describes facts of one template.
type Pattern struct {
	Template *Template
	Address  string // the variable that is bound to the fact itself, or ""
	// Slots are in source order. An ordered fact's pattern has exactly one, with Slot 0.
	Slots []SlotPattern
	// Tests must not be FALSE. They may use the variables of this pattern and of
	// the ones before it. For a term each goes to the earliest node that has those.
	// Other patterns have them only under a quantifier, and they go to the join.
	Tests []Expr
	Span  source.Span
}

// A SlotPattern describes the content of one slot: one field, or for a
// multislot or an ordered fact any number.
type SlotPattern struct {
	Slot   int
	Fields []Field
}

// A Field describes one value or, as a Segment, any number of neighbouring values.
type Field struct {
	// Var is bound to the field if nothing before has bound it, and must equal it otherwise.
	// It is "" for a wildcard. Variables are named without ? or $?.
	Var         string
	Segment     bool
	Constraints []Constraint // all must hold
	Span        source.Span
}

// A ConstraintKind says how a Constraint tests its field.
type ConstraintKind uint8

// The kinds of constraint.
const (
	Equals    ConstraintKind = iota // the field equals the value of Expr
	Satisfies                       // Expr is not FALSE
	AnyOf                           // all the constraints of one of the Alternatives hold
	Compound                        // the field is a term with this Functor, whose arguments fit Args
)

// A Constraint is one test on a field. Its expression may use the variables bound
// in this field and before it. A Compound is never negated, nor among Alternatives.
type Constraint struct {
	Kind         ConstraintKind
	Not          bool
	Expr         Expr
	Alternatives [][]Constraint
	Functor      string
	Args         []Field
	Span         source.Span
}
