package debug

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"time"

	"github.com/retescope/retescope/engine"
	"github.com/retescope/retescope/engine/debug/internal/contest"
	"github.com/retescope/retescope/engine/debug/internal/replay"
	"github.com/retescope/retescope/engine/internal/setup"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/wording"
)

// A Score is how one matcher did on a program.
type Score struct {
	Matcher Matcher
	// Refusal says why the matcher does not apply, in which case there are no measurements.
	Refusal string

	Firings     int
	Comparisons int64
	PeakTokens  int
	Time        time.Duration // of the processor, in the matcher
	// Agrees is set if the conflict set was the default matcher's after every change.
	// For a matcher without a conflict set, it is set if the final facts are the same.
	Agrees bool
	Note   string // says how it disagreed, or what else sets it apart
}

// A Comparison is how the matchers do on the same changes to working memory.
type Comparison struct {
	Scores []Score // the default matcher first
	// Sweep has rete-star at rising beta limits, first by recency and then by utility.
	Sweep    []Score
	Changes  int
	Averages Averages
	// Note says why the run that is compared stops short of the program's end, or is "".
	Note   string
	Failed bool // that reason is an error
	// Next names the matcher that is being measured, in a comparison that is not complete.
	Next string
}

// CompareOptions adjust a comparison.
type CompareOptions struct {
	Matchers  []string // besides the default one; all if it is nil
	Sweep     bool
	MaxCycles int // applies unless the session has a limit of its own
	// ReadLine gives the answers beyond those that the session has had. If it is nil, the runs stop there.
	ReadLine func() (line string, ok bool)
	// Progress is given the results so far, before each run.
	Progress func(Comparison)
}

// Compare runs the program once for each matcher, from the start and without what was
// done by hand. It changes neither the session nor any file, and does not wait for other methods.
func (s *Session) Compare(ctx context.Context, options CompareOptions) (Comparison, error) {
	c := read(s, func(v *view) *comparer { return s.newComparer(v, options) })
	if c == nil {
		return Comparison{}, errNoProgram
	}
	err := c.matchers(ctx)
	if err == nil && options.Sweep {
		err = c.sweep(ctx)
	}
	c.result.Next = ""
	return c.result, err
}

// A comparer is a comparison under way.
type comparer struct {
	CompareOptions
	contest   contest.Contest
	options   setup.Options
	result    Comparison
	reference *contest.Result // of the default matcher
}

var errUnanswered = errors.New("the program asks a question that has not been answered")

func (s *Session) newComparer(v *view, options CompareOptions) *comparer {
	c := &comparer{CompareOptions: options, options: s.config.Options}
	c.options.MaxCycles = cmp.Or(c.options.MaxCycles, options.MaxCycles)
	files, answers, recorded := maps.Clone(v.Script.Latest()), slices.Clone(v.Script.Answers), s.recording != ""
	c.contest.Paths = v.Script.Paths
	c.contest.ReadFile = func(path string, limit int64) ([]byte, error) {
		if data, ok := files[path]; ok {
			return data, nil
		} else if recorded {
			return nil, fs.ErrNotExist
		}
		return source.ReadFile(path, limit)
	}
	c.contest.Answer = func(index int) (string, bool, error) {
		if index == len(answers) && c.ReadLine == nil {
			return "", false, errUnanswered
		} else if index == len(answers) {
			line, ok := c.ReadLine()
			answers = append(answers, replay.Answer{Line: line, End: !ok})
		}
		return answers[index].Line, !answers[index].End, nil
	}
	return c
}

func (c *comparer) matchers(ctx context.Context) error {
	for _, name := range engine.Matchers() {
		if name != setup.Rete && c.Matchers != nil && !slices.Contains(c.Matchers, name) {
			continue
		}
		options := Matcher{Name: name}.in(c.options)
		if name == c.options.MatcherName() {
			options.BetaLimit, options.Eviction = c.options.BetaLimit, c.options.Eviction
		}
		score, _, err := c.measure(ctx, options)
		if err != nil {
			return err
		}
		c.result.Scores = append(c.result.Scores, score)
	}
	return nil
}

