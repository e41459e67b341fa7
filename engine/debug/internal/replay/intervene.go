package replay

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"sort"
	"strings"

	"github.com/retescope/retescope/engine/internal/lang"
	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/trace"
)

// A trial is an intervention that is carried out for the first time.
type trial struct {
	index   int
	outcome *Outcome
}

// An Outcome is what has come of an intervention on trial.
type Outcome struct {
	Settled bool // it has failed, or finished, or led to a question or a selection
	Err     error
}

// Try puts an intervention into the script at an index that the run has yet to
// reach, and returns the outcome that Advance will fill in. One that fails without
// a trace is taken out again.
func (r *Run) Try(index int, i Intervention) *Outcome {
	r.Script.Interventions = slices.Insert(slices.Clone(r.Script.Interventions), index, i)
	r.trial = &trial{index, new(Outcome)}
	return r.trial.outcome
}

// Rewind closes the machine, and returns the run to a script and a history that it had earlier.
func (r *Run) Rewind(script Script, history History) {
	r.Close()
	r.Script, r.History = script, history
}

func (r *Run) pending() bool { return len(r.Applied) < len(r.Script.Interventions) }

func (r *Run) onTrial() bool { return r.trial != nil && r.trial.index < len(r.Applied) }

func (r *Run) accept() {
	if r.onTrial() {
		r.trial.outcome.Settled, r.trial = true, nil
	}
}

func (r *Run) reject(err error) {
	if r.trial != nil {
		*r.trial.outcome, r.trial = Outcome{true, err}, nil
	}
}

// intervene carries out the next intervention. It returns an error only if that
// failed half way, so that the run cannot go on.
func (r *Run) intervene() error {
	index, from := len(r.Applied), r.Log.Len()
	i := r.Script.Interventions[index]
	r.Applied = append(r.Applied, len(r.Gaps)-1)
	if r.onTrial() {
		r.Machine.Replaying = false
	}
	err := r.perform(i)
	switch {
	case r.closed:
		return errClosed
	case err != nil && r.Log.Len() == from:
		if r.onTrial() {
			r.Applied, r.Script.Interventions = r.Applied[:index], slices.Delete(r.Script.Interventions, index, index+1)
			r.reject(err)
		} else {
			r.Notes.Warnf(source.Span{}, "%s, given by hand after %d firings, was left out: %v", r.spell(i), i.At.Cycle, err)
		}
		return nil
	case err != nil && r.onTrial():
		r.reject(err)
	}
	r.noteGap()
	return err
}

func (r *Run) perform(i Intervention) error {
	m := r.Machine
	if err := m.Do(func() {}); err != nil {
		return err // the machine refuses all work
	}
	switch i.Action {
	case Command:
		result, err := m.Exec(i.Text)
		if err != nil || result.IsVoid() {
			return err
		}
		return m.Do(func() { m.Print(result.String() + "\n") })
	case Assert:
		facts, diagnostics := m.Reader().Facts(i.Text, m.CurrentModule().Name, source.Span{})
		if diagnostics.Failed() {
			return &machine.SyntaxError{Diagnostics: diagnostics}
		} else if len(facts) == 0 {
			return errors.New("there is no fact to assert")
		}
		r.writer.Command(source.Span{}, r.spell(i))
		return m.AssertText(i.Text)
	case Retract:
		f := r.find(i)
		if f == nil {
			return fmt.Errorf("%s is no longer in working memory", i.Text)
		}
		i.Fact = f.ID
		r.writer.Command(source.Span{}, r.spell(i))
		return m.Do(func() { m.Retract(f, trace.Removed) })
	case Reload:
		return r.reload(i.Files)
	default:
		r.writer.Command(source.Span{}, r.spell(i))
		return nil
	}
}

var elementOpening = regexp.MustCompile(`(?i)^\(\s*(make\s+)?`)

// spell words an intervention as a command in the program's language.
func (r *Run) spell(i Intervention) string {
	clips := r.Machine.Program.Language == program.CLIPS
	ops5 := r.Machine.Program.Language == program.OPS5
	switch {
	case i.Action == Assert && ops5:
		return "(make " + elementOpening.ReplaceAllString(strings.TrimSuffix(strings.TrimSpace(i.Text), ")"), "") + ")"
	case i.Action == Retract && ops5:
		return fmt.Sprintf("(remove %d)", i.Fact)
	case i.Action == Assert && clips:
		return "(assert " + i.Text + ")"
	case i.Action == Assert:
		return "add " + i.Text
	case i.Action == Retract && clips:
		return fmt.Sprintf("(retract %d)", i.Fact)
	case i.Action == Retract:
		return "remove " + i.Text
	default:
		return i.Text
	}
}

// find returns the fact to retract, which may have another number since an edit.
func (r *Run) find(i Intervention) *memory.Fact {
	if f := r.Store.Fact(i.Fact); f != nil && f.String() == i.Text {
		return f
	}
	for f := range r.Store.All() {
		if f.String() == i.Text {
			return f
		}
	}
	return nil
}

func (r *Run) reload(files Files) error {
	r.files = files
	load := Load{Step: r.Log.Len() + 1, File: int32(len(r.loading.Sources.Files()) + 1)}
	p, diagnostics := lang.Load(r.Script.Paths, r.loading)
	if diagnostics.Failed() {
		return &machine.SyntaxError{Diagnostics: diagnostics}
	}
	r.Loads, r.editions = append(r.Loads, load), append(r.editions, edition{files, load.File - 1})
	return r.Machine.Reload(p)
}

// An edition is the text of one load. Unlike Loads, these are of the machine, and never rewound.
type edition struct {
	files  Files
	before int32 // the number of files that were read before it
}

// reread parses the load that read a file, with the same spans as then.
func (r *Run) reread(file int32) *program.Program {
	e := r.editions[sort.Search(len(r.editions), func(i int) bool { return r.editions[i].before >= file })-1]
	loading := r.config.loading(&e.files)
	loading.Sources = r.loading.Sources.First(int(e.before))
	p, _ := lang.Load(r.Script.Paths, loading) // it has been loaded before
	return p
}
