// Package fit matches conditions against facts afresh, whatever the matcher, and
// says how a fact differs from a pattern that it nearly fits.
//
// One walk serves both ends. It goes through a pattern field by field, trying each
// length for a segment, and notes every field that does not fit. A match may note
// none, and a near miss a few. All work is counted, and a Finder gives up when its
// allowance is spent.
package fit

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
)

// A Binding is a variable with its value, and the fact that gave it that.
type Binding struct {
	Name  string
	Value value.Value
	Fact  *memory.Fact
}

// Bindings are never changed once made.
type Bindings []Binding

// Find returns the binding of a variable, or nil.
func (b Bindings) Find(name string) *Binding {
	for i := range b {
		if b[i].Name == name {
			return &b[i]
		}
	}
	return nil
}

// A Match is one way in which some conditions hold.
type Match struct {
	Facts []*memory.Fact // one for each positive pattern
	Vars  Bindings
}

// A World is what conditions are matched against.
type World struct {
	Facts func(*program.Template) []*memory.Fact
	// Value evaluates an expression, and reports whether it could.
	Value func(program.Expr, map[string]value.Value) (value.Value, bool)
	// Proceed is called every so often, and ends the work by returning false.
	Proceed func() bool
}

// A Finder answers questions about one World.
type Finder struct {
	World
	// Unsure is set once a test could not be evaluated, and was taken to hold.
	Unsure bool

	work   int // that is left
	alphas map[*program.Pattern]*alpha
}

// Work is counted in fields tried.
const (
	allowance   = 4_000_000
	evaluation  = 20
	failure     = 2000 // of an evaluation, which may have run for long
	betweenPoll = 1 << 14
)

// New returns a Finder with a whole allowance.
func New(w World) *Finder {
	return &Finder{World: w, work: allowance, alphas: map[*program.Pattern]*alpha{}}
}

// Spent reports whether the allowance ran out, so that results may lack matches.
func (f *Finder) Spent() bool { return f.work <= 0 }

func (f *Finder) spend(n int) bool {
	if before := f.work; before > 0 {
		if f.work -= n; before/betweenPoll != f.work/betweenPoll && !f.Proceed() {
			f.work = 0
		}
	}
	return f.work > 0
}

// An alpha is the matches of a pattern on its own.
type alpha struct {
	matches []Match
	facts   []*memory.Fact
	byVar   map[string]map[uint64][]*memory.Fact
}

func (f *Finder) alpha(p *program.Pattern) *alpha {
	a := f.alphas[p]
	if a != nil {
		return a
	}
	a = &alpha{byVar: map[string]map[uint64][]*memory.Fact{}}
	for _, fact := range f.Facts(p.Template) {
		walk{Finder: f, fact: fact, alone: true}.pattern(p, state{}, func(s state) {
			a.matches = append(a.matches, Match{[]*memory.Fact{fact}, s.vars})
			a.facts = appendNew(a.facts, fact)
		})
	}
	f.alphas[p] = a
	return a
}

func appendNew(facts []*memory.Fact, f *memory.Fact) []*memory.Fact {
	if len(facts) > 0 && facts[len(facts)-1] == f {
		return facts
	}
	return append(facts, f)
}

// candidates returns the facts that agree with vars on the first variable that they share.
func (a *alpha) candidates(vars Bindings) []*memory.Fact {
	if len(a.matches) == 0 {
		return nil
	}
	for _, own := range a.matches[0].Vars {
		outer := vars.Find(own.Name)
		if outer == nil {
			continue
		}
		index := a.byVar[own.Name]
		if index == nil {
			index = map[uint64][]*memory.Fact{}
			for _, m := range a.matches {
				hash := m.Vars.Find(own.Name).Value.Hash()
				index[hash] = appendNew(index[hash], m.Facts[0])
			}
			a.byVar[own.Name] = index
		}
		return index[outer.Value.Hash()]
	}
	return a.facts
}

// Alone returns the facts that fit a pattern, without the tests that need a variable of another.
func (f *Finder) Alone(p *program.Pattern) []*memory.Fact { return f.alpha(p).facts }

// Fits reports whether one fact does so.
func (f *Finder) Fits(p *program.Pattern, fact *memory.Fact) (fits bool) {
	walk{Finder: f, fact: fact, alone: true}.pattern(p, state{}, func(state) { fits = true })
	return fits
}

// Extend returns what becomes of some matches at one more condition.
func (f *Finder) Extend(matches []Match, c *program.Condition) (next []Match) {
	for _, m := range matches {
		found := f.Witnesses(m, c)
		switch {
		case f.Spent():
			return next
		case c.Quantifier == program.Each:
			next = append(next, found...)
		case (len(found) == 0) == (c.Quantifier == program.None):
			next = append(next, m)
		}
	}
	return next
}

// Witnesses extends a match by a condition, whatever its quantifier. For a negation they are the blockers.
func (f *Finder) Witnesses(m Match, c *program.Condition) (found []Match) {
	switch {
	case c.Pattern != nil:
		for _, fact := range f.alpha(c.Pattern).candidates(m.Vars) {
			walk{Finder: f, fact: fact}.pattern(c.Pattern, state{vars: m.Vars}, func(s state) {
				f.spend(len(s.vars) + len(m.Facts))
				found = append(found, Match{append(slices.Clip(m.Facts), fact), s.vars})
			})
			if f.Spent() {
				break
			}
		}
	case c.Test == nil:
		found = []Match{m}
		for _, inner := range c.Group {
			found = f.Extend(found, inner)
		}
	case (walk{Finder: f}).passes(c.Test, m.Vars):
		found = []Match{m}
	}
	return found
}
