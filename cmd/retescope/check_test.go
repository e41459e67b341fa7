package main

import (
	"bytes"
	"encoding/json"
	"testing"
)

func TestCheck(t *testing.T) {
	for _, test := range []struct {
		name, text     string
		status         int
		stdout, stderr string
	}{
		{
			name: "sound.rete", text: "[A] if p(?x) remove p(?x) add p(?x + 1)\nfacts p(1)",
			stdout: "Found no errors and no warnings.\nThe program is S⁴: shallow, simple, syntactic and static.\n",
		},
		{
			name: "deep.rete", text: "facts p(f(x))",
			stdout: "Found no errors and no warnings.\nThe program is not S⁴: it is not shallow.\n" +
				"deep.rete:1:9: note: not shallow: the fact p(f(x)) contains the term f(x)\n  facts p(f(x))\n          ^\n",
		},
		{
			name: "broken.rete", text: "facts p(1\nstrategy lax", status: exitProgram,
			stdout: "Found 2 errors and no warnings.\n",
			stderr: "broken.rete:1:8: this ( is never closed\n  facts p(1\n         ^\n" +
				"broken.rete:2:10: there is no strategy lax; did you mean lex?\n  strategy lax\n           ^\n",
		},
		{name: "unrun.clp", text: "(defrule a => (printout t (/ 1 0)))\n(reset)\n(run)", stdout: "Found no errors and no warnings.\n"},
	} {
		t.Run(test.name, func(t *testing.T) {
			o := invokeOn(t, "check", test.name, test.text, "")
			if o.status != test.status || o.stdout != test.stdout || o.stderr != test.stderr {
				t.Errorf("got status %d\n%s%s\nwant %d\n%s%s", o.status, o.stdout, o.stderr, test.status, test.stdout, test.stderr)
			}
		})
	}
}

func TestCheckJSON(t *testing.T) {
	for _, test := range []struct {
		text   string
		status int
		want   string
	}{
		{"facts p(1)", exitDone, `{"ok":true,"problems":[],"s4":true}`},
		{"facts p(1", exitProgram, `{"ok":false,"problems":[` +
			`{"severity":"error","message":"this ( is never closed","file":"a.rete","line":1,"column":8}]}`},
		{"[A] remove p(1)", exitDone, `{"ok":true,"problems":[],"s4":false,"departures":[{"severity":"note","restriction":"static",` +
			`"message":"not static: A removes p(1), which is not one of its positive patterns","file":"a.rete","line":1,"column":12}]}`},
	} {
		o := invokeOn(t, "check", "a.rete", test.text, "", "--json")
		var got bytes.Buffer
		if err := json.Compact(&got, []byte(o.stdout)); err != nil || o.status != test.status || got.String() != test.want {
			t.Errorf("%s: got status %d and %s, want %d and %s", test.text, o.status, o.stdout, test.status, test.want)
		}
	}
}
