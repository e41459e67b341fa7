package export

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"image"
	"image/draw"
	"image/gif"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"pgregory.net/rapid"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/layout"
	"github.com/retescope/retescope/trace"
)

const (
	walk = `strategy fifo
type fib(number, value)
facts fib(0, 1), fib(1, 1), fib(3, -1)

[GoDown]
if  fib(?n, -1), not fib(?n1, ?v), ?n1 = ?n - 1
add fib(?n1, -1)

[GoUp]
if     fib(?n, -1), fib(?n1, ?v1), fib(?n2, ?v2),
       ?n1 = ?n - 1, ?v1 > 0, ?n2 = ?n - 2, ?v2 > 0, ?v = ?v1 + ?v2
remove fib(?n, -1), fib(?n2, ?v2)
add    fib(?n, ?v)
`
	tags   = `</script><script>alert(1)</script><img src=x onerror=alert(2)><!-- &lt; {{.}} ]]> '#fcfcfd'`
	markup = `; ` + tags + `
(deffacts all (note "` + tags + `") (note "<u>") (note "\"#123456\""))
(defrule <i> (note ?text) (note "<u>") => (printout t ?text crlf))`
	// restless prints in pieces, asks, changes its focus and its rules, and resets.
	restless = `(defmodule MAIN (export ?ALL)) (defglobal ?*round* = 0) (deffacts all (a 1) (a 2) (b 2))
(defrule pair (logical (a ?x)) (exists (b ?x)) => (printout t "pair ") (assert (c ?x)) (printout t ?x crlf crlf))
(defrule drop (declare (salience -1)) ?a <- (a ?x) (not (and (b ?x) (c ?x))) (test (> ?x 0)) => (retract ?a) (focus OTHER))
(defrule grow (declare (salience -2)) => (build "(defrule MAIN::late (a ?x) (c ?x) => (assert (d ?x)))") (refresh pair))
(defmodule OTHER (import MAIN ?ALL))
(defrule other ?b <- (b ?) => (retract ?b) (assert (b (read))) (return))
(reset) (run 12) (reset) (run 2)`
)

