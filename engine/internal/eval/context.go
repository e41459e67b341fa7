// Package eval compiles expressions to closures, once, and runs them.
//
// A run-time error unwinds as a panic with an *Error, which Context.Try turns
// back into a result. That keeps error checks out of every closure.
package eval

import (
	"fmt"

	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/trace"
)

// Code is a compiled expression.
type Code func(*Context) value.Value

// A Test is a compiled expression of which only the truth matters.
type Test func(*Context) bool

// A Host carries out what expressions do to the world.
type Host interface {
	// Assert adds a fact with a copy of slots, as the successor of origin if that is
	// not nil. It returns nil if nothing was added.
	Assert(t *memory.Type, slots []value.Value, origin *memory.Fact) *memory.Fact
	// Retract removes a fact, unless it is gone already.
	Retract(f *memory.Fact, cause trace.Cause)
	// Recall returns the fact with a number, even if it has been retracted while its address is in use, or nil.
	Recall(id int) *memory.Fact
	// TypeNamed returns the type that a name means at this moment, or nil.
	TypeNamed(name string) *memory.Type
	// Bound is told of each new value of a global.
	Bound(g *Global, old value.Value)
	// Poll is called every so often during long work. It may block, or call Context.Abort.
	Poll()
}

// DefaultMaxDepth is the default of Context.MaxDepth.
const DefaultMaxDepth = 10_000

// pollInterval is the number of ticks between two polls.
const pollInterval = 2048

// A Context is the state in which the code of one run is compiled and evaluated.
type Context struct {
	// Left and Right are the token and the fact that a Test is applied to.
	Left  *memory.Row
	Right *memory.Fact

	Host     Host
	Store    *memory.Store
	MaxDepth int // of calls of the program's functions

	library   Library
	globals   map[string]*Global
	functions map[string]*function
	defaults  [][]Code // by type and slot; nil where a value is required

	stack   []value.Value // variables and arguments
	base    int           // of the present frame
	members []*memory.Fact
	flow    flow
	result  value.Value // of a return
	depth   int
	height  int          // of the expressions that the calls in progress are in
	at      *source.Span // the call being made
	ticks   int
}

// A flow says whether the statements around one have to be left.
type flow uint8

const (
	onward flow = iota
	breaking
	returning
)

// NewContext returns a context with no definitions.
func NewContext(host Host, store *memory.Store, library Library) *Context {
	return &Context{
		Host: host, Store: store, MaxDepth: DefaultMaxDepth, library: library,
		globals: map[string]*Global{}, functions: map[string]*function{},
	}
}

// Tick counts one unit of work, and now and then lets the host pause or end the run.
func (c *Context) Tick() {
	if c.ticks--; c.ticks < 0 {
		c.poll()
	}
}

func (c *Context) poll() {
	c.ticks = pollInterval
	c.Host.Poll()
}

// A Variable is a name with its value.
type Variable struct {
	Name  string
	Value value.Value
}

// An Error is a failure of the running program.
type Error struct {
	Span     source.Span
	Message  string
	Rule     string     // the rule that was being matched or fired, if any
	Bindings []Variable // its variables
	Cause    error      // set by Abort
}

func (e *Error) Error() string { return e.Message }
func (e *Error) Unwrap() error { return e.Cause }

// At returns the place of the built-in function that is running.
func (c *Context) At() source.Span {
	if c.at == nil {
		return source.Span{}
	}
	return *c.at
}

// Failf ends the evaluation with an error at the built-in function that is running.
func (c *Context) Failf(format string, args ...any) { FailAt(c.At(), format, args...) }

// FailAt ends the evaluation with an error at a place.
func FailAt(at source.Span, format string, args ...any) {
	panic(&Error{Span: at, Message: fmt.Sprintf(format, args...)})
}

// Abort ends the evaluation for a reason that is no fault of the program.
func (c *Context) Abort(cause error) { panic(&Error{Message: cause.Error(), Cause: cause}) }

// Try runs f and returns the error that ended it, if any. It leaves Left and
// Right as they were at the failure, and the rest of the context as it was before.
func (c *Context) Try(f func()) (err *Error) {
	top, base, members, depth, height := len(c.stack), c.base, len(c.members), c.depth, c.height
	defer func() {
		r := recover()
		if r == nil {
			return
		}
		var ours bool
		if err, ours = r.(*Error); !ours {
			panic(r)
		}
		c.stack, c.base, c.members = c.stack[:top], base, c.members[:members]
		c.depth, c.height, c.flow = depth, height, onward
	}()
	f()
	return nil
}

// maxHeight bounds calls times nesting, which is what fills the Go stack.
const maxHeight = 2_000_000

// Nest runs f as one more level of calls, for a function that evaluates or loads text.
func (c *Context) Nest(f func()) {
	const height = 20
	c.enter(c.At(), height)
	f()
	c.leave(height)
}

func (c *Context) enter(at source.Span, height int) {
	c.depth++
	c.height += height
	if c.depth > c.MaxDepth {
		FailAt(at, "calls are nested more than %d deep; is a recursion missing its end? (--max-depth raises the limit)", c.MaxDepth)
	}
	if c.height > maxHeight {
		FailAt(at, "%d nested calls have filled the stack; is a recursion missing its end?", c.depth)
	}
	c.Tick()
}

func (c *Context) leave(height int) {
	c.depth--
	c.height -= height
}
