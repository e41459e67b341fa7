package convert

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/lang"
	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/setup"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
)

// The bounds of a trial run, which count work and not time so that a conversion always gives the same.
const (
	trialCycles = 100_000
	trialTokens = 1_000_000
	trialPolls  = 10_000
	trialBytes  = 64 << 20 // of long integers and terms
	// servicesPerCycle is how many more firings a converted program may need.
	servicesPerCycle = 10
)

var errTooLong = errors.New("the trial is over")

// A trial is what a run came to.
type trial struct {
	fired    []*program.Rule
	facts    []*memory.Fact
	finished bool
	failure  *eval.Error
	// overflow is the first fact with an integer beyond 64 bits, and culprit the rule that added it.
	overflow *memory.Fact
	culprit  *program.Rule
}

func try(p *program.Program, cycles int) (t trial) {
	options, polls := setup.Options{MaxTokens: trialTokens}.Running(lang.Options{}), 0
	options.Poll = func() error {
		if polls++; polls > trialPolls {
			return errTooLong
		}
		return nil
	}
	m := machine.New(p, options)
	_, err := m.Start()
	for bytes := 0; err == nil && !t.finished && len(t.fired) < cycles && bytes < trialBytes; {
		next, before := m.Module(program.Main).Agenda.Top(), m.Store.LastNumber()
		if t.finished = next == nil; t.finished {
			break
		}
		rule := next.Rule().Def
		t.fired = append(t.fired, rule)
		_, err = m.Resume(1)
		for id := before + 1; id <= m.Store.LastNumber(); id++ {
			if f := m.Store.Fact(id); f != nil {
				size, big := measure(f.Slots)
				if bytes += size; big && t.overflow == nil {
					t.overflow, t.culprit = f, rule
				}
			}
		}
	}
	if failure, ok := errors.AsType[*eval.Error](err); ok && failure.Cause == nil {
		t.failure = failure
	}
	t.facts = slices.Collect(m.Store.All())
	return t
}

// measure returns about how many bytes some values take to write, and whether there is a long integer among them.
func measure(values []value.Value) (size int, big bool) {
	for _, v := range values {
		inner, innerBig := measure(v.Items())
		size, big = size+inner+16, big || innerBig
		if v.Kind() == value.KindBig {
			size, big = size+v.BigInt().BitLen(), true
		}
	}
	return size, big
}

// confirm runs the subject and its translation, warns if they end differently, and returns the best translation.
func (s *subject) confirm(w writer, target program.Language, text string) string {
	original := try(s.Program, trialCycles)
	sensitive := slices.IndexFunc(s.rules, orderMatters)
	switch {
	case original.overflow != nil && target == program.CLIPS:
		s.warnf(original.culprit.Span, "%s makes integers beyond the 64 bits that CLIPS has, so its results there are wrong from %s on",
			original.culprit.Name, value.Term(original.overflow.Type.Name, original.overflow.Slots).Brief())
		return text
	case original.failure != nil:
		s.warnf(original.failure.Span, "the two programs could not be compared, since this one stops with an error: %s", original.failure.Message)
		return text
	case !original.finished:
		at := source.Span{}
		if sensitive >= 0 {
			at = s.rules[sensitive].Span
		}
		s.warnf(at, "the two programs could not be compared, since this one had not ended after %d firings; "+
			"the order of firings may differ, and with it the result", len(original.fired))
		return text
	}
	converted := s.tryText(target, text, original)
	if s.problems.Failed() || agree(w, original, converted) {
		return text
	}
	// Ties between rules go by where they stand, which in CLIPS often means the other way round.
	reversed := slices.Clone(s.rules)
	slices.Reverse(reversed)
	parting := s.parting(original, converted, s.rules[max(sensitive, 0):])
	if other := w.write(reversed); agree(w, original, s.tryText(target, other, original)) {
		return other
	}
	if converted.failure != nil {
		s.warnf(parting.Span, "the converted program stops with an error: %s", converted.failure.Message)
	} else {
		s.warnf(parting.Span, "the converted program ends with other facts: the result depends on the order of firings, "+
			"and %s departs from that of strategy %s at %s", strings.ToUpper(target.String()), s.Strategy, parting.Name)
	}
	return text
}

func (s *subject) tryText(target program.Language, text string, original trial) trial {
	name := map[program.Language]string{program.CLIPS: "converted.clp", program.OPS5: "converted.ops"}[target]
	p, diagnostics := lang.Load([]string{name}, lang.Options{
		ReadFile: func(string, int64) ([]byte, error) { return []byte(text), nil },
	})
	if diagnostics.Failed() {
		s.refusef(source.Span{}, "%s cannot be converted, since the result would not load: %s",
			s.Files[0].Name, &machine.SyntaxError{Diagnostics: diagnostics})
		return trial{}
	}
	return try(p, trialCycles+servicesPerCycle*len(original.fired))
}

// orderMatters reports whether a rule can undo or prevent what another does.
func orderMatters(rule *program.Rule) bool {
	removes := func(e program.Expr) bool { _, ok := e.(*program.Remove); return ok }
	return slices.ContainsFunc(rule.Actions, removes) || slices.ContainsFunc(rule.Branches, func(b *program.Branch) bool {
		return slices.ContainsFunc(b.Conditions, func(c *program.Condition) bool { return c.Quantifier == program.None })
	})
}

// parting returns the rule at which two runs first differ or, if that does not show, the first of some suspects.
func (s *subject) parting(original, converted trial, suspects []*program.Rule) *program.Rule {
	fired := original.fired
	for _, rule := range converted.fired {
		switch origin := s.origins[rule.Name]; {
		case origin == nil:
		case len(fired) > 0 && fired[0] == origin:
			fired = fired[1:]
		case len(fired) > 0:
			return fired[0]
		default:
			return origin
		}
	}
	if len(suspects) == 0 {
		return &program.Rule{Definition: program.Definition{Name: "its rules"}}
	}
	return suspects[0]
}

func agree(w writer, original, converted trial) bool {
	type key struct {
		name string
		hash uint64
	}
	want, got := map[key]int{}, map[key]int{}
	for _, f := range original.facts {
		name, fields := w.image(f.Type.Template, f.Slots)
		want[key{name, value.HashAll(fields)}]++
	}
	for _, f := range converted.facts {
		if f.Type.Notation != program.Slotted { // the initial-fact
			got[key{f.Type.Name, value.HashAll(w.content(f))}]++
		}
	}
	return converted.finished && maps.Equal(want, got)
}
