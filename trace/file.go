package trace

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
)

// A recording is a signature, a version and a series of frames. docs/recordings.md
// describes the format.
const (
	signature = "\x89RTRACE\n"
	version   = 1

	headerFrame = 'H'
	dataFrame   = 'D'
	eventFrame  = 'E'
	endFrame    = 'Z'

	// maxNode bounds what a State allocates for a recording from elsewhere.
	maxNode = 1 << 22
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// Errors of Read, which it wraps.
var (
	ErrNotRecording = errors.New("not a Retescope recording")
	ErrNewer        = errors.New("made by a newer Retescope")
	ErrDamaged      = errors.New("the recording is damaged")
)

// Write writes a log as an .rtrace recording. The header is what a reader needs
// to make sense of the events: the sources and inputs of the run.
func Write(w io.Writer, header []byte, log *Log) error {
	f := frameWriter{w: bufio.NewWriter(w), log: log}
	f.bytes(binary.LittleEndian.AppendUint32([]byte(signature), version))
	f.frame(headerFrame, f.compress(header))
	for index, c := range log.chunks {
		// Data goes ahead of the events that need it, so that any beginning of the file is whole.
		if index == len(log.chunks)-1 {
			c.pages = len(log.pages)
		}
		f.pagesUpTo(c.pages)
		if c.stored.size > 0 {
			f.copy(eventFrame, c.stored)
		} else {
			f.frame(eventFrame, f.pack(log.events(index)))
		}
	}
	f.frame(endFrame, binary.LittleEndian.AppendUint32(nil, uint32(log.last)))
	if f.err != nil {
		return f.err
	}
	return f.w.Flush()
}

// A frameWriter keeps its first error.
type frameWriter struct {
	packer
	w     *bufio.Writer
	log   *Log
	pages int // written so far
	err   error
}

func (f *frameWriter) bytes(b []byte) {
	if f.err == nil {
		_, f.err = f.w.Write(b)
	}
}

func (f *frameWriter) frame(kind byte, payload []byte) {
	head := binary.LittleEndian.AppendUint32([]byte{kind}, uint32(len(payload)))
	f.bytes(head)
	f.bytes(payload)
	f.bytes(binary.LittleEndian.AppendUint32(nil, checksum(head, payload)))
}

func checksum(head, payload []byte) uint32 {
	return crc32.Update(crc32.Checksum(head, castagnoli), castagnoli, payload)
}

// copy writes what the log has on disk as it is.
func (f *frameWriter) copy(kind byte, stored extent) {
	packed, err := f.log.disk.read(stored)
	if f.err == nil {
		f.err = err
	}
	f.frame(kind, packed)
}

func (f *frameWriter) pagesUpTo(end int) {
	for ; f.pages < end; f.pages++ {
		if p := f.log.pages[f.pages]; p.stored.size > 0 {
			f.copy(dataFrame, p.stored)
		} else if len(p.bytes) > 0 {
			f.frame(dataFrame, f.compress(p.bytes))
		}
	}
}

// Read reads a recording. With an error that wraps ErrDamaged it still returns what
// came before the damage, unless the header itself is lost; then both are nil.
func Read(r io.Reader) (header []byte, log *Log, err error) {
	f := frameReader{r: bufio.NewReader(r), log: new(Log)}
	start := make([]byte, len(signature)+4)
	n, err := io.ReadFull(f.r, start)
	switch {
	case err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF):
		return nil, nil, err
	case !bytes.HasPrefix(start[:n], []byte(signature)):
		return nil, nil, ErrNotRecording
	}
	if v := binary.LittleEndian.Uint32(start[len(signature):]); v > version {
		return nil, nil, fmt.Errorf("%w: its format is version %d, and this release reads up to version %d", ErrNewer, v, version)
	}
	if header, err = f.header(); err != nil {
		return nil, nil, fmt.Errorf("%w at its very start: %w", ErrDamaged, err)
	}
	if err := f.body(); err != nil {
		return header, f.log, fmt.Errorf("%w after step %d: %w", ErrDamaged, f.log.last, err)
	}
	return header, f.log, nil
}

type frameReader struct {
	packer
	r       *bufio.Reader
	log     *Log
	open    bitset // to check that events close only what is open
	payload bytes.Buffer
}

var (
	errTruncated = errors.New("the file ends too soon")
	errChecksum  = errors.New("a checksum does not match")
	errOrder     = errors.New("its parts are out of order")
)

func (f *frameReader) frame() (kind byte, payload []byte, err error) {
	var head [5]byte
	if _, err := io.ReadFull(f.r, head[:]); err != nil {
		return 0, nil, errTruncated
	}
	// The buffer grows with what is there, not with what a damaged length claims.
	f.payload.Reset()
	size := int64(binary.LittleEndian.Uint32(head[1:]))
	if _, err := io.CopyN(&f.payload, f.r, size+4); err != nil {
		return 0, nil, errTruncated
	}
	payload, sum := f.payload.Bytes()[:size], f.payload.Bytes()[size:]
	if binary.LittleEndian.Uint32(sum) != checksum(head[:], payload) {
		return 0, nil, errChecksum
	}
	return head[0], payload, nil
}

func (f *frameReader) header() ([]byte, error) {
	kind, payload, err := f.frame()
	if err != nil {
		return nil, err
	}
	if kind != headerFrame {
		return nil, errOrder
	}
	return decompress(payload)
}

func (f *frameReader) body() error {
	events := new(records)
	for {
		kind, payload, err := f.frame()
		switch {
		case err != nil:
		case f.log.Full():
			err = errors.New("it is too long")
		case kind == dataFrame:
			var page []byte
			if page, err = decompress(payload); err == nil {
				f.log.addPage(page, len(page))
			}
		case kind == eventFrame:
			err = f.events(payload, events[:])
		case kind == endFrame && len(payload) == 4 && Step(binary.LittleEndian.Uint32(payload)) == f.log.last:
			return nil
		default:
			err = errOrder
		}
		if err != nil {
			return err
		}
	}
}

func (f *frameReader) events(payload []byte, events []record) error {
	n, err := f.unpack(payload, events)
	if err != nil {
		return err
	}
	for _, r := range events[:n] {
		if !f.sound(r) {
			return errors.New("the next event does not follow from those before")
		}
		step := f.log.Append(Event{r.kind(), r.node(), r.a, r.b})
		f.open.reach(step)
		f.open.apply(step, r)
	}
	return nil
}

// sound reports whether an event can come next: it closes only what is open, and refers only to the past.
func (f *frameReader) sound(r record) bool {
	if r.kind() == 0 || r.kind() >= kindCount || r.node() > maxNode {
		return false
	}
	t := &kinds[r.kind()]
	fits := func(ref uint32, closes, refers bool) bool {
		return ref == 0 || (!closes || f.open.has(Step(ref))) && (!refers || Step(ref) <= f.log.last)
	}
	return fits(r.a, t.closesA, t.refersA) && fits(r.b, t.closesB, t.refersB)
}
