package debug_test

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/trace"
)

// turnover makes thousands of facts over several blocks of steps, and takes some away again while others wait.
const turnover = `(deffacts start (next 0))
(defrule make ?f <- (next ?n&:(< ?n 5000)) => (retract ?f) (assert (item ?n (- (mod (* ?n 7919) 1000) 500)) (next (+ ?n 1))))
(defrule drop (declare (salience 1)) (next ?n) ?old <- (item =(- (* 2 ?n) 4000) ?) => (retract ?old))
(defrule last (declare (salience -1)) (item ?n ?weight) =>)`

func (u *user) arranged(t debug.Table, how debug.Arrangement) debug.Table {
	u.t.Helper()
	t, err := t.Arrange(u.ctx, how)
	u.do(err)
	return t
}

// A session that wanders keeps what it has listed. One that has just come from the start has nothing to go by.
func TestLargeMemoriesStayTrueAsTheCursorWanders(t *testing.T) {
	u, fresh := open(t, "turnover.clp", turnover), open(t, "turnover.clp", turnover)
	u.do(u.Run(u.ctx))
	terminal, end := u.Network().Rules[2].Terminals[0], u.Status().Steps
	sameRow := func(a, b debug.Row) bool { return a.Step == b.Step && a.Mark == b.Mark }
	weight := func(r debug.Row) int {
		n, err := strconv.Atoi(r.Cells[1])
		u.do(err)
		return n
	}
	random, at := rand.New(rand.NewPCG(1, 2)), end/2
	for i := range 16 {
		reach := []int{2, 40, 3000, 30_000}[i%4]
		at = trace.Step(min(max(int(at)+random.IntN(2*reach)-reach, 100), int(end)))
		u.do(u.Seek(u.ctx, at))
		fresh.do(fresh.Restart(u.ctx))
		fresh.do(fresh.Seek(u.ctx, at))

		table, want := u.Memories(terminal)[0], all(fresh.Memories(terminal)[0].Rows)
		if !slices.EqualFunc(all(table.Rows), want, sameRow) {
			t.Fatalf("the memories differ at step %d", at)
		}
		want = slices.DeleteFunc(want, func(r debug.Row) bool {
			return !strings.Contains(r.Facts[0].Text+" "+strconv.Itoa(r.Facts[0].ID), "7")
		})
		slices.SortFunc(want, func(a, b debug.Row) int { return cmp.Or(weight(b)-weight(a), cmp.Compare(b.Step, a.Step)) })
		table = u.arranged(table, debug.Arrangement{Filter: "7 ITEM", Column: 2, Descending: true})
		if !slices.EqualFunc(all(table.Rows), want, sameRow) {
			t.Fatalf("the arranged memory is wrong at step %d", at)
		}
		if middle := len(want) / 2; len(want) > 0 && table.Find(want[middle].Step) != middle || table.Find(1) != -1 {
			t.Fatalf("Find is wrong at step %d", at)
		}

		kept, err := u.Agenda(u.ctx)
		u.do(err)
		made, err := fresh.Agenda(u.ctx)
		u.do(err)
		if !slices.EqualFunc(all(kept.Activations), all(made.Activations), func(a, b debug.Activation) bool { return a.Step == b.Step }) {
			t.Fatalf("the conflict sets differ at step %d", at)
		}
	}
}

func TestSortingPutsNumbersFirstAndCountsWithinText(t *testing.T) {
	u := open(t, "mixed.clp", "(deffacts all (v t10) (v 10) (v -2.5) (v t9) (v inf) (v 9) (v -30)) (defrule each (v ?x) =>)")
	u.do(u.Run(u.ctx))
	table := u.Memories(u.Network().Rules[0].Terminals[0])[0]
	var got []string
	for _, row := range all(u.arranged(table, debug.Arrangement{Column: 1}).Rows) {
		got = append(got, row.Cells[0])
	}
	if want := []string{"-30", "-2.5", "9", "10", "inf", "t9", "t10"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	ctx, cancel := context.WithCancel(u.ctx)
	cancel()
	if _, err := table.Arrange(ctx, debug.Arrangement{Column: 2}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled sort ended with %v", err)
	}
}
