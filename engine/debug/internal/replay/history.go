package replay

import (
	"bytes"
	"slices"
	"sort"

	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/trace"
)

// A History is an index of what a run has done. Its lists only grow, so a copy
// stays true of the steps that it had when it was made.
type History struct {
	Len   trace.Step
	State State

	Fires, Defines, Strategies, Refreshes, Ranks, Focuses, Errors Steps
	// Changes begin something that sends tokens: a change of working memory or of the rules, a reset or a command.
	Changes Steps
	Gaps    Steps // the last step before each gap; several gaps may follow one step
	Reads   Steps // the last step before each read
	Applied []int // the gap at which each intervention took place
	Loads   []Load
	Files   int      // that have been read, typed text included
	Globals []Global // in the order of their definition

	Texts     Steps // that show in the console
	Lines     []LineStart
	TextBytes int

	Notes source.Diagnostics // about the run itself
	// Polls measures the work since the last gap, and LongestCycle the most that there has been between two.
	Polls, LongestCycle int

	hasty   bool           // see catchUpAtOnce
	opened  [][2]Steps     // by node: see Opened
	globals map[string]int // their indexes
	column  int            // the length of the console's last line; 0 if that is complete
	channel uint32
}

// Steps is a rising list.
type Steps []trace.Step

// add appends a step. A long list grows by less than append's quarter, since spare room counts in each step's cost.
func (s *Steps) add(step trace.Step) {
	if n := len(*s); n == cap(*s) && n > 1<<12 {
		*s = append(make(Steps, 0, n+n/10), *s...)
	}
	*s = append(*s, step)
}

// UpTo counts the steps that are not after a given one.
func (s Steps) UpTo(step trace.Step) int {
	return sort.Search(len(s), func(i int) bool { return s[i] > step })
}

// Before returns the steps that are not after a given one.
func (s Steps) Before(step trace.Step) Steps { return s[:s.UpTo(step)] }

// Latest returns the last step that is not after a given one, or 0.
func (s Steps) Latest(step trace.Step) trace.Step {
	if n := s.UpTo(step); n > 0 {
		return s[n-1]
	}
	return 0
}

// Has reports whether a step is in the list.
func (s Steps) Has(step trace.Step) bool {
	_, found := slices.BinarySearch(s, step)
	return found
}

// A Global is a global variable with the steps that set it.
type Global struct {
	FullName string
	Binds    Steps
}

// A LineStart is where a line of the console begins: in which of the Texts, at which byte.
type LineStart struct{ Text, Offset uint32 }

// longestLine is the length after which a line of the console is broken.
const longestLine = 4096

// PointOf returns the place of a gap.
func (h *History) PointOf(gap int) Point {
	p := Point{Cycle: h.Fires.UpTo(h.Gaps[gap])}
	p.Turn = gap - h.FirstGap(p.Cycle)
	return p
}

// FirstGap returns the index of the first gap after a number of firings, or len(Gaps).
func (h *History) FirstGap(cycle int) int {
	switch {
	case cycle <= 0:
		return 0
	case cycle > len(h.Fires):
		return len(h.Gaps)
	default:
		return h.Gaps.UpTo(h.Fires[cycle-1] - 1)
	}
}

// AppliedBefore counts the interventions that took place before a gap.
func (h *History) AppliedBefore(gap int) int { return sort.SearchInts(h.Applied, gap) }

// side tells apart the two kinds of event that one node can open.
func side(kind trace.Kind) int {
	if kind == trace.Right || kind == trace.Fire {
		return 1
	}
	return 0
}

// Opened returns the steps that have put something in a memory of a node, or fired its activations.
func (h *History) Opened(kind trace.Kind, node trace.NodeID) Steps {
	if int(node) >= len(h.opened) {
		return nil
	}
	return h.opened[node][side(kind)]
}

