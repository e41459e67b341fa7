package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/engine/debug"
)

func checkCommand() *cobra.Command {
	var options engine.Options
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "check FILE...",
		Short: "Report errors and warnings without running, and whether a program is S⁴",
		Long: `Read the files as one program, without running it, and report all errors and
warnings: patterns that nothing can produce, likely misspellings, cross products
and rules that can never match. For the .rete notation, also say whether the
program is S⁴ (shallow, simple, syntactic and static) and, if not, where and why.
The exit status is 1 only if there is an error.`,
		Example: "  retescope check examples/deep.rete",
		Args:    needFiles,
		RunE: func(cmd *cobra.Command, files []string) error {
			report := check(debug.Check(options, files...))
			var failure error
			if !report.OK {
				failure = errReported
			}
			if asJSON {
				return cmp.Or(writeJSON(cmd.OutOrStdout(), report), failure)
			}
			return cmp.Or(report.write(cmd.OutOrStdout(), cmd.ErrOrStderr()), failure)
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	programFlags(cmd, &options)
	return cmd
}

// A checkReport is what check prints.
type checkReport struct {
	OK       bool             `json:"ok"` // there is no error
	Problems []checkedProblem `json:"problems"`
	// S4 is absent unless the program is in the .rete notation and has no error.
	S4         *bool            `json:"s4,omitempty"`
	Departures []checkedProblem `json:"departures,omitempty"`
}

type checkedProblem struct {
	Severity    string `json:"severity"`
	Restriction string `json:"restriction,omitempty"` // of a departure
	Message     string `json:"message"`
	File        string `json:"file,omitempty"`
	Line        int    `json:"line,omitempty"`
	Column      int    `json:"column,omitempty"`

	text string
}

var severityNames = [...]string{debug.Error: "error", debug.Warning: "warning", debug.Note: "note"}

func checkProblem(p debug.Problem, restriction string) checkedProblem {
	return checkedProblem{severityNames[p.Severity], restriction, p.Message, p.File, p.Line, p.Column, p.String()}
}

func check(found debug.Report) *checkReport {
	r := &checkReport{OK: true, Problems: []checkedProblem{}}
	for _, p := range found.Problems {
		r.Problems = append(r.Problems, checkProblem(p, ""))
		r.OK = r.OK && p.Severity != debug.Error
	}
	if found.S4Applies {
		r.S4 = new(len(found.Departures) == 0)
		for _, d := range found.Departures {
			r.Departures = append(r.Departures, checkProblem(d.Problem, d.Restriction))
		}
	}
	return r
}

func (r *checkReport) write(stdout, stderr io.Writer) error {
	counts := map[string]int{}
	for _, p := range r.Problems {
		fmt.Fprintln(stderr, p.text)
		counts[p.Severity]++
	}
	lines := []string{fmt.Sprintf("Found %s and %s.", countOf(counts["error"], "error"), countOf(counts["warning"], "warning"))}
	switch {
	case r.S4 == nil:
	case *r.S4:
		lines = append(lines, "The program is S⁴: shallow, simple, syntactic and static.")
	default:
		var broken []string
		for _, d := range r.Departures {
			if word := "not " + d.Restriction; !slices.Contains(broken, word) {
				broken = append(broken, word)
			}
		}
		lines = append(lines, "The program is not S⁴: it is "+strings.Join(broken, " and ")+".")
		for _, d := range r.Departures {
			lines = append(lines, d.text)
		}
	}
	_, err := fmt.Fprintln(stdout, strings.Join(lines, "\n"))
	return err
}

func countOf(n int, noun string) string {
	switch n {
	case 0:
		return "no " + noun + "s"
	case 1:
		return "1 " + noun
	default:
		return fmt.Sprintf("%d %ss", n, noun)
	}
}

// writeJSON writes a command's result, with the signs in rule text left readable.
func writeJSON[T any](w io.Writer, result T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(result)
}
