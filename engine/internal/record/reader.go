package record

import (
	"encoding/binary"
	"math"
	"math/big"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/trace"
)

// A Reader decodes the events of a log. It keeps nothing, so each call decodes anew.
type Reader struct {
	Log   *trace.Log
	Store *memory.Store // of the run, for its types
}

// A Rank is the data of a Rank event.
type Rank struct {
	Activation    trace.Step
	Salience, Lot int32
}

// Fact returns the fact of an Assert, or the split of a Split, or else nil.
func (r Reader) Fact(step trace.Step) *memory.Fact {
	switch e := r.Log.At(step); e.Kind {
	case trace.Assert:
		d, types := r.data(e), r.Store.Types()
		t := d.number()
		if t >= len(types) {
			return nil
		}
		return &memory.Fact{Type: types[t], ID: d.number(), Slots: d.values(), Step: step}
	case trace.Split:
		whole, d := r.Fact(trace.Step(e.A)), r.data(e)
		if whole == nil {
			return nil
		}
		cuts := make([]int32, d.count())
		for i := range cuts {
			cuts[i] = int32(d.number())
		}
		f := whole.Divide(cuts)
		f.Step = step
		return f
	default:
		return nil
	}
}

// Row returns the facts of the token that a Left, a Right or an Activate brought.
// For a fact on a right input that is a row of one level.
func (r Reader) Row(step trace.Step) *memory.Row {
	e := r.Log.At(step)
	if e.Kind == trace.Instantiate {
		return r.instance(e)
	} else if e.A == 0 && e.B == 0 {
		return nil
	}
	return &memory.Row{Parent: r.Row(trace.Step(e.A)), Fact: r.Fact(trace.Step(e.B))}
}

// Token returns the facts of the token, positive or negative, that an event is about.
func (r Reader) Token(step trace.Step) *memory.Row {
	switch e := r.Log.At(step); e.Kind {
	case trace.Assert, trace.Split:
		return &memory.Row{Fact: r.Fact(step)}
	case trace.Left, trace.Right, trace.Activate, trace.Scratch, trace.ScratchRight, trace.Instantiate:
		return r.Row(step)
	case trace.Retract, trace.Pass, trace.Fail, trace.Unpass, trace.Unleft, trace.Unright,
		trace.Withdraw, trace.Expire, trace.Fire, trace.Refresh, trace.Seed, trace.Skip, trace.Search:
		return r.Token(trace.Step(e.A))
	default:
		return nil
	}
}

// Text returns the text of an Output or an Input, or the module of a Focus.
func (r Reader) Text(step trace.Step) string { return string(r.data(r.Log.At(step)).rest) }

// Rank returns the data of a Rank.
func (r Reader) Rank(step trace.Step) Rank {
	d := r.data(r.Log.At(step))
	return Rank{trace.Step(d.number()), int32(d.signed()), int32(d.number())}
}

// Bind returns the full name and the new value of the global in a Bind.
func (r Reader) Bind(step trace.Step) (name string, v value.Value) {
	d := r.data(r.Log.At(step))
	v = d.value()
	return string(d.rest), v
}

// Strategy returns the strategy of a Strategy.
func (r Reader) Strategy(step trace.Step) program.Strategy {
	return min(program.Strategy(r.data(r.Log.At(step)).number()), program.Random)
}

// Command returns the place and the text of a Command.
func (r Reader) Command(step trace.Step) (at source.Span, text string) {
	d := r.data(r.Log.At(step))
	at = d.span()
	return at, string(d.rest)
}

// Error returns the error of an Error.
func (r Reader) Error(step trace.Step) *eval.Error {
	d := r.data(r.Log.At(step))
	e := &eval.Error{Span: d.span(), Rule: string(d.bytes())}
	for range d.count() {
		e.Bindings = append(e.Bindings, eval.Variable{Name: string(d.bytes()), Value: d.value()})
	}
	e.Message = string(d.rest)
	return e
}

// A decoder reads data from its start. Past the end it reads zeros.
type decoder struct {
	log  *trace.Log
	rest []byte
}

func (r Reader) data(e trace.Event) *decoder { return &decoder{r.Log, r.Log.Data(e.B)} }

func (d *decoder) skip(n int) {
	if n <= 0 {
		n = len(d.rest)
	}
	d.rest = d.rest[n:]
}

func (d *decoder) number() int {
	n, size := binary.Uvarint(d.rest)
	d.skip(size)
	return int(n & math.MaxUint32)
}

func (d *decoder) signed() int64 {
	n, size := binary.Varint(d.rest)
	d.skip(size)
	return n
}

// count reads the number of things that follow, each of which takes at least a byte.
func (d *decoder) count() int {
	n := d.number()
	return min(n, len(d.rest))
}

func (d *decoder) take(n int) []byte {
	taken := d.rest[:min(n, len(d.rest))]
	d.rest = d.rest[len(taken):]
	return taken
}

func (d *decoder) bytes() []byte { return d.take(d.count()) }

func (d *decoder) span() source.Span {
	return source.Span{File: int32(d.number()), Start: int32(d.number()), End: int32(d.number())}
}

func (d *decoder) values() []value.Value {
	values := make([]value.Value, d.count())
	for i := range values {
		values[i] = d.value()
	}
	return values
}

func (d *decoder) text() string { return string(d.log.Data(uint32(d.number()))) }

func (d *decoder) value() value.Value {
	switch value.Kind(d.number()) {
	case value.KindInteger:
		return value.Int(d.signed())
	case value.KindFact:
		return value.Fact(int(d.signed()))
	case value.KindFloat:
		var bits [8]byte
		copy(bits[:], d.take(len(bits)))
		return value.Float(math.Float64frombits(binary.LittleEndian.Uint64(bits[:])))
	case value.KindSymbol:
		return value.Symbol(d.text())
	case value.KindString:
		return value.String(d.text())
	case value.KindInstanceName:
		return value.InstanceName(d.text())
	case value.KindBig:
		negative := d.number() == 0
		n := new(big.Int).SetBytes(d.bytes())
		if negative {
			n.Neg(n)
		}
		return value.BigInt(n)
	case value.KindTerm:
		return value.Term(string(d.bytes()), d.values())
	case value.KindMultifield:
		return value.Multifield(d.values())
	default:
		return value.Value{}
	}
}
