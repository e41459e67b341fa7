package debug_test

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/examples"
	"github.com/retescope/retescope/trace"
)

// A user works with a session on a file of their own, and fails the test on any error.
type user struct {
	*debug.Session
	t    rapid.TB
	ctx  context.Context
	path string
}

func open(tb testing.TB, name, text string) *user { return openWith(tb, engine.Options{}, name, text) }

func openWith(tb testing.TB, options engine.Options, name, text string) *user {
	tb.Helper()
	// The deadline only turns a hang into a failure.
	ctx, cancel := context.WithTimeout(tb.Context(), 10*time.Minute)
	u := &user{t: tb, ctx: ctx, path: filepath.Join(tb.TempDir(), name)}
	u.save(strings.ReplaceAll(text, "$DIR", filepath.Dir(u.path)))
	u.Session = debug.Open(options, u.path)
	tb.Cleanup(func() { cancel(); u.Close() })
	return u
}

func example(tb testing.TB, name string) string {
	tb.Helper()
	text, err := fs.ReadFile(examples.FS(), name)
	if err != nil {
		tb.Fatal(err)
	}
	return string(text)
}

func fibonacci(tb testing.TB, n int) string {
	return strings.ReplaceAll(example(tb, "fibonacci.rete"), "fib(200, -1)", fmt.Sprintf("fib(%d, -1)", n))
}

func (u *user) do(err error) {
	u.t.Helper()
	if err != nil {
		u.t.Fatal(err)
	}
}

func (u *user) save(text string) { u.do(os.WriteFile(u.path, []byte(text), 0o600)) }

func (u *user) edit(mode debug.Mode, old, replacement string) error {
	u.t.Helper()
	text, err := os.ReadFile(u.path)
	if u.do(err); !strings.Contains(string(text), old) {
		u.t.Fatalf("the file has no %q", old)
	}
	u.save(strings.Replace(string(text), old, replacement, 1))
	return u.Reload(u.ctx, mode)
}

func (u *user) expect(what, got, want string) {
	u.t.Helper()
	if got != want {
		u.t.Errorf("%s:\n got %s\nwant %s", what, got, want)
	}
}

func (u *user) refused(err error, want string) {
	u.t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		u.t.Fatalf("got the error %v, want one with %q", err, want)
	}
}

func all[T any](list debug.List[T]) []T {
	elements := make([]T, list.Len())
	for i := range elements {
		elements[i] = list.At(i)
	}
	return elements
}

func joined[T any](elements []T, text func(T) string) string {
	var texts []string
	for _, e := range elements {
		if s := text(e); s != "" {
			texts = append(texts, s)
		}
	}
	return strings.Join(texts, "; ")
}

func (u *user) factsWith(filter string) debug.Table {
	table, err := u.Facts(u.ctx, filter)
	u.do(err)
	return table
}

func (u *user) facts() string {
	return joined(all(u.factsWith("").Rows), func(r debug.Row) string {
		if r.Mark == debug.Went || r.Facts[0].ID == 0 {
			return ""
		}
		return r.Facts[0].Text
	})
}

func (u *user) activations() []debug.Activation {
	agenda, err := u.Agenda(u.ctx)
	u.do(err)
	return all(agenda.Activations)
}

func (u *user) agenda() string {
	return joined(u.activations(), func(a debug.Activation) string {
		return strings.TrimSpace(a.Name + " " + strings.ReplaceAll(joined(a.Facts, func(f debug.Fact) string { return f.Text }), ";", ""))
	})
}

func (u *user) console() string {
	return joined(all(u.Console()), func(l debug.Line) string { return [...]string{"", "!", ">"}[l.Channel] + l.Text })
}

// rows shows a table as "+1 a (blocked)": the mark, the cells and the note of each row.
func rows(t debug.Table) string {
	return joined(all(t.Rows), func(r debug.Row) string {
		text := [...]string{"", "+", "-"}[r.Mark] + strings.Join(r.Cells, " ")
		if r.Note != "" {
			text += " (" + r.Note + ")"
		}
		return text
	})
}

func (u *user) node(kind trace.NodeKind, label string) trace.NodeID {
	u.t.Helper()
	for _, n := range u.Network().Nodes {
		if n.Kind == kind && n.Label == label {
			return n.ID
		}
	}
	u.t.Fatalf("there is no %v %q", kind, label)
	return 0
}

func (u *user) labels(ids []trace.NodeID) string {
	return joined(ids, func(id trace.NodeID) string {
		n := u.Network().Node(id)
		return strings.TrimSpace(n.Kind.String() + " " + n.Label)
	})
}

// until steps forward to the first narration that contains a text.
func (u *user) until(text string) debug.Moment {
	u.t.Helper()
	for {
		if m := u.Moment(); strings.Contains(m.Narration.String(), text) {
			return m
		}
		if status := u.Status(); status.AtEnd || status.Asking {
			u.t.Fatalf("no step says %q", text)
		}
		u.do(u.Forward(u.ctx, debug.ByToken))
	}
}

// everything is all that the session shows of the cursor's state.
func (u *user) everything() string {
	status := u.Status()
	text := fmt.Sprintln(status.Step, status.Cycle, status.Phase, u.Moment(), u.Counts(), u.Rules(), u.Globals(),
		all(u.factsWith("").Rows), u.activations(), u.console())
	for _, n := range u.Network().Nodes {
		for _, table := range u.Memories(n.ID) {
			text += fmt.Sprintln(table.Title, table.Columns, table.Size, all(table.Rows))
		}
	}
	return text
}
