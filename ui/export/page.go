package export

// A page is a template, a style sheet, a script and the run as compressed JSON.
//
// All that changes from step to step is kept in named lists: the marks on the network, the rows
// of each memory, the conflict set, the output. Their elements are numbers of items, each of which
// is stored once, and a step holds only the splices that turn the lists of the step before into its own.

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"context"
	"crypto/sha256"
	_ "embed" // for the parts of the page
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html/template"
	"io"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/layout"
	"github.com/retescope/retescope/trace"
)

// maxPageBytes bounds the data of a page before compression, which shrinks it about tenfold.
const maxPageBytes = 32 << 20

var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageStyle string
	//go:embed page.js
	pageScript string
)

// A run is the data of a page.
type run struct {
	First   trace.Step        `json:"first"`
	Steps   []step            `json:"steps"`
	Items   []json.RawMessage `json:"items"`
	Views   []view            `json:"views"`
	Sources []source          `json:"sources"`
	// Stops has, for each unit from a change on, the steps that end one.
	Stops [][]trace.Step `json:"stops"`
	// Dark has the dark theme's colour for each in the pictures.
	Dark map[string]string `json:"dark"`
}

type step struct {
	Cycle  int          `json:"cycle"`
	Phase  debug.Phase  `json:"phase"`
	View   int          `json:"view"`
	Active trace.NodeID `json:"active"`
	// Span is the number of a source, from 1, and a range of bytes in it.
	Span [3]int32 `json:"span"`
	// Splices has for each list that changes: where, how many elements go, and those that come.
	Splices map[string][][]int `json:"splices"`
}

// A recorder turns the steps of a session into a run.
type recorder struct {
	run
	session *debug.Session
	size    int
	items   map[string]int
	lists   map[string][]int
	views   map[*layout.Scene]int
	sources map[*debug.Source]int

	previous *shot
	traits   map[trace.NodeID]traits // of each node's memories, and under NoNode of working memory
	firstOut int                     // the first line of the console that the page has
}

func (e *exporter) page(ctx context.Context, w io.Writer) error {
	r, err := e.record(ctx)
	if err != nil {
		return err
	}
	var data bytes.Buffer
	packer := gzip.NewWriter(&data)
	if err := cmp.Or(json.NewEncoder(packer).Encode(r), packer.Close()); err != nil {
		return err
	}
	return template.Must(template.New("").Parse(pageHTML)).Execute(w, struct {
		Title, Note, Policy, Data string
		Style                     template.CSS
		Script                    template.JS
	}{
		Title: cmp.Or(e.Title, "A run"), Note: e.note, Data: base64.RawURLEncoding.EncodeToString(data.Bytes()),
		Policy: fmt.Sprintf("default-src 'none'; style-src %s; script-src %s", hash(pageStyle), hash(pageScript)),
		Style:  template.CSS(pageStyle), Script: template.JS(pageScript),
	})
}

// hash names a text in a content security policy.
func hash(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

func newRecorder(s *debug.Session) *recorder {
	return &recorder{
		run:     run{First: s.Status().Step, Dark: map[string]string{}},
		session: s, firstOut: max(0, s.Console().Len()-maxFacts),
		items: map[string]int{}, lists: map[string][]int{}, traits: map[trace.NodeID]traits{},
		views: map[*layout.Scene]int{}, sources: map[*debug.Source]int{},
	}
}

func (e *exporter) record(ctx context.Context) (*run, error) {
	r := newRecorder(e.session)
	if err := e.walk(ctx, cmp.Or(e.MaxSteps, PageSteps), func(s *shot) (bool, error) {
		err := r.add(ctx, s)
		return r.size > maxPageBytes, err
	}); err != nil {
		return nil, err
	}
	return &r.run, r.findStops(ctx)
}

func (r *recorder) add(ctx context.Context, s *shot) error {
	const stepBytes = 100
	r.size += stepBytes
	r.Steps = append(r.Steps, step{
		Cycle: s.status.Cycle, Phase: s.status.Phase, View: r.view(s), Active: s.active,
		Span: r.locate(s.moment.Span), Splices: map[string][][]int{},
	})
	var narration []piece
	for _, p := range s.moment.Narration {
		narration = append(narration, piece{Text: clip(p.Text), Class: map[bool]string{true: "name"}[p.Code]})
	}
	r.set("narration", []int{item(r, narration)})
	r.draw(s)
	err := r.readPanes(ctx, s)
	r.previous = s
	return err
}

// findStops goes back over the run by each larger unit, and returns to its last step.
func (r *recorder) findStops(ctx context.Context) error {
	last := r.session.Status().Step
	for _, unit := range []debug.Unit{debug.ByChange, debug.ByPhase, debug.ByCycle} {
		var stops []trace.Step
		for at := last; at > r.First; at = r.session.Status().Step {
			stops = append(stops, at)
			if err := r.session.Back(ctx, unit); err != nil {
				return err
			}
		}
		stops = append(stops, r.First)
		slices.Reverse(stops)
		r.Stops = append(r.Stops, stops)
		if err := r.session.Seek(ctx, last); err != nil {
			return err
		}
	}
	return nil
}

// item returns the number of a value among the run's items.
func item[T string | []piece | heading | row](r *recorder, value T) int {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(value) // none of these types can fail
	n, known := r.items[text.String()]
	if !known {
		n = len(r.Items)
		r.items[text.String()], r.Items = n, append(r.Items, json.RawMessage(text.String()))
		r.size += text.Len()
	}
	return n
}

// set gives a list its content at the latest step.
func (r *recorder) set(name string, list []int) {
	const numberBytes = 6
	if found := splices(r.lists[name], list); len(found) > 0 {
		r.Steps[len(r.Steps)-1].Splices[name], r.lists[name] = found, list
		for _, s := range found {
			r.size += numberBytes * len(s)
		}
	}
}

// splices returns edits that, done in order, turn one list into another. They are
// few if what both lists have is in the same order.
func splices(from, to []int) (edits [][]int) {
	at := 0
	for at < min(len(from), len(to)) && from[at] == to[at] {
		at++
	}
	from, to = from[at:], to[at:]
	old, wanted := tally(from), tally(to)
	for open := false; len(from)+len(to) > 0; {
		same := len(from) > 0 && len(to) > 0 && from[0] == to[0]
		if !same && !open {
			edits = append(edits, []int{at, 0})
		}
		open = !same
		goes := len(from) > 0 && (len(to) == 0 || wanted[from[0]] == 0 || old[to[0]] > 0)
		if !same && goes {
			edits[len(edits)-1][1]++
		} else if !same {
			edits[len(edits)-1] = append(edits[len(edits)-1], to[0])
		}
		if same || goes {
			old[from[0]]--
			from = from[1:]
		}
		if same || !goes {
			wanted[to[0]]--
			to, at = to[1:], at+1
		}
	}
	return edits
}

func tally(list []int) map[int]int {
	counts := make(map[int]int, len(list))
	for _, n := range list {
		counts[n]++
	}
	return counts
}
