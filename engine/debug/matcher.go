package debug

import (
	"context"
	"fmt"
	"maps"

	"github.com/retescope/retescope/engine/debug/internal/replay"
	"github.com/retescope/retescope/engine/internal/setup"
)

// A Matcher is a choice of matching algorithm. Its fields are those of engine.Options.
type Matcher struct {
	Name      string
	BetaLimit int
	Eviction  string
}

// String returns the name, with the beta limit as the RETE* paper writes it: "rete-star(0)".
func (m Matcher) String() string {
	if m.BetaLimit == 0 {
		return m.Name
	}
	return fmt.Sprintf("%s(%d)", m.Name, max(m.BetaLimit, 0))
}

func matcherOf(o setup.Options) Matcher { return Matcher{o.MatcherName(), o.BetaLimit, o.Eviction} }

func (m Matcher) in(o setup.Options) setup.Options {
	o.Matcher, o.BetaLimit, o.Eviction = m.Name, m.BetaLimit, m.Eviction
	return o
}

// matcher returns the session's matcher. The caller holds the lock.
func (s *Session) matcher() Matcher {
	if s.view != nil && s.view.Machine.Chains() {
		return Matcher{Name: setup.LFA}
	}
	return matcherOf(s.config.Options)
}

// SetMatcher runs the program again with another matcher and the same inputs, and returns to
// the same cycle. If that matcher cannot load the program, the session stays as it is.
func (s *Session) SetMatcher(ctx context.Context, m Matcher) error {
	return s.inTurn(ctx, func(ctx context.Context) error {
		options, problems, view, files := s.config.Options, s.problems, s.view, replay.Files{}
		if err := m.in(options).Validate(); err != nil {
			return err
		}
		if view != nil {
			files = maps.Clone(view.Script.Latest())
		} else if s.Recorded() {
			return errNoProgram
		}
		s.change(func() { s.config.Options = m.in(options) })
		err := s.replay(ctx, files)
		if view != nil && s.view == view {
			s.change(func() { s.config.Options, s.problems = options, problems })
		}
		return err
	})
}
