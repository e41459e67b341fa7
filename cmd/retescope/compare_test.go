package main

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
)

const ancestors = `facts parent(a, b), parent(b, c), parent(c, d)
	[Near] if parent(?x, ?y) add above(?x, ?y)
	[Far] if above(?x, ?y), parent(?y, ?z), not parent(?z, ?x) add above(?x, ?z)`

func TestCompareAsJSON(t *testing.T) {
	file := writeTemporary(t, "ancestors.rete", []byte(ancestors))
	for _, test := range []struct{ flags, want string }{
		{"", "rete forgy treat rete-star lfa"},
		{"--beta-limit 0", "rete forgy treat rete-star(0) lfa"},
		{"--matcher treat", "rete treat"},
		{"--matcher rete-star --beta-limit 1", "rete rete-star(1)"},
	} {
		o := invoke(t, "", append([]string{"compare", file, "--json"}, strings.Fields(test.flags)...)...)
		var rows []comparedMatcher
		if err := json.Unmarshal([]byte(o.stdout), &rows); err != nil || o.status != 0 {
			t.Fatalf("%s: %v in %+v", test.flags, err, o)
		}
		var names []string
		for _, row := range rows {
			if !row.Agrees || row.Firings != 6 || row.Comparisons == 0 || row.Seconds <= 0 {
				t.Errorf("%s: got %+v", test.flags, row)
			}
			if row.BetaLimit != nil {
				row.Matcher += fmt.Sprintf("(%d)", *row.BetaLimit)
			}
			names = append(names, row.Matcher)
		}
		if got := strings.Join(names, " "); got != test.want {
			t.Errorf("%s: got %s, want %s", test.flags, got, test.want)
		}
	}
}

func TestCompareSaysWhatIsInTheWay(t *testing.T) {
	logical := writeTemporary(t, "a.clp", []byte("(deffacts d (a)) (defrule r (logical (a)) => (printout t hello crlf))"))
	o := invoke(t, "", "compare", logical).expect(t, 0, "treat does not apply", "a.clp:1:38: treat cannot take logical")
	if strings.Contains(o.stdout, "treat") || strings.Contains(o.stdout, "hello") || !strings.Contains(o.stdout, "forgy") {
		t.Errorf("the table is\n%s", o.stdout)
	}
	invoke(t, "", "run", logical, "--matcher", "treat").expect(t, exitProgram, "a.clp:1:38: treat cannot take logical")
	invoke(t, "", "compare", writeTemporary(t, "b.clp", []byte("(defrule r => (/ 1 0))"))).expect(t, exitProgram, "b.clp:1:15")
	invoke(t, "", "compare", writeTemporary(t, "c.clp", []byte("(defrule"))).expect(t, exitProgram, "c.clp:1:")
}

func TestMatcherFlags(t *testing.T) {
	file := writeTemporary(t, "ancestors.rete", []byte(ancestors))
	for flags, want := range map[string]string{
		"--matcher leaps":                "choose from rete, forgy, treat, rete-star",
		"--beta-limit -1":                "cannot be negative",
		"--eviction age":                 "choose from recency, utility",
		"--matcher treat --beta-limit 0": "only to the matcher rete-star",
	} {
		invoke(t, "", append([]string{"run", file}, strings.Fields(flags)...)...).expect(t, exitUsage, want)
	}
}
