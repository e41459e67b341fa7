package main

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/export"
)

type graphFlags struct {
	moment moment
	output string
	rules  []string
}

func graphCommand() *cobra.Command {
	var f graphFlags
	cmd := &cobra.Command{
		Use:   "graph FILE... -o OUT",
		Short: "Draw the network, with the sizes of its memories",
		Long: `Draw the program's network, with the sizes of its memories at the end of the
run or at --cycle. The extension of OUT picks the format: .svg, .png, .dot or .json.
For a program that asks questions or never ends, give --cycle 0.`,
		Example: "  retescope graph examples/fibonacci.rete -o fibonacci.svg --cycle 0",
		Args:    needFiles,
		RunE:    f.run,
	}
	cmd.Flags().StringVarP(&f.output, "output", "o", "", "write the picture to `OUT`")
	cmd.Flags().StringArrayVar(&f.rules, "rule", nil, "draw only the nodes of the rule `NAME`; may be repeated")
	f.moment.flags(cmd)
	return cmd
}

func (f *graphFlags) run(cmd *cobra.Command, files []string) error {
	if !endsIn(f.output, ".svg", ".png", ".dot", ".json") {
		return usagef("graph needs -o with a file that ends in .svg, .png, .dot or .json")
	}
	// After a run-time error the picture shows where the run stopped.
	session, runErr := f.moment.open(cmd, files)
	if session == nil {
		return runErr
	}
	defer session.Close()
	rules, err := rulesNamed(session.Network(), f.rules)
	if err == nil {
		_, err = export.Write(cmd.Context(), session, f.output, export.Options{Rules: rules, Bare: true})
	}
	return cmp.Or(err, runErr)
}

func endsIn(path string, extensions ...string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(path)))
}

func rulesNamed(net *trace.Network, names []string) ([]trace.RuleID, error) {
	var ids []trace.RuleID
	for _, name := range names {
		found := len(ids)
		for _, rule := range net.Rules {
			if name == rule.Name || name == rule.Module+"::"+rule.Name {
				ids = append(ids, rule.ID)
			}
		}
		if len(ids) == found {
			return nil, usagef("there is no rule %q; %s", name, ruleChoices(net))
		}
	}
	return ids, nil
}

func ruleChoices(net *trace.Network) string {
	const listed = 12
	if len(net.Rules) == 0 {
		return "the program has none"
	}
	var names []string
	for _, rule := range net.Rules[:min(len(net.Rules), listed)] {
		names = append(names, rule.Name)
	}
	text := "the program has " + strings.Join(names, ", ")
	if more := len(net.Rules) - listed; more > 0 {
		text += fmt.Sprintf(" and %d more", more)
	}
	return text
}
