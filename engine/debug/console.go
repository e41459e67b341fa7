package debug

import (
	"bytes"
	"sort"
	"strings"

	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/trace"
)

// A Channel says where a piece of the console's text came from.
type Channel uint8

// The channels.
const (
	Printed Channel = iota // the program's output
	Warned                 // its warnings and errors
	Typed                  // an answer or a command
)

// A Line is one line of the console.
type Line struct {
	Step    trace.Step // that began it
	Channel Channel
	Text    string // without its line break
}

// Console returns the output, the answers and the commands up to the cursor.
func (s *Session) Console() List[Line] {
	return read(s, func(v *view) List[Line] {
		texts := v.Texts.Before(v.cursor())
		lines := v.Lines[:sort.Search(len(v.Lines), func(i int) bool { return int(v.Lines[i].Text) >= len(texts) })]
		return newList(v, len(lines), func(i int) Line {
			start := lines[i]
			step := texts[start.Text]
			switch e := v.Log.At(step); e.Kind {
			case trace.Input:
				return Line{step, Typed, v.Text(step)}
			case trace.Command:
				_, text := v.Command(step)
				return Line{step, Typed, strings.ReplaceAll(text, "\n", " ")}
			case trace.Error:
				return Line{step, Warned, "error: " + machine.Diagnose(v.Error(step)).Message}
			}
			end := len(texts)
			if i+1 < len(lines) {
				end = int(max(lines[i+1].Text, start.Text+1))
				if lines[i+1].Offset > 0 {
					end = int(lines[i+1].Text) + 1
				}
			}
			return v.printedLine(texts[start.Text:end], start.Offset)
		})
	})
}

// printedLine joins the pieces of a line, from an offset in the first of some outputs up to a line break.
func (v *view) printedLine(outputs []trace.Step, offset uint32) Line {
	var text []byte
	for _, step := range outputs {
		piece, _, complete := bytes.Cut(v.Log.Data(v.Log.At(step).B)[offset:], []byte("\n"))
		if text, offset = append(text, piece...), 0; complete {
			break
		}
	}
	line := Line{Step: outputs[0], Text: string(text)}
	if trace.Channel(v.Log.At(line.Step).A) == trace.Stderr {
		line.Channel = Warned
	}
	return line
}
