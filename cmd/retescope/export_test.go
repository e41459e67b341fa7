package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const (
	counting = "facts n(1)\n[Up] if n(?n) remove n(?n) add n(?n + 1)\n"
	asking   = `(defrule ask => (assert (half (/ 10 (read)))))`
)

func TestExport(t *testing.T) {
	endless, asks := writeTemporary(t, "count.rete", []byte(counting)), writeTemporary(t, "ask.clp", []byte(asking))
	recording := filepath.Join(t.TempDir(), "count.rtrace")
	invoke(t, "", "run", endless, "--max-cycles", "5", "--record", recording).expect(t, exitDone, "stopped after 5")

	for _, c := range []struct {
		file, output, flags, stdin string
		status                     int
		stderr, content            string
	}{
		{endless, "a.html", "--max-cycles 2", "", exitDone, "stopped after 2 firings", "<h1>count.rete</h1>"},
		{endless, "a.HTML", "--max-steps 30", "", exitDone, "ends at step 30", "it holds at most 30 steps"},
		{endless, "a.html", "--step 100 --max-steps 30", "", exitDone, "ends at step 130", "ends at step 130"},
		{endless, "a.gif", "--cycle 1 --max-steps 2 --dark", "", exitDone, "at most 2 steps", "GIF89a"},
		{endless, "a.svg", "--step 3 --memories", "", exitDone, "", "Cycle 0 · step 3"},
		{endless, "a.png", "--cycle 1 --rule Up", "", exitDone, "", "PNG"},
		{recording, "a.html", "--max-cycles 2", "", exitDone, "in cycle 2", "in cycle 2"},
		{recording, "a.svg", "--cycle 4", "", exitDone, "", "Cycle 4"},
		{asks, "a.html", "", "5\n", exitDone, "", "<h1>ask.clp</h1>"},
		{asks, "a.svg", "--step 999", "5\n", exitDone, "before step 999", "Cycle 1"},
		{asks, "a.html", "", "0\n", exitProgram, "ask.clp:1:", "<h1>ask.clp</h1>"},
		{endless, "a.pdf", "", "", exitUsage, ".html, .gif, .svg or .png", ""},
		{endless, "a.svg", "--step 1 --cycle 1", "", exitUsage, "either", ""},
		{endless, "a.gif", "--max-steps 0", "", exitUsage, "at least 1", ""},
		{endless, "a.gif", "--rule Down", "", exitUsage, "the program has Up", ""},
		{endless, "missing/a.svg", "--step 1", "", exitProgram, "cannot write", ""},
		{endless + ".gone.rete", "a.html", "", "", exitProgram, "gone.rete", ""},
	} {
		t.Run(filepath.Base(c.file)+" "+c.output+" "+c.flags, func(t *testing.T) {
			path, messages := filepath.Join(t.TempDir(), c.output), []string{c.stderr}
			if c.stderr == "" {
				messages = nil
			}
			invoke(t, c.stdin, append([]string{"export", c.file, "-o", path}, strings.Fields(c.flags)...)...).expect(t, c.status, messages...)
			if content, err := os.ReadFile(path); (err == nil) != (c.content != "") || !strings.Contains(string(content), c.content) {
				t.Errorf("the file lacks %q: %v", c.content, err)
			}
		})
	}
}