// chain returns a program in which each rule makes way for the next.
func chain(rules int) string {
	text := "facts go, n0(1)\n"
	for i := range rules {
		text += fmt.Sprintf("[Step%d] if n%[1]d(?x), go add n%d(?x + 1)\n", i, i+1)
	}
	return text
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func open(t *testing.T, options engine.Options, name, text string) *debug.Session {
	t.Helper()
	s := debug.OpenFS(options, fstest.MapFS{name: {Data: []byte(text)}}, name)
	t.Cleanup(s.Close)
	if !s.Status().Loaded {
		t.Fatal(s.Problems())
	}
	return s
}

// write exports to a new folder, and returns the path. After a whole run, it puts the cursor back.
func write(t *testing.T, s *debug.Session, name string, o Options) string {
	t.Helper()
	path, from := filepath.Join(t.TempDir(), name), s.Status().Step
	note, err := Write(t.Context(), s, path, o)
	must(t, err)
	if note == "" {
		must(t, s.Seek(t.Context(), from))
	}
	return path
}

func read(t *testing.T, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	must(t, err)
	return content
}

func splice(list []int, edits [][]int) []int {
	for _, edit := range edits {
		list = slices.Replace(slices.Clone(list), edit[0], edit[0]+edit[1], edit[2:]...)
	}
	return list
}

func TestSplicesTurnOneListIntoAnother(t *testing.T) {
	list := rapid.SliceOf(rapid.IntRange(0, 6))
	rapid.Check(t, func(t *rapid.T) {
		from, to := list.Draw(t, "from"), list.Draw(t, "to")
		if got := splice(from, splices(from, to)); !slices.Equal(got, to) {
			t.Fatalf("got %v", got)
		}
	})
	if got := fmt.Sprint(splices([]int{1, 2, 3, 4}, []int{9, 3, 4, 5})); got != "[[0 2 9] [3 0 5]]" {
		t.Errorf("a table that slides by one row takes %s", got)
	}
}

// The recorder reads only what a step may have changed. A page that starts at a step has read everything.
func TestEachStepOfAPageIsAsIfReadAfresh(t *testing.T) {
	state := func(r *run, lists map[string][]int, at int) map[string]string {
		for name, edits := range r.Steps[at].Splices {
			lists[name] = splice(lists[name], edits)
		}
		texts := map[string]string{}
		for name, list := range lists {
			for _, n := range list {
				texts[name] += string(r.Items[n])
			}
		}
		return texts
	}
	check := func(t *testing.T, s *debug.Session) {
		e := &exporter{session: s, Options: Options{Answer: func(ctx context.Context) error { return s.Answer(ctx, "7") }}}
		whole, err := e.record(t.Context())
		must(t, err)
		if e.note != "" || len(whole.Steps) != int(s.Status().Steps)+1 || len(s.Problems()) > 0 {
			t.Fatalf("the page has %d steps of %d; %s %v", len(whole.Steps), s.Status().Steps, e.note, s.Problems())
		}
		lists, c := map[string][]int{}, new(camera)
		for at := range whole.Steps {
			must(t, s.Seek(t.Context(), whole.First+trace.Step(at)))
			fresh := newRecorder(s)
			picture, err := c.shoot(t.Context(), s)
			must(t, err)
			must(t, fresh.add(t.Context(), picture))
			got := state(whole, lists, at)
			for name, want := range state(&fresh.run, map[string][]int{}, 0) {
				if got[name] != want {
					t.Fatalf("at step %d (%s) %s is\n%s\nand not\n%s", at, picture.moment.Narration, name, got[name], want)
				}
			}
		}
	}
	for _, options := range []engine.Options{{}, {Matcher: "forgy"}, {Matcher: "treat"}, {Matcher: "rete-star", BetaLimit: 2}} {
		t.Run("walk "+options.Matcher, func(t *testing.T) { check(t, open(t, options, "walk.rete", walk)) })
		t.Run("restless "+options.Matcher, func(t *testing.T) {
			check(t, open(t, options, "restless.clp", strings.Replace(restless, "(logical (a ?x))", "(a ?x)", 1)))
		})
	}
	t.Run("logical", func(t *testing.T) { check(t, open(t, engine.Options{}, "restless.clp", restless)) })
	t.Run("lfa", func(t *testing.T) { check(t, open(t, engine.Options{Matcher: "lfa"}, "chain.rete", chain(3))) })
}

func TestAnExportSaysWhyItEndsEarly(t *testing.T) {
	const endless = "facts n(1)\n[Up] if n(?n) remove n(?n) add n(?n + 1)"
	for _, c := range []struct {
		name, text, out string
		options         Options
		want            string
	}{
		{"a.rete", endless, "a.html", Options{}, "it holds at most 20000 steps."},
		{"a.rete", endless, "a.gif", Options{MaxSteps: 3}, "ends at step 3, in cycle 0: it holds at most 3 steps."},
		{"a.rete", endless, "a.html", Options{LastCycle: new(2)}, "in cycle 2: that is the last cycle"},
		{"a.clp", restless, "a.html", Options{}, "the program waits for an answer."},
	} {
		path := filepath.Join(t.TempDir(), c.out)
		note, err := Write(t.Context(), open(t, engine.Options{}, c.name, c.text), path, c.options)
		must(t, err)
		content := read(t, path)
		if !strings.Contains(note, c.want) || c.out == "a.html" && !bytes.Contains(content, []byte(note)) || len(content) > 1<<20 {
			t.Errorf("the note is %q, and the file has %d bytes; want %q", note, len(content), c.want)
		}
	}
}

func TestACancelledExportLeavesTheFileAsItWas(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.html")
	must(t, os.WriteFile(path, []byte("before"), 0o600))
	ctx, cancel := context.WithCancel(t.Context())
	s := open(t, engine.Options{}, "a.clp", restless)
	_, err := Write(ctx, s, path, Options{Answer: func(context.Context) error { cancel(); return nil }})
	if entries, _ := os.ReadDir(filepath.Dir(path)); !errors.Is(err, context.Canceled) || len(entries) != 1 || string(read(t, path)) != "before" {
		t.Errorf("got %v, and the folder has %v", err, entries)
	}
}

func TestAStepHasItsTokenAndItsNarrationAsText(t *testing.T) {
	s := open(t, engine.Options{}, "markup.clp", markup)
	for !strings.Contains(s.Moment().Token, "<u>") {
		must(t, s.Forward(t.Context(), debug.ByToken))
	}
	var texts []string
	decoder := xml.NewDecoder(bytes.NewReader(read(t, write(t, s, "a.svg", Options{}))))
	for token, err := decoder.Token(); !errors.Is(err, io.EOF); token, err = decoder.Token() {
		must(t, err)
		if text, ok := token.(xml.CharData); ok {
			texts = append(texts, string(text))
		}
	}
	squeeze := func(text string) string { return strings.Join(strings.Fields(text), "") }
	if m := s.Moment(); !slices.Contains(texts, m.Token) || !strings.HasSuffix(squeeze(strings.Join(texts, "")), squeeze(m.Narration.String())) {
		t.Errorf("the picture has %q, for %q", texts, m.Narration)
	}
}

func TestAnAnimationEndsOnThePictureOfItsLastStep(t *testing.T) {
	s := open(t, engine.Options{}, "walk.rete", walk)
	film, err := gif.DecodeAll(bytes.NewReader(read(t, write(t, s, "a.gif", Options{MaxSteps: 12, Theme: layout.Dark}))))
	must(t, err)
	got := image.NewRGBA(image.Rect(0, 0, film.Config.Width, film.Config.Height))
	for _, frame := range film.Image {
		draw.Draw(got, frame.Rect, frame, frame.Rect.Min, draw.Over)
	}
	last, err := new(camera).shoot(t.Context(), s)
	must(t, err)
	last.overlay.Caption = last.caption()
	want := new(layout.Painter).Paint(last.scene, centred(last.scene, filmSize(last)), layout.Dark, last.overlay)
	if got.Rect != want.Rect || len(film.Image) <= 12 {
		t.Fatalf("%d frames of %v; want %v", len(film.Image), got.Rect, want.Rect)
	}
	for i := range got.Pix {
		if d := int(got.Pix[i]) - int(want.Pix[i]); max(d, -d) > 48 {
			t.Fatalf("pixel %d, %d is off by %d", i%got.Stride/4, i/got.Stride, d)
		}
	}
}

func BenchmarkPage(b *testing.B) {
	text := fstest.MapFS{"a.rete": {Data: []byte(strings.Replace(walk, "fib(3, -1)", "fib(200, -1)", 1))}}
	for b.Loop() {
		s := debug.OpenFS(engine.Options{}, text, "a.rete")
		if _, err := Write(b.Context(), s, filepath.Join(b.TempDir(), "a.html"), Options{}); err != nil {
			b.Fatal(err)
		}
		s.Close()
	}
}
