package notation

import (
	"fmt"
	"slices"

	"github.com/retescope/retescope/engine/internal/source"
)

// maxMessages is where a file that is no rule file at all stops being read.
const maxMessages = 100

// A report collects diagnostics. A rule is lowered once for each of its
// alternatives, so it drops those that it has seen.
type report struct {
	list   source.Diagnostics
	errors int
}

func (r *report) full() bool { return r.errors >= maxMessages }

func (r *report) errorf(at source.Span, format string, args ...any) {
	if !r.full() && r.add(source.Error, at, format, args) {
		if r.errors++; r.full() {
			r.add(source.Note, at, "reading stops here, after %d errors", []any{maxMessages})
		}
	}
}

func (r *report) warnf(at source.Span, format string, args ...any) {
	if len(r.list)-r.errors < maxMessages {
		r.add(source.Warning, at, format, args)
	}
}

func (r *report) add(severity source.Severity, at source.Span, format string, args []any) bool {
	d := source.Diagnostic{Severity: severity, Span: at, Message: fmt.Sprintf(format, args...)}
	if slices.Contains(r.list, d) {
		return false
	}
	r.list = append(r.list, d)
	return true
}
