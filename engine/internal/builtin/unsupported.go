package builtin

import (
	"strings"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
)

// omissions are the commands of CLIPS that have no meaning here, with what to do instead.
// Those that only tune or measure CLIPS are skipped with a warning, and the others fail.
var omissions = []struct {
	names, advice string
	harmless      bool
}{
	{"set-break remove-break show-breaks", "step through the run in the window instead", true},
	{
		"profile profile-info profile-reset set-profile-percent-threshold get-profile-percent-threshold join-activity join-activity-reset",
		"use run --stats instead", true,
	},
	{
		"conserve-mem release-mem mem-used mem-requests options set-beta-memory-resizing get-beta-memory-resizing",
		"it concerns the inner workings of CLIPS", true,
	},
	{"set-incremental-reset", "a new rule always matches the facts that are there", true},
	{"save bsave bload constructs-to-c", "keep the program in its source files", false},
	{"fetch toss print-region get-region", "read the file with open and readline instead", false},
}

func (s *session) unsupported() (functions []*eval.Builtin) {
	for _, omission := range omissions {
		for name := range strings.FieldsSeq(omission.names) {
			warned := false
			functions = append(functions, define(name, takes(0, many), func(c *eval.Context, _ []value.Value) value.Value {
				if !omission.harmless {
					c.Failf("%s is not supported; %s", name, omission.advice)
				}
				if !warned {
					s.warn(source.Diagnostic{Span: c.At(), Message: name + " does nothing here; " + omission.advice})
					warned = true
				}
				return value.False
			}))
		}
	}
	return functions
}
