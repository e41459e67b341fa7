package main

import (
	"bufio"
	"fmt"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/trace"
)

// A moment is the flags of a command that looks at one moment of a run.
type moment struct {
	options engine.Options
	cycle   int
	input   *bufio.Scanner // of the answers
}

func (m *moment) flags(cmd *cobra.Command) {
	cmd.Flags().IntVar(&m.cycle, "cycle", 0, "look at the moment after `N` firings; 0 is just after reset (default: the end)")
	programFlags(cmd, &m.options)
}

// open runs a program to the moment, with answers from standard input, and reports
// its problems. After a run-time error it returns errReported and also the session,
// at that error. The caller must close a session that is not nil.
func (m *moment) open(cmd *cobra.Command, files []string) (*debug.Session, error) {
	return m.openBy(cmd, files, func(s *debug.Session, cycle int) error {
		return m.reach(cmd, s, func() error { return s.SeekCycle(cmd.Context(), cycle) })
	})
}

// openBy is open for a command that moves the cursor in its own way. Without --cycle, it is given math.MaxInt.
func (m *moment) openBy(cmd *cobra.Command, files []string, move func(s *debug.Session, cycle int) error) (*debug.Session, error) {
	cycle := math.MaxInt
	if cmd.Flags().Changed("cycle") {
		if cycle = m.cycle; cycle < 0 {
			return nil, usagef("--cycle cannot be negative")
		}
	}
	s := debug.Open(m.options, files...)
	var err error
	if s.Status().Loaded {
		err = move(s, cycle)
	}
	stderr, status, failed := cmd.ErrOrStderr(), s.Status(), false
	for _, p := range s.Problems() {
		if p.Step <= status.Step {
			fmt.Fprintln(stderr, p)
			failed = failed || p.Severity == debug.Error
		}
	}
	switch {
	case err != nil:
		s.Close()
		return nil, err
	case !status.Loaded:
		s.Close()
		return nil, errReported
	case failed:
		return s, errReported
	case cycle != math.MaxInt && status.Cycle < cycle:
		fmt.Fprintf(stderr, "note: the run ends after %d firings, before cycle %d\n", status.Cycle, cycle)
	case s.Moment().Kind == trace.Stop && m.options.MaxCycles != 0 && status.Cycle == max(0, m.options.MaxCycles) &&
		slices.ContainsFunc(s.Rules(), func(r debug.Rule) bool { return r.Waiting > 0 }):
		fmt.Fprintf(stderr, "note: stopped after %d firings (--max-cycles), with rules still ready to fire\n", status.Cycle)
	}
	return s, nil
}

// reach seeks again after each question, until none is in the way.
func (m *moment) reach(cmd *cobra.Command, s *debug.Session, seek func() error) error {
	describe := func() string {
		status := s.Status()
		return fmt.Sprintf("%d firings, %d steps", status.Cycle, status.Step)
	}
	for {
		var err error
		if newProgress(cmd.ErrOrStderr()).during(describe, func() { err = seek() }); err != nil {
			if loop, _ := s.WhyEndless(cmd.Context()); loop.Status == "loop" {
				fmt.Fprintln(cmd.ErrOrStderr(), "note:", loop.Text)
			}
			return fmt.Errorf("%w (--cycle or --max-cycles stops it earlier)", err)
		}
		if !s.Status().Asking {
			return nil
		}
		if err := m.answer(cmd, s); err != nil {
			return err
		}
	}
}

// answer gives the next line of standard input to the read at the cursor.
func (m *moment) answer(cmd *cobra.Command, s *debug.Session) error {
	if m.input == nil {
		m.input = bufio.NewScanner(cmd.InOrStdin())
		m.input.Buffer(nil, maxAnswer)
	}
	if m.input.Scan() {
		return s.Answer(cmd.Context(), m.input.Text())
	}
	return s.AnswerEOF(cmd.Context())
}

// maxAnswer bounds a line of input.
const maxAnswer = 1 << 26
