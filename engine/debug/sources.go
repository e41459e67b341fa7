package debug

import (
	"slices"
	"sync"

	"github.com/retescope/retescope/engine/debug/internal/syntax"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/trace"
)

// A Class is a kind of source text, for highlighting.
type Class uint8

// The classes.
const (
	Plain       = Class(syntax.Plain)
	Comment     = Class(syntax.Comment)
	Keyword     = Class(syntax.Keyword)
	Name        = Class(syntax.Name) // of a rule or another definition
	Variable    = Class(syntax.Variable)
	Number      = Class(syntax.Number)
	String      = Class(syntax.String)
	Punctuation = Class(syntax.Punctuation)
)

// A Piece is a stretch of one line, all of one class.
type Piece struct {
	Text  string
	Class Class
	Span  trace.Span
}

// A Source is the text of one file. It never changes: a reload makes new ones.
type Source struct {
	File int32  // as in a trace.Span
	Name string // as the user gave it
	Path string // absolute; "" if it is not on disk

	text     *source.File
	language program.Language
	mu       sync.Mutex
	states   []syntax.State // at the start of each line, as far as anyone has looked
}

func (d *disk) source(f *source.File, language program.Language) *Source {
	return &Source{File: f.ID, Name: f.Name, Path: d.path(f), text: f, language: language, states: []syntax.State{{}}}
}

// Lines returns the number of lines.
func (s *Source) Lines() int { return s.text.Lines() }

// Line returns a line, counted from 1.
func (s *Source) Line(number int) []Piece {
	if number < 1 || number > s.Lines() {
		return nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	for len(s.states) < number {
		text, _ := s.text.Line(len(s.states))
		_, next := syntax.Line(s.language, text, s.states[len(s.states)-1])
		s.states = append(s.states, next)
	}
	text, start := s.text.Line(number)
	classified, _ := syntax.Line(s.language, text, s.states[number-1])
	pieces := make([]Piece, len(classified))
	for i, p := range classified {
		pieces[i] = Piece{p.Text, Class(p.Class), s.text.Span(start, start+len(p.Text))}
		start += len(p.Text)
	}
	return pieces
}

// Locate returns the line and column of a byte offset, both from 1.
func (s *Source) Locate(offset int32) (line, column int) { return s.text.Locate(offset) }

// Sources returns the files of the program at the cursor: the same pointers until
// they change. While there is no program, they are the files that failed to load.
func (s *Session) Sources() []*Source {
	s.mu.Lock()
	defer s.mu.Unlock()
	v := s.view
	if v == nil {
		return s.unloaded
	}
	files := v.Machine.Program.Sources.Files()[:v.Files]
	for _, load := range slices.Backward(v.Loads) {
		if load.Step <= v.cursor() {
			files = files[load.File-1:]
			break
		}
		files = files[:load.File-1]
	}
	var sources []*Source
	for _, f := range files {
		if f.Path == "" && !slices.ContainsFunc(v.atlas().Rules, func(r trace.Rule) bool { return r.Span.File == f.ID }) {
			continue // a typed command
		}
		if old := v.sources[f.ID]; old == nil || old.text.Name != f.Name || old.text.Text != f.Text {
			v.sources[f.ID] = s.disk.source(f, v.Machine.Program.Language)
		}
		sources = append(sources, v.sources[f.ID])
	}
	return sources
}

// NodesAt returns the nodes that stand for the source text in a span, such as a line
// or a piece. The way back is trace.Node's Uses.
//
// Those are the nodes whose text starts within the span or, failing that, the ones
// with the shortest text around it. So a rule's actions lead to its terminal.
func (s *Session) NodesAt(span trace.Span) []trace.NodeID {
	var within, around []trace.NodeID
	var shortest int32
	for _, n := range s.Network().Nodes {
		for _, u := range n.Uses {
			switch size := u.Span.End - u.Span.Start; {
			case u.Span.File != span.File || u.Span.End <= span.Start || u.Span.Start > span.End:
			case span.Start <= u.Span.Start && u.Span.Start < span.End:
				within = append(within, n.ID)
			case u.Span.Start > span.Start:
			case around == nil || size < shortest:
				around, shortest = []trace.NodeID{n.ID}, size
			case size == shortest:
				around = append(around, n.ID)
			}
		}
	}
	if within == nil {
		within = around
	}
	return slices.Compact(within)
}

// NodesAbove returns a node and all that feed it: for a terminal, the path of its activations.
// In a reasoning network those are only its own inputs.
func (s *Session) NodesAbove(node trace.NodeID) []trace.NodeID {
	if n := s.Network().Node(node); n != nil && n.Kind >= trace.Factor {
		return withInputs(n)
	}
	wanted := map[trace.NodeID]bool{node: true}
	var ids []trace.NodeID
	// A node is younger than its inputs.
	for _, n := range slices.Backward(s.Network().Nodes) {
		if wanted[n.ID] {
			ids, wanted[n.Left], wanted[n.Right] = append(ids, n.ID), true, true
		}
	}
	slices.Reverse(ids)
	return ids
}
