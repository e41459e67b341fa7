// Package clips is the front end for the language of CLIPS 6.30.
//
// Like CLIPS, it takes one form at a time, and a name means what the forms before
// have made it. A form with an error is lowered as far as it goes and still
// defines its name, so that one mistake gives one message.
package clips

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/internal/lang/sexp"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
)

type node = sexp.Node

// Parse reads files, in order, as one program. It reads the files that they load with opener.
func Parse(opener *source.Opener, files []*source.File, maxNesting int) (*program.Program, source.Diagnostics) {
	shared := &settings{opener: opener, maxNesting: maxNesting, atoms: map[atomKey]value.Value{}}
	p := &parser{settings: shared, scope: newScope()}
	p.module = p.scope.modules[program.Main]
	p.items = p.scope.predefined()
	for _, f := range files {
		if f.Path != "" {
			shared.folders = append(shared.folders, filepath.Dir(f.Path))
		}
	}
	for _, f := range files {
		how := mixed
		if strings.EqualFold(filepath.Ext(f.Name), ".bat") {
			how = script
		}
		p.read(f, how)
	}
	p.checkLateGlobals()
	return &program.Program{
		Language: program.CLIPS, Sources: opener.Set, Files: p.files, Items: p.items,
		Strategy: program.Depth, Reader: p.reader(),
	}, p.diagnostics
}

// settings are what all the parsers of one program share.
type settings struct {
	opener     *source.Opener
	maxNesting int
	folders    []string // those that files may be loaded from
	atoms      map[atomKey]value.Value
	interner   value.Interner
}

type atomKey struct {
	kind sexp.Kind
	text string
}

// A mode says what becomes of the forms of a file that are not constructs.
type mode uint8

const (
	typed       mode = iota // at the console: all are evaluated
	script                  // a batch file: calls are commands
	mixed                   // a rule file: sound calls are commands, the rest is skipped
	definitions             // a file under load: all are skipped, as CLIPS does
)

// A parser lowers files, or one text that turned up at run time.
type parser struct {
	*settings
	scope   *scope
	module  *module // the current one
	focused bool    // a focus command has made it so

	file  *source.File
	fixed source.Span // the place of everything, if there is no file
	body  body
	check branchCheck // kept for its memory
	uses  []*entry    // the templates that the present form refers to

	items       []program.Item
	files       []*source.File
	reading     []*source.File // the files in progress, outermost first
	loads       loads
	lateGlobals []lateGlobal
	diagnostics source.Diagnostics
	quiet       bool // the present form is known to be damaged
	stopped     bool
	keepScope   bool // the commands may never run, as when a rule loads a file
}

// maxDiagnostics bounds the errors, and the warnings, of one pass.
const maxDiagnostics = 100

func (p *parser) report(severity source.Severity, at source.Span, message string) {
	if p.quiet || p.stopped || severity != source.Error && len(p.diagnostics) >= maxDiagnostics {
		return
	}
	d := source.Diagnostic{Severity: severity, Span: at, Message: message}
	if slices.Contains(p.diagnostics, d) {
		return
	}
	p.diagnostics = append(p.diagnostics, d)
}

func (p *parser) errorAt(at source.Span, format string, args ...any) {
	if len(p.diagnostics) < 3*maxDiagnostics {
		p.report(source.Error, at, fmt.Sprintf(format, args...))
	}
}

func (p *parser) errorf(n *node, format string, args ...any) { p.errorAt(p.span(n), format, args...) }

func (p *parser) warnf(n *node, format string, args ...any) {
	p.report(source.Warning, p.span(n), fmt.Sprintf(format, args...))
}

// failedSince reports whether an error came after the first mark diagnostics.
func (p *parser) failedSince(mark int) bool {
	recent := p.diagnostics[mark:]
	return recent.Failed()
}

func (p *parser) between(start, end int32) source.Span {
	if p.file == nil {
		return p.fixed
	}
	return source.Span{File: p.file.ID, Start: start, End: end}
}

func (p *parser) span(n *node) source.Span { return p.between(n.Start, n.End) }
func (p *parser) at(n *node) program.At    { return program.At{Span: p.span(n)} }

// forms returns a reader of text that reports to p.
func (p *parser) forms(text string) *sexp.Reader {
	r := &sexp.Reader{MaxNesting: p.maxNesting, Starts: isConstruct}
	r.Report = func(severity source.Severity, start, end int32, message string) {
		p.report(severity, p.between(start, end), message)
	}
	r.Reset(text)
	return r
}

// A stretch is the forms between two constructs.
type stretch struct {
	items   int  // the number of items before it
	astray  bool // it has had a warning of stray text
	inset   bool // all its commands start to the right of the margin
	follows string
}

