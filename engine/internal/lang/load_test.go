package lang

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
)

type tree map[string]string

// enter writes the files into a new folder, and makes that the working directory.
func (files tree) enter(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, text := range files {
		if err := os.MkdirAll(filepath.Dir(name), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func report(p *program.Program, diagnostics source.Diagnostics) string {
	var lines []string
	for _, d := range diagnostics {
		lines = append(lines, p.Sources.Format(d))
	}
	return strings.Join(lines, "\n")
}

func TestLanguageFollowsExtensionThenContent(t *testing.T) {
	tree{"A.CLP": "", "b.Rete": "", "rules": "; comment\n(defrule r =>)", "notes.txt": "Lab 2\n(defrule r =>)", "other": ""}.enter(t)
	for name, want := range map[string]program.Language{
		"A.CLP": program.CLIPS, "b.Rete": program.Rete, "rules": program.CLIPS, "notes.txt": program.CLIPS, "other": program.Rete,
	} {
		if p, _ := Load([]string{name}, Options{}); p.Language != want {
			t.Errorf("%s is %s, want %s", name, p.Language, want)
		}
	}
}

func TestLoadDiagnostics(t *testing.T) {
	tree{
		"a.clp": "(defrule a =>)", "b.rete": "", "latin.clp": "; caf\xe9\n", "secret.clp": "",
		"p/up.bat": `(load "../secret.clp")`, "p/link.bat": `(load "link.clp")`, "p/missing.bat": `(load "none.clp")`,
		"p/loop.bat": `(batch "back.bat")`, "p/back.bat": `(batch* loop.bat)`,
		"p/broken.bat": `(load "sub/broken.clp")`, "p/sub/broken.clp": "\n(defrule)",
		"p/runs.bat": `(load runs.clp)`, "p/runs.clp": "(reset)",
		"p/fan.bat": strings.Repeat("(batch out.bat)", 40), "p/out.bat": strings.Repeat("(load empty.clp)", 40), "p/empty.clp": "",
	}.enter(t)
	if err := os.Symlink("../secret.clp", "p/link.clp"); err != nil {
		t.Fatal(err)
	}
	for _, test := range []struct {
		paths string
		opts  Options
		want  string
	}{
		{"a.clp b.rete", Options{}, "must share a language"},
		{"none.clp", Options{}, "none.clp: no such file"},
		{"p", Options{}, "p: it is a folder"},
		{"a.clp", Options{MaxSourceSize: 5}, "a.clp: the file is larger than 5 bytes (--max-source-size"},
		{"a.clp", Options{Encoding: "klingon"}, "unknown encoding"},
		{"latin.clp", Options{}, "note: latin.clp is not UTF-8, and was read as windows-1252"},
		{"p/up.bat", Options{}, "outside the program's folder"},
		{"p/link.bat", Options{}, "outside the program's folder"},
		{"p/missing.bat", Options{}, "p/missing.bat:1:7: p/none.clp: no such file"},
		{"p/loop.bat", Options{}, "p/back.bat:1:9: loop.bat is already being run"},
		{"p/broken.bat", Options{}, "p/sub/broken.clp:2:1: defrule needs a name"},
		{"p/runs.bat", Options{}, "warning: load reads only constructs"},
		{"p/fan.bat", Options{}, "loads files more than 1000 times"},
	} {
		if got := report(Load(strings.Fields(test.paths), test.opts)); !strings.Contains(got, test.want) {
			t.Errorf("%s: got %q, want %q", test.paths, got, test.want)
		}
	}
}

func TestLoadForgivesPathsOfOtherMachines(t *testing.T) {
	tree{
		"run.bat": `(load "Rules\ONE.clp") (load "C:\\Users\\Ann\\rules\\two.clp") (load "/home/no-such-user/lab/three.clp") (load gone.clp)`,

		"rules/one.clp": "(defrule one =>)", "rules/two.clp": "(defrule two =>)", "three.clp": "(defrule three =>)",
	}.enter(t)
	var read, rules []string
	p, _ := Load([]string{"run.bat"}, Options{ReadFile: func(path string, limit int64) ([]byte, error) {
		read = append(read, filepath.Base(path))
		return source.ReadFile(path, limit)
	}})
	for _, item := range p.Items {
		if rule, ok := item.(*program.Rule); ok {
			rules = append(rules, rule.Name)
		}
	}
	if want := []string{"one", "two", "three"}; !slices.Equal(rules, want) {
		t.Errorf("the rules are %v, want %v", rules, want)
	}
	if want := []string{"run.bat", "one.clp", "two.clp", "three.clp", "gone.clp"}; !slices.Equal(read, want) {
		t.Errorf("the hook saw %v, want %v", read, want)
	}
}
