package lfa_test

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/retescope/retescope/engine/internal/lang"
	"github.com/retescope/retescope/engine/internal/lang/lfa"
	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/schema"
	"github.com/retescope/retescope/engine/internal/setup"
	"github.com/retescope/retescope/engine/internal/source"
)

func parse(text string, nesting int) (*program.Program, *source.File, source.Diagnostics) {
	set := new(source.Set)
	file := set.Add("test.lfa", "", text)
	p, diagnostics := lfa.Parse(set, []*source.File{file}, nesting)
	return p, file, diagnostics
}

func faultyPrograms(tb testing.TB) []string {
	tb.Helper()
	data, err := os.ReadFile("testdata/errors.txt")
	if err != nil {
		tb.Fatal(err)
	}
	return strings.Split(string(data), "\n---\n")
}

// Each line of a faulty program is followed by what must be said of it, with ### before each message.
func TestDiagnostics(t *testing.T) {
	for _, chunk := range faultyPrograms(t) {
		var lines []string
		var want [][]string
		for line := range strings.SplitSeq(chunk, "\n") {
			parts := strings.Split(line, " ### ")
			lines, want = append(lines, parts[0]), append(want, parts[1:])
		}
		_, file, diagnostics := parse(strings.Join(lines, "\n"), 8)
		for _, d := range diagnostics {
			line, _ := file.Locate(d.Span.Start)
			if i := slices.IndexFunc(want[line-1], func(part string) bool { return strings.Contains(d.Message, part) }); i >= 0 {
				want[line-1] = slices.Delete(want[line-1], i, i+1)
			} else {
				t.Errorf("%s: surplus %q", lines[line-1], d.Message)
			}
		}
		for i, missing := range want {
			if len(missing) > 0 {
				t.Errorf("%s: missing %q", lines[i], missing)
			}
		}
	}
}

func started(p *program.Program, options setup.Options) (*machine.Machine, error) {
	m := machine.New(p, options.Running(options.Loading()))
	_, err := m.Start()
	return m, err
}

func facts(m *machine.Machine) string {
	var texts []string
	for f := range m.Store.All() {
		texts = append(texts, f.String())
	}
	slices.Sort(texts)
	return strings.Join(texts, "; ")
}

var meanings = []struct{ name, text, want string }{
	{"computing rules are sorted", `
		1 IF area, depth THEN volume
		volume = area * depth
		2 IF width, height THEN area
		area = width * height / 2
		FACTS width = 3, height = 5, depth = 2`, "area = 7.5; depth = 2; height = 5; volume = 15.0; width = 3"},
	{"capitals are factors where the schema names them", `
		1 IF A, B THEN C
		C = max(A, B) ^ 2 - -1
		FACTS A = 3, B = 2`, "A = 3; B = 2; C = 10.0"},
	{"certainty factors", `
		1 IF temperature THEN fever
		IF temperature >= 39 THEN fever = high and CF(fever) = 0.5 * CF(temperature)
		IF temperature < 39 THEN fever = low
		2 IF fever, cough THEN flu
		IF fever = high and CF(fever) > 0.2 THEN flu
		CF(flu) = min(CF(fever), CF(cough))
		FACTS temperature = 39.5, CF(temperature) = 0.5, cough, CF(cough) = 1`,
		"CF(cough) = 1; CF(fever) = 0.25; CF(flu) = 0.25; CF(temperature) = 0.5; cough; fever = high; flu; temperature = 39.5"},
	{"certainty factors of predicates", `
		1 IF likes(_,_) THEN friend(_)
		IF likes(X, Y) and CF(likes(X, Y)) > 0.5 THEN friend(Y) and CF(friend(Y)) = CF(likes(X,Y))
		FACTS likes(a, b), likes(a, c), CF(likes(a, b)) = 0.75, CF(likes(a, c)) = 0.25`,
		"CF(friend(b)) = 0.75; CF(likes(a, b)) = 0.75; CF(likes(a, c)) = 0.25; friend(b); likes(a, b); likes(a, c)"},
	{"a body waits for its whole schema", "1 IF a, b THEN c\nIF a THEN c\nFACTS a", "a"},
	{"negation", `
		1 IF s(_,_), not(r(_)), not(off) THEN p(_)
		IF not(r(X)) and s(X, Y) and not(off) and not(Y > 5) THEN p(Y)
		FACTS s(a, 1), s(b, 2), s(c, 9), r(a)`, "p(2); r(a); s(a, 1); s(b, 2); s(c, 9)"},
	{"a variable without a value", "1 IF not(size) THEN unknown\nIF not(size) THEN unknown\n2 IF x THEN size\nsize = 1", "unknown"},
	{"equations and computed objects", "n(0).\nn(M) :- M is N + 1, n(N), N < 2.\nlast(N) :- n(N), not(n(N + 1)).\nup(N) :- n(N + 2), n(N).",
		"last(2); n(0); n(1); n(2); up(0)"},
	{"object functions", "p(f(a, 'B')).\nq(g(Y)) :- p(f(_, Y)).", "p(f(a, B)); q(g(B))"},
	{"= compares numbers, and == their types too", "v(3.0).\na :- v(X), X = 3.\nb :- v(X), X == 3.\nc :- v(X), X <> 3.\nd :- v(X), X \\== 3.", "a; d; v(3.0)"},
}

