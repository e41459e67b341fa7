package trace

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// churn appends a run in which facts come and go at random, and returns its events.
func churn(log *Log, steps int) []Event {
	random := rand.New(rand.NewPCG(1, 2))
	events := []Event{{}}
	var open []Step
	for i := range steps {
		e := Event{Kind: Pass, Node: NodeID(2 + random.IntN(700))}
		switch {
		case len(open) > 0 && random.IntN(5) < 2:
			at := random.IntN(len(open))
			e = Event{Kind: Unpass, Node: events[open[at]].Node, A: uint32(open[at])}
			open[at] = open[len(open)-1]
			open = open[:len(open)-1]
		case i%70 == 1:
			e.Kind = Activate
			e.Node += 700
		case i%50 == 0:
			e = Event{Kind: Output, B: log.AppendData(textOf(Step(i + 1)))}
		}
		if step := log.Append(e); e.Kind == Pass {
			open = append(open, step)
		}
		events = append(events, e)
	}
	return events
}

// textOf is the data of a step, now and then longer than a page.
func textOf(s Step) []byte {
	size := int(s % 997)
	if s%20_000 == 1 {
		size = pageSize*int(s/20_000%3) + pageSize - 3 + int(s/20_000%2)
	}
	return bytes.Repeat([]byte{byte(s)}, size)
}

func checkEvents(t *testing.T, log *Log, events []Event) {
	t.Helper()
	for s := log.Len(); s > 0; s-- {
		if e := log.At(s); e != events[s] {
			t.Fatalf("step %d is %v, want %v", s, e, events[s])
		} else if e.Kind == Output && !bytes.Equal(log.Data(e.B), textOf(s)) {
			t.Fatalf("the data of step %d has changed", s)
		}
	}
}

func recording(tb testing.TB, log *Log) []byte {
	tb.Helper()
	var file bytes.Buffer
	if err := Write(&file, []byte("header"), log); err != nil {
		tb.Fatal(err)
	}
	return file.Bytes()
}

func TestALogOverItsBudgetLosesNothing(t *testing.T) {
	log := &Log{Budget: 1 << 20}
	events := churn(log, 300_000)
	if log.disk.nextChunk == 0 || log.disk.nextPage == 0 || log.held > 2*log.Budget {
		t.Errorf("%d chunks and %d pages are on disk, and %d bytes in memory", log.disk.nextChunk, log.disk.nextPage, log.held)
	}
	checkEvents(t, log, events)
}

func TestALogWithNoDiskLosesNothing(t *testing.T) {
	for _, name := range []string{"TMPDIR", "TMP"} {
		t.Setenv(name, filepath.Join(t.TempDir(), "missing"))
	}
	log := &Log{Budget: 1}
	checkEvents(t, log, churn(log, 50_000))
	if !log.disk.failed {
		t.Error("the log found a disk")
	}
}

func TestARecordingReadsBackWhole(t *testing.T) {
	for _, steps := range []int{0, 1, chunkSize - 1, chunkSize, 150_000} {
		for _, budget := range []int{0, 1} {
			log := &Log{Budget: budget}
			events := churn(log, steps)
			header, read, err := Read(bytes.NewReader(recording(t, log)))
			if err != nil || string(header) != "header" || read.Len() != Step(steps) {
				t.Fatalf("%d steps read back as %q, %v", steps, header, err)
			}
			checkEvents(t, read, events)
		}
	}
}

func TestADamagedRecordingKeepsWhatIsIntact(t *testing.T) {
	log := new(Log)
	events := churn(log, 60_000)
	file := recording(t, log)
	var kept Step
	for at := 100; at < len(file); at += len(file) / 17 {
		flipped := slices.Clone(file)
		flipped[at] ^= 4
		for _, damaged := range [][]byte{flipped, file[:at]} {
			_, read, err := Read(bytes.NewReader(damaged))
			if !errors.Is(err, ErrDamaged) || read.Len() < kept {
				t.Fatalf("damage at byte %d: %v, after %d steps were kept before", at, err, kept)
			}
			checkEvents(t, read, events)
			kept = read.Len()
		}
	}
	if kept < 40_000 {
		t.Errorf("damage near the end leaves only %d steps", kept)
	}
}

func TestReadSaysWhatIsWrong(t *testing.T) {
	unsound := new(Log)
	unsound.Append(Event{Kind: Ready})
	unsound.Append(Event{Kind: Retract, Node: RootNode, A: 1})
	for want, file := range map[string][]byte{
		"not a Retescope recording":                        []byte("(defrule"),
		"newer Retescope: its format is version 2":         binary.LittleEndian.AppendUint32([]byte(signature), 2),
		"damaged at its very start: the file ends":         recording(t, new(Log))[:20],
		"damaged after step 1: the next event does not fo": recording(t, unsound),
	} {
		if _, _, err := Read(bytes.NewReader(file)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestSnapshotsGiveTheSameStates(t *testing.T) {
	log := new(Log)
	churn(log, 400_000)
	plain, quick := NewState(log), NewState(log)
	quick.interval = chunkSize
	random := rand.New(rand.NewPCG(3, 4))
	for range 40 {
		to := Step(random.IntN(int(log.Len())))
		plain.Seek(to)
		quick.Seek(to)
		if !slices.Equal(plain.open, quick.open) || !slices.Equal(plain.counts, quick.counts) || !slices.Equal(plain.waiting, quick.waiting) {
			t.Fatalf("the states differ at step %d", to)
		}
		open := 0
		for range quick.Open(Pass, 9) {
			open++
		}
		if want := int(plain.Counts(9).Held); open != want {
			t.Fatalf("at step %d, Open yields %d events, want %d", to, open, want)
		}
	}
	if quick.interval == chunkSize || len(quick.snapshots) > maxSnapshots {
		t.Errorf("%d snapshots, %d apart: they were not thinned", len(quick.snapshots), quick.interval)
	}
}

// FuzzRead damages the events under a correct checksum, which random bytes would never have.
func FuzzRead(f *testing.F) {
	log := new(Log)
	log.Append(Event{Kind: Assert, Node: RootNode, B: log.AppendData([]byte("x"))})
	log.Append(Event{Kind: Retract, Node: RootNode, A: 1})
	f.Add(recording(f, log), []byte{byte(Assert), 0, 0, byte(Retract), 2, 0})
	f.Fuzz(func(t *testing.T, file, plain []byte) {
		var p packer
		packed := p.compress(plain)
		head := binary.LittleEndian.AppendUint32([]byte{eventFrame}, uint32(len(packed)))
		framed := binary.LittleEndian.AppendUint32(slices.Concat(head, packed), checksum(head, packed))
		const endSize = 13
		for _, file := range [][]byte{file, slices.Concat(file[:max(0, len(file)-endSize)], framed)} {
			if _, read, _ := Read(bytes.NewReader(file)); read != nil {
				state := NewState(read)
				state.Seek(read.Len())
				state.Seek(0)
				if slices.ContainsFunc(state.open, func(word uint64) bool { return word != 0 }) {
					t.Error("something is open before the first step")
				}
			}
		}
	})
}
