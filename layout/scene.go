// Package layout places a Rete network with Graphviz, and draws it.
package layout

// A Scene is a placed network.
type Scene struct{}
