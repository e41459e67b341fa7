package notation

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
)

const testNesting = 8

func parseText(text string) (*program.Program, *source.Set, source.Diagnostics) {
	set := new(source.Set)
	p, diagnostics := Parse(set, []*source.File{set.Add("test.rete", "", text)}, testNesting)
	return p, set, diagnostics
}

// A chunk is a program, and for each of its lines the messages that are expected there.
type chunk struct {
	name     string
	firstRow int
	text     string
	want     [][]string
}

func readChunks(tb testing.TB, pattern string) (chunks []chunk) {
	tb.Helper()
	paths, err := filepath.Glob(filepath.Join("testdata", pattern))
	if err != nil || len(paths) == 0 {
		tb.Fatalf("no files match %s: %v", pattern, err)
	}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			tb.Fatal(err)
		}
		row := 1
		for part := range strings.SplitSeq(string(data), "\n---\n") {
			c := chunk{name: path, firstRow: row}
			for line := range strings.SplitSeq(part, "\n") {
				fields := strings.Split(line, " ### ")
				c.text += strings.TrimRight(fields[0], " ") + "\n"
				c.want = append(c.want, fields[1:])
			}
			chunks, row = append(chunks, c), row+len(c.want)+1
		}
	}
	return chunks
}

func (c chunk) check(t *testing.T, set *source.Set, got source.Diagnostics) {
	t.Helper()
	for _, d := range got {
		line, column := set.File(d.Span).Locate(d.Span.Start)
		message := d.Message
		if d.Severity != source.Error {
			message = d.Severity.String() + ": " + message
		}
		i := slices.IndexFunc(c.want[line-1], func(want string) bool {
			part, here := strings.CutPrefix(want, fmt.Sprint(column, ": "))
			return here && strings.Contains(message, part)
		})
		if i < 0 {
			t.Errorf("%s:%d: unexpected %d: %s", c.name, c.firstRow+line-1, column, message)
			continue
		}
		c.want[line-1] = slices.Delete(c.want[line-1], i, i+1)
	}
	for i, missing := range c.want {
		for _, want := range missing {
			t.Errorf("%s:%d: missing %s", c.name, c.firstRow+i, want)
		}
	}
}

func TestDiagnostics(t *testing.T) {
	for _, c := range readChunks(t, "*.errors") {
		p, set, diagnostics := parseText(c.text)
		c.check(t, set, diagnostics)
		if diagnostics.Failed() != (p == nil) {
			t.Errorf("%s:%d: there must be either a program or an error", c.name, c.firstRow)
		}
	}
}

func TestDepartures(t *testing.T) {
	for _, c := range readChunks(t, "*.s4") {
		p, set, diagnostics := parseText(c.text)
		if p != nil {
			for _, d := range Departures(p, testNesting) {
				diagnostics.Errorf(d.Span, "%s: %s", d.Restriction, d.Reason)
			}
		}
		c.check(t, set, diagnostics)
	}
}

func TestReadingStopsAfterManyErrors(t *testing.T) {
	_, _, diagnostics := parseText(strings.Repeat("@\n", 5000))
	if n := len(diagnostics); n != maxMessages+1 || diagnostics[n-1].Severity != source.Note {
		t.Errorf("got %d diagnostics, want %d errors and a note", n, maxMessages)
	}
}

func FuzzParse(f *testing.F) {
	for _, c := range readChunks(f, "*.*") {
		f.Add(c.text)
	}
	for _, test := range loweringTests {
		f.Add("[R] " + test.rule)
	}
	f.Fuzz(func(t *testing.T, text string) {
		text = strings.ToValidUTF8(text, "\ufffd")
		p, set, diagnostics := parseText(text)
		if diagnostics.Failed() != (p == nil) {
			t.Fatal("there must be either a program or an error")
		}
		rd := &reader{set, map[signature]*program.Template{}, testNesting}
		file := set.Add("console", "", text)
		_, inItems := rd.Items(file, program.Main)
		_, inFacts := rd.Facts(text, program.Main, file.Span(0, 0))
		_, inExpr := rd.Expr(text, program.Main, file.Span(0, 0))
		for _, d := range slices.Concat(diagnostics, inItems, inFacts, inExpr) {
			if s := d.Span; set.File(s) == nil || s.Start > s.End || int(s.End) > len(text) || strings.Contains(d.Message, "%!") && !strings.Contains(text, "%") {
				t.Fatalf("bad diagnostic %+v", d)
			}
			set.Format(d)
		}
		if p == nil {
			return
		}
		Departures(p, testNesting)
		for _, item := range p.Items {
			if rule, ok := item.(*program.Rule); ok {
				checkBindings(t, rule)
			}
		}
	})
}
