// Package clips is the front end for the language of CLIPS 6.30.
package clips

import (
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
)

// Parse reads files, in order, as one program. It reads the files that they load with opener.
func Parse(opener *source.Opener, files []*source.File, _ int) (*program.Program, source.Diagnostics) {
	var diagnostics source.Diagnostics
	diagnostics.Errorf(source.Span{}, "CLIPS files cannot be read yet")
	return &program.Program{Language: program.CLIPS, Sources: opener.Set, Files: files}, diagnostics
}
