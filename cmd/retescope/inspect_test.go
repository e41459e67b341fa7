package main

import (
	"encoding/json"
	"io/fs"
	"strings"
	"testing"

	"github.com/retescope/retescope/examples"
)

func TestInspectCountsStoredItems(t *testing.T) {
	text, err := fs.ReadFile(examples.FS(), "pattern-order.clp")
	if err != nil {
		t.Fatal(err)
	}
	o := invokeOn(t, "inspect", "a.clp", string(text), "", "--json", "--cycle", "0")
	var report inspection
	if err := json.Unmarshal([]byte(o.stdout), &report); err != nil {
		t.Fatal(err, o.stderr)
	}
	for i, want := range []int{33, 2823} {
		stored := -report.Rules[i].Conditions[0].Beta // the first pattern's matches count once
		for _, c := range report.Rules[i].Conditions {
			stored += c.Alpha + c.Beta
		}
		if stored != want {
			t.Errorf("%s stores %d items, want %d", report.Rules[i].Name, stored, want)
		}
	}
	if len(report.Agenda) != 2 || len(report.Agenda[0].Facts) != 5 || len(report.Facts) != 9 {
		t.Errorf("the agenda is %+v, and there are %d facts", report.Agenda, len(report.Facts))
	}
}

func TestInspect(t *testing.T) {
	const (
		count = "(deffacts d (n 0)) (defrule r ?f <- (n ?x&:(< ?x 2)) (not (m)) => (retract ?f) (assert (n (+ ?x 1))))"
		ask   = "(defrule r => (assert (got (read) (read))))"
	)
	for _, test := range []struct {
		name, text, stdin, flags string
		status                   int
		stdout, stderr           string // parts of them
	}{
		{name: "a cycle", text: count, flags: "--cycle 1", stdout: "f-2  (n 1)\n\nAgenda (1)\n  0  r: f-2,*  ?f = f-2, ?x = 1\n"},
		{name: "the end", text: count, stdout: "Cycle 2\n\nFacts (2)\n  f-0  (initial-fact)\n  f-3  (n 2)\n"},
		{name: "empty lists", text: count, flags: "--json", stdout: `"agenda": [],`},
		{name: "past the end", text: count, flags: "--cycle 9", stdout: "Cycle 2", stderr: "the run ends after 2 firings"},
		{name: "a limit", text: count, flags: "--max-cycles 1", stdout: "Cycle 1", stderr: "--max-cycles"},
		{name: "a negative cycle", text: count, flags: "--cycle -1", status: exitUsage, stderr: "cannot be negative"},
		{name: "input", text: ask, stdin: "yes\r\n", stdout: "(got yes EOF)"},
		{name: "a syntax error", text: "(defrule", status: exitProgram, stderr: "a.clp:1:1: "},
		{name: "a run-time error", text: "(defrule r => (/ 1 0))", status: exitProgram, stdout: "r (fired 1)", stderr: "a.clp:1:15: "},
		{name: "before that error", text: "(defrule r => (/ 1 0))", flags: "--cycle 0", stdout: "r (fired 0)"},
	} {
		t.Run(test.name, func(t *testing.T) {
			o := invokeOn(t, "inspect", "a.clp", test.text, test.stdin, strings.Fields(test.flags)...)
			if o.status != test.status || !strings.Contains(o.stdout, test.stdout) || !strings.Contains(o.stderr, test.stderr) || test.stderr == "" && o.stderr != "" {
				t.Errorf("status %d with the output\n%s\nand the errors\n%s", o.status, o.stdout, o.stderr)
			}
		})
	}
}
