package debug

import (
	"strings"

	"github.com/retescope/retescope/trace"
)

// A Unit is a size of step.
type Unit uint8

// The units. The cursor stops where one of them is complete.
const (
	ByToken  Unit = iota // one event: a token at one node, a selection, an action or an output
	ByChange             // one change to working memory with all its tokens, or one selection
	ByPhase              // the match, select or act phase of a cycle
	ByCycle              // one firing with all that follows from it
)

// A Phase is a part of the recognise-act cycle.
type Phase uint8

// The phases.
const (
	Idle   Phase = iota // outside the cycle: loading, a command, the end
	Match               // tokens move through the network
	Select              // an activation is chosen
	Act                 // the chosen rule's actions run
)

// A Status says where a session stands.
type Status struct {
	// Revision changes whenever anything that the session returns may have changed.
	Revision uint64
	Loaded   bool // there is a program; if not, Problems says why

	Step, Steps   trace.Step // the cursor, and the last step computed so far
	Cycle, Cycles int        // the firings up to each of those
	Phase         Phase

	AtEnd  bool // the run is over, and the cursor is on its last step
	Asking bool // the cursor has reached a read, and cannot go on before Answer
	// Answered is set if the step at the cursor, or the next, is a read that has
	// been answered. Answer then gives a different answer.
	Answered bool
}

// A Verdict is what became of a token at a node.
type Verdict uint8

// The verdicts. The zero Verdict belongs to the steps that move no token.
const (
	Passed   Verdict = iota + 1 // it went on, or changed the conflict set
	Rejected                    // it failed a test, or was blocked
	Stored                      // it changed a memory, and nothing went on
)

// An Edge is named by the input that it feeds. Changes enter by the edge to the root.
type Edge struct {
	To    trace.NodeID
	Right bool
}

// A Phrase is a stretch of a Sentence.
type Phrase struct {
	Text string
	Code bool // it is a fact, a test or other text of the program
}

// A Sentence is prose with code in it.
type Sentence []Phrase

// String returns the sentence as plain text.
func (s Sentence) String() string {
	var text strings.Builder
	for _, p := range s {
		text.WriteString(p.Text)
	}
	return text.String()
}

// A Moment describes the step at the cursor.
type Moment struct {
	Step      trace.Step
	Kind      trace.Kind // zero before the first step
	Narration Sentence
	Span      trace.Span // the source that the step is about
	Rule      trace.RuleID

	// Token is the token that moves, without its sign, or "" if none does.
	Token string
	Minus bool
	Edge  Edge   // where it arrives; To is also set for a step about a terminal
	Path  []Edge // the edges that led there, from the root
	// Verdicts has the token's verdict at Edge.To, at the nodes of its Path, and at
	// the tests that have rejected it on the way.
	Verdicts map[trace.NodeID]Verdict
}

// An Entry is one line in a list of steps.
type Entry struct {
	Step  trace.Step
	Cycle int
	Kind  trace.Kind
	Node  trace.NodeID
	Text  string
}

// A Count has the sizes of one node's memories.
type Count struct {
	Left, Right int // of a two-input node
	// Out is the size of working memory for the root, of the alpha or the output
	// memory for other nodes, and the number of waiting activations for a terminal.
	Out int
}

// A Fact is an element of working memory.
type Fact struct {
	Step trace.Step // of its assertion, which identifies it within a run
	ID   int        // the 3 of f-3
	Text string
}

// A Mark says how a row has changed during the change to working memory that is at the cursor.
type Mark uint8

// The marks. The zero Mark belongs to the rows that were there before.
const (
	Came Mark = iota + 1
	Went      // it is listed, but no longer in the memory
)

// A Row is one fact, token or activation in a Table.
type Row struct {
	Step  trace.Step // the step that made it
	Cells []string   // one for each of the table's columns
	// Facts has one for each pattern, and a zero Fact for each quantified condition.
	Facts []Fact
	Mark  Mark
	// Note says what blocks the row, or that it has fired; mostly it is "".
	Note string
}

// A Binding is a variable, with its question mark, and its value.
type Binding struct{ Name, Value string }

// An Activation is an element of the conflict set.
type Activation struct {
	Step     trace.Step // the step that made it
	Rule     trace.RuleID
	Name     string // of the rule
	Module   string
	Terminal trace.NodeID
	Salience int
	Facts    []Fact // as in a Row
	Bindings []Binding
	Mark     Mark // Came or zero
	Focused  bool // its module is on the focus stack, so that its turn may come
}

// A Rule is a rule of the network at the cursor.
type Rule struct {
	ID             trace.RuleID
	Name, Module   string
	Span           trace.Span
	Waiting, Fired int
	// Conditions lists those of each way through the rule's disjunctions in turn.
	Conditions []Condition
}

// A Condition is a part of a rule's left-hand side.
type Condition struct {
	Text   string
	Span   trace.Span
	Node   trace.NodeID // whose output has the matches up to this condition
	Branch int          // the way through the rule's disjunctions, from 0
	Alpha  int          // the facts that match its pattern
	Beta   int          // the matches of the conditions up to it
}

// A Channel says where a piece of the console's text came from.
type Channel uint8

// The channels.
const (
	Printed Channel = iota // the program's output
	Warned                 // its warnings and errors
	Typed                  // an answer or a command
)

// A Line is one line of the console.
type Line struct {
	Step    trace.Step // that began it
	Channel Channel
	Text    string // without its line break
}

// A Severity says how bad a Problem is.
type Severity uint8

// The severities.
const (
	Error Severity = iota
	Warning
	Note
)

// A Problem is a diagnostic of the latest load, or an error of the run.
type Problem struct {
	Severity Severity
	Message  string

	File         string // the name of the file, or "" if the problem has no place
	Path         string // its absolute path, if it is on disk
	Line, Column int    // from 1
	Excerpt      string // the text of the line
	// Span is the place in Sources. It is zero for a save that was not loaded.
	Span trace.Span

	Step     trace.Step // of a run-time error; otherwise 0
	Rule     string
	Bindings []Binding
}

// A Class is a kind of source text, for highlighting.
type Class uint8

// The classes.
const (
	Plain Class = iota
	Comment
	Keyword
	Name // of a rule or another definition
	Variable
	Number
	String
	Punctuation
)

// A Piece is a stretch of one line, all of one class.
type Piece struct {
	Text  string
	Class Class
	Span  trace.Span
}

// A Mode is a way to reload a program.
type Mode uint8

// The modes.
const (
	// Replay starts afresh, repeats the recorded inputs and returns to the same cycle.
	Replay Mode = iota
	// KeepFacts swaps the rules at the cursor. Working memory stays, and so do
	// the memories and the refraction of the rules that have not changed.
	KeepFacts
)
