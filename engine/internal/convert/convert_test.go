package convert

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/retescope/retescope/engine/internal/generate"
	"github.com/retescope/retescope/engine/internal/lang"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/examples"
)

func load(t *testing.T, name, text string) *program.Program {
	t.Helper()
	p, diagnostics := lang.Load([]string{name}, lang.Options{ReadFile: func(string, int64) ([]byte, error) { return []byte(text), nil }})
	if diagnostics.Failed() {
		t.Fatalf("%s\n%s", p.Sources.Format(diagnostics[0]), text)
	}
	return p
}

func example(t *testing.T, name string) string {
	t.Helper()
	text, err := fs.ReadFile(examples.FS(), name)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// finalFacts returns the facts that a program ends with here, sorted.
func finalFacts(p *program.Program) (facts []string) {
	for _, f := range try(p, trialCycles).facts {
		facts = append(facts, f.String())
	}
	slices.Sort(facts)
	return facts
}

var factLine = regexp.MustCompile(`^f-\d+ +(.*)`)

// inCLIPS returns the lines that CLIPS prints when it runs a program and lists its facts, sorted and without their numbers.
func inCLIPS(t *testing.T, text string) (lines []string) {
	t.Helper()
	if _, err := exec.LookPath("clips"); err != nil && os.Getenv("CI") == "" {
		t.Skip("needs CLIPS 6.30, Debian's package clips")
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, "clips", "-f2", "run.bat")
	cmd.Dir = t.TempDir()
	for name, content := range map[string]string{"a.clp": text, "run.bat": "(load* a.clp)\n(reset)\n(run 200000)\n(facts 1)\n(exit)\n"} {
		if err := os.WriteFile(filepath.Join(cmd.Dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	out, err := cmd.Output()
	if err != nil {
		return []string{err.Error()}
	}
	for line := range strings.Lines(string(out)) {
		if !strings.HasPrefix(line, "For a total") {
			lines = append(lines, factLine.ReplaceAllString(strings.TrimSpace(line), "$1"))
		}
	}
	slices.Sort(lines)
	return lines
}

// asCLIPS returns the facts that a program ends with, as CLIPS would list their images.
func asCLIPS(p *program.Program) (lines []string) {
	w := newCLIPS(newSubject(p))
	for _, f := range try(p, trialCycles).facts {
		name, fields := w.image(f.Type.Template, f.Slots)
		lines = append(lines, value.Multifield(append([]value.Value{value.Symbol(name)}, fields...)).String())
	}
	slices.Sort(lines)
	return lines
}

// doubtful reports whether a conversion has been refused, or has warned that its results may differ.
func doubtful(diagnostics source.Diagnostics) bool {
	return diagnostics.Failed() || slices.ContainsFunc(diagnostics, func(d source.Diagnostic) bool {
		return strings.Contains(d.Message, "program") || strings.Contains(d.Message, "64 bits")
	})
}

func TestExamples(t *testing.T) {
	for name, text := range map[string]string{
		"fibonacci": strings.Replace(example(t, "fibonacci.rete"), "fib(200, -1)", "fib(90, -1)", 1),
		"house":     example(t, "house.rete"), "family": example(t, "family.rete"), "deep": example(t, "deep.rete"),
	} {
		t.Run(name, func(t *testing.T) {
			p := load(t, "a.rete", text)
			if _, diagnostics := Convert(p, program.OPS5); doubtful(diagnostics) != (name == "deep") {
				t.Errorf("to OPS5: %v", diagnostics)
			}
			converted, diagnostics := Convert(p, program.CLIPS)
			if got, want := inCLIPS(t, converted), asCLIPS(p); doubtful(diagnostics) || !slices.Equal(got, want) {
				t.Errorf("%v\nCLIPS ends with %q\nwant %q\n%s", diagnostics, got, want, converted)
			}
		})
	}
}

// Each case of the data file is a program, then "--- TARGET" with a line for each message and each final fact.
func TestCases(t *testing.T) {
	data, err := os.ReadFile("testdata/cases.txt")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range strings.Split(string(data), "=== ")[1:] {
		name, rest, _ := strings.Cut(c, "\n")
		parts := strings.Split(rest, "--- ")
		for _, part := range parts[1:] {
			target, want, _ := strings.Cut(part, "\n")
			t.Run(name+"/"+target, func(t *testing.T) {
				p := load(t, "a.rete", parts[0])
				text, diagnostics := Convert(p, map[string]program.Language{"clips": program.CLIPS, "ops5": program.OPS5}[target])
				var got []string
				for _, d := range diagnostics {
					line, _, _ := strings.Cut(p.Sources.Format(d), "\n")
					got = append(got, strings.TrimPrefix(line, "a.rete:"))
				}
				switch {
				case diagnostics.Failed() != (text == ""):
					t.Error("there must be either a text or an error")
				case doubtful(diagnostics):
				case target == "clips":
					got = append(got, inCLIPS(t, text)...)
				default:
					got = append(got, finalFacts(load(t, "a.ops", text))...)
				}
				if got := strings.Join(got, "\n"); got != strings.TrimSpace(want) {
					t.Errorf("got\n%s\nwant\n%s\n%s", got, want, text)
				}
			})
		}
	}
}

// drawn returns generated programs that end soon. RETESCOPE_PROGRAMS sets how many are drawn.
func drawn(t *testing.T, simplify func(string) string) (texts []string) {
	t.Helper()
	count, err := strconv.Atoi(os.Getenv("RETESCOPE_PROGRAMS"))
	if err != nil {
		count = 80
	}
	for seed := range count {
		text := simplify(rapid.Custom(generate.Rete.Program).Example(seed).String())
		if try(load(t, "a.rete", text), 200).finished {
			texts = append(texts, text)
		}
	}
	return texts
}

var (
	longInteger = strings.NewReplacer("18446744073709551616", "7").Replace
	nestedTerm  = regexp.MustCompile(`\b[fg]\([^()]*\)`)
)

func TestGeneratedProgramsEndAlikeInCLIPS(t *testing.T) {
	texts, sure := drawn(t, longInteger), 0
	for _, text := range texts {
		p := load(t, "a.rete", text)
		converted, diagnostics := Convert(p, program.CLIPS)
		if doubtful(diagnostics) {
			checkDoubt(t, p, text, diagnostics)
			continue
		}
		sure++
		if got, want := inCLIPS(t, converted), asCLIPS(p); !slices.Equal(got, want) {
			t.Errorf("CLIPS ends with %q\nwant %q\n%s\n%s", got, want, text, converted)
		}
	}
	if t.Logf("%d of %d converted without a doubt", sure, len(texts)); sure < len(texts)*9/10 {
		t.Fail()
	}
}

// checkDoubt fails if a conversion blames the order of firings where it cannot matter, or wrote what does not run.
func checkDoubt(t *testing.T, p *program.Program, text string, diagnostics source.Diagnostics) {
	t.Helper()
	all := fmt.Sprint(diagnostics)
	if strings.Contains(all, "would not load") || strings.Contains(all, "converted program stops") ||
		strings.Contains(all, "order of firings") && !slices.ContainsFunc(newSubject(p).rules, orderMatters) {
		t.Errorf("%s\n%s", all, text)
	}
}

func TestGeneratedProgramsEndAlikeInOPS5(t *testing.T) {
	texts, sure := drawn(t, func(text string) string {
		// Only the constants are made plain, so that the variables of a pattern stay bound.
		for range 2 {
			text = nestedTerm.ReplaceAllStringFunc(text, func(term string) string {
				if strings.Contains(term, "?") {
					return term
				}
				return "3"
			})
		}
		return text
	}), 0
	for _, text := range texts {
		p := load(t, "a.rete", text)
		if _, diagnostics := Convert(p, program.OPS5); doubtful(diagnostics) {
			checkDoubt(t, p, text, diagnostics)
		} else {
			sure++
		}
	}
	if t.Logf("%d of %d converted without a doubt", sure, len(texts)); sure < len(texts)/5 {
		t.Fail()
	}
}
