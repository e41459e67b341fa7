package depict

import (
	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/layout"
	"github.com/retescope/retescope/trace"
)

// Memories returns what a blackboard shows beside some nodes: the output of each, where the matcher keeps it.
func Memories(s *debug.Session, nodes []trace.NodeID) map[trace.NodeID]layout.Memory {
	memories := make(map[trace.NodeID]layout.Memory, len(nodes))
	for _, id := range nodes {
		if tables := s.Memories(id); len(tables) > 0 {
			if output := tables[len(tables)-1]; output.Absence == "" {
				memories[id] = memory(output)
			}
		}
	}
	return memories
}

func memory(t debug.Table) layout.Memory {
	m := layout.Memory{Columns: t.Columns, Earlier: max(0, t.Rows.Len()-layout.SlateRows)}
	if len(t.Columns) == 0 {
		m.Columns = []string{"facts"}
	}
	for i := m.Earlier; i < t.Rows.Len(); i++ {
		row := t.Rows.At(i)
		if len(t.Columns) == 0 {
			row.Cells = []string{FactNumbers(row.Facts)}
			if len(row.Facts) == 1 && row.Facts[0].Text != "" {
				row.Cells[0] = row.Facts[0].Text
			}
		}
		m.Rows = append(m.Rows, layout.Row{Cells: row.Cells, Came: row.Mark == debug.Came, Went: row.Mark == debug.Went})
	}
	return m
}
