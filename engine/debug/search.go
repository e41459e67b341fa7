package debug

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/retescope/retescope/trace"
)

// A search of the steps reads each fact once. A token has a word if its fact or its parent has,
// so every other step takes only a look at the bits of the one or two that it names.

// mostWords is the number of bits that a finder keeps for each step.
const mostWords = 8

// A finder is a view's latest search, as far as it has got.
type finder struct {
	mu    sync.Mutex // is taken before the view's
	words []string
	marks []uint8 // by step: the words in its facts
	nodes map[trace.NodeID]uint8
	kinds [256]uint8
	found []trace.Step
}

var searchWord = regexp.MustCompile(`"[^"]*"|[^\s"(]*\((?:[^()]|\([^()]*\))*\)?|\S+`)

// Search returns the steps computed so far that have every word of a text, in any letter case:
// as their kind, in their node's label or rule, in one of their facts, or in what they print.
// Text in quotes or in parentheses is one word.
func (s *Session) Search(ctx context.Context, text string) ([]trace.Step, error) {
	words := searchWord.FindAllString(strings.ToLower(text), -1)
	if len(words) > mostWords {
		return nil, fmt.Errorf("search for at most %d words", mostWords)
	}
	for i, word := range words {
		words[i] = strings.Trim(word, `"`)
	}
	var end trace.Step
	v := read(s, func(v *view) *view {
		end = v.Len
		return v
	})
	if v == nil {
		return nil, errNoProgram
	}
	f := &v.finder
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.marks == nil || !slices.Equal(f.words, words) {
		f.words, f.marks, f.nodes, f.found = words, make([]uint8, 1, end+1), map[trace.NodeID]uint8{}, nil
		for kind := range f.kinds {
			f.kinds[kind] = f.where(func(word string) bool { return word == trace.Kind(kind).String() })
		}
	}
	from := trace.Step(len(f.marks) - 1)
	if err := v.inStrides(ctx, from, max(from, end), func(to trace.Step) { f.advance(v, to) }); err != nil {
		return nil, err
	}
	return slices.Clip(f.found), nil
}

func (f *finder) where(has func(word string) bool) (bits uint8) {
	for i, word := range f.words {
		if has(word) {
			bits |= 1 << i
		}
	}
	return bits
}

func (f *finder) in(text string) uint8 {
	text = strings.ToLower(text)
	return f.where(func(word string) bool { return strings.Contains(text, word) })
}

func (f *finder) advance(v *view, to trace.Step) {
	all := uint8(1<<len(f.words) - 1)
	for step := trace.Step(len(f.marks)); step <= to; step++ {
		e := v.Log.At(step)
		mark := f.mark(v, step, e)
		f.marks = append(f.marks, mark)
		if _, known := f.nodes[e.Node]; !known && e.Node > trace.RootNode {
			f.nodes[e.Node] = f.in(nodeName(v.place(step, e.Node).described))
		}
		if mark|f.kinds[e.Kind]|f.nodes[e.Node] == all {
			f.found = append(f.found, step)
		}
	}
}

func (f *finder) mark(v *view, step trace.Step, e trace.Event) (mark uint8) {
	switch e.Kind {
	case trace.Assert:
		fact := v.Fact(step)
		return f.in(fact.String()) | f.where(func(word string) bool { return strings.HasPrefix(word, "f-") && word == factName(fact.ID) })
	case trace.Left, trace.Right, trace.Activate, trace.Scratch, trace.ScratchRight:
		return f.marks[e.A] | f.marks[e.B]
	case trace.Retract, trace.Pass, trace.Split, trace.Fail, trace.Unpass, trace.Unleft, trace.Unright, trace.Withdraw,
		trace.Expire, trace.Fire, trace.Refresh, trace.Duplicate, trace.Support, trace.Seed, trace.Skip, trace.Search:
		return f.marks[e.A]
	case trace.Instantiate:
		for _, fact := range v.token(step).present() {
			mark |= f.marks[fact.Step]
		}
		return mark
	case trace.Act:
		return f.in(v.action(step))
	case trace.Output, trace.Input, trace.Focus, trace.Unfocus, trace.Bind, trace.Strategy, trace.Command, trace.Error:
		return f.in(v.headline(step))
	}
	return 0
}
