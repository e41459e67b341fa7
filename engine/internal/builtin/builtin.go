// Package builtin is the functions and commands of CLIPS 6.30, one file to a family.
//
// Where CLIPS reports an error and halts, a function here fails with a message of
// its own. Where CLIPS complains and goes on, the function prints CLIPS's complaint.
package builtin

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/trace"
)

// A session is what the functions of one run remember between calls.
type session struct {
	m *machine.Machine

	console         string             // what is left of the last line of input, with its line end
	files           map[string]*stream // by logical name
	dribble         *dribble
	nextSymbol      int64           // of gensym
	taken           map[string]bool // the symbols that gensym* must skip
	symbolsSetBack  bool            // taken is out of date
	sourceBytes     int             // that load and build have added
	integerDivision bool            // set-auto-float-dividend is off
	watched         map[string]bool
}

// Library returns the functions for one run of a machine.
func Library(m *machine.Machine) eval.Library {
	s := &session{m: m, files: map[string]*stream{}, nextSymbol: 1, watched: map[string]bool{"compilations": true}}
	return index(slices.Concat(
		s.pure(), s.miscellany(), s.evaluation(), s.introspection(), s.output(), s.input(), s.fileFunctions(),
		s.facts(), s.templates(), s.modules(), s.constructs(), s.running(), s.watching(), s.unsupported(),
	))
}

// Pure returns the functions that depend on nothing but their arguments, and so need no machine.
func Pure() eval.Library { return index(new(session).pure()) }

func (s *session) pure() []*eval.Builtin {
	return slices.Concat(predicates(), s.arithmetic(), mathematics(), multifields(), texts())
}

// index returns functions by their names, old and new.
func index(functions []*eval.Builtin) eval.Library {
	all := eval.Library{}
	for _, b := range functions {
		all[b.Name] = b
	}
	for old, name := range oldNames {
		if b := all[name]; b != nil {
			alias := *b
			alias.Name = old
			all[old] = &alias
		}
	}
	return all
}

// oldNames are the other spellings that CLIPS 6.30 accepts.
var oldNames = map[string]string{
	"!=": "<>", "wordp": "symbolp", "sequencep": "multifieldp",
	"nth": "nth$", "member": "member$", "length": "length$", "subset": "subsetp",
	"mv-append": "create$", "str-implode": "implode$", "str-explode": "explode$", "str-assert": "assert-string", "rules": "list-defrules",
}

// extensions are the functions of CLIPS 6.4 that 6.30 lacks.
var extensions = []string{"print", "println", "str-replace", "union$", "intersection$", "difference$", "void", "flush", "fact-addressp"}

// IsExtension reports whether CLIPS 6.30 lacks a function, so that a program may have its own of that name.
func IsExtension(name string) bool { return slices.Contains(extensions, name) }

// signatures is set in init, because some of the functions look it up themselves.
var signatures func() eval.Library

func init() {
	signatures = sync.OnceValue(func() eval.Library { return Library(new(machine.Machine)) })
}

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

func symbols(names ...string) value.Value {
	fields := make([]value.Value, len(names))
	for i, name := range names {
		fields[i] = value.Symbol(name)
	}
	return value.Multifield(fields)
}

// command defines a function that has no result.
func command(name string, s signature, f func(c *eval.Context, args []value.Value)) *eval.Builtin {
	return define(name, s.gives(nothing), func(c *eval.Context, args []value.Value) value.Value {
		f(c, args)
		return void
	})
}

// action defines a function that has neither arguments nor a result.
func action(name string, f func()) *eval.Builtin {
	return command(name, takes(0, 0), func(*eval.Context, []value.Value) { f() })
}

// query defines a function that has no arguments.
func query(name string, result value.Kinds, f func() value.Value) *eval.Builtin {
	return define(name, takes(0, 0).gives(result), func(*eval.Context, []value.Value) value.Value { return f() })
}

// setting defines get-NAME and set-NAME for a switch, which is on while *state equals on.
// The setter returns the old position.
func setting(name string, state *bool, on bool) []*eval.Builtin {
	return []*eval.Builtin{
		query("get-"+name, boolean, func() value.Value { return value.Bool(*state == on) }),
		define("set-"+name, takes(1, 1).gives(boolean), func(_ *eval.Context, args []value.Value) value.Value {
			old := *state == on
			*state = args[0].IsFalse() != on
			return value.Bool(old)
		}),
	}
}

func (s *session) printf(format string, args ...any) {
	s.m.Context.Tick()
	s.m.Print(fmt.Sprintf(format, args...))
}

// notFound complains as CLIPS does of a name that means nothing, and returns FALSE.
func (s *session) notFound(kind, name string) value.Value {
	s.printf("[PRNTUTIL1] Unable to find %s %s.\n", kind, name)
	return value.False
}

func plural(noun string) string { return strings.TrimSuffix(noun, "s") + "s" }

// tally ends a list as CLIPS does.
func (s *session) tally(n int, noun string) {
	if n > 1 {
		noun = plural(noun)
	}
	if n > 0 {
		s.printf("For a total of %d %s.\n", n, noun)
	}
}

// warn tells the user, apart from the program's output, of something that the run survives.
func (s *session) warn(d source.Diagnostic) {
	d.Severity = source.Warning
	s.m.Write(trace.Stderr, s.m.Program.Sources.Format(d)+"\n")
}
