// Package program is the neutral form that every rule language is lowered to.
//
// A front end resolves names and reports errors, so the passes after it may
// assume a sound program. Nothing here changes once a front end has returned it.
package program

import (
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
)

// A Language is a notation that rule files are written in.
type Language uint8

// The languages.
const (
	Rete  Language = iota // the notation of the formalisation report
	CLIPS                 //
	OPS5                  //
	LFA                   // rule schema + rule body
)

// String returns the language's name as the command line spells it.
func (l Language) String() string { return [...]string{"rete", "clips", "ops5", "lfa"}[l] }

// A Program is the content of the files that were loaded together.
type Program struct {
	Language Language
	Sources  *source.Set
	Files    []*source.File // those of Sources that this program was read from
	// Items are the definitions and commands in the order in which they take effect.
	// A later definition of a name replaces an earlier one.
	Items    []Item
	Strategy Strategy
	// Reader reads more text in the scope that holds at the end of the files.
	Reader Reader
}

// An Item is a *Module, *Template, *Global, *Function, *Facts, *Rule or *Command.
type Item interface{ item() }

func (*Module) item()   {}
func (*Template) item() {}
func (*Global) item()   {}
func (*Function) item() {}
func (*Facts) item()    {}
func (*Rule) item()     {}
func (*Command) item()  {}

// A Reader parses text that turns up while a program runs: what the user types,
// and the arguments of functions such as eval, build and load. Names are looked
// up from the named module. On an error the other result is nil.
type Reader interface {
	// Items reads definitions and commands, and remembers the definitions.
	Items(file *source.File, module string) ([]Item, source.Diagnostics)
	// Expr reads one expression. All its spans are at.
	Expr(text, module string, at source.Span) (Expr, source.Diagnostics)
	// Facts reads any number of facts. All their spans are at.
	Facts(text, module string, at source.Span) ([]*Assert, source.Diagnostics)
	// Forget drops a definition that the program has removed.
	Forget(item Item)
}

// Main is the module of every definition that names no other.
const Main = "MAIN"

// A Definition is what all named items have.
type Definition struct {
	Name   string
	Module string
	Span   source.Span
}

// FullName returns "MODULE::name", which identifies a definition among those of its kind.
func (d *Definition) FullName() string { return d.Module + "::" + d.Name }

// A Module groups definitions and has its own agenda. Its Module field repeats its name.
type Module struct {
	Definition
	// Sees reports whether the facts of a template are in this module's scope.
	// Nil means that all are.
	Sees func(*Template) bool
}

// A Global is a variable that outlives a firing. Its name has no ?* and *.
type Global struct {
	Definition
	Initial Expr
}

// A Function is defined by the program.
type Function struct {
	Definition
	Params []string
	Rest   string // the variable that takes further arguments as a multifield, or ""
	Body   []Expr
}

// Facts are asserted at every reset.
type Facts struct {
	Definition
	Facts []*Assert
}

// A Command is an expression at the top of a file, or one that the user typed.
type Command struct {
	Expr Expr
	Span source.Span
	// Reader serves the text that the command, or a rule that it runs, has parsed.
	Reader Reader
}

// A Strategy orders the activations of equal salience.
type Strategy uint8

// The strategies. Their numbers are stored in recordings, so they never change.
const (
	FIFO Strategy = iota
	Depth
	Breadth
	LEX
	MEA
	Simplicity
	Complexity
	Random
)

// StrategyNames lists the names of the strategies, by their numbers.
var StrategyNames = []string{"fifo", "depth", "breadth", "lex", "mea", "simplicity", "complexity", "random"}

// String returns the strategy's name in lower case.
func (s Strategy) String() string { return StrategyNames[s] }

// A Notation is a way to write a fact.
type Notation uint8

// The notations.
const (
	Term    Notation = iota // fib(2, -1): fixed slots, told apart by position
	Ordered                 // (fib 2 -1): any number of fields, and no Slots
	Slotted                 // (fib (number 2) (value -1))
	// Element is OPS5's (fib ^number 2 ^value -1): a row of fields, of which the first is
	// the class and any may have a name. Slot i is field i+1, so the class would be slot 0.
	// That is a multislot instead, for the fields beyond the last slot.
	Element
)

// A Template is a type of fact. Terms of one name and different arities have
// different templates. One that is only implied by its use has the span of its first use.
type Template struct {
	Definition
	Notation Notation
	Slots    []Slot
	Role     Role
	Of       *Template // whose certainty factors these are
}

// A Role says what the facts of a Term template stand for in an .lfa file.
type Role uint8

// The roles.
const (
	Predicate   Role = iota // themselves, as in every other language
	Proposition             // fever: there are no slots
	Variable                // area = 12: the only slot is the value
	Certainty               // CF(likes(a, b)) = 0.8: the last slot is the value
)

// A Slot is a named place in a fact.
type Slot struct {
	Name  string // empty in a term whose fields go by position
	Multi bool   // it holds a multifield
	// Vector marks the slot of an Element whose name also covers the fields after it.
	Vector bool
	// Default gives the value where an Assert has none, and is nil if one is required.
	// It is evaluated once, when the template is defined, unless Dynamic is set.
	Default []Expr
	Dynamic bool
	Limits  Limits
}

// Limits restrict what a slot may hold. The zero Limits allow anything.
type Limits struct {
	Kinds      []value.Kind  // the allowed types; none means all
	Values     []value.Value // the allowed values of the types in Restricted
	Restricted []value.Kind
	Min, Max   value.Value // the range of numbers; void means no bound
	MinFields  int
	MaxFields  int // counts only if Bounded
	Bounded    bool
}
