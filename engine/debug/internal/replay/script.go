package replay

import "github.com/retescope/retescope/engine/internal/recording"

// A run's inputs are kept in the form in which recordings store them.
type (
	// A Script is all that determines a run besides its options.
	Script = recording.Script
	// Files has the bytes of rule files by absolute path.
	Files = recording.Files
	// An Answer is a line of input, or the end of input.
	Answer = recording.Answer
	// An Intervention is something that the user did between two firings.
	Intervention = recording.Intervention
	// An Action is a kind of Intervention.
	Action = recording.Action
	// A Point is a place in a run that still means something after an edit.
	Point = recording.Point
	// A Load says that from a step on, the program's text is in the files from one on.
	Load = recording.Load
)

// The actions.
const (
	Command  = recording.Command
	Assert   = recording.Assert
	Retract  = recording.Retract
	Reload   = recording.Reload
	Continue = recording.Continue
)
