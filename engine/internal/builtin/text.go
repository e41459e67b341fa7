package builtin

import (
	"strings"
	"unicode/utf8"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/lang/sexp"
	"github.com/retescope/retescope/engine/internal/value"
)

func texts() []*eval.Builtin {
	return []*eval.Builtin{
		concatenation("str-cat", str, value.String),
		concatenation("sym-cat", symbol, value.Symbol),
		define("str-length", takes(1, 1, lexeme).gives(integer), func(c *eval.Context, args []value.Value) value.Value {
			return count(characters(c, args[0].Text()))
		}),
		define("sub-string", takes(3, 3, whole, whole, lexeme).gives(str), substring),
		define("str-index", takes(2, 2, lexeme).gives(integer|boolean), textIndex),
		define("str-compare", takes(2, 3, lexeme, lexeme, whole).gives(integer), compareTexts),
		define("str-replace", takes(3, 3, lexeme).gives(lexeme), replaceText),
		caseChange("upcase", 'a', 'A'),
		caseChange("lowcase", 'A', 'a'),
		define("implode$", takes(1, 1, multifield).gives(str), func(c *eval.Context, args []value.Value) value.Value {
			return value.String(string(appendFields(c, nil, args[0].Items(), appendEscaped)))
		}),
		define("string-to-field", takes(1, 1, lexeme), func(c *eval.Context, args []value.Value) value.Value {
			if v, ok := nextField(c, &sexp.Scanner{Text: args[0].Text()}); ok {
				return v
			}
			return endOfFile
		}),
		define("explode$", takes(1, 1, lexeme).gives(multifield), explode),
		define("symbol-to-instance-name", takes(1, 1, symbol).gives(value.InstanceNames), func(_ *eval.Context, args []value.Value) value.Value {
			return value.InstanceName(args[0].Text())
		}),
		define("instance-name-to-symbol", takes(1, 1, value.InstanceNames|symbol).gives(symbol), func(_ *eval.Context, args []value.Value) value.Value {
			return value.Symbol(args[0].Text())
		}),
	}
}

func concatenation(name string, result value.Kinds, wrap func(string) value.Value) *eval.Builtin {
	return define(name, takes(1, many, lexeme|number).gives(result), func(c *eval.Context, args []value.Value) value.Value {
		return wrap(concatenate(c, args))
	})
}

func concatenate(c *eval.Context, args []value.Value) string {
	var room [64]byte
	text := room[:0]
	for _, arg := range args {
		if arg.IsNumber() {
			text = arg.Append(text)
		} else {
			text = append(text, arg.Text()...)
		}
		checkText(c, len(text))
	}
	spend(c, len(text))
	return string(text)
}

func characters(c *eval.Context, text string) int {
	spend(c, len(text))
	return utf8.RuneCountInString(text)
}

// offset returns where text goes on after n characters.
func offset(c *eval.Context, text string, n int64) int {
	for i := range text {
		if n <= 0 {
			spend(c, i)
			return i
		}
		n--
	}
	spend(c, len(text))
	return len(text)
}

func substring(c *eval.Context, args []value.Value) value.Value {
	text := args[2].Text()
	text = text[:offset(c, text, toInt(args[1]))]
	return value.String(text[offset(c, text, max(1, toInt(args[0]))-1):])
}

func textIndex(c *eval.Context, args []value.Value) value.Value {
	part, text := args[0].Text(), args[1].Text()
	i := strings.Index(text, part)
	if part == "" {
		i = len(text)
	}
	if i < 0 {
		spend(c, len(text))
		return value.False
	}
	return count(characters(c, text[:i]) + 1)
}

// compareTexts goes by bytes, as CLIPS does. A negative length is none.
func compareTexts(c *eval.Context, args []value.Value) value.Value {
	a, b := args[0].Text(), args[1].Text()
	if len(args) == 3 && toInt(args[2]) >= 0 {
		n := toInt(args[2])
		a, b = a[:min(n, int64(len(a)))], b[:min(n, int64(len(b)))]
	}
	spend(c, len(a))
	return count(strings.Compare(a, b))
}

// sameKind returns text as the kind of lexeme that v is.
func sameKind(v value.Value, text string) value.Value {
	switch v.Kind() {
	case value.KindString:
		return value.String(text)
	case value.KindInstanceName:
		return value.InstanceName(text)
	default:
		return value.Symbol(text)
	}
}

func replaceText(c *eval.Context, args []value.Value) value.Value {
	text, old, other := args[0].Text(), args[1].Text(), args[2].Text()
	if old == "" {
		return args[0]
	}
	size := int64(len(text)) + int64(strings.Count(text, old))*int64(len(other)-len(old))
	checkText(c, int(min(size, maxText+1)))
	spend(c, len(text)+int(size))
	return sameKind(args[0], strings.ReplaceAll(text, old, other))
}

// caseChange defines a function that, as in CLIPS, changes only the letters of ASCII.
func caseChange(name string, from, to byte) *eval.Builtin {
	return define(name, takes(1, 1, lexeme).gives(lexeme), func(c *eval.Context, args []value.Value) value.Value {
		text := []byte(args[0].Text())
		spend(c, len(text))
		for i, b := range text {
			if b-from < 26 {
				text[i] = b - from + to
			}
		}
		return sameKind(args[0], string(text))
	})
}

// appendFields appends fields with spaces between them, within the limit on texts.
func appendFields(c *eval.Context, buf []byte, fields []value.Value, appendOne func(value.Value, []byte) []byte) []byte {
	for i, v := range fields {
		if i > 0 {
			buf = append(buf, ' ')
		}
		buf = appendOne(v, buf)
		checkText(c, len(buf))
	}
	spend(c, len(buf))
	return buf
}

var escapes = strings.NewReplacer(`"`, `\"`, `\`, `\\`)

// appendEscaped appends v so that it can be read back.
func appendEscaped(v value.Value, buf []byte) []byte {
	if v.Kind() == value.KindString {
		return append(append(append(buf, '"'), escapes.Replace(v.Text())...), '"')
	}
	return v.Append(buf)
}

// nextField returns the next token as a value. What is no constant becomes a string.
func nextField(c *eval.Context, scanner *sexp.Scanner) (v value.Value, ok bool) {
	from := scanner.Offset
	token := scanner.Next()
	spend(c, workPerTick+scanner.Offset-from)
	if token.Kind.IsConstant() || token.Kind == sexp.OpenString {
		return token.Value(), true
	}
	return value.String(scanner.Text[token.Start:token.End]), token.Kind != sexp.End
}

func explode(c *eval.Context, args []value.Value) value.Value {
	var fields []value.Value
	for scanner := (sexp.Scanner{Text: args[0].Text()}); ; {
		v, ok := nextField(c, &scanner)
		if !ok {
			return value.Multifield(fields)
		}
		fields = append(fields, v)
		checkFields(c, len(fields))
	}
}
