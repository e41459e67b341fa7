package debug

import (
	"math"
	"slices"

	"github.com/retescope/retescope/engine/debug/internal/fit"
	"github.com/retescope/retescope/engine/debug/internal/supply"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/trace"
)

// This file finds out why a rule does not match; whynot.go words it.
//
// The network's memories say which condition is the first that nothing gets past. The
// tokens that reach it are then matched against working memory afresh, to see what
// each fact lacks. If they get past it now, the network decided on an earlier state of
// things: a global has changed, or a token is still on its way. Where the matcher
// keeps no memories, all conditions are matched afresh.

// A finding is how far one branch of a rule matches.
type finding struct {
	branch      *network.Branch
	alpha, beta []int       // as in a Condition
	failed      int         // the index of the first condition that nothing gets past, or -1
	arrivals    []fit.Match // some or all of the matches of the conditions before that
	passing     []fit.Match // those that would get past it if they were matched now
	unsure      bool        // a test could not be tried again, or there was too much to try
}

// mostArrivals bounds the tokens that are read from a memory.
const mostArrivals = 20_000

// survey reads a rule's counts, and the tokens where it stops. It does not let go of the lock.
func (e *enquiry) survey(r *network.Rule) (findings []*finding, kept []bool) {
	budget := 20 * quickPairs
	var described Rule
	if !e.Machine.Chains() {
		var recounts []recount
		described, recounts = e.describeRule(e.net, r, &budget)
		for _, c := range recounts {
			for _, step := range c.left {
				c.add(step)
			}
			c.finish(&described)
		}
	}
	for i, b := range r.Branches {
		f := &finding{branch: b}
		for _, c := range described.Conditions {
			if c.Branch == i {
				f.alpha, f.beta = append(f.alpha, c.Alpha), append(f.beta, c.Beta)
			}
		}
		f.failed = slices.Index(f.beta, 0)
		findings, kept = append(findings, f), append(kept, !e.Machine.Chains() && !slices.Contains(f.beta, NotKept) && e.readArrivals(f))
	}
	return findings, kept
}

// head returns the first condition of the node that tries one.
func head(b *network.Branch, i int) int {
	for i > 0 && b.Conditions[i].Def.Test != nil && b.Conditions[i-1].Beta == b.Conditions[i].Beta {
		i--
	}
	return i
}

// readArrivals reads the left memory of the node where a branch stops, and reports whether that is kept.
func (e *enquiry) readArrivals(f *finding) bool {
	if f.arrivals = []fit.Match{{}}; f.failed < 0 || head(f.branch, f.failed) == 0 {
		return true
	}
	left := shelf{trace.Left, f.branch.Conditions[f.failed].Beta.ID}
	if e.absent(left) {
		return false
	}
	var vars []network.Var
	for _, c := range f.branch.Conditions[:head(f.branch, f.failed)] {
		if c.Def.Quantifier == program.Each {
			vars = c.Vars
		}
	}
	f.arrivals = nil
	for _, step := range e.contents(left, mostArrivals) {
		facts := e.Row(step).AppendFacts(nil)
		var m fit.Match
		for _, v := range vars {
			m.Vars = append(m.Vars, fit.Binding{Name: v.Name, Value: v.Path.Get(facts[v.Level]), Fact: facts[v.Level]})
		}
		m.Facts = slices.DeleteFunc(facts, func(f *memory.Fact) bool { return f == nil })
		f.arrivals = append(f.arrivals, m)
	}
	return true
}

// diagnose returns a finding for each branch of a rule.
func (e *enquiry) diagnose(r *network.Rule) []*finding {
	findings, kept := e.survey(r)
	finder := fit.New(e.world())
	for i, f := range findings {
		if !kept[i] {
			f.matchAfresh(finder)
		} else if f.failed >= 0 {
			f.retry(finder)
		}
		f.unsure = finder.Unsure || finder.Spent()
	}
	return findings
}

// retry takes the arrivals through the node where the branch stops.
func (f *finding) retry(finder *fit.Finder) {
	conditions := f.branch.Def.Conditions
	for _, c := range conditions[head(f.branch, f.failed):f.failed] {
		f.arrivals = finder.Extend(f.arrivals, c)
	}
	f.passing = finder.Extend(f.arrivals, conditions[f.failed])
	// Where the pairs were too many to count, a pattern gets the blame for a test in its node.
	matches := f.passing
	for i := f.failed + 1; len(matches) > 0 && i < len(conditions) && head(f.branch, i) <= f.failed; i++ {
		next := finder.Extend(matches, conditions[i])
		if len(next) == 0 {
			for ; f.failed < i; f.failed++ {
				f.beta[f.failed] = NotKept
			}
			f.arrivals, f.passing = matches, nil
		}
		matches = next
	}
}

