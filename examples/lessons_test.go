package examples_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/examples"
	"github.com/retescope/retescope/trace"
)

// A claim is something that a stop's text says, with a way to see whether it is so.
type claim struct {
	stop  int    // from 1
	words string // of the text, so that neither changes without the other
	look  probe
	want  string // all that the probe finds or, after a ~, a part of it
}

// A probe describes one side of a session that is at a stop.
type probe func(*visitor) string

type visitor struct {
	*debug.Session
	debug.Sight
	ctx context.Context
}

func TestEveryStopIsReachedAndItsTextIsTrue(t *testing.T) {
	for _, e := range examples.All() {
		t.Run(e.Name, func(t *testing.T) {
			s := debug.OpenFS(engine.Options{}, examples.FS(), e.Name)
			defer s.Close()
			lesson := s.Lesson()
			if problems := s.Problems(); len(problems) > 0 || lesson == nil || lesson.Title != e.Title {
				t.Fatalf("the lesson is %v, with the problems %v", lesson, problems)
			}
			checked := 0
			check := func(i int, stop debug.LessonStop) {
				before := checked
				for _, c := range claims[e.Name] {
					if c.stop == i+1 {
						checked++
						c.check(t, s, stop)
					}
				}
				if checked == before {
					t.Errorf("nothing checks stop %d, %q", i+1, stop.Title)
				}
			}
			// A teacher may take the stops in any order.
			for i, stop := range lesson.Stops {
				check(i, stop)
			}
			for i, stop := range slices.Backward(lesson.Stops) {
				check(i, stop)
			}
			if checked != 2*len(claims[e.Name]) {
				t.Error("a claim is about a stop that is not there")
			}
		})
	}
}

func (c claim) check(t *testing.T, s *debug.Session, stop debug.LessonStop) {
	sight, err := s.Visit(t.Context(), stop)
	if err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(stop.Text.String(), c.words) {
		t.Errorf("stop %d no longer says %q", c.stop, c.words)
	}
	got := c.look(&visitor{s, sight, t.Context()})
	if part, partly := strings.CutPrefix(c.want, "~"); got != c.want && (!partly || !strings.Contains(got, part)) {
		t.Errorf("stop %d says %q:\n got %s\nwant %s", c.stop, c.words, got, c.want)
	}
}

// must ends the test with an error that only a broken session gives.
func must[T any](result T, err error) T {
	if err != nil {
		panic(err)
	}
	return result
}

func listed[T any](list debug.List[T], separator string, text func(T) string) string {
	texts := make([]string, list.Len())
	for i := range texts {
		texts[i] = text(list.At(i))
	}
	return strings.Join(slices.DeleteFunc(texts, func(s string) bool { return s == "" }), separator)
}

func narration(v *visitor) string { return v.Moment().Narration.String() }
func firings(v *visitor) string   { return fmt.Sprint(v.Status().Cycle) }

func agenda(v *visitor) string {
	return listed(must(v.Agenda(v.ctx)).Activations, " ", func(a debug.Activation) string { return a.Name })
}

func console(v *visitor) string {
	return listed(v.Console(), "; ", func(l debug.Line) string { return strings.Join(strings.Fields(l.Text), " ") })
}

// facts lists those that contain some words.
func facts(words string) probe {
	return func(v *visitor) string {
		return listed(must(v.Facts(v.ctx, words)).Rows, " ", func(r debug.Row) string {
			if r.Mark == debug.Went {
				return ""
			}
			return r.Facts[0].Text
		})
	}
}

// factSet lists all facts, whatever the order in which they came.
func factSet(v *visitor) string {
	texts := strings.Split(listed(must(v.Facts(v.ctx, "")).Rows, "\n", func(r debug.Row) string { return r.Facts[0].Text }), "\n")
	return strings.Join(slices.Sorted(slices.Values(texts)), " ")
}

// memories gives the left, right and output sizes of the stop's node, or else of the token's.
func memories(v *visitor) string {
	node := v.Node
	if node == trace.NoNode {
		node = v.Moment().Edge.To
	}
	c := v.Counts()[node]
	return fmt.Sprint(c.Left, c.Right, c.Out)
}

