package main

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/retescope/retescope/engine"
)

var update = flag.Bool("update", false, "rewrite the reference in docs/commands.md")

const manualPath = "../../docs/commands.md"

func readText(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// flagTable lists the flags of a command that pass a test.
func flagTable(cmd *cobra.Command, listed func(*pflag.Flag) bool) (table string) {
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		if f.Hidden || !listed(f) {
			return
		}
		value, usage := pflag.UnquoteUsage(f)
		name := strings.TrimSpace("--" + f.Name + " " + value)
		if f.Shorthand != "" {
			name = "-" + f.Shorthand + ", " + name
		}
		table += fmt.Sprintf("| `%s` | %s |\n", name, strings.ReplaceAll(usage, "|", `\|`))
	})
	if table != "" {
		table = "| flag | meaning |\n| --- | --- |\n" + table + "\n"
	}
	return table
}

// reference describes every command as its help does, but gives the flags that they share only once.
func reference() string {
	shared := new(cobra.Command)
	programFlags(shared, new(engine.Options))
	root := rootCommand()
	index, sections := "\n| command | what it does |\n| --- | --- |\n", ""
	for _, cmd := range append([]*cobra.Command{root}, root.Commands()...) {
		index += fmt.Sprintf("| [%s](#%[1]s) | %s |\n", cmd.Name(), cmd.Short)
		usage := strings.TrimSuffix(cmd.UseLine(), " [flags]")
		sections += fmt.Sprintf("## %s\n\n    %s\n\n%s\n\n", cmd.Name(), usage, strings.ReplaceAll(cmd.Long, "\n  ", "\n    "))
		if cmd.Example != "" {
			sections += "For example:\n" + strings.ReplaceAll("\n"+cmd.Example, "\n  ", "\n    ") + "\n\n"
		}
		takesAll := true
		shared.Flags().VisitAll(func(f *pflag.Flag) { takesAll = takesAll && cmd.Flags().Lookup(f.Name) != nil })
		sections += flagTable(cmd, func(f *pflag.Flag) bool { return !takesAll || shared.Flags().Lookup(f.Name) == nil })
		if takesAll {
			sections += "It takes the [flags for programs](#flags-for-programs).\n\n"
		}
	}
	return index + "\n" + sections + "## Flags for programs\n\n" + flagTable(shared, func(*pflag.Flag) bool { return true })
}

func TestManualDescribesEveryCommand(t *testing.T) {
	const opening, closing = "-update` -->\n", "<!-- end of the generated part -->"
	before, rest, _ := strings.Cut(readText(t, manualPath), opening)
	got, after, found := strings.Cut(rest, closing)
	switch {
	case !found:
		t.Fatalf("%s has lost the comments around its generated part", manualPath)
	case *update:
		if err := os.WriteFile(manualPath, []byte(before+opening+reference()+closing+after), 0o644); err != nil {
			t.Fatal(err)
		}
	case got != reference():
		t.Errorf("%s is out of date: run this test with -update", manualPath)
	}
}

func TestManualNamesEveryJSONKey(t *testing.T) {
	_, section, _ := strings.Cut(readText(t, manualPath), "\n## JSON\n")
	paths, _ := filepath.Glob("*.go") // the pattern is sound
	for _, path := range append(paths, "../../layout/export.go") {
		for _, tag := range regexp.MustCompile("`json:\"(\\w+)").FindAllStringSubmatch(readText(t, path), -1) {
			if !strings.HasSuffix(path, "_test.go") && !strings.Contains(section, `"`+tag[1]+`"`) {
				t.Errorf("%s lacks the key %q of %s", manualPath, tag[1], path)
			}
		}
	}
}
