// Package record writes the data that events point to, and reads it back.
//
// Numbers are varints. A value is its kind followed by its content, where the
// content of a symbol or a string is the offset of its text, which is stored apart
// and shared. The data of each kind of event is:
//
//	Assert    type ID, fact number, count, values
//	Split     count, cuts
//	Rank      activation, salience, lot
//	Bind      value, then the global's full name
//	Command   span, then the text
//	Error     span, rule, count, (name, value) for each variable, then the message
//	Strategy  its number
//	Output, Input, Focus   the text, or the module's name
package record

import (
	"encoding/binary"
	"math"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/trace"
)

// textCacheSize is how many texts a Writer remembers. One that it has forgotten is stored again.
const textCacheSize = 1 << 12

// A Writer appends to a log. The nil Writer records nothing, and returns step 0.
type Writer struct {
	Log   *trace.Log
	buf   []byte
	texts [textCacheSize]struct {
		value  value.Value
		offset uint32
	}
}

// NewWriter returns a writer for a log, or nil for a nil log.
func NewWriter(log *trace.Log) *Writer {
	if log == nil {
		return nil
	}
	return &Writer{Log: log}
}

// Event appends an event that has no data.
func (w *Writer) Event(kind trace.Kind, node trace.NodeID, a, b trace.Step) trace.Step {
	if w == nil {
		return 0
	}
	return w.Log.Append(trace.Event{Kind: kind, Node: node, A: uint32(a), B: uint32(b)})
}

// finish appends an event with the data in buf.
func (w *Writer) finish(kind trace.Kind, node trace.NodeID, a trace.Step) trace.Step {
	offset := w.Log.AppendData(w.buf)
	w.buf = w.buf[:0]
	return w.Log.Append(trace.Event{Kind: kind, Node: node, A: uint32(a), B: offset})
}

func (w *Writer) number(n int) { w.buf = binary.AppendUvarint(w.buf, uint64(n)) }

func (w *Writer) span(s source.Span) {
	w.number(int(s.File))
	w.number(int(s.Start))
	w.number(int(s.End))
}

func (w *Writer) bytes(b []byte) {
	w.number(len(b))
	w.buf = append(w.buf, b...)
}

func (w *Writer) values(values []value.Value) {
	w.number(len(values))
	for _, v := range values {
		w.value(v)
	}
}

func (w *Writer) value(v value.Value) {
	kind := v.Kind()
	w.buf = append(w.buf, byte(kind))
	switch kind {
	case value.KindInteger, value.KindFact:
		w.buf = binary.AppendVarint(w.buf, v.Int())
	case value.KindFloat:
		w.buf = binary.LittleEndian.AppendUint64(w.buf, math.Float64bits(v.Float()))
	case value.KindSymbol, value.KindString, value.KindInstanceName:
		known := &w.texts[v.Hash()%textCacheSize]
		if !known.value.Equal(v) {
			known.value, known.offset = v, w.Log.AppendData([]byte(v.Text()))
		}
		w.number(int(known.offset))
	case value.KindBig:
		w.number(v.BigInt().Sign() + 1)
		w.bytes(v.BigInt().Bytes())
	case value.KindTerm:
		w.bytes([]byte(v.Text()))
		w.values(v.Items())
	case value.KindMultifield:
		w.values(v.Items())
	case value.KindVoid:
	}
}

// Assert records a new fact, a modified copy of origin unless that is nil, and sets its Step.
func (w *Writer) Assert(f, origin *memory.Fact) {
	if w == nil {
		return
	}
	var from trace.Step
	if origin != nil {
		from = origin.Step
	}
	w.number(f.Type.ID)
	w.number(f.ID)
	w.values(f.Slots)
	f.Step = w.finish(trace.Assert, trace.RootNode, from)
}

// Split records that a split of a fact passes a node, and sets its Step.
func (w *Writer) Split(f *memory.Fact, node trace.NodeID) {
	w.number(len(f.Split.Cuts))
	for _, cut := range f.Split.Cuts {
		w.number(int(cut))
	}
	f.Step = w.finish(trace.Split, node, f.Split.Whole.Step)
}

// Rank records the salience and the lot of an activation, in place of an earlier Rank.
func (w *Writer) Rank(terminal trace.NodeID, earlier trace.Step, r Rank) trace.Step {
	if w == nil {
		return 0
	}
	w.number(int(r.Activation))
	w.buf = binary.AppendVarint(w.buf, int64(r.Salience))
	w.number(int(r.Lot))
	return w.finish(trace.Rank, terminal, earlier)
}

// Bind records the value of a global, and sets its Step.
func (w *Writer) Bind(g *eval.Global) {
	if w == nil {
		return
	}
	w.value(g.Value)
	w.buf = append(w.buf, g.FullName()...)
	g.Step = w.finish(trace.Bind, trace.NoNode, g.Step)
}

// Text records an Output, an Input or a Focus.
func (w *Writer) Text(kind trace.Kind, a uint32, text string) trace.Step {
	if w == nil {
		return 0
	}
	w.buf = append(w.buf, text...)
	return w.finish(kind, trace.NoNode, trace.Step(a))
}

// Strategy records a strategy in place of an earlier one.
func (w *Writer) Strategy(earlier trace.Step, s program.Strategy) trace.Step {
	if w == nil {
		return 0
	}
	w.number(int(s))
	return w.finish(trace.Strategy, trace.NoNode, earlier)
}

// Command records the start of a command.
func (w *Writer) Command(at source.Span, text string) {
	if w == nil {
		return
	}
	w.span(at)
	w.buf = append(w.buf, text...)
	w.finish(trace.Command, trace.NoNode, 0)
}

// Error records a run-time error.
func (w *Writer) Error(e *eval.Error) {
	if w == nil {
		return
	}
	w.span(e.Span)
	w.bytes([]byte(e.Rule))
	w.number(len(e.Bindings))
	for _, v := range e.Bindings {
		w.bytes([]byte(v.Name))
		w.value(v.Value)
	}
	w.buf = append(w.buf, e.Message...)
	w.finish(trace.Error, trace.NoNode, 0)
}
