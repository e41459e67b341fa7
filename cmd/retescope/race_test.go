//go:build linux

package main

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/retescope/retescope/trace"
)

// A cost is what one run of a command takes.
type cost struct {
	seconds, megabytes float64
	output             []byte
}

// measure runs a command under GNU time. A child of this process would start with its peak memory.
func measure(b *testing.B, command ...string) cost {
	b.Helper()
	cmd := exec.CommandContext(b.Context(), "time", append([]string{"-f", "%M"}, command...)...)
	var report strings.Builder
	cmd.Stderr = &report
	output, err := cmd.Output()
	if err != nil {
		b.Fatalf("%v: %v\n%s", command, err, &report)
	}
	words := strings.Fields(report.String())
	kilobytes, err := strconv.ParseFloat(words[len(words)-1], 64)
	if err != nil {
		b.Fatal(err)
	}
	return cost{(cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds(), kilobytes / 1024, output}
}

func goTool(b *testing.B, args ...string) []byte {
	b.Helper()
	cmd := exec.CommandContext(b.Context(), "go", args...)
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	if err != nil {
		b.Fatal(err)
	}
	return out
}

// workload writes a program, named by its kind and size, to a file. Sudoku is Debian's.
func workload(b *testing.B, name string) string {
	b.Helper()
	kind, size, _ := strings.Cut(name, "_")
	var text []byte
	if kind == "sudoku" {
		for _, part := range []string{"sudoku", "solve", "output-simple", "puzzles/grid" + size} {
			text = append(text, debianExample(b, "sudoku/"+part+".clp")...)
		}
	} else {
		text = goTool(b, "run", "../../engine/internal/workload", kind, size)
	}
	return writeTemporary(b, name+".clp", text)
}

func buildBinary(b *testing.B) string {
	b.Helper()
	binary := filepath.Join(b.TempDir(), "retescope")
	goTool(b, "build", "-o", binary, ".")
	return binary
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// BenchmarkRace reports CPU time and peak memory as ratios to CLIPS: medians of paired runs.
func BenchmarkRace(b *testing.B) {
	binary := buildBinary(b)
	units := []string{"plain/clips", "recorded/clips", "memory/clips"}
	logs, programs := make([]float64, len(units)), 0.0
	for _, name := range []string{"seating_128", "closure_500", "orders_100000", "rulebase_5000", "sudoku_3x3-p17", "sudoku_5x5-p1"} {
		b.Run(name, func(b *testing.B) {
			path := workload(b, name)
			batch := writeTemporary(b, "run.bat", fmt.Appendf(nil, "(load* %q)\n(reset)\n(run)\n(exit)\n", path))
			ratios := make([][]float64, len(units))
			for b.Loop() {
				peer, plain := measure(b, "clips", "-f2", batch), measure(b, binary, "run", path)
				recorded := measure(b, binary, "run", path, "--record", path+".rtrace")
				if !bytes.Equal(peer.output, plain.output) || !bytes.Equal(peer.output, recorded.output) {
					b.Fatal("the outputs differ")
				}
				for i, ratio := range []float64{plain.seconds / peer.seconds, recorded.seconds / peer.seconds, plain.megabytes / peer.megabytes} {
					ratios[i] = append(ratios[i], ratio)
				}
			}
			programs++
			b.ReportMetric(0, "ns/op")
			for i, unit := range units {
				b.ReportMetric(median(ratios[i]), unit)
				logs[i] += math.Log(median(ratios[i]))
			}
		})
	}
	for i, unit := range units {
		fmt.Printf("geometric mean of %s: %.2f\n", unit, math.Exp(logs[i]/programs))
	}
}

// BenchmarkGrowth reports by what factor time, memory and tokens grow when a program is made larger.
func BenchmarkGrowth(b *testing.B) {
	binary := buildBinary(b)
	for _, pair := range [][2]string{
		{"seating_128", "seating_276"}, {"closure_500", "closure_1581"},
		{"orders_100000", "orders_1000000"}, {"rulebase_5000", "rulebase_50000"},
	} {
		b.Run(pair[1], func(b *testing.B) {
			small, large := workload(b, pair[0]), workload(b, pair[1])
			var times, memories []float64
			for b.Loop() {
				before, after := measure(b, binary, "run", small), measure(b, binary, "run", large)
				times, memories = append(times, after.seconds/before.seconds), append(memories, after.megabytes/before.megabytes)
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(median(times), "x-time")
			b.ReportMetric(median(memories), "x-memory")
			b.ReportMetric(steps(b, binary, large)/steps(b, binary, small), "x-steps")
		})
	}
}

// steps returns the length of a program's history.
func steps(b *testing.B, binary, path string) float64 {
	b.Helper()
	measure(b, binary, "run", path, "--record", path+".rtrace")
	file, err := os.Open(path + ".rtrace")
	if err != nil {
		b.Fatal(err)
	}
	defer func() { _ = file.Close() }() // it was only read
	_, log, err := trace.Read(file)
	if err != nil {
		b.Fatal(err)
	}
	return float64(log.Len())
}
