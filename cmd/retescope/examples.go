package main

import (
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/examples"
)

func examplesCommand() *cobra.Command {
	var options engine.Options
	var source bool
	cmd := &cobra.Command{
		Use:   "examples [NAME]",
		Short: "List the built-in lessons, or open one",
		Long: `Examples lists the built-in lessons in teaching order, one a line with its name first.
Given a name, with or without its extension, it opens that lesson in the window.`,
		Example: "  retescope examples first-rule\n  retescope examples join --source > join.rete",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 && source {
				return usagef("--source needs the name of a lesson")
			} else if len(args) == 0 {
				return listExamples(cmd.OutOrStdout())
			}
			name, err := exampleNamed(args[0])
			if err != nil {
				return err
			}
			if source {
				text, err := fs.ReadFile(examples.FS(), name)
				if err == nil {
					_, err = cmd.OutOrStdout().Write(text)
				}
				return err
			}
			if err := runExample(name, options); err != nil {
				return fmt.Errorf("cannot open the window: %w\nTo read the lesson and run it without one, use:\n"+
					"  retescope examples %s --source > %[2]s\n  retescope run %[2]s --watch rules --facts --max-cycles 500", err, name)
			}
			return nil
		},
	}
	cmd.Flags().BoolVar(&source, "source", false, "print the lesson's file, and open no window")
	programFlags(cmd, &options)
	return cmd
}

func listExamples(out io.Writer) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for _, e := range examples.All() {
		fmt.Fprintf(table, "%s\t%s\t%s\n", e.Name, e.Title, e.Summary)
	}
	return table.Flush()
}

// exampleNamed returns the name of the file that the user means.
func exampleNamed(name string) (string, error) {
	var names []string
	for _, e := range examples.All() {
		short := strings.TrimSuffix(e.Name, path.Ext(e.Name))
		if slices.Contains([]string{short, e.Name}, strings.ToLower(name)) {
			return e.Name, nil
		}
		names = append(names, short)
	}
	return "", usagef("there is no lesson %q; choose from %s", name, strings.Join(names, ", "))
}
