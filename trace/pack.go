package trace

import (
	"encoding/binary"
	"errors"
	"sync"

	"github.com/klauspost/compress/zstd"
)

// Events are packed alike for the temporary file and for recordings. Each is three
// varints: the kind with the node's distance from that of the event before, and A and
// B as their distances from those of the last event of the same kind. Runs repeat
// themselves, so the distances do, and they compress to about a byte an event.

var encoder = sync.OnceValue(func() *zstd.Encoder {
	e, err := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1),
		zstd.WithEncoderCRC(false), zstd.WithWindowSize(pageSize), zstd.WithLowerEncoderMem(true))
	if err != nil {
		panic(err) // the options are constant
	}
	return e
})

// maxUnpacked bounds what a few compressed bytes can ask for.
const maxUnpacked = 1 << 29

var decoder = sync.OnceValue(func() *zstd.Decoder {
	d, err := zstd.NewReader(nil, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxMemory(maxUnpacked))
	if err != nil {
		panic(err) // the options are constant
	}
	return d
})

// A packer keeps the buffers of packing. What it returns is valid until its next call.
type packer struct{ plain, packed []byte }

func (p *packer) compress(plain []byte) []byte {
	p.packed = encoder().EncodeAll(plain, p.packed[:0])
	return p.packed
}

func decompress(packed []byte) ([]byte, error) { return decoder().DecodeAll(packed, nil) }

func zigzag(difference uint32) uint64 { return uint64(difference<<1 ^ uint32(int32(difference)>>31)) }
func unzigzag(n uint64) uint32        { return uint32(n>>1) ^ -uint32(n&1) }

// maxPacked is the most bytes that one event takes before compression.
const maxPacked = 6 + 5 + 5

func (p *packer) pack(events []record) []byte {
	if p.plain == nil {
		p.plain = make([]byte, chunkSize*maxPacked)
	}
	var last [kindMask + 1]record
	var node uint32
	plain, n := p.plain[:chunkSize*maxPacked], 0
	for _, r := range events {
		before := &last[r.head&kindMask]
		n += binary.PutUvarint(plain[n:], zigzag(r.head>>kindBits-node)<<kindBits|uint64(r.head&kindMask))
		n += binary.PutUvarint(plain[n:], zigzag(r.a-before.a))
		n += binary.PutUvarint(plain[n:], zigzag(r.b-before.b))
		node, *before = r.head>>kindBits, r
	}
	return p.compress(plain[:n])
}

var errPacking = errors.New("its events are not packed as they should be")

// unpack fills events from their start, and returns how many there were.
func (p *packer) unpack(packed []byte, events []record) (int, error) {
	plain, err := decoder().DecodeAll(packed, p.plain[:0])
	if err != nil {
		return 0, err
	}
	if cap(plain) >= chunkSize*maxPacked {
		p.plain = plain
	}
	var last [kindMask + 1]record
	var node uint32
	for count := 0; ; count++ {
		if len(plain) == 0 {
			return count, nil
		}
		var fields [3]uint64
		for i := range fields {
			field, size := binary.Uvarint(plain)
			if size <= 0 || count == len(events) {
				return 0, errPacking
			}
			fields[i], plain = field, plain[size:]
		}
		kind := uint32(fields[0] & kindMask)
		node += unzigzag(fields[0] >> kindBits)
		before := &last[kind]
		*before = record{node<<kindBits | kind, before.a + unzigzag(fields[1]), before.b + unzigzag(fields[2])}
		events[count] = *before
	}
}
