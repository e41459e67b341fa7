package builtin

import (
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/lang/sexp"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
)

// evaluation returns the functions that turn names and texts into calls and definitions.
func (s *session) evaluation() []*eval.Builtin {
	return []*eval.Builtin{
		define("funcall", takes(1, many, lexeme, anything), func(c *eval.Context, args []value.Value) value.Value {
			return s.function(c, args[0].Text())(args[1:])
		}),
		define("sort", takes(1, many, lexeme, anything).gives(multifield), s.sort),
		define("eval", takes(1, 1, lexeme), s.eval),
		define("build", takes(1, 1, lexeme).gives(boolean), s.build),
		define("check-syntax", takes(1, 1, str).gives(symbol|multifield), s.checkSyntax),
		s.loader("load", false), s.loader("load*", false), s.loader("batch", true), s.loader("batch*", true),
	}
}

// function returns the means to call the program's or the built-in function with a name.
func (s *session) function(c *eval.Context, name string) func(args []value.Value) value.Value {
	def, b := lookUp(s, &s.m.Functions, name, always), c.Builtin(name)
	if def == nil && b == nil {
		c.Failf("there is no function %.60s that can be called by its name", name)
	}
	return func(args []value.Value) (result value.Value) {
		if def != nil {
			return c.Apply(def, args)
		}
		c.Nest(func() { result = c.Call(b, args) })
		return result
	}
}

func (s *session) sort(c *eval.Context, args []value.Value) value.Value {
	call, fields := s.function(c, args[0].Text()), flatten(c, args[1:])
	pair := make([]value.Value, 2)
	mergeSort(fields, make([]value.Value, len(fields)), func(x, y value.Value) bool {
		pair[0], pair[1] = x, y
		return !call(pair).IsFalse()
	})
	return value.Multifield(fields)
}

// mergeSort asks the questions that CLIPS asks, in its order. A program's comparison may
// print, or be no ordering at all, and then another algorithm would give another result.
func mergeSort(fields, spare []value.Value, swap func(x, y value.Value) bool) {
	if len(fields) < 2 {
		return
	}
	middle := (len(fields) + 1) / 2
	left, right := fields[:middle], fields[middle:]
	mergeSort(left, spare, swap)
	mergeSort(right, spare, swap)
	merged := spare[:0]
	for len(left) > 0 && len(right) > 0 {
		if swap(left[0], right[0]) {
			merged, right = append(merged, right[0]), right[1:]
		} else {
			merged, left = append(merged, left[0]), left[1:]
		}
	}
	copy(fields, append(append(merged, left...), right...))
}

func firstError(diagnostics source.Diagnostics) (source.Diagnostic, bool) {
	i := slices.IndexFunc(diagnostics, func(d source.Diagnostic) bool { return d.Severity == source.Error })
	if i < 0 {
		return source.Diagnostic{}, false
	}
	return diagnostics[i], true
}

// insist fails with the first error, if there is one.
func insist(diagnostics source.Diagnostics, context string) {
	if d, failed := firstError(diagnostics); failed {
		eval.FailAt(d.Span, "%s%s", context, d.Message)
	}
}

func (s *session) eval(c *eval.Context, args []value.Value) (result value.Value) {
	spend(c, len(args[0].Text())*workPerTick)
	e, diagnostics := s.m.Reader().Expr(args[0].Text(), s.m.CurrentModule().Name, c.At())
	insist(diagnostics, "in the text given to eval: ")
	c.Nest(func() { result = c.Eval(e, nil) })
	return result
}

// maxSourceBytes bounds the text that a run adds to its sources, all of which is kept.
const maxSourceBytes = source.DefaultMaxSize

func (s *session) countSource(c *eval.Context, text string) {
	const overhead = 256 // of a source file and its definitions
	if s.sourceBytes += overhead + len(text); s.sourceBytes > maxSourceBytes {
		c.Failf("this run has built and loaded more than %d MB of text; does it do so without end?", maxSourceBytes>>20)
	}
	spend(c, (overhead+len(text))*workPerTick)
}

