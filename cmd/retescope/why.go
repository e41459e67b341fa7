package main

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/retescope/retescope/engine/debug"
)

// A question is a command that explains one thing at one moment of a run.
type question struct {
	noun   string // for what is asked about
	ask    func(*debug.Session, context.Context, string) (debug.Explanation, error)
	asJSON func(w io.Writer, subject string, x debug.Explanation, details []*detail) error
}

func whyNotCommand() *cobra.Command {
	return question{"rule", (*debug.Session).WhyNot, func(w io.Writer, rule string, x debug.Explanation, details []*detail) error {
		return writeJSON(w, struct {
			Rule      string    `json:"rule"`
			Status    string    `json:"status"`
			Condition int       `json:"condition"`
			Reason    string    `json:"reason"`
			Details   []*detail `json:"details"`
		}{rule, x.Status, x.Condition, x.Text.String(), details})
	}}.command(&cobra.Command{
		Use:   "why-not RULE FILE...",
		Short: "Say why a rule does not fire",
		Long: `Run the program to one moment, and say why a rule does not fire there: the first
condition that fails, the facts that come nearest and what could assert a better
one; or else what blocks the rule, what it waits for, or that it has fired.`,
		Example: "  retescope why-not add-zero examples/misspelt.clp",
	})
}

func whyCommand() *cobra.Command {
	return question{"fact", (*debug.Session).Why, func(w io.Writer, fact string, x debug.Explanation, details []*detail) error {
		return writeJSON(w, struct {
			Fact    string    `json:"fact"`
			Status  string    `json:"status"`
			Reason  string    `json:"reason"`
			Details []*detail `json:"details"`
		}{fact, x.Status, x.Text.String(), details})
	}}.command(&cobra.Command{
		Use:   "why FACT FILE...",
		Short: "Say why a fact is there, gone or missing",
		Long: `Run the program to one moment, and say where a fact came from, down to the initial
facts and the answers, and what removed it. FACT is f-3, 3, or the fact in its own
notation. If there has been no such fact, say what could assert it and why that has not.`,
		Example: "  retescope why 'sibling(john, doris)' examples/family.rete",
	})
}

func (q question) command(cmd *cobra.Command) *cobra.Command {
	var at moment
	var asJSON bool
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if len(args) < 2 {
			return usagef("%s needs a %s and at least one rule file", cmd.Name(), q.noun)
		}
		return nil
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		s, failure := at.open(cmd, args[1:])
		if s == nil {
			return failure
		}
		defer s.Close()
		x, err := q.ask(s, cmd.Context(), args[0])
		if err != nil {
			return err
		}
		root, err := unfold(cmd.Context(), x)
		if err != nil {
			return err
		}
		out := bufio.NewWriter(cmd.OutOrStdout())
		if asJSON {
			err = q.asJSON(out, args[0], x, append([]*detail{}, root.Details...))
		} else {
			root.write(out, 0)
		}
		return cmp.Or(err, out.Flush(), failure)
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	at.flags(cmd)
	return cmd
}

// A detail is one line of an explanation, with those under it.
type detail struct {
	Text    string    `json:"text"`
	Details []*detail `json:"details,omitempty"`
	// Repeated is set if another line explains the same thing, and Cut if its details were left out for want of room.
	Repeated bool `json:"repeated,omitempty"`
	Cut      bool `json:"cut,omitempty"`

	explanation debug.Explanation
	depth       int
}

// The bounds of a printed explanation.
const (
	mostLines = 200
	mostDepth = 20
)

// unfold goes breadth first, so that what is cut is what lies furthest from the question.
func unfold(ctx context.Context, x debug.Explanation) (*detail, error) {
	lines, seen := []*detail{{Text: x.Text.String(), explanation: x}}, map[debug.Link]bool{x.Subject: true}
	for i := 0; i < len(lines); i++ {
		d := lines[i]
		if d.Repeated || !d.explanation.HasParts() {
			continue
		}
		if d.Cut = len(lines) >= mostLines || d.depth >= mostDepth; d.Cut {
			continue
		}
		parts, err := d.explanation.Parts(ctx)
		if err != nil {
			return nil, err
		}
		for _, part := range parts {
			line := &detail{Text: part.Text.String(), explanation: part, depth: d.depth + 1}
			if line.Repeated = part.Subject != (debug.Link{}) && seen[part.Subject]; line.Repeated {
				line.Text = subjectOf(part)
			}
			seen[part.Subject], d.Details, lines = true, append(d.Details, line), append(lines, line)
		}
	}
	return lines[0], nil
}

// subjectOf returns an explanation's text as far as the name of what it explains.
func subjectOf(x debug.Explanation) string {
	for i, phrase := range x.Text {
		if phrase.Link == x.Subject {
			return x.Text[:i+1].String()
		}
	}
	return x.Text.String()
}

func (d *detail) write(w io.Writer, depth int) {
	note := ""
	if d.Repeated {
		note = " (explained elsewhere in this answer)"
	} else if d.Cut {
		note = " (ask about it for more)"
	}
	fmt.Fprintln(w, strings.Repeat("  ", depth)+d.Text+note)
	for _, part := range d.Details {
		part.write(w, depth+1)
	}
}
