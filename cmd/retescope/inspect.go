package main

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/trace"
)

func inspectCommand() *cobra.Command {
	var at moment
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "inspect FILE...",
		Short: "Show the facts, the agenda and the sizes of the memories at one moment",
		Long: `Run the program to one moment, and show its facts, its agenda in firing order,
and the sizes of its memories. For each condition, alpha counts the facts that
match its pattern, and beta the matches of the conditions up to it. The program's
questions are answered from standard input, and its output is not shown.`,
		Example: "  retescope inspect examples/fibonacci.rete --cycle 3",
		Args:    needFiles,
		RunE: func(cmd *cobra.Command, files []string) error {
			s, failure := at.open(cmd, files)
			if s == nil {
				return failure
			}
			defer s.Close()
			report, err := inspect(cmd.Context(), s)
			if err != nil {
				return err
			}
			out := bufio.NewWriter(cmd.OutOrStdout())
			if asJSON {
				err = writeJSON(out, report)
			} else {
				err = report.write(out)
			}
			return cmp.Or(err, out.Flush(), failure)
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	at.flags(cmd)
	return cmd
}

// An inspection is what inspect prints.
type inspection struct {
	Cycle  int                   `json:"cycle"`
	Facts  []inspectedFact       `json:"facts"`
	Agenda []inspectedActivation `json:"agenda"`
	Rules  []inspectedRule       `json:"rules"`
	Nodes  []inspectedNode       `json:"nodes"`
}

type inspectedFact struct {
	ID   int    `json:"id"`
	Text string `json:"text"`
}

type inspectedActivation struct {
	Rule     string `json:"rule"`
	Module   string `json:"module"`
	Salience int    `json:"salience"`
	Facts    []int  `json:"facts"` // their numbers; a quantified condition has none

	list, bindings string // for the text
}

type inspectedRule struct {
	Name       string               `json:"name"`
	Module     string               `json:"module"`
	Fired      int                  `json:"fired"`
	Conditions []inspectedCondition `json:"conditions"`
}

type inspectedCondition struct {
	Text   string `json:"text"`
	Alpha  int    `json:"alpha"`
	Beta   int    `json:"beta"`
	Branch int    `json:"branch,omitempty"` // from 1, in a rule with a disjunction of patterns
}

type inspectedNode struct {
	ID    trace.NodeID `json:"id"`
	Kind  string       `json:"kind"`
	Label string       `json:"label"`
	Left  *int         `json:"left,omitempty"`
	Right *int         `json:"right,omitempty"`
	Out   int          `json:"out"`
}

func inspect(ctx context.Context, s *debug.Session) (*inspection, error) {
	facts, err := s.Facts(ctx, "")
	if err != nil {
		return nil, err
	}
	agenda, err := s.Agenda(ctx)
	if err != nil {
		return nil, err
	}
	// An empty list is [] in JSON, never null.
	in := &inspection{Cycle: s.Status().Cycle, Facts: []inspectedFact{}, Agenda: []inspectedActivation{}, Rules: []inspectedRule{}}
	for i := range facts.Rows.Len() {
		if row := facts.Rows.At(i); row.Mark != debug.Went {
			in.Facts = append(in.Facts, inspectedFact{row.Facts[0].ID, row.Facts[0].Text})
		}
	}
	for i := range agenda.Activations.Len() {
		in.Agenda = append(in.Agenda, inspectActivation(agenda.Activations.At(i)))
	}
	network, counts := s.Network(), s.Counts()
	for _, r := range network.Rules {
		rule, err := s.Rule(ctx, r.ID)
		if err != nil {
			return nil, err
		}
		in.Rules = append(in.Rules, inspectRule(rule, len(r.Terminals) > 1))
	}
	for _, n := range network.Nodes {
		count := counts[n.ID]
		node := inspectedNode{ID: n.ID, Kind: n.Kind.String(), Label: n.Label, Out: count.Out}
		if n.Kind.TwoInput() {
			node.Left, node.Right = &count.Left, &count.Right
		}
		in.Nodes = append(in.Nodes, node)
	}
	return in, nil
}

func inspectActivation(a debug.Activation) inspectedActivation {
	in := inspectedActivation{Rule: a.Name, Module: a.Module, Salience: a.Salience, Facts: []int{}}
	var names, bindings []string
	for _, f := range a.Facts {
		if f == (debug.Fact{}) {
			names = append(names, "*")
		} else {
			names, in.Facts = append(names, fmt.Sprintf("f-%d", f.ID)), append(in.Facts, f.ID)
		}
	}
	for _, b := range a.Bindings {
		bindings = append(bindings, b.Name+" = "+b.Value)
	}
	in.list, in.bindings = strings.Join(names, ","), strings.Join(bindings, ", ")
	return in
}

func inspectRule(r debug.Rule, branched bool) inspectedRule {
	in := inspectedRule{Name: r.Name, Module: r.Module, Fired: r.Fired, Conditions: []inspectedCondition{}}
	for _, c := range r.Conditions {
		condition := inspectedCondition{Text: c.Text, Alpha: c.Alpha, Beta: c.Beta}
		if branched {
			condition.Branch = c.Branch + 1
		}
		in.Conditions = append(in.Conditions, condition)
	}
	return in
}

func qualified(module, name string) string {
	if module == "MAIN" {
		return name
	}
	return module + "::" + name
}

// cell keeps text from a rule file within its column and its line.
var cell = strings.NewReplacer("\t", " ", "\n", `\n`, "\v", " ", "\f", " ").Replace

func (in *inspection) write(out io.Writer) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(w, "Cycle %d\n\nFacts (%d)\n", in.Cycle, len(in.Facts))
	for _, f := range in.Facts {
		fmt.Fprintf(w, "  f-%d\t%s\n", f.ID, cell(f.Text))
	}
	fmt.Fprintf(w, "\nAgenda (%d)\n", len(in.Agenda))
	for _, a := range in.Agenda {
		line := fmt.Sprintf("  %d\t%s: %s\t%s", a.Salience, qualified(a.Module, a.Rule), a.list, cell(a.bindings))
		fmt.Fprintln(w, strings.TrimSuffix(line, "\t"))
	}
	fmt.Fprintf(w, "\nRules (%d)\n", len(in.Rules))
	for _, r := range in.Rules {
		fmt.Fprintf(w, "  %s (fired %d)\n", qualified(r.Module, r.Name), r.Fired)
		for i, c := range r.Conditions {
			if i > 0 && c.Branch != r.Conditions[i-1].Branch {
				fmt.Fprintln(w, "    or\t\t")
			}
			fmt.Fprintf(w, "    alpha %d\tbeta %d\t%s\n", c.Alpha, c.Beta, cell(c.Text))
		}
	}
	fmt.Fprintf(w, "\nNodes (%d)\n  id\tkind\tleft\tright\tout\tlabel\n", len(in.Nodes))
	for _, n := range in.Nodes {
		inputs := "\t"
		if n.Left != nil {
			inputs = fmt.Sprintf("%d\t%d", *n.Left, *n.Right)
		}
		fmt.Fprintf(w, "  %d\t%s\t%s\t%d\t%s\n", n.ID, n.Kind, inputs, n.Out, cell(strings.ReplaceAll(n.Label, "\n", ", ")))
	}
	return w.Flush()
}
