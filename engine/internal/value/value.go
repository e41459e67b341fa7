// Package value defines the values that rule programs compute with.
//
// A Value is two words. Numbers and fact addresses are unboxed. Every other atom
// carries its hash in the second word, so unequal values nearly always differ
// there and are told apart without following a pointer.
package value

import (
	"hash/maphash"
	"math"
	"math/big"
	"slices"
)

// A Kind is the type of a Value.
type Kind uint8

// The kinds of value. Their numbers are stored in recordings, so they never change.
const (
	KindVoid         Kind = iota // no value: the zero Value
	KindInteger                  // fits in 64 bits
	KindFloat                    //
	KindSymbol                   //
	KindString                   //
	KindInstanceName             // CLIPS's [name]
	KindBig                      // an integer that does not fit in 64 bits
	KindTerm                     // a functor with arguments, as in plus(zero, x)
	KindMultifield               // a flat sequence of other values
	KindFact                     // the address of a fact
)

// A Value is immutable. Compare values with Equal.
type Value struct {
	_    [0]func() // == would compare addresses
	ref  *object
	bits uint64
}

type object struct {
	kind  Kind
	size  uint32 // of a term: its functors and leaves
	text  string
	items []Value
	big   *big.Int
}

var (
	integerObject = object{kind: KindInteger}
	floatObject   = object{kind: KindFloat}
	factObject    = object{kind: KindFact}
	seed          = maphash.MakeSeed()
)

// Values that the languages give a meaning to.
var (
	True  = Symbol("TRUE")
	False = Symbol("FALSE")
	Nil   = Symbol("nil")
	Empty = Value{ref: &object{kind: KindMultifield}}
)

// Int returns an integer.
func Int(n int64) Value { return Value{ref: &integerObject, bits: uint64(n)} }

// Float returns a floating-point number.
func Float(f float64) Value { return Value{ref: &floatObject, bits: math.Float64bits(f)} }

// Fact returns the address of the fact with the given number.
func Fact(id int) Value { return Value{ref: &factObject, bits: uint64(id)} }

// Bool returns True or False.
func Bool(b bool) Value {
	if b {
		return True
	}
	return False
}

// Symbol returns a symbol. A front end takes its symbols from an Interner instead.
func Symbol(text string) Value { return lexeme(KindSymbol, text) }

// String returns a string.
func String(text string) Value { return lexeme(KindString, text) }

// InstanceName returns an instance name, given without its brackets.
func InstanceName(text string) Value { return lexeme(KindInstanceName, text) }

func lexeme(kind Kind, text string) Value {
	return Value{ref: &object{kind: kind, text: text}, bits: maphash.String(seed, text) + uint64(kind)}
}

// BigInt returns an integer of any size, and keeps n.
func BigInt(n *big.Int) Value {
	if n.IsInt64() {
		return Int(n.Int64())
	}
	hash := uint64(n.Sign())
	for _, word := range n.Bits() {
		hash = Mix(hash, uint64(word))
	}
	return Value{ref: &object{kind: KindBig, big: n}, bits: hash}
}

// Term returns a compound term, and keeps args.
func Term(functor string, args []Value) Value {
	hash := Mix(maphash.String(seed, functor), HashAll(args))
	size := 1
	for _, arg := range args {
		size += arg.Size()
	}
	return Value{ref: &object{kind: KindTerm, size: uint32(min(size, math.MaxInt32)), text: functor, items: args}, bits: hash}
}

// Multifield returns a sequence, and keeps items. None of them may be a multifield.
func Multifield(items []Value) Value {
	if len(items) == 0 {
		return Empty
	}
	return Value{ref: &object{kind: KindMultifield, items: items}}
}

// Splice appends v to items or, if v is a multifield, its fields. Void adds nothing.
func Splice(items []Value, v Value) []Value {
	switch v.Kind() {
	case KindMultifield:
		return append(items, v.ref.items...)
	case KindVoid:
		return items
	default:
		return append(items, v)
	}
}

