package main

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"
)

func askAbout(t *testing.T, command, subject, example string, flags ...string) (status int, stdout, stderr string) {
	t.Helper()
	var out, errs bytes.Buffer
	status = execute(t.Context(), append([]string{command, subject, "../../examples/" + example}, flags...), strings.NewReader(""), &out, &errs)
	return status, out.String(), errs.String()
}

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
		_, stdout, _ := askAbout(t, "why-not", test.rule, test.example, "--json", "--cycle", test.cycle)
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
	_, stdout, _ := askAbout(t, "why", "f-400", "fibonacci.rete")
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
		if status, stdout, stderr := askAbout(t, test[0], test[1], "misspelt.clp"); status != exitProgram || stdout != "" || !strings.Contains(stderr, test[2]) {
			t.Errorf("%v: got status %d, %q and %q", test, status, stdout, stderr)
		}
	}
}
