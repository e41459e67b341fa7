// Package recording is the engine's side of an .rtrace file: the header that holds
// the sources and the inputs of a run, and what a reader needs to make sense of its events.
package recording

import (
	"encoding/binary"
	"math"
	"path/filepath"
	"strconv"

	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/setup"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/trace"
)

// A Header is stored as JSON. Its keys never change their meaning.
type Header struct {
	Options Options `json:"options"`
	Script

	// Gaps are the last steps before each selection and before the end, and Reads those before each read.
	Gaps    Steps  `json:"gaps"`
	Reads   Steps  `json:"reads,omitempty"`
	Applied []int  `json:"applied,omitempty"` // the gap at which each intervention took place
	Loads   []Load `json:"loads,omitempty"`
	Ended   bool   `json:"ended"` // nothing follows the last step

	Network Network `json:"network"`
	Types   []Type  `json:"types"`
	Texts   []Text  `json:"texts"`
}

// Options are those of a run that decide what happens in it.
type Options struct {
	Strategy   string `json:"strategy,omitempty"`
	Encoding   string `json:"encoding,omitempty"`
	Seed       uint32 `json:"seed,omitempty"`
	Matcher    string `json:"matcher,omitempty"`
	BetaLimit  int    `json:"beta_limit,omitempty"`
	Eviction   string `json:"eviction,omitempty"`
	MaxCycles  int    `json:"max_cycles,omitempty"`
	MaxNesting int    `json:"max_nesting,omitempty"`
}

// OptionsOf returns the options to record.
func OptionsOf(o setup.Options) Options {
	return Options{o.Strategy, o.Encoding, o.Seed, o.Matcher, o.BetaLimit, o.Eviction, o.MaxCycles, o.MaxNesting}
}

// Over returns a reader's options with the recorded ones in their place. A recording never gets to write files.
func (r Options) Over(o setup.Options) setup.Options {
	o.Strategy, o.Encoding, o.Seed, o.Matcher = r.Strategy, r.Encoding, r.Seed, r.Matcher
	o.BetaLimit, o.Eviction, o.MaxCycles, o.MaxNesting = r.BetaLimit, r.Eviction, r.MaxCycles, r.MaxNesting
	o.AllowFiles = false
	return o
}

// A Load says that from a step on, the program's text is in the files from one on.
type Load struct {
	Step trace.Step `json:"step"`
	File int32      `json:"file"`
}

// Steps is a rising list, stored as the varints of its differences.
type Steps []byte

// A StepsBuilder makes Steps.
type StepsBuilder struct {
	Steps
	last trace.Step
}

// Add adds a step that is not before the last.
func (b *StepsBuilder) Add(step trace.Step) {
	b.Steps, b.last = binary.AppendUvarint(b.Steps, uint64(step-b.last)), step
}

// StepsOf packs a list.
func StepsOf(list []trace.Step) Steps {
	var b StepsBuilder
	for _, step := range list {
		b.Add(step)
	}
	return b.Steps
}

// UpTo unpacks the steps that are not after a given one.
func (s Steps) UpTo(last trace.Step) []trace.Step {
	var list []trace.Step
	for step := uint64(0); len(s) > 0; {
		difference, size := binary.Uvarint(s)
		if step += min(difference, math.MaxUint32+1); size <= 0 || step > uint64(last) {
			break
		}
		list, s = append(list, trace.Step(step)), s[size:]
	}
	return list
}

// A Network says how far the network had come, so that a reader can tell when it has rebuilt the same.
type Network struct {
	Rules   int    `json:"rules"`
	Version int    `json:"version"`
	Nodes   int    `json:"nodes"`
	Digest  string `json:"digest"` // of their keys, in order
}

// BuiltBy reports whether a machine has built the network. It may have gone on to add to it.
func (n Network) BuiltBy(m *machine.Machine) bool {
	return m.Network.Version() >= n.Version && n.Nodes > 0 && n.Nodes < len(m.Network.Nodes) && digest(m, n.Nodes) == n.Digest
}

func digest(m *machine.Machine, nodes int) string {
	var sum uint64
	for _, node := range m.Network.Nodes[trace.RootNode:][:nodes] {
		sum = value.Mix(sum, node.Key)
	}
	return strconv.FormatUint(sum, 16)
}

// A Type is a type of fact. Its place in the list is the ID that events know it by.
type Type struct {
	Module   string           `json:"module"`
	Name     string           `json:"name"`
	Notation program.Notation `json:"notation"`
	Slots    []Slot           `json:"slots,omitempty"`
}

// A Slot is a slot of a Type.
type Slot struct {
	Name  string `json:"name,omitempty"`
	Multi bool   `json:"multi,omitempty"`
}

// Template returns a template with the shape of the type.
func (t Type) Template() *program.Template {
	template := &program.Template{Definition: program.Definition{Module: t.Module, Name: t.Name}, Notation: t.Notation}
	for _, slot := range t.Slots {
		template.Slots = append(template.Slots, program.Slot{Name: slot.Name, Multi: slot.Multi})
	}
	return template
}

func typeOf(t *memory.Type) Type {
	described := Type{Module: t.Module, Name: t.Name, Notation: t.Notation}
	for _, slot := range t.Slots {
		described.Slots = append(described.Slots, Slot{slot.Name, slot.Multi})
	}
	return described
}

// A Text is a source that spans point into: its place in the list is their file number, less one.
// The text of one of the first load is left out, since that is in Files.
type Text struct {
	Name string `json:"name"`
	Text string `json:"text,omitempty"`
}

// Describe fills in the network, the types and the texts of a machine.
// Its first load read the given number of files.
func (h *Header) Describe(m *machine.Machine, loaded int) {
	nodes := len(m.Network.Nodes[trace.RootNode:])
	h.Network = Network{m.Network.Revision(), m.Network.Version(), nodes, digest(m, nodes)}
	for _, t := range m.Store.Types() {
		h.Types = append(h.Types, typeOf(t))
	}
	for i, f := range m.Program.Sources.Files() {
		text := Text{Name: filepath.Base(f.Name)}
		if i >= loaded {
			text.Text = f.Text
		}
		h.Texts = append(h.Texts, text)
	}
}
