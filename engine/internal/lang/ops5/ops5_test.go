package ops5_test

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/lang"
	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/setup"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/trace"
)

func load(name, text string, set *source.Set) (*program.Program, source.Diagnostics) {
	return lang.Load([]string{name}, lang.Options{
		MaxNesting: 8, Sources: set, ReadFile: func(string, int64) ([]byte, error) { return []byte(text), nil },
	})
}

func parts(tb testing.TB, path, separator string) []string {
	tb.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return strings.Split(string(data), separator)
}

// Each line of the data file is followed by "### COLUMN: TEXT" for each message that it must get.
func TestDiagnostics(t *testing.T) {
	for _, chunk := range parts(t, "testdata/errors.txt", "\n---\n") {
		var lines []string
		var want [][]string
		for line := range strings.SplitSeq(chunk, "\n") {
			fields := strings.Split(line, " ### ")
			lines, want = append(lines, fields[0]), append(want, fields[1:])
		}
		p, diagnostics := load("a.ops", strings.Join(lines, "\n"), nil)
		for _, d := range diagnostics {
			line, column := p.Files[0].Locate(d.Span.Start)
			i := slices.IndexFunc(want[line-1], func(text string) bool {
				text, here := strings.CutPrefix(text, fmt.Sprint(column, ": "))
				text, warning := strings.CutPrefix(text, "warning: ")
				return here && warning == (d.Severity == source.Warning) && strings.Contains(d.Message, text)
			})
			if i < 0 {
				t.Errorf("unexpected %s", p.Sources.Format(d))
				continue
			}
			want[line-1] = slices.Delete(want[line-1], i, i+1)
		}
		for _, missing := range slices.Concat(want...) {
			t.Errorf("missing %s", missing)
		}
	}
}

// A session is a machine with its output.
type session struct {
	*machine.Machine
	out strings.Builder
}

func start(p *program.Program, options setup.Options, input string, log *trace.Log) (*session, error) {
	s, running := new(session), options.Running(lang.Options{})
	running.Stdout, running.Log = &s.out, log
	running.ReadLine = func() (line string, ok bool) {
		line, input, ok = strings.Cut(input, "\n")
		return line, ok
	}
	s.Machine = machine.New(p, running)
	s.Watch(machine.WatchRules, true)
	due, err := s.Start()
	if due {
		_, err = s.Resume(machine.NoLimit)
	}
	return s, err
}

// transcript returns the output and then the facts or the error, without the spaces that end lines.
func (s *session) transcript(err error) string {
	text := s.out.String()
	if failure, ok := errors.AsType[*eval.Error](err); ok {
		return text + "error: " + machine.Diagnose(failure).Message + "\n"
	}
	for f := range s.Store.All() {
		text += machine.FactLine(f) + "\n"
	}
	return strings.ReplaceAll(text, " \n", "\n")
}

func mustLoad(t *testing.T, text string, set *source.Set) *program.Program {
	t.Helper()
	p, diagnostics := load("a.ops", text, set)
	if diagnostics.Failed() {
		t.Fatal(p.Sources.Format(diagnostics[0]))
	}
	return p
}

func TestRuns(t *testing.T) {
	for _, c := range parts(t, "testdata/runs.txt", "=== ")[1:] {
		name, rest, _ := strings.Cut(c, "\n")
		rest, want, _ := strings.Cut(rest, "--- output\n")
		text, input, _ := strings.Cut(rest, "--- input\n")
		for _, matcher := range []string{"rete", "forgy", "treat", "rete-star"} {
			t.Run(name+"/"+matcher, func(t *testing.T) {
				for _, log := range []*trace.Log{nil, new(trace.Log)} {
					s, err := start(mustLoad(t, text, nil), setup.Options{Matcher: matcher, MaxCycles: 50}, input, log)
					if got := s.transcript(err); got != want {
						t.Fatalf("got\n%swant\n%s", got, want)
					}
				}
			})
		}
	}
}

func TestALateProductionsTestOnAgeReadsAsWords(t *testing.T) {
	s, err := start(mustLoad(t, "(p first (never) -->) (make a 1) (p late (a <x>) --> (remove 1))", nil), setup.Options{}, "", nil)
	if err != nil {
		t.Fatal(err)
	}
	nodes := s.Network.Describe(s.Network.Version()).Nodes
	if !slices.ContainsFunc(nodes, func(n trace.Node) bool { return n.Label == "<element 1> is newer than f-1" }) {
		t.Errorf("the nodes are %v", nodes)
	}
}

