package program

import (
	"strings"

	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
)

// An Expr is an expression or an action: a pointer to one of the structs that embed At.
type Expr interface{ Pos() source.Span }

// At is the place of an expression.
type At struct{ Span source.Span }

// Pos returns the place.
func (a At) Pos() source.Span { return a.Span }

// A Const is a literal.
type Const struct {
	At
	Value value.Value
}

// A Var is a variable of a rule, a function or a loop, named without ? or $?.
// In OPS5 the name includes its angle brackets.
type Var struct {
	At
	Name string
}

// Spell returns a variable's name as its program writes it: ?x or <x>.
func Spell(variable string) string {
	if strings.HasPrefix(variable, "<") {
		return variable
	} else if name, ok := strings.CutPrefix(variable, Unmarked); ok {
		return name
	}
	return "?" + variable
}

// Unmarked starts the name of a variable that is written without a mark, as X is in an .lfa file.
const Unmarked = "\t"

// IsSpelt reports whether a text is a variable as a program writes it.
func IsSpelt(text string) bool { return strings.HasPrefix(text, "<") || strings.Contains(text, "?") }

// A GlobalVar is the value of a global variable.
type GlobalVar struct {
	At
	Global *Global
}

// A Call applies a built-in function.
type Call struct {
	At
	Name string
	Args []Expr
}

// An Apply calls the latest definition of one of the program's functions.
type Apply struct {
	At
	Function *Function
	Args     []Expr
}

// An Expand stands for the fields of a multifield among the arguments of a Call or an Apply.
type Expand struct {
	At
	List Expr
}

// An Operator is an operation of the report's notation.
type Operator uint8

// The operators. Arithmetic is exact on integers of any size; Div and Mod truncate.
// On anything but numbers, and on division by zero, arithmetic has no value, and
// every comparison with no value is FALSE. So a condition never fails with an
// error, and means the same at whichever node it is tried.
const (
	Add Operator = iota
	Sub
	Mul
	Div
	Mod
	Neg
	Eq // the same type and content, as in a pattern
	Ne
	Lt // orders two numbers, two strings or two symbols, and is FALSE for anything else
	Le
	Gt
	Ge
	And // And and Or take any number of operands
	Or
	Not
	Alike // both are numbers, or neither is
)

// An Operation applies an Operator.
type Operation struct {
	At
	Op   Operator
	Args []Expr
	// Numeric makes Lt and its kin FALSE for anything but two numbers.
	Numeric bool
}

// A MakeTerm builds a compound term.
type MakeTerm struct {
	At
	Functor string
	Args    []Expr
}

// A SlotValue gives the content of one slot. Multifields among the Values are
// spliced. An ordered fact has exactly one, with Slot 0.
type SlotValue struct {
	Slot   int
	Values []Expr
}

// An Assert adds one fact. Its value is the fact's address, or FALSE for a duplicate.
type Assert struct {
	At
	Template *Template
	Slots    []SlotValue // in source order; missing slots take their defaults
}

// A Remove retracts the fact that equals the described one, if there is one.
type Remove struct {
	At
	Fact *Assert
}

// A Change is the new content of a slot, by name, since the template of a
// modified fact may not be known until it runs.
type Change struct {
	Slot   string
	Values []Expr
	Span   source.Span
}

// A Modify asserts a changed copy of a fact, and retracts the fact unless Keep is set.
type Modify struct {
	At
	Fact    Expr // an address or a fact number
	Changes []Change
	Keep    bool
}

// A Bind sets the variable Name, or Global if that is not nil. Several Values make
// a multifield. With none, a variable is unbound and a global is reset.
type Bind struct {
	At
	Name   string
	Global *Global
	Values []Expr
}

// A Block evaluates its expressions in order, and has the value of the last, or FALSE.
type Block struct {
	At
	Body []Expr
}

// An If chooses between two blocks.
type If struct {
	At
	Test       Expr
	Then, Else []Expr
}

// A While repeats its body until its test is FALSE.
type While struct {
	At
	Test Expr
	Body []Expr
}

// A Count runs its body for each integer From to To. Var may be "".
type Count struct {
	At
	Var      string
	From, To Expr
	Body     []Expr
}

// A ForEach runs its body for each field of List. Var may be "". The field's
// position is in the variable Var + "-index".
type ForEach struct {
	At
	Var  string
	List Expr
	Body []Expr
}

// A Switch runs the first case whose value equals that of Test, or else Default.
type Switch struct {
	At
	Test    Expr
	Cases   []Case
	Default []Expr
}

// A Case is one choice of a Switch.
type Case struct {
	Value Expr
	Body  []Expr
}

// A Return leaves a function, or a rule's actions. Value may be nil.
type Return struct {
	At
	Value Expr
}

// A Break leaves the innermost loop.
type Break struct{ At }

// A QueryKind says what a Query does with the sets of facts that pass its test.
type QueryKind uint8

// The kinds of query, named after CLIPS's functions.
const (
	AnyFact QueryKind = iota
	FindFact
	FindAllFacts
	DoForFact
	DoForAllFacts
	DelayedDoForAllFacts
)

// A Query goes through the combinations of facts in working memory.
type Query struct {
	At
	Kind    QueryKind
	Members []Member
	Test    Expr
	Body    []Expr
}

// A Member is a variable of a Query, and the templates that it ranges over.
// Each of Templates is a *TemplateName, or else evaluates to the name of a template.
type Member struct {
	Var       string
	Templates []Expr
}

// A TemplateName is a template that a front end has resolved. Its value is the name.
type TemplateName struct {
	At
	Template *Template
}

// A MemberSlot is ?Var:Slot, a slot of the fact that a Query's member stands for.
type MemberSlot struct {
	At
	Var, Slot string
}

// A HasShape is TRUE if Term is a compound term with this Functor and Arity.
// The network compiler makes one for each Compound constraint.
type HasShape struct {
	At
	Term    Expr
	Functor string
	Arity   int
}
