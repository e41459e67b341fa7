package ui

import (
	"slices"

	"github.com/retescope/retescope/layout"
	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/internal/depict"
)

// boardNodes is the size up to which a network is presented with its memories unless the user says otherwise.
const boardNodes = 8

// A preference is a choice that the user may have left open.
type preference uint8

const (
	undecided preference = iota
	boardWanted
	boardUnwanted
)

// onBoard reports whether memories are drawn beside their nodes.
func (p *networkPane) onBoard() bool {
	if p.part == nil || len(p.part.Nodes) > depict.LegibleNodes {
		return false
	}
	return p.board == boardWanted || p.board == undecided && p.w.stage.on && len(p.part.Nodes) <= boardNodes
}

func (p *networkPane) toggleBoard() {
	if p.onBoard() {
		p.board = boardUnwanted
	} else if p.board = boardWanted; !p.onBoard() {
		p.w.banner.warn("This network is too large for its memories to be drawn in it.\nPress R to show one rule at a time.")
	}
	p.w.look()
}

// slated returns the nodes whose memories are drawn.
func (p *networkPane) slated() []trace.NodeID {
	if !p.onBoard() {
		return nil
	}
	return layout.Slated(p.part)
}

// chalk has the view make room for memories, and asks for them if a snapshot lacks them.
func (p *networkPane) chalk(s *snapshot) {
	p.view.SetBlackboard(p.onBoard())
	p.view.SetNetwork(p.part)
	if !slices.Equal(s.slated, p.slated()) {
		p.w.look()
	}
}
