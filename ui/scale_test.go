//go:build linux

package ui

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"fyne.io/fyne/v2"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/internal/settings"
)

// These benchmarks take their own samples, so one iteration is enough. docs/performance.md has the method.

// workload writes a program, named by its kind and size, to a file. Sudoku is Debian's.
func workload(b *testing.B, name string) string {
	b.Helper()
	cmd := exec.CommandContext(b.Context(), "go", append([]string{"run", "../engine/internal/workload"}, strings.Split(name, "-")...)...)
	if name == "sudoku" {
		// Some of the files are compressed.
		cmd = exec.CommandContext(b.Context(), "zcat", "-f", "sudoku.clp", "solve.clp", "output-simple.clp", "puzzles/grid3x3-p17.clp")
		cmd.Dir = "/usr/share/doc/clips-common/examples/sudoku"
	}
	text, err := cmd.Output()
	if err != nil {
		b.Fatalf("%v in %q: %v", cmd, cmd.Dir, err)
	}
	return save(b, filepath.Join(b.TempDir(), name+".clp"), string(text))
}

func cpuTime() time.Duration {
	var use syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &use); err != nil {
		panic(err)
	}
	return time.Duration(use.Utime.Nano() + use.Stime.Nano())
}

func inMilliseconds(d time.Duration) float64 { return d.Seconds() * 1000 }

// samples are the times that something took.
type samples struct{ wall, cpu []time.Duration }

func (s *samples) take(f func()) {
	wall, cpu := time.Now(), cpuTime()
	f()
	s.wall, s.cpu = append(s.wall, time.Since(wall)), append(s.cpu, cpuTime()-cpu)
}

func median(times []time.Duration) time.Duration {
	return slices.Sorted(slices.Values(times))[len(times)/2]
}

func (s *samples) report(b *testing.B) {
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(inMilliseconds(median(s.wall)), "ms")
	b.ReportMetric(inMilliseconds(slices.Max(s.wall)), "worst-ms")
	b.ReportMetric(inMilliseconds(median(s.cpu)), "cpu-ms")
	b.ReportMetric(inMilliseconds(slices.Max(s.cpu)), "worst-cpu-ms")
}

func sample(b *testing.B, name string, n int, f func(i int)) {
	b.Run(name, func(b *testing.B) {
		var s samples
		runtime.GC()
		for b.Loop() {
			for i := range n {
				s.take(func() { f(i) })
			}
		}
		s.report(b)
	})
}

func heap() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC() // after the first, cleanups have run
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

func (u *user) must(err error) {
	if u.t.Helper(); err != nil {
		u.t.Fatal(err)
	}
}

func openWorkload(b *testing.B, name string) *user {
	u := newUser(b)
	b.Cleanup(u.showWelcome) // the test driver keeps a closed window, and all that it shows
	u.open(program{files: []string{workload(b, name)}})
	u.settle()
	return u
}

// pace steps forward for a while and then back as far, and so on.
func (u *user) pace(i int) { u.press([]fyne.KeyName{fyne.KeyRight, fyne.KeyLeft}[i/50%2]) }

func (u *user) jump(to trace.Step) {
	u.seek(to)
	u.settle()
}

// BenchmarkHistory works a window on a run of over ten million steps with million-row memories.
func BenchmarkHistory(b *testing.B) {
	u := openWorkload(b, "closure-1200")
	b.Run("pause", func(b *testing.B) {
		var s samples
		for b.Loop() {
			for range 10 {
				from := u.now.status.Step
				u.strike(fyne.KeyEnd)
				u.await("progress", func() bool { return u.now.status.Step > from || u.now.status.AtEnd })
				if !u.now.status.AtEnd {
					s.take(func() { u.press(fyne.KeyP) })
				}
			}
		}
		s.report(b)
	})
	u.must(u.runner.session.Run(b.Context()))
	end, random := u.runner.session.Status().Steps, rand.New(rand.NewPCG(1, 2))
	u.jump(end)
	sample(b, "jump", 60, func(int) { u.jump(trace.Step(random.IntN(int(end)))) })
	u.jump(end - 100_000)
	sample(b, "step", 200, u.pace)

	u.clickNode(trace.Any, "")
	u.selectFact(u.facts.fact(1))
	u.settle()
	sample(b, "step-selected", 200, u.pace)
	sample(b, "scroll", 100, func(int) {
		for _, m := range u.node.memories[:3] {
			m.sheet.Set(m.sheet.Content(), random.IntN(m.sheet.Content().Len))
		}
	})
	u.arrangeMillion(b)
	b.Run("recording", func(b *testing.B) { benchmarkRecording(b, u.runner.session) })
}