// sweep tries shares of the room that rete-star takes when it has no limit.
func (c *comparer) sweep(ctx context.Context) error {
	options := Matcher{Name: setup.ReteStar}.in(c.options)
	_, unlimited, err := c.measure(ctx, options)
	if err != nil {
		return err
	}
	var limits []int
	for _, sixteenths := range []int{0, 1, 2, 4, 8, 12, 16} {
		limits = append(limits, cmp.Or(unlimited.PeakBeta*sixteenths/16, engine.NoBetaMemory))
	}
	limits = slices.Compact(limits)
	for _, options.Eviction = range setup.Evictions {
		for _, options.BetaLimit = range limits {
			score, _, err := c.measure(ctx, options)
			if err != nil {
				return err
			}
			if c.result.Sweep = append(c.result.Sweep, score); score.Refusal != "" {
				return nil
			}
		}
	}
	return nil
}

// Runs shorter than briefRun are repeated, since their time is mostly chance. The best counts.
const (
	briefRun = 250 * time.Millisecond
	repeats  = 3
)

func (c *comparer) measure(ctx context.Context, options setup.Options) (Score, *contest.Result, error) {
	score := Score{Matcher: matcherOf(options)}
	if c.result.Next = score.Matcher.String(); c.Progress != nil {
		c.Progress(c.result)
	}
	shadows := slices.Contains([]string{setup.Rete, setup.Forgy, setup.Treat, setup.ReteStar}, options.Matcher)
	var best *contest.Result
	for start, i := time.Now(), 0; i == 0 || i < repeats && time.Since(start) < briefRun; i++ {
		r, err := c.runOnce(ctx, options, shadows)
		if err != nil {
			return score, nil, err
		}
		if best == nil || r.Time < best.Time {
			best = r
		}
	}
	if score.Refusal = best.Refusal; score.Refusal == "" {
		score.Firings, score.Comparisons, score.PeakTokens, score.Time = best.Firings, best.Comparisons, best.PeakTokens, best.Time
		score.Agrees, score.Note = c.judge(best, shadows)
	}
	return score, best, nil
}

func (c *comparer) runOnce(ctx context.Context, options setup.Options, shadows bool) (*contest.Result, error) {
	switch {
	case !shadows:
		return c.contest.Alone(ctx, options)
	case c.reference != nil:
		return c.contest.Shadow(ctx, options, nil)
	}
	census := new(contest.Census)
	r, err := c.contest.Shadow(ctx, options, census)
	if err != nil {
		return nil, err
	}
	c.reference, c.result.Changes = r, r.Changes
	a := &c.result.Averages
	a.Facts, a.Probability, a.Patterns = census.Averages()
	if r.Failure != "" {
		c.result.Note, c.result.Failed = r.Failure+"; the "+wording.Count(r.Firings, "firing")+" up to there are compared", true
	} else if r.Limited {
		c.result.Note = "only the first " + wording.Count(r.Firings, "firing") + " are compared"
	}
	return r, nil
}

func (c *comparer) judge(r *contest.Result, shadows bool) (agrees bool, note string) {
	switch {
	case !shadows && (r.Limited || c.result.Note != ""):
		return false, "a run of its own, whose final facts cannot be compared since a run stopped short"
	case !shadows && !slices.Equal(r.Facts(), c.reference.Facts()):
		return false, "a run of its own, which ends with other facts"
	case !shadows:
		return true, "a run of its own to the same final facts; the time includes the actions"
	case r.Parted != 0:
		return false, fmt.Sprintf("the conflict sets differ after change %d; does a test read a global that changes?", r.Parted)
	case r.History != c.reference.History:
		return true, "the program made other changes in this run; does a test have side effects?"
	default:
		return true, ""
	}
}
