package main

import (
	"encoding/json"
	"strings"
	"testing"
)

func TestWhyNotJSON(t *testing.T) {
	for _, test := range []struct {
		rule, example, cycle, status string
		condition                    int
		reason                       string
	}{
		{"add-zero", "misspelt.clp", "0", "unmatched", 1, "simplicity where simplify is wanted"},
		{"HouseSearch", "house.rete", "0", "waiting", 0, "next to fire"},
		{"GoDown", "fibonacci.rete", "198", "blocked", 2, "fib(199, -1)"},
		{"narrow-last", "pattern-order.clp", "2", "fired", 0, "already fired"},
	} {
		stdout := invoke(t, "", "why-not", test.rule, "../../examples/"+test.example, "--json", "--cycle", test.cycle).stdout
		var got struct {
			Rule, Status, Reason string
			Condition            *int
		}
		if err := json.Unmarshal([]byte(stdout), &got); err != nil || got.Rule != test.rule || got.Status != test.status ||
			got.Condition == nil || *got.Condition != test.condition || !strings.Contains(got.Reason, test.reason) {
			t.Errorf("got %s, want %+v", stdout, test)
		}
	}
}

func TestADeepDerivationIsBoundedAndFreeOfRepeats(t *testing.T) {
	stdout := invoke(t, "", "why", "f-400", "../../examples/fibonacci.rete").stdout
	lines, explained := strings.Split(stdout, "\n"), map[string]bool{}
	for _, line := range lines {
		if number, _, _ := strings.Cut(strings.TrimSpace(line), " "); strings.Contains(line, "asserted at") {
			if explained[number] {
				t.Errorf("%s is explained twice", number)
			}
			explained[number] = true
		}
	}
	if len(explained) < 50 || len(lines) > mostLines+10 || !strings.Contains(stdout, "ask about it for more") {
		t.Errorf("got %d facts in %d lines:\n%s", len(explained), len(lines), stdout)
	}
}

func TestQuestionsThatCannotBeAnswered(t *testing.T) {
	for _, test := range [][3]string{
		{"why-not", "add-zro", "did you mean add-zero?"}, {"why", "f-70", "no fact f-70"}, {"why", "(value", "cannot read the fact"},
	} {
		if o := invoke(t, "", test[0], test[1], "../../examples/misspelt.clp"); o.status != exitProgram || o.stdout != "" || !strings.Contains(o.stderr, test[2]) {
			t.Errorf("%v: got status %d, %q and %q", test, o.status, o.stdout, o.stderr)
		}
	}
}
