package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"
)

const countdown = `(deffacts start (n 2))
(defrule down ?f <- (n ?n&:(> ?n 0)) (not (stop)) => (retract ?f) (printout t ?n crlf) (assert (n (- ?n 1))))
`

func TestRunWatchesAsCLIPSDoes(t *testing.T) {
	path := writeTemporary(t, "DOWN.CLP", []byte(countdown))
	for flags, want := range map[string]string{
		"":                       "2\n1\n",
		"--watch rules --facts":  "FIRE    1 down: f-1,*\n2\nFIRE    2 down: f-2,*\n1\nf-0     (initial-fact)\nf-3     (n 0)\nFor a total of 2 facts.\n",
		"--watch activations":    "==> Activation 0      down: f-1,*\n2\n==> Activation 0      down: f-2,*\n1\n",
		"--watch facts --seed 3": "==> f-0     (initial-fact)\n==> f-1     (n 2)\n<== f-1     (n 2)\n2\n==> f-2     (n 1)\n<== f-2     (n 1)\n1\n==> f-3     (n 0)\n",
	} {
		if got := invoke(t, "", append([]string{"run", path}, strings.Fields(flags)...)...).expect(t, exitDone); got.stdout != want {
			t.Errorf("%s:\n got %q\nwant %q", flags, got.stdout, want)
		}
	}
}

func TestRunWatchesTokens(t *testing.T) {
	path := writeTemporary(t, "one.rete", []byte("facts p(1), p(2) [R] if p(1) remove p(1)"))
	want := `TOKEN +[f-1] at root 1
TOKEN +[f-1] at tnode 2 (p) passes
TOKEN +[f-1] at anode 3 (field 1 = 1) passes
TOKEN +[f-1] at terminal 4 (R)
TOKEN +[f-2] at root 1
TOKEN +[f-2] at tnode 2 (p) passes
TOKEN +[f-2] at anode 3 (field 1 = 1) fails
FIRE    1 R: f-1
TOKEN -[f-1] at root 1
TOKEN -[f-1] at tnode 2 (p) passes
TOKEN -[f-1] at anode 3 (field 1 = 1) passes
TOKEN -[f-1] at terminal 4 (R)
f-2     p(2)
For a total of 1 fact.
`
	if got := invoke(t, "", "run", path, "--watch", "tokens,rules", "--facts").expect(t, exitDone); got.stdout != want {
		t.Errorf("got\n%s", got.stdout)
	}
}

func TestRunStopsAtMaxCycles(t *testing.T) {
	path := writeTemporary(t, "down.clp", []byte(countdown))
	for cycles, want := range []string{"", "2\n"} {
		got := invoke(t, "", "run", path, "--max-cycles", fmt.Sprint(cycles)).expect(t, exitDone, "--max-cycles")
		if got.stdout != want {
			t.Errorf("%d cycles print %q", cycles, got.stdout)
		}
	}
	invoke(t, "", "run", path, "--max-cycles", "2").expect(t, exitDone)
}

func TestAnImpliedResetKeepsWhatTheFileAsserted(t *testing.T) {
	const rules = `(deffacts d (a 1)) (defrule r (a ?n) => (printout t ?n " "))`
	for commands, want := range map[string]string{
		"":                             "1 ",
		"(assert (a 2))":               "1 2 ",
		"(reset) (assert (a 2))":       "2 1 ",
		"(assert (a 2)) (run)":         "2 ",
		"(reset) (exit)":               "",
		"(reset) (run) (assert (a 3))": "1 ",
	} {
		if got := invoke(t, "", "run", writeTemporary(t, "p.clp", []byte(rules+commands))).expect(t, exitDone); got.stdout != want {
			t.Errorf("%s: got %q, want %q", commands, got.stdout, want)
		}
	}
}

func TestFactsFollowAnExitOnlyAtTheTop(t *testing.T) {
	if got := invoke(t, "", "run", "--facts", writeTemporary(t, "p.clp", []byte("(defrule r => (exit))"))).expect(t, exitDone, "(exit)"); got.stdout != "" {
		t.Errorf("after an exit in a rule: %q", got.stdout)
	}
	if got := invoke(t, "", "run", "--facts", writeTemporary(t, "p.bat", []byte("(assert (a)) (exit)"))).expect(t, exitDone); !strings.Contains(got.stdout, "(a)") {
		t.Errorf("after an exit in a batch file: %q", got.stdout)
	}
}

