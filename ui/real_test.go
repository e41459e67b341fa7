//go:build linux && !ci

package ui

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2/app"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/ui/internal/settings"
)

// role tells this binary to be a real window, since Fyne needs the main goroutine for that.
const role = "RETESCOPE_TEST_WINDOW"

func TestMain(m *testing.M) {
	switch os.Getenv(role) {
	case "reporting":
		w := newWindow(app.NewWithID(appID), settings.Defaults(), engine.Options{})
		w.launch(program{files: os.Args[1:]})
		w.panes = append(w.panes, reporter{w})
		w.network.view.OnPlaced = func(err error) { fmt.Println("placed", len(w.network.part.Nodes), "nodes, error", err) }
		w.app.Run()
	case "timing":
		timeFrames(os.Args[1], os.Args[2:])
	case "plain":
		fmt.Println(Run(nil, engine.Options{}))
	default:
		m.Run()
	}
}

// A reporter prints what the other panes show.
type reporter struct{ w *window }

func (r reporter) show(s *snapshot) {
	if s.status.Loaded {
		fmt.Printf("%s; facts %q; banner %v %s\n", r.w.timeline.place, rows(r.w.facts.sheet), r.w.banner.content.Visible(), r.w.banner.heading)
	}
}

func self(ctx context.Context, tb testing.TB, as, display string, args ...string) (*exec.Cmd, *bytes.Buffer) {
	cmd, stderr := exec.CommandContext(ctx, os.Args[0], args...), new(bytes.Buffer)
	cmd.Env = append(os.Environ(), role+"="+as, "DISPLAY="+display, "XDG_CONFIG_HOME="+tb.TempDir(), "LC_ALL=C.UTF-8")
	cmd.Stderr = stderr
	return cmd, stderr
}

// startXvfb returns a new display, once that is ready.
func startXvfb(ctx context.Context, tb testing.TB, args ...string) string {
	for _, tool := range []string{"Xvfb", "xdotool"} {
		if _, err := exec.LookPath(tool); err != nil && os.Getenv("CI") == "" {
			tb.Skip(err)
		}
	}
	server := exec.CommandContext(ctx, "Xvfb", append(args, "-displayfd", "1", "-screen", "0", "1280x720x24", "-nolisten", "tcp", "-noreset")...)
	server.Cancel = func() error { return server.Process.Signal(os.Interrupt) } // so that it removes its socket
	out := start(tb, server)
	tb.Cleanup(func() { _ = server.Wait() }) // it ends by the signal
	if !out.Scan() {
		tb.Fatal("Xvfb named no display")
	}
	return ":" + out.Text()
}

func start(tb testing.TB, cmd *exec.Cmd) *bufio.Scanner {
	out, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		tb.Fatal(err)
	}
	return bufio.NewScanner(out)
}

func TestARealWindowStepsAndReloads(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 2*patience)
	defer cancel()
	display := startXvfb(ctx, t)
	path := save(t, filepath.Join(t.TempDir(), "walk.rete"), walk)
	child, stderr := self(ctx, t, "reporting", display, path)
	reports := start(t, child)

	expect := func(want string) {
		t.Helper()
		var seen []string
		for reports.Scan() {
			if seen = append(seen, reports.Text()); strings.Contains(reports.Text(), want) {
				return
			}
		}
		t.Fatalf("the window never showed %q, only %q, and ended with %v\n%s", want, seen, child.Wait(), stderr)
	}
	xdotool := func(args ...string) {
		t.Helper()
		cmd := exec.CommandContext(ctx, "xdotool", args...)
		cmd.Env = append(os.Environ(), "DISPLAY="+display)
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("xdotool %v: %v\n%s", args, err, out)
		}
	}

	expect("placed 9 nodes, error <nil>")
	xdotool("search", "--sync", "--onlyvisible", "--name", appName, "windowfocus", "--sync")
	xdotool("key", "Right", "Right", "Right")
	expect("step 3;")
	xdotool("key", "Left")
	expect("step 2;")
	xdotool("key", "End")
	expect("fib(2, 2)")

	save(t, path, walk+"[Two] if fib(?n, 2) add two(?n)\n")
	expect("placed 11 nodes, error <nil>")
	save(t, path, walk+"[Two] if fib(?n, 2) add two(?oops)\n")
	expect("banner true walk.rete:13:")
	xdotool("key", "End")
	expect("two(2)")

	xdotool("key", "ctrl+q")
	if err := child.Wait(); err != nil || stderr.Len() > 0 {
		t.Errorf("the window ended with %v\n%s", err, stderr)
	}
}

func TestAUselessDisplayIsAPlainError(t *testing.T) {
	check := func(t *testing.T, display, want string) {
		ctx, cancel := context.WithTimeout(t.Context(), patience)
		defer cancel()
		child, stderr := self(ctx, t, "plain", display)
		if out, err := child.Output(); err != nil || !strings.Contains(string(out), want) || stderr.Len() > 0 {
			t.Errorf("printed %q and ended with %v\n%s", out, err, stderr)
		}
	}
	t.Run("none", func(t *testing.T) { check(t, "", "there is no display") })
	t.Run("malformed", func(t *testing.T) { check(t, "nonsense", `"nonsense" cannot be opened`) })
	t.Run("without OpenGL", func(t *testing.T) { check(t, startXvfb(t.Context(), t, "-extension", "GLX"), "OpenGL") })
}
