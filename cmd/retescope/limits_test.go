//go:build linux && !race

package main

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

const cappedVariable = "RETESCOPE_TEST_CAPPED"

// TestCappedChild is the process that capped starts: it is the command, with 1 GB of memory.
func TestCappedChild(t *testing.T) {
	line := os.Getenv(cappedVariable)
	if line == "" {
		t.Skip("runs only as a child of the tests of limits")
	}
	if err := syscall.Setrlimit(syscall.RLIMIT_DATA, &syscall.Rlimit{Cur: 1 << 30, Max: 1 << 30}); err != nil {
		t.Fatal(err)
	}
	syscall.Exit(execute(t.Context(), strings.Split(line, "\n"), os.Stdin, os.Stdout, os.Stderr))
}

// capped runs a command line under a cap on memory and on time.
func capped(t *testing.T, args ...string) outcome {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, os.Args[0], "-test.run=^TestCappedChild$")
	var stdout, stderr strings.Builder
	cmd.Env, cmd.Stdout, cmd.Stderr = append(os.Environ(), cappedVariable+"="+strings.Join(args, "\n")), &stdout, &stderr
	_ = cmd.Run() // the status tells
	return outcome{cmd.ProcessState.ExitCode(), stdout.String(), stderr.String()}
}

func TestEachLimitRefusesWithItsPlaceAndItsFlag(t *testing.T) {
	const items = "(defrule fill (declare (salience 1)) => (loop-for-count (?i 300) (assert (item ?i))))\n"
	const crossProduct = items + "(defrule cross (item ?a) (item ?b) (item ?c) (item ?d) (never) =>)"
	for _, c := range []struct {
		name, program, flags string
		want                 []string
	}{
		{"nesting.clp", "(defrule r => " + strings.Repeat("(+ 1 ", 100_000), "", []string{"nesting.clp:1:", "--max-nesting"}},
		{"nesting.rete", "facts " + strings.Repeat("f(", 100_000), "", []string{"nesting.rete:1:", "--max-nesting"}},
		{"nesting.ops", "(p r (a) --> " + strings.Repeat("(", 100_000), "", []string{"nesting.ops:1:", "--max-nesting"}},
		{"depth.clp", "(deffunction f (?n) (+ 1 (f ?n)))\n(defrule r => (f 1))", "", []string{"depth.clp:1:26", "10000", "rule r", "--max-depth"}},
		{"eval.clp", `(deffunction f () (eval "(f)")) (defrule r => (f))`, "", []string{"eval.clp:1:", "--max-depth"}},
		{"tokens.clp", crossProduct, "--max-tokens 1000000", []string{"tokens.clp:2:46", "rule cross", "--max-tokens"}},
		{"room.clp", crossProduct, "", []string{"room.clp:2:46", "rule cross", "--max-"}},
		{"facts.clp", "(defrule r => (while TRUE (assert (a (gensym*)))))", "--max-tokens 100000", []string{"facts.clp:1:27", "--max-tokens"}},
		{"splits.clp", "(deffacts d (a " + strings.Repeat("x ", 200) + ")) (defrule r (a $? $? $? $? $? $? $?) (never) =>)",
			"--max-tokens 500000", []string{"rule r", "--max-tokens"}},
		{"text.clp", `(defrule r => (bind ?s x) (while TRUE (bind ?s (str-cat ?s ?s))))`, "", []string{"text.clp:1:48", "rule r"}},
		{"fields.clp", `(defrule r => (bind ?m x) (while TRUE (bind ?m ?m ?m)))`, "", []string{"fields.clp:1:", "rule r"}},
		{"heap.clp", `(defrule r => (bind ?m x) (while TRUE (bind ?m ?m (format nil "%5000000s" a))))`, "", []string{"rule r", "--max-memory"}},
		{"number.rete", "facts n(3) [R] if n(?n) remove n(?n) add n(?n * ?n)", "", []string{"number.rete:1:44", "rule R"}},
		{"term.rete", "facts t(a) [R] if t(?x) remove t(?x) add t(f(?x, ?x))", "", []string{"term.rete:1:44", "rule R"}},
		{"write.clp", `(defrule r => (open "out.txt" out "w"))`, "", []string{"write.clp:1:15", "--allow-files"}},
		{"remove.clp", `(defrule r => (remove "remove.clp"))`, "", []string{"remove.clp:1:15", "--allow-files"}},
		{"system.clp", `(defrule r => (system "touch out.txt"))`, "--allow-files", []string{"system.clp:1:15", "command"}},
		{"outside.clp", `(defrule r => (open "../outside.txt" in "r"))`, "", []string{"outside.clp:1:15", "folder"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			path := writeTemporary(t, c.name, []byte(c.program))
			capped(t, append([]string{"run", path}, strings.Fields(c.flags)...)...).expect(t, exitProgram, c.want...)
			if left, _ := os.ReadDir(filepath.Dir(path)); len(left) != 1 {
				t.Errorf("the program's folder holds %v", left)
			}
		})
	}
}

func TestALargeFileIsRefusedUnread(t *testing.T) {
	path := writeTemporary(t, "large.clp", nil)
	if err := os.Truncate(path, 4<<30); err != nil {
		t.Fatal(err)
	}
	capped(t, "run", path).expect(t, exitProgram, "large.clp", "64 MB", "--max-source-size")
}

func TestTheFlagsRaiseTheLimits(t *testing.T) {
	deep := "(deffunction f (?n) (if (= ?n 0) then 0 else (+ 1 (f (- ?n 1)))))\n(defrule r => (printout t (f 20000) " +
		strings.Repeat("(+ 0 ", 2000) + "7" + strings.Repeat(")", 2000) + "))"
	got := capped(t, "run", writeTemporary(t, "deep.clp", []byte(deep)), "--max-depth", "30000", "--max-nesting", "3000")
	if got.expect(t, exitDone); got.stdout != "200007" {
		t.Errorf("got %q", got.stdout)
	}
}
