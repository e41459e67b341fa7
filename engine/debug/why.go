package debug

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/retescope/retescope/engine/debug/internal/fit"
	"github.com/retescope/retescope/engine/debug/internal/replay"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/trace"
)

// WhyAsserted says why the fact that a step asserts is there at the cursor, or gone.
// Its parts lead down to the initial facts and the user's answers.
func (s *Session) WhyAsserted(ctx context.Context, step trace.Step) (Explanation, error) {
	return s.enquire(ctx, func(e *enquiry) (Explanation, error) {
		if step > e.Len || e.Log.At(step).Kind != trace.Assert {
			return Explanation{}, fmt.Errorf("step %d asserts no fact", step)
		}
		return e.why(e.Fact(step)), nil
	})
}

var factNumeral = regexp.MustCompile(`^(?i:f-)?(\d+)$`)

// Why is WhyAsserted for a fact that is given as "f-3", as "3" or in the program's notation,
// where slots may be left out. If there has been no such fact, it says what could assert one.
func (s *Session) Why(ctx context.Context, fact string) (Explanation, error) {
	fact = strings.TrimSpace(fact)
	if numeral := factNumeral.FindStringSubmatch(fact); numeral != nil {
		return s.enquire(ctx, func(e *enquiry) (Explanation, error) {
			id, err := strconv.Atoi(numeral[1])
			if f := e.sought(func(f *memory.Fact) bool { return err == nil && f.ID == id }); f != nil {
				return e.why(f), nil
			}
			return Explanation{}, fmt.Errorf("there has been no fact f-%s so far", numeral[1])
		})
	}
	readings, unreadable := s.readFact(fact)
	return s.enquire(ctx, func(e *enquiry) (Explanation, error) {
		if f := e.sought(func(f *memory.Fact) bool { return strings.Contains(fact, f.Type.Name) && f.String() == fact }); f != nil {
			return e.why(f), nil
		} else if unreadable != nil {
			return Explanation{}, unreadable
		}
		// Each module may have a type of this name, and the one that the program uses is meant.
		reading := readings[max(0, slices.IndexFunc(readings, func(a *program.Assert) bool { return len(e.supply().Stock(a.Template).Asserts) > 0 }))]
		p, err := e.patternFor(reading)
		if err != nil {
			return Explanation{}, err
		}
		is, finder := ofType(p.Template), fit.New(e.world())
		if f := e.sought(func(f *memory.Fact) bool { return is(f) && finder.Fits(p, f) }); f != nil {
			return e.why(f), nil
		}
		text, causes := e.wordLack(e.lack(p, nil))
		x := say(e.outlook() + code(fact) + " has never been in working memory. " + strings.TrimPrefix(text, "No fact fits. ")).with(causes...)
		x.Status = "missing"
		return x, nil
	})
}

// sought returns a fact that passes a test: one that is present if there is any, and else the latest that was.
func (e *enquiry) sought(wanted func(*memory.Fact) bool) *memory.Fact {
	for i := 0; i < len(e.present) && e.patient(i); i++ {
		if f := e.Fact(e.present[i]); wanted(f) {
			return f
		}
	}
	return e.latestFact(e.at, math.MaxInt, wanted)
}

// readFact reads a fact in each module where that can be done. Reading may define
// a type, so it takes a copy of the program and not the one that runs.
func (s *Session) readFact(text string) (readings []*program.Assert, err error) {
	load := read(s, s.loader)
	if load == nil {
		return nil, errNoProgram
	}
	p := load()
	if p.Reader == nil {
		return nil, errNoProgram
	}
	modules := []string{program.Main}
	for _, item := range p.Items {
		if m, ok := item.(*program.Module); ok && !slices.Contains(modules, m.Name) {
			modules = append(modules, m.Name)
		}
	}
	for _, module := range modules {
		facts, diagnostics := p.Reader.Facts(text, module, source.Span{})
		if len(facts) == 1 {
			readings = append(readings, facts[0])
		} else if diagnostics.Failed() && err == nil {
			err = fmt.Errorf("cannot read the fact %s: %s", text, diagnostics[0].Message)
		}
	}
	if len(readings) > 0 {
		return readings, nil
	} else if err == nil {
		err = errors.New("name one fact, by its number or in the program's notation")
	}
	return nil, err
}

// loader returns a function that reads a view's latest files again. It needs the lock, which the function does not.
func (s *Session) loader(v *view) func() *program.Program {
	config, paths, files := s.config, v.Script.Paths, replay.Files{}
	maps.Copy(files, v.Script.Latest())
	return func() *program.Program {
		p, _ := config.Check(paths, files) // they have been loaded before
		return p
	}
}

// patternFor returns the pattern that asks for what an assertion gives.
func (e *enquiry) patternFor(a *program.Assert) (*program.Pattern, error) {
	p := &program.Pattern{Template: a.Template}
	for _, slot := range a.Slots {
		var values []value.Value
		for _, x := range slot.Values {
			v, ok := e.probe.Value(x, nil)
			if !ok {
				return nil, errors.New("the fact has a field that cannot be worked out; write its value")
			}
			values = value.Splice(values, v)
		}
		p.Slots = append(p.Slots, literalSlot(slot.Slot, values))
	}
	return p, nil
}

func literalSlot(slot int, values []value.Value) program.SlotPattern {
	p := program.SlotPattern{Slot: slot}
	for _, v := range values {
		p.Fields = append(p.Fields, program.Field{Constraints: []program.Constraint{{Kind: program.Equals, Expr: &program.Const{Value: v}}}})
	}
	return p
}

func (e *enquiry) why(f *memory.Fact) Explanation {
	status, text := "present", factLink(f)+" is in working memory. It "+e.provenance(f)+"."
	if f.Step > e.at {
		status, text = "missing", factLink(f)+" is not in working memory yet. Later in the run it "+e.provenance(f)+"."
	} else if !e.present.Has(f.Step) {
		status, text = "gone", factLink(f)+" is gone: it "+e.removal(f)+". It "+e.provenance(f)+"."
	}
	x := e.derivation(f, "")
	x.Text, x.Status = sentence(text), status
	return x
}
