package debug_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"pgregory.net/rapid"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/engine/internal/generate"
	"github.com/retescope/retescope/trace"
)

func TestRandomSessions(t *testing.T) {
	for _, language := range []*generate.Language{generate.Rete, generate.LogicalCLIPS} {
		t.Run(language.Extension, func(t *testing.T) {
			folder := t.TempDir()
			rapid.Check(t, func(r *rapid.T) {
				p, name := language.Program(r), "a"+language.Extension
				files := fstest.MapFS{name: {Data: []byte(p.String())}}
				strategy := rapid.SampledFrom([]string{"fifo", "depth", "lex"}).Draw(r, "strategy")
				options := rapid.SampledFrom(append(make([]engine.Options, len(variants)), variants...)).Draw(r, "matcher")
				options.MaxCycles, options.MaxTokens, options.Strategy = 8, 300, strategy
				u := &user{t: r, ctx: t.Context(), Session: debug.OpenFS(options, files, name)}
				defer u.Close()
				for range 3 {
					u.do(u.SeekCycle(u.ctx, rapid.IntRange(0, 6).Draw(r, "cycle")))
					var err error
					if rapid.Bool().Draw(r, "edit") {
						i := rapid.IntRange(0, len(p.Rules)-1).Draw(r, "rule")
						p.Rules[i] = language.Rule(r, generate.RuleName(p.Rules[i]))
						files[name].Data = []byte(p.String())
						err = u.Reload(u.ctx, debug.KeepFacts)
					} else {
						err = u.Assert(u.ctx, language.Fact(r))
					}
					if err != nil || len(u.Problems()) > 0 && u.Problems()[0].Step > 0 {
						r.Skip("too many tokens, or logical conditions that the matcher refuses")
					}
				}
				u.walk()

				path := filepath.Join(folder, "run.rtrace")
				u.do(u.Save(u.ctx, path))
				recorded := debug.Open(engine.Options{}, path)
				defer recorded.Close()
				if got, want := recorded.Status().Steps, u.Status().Steps; got != want || len(recorded.Problems()) > len(u.Problems()) {
					r.Fatalf("the recording has %d of %d steps, and the problems %v", got, want, recorded.Problems())
				}
			})
		})
	}
}

// walk goes through a run, and checks that what is shown at each step hangs together.
func (u *user) walk() {
	u.do(u.Seek(u.ctx, 0))
	for !u.Status().AtEnd && u.Status().Step < 400 {
		waiting := u.activations()
		u.do(u.Forward(u.ctx, debug.ByToken))
		m := u.Moment()
		text := m.Narration.String()
		if m.Kind == trace.Fire && slices.ContainsFunc(u.activations(), func(a debug.Activation) bool { return a.Step == waiting[0].Step }) {
			u.t.Fatalf("step %d: %+v was first in the conflict set, but: %s", m.Step, waiting[0], text)
		}
		// These are what is said where the sandbox cannot confirm the log.
		if u.Entry(m.Step).Text == "" || strings.Contains(text, "It is tried with") || strings.Contains(text, "A fact in the right memory") {
			u.t.Fatalf("step %d: %s", m.Step, text)
		}
		count, tables := u.Counts()[m.Edge.To], u.Memories(m.Edge.To)
		for _, table := range tables {
			if held := slices.DeleteFunc(all(table.Rows), func(r debug.Row) bool { return r.Mark == debug.Went }); len(held) != table.Size {
				u.t.Fatalf("step %d: the %s has %d rows, and the size %d", m.Step, table.Title, len(held), table.Size)
			}
		}
		if count = (debug.Count{Left: max(count.Left, 0), Right: max(count.Right, 0), Out: max(count.Out, 0)}); len(tables) == 3 && count != (debug.Count{Left: tables[0].Size, Right: tables[1].Size, Out: tables[2].Size}) {
			u.t.Fatalf("step %d: the counts are %+v, for the tables %+v", m.Step, count, tables)
		}
		u.Rules()
	}
}
