package trace

import (
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func open(s *State, kind Kind, node NodeID) (steps []Step) {
	for step := range s.Open(kind, node) {
		steps = append(steps, step)
	}
	return steps
}

func TestLifeOfAnActivation(t *testing.T) {
	const terminal = 2
	var log Log
	state := NewState(&log)
	life := []struct {
		event Event
		want  Counts
	}{
		{Event{Activate, terminal, 0, 0}, Counts{Held: 1, Waiting: 1}},
		{Event{Fire, terminal, 1, 0}, Counts{Held: 1, Fired: 1}},
		{Event{Refresh, terminal, 2, 0}, Counts{Held: 1, Waiting: 1, Fired: 1}},
		{Event{Fire, terminal, 1, 0}, Counts{Held: 1, Fired: 2}},
		{Event{Expire, terminal, 1, 4}, Counts{Fired: 2}},
	}
	for _, stage := range life {
		state.Seek(log.Append(stage.event))
	}
	if state.IsOpen(1) || state.IsOpen(2) || state.IsOpen(4) {
		t.Error("something outlives its Expire")
	}
	for i, stage := range slices.Backward(life) {
		if state.Seek(Step(i + 1)); state.Counts(terminal) != stage.want {
			t.Errorf("after %v the counts are %+v, want %+v", stage.event.Kind, state.Counts(terminal), stage.want)
		}
	}
	if state.Seek(99); state.Cursor() != log.Len() {
		t.Errorf("the cursor went to %d, past the end", state.Cursor())
	}
}

func TestAnyJumpGivesTheStateOfThatMoment(t *testing.T) {
	closer := map[Kind]Kind{Assert: Retract, Pass: Unpass, Left: Unleft, Right: Unright}
	openers := slices.Sorted(maps.Keys(closer))
	rapid.Check(t, func(t *rapid.T) {
		var log Log
		history := [][]Step{nil} // what is open after each step
		for range rapid.IntRange(1, 300).Draw(t, "steps") {
			live := slices.Clone(history[len(history)-1])
			if i := rapid.IntRange(0, 2*len(live)).Draw(t, "victim"); i < len(live) {
				e := log.At(live[i])
				log.Append(Event{Kind: closer[e.Kind], Node: e.Node, A: uint32(live[i])})
				live = slices.Delete(live, i, i+1)
			} else {
				live = append(live, log.Append(Event{Kind: rapid.SampledFrom(openers).Draw(t, "kind"), Node: NodeID(1 + i%3)}))
			}
			history = append(history, live)
		}
		state := NewState(&log)
		for range 10 {
			at := rapid.IntRange(0, len(history)-1).Draw(t, "cursor")
			state.Seek(Step(at))
			for node := NodeID(1); node <= 3; node++ {
				var counts Counts
				for _, kind := range openers {
					want := slices.DeleteFunc(slices.Clone(history[at]), func(s Step) bool { return log.At(s).Kind != kind || log.At(s).Node != node })
					if got := open(state, kind, node); !slices.Equal(got, want) {
						t.Fatalf("at %d node %d has the open %v events %v, want %v", at, node, kind, got, want)
					}
					if kind == Right {
						counts.Right += int32(len(want))
					} else {
						counts.Held += int32(len(want))
					}
				}
				if got := state.Counts(node); got != counts {
					t.Fatalf("at %d node %d counts %+v, want %+v", at, node, got, counts)
				}
			}
		}
	})
}
