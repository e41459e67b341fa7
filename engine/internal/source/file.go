// Package source holds the text of rule files and the diagnostics that point into it.
package source

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/retescope/retescope/trace"
)

// A Span is a range of bytes in a File of some Set.
type Span = trace.Span

// Join returns the span from the start of first to the end of last.
func Join(first, last Span) Span { return Span{File: first.File, Start: first.Start, End: last.End} }

// A File is decoded source text: UTF-8, with "\n" between its lines.
type File struct {
	ID   int32
	Name string // as the user gave it
	Path string // absolute; empty for text that is not on disk
	Text string

	lineStarts []int32
}

// Span returns the span between two byte offsets.
func (f *File) Span(start, end int) Span {
	return Span{File: f.ID, Start: int32(start), End: int32(end)}
}

// Lines returns the number of lines.
func (f *File) Lines() int { return len(f.lineStarts) }

// Line returns the text of a line, counted from 1, and the offset at which it starts.
func (f *File) Line(number int) (text string, start int) {
	start = int(f.lineStarts[number-1])
	text, _, _ = strings.Cut(f.Text[start:], "\n")
	return text, start
}

// Locate returns the line and column of an offset. Both count from 1, columns in characters.
func (f *File) Locate(offset int32) (line, column int) {
	offset = max(0, min(offset, int32(len(f.Text))))
	line, _ = slices.BinarySearch(f.lineStarts, offset+1)
	return line, utf8.RuneCountInString(f.Text[f.lineStarts[line-1]:offset]) + 1
}

// A Set is the files that one run has read. It only grows, so spans stay valid.
// The zero Set is ready for use.
type Set struct{ files []*File }

// Add adds decoded text to the set.
func (s *Set) Add(name, path, text string) *File {
	f := &File{ID: int32(len(s.files) + 1), Name: name, Path: path, Text: text, lineStarts: []int32{0}}
	if old := s.latest(path); old != nil && old.Text == text {
		f.Text, f.lineStarts = old.Text, old.lineStarts // an edit of another file costs no copy of this one
	} else {
		for i := range len(text) {
			if text[i] == '\n' {
				f.lineStarts = append(f.lineStarts, int32(i+1))
			}
		}
	}
	s.files = append(s.files, f)
	return f
}

// latest returns the last file that was read from a path, or nil.
func (s *Set) latest(path string) *File {
	for i := len(s.files) - 1; i >= 0 && path != ""; i-- {
		if s.files[i].Path == path {
			return s.files[i]
		}
	}
	return nil
}

// First returns a new set that starts with the first files of this one.
func (s *Set) First(n int) *Set { return &Set{files: s.files[:n:n]} }

// Files returns the files in the order in which they were added.
func (s *Set) Files() []*File { return s.files }

// File returns the file that a span points into, or nil.
func (s *Set) File(span Span) *File {
	if span.File < 1 || int(span.File) > len(s.files) {
		return nil
	}
	return s.files[span.File-1]
}

// Text returns the text of a span.
func (s *Set) Text(span Span) string {
	f := s.File(span)
	if f == nil || span.Start < 0 || span.Start > span.End || int(span.End) > len(f.Text) {
		return ""
	}
	return f.Text[span.Start:span.End]
}

// Position returns "file:line:col" for the start of a span, or "" if it points nowhere.
func (s *Set) Position(span Span) string {
	f := s.File(span)
	if f == nil {
		return ""
	}
	line, column := f.Locate(span.Start)
	return fmt.Sprintf("%s:%d:%d", f.Name, line, column)
}