// arrangeMillion reports how long the rows take, and how the window steps meanwhile and afterwards.
func (u *user) arrangeMillion(b *testing.B) {
	left := u.node.memories[0]
	if left.table.Size < 1_000_000 {
		b.Fatalf("the memory has only %d rows", left.table.Size)
	}
	arrived := func() bool { return !u.runner.looking && left.table.Absence == "" && u.now.facts.Absence == "" }
	change := func(f func()) {
		f()
		u.await("the rows", arrived)
	}
	sample(b, "sort", 1, func(int) { change(func() { left.sheet.OnHeader(2) }) })
	sample(b, "step-sorted", 100, func(i int) { change(func() { u.pace(i) }) })
	sample(b, "filter", 1, func(int) { change(func() { u.facts.filter.SetText("t77") }) })
	u.facts.filter.SetText("t78")
	u.settle()
	sample(b, "step-while-filtering", 20, u.pace)
	u.await("the rows", arrived)
}

// benchmarkRecording also weighs the history, since a recording has all of that and no running engine.
func benchmarkRecording(b *testing.B, live *debug.Session) {
	path := filepath.Join(b.TempDir(), "run.rtrace")
	if err := live.Save(b.Context(), path); err != nil {
		b.Fatal(err)
	}
	u := newUser(b)
	b.Cleanup(u.showWelcome)
	var s samples
	for b.Loop() {
		u.showWelcome()
		before := heap()
		s.take(func() {
			u.open(program{files: []string{path}})
			u.settle()
		})
		steps := u.now.status.Steps
		u.jump(steps - 1000)
		b.ReportMetric((heap()-before)/float64(steps), "B/step")
		b.ReportMetric(float64(steps), "steps")
	}
	s.report(b)
}

// BenchmarkLarge steps and jumps in large networks, with the list of rules in view.
func BenchmarkLarge(b *testing.B) {
	for _, name := range []string{"rulebase-1000", "sudoku"} {
		b.Run(name, func(b *testing.B) {
			u := openWorkload(b, name)
			u.must(u.runner.session.Run(b.Context()))
			u.upper.open(u.rules.tab)
			end, random := u.runner.session.Status().Steps, rand.New(rand.NewPCG(1, 2))
			sample(b, "jump", 30, func(int) { u.jump(trace.Step(random.IntN(int(end)))) })
			u.jump(end / 2)
			sample(b, "step", 200, u.pace)
		})
	}
}

// BenchmarkReloads reports what 500 edits add to the heap and to the open files, once the caches are full.
func BenchmarkReloads(b *testing.B) {
	text := func(n int) string {
		text := `(deffacts start (p 0)) (defrule log (p 0) => (open "log.txt" log "w") (printout log "left open" crlf))`
		for i := range 50 {
			text += fmt.Sprintf("\n(defrule r%d (p %d) (not (q %d)) => (assert (p %d)))", i, i, max(i, n*(i/49)), i+1)
		}
		return text
	}
	descriptors := func() float64 {
		open, err := os.ReadDir("/proc/self/fd")
		if err != nil {
			b.Fatal(err)
		}
		return float64(len(open))
	}
	for _, c := range []struct {
		name, mode string
		keys       []fyne.KeyName // of each edit
	}{
		{"replay", settings.Replay, []fyne.KeyName{fyne.KeyF5, fyne.KeyEnd}},
		{"keep-facts", settings.KeepFacts, []fyne.KeyName{fyne.KeyF5}},
		{"keep-facts-stepping", settings.KeepFacts, []fyne.KeyName{fyne.KeyF5, fyne.KeyLeft, fyne.KeyEnd}},
	} {
		b.Run(c.name, func(b *testing.B) {
			u := newUser(b)
			u.options, u.settings.Reload = engine.Options{AllowFiles: true}, c.mode
			u.open(program{files: []string{u.save("edited.clp", text(0))}})
			u.settle()
			u.press(fyne.KeyEnd)
			edits := 100
			edit := func(times int) {
				for range times {
					edits++
					u.save("edited.clp", text(edits))
					u.press(c.keys...)
				}
			}
			edit(100)
			for b.Loop() {
				bytes, files := heap(), descriptors()
				edit(500)
				b.ReportMetric((heap()-bytes)/(1<<20), "MB-grown")
				b.ReportMetric(descriptors()-files, "files-grown")
				b.ReportMetric(bytes/(1<<20), "MB-before")
				b.ReportMetric(0, "ns/op")
			}
		})
	}
}
