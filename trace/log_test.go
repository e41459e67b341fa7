package trace

import (
	"bytes"
	"testing"
)

func TestEventsComeBackAcrossChunks(t *testing.T) {
	event := func(s Step) Event {
		return Event{Kind(s%Step(kindCount-1)) + 1, NodeID(s * 97 % (1 << 26)), uint32(s), ^uint32(s)}
	}
	var log Log
	const last = 2*chunkSize + 3
	for s := Step(1); s <= last; s++ {
		if got := log.Append(event(s)); got != s {
			t.Fatalf("event %d became step %d", s, got)
		}
	}
	for s := Step(1); s <= last; s++ {
		if got := log.At(s); got != event(s) {
			t.Fatalf("step %d is %v, want %v", s, got, event(s))
		}
	}
	if log.Len() != last || log.At(0) != (Event{}) || log.At(last+1) != (Event{}) {
		t.Errorf("Len is %d, and the steps outside are %v and %v", log.Len(), log.At(0), log.At(last+1))
	}
}

func TestDataComesBackAcrossPages(t *testing.T) {
	var log Log
	if log.Data(0) != nil {
		t.Error("an empty log has data")
	}
	var want [][]byte
	var offsets []uint32
	for i, size := range []int{0, 1, 300, pageSize - 320, 20, pageSize, 5, 3*pageSize + 1, 0, 7} {
		want = append(want, bytes.Repeat([]byte{byte(i + 1)}, size))
		offsets = append(offsets, log.AppendData(want[i]))
	}
	for i, offset := range offsets {
		if got := log.Data(offset); !bytes.Equal(got, want[i]) {
			t.Errorf("item %d has %d bytes, want %d", i, len(got), len(want[i]))
		}
	}
	if got := log.Data(1<<32 - 1); got != nil {
		t.Errorf("an offset past the end has %d bytes", len(got))
	}
}

func TestEveryKindHasItsOwnName(t *testing.T) {
	seen := map[string]bool{"": true, "invalid": true}
	for k := Kind(1); k < kindCount; k++ {
		if seen[k.String()] {
			t.Errorf("kind %d is called %q", k, k)
		}
		seen[k.String()] = true
	}
	if Kind(0).String() != "invalid" || kindCount.String() != "invalid" {
		t.Error("a kind out of range has a name")
	}
}
