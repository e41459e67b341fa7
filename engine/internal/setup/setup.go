// Package setup joins the loader, the built-in functions and the machine, for the
// engine's facade and for the debugger.
package setup

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/internal/builtin"
	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/lang"
	"github.com/retescope/retescope/engine/internal/lang/ops5/library"
	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
)

// Options are engine.Options, which converts to this type.
type Options struct {
	Strategy   string
	Encoding   string
	Seed       uint32
	AllowFiles bool

	Matcher   string
	BetaLimit int
	Eviction  string

	MaxCycles     int
	MaxSourceSize int
	MaxNesting    int
	MaxDepth      int
	MaxTokens     int
	MaxMemory     int
}

// maxNesting is what the recursive passes can take on a Go stack.
const maxNesting = 100_000

// Validate reports the first option that has an impossible value.
func (o Options) Validate() error {
	switch {
	case o.Strategy != "" && o.strategy() == nil:
		return fmt.Errorf("there is no strategy %q; choose from %s", o.Strategy, strings.Join(program.StrategyNames, ", "))
	case min(o.MaxCycles+1, o.BetaLimit+1, o.MaxSourceSize, o.MaxNesting, o.MaxDepth, o.MaxTokens, o.MaxMemory) < 0:
		return errors.New("a limit cannot be negative")
	case o.MaxNesting > maxNesting:
		return fmt.Errorf("nesting cannot go deeper than %d", maxNesting)
	}
	if err := o.validateMatcher(); err != nil {
		return err
	}
	return source.CheckEncoding(o.Encoding)
}

func (o Options) strategy() *program.Strategy {
	if i := slices.Index(program.StrategyNames, strings.ToLower(o.Strategy)); i >= 0 {
		return new(program.Strategy(i))
	}
	return nil
}

// Loading returns the options for lang.Load.
func (o Options) Loading() lang.Options {
	return lang.Options{
		Encoding: o.Encoding, MaxSourceSize: int64(o.MaxSourceSize), MaxNesting: o.MaxNesting, Sources: new(source.Set),
		Check: o.check,
	}
}

// functions returns those of the machine's language.
func functions(m *machine.Machine) eval.Library {
	if m.Program.Language == program.OPS5 {
		return library.New(m)
	}
	return builtin.Library(m)
}

// Running returns the options for the machine of a program that was read with
// loading. The caller adds its log, streams and hooks.
func (o Options) Running(loading lang.Options) machine.Options {
	running := machine.Options{
		Library: functions, Open: loading.Opener().Open,
		Strategy: o.strategy(), Seed: o.Seed, AllowFiles: o.AllowFiles,
		MaxCycles: o.MaxCycles, MaxDepth: o.MaxDepth, MaxTokens: o.MaxTokens, MaxMemory: o.MaxMemory,
	}
	if m := o.matcher(); m != nil && o.chooses() {
		m.install(o, &running)
	}
	return running
}
