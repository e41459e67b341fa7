package recording

import (
	"cmp"
	"slices"
)

// A Script is all that determines a run besides its options. It is plain data.
type Script struct {
	Paths         []string       `json:"paths"`
	Files         Files          `json:"files"`
	Answers       []Answer       `json:"answers,omitempty"` // to the program's reads, in order
	Times         []float64      `json:"times,omitempty"`   // that the program's clock has given, in order
	Interventions []Intervention `json:"interventions,omitempty"`
}

// Files has the bytes of rule files by absolute path. A run adds those that it reads.
type Files map[string][]byte

// An Answer is a line of input, or the end of input.
type Answer struct {
	Line string `json:"line,omitempty"`
	End  bool   `json:"end,omitempty"`
}

// An Action is a kind of Intervention.
type Action uint8

// The actions. Their numbers are stored in recordings, so they never change.
const (
	Command  Action = iota // carry out Text
	Assert                 // assert the facts in Text
	Retract                // retract the fact that reads as Text, preferably the one with the number Fact
	Reload                 // swap the rules for those in Files, and keep the facts
	Continue               // start the cycle again after it has stopped
)

// An Intervention is something that the user did between two firings. It takes
// place at the first gap that is not before At, or else when the run has ended.
type Intervention struct {
	At     Point  `json:"at"`
	Action Action `json:"action"`
	Text   string `json:"text,omitempty"`
	Fact   int    `json:"fact,omitempty"`
	Files  Files  `json:"files,omitempty"`
}

// A Point is a place in a run that still means something after an edit: a number
// of firings, and a count of what has happened since the last of them.
type Point struct {
	Cycle int `json:"cycle"`
	Turn  int `json:"turn"`
}

// Before reports whether p comes before q.
func (p Point) Before(q Point) bool {
	return cmp.Or(cmp.Compare(p.Cycle, q.Cycle), cmp.Compare(p.Turn, q.Turn)) < 0
}

// Clone returns a script that can be changed without changing s. They share their Files.
func (s Script) Clone() Script {
	s.Answers, s.Times, s.Interventions = slices.Clone(s.Answers), slices.Clone(s.Times), slices.Clone(s.Interventions)
	return s
}

// Drop removes the interventions from an index on for which unwanted is true.
func (s *Script) Drop(from int, unwanted func(Intervention) bool) {
	s.Interventions = slices.Concat(s.Interventions[:from], slices.DeleteFunc(slices.Clone(s.Interventions[from:]), unwanted))
}

// IsReload reports whether the intervention swaps the rules.
func (i Intervention) IsReload() bool { return i.Action == Reload }

// Latest returns the files as they were last loaded.
func (s Script) Latest() Files {
	for _, i := range slices.Backward(s.Interventions) {
		if i.IsReload() {
			return i.Files
		}
	}
	return s.Files
}
