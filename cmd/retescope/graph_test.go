package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const graphProgram = `
(deffacts start (job 1) (job 2) (done 2))
(defrule work (job ?n) (not (done ?n)) => (assert (done ?n)))
(defrule rest (holiday) =>)`

// drawGraph runs graph on a program, and returns the file that it wrote, if any.
func drawGraph(t *testing.T, program, output string, flags ...string) (picture []byte, stderr string, status int) {
	t.Helper()
	source := writeTemporary(t, "program.clp", []byte(program))
	output = filepath.Join(filepath.Dir(source), output)
	o := invoke(t, "", append([]string{"graph", source, "-o", output}, flags...)...)
	if o.stdout != "" {
		t.Errorf("graph printed %q", o.stdout)
	}
	picture, _ = os.ReadFile(output)
	return picture, o.stderr, o.status
}

func TestGraphFormats(t *testing.T) {
	for output, start := range map[string]string{"a.svg": "<svg ", "a.PNG": "\x89PNG", "a.dot": "digraph ", "a.json": "{"} {
		picture, stderr, status := drawGraph(t, graphProgram, output)
		if status != exitDone || stderr != "" || !bytes.HasPrefix(picture, []byte(start)) {
			t.Errorf("%s: status %d, stderr %q, picture %.20q", output, status, stderr, picture)
		}
	}
}

func TestGraphShowsTheChosenRulesAtTheChosenCycle(t *testing.T) {
	for flags, want := range map[string][]string{
		"":                              {"not 2 2", "terminal rest 0", "terminal work 0"},
		"--cycle 0":                     {"not 2 1", "terminal rest 0", "terminal work 1"},
		"--rule rest":                   {"terminal rest 0"},
		"--rule MAIN::work":             {"not 2 2", "terminal work 0"},
		"--rule work --rule rest":       {"not 2 2", "terminal rest 0", "terminal work 0"},
		"--rule work --max-cycles 1000": {"not 2 2", "terminal work 0"},
	} {
		picture, stderr, _ := drawGraph(t, graphProgram, "a.json", strings.Fields(flags)...)
		var graph struct {
			Nodes []struct {
				Kind, Label        string
				Count, Left, Right int
			}
		}
		if err := json.Unmarshal(picture, &graph); err != nil {
			t.Fatalf("%s: %v\n%s", flags, err, stderr)
		}
		var got []string
		for _, n := range graph.Nodes {
			switch n.Kind {
			case "not":
				got = append(got, fmt.Sprint("not ", n.Left, n.Right))
			case "terminal":
				got = append(got, fmt.Sprintf("terminal %s %d", n.Label, n.Count))
			}
		}
		if slices.Sort(got); !slices.Equal(got, want) {
			t.Errorf("%q: got %q, want %q", flags, got, want)
		}
	}
}

func TestGraphErrors(t *testing.T) {
	for _, c := range []struct {
		program, output, flags string
		status                 int
		says                   string
		draws                  bool
	}{
		{graphProgram, "a.pdf", "", exitUsage, ".svg, .png, .dot or .json", false},
		{graphProgram, "a.svg", "--rule toil", exitUsage, `no rule "toil"; the program has work, rest`, false},
		{graphProgram, "missing/a.svg", "", exitProgram, "a.svg: no such file", false},
		{"(defrule a (b)", "a.svg", "", exitProgram, "program.clp:1:1", false},
		{"(deffacts d (n 0)) (defrule a (n ?n) => (div 1 ?n))", "a.svg", "", exitProgram, "program.clp:1:", true},
	} {
		picture, stderr, status := drawGraph(t, c.program, c.output, strings.Fields(c.flags)...)
		if status != c.status || !strings.Contains(stderr, c.says) || (picture != nil) != c.draws {
			t.Errorf("%+v: status %d, %d bytes drawn, stderr %q", c, status, len(picture), stderr)
		}
	}
}
