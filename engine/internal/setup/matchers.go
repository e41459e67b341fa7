package setup

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/internal/builtin"
	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/match"
	"github.com/retescope/retescope/engine/internal/match/forgy"
	"github.com/retescope/retescope/engine/internal/match/lfa"
	"github.com/retescope/retescope/engine/internal/match/rete"
	"github.com/retescope/retescope/engine/internal/match/star"
	"github.com/retescope/retescope/engine/internal/match/treat"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/schema"
	"github.com/retescope/retescope/engine/internal/source"
)

// A matcher is an algorithm that Options.Matcher can name.
type matcher struct {
	name string
	// install makes a machine use the algorithm.
	install func(Options, *machine.Options)
}

// Names of matchers that other packages tell apart.
const (
	Rete     = "rete"
	Forgy    = "forgy"
	Treat    = "treat"
	ReteStar = "rete-star"
	LFA      = "lfa"
)

var matchers = []matcher{
	{Rete, matchWith(func(_ Options, c match.Config) match.Matcher { return rete.New(c) })},
	{Forgy, matchWith(func(_ Options, c match.Config) match.Matcher { return forgy.New(c, builtin.Pure()) })},
	{Treat, matchWith(func(_ Options, c match.Config) match.Matcher { return treat.New(c, builtin.Pure()) })},
	{ReteStar, matchWith(func(o Options, c match.Config) match.Matcher { return star.New(c, builtin.Pure(), o.policy()) })},
	{LFA, matchWith(func(_ Options, c match.Config) match.Matcher { return lfa.New(c) })},
}

// matchWith installs an algorithm that differs from the machine's own only in how it finds the conflict set.
func matchWith(create func(Options, match.Config) match.Matcher) func(Options, *machine.Options) {
	return func(o Options, running *machine.Options) {
		running.Matcher = func(c match.Config) match.Matcher { return create(o, c) }
	}
}

func (o Options) policy() star.Policy {
	return star.Policy{Limit: max(cmp.Or(o.BetaLimit, star.Unlimited), 0), ByUtility: strings.EqualFold(o.Eviction, "utility")}
}

// Evictions are the choices for Options.Eviction, the default first.
var Evictions = []string{"recency", "utility"}

// MatcherNames returns the choices for Options.Matcher, the default first.
func MatcherNames() []string {
	names := make([]string, len(matchers))
	for i, m := range matchers {
		names[i] = m.name
	}
	return names
}

// MatcherName returns the name of the chosen matcher as MatcherNames spells it.
// A beta limit or an eviction order alone chooses rete-star.
func (o Options) MatcherName() string {
	if o.Matcher == "" && (o.BetaLimit != 0 || o.Eviction != "") {
		return ReteStar
	}
	return strings.ToLower(cmp.Or(o.Matcher, Rete))
}

// chooses reports whether the options choose a matcher, and do not leave that to the program's language.
func (o Options) chooses() bool { return o.Matcher != "" || o.MatcherName() != Rete }

// check refuses a program that the chosen matcher cannot run. LFA is the matcher of its own language, unless another is named.
func (o Options) check(p *program.Program) source.Diagnostics {
	if o.MatcherName() == LFA || !o.chooses() && p.Language == program.LFA {
		return schema.Check(p)
	}
	return nil
}

func (o Options) matcher() *matcher {
	if i := slices.Index(MatcherNames(), o.MatcherName()); i >= 0 {
		return &matchers[i]
	}
	return nil
}

func (o Options) validateMatcher() error {
	switch {
	case o.matcher() == nil:
		return fmt.Errorf("there is no matcher %q; choose from %s", o.Matcher, strings.Join(MatcherNames(), ", "))
	case o.Eviction != "" && !slices.Contains(Evictions, strings.ToLower(o.Eviction)):
		return fmt.Errorf("there is no eviction by %q; choose from %s", o.Eviction, strings.Join(Evictions, ", "))
	case (o.BetaLimit != 0 || o.Eviction != "") && o.MatcherName() != ReteStar:
		return errors.New("a beta limit and an eviction order apply only to the matcher " + ReteStar)
	}
	return nil
}
