package main

import (
	"os"
	"path/filepath"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/retescope/retescope/engine"
)

// release is the version of a binary that was not built from a tagged module.
const release = "0.1.0"

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Sum != "" {
		return info.Main.Version
	}
	return release
}

func rootCommand() *cobra.Command {
	var options engine.Options
	root := &cobra.Command{
		Use:   "retescope [FILE...]",
		Short: "A visual debugger for Rete networks",
		Long: `Retescope is a visual debugger for Rete networks.

With files and no command it opens them in its window as one program. The
extension picks the language: .rete for the notation of the Rete formalisation,
.clp or .bat for CLIPS, .ops for OPS5, .lfa for the rule schemata of LFA+.`,
		Version:                    version(),
		Args:                       filesOrNone,
		SilenceErrors:              true,
		SilenceUsage:               true,
		SuggestionsMinimumDistance: 2,
		CompletionOptions:          cobra.CompletionOptions{HiddenDefaultCmd: true},
		RunE:                       func(_ *cobra.Command, files []string) error { return openWindow(files, options) },
	}
	programFlags(root, &options)
	root.AddCommand(
		runCommand(),
		graphCommand(),
		exportCommand(),
		inspectCommand(),
		checkCommand(),
		examplesCommand(),
		whyCommand(),
		whyNotCommand(),
		convertCommand(),
		compareCommand(),
	)
	return root
}

// filesOrNone tells a misspelt command from the name of a file.
func filesOrNone(cmd *cobra.Command, args []string) error {
	if len(args) == 0 || filepath.Ext(args[0]) != "" {
		return nil
	}
	if _, err := os.Stat(args[0]); err == nil {
		return nil
	}
	if near := cmd.SuggestionsFor(args[0]); len(near) > 0 {
		return usagef("%q is neither a command nor a file; did you mean %q?", args[0], near[0])
	}
	return usagef("%q is neither a command nor a file", args[0])
}
