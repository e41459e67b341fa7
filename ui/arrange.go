package ui

import (
	"context"
	"time"

	"fyne.io/fyne/v2"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/trace"
)

const (
	// quickRows is how many rows can be sorted or filtered without anyone noticing.
	quickRows = 5000
	// lateTable is how long a snapshot waits for a larger table before it goes without.
	lateTable = 50 * time.Millisecond
)

// A tableID names a memory of a node, or with NoNode the pane of working memory.
type tableID struct {
	node  trace.NodeID
	index int
}

// A sorting is the order that the user has given to a table.
type sorting struct {
	column     int // as in debug.Arrangement
	descending bool
}

// by returns the order after a click on a column: ascending, then descending, then as the rows arrived.
func (s sorting) by(column int) sorting {
	switch {
	case s.column != column:
		return sorting{column: column}
	case !s.descending:
		return sorting{column, true}
	}
	return sorting{}
}

// sign returns what the title of a column ends with.
func (s sorting) sign(column int) string {
	switch {
	case s.column != column:
		return ""
	case s.descending:
		return " ▼"
	}
	return " ▲"
}

func (w *window) sortBy(table tableID, column int) {
	w.sortings[table] = w.sortings[table].by(column)
	w.look()
}

func (w *window) sortItem(label string, table tableID, column int) *fyne.MenuItem {
	item := fyne.NewMenuItem(label, func() { w.sortBy(table, column) })
	item.Checked = w.sortings[table].column == column
	return item
}

// An arranger sorts and filters tables for one snapshot at a time. A slow one
// goes on in the background, so that the other panes need not wait for it.
type arranger struct {
	ready func() // a late table can now be had quickly
	late  map[tableID]*arrangement
}

type arrangement struct {
	how    debug.Arrangement
	ctx    context.Context // ends with the work
	cancel context.CancelFunc
}

// arrange returns a table as it is wanted, or one without rows that says what is being done.
func (a tableQuery) arrange(ctx context.Context, id tableID, t debug.Table, filter string) debug.Table {
	how := debug.Arrangement{Filter: filter, Column: a.sortings[id].column, Descending: a.sortings[id].descending}
	for other, work := range a.late {
		if work.ctx.Err() != nil || other == id && work.how != how || min(other.node, id.node) != trace.NoNode && other.node != id.node {
			work.cancel()
			delete(a.late, other)
		}
	}
	if t.Rows.Len() <= quickRows || how == (debug.Arrangement{}) {
		t, _ = t.Arrange(ctx, how)
		return t
	}
	if a.late[id] == nil {
		if arranged, ok := a.start(ctx, id, t, how); ok {
			return arranged
		}
	}
	doing := "Sorting "
	if filter != "" {
		doing = "Filtering "
	}
	return debug.Table{Title: t.Title, Columns: t.Columns, Size: t.Size, Absence: doing + number(t.Size) + " rows…"}
}

func (a *arranger) start(ctx context.Context, id tableID, t debug.Table, how debug.Arrangement) (debug.Table, bool) {
	ctx, cancel := context.WithCancel(ctx)
	result, overdue := make(chan debug.Table), make(chan struct{})
	go func() {
		arranged, err := t.Arrange(ctx, how)
		if cancel(); err == nil {
			select {
			case result <- arranged:
			case <-overdue:
				a.ready()
			}
		}
	}()
	select {
	case arranged := <-result:
		return arranged, true
	case <-time.After(lateTable):
		close(overdue)
		a.late[id] = &arrangement{how, ctx, cancel}
		return debug.Table{}, false
	}
}
