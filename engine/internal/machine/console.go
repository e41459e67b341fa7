package machine

import (
	"io"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/retescope/retescope/trace"
)

// pendingOutput is output that has yet to be recorded. The pieces that one action
// writes make one step.
type pendingOutput struct {
	text    []byte
	channel trace.Channel
}

// Print writes to the program's standard output.
func (m *Machine) Print(text string) { m.Write(trace.Stdout, text) }

// Column returns the number of characters on the last line of an OPS5 program's output.
func (m *Machine) Column() int { return m.column }

// FreshLine ends that line, if it has any. OPS5 programs write a line end before their text, not after.
func (m *Machine) FreshLine() {
	if m.column > 0 {
		m.Print("\n")
	}
}

// Write writes to one of the program's outputs.
func (m *Machine) Write(channel trace.Channel, text string) {
	if m.watch.tokens != nil {
		m.showTokens()
	}
	m.deliver(channel, text)
	if m.record == nil {
		return
	}
	if channel != m.output.channel {
		m.flush()
	}
	m.output.text, m.output.channel = append(m.output.text, text...), channel
}

func (m *Machine) deliver(channel trace.Channel, text string) {
	w := m.Options.Stdout
	if channel == trace.Stderr {
		w = m.Options.Stderr
	} else if m.order.OPS5 {
		i := strings.LastIndexByte(text, '\n')
		if i >= 0 {
			m.column = 0
		}
		m.column += utf8.RuneCountInString(text[i+1:])
	}
	if w == nil {
		return
	}
	if _, err := io.WriteString(w, text); err != nil {
		m.Context.Abort(err)
	}
}

func (m *Machine) flush() {
	if len(m.output.text) > 0 {
		m.recordOutput()
	}
}

func (m *Machine) recordOutput() {
	m.record.Text(trace.Output, uint32(m.output.channel), string(m.output.text))
	m.output.text = m.output.text[:0]
}

// ReadLine reads a line of the program's input, and reports false at its end.
func (m *Machine) ReadLine() (string, bool) {
	m.flush()
	m.Context.Tick()
	if m.Options.ReadLine == nil {
		return "", false
	}
	line, ok := m.Options.ReadLine()
	if ok {
		m.record.Text(trace.Input, 0, line)
	}
	return line, ok
}

// Now returns the time in seconds.
func (m *Machine) Now() float64 {
	if m.Options.Now != nil {
		return m.Options.Now()
	}
	return Seconds(time.Now())
}

// Seconds returns a time as programs see it.
func Seconds(t time.Time) float64 { return float64(t.UnixMicro()) / 1e6 }
