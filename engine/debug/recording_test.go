package debug_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/trace"
)

// elsewhere opens a recording's bytes in a folder that has nothing else.
func elsewhere(tb testing.TB, content []byte) *user { return open(tb, "run.rtrace", string(content)) }

// saved saves the session, and returns the bytes of the recording.
func (u *user) saved() []byte {
	path := filepath.Join(filepath.Dir(u.path), "saved.rtrace")
	u.do(u.Save(u.ctx, path))
	content, err := os.ReadFile(path)
	u.do(err)
	return content
}

// expectSame compares all that two sessions show at each step that the first has computed.
func (u *user) expectSame(other *user) {
	u.t.Helper()
	steps := u.Status().Steps
	if got := other.Status().Steps; got != steps {
		u.t.Fatalf("the recording has %d steps, want %d; its problems: %v", got, steps, other.Problems())
	}
	for step := range steps + 1 {
		u.do(u.Seek(u.ctx, step))
		other.do(other.Seek(u.ctx, step))
		if want, got := u.everything(), other.everything(); got != want {
			u.t.Fatalf("step %d:\n got %s\nwant %s", step, got, want)
		}
	}
	if want, got := u.Status(), other.Status(); got.AtEnd != want.AtEnd || got.Asking != want.Asking {
		u.t.Errorf("the recording ends with %+v, want %+v", got, want)
	}
}

// eventful is a run with every kind of step, an answer, commands by hand and an edit that kept facts.
func eventful(tb testing.TB) *user {
	text, err := os.ReadFile("testdata/kinds.clp")
	if err != nil {
		tb.Fatal(err)
	}
	u := open(tb, "kinds.clp", string(text))
	u.do(u.SeekCycle(u.ctx, 2))
	u.do(u.Assert(u.ctx, "(pair 1 2) (novel 1)"))
	u.do(u.Eval(u.ctx, "(defrule typed (novel ?n) => (printout t ?n crlf))"))
	u.do(u.SeekCycle(u.ctx, 4))
	u.do(u.edit(debug.KeepFacts, "(defrule two (pair ? ?) =>)", "(defrule two (pair ?x ?y&~?x) =>)"))
	u.do(u.Run(u.ctx))
	u.do(u.Answer(u.ctx, "Ada"))
	u.do(u.Run(u.ctx))
	return u
}

func TestARecordingShowsEveryStepWithoutTheFiles(t *testing.T) {
	u := eventful(t)
	content := u.saved()
	opened := elsewhere(t, content)
	if problems := opened.Problems(); len(problems) > 0 || !opened.Recorded() {
		t.Errorf("problems: %v", problems)
	}
	u.expectSame(opened)
	u.expectSame(elsewhere(t, opened.saved()))
	if header, _, _ := trace.Read(bytes.NewReader(content)); bytes.Contains(header, []byte(filepath.Dir(u.path))) {
		t.Error("the recording gives away the folder of its files")
	}
}

func TestEveryMatcherRecords(t *testing.T) {
	for _, matcher := range engine.Matchers() {
		u := openWith(t, engine.Options{Matcher: matcher}, "family.rete", example(t, "family.rete"))
		u.do(u.Run(u.ctx))
		opened := elsewhere(t, u.saved())
		if problems := opened.Problems(); len(problems) != len(u.Problems()) {
			t.Errorf("%s: %v", matcher, problems)
		}
		u.expectSame(opened)
	}
}

func TestTheEngineRecordsWhatTheDebuggerShows(t *testing.T) {
	u := open(t, "all.bat", `(load "RULES\\ask.clp") (reset) (run) (assert-string "(late 1)") (build "(defrule r (late ?x) =>)") (run)`)
	u.do(os.Mkdir(filepath.Join(filepath.Dir(u.path), "rules"), 0o700))
	u.do(os.WriteFile(filepath.Join(filepath.Dir(u.path), "rules", "ask.clp"), []byte("(defrule ask => (assert (name (read))))"), 0o600))
	u.do(u.Reload(u.ctx, debug.Replay))
	u.do(u.Run(u.ctx))
	u.do(u.Answer(u.ctx, "Ada"))
	u.do(u.Run(u.ctx))

	e, err := engine.Load(engine.Options{}, u.path)
	u.do(err)
	e.Stdin = strings.NewReader("Ada\n")
	path := filepath.Join(t.TempDir(), "out")
	u.do(e.Record(u.ctx, path))
	content, err := os.ReadFile(path)
	u.do(err)
	u.expectSame(open(t, "known by its content", string(content)))
}

func TestARecordingCanBeContinuedAndChanged(t *testing.T) {
	u := open(t, "fib.rete", fibonacci(t, 5))
	u.do(u.SeekCycle(u.ctx, 2))
	opened := elsewhere(t, u.saved())
	opened.do(opened.Run(u.ctx))
	opened.expect("facts", opened.facts(), "fib(4, 5); fib(5, 8)")
	opened.do(opened.Assert(u.ctx, "fib(6, -1)"))
	opened.do(opened.Run(u.ctx))
	opened.expect("facts", opened.facts(), "fib(5, 8); fib(6, 13)")
}

func TestARecordingWritesNoFiles(t *testing.T) {
	u := openWith(t, engine.Options{AllowFiles: true}, "write.clp", `(defrule w => (open "$DIR/out" out "w"))`)
	opened := openWith(t, engine.Options{AllowFiles: true}, "run.rtrace", string(u.saved()))
	opened.do(opened.Run(u.ctx))
	if _, err := os.Stat(filepath.Join(filepath.Dir(u.path), "out")); err == nil || len(opened.Problems()) != 1 {
		t.Errorf("the file is there, or the problems are %v", opened.Problems())
	}
}

