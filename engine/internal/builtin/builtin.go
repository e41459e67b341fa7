// Package builtin is the functions and commands of CLIPS 6.30, one file to a family.
//
// Where CLIPS reports an error and halts, a function here fails with a message of
// its own. Where CLIPS complains and goes on, the function prints CLIPS's complaint.
package builtin

import (
	"maps"
	"slices"
	"sync"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/value"
)

// A session is what the functions of one run remember between calls.
type session struct {
	integerDivision bool // set-auto-float-dividend is off
}

// library returns the functions, bound to s.
func (s *session) library() eval.Library {
	all := eval.Library{}
	for _, family := range [][]*eval.Builtin{
		predicates(), s.arithmetic(), mathematics(), multifields(), texts(),
	} {
		for _, b := range family {
			all[b.Name] = b
		}
	}
	for old, name := range oldNames {
		alias := *all[name]
		alias.Name = old
		all[old] = &alias
	}
	return all
}

// oldNames are the other spellings that CLIPS 6.30 accepts.
var oldNames = map[string]string{
	"!=": "<>", "wordp": "symbolp", "sequencep": "multifieldp",
	"nth": "nth$", "member": "member$", "length": "length$", "subset": "subsetp",
	"mv-append": "create$", "str-implode": "implode$",
}

var signatures = sync.OnceValue(new(session).library)

// Lookup returns the signature of a function, or nil. It belongs to no run, so it cannot be called.
func Lookup(name string) *eval.Builtin { return signatures()[name] }

// Names returns the names of all functions, sorted.
func Names() []string { return slices.Sorted(maps.Keys(signatures())) }

// Short names for the signatures in this package's tables.
const (
	many = eval.Unlimited

	anything   = value.Anything
	nothing    = value.Voids
	number     = value.Numbers
	integer    = value.Integers
	float      = value.Floats
	symbol     = value.Symbols
	str        = value.Strings
	lexeme     = value.Lexemes
	multifield = value.Multifields
	boolean    = value.Symbols
	// whole is an argument that counts something. As in CLIPS, a float is truncated: see toInt.
	whole = value.Numbers
)

// A signature says what a function takes and returns.
type signature struct {
	least, most int
	args        []value.Kinds
	result      value.Kinds
}

func takes(least, most int, args ...value.Kinds) signature {
	return signature{least: least, most: most, args: args}
}

func (s signature) gives(result value.Kinds) signature {
	s.result = result
	return s
}

type body = func(c *eval.Context, args []value.Value) value.Value

func define(name string, s signature, f body) *eval.Builtin {
	return &eval.Builtin{Name: name, Min: s.least, Max: s.most, Args: s.args, Returns: s.result, Func: f}
}

// defineLazy defines a function that evaluates its arguments itself.
func defineLazy(name string, s signature, f func(c *eval.Context, args []eval.Code) value.Value) *eval.Builtin {
	b := define(name, s, nil)
	b.Lazy = f
	return b
}

// void is the result of a function that has none.
var void value.Value

func count(n int) value.Value { return value.Int(int64(n)) }

// setting defines get-NAME and set-NAME for a switch. The setter returns the old state.
func setting(name string, get func() bool, set func(bool)) []*eval.Builtin {
	return []*eval.Builtin{
		define("get-"+name, takes(0, 0).gives(boolean), func(*eval.Context, []value.Value) value.Value {
			return value.Bool(get())
		}),
		define("set-"+name, takes(1, 1).gives(boolean), func(_ *eval.Context, args []value.Value) value.Value {
			old := get()
			set(!args[0].IsFalse())
			return value.Bool(old)
		}),
	}
}
