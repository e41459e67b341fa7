package match_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/retescope/retescope/engine/internal/generate"
	"github.com/retescope/retescope/engine/internal/match/naive"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/trace"
)

// maxTokens ends a case that has grown too large for the naive matcher to be quick.
const maxTokens = 1500

func forEachLanguage(t *testing.T, property func(*rapid.T, generate.Program)) {
	for _, language := range []*generate.Language{generate.Rete, generate.CLIPS} {
		t.Run(language.Extension[1:], rapid.MakeCheck(func(t *rapid.T) {
			p := language.Program(t)
			t.Logf("program:\n%s", p)
			property(t, p)
		}))
	}
}

func startDrawn(t *rapid.T, p generate.Program, log *trace.Log) *run {
	return start(t, "drawn"+p.Extension, p.String(), log)
}

func (r *run) small() bool { return r.Matcher.Stats().Tokens < maxTokens }

// A change is something that can be done to any run of one program.
type change func(*run)

// drawChange draws an assertion, a retraction or a firing.
func drawChange(t *rapid.T, p generate.Program, r *run) change {
	switch facts, kind := r.facts(), rapid.IntRange(0, 2).Draw(t, "change"); {
	case kind == 1 && len(facts) > 0:
		id := rapid.SampledFrom(facts).Draw(t, "retract").ID
		return func(r *run) { r.retract(id) }
	case kind == 2:
		return func(r *run) { r.fire(1) }
	default:
		fact := p.Fact(t)
		return func(r *run) { r.assert(fact) }
	}
}

// drawEdit draws an addition, a replacement or a removal of a rule, and applies it to p.
func drawEdit(t *rapid.T, p *generate.Program, name string) change {
	i := rapid.IntRange(0, len(p.Rules)).Draw(t, "place")
	p.Rules = slices.Clone(p.Rules)
	switch kind := rapid.IntRange(0, 3).Draw(t, "edit"); {
	case kind == 0:
		rule := p.Rule(t, name)
		p.Rules = append(p.Rules, rule)
		return func(r *run) { r.exec(rule) }
	case kind == 1 || i == len(p.Rules):
		p.Rules = slices.Insert(p.Rules, i, p.Rule(t, name))
	case kind == 2:
		p.Rules = slices.Delete(p.Rules, i, i+1)
	default:
		p.Rules[i] = p.Rule(t, generate.RuleName(p.Rules[i]))
	}
	text := p.String()
	t.Logf("edited to:\n%s", text)
	return func(r *run) { r.reload(text) }
}

// drawHistory applies drawn changes, and with edits set changes of the rules too, to
// runs of one program. It calls check at the start and after each.
func drawHistory(t *rapid.T, p generate.Program, edits bool, check func(edited bool), runs ...*run) {
	steps, edited := rapid.IntRange(5, 25).Draw(t, "steps"), false
	for i := 0; runs[0].small(); i++ {
		if check(edited); i == steps {
			return
		}
		var do change
		if edited = edits && rapid.IntRange(0, 3).Draw(t, "rules") == 3; edited {
			do = drawEdit(t, &p, fmt.Sprint("new", i))
		} else {
			do = drawChange(t, p, runs[0])
		}
		for _, r := range runs {
			do(r)
		}
	}
}

// betweenChanges moves a state to the end of its log, and stops wherever the
// matcher was at rest: before each change to working memory, and at the end.
func betweenChanges(log *trace.Log, state *trace.State, visit func()) {
	for step := state.Cursor() + 1; step <= log.Len(); step++ {
		if kind := log.At(step).Kind; kind == trace.Assert || kind == trace.Retract {
			state.Seek(step - 1)
			visit()
		}
	}
	state.Seek(log.Len())
	visit()
}

// The matcher takes other paths when it records, so both kinds of run are checked.
func TestEveryMemoryEqualsTheNaiveMatchers(t *testing.T) {
	forEachLanguage(t, func(t *rapid.T, p generate.Program) {
		log := new(trace.Log)
		plain, recorded, state := startDrawn(t, p, nil), startDrawn(t, p, log), trace.NewState(log)
		drawHistory(t, p, true, func(edited bool) {
			plain.checkLive()
			recorded.checkLive()
			if edited {
				state.Seek(log.Len())
			}
			var last *oracle
			betweenChanges(log, state, func() { last = recorded.checkRecorded(state) })
			same(t, keys(last.naive.Facts, (*memory.Fact).String), recorded.factTexts(), "recorded facts")
			same(t, last.waiting(), recorded.waiting(), "recorded agenda")
			same(t, recorded.agenda(), plain.agenda(), "agenda with and without recording")
		}, plain, recorded)
	})
}