func TestMeanings(t *testing.T) {
	for _, c := range meanings {
		for _, matcher := range []string{"", "rete"} {
			p, _, diagnostics := parse(c.text, lang.DefaultMaxNesting)
			if len(diagnostics) > 0 {
				t.Fatalf("%s: %+v", c.name, diagnostics)
			}
			m, err := started(p, setup.Options{Matcher: matcher})
			if err == nil {
				_, err = m.Resume(machine.NoLimit)
			}
			// Rete may test a negation before its factor is complete.
			if got := facts(m); err != nil || got != c.want && (matcher == "" || !strings.Contains(c.text, "not(n(")) || m.Chains() != (matcher == "") {
				t.Errorf("%s, matcher %q: %s (%v)\nwant %s", c.name, matcher, got, err, c.want)
			}
		}
	}
}

func TestConsole(t *testing.T) {
	p, _, _ := parse("1 IF width THEN double\ndouble = 2 * width", lang.DefaultMaxNesting)
	m, _ := started(p, setup.Options{})
	for _, line := range []string{"width = 4", "add p(a), p(b)", "remove p(a)", "IF p(X) and double > 1 THEN q(X)"} {
		if _, err := m.Exec(line); err != nil {
			t.Fatalf("%s: %v", line, err)
		}
	}
	if err := m.AssertText("CF(p(b)) = 0.5"); err != nil {
		t.Fatal(err)
	}
	if _, err := m.Resume(machine.NoLimit); err != nil || facts(m) != "CF(p(b)) = 0.5; double = 8; p(b); q(b); width = 4" {
		t.Errorf("facts: %s (%v)", facts(m), err)
	}
	if _, err := m.Exec("p("); err == nil {
		t.Error("an unfinished fact was accepted")
	}
}

func TestResembles(t *testing.T) {
	for text, want := range map[string]bool{
		"# rules\n1 IF a THEN b": true, "1.\n'IF'. a. 'THEN'. b.": true, "% family": true, "p(X) :- q(X).": true, "FACTS a": true, "p(a).\n": true,
		"facts p(1)": false, "# 1 IF\n[R] if p(?x) add q(?x)": false, "type p(a)": false, "strategy lex": false, "": false,
	} {
		if lfa.Resembles(text) != want {
			t.Errorf("Resembles(%q) is not %v", text, want)
		}
	}
}

func TestEquationsCannotExplode(t *testing.T) {
	text := "q(X0) :- p(X40)"
	for i := range 40 {
		text += fmt.Sprintf(", X%d = X%d + X%[2]d", i, i+1)
	}
	if _, _, diagnostics := parse(text, lang.DefaultMaxNesting); !diagnostics.Failed() || !strings.Contains(diagnostics[0].Message, "written out") {
		t.Errorf("got %+v", diagnostics)
	}
}

// FuzzParse holds that no text gives a panic, as a file, in the console or in a short run.
func FuzzParse(f *testing.F) {
	for _, c := range meanings {
		f.Add(c.text)
	}
	for _, chunk := range faultyPrograms(f) {
		f.Add(chunk)
	}
	f.Fuzz(survive)
}

var word = regexp.MustCompile(`[\w.]+|\S`)

// The slips that people make are single words, which a fuzzer is slow to find.
func TestEveryWordCanBeWrong(t *testing.T) {
	for _, c := range meanings {
		for _, at := range word.FindAllStringIndex(c.text, -1) {
			for _, slip := range []string{"", "X", "_", "area", "CF(a)", "f(X + 1)", "not(p)", "0", "=", "(", "\n9 IF"} {
				survive(t, c.text[:at[0]]+slip+c.text[at[1]:])
			}
		}
	}
}

func survive(t *testing.T, text string) {
	p, _, diagnostics := parse(strings.ToValidUTF8(text, "?"), 50)
	if (p == nil) != diagnostics.Failed() {
		t.Fatalf("%q gives the program %v with %+v", text, p, diagnostics)
	} else if p == nil {
		p, _, _ = parse("1 IF a THEN area\narea = a + 1", 50)
	}
	schema.Check(p)
	if m, err := started(p, setup.Options{MaxCycles: 12, MaxTokens: 2000}); err == nil {
		_, _ = m.Exec(text)
		_ = m.AssertText(text)
		_, _ = m.Resume(machine.NoLimit)
		facts(m)
	}
}