// firstForm returns a text up to the end of its first form, after which CLIPS reads no further.
func firstForm(text string) string {
	scanner := sexp.Scanner{Text: text}
	for depth := 0; ; {
		switch scanner.Next().Kind {
		case sexp.Open:
			depth++
		case sexp.Close:
			depth--
		case sexp.End:
			return text
		default:
		}
		if depth <= 0 {
			return text[:scanner.Offset]
		}
	}
}

// isConstruct reports whether a text starts like a definition.
func isConstruct(text string) bool {
	scanner := sexp.Scanner{Text: text}
	open, keyword := scanner.Next(), scanner.Next().Text
	return open.Kind == sexp.Open && strings.HasPrefix(keyword, "def") && !strings.Contains(keyword, "-")
}

// build returns FALSE for a faulty definition, since programs test for that.
func (s *session) build(c *eval.Context, args []value.Value) value.Value {
	s.countSource(c, args[0].Text())
	text := firstForm(args[0].Text())
	if !isConstruct(text) {
		return value.False
	}
	items, diagnostics := s.m.Reader().Items(s.m.Program.Sources.Add("build", "", text), s.m.CurrentModule().Name)
	if d, failed := firstError(diagnostics); failed {
		s.warn(d)
		return value.False
	}
	return value.Bool(s.perform(c, items, false) > 0)
}

// checkSyntax returns FALSE for a sound form, and otherwise its first error and its first warning.
func (s *session) checkSyntax(c *eval.Context, args []value.Value) value.Value {
	text := args[0].Text()
	spend(c, len(text)*workPerTick)
	form := firstForm(text)
	if first := (&sexp.Scanner{Text: text}).Next(); first.Kind != sexp.Open {
		return value.Symbol("MISSING-LEFT-PARENTHESIS")
	}
	// A reader takes back all of a text that has an error, so one is added to keep it from defining anything.
	_, diagnostics := s.m.Reader().Items(new(source.Set).Add("", "", form+"\n()"), s.m.CurrentModule().Name)
	messages := []value.Value{source.Error: value.False, source.Warning: value.False}
	for _, d := range slices.Backward(diagnostics) {
		if d.Severity != source.Note && int(d.Span.Start) < len(form) {
			messages[d.Severity] = value.String(d.Message)
		}
	}
	switch next := (&sexp.Scanner{Text: text, Offset: len(form)}).Next(); {
	case !messages[source.Error].IsFalse():
	case next.Kind != sexp.End:
		return value.Symbol("EXTRANEOUS-INPUT-AFTER-LAST-PARENTHESIS")
	case messages[source.Warning].IsFalse():
		return value.False
	}
	return value.Multifield(messages)
}

// perform installs definitions, carries out commands if asked to, and counts what it did.
func (s *session) perform(c *eval.Context, items []program.Item, commands bool) (done int) {
	c.Nest(func() {
		for _, item := range items {
			if _, isCommand := item.(*program.Command); commands || !isCommand {
				s.m.Perform(item)
				done++
			}
		}
	})
	return done
}

// loader defines a command that reads a source file. It serves the calls that
// the front end could not replace by the file's content.
func (s *session) loader(name string, commands bool) *eval.Builtin {
	return define(name, takes(1, 1, lexeme).gives(boolean), func(c *eval.Context, args []value.Value) value.Value {
		f := s.openForReading(c, args[0].Text())
		if f == nil {
			return s.cannotOpen(name, args[0])
		}
		if err := f.Close(); err != nil || s.m.Options.Open == nil {
			return s.cannotOpen(name, args[0])
		}
		file, diagnostics := s.m.Options.Open(f.Name(), c.At())
		insist(diagnostics, "")
		s.countSource(c, file.Text)
		items, diagnostics := s.m.Reader().Items(file, s.m.CurrentModule().Name)
		insist(diagnostics, "")
		s.perform(c, items, commands)
		return value.True
	})
}
