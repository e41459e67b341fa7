package builtin

import (
	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/trace"
)

// logicalName is what can name the console or a file.
const logicalName = lexeme | number

// consoleNames are the logical names that are always open. CLIPS 6.30 sends its
// errors to standard output too; the last two are those of 6.4.
var consoleNames = map[string]trace.Channel{
	"t": trace.Stdout, "T": trace.Stdout, "stdout": trace.Stdout, "stdin": trace.Stdout,
	"wclips": trace.Stdout, "wdialog": trace.Stdout, "wdisplay": trace.Stdout,
	"werror": trace.Stdout, "wtrace": trace.Stdout, "wwarning": trace.Stdout,
	"stderr": trace.Stderr, "stdwrn": trace.Stderr,
}

// controls are the symbols that printout turns into characters.
var controls = map[string]string{"crlf": "\n", "tab": "\t", "vtab": "\v", "ff": "\f"}

func (s *session) output() []*eval.Builtin {
	return []*eval.Builtin{
		defineLazy("printout", takes(1, many, logicalName, anything).gives(nothing), func(c *eval.Context, args []eval.Code) value.Value {
			return s.printAll(c, args[0](c).Display(), args[1:])
		}),
		defineLazy("print", takes(0, many).gives(nothing), func(c *eval.Context, args []eval.Code) value.Value {
			return s.printAll(c, "t", args)
		}),
		defineLazy("println", takes(0, many).gives(nothing), func(c *eval.Context, args []eval.Code) value.Value {
			s.printAll(c, "t", args)
			s.m.Print("\n")
			return void
		}),
		define("format", takes(2, many, logicalName, str, anything).gives(str), func(c *eval.Context, args []value.Value) value.Value {
			text := format(c, args[1].Text(), args[2:])
			s.write(c, args[0].Display(), text)
			return value.String(text)
		}),
		command("put-char", takes(1, 2, logicalName, whole), func(c *eval.Context, args []value.Value) {
			name, code := "t", args[len(args)-1]
			if len(args) == 2 {
				name = args[0].Display()
			}
			if !code.IsNumber() {
				c.Failf("put-char needs the code of a character, but got %s", code.Describe())
			}
			s.write(c, name, string([]byte{byte(toInt(code))}))
		}),
		// Nothing is ever held back, so there is nothing to flush.
		define("flush", takes(0, 1, logicalName).gives(boolean), func(*eval.Context, []value.Value) value.Value { return value.True }),
	}
}

// printAll prints each argument before it evaluates the next, which may ask a question.
// As in CLIPS, what is printed to nil is not even evaluated.
func (s *session) printAll(c *eval.Context, name string, args []eval.Code) value.Value {
	if name == "nil" {
		return void
	}
	for _, arg := range args {
		s.write(c, name, printed(c, arg(c)))
	}
	return void
}

// printed returns what printout prints for v.
func printed(c *eval.Context, v value.Value) string {
	if v.Kind() == value.KindMultifield {
		return written(c, v)
	}
	if control, ok := controls[v.Text()]; ok && v.Kind() == value.KindSymbol {
		return control
	}
	return v.Display()
}

// written is v.String within the limit on texts.
func written(c *eval.Context, v value.Value) string {
	if v.Kind() == value.KindMultifield {
		return "(" + string(appendFields(c, nil, v.Items(), value.Value.Append)) + ")"
	}
	return v.String()
}

// write sends text to a logical name.
func (s *session) write(c *eval.Context, name, text string) {
	spend(c, len(text))
	if f := s.files[name]; f != nil {
		s.writeFile(c, f, text)
	} else if channel, ok := consoleNames[name]; !ok && name != "nil" {
		failUnopened(c, name)
	} else if ok && name != "stdin" {
		s.m.Write(channel, text)
	}
}

func failUnopened(c *eval.Context, name string) {
	c.Failf("no file is open under the name %.60s; the console is called t", name)
}
