// Package rope keeps long lists of steps so that a small change costs little.
//
// A Rope is cut into pieces, one for each block of step numbers. It never changes:
// a changed copy shares the pieces of all other blocks, and two ropes are compared
// by looking only into the pieces that they do not share.
package rope

import (
	"iter"
	"slices"
	"sort"

	"github.com/retescope/retescope/trace"
)

// BlockSize is how many step numbers share a piece.
const BlockSize = 1 << 15

// A Rope is a rising list of steps. The zero Rope is empty.
type Rope struct {
	pieces [][]trace.Step
	ends   []int // the number of steps up to the end of each piece
}

func join(pieces [][]trace.Step) Rope {
	r, n := Rope{pieces, make([]int, len(pieces))}, 0
	for i, piece := range pieces {
		n += len(piece)
		r.ends[i] = n
	}
	return r
}

// blocks yields a rising list in parts, with the number of each part's block.
func blocks(steps []trace.Step) iter.Seq2[int, []trace.Step] {
	return func(yield func(int, []trace.Step) bool) {
		for len(steps) > 0 {
			block := steps[0] / BlockSize
			n := sort.Search(len(steps), func(i int) bool { return steps[i]/BlockSize > block })
			if !yield(int(block), steps[:n:n]) {
				return
			}
			steps = steps[n:]
		}
	}
}

func (r Rope) piece(block int) []trace.Step {
	if block < len(r.pieces) {
		return r.pieces[block]
	}
	return nil
}

// Select returns those of some rising steps that are wanted, and may keep parts of their slice.
// It asks only about stale blocks: of the others, r must have the answer.
func (r Rope) Select(steps []trace.Step, stale func(block int) bool, wanted func(trace.Step) bool) Rope {
	var pieces [][]trace.Step
	var some []trace.Step
	for block, part := range blocks(steps) {
		piece := r.piece(block)
		if stale(block) {
			some = some[:0]
			for _, step := range part {
				if wanted(step) {
					some = append(some, step)
				}
			}
			if len(some) == len(part) {
				piece = part
			} else if !slices.Equal(some, piece) {
				piece = slices.Clone(some)
			}
		}
		pieces = append(append(pieces, make([][]trace.Step, block-len(pieces))...), piece)
	}
	return join(pieces)
}

// With returns r and some rising steps that it lacks, and may keep parts of their slice.
func (r Rope) With(steps []trace.Step) Rope {
	if len(steps) == 0 {
		return r
	}
	pieces := make([][]trace.Step, max(len(r.pieces), int(steps[len(steps)-1]/BlockSize)+1))
	copy(pieces, r.pieces)
	for block, part := range blocks(steps) {
		pieces[block] = Merge(pieces[block], part, slices.BinarySearch)
	}
	return join(pieces)
}

// Merge returns two sorted lists as one, with few searches if the second is short. It changes neither.
func Merge[S ~[]T, T any](long, short S, search func(S, T) (int, bool)) S {
	if len(long) == 0 {
		return short
	} else if len(short) == 0 {
		return long
	}
	both := make(S, 0, len(long)+len(short))
	for _, element := range short {
		n, _ := search(long, element)
		both, long = append(append(both, long[:n]...), element), long[n:]
	}
	return append(both, long...)
}

// Len returns the number of steps.
func (r Rope) Len() int { return r.start(len(r.ends)) }

func (r Rope) start(block int) int {
	if block = min(block, len(r.ends)); block == 0 {
		return 0
	}
	return r.ends[block-1]
}

// At returns a step by its index.
func (r Rope) At(i int) trace.Step {
	block := sort.SearchInts(r.ends, i+1)
	return r.pieces[block][i-r.start(block)]
}

// Search returns the index that a step has or would have, and whether it is there.
func (r Rope) Search(step trace.Step) (int, bool) {
	block := int(step / BlockSize)
	i, found := slices.BinarySearch(r.piece(block), step)
	return r.start(block) + i, found
}

// From yields the steps from an index on.
func (r Rope) From(i int) iter.Seq[trace.Step] {
	return func(yield func(trace.Step) bool) {
		for block := sort.SearchInts(r.ends, i+1); block < len(r.pieces); block++ {
			for _, step := range r.pieces[block][max(0, i-r.start(block)):] {
				if !yield(step) {
					return
				}
			}
		}
	}
}

// Since returns the steps that only an earlier rope has, and those that only r has.
func (r Rope) Since(earlier Rope) (gone, come []trace.Step) {
	for block := range max(len(r.pieces), len(earlier.pieces)) {
		was, is := earlier.piece(block), r.piece(block)
		if len(was) == len(is) && (len(is) == 0 || &was[0] == &is[0]) {
			continue
		}
		for len(was) > 0 && len(is) > 0 {
			switch {
			case was[0] < is[0]:
				gone, was = append(gone, was[0]), was[1:]
			case was[0] > is[0]:
				come, is = append(come, is[0]), is[1:]
			default:
				was, is = was[1:], is[1:]
			}
		}
		gone, come = append(gone, was...), append(come, is...)
	}
	return gone, come
}
