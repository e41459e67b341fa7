package main

import (
	"context"
	"fmt"
	"math"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/layout"
	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/export"
)

type exportFlags struct {
	moment  moment
	options export.Options
	output  string
	step    uint32
	rules   []string
	dark    bool
}

func exportCommand() *cobra.Command {
	var f exportFlags
	cmd := &cobra.Command{
		Use:   "export FILE... -o OUT",
		Short: "Write a run as a web page or an animation, or one step as a picture",
		Long: `Write a run, or one step of it. The extension of OUT picks the format:

  .html       the run as one page to step through, which needs no network
  .gif        the run as a captioned animation
  .svg, .png  one step, with its token and its narration

A run starts at --step or --cycle, and by default at its beginning. If it has more
steps than the file may hold, a note says where the file ends. A picture shows
--step or --cycle, and by default the end. Questions are answered from standard input.`,
		Example: `  retescope export examples/house.rete -o house.html
  retescope export examples/fibonacci.rete -o fibonacci.gif --max-cycles 2
  retescope export examples/fibonacci.rete -o step.svg --step 22`,
		Args: needFiles,
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.StringVarP(&f.output, "output", "o", "", "write to `OUT`")
	flags.Uint32Var(&f.step, "step", 0, "show, or start at, the step `N`, as the window counts them")
	flags.IntVar(&f.options.MaxSteps, "max-steps", 0,
		fmt.Sprintf("hold at most `N` steps of a run (default %d in a page, %d in an animation)", export.PageSteps, export.AnimationSteps))
	flags.StringArrayVar(&f.rules, "rule", nil, "draw only the nodes of the rule `NAME`; may be repeated")
	flags.BoolVar(&f.options.Memories, "memories", false, "draw the memories beside their nodes, as on a blackboard")
	flags.BoolVar(&f.dark, "dark", false, "draw in the dark theme; a page has both")
	f.moment.flags(cmd)
	flags.Lookup("cycle").Usage = "show, or start at, the moment after `N` firings; 0 is just after reset"
	return cmd
}

func (f *exportFlags) run(cmd *cobra.Command, files []string) error {
	switch flags := cmd.Flags(); {
	case !endsIn(f.output, ".html", ".gif", ".svg", ".png"):
		return usagef("export needs -o with a file that ends in .html, .gif, .svg or .png")
	case flags.Changed("step") && flags.Changed("cycle"):
		return usagef("give either --step or --cycle")
	case flags.Changed("max-steps") && f.options.MaxSteps < 1:
		return usagef("--max-steps must be at least 1")
	}
	f.options.Title = filepath.Base(files[0])
	if f.dark {
		f.options.Theme = layout.Dark
	}
	// After a run-time error the file shows the run up to it.
	session, err := f.moment.openBy(cmd, files, func(s *debug.Session, cycle int) error {
		if err := f.seek(cmd, s, cycle); err != nil {
			return err
		}
		return f.write(cmd, s)
	})
	if session != nil {
		session.Close()
	}
	return err
}

func (f *exportFlags) seek(cmd *cobra.Command, s *debug.Session, cycle int) error {
	ctx, step := cmd.Context(), trace.Step(f.step)
	if !cmd.Flags().Changed("step") {
		if cycle == math.MaxInt && endsIn(f.output, ".html", ".gif") {
			return nil
		}
		return f.moment.reach(cmd, s, func() error { return s.SeekCycle(ctx, cycle) })
	}
	if err := f.moment.reach(cmd, s, func() error { return s.Seek(ctx, step) }); err != nil {
		return err
	}
	if at := s.Status().Step; at < step {
		fmt.Fprintf(cmd.ErrOrStderr(), "note: the run ends at step %d, before step %d\n", at, step)
	}
	return nil
}

func (f *exportFlags) write(cmd *cobra.Command, s *debug.Session) (err error) {
	if f.options.Rules, err = rulesNamed(s.Network(), f.rules); err != nil {
		return err
	}
	f.options.Answer = func(context.Context) error { return f.moment.answer(cmd, s) }
	if limit := max(0, f.moment.options.MaxCycles); cmd.Flags().Changed("max-cycles") {
		f.options.LastCycle = &limit // a recording has run already
	}
	note, err := export.Write(cmd.Context(), s, f.output, f.options)
	if note != "" && err == nil {
		fmt.Fprintf(cmd.ErrOrStderr(), "note: %s See --max-steps, --max-cycles and --cycle.\n", note)
	}
	return err
}
