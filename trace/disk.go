package trace

import (
	"os"
	"runtime"
)

// An extent is a place in a log's temporary file.
type extent struct {
	at   int64
	size int
}

// cacheSize is how many chunks, and how many pages, are kept after they were read back.
const cacheSize = 256

// disk is the part of a log that has outgrown its budget. If the file cannot be
// written, everything further stays in memory, so nothing is lost.
type disk struct {
	packer
	file   *os.File
	end    int64
	failed bool

	nextChunk, nextPage int // the oldest still in memory

	chunks *[cacheSize]cached[*records]
	pages  *[cacheSize]cached[[]byte]
}

type cached[T *records | []byte] struct {
	index   int
	content T
}

func (d *disk) write(packed []byte) (extent, bool) {
	if d.file == nil && !d.failed {
		d.create()
	}
	if !d.failed {
		_, err := d.file.WriteAt(packed, d.end)
		d.failed = err != nil
	}
	if d.failed {
		return extent{}, false
	}
	d.end += int64(len(packed))
	return extent{d.end - int64(len(packed)), len(packed)}, true
}

func (d *disk) create() {
	file, err := os.CreateTemp("", "retescope-history-")
	if d.failed = err != nil; d.failed {
		return
	}
	d.file, d.chunks, d.pages = file, new([cacheSize]cached[*records]), new([cacheSize]cached[[]byte])
	if os.Remove(file.Name()) != nil { // Windows keeps the name of an open file
		runtime.AddCleanup(d.chunks, func(file *os.File) {
			_ = file.Close()
			_ = os.Remove(file.Name())
		}, file)
	}
}

func (d *disk) read(e extent) ([]byte, error) {
	packed := make([]byte, e.size)
	_, err := d.file.ReadAt(packed, e.at)
	return packed, err
}

// filled returns the events of a chunk, without the unused place of step 0.
func (l *Log) filled(index int, r *records) []record {
	from, to := max(0, 1-index*chunkSize), min(chunkSize, int(l.last)+1-index*chunkSize)
	return r[from:to]
}

// spillChunks moves the oldest chunks to disk while the log is over its budget, and returns any room that it frees.
func (l *Log) spillChunks() (room *records) {
	// Pages leave in their own time, so a chunk or two will do.
	for d, most := &l.disk, l.disk.nextChunk+2; room == nil && l.overBudget() && !d.failed && d.nextChunk < min(most, len(l.chunks)); d.nextChunk++ {
		c := &l.chunks[d.nextChunk]
		stored, ok := d.write(d.pack(l.events(d.nextChunk)))
		if !ok {
			return nil
		}
		if room = c.records; room != nil {
			l.held -= chunkSize * recordSize
		}
		l.held -= len(c.tight.bytes)
		c.records, c.tight, c.stored = nil, tight{}, stored
	}
	return room
}

// spillPages moves the oldest pages to disk while the log is over its budget.
func (l *Log) spillPages() {
	for d := &l.disk; l.overBudget() && !d.failed && d.nextPage < l.filling; d.nextPage++ {
		if p := &l.pages[d.nextPage]; len(p.bytes) > 0 {
			stored, ok := d.write(d.compress(p.bytes))
			if !ok {
				return
			}
			p.bytes, p.stored = nil, stored
		}
		l.held -= pageSize
	}
}

// loadChunk reads a chunk back. If the file has been damaged, its events are zero.
func (l *Log) loadChunk(index int) *records {
	d := &l.disk
	c := &d.chunks[index%cacheSize]
	if c.content == nil {
		c.content = new(records)
	} else if c.index == index {
		return c.content
	}
	c.index = index
	packed, err := d.read(l.chunks[index].stored)
	if err == nil {
		_, err = d.unpack(packed, l.filled(index, c.content))
	}
	if err != nil {
		clear(c.content[:])
	}
	return c.content
}

// loadPage reads a page back. If the file has been damaged, it is empty.
func (l *Log) loadPage(index int) []byte {
	d := &l.disk
	c := &d.pages[index%cacheSize]
	if c.content == nil || c.index != index {
		c.index, c.content = index, nil
		if packed, err := d.read(l.pages[index].stored); err == nil {
			c.content, _ = decompress(packed)
		}
	}
	return c.content
}
