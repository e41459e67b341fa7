package netview

import (
	"slices"

	"github.com/retescope/retescope/layout"
	"github.com/retescope/retescope/trace"
)

// Scenes are kept until there are too many, or they have too many nodes between them.
const (
	keptScenes = 64
	keptNodes  = 20_000
)

// recent has the latest scenes, newest first, so that going back to a network takes no second layout.
type recent []summed

type summed struct {
	scene *layout.Scene
	sum   uint64
}

// sum is the same for networks that have the same nodes.
func sum(net *trace.Network) (total uint64) {
	for i := range net.Nodes {
		total += net.Nodes[i].Key
	}
	return total
}

// like returns the scene that is likeliest to have a placement for a network, or nil.
func (r recent) like(net *trace.Network) *layout.Scene {
	wanted := sum(net)
	if i := slices.IndexFunc(r, func(p summed) bool { return p.sum == wanted }); i >= 0 {
		return r[i].scene
	}
	return nil
}

func (r *recent) add(scene *layout.Scene) {
	latest := summed{scene, sum(scene.Network())}
	kept, nodes := recent{latest}, len(scene.Network().Nodes)
	for _, p := range *r {
		// A large scene is dear to place again, so small ones do not crowd it out.
		const dear = 200
		size := len(p.scene.Network().Nodes)
		if p.sum != latest.sum && nodes+size <= keptNodes && (len(kept) < keptScenes || size > dear) {
			kept, nodes = append(kept, p), nodes+size
		}
	}
	*r = kept
}
