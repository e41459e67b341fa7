package star

import "github.com/retescope/retescope/trace"

// The utility of a beta memory, after the sketch in section 6, is the comparisons that
// keeping it has lately saved. Each read saves its recalculation, and each search for a
// deletion costs its size. The account is kept whether the memory is there or not.
//
// Where room is needed, the memory with the least utility for each token goes first.
// A memory that has lost more than its recalculation would cost is cut even if there is
// room, and a cut memory is kept again only once its utility is no longer negative.

// fading is the weight that the past keeps at each read or search.
const fading = 0.98

func (b *beta) worth() float64 { return b.utility / float64(max(b.size, 1)) }

// recalculation estimates the comparisons that it takes to fill a memory.
func (m *Matcher) recalculation(b *beta) float64 {
	n := b.From
	left, right, above := len(n.Left.Tokens), 1, 0.0
	if upper := m.betas[n.Left.ID]; upper != nil && upper.cut {
		left, above = upper.size, m.recalculation(upper)
	}
	if n.Entry != nil {
		right = max(len(n.Facts()), 1)
	}
	return above + float64(left)*float64(right)
}

func (m *Matcher) wasRead(b *beta) {
	if m.touch(b); m.ByUtility {
		b.utility = fading*b.utility + m.recalculation(b)
	}
}

// searched follows a search of a memory, or one that has dropped through it.
func (m *Matcher) searched(b *beta, deleted int) {
	if m.ByUtility {
		b.utility = fading*b.utility - float64(b.size)
	}
	if b.cut {
		return
	}
	m.held -= deleted
	if b.size = len(b.Tokens); deleted > 0 {
		m.touch(b)
	}
	if m.ByUtility && b.size > 0 && b.utility < -m.recalculation(b) {
		m.evict(b, trace.Wasteful)
	}
}