// An activation waits from when the naive matcher first finds it until it fires or is no longer found.
func TestRefraction(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, log := generate.Rete.Program(t), new(trace.Log)
		t.Logf("program:\n%s", p)
		r, state := startDrawn(t, p, log), trace.NewState(log)
		if r.nestsNegations() {
			t.Skip("there a token may be taken back and sent again within one change, which renews its activation")
		}
		fired, seen := map[string]bool{}, trace.Step(0)
		drawHistory(t, p, false, func(bool) {
			betweenChanges(log, state, func() {
				o := r.checkRecorded(state)
				for ; seen < state.Cursor(); seen++ {
					if e := log.At(seen + 1); e.Kind == trace.Fire {
						fired[waitingKey(r.Network.Nodes[e.Node].Join, o.decoder.Token(seen+1))] = true
					}
				}
				set := r.conflictSet(o.naive)
				maps.DeleteFunc(fired, func(key string, _ bool) bool { return !slices.Contains(set, key) })
				want := slices.DeleteFunc(set, func(key string) bool { return fired[key] })
				same(t, o.waiting(), want, "waiting at step %d", state.Cursor())
			})
		}, r)
	})
}

func (r *run) nestsNegations() bool {
	quantified := func(c *program.Condition) bool { return c.Quantifier != program.Each }
	for rule := range r.Rules.All() {
		for _, b := range rule.Def.Branches {
			if slices.ContainsFunc(b.Conditions, func(c *program.Condition) bool { return slices.ContainsFunc(c.Group, quantified) }) {
				return true
			}
		}
	}
	return false
}

func TestSteppingBackRestoresEachState(t *testing.T) {
	forEachLanguage(t, func(t *rapid.T, p generate.Program) {
		log := new(trace.Log)
		r := startDrawn(t, p, log)
		drawHistory(t, p, true, func(bool) {}, r)
		state := trace.NewState(log)
		end := min(log.Len(), 1500)
		snapshot := func() string {
			text := make([]byte, end+1)
			for step := range end + 1 {
				if text[step] = '.'; state.IsOpen(step) {
					text[step] = 'o'
				}
			}
			for _, node := range r.Network.Nodes[1:] {
				c := state.Counts(node.ID)
				if min(c.Held, c.Right, c.Waiting, c.Fired) < 0 {
					t.Fatalf("node %d counts %+v at step %d", node.ID, c, state.Cursor())
				}
				text = fmt.Append(text, c)
			}
			return string(text)
		}
		var before []string
		for step := range end + 1 {
			state.Seek(step)
			before = append(before, snapshot())
		}
		visit := func(step int) {
			if state.Seek(trace.Step(step)); snapshot() != before[step] {
				t.Fatalf("step %d:\n got %s\nwant %s", step, snapshot(), before[step])
			}
		}
		state.Seek(log.Len())
		for step := range slices.Backward(before) {
			visit(step)
		}
		for _, step := range rapid.SliceOfN(rapid.IntRange(0, int(end)), 5, 5).Draw(t, "jumps") {
			visit(step)
		}
	})
}

func TestEditingRulesOverFactsEqualsLoadingThemFirst(t *testing.T) {
	forEachLanguage(t, func(t *rapid.T, p generate.Program) {
		edited := startDrawn(t, p, new(trace.Log))
		for i := range rapid.IntRange(1, 5).Draw(t, "edits") {
			drawEdit(t, &p, fmt.Sprint("new", i))(edited)
		}
		fresh := startDrawn(t, p, nil)
		same(t, edited.waiting(), fresh.waiting(), "agenda")
		if got, want := edited.Matcher.Stats().Tokens, fresh.Matcher.Stats().Tokens; got != want {
			t.Fatalf("%d tokens are held, but %d after a fresh start", got, want)
		}
		same(t, edited.drawing(), fresh.drawing(), "nodes")
	})
}

func (r *run) drawing() []string {
	return keys(r.Network.Describe(r.Network.Version()).Nodes, func(n trace.Node) string { return fmt.Sprint(n.Kind, n.Key) })
}

func TestReloadingAnUnchangedProgramKeepsTheAgenda(t *testing.T) {
	forEachLanguage(t, func(t *rapid.T, p generate.Program) {
		r := startDrawn(t, p, new(trace.Log))
		drawHistory(t, p, false, func(bool) {
			want := r.agenda()
			r.reload(p.String())
			same(t, r.agenda(), want, "agenda after the reload")
		}, r)
	})
}

// This is the test of the front end's ordering, which the matchers both take on trust.
func TestTheOrderOfLiteralsMeansNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, literals := generate.Rete.Program(t), generate.ReteLiterals(t)
		substitutions := func(literals []string) []string {
			p.Rules = []string{"[R] if " + strings.Join(literals, ", ")}
			t.Logf("program:\n%s", p)
			r := startDrawn(t, p, nil)
			rules := []*program.Rule{r.Rules.Get("MAIN::R").Def}
			return keys(r.naive().ConflictSet(rules), func(a naive.Activation) string {
				maps.DeleteFunc(a.Vars, func(name string, _ value.Value) bool { return strings.HasPrefix(name, "#") })
				return fmt.Sprint(keys(a.Facts, factKey), a.Vars)
			})
		}
		same(t, substitutions(rapid.Permutation(literals).Draw(t, "order")), substitutions(literals), "matches in another order")
	})
}
