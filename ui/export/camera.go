package export

import (
	"context"
	"fmt"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/layout"
	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/internal/depict"
)

// A network is legible if it fits into the largest picture of an animation at this zoom.
const legibleZoom = 0.7

// A camera picks the part of the network that shows each step, and places each part once.
type camera struct {
	rules   []trace.RuleID // the only ones to show, if there are any
	board   bool           // it draws the memories beside the nodes
	follows bool           // it shows a rule at a time where the whole network would be too small to read

	net    *trace.Network
	whole  *layout.Scene // nil while the camera follows the token
	rule   trace.RuleID
	scenes map[trace.RuleID]*layout.Scene
}

// A shot is the picture of one step.
type shot struct {
	status  debug.Status
	moment  debug.Moment
	counts  map[trace.NodeID]debug.Count
	active  trace.NodeID
	network *trace.Network // all of it
	scene   *layout.Scene
	rule    string // the one that the scene has, if the camera follows the token
	overlay layout.Overlay
}

func (c *camera) shoot(ctx context.Context, session *debug.Session) (*shot, error) {
	s := &shot{status: session.Status(), moment: session.Moment(), counts: session.Counts(), network: session.Network()}
	s.active = depict.Active(&s.moment, s.network)
	if s.network != c.net {
		if err := c.turnTo(ctx, s.network); err != nil {
			return nil, err
		}
	}
	if s.scene = c.whole; s.scene == nil {
		c.rule = depict.RuleAround(c.net, s.active, c.rule)
		if c.scenes[c.rule] == nil {
			scene, err := c.place(ctx, c.net.Focus(c.rule))
			if err != nil {
				return nil, err
			}
			c.scenes[c.rule] = scene
		}
		s.scene, s.rule = c.scenes[c.rule], c.net.Rule(c.rule).Name
	}
	part := s.scene.Network()
	s.overlay = depict.Overlay(&s.moment, s.counts, part)
	s.overlay.Lit = depict.Lit(depict.Acting(session, &s.moment, s.active), part)
	if c.board {
		s.overlay.Memories = depict.Memories(session, layout.Slated(part))
	}
	return s, nil
}

func (c *camera) place(ctx context.Context, part *trace.Network) (*layout.Scene, error) {
	if c.board {
		return layout.PlaceBlackboard(ctx, part, nil)
	}
	return layout.Place(ctx, part, nil)
}

func (c *camera) turnTo(ctx context.Context, net *trace.Network) (err error) {
	c.net, c.whole, c.scenes = net, nil, map[trace.RuleID]*layout.Scene{}
	switch {
	case len(c.rules) > 0:
		c.whole, err = c.place(ctx, net.Focus(c.rules...))
	case len(net.Rules) < 2 || !c.follows:
		c.whole, err = c.place(ctx, net)
	case len(net.Nodes) <= depict.LegibleNodes:
		if c.whole, err = c.place(ctx, net); err == nil && zoomToFit(c.whole, largestPicture) < legibleZoom {
			c.whole = nil
		}
	}
	return err
}

// phases are indexed by debug.Phase.
var phases = []string{"", " · Match", " · Select", " · Act"}

func (s *shot) caption() *layout.Caption {
	c := &layout.Caption{Title: fmt.Sprintf("Cycle %d · step %d%s", s.status.Cycle, s.status.Step, phases[s.status.Phase])}
	if s.rule != "" {
		c.Title += " · showing " + s.rule
	}
	for _, p := range s.moment.Narration {
		c.Text = append(c.Text, layout.Phrase{Text: p.Text, Code: p.Code})
	}
	return c
}
