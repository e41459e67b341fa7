package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/retescope/retescope/engine"
)

// programFlags gives a command the flags that say how a program is read and run.
func programFlags(cmd *cobra.Command, o *engine.Options) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&o.Strategy, "strategy", "", "conflict resolution by `NAME`: fifo, depth, breadth, lex, mea, simplicity, complexity or random")
	flags.StringVar(&o.Matcher, "matcher", "", "match by the algorithm `NAME`: "+strings.Join(engine.Matchers(), ", "))
	flags.IntVar(&o.BetaLimit, "beta-limit", 0, "let rete-star keep at most `N` tokens in beta memories; 0 keeps none (default no limit)")
	flags.StringVar(&o.Eviction, "eviction", "", "let rete-star cut beta memories by `NAME`: recency (the default) or utility")
	flags.StringVar(&o.Encoding, "encoding", "", "read files that are not Unicode in the code page `NAME`, such as windows-1251")
	flags.Uint32Var(&o.Seed, "seed", 0, "start the random numbers from `N`")
	flags.BoolVar(&o.AllowFiles, "allow-files", false, "let the program write, rename and delete files")
	flags.IntVar(&o.MaxCycles, "max-cycles", 0, "stop after `N` firings")
	flags.IntVar(&o.MaxTokens, "max-tokens", 0, "hold at most `N` tokens (default 20000000)")
	flags.IntVar(&o.MaxMemory, "max-memory", 0, "use at most `N` megabytes (default 8192, or less where the system has less)")
	flags.IntVar(&o.MaxDepth, "max-depth", 0, "nest function calls at most `N` deep (default 10000)")
	flags.IntVar(&o.MaxNesting, "max-nesting", 0, "nest parentheses at most `N` deep (default 1000)")
	flags.IntVar(&o.MaxSourceSize, "max-source-size", 0, "read files of at most `N` bytes (default 64 MB)")
	cmd.PreRunE = func(*cobra.Command, []string) error {
		if flags.Changed("max-cycles") && o.MaxCycles == 0 {
			o.MaxCycles = engine.NoCycles
		} else if o.MaxCycles < 0 {
			return usagef("--max-cycles cannot be negative")
		}
		if flags.Changed("beta-limit") && o.BetaLimit == 0 {
			o.BetaLimit = engine.NoBetaMemory
		} else if o.BetaLimit < 0 {
			return usagef("--beta-limit cannot be negative")
		}
		if err := o.Validate(); err != nil {
			return usageError{err}
		}
		return nil
	}
}

// needFiles is the Args of a command that takes FILE...
func needFiles(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return usagef("%s needs at least one rule file", cmd.Name())
	}
	return nil
}
