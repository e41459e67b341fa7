package main

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/engine/debug"
)

func compareCommand() *cobra.Command {
	var options engine.Options
	var asJSON, sweep bool
	cmd := &cobra.Command{
		Use:   "compare FILE...",
		Short: "Put a program's changes through each matcher, and compare their work",
		Long: `Compare runs a program with the default matcher, and gives the same changes to
working memory to each other matcher that applies. It reports their comparisons,
peak tokens and time, and whether their conflict sets agreed after every change.
The program prints nothing and writes no file. With --matcher, only that one is
compared with the default.`,
		Args: needFiles,
		RunE: func(cmd *cobra.Command, files []string) error {
			c, err := compare(cmd, options, sweep, files)
			if err != nil {
				return err
			}
			return writeComparison(cmd, c, asJSON)
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "write JSON")
	cmd.Flags().BoolVar(&sweep, "sweep", false, "also try rete-star at a range of beta limits")
	programFlags(cmd, &options)
	return cmd
}

func compare(cmd *cobra.Command, options engine.Options, sweep bool, files []string) (result debug.Comparison, err error) {
	progress := newProgress(cmd.ErrOrStderr())
	input := bufio.NewScanner(progress.reader(cmd.InOrStdin()))
	input.Buffer(nil, maxAnswer)
	wanted := debug.CompareOptions{Sweep: sweep, ReadLine: func() (string, bool) {
		ok := input.Scan()
		return input.Text(), ok
	}}
	if options.Matcher != "" {
		wanted.Matchers, options.Matcher = []string{strings.ToLower(options.Matcher)}, ""
	}
	s := debug.Open(options, files...)
	defer s.Close()
	if !s.Status().Loaded {
		for _, p := range s.Problems() {
			fmt.Fprintln(cmd.ErrOrStderr(), p)
		}
		return debug.Comparison{}, errReported
	}
	progress.during(func() string { return "comparing" }, func() { result, err = s.Compare(cmd.Context(), wanted) })
	return result, err
}

type comparedMatcher struct {
	Matcher     string  `json:"matcher"`
	BetaLimit   *int    `json:"beta_limit,omitempty"`
	Eviction    string  `json:"eviction,omitempty"`
	Firings     int     `json:"firings"`
	Comparisons int64   `json:"comparisons"`
	PeakTokens  int     `json:"peak_tokens"`
	Seconds     float64 `json:"seconds"`
	Agrees      bool    `json:"agrees"`
}

// writeComparison puts the measurements on standard output, and all remarks on standard error.
func writeComparison(cmd *cobra.Command, c debug.Comparison, asJSON bool) error {
	all := slices.Concat(c.Scores, c.Sweep)
	measured := slices.DeleteFunc(slices.Clone(all), func(s debug.Score) bool { return s.Refusal != "" })
	write := writeScores
	if asJSON {
		write = writeScoresJSON
	}
	if err := write(cmd.OutOrStdout(), measured); err != nil {
		return err
	}
	stderr := cmd.ErrOrStderr()
	for _, s := range all {
		if s.Refusal != "" {
			fmt.Fprintf(stderr, "note: %s does not apply: %s\n", s.Matcher, s.Refusal)
		} else if s.Note != "" {
			fmt.Fprintf(stderr, "note: %s: %s\n", s.Matcher, s.Note)
		}
	}
	if c.Failed {
		fmt.Fprintln(stderr, c.Note)
		return errReported
	} else if c.Note != "" {
		fmt.Fprintln(stderr, "note:", c.Note)
	}
	return nil
}

func writeScoresJSON(out io.Writer, scores []debug.Score) error {
	rows := make([]comparedMatcher, len(scores))
	for i, s := range scores {
		rows[i] = comparedMatcher{s.Matcher.Name, nil, s.Matcher.Eviction, s.Firings, s.Comparisons, s.PeakTokens, s.Time.Seconds(), s.Agrees}
		if s.Matcher.BetaLimit != 0 {
			rows[i].BetaLimit = new(max(s.Matcher.BetaLimit, 0))
		}
	}
	return writeJSON(out, rows)
}

func writeScores(out io.Writer, scores []debug.Score) error {
	w, width := tabwriter.NewWriter(out, 0, 0, 0, ' ', tabwriter.AlignRight), len("matcher")
	name := func(s debug.Score) string { return strings.TrimSpace(s.Matcher.String() + " " + s.Matcher.Eviction) }
	for _, s := range scores {
		width = max(width, len(name(s)))
	}
	fmt.Fprintf(w, "%-*s\t  firings\t  comparisons\t  peak tokens\t  seconds\t  agrees\t\n", width, "matcher")
	for _, s := range scores {
		agrees := "yes"
		if !s.Agrees {
			agrees = "NO"
		}
		fmt.Fprintf(w, "%-*s\t%d\t  %d\t%d\t  %.6f\t%s\t\n", width, name(s), s.Firings, s.Comparisons, s.PeakTokens, s.Time.Seconds(), agrees)
	}
	return w.Flush()
}
