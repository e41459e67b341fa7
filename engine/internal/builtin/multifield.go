package builtin

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/value"
)

func multifields() []*eval.Builtin {
	return []*eval.Builtin{
		define("create$", takes(0, many).gives(multifield), func(c *eval.Context, args []value.Value) value.Value {
			return value.Multifield(flatten(c, args))
		}),
		define("length$", takes(1, 1, multifield|lexeme).gives(integer), length),
		define("nth$", takes(2, 2, whole, multifield), nth),
		define("member$", takes(2, 2, anything, multifield).gives(integer|boolean|multifield), member),
		define("first$", takes(1, 1, multifield).gives(multifield), func(_ *eval.Context, args []value.Value) value.Value {
			return subsequence(args[0], 1, 1)
		}),
		define("rest$", takes(1, 1, multifield).gives(multifield), func(_ *eval.Context, args []value.Value) value.Value {
			return subsequence(args[0], 2, int64(len(args[0].Items())))
		}),
		define("subseq$", takes(3, 3, multifield, whole).gives(multifield), func(_ *eval.Context, args []value.Value) value.Value {
			return subsequence(args[0], toInt(args[1]), toInt(args[2]))
		}),
		define("mv-subseq", takes(3, 3, whole, whole, multifield).gives(multifield), func(_ *eval.Context, args []value.Value) value.Value {
			return subsequence(args[2], toInt(args[0]), toInt(args[1]))
		}),
		define("delete$", takes(3, 3, multifield, whole).gives(multifield), func(c *eval.Context, args []value.Value) value.Value {
			return replaceRange(c, "delete$", args[0], args[1], args[2], nil)
		}),
		define("mv-delete", takes(2, 2, whole, multifield).gives(multifield), func(c *eval.Context, args []value.Value) value.Value {
			return replaceRange(c, "mv-delete", args[1], args[0], args[0], nil)
		}),
		define("replace$", takes(4, many, multifield, whole, whole, anything).gives(multifield), func(c *eval.Context, args []value.Value) value.Value {
			return replaceRange(c, "replace$", args[0], args[1], args[2], args[3:])
		}),
		define("mv-replace", takes(3, 3, whole, multifield, anything).gives(multifield), func(c *eval.Context, args []value.Value) value.Value {
			return replaceRange(c, "mv-replace", args[1], args[0], args[0], args[2:])
		}),
		define("insert$", takes(3, many, multifield, whole, anything).gives(multifield), insert),
		define("delete-member$", takes(2, many, multifield, anything).gives(multifield), deleteMembers),
		define("replace-member$", takes(3, many, multifield, anything).gives(multifield), replaceMembers),
		define("subsetp", takes(2, 2, multifield).gives(boolean), isSubset),
		define("union$", takes(0, many, multifield).gives(multifield), func(c *eval.Context, args []value.Value) value.Value {
			return value.Multifield(distinct(c, flatten(c, args)))
		}),
		sieve("intersection$", 0, true),
		sieve("difference$", 1, false),
	}
}

// length counts the bytes of a text, where str-length counts its characters.
func length(_ *eval.Context, args []value.Value) value.Value {
	return count(len(args[0].Items()) + len(args[0].Text()))
}

func nth(_ *eval.Context, args []value.Value) value.Value {
	if i, fields := toInt(args[0]), args[1].Items(); i >= 1 && i <= int64(len(fields)) {
		return fields[i-1]
	}
	return value.Nil
}

// fieldsOf returns the fields of a multifield, or the one value as a slice of args.
func fieldsOf(args []value.Value, i int) []value.Value {
	if args[i].Kind() == value.KindMultifield {
		return args[i].Items()
	}
	return args[i : i+1]
}

// find returns the first place, from an index on, at which fields has the sequence, or -1.
func find(c *eval.Context, fields, sequence []value.Value, from int) int {
	for i := from; i < len(fields) && i+len(sequence) <= len(fields); i++ {
		if len(sequence) > 0 && !fields[i].Equal(sequence[0]) {
			continue
		}
		spend(c, len(sequence))
		if value.EqualAll(fields[i:i+len(sequence)], sequence) {
			spend(c, i-from)
			return i
		}
	}
	spend(c, len(fields)-from)
	return -1
}

func member(c *eval.Context, args []value.Value) value.Value {
	sequence := fieldsOf(args, 0)
	switch i := find(c, args[1].Items(), sequence, 0); {
	case i < 0:
		return value.False
	case len(sequence) == 1:
		return count(i + 1)
	default:
		return value.Multifield([]value.Value{count(i + 1), count(i + len(sequence))})
	}
}

