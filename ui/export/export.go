// Package export writes a step or a run of a debugging session as a picture, an
// animation or a web page. The window and the commands share it, and it needs no toolkit.
package export

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/retescope/retescope/engine/atomicfile"
	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/layout"
	"github.com/retescope/retescope/trace"
)

// The steps that an export of a run holds, unless Options.MaxSteps is set.
const (
	PageSteps      = 20_000
	AnimationSteps = 200
)

// Options adjust an export. The zero Options will do.
type Options struct {
	Title string       // of a page
	Theme layout.Theme // a page has both, and follows its reader's choice
	// Rules are the only ones to draw. Without any, a step has the whole network, and so
	// has a run unless that would be too small to read; it then follows the token from rule to rule.
	Rules []trace.RuleID
	// Memories draws the rows of the memories beside their nodes.
	Memories bool
	// Bare leaves the token and the narration out of a step.
	Bare bool

	MaxSteps int
	// LastCycle, if set, ends a run before the firing that follows that cycle.
	LastCycle *int
	// Answer is called when the program asks a question, to give it to the session. Without it, a run ends there.
	Answer func(context.Context) error
}

type writer func(*exporter, context.Context, io.Writer) error

var writers = map[string]writer{
	".svg": still((*layout.Scene).WriteSVG),
	".png": still((*layout.Scene).WritePNG),
	".dot": still((*layout.Scene).WriteDOT),
	".json": still(func(s *layout.Scene, w io.Writer, _ layout.Theme, o layout.Overlay) error {
		return s.WriteJSON(w, o)
	}),
	".gif":  (*exporter).animation,
	".html": (*exporter).page,
}

// An exporter makes one file.
type exporter struct {
	Options
	session *debug.Session
	note    string // says where and why a run is cut short
}

// Write makes a file, whole or not at all, in the format that its extension names.
//
// An .svg or .png file has the step at the cursor, and a .dot or .json file has the
// network with its counts. A .gif or .html file has the run from the cursor on, and
// leaves the cursor on its last step; the note says so if the run goes on beyond that.
// Nothing else may move the cursor meanwhile.
func Write(ctx context.Context, s *debug.Session, path string, o Options) (note string, err error) {
	write := writers[strings.ToLower(filepath.Ext(path))]
	if write == nil {
		return "", fmt.Errorf("%s: the name must end in .html, .gif, .svg, .png, .dot or .json", path)
	}
	if !s.Status().Loaded {
		return "", errors.New("there is no program to export")
	}
	e, content := &exporter{Options: o, session: s}, new(bytes.Buffer)
	if err := write(e, ctx, content); err != nil {
		return "", err
	}
	if err := ctx.Err(); err != nil {
		return "", err
	}
	return e.note, atomicfile.Write(path, content.Bytes())
}

func still(draw func(*layout.Scene, io.Writer, layout.Theme, layout.Overlay) error) writer {
	return func(e *exporter, ctx context.Context, w io.Writer) error {
		c := camera{rules: e.Rules, board: e.Memories}
		s, err := c.shoot(ctx, e.session)
		if err != nil {
			return err
		}
		if s.overlay.Caption = s.caption(); e.Bare {
			s.overlay = layout.Overlay{Counts: s.overlay.Counts}
		}
		return draw(s.scene, w, e.Theme, s.overlay)
	}
}

// walk visits the step at the cursor and those after it, until the run ends, the most have
// been visited, or visit says that the file is full.
func (e *exporter) walk(ctx context.Context, most int, visit func(*shot) (full bool, err error)) error {
	first, c := e.session.Status().Step, camera{rules: e.Rules, board: e.Memories, follows: true}
	for {
		s, err := c.shoot(ctx, e.session)
		if err != nil {
			return err
		}
		full, err := visit(s)
		if err != nil || e.session.Status().AtEnd {
			return err
		}
		var why string
		switch {
		case full:
			why = "the file has reached its greatest size"
		case int(s.status.Step-first) >= most:
			why = fmt.Sprintf("it holds at most %d steps", most)
		default:
			if why, err = e.advance(ctx, s.status); err != nil {
				return err
			}
		}
		if why != "" {
			e.note = fmt.Sprintf("The run goes on, but this export ends at step %d, in cycle %d: %s.", s.status.Step, s.status.Cycle, why)
			return nil
		}
		if e.session.Status().Step == s.status.Step {
			return nil
		}
	}
}

// advance takes one step, or says why the export cannot.
func (e *exporter) advance(ctx context.Context, from debug.Status) (why string, err error) {
	if !e.session.Status().Asking {
		err = e.session.Forward(ctx, debug.ByToken)
	}
	if now := e.session.Status(); err == nil && now.Asking && now.Step == from.Step {
		if e.Answer == nil {
			return "the program waits for an answer", nil
		}
		if err = e.Answer(ctx); err == nil {
			err = e.session.Seek(ctx, from.Step+1)
		}
	}
	if err == nil && e.LastCycle != nil && e.session.Status().Cycle > *e.LastCycle {
		return "that is the last cycle that was asked for", e.session.Seek(ctx, from.Step)
	}
	return "", err
}
