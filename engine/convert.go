package engine

import (
	"fmt"
	"strings"

	"github.com/retescope/retescope/engine/internal/convert"
	"github.com/retescope/retescope/engine/internal/program"
)

// Convert translates the program, which must be in the .rete notation, to the language
// "clips" or "ops5". The warnings, in the form of Warnings, say where the translation
// departs from the program. What the language cannot express is an *Error.
func (e *Engine) Convert(language string) (text string, warnings []string, err error) {
	target, known := map[string]program.Language{"clips": program.CLIPS, "ops5": program.OPS5}[strings.ToLower(language)]
	if !known {
		return "", nil, fmt.Errorf("cannot convert to %q; choose clips or ops5", language)
	}
	if e.program.Language != program.Rete {
		return "", nil, &Error{"only a program in the .rete notation can be converted, and this one is in " + strings.ToUpper(e.program.Language.String())}
	}
	text, diagnostics := convert.Convert(e.program, target)
	if diagnostics.Failed() {
		return "", nil, newError(e.program.Sources, diagnostics...)
	}
	for _, d := range diagnostics {
		warnings = append(warnings, e.program.Sources.Format(d))
	}
	return text, warnings, nil
}
