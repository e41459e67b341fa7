package trace

import (
	"cmp"
	"encoding/binary"
	"math"
)

const (
	chunkBits = 13
	chunkSize = 1 << chunkBits // events in a chunk

	kindBits = 6
	kindMask = 1<<kindBits - 1

	pageBits = 18
	pageSize = 1 << pageBits // bytes in a page of data

	recordSize    = 12
	defaultBudget = 1 << 28
)

// A record is an Event in twelve pointer-free bytes.
type record struct{ head, a, b uint32 }

func (r record) kind() Kind   { return Kind(r.head & kindMask) }
func (r record) node() NodeID { return NodeID(r.head >> kindBits) }

type records = [chunkSize]record

// A chunk is a run of events. Step s is at index s%chunkSize of chunk s/chunkSize.
type chunk struct {
	// The events are in one of these, and move on to the next as they age.
	records *records
	tight   tight
	stored  extent

	pages int // how many pages of data there were when it filled
}

// A page is a run of data, each piece after its length. A piece longer than pageSize
// has a page of its own, followed by empty pages for the offsets that it covers.
type page struct {
	bytes  []byte // nil once they are on disk
	stored extent
}

// A Log holds the events of a run, and the data that they point to. It only grows.
// The zero Log is empty and ready for use. A Log is not safe for concurrent use,
// not even by readers alone.
type Log struct {
	// Budget is the number of bytes to keep in memory, 256 MiB if it is 0. Beyond it the
	// oldest events go to a temporary file, from which they are read back as needed.
	Budget int

	chunks  []chunk
	tail    *records // of the last chunk
	last    Step
	pages   []page
	filling int // the page that takes more data
	held    int // bytes in memory
	disk    disk

	loosened *records // what span last took from an older chunk
}

// Len returns the number of events, which is also the last step.
func (l *Log) Len() Step { return l.last }

// Full reports whether the log is near the 2³² steps or bytes of data that it can hold.
func (l *Log) Full() bool {
	const reserve = 1 << 29
	return l.last > math.MaxUint32-reserve || len(l.pages) > (math.MaxUint32-reserve)/pageSize
}

// Append adds an event and returns its step.
func (l *Log) Append(e Event) Step {
	if (l.last+1)%chunkSize == 0 || l.tail == nil {
		l.turn()
	}
	l.last++
	l.tail[l.last%chunkSize] = record{uint32(e.Node)<<kindBits | uint32(e.Kind), e.A, e.B}
	return l.last
}

// turn seals the last chunk, if any, and starts another.
func (l *Log) turn() {
	if l.tail != nil {
		l.chunks[len(l.chunks)-1].pages = len(l.pages)
	}
	if l.tail = cmp.Or(l.spillChunks(), l.tightenOldest()); l.tail == nil {
		l.tail = new(records)
	}
	l.chunks = append(l.chunks, chunk{records: l.tail})
	l.held += chunkSize * recordSize
}

func (l *Log) overBudget() bool { return l.held > cmp.Or(l.Budget, defaultBudget) }

// At returns the event of a step, or the zero Event if the log has no such step.
func (l *Log) At(s Step) Event {
	if s == 0 || s > l.last {
		return Event{}
	}
	r := l.record(s)
	return Event{r.kind(), r.node(), r.a, r.b}
}

// AppendData stores a copy of data and returns its offset.
func (l *Log) AppendData(data []byte) uint32 {
	var buf [binary.MaxVarintLen32]byte
	length := binary.AppendUvarint(buf[:0], uint64(len(data)))
	need := len(length) + len(data)
	if len(l.pages) == 0 {
		l.addPage(nil, need) // a short run does not pay for a whole page
	} else if len(l.pages[l.filling].bytes)+need > pageSize {
		l.addPage(make([]byte, 0, max(need, pageSize)), need)
	}
	p := &l.pages[l.filling]
	offset := uint32(l.filling<<pageBits | len(p.bytes))
	p.bytes = append(append(p.bytes, length...), data...)
	return offset
}

// addPage starts a page that covers a number of offsets.
func (l *Log) addPage(bytes []byte, size int) {
	l.filling = len(l.pages)
	covered := max(1, (size+pageSize-1)/pageSize)
	l.pages = append(l.pages, make([]page, covered)...)
	l.pages[l.filling].bytes = bytes
	l.held += covered * pageSize
	l.spillPages()
}

func (l *Log) bytes(index int) []byte {
	if p := &l.pages[index]; p.stored.size == 0 {
		return p.bytes
	}
	return l.loadPage(index)
}

// Data returns the data stored at an offset, or nil if there is none.
// The caller must not change it.
func (l *Log) Data(offset uint32) []byte {
	index, at := int(offset>>pageBits), int(offset%pageSize)
	if index >= len(l.pages) {
		return nil
	}
	bytes := l.bytes(index)
	if at >= len(bytes) {
		return nil
	}
	rest := bytes[at:]
	size, n := binary.Uvarint(rest)
	if n <= 0 || size > uint64(len(rest)-n) {
		return nil
	}
	return rest[n:][:size:size]
}
