package source

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
)

// DefaultMaxSize is the default of Opener.MaxSize.
const DefaultMaxSize = 64 << 20

// An Opener reads rule files into a Set.
type Opener struct {
	Set      *Set
	Encoding string // of files that do not declare theirs by a byte order mark; "" to guess
	MaxSize  int64  // of one file, in bytes; 0 means DefaultMaxSize
	// Known, if not nil, lists all the files that there are, for a program that does not come from the disk.
	Known []string
	// ReadFile gets each absolute path that is opened. Nil means this package's ReadFile.
	ReadFile func(path string, limit int64) ([]byte, error)
}

// ErrTooLarge says that a file is longer than the limit it was read with.
var ErrTooLarge = errors.New("the file is too large")

// ReadFile returns the content of a file, or ErrTooLarge if that is more than limit bytes.
func ReadFile(path string, limit int64) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }() // nothing was written
	info, err := f.Stat()
	switch {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("it is a folder, not a file")
	case info.Size() > limit:
		return nil, ErrTooLarge
	}
	// A pipe or a device states no size, so the reading is bounded as well.
	content := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	if _, err := content.ReadFrom(io.LimitReader(f, limit+1)); err != nil {
		return nil, err
	}
	if int64(content.Len()) > limit {
		return nil, ErrTooLarge
	}
	return content.Bytes(), nil
}

// Open reads and decodes the named file. It returns nil if that fails, with an error placed at at.
func (o *Opener) Open(name string, at Span) (*File, Diagnostics) {
	var diagnostics Diagnostics
	path, text, guess, err := o.read(name)
	if err != nil {
		diagnostics.Errorf(at, "%s: %v", name, err)
		return nil, diagnostics
	}
	f := o.Set.Add(name, path, text)
	if guess != "" {
		diagnostics = append(diagnostics, Diagnostic{Severity: Note, Message: fmt.Sprintf(
			"%s is not UTF-8, and was read as %s; if its letters look wrong, choose another with --encoding", name, guess)})
	}
	return f, diagnostics
}

// Limit returns the size of the largest file that Open accepts.
func (o *Opener) Limit() int64 {
	if o.MaxSize <= 0 {
		return DefaultMaxSize
	}
	// Offsets have 32 bits, and decoding can turn one byte into three.
	return min(o.MaxSize, math.MaxInt32/3)
}

func (o *Opener) read(name string) (path, text, guess string, err error) {
	limit, read := o.Limit(), o.ReadFile
	if read == nil {
		read = ReadFile
	}
	if path, err = filepath.Abs(name); err != nil {
		return "", "", "", err
	}
	data, err := read(path, limit)
	var pathError *fs.PathError
	switch {
	case errors.Is(err, ErrTooLarge) || int64(len(data)) > limit:
		err = fmt.Errorf("the file is larger than %s (--max-source-size raises the limit)", sizeText(limit))
	case errors.Is(err, fs.ErrNotExist):
		err = errors.New("no such file")
	case errors.As(err, &pathError):
		err = pathError.Err
	case err == nil:
		text, guess, err = Decode(data, o.Encoding)
	}
	return path, text, guess, err
}

func sizeText(size int64) string {
	if size%(1<<20) == 0 {
		return fmt.Sprintf("%d MB", size>>20)
	}
	return fmt.Sprintf("%d bytes", size)
}
