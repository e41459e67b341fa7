package builtin_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/retescope/retescope/engine/internal/setup"
)

func TestValuesAreThoseOfCLIPS(t *testing.T) {
	lines := strings.Split(readFile(t, "testdata/values.txt"), "\n")
	cases := 0
	for i, line := range lines {
		if want, ok := strings.CutPrefix(line, "=> "); ok {
			r, _ := start(t, "", setup.Options{})
			r.expect(t, lines[i-1], want)
			cases++
		}
	}
	if cases == 0 {
		t.Fatal("values.txt has no cases")
	}
}

// Each NAME.out is the output of "clips -f2 NAME.bat" under CLIPS 6.30, given NAME.in if there is one.
func TestScriptsPrintWhatCLIPSPrints(t *testing.T) {
	for _, name := range []string{"console", "definitions", "facts", "running"} {
		t.Run(name, func(t *testing.T) {
			base := filepath.Join("testdata", name)
			r := load(t, base+".bat", setup.Options{})
			if input, err := os.ReadFile(base + ".in"); err == nil {
				r.input = slices.Collect(strings.Lines(string(input)))
			}
			if _, err := r.Start(); err != nil {
				t.Error(err)
			}
			got, want := strings.Split(r.stdout.String(), "\n"), strings.Split(readFile(t, base+".out"), "\n")
			for i := range min(len(got), len(want)) {
				if got[i] != want[i] {
					t.Fatalf("line %d\n got %q\nwant %q", i+1, got[i], want[i])
				}
			}
			if len(got) != len(want) {
				t.Errorf("got %d lines, want %d", len(got), len(want))
			}
		})
	}
}

func TestAdditionsOfLaterVersions(t *testing.T) {
	r, _ := start(t, "", setup.Options{})
	r.expect(t, `(str-replace "a-b-c" "-" "+-")`, "a+-b+-c")
	r.expect(t, `(create$ (str-replace abc b "") (str-replace "abc" "" x))`, `(ac "abc")`)
	r.expect(t, "(union$ (create$ a b a) (create$ c b 1 1.0))", "(a b c 1 1.0)")
	r.expect(t, "(intersection$ (create$ a b a c) (create$ c a) (create$ a c d))", "(a c)")
	r.expect(t, "(difference$ (create$ a b c b) (create$ a) (create$ c))", "(b)")
	r.expect(t, "(create$ (void) (union$) (intersection$) (fact-addressp (assert (a))))", "(TRUE)")
	r.expect(t, `(print a "b") (println 1) (printout stderr oops) (flush)`, "TRUE")
	if r.stdout.String() != "ab1\n" || r.stderr.String() != "oops" {
		t.Errorf("printed %q and %q", r.stdout.String(), r.stderr.String())
	}
}

func TestErrorsSayWhatIsWrong(t *testing.T) {
	r, _ := start(t, "(deftemplate p (slot a))", setup.Options{})
	for commands, want := range map[string]string{
		"(/ 6 2 0)":                        "division by zero in (/ 3.0 0)",
		"(div 1 0.5)":                      "division by zero",
		"(mod 1 0)":                        "division by zero",
		"(sqrt -1)":                        "sqrt is not defined for -1",
		"(tan (/ (pi) 2))":                 "tan is not defined",
		"(** -8 0.5)":                      "** is not defined for -8",
		"(delete$ (create$ a b) 2 3)":      "fields 2 to 3 of the multifield (a b)",
		"(insert$ (create$) 0 a)":          "counts fields from 1",
		`(format nil "%d %d" 1)`:           "places for 2 values, but got 1",
		`(format nil "%s" 1)`:              "as argument 3, for %s, but got the integer 1",
		`(format nil "5% more")`:           "write %% for a per cent sign",
		`(printout "Hello" crlf)`:          "no file is open under the name Hello; the console is called t",
		"(read answers)":                   "no file is open under the name answers",
		"(fact-slot-value (assert (p)) b)": "p has no slot b; its slots are (a)",
		"(funcall nothing)":                "no function nothing",
		`(eval "(+ 1")`:                    "in the text given to eval",
		`(assert-string "a b")`:            "in the text given to assert-string",
		"(set-strategy deep)":              "depth, breadth",
		"(watch fact)":                     "choose from facts",
		`(open "x" t)`:                     "already in use",
		`(open "x" f "r+")`:                "needs the mode",
		`(bsave "x")`:                      "bsave is not supported",
	} {
		r.refuse(t, commands, want)
	}
}

func TestWarningsLetTheRunGoOn(t *testing.T) {
	r, _ := start(t, "", setup.Options{})
	r.expect(t, `(loop-for-count 3 (release-mem)) (build "(defrule r => (nothing))")`, "FALSE")
	for _, want := range []string{"release-mem does nothing here", "function nothing"} {
		if strings.Count(r.stderr.String(), want) != 1 {
			t.Errorf("want one warning with %q, got:\n%s", want, r.stderr.String())
		}
	}
}

func TestCheckSyntaxDefinesNothing(t *testing.T) {
	r, _ := start(t, "", setup.Options{})
	r.expect(t, `(check-syntax "(deffunction f () (+ 1 2))")`, "FALSE")
	r.refuse(t, "(f)", "function f")
	r.expect(t, `(check-syntax "(+ 1 2) 3")`, "EXTRANEOUS-INPUT-AFTER-LAST-PARENTHESIS")
	r.expect(t, `(check-syntax "x")`, "MISSING-LEFT-PARENTHESIS")
	r.expect(t, `(check-syntax "(sqrt)")`, `("sqrt takes 1 argument, not 0" FALSE)`)
	r.expect(t, `(stringp (nth$ 1 (check-syntax "(+ 1")))`, "TRUE")
}
