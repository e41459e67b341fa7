package engine

import "github.com/retescope/retescope/engine/internal/setup"

// Options adjust how a program is read and run. The zero value of each is its default.
type Options struct {
	// Strategy replaces the program's own at the start: fifo, depth, breadth, lex,
	// mea, simplicity, complexity or random.
	Strategy string
	// Encoding names the code page of files that are not Unicode. By default it is guessed.
	Encoding string
	// Seed starts the random numbers.
	Seed uint32
	// AllowFiles lets the program write, rename and delete files.
	AllowFiles bool

	// Matcher names the matching algorithm, one of Matchers. The default is rete.
	Matcher string
	// BetaLimit bounds the tokens that rete-star keeps in beta memories. It may be
	// NoBetaMemory; by default there is no bound.
	BetaLimit int
	// Eviction says which beta memory rete-star cuts first: by recency, the default, or by utility.
	Eviction string

	MaxCycles     int // firings in all, or NoCycles; by default there is no limit
	MaxSourceSize int // bytes in one file; 64 MB
	MaxNesting    int // parentheses; 1,000
	MaxDepth      int // calls of the program's functions; 10,000
	MaxTokens     int // tokens held, and facts; 20 million
	MaxMemory     int // megabytes by which the heap may grow; 8,192, or less where the system has less
}

// NoCycles is the MaxCycles that lets no rule fire.
const NoCycles = -1

// NoBetaMemory is the BetaLimit of no tokens at all.
const NoBetaMemory = -1

// Matchers returns the names of the matching algorithms, the default first.
func Matchers() []string { return setup.MatcherNames() }

// Validate reports the first option that has an impossible value.
func (o Options) Validate() error { return setup.Options(o).Validate() }