// Kind returns the type of v.
func (v Value) Kind() Kind {
	if v.ref == nil {
		return KindVoid
	}
	return v.ref.kind
}

// IsVoid reports whether v is the zero Value.
func (v Value) IsVoid() bool { return v.ref == nil }

// IsInt reports whether v is of KindInteger.
func (v Value) IsInt() bool { return v.ref == &integerObject }

// IsFloat reports whether v is of KindFloat.
func (v Value) IsFloat() bool { return v.ref == &floatObject }

// IsNumber reports whether v is of KindInteger or KindFloat.
func (v Value) IsNumber() bool { return v.IsInt() || v.IsFloat() }

// IsFalse reports whether v is the symbol FALSE, the only value that fails a test.
func (v Value) IsFalse() bool { return v.Equal(False) }

// Int returns the integer in a value of KindInteger.
func (v Value) Int() int64 { return int64(v.bits) }

// Float returns a value of KindFloat or KindInteger as a float.
func (v Value) Float() float64 {
	if v.IsInt() {
		return float64(v.Int())
	}
	return math.Float64frombits(v.bits)
}

// BigInt returns a value of KindBig or KindInteger. The caller must not change it.
func (v Value) BigInt() *big.Int {
	if v.IsInt() {
		return big.NewInt(v.Int())
	}
	return v.ref.big
}

// FactID returns the number in a value of KindFact.
func (v Value) FactID() int { return int(v.bits) }

// Text returns the text of a symbol, string or instance name, or the functor of a term.
func (v Value) Text() string {
	if v.ref == nil {
		return ""
	}
	return v.ref.text
}

// Items returns the fields of a multifield or the arguments of a term.
// The caller must not change them, nor append to them.
func (v Value) Items() []Value {
	if v.ref == nil {
		return nil
	}
	return v.ref.items
}

// Size returns the number of functors and leaves in a term, and 1 for any other value.
func (v Value) Size() int {
	if v.Kind() == KindTerm {
		return int(v.ref.size)
	}
	return 1
}

// Equal reports whether v and w have the same type and content: 7 is neither 7.0 nor "7".
func (v Value) Equal(w Value) bool {
	return v.bits == w.bits && (v.ref == w.ref || sameContent(v.ref, w.ref))
}

func sameContent(a, b *object) bool {
	if a == nil || b == nil || a.kind != b.kind {
		return false
	}
	if a.kind == KindBig {
		return a.big.Cmp(b.big) == 0
	}
	return a.text == b.text && EqualAll(a.items, b.items)
}

// EqualAll reports whether two sequences have equal values in the same order.
func EqualAll(a, b []Value) bool { return slices.EqualFunc(a, b, Value.Equal) }

// Hash returns a number that is the same for equal values within one process.
// It is not scrambled: pass it through Mix before indexing with it.
func (v Value) Hash() uint64 {
	if v.bits != 0 {
		return v.bits
	}
	return HashAll(v.Items())
}

// HashAll hashes a sequence.
func HashAll(items []Value) uint64 {
	var hash uint64
	for _, item := range items {
		hash = Mix(hash, item.Hash())
	}
	return hash
}

// Mix folds one more word into a hash.
func Mix(hash, word uint64) uint64 {
	hash = (hash + word + 1) * 0x9e3779b97f4a7c15
	return hash ^ hash>>32
}

// An Interner hands out one object for all equal symbols and strings, which
// lets Equal succeed without comparing texts. The zero Interner is ready for use.
type Interner struct{ known map[uint64]Value }

// Intern returns the first value seen that equals v.
func (in *Interner) Intern(v Value) Value {
	if in.known == nil {
		in.known = map[uint64]Value{True.bits: True, False.bits: False, Nil.bits: Nil}
	}
	if old, ok := in.known[v.bits]; ok && old.Equal(v) {
		return old
	}
	in.known[v.bits] = v
	return v
}