// subsequence returns those of the fields first to last, counted from 1, that exist.
func subsequence(list value.Value, first, last int64) value.Value {
	fields := list.Items()
	first, last = max(first, 1), min(last, int64(len(fields)))
	if first > last {
		return value.Empty
	}
	return value.Multifield(fields[first-1 : last : last])
}

// splice returns a copy of fields that has others in place of fields[from:to].
func splice(c *eval.Context, fields []value.Value, from, to int, others []value.Value) []value.Value {
	checkFields(c, len(fields)-(to-from)+len(others))
	spend(c, len(fields)+len(others))
	return slices.Concat(fields[:from], others, fields[to:])
}

func replaceRange(c *eval.Context, name string, list, first, last value.Value, others []value.Value) value.Value {
	fields, from, to := list.Items(), toInt(first), toInt(last)
	if from < 1 || to < from || to > int64(len(fields)) {
		c.Failf("%s cannot reach fields %d to %d of %s, whose length is %d", name, from, to, list.Describe(), len(fields))
	}
	return value.Multifield(splice(c, fields, int(from-1), int(to), flatten(c, others)))
}

func insert(c *eval.Context, args []value.Value) value.Value {
	fields, place := args[0].Items(), toInt(args[1])
	if place < 1 {
		c.Failf("insert$ counts fields from 1, but got %d", place)
	}
	i := int(min(place-1, int64(len(fields))))
	return value.Multifield(splice(c, fields, i, i, flatten(c, args[2:])))
}

// findAny returns the leftmost place, from an index on, of any of the wanted values or sequences.
func findAny(c *eval.Context, name string, fields, wanted []value.Value, from int) (start, end int) {
	for start = from; start < len(fields); start++ {
		for i := range wanted {
			sequence := fieldsOf(wanted, i)
			if len(sequence) == 0 {
				c.Failf("%s cannot look for an empty multifield", name)
			}
			c.Tick()
			if end = start + len(sequence); end <= len(fields) && find(c, fields[:end], sequence, start) == start {
				return start, end
			}
		}
	}
	return -1, -1
}

// deleteMembers looks again after each deletion, since that can bring a sequence together.
func deleteMembers(c *eval.Context, args []value.Value) value.Value {
	fields, longest := args[0].Items(), 1
	for _, wanted := range args[1:] {
		longest = max(longest, len(wanted.Items()))
	}
	for from := 0; ; {
		start, end := findAny(c, "delete-member$", fields, args[1:], from)
		if start < 0 {
			return value.Multifield(fields)
		}
		fields, from = splice(c, fields, start, end, nil), max(0, start-longest+1)
	}
}

func replaceMembers(c *eval.Context, args []value.Value) value.Value {
	fields, replacement := args[0].Items(), flatten(c, args[1:2])
	var result []value.Value
	for from := 0; ; {
		start, end := findAny(c, "replace-member$", fields, args[2:], from)
		if start < 0 {
			return value.Multifield(splice(c, fields, 0, from, result))
		}
		checkFields(c, len(result)+start-from+len(replacement))
		result, from = append(append(result, fields[from:start]...), replacement...), end
	}
}

func isSubset(c *eval.Context, args []value.Value) value.Value {
	fields := args[0].Items()
	for i := range fields {
		if c.Tick(); find(c, args[1].Items(), fields[i:i+1], 0) < 0 {
			return value.False
		}
	}
	return value.True
}

// A valueSet holds values by their hashes.
type valueSet map[uint64][]value.Value

func (s valueSet) has(v value.Value) bool { return slices.ContainsFunc(s[v.Hash()], v.Equal) }

// add reports whether v is new.
func (s valueSet) add(c *eval.Context, v value.Value) bool {
	if c.Tick(); s.has(v) {
		return false
	}
	s[v.Hash()] = append(s[v.Hash()], v)
	return true
}

// distinct removes, in place, every field that equals an earlier one.
func distinct(c *eval.Context, fields []value.Value) []value.Value {
	seen := valueSet{}
	return slices.DeleteFunc(fields, func(v value.Value) bool { return !seen.add(c, v) })
}

// sieve defines a function that keeps those fields of its first argument that are in all, or in none, of the others.
func sieve(name string, least int, inAll bool) *eval.Builtin {
	return define(name, takes(least, many, multifield).gives(multifield), func(c *eval.Context, args []value.Value) value.Value {
		if len(args) == 0 {
			return value.Empty
		}
		fields := distinct(c, flatten(c, args[:1]))
		for _, other := range args[1:] {
			set := valueSet{}
			for _, v := range other.Items() {
				set.add(c, v)
			}
			spend(c, len(fields))
			fields = slices.DeleteFunc(fields, func(v value.Value) bool { return set.has(v) != inAll })
		}
		return value.Multifield(fields)
	})
}
