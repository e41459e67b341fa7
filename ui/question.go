package ui

import (
	"context"
	"errors"
	"strconv"
	"strings"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/trace"
)

// A question is what the Why tab answers. The zero question asks about the rules that have not fired.
type question struct {
	title string // of a custom one
	rule  string
	// fact is what the user typed or, with step, the number that tells whether that step still asserts it.
	fact  string
	step  trace.Step
	order bool
	pair  [2]trace.Step // the activations, as WhyFirst takes them
}

// An inquiry is a question, with the parts of its answer that the user has opened or closed.
type inquiry struct {
	question
	toggled map[string]bool // by path; never changed once made
	custom  func(context.Context, *debug.Session) (debug.Explanation, error)
}

// An answerLine is one part of an answer.
type answerLine struct {
	text         debug.Sentence
	path         string
	depth        int
	folder, open bool
}

// An answer is the lines in view. It has none if the tab is hidden.
type answer struct {
	inquiry
	lines []answerLine
}

const (
	mostIdleRules   = 10
	mostAnswerLines = 2000
)

func (q *inquiry) answer(ctx context.Context, s *debug.Session) answer {
	if q == nil {
		return answer{}
	}
	a := answer{inquiry: *q}
	explanations, err := q.ask(ctx, s)
	if err != nil {
		text := err.Error()
		if !strings.HasSuffix(text, "?") {
			text += "."
		}
		a.lines = []answerLine{{text: debug.Sentence{{Text: strings.ToUpper(text[:1]) + text[1:]}}}}
	}
	for i, x := range explanations {
		a.add(ctx, x, strconv.Itoa(i), 0, q.question != question{})
	}
	return a
}

func (a *answer) add(ctx context.Context, x debug.Explanation, path string, depth int, open bool) {
	open = x.HasParts() && open != a.toggled[path] && len(a.lines) < mostAnswerLines
	if a.lines = append(a.lines, answerLine{x.Text, path, depth, x.HasParts(), open}); !open {
		return
	}
	parts, _ := x.Parts(ctx) // fails only once nobody is looking
	for i, part := range parts {
		// Another fact or rule is another question, and starts closed.
		a.add(ctx, part, path+"."+strconv.Itoa(i), depth+1, part.Subject == debug.Link{})
	}
}

func (q *inquiry) ask(ctx context.Context, s *debug.Session) ([]debug.Explanation, error) {
	var x debug.Explanation
	var err error
	switch {
	case q.custom != nil:
		x, err = q.custom(ctx, s)
	case q.order:
		x, err = s.WhyFirst(ctx, q.pair[0], q.pair[1])
	case q.rule != "":
		x, err = s.WhyNot(ctx, q.rule)
	case q.step != 0:
		if x, err = s.WhyAsserted(ctx, q.step); err != nil || !strings.HasPrefix(x.Text.String(), q.fact+" ") {
			err = errors.New("the run has changed since you asked; pick the fact again")
		}
	case q.fact != "":
		x, err = s.Why(ctx, q.fact)
	default:
		return idleRules(ctx, s)
	}
	if err != nil {
		return nil, err
	}
	return []debug.Explanation{x}, nil
}

// idleRules explains the first of the rules that have not fired.
func idleRules(ctx context.Context, s *debug.Session) (all []debug.Explanation, err error) {
	idle := 0
	for _, r := range s.Rules() {
		if r.Fired > 0 {
			continue
		}
		if idle++; idle > mostIdleRules {
			continue
		}
		x, err := s.WhyNot(ctx, r.Module+"::"+r.Name)
		if err != nil {
			return nil, err
		}
		all = append(all, x)
	}
	note := func(text string) { all = append(all, debug.Explanation{Text: debug.Sentence{{Text: text}}}) }
	if idle == 0 {
		note("There are none. Click “why not?” after a rule, or “why?” after a fact or an activation.")
	} else if idle > mostIdleRules {
		note("And " + number(idle-mostIdleRules) + " more. Click “why not?” after one in the Rules tab.")
	}
	return all, nil
}

func (q question) String() string {
	switch {
	case q.title != "":
		return q.title
	case q.order:
		return "Why does this one fire first?"
	case q.rule != "":
		return "Why does " + strings.TrimPrefix(q.rule, "MAIN::") + " not fire?"
	case q.fact != "":
		return "Why is " + q.fact + " here, or not?"
	default:
		return "Which rules have not fired, and why?"
	}
}
