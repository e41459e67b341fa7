// Package debug is Retescope's debugger without a window.
package debug

import (
	"context"
	"io/fs"

	"github.com/retescope/retescope/trace"
)

// Options adjust a run. The zero Options give the defaults.
type Options struct {
	Strategy   string // overrides the program's
	Encoding   string
	AllowFiles bool
}

// A Session is a program, its run and a cursor in that run.
//
// Methods that take a context may be slow, and return soon after it is cancelled,
// with its error; they take turns if several goroutines call them. All other
// methods are quick, and may be called from any goroutine at any time.
type Session struct{}

// Open loads files as one program, with the cursor before the first step. If they
// cannot be loaded, the session has Problems and no program until Reload succeeds.
func Open(opts Options, paths ...string) *Session { return new(Session) }

// OpenFS is Open for files that are not on disk.
func OpenFS(opts Options, files fs.FS, paths ...string) *Session { return new(Session) }

// Close ends the run and the watching of files.
func (s *Session) Close() {}

// Forward moves the cursor to the end of the next unit.
func (s *Session) Forward(ctx context.Context, by Unit) error { return nil }

// Back moves the cursor to the end of the previous unit.
func (s *Session) Back(ctx context.Context, by Unit) error { return nil }

// Seek moves the cursor to a step, or as near as the run gets.
func (s *Session) Seek(ctx context.Context, to trace.Step) error { return nil }

// SeekCycle moves the cursor to the moment after n firings, or to the end.
func (s *Session) SeekCycle(ctx context.Context, n int) error { return nil }

// Run moves the cursor on until the run ends or asks a question. Status shows its progress.
func (s *Session) Run(ctx context.Context) error { return nil }

// Restart forgets the history, the answers and all that was done by hand.
func (s *Session) Restart(ctx context.Context) error { return nil }

// Assert adds facts, written in the program's language.
func (s *Session) Assert(ctx context.Context, facts string) error { return nil }

// Retract removes a fact.
func (s *Session) Retract(ctx context.Context, fact Fact) error { return nil }

// Eval carries out a command typed at the console. Its result appears in Console.
func (s *Session) Eval(ctx context.Context, command string) error { return nil }

// Answer gives a line to the read at the cursor: see Status.
func (s *Session) Answer(ctx context.Context, line string) error { return nil }

// Watch calls saved, from another goroutine, whenever the content of a loaded file has changed.
func (s *Session) Watch(saved func()) {}

// Reload reads the files again. If that fails, the last good program stays, and Problems says why.
func (s *Session) Reload(ctx context.Context, mode Mode) error { return nil }

// Changed returns the nodes that the latest reload brought in.
func (s *Session) Changed() []trace.NodeID { return nil }

// Status says where the session stands.
func (s *Session) Status() Status { return Status{} }

// Network returns the network at the cursor: the same pointer until the rules change, and never nil.
func (s *Session) Network() *trace.Network { return new(trace.Network) }

// Moment describes the step at the cursor.
func (s *Session) Moment() Moment { return Moment{} }

// Entry describes any step from 1 to Status.Steps in a few words.
func (s *Session) Entry(step trace.Step) Entry { return Entry{} }

// CycleMarks returns the steps at which rules fire, evenly thinned out to at most limit.
func (s *Session) CycleMarks(limit int) []trace.Step { return nil }

// Counts returns the sizes of all memories.
func (s *Session) Counts() map[trace.NodeID]Count { return nil }

// A List is a sequence as it was at one cursor position. Its elements are worked out on demand.
type List[T any] struct{}

// Len returns the number of elements.
func (l List[T]) Len() int { return 0 }

// At returns an element, counting from 0.
func (l List[T]) At(i int) T { var zero T; return zero }

// A Table is a memory as a relation.
type Table struct {
	Title   string   // "Alpha memory", "Left memory" and so on
	Columns []string // the variables
	Size    int      // the number of rows, less those that Went
	Rows    List[Row]
}

// Memories returns a node's alpha memory, or its left, right and output memories.
func (s *Session) Memories(node trace.NodeID) []Table { return nil }

// Facts returns the facts whose number or text contains every word of filter, in any letter case.
// Each row has one fact and no cells.
func (s *Session) Facts(ctx context.Context, filter string) (Table, error) { return Table{}, nil }

// An Agenda is the conflict set.
type Agenda struct {
	Strategy    string
	Focus       []string         // the focus stack, top first; nil if the program has only one module
	Activations List[Activation] // in firing order, module by module
}

// Agenda returns the conflict set.
func (s *Session) Agenda(ctx context.Context) (Agenda, error) { return Agenda{}, nil }

// Rules returns the rules, in the order of their definition.
func (s *Session) Rules() []Rule { return nil }

// Globals returns the global variables.
func (s *Session) Globals() []Binding { return nil }

// Console returns the output, the answers and the commands up to the cursor.
func (s *Session) Console() List[Line] { return List[Line]{} }

// Problems returns the diagnostics of the latest load, then the errors of the run so far.
func (s *Session) Problems() []Problem { return nil }

// A Source is the text of one file. It never changes: a reload makes new ones.
type Source struct {
	File int32  // as in a trace.Span
	Name string // as the user gave it
	Path string // absolute; "" if it is not on disk
}

// Lines returns the number of lines.
func (s *Source) Lines() int { return 0 }

// Line returns a line, counted from 1.
func (s *Source) Line(number int) []Piece { return nil }

// Locate returns the line and column of a byte offset, both from 1.
func (s *Source) Locate(offset int32) (line, column int) { return 0, 0 }

// Sources returns the files of the program at the cursor: the same pointers until they change.
func (s *Session) Sources() []*Source { return nil }

// NodesAt returns the nodes that stand for the source text in a span, such as a line or a piece.
// The way back is trace.Node's Uses.
func (s *Session) NodesAt(span trace.Span) []trace.NodeID { return nil }

// NodesHolding returns the nodes that have a fact in a memory.
func (s *Session) NodesHolding(ctx context.Context, fact Fact) ([]trace.NodeID, error) {
	return nil, nil
}

// NodesAbove returns a node and all that feed it: for a terminal, the path of its activations.
func (s *Session) NodesAbove(node trace.NodeID) []trace.NodeID { return nil }
