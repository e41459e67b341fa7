package trace

import (
	"encoding/binary"
	"math/bits"
)

// A tight chunk gives each field of its records only the bits that the largest needs.
// That is about seven bytes an event, and unlike a packed chunk it can be read at any place.
type tight struct {
	bytes      []byte
	head, a, b uint8 // widths, in bits
}

// tighten returns the tight form of a full chunk.
func tighten(all *records) tight {
	var some record
	for _, r := range all {
		some = record{some.head | r.head, some.a | r.a, some.b | r.b}
	}
	t := tight{head: uint8(bits.Len32(some.head)), a: uint8(bits.Len32(some.a)), b: uint8(bits.Len32(some.b))}
	const slack = 8 // a field is read and written as the eight bytes in which it starts
	t.bytes = make([]byte, chunkSize/8*t.width()+slack)
	var pending uint64
	var filled uint8
	rest := t.bytes
	put := func(field uint32, width uint8) {
		pending |= uint64(field) << filled
		binary.LittleEndian.PutUint64(rest, pending)
		filled += width
		rest, pending, filled = rest[filled/8:], pending>>(filled&^7), filled%8
	}
	for _, r := range all {
		put(r.head, t.head)
		put(r.a, t.a)
		put(r.b, t.b)
	}
	return t
}

func (t *tight) width() uint { return uint(t.head) + uint(t.a) + uint(t.b) }

func (t *tight) field(bit uint, width uint8) uint32 {
	return uint32(binary.LittleEndian.Uint64(t.bytes[bit/8:]) >> (bit % 8) & (1<<(width%64) - 1))
}

func (t *tight) at(i uint) record {
	bit := i * t.width()
	return record{t.field(bit, t.head), t.field(bit+uint(t.head), t.a), t.field(bit+uint(t.head)+uint(t.a), t.b)}
}

// looseChunks is how many of the latest chunks stay as they were written.
const looseChunks = 16

// tightenOldest tightens the oldest loose chunk if there are too many, and returns its room.
func (l *Log) tightenOldest() *records {
	if len(l.chunks) < looseChunks {
		return nil
	}
	c := &l.chunks[len(l.chunks)-looseChunks]
	room := c.records
	if room != nil {
		c.records, c.tight = nil, tighten(room)
		l.held += len(c.tight.bytes) - chunkSize*recordSize
	}
	return room
}

// record returns the record of a step that the log has.
func (l *Log) record(s Step) record {
	switch c := &l.chunks[s>>chunkBits]; {
	case c.records != nil:
		return c.records[s%chunkSize]
	case c.tight.bytes != nil:
		return c.tight.at(uint(s % chunkSize))
	}
	return l.loadChunk(int(s >> chunkBits))[s%chunkSize]
}

// span returns the records from one step to another of the same chunk. They are valid until the next call.
func (l *Log) span(first, last Step) []record {
	c, from, to := &l.chunks[first>>chunkBits], uint(first%chunkSize), uint(last%chunkSize)+1
	if c.records != nil {
		return c.records[from:to]
	}
	if l.loosened == nil {
		l.loosened = new(records)
	}
	if c.tight.bytes == nil {
		copy(l.loosened[from:to], l.loadChunk(int(first >> chunkBits))[from:to]) // any other read may reuse that room
		return l.loosened[from:to]
	}
	for i := from; i < to; i++ {
		l.loosened[i] = c.tight.at(i)
	}
	return l.loosened[from:to]
}

// events returns all the records of a chunk, as span does.
func (l *Log) events(index int) []record {
	first := Step(index * chunkSize)
	return l.span(max(first, 1), min(first+chunkSize-1, l.last))
}