func (p *parser) read(f *source.File, how mode) {
	outer, items, start := p.file, len(p.items), len(p.diagnostics)
	p.file, p.reading = f, append(p.reading, f)
	defer func() { p.file, p.reading = outer, p.reading[:len(p.reading)-1] }()
	if !slices.Contains(p.files, f) {
		p.files = append(p.files, f)
	}
	forms, gap, skipped := p.forms(f.Text), stretch{items: items}, false
	for !p.stopped {
		mark := len(p.diagnostics)
		form, whole := forms.Next()
		if form.Kind == sexp.End {
			break
		}
		p.body.reset()
		p.uses = nil
		if p.construct(&form, whole) {
			gap = stretch{items: len(p.items), inset: true, follows: title(&form)}
		} else if !p.other(&form, whole, how, mark, &gap) {
			skipped = true
		}
		slices.SortStableFunc(p.diagnostics[mark:], byPlace(f))
		p.stopIfHopeless()
	}
	if skipped && how == mixed && len(p.items) == items && !p.failedSince(start) {
		p.errorAt(source.Span{}, "%s holds no CLIPS construct or command", f.Name)
	}
}

// byPlace orders the diagnostics of one file, and leaves those of others as they are.
func byPlace(f *source.File) func(a, b source.Diagnostic) int {
	return func(a, b source.Diagnostic) int {
		if a.Span.File != f.ID || b.Span.File != f.ID {
			return 0
		}
		return cmp.Compare(a.Span.Start, b.Span.Start)
	}
}

func (p *parser) stopIfHopeless() {
	if len(p.diagnostics) >= 2*maxDiagnostics {
		p.report(source.Error, source.Span{}, "too many errors; the rest was not read")
		p.stopped = true
	}
}

// title returns "defrule name" for a construct.
func title(form *node) string {
	if len(form.Items) > 1 && form.Items[1].Kind == sexp.Symbol {
		return form.Head() + " " + form.Items[1].Text
	}
	return form.Head()
}

// other deals with a form that is no construct, and reports whether it became a command.
// The diagnostics from mark on are about it.
func (p *parser) other(form *node, whole bool, how mode, mark int, gap *stretch) bool {
	switch head := form.Head(); {
	case !whole:
		if how >= mixed && (gap.astray || form.Kind != sexp.List || head != "" && !p.isFunction(head)) {
			p.demote(mark)
		}
	case how >= mixed && !p.isFunction(head) && meantConstruct(head) != "":
		p.warnf(&form.Items[0], "there is no construct %s, so this is skipped; did you mean %s?", head, meantConstruct(head))
	case form.Kind == sexp.Close:
		p.extraParenthesis(form, how, gap)
	case how != typed && form.Kind != sexp.List && (how != script || form.Kind.IsConstant()):
		if !gap.astray {
			p.warnf(form, "this text is outside any construct, and is skipped; a comment starts with ;")
		}
		gap.astray = true
	case how == definitions:
		p.warnf(form, "load reads only constructs, so this is skipped; batch runs commands too")
	default:
		gap.inset = gap.inset && form.Start > 0 && p.file.Text[form.Start-1] != '\n'
		return p.command(form, how)
	}
	return false
}

// extraParenthesis warns of a ")" that closes nothing. If a rule was closed too early,
// its last actions look like commands, which CLIPS's load would not run either.
func (p *parser) extraParenthesis(form *node, how mode, gap *stretch) {
	switch {
	case how == typed:
		p.errorf(form, "this ) closes nothing")
	case how == mixed && gap.inset && len(p.items) > gap.items && onlyCommands(p.items[gap.items:]):
		p.items = p.items[:gap.items]
		p.warnf(form, "this ) closes nothing: an extra ) has cut %s short, and what comes between is skipped", gap.follows)
	case !gap.astray:
		p.warnf(form, "this ) closes nothing, and is skipped")
	}
}

func onlyCommands(items []program.Item) bool {
	return !slices.ContainsFunc(items, func(item program.Item) bool {
		_, ok := item.(*program.Command)
		return !ok
	})
}

// demote turns the errors from mark on into one warning, for a form that is skipped.
func (p *parser) demote(mark int) {
	recent := slices.Clone(p.diagnostics[mark:])
	p.diagnostics = p.diagnostics[:mark]
	for _, d := range recent {
		if d.Severity == source.Error {
			p.report(source.Warning, d.Span, "skipped, since it is outside any construct and no sound command: "+d.Message)
			return
		}
		p.report(d.Severity, d.Span, d.Message)
	}
}
