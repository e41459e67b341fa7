package builtin_test

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/retescope/retescope/engine/internal/builtin"
	"github.com/retescope/retescope/engine/internal/setup"
	"github.com/retescope/retescope/engine/internal/value"
)

func listing(t *testing.T, folder string) (names string) {
	t.Helper()
	entries, err := os.ReadDir(folder)
	if err != nil {
		t.Fatal(err)
	}
	for _, e := range entries {
		names += e.Name() + " "
	}
	return names
}

var changes = []string{
	`(open "new" f "w")`, `(open "main.clp" g "ab")`, `(save-facts "new")`, `(dribble-on "new")`,
	`(rename "main.clp" "new")`, `(remove "main.clp")`,
}

func TestChangingFilesNeedsTheFlag(t *testing.T) {
	r, folder := start(t, "", setup.Options{})
	for _, command := range changes {
		r.refuse(t, command, "--allow-files")
	}
	if got := listing(t, folder); got != "main.clp " {
		t.Errorf("the folder holds %s", got)
	}
}

func TestSystemRunsNothing(t *testing.T) {
	r, folder := start(t, "", setup.Options{AllowFiles: true})
	r.refuse(t, `(system "touch " "`+filepath.ToSlash(folder)+`/new")`, "never run commands")
	if got := listing(t, folder); got != "main.clp " {
		t.Errorf("the folder holds %s", got)
	}
}

func TestFilesAreChangedWhenAllowed(t *testing.T) {
	r, folder := start(t, "(deftemplate p (slot a) (multislot b))", setup.Options{AllowFiles: true})
	r.expect(t, `(open "log" f "w") (printout f a crlf) (close f) (open "log" f "a") (format f "%d" 2) (close)`, "TRUE")
	r.expect(t, `(dribble-on "seen") (printout t shown) (dribble-off) (printout t hidden) (open "no/folder" f "w")`, "FALSE")
	r.expect(t, `(assert (p (a "x\"y")) (q 1.0 (assert (r)))) (save-facts "all") (save-facts "some" visible p)`, "TRUE")
	r.expect(t, `(reset) (load-facts "some") (fact-slot-value 1 a)`, `x"y`)
	r.expect(t, `(create$ (rename "log" "old") (remove "some") (remove "some"))`, "(TRUE TRUE FALSE)")
	for name, want := range map[string]string{
		"old": "a\n2", "seen": "shown", "all": "(initial-fact)\n(p (a \"x\\\"y\") (b))\n(r)\n(q 1.0 \"<Fact-2>\")\n",
	} {
		if got := readFile(t, filepath.Join(folder, name)); got != want {
			t.Errorf("%s holds %q, want %q", name, got, want)
		}
	}
}

func TestReplayRepeatsNoChange(t *testing.T) {
	r, folder := start(t, "", setup.Options{AllowFiles: true})
	r.Replaying = true
	for _, command := range changes {
		r.expect(t, command, "TRUE")
	}
	if got := listing(t, folder); got != "main.clp " {
		t.Errorf("the folder holds %s", got)
	}

	log := filepath.Join(folder, "log")
	writeFile(t, log, "first")
	r.expect(t, `(dribble-off) (open "log" log "w") (printout log first)`, "")
	r.Replaying = false
	r.expect(t, "(printout log second) (close)", "TRUE")
	if got := readFile(t, log); got != "firstsecond" {
		t.Errorf("a run that went on after its replay left %q", got)
	}
}

func TestReadingStaysInTheProgramsFolder(t *testing.T) {
	r, folder := start(t, "", setup.Options{AllowFiles: true})
	outside := filepath.Join(folder, "..", "outside")
	writeFile(t, outside, "(a)")
	writeFile(t, filepath.Join(folder, "below", "data"), "\ufeffone\r\ntwo\r\n")
	r.expect(t, `(open "below\\data" f) (create$ (readline f) (readline f) (readline f))`, `("one" "two" EOF)`)
	r.refuse(t, `(open "below" g)`, "not a plain file")

	names := []string{"../outside", "../missing", "below/../../outside", filepath.ToSlash(outside)}
	if os.Symlink(outside, filepath.Join(folder, "link")) == nil && os.Symlink("..", filepath.Join(folder, "up")) == nil {
		names = append(names, "link", "up/outside", "up/missing")
	}
	for _, name := range names {
		r.refuse(t, `(open "`+name+`" g)`, "outside the program's folder")
		for _, function := range []string{"load-facts", "load", "batch*"} {
			r.refuse(t, "(funcall "+function+` "`+name+`")`, "outside the program's folder")
		}
	}
}