func (h *History) noteOpening(e trace.Event) {
	if int(e.Node) >= len(h.opened) {
		h.opened = append(h.opened, make([][2]Steps, int(e.Node)+1-len(h.opened))...)
	}
	list := &h.opened[e.Node][side(e.Kind)]
	if h.hasty && len(*list) == cap(*list) {
		*list = slices.Grow(*list, len(*list))
	}
	list.add(h.Len)
}

// catchUpAtOnce indexes a whole recording. Its lists double as they grow, and are cut to size afterwards.
func (r *Run) catchUpAtOnce() {
	r.hasty = true
	r.catchUp()
	r.hasty = false
	for i := range r.opened {
		for side, list := range r.opened[i] {
			r.opened[i][side] = slices.Clone(list)
		}
	}
}

// Binds returns the steps that set a global.
func (h *History) Binds(fullName string) Steps {
	if i, ok := h.globals[fullName]; ok && i < len(h.Globals) {
		return h.Globals[i].Binds
	}
	return nil
}

// ByHand reports whether the Command of a step came from the user and not from a file.
func (r *Run) ByHand(step trace.Step) bool {
	at, _ := r.Command(step)
	f := r.Machine.Program.Sources.File(at)
	return f == nil || f.Path == ""
}

// catchUp indexes the events that are new.
func (r *Run) catchUp() {
	r.Files = len(r.loading.Sources.Files())
	for r.Len < r.Log.Len() {
		r.Len++
		switch e := r.Log.At(r.Len); e.Kind {
		case trace.Pass, trace.Split, trace.Left, trace.Right, trace.Activate, trace.Instantiate:
			r.noteOpening(e)
		case trace.Assert:
			r.noteOpening(e)
			r.Changes.add(r.Len)
		case trace.Retract, trace.Reset:
			r.Changes.add(r.Len)
		case trace.Fire:
			r.noteOpening(e)
			r.Fires.add(r.Len)
		case trace.Rank:
			r.Ranks = append(r.Ranks, r.Len)
		case trace.Focus:
			r.Focuses = append(r.Focuses, r.Len)
		case trace.Define:
			r.Changes, r.Defines = append(r.Changes, r.Len), append(r.Defines, r.Len)
		case trace.Strategy:
			r.Strategies = append(r.Strategies, r.Len)
		case trace.Refresh:
			r.Refreshes = append(r.Refreshes, r.Len)
		case trace.Bind:
			r.noteBind()
		case trace.Output:
			r.noteOutput(e)
		case trace.Input:
			r.noteLine()
		case trace.Error:
			r.Errors = append(r.Errors, r.Len)
			r.noteLine()
		case trace.Command:
			if r.Changes = append(r.Changes, r.Len); r.ByHand(r.Len) {
				r.noteLine()
			}
		}
	}
}

func (r *Run) noteBind() {
	name, _ := r.Bind(r.Len)
	i, ok := r.globals[name]
	if !ok {
		if r.globals == nil {
			r.globals = map[string]int{}
		}
		i = len(r.Globals)
		r.globals[name], r.Globals = i, append(r.Globals, Global{FullName: name})
	}
	r.Globals[i].Binds = append(r.Globals[i].Binds, r.Len)
}

// noteLine gives the last step a line of its own.
func (r *Run) noteLine() {
	r.Lines, r.Texts, r.column = append(r.Lines, LineStart{Text: uint32(len(r.Texts))}), append(r.Texts, r.Len), 0
}

func (r *Run) noteOutput(e trace.Event) {
	if e.A != r.channel || r.column > longestLine {
		r.channel, r.column = e.A, 0
	}
	offset := 0
	for line := range bytes.Lines(r.Log.Data(e.B)) {
		if r.column == 0 {
			r.Lines = append(r.Lines, LineStart{uint32(len(r.Texts)), uint32(offset)})
		}
		if offset, r.column = offset+len(line), r.column+len(line); line[len(line)-1] == '\n' {
			r.column = 0
		}
	}
	r.Texts, r.TextBytes = append(r.Texts, r.Len), r.TextBytes+offset
}
