package main

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/engine/atomicfile"
)

type convertFlags struct {
	options engine.Options
	target  string
	output  string
}

func convertCommand() *cobra.Command {
	var f convertFlags
	cmd := &cobra.Command{
		Use:   "convert FILE --to clips|ops5",
		Short: "Translate a .rete program to CLIPS or OPS5",
		Long: `Translate a program in the .rete notation to CLIPS or OPS5. Both programs are
then run, and there is a warning if they end with different facts. What the
target cannot express is an error that names it, and nothing is written.`,
		Example: "  retescope convert examples/family.rete --to clips -o family.clp",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) != 1 {
				return usagef("convert needs one rule file")
			}
			return nil
		},
		RunE: f.run,
	}
	cmd.Flags().StringVar(&f.target, "to", "", "translate to `LANGUAGE`: clips or ops5")
	cmd.Flags().StringVarP(&f.output, "output", "o", "", "write to `OUT` instead of the standard output")
	// Of the flags for a program, only those for reading it apply.
	var all cobra.Command
	programFlags(&all, &f.options)
	for _, name := range []string{"encoding", "max-nesting", "max-source-size"} {
		cmd.Flags().AddFlag(all.Flags().Lookup(name))
	}
	cmd.PreRunE = all.PreRunE
	return cmd
}

func (f *convertFlags) run(cmd *cobra.Command, files []string) error {
	if !slices.Contains([]string{"clips", "ops5"}, strings.ToLower(f.target)) {
		return usagef("convert needs --to clips or --to ops5")
	}
	if sameFile(files[0], f.output) {
		return usagef("-o names the file to convert, which would be lost; choose another")
	}
	e, err := engine.Load(f.options, files...)
	if err != nil {
		return err
	}
	text, warnings, err := e.Convert(f.target)
	if err != nil {
		return err
	}
	for _, warning := range slices.Concat(e.Warnings(), warnings) {
		fmt.Fprintln(cmd.ErrOrStderr(), warning)
	}
	if f.output != "" {
		return atomicfile.Write(f.output, []byte(text))
	}
	_, err = fmt.Fprint(cmd.OutOrStdout(), text)
	return err
}

func sameFile(a, b string) bool {
	x, errA := os.Stat(a)
	y, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(x, y)
}