func TestNothingGrowsWithoutBound(t *testing.T) {
	r, _ := start(t, `(defglobal ?*again* = "(eval ?*again*)")`, setup.Options{})
	for commands, want := range map[string]string{
		`(bind ?s "ab") (while TRUE (bind ?s (str-cat ?s ?s)))`:            "grow without end",
		`(bind ?s (format nil "%100000s" a)) (str-replace ?s " " ?s)`:      "grow without end",
		`(bind ?s (format nil "%10000000s" a)) (implode$ (create$ ?s ?s))`: "grow without end",
		`(format nil "%99999999999999999999d" 1)`:                          "grow without end",
		`(format nil "%.999999999f" 1)`:                                    "grow without end",
		`(bind ?s (format nil "%10000000s" a)) (assert (a ?s ?s)) (facts)`: "grow without end",
		`(eval ?*again*)`: "nested",
		`(loop-for-count (?i 1000) (open "main.clp" ?i))`: "is a close missing",
	} {
		r.refuse(t, commands, want)
	}
}

func TestLongWorkCanBeStopped(t *testing.T) {
	r, _ := start(t, "", setup.Options{})
	r.expect(t, "(bind ?m (create$ a)) (loop-for-count 18 (bind ?m ?m ?m)) (bind ?s (implode$ ?m)) (length$ ?m)", "262144")
	stop := errors.New("stopped")
	r.Options.Poll = func() error { return stop }
	for _, call := range []string{
		"(sort eq ?m)", "(subsetp ?m ?m)", "(delete-member$ ?m a)", "(replace-member$ ?m ?m a)", "(member$ b ?m)",
		"(union$ ?m)", "(explode$ ?s)", "(upcase ?s)", "(create$ ?m ?m)",
	} {
		if _, err := r.Exec(call); !errors.Is(err, stop) {
			t.Errorf("%s was not stopped: %v", call, err)
		}
	}
}

// Every function is called with each list of up to three of these. It may fail, but must
// not panic, and what it returns must be what its signature has told the front end.
func TestAnyArgumentsAreSafe(t *testing.T) {
	samples := []value.Value{
		{}, value.Int(1), value.Int(-1), value.Int(math.MinInt64), value.Int(math.MaxInt64), value.Float(math.NaN()),
		value.Symbol("p"), value.Symbol("*"), value.Symbol("t"), value.String(""), value.String("%5.2d (\xff\""),
		value.Empty, value.Multifield([]value.Value{value.Int(1), value.Symbol("p")}), value.Fact(1), value.Fact(-1),
	}
	lists := [][]value.Value{nil}
	for i := 0; len(lists[i]) < 3; i++ {
		for _, v := range samples {
			lists = append(lists, append([]value.Value{v}, lists[i]...))
		}
	}
	for _, list := range lists[len(lists)-len(samples)*len(samples)*len(samples):] {
		lists = append(lists, append(list[:3:3], list[2]))
	}
	const text = "(deftemplate p (slot p) (multislot t)) (deffacts p (p)) (defglobal ?*p* = 1) (deffunction p ($?a)) (defrule p (p) =>)"
	for _, name := range builtin.Names() {
		t.Run(name, func(t *testing.T) {
			r, _ := start(t, text, setup.Options{})
			b := r.Context.Builtin(name)
			for _, args := range lists {
				if len(args) < b.Min || b.Max >= 0 && len(args) > b.Max {
					continue
				}
				var v value.Value
				if r.Do(func() { v = r.Context.Call(b, args) }) == nil && b.Returns != 0 && !b.Returns.Has(v.Kind()) {
					t.Fatalf("%v gives %s, but the signature says %s", args, v.Describe(), b.Returns)
				}
			}
		})
	}
}
