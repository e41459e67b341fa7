package builtin

import (
	"strconv"
	"strings"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/value"
)

func (s *session) miscellany() []*eval.Builtin {
	return []*eval.Builtin{
		query("gensym", symbol, s.gensym),
		define("gensym*", takes(0, 0).gives(symbol), s.freshSymbol),
		define("setgen", takes(1, 1, whole).gives(integer), func(c *eval.Context, args []value.Value) value.Value {
			if toInt(args[0]) < 1 {
				c.Failf("setgen needs a number of at least 1, but got %s", args[0])
			}
			s.nextSymbol, s.symbolsSetBack = toInt(args[0]), true
			return value.Int(s.nextSymbol)
		}),
		define("random", takes(0, 2, whole).gives(integer), s.random),
		command("seed", takes(1, 1, whole), func(_ *eval.Context, args []value.Value) { s.m.Seed(uint32(toInt(args[0]))) }),
		query("time", float, func() value.Value { return value.Float(s.m.Now()) }),
		defineLazy("timer", takes(0, many).gives(float), func(c *eval.Context, args []eval.Code) value.Value {
			start := s.m.Now()
			for _, arg := range args {
				arg(c)
			}
			return value.Float(s.m.Now() - start)
		}),
		// A run must not depend on where it takes place. Debian's CLIPS says the same.
		query("operating-system", symbol, func() value.Value { return value.Symbol("UNKNOWN") }),
		define("set-locale", takes(0, 1, lexeme).gives(str|boolean), func(_ *eval.Context, args []value.Value) value.Value {
			if len(args) == 0 || args[0].Text() == "" || args[0].Text() == "C" {
				return value.String("C")
			}
			return value.False
		}),
		action("void", func() {}),
	}
}

func (s *session) gensym() value.Value {
	s.nextSymbol++
	return value.Symbol("gen" + strconv.FormatInt(s.nextSymbol-1, 10))
}

// freshSymbol is gensym*. CLIPS skips the symbols that exist anywhere. Here that means
// those in facts and globals, which are looked through once at first and after each setgen.
func (s *session) freshSymbol(c *eval.Context, _ []value.Value) value.Value {
	if s.taken == nil || s.symbolsSetBack {
		s.taken, s.symbolsSetBack = map[string]bool{}, false
		for f := range s.m.Store.All() {
			s.noteSymbols(c, f.Slots)
		}
		for g := range s.m.Globals.All() {
			s.noteSymbols(c, []value.Value{g.Value})
		}
	}
	for {
		if v := s.gensym(); !s.taken[v.Text()] {
			return v
		}
	}
}

func (s *session) noteSymbols(c *eval.Context, values []value.Value) {
	spend(c, workPerTick+len(values))
	for _, v := range values {
		if v.Kind() == value.KindMultifield {
			s.noteSymbols(c, v.Items())
		} else if v.Kind() == value.KindSymbol && strings.HasPrefix(v.Text(), "gen") {
			s.taken[v.Text()] = true
		}
	}
}

func (s *session) random(_ *eval.Context, args []value.Value) value.Value {
	n := s.m.Random()
	switch {
	case len(args) == 1:
		s.m.Print("[MISCFUN2] Function random expected either 0 or 2 arguments\n")
	case len(args) == 2 && toInt(args[1]) < toInt(args[0]):
		s.m.Print("[MISCFUN3] Function random expected argument #1 to be less than argument #2\n")
	case len(args) == 2:
		// The size overflows only where it is larger than any n.
		if size := toInt(args[1]) - toInt(args[0]) + 1; size > 0 {
			n %= size
		}
		n += toInt(args[0])
	}
	return value.Int(n)
}
