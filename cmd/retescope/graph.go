package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/retescope/retescope/layout"
	"github.com/retescope/retescope/trace"
)

type graphFlags struct {
	moment moment
	output string
	rules  []string
}

var graphFormats = map[string]func(*layout.Scene, io.Writer, layout.Theme, layout.Overlay) error{
	".svg": (*layout.Scene).WriteSVG,
	".png": (*layout.Scene).WritePNG,
	".dot": (*layout.Scene).WriteDOT,
	".json": func(s *layout.Scene, w io.Writer, _ layout.Theme, o layout.Overlay) error {
		return s.WriteJSON(w, o)
	},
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
	write := graphFormats[strings.ToLower(filepath.Ext(f.output))]
	if write == nil {
		return usagef("graph needs -o with a file that ends in .svg, .png, .dot or .json")
	}
	// After a run-time error the picture shows where the run stopped.
	session, runErr := f.moment.open(cmd, files)
	if session == nil {
		return runErr
	}
	defer session.Close()
	net, err := focusOnRules(session.Network(), f.rules)
	if err != nil {
		return err
	}
	scene, err := layout.Place(cmd.Context(), net, nil)
	if err != nil {
		return err
	}
	overlay := layout.Overlay{Counts: map[trace.NodeID]layout.Count{}}
	for id, count := range session.Counts() {
		overlay.Counts[id] = layout.Count(count)
	}
	var picture bytes.Buffer
	if err := write(scene, &picture, layout.Light, overlay); err != nil {
		return err
	}
	if err, ok := errors.AsType[*fs.PathError](os.WriteFile(f.output, picture.Bytes(), 0o666)); ok {
		return fmt.Errorf("%s: cannot write the picture: %w", f.output, err.Err)
	}
	return runErr
}

// focusOnRules returns the part of net that the named rules use, or with no names all of it.
func focusOnRules(net *trace.Network, names []string) (*trace.Network, error) {
	if len(names) == 0 {
		return net, nil
	}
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
	return net.Focus(ids...), nil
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
