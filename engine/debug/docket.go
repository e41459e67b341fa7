package debug

import (
	"cmp"
	"context"
	"slices"
	"sort"
	"strings"
	"sync"

	"github.com/retescope/retescope/engine/debug/internal/rope"
	"github.com/retescope/retescope/engine/internal/agenda"
	"github.com/retescope/retescope/trace"
)

// A docket is the conflict set as it was last asked for. The next time, only the
// activations that are new to it are decoded and given their places.
type docket struct {
	mu     sync.Mutex // is taken before the view's
	order  agenda.Order
	atlas  *atlas
	byStep []*docketed
	sorted []*docketed // by module, and then in firing order
}

type docketed struct {
	*agenda.Activation
	module string
	rank   trace.Step
}

// update returns the activations of a conflict set by module, and then in firing order. The slice never changes.
func (d *docket) update(ctx context.Context, c *conflictSet) ([]*docketed, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.order != c.order || d.atlas != c.rules {
		d.order, d.atlas, d.byStep, d.sorted = c.order, c.rules, nil, nil
	}
	kept, rest := make([]*docketed, 0, len(c.waiting)), d.byStep
	var fresh []trace.Step
	var stays rope.Set
	for _, step := range c.waiting {
		for len(rest) > 0 && rest[0].Step < step {
			rest = rest[1:]
		}
		if len(rest) > 0 && rest[0].Step == step && rest[0].rank == c.ranks[step] && rest[0].Serial == uint64(cmp.Or(c.renewed[step], step)) {
			kept = append(kept, rest[0])
			stays.Add(step)
		} else {
			fresh = append(fresh, step)
		}
	}
	var come []*docketed
	if err := c.sift(ctx, fresh, func(step trace.Step) {
		a := c.activation(step)
		come = append(come, &docketed{a, a.Rule().Def.Module, c.ranks[step]})
	}); err != nil {
		return nil, err
	}
	if len(kept) < len(d.sorted) {
		d.sorted = slices.DeleteFunc(slices.Clone(d.sorted), func(a *docketed) bool { return !stays.Has(a.Step) })
	}
	d.byStep = mergeFunc(kept, come, func(a, b *docketed) int { return cmp.Compare(a.Step, b.Step) })
	d.sorted = mergeFunc(d.sorted, slices.SortedFunc(slices.Values(come), d.compare), d.compare)
	return d.sorted, nil
}

func (d *docket) compare(a, b *docketed) int {
	if a.module != b.module {
		return strings.Compare(a.module, b.module)
	}
	order, _ := d.order.Compare(a.Activation, b.Activation)
	return order
}

func mergeFunc(long, short []*docketed, compare func(a, b *docketed) int) []*docketed {
	return rope.Merge(long, short, func(list []*docketed, a *docketed) (int, bool) { return slices.BinarySearchFunc(list, a, compare) })
}

// byModules returns sorted activations with those of some modules first, in the order of their first mention.
func byModules(sorted []*docketed, modules []string) []*docketed {
	var groups [][]*docketed
	for rest := sorted; len(rest) > 0; {
		n := sort.Search(len(rest), func(i int) bool { return rest[i].module != rest[0].module })
		groups, rest, modules = append(groups, rest[:n]), rest[n:], append(modules, rest[0].module)
	}
	if len(groups) < 2 {
		return sorted
	}
	slices.SortFunc(groups, func(a, b []*docketed) int {
		return slices.Index(modules, a[0].module) - slices.Index(modules, b[0].module)
	})
	return slices.Concat(groups...)
}
