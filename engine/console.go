package engine

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/trace"
)

var topics = map[string]machine.Topic{
	"rules": machine.WatchRules, "facts": machine.WatchFacts, "activations": machine.WatchActivations,
	"focus": machine.WatchFocus, "globals": machine.WatchGlobals,
}

const watchTokens = "tokens"

// Watch makes the program print the changes of a topic to Stdout, as CLIPS's watch
// does: rules, facts, activations, focus, globals or tokens. Call it before the program starts.
func (e *Engine) Watch(topic string) error {
	if _, ok := topics[topic]; !ok && topic != watchTokens {
		return fmt.Errorf("cannot watch %q; choose from rules, facts, activations, focus, globals, tokens", topic)
	}
	e.watched = append(e.watched, topic)
	return nil
}

func (e *Engine) watchedMachine(options machine.Options) *machine.Machine {
	if options.Log == nil && slices.Contains(e.watched, watchTokens) {
		options.Log = new(trace.Log)
	}
	m := machine.New(e.program, options)
	for _, topic := range e.watched {
		if topic == watchTokens {
			m.WatchTokens()
		} else {
			m.Watch(topics[topic], true)
		}
	}
	return m
}

// maxLine bounds a line of input, which may come from a stream that has no line ends.
const maxLine = 1 << 26

func lineReader(r io.Reader) func() (string, bool) {
	if r == nil {
		return nil
	}
	lines := bufio.NewScanner(r)
	lines.Buffer(nil, maxLine)
	return func() (string, bool) {
		ok := lines.Scan()
		return strings.ToValidUTF8(lines.Text(), "\uFFFD"), ok
	}
}
