package ui

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
)

var update = flag.Bool("update", false, "rewrite the table of commands in docs/window.md")

func TestManualListsEveryCommand(t *testing.T) {
	const path, opening, closing = "../docs/window.md", "-update` -->\n", "<!-- end of commands -->"
	table := "\n| menu | command | key | what it does |\n| --- | --- | --- | --- |\n"
	for _, c := range commands() {
		key := strings.ReplaceAll(c.key.String(), "Cmd", "Ctrl")
		if key != "" {
			key = "`" + key + "`"
		}
		table += fmt.Sprintf("| %s | %s | %s | %s |\n", c.menu, c.label, key, c.help)
	}
	table += "\n"

	page, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	before, rest, _ := strings.Cut(string(page), opening)
	got, after, found := strings.Cut(rest, closing)
	switch {
	case !found:
		t.Fatalf("%s has lost the comments around its table", path)
	case *update:
		if err := os.WriteFile(path, []byte(before+opening+table+closing+after), 0o644); err != nil {
			t.Fatal(err)
		}
	case got != table:
		t.Errorf("the table in %s is out of date: run this test with -update", path)
	}
}

func TestCommandsAreDistinctAndComplete(t *testing.T) {
	labels, keys := map[string]bool{}, map[chord]bool{}
	for _, c := range commands() {
		if labels[c.label] || c.key != (chord{}) && keys[c.key] {
			t.Errorf("%q repeats a label or a key", c.label)
		}
		if slices.ContainsFunc([]fyne.KeyName{fyne.KeyA, fyne.KeyC, fyne.KeyV, fyne.KeyX, fyne.KeyY, fyne.KeyZ}, func(k fyne.KeyName) bool { return c.key == ctrl(k) }) {
			t.Errorf("the toolkit keeps %v for editing text, so it never reaches %q", c.key, c.label)
		}
		labels[c.label], keys[c.key] = true, true
		if c.help == "" || (c.run == nil) == (c.choices == nil) {
			t.Errorf("%q needs its help, and either an action or choices", c.label)
		}
	}
}
