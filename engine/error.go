package engine

import (
	"errors"
	"strings"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/source"
)

// An Error is what is wrong with a program or with its files. Its text has, for each
// problem, "file:line:col: message", then that line, then a caret under the place.
type Error struct{ text string }

func (e *Error) Error() string { return e.text }

func newError(sources *source.Set, diagnostics ...source.Diagnostic) *Error {
	texts := make([]string, len(diagnostics))
	for i, d := range diagnostics {
		texts[i] = sources.Format(d)
	}
	return &Error{strings.Join(texts, "\n")}
}

// explain turns the machine's errors into the engine's.
func (e *Engine) explain(err error) error {
	if failure, ok := errors.AsType[*eval.Error](err); ok {
		if failure.Cause != nil {
			return failure.Cause
		}
		return newError(e.program.Sources, machine.Diagnose(failure))
	}
	if syntax, ok := errors.AsType[*machine.SyntaxError](err); ok {
		return newError(e.program.Sources, syntax.Diagnostics...)
	}
	return err
}