func TestARunTimeErrorNamesItsPlaceRuleAndBindings(t *testing.T) {
	for rule, want := range map[string]string{
		"(defrule r (a ?n) => (printout t before crlf) (+ ?n 1))": "p.clp:2:47: + needs a number as argument 1, but got the symbol x (in rule r, with ?n = x)",
		"(defrule r (a ?n&:(> ?n 1)) =>)":                         "p.clp:2:19: > needs a number as argument 1, but got the symbol x (in rule r, with ?n = x)",
		"(defrule r (b ?m) (a ?n) (test (> ?m ?n)) =>)":           "(in rule r, with ?m = 1, ?n = x)",
	} {
		invoke(t, "", "run", writeTemporary(t, "p.clp", []byte("(deffacts d (b 1) (a x))\n"+rule))).expect(t, exitProgram, want, "^")
	}
}

func TestUsageErrors(t *testing.T) {
	path := writeTemporary(t, "down.clp", []byte(countdown))
	for line, want := range map[string]string{
		"run":                       "needs at least one rule file",
		"rnu FILE":                  `did you mean "run"?`,
		"run FILE --colour":         "unknown flag",
		"run FILE --watch tea":      `cannot watch "tea"`,
		"run FILE --strategy luck":  `no strategy "luck"`,
		"run FILE --max-cycles -1":  "cannot be negative",
		"run FILE --encoding runes": "runes",
	} {
		invoke(t, "", strings.Fields(strings.ReplaceAll(line, "FILE", path))...).expect(t, exitUsage, want, "--help")
	}
	invoke(t, "", "run", path+"x").expect(t, exitProgram, "no such file")
	if got := invoke(t, "", "--version").expect(t, exitDone); !strings.Contains(got.stdout, release) {
		t.Errorf("--version prints %q", got.stdout)
	}
}

func TestARecordingStandsForItsFiles(t *testing.T) {
	path := writeTemporary(t, "ask.clp", []byte(countdown+"(defrule ask (n 0) => (assert (name (read))))"))
	recording := filepath.Join(t.TempDir(), "ask.rtrace")
	invoke(t, "Ada\n", "run", path, "--record", recording, "--strategy", "breadth").expect(t, exitDone)
	want := invoke(t, "Ada\n", "inspect", path, "--json").expect(t, exitDone)
	invoke(t, "", "run", path, "--record", path).expect(t, exitProgram, "is a file of the program")
	if err := os.Remove(path); err != nil {
		t.Fatal(err)
	}
	if got := invoke(t, "", "inspect", recording, "--json").expect(t, exitDone); got != want || !strings.Contains(got.stdout, "(name Ada)") {
		t.Errorf("the recording gives\n%s\nwant\n%s", got.stdout, want.stdout)
	}
	invoke(t, "", "run", recording).expect(t, exitProgram, "is a recording")
	content, err := os.ReadFile(recording)
	if err != nil {
		t.Fatal(err)
	}
	cut := invoke(t, "", "inspect", writeTemporary(t, "cut.rtrace", content[:len(content)-30])).expect(t, exitProgram, "the recording is damaged")
	if !strings.Contains(cut.stdout, "(name Ada)") {
		t.Errorf("a truncated recording shows\n%s", cut.stdout)
	}
}

func TestDebiansExamplesRunAsInCLIPS(t *testing.T) {
	sudoku := "sudoku/sudoku sudoku/solve sudoku/output-frills sudoku/puzzles/grid3x3-p9"
	for files, input := range map[string]string{
		"mab": "", "zebra": "", "wordgame": "", "cam": "", "dilemma1": "", sudoku: "",
		"auto": "yes\nno\nyes\nyes\n", "rpc": strings.Repeat("r\np\ns\n", 12) + strings.Repeat("no\n", 30),
	} {
		t.Run(strings.Fields(files)[0], func(t *testing.T) {
			args, batch := []string{"run", "--watch", "rules", "--facts", "--max-cycles", "15000"}, ""
			for name := range strings.FieldsSeq(files) {
				path := writeTemporary(t, filepath.Base(name)+".clp", debianExample(t, name+".clp"))
				args, batch = append(args, path), batch+fmt.Sprintf("(load* %q)\n", path)
			}
			batch += "(reset)\n(watch rules)\n(run 15000)\n(facts *)\n(exit)\n"
			ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
			defer cancel()
			clips := exec.CommandContext(ctx, "clips", "-f2", writeTemporary(t, "run.bat", []byte(batch)))
			clips.Stdin = strings.NewReader(input)
			want, err := clips.Output()
			if err != nil || !strings.Contains(string(want), "FIRE") {
				t.Fatalf("CLIPS: %v\n%.500s", err, want)
			}
			want = regexp.MustCompile(`\[PRCCODE4\].*\n`).ReplaceAll(want, nil) // CLIPS's notice of a halt
			if got := invoke(t, input, args...); got.stdout != string(want) {
				t.Errorf("got\n%.3000s\nwant\n%.3000s", got.stdout, want)
			}
		})
	}
}
