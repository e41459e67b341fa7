package value

import (
	"strings"
	"unicode/utf8"
)

// Kinds is a set of kinds.
type Kinds uint16

// Sets of one kind, and the unions that functions ask for.
const (
	Voids         Kinds = 1 << KindVoid
	Integers      Kinds = 1 << KindInteger
	Floats        Kinds = 1 << KindFloat
	Symbols       Kinds = 1 << KindSymbol
	Strings       Kinds = 1 << KindString
	InstanceNames Kinds = 1 << KindInstanceName
	Multifields   Kinds = 1 << KindMultifield
	Facts         Kinds = 1 << KindFact

	Numbers  = Integers | Floats
	Lexemes  = Symbols | Strings | InstanceNames
	Anything = ^Kinds(0)
)

var kindNames = [...]string{
	"nothing", "an integer", "a float", "a symbol", "a string", "an instance name",
	"an integer", "a term", "a multifield", "a fact",
}

// Has reports whether the set contains a kind.
func (s Kinds) Has(k Kind) bool { return s&(1<<k) != 0 }

// String words the set for a message: "a number or a symbol".
func (s Kinds) String() string {
	var words []string
	if s&Numbers == Numbers {
		words, s = append(words, "a number"), s&^Numbers
	}
	if s.Has(KindSymbol) {
		s &^= InstanceNames
	}
	for k, name := range kindNames {
		if s.Has(Kind(k)) {
			words = append(words, name)
		}
	}
	return strings.Join(words, " or ")
}

// describedLength is the most characters of a value that a message shows.
const describedLength = 60

// Brief returns the value as String does, cut short if it is too long for a message.
func (v Value) Brief() string {
	text := []rune(string(v.appendUpTo(nil, utf8.UTFMax*(describedLength+1))))
	if len(text) > describedLength {
		text = append(text[:describedLength], '…')
	}
	return string(text)
}

// Describe words a value with its type for a message: `the string "7"`.
func (v Value) Describe() string {
	if v.IsVoid() {
		return "nothing"
	}
	_, noun, _ := strings.Cut(kindNames[v.Kind()], " ")
	return "the " + noun + " " + v.Brief()
}
