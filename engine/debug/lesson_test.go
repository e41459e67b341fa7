package debug_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/engine/debug"
)

const lessonRules = "facts p(1), p(2), q(2)\n[Pair] if p(?x), q(?x) remove q(?x) add r(?x)\n"

func (u *user) visit(stop int) (debug.Sight, error) { return u.Visit(u.ctx, u.Lesson().Stops[stop]) }

func TestALessonIsReadInEveryLanguage(t *testing.T) {
	const comments = "X @lesson Title\nX Summary.\n\nX an ordinary remark\n\n  XX @stop One\nX Look at\nX\nX @at end\nX `this`.\n\nX another remark\n"
	for name, program := range map[string]string{
		"a.rete": "facts p(1)\n#", "a.clp": "(deffacts d (p \"\n; @stop in a string\n\"))\n;", "a.ops": "(literalize p x)\n;", "a.lfa": "FACTS p\n%",
	} {
		sign := program[len(program)-1:]
		u := open(t, name, program[:len(program)-1]+strings.ReplaceAll(comments, "X", sign))
		l := u.Lesson()
		if l == nil || l != u.Lesson() || len(l.Stops) != 1 || len(u.Problems()) > 0 {
			t.Fatalf("%s: the lesson is %v, with %v", name, l, u.Problems())
		}
		u.expect(name, fmt.Sprint(l.Title, "|", l.Stops[0].Title, "|", l.Stops[0].Text, "|", l.Stops[0].Text[1].Code), "Title|One|Look at this.|true")
	}
}

func TestOtherPeoplesTagsAreNoLesson(t *testing.T) {
	u := open(t, "a.rete", "# @author nobody\n# write to help@stop.example\n"+lessonRules+"facts s(1) # @stop after code\n")
	if u.Lesson() != nil || len(u.Problems()) > 0 {
		t.Errorf("got %v and %v", u.Lesson(), u.Problems())
	}
}

func TestABadLineOfALessonIsAPlacedWarning(t *testing.T) {
	for lines, want := range map[string]string{
		"@nod p":                         `4:3: there is no directive "nod"; did you mean "node"?`,
		"@zzzzzz":                        `4:3: there is no directive "zzzzzz"; choose from lesson, stop, at`,
		"@at":                            "4:3: @at needs something after it",
		"@at fires Pair":                 `4:7: there is no moment "fires"; did you mean "fire"?`,
		"@at fire":                       "4:7: @at fire needs a rule after it",
		"@at end now":                    "4:11: nothing may follow @at end",
		"@at cycle -1":                   `4:13: "-1" is not a whole number from 0 up`,
		"@at fire Pear":                  `4:12: there is no rule "Pear"`,
		"@at reach nowhere":              `4:13: no node has the label "nowhere"`,
		"@node Pair: z(?x)":              `4:9: no condition of Pair contains "z(?x)"`,
		"@node p\n# @node q":             "5:3: this stop has a @node already",
		"@show consol":                   `4:9: there is no pane "consol"; did you mean "console"?`,
		"@show why-not":                  "4:9: why-not needs a @rule",
		"@strategy newest":               "4:13: ",
		"@matcher quick":                 `4:12: there is no matcher "quick"`,
		"@matcher rete\n# @beta-limit 3": "5:15: a beta limit",
		"text\n\n# @at end":              "6:3: @at belongs to no stop",
		"@lesson T\n# @at end":           "5:3: @at belongs in a @stop",
	} {
		u := open(t, "a.rete", lessonRules+"# @stop S\n# "+lines)
		problems := u.Problems()
		if len(problems) != 1 {
			t.Errorf("%q gives %v", lines, problems)
			continue
		}
		p := problems[0]
		if got := fmt.Sprintf("%d:%d: %s", p.Line, p.Column, strings.TrimPrefix(p.Message, "lesson: ")); !strings.HasPrefix(got, want) || p.Severity != debug.Warning {
			t.Errorf("%q gives %q, want %q", lines, got, want)
		}
		if len(u.Lesson().Stops) != 1 || !u.Status().Loaded {
			t.Errorf("%q has cost the stop or the program", lines)
		}
	}
}

