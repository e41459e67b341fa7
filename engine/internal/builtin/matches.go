package builtin

import (
	"fmt"
	"slices"

	"github.com/retescope/retescope/engine/internal/agenda"
	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/value"
)

// A matchReport is the work of one call of matches.
type matchReport struct {
	*session
	detail string
}

// matches shows the memories of a rule, and returns the sizes of its alpha and beta memories and its agenda.
func (s *session) matches(c *eval.Context, args []value.Value) value.Value {
	report := matchReport{s, "verbose"}
	if len(args) > 1 {
		report.detail = args[1].Text()
	}
	if !slices.Contains([]string{"verbose", "succinct", "terse"}, report.detail) {
		c.Failf("matches needs verbose, succinct or terse as argument 2, but got %s", args[1].Describe())
	}
	r := s.rule(args[0])
	if r == nil {
		return value.False
	}
	alpha, beta := 0, 0
	for _, branch := range r.Branches {
		joins := shownJoins(branch)
		for i, join := range patternJoins(joins) {
			alpha += report.section("Matches for ", fmt.Sprintf("Pattern %d", i+1), report.alphaLines(join))
		}
		for i := 1; i < len(joins); i++ {
			beta += report.section("Partial matches for ", fmt.Sprintf("CEs 1 - %d", i+1), report.betaLines(branch, joins[i]))
		}
	}
	waiting := report.section("", "Activations", report.activationLines(r))
	return value.Multifield([]value.Value{count(alpha), count(beta), count(waiting)})
}

// chain returns the joins after one, which may be nil, up to another.
func chain(after, last *network.Join) (joins []*network.Join) {
	for j := last; j != nil && j != after; j = j.Parent {
		joins = append(joins, j)
	}
	slices.Reverse(joins)
	return joins
}

// shownJoins returns a join for each entry of a branch's tokens. A rule without conditions has one too.
func shownJoins(branch *network.Branch) []*network.Join {
	joins := chain(nil, branch.Terminal.Parent)
	return slices.DeleteFunc(joins, func(j *network.Join) bool {
		if j.Kind == network.Start {
			return len(branch.Shown) > 0
		}
		return !branch.Shown[j.Level]
	})
}

// patternJoins replaces the join of each group by those of its patterns.
func patternJoins(joins []*network.Join) (patterns []*network.Join) {
	for _, j := range joins {
		if j.Group == nil {
			patterns = append(patterns, j)
			continue
		}
		inner := slices.DeleteFunc(chain(j.Parent, j.Group), func(j *network.Join) bool { return j.Entry == nil && j.Group == nil })
		patterns = append(patterns, patternJoins(inner)...)
	}
	return patterns
}

func (r matchReport) alphaLines(join *network.Join) (lines []string) {
	if join.Entry == nil {
		return []string{"*"}
	}
	for _, f := range r.m.Matcher.Alpha(join.Entry) {
		r.m.Context.Tick()
		lines = append(lines, agenda.List([]*memory.Fact{f}))
	}
	return lines
}

func (r matchReport) betaLines(branch *network.Branch, join *network.Join) (lines []string) {
	for _, row := range slices.Backward(r.m.Matcher.Output(join)) {
		r.m.Context.Tick()
		var shown []*memory.Fact
		for level, f := range row.AppendFacts(nil) {
			if branch.Shown[level] {
				shown = append(shown, f)
			}
		}
		lines = append(lines, agenda.List(shown))
	}
	return lines
}

func (r matchReport) activationLines(rule *machine.Rule) (lines []string) {
	for _, a := range r.m.Module(rule.Def.Module).Agenda.All() {
		if r.m.Context.Tick(); a.Rule() == rule.Rule {
			lines = append(lines, agenda.List(a.Facts()))
		}
	}
	return lines
}

// section prints lines in as much detail as was asked for, and counts them.
func (r matchReport) section(lead, title string, lines []string) int {
	switch r.detail {
	case "succinct":
		r.printf("%s: %d\n", title, len(lines))
	case "verbose":
		r.printf("%s%s\n", lead, title)
		if r.printLines(lines); len(lines) == 0 {
			r.m.Print(" None\n")
		}
	}
	return len(lines)
}
