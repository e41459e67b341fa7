package library

import (
	"slices"
	"strconv"
	"strings"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
)

func (s *session) line(text string) {
	s.m.FreshLine()
	s.m.Print(text + "\n")
}

func (s *session) run(_ *eval.Context, args []value.Value) {
	limit := machine.NoLimit
	if len(args) > 0 {
		limit = int(args[0].Int())
	}
	s.m.Run(limit)
	s.m.FreshLine()
}

func (s *session) strategy(_ *eval.Context, args []value.Value) {
	if len(args) == 0 {
		s.line(s.m.Order().Strategy.String())
	} else {
		s.m.SetStrategy(program.Strategy(args[0].Int()))
	}
}

// watchLevels has what each level from 1 shows besides those below it.
var watchLevels = [...]machine.Topic{machine.WatchRules, machine.WatchFacts, machine.WatchActivations}

// watch turns off only what it has turned on, so that (watch 0) does not undo the --watch flag.
func (s *session) watch(_ *eval.Context, args []value.Value) {
	if len(args) == 0 {
		s.line(strconv.Itoa(s.level))
		return
	}
	s.level = int(args[0].Int())
	for i, topic := range watchLevels {
		if on := i < s.level; on && !s.m.Watching(topic, "") || !on && s.watching[i] {
			s.m.Watch(topic, on)
			s.watching[i] = on
		}
	}
}

func (s *session) list(shown func(*memory.Fact) bool) {
	for f := range s.m.Store.All() {
		if shown(f) {
			s.line(machine.FactLine(f))
		}
	}
}

func (s *session) wm(_ *eval.Context, tags []value.Value) {
	s.list(func(f *memory.Fact) bool {
		return len(tags) == 0 || slices.ContainsFunc(tags, value.Int(int64(f.ID)).Equal)
	})
}

func (s *session) ppwm(c *eval.Context, pattern []value.Value) {
	s.list(func(f *memory.Fact) bool {
		fields, fits := s.fields(f), true
		s.scatter(c, pattern, func(index int, v value.Value) {
			fits = fits && (index < len(fields) && v.Equal(fields[index]) || index >= len(fields) && v.Equal(value.Nil))
		})
		return fits
	})
}

func (s *session) cs(*eval.Context, []value.Value) {
	for _, a := range s.m.Module(program.Main).Agenda.All() {
		s.line(a.String())
	}
}

func (s *session) rule(c *eval.Context, name value.Value) *machine.Rule {
	for r := range s.m.Rules.All() {
		if strings.EqualFold(r.Def.Name, name.Text()) {
			return r
		}
	}
	c.Failf("there is no production %s", name)
	return nil
}

func (s *session) pm(c *eval.Context, names []value.Value) {
	for _, name := range names {
		s.line(s.m.Program.Sources.Text(s.rule(c, name).Def.Span))
	}
}

func (s *session) excise(c *eval.Context, names []value.Value) {
	for _, name := range names {
		s.m.RemoveRule(s.rule(c, name))
	}
}
