package engine

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/recording"
	"github.com/retescope/retescope/trace"
)

// recordingBudget is small, since a run that goes straight to a file never looks back.
const recordingBudget = 1 << 20

// Record is Run for a program that has not started. It also writes every step to an
// .rtrace file, which package debug opens without the rule files. The file is written
// whole or not at all, and also if the program fails or ctx is cancelled.
func (e *Engine) Record(ctx context.Context, path string) error {
	if e.machine != nil {
		return errors.New("a recording has to begin with the start of the program")
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	file, err := recording.Create(path, e.header.Files)
	if err != nil {
		return err
	}
	var gaps, reads recording.StepsBuilder
	h, log, loaded := e.header, cmp.Or(e.options.Log, &trace.Log{Budget: recordingBudget}), len(e.program.Sources.Files())
	e.options.Log = log
	e.listeners = append(e.listeners, func(o *machine.Options) {
		between, readLine := o.Between, o.ReadLine
		o.Between = func() error {
			if gaps.Add(log.Len()); between != nil {
				return between()
			}
			return nil
		}
		o.ReadLine = func() (line string, ok bool) {
			if reads.Add(log.Len()); readLine != nil {
				line, ok = readLine()
			}
			h.Answers = append(h.Answers, recording.Answer{Line: line, End: !ok})
			return line, ok
		}
		o.Now = func() float64 {
			h.Times = append(h.Times, machine.Seconds(time.Now()))
			return h.Times[len(h.Times)-1]
		}
	})
	outcome := e.Run(ctx)
	if h.Ended = outcome == nil || errors.Is(outcome, ErrMaxCycles) || errors.As(outcome, new(*Error)); h.Ended {
		gaps.Add(log.Len())
	}
	h.Gaps, h.Reads = gaps.Steps, reads.Steps
	h.Describe(e.machine, loaded)
	return cmp.Or(file.Finish(recording.Write(file, h, log)), outcome)
}
