package sexp

import (
	"fmt"
	"strings"
	"testing"
)

var kindNames = [...]string{
	Symbol: "symbol", String: "string", InstanceName: "instance", Integer: "integer", Float: "float",
	Variable: "variable", MultiVariable: "multi", Global: "global", MultiGlobal: "multiglobal",
	Wildcard: "mark", MultiWildcard: "mark", And: "mark", Or: "mark", Not: "mark", Open: "mark", Close: "mark", OpenString: "open",
}

func TestScanner(t *testing.T) {
	for text, want := range map[string]string{
		"1e3 +5 .5 1. -.5e-1 007":  "float 1000.0, integer 5, float 0.5, float 1.0, float -0.05, integer 7",
		"1e 1.2.3 - +.e1 1st 0x1":  "symbol 1e, symbol 1.2.3, symbol -, symbol +.e1, symbol 1st, symbol 0x1",
		"99999999999999999999":     "integer 9223372036854775807",
		"a<b <= a?b $a [] [a] é":   "symbol a, symbol <b, symbol <=, symbol a?b, symbol $a, symbol [], instance a, symbol é",
		"?f<-(a)":                  "variable f, symbol <-, mark (, symbol a, mark )",
		"?x&~1|:(":                 "variable x, mark &, mark ~, integer 1, mark |, symbol :, mark (",
		"? $? $?x ?*g* $?*g* ?1":   "mark ?, mark $?, multi x, global g, multiglobal g, mark ?, integer 1",
		"?année ?f:slot":           "variable année, variable f:slot",
		`a"b\"c\\" "\n;" ; rest`:   `symbol a, string b"c\, string n;`,
		"; comment\n\t\f\x1a next": "symbol next",
		`"" "\""`:                  `string , string "`,
		`"never\`:                  `open never\`,
	} {
		var got []string
		s := Scanner{Text: text}
		for token := s.Next(); token.Kind != End; token = s.Next() {
			shown := token.Text
			if token.Kind == Integer || token.Kind == Float {
				shown = token.Value().String()
			}
			got = append(got, fmt.Sprint(kindNames[token.Kind], " ", shown))
		}
		if strings.Join(got, ", ") != want {
			t.Errorf("%s:\n got %s\nwant %s", text, strings.Join(got, ", "), want)
		}
	}
}