func TestSavingNeverReplacesTheProgram(t *testing.T) {
	u := open(t, "fib.rete", fibonacci(t, 2))
	u.refused(u.Save(u.ctx, u.path), "is a file of the program")
}

func TestADamagedRecordingShowsWhatIsIntact(t *testing.T) {
	u := open(t, "fib.rete", fibonacci(t, 1500))
	u.do(u.Run(u.ctx))
	content := u.saved()
	cut := elsewhere(t, content[:len(content)-20])
	steps := cut.Status().Steps
	if want := fmt.Sprintf("damaged after step %d: the file ends too soon", steps); steps == 0 || steps >= u.Status().Steps ||
		!strings.Contains(cut.Problems()[0].Message, want) {
		t.Fatalf("%d steps, with the problems %v", steps, cut.Problems())
	}
	cut.do(cut.Run(u.ctx))
	cut.expect("facts", cut.facts(), u.facts())

	newer := bytes.Clone(content)
	newer[8]++
	for want, content := range map[string][]byte{
		"made by a newer Retescope": newer, "damaged at its very start": content[:30], "not a Retescope recording": nil,
	} {
		if s := elsewhere(t, content); s.Status().Loaded || !strings.Contains(s.Problems()[0].Message, want) {
			t.Errorf("got %v, want %q", s.Problems(), want)
		}
	}
}

// rewrite returns a recording with its header and its events changed, and its checksums right.
func rewrite(tb testing.TB, content []byte, header func([]byte) []byte, event func(trace.Step, *trace.Event)) []byte {
	text, log, err := trace.Read(bytes.NewReader(content))
	if err != nil {
		tb.Fatal(err)
	}
	changed := new(trace.Log)
	for offset := uint32(0); log.Data(offset) != nil; {
		data := log.Data(offset)
		offset = changed.AppendData(data) + uint32(len(data)) + 1 + uint32(min(len(data)/128, 1))
	}
	for step := trace.Step(1); step <= log.Len(); step++ {
		e := log.At(step)
		event(step, &e)
		changed.Append(e)
	}
	var file bytes.Buffer
	if err := trace.Write(&file, header(text), changed); err != nil {
		tb.Fatal(err)
	}
	return file.Bytes()
}

func TestARecordingOfAnotherNetworkIsRunAgain(t *testing.T) {
	u := eventful(t)
	opened := elsewhere(t, rewrite(t, u.saved(), func(header []byte) []byte {
		return bytes.Replace(header, []byte(`"digest":"`), []byte(`"digest":"0`), 1)
	}, func(trace.Step, *trace.Event) {}))
	opened.do(opened.Run(u.ctx))
	if problems := opened.Problems(); len(problems) != 1 || !strings.Contains(problems[0].Message, "run again with its recorded inputs") {
		t.Errorf("problems: %v", problems)
	}
	u.expectSame(opened)
}

// The file was made by the first release, from the run of eventful. It is never made again.
func TestVersion1OpensWhole(t *testing.T) {
	content, err := os.ReadFile("testdata/version1.rtrace")
	if err != nil {
		t.Fatal(err)
	}
	u := elsewhere(t, content)
	before := u.Status()
	u.do(u.Run(u.ctx))
	u.expect("steps, firings and problems", fmt.Sprint(before.Steps, before.Cycles, u.Problems()), "164 10 []")
	u.expect("facts", u.facts(),
		"(box (name b) (size 2) (items)); (pair 1); (limit 7.0); (limit 7); (seen a); (pair 1 2); (novel 1); (box (name a) (size 1) (items))")
	u.expect("console", u.console(), ">(assert (pair 1 2) (novel 1)); 1; Name? ; >Ada; Ada")
}

// FuzzRecording changes a recording under correct checksums, and looks at all of it.
func FuzzRecording(f *testing.F) {
	content, err := os.ReadFile("testdata/version1.rtrace")
	if err != nil {
		f.Fatal(err)
	}
	f.Add(uint16(20), uint8(1), uint8(3), uint16(0), byte('{'))
	f.Fuzz(func(t *testing.T, at uint16, field, number uint8, place uint16, char byte) {
		u := elsewhere(t, rewrite(t, content, func(header []byte) []byte {
			header[int(place)%len(header)] = char
			return header
		}, func(step trace.Step, e *trace.Event) {
			if step == trace.Step(at%256) {
				[]func(){
					func() { e.Kind = trace.Kind(number % 64) }, func() { e.Node = trace.NodeID(number % 64) },
					func() { e.A = uint32(number) }, func() { e.B = uint32(number) },
				}[field%4]()
			}
		}))
		if status := u.Status(); status.Loaded {
			for _, step := range []trace.Step{trace.Step(at % 256), trace.Step(at%256) + 1, status.Steps} {
				u.do(u.Seek(u.ctx, step))
				u.everything()
			}
		} else if len(u.Problems()) == 0 {
			t.Error("the recording does not open, and nothing says why")
		}
	})
}

func TestASplitHasOnlyTheCutsOfItsOwnPattern(t *testing.T) {
	u := open(t, "splits.clp", "(deffacts d (q 1)) (defrule two (q $? $?) =>) (defrule three (q $? $? $?) =>)")
	u.do(u.Run(u.ctx))
	u.expectSame(elsewhere(t, u.saved()))
}
