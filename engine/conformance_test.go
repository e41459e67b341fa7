package engine_test

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/engine/internal/generate"
)

var (
	programs  = flag.Int("programs", 150, "how many generated programs to run in CLIPS too")
	firstSeed = flag.Int("first-seed", 0, "the seed of the first of them")
	keep      = flag.String("keep", "", "a folder for the programs that differ, cut down")
)

// needCLIPS skips a test where CLIPS is missing, except in CI, which installs it.
func needCLIPS(t *testing.T) {
	t.Helper()
	if _, err := exec.LookPath("clips"); err != nil && os.Getenv("CI") == "" {
		t.Skip("needs CLIPS 6.30, Debian's package clips")
	}
}

// inCLIPS returns what CLIPS prints for a batch file, and whether it ended well.
func inCLIPS(t *testing.T, path string) (string, bool) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	out, err := exec.CommandContext(ctx, "clips", "-f2", path).Output()
	// CLIPS 6.30 says this when a run fires exactly half of its limit.
	return strings.ReplaceAll(string(out), "rule firing limit reached\n", ""), err == nil
}

// inEngine returns what a program prints, and then its error, if any.
func inEngine(t *testing.T, options engine.Options, paths ...string) string {
	t.Helper()
	var out strings.Builder
	e, err := engine.Load(options, paths...)
	if err == nil {
		e.Stdout = &out
		err = e.Run(t.Context())
	}
	if err != nil {
		fmt.Fprintln(&out, err)
	}
	return out.String()
}

// A batch is a generated program with the commands that run it, one to a line.
type batch []string

var strategies = []string{"depth", "breadth", "lex", "mea", "simplicity", "complexity"}

// drawBatch draws rules and facts, runs them, changes the facts and runs on.
// One program in four gets a last rule when there are facts already.
func drawBatch(t *rapid.T, seed int) batch {
	language, strategy := generate.LogicalCLIPS, "depth"
	if seed%2 == 1 {
		strategy = strategies[seed/2%len(strategies)]
	}
	b := batch{language.Types, "(set-strategy " + strategy + ")"}
	for i := range 3 + seed%5 {
		b = append(b, language.Rule(t, fmt.Sprint("r", i)))
	}
	b = append(b, "(reset)", "(watch rules)")
	for range 8 + seed%7 {
		b = append(b, "(assert "+language.Fact(t)+")")
	}
	if seed%4 == 2 {
		b = append(b, language.Rule(t, "late"))
	}
	b = append(b, "(run 20)")
	for i := range 4 {
		id := 1 + (seed+3*i)%12
		b = append(b, fmt.Sprintf("(if (fact-existp %d) then (retract %d))", id, id), "(assert "+language.Fact(t)+")")
	}
	return append(b, "(run 60)", "(facts)")
}

// crashed stands for the firings of a program on which CLIPS crashes, as it does on some nested groups.
const crashed = -1

// compare returns the first line on which CLIPS and the engine differ, or "", and CLIPS's firings.
func (b batch) compare(t *testing.T, path string) (difference string, firings int) {
	t.Helper()
	if err := os.WriteFile(path, []byte(strings.Join(b, "\n")+"\n(exit)\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	printed, ok := inCLIPS(t, path)
	if !ok {
		return "", crashed
	}
	want, got := strings.Split(printed, "\n"), strings.Split(inEngine(t, engine.Options{}, path), "\n")
	for i := range min(len(want), len(got)) {
		if want[i] != got[i] {
			difference = fmt.Sprintf("line %d: CLIPS %q, engine %q", i+1, want[i], got[i])
			break
		}
	}
	return difference, strings.Count(printed, "FIRE")
}

// shrink drops each line that the difference does not need.
func (b batch) shrink(t *testing.T, path string) batch {
	t.Helper()
	for i := len(b) - 1; i > 0; i-- {
		shorter := slices.Delete(slices.Clone(b), i, i+1)
		if difference, _ := shorter.compare(t, path); difference != "" && b[i] != "(reset)" && b[i] != "(watch rules)" {
			b = shorter
		}
	}
	return b
}

func TestGeneratedProgramsRunAsInCLIPS(t *testing.T) {
	needCLIPS(t)
	path := filepath.Join(t.TempDir(), "program.bat")
	differing, firings, crashes := 0, 0, 0
	for seed := *firstSeed; seed < *firstSeed+*programs+crashes; seed++ {
		b := rapid.Custom(func(t *rapid.T) batch { return drawBatch(t, seed) }).Example(seed)
		difference, fired := b.compare(t, path)
		if fired == crashed {
			if crashes++; crashes*20 > *programs {
				t.Fatalf("CLIPS has crashed %d times", crashes)
			}
			continue
		}
		if firings += fired; difference == "" {
			continue
		}
		differing++
		if *keep != "" {
			difference, _ = b.shrink(t, path).compare(t, filepath.Join(*keep, fmt.Sprint(seed, ".bat")))
		}
		t.Logf("seed %d: %s", seed, difference)
	}
	t.Logf("%d of %d programs agree, over %d firings; CLIPS crashed on %d others", *programs-differing, *programs, firings, crashes)
	if differing*100 > *programs {
		t.Errorf("%d programs differ, which is more than 1%%", differing)
	}
	if firings < 10**programs {
		t.Errorf("%d firings are too few to tell orders apart", firings)
	}
}
