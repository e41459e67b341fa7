package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/engine/debug"
)

// mostCosts bounds the rows of each table.
const mostCosts = 15

// printStats says where the work of a recorded run went.
func printStats(ctx context.Context, w io.Writer, options engine.Options, recording string) error {
	s := debug.Open(options, recording)
	defer s.Close()
	if problems := s.Problems(); !s.Status().Loaded && len(problems) > 0 {
		return errors.New(problems[0].Message)
	}
	if err := s.Seek(ctx, s.Status().Steps); err != nil {
		return err
	}
	p, err := s.Profile(ctx)
	if err != nil {
		return err
	}
	var peak debug.Sample
	for _, at := range p.Samples {
		peak.Facts, peak.Tokens, peak.Activations = max(peak.Facts, at.Facts), max(peak.Tokens, at.Tokens), max(peak.Activations, at.Activations)
	}
	fmt.Fprintf(w, "Firings: %d. Most at one time: facts %d, tokens %d, activations %d.\n", s.Status().Cycle, peak.Facts, peak.Tokens, peak.Activations)
	printCosts(w, "rule", p.Rules, func(c debug.Cost) string { return c.Name })
	net := s.Network()
	printCosts(w, "node", p.Nodes, func(c debug.Cost) string {
		if rule := net.Rule(c.Rule); rule != nil && net.Node(c.Node).Kind.TwoInput() {
			return c.Name + " in " + rule.Name
		}
		return c.Name
	})
	why, err := s.WhySlow(ctx)
	if err != nil {
		return err
	}
	root, err := unfold(ctx, why)
	if err == nil {
		fmt.Fprintln(w)
		root.write(w, 0)
	}
	return err
}

func printCosts(w io.Writer, noun string, costs []debug.Cost, name func(debug.Cost) string) {
	if len(costs) == 0 {
		return
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintf(table, "\ntokens in\tout\tcomparisons\tpeak\tfirings\t  %s\n", noun)
	for _, c := range costs[:min(len(costs), mostCosts)] {
		fmt.Fprintf(table, "%d\t%d\t%d\t%d\t%d\t  %.100s\n", c.In, c.Out, c.Comparisons, c.Peak, c.Firings, name(c))
	}
	_ = table.Flush() // there is nowhere to report that standard error has failed
	if more := len(costs) - mostCosts; more > 0 {
		fmt.Fprintf(w, "and %d more, each with less work\n", more)
	}
}
