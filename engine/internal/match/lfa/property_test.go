package lfa_test

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/retescope/retescope/engine/internal/generate"
	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/match/naive"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/trace"
)

// stratify gives each rule the lowest stratum that is not below those of the rules that
// feed it, and is above them through a negation. It shares nothing with package schema.
func stratify(rules []*program.Rule) (strata []int, ok bool) {
	strata, levels := make([]int, len(rules)), map[string]int{}
	var need func(conditions []*program.Condition, negations int) int
	need = func(conditions []*program.Condition, negations int) (level int) {
		for _, c := range conditions {
			inner := negations
			if c.Quantifier == program.None {
				inner++
			}
			if level = max(level, need(c.Group, inner)); c.Pattern != nil {
				level = max(level, levels[memory.Shape(c.Pattern.Template)]+inner%2)
			}
		}
		return level
	}
	for changed := true; changed; {
		changed = false
		for i, rule := range rules {
			for _, b := range rule.Branches {
				strata[i] = max(strata[i], need(b.Conditions, 0))
			}
			if strata[i] > len(rules)+1 {
				return nil, false
			}
			program.Walk(&program.Block{Body: rule.Actions}, func(e program.Expr) bool {
				if a, ok := e.(*program.Assert); ok && levels[memory.Shape(a.Template)] < strata[i] {
					levels[memory.Shape(a.Template)], changed = strata[i], true
				}
				return true
			})
		}
	}
	return strata, true
}

// saturate chains forward with the naive matcher to a fixed point, stratum by
// stratum, and returns the number of instantiations that there are in the end.
func saturate(r run, rules []*program.Rule, strata []int) (instantiations int) {
	conflicts := func(rules []*program.Rule) []naive.Activation {
		return naive.Matcher{Context: r.Context, Facts: slices.Collect(r.Store.All())}.ConflictSet(rules)
	}
	r.must(r.Do(func() {
		for stratum := range slices.Max(strata) + 1 {
			for size := -1; size != r.Store.Len(); {
				size = r.Store.Len()
				for i, rule := range rules {
					if strata[i] != stratum {
						continue
					}
					for _, a := range conflicts([]*program.Rule{rule}) {
						vars := maps.Clone(a.Vars)
						for _, derived := range rule.Branches[a.Branch].Derived {
							r.Context.Eval(derived, vars)
						}
						r.Context.Eval(&program.Block{Body: rule.Actions}, vars)
					}
				}
			}
		}
		instantiations = len(conflicts(rules))
	}))
	return instantiations
}

// A census counts the programs of each sort that a test has met.
type census struct{ refused, fired, repeated, negated int }

func (c *census) check(t *rapid.T, name, text string) {
	oracle := start(t, "rete", name, text, nil)
	var rules []*program.Rule
	for r := range oracle.Rules.All() {
		rules = append(rules, r.Def)
	}
	strata, ordered := stratify(rules)
	if _, diagnostics := load("lfa", name, text); diagnostics.Failed() == ordered {
		t.Fatalf("%s\ncan be ordered: %v, but lfa says %+v", text, ordered, diagnostics)
	} else if !ordered {
		c.refused++
		return
	}
	instantiations, log := saturate(oracle, rules, strata), new(trace.Log)
	for _, r := range []run{start(t, "lfa", name, text, nil), start(t, "lfa", name, text, log).fire(1).fire(2)} {
		same(t, text+"facts", r.fire(machine.NoLimit).facts(), oracle.facts())
		if r.Cycles() != instantiations {
			t.Fatalf("%s\nfires %d times, but has %d instantiations", text, r.Cycles(), instantiations)
		}
	}
	c.fired, c.negated = c.fired+min(instantiations, 1), c.negated+min(instantiations, slices.Max(strata), 1)
	for step := range log.Len() {
		if e := log.At(step + 1); e.Kind == trace.Try && e.A > 0 && e.B > 0 {
			c.repeated++
			break
		}
	}
}

// rich fails a test whose programs were too dull to show anything.
func (c *census) rich(t *testing.T) {
	t.Helper()
	if t.Logf("%+v", *c); !t.Failed() && min(c.refused, c.fired, c.repeated, c.negated) < 10 {
		t.Errorf("too few programs of some sort: %+v", *c)
	}
}

// datalog draws rules over binary predicates, which mostly negate only earlier ones, and recur in every way.
func datalog(t *rapid.T) string {
	pick := func(options ...string) string { return rapid.SampledFrom(options).Draw(t, "option") }
	predicate := func(most int) string { return fmt.Sprint("p", rapid.IntRange(0, most).Draw(t, "predicate")) }
	var text strings.Builder
	for range rapid.IntRange(3, 9).Draw(t, "facts") {
		fmt.Fprintf(&text, "facts %s(%s, %s)\n", predicate(1), pick("0", "1", "2", "3"), pick("1", "2", "3", "0"))
	}
	for i := range rapid.IntRange(2, 7).Draw(t, "rules") {
		head := rapid.IntRange(1, 4).Draw(t, "head")
		used := func() string { return predicate(head + rapid.IntRange(0, 5).Draw(t, "reach")/5) }
		lower := func() string { return predicate(head - 1) }
		extra := pick("", "", ", not "+lower()+"(?z, ?x)", ", not not "+used()+"(?z, _)", ", ?x != ?z",
			", not ("+lower()+"(?z, ?w), not "+used()+"(?x, ?w))", ", ("+used()+"(?x, ?x) or "+used()+"(_, ?y))")
		fmt.Fprintf(&text, "[r%d] if %s(?x, ?y), %s%s add p%d(%s)%s\n", i, used(), pick(used()+"(?y, ?z)", used()+"(?z, _)", "?z = ?y"),
			extra, head, pick("?x, ?z", "?z, ?x", "?y, ?z"), pick("", "", "", ", "+predicate(4)+"(?x, ?x)"))
	}
	return text.String()
}

func TestAgreesWithForwardChaining(t *testing.T) {
	var c census
	rapid.Check(t, func(t *rapid.T) { c.check(t, "drawn.rete", datalog(t)) })
	c.rich(t)
}

var removal = regexp.MustCompile(` remove .*?( add |$)`)

// The shared generators bring nested terms, arithmetic, segments and constraints.
func TestAgreesOnEveryKindOfCondition(t *testing.T) {
	var c census
	rapid.Check(t, func(t *rapid.T) {
		p := rapid.SampledFrom([]*generate.Language{generate.Rete, generate.CLIPS}).Draw(t, "language").Program(t)
		for i, rule := range p.Rules {
			if conditions, _, ok := strings.Cut(rule, "=>"); ok {
				p.Rules[i] = conditions + "=> (assert " + p.Fact(t) + "))"
			} else {
				p.Rules[i] = removal.ReplaceAllString(rule, "$1")
			}
		}
		c.check(t, "drawn"+p.Extension, p.String())
	})
	if t.Logf("%+v", c); !t.Failed() && min(c.refused, c.fired, c.negated) < 10 {
		t.Errorf("too few programs of some sort: %+v", c)
	}
}