// sides gives the sizes of the left and the right memories of every two-input node in view.
func sides(v *visitor) string {
	net := v.Network()
	if v.Sight.Rule != 0 {
		net = net.Focus(v.Sight.Rule)
	}
	var left, right []int
	for _, n := range net.Nodes {
		if c := v.Counts()[n.ID]; n.Kind.TwoInput() {
			left, right = append(left, c.Left), append(right, c.Right)
		}
	}
	return fmt.Sprint(left, right)
}

func nodes(v *visitor) string {
	var kinds []string
	for _, n := range v.Network().Nodes {
		kinds = append(kinds, n.Kind.String())
	}
	slices.Sort(kinds)
	return strings.Join(kinds, " ")
}

// sharing gives the number of patterns, and of inner nodes without and with sharing.
func sharing(v *visitor) string {
	patterns, apart, net := 0, 0, v.Network()
	for _, rule := range v.Rules() {
		patterns, apart = patterns+len(rule.Conditions), apart+len(net.Focus(rule.ID).Nodes)-2
	}
	return fmt.Sprint(patterns, apart, len(net.Nodes)-1-len(net.Rules))
}

func users(v *visitor) string {
	var names []string
	for _, use := range v.Network().Node(v.Node).Uses {
		names = append(names, v.Network().Rule(use.Rule).Name)
	}
	return strings.Join(names, " ")
}

// stored counts a rule's items as the lecture notes do: the matches of each pattern and of each join.
func stored(name string) probe {
	return func(v *visitor) string {
		rules := v.Rules()
		rule := rules[slices.IndexFunc(rules, func(r debug.Rule) bool { return r.Name == name })]
		var alphas, betas []int
		sum := 0
		for i, c := range must(v.Session.Rule(v.ctx, rule.ID)).Conditions {
			if alphas, sum = append(alphas, c.Alpha), sum+c.Alpha; i > 0 {
				betas, sum = append(betas, c.Beta), sum+c.Beta
			}
		}
		return fmt.Sprint(alphas, betas, sum)
	}
}

// explained gives an answer with the first two levels of its parts.
func explained(ask func(*visitor) (debug.Explanation, error)) probe {
	return func(v *visitor) string {
		answer := must(ask(v))
		text := answer.Text.String()
		for _, part := range must(answer.Parts(v.ctx)) {
			text += " " + part.Text.String()
			for _, detail := range must(part.Parts(v.ctx)) {
				text += " " + detail.Text.String()
			}
		}
		return text
	}
}

var (
	why    = explained(func(v *visitor) (debug.Explanation, error) { return v.WhyAsserted(v.ctx, v.Fact.Step) })
	whyNot = explained(func(v *visitor) (debug.Explanation, error) {
		return v.WhyNot(v.ctx, v.Network().Rule(v.Sight.Rule).Name)
	})
	endless = explained(func(v *visitor) (debug.Explanation, error) { return v.WhyEndless(v.ctx) })
)

// ranking names the matchers with the fewest tokens, the fewest comparisons and the most, and those that disagree.
func ranking(v *visitor) string {
	scores := slices.DeleteFunc(must(v.Compare(v.ctx, debug.CompareOptions{})).Scores, func(s debug.Score) bool { return s.Refusal != "" })
	byComparisons := func(a, b debug.Score) int { return int(a.Comparisons - b.Comparisons) }
	names := []string{
		slices.MinFunc(scores, func(a, b debug.Score) int { return a.PeakTokens - b.PeakTokens }).Matcher.Name,
		slices.MinFunc(scores, byComparisons).Matcher.Name, slices.MaxFunc(scores, byComparisons).Matcher.Name,
	}
	for _, s := range scores {
		if !s.Agrees {
			names = append(names, "but not "+s.Matcher.Name)
		}
	}
	return strings.Join(names, " ")
}

// after makes a probe look once the reader has typed something, if anything, and run to the end.
func after(typed string, look probe) probe {
	return func(v *visitor) string {
		if typed != "" {
			must(0, v.Eval(v.ctx, typed))
		}
		must(0, v.Run(v.ctx))
		return look(v)
	}
}

// under makes a probe look with another matcher.
func under(matcher string, look probe) probe {
	return func(v *visitor) string {
		must(0, v.SetMatcher(v.ctx, debug.Matcher{Name: matcher}))
		return look(v)
	}
}
