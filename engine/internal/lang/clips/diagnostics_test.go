package clips

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
)

const testNesting = 100

func parseText(name, text string) (*program.Program, source.Diagnostics) {
	set := new(source.Set)
	return Parse(&source.Opener{Set: set}, []*source.File{set.Add(name, "", text)}, testNesting)
}

func mustParse(tb testing.TB, text string) *program.Program {
	tb.Helper()
	p, diagnostics := parseText("test.clp", text)
	for _, d := range diagnostics {
		tb.Fatal(p.Sources.Format(d))
	}
	return p
}

// chunks returns the programs in testdata, each padded so that its lines keep their numbers.
// A line "---" separates two programs.
func chunks(tb testing.TB) map[string][]string {
	tb.Helper()
	names, err := filepath.Glob("testdata/*.clp")
	if err != nil || len(names) == 0 {
		tb.Fatalf("no test data: %v", err)
	}
	all := map[string][]string{}
	for _, name := range names {
		data, err := os.ReadFile(name)
		if err != nil {
			tb.Fatal(err)
		}
		lines := 0
		for chunk := range strings.SplitSeq(string(data), "---\n") {
			all[name] = append(all[name], strings.Repeat("\n", lines)+chunk)
			lines += strings.Count(chunk, "\n") + 1
		}
	}
	return all
}

// In the test data, ";! text" expects an error with that text on its line, and ";? text" a warning.
func TestDiagnostics(t *testing.T) {
	markers := map[source.Severity]string{source.Error: ";! ", source.Warning: ";? "}
	for name, texts := range chunks(t) {
		for _, text := range texts {
			p, diagnostics := parseText(name, text)
			lines := strings.Split(text, "\n")
			for _, d := range diagnostics {
				number, _ := p.Files[0].Locate(d.Span.Start)
				_, want, expected := strings.Cut(lines[number-1], markers[d.Severity])
				if !expected || !strings.Contains(d.Message, want) {
					t.Errorf("unexpected: %s", p.Sources.Format(d))
				}
				lines[number-1] = ""
			}
			for i, line := range lines {
				if strings.Contains(line, markers[source.Error]) || strings.Contains(line, markers[source.Warning]) {
					t.Errorf("%s:%d: missing: %s", name, i+1, line)
				}
			}
		}
	}
}

func TestWholeFileErrors(t *testing.T) {
	for _, test := range []struct{ name, text, want string }{
		{"deep.clp", strings.Repeat("(", 1_000_000), "nested more than 100 deep (--max-nesting"},
		{"deep.clp", "(defrule r => " + strings.Repeat("(+ 1 ", 100) + strings.Repeat(")", 101), "nested more than 100 deep"},
		{"deep.clp", "(a)\n" + strings.Repeat("(a ", 1000), "holds no CLIPS construct"},
		{"prose.clp", "Dear reader,\nthis is a letter.", "holds no CLIPS construct"},
		{"run.bat", "(rest)", "there is no function rest"},
		{"run.bat", "(defrul r =>)", "there is no construct defrul; did you mean defrule?"},
		{"many.clp", strings.Repeat("(defrule)\n", 10_000), "too many errors"},
	} {
		_, diagnostics := parseText(test.name, test.text)
		if !slices.ContainsFunc(diagnostics, func(d source.Diagnostic) bool {
			return d.Severity == source.Error && strings.Contains(d.Message, test.want)
		}) {
			t.Errorf("%.30q: want %q, got %v", test.text, test.want, diagnostics)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, texts := range chunks(f) {
		for _, text := range texts {
			f.Add(strings.TrimSpace(text))
			for line := range strings.Lines(strings.TrimSpace(text)) {
				code, _, _ := strings.Cut(line, ";")
				f.Add(code)
			}
		}
	}
	f.Fuzz(func(t *testing.T, data string) {
		text, _, err := source.Decode([]byte(data), "")
		if err != nil {
			return
		}
		p, diagnostics := parseText("fuzz.clp", text)
		for _, d := range diagnostics {
			if d.Span.Start > d.Span.End || int(d.Span.End) > len(text) || strings.Contains(d.Message, "%!") && !strings.Contains(text, "%") {
				t.Errorf("malformed diagnostic %+v", d)
			}
			p.Sources.Format(d)
		}
		if e, problems := p.Reader.Expr(text, program.Main, source.Span{}); (e == nil) != problems.Failed() {
			t.Errorf("Expr returned %v with %v", e, problems)
		}
		p.Reader.Facts(text, program.Main, source.Span{})
		p.Reader.Items(p.Files[0], program.Main)
	})
}
