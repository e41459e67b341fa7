package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/retescope/retescope/engine"
)

type runFlags struct {
	options engine.Options
	watch   []string
	facts   bool
	stats   bool
	record  string
}

func runCommand() *cobra.Command {
	var f runFlags
	cmd := &cobra.Command{
		Use:   "run FILE...",
		Short: "Load the files in order, reset, and run",
		Long: `Load the files in order, reset, and run. The program's output goes to standard
output, and its questions are answered from standard input. Files that reset or
run the program with commands of their own are not reset or run again.`,
		Example: "  retescope run examples/fibonacci.rete --watch rules --facts",
		Args:    needFiles,
		RunE:    f.run,
	}
	cmd.Flags().StringSliceVar(&f.watch, "watch", nil, "print the changes of `TOPICS`: rules, facts, activations, focus, globals, tokens")
	cmd.Flags().BoolVar(&f.facts, "facts", false, "print working memory at the end")
	cmd.Flags().BoolVar(&f.stats, "stats", false, "say on standard error where the work went, and what would lessen it")
	cmd.Flags().StringVar(&f.record, "record", "", "write every step to the recording `OUT.rtrace`")
	programFlags(cmd, &f.options)
	return cmd
}

func (f *runFlags) run(cmd *cobra.Command, files []string) error {
	tuneHeap()
	e, err := engine.Load(f.options, files...)
	if err != nil {
		return err
	}
	for _, topic := range f.watch {
		if err := e.Watch(topic); err != nil {
			return usageError{err}
		}
	}
	for _, warning := range e.Warnings() {
		fmt.Fprintln(cmd.ErrOrStderr(), warning)
	}
	progress := newProgress(cmd.ErrOrStderr())
	out := newOutput(progress.writer(cmd.OutOrStdout()))
	e.Stdout, e.Stderr, e.Stdin = out, out.before(progress.writer(cmd.ErrOrStderr())), out.prompting(progress.reader(cmd.InOrStdin()))
	e.OnProgress = func() { progress.update(func() string { return fmt.Sprintf("%d firings", e.Firings()) }) }
	e.OnLoop = func(warning string) { fmt.Fprintln(e.Stderr, warning) }

	recording := f.record
	if f.stats && recording == "" {
		dir, err := os.MkdirTemp("", "retescope-stats")
		if err != nil {
			return err
		}
		defer func() { _ = os.RemoveAll(dir) }() // at worst a temporary folder stays
		recording = filepath.Join(dir, "run.rtrace")
	}
	dropStartupPages()
	err = f.runEngine(cmd.Context(), e, recording)
	progress.erase()
	if f.facts && e.Exited() {
		fmt.Fprintln(e.Stderr, "note: a rule ended the program with (exit), so as in CLIPS no facts follow; inspect shows them")
	} else if f.facts {
		printFacts(out, e.Facts())
	}
	flushed := out.Flush()
	if errors.Is(err, engine.ErrMaxCycles) {
		fmt.Fprintf(cmd.ErrOrStderr(), "note: stopped after %d firings (--max-cycles), with rules still ready to fire\n", e.Firings())
		err = nil
	}
	if f.stats && (err == nil || errors.Is(err, errInterrupted) || errors.As(err, new(*engine.Error))) {
		err = errors.Join(err, printStats(cmd.Context(), cmd.ErrOrStderr(), f.options, recording))
	}
	if err != nil {
		return err
	}
	return flushed
}

var errInterrupted = errors.New("interrupted")

func (f *runFlags) runEngine(ctx context.Context, e *engine.Engine, recording string) error {
	if recording == "" {
		return e.Run(ctx)
	}
	// An endless run is worth recording too. A second interrupt ends the process at once.
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, stop)
	err := e.Record(ctx, recording)
	switch {
	case !errors.Is(err, context.Canceled):
		return err
	case f.record == "":
		return fmt.Errorf("%w after %d firings", errInterrupted, e.Firings())
	}
	return fmt.Errorf("%w after %d firings; %s has the run so far", errInterrupted, e.Firings(), f.record)
}

// printFacts lists working memory as CLIPS's (facts) does.
func printFacts(w io.Writer, facts []engine.Fact) {
	for _, f := range facts {
		fmt.Fprintf(w, "f-%-5d %s\n", f.ID, f.Text)
	}
	switch len(facts) {
	case 0:
	case 1:
		fmt.Fprintln(w, "For a total of 1 fact.")
	default:
		fmt.Fprintf(w, "For a total of %d facts.\n", len(facts))
	}
}
