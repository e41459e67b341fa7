package debug_test

import (
	"testing"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/trace"
)

func (u *user) why(fact string) debug.Explanation {
	u.t.Helper()
	x, err := u.Why(u.ctx, fact)
	u.do(err)
	return x
}

func TestWhy(t *testing.T) {
	const counter = `(deftemplate c (slot n) (slot tag)) (deffacts d (c (n 0) (tag a)))
		(defrule up ?c <- (c (n ?n&:(< ?n 2))) (not (stop)) => (modify ?c (n (+ ?n 1))))`
	const logical = `(deffacts d (smoke) (heat) (go))
		(defrule a (declare (salience 2)) (logical (smoke)) => (assert (fire)))
		(defrule b (declare (salience 1)) (logical (heat)) => (assert (fire)))
		(defrule alarm (logical (fire)) => (assert (alarm)))
		(defrule clear (declare (salience -1)) (go) ?s <- (smoke) ?h <- (heat) => (retract ?s ?h))`
	for _, test := range []struct {
		name, file, text, fact string
		cycle                  int
		status                 string
		says                   []string
	}{
		{"an initial fact", "a.clp", counter, "1", 0, "present", []string{"f-1 (c (n 0) (tag a))", "an initial fact of line 1"}},
		{"through modifies", "a.clp", counter, "f-3", atEnd, "present", []string{
			"made from f-2", "by up in cycle 2, which changed slot n from 1 to 2", "(not (stop)) held", "f-2 (c (n 1) (tag a)), now gone,", "initial fact",
		}},
		{"some slots", "a.clp", counter, "(c  (n 1))", atEnd, "gone", []string{"was modified at step", "became f-3 (c (n 2) (tag a))"}},
		{"two supports", "a.clp", logical, "(fire)", 3, "present", []string{"support by a", "resting on f-1 (smoke)", "support by b", "f-2 (heat)"}},
		{"the last support", "a.clp", logical, "(fire)", atEnd, "gone", []string{"lost its logical support", "f-2 (heat) was retracted", "by clear"}},
		{"support in turn", "a.clp", logical, "(alarm)", atEnd, "gone", []string{"when f-4 (fire) lost its logical support"}},
		{"support by absence", "a.clp", "(defrule a (logical (not (p))) => (assert (q))) (defrule b (q) => (assert (p)))", "(q)", atEnd, "gone",
			[]string{"when f-2 (p) was asserted", "by b"}},
		{"a command", "a.clp", "(reset) (assert (p))", "(p)", atEnd, "present", []string{"by the command (assert (p))"}},
		{"a term", "a.rete", fibonacci(t, 3), "fib(3,3)", atEnd, "present", []string{"by GoUp", "fib(2, 2)", "fib(0, 1), now gone, is an initial fact"}},
		{"a removed term", "a.rete", fibonacci(t, 3), "fib(3, -1)", atEnd, "gone", []string{"retracted at step", "by GoUp in cycle 3"}},
		{"OPS5", "a.ops", "(literalize a n) (p r (a ^n 1) --> (modify 1 ^n 2)) (make a ^n 1)", "(a ^n 2)", atEnd, "present", []string{"by r", "(a ^n 1)"}},
		{"never there", "a.clp", example(t, "misspelt.clp"), "(value e3 0)", atEnd, "missing", []string{
			"never been", "from add-zero and times-zero", "add-zero stops at condition 1", "simplicity where simplify",
		}},
		{"never made", "a.clp", counter, "(stop)", atEnd, "missing", []string{"No rule asserts such a fact"}},
		{"in a module", "a.clp", "(defmodule B) (deffacts B::d (p 1)) (defrule B::r (q) => (assert (p 2)))", "(p 2)", atEnd, "missing",
			[]string{"field 1 is 1 where 2 is wanted", "r stops at condition 1"}},
	} {
		t.Run(test.name, func(t *testing.T) {
			u := open(t, test.file, test.text)
			u.do(u.SeekCycle(u.ctx, test.cycle))
			u.says(u.why(test.fact), test.status, test.says...)
		})
	}
}

