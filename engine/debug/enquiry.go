package debug

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/retescope/retescope/engine/debug/internal/fit"
	"github.com/retescope/retescope/engine/debug/internal/probe"
	"github.com/retescope/retescope/engine/debug/internal/replay"
	"github.com/retescope/retescope/engine/debug/internal/supply"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/trace"
)

// A notebook keeps what has been worked out from the text of a session's program.
type notebook struct {
	view     *view
	loads    int
	warnings func() []Problem

	atlas  *atlas
	supply func() *supply.Index
}

// notes returns the notebook of the present view. It needs the lock.
func (s *Session) notes() *notebook {
	v, n := s.view, &s.notebook
	if n.view != v || n.loads != len(v.Loads) {
		*n = notebook{view: v, loads: len(v.Loads), warnings: sync.OnceValue(s.linter(v))}
	}
	if a := v.atlas(); n.atlas != a {
		items := slices.DeleteFunc(slices.Clone(v.Machine.Program.Items), func(item program.Item) bool {
			_, isRule := item.(*program.Rule)
			return isRule
		})
		for _, r := range a.rules {
			items = append(items, r.Def)
		}
		n.atlas, n.supply = a, sync.OnceValue(func() *supply.Index { return supply.New(items) })
	}
	return n
}

// An enquiry answers questions about one cursor position. It works under the view's
// lock, but lets others in during long work, so it reads the state before that.
type enquiry struct {
	*view
	ctx     context.Context
	at      trace.Step
	net     *atlas
	supply  func() *supply.Index
	present replay.Steps // the facts
	probe   *probe.Probe

	// These are made when they are first needed.
	byName   map[string][]*memory.Fact
	openings replay.Steps // the resets and the commands
}

func (v *view) newEnquiry(ctx context.Context, index func() *supply.Index) *enquiry {
	e := &enquiry{view: v, ctx: ctx, at: v.cursor(), net: v.atlas(), supply: index}
	e.present = v.contents(shelf{trace.Assert, trace.RootNode}, math.MaxInt)
	e.probe = probe.New().Begin(func(global string) value.Value { return e.global(global, e.at) })
	return e
}

// enquire answers a question about the cursor's position.
func (s *Session) enquire(ctx context.Context, answer func(*enquiry) (Explanation, error)) (Explanation, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.view == nil {
		return Explanation{}, errNoProgram
	}
	x, err := answer(s.view.newEnquiry(ctx, s.notes().supply))
	return x, errors.Join(ctx.Err(), err)
}

// lazily gives an explanation parts that are worked out when they are asked for.
func (e *enquiry) lazily(x Explanation, parts func(*enquiry) []Explanation) Explanation {
	x.parts = func(ctx context.Context) ([]Explanation, error) {
		e.mu.Lock()
		defer e.mu.Unlock()
		now := e
		if e.ctx != ctx || e.cursor() != e.at {
			now = e.newEnquiry(ctx, e.supply)
		}
		return parts(now), ctx.Err()
	}
	return x
}

// proceed lets others have the lock, and reports whether the answer is still wanted.
func (e *enquiry) proceed() bool {
	e.mu.Unlock()
	defer e.mu.Lock()
	return e.ctx.Err() == nil
}

// patient is proceed for the nth turn of a loop that does little in each.
func (e *enquiry) patient(n int) bool { return (n+1)%(16*batch) != 0 || e.proceed() }

func (e *enquiry) global(fullName string, at trace.Step) (current value.Value) {
	if bind := e.Binds(fullName).Latest(at); bind != 0 {
		_, current = e.Bind(bind)
	}
	return current
}

// named returns the facts whose type has a name, in whichever module and with however many fields.
func (e *enquiry) named(name string) []*memory.Fact {
	if e.byName == nil {
		byName := map[string][]*memory.Fact{}
		for i := 0; i < len(e.present) && e.patient(i); i++ {
			f := e.Fact(e.present[i])
			byName[f.Type.Name] = append(byName[f.Type.Name], f)
		}
		e.byName = byName
	}
	return e.byName[name]
}

// ofType returns a test for the facts of a template.
func ofType(t *program.Template) func(*memory.Fact) bool {
	shape, same := memory.Shape(t), map[*memory.Type]bool{}
	return func(f *memory.Fact) bool {
		is, known := same[f.Type]
		if !known {
			is = memory.Shape(f.Type.Template) == shape
			same[f.Type] = is
		}
		return is
	}
}

func (e *enquiry) factsOf(t *program.Template) []*memory.Fact {
	is := ofType(t)
	return slices.DeleteFunc(slices.Clone(e.named(t.Name)), func(f *memory.Fact) bool { return !is(f) })
}

func (e *enquiry) world() fit.World {
	return fit.World{Facts: e.factsOf, Value: e.probe.Value, Proceed: e.proceed}
}

// latestFact returns the newest fact up to a step that passes a test, or nil. It tries at most limit.
func (e *enquiry) latestFact(upTo trace.Step, limit int, wanted func(*memory.Fact) bool) *memory.Fact {
	ever := e.Opened(trace.Assert, trace.RootNode).Before(upTo)
	for n := 0; n < min(limit, len(ever)) && e.patient(n); n++ {
		if f := e.Fact(ever[len(ever)-1-n]); wanted(f) {
			return f
		}
	}
	return nil
}

// endOf returns the step, up to a last one, that ended what another began, or 0.
func (e *enquiry) endOf(begun, last trace.Step) trace.Step {
	ends := func(step trace.Step) bool {
		event := e.Log.At(step)
		return event.A == uint32(begun) && (minus(event.Kind) || event.Kind == trace.Fire)
	}
	if e.Log.At(begun).Kind == trace.Assert {
		changes := e.Changes.Before(last)
		for i := changes.UpTo(begun); i < len(changes) && e.patient(i); i++ {
			if ends(changes[i]) {
				return changes[i]
			}
		}
		return 0
	}
	for step := begun + 1; step <= last && e.patient(int(step)); step++ {
		if ends(step) {
			return step
		}
	}
	return 0
}

// EndOf returns the step that removed the fact or the token which a step made, or that
// fired or withdrew the activation. It may lie beyond the cursor, and is 0 if the run has no such step so far.
func (s *Session) EndOf(ctx context.Context, made trace.Step) (end trace.Step, err error) {
	_, err = s.enquire(ctx, func(e *enquiry) (Explanation, error) {
		if made != 0 {
			end = e.endOf(made, e.Len)
		}
		return Explanation{}, nil
	})
	return end, err
}
