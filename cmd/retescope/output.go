package main

import (
	"bufio"
	"io"
	"sync"
	"time"
)

// flushDelay is how long output may wait in the buffer: too short to notice.
const flushDelay = 20 * time.Millisecond

// An output buffers a program's standard output. It still shows promptly, even
// if the program then computes for a long time or never ends.
type output struct {
	mu     sync.Mutex
	buffer *bufio.Writer
	timer  *time.Timer // runs while the buffer holds anything
}

func newOutput(w io.Writer) *output { return &output{buffer: bufio.NewWriterSize(w, 1<<16)} }

func (o *output) Write(p []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.timer == nil {
		o.timer = time.AfterFunc(flushDelay, func() { _ = o.Flush() }) // the buffer keeps the error for the next call
	}
	return o.buffer.Write(p)
}

// Flush writes what the buffer holds.
func (o *output) Flush() error {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.timer != nil {
		o.timer.Stop()
		o.timer = nil
	}
	return o.buffer.Flush()
}

// before returns a writer that keeps its text in order with the output.
func (o *output) before(w io.Writer) io.Writer { return flushing{o, w.Write} }

// prompting returns a reader that shows the output so far before it waits for input.
func (o *output) prompting(r io.Reader) io.Reader { return flushing{o, r.Read} }

// A flushing is a reader or a writer that first flushes an output.
type flushing struct {
	output   *output
	transfer func([]byte) (int, error)
}

func (f flushing) Read(p []byte) (int, error) { return f.Write(p) }

func (f flushing) Write(p []byte) (int, error) {
	if err := f.output.Flush(); err != nil {
		return 0, err
	}
	return f.transfer(p)
}
