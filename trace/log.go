package trace

import "encoding/binary"

const (
	chunkBits = 16
	chunkSize = 1 << chunkBits // events in a chunk

	kindBits = 6
	kindMask = 1<<kindBits - 1

	pageBits = 20
	pageSize = 1 << pageBits // bytes in a page of data
)

// A record is an Event in twelve pointer-free bytes.
type record struct{ head, a, b uint32 }

func (r record) kind() Kind   { return Kind(r.head & kindMask) }
func (r record) node() NodeID { return NodeID(r.head >> kindBits) }

// A Log holds the events of a run, and the data that they point to. It only grows.
// The zero Log is empty and ready for use. A Log is not safe for concurrent use.
type Log struct {
	chunks []*[chunkSize]record // step s is at index s, so index 0 is unused
	last   Step
	pages  [][]byte // a page longer than pageSize is followed by nil pages that it covers
	page   int      // the page being filled
}

// Len returns the number of events, which is also the last step.
func (l *Log) Len() Step { return l.last }

// Append adds an event and returns its step.
func (l *Log) Append(e Event) Step {
	l.last++
	if int(l.last>>chunkBits) == len(l.chunks) {
		l.chunks = append(l.chunks, new([chunkSize]record))
	}
	l.chunks[l.last>>chunkBits][l.last%chunkSize] = record{uint32(e.Node)<<kindBits | uint32(e.Kind), e.A, e.B}
	return l.last
}

// At returns the event of a step, or the zero Event if the log has no such step.
func (l *Log) At(s Step) Event {
	if s == 0 || s > l.last {
		return Event{}
	}
	r := l.chunks[s>>chunkBits][s%chunkSize]
	return Event{r.kind(), r.node(), r.a, r.b}
}

// AppendData stores a copy of data and returns its offset.
func (l *Log) AppendData(data []byte) uint32 {
	need := len(data) + binary.MaxVarintLen32
	if len(l.pages) == 0 || len(l.pages[l.page])+need > pageSize {
		l.page = len(l.pages)
		l.pages = append(l.pages, make([][]byte, (need+pageSize-1)/pageSize)...)
	}
	page := l.pages[l.page]
	offset := uint32(l.page<<pageBits | len(page))
	l.pages[l.page] = append(binary.AppendUvarint(page, uint64(len(data))), data...)
	return offset
}

// Data returns the data stored at an offset, or nil if there is none.
// The caller must not change it.
func (l *Log) Data(offset uint32) []byte {
	page, at := int(offset>>pageBits), int(offset%pageSize)
	if page >= len(l.pages) || at >= len(l.pages[page]) {
		return nil
	}
	rest := l.pages[page][at:]
	size, n := binary.Uvarint(rest)
	if n <= 0 || size > uint64(len(rest)-n) {
		return nil
	}
	return rest[n:][:size:size]
}
