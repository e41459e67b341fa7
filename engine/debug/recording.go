package debug

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/retescope/retescope/engine/debug/internal/replay"
	"github.com/retescope/retescope/engine/internal/recording"
	"github.com/retescope/retescope/trace"
)

// Save writes the run, as far as it has been computed, to an .rtrace file with its
// sources and inputs. The file is written whole or not at all. Open opens it again.
func (s *Session) Save(ctx context.Context, path string) error {
	return s.verb(ctx, func(ctx context.Context) error {
		if s.view.Overrun() {
			if err := s.extend(ctx, func() bool { return true }); err != nil {
				return err
			}
		}
		v := s.view
		file, err := recording.Create(path, v.Script.Latest())
		if err != nil {
			return err
		}
		s.mu.Lock()
		defer s.mu.Unlock()
		return file.Finish(v.Write(yielding{ctx, s, file}, s.config))
	})
}

// yielding is a writer under the session's lock that lets readers in while it writes.
type yielding struct {
	ctx     context.Context
	session *Session
	file    io.Writer
}

func (y yielding) Write(p []byte) (int, error) {
	y.session.mu.Unlock()
	defer y.session.mu.Lock()
	if err := y.ctx.Err(); err != nil {
		return 0, err
	}
	return y.file.Write(p)
}

// Recorded reports whether the session was opened from a recording. Its sources are then
// those in the recording, and Reload reads that again.
func (s *Session) Recorded() bool { return s.recording != "" }

// recordingAmong returns the first of the paths that is a recording, or "".
func recordingAmong(files fs.FS, paths []string) string {
	if i := slices.IndexFunc(paths, recording.Is); files == nil && i >= 0 {
		return paths[i]
	}
	return ""
}

// restore makes the run of the session's recording its own.
func (s *Session) restore() error {
	run, problems := s.readRecording()
	s.change(func() { s.problems = problems })
	if run == nil {
		return firstError(problems)
	}
	v := s.newView(run)
	if !run.Closed() {
		v.begin()
	}
	v.state.Seek(v.Len) // takes the snapshots that the first jump needs
	v.reached = v.Len
	s.adopt(v, 0)
	return nil
}

// An openedRecording is the content of a recording, and how to read its sources.
type openedRecording struct {
	header *recording.Header
	log    *trace.Log
	config replay.Config
}

// openRecording returns nil if nothing can be made of the session's recording.
func (s *Session) openRecording() (*openedRecording, []Problem) {
	problem := func(err error) []Problem {
		if failure, ok := errors.AsType[*fs.PathError](err); ok {
			err = failure.Err
		}
		return []Problem{{Message: fmt.Sprintf("%s: %v", s.recording, err), File: s.recording}}
	}
	if s.mixed {
		return nil, problem(errors.New("a recording is opened on its own, not with other files"))
	}
	file, err := os.Open(s.recording)
	if err != nil {
		return nil, problem(err)
	}
	defer func() { _ = file.Close() }() // it was only read
	h, log, damage := recording.Read(file, filepath.Dir(s.recording))
	if h == nil {
		return nil, problem(damage)
	}
	config := replay.Config{
		Options: h.Options.Over(s.config.Options), Known: h.AllPaths(),
		ReadFile: func(string, int64) ([]byte, error) { return nil, fs.ErrNotExist },
	}
	if err := config.Options.Validate(); err != nil {
		return nil, problem(err)
	}
	var problems []Problem
	if damage != nil {
		problems = problem(fmt.Errorf("%w; running on from there repeats the recorded program", damage))
	}
	return &openedRecording{h, log, config}, problems
}

func (s *Session) readRecording() (*replay.Run, []Problem) {
	r, problems := s.openRecording()
	if r == nil {
		return nil, problems
	}
	run, p, diagnostics := replay.Restore(r.config, r.header, r.log)
	if run != nil {
		s.change(func() { s.config, s.paths = r.config, r.header.Paths })
	}
	return run, append(problems, s.describe(p.Sources, diagnostics)...)
}
