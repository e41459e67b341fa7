package machine

import (
	"fmt"

	"github.com/retescope/retescope/engine/internal/agenda"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/record"
	"github.com/retescope/retescope/trace"
)

// A Topic is something that can be watched: its changes are then printed as CLIPS prints them.
type Topic uint8

// The topics.
const (
	WatchRules Topic = iota
	WatchFacts
	WatchActivations
	WatchFocus
	WatchGlobals
	topicCount
)

type watches struct {
	all    [topicCount]bool
	except [topicCount]map[string]bool // the names that differ from the rest
	tokens *trace.Step                 // the last step shown, if tokens are watched
}

func (w *watches) on(topic Topic, name string) bool {
	if w.except[topic] == nil {
		return w.all[topic]
	}
	return w.all[topic] != w.except[topic][name]
}

// Watch turns a topic on or off: for the named rules, templates or globals, or else for all.
func (m *Machine) Watch(topic Topic, on bool, names ...string) {
	w := &m.watch
	if len(names) == 0 {
		w.all[topic], w.except[topic] = on, nil
		return
	}
	if w.except[topic] == nil {
		w.except[topic] = map[string]bool{}
	}
	for _, name := range names {
		w.except[topic][name] = on != w.all[topic]
	}
}

// Watching reports whether a topic is on for a name, or with "" in general.
func (m *Machine) Watching(topic Topic, name string) bool { return m.watch.on(topic, name) }

// WatchTokens prints a line for each token that reaches a node. The run must have a log.
func (m *Machine) WatchTokens() { m.watch.tokens = new(trace.Step) }

// FactLine returns a fact as lists of facts show it, with its number.
func FactLine(f *memory.Fact) string { return fmt.Sprintf("f-%-5d %s", f.ID, f) }

// ActivationLine returns an activation as an agenda shows it, with its salience.
func ActivationLine(a *agenda.Activation) string { return fmt.Sprintf("%-6d %s", a.Salience, a) }

func (m *Machine) showFact(arrow string, f *memory.Fact) {
	m.FreshLine()
	m.Print(arrow + " " + FactLine(f) + "\n")
}

func (m *Machine) showActivation(arrow string, a *agenda.Activation) {
	m.FreshLine()
	m.Print(arrow + " Activation " + ActivationLine(a) + "\n")
}

// tokenLines says how each event of a token is shown: its sign, and what happens at the node.
var tokenLines = map[trace.Kind][2]string{
	trace.Assert: {"+", ""}, trace.Retract: {"-", ""},
	trace.Pass: {"+", " passes"}, trace.Split: {"+", " passes"}, trace.Fail: {"+", " fails"}, trace.Unpass: {"-", " passes"},
	trace.Left: {"+", " left"}, trace.Unleft: {"-", " left"}, trace.Right: {"+", " right"}, trace.Unright: {"-", " right"},
	trace.Activate: {"+", ""}, trace.Withdraw: {"-", ""}, trace.Expire: {"-", ""},
	trace.Scratch: {"+", " left, not stored"}, trace.ScratchRight: {"+", " right, not stored"},
}

// showTokens prints the token events that the log has got since it was last called.
func (m *Machine) showTokens() {
	r := record.Reader{Log: m.Options.Log, Store: m.Store}
	for shown := m.watch.tokens; *shown < r.Log.Len(); {
		*shown++
		e := r.Log.At(*shown)
		if line, ok := tokenLines[e.Kind]; ok {
			facts := agenda.List(r.Token(*shown).AppendFacts(nil))
			if m.column > 0 {
				m.deliver(trace.Stdout, "\n")
			}
			m.deliver(trace.Stdout, fmt.Sprintf("TOKEN %s[%s] at %s%s\n", line[0], facts, m.Network.Nodes[e.Node], line[1]))
		}
	}
}
