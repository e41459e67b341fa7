package ui

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/internal/settings"
	"github.com/retescope/retescope/ui/internal/sheet"
)

// patience bounds every wait. It is only ever used up by a test that fails.
const patience = 2 * time.Minute

// walk is the Fibonacci program, cut down to the run that the formalisation follows.
const walk = `type fib(number, value)
facts fib(0, 1), fib(1, 1), fib(2, -1)

[GoDown]
if  fib(?n, -1), not fib(?n1, ?v), ?n1 = ?n - 1
add fib(?n1, -1)

[GoUp]
if     fib(?n, -1), fib(?n1, ?v1), fib(?n2, ?v2),
       ?n1 = ?n - 1, ?v1 > 0, ?n2 = ?n - 2, ?v2 > 0, ?v = ?v1 + ?v2
remove fib(?n, -1), fib(?n2, ?v2)
add    fib(?n, ?v)
`

// A loopApp is Fyne's test app with an event loop: the test's goroutine is its UI goroutine.
type loopApp struct {
	fyne.App
	driver loopDriver
}

type loopDriver struct {
	fyne.Driver
	calls chan func()
}

func (a loopApp) Driver() fyne.Driver                 { return a.driver }
func (d loopDriver) DoFromGoroutine(f func(), _ bool) { d.calls <- f }

// sharedApp is made once, since goroutines that outlive a test still read the current app.
var sharedApp = sync.OnceValue(func() loopApp {
	inner := test.NewApp()
	app := loopApp{inner, loopDriver{inner.Driver(), make(chan func(), 4096)}}
	fyne.SetCurrentApp(app)
	return app
})

// A user works a window as a person would.
type user struct {
	*window
	t   testing.TB
	dir string
}

func newUser(tb testing.TB) *user {
	dir := tb.TempDir()
	prefs, err := settings.Load(filepath.Join(dir, "config", "settings.json"))
	if err != nil {
		tb.Fatal(err)
	}
	u := &user{newWindow(sharedApp(), prefs, engine.Options{}), tb, dir}
	u.furnish(program{})
	tb.Cleanup(u.frame.Close)
	return u
}

// opening returns a user who has opened a file with the given text.
func opening(tb testing.TB, name, text string) *user {
	u := newUser(tb)
	u.open(program{files: []string{u.save(name, text)}})
	u.settle()
	return u
}

func (u *user) save(name, text string) string { return save(u.t, filepath.Join(u.dir, name), text) }

// save writes a file as careful editors do, by renaming another over it.
func save(tb testing.TB, path, text string) string {
	tb.Helper()
	if err := os.WriteFile(path+"~", []byte(text), 0o600); err != nil {
		tb.Fatal(err)
	}
	if err := os.Rename(path+"~", path); err != nil {
		tb.Fatal(err)
	}
	return path
}

// await runs the event loop until a condition holds.
func (u *user) await(what string, holds func() bool) {
	u.t.Helper()
	timeout := time.After(patience)
	for !holds() {
		select {
		case f := <-sharedApp().driver.calls:
			f()
		case <-timeout:
			u.t.Fatalf("gave up waiting for %s; the narration is %q", what, u.narration.text)
		}
	}
}

// settle waits until the window shows the outcome of all that was asked of it.
func (u *user) settle() {
	u.t.Helper()
	u.await("the window to settle", func() bool {
		return u.runner != nil && u.runner.cancel == nil && !u.runner.looking && u.player.gait == paused
	})
}

// strike sends a key where the desktop driver would, without waiting.
func (u *user) strike(name fyne.KeyName) {
	if focused := u.frame.Canvas().Focused(); focused != nil {
		focused.TypedKey(&fyne.KeyEvent{Name: name})
	} else {
		u.frame.Canvas().OnTypedKey()(&fyne.KeyEvent{Name: name})
	}
}

func (u *user) press(keys ...fyne.KeyName) {
	u.t.Helper()
	for _, name := range keys {
		u.strike(name)
		u.settle()
	}
}

// enter types a line into whatever has the focus.
func (u *user) enter(text string) {
	u.t.Helper()
	focused := u.frame.Canvas().Focused()
	if focused == nil {
		u.t.Fatalf("nothing has the focus to take %q", text)
	}
	for _, r := range text {
		focused.TypedRune(r)
	}
	u.press(fyne.KeyReturn)
}

// pick chooses an item from the menu bar.
func (u *user) pick(label string) {
	u.t.Helper()
	for _, menu := range u.frame.MainMenu().Items {
		for _, item := range menu.Items {
			if item.Label == label && !item.Disabled {
				item.Action()
				if u.program.files != nil {
					u.settle()
				}
				return
			}
		}
	}
	u.t.Fatalf("no menu offers %q", label)
}

// click chooses the first row of a sheet that contains some text.
func (u *user) click(s *sheet.Sheet, text string) {
	u.t.Helper()
	row := slices.IndexFunc(rows(s), func(row string) bool { return strings.Contains(row, text) })
	if row < 0 {
		u.t.Fatalf("no row of %q has %q", rows(s), text)
	}
	s.OnChoose(sheet.Hit{Row: row, Run: -1})
	u.settle()
}

// clickNode selects the first node of a kind whose label contains some text.
func (u *user) clickNode(kind trace.NodeKind, label string) {
	u.t.Helper()
	for _, node := range u.now.network.Nodes {
		if node.Kind == kind && strings.Contains(node.Label, label) {
			u.network.view.OnSelect(node.ID)
			u.settle()
			return
		}
	}
	u.t.Fatalf("no %v node has the label %q", kind, label)
}

func rows(s *sheet.Sheet) []string { return rowsWhere(s, func(sheet.Row) bool { return true }) }

func rowsWhere(s *sheet.Sheet, wanted func(sheet.Row) bool) (texts []string) {
	for i := range s.Content().Len {
		if row := s.Content().Row(i); wanted(row) {
			texts = append(texts, row.String())
		}
	}
	return texts
}

func barred(row sheet.Row) bool { return row.Barred || row.Selected }

// want checks that there are as many rows as parts, and that each row contains its part.
func (u *user) want(got []string, parts ...string) {
	u.t.Helper()
	if !slices.EqualFunc(got, parts, strings.Contains) {
		u.t.Errorf("got %q, want rows with %q", got, parts)
	}
}

// wantText checks that a text contains each of some parts.
func (u *user) wantText(got interface{ String() string }, parts ...string) {
	u.t.Helper()
	for _, part := range parts {
		if !strings.Contains(got.String(), part) {
			u.t.Errorf("%q lacks %q", got, part)
		}
	}
}
