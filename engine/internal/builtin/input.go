package builtin

import (
	"strings"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/lang/sexp"
	"github.com/retescope/retescope/engine/internal/value"
)

var (
	endOfFile = value.Symbol("EOF")
	readError = value.String("*** READ ERROR ***")
)

func (s *session) input() []*eval.Builtin {
	source := takes(0, 1, logicalName)
	return []*eval.Builtin{
		define("read", source, s.read),
		define("read-number", source, func(c *eval.Context, args []value.Value) value.Value {
			if v := s.read(c, args); v.IsNumber() || v.Equal(endOfFile) {
				return v
			}
			return readError
		}),
		define("readline", source.gives(str|symbol), s.readLine),
		define("get-char", source.gives(integer), func(c *eval.Context, args []value.Value) value.Value {
			unread := s.unread(c, args)
			if *unread == "" {
				return value.Int(-1)
			}
			b := (*unread)[0]
			*unread = (*unread)[1:]
			return value.Int(int64(b))
		}),
	}
}

// unread returns what is left to read under the logical name in args, or else on the
// console, where it asks for a line if it has none. That is empty only at the end of input.
func (s *session) unread(c *eval.Context, args []value.Value) *string {
	if len(args) > 0 {
		name := args[0].Display()
		if f := s.files[name]; f != nil {
			return &f.unread
		}
		if _, ok := consoleNames[name]; !ok {
			failUnopened(c, name)
		}
	}
	if s.console == "" {
		if line, ok := s.m.ReadLine(); ok {
			s.console = line + "\n"
		}
	}
	return &s.console
}

// read takes one token from a file. From the console it takes the first line that
// has a token, and drops the rest of that line.
func (s *session) read(c *eval.Context, args []value.Value) value.Value {
	for {
		unread := s.unread(c, args)
		if *unread == "" {
			return endOfFile
		}
		scanner := sexp.Scanner{Text: *unread}
		if unread == &s.console {
			scanner.Text = strings.TrimSuffix(*unread, "\n")
		}
		v, ok := nextField(c, &scanner)
		if *unread = scanner.Text[scanner.Offset:]; unread == &s.console {
			*unread = ""
		}
		if ok {
			return v
		}
	}
}

func (s *session) readLine(c *eval.Context, args []value.Value) value.Value {
	unread := s.unread(c, args)
	if *unread == "" {
		return endOfFile
	}
	var line string
	line, *unread, _ = strings.Cut(*unread, "\n")
	spend(c, len(line))
	return value.String(line)
}
