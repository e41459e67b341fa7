package debug

import (
	"cmp"
	"context"
	"encoding/binary"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/retescope/retescope/engine/debug/internal/rope"
	"github.com/retescope/retescope/trace"
)

// Sorting or filtering a memory decodes every row, a few at a time. The result is kept,
// and at the next position of the cursor only the rows that have come or gone are decoded.

// An Arrangement says which rows of a table are listed, and in what order.
// The zero Arrangement lists them all, oldest first.
type Arrangement struct {
	// Filter has words that a row must all contain, in any letter case, in its cells or its facts' numbers and text.
	Filter string
	// Column is the one to sort by, from 1; the number after the last stands for the facts, and 0 for arrival.
	// Numbers go by value, and so do the digits in a text.
	Column     int
	Descending bool
}

// An arranged is the rows of a memory that pass a filter, in ascending order. It never changes.
type arranged struct {
	filter string
	column int
	atlas  *atlas
	of     rope.Rope
	rows   []trace.Step
}

const (
	keptArrangements = 8
	// searchCost is about how many rows are decoded to find the place of one.
	searchCost = 20
)

// Find returns the index of the row that a step made, or -1.
func (t Table) Find(step trace.Step) int {
	if t.search != nil {
		if i, found := t.search(step); found {
			return i
		}
	}
	return -1
}

// Arrange returns a table of Memories or Facts filtered and sorted, in place of any earlier arrangement.
// The first call on a large memory is slow. It is quick again after the cursor has moved a little.
func (t Table) Arrange(ctx context.Context, how Arrangement) (Table, error) {
	l := t.listing
	if l == nil {
		return t, nil
	}
	a := arranger{l, strings.Fields(strings.ToLower(how.Filter)), max(0, min(how.Column, len(t.Columns)+1))}
	size, at, search := l.steps.Len(), l.steps.At, l.steps.Search
	t.Size = size - len(l.went)
	if len(a.words) > 0 || a.column > 0 {
		rows, err := a.update(ctx)
		if err != nil {
			return Table{}, err
		}
		went, err := a.pick(ctx, l.went)
		if err != nil {
			return Table{}, err
		}
		size, at, t.Size = len(rows), func(i int) trace.Step { return rows[i] }, len(rows)-len(went)
		search = func(step trace.Step) (int, bool) {
			if _, listed := l.steps.Search(step); !listed {
				return 0, false
			}
			return a.search(rows, step)
		}
	}
	turn := func(i int) int {
		if how.Descending {
			return size - 1 - i
		}
		return i
	}
	t.Rows = l.rows(size, func(i int) trace.Step { return at(turn(i)) })
	t.search = func(step trace.Step) (int, bool) {
		i, found := search(step)
		return turn(i), found
	}
	return t, nil
}

type arranger struct {
	*listing
	words  []string
	column int
}

// update returns the arranged rows, starting from those of the last time if that saves work.
func (a *arranger) update(ctx context.Context) ([]trace.Step, error) {
	next := &arranged{filter: strings.Join(a.words, " "), column: a.column, atlas: a.atlas, of: a.steps}
	a.mu.Lock()
	last := a.recall.arranged[a.shelf]
	a.mu.Unlock()
	if last == nil || last.filter != next.filter || last.column != next.column || last.atlas != next.atlas {
		last = new(arranged)
	}
	gone, come := a.steps.Since(last.of)
	if a.column > 0 && (len(gone)+len(come))*searchCost > a.steps.Len() {
		last, gone, come = new(arranged), nil, slices.Collect(a.steps.From(0))
	}
	come, err := a.pick(ctx, come)
	if err != nil {
		return nil, err
	}
	if next.rows = last.rows; len(gone) > 0 {
		var out rope.Set
		for _, step := range gone {
			out.Add(step)
		}
		next.rows = slices.DeleteFunc(slices.Clone(last.rows), out.Has)
	}
	next.rows = rope.Merge(next.rows, come, func(rows []trace.Step, step trace.Step) (int, bool) {
		if ctx.Err() != nil {
			return 0, false
		}
		return a.search(rows, step)
	})
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	keep(&a.recall.arranged, keptArrangements, a.shelf, next)
	return next.rows, nil
}

// A sortedRow is a row with a key whose bytes give its order.
type sortedRow struct {
	key  string
	step trace.Step
}

func (r sortedRow) compare(other sortedRow) int {
	if order := strings.Compare(r.key, other.key); order != 0 {
		return order
	}
	return cmp.Compare(r.step, other.step)
}

// pick returns those of some rising steps that pass the filter, in order.
func (a *arranger) pick(ctx context.Context, steps []trace.Step) ([]trace.Step, error) {
	var rows []sortedRow
	if len(a.words) == 0 {
		rows = make([]sortedRow, 0, len(steps))
	}
	if err := a.sift(ctx, steps, func(step trace.Step) {
		if row := a.row(step); a.passes(&row) {
			rows = append(rows, sortedRow{a.key(&row), step})
		}
	}); err != nil {
		return nil, err
	}
	slices.SortFunc(rows, sortedRow.compare)
	picked := make([]trace.Step, len(rows))
	for i, row := range rows {
		picked[i] = row.step
	}
	return picked, nil
}

func (a *arranger) search(rows []trace.Step, step trace.Step) (int, bool) {
	if a.column == 0 {
		return slices.BinarySearch(rows, step)
	}
	defer a.mu.giveWay()
	a.mu.Lock()
	defer a.mu.Unlock()
	keyed := func(step trace.Step) sortedRow {
		row := a.row(step)
		return sortedRow{a.key(&row), step}
	}
	return slices.BinarySearchFunc(rows, keyed(step), func(step trace.Step, target sortedRow) int { return keyed(step).compare(target) })
}

func (a *arranger) passes(row *Row) bool {
	if len(a.words) == 0 {
		return true
	}
	parts := append(make([]string, 0, 8), row.Cells...)
	for _, f := range row.Facts {
		if f.Step != 0 {
			parts = append(parts, factName(f.ID), f.Text)
		}
	}
	text := strings.ToLower(strings.Join(parts, " "))
	return !slices.ContainsFunc(a.words, func(word string) bool { return !strings.Contains(text, word) })
}

func (a *arranger) key(row *Row) string {
	key := make([]byte, 0, 64)
	if a.column > len(row.Cells) {
		for _, f := range row.Facts {
			key = append(appendTextKey(key, f.Text), 0)
		}
	} else if a.column > 0 {
		key = appendCellKey(key, row.Cells[a.column-1])
	}
	return string(key)
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// appendCellKey puts numbers first, by value. Integers too large for a float to tell apart go by their text.
func appendCellKey(key []byte, cell string) []byte {
	if digits := strings.TrimPrefix(cell, "-"); digits != "" && isDigit(digits[0]) {
		if number, err := strconv.ParseFloat(cell, 64); err == nil {
			bits := math.Float64bits(number)
			key = binary.BigEndian.AppendUint64(append(key, 0), bits^(uint64(int64(bits)>>63)|1<<63))
		}
	}
	return appendTextKey(key, cell)
}

// appendTextKey puts the length of each run of digits before it, so that t2 comes before t10.
func appendTextKey(key []byte, text string) []byte {
	for text != "" {
		n := 0
		for n < len(text) && isDigit(text[n]) {
			n++
		}
		if n > 0 {
			key = append(key, '0', byte(min(n, math.MaxUint8)))
		}
		n = max(n, 1)
		key, text = append(key, text[:n]...), text[n:]
	}
	return key
}
