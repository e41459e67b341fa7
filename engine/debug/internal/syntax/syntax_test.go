package syntax

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/retescope/retescope/engine/internal/program"
)

// marked returns a letter for the class of each character.
func marked(language program.Language, text string) string {
	var marks []string
	var state State
	for line := range strings.SplitSeq(text, "\n") {
		var pieces []Piece
		pieces, state = Line(language, line, state)
		row := ""
		for _, p := range pieces {
			row += strings.Repeat(string(" cknv#s."[p.Class]), len([]rune(p.Text)))
		}
		marks = append(marks, row)
	}
	return strings.Join(marks, "\n")
}

func TestClasses(t *testing.T) {
	for _, c := range []struct {
		language   program.Language
		text, want string
	}{
		{program.Rete, `[Up] if f(?n, -1) ∧ ¬g(_, "a#") # why`, `.nn. kk  .vv. ##. k k .v. ssss. ccccc`},
		{program.Rete, "\"open\nadd", "sssss\nkkk"},
		{program.CLIPS, `(defrule r ?f <- (a $?x 1.5 not) => (retract ?f)) ; why`, `.kkkkkkk n vv kk .  vvv ###    . kk .kkkkkkk vv.. ccccc`},
		{program.CLIPS, "(f \"a\\\"\n;b\" 1)", ".  ssss\nsss #."},
		{program.LFA, `1. IF p(X,_) and CF(a) >= 0.5 then q. % why`, `#. kk  .v.v. kkk kk. . .. ### kkkk  . ccccc`},
		{program.OPS5, `(P r (a ^x { <x> > 1 } |;|) --> (Make b)) ; why`, `.k n .  .  . vvv   # . sss. kkk .kkkk  .. ccccc`},
		{program.CLIPS, "(deffacts\n start)", ".kkkkkkkk\n nnnnn."},
	} {
		if got := marked(c.language, c.text); got != c.want {
			t.Errorf("\n%s\n%s, want\n%s", c.text, got, c.want)
		}
	}
}

func TestPiecesMakeUpTheLine(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		line := rapid.StringOf(rapid.RuneFrom([]rune("()[]\"\\;#?$-1a ¬\u00a0"))).Draw(t, "line")
		pieces, _ := Line(rapid.SampledFrom([]program.Language{program.Rete, program.LFA, program.CLIPS}).Draw(t, "language"), line, State{})
		got := ""
		for _, p := range pieces {
			got += p.Text
		}
		if got != line {
			t.Fatalf("pieces make %q", got)
		}
	})
}
