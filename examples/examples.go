// Package examples holds the lessons that are built into Retescope. Each is an ordinary
// rule file, whose comments carry its stops.
package examples

import (
	"embed"
	"io/fs"
	"strings"
)

//go:embed *.rete *.clp *.ops *.lfa
var files embed.FS

// FS returns the examples' files, each under its Name.
func FS() fs.FS { return files }

// An Example describes one of the lessons.
type Example struct {
	Name    string // of its file
	Chapter string // the title that it shares with its neighbours
	Title   string
	Summary string // one sentence
}

var chapters = []struct {
	title string
	names []string
}{
	{"The network", []string{"first-rule.rete", "join.rete", "sharing.clp", "negation.rete"}},
	{"The cycle", []string{"retraction.rete", "fibonacci-walk.rete", "house.rete", "strategies.clp"}},
	{"Writing rules", []string{"pattern-order.clp", "misspelt.clp", "loop.clp", "truth.clp"}},
	{"Beyond Rete", []string{"manners.clp", "family.rete", "diagnosis.lfa"}},
	{"More programs", []string{"fibonacci.rete", "deep.rete", "change.ops"}},
}

// All returns the examples in the order in which they are best taught.
func All() (all []Example) {
	for _, chapter := range chapters {
		for _, name := range chapter.names {
			// Each file opens with a comment that has its title, and another with its summary.
			text, _ := files.ReadFile(name)
			lines := strings.SplitN(string(text), "\n", 3)
			_, title, _ := strings.Cut(lines[0], "@lesson ")
			_, summary, _ := strings.Cut(lines[1], " ")
			all = append(all, Example{name, chapter.title, strings.TrimSpace(title), strings.TrimSpace(summary)})
		}
	}
	return all
}