func TestConsole(t *testing.T) {
	s, err := start(mustLoad(t, "(literalize item name size)", nil), setup.Options{}, "", nil)
	for _, text := range []string{"(item ^size 1)", "(make ITEM ^name |a b|) (row 1 2)", "item ^size 2"} {
		err = errors.Join(err, s.AssertText(text))
	}
	_, typed := s.Exec("(literalize box size colour) (p pack (item ^size { <s> > 1 }) --> (make box ^size <s> ^colour red)) (remove 1) (run)")
	want := "FIRE    1 pack: f-4\nf-2     (item ^name |a b|)\nf-3     (row 1 2)\nf-4     (item ^size 2)\nf-6     (box ^colour red ^size 2)\n"
	if got := s.transcript(nil); got != want || err != nil || typed != nil {
		t.Errorf("got %v, %v and\n%swant\n%s", err, typed, got, want)
	}
	for _, text := range []string{"(item ^sise 1)", "(item ^size <x>)", "(item (accept))", "(item", "()"} {
		if _, refused := errors.AsType[*machine.SyntaxError](s.AssertText(text)); !refused {
			t.Errorf("%s was not refused", text)
		}
	}
}

func TestReloadMovesAttributes(t *testing.T) {
	set := new(source.Set)
	s, err := start(mustLoad(t, "(vector-attribute v) (literalize a x gone v) (make a ^x 1 ^gone 2 ^v 3 4)", set), setup.Options{}, "", nil)
	err = errors.Join(err, s.Reload(mustLoad(t, "(vector-attribute v) (literalize a new other x v) (p r (a ^x 1 ^v 3 4) -->)", set)))
	_, ran := s.Resume(machine.NoLimit)
	if got, want := s.transcript(nil), "FIRE    1 r: f-3\nf-3     (a ^x 1 ^v 3 4)\n"; got != want || err != nil || ran != nil {
		t.Errorf("got %v, %v and\n%swant\n%s", err, ran, got, want)
	}
}

func TestRecognisedByContent(t *testing.T) {
	for text, want := range map[string]program.Language{
		"; Goals\n(Literalize goal type)":          program.OPS5,
		"(p r ; a comment\n  (a)\n  --> (halt))":   program.OPS5,
		"(defrule r\n (p 1)\n => (printout t ok))": program.CLIPS,
		"(deffacts f\n (p 1))\n; (a) --> (b)\n":    program.CLIPS,
	} {
		if p, _ := load("rules.txt", text, nil); p.Language != want {
			t.Errorf("%q is read as %s", text, p.Language)
		}
	}
}

func TestLargeProgramsAreRefused(t *testing.T) {
	var classes strings.Builder
	for i := range 10_001 {
		fmt.Fprintf(&classes, "(make c%d)", i)
	}
	for text, want := range map[string]string{
		classes.String(): "at most 10000 classes",
		"(make a) (make b) (p r " + strings.Repeat("(<> c)", 70) + " -->)": "is too large",
		"(p r " + strings.Repeat("(a)", 1001) + " -->)":                    "is too large",
		"(make a " + strings.Repeat("1 ", 256) + ")":                       "at most 256 fields",
		strings.Repeat("(oops)", 1000):                                     "reading stops here",
	} {
		if _, diagnostics := load("a.ops", text, nil); !diagnostics.Failed() || !strings.Contains(fmt.Sprint(diagnostics), want) {
			t.Errorf("%.40s… lacks the message %q", text, want)
		}
	}
}

func FuzzLoadAndRun(f *testing.F) {
	for _, c := range parts(f, "testdata/runs.txt", "=== ")[1:] {
		_, text, _ := strings.Cut(c, "\n")
		text, _, _ = strings.Cut(text, "--- ")
		f.Add(text)
	}
	for _, chunk := range parts(f, "testdata/errors.txt", "\n---\n") {
		f.Add(chunk)
	}
	f.Fuzz(func(t *testing.T, text string) {
		p, diagnostics := load("a.ops", text, nil)
		for _, d := range diagnostics {
			if p.Sources.Format(d) == "" {
				t.Error("a message is empty")
			}
		}
		if diagnostics.Failed() {
			return
		}
		s, _ := start(p, setup.Options{MaxCycles: 20, MaxTokens: 10_000}, "a (b 1)\n\n", new(trace.Log))
		// What is shown of an element reads back as the same.
		for f := range s.Store.All() {
			facts, diagnostics := p.Reader.Facts(f.String(), program.Main, source.Span{})
			if f.Type.Name != "make" && (diagnostics.Failed() || facts[0].Template.Name != f.Type.Name) {
				t.Errorf("%s does not read back: %v", f, diagnostics)
			}
		}
	})
}