func TestWhyReachesAnswersAndTheUser(t *testing.T) {
	u := open(t, "a.clp", `(defrule ask => (printout t "Name? ") (assert (name (read)))) (defrule greet (name ?n) (polite) => (assert (hello ?n)))`)
	u.do(u.Run(u.ctx))
	u.do(u.Answer(u.ctx, "ann"))
	u.do(u.Run(u.ctx))
	u.do(u.Assert(u.ctx, "(polite)"))
	u.do(u.Run(u.ctx))
	u.says(u.why("(hello ann)"), "present", "by greet", "(name ann)", "The answer ann was given at step", "to “Name?”", "by your command")
	for fact, want := range map[string]string{"f-99": "no fact f-99", "(name": "cannot read", "(a) (b)": "one fact", "": "fact"} {
		_, err := u.Why(u.ctx, fact)
		u.refused(err, want)
	}
}

func TestEndOf(t *testing.T) {
	u := open(t, "a.clp", "(deffacts d (p) (q)) (defrule lose (p) (q) =>) (defrule eat (declare (salience 1)) ?f <- (p) => (retract ?f))")
	u.do(u.Run(u.ctx))
	u.do(u.SeekCycle(u.ctx, 0))
	facts, activations := all(u.factsWith("").Rows), u.activations()
	token := u.Memories(u.node(trace.Any, ""))[0].Rows.At(0)
	for made, want := range map[trace.Step]trace.Kind{
		facts[1].Step: trace.Retract, facts[2].Step: 0, token.Step: trace.Unleft, activations[0].Step: trace.Fire, activations[1].Step: trace.Withdraw,
	} {
		end, err := u.EndOf(u.ctx, made)
		u.do(err)
		u.do(u.Seek(u.ctx, end))
		u.expect("the end", u.Moment().Kind.String(), want.String())
	}
	u.do(u.Seek(u.ctx, 0))
	x, err := u.WhyAsserted(u.ctx, facts[1].Step)
	u.do(err)
	u.says(x, "missing", "not in working memory yet")
}

func TestWhyFirst(t *testing.T) {
	const two = "(deffacts d (a) (b)) (defrule old (a) =>) (defrule new (b) =>)"
	for _, test := range []struct {
		strategy, text, criterion string
		says                      []string
	}{
		{"depth", "(defmodule B) (defrule B::x (declare (salience 9)) =>) (defrule MAIN::y =>)", "focus",
			[]string{"y fires before x, since its module MAIN is on the focus stack and B is not"}},
		{"depth", "(defrule x (declare (salience 9)) =>) (defrule y =>)", "salience", []string{"x fires before y", "Salience: 9 against 0. This decides."}},
		{"lex", two, "recency", []string{"new on f-2 fires before old on f-1", "Salience: 0 against 0, a tie", "Recency: f-2 against f-1"}},
		{"mea", "(deffacts d (a) (b) (c)) (defrule x (a) (c) =>) (defrule y (b) (a) =>)", "recency", []string{"y on f-2, f-1 fires before", "first condition"}},
		{"lex", "(deffacts d (a 1)) (defrule x (a ?) =>) (defrule y (a 1) =>)", "specificity", []string{"y on f-1 fires before x", "2 tests against 1 test"}},
		{"depth", two, "arrival", []string{"new on f-2 fires before old on f-1, since depth prefers the newer", "Arrival: step"}},
		{"breadth", two, "arrival", []string{"old on f-1 fires before new"}},
		{"random", two, "lot", []string{"by lot"}},
	} {
		t.Run(test.strategy+" "+test.criterion, func(t *testing.T) {
			u := openWith(t, engine.Options{Strategy: test.strategy}, "a.clp", test.text)
			u.do(u.SeekCycle(u.ctx, 0))
			waiting := u.activations()
			ask := func(a, b trace.Step) {
				x, err := u.WhyFirst(u.ctx, a, b)
				u.do(err)
				u.says(x, test.criterion, test.says...)
			}
			ask(waiting[1].Step, waiting[0].Step)
			ask(waiting[1].Step, 0)
			ask(0, 0)
			u.until(" fires")
			ask(0, 0)
			u.do(u.Run(u.ctx))
			_, err := u.WhyFirst(u.ctx, 0, 0)
			u.refused(err, "no order to explain")
		})
	}
}