func TestMomentsAreNamedByWhatHappens(t *testing.T) {
	for lines, want := range map[string]string{
		"@at assert P( 2 )":                      "p(2) enters",
		"@at assert p(...)\n# @at assert p(...)": "p(2) enters",
		"@at assert q(2)\n# @at reach Pair: q":   "+q(2) reaches Any from the right",
		"@at assert q(2)\n# @at settled":         "reaches the terminal",
		"@at activate Pair\n# @at settled":       "reaches the terminal",
		"@at fire pair":                          "Pair fires",
		"@at retract q(2)":                       "Pair removes q(2)",
		"@at cycle 0":                            "The initial facts are in",
		"@at end\n# @at start":                   "The network is built",
		"@at end\n# @type q(1)":                  "+[p(1), q(1)] reaches the terminal",
		"@at cycle 0\n# @type remove p(2)\n# @at start\n# @at withdraw Pair": "leaves the conflict set unfired",

		"@at assert p(3)":         "a.rete:4:7: warning: lesson: the run ends without this moment",
		"@at cycle 2":             "a.rete:4:7: warning: lesson: the run ends without this moment",
		"@at end\n# @fact q(2)":   "a.rete:5:9: warning: lesson: working memory has no q(2)",
		"@type ((":                "a.rete:4:9: warning: lesson: this could not be typed",
		"@matcher lfa\n# @at end": "a.rete:3:3: warning: lesson: this stop's matcher cannot run the program",
	} {
		// An edit that moves every step must not move the stop.
		for _, edit := range []string{"facts ", "facts other(1), other(2), "} {
			u := open(t, "a.rete", strings.Replace(lessonRules, "facts ", edit, 1)+"# @stop S\n# "+lines)
			_, err := u.visit(0)
			got := u.Moment().Narration.String()
			if err != nil {
				got = err.Error()
			}
			if !strings.Contains(got, want) {
				t.Errorf("%q gives %q, want %q", lines, got, want)
			}
		}
	}
}

func TestAStopUndoesWhatCameBeforeIt(t *testing.T) {
	u := openWith(t, engine.Options{Strategy: "lex"}, "a.rete", lessonRules+
		"# @stop\n# @at cycle 0\n# @type q(1)\n# @strategy mea\n# @matcher rete-star\n# @beta-limit 0\n# @stop\n# @at cycle 0\n# @stop\n")
	for _, c := range []struct {
		stop int
		want string
	}{{0, "rete-star(0) mea 2"}, {1, "rete lex 1"}, {0, "rete-star(0) mea 2"}, {2, "rete lex 1"}} {
		_, err := u.visit(c.stop)
		u.do(err)
		agenda, err := u.Agenda(u.ctx)
		u.do(err)
		u.expect(fmt.Sprint("stop ", c.stop), fmt.Sprint(u.Status().Matcher, " ", agenda.Strategy, " ", agenda.Activations.Len()), c.want)
	}
}

func TestTheSearchForAMomentEnds(t *testing.T) {
	for program, want := range map[string]string{
		"(deffacts d (n 0)) (defrule r ?f <- (n ?x) => (retract ?f) (assert (n (+ ?x 1)))) (defrule never (z) =>)": "within a million steps",
		"(defrule r => (read)) (defrule never (z) =>)":                                                             "asks a question",
	} {
		u := open(t, "a.clp", program+"\n; @stop\n; @at fire never")
		if _, err := u.visit(0); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCheckReportsALessonsFaults(t *testing.T) {
	u := open(t, "a.rete", lessonRules+"# @stop\n# @att end")
	if problems := debug.Check(engine.Options{}, u.path).Problems; len(problems) != 1 || !strings.Contains(problems[0].Message, `did you mean "at"`) {
		t.Errorf("got %v", problems)
	}
}
