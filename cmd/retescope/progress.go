package main

import (
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"sync"
	"time"
)

// lull is how long a terminal is left alone after anything has been written to it or read from it.
const lull = time.Second

// progressRate is how often the line of progress is written again.
const progressRate = 250 * time.Millisecond

// A progress is a line on a terminal that says how far a long run has got. It makes way
// for all other text, and leaves no trace. The nil progress, for a file or a pipe, writes nothing.
type progress struct {
	terminal io.Writer
	now      func() time.Time
	began    time.Time

	mu      sync.Mutex
	due     time.Time
	width   int  // of the line on screen
	midLine bool // other text has left the cursor in the middle of a line
}

func isTerminal[T any](stream T) bool {
	f, ok := any(stream).(interface{ Stat() (fs.FileInfo, error) })
	if !ok {
		return false
	}
	info, err := f.Stat()
	return err == nil && info.Mode()&fs.ModeCharDevice != 0
}

func newProgress(stderr io.Writer) *progress {
	if !isTerminal(stderr) || os.Getenv("TERM") == "dumb" {
		return nil
	}
	return &progress{terminal: stderr, now: time.Now, began: time.Now(), due: time.Now().Add(lull)}
}

// update writes the line, if it is due.
func (p *progress) update(describe func() string) {
	if p == nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if now := p.now(); !p.midLine && !now.Before(p.due) {
		line := fmt.Sprintf("%s, %d s", describe(), now.Sub(p.began)/time.Second)
		fmt.Fprintf(p.terminal, "\r%-*s", p.width, line)
		p.width, p.due = max(p.width, len(line)), now.Add(progressRate)
	}
}

// during updates the line for as long as f takes. describe must be safe to call meanwhile.
func (p *progress) during(describe func() string, f func()) {
	if p != nil {
		done := make(chan struct{})
		defer p.erase()
		defer func() { done <- struct{}{} }()
		go func() {
			for {
				select {
				case <-done:
					return
				case <-time.After(progressRate):
					p.update(describe)
				}
			}
		}()
	}
	f()
}

func (p *progress) erase() {
	if p != nil {
		p.aside(func() {})
	}
}

// aside erases the line, and leaves the terminal to f.
func (p *progress) aside(f func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.width > 0 {
		fmt.Fprintf(p.terminal, "\r%s\r", strings.Repeat(" ", p.width))
	}
	f()
	p.width, p.due = 0, p.now().Add(lull)
}

// A transfer is a reader or a writer.
type transfer func([]byte) (int, error)

func (t transfer) Read(b []byte) (int, error)  { return t(b) }
func (t transfer) Write(b []byte) (int, error) { return t(b) }

// through returns a transfer that the line makes way for.
func (p *progress) through(t transfer) transfer {
	return func(b []byte) (n int, err error) {
		p.aside(func() {
			if n, err = t(b); n > 0 {
				p.midLine = b[n-1] != '\n'
			}
		})
		return n, err
	}
}

// writer returns w, made to take turns with the line if it is a terminal too.
func (p *progress) writer(w io.Writer) io.Writer {
	if p == nil || !isTerminal(w) {
		return w
	}
	return p.through(w.Write)
}

// reader returns r, made to take turns with the line if it is a terminal too.
func (p *progress) reader(r io.Reader) io.Reader {
	if p == nil || !isTerminal(r) {
		return r
	}
	return p.through(r.Read)
}