func (f *finding) matchAfresh(finder *fit.Finder) {
	*f = finding{branch: f.branch, failed: -1}
	matches := []fit.Match{{}}
	for i, c := range f.branch.Def.Conditions {
		alpha := 0
		if c.Pattern != nil {
			alpha = len(finder.Alone(c.Pattern))
		}
		next := finder.Extend(matches, c)
		if len(next) == 0 && f.failed < 0 {
			if f.failed = i; !finder.Spent() {
				f.arrivals = matches
			}
		}
		beta := len(next)
		if matches = next; finder.Spent() {
			beta = NotKept
		}
		f.alpha, f.beta = append(f.alpha, alpha), append(f.beta, beta)
	}
	f.passing = matches
}

// A drift is a global that a condition uses, and that has changed since the condition was tried.
type drift struct {
	name      string
	was, is   value.Value
	tried, at trace.Step
}

// drift returns one for a condition that was tried on a match, or nil.
func (e *enquiry) drift(c *program.Condition, m fit.Match) (found *drift) {
	var tried trace.Step
	for _, f := range m.Facts {
		tried = max(tried, f.Whole().Step)
	}
	seen := map[*program.Function]bool{}
	var visit func(program.Expr) bool
	visit = func(x program.Expr) bool {
		if call, ok := x.(*program.Apply); ok && !seen[call.Function] {
			seen[call.Function] = true
			program.Walk(&program.Block{Body: call.Function.Body}, visit)
		} else if g, ok := x.(*program.GlobalVar); ok && found == nil {
			found = e.changeOf(g.Global.FullName(), tried, m)
		}
		return found == nil
	}
	program.Walk(&program.Block{Body: fit.Expressions(c)}, visit)
	return found
}

// changeOf finds when a global had another value: at the arrival of one of a match's facts or, without any, before its last change.
func (e *enquiry) changeOf(name string, newest trace.Step, m fit.Match) *drift {
	d := &drift{name: globalName(name), is: e.global(name, e.at), at: e.Binds(name).Latest(e.at)}
	moments := []trace.Step{newest}
	if newest == 0 && d.at > 0 {
		moments[0] = d.at - 1
	}
	for _, f := range slices.Backward(m.Facts) {
		moments = append(moments, f.Whole().Step)
	}
	for _, d.tried = range moments {
		if d.was = e.global(name, d.tried); !d.was.IsVoid() && !d.was.Equal(d.is) {
			return d
		}
	}
	return nil
}

// A lack is what there is to know about a pattern that no fact fits.
type lack struct {
	pattern  *program.Pattern
	nearest  []fit.Miss
	namesake *memory.Fact // of another type that may have been meant
	gone     *memory.Fact // the latest that did fit
	makers   []maker
	initial  *supply.Source // an initial fact or a command that may fit
	open     bool           // the program makes facts in ways that cannot be followed
}

// A maker is a rule that may make a fact fit, and the action that would.
type maker struct {
	rule   *network.Rule
	source *supply.Source
}

// mostPast bounds the earlier facts that are tried against a pattern.
const mostPast = 200_000

func (e *enquiry) lack(p *program.Pattern, arrivals []fit.Match) *lack {
	l, finder, t := &lack{pattern: p, open: e.supply().Open}, fit.New(e.world()), p.Template
	candidates := e.factsOf(t)
	if t.Notation == program.Term {
		candidates = e.named(t.Name)
	}
	if l.nearest = e.world().Nearest(p, arrivals, candidates); len(candidates) == 0 {
		l.namesake = e.namesake(t.Name)
	}
	is, alone := ofType(t), &program.Condition{Pattern: p}
	var past *memory.Fact
	world := e.world()
	world.Facts = func(*program.Template) []*memory.Fact { return []*memory.Fact{past} }
	joined := len(finder.Alone(p)) > 0
	l.gone = e.latestFact(e.at, mostPast, func(f *memory.Fact) bool {
		if past = f; !is(f) || e.present.Has(f.Step) || !finder.Fits(p, f) {
			return false
		}
		const fewArrivals = 8
		return !joined || len(fit.New(world).Extend(arrivals[:min(len(arrivals), fewArrivals)], alone)) > 0
	})
	e.findMakers(l)
	return l
}

func (e *enquiry) findMakers(l *lack) {
	rules := map[program.Item]*network.Rule{}
	for _, r := range e.net.rules {
		rules[r.Def] = r
	}
	for _, source := range e.supply().Makers(l.pattern) {
		for _, owner := range e.supply().Owners(source) {
			if r := rules[owner]; r != nil {
				l.makers = append(l.makers, maker{r, source})
				delete(rules, owner)
			} else if _, isRule := owner.(*program.Rule); !isRule && l.initial == nil {
				l.initial = source
			}
		}
	}
}

// namesake returns a fact whose type has a name or nearly that name, or nil.
func (e *enquiry) namesake(name string) (found *memory.Fact) {
	if same := e.named(name); len(same) > 0 {
		return same[0]
	}
	oldest := math.MaxInt
	for other, facts := range e.byName {
		if facts[0].ID < oldest && fit.Misspelt(name, other) {
			found, oldest = facts[0], facts[0].ID
		}
	}
	return found
}
