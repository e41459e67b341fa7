package builtin

import (
	"io"
	"strings"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/value"
)

// maxOpenFiles is far below what an operating system allows.
const maxOpenFiles = 100

func (s *session) fileFunctions() []*eval.Builtin {
	return []*eval.Builtin{
		define("open", takes(2, 3, lexeme, logicalName, lexeme).gives(boolean), s.open),
		define("close", takes(0, 1, logicalName).gives(boolean), s.close),
		define("remove", takes(1, 1, lexeme).gives(boolean), func(c *eval.Context, args []value.Value) value.Value {
			return value.Bool(s.remove(c, args[0].Text()))
		}),
		define("rename", takes(2, 2, lexeme).gives(boolean), func(c *eval.Context, args []value.Value) value.Value {
			return value.Bool(s.rename(c, args[0].Text(), args[1].Text()))
		}),
		command("system", takes(1, many, lexeme), func(c *eval.Context, args []value.Value) {
			s.system(c, concatenate(c, args))
		}),
		define("dribble-on", takes(1, 1, lexeme).gives(boolean), s.dribbleOn),
		define("dribble-off", takes(0, 0).gives(boolean), func(c *eval.Context, _ []value.Value) value.Value {
			s.dribbleOff(c)
			return value.True
		}),
	}
}

func (s *session) open(c *eval.Context, args []value.Value) value.Value {
	file, name, mode := args[0].Text(), args[1].Display(), "r"
	if len(args) == 3 {
		mode = args[2].Text()
	}
	if _, console := consoleNames[name]; console || s.files[name] != nil {
		c.Failf("the name %.60s is already in use; choose another, or close its file first", name)
	}
	if len(s.files) >= maxOpenFiles {
		c.Failf("more than %d files are open; is a close missing?", maxOpenFiles)
	}
	var f *stream
	switch access, binary := strings.CutSuffix(mode, "b"); access {
	case "r":
		if text, ok := s.readFile(c, file, binary); ok {
			f = &stream{unread: text, size: len(text)}
		}
	case "w", "a":
		f = s.create(c, file, access == "a")
	default:
		c.Failf(`open needs the mode "r", "w", "a", "rb", "wb" or "ab", but got %s`, args[2].Describe())
	}
	if f != nil {
		s.files[name] = f
	}
	return value.Bool(f != nil)
}

func (s *session) close(c *eval.Context, args []value.Value) value.Value {
	closed := false
	for name, f := range s.files {
		if len(args) == 0 || args[0].Display() == name {
			delete(s.files, name)
			f.close(c)
			closed = true
		}
	}
	return value.Bool(closed)
}

// cannotOpen complains as CLIPS does of a missing file, and returns FALSE.
func (s *session) cannotOpen(function string, file value.Value) value.Value {
	s.printf("[ARGACCES2] Function %s was unable to open file %s.\n", function, file.Text())
	return value.False
}

// A dribble stands in for standard output, and copies it to a file.
type dribble struct {
	session *session
	file    *stream
	stdout  io.Writer // may be nil
}

func (d *dribble) Write(text []byte) (int, error) {
	d.session.writeFile(d.session.m.Context, d.file, string(text))
	if d.stdout == nil {
		return len(text), nil
	}
	return d.stdout.Write(text)
}

func (s *session) dribbleOn(c *eval.Context, args []value.Value) value.Value {
	s.dribbleOff(c)
	f := s.create(c, args[0].Text(), false)
	if f == nil {
		return s.cannotOpen("dribble-on", args[0])
	}
	s.dribble = &dribble{s, f, s.m.Options.Stdout}
	s.m.Options.Stdout = s.dribble
	return value.True
}

func (s *session) dribbleOff(c *eval.Context) {
	if d := s.dribble; d != nil {
		s.dribble, s.m.Options.Stdout = nil, d.stdout
		d.file.close(c)
	}
}
